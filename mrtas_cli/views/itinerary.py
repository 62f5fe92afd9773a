"""Where each USV has been and where a plan sends it. Orders, charts and route files all read this."""

import itertools
import math
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from mrtas_cli.mission.geo import Position, nautical_miles
from mrtas_cli.mission.progress import Passage
from mrtas_cli.mission.scenario import Scenario, Usv
from mrtas_cli.mission.stops import Slot, Stop
from mrtas_cli.mission.units import UNITS_PER_HOUR, rounded, units
from mrtas_cli.plans.plan import Plan
from mrtas_cli.scheduling.landing_times import landing_times, late_landings
from mrtas_cli.scheduling.voyages import Voyage, Voyages
from mrtas_cli.views.steering import Way, points_between, straight_runs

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


class Stage(NamedTuple):
    """A stop and the way there, as a crew is told them."""

    stop: Stop
    # Where the USV lies, which is in the water even for a stop that is just on land.
    position: Position | None
    # Any turning points, and then the stop's own position.
    waypoints: tuple[Waypoint, ...]
    knots: float
    # Whether it began before a replan.
    past: bool
    boarded: int
    landed: int
    on_board: int
    # When those who board here are landed, if ever; and the time by which that misses their `land_by`.
    ashore_at: float | None
    landed_late: float
    # What the USV has spent since it last refuelled, this stop included.
    drawn: float


class Itinerary(NamedTuple):
    """`sailed` runs from the USV's starting point to where the plan takes over."""

    usv: Usv
    sailed: list[Position]
    stages: list[Stage]

    @property
    def here(self) -> Position | None:
        return self.sailed[-1] if self.sailed else None

    @property
    def ahead(self) -> list[Stage]:
        return [stage for stage in self.stages if not stage.past]

    @property
    def route(self) -> list[Position]:
        """What it has yet to sail, from where it is. Empty if it has nothing to do."""
        if not (ahead := self.ahead) or not (first := self.here or ahead[0].position):
            return []
        return [first, *(point.position for stage in ahead for point in stage.waypoints)]


def itineraries(scenario: Scenario, plan: Plan, fleet: Mapping[str, Voyage] | None = None) -> list[Itinerary]:
    """One for each USV, in order. `fleet` is `Voyages(scenario).of(plan)`, if the caller has it already."""
    fleet = fleet or Voyages(scenario).of(plan)
    landed_late = late_landings(scenario, fleet)
    return [_itinerary(scenario, usv, fleet[usv.id], landed_late) for usv in scenario.usvs]


def _itinerary(scenario: Scenario, usv: Usv, voyage: Voyage, landed_late: Mapping[Stop, float]) -> Itinerary:
    here, ashore_at = usv.position, landing_times(voyage)
    sailed = [afloat(scenario, here)] if here else []
    stages = []
    for number, (record, visit) in enumerate(zip(voyage.records, voyage.visits, strict=True)):
        if isinstance(record, Slot):
            # Work that was abandoned has no way of its own.
            continue
        there, is_past = visit.site.position, number < voyage.past_count
        points = _waypoints(scenario, here, there, record)
        reached = points[-1].position if points else there and afloat(scenario, there)
        if is_past and reached:
            sailed += [point.position for point in points] if here else [reached]
        if isinstance(record, Stop):
            hours = ((record.arrive or 0) - (record.depart or 0)) / UNITS_PER_HOUR[scenario.time_unit]
            knots = sum(point.miles for point in points) / hours if hours else 0
            stage = Stage(
                stop=record,
                position=reached,
                waypoints=points,
                knots=knots,
                past=is_past,
                boarded=visit.boarded,
                landed=visit.landed,
                on_board=visit.aboard,
                ashore_at=ashore_at.get(record) if visit.boarded else None,
                landed_late=landed_late.get(record, 0) if visit.boarded else 0,
                drawn=units(visit.drawn),
            )
            stages.append(stage)
        here = there
    return Itinerary(usv, sailed, stages)


def afloat(scenario: Scenario, position: Position) -> Position:
    """Where a boat lies for a position, which differs for one that is just on land."""
    return scenario.waters.path(position, position)[0]


def is_over(scenario: Scenario, stage: Stage) -> bool:
    """Whether it has ended by the time of a replan."""
    return scenario.progress is not None and stage.past and stage.stop.end <= scenario.progress.now


def is_an_order(stage: Stage) -> bool:
    """A USV that lies at its end, with nobody to land there, needs no order to go home."""
    return stage.stop.kind != "return" or bool(stage.landed or with_length(stage.waypoints))


def lateness_of(scenario: Scenario, stage: Stage) -> float:
    """The time past its task's deadline, and that by which its persons are landed late, together."""
    return rounded(past_deadline(scenario, stage.stop) + stage.landed_late)


def past_deadline(scenario: Scenario, stop: Stop) -> float:
    deadline = scenario.task_by_id[stop.id].deadline if stop.kind == "task" else None
    return 0 if deadline is None else max(0, rounded(stop.end - deadline))


def _waypoints(
    scenario: Scenario, here: Position | None, there: Position | None, leg: Stop | Passage
) -> tuple[Waypoint, ...]:
    if here is None or there is None or here == there or leg.depart is None or leg.arrive is None:
        return ()
    # A USV may be sighted where no way leads.
    path = scenario.waters.path(here, there) or (here, there)
    if len(path) == 2:
        return (Waypoint(path[1], *_course_and_miles(path), leg.arrive, path),)
    return _timed(straight_runs(path, scenario.coast, scenario.clearance), leg.depart, leg.arrive)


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


def device_waypoints(scenario: Scenario, stage: Stage) -> tuple[Waypoint, ...]:
    """A stage's waypoints, and those between them that keep a plotter or an autopilot on the planned way."""
    runs: list[Way] = []
    for point in stage.waypoints:
        if len(point.way) > 2:
            # Its turning points were dropped because a device does well without them.
            runs.append(point.way)
        else:
            start, end = point.way
            between = points_between(start, end, scenario.coast, scenario.clearance)
            runs += itertools.pairwise([start, *between, end])
    return _timed(runs, stage.stop.depart or 0, stage.stop.arrive or 0) if runs else ()


def _timed(runs: Sequence[Way], depart: float, arrive: float) -> tuple[Waypoint, ...]:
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
