"""The expanding square, laid out on a plane about its datum. Lengths are nautical miles.

The first leg runs north and each turn is to starboard. Leg k is k/2 spacings long, rounded up, so with a
spacing of 1 the corners lie at (0, 1), (1, 1), (1, -1), (-1, -1), (-1, 2) and so on, east and north.

A USV sweeps a strip one spacing wide, whose corners and ends are square. The strip fills one ring of square
cells after another, and the pattern ends as soon as it covers the circle.
"""

import math

from mrtas_cli.mission.movement import SearchArea

# The most points that a pattern may have. With legs 0.1 miles apart, that is a radius of nearly 50 miles.
MOST_PATTERN_POINTS = 2_000
# A circle that reaches less than this share of a spacing into a cell does so only by rounding.
_ROUNDING = 1e-9
# The first four legs' directions, as cells east and north.
_HEADINGS = (0, 1), (1, 0), (0, -1), (-1, 0)
# A larger radius, in spacings, counts as this one, so that no count overflows.
_MOST_SPACINGS = 1e15


def pattern_points(area: SearchArea) -> int:
    """How many points the whole pattern has on the open sea, the datum included."""
    return 4 * _rings(area) + 2 if _rings(area) else 1


def expanding_square(area: SearchArea) -> list[tuple[float, float]]:
    """The datum and each corner, east and north of the datum. The last point is where the search ends."""
    cells: list[tuple[float, float]] = [(0, 0)]
    for leg in range(pattern_points(area) - 1):
        (east, north), (eastward, northward) = cells[-1], _HEADINGS[leg % 4]
        length = leg // 2 + 1
        cells.append((east + length * eastward, north + length * northward))
    if rings := _rings(area):
        # The last leg runs north along the west side of the outermost ring. Its strip reaches half a spacing
        # ahead, to where the circle leaves that side.
        half_chord = math.sqrt(_spacings(area) ** 2 - (rings - 0.5) ** 2)
        cells[-1] = -rings, half_chord - 0.5
    return [(east * area.spacing, north * area.spacing) for east, north in cells]


def _rings(area: SearchArea) -> int:
    """How many rings of cells about the datum's own the circle reaches into."""
    return max(0, math.ceil(_spacings(area) - 0.5 - _ROUNDING))


def _spacings(area: SearchArea) -> float:
    return min(area.radius / area.spacing, _MOST_SPACINGS)
