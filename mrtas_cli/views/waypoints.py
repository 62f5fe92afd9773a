"""The straight runs into which a way is cut, each with its course, length and time."""

import itertools
import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from mrtas_cli.mission.geo import Position, nautical_miles
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.views.steering import Way, points_between

# About 9 metres. Orders would give a shorter run as 0.00 nautical miles.
SHORTEST_RUN_MILES = 0.005


class Waypoint(NamedTuple):
    """`course` (degrees true, on setting out) and `miles` are from the point before; `time` is of arrival.

    `way` is the planned way from the point before, with any turning points that were too slight to keep.
    """

    position: Position
    course: float
    miles: float
    time: float
    way: Way


def with_length(points: Sequence[Waypoint]) -> list[Waypoint]:
    """The runs of one leg, with any that is too short to steer joined to its neighbour.

    None is left if the whole leg is that short, as between two stops at one place.
    """
    kept: list[Waypoint] = []
    skipped_miles = 0.0
    for point in points:
        if point.miles + skipped_miles < SHORTEST_RUN_MILES:
            skipped_miles += point.miles
        else:
            kept.append(point._replace(miles=point.miles + skipped_miles) if skipped_miles else point)
            skipped_miles = 0
    if kept and skipped_miles:
        # The leg must still end at its stop, which takes the place of the last turning point.
        stop, turn = points[-1], kept[-1]
        kept[-1] = stop._replace(course=turn.course, miles=turn.miles + skipped_miles)
    return kept


def for_devices(
    scenario: Scenario, points: Sequence[Waypoint], depart: float, arrive: float
) -> tuple[Waypoint, ...]:
    """The waypoints, and those between them that keep a plotter or an autopilot on the planned way."""
    runs: list[Way] = []
    for point in points:
        if len(point.way) > 2:
            # Its turning points were dropped because a device does well without them.
            runs.append(point.way)
        else:
            start, end = point.way
            between = points_between(start, end, scenario.coast, scenario.clearance)
            runs += itertools.pairwise([start, *between, end])
    return timed(runs, depart, arrive) if runs else ()


def run_along(way: Way, arrive: float) -> Waypoint:
    return Waypoint(way[-1], *_course_and_miles(way), arrive, way)


def timed(runs: Sequence[Way], depart: float, arrive: float) -> tuple[Waypoint, ...]:
    """The end of each run of a leg, which is sailed at an even pace."""
    measures = [_course_and_miles(run) for run in runs]
    pace = (arrive - depart) / (sum(miles for _, miles in measures) or 1)
    points, sailed = [], 0.0
    for run, (heading, miles) in zip(runs[:-1], measures, strict=False):
        sailed += miles
        points.append(Waypoint(run[-1], heading, miles, depart + pace * sailed, run))
    return (*points, Waypoint(runs[-1][-1], *measures[-1], arrive, runs[-1]))


# The plans of a front share most of their legs.
@lru_cache(maxsize=20_000)
def _course_and_miles(run: Way) -> tuple[float, float]:
    miles = sum(nautical_miles(start.vector(), end.vector()) for start, end in itertools.pairwise(run))
    return course(run[0], run[-1]), miles


def course(start: Position, end: Position) -> float:
    """Degrees true, on setting out along the great circle."""
    here, there, across = math.radians(start.lat), math.radians(end.lat), math.radians(end.lon - start.lon)
    north = math.cos(here) * math.sin(there) - math.sin(here) * math.cos(there) * math.cos(across)
    return math.degrees(math.atan2(math.sin(across) * math.cos(there), north)) % 360
