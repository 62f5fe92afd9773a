"""Where work that moves takes place. Whatever plans, shows or replans such work asks `Scenario.tracks`.

A plan stores no positions. They follow from the task and from its slot's `start` and `end`, which are in
the mission's unit of time. Every method takes a task that stands still too, if it has a position.
"""

import math
from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

from mrtas_cli.mission.bearings import Compass
from mrtas_cli.mission.drift import DriftLine
from mrtas_cli.mission.geo import Position, Waters, along_path, nautical_miles
from mrtas_cli.mission.movement import Drift, MovingTask, SearchArea
from mrtas_cli.mission.patterns import expanding_square

# A drifting task has another track for each start, so only the latest are remembered.
_TRACKS_REMEMBERED = 2**11


class Track(NamedTuple):
    """A line on the water, with its turning points round land. With no way, it has no points."""

    points: tuple[Position, ...]
    # For each point, the miles from the first.
    marks: tuple[float, ...]

    @property
    def miles(self) -> float:
        return self.marks[-1] if self.points else math.inf

    def after(self, share: float) -> Position:
        return along_path(self.points, share * self.miles)


class Reached(NamedTuple):
    """How far work has come when it is broken off."""

    # Where the USV is.
    position: Position
    # The points of `via` that it has not passed.
    via: tuple[Position, ...]
    # For a search, the share of the whole pattern that is now sailed, as in `SearchArea.done`.
    done: float


class Tracks:
    """The geometry of one mission's work that moves. `havens` holds the position of each by its id."""

    def __init__(self, waters: Waters, havens: Mapping[str, Position], units_per_hour: int) -> None:
        self._waters = waters
        self._havens = havens
        self._units_per_hour = units_per_hour
        self._drift_lines: dict[tuple[Position, Drift], DriftLine] = {}
        self._track_through = lru_cache(_TRACKS_REMEMBERED)(self._joined_by_water)
        self._pattern_about = lru_cache(_TRACKS_REMEMBERED)(self._pattern)

    def __reduce__(self) -> tuple[Any, ...]:
        """What it remembers does not travel to another process."""
        return Tracks, (self._waters, self._havens, self._units_per_hour)

    def drift_line(self, task: MovingTask) -> DriftLine | None:
        if not (task.drift and task.drifts and task.position):
            return None
        key = task.position, task.drift
        if (line := self._drift_lines.get(key)) is None:
            line = self._drift_lines[key] = DriftLine(self._waters, *key)
        return line

    def position_at(self, task: MovingTask, time: float) -> Position:
        """Where the target, or the datum of a search, is. Up to `seen` that is its `position`."""
        assert task.position is not None
        if task.drift and time > task.seen and (line := self.drift_line(task)):
            return line.after(task.drift.speed * (time - task.seen) / self._units_per_hour)
        return task.position

    def strands_at(self, task: MovingTask) -> float | None:
        """When its drift ends at the shore, or at the edge of the coast's cut. None if it never does."""
        line = self.drift_line(task)
        return self._time_after(task, line.miles) if line and line.strands else None

    def lost_at(self, task: MovingTask) -> float | None:
        """When it has drifted `FARTHEST_DRIFT_MILES`, after which no work on it can start."""
        line = self.drift_line(task)
        return self._time_after(task, line.miles) if line and not line.strands else None

    def destination(self, task: MovingTask) -> Position | None:
        """The position of its `to`."""
        return self._havens[task.to] if isinstance(task.to, str) else task.to

    def waypoints(self, task: MovingTask, start: float) -> tuple[Position, ...]:
        """Where a tow or a survey is met, and the positions that it must then pass, its end included."""
        met, destination = self.position_at(task, start), self.destination(task)
        return (met, *task.via, destination) if destination else (met, *task.via)

    def track(self, task: MovingTask, start: float) -> Track:
        """The track through the water, by which the work is timed. A pattern lies as it does at `start`."""
        if task.search:
            return self._pattern_about(self.position_at(task, start), task.search)
        return self._track_through(self.waypoints(task, start))

    def way_in(self, task: MovingTask, start: float) -> Position:
        """Where the leg to the task ends."""
        if task.search and task.search.done and (points := self.track(task, start).points):
            return points[0]
        return self.position_at(task, start)

    def way_out(self, task: MovingTask, start: float, end: float) -> Position:
        """Where the next leg begins."""
        if not task.search:
            return self.waypoints(task, start)[-1]
        points = self.track(task, start).points
        if task.drifts and len(points) > 1:
            # The last leg mostly decides, which spares shifting all the others.
            last_leg = self._shifted(task, start, end, first=len(points) - 2)
            afloat = self._waters.parts_afloat(self.position_at(task, start), last_leg)
            points = afloat or self.points(task, start, end)
        return points[-1] if points else self.position_at(task, start)

    def points(self, task: MovingTask, start: float, end: float) -> tuple[Position, ...]:
        """Every point that the USV steers for, over the ground, from the way in to the way out.

        As in `Waters.path`, an end that lies on land is given where it was moved to.
        """
        track = self.track(task, start)
        if not (task.search and task.drifts and len(track.points) > 1):
            return track.points
        afloat = self._waters.parts_afloat(self.position_at(task, start), self._shifted(task, start, end))
        return self._joined_by_water((track.points[0], *afloat)).points

    def timed_points(self, task: MovingTask, start: float, end: float) -> list[tuple[Position, float]]:
        """The `points`, each with the time at which the USV passes it. They agree with `reached`."""
        track, points = self.track(task, start), self.points(task, start, end)
        if points != track.points and points != self._shifted(task, start, end):
            # The drift has carried a part of the pattern onto land, so the pace is even over the ground.
            track = _measured(points)
        times = [start + (end - start) * (mark / track.miles) if mark else start for mark in track.marks]
        return list(zip(points, times, strict=True))

    def reached(self, task: MovingTask, start: float, end: float, share: float) -> Reached:
        """After this share, from 0 to 1, of the time from `start` to `end`. The task must have a way."""
        track = self.track(task, start)
        position = track.after(share)
        if not task.search:
            legs = pairwise(self.waypoints(task, start))
            marks = accumulate(self._joined_by_water(leg).miles for leg in legs)
            ahead = [
                point for point, mark in zip(task.via, marks, strict=False) if mark > share * track.miles
            ]
            return Reached(position, tuple(ahead), 0)
        if task.drifts and len(track.points) > 1:
            over_ground = self.points(task, start, end)
            if over_ground == self._shifted(task, start, end):
                offset = Compass(self.position_at(task, start)).offset(position)
                position = Compass(self.position_at(task, start + share * (end - start))).position(*offset)
            else:
                # The drift has carried a part of the pattern onto land, so its points no longer have times.
                position = _measured(over_ground).after(share)
        return Reached(position, (), task.search.done + share * (1 - task.search.done))

    def _time_after(self, task: MovingTask, miles: float) -> float:
        assert task.drift is not None
        return task.seen + miles / task.drift.speed * self._units_per_hour

    def _joined_by_water(self, waypoints: tuple[Position, ...]) -> Track:
        points = [self._waters.path(waypoints[0], waypoints[0])[0]]
        for here, there in pairwise(waypoints):
            if here != there:
                if not (path := self._waters.path(here, there)):
                    return Track((), ())
                points += path[1:]
        return _measured(points)

    def _pattern(self, datum: Position, area: SearchArea) -> Track:
        """What is left to sail of the expanding square."""
        compass = Compass(datum)
        corners = tuple(compass.position(*corner) for corner in expanding_square(area))
        whole = self._joined_by_water((datum, *self._waters.parts_afloat(datum, corners)))
        if not (area.done and whole.points):
            return whole
        sailed = area.done * whole.miles
        ahead = [point for point, mark in zip(whole.points, whole.marks, strict=True) if mark > sailed]
        return _measured([whole.after(area.done), *ahead])

    def _shifted(self, task: MovingTask, start: float, end: float, first: int = 0) -> tuple[Position, ...]:
        """A pattern's points from the `first` on, each about where the datum is when the USV passes it."""
        track, datum = self.track(task, start), self.position_at(task, start)
        compass, shifted = Compass(datum), []
        for point, mark in zip(track.points[first:], track.marks[first:], strict=True):
            passed_at = start + (end - start) * mark / track.miles if mark else start
            drifted = self.position_at(task, passed_at)
            shifted.append(point if drifted == datum else Compass(drifted).position(*compass.offset(point)))
        return tuple(shifted)


def _measured(points: Sequence[Position]) -> Track:
    legs = pairwise(point.vector() for point in points)
    return Track(tuple(points), tuple(accumulate((nautical_miles(*leg) for leg in legs), initial=0.0)))
