"""The legs of `Legs.between`, many at once. None is longer or dearer than the true leg."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from mrtas_cli.mission.geo import EARTH_RADIUS_NM, Position
from mrtas_cli.scheduling.legs import ANY_USV
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.scheduling.transit import NO_WAY, transit_resource, transit_time
from mrtas_cli.search.bounds.parameters import BOUNDS

Ticks = NDArray[np.int64]
Numbers = NDArray[np.intp]
Miles = NDArray[np.float64]


class Cost(NamedTuple):
    time: Ticks
    resource: Ticks


class NearStops(NamedTuple):
    """Each table has a row for each stop. Distances are miles of calm water."""

    # Some stops that are near it, among them itself, and the distance from each.
    stops: Numbers
    miles: Miles
    # No other stop is nearer than this.
    beyond: Miles


class BulkLegs:
    """Its methods take places and USVs as arrays of numbers, which broadcast against each other."""

    def __init__(self, problem: Problem, points: Sequence[Position | None] | None = None) -> None:
        """The `points` between which it measures are by default the positions of the places."""
        self.legs = legs = problem.legs
        points = points or legs.positions
        self.table, self.axes = legs.waters.table(points), axes_of(points)
        self.sea_states = np.array(legs.sea_states) - 1
        self.speed_factors = np.array(legs.speed_factors, float)
        self.paces, self.rates = np.array(legs.paces), np.array(legs.rates)
        self.havens = problem.haven_place(0) + np.arange(len(problem.scenario.havens))
        # The places that a route may pass through.
        self.stops = np.append(np.arange(len(problem.tasks)), self.havens)

    def miles(self, places: Numbers, targets: Numbers) -> Miles:
        if self.table is not None:
            return self.table[places, targets]
        return great_circles(self.axes, places, targets)

    def calm_miles(self, places: Numbers, targets: Numbers) -> Miles:
        """The miles of calm water that take as long as the leg."""
        if np.ptp(self.sea_states) == 0:
            return self.miles(places, targets) / self._best_factor
        rougher = np.maximum(self.sea_states[places], self.sea_states[targets])
        return np.asarray(self.miles(places, targets) / self.speed_factors[rougher])

    def cost(self, calm_miles: Miles, usvs: Numbers) -> Cost:
        # The pace is shaved, so that an error in the last bit never rounds up to a step above the true leg.
        paces = self.paces[usvs] * (1 - 1e-9)
        transit = transit_time(np.minimum(calm_miles, NO_WAY), paces, self.legs.step, _rounded_up_in_place)
        time = _whole_ticks(transit)
        return Cost(time, transit_resource(transit, self.rates[usvs], _whole_ticks))

    def sailed(self, miles: Miles, usvs: Numbers) -> Cost:
        """The least cost of sailing so many miles in all, in however many legs and in whatever sea."""
        time, resource = self.cost(miles / self._best_factor, usvs)
        # The resource of each leg is rounded by itself, which may save a tick a leg.
        return Cost(time, np.maximum(0, resource - len(self.stops)))

    def shortest_to(self, targets: Numbers) -> Miles:
        """By target, then place: the fewest miles from the place to the target, by way of any stops."""
        return self.shortest_from(targets)

    def shortest_from(self, sources: Numbers) -> Miles:
        """By source, then place: the fewest miles from the source to the place, by way of any stops."""
        miles = self.miles(sources[:, None], np.arange(len(self.sea_states)))
        if self.table is None or not len(self.stops):
            return miles
        # Close to shore a detour can be the shorter way. Dijkstra's method, for all sources at once.
        miles, source_rows = np.unique(miles, axis=0, return_inverse=True)
        rows, settled = np.arange(len(miles)), np.zeros((len(miles), len(self.stops)))
        for _ in self.stops:
            nearest = (miles[:, self.stops] + settled).argmin(axis=1)
            settled[rows, nearest], stops = np.inf, self.stops[nearest]
            np.minimum(miles, miles[rows, stops][:, None] + self.table[stops], out=miles)
        return np.asarray(miles[source_rows.ravel()])

    def neighbours(self, count: int) -> NearStops:
        """Up to `count` near stops for each stop. They are the nearest among those that were compared."""
        width = len(self.stops)
        if self.table is None:
            # Without a table, comparing all pairs would be slow.
            width = min(width, max(BOUNDS.compared_per_neighbour * count, math.isqrt(width)))
        compared = self._windows(width)
        if count >= width:
            return compared
        # One more is picked than is wanted. It comes last, and none of the rest is nearer than it is.
        picked = compared.miles.argpartition(count, axis=1)[:, : count + 1]
        stops = np.take_along_axis(compared.stops, picked, axis=1)
        miles = np.take_along_axis(compared.miles, picked, axis=1)
        return NearStops(stops[:, :-1], miles[:, :-1], beyond=np.minimum(compared.beyond, miles[:, -1]))

    def _windows(self, width: int) -> NearStops:
        """Sort the stops along the mission's longest axis, and give each the `width` stops around it."""
        coordinates = max(np.nan_to_num(self.axes[:, self.stops]), key=np.ptp)
        order = coordinates.argsort()
        positions_in_order = order.argsort()
        firsts = np.clip(positions_in_order - width // 2, 0, len(order) - width)
        windows = sliding_window_view(self.stops[order], width)
        # Where there is only one window, its one row serves all stops.
        stops = windows if len(windows) == 1 else windows[firsts]

        # A stop outside a window is at least as far away as the first one outside is along the axis.
        padded = np.concatenate([[-np.inf], coordinates[order], [np.inf]])
        just_before, just_after = padded[firsts], padded[firsts + width + 1]
        chords = np.minimum(coordinates - just_before, just_after - coordinates)
        beyond = np.where(chords < np.inf, _arcs(chords), np.inf) / self._best_factor
        miles = self.calm_miles(stops, self.stops[:, None])
        return NearStops(np.broadcast_to(stops, miles.shape), miles, beyond)

    def switching(self, places: Numbers, tasks: Numbers, usvs: Numbers) -> Ticks:
        found = np.zeros(np.broadcast_shapes(places.shape, tasks.shape, usvs.shape), np.int64)
        if self.legs.switching:
            codes, times = self._switches
            # An entry that names the USV wins.
            for wanted in (self._code(places, tasks, ANY_USV), self._code(places, tasks, usvs)):
                at = np.minimum(codes.searchsorted(wanted), len(codes) - 1)
                found = np.where(codes[at] == wanted, times[at], found)
        return found

    @cached_property
    def _switches(self) -> tuple[Ticks, Ticks]:
        codes = self._code(*np.array(list(self.legs.switching)).T)
        order = codes.argsort()
        return codes[order], np.array(list(self.legs.switching.values()))[order]

    def _code(self, places: Any, tasks: Any, usvs: Any) -> Ticks:
        """One number for each place, task and USV, by which a switching time is looked up."""
        return np.asarray((places * len(self.sea_states) + tasks) * (len(self.paces) + 1) + usvs + 1)

    @cached_property
    def _best_factor(self) -> float:
        return float(self.speed_factors[self.sea_states].max())


def axes_of(points: Sequence[Position | None]) -> NDArray[np.float64]:
    """By axis, then point: its coordinate on the unit sphere."""
    return np.array([point.vector() if point else (np.nan,) * 3 for point in points]).T.copy()


def great_circles(axes: NDArray[np.float64], places: Numbers, targets: Numbers) -> Miles:
    # The arrays can hold a million legs, so each step overwrites the last and allocates nothing.
    squares = np.zeros(np.broadcast_shapes(places.shape, targets.shape))
    along_axis = np.empty_like(squares)
    for axis in axes:
        np.subtract(axis[places], axis[targets], out=along_axis)
        squares += np.square(along_axis, out=along_axis)
    # A place without a position has NaN for a vector, and fmax turns its legs into 0.
    np.fmax(0, squares, out=squares)
    return _arcs(np.sqrt(squares, out=squares))


def _rounded_up_in_place(steps: NDArray[np.float64]) -> NDArray[np.float64]:
    return np.ceil(steps, out=steps)


def _whole_ticks(ticks: NDArray[np.float64]) -> Ticks:
    """Rounded down. The argument itself is capped at `NO_WAY`, which spares a copy of a large array."""
    return np.minimum(ticks, NO_WAY, out=ticks).astype(np.int64)


def _arcs(chords: Miles) -> Miles:
    """The miles over the surface that these chords of the unit sphere span."""
    arcs = chords / 2
    np.arcsin(np.minimum(1, arcs, out=arcs), out=arcs)
    arcs *= 2 * EARTH_RADIUS_NM
    return arcs
