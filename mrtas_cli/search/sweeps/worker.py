"""One strand of annealing by sweeps, with its own random numbers and its own front."""

from collections.abc import Sequence

import numpy as np

from mrtas_cli.mission.units import UNLIMITED
from mrtas_cli.search.kernels.archive import Archive, blank_archive, clear, merge
from mrtas_cli.search.kernels.bundles import Effort, RandomState, blank_genes, blank_scores
from mrtas_cli.search.space import Space
from mrtas_cli.search.sweeps.aims import aims_of, scales_of
from mrtas_cli.search.sweeps.annealing import ANNEAL, Tuning, anneal_for
from mrtas_cli.search.sweeps.schedule import blank_schedule
from mrtas_cli.search.sweeps.scoring import Scorer
from mrtas_cli.search.sweeps.starts import constructed
from mrtas_cli.settings.settings import Focus

EJECTS = True
SPLICES_PER_SWEEP = 1.5
# A worker spends up to this share of its effort on islands: fresh starts that see no other worker's plans.
ISLAND_SHARE = 0.65
MOST_ISLANDS = 8
# An island needs this many sweeps for each task to be of use.
ISLAND_SWEEPS_PER_TASK = 300


def sweep_workers(
    space: Space, focus: Focus, bounds: tuple[int, int], front: Archive, randoms: Sequence[RandomState]
) -> list["SweepWorker"]:
    """A worker for each random state. The constructive starts enter `front`."""
    scales = scales_of(space)
    aims = aims_of(space, scales, focus, bounds)
    for genes in constructed(space, scales):
        space.submit(front, genes, fills_gaps=False)
    starts = blank_archive(space.tasks)
    merge(front, starts)
    has_budgets = bool((space.mission.budget < UNLIMITED).any())
    tuning = Tuning(aims, float(scales.time), scales.resource, has_budgets, EJECTS, float(SPLICES_PER_SWEEP))
    return [SweepWorker(space, tuning, starts, random) for random in randoms]


class SweepWorker:
    """A `driver.Worker`. An anneal that is not over goes on in the next call."""

    def __init__(self, space: Space, tuning: Tuning, starts: Archive, random: RandomState) -> None:
        self.space, self.tuning, self.starts = space, tuning, starts
        self.front, self.done = blank_archive(space.tasks), 0
        self.schedule, self.state = blank_schedule(space.tasks, space.usvs, random), np.zeros(1, ANNEAL)
        child = blank_genes(1, space.tasks)
        self.scorer = Scorer(self.front, child, blank_scores(1), space.timetable(), space.fills_gaps)
        # None once the worker has joined the others.
        self.island_ends: float | None = 0

    def catch_up(self, shared: Archive, effort: Effort) -> None:
        if self.island_ends is not None and self.done >= self.island_ends:
            self._leave_island(effort)
        if self.island_ends is None:
            merge(shared, self.front)

    def work(self, amount: int, effort: Effort) -> None:
        if self.island_ends is not None:
            effort = Effort(effort.whole, float(self.island_ends - self.done))
        mission, sea = self.space.mission, self.space.sea
        self.done += anneal_for(
            mission, sea, self.schedule, self.state, self.tuning, self.scorer, effort, amount
        )

    def _leave_island(self, effort: Effort) -> None:
        """For a new one if there is time, and else for the shared front."""
        length = max(ISLAND_SWEEPS_PER_TASK * self.space.tasks**2, effort.whole * ISLAND_SHARE / MOST_ISLANDS)
        if effort.left - length < effort.whole * (1 - ISLAND_SHARE):
            self.island_ends = None
        else:
            self.island_ends, self.state[0] = self.done + length, 0
            clear(self.front)
            merge(self.starts, self.front)
