"""The gnomonic plane, in metres. Great circles are straight on it, so a leg is a line between corners."""

import math

import numpy as np
from numpy.typing import NDArray

from mrtas_cli.mission.geo import EARTH_RADIUS_NM, Position

# A row for each point: x and y, or longitude and latitude.
Points = NDArray[np.float64]

METRES_PER_MILE = 1852
RADIUS = EARTH_RADIUS_NM * METRES_PER_MILE
# Positions lie within this many degrees of the centre, which keeps them inside the square of `HORIZON`.
REACH = 30
# The part of the plane that is used reaches this many metres from the centre, along each axis.
HORIZON = RADIUS
# Lengths are multiples of this many miles. Their sums are then exact, in any order and either direction.
_GRAIN = 2.0**-36


class Projection:
    def __init__(self, centre: Position) -> None:
        self.centre = centre
        up = np.array(centre.vector())
        east = np.array([-math.sin(math.radians(centre.lon)), math.cos(math.radians(centre.lon)), 0])
        self._axes = east, np.cross(up, east), up

    def degrees_from_centre(self, lon_lat: Points) -> NDArray[np.float64]:
        return np.degrees(np.arccos(np.clip(self._east_north_up(lon_lat)[2], -1, 1)))

    def to_plane(self, lon_lat: Points) -> Points:
        east, north, up = self._east_north_up(lon_lat)
        return np.column_stack([east / up, north / up]) * RADIUS

    def point(self, position: Position) -> Points:
        point: Points = self.to_plane(np.array([[position.lon, position.lat]]))[0]
        return point

    def positions(self, points: Points) -> list[Position]:
        east, north, up = self._axes
        x, y, z = (points[:, :1] * east + points[:, 1:] * north + RADIUS * up).T
        lats, lons = np.degrees(np.arctan2(z, np.hypot(x, y))), np.degrees(np.arctan2(y, x))
        return list(map(Position, lats.tolist(), lons.tolist()))

    def _east_north_up(self, lon_lat: Points) -> list[NDArray[np.float64]]:
        """The points on the unit sphere, along the axes that point east, north and up at the centre."""
        lon, lat = np.radians(lon_lat).T
        cos_lat = np.cos(lat)
        x, y, z = cos_lat * np.cos(lon), cos_lat * np.sin(lon), np.sin(lat)
        return [x * axis[0] + y * axis[1] + z * axis[2] for axis in self._axes]


def stretch(points: Points) -> float:
    """The most by which the plane overstates a length, out to the farthest of these points."""
    return 1 + float(np.max(points[:, 0] ** 2 + points[:, 1] ** 2, initial=0)) / RADIUS**2


def miles_between(a: Points, b: Points) -> NDArray[np.float64]:
    """Great-circle distances between points of the plane, row by row."""
    ax, ay, bx, by = a[..., 0], a[..., 1], b[..., 0], b[..., 1]
    dx, dy = bx - ax, by - ay
    sine = np.sqrt(RADIUS**2 * (dx * dx + dy * dy) + (ax * by - ay * bx) ** 2)
    miles: NDArray[np.float64] = EARTH_RADIUS_NM * np.arctan2(sine, ax * bx + ay * by + RADIUS**2)
    return np.rint(miles / _GRAIN) * _GRAIN


def miles_along(line: Points) -> float:
    return float(miles_between(line[:-1], line[1:]).sum())
