"""The least that it can take each USV to get to each task and away from it, whatever its route.

Nothing here assumes that the direct way is the quickest: a detour may avoid a rough sea or a long switch.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mrtas_cli.mission.scenario import Task
from mrtas_cli.mission.units import UNLIMITED, ticks
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.search.bounds.bulk_legs import BulkLegs, Cost, Numbers, Ticks
from mrtas_cli.search.bounds.parameters import BOUNDS

Mask = NDArray[np.bool_]

FAR_AWAY = -1


class Approaches(NamedTuple):
    """A row for each option: the places that its USV may come from, and their legs.

    The last place, `FAR_AWAY`, stands for all that are not listed. `UNLIMITED` marks a leg that cannot be.
    """

    tasks: Numbers
    usvs: Numbers
    places: Numbers
    cost: Cost


class LeastLegs:
    """Tables are by task, then USV. `work` is what each option takes."""

    def __init__(self, problem: Problem, eligible: Mask, work: Cost) -> None:
        self.problem, self.eligible, self.work = problem, eligible, work
        self.tasks, self.usvs = np.arange(len(eligible))[:, None], np.arange(len(problem.origins))
        self.origins = problem.origin_place(0) + self.usvs
        self.has_end = np.array([usv.end_position is not None for usv in problem.scenario.usvs])
        zeros = np.zeros(eligible.shape, np.int64)
        self._free = Cost(zeros, zeros)

    @cached_property
    def bulk(self) -> BulkLegs:
        if not self.problem.scenario.has_moving_work:
            return BulkLegs(self.problem)
        # Only a mission whose work moves pays for loading this.
        from mrtas_cli.search.bounds.moving_legs import MovingLegs

        return MovingLegs(self.problem)

    @cached_property
    def first(self) -> Cost:
        """The leg to the task straight from the USV's origin."""
        if not self.problem.scenario.has_legs:
            return self._free
        time, resource = self.bulk.cost(self.bulk.calm_miles(self.origins, self.tasks), self.usvs)
        return Cost(time + self.bulk.switching(self.origins, self.tasks, self.usvs), resource)

    @cached_property
    def onward(self) -> Cost:
        """The least leg from another task or a haven. Where the USV can come from neither, it is `first`."""
        if not self.problem.scenario.has_legs or not self.eligible.any():
            return self._free
        if 2 * self.eligible.sum() > BOUNDS.most_legs_compared:
            # The one nearest stop is the stop itself, so every other lies beyond it.
            nearest = self.bulk.neighbours(1).beyond
            return self.bulk.cost(nearest[self.tasks], self.usvs)
        tasks, usvs, _, cost = self.approaches
        tables = Cost(*map(np.copy, self.first))
        for table, legs in zip(tables, cost, strict=True):
            least = legs.min(axis=1)
            table[tasks, usvs] = np.where(least < UNLIMITED, least, table[tasks, usvs])
        return tables

    @cached_property
    def way_there(self) -> Cost:
        """The least for the whole way from the origin to the task, directly or by way of other stops."""
        if not self.problem.scenario.has_legs:
            return self._free
        sailed = self.bulk.sailed(self.bulk.shortest_from(self.origins)[:, : len(self.tasks)].T, self.usvs)
        if self.problem.scenario.havens:
            return sailed
        # Time and resource are bounded alike. Without havens, an indirect way has a task on it.
        ways = []
        for first, onward, least, work in zip(self.first, self.onward, sailed, self.work, strict=True):
            by_another_task = np.maximum(self._least(first + work) + onward, self._by_a_task(work, least))
            ways.append(np.minimum(first, by_another_task))
        return Cost(*ways)

    @cached_property
    def way_home(self) -> Cost:
        """The least for the whole way from the task to the USV's end. It is 0 for a USV without an end."""
        if not self.has_end.any():
            return self._free
        direct = self.bulk.cost(self.bulk.calm_miles(self.tasks, self.ends), self.usvs)
        sailed = self.bulk.sailed(self._miles_to_end[:, : len(self.tasks)].T, self.usvs)
        if self.problem.scenario.havens:
            return sailed
        ways = zip(direct, sailed, self.work, strict=True)
        return Cost(*(np.minimum(leg, self._by_a_task(work, least)) for leg, least, work in ways))

    @cached_property
    def recall(self) -> Cost:
        """By USV: the way to its end that it must sail even if it gets no work."""
        away = np.array([origin.away for origin in self.problem.origins])
        if not away.any():
            zeros = np.zeros(len(away), np.int64)
            return Cost(zeros, zeros)
        return self.bulk.sailed(np.where(away, self._miles_to_end[self.usvs, self.origins], 0), self.usvs)

    @cached_property
    def to_fuel(self) -> Ticks:
        """The resource that it takes from each task, and then from each origin, to a haven that refuels."""
        miles = self.bulk.shortest_to(self._fuel_havens).min(axis=0)[: len(self.tasks) + len(self.usvs)]
        return self.bulk.sailed(miles[:, None], self.usvs).resource

    @cached_property
    def from_fuel(self) -> Ticks:
        """The resource that it takes from a haven that refuels to each task."""
        if not self.problem.scenario.has_moving_work:
            return self.to_fuel[: len(self.tasks)]
        miles = self.bulk.shortest_from(self._fuel_havens).min(axis=0)[: len(self.tasks)]
        return self.bulk.sailed(miles[:, None], self.usvs).resource

    @property
    def _fuel_havens(self) -> Numbers:
        return self.bulk.havens[[haven.refuels for haven in self.problem.scenario.havens]]

    def way_ashore(self, place: int, task: Task) -> Ticks:
        """By USV: the least time from a place until the task's persons count as landed."""
        scenario = self.problem.scenario
        # A USV without an end must call at a haven, if there is any. If not, they count once it stops.
        without_end = UNLIMITED if scenario.havens else 0
        to_end = self.bulk.sailed(self._miles_to_end[:, place], self.usvs).time
        least = np.where(self.has_end, to_end, without_end)
        for usv, boat in enumerate(scenario.usvs):
            if task.land_at and scenario.havens_at_end(boat).isdisjoint(task.land_at):
                least[usv] = UNLIMITED
        for haven, sailing in zip(scenario.havens, self._to_havens(place), strict=True):
            if not task.land_at or haven.id in task.land_at:
                least = np.minimum(least, sailing + ticks(haven.time))
        return least

    def turnaround(self, task: int) -> Ticks:
        """By USV: the least time to sail from the task to a haven that lands its persons, and back."""
        havens, wanted = self.problem.scenario.havens, self.problem.tasks[task].land_at
        trips = [
            2 * sailing + ticks(haven.time)
            for haven, sailing in zip(havens, self._to_havens(task), strict=True)
            if not wanted or haven.id in wanted
        ]
        return np.asarray(np.min(trips, axis=0))

    def _to_havens(self, place: int) -> Ticks:
        """By haven, then USV: the least time under way from the place to the haven."""
        return self.bulk.sailed(self._miles_to_havens[:, [place]], self.usvs).time

    @cached_property
    def _miles_to_havens(self) -> NDArray[np.float64]:
        havens = self.bulk.havens
        return self.bulk.shortest_to(havens) if havens.size else np.zeros((0, len(self.problem.sites)))

    @cached_property
    def approaches(self) -> Approaches:
        bulk, count = self.bulk, len(self.tasks)
        tasks, usvs = np.nonzero(self.eligible)
        near, miles, beyond = bulk.neighbours(BOUNDS.most_legs_compared // len(tasks))
        near, miles, is_task = near[:count], miles[:count], near[:count] < count
        # A task is never reached from itself, nor from one that waits for it.
        barred = (near == self.tasks) | (is_task & self._waits_for(np.where(is_task, near, 0)))
        miles = np.column_stack([np.where(barred, np.inf, miles), beyond[:count]])[tasks]
        places, column = np.column_stack([near, np.full(count, FAR_AWAY)])[tasks], usvs[:, None]

        time, resource = bulk.cost(miles, column)
        from_task = (places >= 0) & (places < count)
        if self.problem.legs.switching:
            time += np.where(from_task, bulk.switching(places, tasks[:, None], column), 0)
        impossible = np.isinf(miles)
        if not self.eligible.all():
            impossible |= from_task & ~self.eligible[np.where(from_task, places, 0), column]
        time[impossible] = resource[impossible] = UNLIMITED
        return Approaches(tasks, usvs, places, Cost(time, resource))

    def _waits_for(self, others: Numbers) -> Mask:
        """Whether each of `others` comes after the task of its row."""
        problem = self.problem
        if len(others) > BOUNDS.most_tasks_ordered or not any(problem.predecessors):
            return np.zeros(others.shape, bool)
        later = np.eye(len(others), dtype=bool)
        for task in reversed(problem.order):
            for successor in problem.successors[task]:
                later[task] |= later[successor]
        return later[self.tasks, others]

    @cached_property
    def ends(self) -> Numbers:
        return self.problem.end_place(0) + self.usvs

    @cached_property
    def _miles_to_end(self) -> NDArray[np.float64]:
        return self.bulk.shortest_to(self.ends)

    def _by_a_task(self, work: Ticks, sailed: Ticks) -> Ticks:
        """The least for a way that has some task on it. Work with a track may be a part of the sailing."""
        if any(task.has_track for task in self.problem.tasks):
            return np.maximum(self._least(work), sailed)
        return self._least(work) + sailed

    def _least(self, table: Ticks) -> Ticks:
        return least_by_usv(table, self.eligible)


def least_by_usv(table: Ticks, eligible: Mask) -> Ticks:
    """The least over each USV's tasks; 0 for a USV that has none."""
    least: Ticks = table.min(axis=0, where=eligible, initial=UNLIMITED)
    return np.where(eligible.any(axis=0), least, 0)
