"""How much of its pattern a search had sailed, if it ended early because it found what it looked for.

A run keeps only the shortened slot and the place where the USV was left. To draw the whole pattern would
claim that waters were searched which were not.
"""

import math
from itertools import pairwise

from mrtas_cli.mission.bearings import Compass
from mrtas_cli.mission.geo import Position
from mrtas_cli.mission.scenario import Scenario, Task
from mrtas_cli.mission.stops import Stop
from mrtas_cli.views.track_legs import TrackLeg, track_legs

# Miles east and north of a search's datum.
Offset = tuple[float, float]


def legs_searched(scenario: Scenario, task: Task, stop: Stop, left_at: Position) -> tuple[TrackLeg, ...]:
    """The legs that were sailed to their ends."""
    share = _share_sailed(scenario, task, stop, left_at)
    if not share:
        return ()
    as_planned = stop._replace(end=stop.start + (stop.end - stop.start) / share)
    return tuple(leg for leg in track_legs(scenario, as_planned) if leg.end.time <= stop.end)


def _share_sailed(scenario: Scenario, task: Task, stop: Stop, left_at: Position) -> float:
    """The pattern drifts with its datum, so the USV is looked for on it by its offset from that."""
    tracks = scenario.tracks
    pattern = tracks.track(task, stop.start)
    if len(pattern.points) < 2 or not pattern.miles:
        return 0
    boat = Compass(tracks.position_at(task, stop.end)).offset(left_at)
    corners = map(Compass(tracks.position_at(task, stop.start)).offset, pattern.points)
    places = []
    for (start, end), mark in zip(pairwise(corners), pattern.marks, strict=False):
        nearest = _nearest_between(start, end, boat)
        places.append((math.dist(boat, nearest), mark + math.dist(start, nearest)))
    _, sailed = min(places)
    return min(1, sailed / pattern.miles)


def _nearest_between(start: Offset, end: Offset, point: Offset) -> Offset:
    east, north = end[0] - start[0], end[1] - start[1]
    along = (east * (point[0] - start[0]) + north * (point[1] - start[1])) / (east**2 + north**2 or 1)
    share = max(0, min(1, along))
    return start[0] + share * east, start[1] + share * north
