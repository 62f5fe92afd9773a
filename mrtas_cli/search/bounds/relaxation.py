"""What holds for each task in every plan, even if no task ever waited for a busy USV."""

from collections.abc import Sequence
from functools import cached_property
from itertools import chain

import numpy as np

from mrtas_cli.model.problem import Problem
from mrtas_cli.model.units import UNLIMITED
from mrtas_cli.search.bounds.least_legs import Ticks, least_legs


class Relaxation:
    """Tables are by task, then USV, and mean something only where `eligible`."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        options = problem.options
        shape = len(options), len(problem.origins)
        rows = np.repeat(np.arange(shape[0]), np.fromiter(map(len, options), np.int64))
        columns = np.fromiter(chain.from_iterable(options), np.int64)
        work = np.fromiter(chain.from_iterable(chain.from_iterable(map(dict.values, options))), np.int64)
        self.eligible = np.zeros(shape, bool)
        self.duration, self.resource = np.zeros(shape, np.int64), np.zeros(shape, np.int64)
        self.eligible[rows, columns] = True
        self.duration[rows, columns], self.resource[rows, columns] = work[::2], work[1::2]
        self.legs = least_legs(problem, self.eligible)

    def least_by_task(self, table: Ticks) -> Ticks:
        """The least over each task's USVs; 0 for a task that has none."""
        least: Ticks = table.min(axis=1, where=self.eligible, initial=UNLIMITED)
        return least * self.eligible.any(axis=1)

    def least_by_usv(self, table: Ticks) -> Ticks:
        """The least over each USV's tasks; 0 for a USV that has none."""
        least: Ticks = table.min(axis=0, where=self.eligible, initial=UNLIMITED)
        return least * self.eligible.any(axis=0)

    @cached_property
    def time_grain(self) -> int:
        """Every start and end of a decoded plan is a multiple of this."""
        problem, legs = self.problem, self.problem.legs
        others = [problem.mct_floor, *problem.releases, *(origin.ready for origin in problem.origins)]
        others += [legs.step * problem.scenario.has_positions, *legs.switching.values()]
        return int(np.gcd.reduce(np.append(self.duration[self.eligible], others))) or 1

    def rounded_up(self, time: int) -> int:
        return time + -time % self.time_grain

    @cached_property
    def arrival(self) -> Ticks:
        """When the USV can be there at the soonest: directly, or by way of other tasks."""
        ready = np.array([origin.ready for origin in self.problem.origins], np.int64)
        return ready + self._way_there(self.duration, *(cost.time for cost in self.legs))

    @cached_property
    def outlay(self) -> Ticks:
        """What the USV has spent at the least, from its origin to the end of the task."""
        return self.resource + self._way_there(self.resource, *(cost.resource for cost in self.legs))

    def _way_there(self, work: Ticks, first: Ticks, onward: Ticks, sailed: Ticks) -> Ticks:
        if not self.problem.scenario.has_legs:
            return first
        detour = np.maximum(self.least_by_usv(first + work) + onward, self.least_by_usv(work) + sailed)
        return np.asarray(np.minimum(first, detour))

    @cached_property
    def earliest_ends(self) -> list[int]:
        problem = self.problem
        shortest = self.least_by_task(self.duration).tolist()
        arrivals = np.where(self.eligible, self.arrival, 0)
        last_arrival = arrivals.max(axis=1, initial=0).tolist()
        durations = np.where(self.eligible, self.duration, UNLIMITED)
        ends = [0] * len(shortest)
        for task in problem.order:
            head = self._head(task, ends)
            if head >= last_arrival[task]:
                ends[task] = head + shortest[task]
            else:
                ends[task] = int((np.maximum(head, arrivals[task]) + durations[task]).min())
        return ends

    @cached_property
    def earliest_start(self) -> Ticks:
        heads = [self._head(task, self.earliest_ends) for task in range(len(self.eligible))]
        return np.maximum(np.array(heads, np.int64)[:, None], self.arrival)

    def _head(self, task: int, ends: Sequence[int]) -> int:
        return max([self.problem.releases[task], *(ends[other] for other in self.problem.predecessors[task])])

    def latest_ends(self, limits: Sequence[int]) -> list[int]:
        """When each task must end, if it and all that wait for it are to end within their limits."""
        shortest = self.least_by_task(self.duration).tolist()
        ends = list(limits)
        for task in reversed(self.problem.order):
            for other in self.problem.predecessors[task]:
                ends[other] = min(ends[other], ends[task] - shortest[task])
        return ends

    @cached_property
    def tails(self) -> list[int]:
        """How long the mission goes on after each task, at the least."""
        return [-end for end in self.latest_ends([0] * len(self.eligible))]
