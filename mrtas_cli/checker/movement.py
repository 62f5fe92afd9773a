"""Where work that moves begins and ends, and how long its track is."""

import math
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

from mrtas_cli.checker.sphere import haversine_miles, sailed_from
from mrtas_cli.checker.squares import miles_through, square_about
from mrtas_cli.mission.geo import Position
from mrtas_cli.mission.movement import FARTHEST_DRIFT_MILES, SearchArea
from mrtas_cli.mission.scenario import Scenario, Task
from mrtas_cli.mission.units import UNITS_PER_HOUR

if TYPE_CHECKING:
    from mrtas_cli.checker.land import LandCrossingCheck

# The planner's positions and ours are the same if they are no more than this many miles apart.
_SAME_POINT = 1e-6


class Course(NamedTuple):
    """What a USV sails in one slot. `miles` are through the water."""

    way_in: Position
    way_out: Position
    miles: float
    # Why land forbids it, as the predicate of a sentence about the task.
    land_fault: str | None = None


class _DriftLimit(NamedTuple):
    """A target drifts from `origin` for so many miles. If it then strands, it lies at `shore`."""

    origin: Position
    miles: float = FARTHEST_DRIFT_MILES
    shore: Position | None = None
    land_fault: str | None = None


class MovementRules:
    def __init__(self, scenario: Scenario, land_check: "LandCrossingCheck | None") -> None:
        """`land_check` is None on the open sea."""
        self._scenario = scenario
        self._land = land_check
        self._limits: dict[str, _DriftLimit] = {}
        self._courses: dict[tuple[str, float, float], Course] = {}

    def course(self, task: Task, start: float, end: float) -> Course:
        """That of a slot at these times."""
        # An edited plan may give any number as a time. Other rules report one that is not finite.
        if not (task.drifts and math.isfinite(end - start)):
            start = end = task.seen
        if (task.id, start, end) not in self._courses:
            course = self._search(task, task.search, start, end) if task.search else self._tow(task, start)
            if task.drifts and (fault := self._limit(task).land_fault):
                course = course._replace(land_fault=fault)
            self._courses[task.id, start, end] = course
        return self._courses[task.id, start, end]

    def is_lost(self, task: Task, time: float) -> bool:
        """Whether the target has drifted farther than any is followed."""
        if not task.drifts or self._limit(task).shore:
            return False
        return self._miles_drifted(task, time) > FARTHEST_DRIFT_MILES + _SAME_POINT

    def _tow(self, task: Task, start: float) -> Course:
        """This serves a survey too, and drifting work that has no track."""
        points = [self._target(task, start), *task.via]
        if isinstance(task.to, str):
            points.append(self._scenario.haven_by_id[task.to].position)
        elif task.to:
            points.append(task.to)
        if self._land is None:
            return Course(points[0], points[-1], miles_through(points))
        paths = [self._land.leg(*ends) for ends in pairwise(points)]
        fault = next((path.fault for path in paths if path.fault), None)
        return Course(points[0], points[-1], math.fsum(path.miles for path in paths), _on_its_track(fault))

    def _search(self, task: Task, area: SearchArea, start: float, end: float) -> Course:
        datum = self._target(task, start)
        if self._land is None:
            points = square_about(datum, area)
            # The last point is passed at the end, so it lies about the datum of that time.
            last = square_about(self._target(task, end), area)[-1] if len(points) > 1 else points[0]
            return Course(points[0], last, miles_through(points))

        tracks = self._scenario.tracks
        way_in, way_out = tracks.way_in(task, start), tracks.way_out(task, start, end)
        through_water = tracks.track(task, start).points
        timed = self._land.path(through_water, way_in, through_water[-1] if through_water else way_in)
        steered = self._land.path(tracks.points(task, start, end), way_in, way_out)
        fault = _on_its_track(timed.fault or steered.fault)
        if not area.done and haversine_miles(way_in, datum) > _SAME_POINT:
            fault = "has a pattern that does not begin at its datum"
        return Course(way_in, way_out, timed.miles, fault)

    def _target(self, task: Task, time: float) -> Position:
        assert task.position is not None
        if task.drift is None or (miles := self._miles_drifted(task, time)) <= 0:
            return task.position
        limit = self._limit(task)
        if limit.shore and miles >= limit.miles:
            return limit.shore
        return sailed_from(limit.origin, math.radians(task.drift.toward), min(miles, limit.miles))

    def _miles_drifted(self, task: Task, time: float) -> float:
        hours = (time - task.seen) / UNITS_PER_HOUR[self._scenario.time_unit]
        return task.drift.speed * hours if task.drift else 0

    def _limit(self, task: Task) -> _DriftLimit:
        if task.id not in self._limits:
            self._limits[task.id] = self._find_limit(task)
        return self._limits[task.id]

    def _find_limit(self, task: Task) -> _DriftLimit:
        """With a coast, the planner proposes where the drift ends. It must lie ahead, across water."""
        assert task.position is not None
        assert task.drift is not None
        if self._land is None or (line := self._scenario.tracks.drift_line(task)) is None:
            return _DriftLimit(task.position)
        miles = haversine_miles(line.origin, line.end) if line.strands else FARTHEST_DRIFT_MILES
        end = sailed_from(line.origin, math.radians(task.drift.toward), miles)
        fault = None
        if haversine_miles(end, line.end) > _SAME_POINT:
            fault = "is taken to strand at a point that does not lie in the line of its drift"
        elif self._land.path((line.origin, end), task.position, end).fault:
            fault = "is taken to drift across land"
        return _DriftLimit(line.origin, miles, line.end if line.strands else None, fault)


def _on_its_track(fault: str | None) -> str | None:
    return fault and f"{fault}, on its track"
