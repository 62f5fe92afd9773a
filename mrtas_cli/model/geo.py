"""Positions on a spherical earth."""

import math
from dataclasses import dataclass

EARTH_RADIUS_NM = 6371.0088 / 1.852

Vector = tuple[float, float, float]


@dataclass(frozen=True, slots=True)
class Position:
    """Decimal degrees, north and east positive."""

    lat: float
    lon: float

    def vector(self) -> Vector:
        """The point on the unit sphere, where the 180th meridian and the poles are nothing special."""
        lat, lon = math.radians(self.lat), math.radians(self.lon)
        return math.cos(lat) * math.cos(lon), math.cos(lat) * math.sin(lon), math.sin(lat)


def nautical_miles(a: Vector, b: Vector) -> float:
    """The great-circle distance between two points of the unit sphere."""
    x, y, z = a[0] - b[0], a[1] - b[1], a[2] - b[2]
    return 2 * EARTH_RADIUS_NM * math.asin(min(1.0, math.sqrt(x * x + y * y + z * z) / 2))


def along(start: Position, end: Position, share: float) -> Position:
    """Where a boat is after `share` (0 to 1) of the great circle from `start` to `end`."""
    a, b = start.vector(), end.vector()
    angle = nautical_miles(a, b) / EARTH_RADIUS_NM
    if share <= 0 or angle == 0:
        return start
    if share >= 1:
        return end
    from_a, from_b = math.sin((1 - share) * angle), math.sin(share * angle)
    x, y, z = (from_a * p + from_b * q for p, q in zip(a, b, strict=True))
    return Position(math.degrees(math.atan2(z, math.hypot(x, y))), math.degrees(math.atan2(y, x)))
