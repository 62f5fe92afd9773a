"""Where each USV has been and where a plan sends it. Orders, charts and route files all read this."""

from collections.abc import Mapping
from typing import NamedTuple

from mrtas_cli.mission.geo import Position
from mrtas_cli.mission.progress import Passage
from mrtas_cli.mission.scenario import Scenario, Usv
from mrtas_cli.mission.stops import Slot, Stop
from mrtas_cli.mission.units import UNITS_PER_HOUR, rounded, units
from mrtas_cli.plans.plan import Plan
from mrtas_cli.scheduling.landing_times import landing_stops, late_landings
from mrtas_cli.scheduling.voyages import Voyage, Voyages
from mrtas_cli.scheduling.walk import Visit
from mrtas_cli.views.steering import straight_runs
from mrtas_cli.views.track_legs import TrackLeg, legs_after, track_legs
from mrtas_cli.views.waypoints import Waypoint, for_devices, run_along, timed, with_length


class Stage(NamedTuple):
    """A stop and the way there, as a crew is told them."""

    stop: Stop
    # Where the USV lies, which is in the water even for a stop that is just on land. For work that moves,
    # this is where it begins.
    position: Position | None
    # Any turning points, and then the stop's own position.
    waypoints: tuple[Waypoint, ...]
    knots: float
    # Whether it began before a replan.
    past: bool
    boarded: int
    landed: int
    on_board: int
    # The stop that lands those who board here, if any; and the time by which that misses their `land_by`.
    landing: Stop | None
    landed_late: float
    # What the USV has spent since it last refuelled, this stop included.
    drawn: float
    # The legs that are sailed during the work, and those of them that are left at the time of a replan.
    track: tuple[TrackLeg, ...] = ()
    track_ahead: tuple[TrackLeg, ...] = ()

    @property
    def ashore_at(self) -> float | None:
        """When those who board here are landed, if ever."""
        return self.landing.end if self.landing else None

    @property
    def leg_ahead(self) -> tuple[Waypoint, ...]:
        return () if self.past else self.waypoints

    @property
    def position_ahead(self) -> Position | None:
        """Where the orders take up the work. On a track that has begun, that is the point reached."""
        return self.track_ahead[0].origin if self.past and self.track_ahead else self.position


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
        """The stages that have not begun, after any whose track the USV is still sailing."""
        return [stage for stage in self.stages if not stage.past or stage.track_ahead]

    @property
    def route(self) -> list[Position]:
        """What it has yet to sail, from where it is. Empty if it has nothing to do."""
        if not (ahead := self.ahead) or not (first := self.here or ahead[0].position):
            return []
        route = [first]
        for stage in ahead:
            route += [point.position for point in stage.leg_ahead]
            route += [leg.end.position for leg in stage.track_ahead]
        return route


def itineraries(scenario: Scenario, plan: Plan, fleet: Mapping[str, Voyage] | None = None) -> list[Itinerary]:
    """One for each USV, in order. `fleet` is `Voyages(scenario).of(plan)`, if the caller has it already."""
    fleet = fleet or Voyages(scenario).of(plan)
    landed_late = late_landings(scenario, fleet)
    return [_itinerary(scenario, usv, fleet[usv.id], landed_late) for usv in scenario.usvs]


def _itinerary(scenario: Scenario, usv: Usv, voyage: Voyage, landed_late: Mapping[Stop, float]) -> Itinerary:
    here, landings = usv.position, landing_stops(voyage)
    sailed = [afloat(scenario, here)] if here else []
    stages = []
    for number, (record, visit) in enumerate(zip(voyage.records, voyage.visits, strict=True)):
        if isinstance(record, Slot):
            # Work that was abandoned has no way of its own.
            continue
        is_past = number < voyage.past_count
        way = _way(scenario, here, visit.began, record)
        if is_past and way.end:
            sailed += [point.position for point in way.waypoints] if here else [way.end]
        here = visit.ended
        if not isinstance(record, Stop):
            continue

        track = _work_track(scenario, record, visit, is_past)
        here = track.end
        if is_past:
            _add_sailed_part(sailed, track)
        stage = Stage(
            stop=record,
            position=way.end,
            waypoints=way.waypoints,
            knots=_knots(scenario, record, way.waypoints),
            past=is_past,
            boarded=visit.boarded,
            landed=visit.landed,
            on_board=visit.aboard,
            landing=landings.get(record) if visit.boarded else None,
            landed_late=landed_late.get(record, 0) if visit.boarded else 0,
            drawn=units(visit.drawn),
            track=track.legs,
            track_ahead=track.ahead,
        )
        stages.append(stage)
    return Itinerary(usv, sailed, stages)


class _Way(NamedTuple):
    """The way to a stop, or that of a passage, and where the USV lies afterwards."""

    waypoints: tuple[Waypoint, ...]
    end: Position | None


def _way(scenario: Scenario, here: Position | None, there: Position | None, leg: Stop | Passage) -> _Way:
    if waypoints := _waypoints(scenario, here, there, leg):
        return _Way(waypoints, waypoints[-1].position)
    return _Way((), afloat(scenario, there) if there else None)


def _knots(scenario: Scenario, stop: Stop, waypoints: tuple[Waypoint, ...]) -> float:
    hours = ((stop.arrive or 0) - (stop.depart or 0)) / UNITS_PER_HOUR[scenario.time_unit]
    return sum(point.miles for point in waypoints) / hours if hours else 0


class _WorkTrack(NamedTuple):
    """The legs that are sailed during a stop's work, those left at a replan, and where the work ends."""

    legs: tuple[TrackLeg, ...]
    ahead: tuple[TrackLeg, ...]
    end: Position | None


def _work_track(scenario: Scenario, stop: Stop, visit: Visit, is_past: bool) -> _WorkTrack:
    legs, end = track_legs(scenario, stop), visit.ended
    if not (is_past and scenario.progress):
        return _WorkTrack(legs, legs, end)
    if legs and (left_at := _left_pattern_at(scenario, stop)):
        # Only a search that ended early pays for loading this.
        from mrtas_cli.views.ended_searches import legs_searched

        legs = legs_searched(scenario, scenario.task_by_id[stop.id], stop, left_at)
        end = legs[-1].end.position if legs else visit.began
    return _WorkTrack(legs, legs_after(legs, scenario.progress.now), end)


def _add_sailed_part(sailed: list[Position], track: _WorkTrack) -> None:
    finished = track.legs[: len(track.legs) - len(track.ahead)]
    sailed += [leg.end.position for leg in finished]
    # Part-way along a leg, the point reached ends what has been sailed.
    if track.ahead and track.ahead[0].origin != sailed[-1]:
        sailed.append(track.ahead[0].origin)


def _left_pattern_at(scenario: Scenario, stop: Stop) -> Position | None:
    """Where a search ended early. A replan records that as a passage which takes no time."""
    if not (scenario.progress and scenario.task_by_id[stop.id].search):
        return None
    passages = (passage for passage in scenario.progress.passages if passage.usv == stop.usv)
    return next((each.position for each in passages if each.depart == each.arrive == stop.end), None)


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
        return (run_along(path, leg.arrive),)
    return timed(straight_runs(path, scenario.coast, scenario.clearance), leg.depart, leg.arrive)


def device_waypoints(scenario: Scenario, stage: Stage) -> tuple[Waypoint, ...]:
    """Those of the leg to the stop, for a plotter or an autopilot. A leg of the past has none."""
    return for_devices(scenario, stage.leg_ahead, stage.stop.depart or 0, stage.stop.arrive or 0)
