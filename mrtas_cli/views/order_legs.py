"""Each USV's orders for a script, as `show --orders --json` gives them."""

from collections.abc import Iterator
from typing import Any

from mrtas_cli.mission.geo import Position
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.mission.units import rounded
from mrtas_cli.plans.plan import Plan
from mrtas_cli.views.itinerary import (
    Itinerary,
    Waypoint,
    device_waypoints,
    is_an_order,
    is_over,
    itineraries,
    with_length,
)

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
        runs = [] if stage.past else with_length(device_waypoints(scenario, stage))
        # Without a run to sail, the USV is there already.
        depart = stop.depart if runs else stop.arrive
        for turn in runs[:-1]:
            arrive = rounded(turn.time)
            yield {
                "to": None,
                "kind": "turn",
                **_way(turn.position, turn),
                "depart": depart,
                "arrive": arrive,
                "start": arrive,
                "end": arrive,
                "boarded": 0,
                "landed": 0,
                "aboard": stage.on_board - stage.boarded + stage.landed,
            }
            depart = arrive
        yield {
            "to": stop.id or None,
            "kind": stop.kind,
            **_way(stage.position, runs[-1] if runs else None),
            "depart": depart,
            "arrive": stop.arrive,
            "start": stop.start,
            "end": stop.end,
            "boarded": stage.boarded,
            "landed": stage.landed,
            "aboard": stage.on_board,
        }


def _way(position: Position | None, run: Waypoint | None) -> Json:
    return {
        "position": position and {"lat": rounded(position.lat), "lon": rounded(position.lon)},
        "course": rounded(run.course) % 360 if run else None,
        "miles": rounded(run.miles) if run else 0,
    }
