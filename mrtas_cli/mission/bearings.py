"""Positions given as miles east and north of another, measured along the great circle that joins the two."""

import math

from mrtas_cli.mission.geo import EARTH_RADIUS_NM, Position, Vector


class Compass:
    """North and east at one position. At a pole they are those of the meridian that the position names."""

    def __init__(self, centre: Position) -> None:
        self.centre = centre
        lat, lon = math.radians(centre.lat), math.radians(centre.lon)
        self._up = centre.vector()
        self._east = -math.sin(lon), math.cos(lon), 0.0
        self._north = -math.sin(lat) * math.cos(lon), -math.sin(lat) * math.sin(lon), math.cos(lat)

    def position(self, east: float, north: float) -> Position:
        miles = math.hypot(east, north)
        if miles == 0:
            return self.centre
        angle = miles / EARTH_RADIUS_NM
        upward, outward = math.cos(angle), math.sin(angle) / miles
        x, y, z = (
            upward * up + outward * (east * eastward + north * northward)
            for up, eastward, northward in zip(self._up, self._east, self._north, strict=True)
        )
        return Position(math.degrees(math.atan2(z, math.hypot(x, y))), math.degrees(math.atan2(y, x)))

    def toward(self, degrees_true: float, miles: float) -> Position:
        course = math.radians(degrees_true)
        return self.position(miles * math.sin(course), miles * math.cos(course))

    def offset(self, position: Position) -> tuple[float, float]:
        """The inverse of `position`."""
        vector = position.vector()
        east, north = _dot(vector, self._east), _dot(vector, self._north)
        sine = math.hypot(east, north)
        if sine == 0 or position == self.centre:
            return 0.0, 0.0
        scale = EARTH_RADIUS_NM * math.atan2(sine, _dot(vector, self._up)) / sine
        return east * scale, north * scale


def _dot(a: Vector, b: Vector) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
