"""One strand of local search, with its own random numbers and its own front."""

import math
import random
from collections.abc import Callable

from mrtas_cli.search.front import entry
from mrtas_cli.search.kernels.annealing import Course, State, anneal
from mrtas_cli.search.kernels.archive import Archive, blank_archive, clear, merge
from mrtas_cli.search.kernels.bundles import blank_genes, blank_scores
from mrtas_cli.search.kernels.chance import random_state
from mrtas_cli.search.kernels.harvest import Harvest
from mrtas_cli.search.kernels.splicing import splice
from mrtas_cli.search.kernels.variation import workbench
from mrtas_cli.search.kernels.walk import blank_walk, enter
from mrtas_cli.search.local import recipe
from mrtas_cli.search.local.steering import Budget, Steering
from mrtas_cli.search.space import Space

# Work is counted in visits of a sweep to a task. This many take a few milliseconds.
VISITS_PER_STEP = 25_000
# What other work counts as.
VISITS_PER_JOB = 500
VISITS_PER_SPLICED_TASK = 1 / 6


class Lane:
    """It reads `starts` and `shared` and writes neither, so what it finds does not depend on others' pace."""

    def __init__(
        self, space: Space, steering: Steering, starts: Archive, shared: Archive, seed: tuple[int, int]
    ) -> None:
        self.space, self.steering, self.starts, self.shared = space.twin(), steering, starts, shared
        self.rng, state = random.Random(str(seed)), random_state(*seed)
        self.walk = blank_walk(space.tasks, space.usvs, state)
        self.bench, self.child = workbench(space.tasks, state), blank_genes(1, space.tasks)
        self.front = blank_archive(space.tasks)
        self.harvest = Harvest(self.front, blank_scores(1), self.space.table, space.fills_gaps)
        self.course: Course | None = None
        self.state = State(0, 0, 0, 0.0)
        self.visits = 0
        # None once the lane has joined the others.
        self.island_ends: float | None = 0

    def run(self, visits: float, budget: Budget, must_stop: Callable[[], bool]) -> None:
        """Work for about so many visits. An anneal that is not over goes on in the next call."""
        space, began = self.space, self.visits
        # Only here, where all of this lane's finds are in the shared front.
        if self.island_ends is not None and self.visits >= self.island_ends:
            self._leave_island(budget)
        if self.island_ends is None:
            merge(self.shared, self.front)
        while (done := self.visits - began) < visits and not must_stop():
            course = self.course or self._begin(budget._replace(left=budget.left - done))
            before, sweeps = self.state.swept, 1 + int(min(VISITS_PER_STEP, visits - done)) // space.tasks
            self.state = State(
                *anneal(space.mission, space.sea, self.walk, course, self.state, sweeps, self.harvest)
            )
            self.course = course if self.state.swept < course.sweeps else None
            sweeps = self.state.swept - before
            tries = int(sweeps * recipe.SPLICES + self.rng.random())
            donor = self.walk.genes, self.state.cap
            splice(space.mission, space.sea, donor, self.child, tries, self.bench, self.harvest)
            self.visits += round((sweeps + tries * VISITS_PER_SPLICED_TASK) * space.tasks)

    def _begin(self, budget: Budget) -> Course:
        if self.island_ends is not None:
            budget = budget._replace(left=self.island_ends - self.visits)
        space, job = self.space, self.steering.job(self.front, budget, self.rng)
        genes, course = self.walk.genes, job.course
        genes.order[:], genes.option[:] = space.in_start_order(*entry(self.front, job.start))
        enter(space.mission, space.sea, self.walk)
        overrun = math.sqrt(course.least_overrun[0] * course.most_overrun[0])
        self.state = State(0, job.cap, int(space.table.end.max()), overrun)
        self.visits += space.tasks + VISITS_PER_JOB
        return course

    def _leave_island(self, budget: Budget) -> None:
        """For a new one if there is time, and else for the shared front."""
        length = max(
            recipe.ISLAND_SWEEPS_PER_TASK * self.space.tasks**2,
            budget.whole * recipe.ISLAND_SHARE / recipe.MOST_ISLANDS,
        )
        if budget.left - length < budget.whole * (1 - recipe.ISLAND_SHARE):
            self.island_ends = None
        else:
            self.island_ends, self.course = self.visits + length, None
            clear(self.front)
            merge(self.starts, self.front)
