"""The checker's test of legs near land. It shares no geometry with the router, whose paths it judges."""

import math
import threading
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from mrtas_cli.mission.geo import EARTH_RADIUS_NM, Position
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.wording.positions import degrees_and_minutes

# A great circle this short keeps within centimetres of a straight line in longitude and latitude.
_STRAIGHT_PIECE_MILES = 0.25
# The router moves a position out to open water if it lies on land, or within about three metres of it.
_AT_SHORE_DEGREES = 3 / 111_000
# It moves none farther than this.
_FARTHEST_MOVE_MILES = 0.3
# A prepared shape builds its index on first use, without the GIL, so two threads must not use it at once.
_PREPARED_SHAPES_LOCK = threading.Lock()


class CheckedPath(NamedTuple):
    miles: float
    # Why it cannot be sailed, or None if it can.
    fault: str | None


class _Segment(NamedTuple):
    """The part of a path between two turning points."""

    miles: float
    touches_shore: bool


class LandCrossingCheck:
    """Measures the router's paths, and tests that they keep off the land.

    A ring is the outline of a polygon, or of a hole in one. The router repairs rings that are badly drawn.
    This class takes them as the file gives them, so that a fault in that repair cannot hide land from it.
    """

    def __init__(self, scenario: Scenario) -> None:
        assert scenario.coast is not None
        self._waters = scenario.waters
        self._area = scenario.coast.area
        self._rings, self._polygon_of_ring = shapely.get_rings(scenario.coast.drawn, return_index=True)
        self._ring_index = shapely.STRtree(self._rings)
        # `_unwrapped` needs some longitude of the land. This is the western bound of its first ring.
        self._land_longitude = self._rings[0].bounds[0] if len(self._rings) else 0
        self._known_inland: dict[Position, bool] = {}
        self._known_legs: dict[tuple[Position, Position], CheckedPath] = {}
        self._known_segments: dict[tuple[Position, Position], _Segment] = {}

    def leg(self, start: Position, end: Position) -> CheckedPath:
        """Measure and test the path that the router gives between two positions."""
        if start == end:
            return CheckedPath(0.0, None)
        if (start, end) not in self._known_legs:
            self._known_legs[start, end] = self.path(self._waters.path(start, end), start, end)
        return self._known_legs[start, end]

    def path(self, path: tuple[Position, ...], start: Position, end: Position) -> CheckedPath:
        """Measure and test a path that is meant to join two positions."""
        miles = sum(self._segment(*ends).miles for ends in pairwise(path))
        return CheckedPath(miles, self._fault_of(path, start, end))

    def _fault_of(self, path: tuple[Position, ...], start: Position, end: Position) -> str | None:
        if not path:
            return "has no way by water"
        if not (self._is_valid_end(path[0], start) and self._is_valid_end(path[-1], end)):
            return "has a way that does not join its two positions"
        if not all(map(self._is_charted, path)):
            return "has a way that leaves the area that the coast was cut to"
        for here, there in pairwise(path):
            if self._segment(here, there).touches_shore:
                return f"has a way that touches land after {degrees_and_minutes(here)}"
        # A path that touches no shore is either all on land or all on water.
        if self._is_inland(path[0]):
            return "has a way that lies on land"
        return None

    def _segment(self, start: Position, end: Position) -> _Segment:
        if (start, end) not in self._known_segments:
            miles = _miles(start, end)
            line = self._great_circle(start, end, miles)
            self._known_segments[start, end] = _Segment(miles, self._touches_shore(line))
        return self._known_segments[start, end]

    def _is_valid_end(self, path_end: Position, given: Position) -> bool:
        """A path ends at the given position or, if that is on land or at the shore, a short way from it."""
        if path_end == given:
            return True
        point = shapely.Point(float(self._unwrapped(given.lon)), given.lat)
        surroundings = point.buffer(_AT_SHORE_DEGREES / math.cos(math.radians(given.lat)))
        may_be_moved = self._touches_shore(surroundings) or self._is_inland(given)
        return may_be_moved and _miles(path_end, given) <= _FARTHEST_MOVE_MILES

    def _is_charted(self, position: Position) -> bool:
        """Whether it lies in the area that the coast file was cut to, if the file states one."""
        if self._area is None:
            return True
        south, west, north, east = self._area
        return south <= position.lat <= north and (position.lon - west) % 360 <= east - west

    def _is_inland(self, position: Position) -> bool:
        """Whether an odd number of different rings of one polygon enclose the position."""
        if position not in self._known_inland:
            counts = map(_count_different, self._enclosing_rings_by_polygon(position).values())
            self._known_inland[position] = any(count % 2 == 1 for count in counts)
        return self._known_inland[position]

    def _enclosing_rings_by_polygon(self, position: Position) -> dict[int, list[shapely.Geometry]]:
        lon = float(self._unwrapped(position.lon))
        enclosing: dict[int, list[shapely.Geometry]] = {}
        for number in self._ring_index.query(shapely.Point(lon, position.lat)):
            if _encloses(self._rings[number], lon, position.lat):
                enclosing.setdefault(self._polygon_of_ring[number], []).append(self._rings[number])
        return enclosing

    def _touches_shore(self, shape: shapely.Geometry) -> bool:
        nearby_rings = self._rings[self._ring_index.query(shape)]
        with _PREPARED_SHAPES_LOCK:
            shapely.prepare(nearby_rings)
            return bool(shapely.intersects(nearby_rings, shape).any())

    def _great_circle(self, start: Position, end: Position, miles: float) -> shapely.Geometry:
        """Seen from the earth's centre, the points of the chord from start to end lie on the great circle."""
        fractions = np.linspace(0, 1, 2 + int(miles / _STRAIGHT_PIECE_MILES))[:, None]
        x, y, z = ((1 - fractions) * start.vector() + fractions * end.vector()).T
        lons = np.degrees(np.arctan2(y, x))
        lats = np.degrees(np.arctan2(z, np.hypot(x, y)))
        return shapely.LineString(np.column_stack([self._unwrapped(lons), lats]))

    def _unwrapped(self, lon: float | NDArray[np.float64]) -> NDArray[np.float64]:
        """The same longitude, within half a turn of the land, whose longitudes may run on past 180."""
        return np.asarray(lon - 360 * np.round((lon - self._land_longitude) / 360))


def _encloses(ring: shapely.Geometry, lon: float, lat: float) -> bool:
    """A ring encloses a point unless it passes north of it as often eastward as westward."""
    east, north = (shapely.get_coordinates(ring) - (lon, lat)).T
    is_east = east > 0
    # The corners before and after each crossing of the point's meridian.
    before = np.flatnonzero(is_east[:-1] != is_east[1:])
    after = before + 1
    fraction = east[before] / (east[before] - east[after])
    passes_north = north[before] + fraction * (north[after] - north[before]) > 0
    westward = np.count_nonzero(passes_north & is_east[before])
    eastward = np.count_nonzero(passes_north & is_east[after])
    return bool(westward != eastward)


def _count_different(rings: list[shapely.Geometry]) -> int:
    """A ring that a file draws twice counts once."""
    if len(rings) == 1:
        return 1
    return len({shapely.normalize(ring) for ring in rings})


def _miles(start: Position, end: Position) -> float:
    chord = math.dist(start.vector(), end.vector())
    return 2 * EARTH_RADIUS_NM * math.asin(min(1.0, chord / 2))
