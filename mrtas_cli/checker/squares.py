"""The checker's own expanding square, on the open sea."""

import math
from itertools import count, pairwise

from mrtas_cli.checker.sphere import haversine_miles, initial_course, sailed_from
from mrtas_cli.mission.geo import Position
from mrtas_cli.mission.movement import SearchArea

# A circle that sticks out of the swept water by this share of a spacing does so only by rounding.
_ROUNDING = 1e-9


def square_about(datum: Position, area: SearchArea) -> list[Position]:
    """The points that are left to sail, from the way in to the way out."""
    points = [
        sailed_from(datum, math.atan2(east, north), area.spacing * math.hypot(east, north))
        for east, north in _corners(area.radius / area.spacing)
    ]
    if not area.done:
        return points
    to_skip = area.done * miles_through(points)
    for number, (here, there) in enumerate(pairwise(points), 1):
        miles = haversine_miles(here, there)
        if to_skip < miles:
            return [sailed_from(here, initial_course(here, there), to_skip), *points[number:]]
        to_skip -= miles
    return points[-1:]


def miles_through(points: list[Position]) -> float:
    return math.fsum(haversine_miles(*leg) for leg in pairwise(points))


def _corners(radius: float) -> list[tuple[float, float]]:
    """East and north of the datum, in spacings. Each lap sweeps out to half a spacing beyond its legs."""
    corners: list[tuple[float, float]] = [(0, 0)]
    for lap in count(1):
        swept = lap - 0.5
        if radius - _ROUNDING <= swept:
            break
        corners += [(1 - lap, lap), (lap, lap), (lap, -lap), (-lap, -lap)]
        if radius - _ROUNDING <= swept + 1:
            # The last lap runs up its west side only until its strip holds what is left of the circle.
            corners.append((-lap, math.sqrt(radius**2 - swept**2) - 0.5))
    return corners
