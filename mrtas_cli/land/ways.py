"""The ways between a mission's positions.

A way has three parts. An approach leads from its start out to open water, which is the water that keeps the
clearance. The visibility graph leads round the land. The other position's approach leads in again.
"""

import math
import threading
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, Protocol

import numpy as np
import shapely
from numpy.typing import NDArray

from mrtas_cli.land.barriers import why_apart
from mrtas_cli.land.landmass import Landmass
from mrtas_cli.land.projection import Points, miles_along, miles_between
from mrtas_cli.land.store import KnownWays, packed, unpacked
from mrtas_cli.mission.geo import Position, Waters, along_path

if TYPE_CHECKING:
    from mrtas_cli.land.graph import Graph

_NO_WAY = np.empty((0, 2))
# Points of the plane that are closer than this many metres are the same, but for rounding.
_SAME_POINT = 1e-6


class WayKeeper(Protocol):
    """Whatever keeps the ways of a coast from one run or process to the next."""

    def stored(self) -> bytes:
        """The ways that were worked out before, perhaps for another coast or clearance."""

    def store_key(self, clearance: float) -> str:
        """What a store must be marked with, to hold for this coast at this clearance."""

    def waters_at(self, clearance: float) -> Waters:
        """The waters that all users of the coast share."""


class WindingWaters(Waters):
    """Waters in which a way may have turning points, or may not exist."""

    def along(self, start: Position, end: Position, share: float) -> Position:
        path = self.path(start, end)
        if share <= 0 or not path:
            return start
        return end if share >= 1 else along_path(path, share * self.miles(start, end))


class CoastalWaters(WindingWaters):
    """Works out each distance and way once, when it is first asked for.

    Positions are numbered as they are met, and a way is kept from the later position to the earlier.
    """

    def __init__(self, land: Landmass, clearance: float, keeper: WayKeeper) -> None:
        self.land = land
        self._clearance = clearance
        self._keeper = keeper
        self._paths: dict[tuple[int, int], tuple[Position, ...]] = {}
        # A position's gate is the point at which its approach meets open water. These go by its number.
        self._gates = np.empty((0, 2))
        self._miles_to_gates = np.empty(0)
        self.lock = threading.RLock()

    def __reduce__(self) -> tuple[Any, ...]:
        """In another process, the waters are those of the keeper's copy, which has brought the ways along."""
        return self._keeper.waters_at, (self._clearance,)

    def miles(self, start: Position, end: Position) -> float:
        if start == end:
            return 0.0
        first, second = self._number(start), self._number(end)
        return float(self._known.rows[max(first, second)][min(first, second)])

    def table(self, positions: Sequence[Position | None]) -> NDArray[np.float64]:
        numbers = [self._number(position) if position else -1 for position in positions]
        count = max(numbers, default=0) + 1
        # Places without a position have the number -1, and so take the last row and column, which stay 0.
        table = np.zeros((count + 1, count + 1))
        if any(positions):
            for number, row in enumerate(self._known.rows[:count]):
                table[number, :number] = table[:number, number] = row
        return table[np.ix_(numbers, numbers)]

    def path(self, start: Position, end: Position) -> tuple[Position, ...]:
        """An end that lay on land is given where it was moved to. The path is empty where there is no way."""
        if start == end:
            afloat = self.land.afloat(start)
            position = start if afloat is None else self._position_of_end(afloat, start)
            return position, position
        later, earlier = self._number(start), self._number(end)
        if later < earlier:
            return self.path(end, start)[::-1]
        if (later, earlier) not in self._paths:
            self._paths[later, earlier] = self.in_degrees(self._way(later, earlier), start, end)
        return self._paths[later, earlier]

    def why_apart(self, start: Position, end: Position) -> str:
        with self.lock:
            return why_apart(self.land, self._known.water, self._clearance, start, end)

    @property
    def open_water(self) -> shapely.MultiPolygon:
        """It is a prepared shape, so whoever uses it must hold `lock`."""
        return self._known.water

    def approach(self, position: Position) -> Points:
        """It has no points if there is none. Like the next two methods, this keeps nothing."""
        with self.lock:
            known = self._known
            if position in known.numbers:
                return known.approaches[known.numbers[position]]
            approach = self.land.approach(position, known.water, self._clearance)
            return _NO_WAY if approach is None else approach

    def way_between(self, outward: Points, inward: Points) -> Points:
        """The way between the positions that have these approaches."""
        if not (len(outward) and len(inward)):
            return _NO_WAY
        with self.lock:
            gate_to_gate = np.array([outward[-1], inward[-1]])
            # Most such ways are straight, and a stored run then needs no graph.
            if not shapely.contains_properly(self.open_water, shapely.linestrings(gate_to_gate)):
                gate_to_gate = self._graph.way(outward[-1], inward[-1])
            if not len(gate_to_gate):
                return _NO_WAY
            way = np.vstack([outward[:-1], gate_to_gate, inward[:-1][::-1]])
            short_cut = self._short_cut(outward, inward)
            return way if short_cut is None or miles_along(short_cut) > miles_along(way) else short_cut

    def miles_by_approach(
        self, starts: Iterable[Points], ends: Sequence[Points]
    ) -> list[NDArray[np.float64]]:
        """For each of the approaches `starts`, the miles to each of the approaches `ends`."""
        gates, miles_to_gates = _gates_of(ends)
        with self.lock:
            return [self._miles_to(start, ends, gates, miles_to_gates) for start in starts]

    def stored(self) -> bytes:
        """All that has been worked out so far, as a file for the run folder."""
        with self.lock:
            return packed(self._known, self._store_key)

    @cached_property
    def from_store(self) -> KnownWays | None:
        """None unless the coast came with a store that was made for this reading of it."""
        return unpacked(self._keeper.stored(), self._store_key)

    @cached_property
    def _store_key(self) -> str:
        return self._keeper.store_key(self._clearance)

    @cached_property
    def _known(self) -> KnownWays:
        known = self.from_store or KnownWays(self.land.shore.open_water(self._clearance))
        shapely.prepare(known.water)
        return known

    @cached_property
    def _graph(self) -> "Graph":
        """The graph is imported late because it needs numba, and reading a stored run needs no graph."""
        from mrtas_cli.land.graph import Graph

        graph = Graph(self._known.water, self._known.pairs)
        self._known.pairs = graph.pairs
        return graph

    def in_degrees(self, way: Points, start: Position, end: Position) -> tuple[Position, ...]:
        if not len(way):
            return ()
        turns = self.land.projection.positions(way[1:-1])
        return self._position_of_end(way[0], start), *turns, self._position_of_end(way[-1], end)

    def _position_of_end(self, point: Points, given: Position) -> Position:
        """An end that was not moved keeps exactly the position that was given."""
        projection = self.land.projection
        if math.dist(point, projection.point(given)) < _SAME_POINT:
            return given
        return projection.positions(point[None])[0]

    def _number(self, position: Position) -> int:
        """A position that is new gets the next number, its approach, and its miles to all the others."""
        with self.lock:
            known = self._known
            if position not in known.numbers:
                approach = self.approach(position)
                self._add_missing_gates()
                row = self._miles_to(approach, known.approaches, self._gates, self._miles_to_gates)
                known.rows.append(row)
                known.approaches.append(approach)
                known.numbers[position] = len(known.numbers)
            return known.numbers[position]

    def _miles_to(
        self, approach: Points, others: Sequence[Points], gates: Points, miles_to_gates: NDArray[np.float64]
    ) -> NDArray[np.float64]:
        """From one approach to each of the others, whose gates are given."""
        if not len(approach):
            return np.full(len(others), np.inf)
        miles = miles_along(approach) + miles_to_gates + self._graph.miles(approach[-1], gates)
        is_inshore = len(approach) > 1
        if is_inshore:
            for other in np.flatnonzero((miles_to_gates > 0) & np.isfinite(miles)).tolist():
                if (line := self._short_cut(approach, others[other])) is not None:
                    miles[other] = min(miles[other], miles_along(line))
        return miles

    def _add_missing_gates(self) -> None:
        gates, miles = _gates_of(self._known.approaches[len(self._gates) :])
        self._gates = np.vstack([self._gates, gates])
        self._miles_to_gates = np.append(self._miles_to_gates, miles)

    def _way(self, later: int, earlier: int) -> Points:
        """The way between two numbered positions, as points of the plane."""
        with self.lock:
            known = self._known
            if (later, earlier) not in known.ways:
                miles = known.rows[later][earlier]
                if math.isinf(miles):
                    return _NO_WAY
                outward, inward = known.approaches[later], known.approaches[earlier]
                way = self._short_cut(outward, inward)
                if way is None or miles_along(way) > miles:
                    gate_to_gate = self._graph.way(outward[-1], inward[-1])
                    way = np.vstack([outward[:-1], gate_to_gate, inward[:-1][::-1]])
                known.ways[later, earlier] = way
            return known.ways[later, earlier]

    def _short_cut(self, one: Points, other: Points) -> Points | None:
        """Two positions inshore are joined directly, if that is no longer than their two approaches."""
        if min(len(one), len(other)) < 2:
            return None
        longest = miles_along(one) + miles_along(other)
        if miles_between(one[0], other[0]) > longest:
            return None
        return self.land.shore.short_cut(one[0], other[0], longest)


def _gates_of(approaches: Sequence[Points]) -> tuple[Points, NDArray[np.float64]]:
    """Their gates, and the miles to those. An empty approach gets an arbitrary gate, infinitely far away."""
    gates = [approach[-1] if len(approach) else np.zeros(2) for approach in approaches]
    miles = [miles_along(approach) if len(approach) else np.inf for approach in approaches]
    return np.array(gates).reshape(-1, 2), np.array(miles, float)


def prepare() -> None:
    """Compile every kernel, by finding a way round an island."""
    from mrtas_cli.land.graph import Graph

    sea, island = shapely.box(-9, -9, 9, 9), shapely.box(-1, -1, 1, 1)
    water = shapely.MultiPolygon([(sea.exterior, [island.exterior])])
    Graph(water).way(np.array([-5.0, 0]), np.array([5.0, 0]))
