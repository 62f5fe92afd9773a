"""Each USV's orders for a script, as `show --orders --json` gives them."""

from collections.abc import Iterator
from typing import Any

from mrtas_cli.mission.geo import Position
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.mission.units import rounded
from mrtas_cli.plans.plan import Plan
from mrtas_cli.views.itinerary import Itinerary, Stage, device_waypoints, is_an_order, is_over, itineraries
from mrtas_cli.views.moving_work import moving_task
from mrtas_cli.views.waypoints import Waypoint, with_length

Json = dict[str, Any]


def orders_of_fleet(scenario: Scenario, plan: Plan) -> list[Json]:
    return [
        {"usv": itinerary.usv.id, "legs": list(_legs(scenario, itinerary))}
        for itinerary in itineraries(scenario, plan)
    ]


def _legs(scenario: Scenario, itinerary: Itinerary) -> Iterator[Json]:
    """A script may hand these to an autopilot, so they have the turning points of the route files."""
    for stage in itinerary.stages:
        if is_over(scenario, stage) or not is_an_order(stage):
            continue
        stop = stage.stop
        runs = with_length(device_waypoints(scenario, stage))
        # Without a run to sail, the USV is there already.
        depart = stop.depart if runs else stop.arrive
        for turn in runs[:-1]:
            yield _passing("turn", turn, depart, stage.on_board - stage.boarded + stage.landed)
            depart = rounded(turn.time)
        yield {
            "to": stop.id or None,
            "kind": stop.kind,
            **_way(stage.position_ahead, runs[-1] if runs else None),
            "depart": depart,
            "arrive": stop.arrive,
            "start": stop.start,
            "end": stop.end,
            "boarded": stage.boarded,
            "landed": stage.landed,
            "aboard": stage.on_board,
            **_drift(scenario, stage),
        }
        yield from _track(scenario, stage)


def _track(scenario: Scenario, stage: Stage) -> Iterator[Json]:
    for leg in stage.track_ahead:
        depart = leg.depart
        for point in leg.device_waypoints(scenario):
            work = {"task": stage.stop.id, "knots": rounded(leg.knots)}
            yield _passing("track", point, rounded(depart), stage.on_board) | work
            depart = point.time


def _passing(kind: str, point: Waypoint, depart: float | None, aboard: int) -> Json:
    """A leg to a point at which the USV does not stop."""
    arrive = rounded(point.time)
    return {
        "to": None,
        "kind": kind,
        **_way(point.position, point),
        "depart": depart,
        "arrive": arrive,
        "start": arrive,
        "end": arrive,
        "boarded": 0,
        "landed": 0,
        "aboard": aboard,
    }


def _drift(scenario: Scenario, stage: Stage) -> Json:
    task = moving_task(scenario, stage)
    if not (task and task.drift and task.drifts):
        return {}
    seen = {"seen": task.seen, "position": _degrees(task.position)}
    return {"drift": {"speed": task.drift.speed, "toward": task.drift.toward, **seen}}


def _degrees(position: Position | None) -> Json | None:
    return {"lat": rounded(position.lat), "lon": rounded(position.lon)} if position else None


def _way(position: Position | None, run: Waypoint | None) -> Json:
    return {
        "position": _degrees(position),
        "course": rounded(run.course) % 360 if run else None,
        "miles": rounded(run.miles) if run else 0,
    }
