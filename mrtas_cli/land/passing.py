"""The waters of a mission whose work moves, in which most positions are passed only once.

A drifting target is met at another point in each plan, and a search pattern has hundreds of points. The
table of `CoastalWaters` grows with the square of its positions and is stored with a run, so only the fixed
places of the mission go into it. Any other way is worked out by itself, and remembered only for a while.
"""

from collections.abc import Sequence
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from mrtas_cli.land.basins import Basin
from mrtas_cli.land.projection import Points, miles_along
from mrtas_cli.land.ways import CoastalWaters, WindingWaters
from mrtas_cli.mission.geo import Position, along

_REMEMBERED = 2**13
# So many halvings find the point at which a drift leaves the charted waters to within a millimetre.
_HALVINGS = 32
# An end of a leg that the land has not cut off comes back from shapely within this many metres.
_SAME_POINT = 1e-6


class PassingWaters(WindingWaters):
    """It gives the same ways as `shared`, but lets that keep only those between the `fixed` positions."""

    def __init__(self, shared: CoastalWaters, fixed: frozenset[Position]) -> None:
        self._shared = shared
        self._fixed = fixed
        self._land = shared.land
        self._approach = lru_cache(_REMEMBERED)(shared.approach)
        self._way = lru_cache(_REMEMBERED)(self._find_way)

    def __reduce__(self) -> tuple[Any, ...]:
        return PassingWaters, (self._shared, self._fixed)

    def miles(self, start: Position, end: Position) -> float:
        if self._is_left_to_shared(start, end):
            return self._shared.miles(start, end)
        way = self._way(start, end)
        return miles_along(way) if len(way) else np.inf

    def path(self, start: Position, end: Position) -> tuple[Position, ...]:
        if self._is_left_to_shared(start, end):
            return self._shared.path(start, end)
        return self._shared.in_degrees(self._way(start, end), start, end)

    def why_apart(self, start: Position, end: Position) -> str:
        return self._shared.why_apart(start, end)

    def table(self, positions: Sequence[Position | None]) -> NDArray[np.float64]:
        table = self._shared.table([position if position in self._fixed else None for position in positions])
        places_at: dict[Position, list[int]] = {}
        for place, position in enumerate(positions):
            if position:
                places_at.setdefault(position, []).append(place)
        passing = [position for position in places_at if position not in self._fixed]
        columns = [place for place, position in enumerate(positions) if position]
        ends = [self._approach(position) for position in positions if position]
        rows = self._shared.miles_by_approach(map(self._approach, passing), ends)
        for position, row in zip(passing, rows, strict=True):
            places = places_at[position]
            table[np.ix_(places, columns)] = row
            table[np.ix_(columns, places)] = row[:, None]
            table[np.ix_(places, places)] = 0
        return table

    def landfall(self, start: Position, end: Position) -> Position | None:
        projection = self._land.projection
        with self._shared.lock:
            if (basin := self._basin_of(start)) is None:
                return start
            is_charted = self._land.covers(end)
            first, last = projection.point(start), projection.point(self._last_charted(start, end))
            contact = self._land.shore.first_contact(first, last)

            def is_joined(point: Points) -> bool:
                return self._basin_of(projection.positions(point[None])[0]) is basin

            is_stopped = contact is not None or not is_charted
            stop = basin.drift_end(first, last if contact is None else contact, is_stopped, is_joined)
        if stop is None:
            return None
        return start if np.array_equal(stop, first) else projection.positions(stop[None])[0]

    def parts_afloat(self, datum: Position, line: tuple[Position, ...]) -> tuple[Position, ...]:
        projection = self._land.projection
        points = projection.to_plane(np.array([(position.lon, position.lat) for position in line]))
        legs = np.stack([points[:-1], points[1:]], axis=1)
        afloat: list[Position] = []
        with self._shared.lock:
            if (basin := self._basin_of(datum)) is None:
                return ()
            for ends, leg, is_whole in zip(pairwise(line), legs, basin.holds_legs(legs), strict=True):
                if is_whole:
                    afloat += ends
                    continue
                for part in basin.parts_of(leg):
                    for point, corner, given in zip(part, leg, ends, strict=True):
                        is_uncut = np.hypot(*point - corner) < _SAME_POINT
                        afloat.append(given if is_uncut else projection.positions(point[None])[0])
        return tuple(afloat)

    def _is_left_to_shared(self, start: Position, end: Position) -> bool:
        """The way from a position to itself goes into no table."""
        return start == end or (start in self._fixed and end in self._fixed)

    def _find_way(self, start: Position, end: Position) -> Points:
        return self._shared.way_between(self._approach(start), self._approach(end))

    @cached_property
    def _basins(self) -> list[Basin]:
        return [Basin(part) for part in shapely.get_parts(self._shared.open_water)]

    def _basin_of(self, position: Position) -> Basin | None:
        """The basin to which the position's approach leads."""
        if not len(approach := self._approach(position)):
            return None
        return next((basin for basin in self._basins if basin.holds(approach[-1])), None)

    def _last_charted(self, start: Position, end: Position) -> Position:
        """Where the line first leaves the waters that the coast covers, or else its end."""
        # A great circle can leave a cut across a parallel and come back, so the line is tried mile by mile.
        count = max(1, round(super().miles(start, end)))
        for number in range(1, count + 1):
            if not self._land.covers(along(start, end, number / count)):
                inside, outside = (number - 1) / count, number / count
                for _ in range(_HALVINGS):
                    middle = (inside + outside) / 2
                    if self._land.covers(along(start, end, middle)):
                        inside = middle
                    else:
                        outside = middle
                return along(start, end, inside)
        return end
