"""The checker's test of legs near land. It shares no geometry with the router, whose paths it judges."""

import math
import threading
from itertools import pairwise

import numpy as np
import shapely
from numpy.typing import NDArray

from mrtas_cli.model.geo import EARTH_RADIUS_NM, Position
from mrtas_cli.model.scenario import Scenario

# Miles. A great circle this short keeps within centimetres of a straight line in longitude and latitude.
_PIECE = 0.25
# A path may begin this many miles from its position, if that lies within some metres of land.
_FARTHEST_MOVE = 0.3
_SOME_METRES = 3 / 111_000
# Prepared shapes build their indices on first use, without the GIL.
_ONE_THREAD = threading.Lock()


class Soundings:
    def __init__(self, scenario: Scenario) -> None:
        assert scenario.coast is not None
        self._waters = scenario.waters
        self._land = np.asarray(scenario.coast.polygons)
        self._index = shapely.STRtree(self._land)
        self._meridian = self._land[0].bounds[0] if len(self._land) else 0
        self._legs: dict[tuple[Position, Position], tuple[float, str | None]] = {}
        self._stretches: dict[tuple[Position, Position], tuple[float, bool]] = {}

    def leg(self, start: Position, end: Position) -> tuple[float, str | None]:
        """The length of the path that is to be sailed, and what is wrong with it."""
        if (start, end) not in self._legs:
            self._legs[start, end] = (0.0, None) if start == end else self._sound(start, end)
        return self._legs[start, end]

    def _sound(self, start: Position, end: Position) -> tuple[float, str | None]:
        path = self._waters.path(start, end)
        if not path:
            return 0.0, "has no way by water"
        miles, fault = 0.0, None
        for stretch in pairwise(path):
            if stretch not in self._stretches:
                length = _miles(*stretch)
                self._stretches[stretch] = length, self._touches(self._line(*stretch, length))
            length, aground = self._stretches[stretch]
            miles += length
            if aground and not fault:
                fault = f"has a way that touches land after {stretch[0].lat:.5f}, {stretch[0].lon:.5f}"
        if not (self._stands_for(path[0], start) and self._stands_for(path[-1], end)):
            fault = "has a way that does not join its two positions"
        return miles, fault

    def _stands_for(self, used: Position, given: Position) -> bool:
        if used == given:
            return True
        here = shapely.Point(float(self._beside_land(given.lon)), given.lat)
        by_land = self._touches(here.buffer(_SOME_METRES / math.cos(math.radians(given.lat))))
        return by_land and _miles(used, given) <= _FARTHEST_MOVE

    def _touches(self, shape: shapely.Geometry) -> bool:
        near = self._land[self._index.query(shape)]
        with _ONE_THREAD:
            shapely.prepare(near)
            return bool(shapely.intersects(near, shape).any())

    def _line(self, a: Position, b: Position, miles: float) -> shapely.Geometry:
        """Points of the chord, seen from the earth's centre, lie on the great circle."""
        shares = np.linspace(0, 1, 2 + int(miles / _PIECE))[:, None]
        x, y, z = ((1 - shares) * a.vector() + shares * b.vector()).T
        lons, lats = np.degrees(np.arctan2(y, x)), np.degrees(np.arctan2(z, np.hypot(x, y)))
        return shapely.LineString(np.column_stack([self._beside_land(lons), lats]))

    def _beside_land(self, lon: float | NDArray[np.float64]) -> NDArray[np.float64]:
        """The land's longitudes run on past 180."""
        return np.asarray(lon - 360 * np.round((lon - self._meridian) / 360))


def _miles(a: Position, b: Position) -> float:
    return 2 * EARTH_RADIUS_NM * math.asin(min(1.0, math.dist(a.vector(), b.vector()) / 2))
