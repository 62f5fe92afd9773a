"""A generation of the `best` preset: one of MOEA/D, and beside it a share of local search in every lane."""

import math
import random
from concurrent.futures import Executor

from mrtas_cli.model.settings import DEFAULT_GENERATIONS, thread_count
from mrtas_cli.search.kernels.archive import blank_archive, entry, merge
from mrtas_cli.search.moead import Moead
from mrtas_cli.search.stopping import Stopping
from mrtas_cli.search.sweeps.starts import constructed
from mrtas_cli.search.sweeps.steering import Effort, Steering
from mrtas_cli.search.sweeps.worker import SweepWorker

# A repeatable run always has this many lanes, whatever the number of threads that share them.
LANES = 8
# Plans of the front that begin_sweeps the population in each generation.
ADOPTIONS = 2
FIRST_GUESS_OF_VISITS_PER_SECOND = 5e6
# With less, a short run leaves out points of even a five-task front.
LEAST_VISITS = 3e6
# A replan starts from the old plan and has more to read and write, and crews are waiting for it.
EFFORT_OF_A_REPLAN = 0.75


def visits_per_generation(tasks: int, has_legs: bool, effort: float) -> int:
    """The default effort. It grows ever more slowly with size, so that a large mission is not a long wait."""
    in_a_run: float = max(LEAST_VISITS, effort * 3e7 * (tasks / 100) ** (1.2 if tasks < 100 else 0.4))
    return round(in_a_run / DEFAULT_GENERATIONS / (1.5 if has_legs else 1))


class Team:
    """With a number of generations each one is a fixed amount of work; without, a slice of the time."""

    def __init__(self, moead: Moead, bounds: tuple[int, int], stopping: Stopping, pool: Executor) -> None:
        self.moead, self.stopping, self.pool = moead, stopping, pool
        space, settings, front = moead.space, moead.settings, moead.archive
        steering = Steering(space, settings.focus, bounds)
        for genes in constructed(space, steering.scales):
            space.submit(front, genes, fills_gaps=False)
        starts, self.bred = blank_archive(space.tasks), blank_archive(space.tasks)
        merge(front, starts)
        self.threads = thread_count(settings)
        count = self.threads if stopping.generations is None else LANES
        self.lanes = [
            SweepWorker(space, steering, starts, front, (settings.seed, n + 1)) for n in range(count)
        ]
        effort = EFFORT_OF_A_REPLAN if space.problem.scenario.progress else 1
        self.quota = 1 + visits_per_generation(space.tasks, space.sea is not None, effort) // count
        self.rng = random.Random(settings.seed)
        self.generations = 0
        self.began = stopping.control.elapsed()
        self.breeding_seconds = 0.0

    def step(self, progress: float) -> None:
        self.generations += 1
        self._seed_population()
        # Long enough that breeding and merging stay a small part; short enough to share finds soon.
        length = max(
            0.02, min(0.25, (self.stopping.time_limit or 0) / 300), 8 * self.breeding_seconds / self.threads
        )
        slice_ends = self.stopping.control.elapsed() + length
        waiting = iter(self.lanes)

        def work_off() -> None:
            for lane in waiting:
                self._work(lane, progress, slice_ends)

        # This thread works too: one that woke for each finished lane would take the GIL from the others.
        helpers = [self.pool.submit(work_off) for _ in range(min(self.threads, len(self.lanes)) - 1)]
        work_off()
        for helper in helpers:
            helper.result()
        for archive in (self.bred, *(lane.front for lane in self.lanes)):
            merge(archive, self.moead.archive)

    def _work(self, lane: SweepWorker, progress: float, slice_ends: float) -> None:
        clock, stopping = self.stopping.control.elapsed, self.stopping
        if lane is self.lanes[0]:
            began = clock()
            self.moead.step(progress, self.bred)
            self.breeding_seconds = clock() - began
        budget = self._budget(lane)
        if stopping.generations is None:
            lane.run(math.inf, budget, lambda: clock() >= slice_ends or bool(stopping.urgent()))
        else:
            lane.run(self.generations * self.quota - lane.visits, budget, lambda: bool(stopping.urgent()))

    def _seed_population(self) -> None:
        """Each plan goes to the subproblem that is as far along the front."""
        moead = self.moead
        for _ in range(ADOPTIONS):
            along = self.rng.random()
            moead.adopt(entry(moead.archive, int(along * moead.archive.size[0]))[0], int(along * moead.size))

    def _budget(self, lane: SweepWorker) -> Effort:
        if (generations := self.stopping.generations) is not None:
            return Effort(generations * self.quota, generations * self.quota - lane.visits)
        now = self.stopping.control.elapsed()
        pace = lane.visits / (now - self.began) if self.generations > 3 else FIRST_GUESS_OF_VISITS_PER_SECOND
        left = pace * ((self.stopping.until or 0) - now)
        return Effort(lane.visits + left, left)
