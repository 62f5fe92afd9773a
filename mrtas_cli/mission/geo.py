"""Positions on a spherical earth, and the ways between them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

EARTH_RADIUS_NM = 6371.0088 / 1.852

Vector = tuple[float, float, float]


@dataclass(frozen=True, slots=True)
class Position:
    """Decimal degrees, north and east positive."""

    lat: float
    lon: float

    def __str__(self) -> str:
        north_or_south = "S" if self.lat < 0 else "N"
        east_or_west = "W" if self.lon < 0 else "E"
        return f"{abs(self.lat):.5f}°{north_or_south} {abs(self.lon):.5f}°{east_or_west}"

    def vector(self) -> Vector:
        """The point on the unit sphere, where the 180th meridian and the poles are nothing special."""
        lat, lon = math.radians(self.lat), math.radians(self.lon)
        return math.cos(lat) * math.cos(lon), math.cos(lat) * math.sin(lon), math.sin(lat)


_cached_vector = lru_cache(maxsize=1 << 15)(Position.vector)


def nautical_miles(a: Vector, b: Vector) -> float:
    """The great-circle distance between two points of the unit sphere."""
    x, y, z = a[0] - b[0], a[1] - b[1], a[2] - b[2]
    return 2 * EARTH_RADIUS_NM * math.asin(min(1.0, math.sqrt(x * x + y * y + z * z) / 2))


class Waters:
    """The one source of the ways between positions.

    This class is the open sea, where each way is a great circle. A coast gives a subclass, whose ways go
    round the land.
    """

    def miles(self, start: Position, end: Position) -> float:
        """The length of the way in nautical miles. It is infinite where there is no way."""
        return nautical_miles(_cached_vector(start), _cached_vector(end))

    def path(self, start: Position, end: Position) -> tuple[Position, ...]:
        """Both ends, and the turning points between them."""
        return start, end

    def along(self, start: Position, end: Position, share: float) -> Position:
        """Where a boat is after `share` (0 to 1) of the way."""
        return along(start, end, share)

    def why_apart(self, start: Position, end: Position) -> str:
        """The cause and a remedy, for two positions that no way joins."""
        return ""

    def landfall(self, start: Position, end: Position) -> Position | None:
        """Where a target stops that drifts along the great circle from `start`. None if it reaches `end`."""
        return None

    def parts_afloat(self, datum: Position, line: tuple[Position, ...]) -> tuple[Position, ...]:
        """The points of the line, without the parts that lie on land or in other water than the datum.

        A part that is cut off ends in a new point. A point may stand twice in a row.
        """
        return line

    def table(self, positions: Sequence[Position | None]) -> "NDArray[np.float64] | None":
        """`miles` for all pairs, with 0 where a position is missing.

        The open sea gives None, since its distances can be worked out as they are needed.
        """
        return None


def along(start: Position, end: Position, share: float) -> Position:
    """Where a boat is after `share` (0 to 1) of the great circle from `start` to `end`."""
    a, b = start.vector(), end.vector()
    angle = nautical_miles(a, b) / EARTH_RADIUS_NM
    if share <= 0 or angle == 0:
        return start
    if share >= 1:
        return end
    # The weights of a spherical interpolation. They need no scaling, since only the direction is used.
    weight_a, weight_b = math.sin((1 - share) * angle), math.sin(share * angle)
    x, y, z = (weight_a * p + weight_b * q for p, q in zip(a, b, strict=True))
    return Position(math.degrees(math.atan2(z, math.hypot(x, y))), math.degrees(math.atan2(y, x)))


def along_path(path: Sequence[Position], miles: float) -> Position:
    """Where a boat is after so many miles along the great circles that join these points."""
    for here, there in pairwise(path):
        stretch_miles = nautical_miles(here.vector(), there.vector())
        if miles < stretch_miles:
            return along(here, there, miles / stretch_miles)
        miles -= stretch_miles
    return path[-1]
