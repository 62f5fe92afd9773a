"""The legs that a USV sails while it tows, surveys or searches, over the ground."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from mrtas_cli.mission.geo import Position, along_path, nautical_miles
from mrtas_cli.mission.scenario import Scenario, Task
from mrtas_cli.mission.stops import Stop
from mrtas_cli.mission.units import UNITS_PER_HOUR
from mrtas_cli.views.steering import Way, straight_runs
from mrtas_cli.views.waypoints import SHORTEST_RUN_MILES, Waypoint, for_devices, run_along, timed, with_length

# About 20 centimetres. The route files could not tell the two ends of a shorter run apart.
_NO_LENGTH_MILES = 1e-4


class TrackLeg(NamedTuple):
    """One straight run of a track. They are numbered from 1."""

    number: int
    depart: float
    # Over the ground, so it differs from leg to leg of a search that drifts.
    knots: float
    end: Waypoint
    # Its run, and any beside it that are too short for the orders. A device needs them to clear the land.
    parts: tuple[Waypoint, ...]

    @property
    def origin(self) -> Position:
        return self.end.way[0]

    def device_waypoints(self, scenario: Scenario) -> tuple[Waypoint, ...]:
        """Its end, after any points that keep a plotter or an autopilot on the planned way."""
        return for_devices(scenario, self.parts, self.depart, self.end.time)


def track_legs(scenario: Scenario, stop: Stop) -> tuple[TrackLeg, ...]:
    """They take the whole time of the work. A track that is too short to steer has none."""
    if stop.kind != "task" or not (task := scenario.task_by_id[stop.id]).has_track:
        return ()
    runs = _pattern(scenario, task, stop) if task.search else _tow_or_survey(scenario, task, stop)
    runs = [run for run in runs if run.miles > _NO_LENGTH_MILES]
    times = [run.time for run in runs]
    legs: list[TrackLeg] = []
    depart, first = stop.start, 0
    for kept in with_length(runs):
        # The leg takes in all runs up to this one, those that were too short to keep included.
        after = bisect_right(times, kept.time)
        if parts := tuple(runs[first:after]):
            end = _joined(parts)
            hours = (end.time - depart) / UNITS_PER_HOUR[scenario.time_unit]
            legs.append(TrackLeg(len(legs) + 1, depart, end.miles / hours if hours > 0 else 0, end, parts))
            depart, first = end.time, after
    return tuple(legs)


def legs_after(track: Sequence[TrackLeg], now: float) -> tuple[TrackLeg, ...]:
    """What is left of a track. The first leg begins at the point that the USV has reached."""
    left = [leg for leg in track if leg.end.time > now]
    if not left or left[0].depart >= now:
        return tuple(left)
    leg, *others = left
    current, *later = (part for part in leg.parts if part.time > now)
    miles_left = leg.end.miles * (current.time - now) / (leg.end.time - leg.depart)
    parts = run_along(_way_after(current.way, current.miles - miles_left), current.time), *later
    if (end := _joined(parts)).miles < SHORTEST_RUN_MILES:
        return tuple(others)
    return leg._replace(depart=now, end=end, parts=parts), *others


def track_line(track: Sequence[TrackLeg]) -> list[Position]:
    return [track[0].origin, *(leg.end.position for leg in track)]


def _tow_or_survey(scenario: Scenario, task: Task, stop: Stop) -> Sequence[Waypoint]:
    """Each point that the author gave is kept. Between them, land is rounded as on any leg."""
    runs: list[Way] = []
    for here, there in pairwise(scenario.tracks.waypoints(task, stop.start)):
        if here != there:
            # A plan that is infeasible may have a track that land bars.
            path = scenario.waters.path(here, there) or (here, there)
            runs += straight_runs(path, scenario.coast, scenario.clearance)
    return timed(runs, stop.start, stop.end) if runs else ()


def _pattern(scenario: Scenario, task: Task, stop: Stop) -> Sequence[Waypoint]:
    points = scenario.tracks.timed_points(task, stop.start, stop.end)
    return [run_along((here, there), time) for (here, _), (there, time) in pairwise(points)]


def _joined(parts: Sequence[Waypoint]) -> Waypoint:
    way = parts[0].way[0], *(point for part in parts for point in part.way[1:])
    return run_along(way, parts[-1].time)


def _way_after(way: Way, miles: float) -> Way:
    """The part of a way that is left after so many miles."""
    reached = along_path(way, miles)
    for number, (here, there) in enumerate(pairwise(way), 1):
        miles -= nautical_miles(here.vector(), there.vector())
        if miles < 0:
            return reached, *way[number:]
    return reached, way[-1]
