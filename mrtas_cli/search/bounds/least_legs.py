"""The least that it can take each USV to get to each task, whatever its route.

Nothing here assumes that the direct way is the quickest: a detour may avoid a rough sea or a long switch.
"""

from collections import defaultdict
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mrtas_cli.model.geo import EARTH_RADIUS_NM
from mrtas_cli.model.legs import ANY_USV
from mrtas_cli.model.problem import Problem
from mrtas_cli.model.units import UNLIMITED

Ticks = NDArray[np.int64]

# Past these sizes, legs between tasks count as free: comparing every pair would take too long.
MOST_TASKS_PAIRED = 1_000
MOST_LEGS_COMPARED = 30_000_000


class Cost(NamedTuple):
    """Both by task, then USV."""

    time: Ticks
    resource: Ticks


class LeastLegs(NamedTuple):
    """`first`: straight from the origin. `onward`: from another task. `sailed`: all legs up to the task."""

    first: Cost
    onward: Cost
    sailed: Cost


def least_legs(problem: Problem, eligible: NDArray[np.bool_]) -> LeastLegs:
    if not problem.scenario.has_legs:
        free = Cost(*[np.zeros(eligible.shape, np.int64)] * 2)
        return LeastLegs(free, free, free)
    chart = _Chart(problem)
    tasks, usvs = eligible.shape
    origins = slice(tasks, None)
    miles = chart.miles(origins)
    transit = chart.transit(miles / chart.factors(origins), chart.paces)
    first = Cost(transit.copy(), chart.resource(transit, chart.rates))
    for (place, task, _), time in problem.legs.switching.items():
        if place >= tasks:
            first.time[task, place - tasks] += time

    transit = chart.transit(miles / chart.speed_factors[chart.sea_states].max(), chart.paces)
    # The resource of each leg is rounded by itself, which may save a tick a leg.
    sailed = Cost(transit, np.maximum(0, chart.resource(transit, chart.rates) - tasks))

    onward = Cost(np.zeros((tasks, usvs), np.int64), np.zeros((tasks, usvs), np.int64))
    if tasks <= MOST_TASKS_PAIRED and (eligible.sum(axis=0) ** 2).sum() <= MOST_LEGS_COMPARED:
        _fill_onward(onward, problem, chart, eligible)
    return LeastLegs(first, onward, sailed)


class _Chart:
    """`Legs.between` for many legs at once, never above it. Tables are by task, then place."""

    def __init__(self, problem: Problem) -> None:
        legs = problem.legs
        self.tasks, self.step = len(problem.tasks), legs.step
        self.vectors = np.array([vector or (np.nan,) * 3 for vector in legs.vectors])
        self.sea_states = np.array(legs.sea_states) - 1
        self.speed_factors = np.array(legs.speed_factors, float)
        self.paces, self.rates = np.array(legs.paces), np.array(legs.rates)

    def miles(self, places: slice) -> NDArray[np.float64]:
        squares = sum((axis[: self.tasks, None] - axis[places]) ** 2 for axis in self.vectors.T)
        half_chord = np.minimum(1, np.sqrt(np.nan_to_num(squares)) / 2)
        return np.asarray(2 * EARTH_RADIUS_NM * np.arcsin(half_chord))

    def factors(self, places: slice) -> NDArray[np.float64]:
        rougher = np.maximum(self.sea_states[: self.tasks, None], self.sea_states[places])
        return np.asarray(self.speed_factors[rougher])

    def transit(self, calm_miles: NDArray[np.float64], paces: NDArray[np.float64]) -> Ticks:
        # Shaved, so that a difference in the last bit never rounds up to one step more than the true leg.
        return np.ceil(calm_miles * paces * (1 - 1e-9)).astype(np.int64) * self.step

    def resource(self, transit: Ticks, rates: NDArray[np.float64]) -> Ticks:
        return (transit * rates + 0.5).astype(np.int64)


def _fill_onward(onward: Cost, problem: Problem, chart: _Chart, eligible: NDArray[np.bool_]) -> None:
    tasks = len(problem.tasks)
    calm_miles = chart.miles(slice(tasks)) / chart.factors(slice(tasks))
    # A task is never reached from itself, nor from one that waits for it.
    barred = np.eye(tasks, dtype=bool)
    for task in reversed(problem.order):
        for later in problem.successors[task]:
            barred[task] |= barred[later]
    switches = defaultdict(list)
    for (place, task, usv), time in problem.legs.switching.items():
        if place < tasks:
            switches[usv].append((task, place, time))
    common = _overridden(np.zeros((tasks, tasks), np.int64), switches[ANY_USV])

    for usv, able in enumerate(eligible.T):
        if not len(own := np.flatnonzero(able)):
            continue
        transit = chart.transit(calm_miles[own][:, own], chart.paces[usv])
        transit[barred[own][:, own]] = UNLIMITED
        least_transit = least_time = transit.min(axis=1)
        if problem.legs.switching:
            least_time = (transit + _overridden(common, switches[usv])[own][:, own]).min(axis=1)
        reached = least_transit < UNLIMITED
        onward.time[own, usv] = least_time * reached
        onward.resource[own, usv] = chart.resource(least_transit * reached, chart.rates[usv])


def _overridden(table: Ticks, entries: list[tuple[int, int, int]]) -> Ticks:
    if entries:
        rows, columns, times = np.array(entries).T
        table = table.copy()
        table[rows, columns] = times
    return table
