"""Where each drifting task is at any time, as tables that a kernel can read (see `drift`).

A task is looked at for a number of starts, its stations. Between two stations it moves evenly, so on the open
sea every leg is known exactly. What land adds to a leg or to a track is known only at the stations. Between
two of them the larger figure holds, so that a plan is seldom slower than the search takes it to be.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from mrtas_cli.mission.geo import EARTH_RADIUS_NM, Position, nautical_miles
from mrtas_cli.mission.scenario import Task
from mrtas_cli.mission.units import TICKS_PER_UNIT, UNITS_PER_HOUR, ticks, units
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.scheduling.transit import NO_WAY
from mrtas_cli.search.arrays import miles_by_water, vector_array
from mrtas_cli.search.kernels.bundles import Mission, Reals, Ticks
from mrtas_cli.search.record_arrays import RecordArray, blank_records, with_attributes
from mrtas_cli.search.routing.parameters import DRIFT

# In `Drifts.target_of`, a task that does not drift.
NO_TARGET = -1


class Target:
    """A drifting task. All visits to a crowd share one."""

    # Its stations lie from the time `first` to `first + span`, closer together at the beginning.
    first: int
    span: int
    # No work on it starts later than this.
    last_start: int
    miles_per_step: float
    # Whether it drifts on during the work, as the datum of a search does.
    drifts_on: bool
    # Whether its track leads from the meeting point to a fixed point, as that of a tow does.
    has_anchor: bool


class Drifts(NamedTuple):
    """The arrays from `held_at` on change as tasks are placed, so each thread needs its own."""

    # By task: the number of its target, or NO_TARGET.
    target_of: Ticks
    targets: RecordArray[Target]
    # By target and station: the unit vectors of the way in and the way out.
    ways_in: Reals
    ways_out: Reals
    # By target: the unit vector of the first fixed point of its track.
    anchors: Reals
    # By target and station: the miles of its track, less those straight to the anchor.
    track_miles: Reals
    # By two points: the miles that land adds to the leg. It is empty on the open sea. The points are the
    # places, and after them each target's stations.
    detours: Reals
    # By option: its work without the track, and the steps for a mile of the track.
    first_option: Ticks
    listed_duration: Ticks
    listed_resource: Ticks
    track_pace: Reals
    # By task: the start for which it is placed, and the start for which all its legs were last tabled.
    held_at: Ticks
    tabled_at: Ticks
    # By place: the points in `detours` that stand for its way in and its way out.
    point_in: Ticks
    point_out: Ticks
    # Room for when each USV sets out on its last leg to the task in hand.
    leaves: Ticks

    def for_another_thread(self) -> "Drifts":
        changing = ("held_at", "tabled_at", "point_in", "point_out", "leaves")
        return self._replace(**{name: getattr(self, name).copy() for name in changing})


class _Stations(NamedTuple):
    """One task at each of its stations."""

    ways_in: list[Position]
    ways_out: list[Position]
    track_miles: list[float]
    anchor: Position | None


def drifts_of(problem: Problem, mission: Mission) -> Drifts:
    tasks = [task for task in problem.scenario.waiting_tasks if task.drifts]
    number_of = {task.id: number for number, task in enumerate(tasks)}
    count = max(DRIFT.fewest_stations, min(DRIFT.most_stations, DRIFT.stations_in_all // len(tasks)))
    targets = blank_records(Target, len(tasks))
    stations = []
    for task, target in zip(tasks, with_attributes(targets), strict=True):
        _fill_target(problem, task, target)
        starts = target.first + target.span * np.linspace(0, 1, count) ** 2
        stations.append(_stations_of(problem, task, (starts / TICKS_PER_UNIT).tolist()))
        target.has_anchor = stations[-1].anchor is not None

    listed_duration, listed_resource, track_pace = _listed_work(problem, mission)
    releases, places = np.array(problem.releases, np.int64), np.arange(len(problem.sites))
    return Drifts(
        target_of=np.array([number_of.get(task.id, NO_TARGET) for task in problem.tasks], np.int64),
        targets=targets,
        ways_in=np.array([_vectors(each.ways_in) for each in stations]),
        ways_out=np.array([_vectors(each.ways_out) for each in stations]),
        anchors=_vectors([each.anchor for each in stations]),
        track_miles=_larger_of_two_stations(np.array([each.track_miles for each in stations]), axis=1),
        detours=_detours(problem, stations) if problem.scenario.coast else np.zeros((0, 0)),
        first_option=mission.first_option.astype(np.int64),
        listed_duration=listed_duration,
        listed_resource=listed_resource,
        track_pace=track_pace,
        held_at=releases,
        tabled_at=releases.copy(),
        point_in=places,
        point_out=places.copy(),
        leaves=np.zeros(len(problem.origins), np.int64),
    )


def _fill_target(problem: Problem, task: Task, target: Target) -> None:
    assert task.drift is not None
    scenario, mission_map = problem.scenario, problem.voyages.mission_map
    strands_at, lost_at = scenario.tracks.strands_at(task), scenario.tracks.lost_at(task)
    # Every drift ends either at the shore, where the target can still be met, or with its loss.
    drift_ends = lost_at if strands_at is None else strands_at
    assert drift_ends is not None
    stops_at = min(units(NO_WAY - 1), drift_ends)
    target.first = mission_map.first_chance(task)
    target.span = max(1, ticks(stops_at) - target.first)
    target.last_start = NO_WAY - 1 if lost_at is None else ticks(stops_at)
    hours_per_step = units(mission_map.step) / UNITS_PER_HOUR[scenario.time_unit]
    target.miles_per_step = task.drift.speed * hours_per_step
    # A circle that lies within one strip needs no pattern, and the USV stays at the meeting point.
    has_legs = len(scenario.tracks.track(task, units(target.first)).points) > 1
    target.drifts_on = task.search is not None and has_legs


def _stations_of(problem: Problem, task: Task, starts: Sequence[float]) -> _Stations:
    tracks = problem.scenario.tracks
    anchor = tracks.waypoints(task, starts[0])[1] if task.has_track and not task.search else None
    ways_in = [tracks.way_in(task, start) for start in starts]
    track_miles = [tracks.track(task, start).miles if task.has_track else 0.0 for start in starts]
    if anchor:
        straight = (nautical_miles(way_in.vector(), anchor.vector()) for way_in in ways_in)
        track_miles = [whole - part for whole, part in zip(track_miles, straight, strict=True)]
    return _Stations(ways_in, [tracks.way_out(task, start, start) for start in starts], track_miles, anchor)


def _listed_work(problem: Problem, mission: Mission) -> tuple[Ticks, Ticks, Reals]:
    """By option of a drifting task: its duration and its resource without the track, and its pace on that."""
    duration, resource, pace = mission.duration.copy(), mission.resource.copy(), np.zeros(len(mission.usv))
    mission_map = problem.voyages.mission_map
    for number, task in enumerate(problem.tasks):
        if task.drifts and task.has_track:
            for usv, work in problem.listed_options[number].items():
                option = mission.option_of[number, usv]
                duration[option], resource[option] = work
                pace[option] = mission_map.track_pace(problem.scenario.usvs[usv].id, task)
    return duration, resource, pace


def _detours(problem: Problem, stations: Sequence[_Stations]) -> Reals:
    legs = problem.legs
    sources = [*legs.out_positions, *(position for each in stations for position in each.ways_out)]
    targets = [*legs.positions, *(position for each in stations for position in each.ways_in)]
    by_water = miles_by_water(legs.waters, sources, targets)
    assert by_water is not None
    axes = zip(_vectors(sources).T, _vectors(targets).T, strict=True)
    chords = np.sqrt(sum(np.subtract.outer(source, target) ** 2 for source, target in axes))
    # A place without a position has no vector, and legs of no length.
    detours: Reals = by_water - np.nan_to_num(2 * EARTH_RADIUS_NM * np.arcsin(chords / 2))

    count = len(stations[0].ways_in)
    for first in range(len(legs.positions), len(detours), count):
        own = slice(first, first + count)
        detours[own] = _larger_of_two_stations(detours[own], axis=0)
        detours[:, own] = _larger_of_two_stations(detours[:, own], axis=1)
    return detours


def _larger_of_two_stations(figures: Reals, axis: int) -> Reals:
    """For each station, the larger of its figure and the next station's. The last keeps its own."""
    following = np.take(figures, np.arange(1, figures.shape[axis] + 1), axis, mode="clip")
    return np.asarray(np.maximum(figures, following))


def _vectors(positions: Sequence[Position | None]) -> Reals:
    return vector_array(position.vector() if position else None for position in positions)
