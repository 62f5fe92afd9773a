"""The ways between a mission's positions: out to open water, round the land, and in again."""

import math
import threading
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np
import shapely
from numpy.typing import NDArray

from mrtas_cli.land.barriers import why_apart
from mrtas_cli.land.projection import Points, miles_along, miles_between
from mrtas_cli.land.store import Known, packed, store_key, unpacked
from mrtas_cli.mission.geo import Position, Waters, along

if TYPE_CHECKING:
    from mrtas_cli.land.coast import Coastline
    from mrtas_cli.land.graph import Graph

_NO_WAY = np.empty((0, 2))


class CoastalWaters(Waters):
    """Works out each distance and way once, when it is first asked for."""

    def __init__(self, coast: "Coastline", clearance: float) -> None:
        self._coast, self._clearance = coast, clearance
        self._paths: dict[tuple[int, int], tuple[Position, ...]] = {}
        # For each position, where its approach meets open water, and the miles to there.
        self._gates = np.empty((0, 3))
        self._lock = threading.RLock()

    def __reduce__(self) -> tuple[Any, ...]:
        return self._coast.waters_at, (self._clearance,)

    def miles(self, start: Position, end: Position) -> float:
        if start == end:
            return 0.0
        a, b = self._number(start), self._number(end)
        return float(self._known.rows[max(a, b)][min(a, b)])

    def table(self, positions: Sequence[Position | None]) -> NDArray[np.float64]:
        numbers = [self._number(position) if position else -1 for position in positions]
        count = max(numbers, default=0) + 1
        # The last row and column stay 0, for places without a position.
        table = np.zeros((count + 1, count + 1))
        for number, row in enumerate(self._known.rows[:count] if any(positions) else []):
            table[number, :number] = table[:number, number] = row
        return table[np.ix_(numbers, numbers)]

    def path(self, start: Position, end: Position) -> tuple[Position, ...]:
        """An end that lay on land is where it was moved to. Empty where there is no way."""
        if start == end:
            afloat = self._coast.afloat(start)
            return (start if afloat is None else self._end(afloat, start),) * 2
        a, b = self._number(start), self._number(end)
        if a < b:
            return self.path(end, start)[::-1]
        if (a, b) not in self._paths:
            way = self._way(a, b)
            turns = self._coast.projection.positions(way[1:-1])
            self._paths[a, b] = (
                (self._end(way[0], start), *turns, self._end(way[-1], end)) if len(way) else ()
            )
        return self._paths[a, b]

    def along(self, start: Position, end: Position, share: float) -> Position:
        path = self.path(start, end)
        if share <= 0 or not path:
            return start
        if share >= 1:
            return end
        ahead = share * self.miles(start, end)
        for here, there in pairwise(path):
            if ahead < (miles := super().miles(here, there)):
                return along(here, there, ahead / miles)
            ahead -= miles
        return end

    def why_apart(self, start: Position, end: Position) -> str:
        with self._lock:
            return why_apart(self._coast, self._known.water, self._clearance, start, end)

    def stored(self) -> bytes:
        with self._lock:
            return packed(self._known, self._key)

    @cached_property
    def from_store(self) -> Known | None:
        """None unless the coast came with a store that was made for this reading of it."""
        return unpacked(self._coast.stored(), self._key)

    @cached_property
    def _key(self) -> str:
        return store_key(self._coast.content, self._clearance, self._coast.is_tidy)

    @cached_property
    def _known(self) -> Known:
        known = self.from_store or Known(self._coast.shore.open_water(self._clearance))
        shapely.prepare(known.water)
        return known

    @cached_property
    def _graph(self) -> "Graph":
        """Only this imports numba, which a run that is merely read therefore does without."""
        from mrtas_cli.land.graph import Graph

        graph = Graph(self._known.water, self._known.pairs)
        self._known.pairs = graph.pairs
        return graph

    def _end(self, point: Points, given: Position) -> Position:
        projection = self._coast.projection
        unmoved = math.dist(point, projection.point(given)) < 1e-6
        return given if unmoved else projection.positions(point[None])[0]

    def _number(self, position: Position) -> int:
        with self._lock:
            known = self._known
            if position not in known.numbers:
                approach = self._coast.approach(position, known.water, self._clearance)
                approach = _NO_WAY if approach is None else approach
                known.rows.append(self._row(approach))
                known.approaches.append(approach)
                known.numbers[position] = len(known.numbers)
            return known.numbers[position]

    def _row(self, approach: Points) -> NDArray[np.float64]:
        """The miles from a new position to all that are known."""
        others = self._known.approaches
        fresh = [(*a[-1], miles_along(a)) if len(a) else (0, 0, np.inf) for a in others[len(self._gates) :]]
        self._gates = np.vstack([self._gates, *fresh])
        gates, outward = self._gates[:, :2], self._gates[:, 2]
        if not len(approach):
            return np.full(len(others), np.inf)
        row = miles_along(approach) + outward + self._graph.miles(approach[-1], gates)
        if len(approach) > 1:
            for other in np.flatnonzero((outward > 0) & np.isfinite(row)):
                if (line := self._short_cut(approach, others[other])) is not None:
                    row[other] = min(row[other], miles_along(line))
        return row

    def _way(self, a: int, b: int) -> Points:
        with self._lock:
            known = self._known
            if (a, b) not in known.ways:
                outward, inward = known.approaches[a], known.approaches[b]
                if math.isinf(miles := known.rows[a][b]):
                    return _NO_WAY
                way = self._short_cut(outward, inward)
                if way is None or miles_along(way) > miles:
                    way = np.vstack([outward[:-1], self._graph.way(outward[-1], inward[-1]), inward[-2::-1]])
                known.ways[a, b] = way
            return known.ways[a, b]

    def _short_cut(self, one: Points, other: Points) -> Points | None:
        """Neighbours inshore are joined directly, if that sails no farther inside the clearance."""
        if min(len(one), len(other)) < 2:
            return None
        longest = miles_along(one) + miles_along(other)
        if miles_between(one[0], other[0]) > longest:
            return None
        return self._coast.shore.short_cut(one[0], other[0], longest)


def prepare() -> None:
    """Compile every kernel, by a way round an island."""
    from mrtas_cli.land.graph import Graph

    water = shapely.MultiPolygon([(shapely.box(-9, -9, 9, 9).exterior, [shapely.box(-1, -1, 1, 1).exterior])])
    Graph(water).way(np.array([-5.0, 0]), np.array([5.0, 0]))
