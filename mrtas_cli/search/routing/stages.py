"""The stages in which plans are ranked by lives. Each has an archive, and its best plan bounds the next.

| Stage | Its best plan has | Which sets |
|---|---|---|
| `QUICKEST` | the least mean end of lifesaving tasks | the mean up to which plans are tied with it |
| `SOONEST` | of the tied plans, the earliest landing, then the best in later steps | each protected end |
| `FIRST_LANDED` | the earliest landing that keeps those ends | the mean landing that the slack allows |
| `FRONT` | the best of the other steps, within all that | |

Every plan is offered to all four. What a stage allows changes only between generations, when no worker runs.
"""

import math
from collections.abc import Callable

import numpy as np

from mrtas_cli.mission.units import UNITS_PER_HOUR, UNLIMITED, ticks
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.search.kernels.archive import Archive, blank_archive, clear, entry, merge
from mrtas_cli.search.kernels.bundles import Genes, Reals, blank_genes
from mrtas_cli.search.record_arrays import blank_records, columns
from mrtas_cli.search.routing.blanks import blank_routes
from mrtas_cli.search.routing.bundles import FIRST_LANDED, FRONT, QUICKEST, SOONEST, Network, Rescue, Routes
from mrtas_cli.search.routing.genes import PARTS
from mrtas_cli.search.routing.offering import measure_and_offer
from mrtas_cli.search.routing.records import NO_USV, Prices

# Only the fastest plan of a stage before the front is used, so its archive needs little room.
_ROOM_BEFORE_FRONT = 4


class Stages:
    """The shared archives of the stages before the front, and what each stage allows."""

    def __init__(
        self,
        problem: Problem,
        network: Network,
        rescue: Rescue,
        read: Callable[[Routes, Genes], None],
        wait_factor: float,
    ) -> None:
        """`read` is `RouteSpace.read`."""
        self._network, self._rescue, self._read, self._wait_factor = network, rescue, read, wait_factor
        self._now = ticks(problem.past.now)
        self._minute = ticks(UNITS_PER_HOUR[problem.scenario.time_unit] / 60)
        self._routes = blank_routes(problem, network, has_rescue=True)
        self._shape = len(network.tasks), PARTS * len(self._routes.nodes)
        self._scratch_genes = blank_genes(1, *self._shape)
        self._shared = self.blank_archives()
        self._of_workers: list[tuple[Archive, ...]] = []

        allowed = columns(rescue.stages)
        self._is_staged = len(allowed) > 1
        if self._is_staged:
            # A stage's delay is the mean less its allowance. With an allowance of 0 the delay is the mean
            # itself, so that stage's archive keeps the plan with the least mean.
            allowed["mean_end"][QUICKEST] = 0
            allowed["mean_landing"][SOONEST:] = 0
            allowed["protects_ends"][FRONT] = allowed["protects_ends"][FIRST_LANDED:] = True

    def archives_for_worker(self, front: Archive) -> tuple[Archive, ...]:
        """An archive for each stage, with the worker's own front. `settle` keeps them up to date."""
        archives = (front, *self.blank_archives())
        self._of_workers.append(archives)
        return archives

    def offer(self, front: Archive, genes: Genes) -> None:
        """Offer a plan to the front, and to the other shared archives."""
        self._read(self._routes, genes)
        archives, prices = (front, *self._shared), blank_records(Prices, 1)
        measure_and_offer(self._network, self._rescue, self._routes, prices, archives, self._scratch_genes)

    def soonest(self, front: Archive) -> Genes | None:
        """The plan `soonest`, if step 3 of the ranking applies."""
        if not (self._is_staged and self._rescue.saves_lives):
            return None
        genes, _ = entry((front, *self._shared)[SOONEST], 0)
        return genes

    def settle(self, front: Archive) -> None:
        """Gather the workers' plans, and bound each stage anew. `front` has the workers' fronts already."""
        if not self._is_staged:
            return
        archives = (front, *self._shared)
        earlier_stages = range(QUICKEST, len(self._rescue.stages))
        for own in self._of_workers:
            for stage in earlier_stages:
                merge(own[stage], archives[stage])
        # Until a plan is feasible, nothing is to hold the search back from finding one.
        if front.rank.is_feasible:
            self._bound_the_tie(archives)
            self._protect_ends(archives)
            if self._rescue.ranks_landings:
                self._bound_the_landing(archives)
        for own in self._of_workers:
            for stage in earlier_stages:
                merge(archives[stage], own[stage])

    def _bound_the_tie(self, archives: tuple[Archive, ...]) -> None:
        """A tied plan is behind the quickest by less than a minute's delay to the least urgent task."""
        share_done, _ = self._rescues(archives[QUICKEST])
        urgencies, tie = columns(self._network.tasks)["life_urgency"], 0
        if share_done.any():
            least_urgency = urgencies[share_done > 0].min()
            # One tick is taken off, so that a tied plan stays under the minute although means are rounded.
            tie = max(0, math.floor(self._minute * (least_urgency / (urgencies @ share_done))) - 1)
        allowed, mean_end = (
            columns(self._rescue.stages)["mean_end"],
            archives[QUICKEST].rank.rescue_delay + tie,
        )
        if allowed[SOONEST] != mean_end:
            allowed[SOONEST] = mean_end
            self._rank_again(archives, SOONEST)

    def _protect_ends(self, archives: tuple[Archive, ...]) -> None:
        share_done, ends = self._rescues(archives[SOONEST])
        tasks = columns(self._network.tasks)
        protected = np.where(share_done > 0, self._with_slack(ends), UNLIMITED)[tasks["first_visit"]]
        if not np.array_equal(tasks["protected_end"], protected):
            tasks["protected_end"] = protected
            self._rank_again(archives, FIRST_LANDED, FRONT)

    def _bound_the_landing(self, archives: tuple[Archive, ...]) -> None:
        allowed = columns(self._rescue.stages)["mean_landing"]
        mean_landing = self._with_slack(np.array(archives[FIRST_LANDED].rank.landing_delay))
        if allowed[FRONT] != mean_landing:
            allowed[FRONT] = mean_landing
            self._rank_again(archives, FRONT)

    def _with_slack(self, times: Reals) -> Reals:
        """The slack is a share of the time since `now`."""
        since_now = np.maximum(0, times - self._now)
        return np.asarray(np.minimum(UNLIMITED, self._now + np.rint(since_now * self._wait_factor)))

    def _rank_again(self, archives: tuple[Archive, ...], *stages: int) -> None:
        """Empty these stages, whose ranks no longer hold, and offer them every plan that is known."""
        entries = [entry(archive, index)[0] for archive in archives for index in range(archive.size[0])]
        known = [Genes(genes.order.copy(), genes.option.copy()) for genes in entries]
        for each in (archives, *self._of_workers):
            for stage in stages:
                clear(each[stage])
        for genes in known:
            self.offer(archives[FRONT], genes)

    def _rescues(self, archive: Archive) -> tuple[Reals, Reals]:
        """By task, in the archive's first plan: the share of a lifesaving task that is done, and its end.

        A crowd has both at its first visit, and its end is the mean over its persons.
        """
        self._read(self._routes, entry(archive, 0)[0])
        tasks = columns(self._network.tasks)
        nodes = columns(self._routes.nodes)[: len(tasks)]
        is_crowd = tasks["visit_count"] > 0
        is_rescue = (nodes["usv"] != NO_USV) & (tasks["life_urgency"] > 0)
        weights = np.where(is_rescue, np.where(is_crowd, nodes["boards"], 1.0), 0)
        done = np.bincount(tasks["first_visit"], weights, len(tasks))
        summed_ends = np.bincount(tasks["first_visit"], weights * nodes["end"], len(tasks))
        return done / np.where(is_crowd, tasks["persons"], 1), summed_ends / np.maximum(1, done)

    def blank_archives(self) -> tuple[Archive, ...]:
        """One for each stage before the front. Kernels always take all, so that they are compiled once."""
        return tuple(blank_archive(*self._shape, room=_ROOM_BEFORE_FRONT) for _ in range(FIRST_LANDED))
