"""What the land does to work that moves: it ends a drift, and cuts parts out of a search pattern.

A basin is a connected part of the open water. All here is in metres on the plane.
"""

import math
from collections.abc import Callable, Iterator
from functools import lru_cache

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from mrtas_cli.land.projection import Points

# A drift ends this far before the land that stops it.
_SHORT_OF_LAND = 5.0
# Inside the clearance, a drift is tested at points this far apart for whether a USV can still get there.
_TEST_SPACING = 200.0
_MOST_TESTS_A_STRETCH = 50
# The parts of a pattern end this far inside the open water, so that rounding cannot put them outside.
_INSET = 0.05
# Patterns are cut against the water in a window whose sides lie on a grid of this size.
_WINDOW_GRID = 4096.0
_WINDOWS_REMEMBERED = 64


class Basin:
    def __init__(self, water: BaseGeometry) -> None:
        self._water = water
        shapely.prepare(water)
        self._within = lru_cache(_WINDOWS_REMEMBERED)(self._water_within)

    def holds(self, point: Points) -> bool:
        return bool(shapely.contains_xy(self._water, *point))

    def holds_legs(self, legs: Points) -> list[bool]:
        """For each pair of points, whether the line between them lies wholly in the basin."""
        return list(np.asarray(shapely.contains_properly(self._water, shapely.linestrings(legs))))

    def parts_of(self, leg: Points) -> list[Points]:
        """The two ends of each part of the leg that lies in the basin, in the leg's order and direction."""
        low, high = np.floor(leg.min(axis=0) / _WINDOW_GRID) - 1, np.ceil(leg.max(axis=0) / _WINDOW_GRID) + 1
        parts = shapely.LineString(leg) & self._within(*low.tolist(), *high.tolist())
        return _stretches(leg[0], parts)

    def drift_end(
        self, start: Points, end: Points, is_stopped: bool, is_joined: Callable[[Points], bool]
    ) -> Points | None:
        """Where a drift ends that meets no land before `end`, or None if nothing ends it.

        `is_stopped` says that something stops it at `end`. It ends sooner if it would go where no way
        leads from this basin, as through a sound that the clearance closes. `is_joined` tells that.
        """
        length = math.dist(start, end)
        if is_stopped:
            if length <= _SHORT_OF_LAND:
                return start
            end = start + (end - start) * (1 - _SHORT_OF_LAND / length)
        for stretch in _stretches(start, shapely.LineString([start, end]) - self._water):
            last_joined = stretch[0]
            for point in _test_points(stretch):
                if not is_joined(point):
                    return np.asarray(last_joined)
                last_joined = point
        return end if is_stopped else None

    def _water_within(self, *cells: float) -> BaseGeometry:
        west, south, east, north = (cell * _WINDOW_GRID for cell in cells)
        return (self._water & shapely.box(west, south, east, north)).buffer(-_INSET, join_style="mitre")


def _stretches(start: Points, parts: BaseGeometry) -> list[Points]:
    """The parts of a straight line as pairs of ends, which lead away from its start, the nearest first."""

    def from_start(point: Points) -> float:
        return math.dist(start, point)

    lines = [shapely.get_coordinates(part) for part in shapely.get_parts(parts) if part.length > _INSET]
    stretches = [np.array(sorted(line[[0, -1]], key=from_start)) for line in lines]
    return sorted(stretches, key=lambda stretch: from_start(stretch[0]))


def _test_points(stretch: Points) -> Iterator[Points]:
    count = min(math.ceil(math.dist(*stretch) / _TEST_SPACING), _MOST_TESTS_A_STRETCH)
    yield from np.linspace(stretch[0], stretch[1], count + 1)[1:]
