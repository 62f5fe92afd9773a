"""What holds for each task in every plan, even if no task ever waited for a busy USV."""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mrtas_cli.mission.units import UNLIMITED, ticks
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.scheduling.sites import Work
from mrtas_cli.search.bounds.bulk_legs import Cost, Numbers, Ticks
from mrtas_cli.search.bounds.crowds import earliest_end_of_crowd
from mrtas_cli.search.bounds.least_legs import LeastLegs, Mask, least_by_usv


class Members:
    """The USVs that the required tasks need: one member for a lone task, and one for each of a team.

    Members of one role in one team have the same figures, so tables of them have a row for each role.
    """

    def __init__(self, problem: Problem, eligible: Mask, required: Mask) -> None:
        in_team = np.array([task.team != 1 for task in problem.tasks], bool)
        lone = np.flatnonzero(required & ~in_team & eligible.any(axis=1))
        roles = [
            (task, min(count, len(role)), np.isin(np.arange(eligible.shape[1]), role))
            for task in np.flatnonzero(required & in_team).tolist()
            for role, count in Counter(problem.roles[task]).items()
            if role
        ]
        # By role: its task, and for each USV whether it may fill the role.
        self.role_task: Numbers = np.array([*lone, *(task for task, _, _ in roles)], np.intp)
        self.role_may: Mask = np.vstack([eligible[lone], *(may for _, _, may in roles)])
        sizes = np.array([1] * len(lone) + [size for _, size, _ in roles], np.intp)
        # By member. Its rank counts those of the same role before it, who need other USVs than it does.
        self.role: Numbers = np.repeat(np.arange(len(sizes)), sizes)
        self.rank: Numbers = np.arange(len(self.role)) - (sizes.cumsum() - sizes)[self.role]
        self.task: Numbers = self.role_task[self.role]
        self.may: Mask = self.role_may[self.role]
        self._tasks = len(eligible)

    def choose(self, rows: NDArray[Any]) -> Numbers:
        """For each member, the USV with the least in its role's row that is left by those of lower rank."""
        choice: Numbers = rows.argmin(axis=1)[self.role]
        if (later := np.flatnonzero(self.rank)).size:
            shared, row = np.unique(self.role[later], return_inverse=True)
            choice[later] = rows[shared].argsort(axis=1, kind="stable")[row, self.rank[later]]
        return choice

    def least(self, table: Ticks) -> Ticks:
        """Each member's least value in a table by task and USV. No real team has a lower sum or maximum."""
        rows = np.where(self.role_may, table[self.role_task], 2 * UNLIMITED)
        return np.asarray(rows[self.role, self.choose(rows)])

    def worst(self, table: Ticks, otherwise: int = 0) -> Ticks:
        """By task: the greatest of its members' `least` values, or `otherwise` if that is more."""
        worst = np.full(self._tasks, otherwise, np.int64)
        np.maximum.at(worst, self.task, self.least(table))
        return worst


class Relaxation:
    """Tables are by task, then USV, and mean something only where `eligible`.

    An optional task counts only as a place that a route may pass, unless `all_done`. The work of a crowd
    is that of its least visit, which takes one person.
    """

    def __init__(self, problem: Problem, allow_late: bool = False, all_done: bool = False) -> None:
        self.problem = problem
        self.deadlines = [UNLIMITED] * len(problem.tasks) if allow_late else problem.deadlines
        options = problem.options
        if problem.scenario.has_moving_work:
            options = [_least_work(problem, task) for task in range(len(options))]
        shape = len(options), len(problem.origins)
        rows = np.repeat(np.arange(shape[0]), np.fromiter(map(len, options), np.int64))
        columns = np.fromiter(chain.from_iterable(options), np.int64)
        work = np.fromiter(chain.from_iterable(chain.from_iterable(map(dict.values, options))), np.int64)
        self.eligible = np.zeros(shape, bool)
        duration, self.resource = np.zeros(shape, np.int64), np.zeros(shape, np.int64)
        self.eligible[rows, columns] = True
        duration[rows, columns], self.resource[rows, columns] = work[::2], work[1::2]
        self.is_crowd = np.array([task.is_crowd for task in problem.tasks], bool)
        duration += np.array(problem.boardings, np.int64)[:, None]

        self.required = ~np.array(problem.optional, bool) | all_done
        self.members = Members(problem, self.eligible, self.required)
        # By task: the least time that it takes, or 0 if it is not required.
        self.shortest = self.members.worst(duration)
        # A member is held until the slowest of its team is done.
        self.duration = np.maximum(duration, self.shortest[:, None])
        self.ready = np.array([origin.ready for origin in problem.origins], np.int64)
        self.legs = LeastLegs(problem, self.eligible, Cost(self.duration, self.resource))

    def least_by_usv(self, table: Ticks) -> Ticks:
        """The least over the required tasks that each USV can do; 0 for a USV that has none."""
        return least_by_usv(table, self.eligible & self.required[:, None])

    @cached_property
    def time_grain(self) -> int:
        """Every start and end of a decoded plan is a multiple of this."""
        problem, legs = self.problem, self.problem.legs
        others = [
            problem.mct_floor,
            *problem.releases,
            *problem.boardings,
            *self.ready,
            *legs.switching.values(),
        ]
        others += [ticks(haven.time) for haven in problem.scenario.havens]
        if problem.scenario.has_positions:
            others.append(legs.step)
        return int(np.gcd.reduce(np.append(self.duration[self.eligible], others))) or 1

    def rounded_up(self, time: int) -> int:
        """The first multiple of the grain that is not before this time."""
        return time + (-time) % self.time_grain

    @cached_property
    def arrival(self) -> Ticks:
        """When the USV, and with it a whole team, can be there at the soonest."""
        arrival = self.ready + self.legs.way_there.time
        if "drift" in self.problem.scenario.rescue_keys:
            # Only a mission with a drift pays for loading this.
            from mrtas_cli.search.bounds.meetings import Meetings

            arrival = np.maximum(arrival, Meetings(self.problem).table())
        return np.asarray(np.maximum(arrival, self.members.worst(arrival)[:, None]))

    @cached_property
    def earliest_ends(self) -> list[int]:
        """When each task can end at the soonest. It is 0 for a task that is not required."""
        shortest, required = self.shortest.tolist(), self.required.tolist()
        arrivals = np.where(self.eligible, self.arrival, 0)
        last_arrival = arrivals.max(axis=1, initial=0).tolist()
        durations = np.where(self.eligible, self.duration, UNLIMITED)
        ends = [0] * len(shortest)
        for task in filter(required.__getitem__, self.problem.order):
            head = self._head(task, ends)
            if head >= last_arrival[task]:
                ends[task] = head + shortest[task]
            else:
                ends[task] = int((np.maximum(head, arrivals[task]) + durations[task]).min())
            if self.is_crowd[task]:
                starts = np.maximum(head, arrivals[task])
                ends[task] = max(ends[task], earliest_end_of_crowd(self.legs, task, starts))
        return ends

    @cached_property
    def earliest_start(self) -> Ticks:
        heads = [self._head(task, self.earliest_ends) for task in range(len(self.eligible))]
        return np.maximum(np.array(heads, np.int64)[:, None], self.arrival)

    def _head(self, task: int, ends: Sequence[int]) -> int:
        """When its release and its predecessors let the task start."""
        return max([self.problem.releases[task], *(ends[other] for other in self.problem.predecessors[task])])

    def latest_ends(self, limits: Sequence[int]) -> list[int]:
        """When each task must end, for it and the required ones after it to end within their limits."""
        shortest, required = self.shortest.tolist(), self.required.tolist()
        ends = list(limits)
        for task in filter(required.__getitem__, reversed(self.problem.order)):
            for other in self.problem.predecessors[task]:
                ends[other] = min(ends[other], ends[task] - shortest[task])
        return ends

    @cached_property
    def latest_start(self) -> Ticks:
        """When the task must start, for every deadline to hold."""
        return np.array(self.latest_ends(self.deadlines), np.int64)[:, None] - self.duration

    @cached_property
    def tails(self) -> list[int]:
        """How long the mission goes on after each task, at the least."""
        return [-end for end in self.latest_ends((-self.members.worst(self.legs.way_home.time)).tolist())]

    @cached_property
    def afterwards(self) -> Ticks:
        """How long the mission goes on after the task, at the least, if this USV does it."""
        return np.maximum(np.array(self.tails, np.int64)[:, None], self.legs.way_home.time)


def _least_work(problem: Problem, number: int) -> dict[int, Work]:
    """The least at whatever time it starts. A drift may bring a tow to its end, or a search ashore."""
    task, listed = problem.tasks[number], problem.listed_options[number]
    if not (task.drifts and task.has_track):
        return problem.options[number]
    if not task.search or problem.scenario.coast:
        return listed
    # On the open sea a pattern is as long wherever it lies, but its time may be rounded up otherwise.
    times = {
        usv: max(listed[usv].duration, work.duration - problem.legs.step)
        for usv, work in problem.options[number].items()
    }
    return {usv: Work(time, problem.resource(number, usv, time)) for usv, time in times.items()}
