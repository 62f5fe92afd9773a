"""The checker's test of legs near land. It shares no geometry with the router, whose paths it judges."""

import math
import threading
from itertools import pairwise

import numpy as np
import shapely
from numpy.typing import NDArray

from mrtas_cli.mission.geo import EARTH_RADIUS_NM, Position
from mrtas_cli.mission.scenario import Scenario

# Miles. A great circle this short keeps within centimetres of a straight line in longitude and latitude.
_PIECE = 0.25
# A path may begin this many miles from its position, if that lies within some metres of land.
_FARTHEST_MOVE = 0.3
_SOME_METRES = 3 / 111_000
# Prepared shapes build their indices on first use, without the GIL.
_ONE_THREAD = threading.Lock()


class Soundings:
    """It takes the rings as the file gives them, so that a fault in mending them cannot hide land from it."""

    def __init__(self, scenario: Scenario) -> None:
        assert scenario.coast is not None
        self._waters = scenario.waters
        self._area = scenario.coast.area
        self._rings, self._polygon_of = shapely.get_rings(scenario.coast.drawn, return_index=True)
        self._index = shapely.STRtree(self._rings)
        self._meridian = self._rings[0].bounds[0] if len(self._rings) else 0
        self._inland: dict[Position, bool] = {}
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
        # A path that touches no ring is either all on land or all on water.
        if not fault and self._is_inland(path[0]):
            fault = "has a way that lies on land"
        if not all(map(self._is_charted, path)):
            fault = "has a way that leaves the area that the coast was cut to"
        if not (self._stands_for(path[0], start) and self._stands_for(path[-1], end)):
            fault = "has a way that does not join its two positions"
        return miles, fault

    def _stands_for(self, used: Position, given: Position) -> bool:
        if used == given:
            return True
        here = shapely.Point(float(self._beside_land(given.lon)), given.lat)
        by_land = self._touches(here.buffer(_SOME_METRES / math.cos(math.radians(given.lat))))
        return (by_land or self._is_inland(given)) and _miles(used, given) <= _FARTHEST_MOVE

    def _is_charted(self, at: Position) -> bool:
        if self._area is None:
            return True
        south, west, north, east = self._area
        return south <= at.lat <= north and (at.lon - west) % 360 <= east - west

    def _is_inland(self, at: Position) -> bool:
        """Whether an odd number of different rings of one polygon go round the position."""
        if at not in self._inland:
            lon = float(self._beside_land(at.lon))
            rings_round: dict[int, list[shapely.Geometry]] = {}
            for number in self._index.query(shapely.Point(lon, at.lat)):
                if _goes_round(self._rings[number], lon, at.lat):
                    rings_round.setdefault(self._polygon_of[number], []).append(self._rings[number])
            self._inland[at] = any(_count_different(rings) % 2 == 1 for rings in rings_round.values())
        return self._inland[at]

    def _touches(self, shape: shapely.Geometry) -> bool:
        near = self._rings[self._index.query(shape)]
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


def _goes_round(ring: shapely.Geometry, lon: float, lat: float) -> bool:
    """It does unless it passes north of the point as often eastward as westward."""
    east, north = (shapely.get_coordinates(ring) - (lon, lat)).T
    is_east = east > 0
    before = np.flatnonzero(is_east[:-1] != is_east[1:])
    share = east[before] / (east[before] - east[before + 1])
    passes_north = north[before] + share * (north[before + 1] - north[before]) > 0
    return bool((passes_north & is_east[before]).sum() != (passes_north & ~is_east[before]).sum())


def _count_different(rings: list[shapely.Geometry]) -> int:
    return 1 if len(rings) == 1 else len({shapely.normalize(ring) for ring in rings})


def _miles(a: Position, b: Position) -> float:
    return 2 * EARTH_RADIUS_NM * math.asin(min(1.0, math.dist(a.vector(), b.vector()) / 2))
