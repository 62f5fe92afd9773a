"""Where each USV has been and where a plan sends it. Orders, charts and route files all read this."""

import itertools
import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from mrtas_cli.checker.rules import rounded
from mrtas_cli.mission.geo import Position, nautical_miles
from mrtas_cli.mission.progress import Passage, Progress
from mrtas_cli.mission.scenario import Scenario, Usv
from mrtas_cli.mission.stops import Stop
from mrtas_cli.mission.units import UNITS_PER_HOUR
from mrtas_cli.plans.plan import Plan
from mrtas_cli.scheduling.people import boardings
from mrtas_cli.views.captions import place_of
from mrtas_cli.views.steering import Way, points_between, straight_runs


class Waypoint(NamedTuple):
    """`course` (degrees true, on setting out) and `miles` are from the point before; `time` is of arrival.

    `way` is the planned way from the point before, with any turning points that were too slight to keep.
    """

    position: Position
    course: float
    miles: float
    time: float
    way: Way


class Visit(NamedTuple):
    """A stop and the way there: any turning points, then its own position. `past` began before a replan."""

    stop: Stop
    position: Position | None
    waypoints: tuple[Waypoint, ...]
    knots: float
    past: bool
    boarded: int
    landed: int
    on_board: int


class Itinerary(NamedTuple):
    """`sailed` runs from the USV's starting point to where the plan takes over."""

    usv: Usv
    sailed: list[Position]
    visits: list[Visit]

    @property
    def here(self) -> Position | None:
        return self.sailed[-1] if self.sailed else None

    @property
    def ahead(self) -> list[Visit]:
        return [visit for visit in self.visits if not visit.past]

    @property
    def route(self) -> list[Position]:
        """What it has yet to sail, from where it is. Empty if it has nothing to do."""
        if not (ahead := self.ahead) or not (first := self.here or ahead[0].position):
            return []
        return [first, *(point.position for visit in ahead for point in visit.waypoints)]


def itineraries(scenario: Scenario, plan: Plan) -> list[Itinerary]:
    """One for each USV of the fleet."""
    past = scenario.progress or Progress()
    stops, begun = plan.stops(), past.stops()
    people = boardings(scenario, plan) if any(task.persons for task in scenario.tasks) else None
    found = []
    for usv in scenario.usvs:
        own, done = stops.get(usv.id, []), len(begun.get(usv.id, ()))
        passages = [passage for passage in past.passages if passage.usv == usv.id]
        here = usv.position
        sailed = [afloat(scenario, here)] if here else []
        visits: list[Visit] = []
        for step in _in_order(own, done, passages):
            there = step.position if isinstance(step, Passage) else position_of(scenario, step)
            points = _waypoints(scenario, here, there, step)
            reached = points[-1].position if points else there and afloat(scenario, there)
            behind = isinstance(step, Passage) or len(visits) < done
            if behind and reached:
                sailed += [point.position for point in points] if here else [reached]
            if isinstance(step, Stop):
                hours = ((step.arrive or 0) - (step.depart or 0)) / UNITS_PER_HOUR[scenario.time_unit]
                knots = sum(point.miles for point in points) / hours if hours else 0
                aboard = people[usv.id][len(visits)] if people else (0, 0, 0)
                visits.append(Visit(step, reached, points, knots, behind, *aboard))
            here = there
        found.append(Itinerary(usv, sailed, visits))
    return found


def afloat(scenario: Scenario, position: Position) -> Position:
    """Where a boat lies for a position, which differs for one that is just on land."""
    return scenario.waters.path(position, position)[0]


def position_of(scenario: Scenario, stop: Stop) -> Position | None:
    if stop.kind == "return":
        return scenario.usv_by_id[stop.usv].end_position
    return place_of(scenario, stop.id).position


def lateness_of(scenario: Scenario, stop: Stop) -> float:
    deadline = scenario.task_by_id[stop.id].deadline if stop.kind == "task" else None
    return 0 if deadline is None else max(0, rounded(stop.end - deadline))


def _in_order(stops: Sequence[Stop], done: int, passages: Sequence[Passage]) -> Iterator[Stop | Passage]:
    """The stops, with the sailing that led to none of them in its place among those that are done."""
    waiting = list(passages)
    for stop in stops[:done]:
        while waiting and (waiting[0].depart, waiting[0].arrive) <= (stop.start, stop.end):
            yield waiting.pop(0)
        yield stop
    yield from waiting
    yield from stops[done:]


def _waypoints(
    scenario: Scenario, here: Position | None, there: Position | None, leg: Stop | Passage
) -> tuple[Waypoint, ...]:
    if here is None or there is None or here == there or leg.depart is None or leg.arrive is None:
        return ()
    # A USV may be sighted where no way leads.
    path = scenario.waters.path(here, there) or (here, there)
    runs = straight_runs(path, scenario.coast, scenario.clearance) if len(path) > 2 else [path]
    return _timed(runs, leg.depart, leg.arrive)


def device_waypoints(scenario: Scenario, visit: Visit) -> tuple[Waypoint, ...]:
    """A visit's waypoints, and those between them that keep a plotter or an autopilot on the planned way."""
    runs: list[Way] = []
    for point in visit.waypoints:
        if len(point.way) > 2:
            # Its turning points were dropped because a device does well without them.
            runs.append(point.way)
        else:
            start, end = point.way
            between = points_between(start, end, scenario.coast, scenario.clearance)
            runs += itertools.pairwise([start, *between, end])
    return _timed(runs, visit.stop.depart or 0, visit.stop.arrive or 0) if runs else ()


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
