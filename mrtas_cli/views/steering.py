"""The points that a boat steers by.

A plan's ways are great circles. A chart plotter joins two points by a rhumb line instead, and a map by a line
that is straight in latitude and longitude. The straight line of an autopilot's flat local frame is one of
these two, depending on how it scales longitudes. So points are dropped and added until all will do.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import accumulate, pairwise

from mrtas_cli.mission.coast import Coast
from mrtas_cli.mission.geo import Position, along, nautical_miles

# Positions that are joined by great circles.
Way = tuple[Position, ...]
# Where a line between two positions is after some share of its length.
Line = Callable[[Position, Position, float], Position]

# Metres. We promise 50, and a stray is only measured at a few points of each stretch.
_MOST_STRAY = 45
_STRAY_SAMPLES = 4
# Metres by which a line may miss the clearance. Ways touch it, so no other line could keep it exactly.
_NEGLIGIBLE = 0.25
# Metres. A way may lie inside the clearance for a part of its length, so its room is judged piece by piece.
_PIECE = 200


# The plans of a front share most of their ways.
@lru_cache(maxsize=20_000)
def straight_runs(way: Way, coast: Coast | None, clearance: float) -> tuple[Way, ...]:
    """The way, cut at those of its turning points that a boat cannot do without."""
    runs, first = [], 0
    for turn in range(1, len(way) - 1):
        if not _can_sail_straight(way[first : turn + 2], coast, clearance):
            runs.append(way[first : turn + 1])
            first = turn
    return (*runs, way[first:])


def points_between(
    start: Position, end: Position, coast: Coast | None = None, clearance: float = 0
) -> list[Position]:
    """The points that a device needs between two positions, to follow the great circle."""
    if _can_sail_straight((start, end), coast, clearance):
        return []
    middle = along(start, end, 0.5)
    before = points_between(start, middle, coast, clearance)
    after = points_between(middle, end, coast, clearance)
    return [*before, middle, *after]


def great_circles(positions: Sequence[Position]) -> Iterator[Position]:
    """The positions, with enough points between them to draw the great circles by straight lines."""
    yield from positions[:1]
    for start, end in pairwise(positions):
        yield from points_between(start, end)
        yield end


def _can_sail_straight(way: Way, coast: Coast | None, clearance: float) -> bool:
    """Whether every device's line between the ends of a way stays near it, and keeps its clearance."""
    start, end = way[0], way[-1]
    # Where turning points are dropped, the great circle between the ends leaves the way too.
    lines = [_rhumb_line, _map_line, along] if len(way) > 2 else [_rhumb_line, _map_line]
    stray = max(
        _metres(planned, line(start, end, share))
        for share, planned in _samples(way, lambda metres: _STRAY_SAMPLES)
        for line in lines
    )
    if stray > _MOST_STRAY:
        return False
    if coast is None or stray <= _NEGLIGIBLE:
        return True

    from mrtas_cli.views.sea_room import sea_room

    shares, planned = zip(*_samples(way, lambda metres: math.ceil(metres / _PIECE)), strict=True)
    # Each piece of a line must keep the room that the same piece of the way has, up to the clearance.
    reach = max(clearance, 2 * _NEGLIGIBLE)
    needed = sea_room(coast, planned, reach) - _NEGLIGIBLE
    for line in lines:
        room = sea_room(coast, [line(start, end, share) for share in shares], reach)
        # A great circle, which only our pictures draw across dropped points, need only stay off the land.
        least = needed.clip(max=_NEGLIGIBLE) if line is along else needed
        if (room < least).any():
            return False
    return True


def _samples(way: Way, pieces_of: Callable[[float], int]) -> Iterator[tuple[float, Position]]:
    """Points along a way, each with the share of the way that lies behind it.

    `pieces_of` says into how many pieces to cut a stretch of so many metres.
    """
    lengths = [_metres(start, end) for start, end in pairwise(way)]
    whole = sum(lengths) or 1
    yield 0, way[0]
    for (start, end), length, sailed in zip(pairwise(way), lengths, accumulate([0, *lengths]), strict=False):
        pieces = pieces_of(length)
        for piece in range(1, pieces + 1):
            yield (sailed + length * piece / pieces) / whole, along(start, end, piece / pieces)


def _map_line(start: Position, end: Position, share: float) -> Position:
    return Position(start.lat + share * (end.lat - start.lat), start.lon + share * _degrees_east(start, end))


def _rhumb_line(start: Position, end: Position, share: float) -> Position:
    """It is straight on Mercator's chart, and its latitude changes evenly with the distance sailed."""
    if abs(end.lat - start.lat) < 1e-6:
        return _map_line(start, end, share)
    lat = start.lat + share * (end.lat - start.lat)
    share_on_chart = (_northing(lat) - _northing(start.lat)) / (_northing(end.lat) - _northing(start.lat))
    return Position(lat, start.lon + share_on_chart * _degrees_east(start, end))


def _northing(lat: float) -> float:
    return math.asinh(math.tan(math.radians(lat)))


def _degrees_east(start: Position, end: Position) -> float:
    """The short way round, which may cross the 180th meridian."""
    return (end.lon - start.lon + 180) % 360 - 180


def _metres(a: Position, b: Position) -> float:
    return 1852 * nautical_miles(a.vector(), b.vector())
