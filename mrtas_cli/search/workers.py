"""A generation of preset `best`: every worker does a share of local search, on one of the threads."""

import math
from collections.abc import Callable
from concurrent.futures import Executor
from typing import Protocol

from mrtas_cli.search.kernels.archive import Archive, merge
from mrtas_cli.search.kernels.bundles import Effort
from mrtas_cli.search.kernels.chance import random_state
from mrtas_cli.search.methods import uses_sweeps
from mrtas_cli.search.routing.space import RouteSpace
from mrtas_cli.search.routing.worker import routing_workers
from mrtas_cli.search.space import Space
from mrtas_cli.search.stopping import Stopping
from mrtas_cli.search.sweeps.aims import aims_of, scales_of
from mrtas_cli.search.sweeps.worker import sweep_workers
from mrtas_cli.settings.settings import DEFAULT_GENERATIONS, Settings, thread_count

# A repeatable search always has this many workers, whatever the number of threads that share them.
WORKERS = 8

# Work is counted in visits of a sweep to a task. One compiled call does this many, in about two milliseconds.
WORK_PER_CALL = 20_000
FIRST_GUESS_OF_WORK_PER_SECOND = 5e6
# What a generation of MOEA/D counts as: for each gene of its population, and for its row of the history.
WORK_PER_GENE, WORK_PER_ROW = 0.3, 3_000
# With less in all, a short search leaves out points of even a five-task front.
LEAST_WORK = 3e6
# Ruin and recreate needs more, for a dozen tasks to get much the same front from every seed.
LEAST_ROUTING_WORK, LEAST_ROUTING_WORK_PER_TASK = 1.5e7, 1e6
# A replan starts from the old plan and has more to read and write, and crews are waiting for it.
SHARE_FOR_A_REPLAN = 0.75


class Worker(Protocol):
    """It writes only to what is its own, so what it finds does not depend on the pace of the others."""

    front: Archive
    # Its work so far.
    done: int

    def catch_up(self, shared: Archive, effort: Effort) -> None:
        """Begin a generation. `shared` holds what all workers found up to the last one."""

    def work(self, amount: int, effort: Effort) -> None:
        """Do about so much work, in one compiled call."""


def workers_for(
    space: Space, settings: Settings, bounds: tuple[int, int], front: Archive, count: int
) -> list[Worker]:
    """At least one of each kind that suits the mission, in equal shares. Their first plans enter `front`."""
    kinds = isinstance(space, RouteSpace) + uses_sweeps(space)
    randoms = [random_state(settings.seed, number + 1) for number in range(max(count, kinds))]
    workers: list[Worker] = []
    if isinstance(space, RouteSpace):
        workers += routing_workers(space, settings.focus, bounds, front, randoms[: len(randoms) // kinds])
    if uses_sweeps(space):
        scales = scales_of(space)
        aims = aims_of(space, scales, settings.focus, bounds)
        workers += sweep_workers(space, scales, aims, front, randoms[len(workers) :])
    return workers


def work_per_generation(space: Space) -> float:
    """The default effort. It grows ever more slowly with size, so that a large mission is not a long wait."""
    work: float = 3e7 * (space.tasks / 100) ** (1.2 if space.tasks < 100 else 0.4)
    if isinstance(space, RouteSpace):
        work = max(work, min(LEAST_ROUTING_WORK, LEAST_ROUTING_WORK_PER_TASK * space.tasks))
    work *= SHARE_FOR_A_REPLAN if space.problem.scenario.progress else 1
    return max(LEAST_WORK, work) / DEFAULT_GENERATIONS / (1 if space.sea is None else 1.5)


class Workers:
    """With a number of generations each one is a fixed amount of work; without, a slice of the time."""

    def __init__(
        self, space: Space, settings: Settings, bounds: tuple[int, int], front: Archive, stopping: Stopping
    ) -> None:
        self.front, self.stopping, self.threads = front, stopping, thread_count(settings)
        count = self.threads if stopping.generations is None else WORKERS
        self.workers = workers_for(space, settings, bounds, front, count)
        count = len(self.workers)
        # The others take over some of the first worker's share, so that with MOEA/D all are equally long.
        share = work_per_generation(space) / count
        handed_over = min(share / 2, WORK_PER_GENE * settings.population * space.tasks + WORK_PER_ROW)
        self.shares = [share + handed_over / count - handed_over * (number == 0) for number in range(count)]
        self.generations, self.began = 0, stopping.control.elapsed()

    def step(self, pool: Executor, beside: Callable[[], None]) -> None:
        """`beside` runs meanwhile, and must leave the front as it is."""
        self.generations += 1
        clock, limit = self.stopping.control.elapsed, self.stopping.time_limit or 0
        # Long enough that merging stays a small part; short enough to share finds soon.
        seconds = max(0.02, min(0.25, limit / 300))
        waiting = enumerate(self.workers)

        def work_off() -> None:
            for number, worker in waiting:
                began = clock()
                if number == 0:
                    beside()
                self._work(worker, self.shares[number], began + seconds)

        # This thread works too: one that woke for each finished worker would take the GIL from the others.
        others = [pool.submit(work_off) for _ in range(min(self.threads, len(self.workers)) - 1)]
        work_off()
        for other in others:
            other.result()
        for worker in self.workers:
            merge(worker.front, self.front)

    def _work(self, worker: Worker, share: float, slice_ends: float) -> None:
        stopping = self.stopping
        goal, ends = (
            (math.inf, slice_ends) if stopping.generations is None else (self.generations * share, math.inf)
        )
        worker.catch_up(self.front, self._effort(worker, share))
        while worker.done < goal and stopping.control.elapsed() < ends and not stopping.urgent():
            worker.work(math.ceil(min(WORK_PER_CALL, goal - worker.done)), self._effort(worker, share))

    def _effort(self, worker: Worker, share: float) -> Effort:
        if (generations := self.stopping.generations) is not None:
            return Effort(generations * share, generations * share - worker.done)
        now = self.stopping.control.elapsed()
        pace = worker.done / (now - self.began) if self.generations > 3 else FIRST_GUESS_OF_WORK_PER_SECOND
        left = pace * ((self.stopping.until or 0) - now)
        return Effort(worker.done + left, left)
