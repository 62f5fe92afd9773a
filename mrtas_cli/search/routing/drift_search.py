"""Ruin and recreate among drifting tasks.

The table of legs fits only the plan for which the drifting tasks were last placed. So a worker anneals for a
short while, and offers what it finds to drafts of its archives. It then times each new draft with the tasks
placed for that plan, and offers it to the real archives. Last it places the tasks for its plan in hand.
"""

from collections.abc import Iterator
from typing import Self

import numpy as np

from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.scheduling.transit import NO_WAY
from mrtas_cli.search.kernels.archive import Archive, clear, entry, merge
from mrtas_cli.search.kernels.bundles import Genes, RandomState
from mrtas_cli.search.record_arrays import columns
from mrtas_cli.search.routing.bundles import Routes
from mrtas_cli.search.routing.drift import hold_target, meet_targets, table_moved_targets
from mrtas_cli.search.routing.drift_tables import NO_TARGET, drifts_of
from mrtas_cli.search.routing.genes import read_genes
from mrtas_cli.search.routing.offering import measure_and_offer
from mrtas_cli.search.routing.parameters import DRIFT
from mrtas_cli.search.routing.phases import Phases
from mrtas_cli.search.routing.space import RescueSpace
from mrtas_cli.search.routing.steering import Steering
from mrtas_cli.search.routing.worker import RoutingWorker
from mrtas_cli.settings.settings import Settings


class DriftSpace(RescueSpace):
    """Reading a plan changes its legs and its options, so each twin has its own."""

    is_exact = False

    def __init__(self, problem: Problem, settings: Settings) -> None:
        super().__init__(problem, settings)
        self.drifts = drifts_of(self.problem, self.mission)

    def twin(self) -> Self:
        twin, sea, network = super().twin(), self.sea, self.network
        twin.drifts = self.drifts.for_another_thread()
        twin.network = network._replace(duration=network.duration.copy(), resource=network.resource.copy())
        twin.sea = sea._replace(
            miles=sea.miles.copy(),
            miles_to=sea.miles_to.copy(),
            vectors=sea.vectors.copy(),
            out_vectors=sea.out_vectors.copy(),
        )
        return twin

    def read(self, routes: Routes, genes: Genes) -> None:
        super().read(routes, genes)
        meet_targets(self.network, self.sea, self.rescue, routes, self.drifts, genes)
        super().read(routes, genes)


class DriftWorker(RoutingWorker):
    space: DriftSpace

    def __init__(
        self, space: DriftSpace, phases: Phases, steering: Steering, state: RandomState, first_along: float
    ) -> None:
        super().__init__(space, phases, steering, state, first_along)
        self._drafts = (space.blank_archive(), *space.stages.blank_archives())
        self._spare_genes = space.blank_genes()
        self._drifting = np.flatnonzero(space.drifts.target_of != NO_TARGET).tolist()
        # The first plan may draw no guess, and this kernel would then be compiled while the clock runs.
        self._hold(self._drifting[0], space.problem.releases[self._drifting[0]])

    def _start_from(self, genes: Genes) -> None:
        super()._start_from(genes)
        self._hold_targets(genes)

    def _anneal(self, amount: float, archives: tuple[Archive, ...]) -> None:
        for archive, draft in zip(archives, self._drafts, strict=True):
            clear(draft)
            merge(archive, draft)
        super()._anneal(min(amount, DRIFT.work_per_task * self.space.tasks), self._drafts)

        # A plan may be new to several stages. Keyed by its score, it is timed only once.
        news = {
            score: genes for pair in zip(self._drafts, archives, strict=True) for score, genes in _news(*pair)
        }
        space, prices = self.space, self.settings.prices
        for genes in (*news.values(), self.genes):
            space.read(self.routes, genes)
            measure_and_offer(space.network, space.rescue, self.routes, prices, archives, self._spare_genes)
        self._hold_targets(self.genes)

    def _hold_targets(self, genes: Genes) -> None:
        """Fit the table of legs to the plan in hand, which has these genes, but for a few tasks.

        A target that is met late has drifted far, and would never seem worth meeting sooner. So now and then
        one is held where it is at some other time.
        """
        space = self.space
        chance = min(DRIFT.most_guess_chance, DRIFT.guesses / len(self._drifting))
        guessed = [task for task in self._drifting if self.rng.random() < chance]
        finish = min(int(columns(self.routes.boats)["finish"].max()), NO_WAY)
        for task in guessed:
            release = space.problem.releases[task]
            # The square favours early times.
            self._hold(task, release + int(max(0, finish - release) * self.rng.random() ** 2))
        table_moved_targets(space.sea, space.drifts)
        if guessed:
            read_genes(space.network, space.sea, space.rescue, self.routes, genes)

    def _hold(self, task: int, start: int) -> None:
        hold_target(self.space.network, self.space.sea, self.space.drifts, task, start)


def _news(draft: Archive, archive: Archive) -> Iterator[tuple[tuple[int, int, float], Genes]]:
    """The entries of a draft that its archive lacks, each with its MCT, RC and wait."""
    known = set(_scores(archive)) if draft.rank == archive.rank else set()
    for index, score in enumerate(_scores(draft)):
        if score not in known:
            yield score, entry(draft, index)[0]


def _scores(archive: Archive) -> Iterator[tuple[int, int, float]]:
    size = archive.size[0]
    waits = archive.wait[archive.row[:size]]
    return zip(archive.mct[:size].tolist(), archive.rc[:size].tolist(), waits.tolist(), strict=True)
