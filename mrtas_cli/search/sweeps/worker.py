"""One strand of local search, with its own random numbers and its own front."""

import math
import random
from collections.abc import Callable

from mrtas_cli.search.kernels.archive import Archive, blank_archive, clear, entry, merge
from mrtas_cli.search.kernels.bundles import blank_genes, blank_scores
from mrtas_cli.search.kernels.chance import random_state
from mrtas_cli.search.moead.variation import blank_buffers
from mrtas_cli.search.space import Space
from mrtas_cli.search.sweeps import recipe
from mrtas_cli.search.sweeps.annealing import Cooling, State, anneal
from mrtas_cli.search.sweeps.schedule import begin_sweeps, blank_schedule
from mrtas_cli.search.sweeps.scoring import Scorer
from mrtas_cli.search.sweeps.splicing import splice
from mrtas_cli.search.sweeps.steering import Effort, Steering

# Work is counted in visits of a sweep to a task. This many take a few milliseconds.
VISITS_PER_STEP = 25_000
# What other work counts as.
VISITS_PER_JOB = 500
VISITS_PER_SPLICED_TASK = 1 / 6


class SweepWorker:
    """It reads `starts` and `shared` and writes neither, so what it finds does not depend on others' pace."""

    def __init__(
        self, space: Space, steering: Steering, starts: Archive, shared: Archive, seed: tuple[int, int]
    ) -> None:
        self.space, self.steering, self.starts, self.shared = space.twin(), steering, starts, shared
        self.rng, state = random.Random(str(seed)), random_state(*seed)
        self.schedule = blank_schedule(space.tasks, space.usvs, state)
        self.buffers, self.child = blank_buffers(space.tasks, state), blank_genes(1, space.tasks)
        self.front = blank_archive(space.tasks)
        self.scorer = Scorer(self.front, blank_scores(1), self.space.table, space.fills_gaps)
        self.cooling: Cooling | None = None
        self.state = State(0, 0, 0, 0.0)
        self.visits = 0
        # None once the lane has joined the others.
        self.island_ends: float | None = 0

    def run(self, visits: float, budget: Effort, must_stop: Callable[[], bool]) -> None:
        """Work for about so many visits. An anneal that is not over goes on in the next call."""
        space, began = self.space, self.visits
        # Only here, where all of this lane's finds are in the shared front.
        if self.island_ends is not None and self.visits >= self.island_ends:
            self._leave_island(budget)
        if self.island_ends is None:
            merge(self.shared, self.front)
        while (done := self.visits - began) < visits and not must_stop():
            cooling = self.cooling or self._begin(budget._replace(left=budget.left - done))
            before, sweeps = self.state.swept, 1 + int(min(VISITS_PER_STEP, visits - done)) // space.tasks
            self.state = State(
                *anneal(space.mission, space.sea, self.schedule, cooling, self.state, sweeps, self.scorer)
            )
            self.cooling = cooling if self.state.swept < cooling.sweeps else None
            sweeps = self.state.swept - before
            tries = int(sweeps * recipe.SPLICES + self.rng.random())
            donor = self.schedule.genes, self.state.cap
            splice(space.mission, space.sea, donor, self.child, tries, self.buffers, self.scorer)
            self.visits += round((sweeps + tries * VISITS_PER_SPLICED_TASK) * space.tasks)

    def _begin(self, budget: Effort) -> Cooling:
        if self.island_ends is not None:
            budget = budget._replace(left=self.island_ends - self.visits)
        space, job = self.space, self.steering.job(self.front, budget, self.rng)
        genes, cooling = self.schedule.genes, job.cooling
        genes.order[:], genes.option[:] = space.in_start_order(*entry(self.front, job.start))
        begin_sweeps(space.mission, space.sea, self.schedule)
        overrun = math.sqrt(cooling.least_overrun[0] * cooling.most_overrun[0])
        self.state = State(0, job.cap, int(space.table.end.max()), overrun)
        self.visits += space.tasks + VISITS_PER_JOB
        return cooling

    def _leave_island(self, budget: Effort) -> None:
        """For a new one if there is time, and else for the shared front."""
        length = max(
            recipe.ISLAND_SWEEPS_PER_TASK * self.space.tasks**2,
            budget.whole * recipe.ISLAND_SHARE / recipe.MOST_ISLANDS,
        )
        if budget.left - length < budget.whole * (1 - recipe.ISLAND_SHARE):
            self.island_ends = None
        else:
            self.island_ends, self.cooling = self.visits + length, None
            clear(self.front)
            merge(self.starts, self.front)
