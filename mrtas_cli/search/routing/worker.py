"""One strand of ruin and recreate, with its own random numbers and its own front."""

import random
from collections.abc import Sequence

import numpy as np

from mrtas_cli.search.kernels.archive import Archive, entry, merge
from mrtas_cli.search.kernels.bundles import Effort, Genes, RandomState
from mrtas_cli.search.record_arrays import columns
from mrtas_cli.search.routing.aims import AimChooser
from mrtas_cli.search.routing.annealing import anneal
from mrtas_cli.search.routing.blanks import blank_routes, blank_scratch
from mrtas_cli.search.routing.bundles import LENGTH
from mrtas_cli.search.routing.parameters import AIMS, LENGTHS
from mrtas_cli.search.routing.phases import Phases
from mrtas_cli.search.routing.space import RouteSpace
from mrtas_cli.search.routing.steering import Steering
from mrtas_cli.settings.settings import Focus

# Adding this again and again, modulo 1, spreads any number of draws evenly.
GOLDEN_STEP = 0.6180339887


def routing_workers(
    space: RouteSpace,
    focus: Focus,
    bounds: tuple[int, int],
    front: Archive,
    randoms: Sequence[RandomState],
    kind: "type[RoutingWorker]",
) -> list["RoutingWorker"]:
    """A worker of this kind for each random state. A balanced first plan enters `front`."""
    mct_bound, rc_bound = bounds
    aims = AimChooser(
        focus,
        mct_bound,
        rc_bound,
        has_urgency=any(space.problem.urgencies),
        is_staged=space.is_staged,
        is_linked=space.network.is_linked,
    )
    phases = Phases(space, aims)
    steering = Steering(space, focus, len(randoms))
    # Between them, the workers' first long anneals cover the front from end to end.
    first_alongs = np.linspace(AIMS.first_along_from, AIMS.first_along_to, len(randoms)).tolist()
    workers = [
        kind(space, phases, steering, state, along)
        for state, along in zip(randoms, first_alongs, strict=True)
    ]
    workers[0].construct()
    merge(workers[0].front, front)
    return workers


class RoutingWorker:
    """A `workers.Worker` that runs one anneal after another. One that is not over goes on next time."""

    def __init__(
        self, space: RouteSpace, phases: Phases, steering: Steering, state: RandomState, first_along: float
    ) -> None:
        """`first_along`, from 0 to 1, is the part of the front at which its first long anneal aims."""
        self.space = space.twin()
        self.phases = phases
        self.steering = steering
        self.rng = random.Random(int(state[1]))
        self.front = space.blank_archive()
        self.archives = space.archives_for_worker(self.front)
        # The plan in hand, as routes and as genes.
        self.routes = blank_routes(space.problem, space.network, space.rescue is not None)
        self.genes = space.blank_genes()
        self.scratch = blank_scratch(space.network, self.routes, state)
        # The work and the steps of all its anneals.
        self.done = self.steps = 0
        self.along = self.first_along = first_along
        self.is_warmed_up = False
        # The anneal in hand, and how far it has got. It counts as over, so that `work` begins another.
        self.settings = steering.settings_for_first_plan(phases.first_aim, self.rng)
        self.anneal_steps, self.anneal_work = 0, self.settings.work
        # Its length as a share of the worker's whole effort, or 0 if that is not known.
        self.share_of_effort = 0.0

    def catch_up(self, shared: Archive, effort: Effort) -> None:
        merge(shared, self.front)

    def work(self, amount: int, effort: Effort) -> None:
        if self.share_of_effort:
            # Against the clock the whole effort is an estimate, and the anneal's length follows it.
            self.settings = self.settings._replace(work=self.share_of_effort * effort.whole)
        if self.anneal_work >= self.settings.work:
            self._begin_anneal(effort)
        steps_before, work_before = self.anneal_steps, self.anneal_work
        self._anneal(min(amount, self.settings.work - work_before), self.archives)
        self.steps += self.anneal_steps - steps_before
        self.done += round(self.anneal_work - work_before)

    def construct(self) -> None:
        """Build a first plan, by inserting every task into empty routes."""
        self._start_from(self.space.empty_plan())
        self.routes.pending[LENGTH] = self.space.tasks
        # The last pending task is inserted first.
        self.routes.pending[1:] = self._first_insertion_order()[::-1]
        self._anneal(0, self.archives)

    def _first_insertion_order(self) -> list[int]:
        """A random order that precedence allows. Optional tasks come last, led by lives and then urgency.

        In a plan that is built for the rescue, the tasks that serve the most urgency for each USV go first.
        `recreate` holds each back until its predecessors have a route.
        """
        problem, tasks = self.space.problem, columns(self.space.network.tasks)
        turns = np.zeros(len(tasks))
        for task in problem.order:
            last_predecessor = max((turns[other] for other in problem.predecessors[task]), default=0)
            turns[task] = last_predecessor + self.rng.random()
        if self.phases.first_aim.goal == "rescue":
            urgency_per_usv = tasks["urgency_served"] / tasks["team_size"]
            return [int(task) for task in np.lexsort((turns, -urgency_per_usv, tasks["is_optional"]))]
        optional_urgency = np.where(tasks["is_optional"], tasks["urgency"], 0)
        gives_way = tasks["is_optional"] & ~tasks["serves_lives"]
        order: list[int] = np.lexsort((turns, -optional_urgency, gives_way, tasks["is_optional"])).tolist()
        return order

    def _begin_anneal(self, effort: Effort) -> None:
        phase = self.phases.at(1 - effort.left / effort.whole if effort.whole else 1)
        self.along = (self.along + GOLDEN_STEP) % 1
        if phase.name == "front" and phase.progress >= LENGTHS.warm_up and not self.is_warmed_up:
            self.along, self.is_warmed_up = self.first_along, True
        aim = self.phases.choose(self.archives, phase, self.along, self.rng)
        work_per_step = self.done / self.steps if self.steps else LENGTHS.first_work_per_step
        steps = self.steering.step_count(aim, phase, effort.whole / work_per_step)

        genes, fills_gaps = entry(self.archives[aim.stage], aim.start)
        self._start_from(self.space.in_start_order(genes, fills_gaps) if fills_gaps else genes)
        boats = columns(self.routes.boats)
        usvs_in_use = int(np.count_nonzero(~boats["is_idle"]))
        self.settings = self.steering.settings(aim, steps, steps * work_per_step, usvs_in_use, self.rng)
        self.share_of_effort = self.settings.work / effort.whole if effort.whole else 0.0
        boats["multiplier"] = self.settings.mct_price / self.space.usvs

    def _start_from(self, genes: Genes) -> None:
        self.space.read(self.routes, genes)
        self.anneal_steps, self.anneal_work = 0, 0.0

    def _anneal(self, amount: float, archives: tuple[Archive, ...]) -> None:
        """Go on for at most about so much work, and offer new plans to these archives."""
        self.anneal_steps, self.anneal_work = anneal(
            self.space.network,
            self.space.sea,
            self.space.rescue,
            self.routes,
            self.scratch,
            self.settings,
            self.anneal_steps,
            self.anneal_work,
            float(amount),
            archives,
            self.genes,
        )
