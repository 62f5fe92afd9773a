"""A generation of local search: how much work each worker does, and on which thread.

Work is counted in visits of a sweep to a task. Every other kind of work is converted to that unit.
"""

import math
from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass

from mrtas_cli.search.kernels.archive import Archive, merge
from mrtas_cli.search.kernels.bundles import Effort
from mrtas_cli.search.routing.space import RouteSpace
from mrtas_cli.search.space import Space
from mrtas_cli.search.stopping import Stopping
from mrtas_cli.search.workers import Worker
from mrtas_cli.settings.settings import DEFAULT_GENERATIONS, Settings, thread_count


@dataclass(frozen=True)
class PacingParameters:
    """How much work a search does by default, and the pieces in which it is done."""

    # A mission of `reference_tasks` tasks gets `reference_work` in a default search.
    reference_tasks: int = 100
    reference_work: float = 3e7
    # Work grows with these powers of the number of tasks, below the reference and above it. The second is
    # small, so that a large mission is not a long wait.
    growth_when_small: float = 1.2
    growth_when_large: float = 0.4
    # With less work than this, a search leaves out points of even a five-task front.
    least_work: float = 3e6
    # Ruin and recreate needs more, for a dozen tasks to get much the same front from every seed. It gets at
    # least the smaller of these two.
    least_routing_work: float = 1.5e7
    least_routing_work_per_task: float = 1e6
    # A mission that is ranked by lives is searched in several phases, and its work is multiplied by this.
    factor_for_lives: float = 1.5
    # A replan starts from the old plan and has more to read and write, and crews are waiting for it.
    share_for_a_replan: float = 0.75
    # Work takes about this many times as long in a mission with legs, so there is that much less of it.
    slowdown_by_legs: float = 1.5

    # A generation of MOEA/D counts as this much for each gene of its population, and for its row of history.
    work_per_gene: float = 0.3
    work_per_history_row: float = 3_000
    # The worker in whose turn MOEA/D runs hands at most this share of its work to the others.
    most_handed_over: float = 0.5
    # One compiled call does this much, in about two milliseconds. Time limits and Ctrl-C act between calls.
    work_per_call: int = 20_000

    # Against the clock, a worker's turn lasts this part of the time limit, within the two limits below. It is
    # long enough that merging fronts takes little of the time, and short enough to share new plans soon.
    turns_per_time_limit: int = 300
    shortest_turn_seconds: float = 0.02
    longest_turn_seconds: float = 0.25
    # A worker's pace is guessed for the first few generations, and measured after them.
    guessed_generations: int = 3
    guessed_work_per_second: float = 5e6


PACING = PacingParameters()


def work_per_generation(space: Space) -> float:
    """The work of all workers together, in a search with a fixed number of generations."""
    is_small = space.tasks < PACING.reference_tasks
    growth = PACING.growth_when_small if is_small else PACING.growth_when_large
    work: float = PACING.reference_work * (space.tasks / PACING.reference_tasks) ** growth
    if isinstance(space, RouteSpace):
        work = max(work, min(PACING.least_routing_work, PACING.least_routing_work_per_task * space.tasks))
        if space.is_staged:
            work *= PACING.factor_for_lives
    if space.problem.scenario.progress:
        work *= PACING.share_for_a_replan
    work = max(PACING.least_work, work) / DEFAULT_GENERATIONS
    return work if space.sea is None else work / PACING.slowdown_by_legs


class LocalSearch:
    """Runs the workers, a generation at a time, and gathers their plans in the shared front.

    With a number of generations, a worker's turn is a fixed amount of work, which makes the search
    repeatable. Without one, a turn is a slice of the time.
    """

    def __init__(
        self, space: Space, settings: Settings, workers: Sequence[Worker], front: Archive, stopping: Stopping
    ) -> None:
        self.space, self.workers, self.front, self.stopping = space, workers, front, stopping
        self.threads = min(thread_count(settings), len(workers))
        self.shares = _shares_of_work(space, settings, len(workers))
        self.generation = 0
        self.began = stopping.control.elapsed()

    def step(self, pool: Executor, meanwhile: Callable[[], None]) -> None:
        """Give each worker a turn. `meanwhile` runs in the first worker's, and must not change the front."""
        self.generation += 1
        turn_seconds = (self.stopping.time_limit or 0) / PACING.turns_per_time_limit
        turn_seconds = max(PACING.shortest_turn_seconds, min(PACING.longest_turn_seconds, turn_seconds))
        # All threads draw from this one iterator, so each worker gets exactly one turn.
        waiting = enumerate(self.workers)

        def take_turns() -> None:
            for number, worker in waiting:
                turn_ends = self.stopping.control.elapsed() + turn_seconds
                if number == 0:
                    meanwhile()
                self._take_turn(worker, self.shares[number], turn_ends)

        # This thread works too. If it only waited, it would wake for each finished worker and take the GIL.
        other_threads = [pool.submit(take_turns) for _ in range(self.threads - 1)]
        take_turns()
        for thread in other_threads:
            thread.result()
        for worker in self.workers:
            merge(worker.front, self.front)
        self.space.settle(self.front)

    def _take_turn(self, worker: Worker, share: float, turn_ends: float) -> None:
        stopping = self.stopping
        if stopping.generations is None:
            goal, ends = math.inf, turn_ends
        else:
            goal, ends = self.generation * share, math.inf
        worker.catch_up(self.front, self._effort(worker, share))
        while worker.done < goal and stopping.control.elapsed() < ends and not stopping.urgent():
            amount = math.ceil(min(PACING.work_per_call, goal - worker.done))
            worker.work(amount, self._effort(worker, share))

    def _effort(self, worker: Worker, share: float) -> Effort:
        """The worker's whole work, and what is left of it. Against the clock, both are estimates."""
        if self.stopping.generations is not None:
            whole = self.stopping.generations * share
            return Effort(whole, whole - worker.done)
        now = self.stopping.control.elapsed()
        if self.generation > PACING.guessed_generations:
            work_per_second = worker.done / (now - self.began)
        else:
            work_per_second = PACING.guessed_work_per_second
        # The time may have run out since the worker's turn began.
        left = work_per_second * max(0.0, (self.stopping.until or 0) - now)
        return Effort(worker.done + left, left)


def _shares_of_work(space: Space, settings: Settings, workers: int) -> list[float]:
    """Each worker's work in one generation.

    MOEA/D runs in the first worker's turn. That worker hands some of its work to the others, so that all
    turns take equally long.
    """
    equal_share = work_per_generation(space) / workers
    moead_work = PACING.work_per_gene * settings.population * space.tasks + PACING.work_per_history_row
    handed_over = min(equal_share * PACING.most_handed_over, moead_work)
    shares = [equal_share + handed_over / workers] * workers
    shares[0] -= handed_over
    return shares
