"""Stretches of a USV's time, as Gantt charts draw them."""

from typing import Literal, NamedTuple

from mrtas_cli.mission.progress import Progress
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.mission.stops import Stop
from mrtas_cli.plans.plan import Plan
from mrtas_cli.scheduling.explain import Explanation
from mrtas_cli.scheduling.landing_times import late_landings
from mrtas_cli.scheduling.voyages import Voyages
from mrtas_cli.views.itinerary import past_deadline

Kind = Literal[
    "work",
    "critical",
    "past",
    "late",
    "broken",
    "abandoned",
    "call",
    "transit",
    "switching",
    "waiting",
    "home",
]

# Urgent work and teams are marks on the bars of any kind.
LEGEND: dict[str, str] = {
    "work": "Work",
    "critical": "Critical chain",
    "past": "Begun before the replan",
    "late": "Late",
    "broken": "Breaks a limit",
    "urgent": "Urgent",
    "team": "Team",
    "abandoned": "Broken off",
    "call": "At a haven",
    "transit": "Transit",
    "switching": "Switching",
    "waiting": "Waiting",
    "home": "Home",
}


class Band(NamedTuple):
    """`id` names the task or haven of a bar."""

    kind: Kind
    start: float
    end: float
    id: str | None = None


def past_bands(scenario: Scenario, usv: str) -> list[Band]:
    """What a USV did before a replan that no plan's schedule holds."""
    past = scenario.progress or Progress()
    sailed = [Band("transit", leg.depart, leg.arrive) for leg in past.passages if leg.usv == usv]
    return sailed + [Band("abandoned", slot.start, slot.end) for slot in past.abandoned if slot.usv == usv]


def bands(scenario: Scenario, plan: Plan, why: Explanation | None) -> dict[str, list[Band]]:
    """By USV. Without `why`, which takes time to work out, no switching or critical chain is marked."""
    begun = {(slot.task, slot.usv, slot.start) for slot in (scenario.progress or Progress()).started}
    landed_late: dict[Stop, float] = {}
    if plan.lateness and "land_by" in scenario.rescue_keys:
        landed_late = late_landings(scenario, Voyages(scenario).of(plan))
    broken = {violation.task for violation in plan.violations}
    found = {usv.id: past_bands(scenario, usv.id) for usv in scenario.usvs}
    for usv, stops in plan.stops().items():
        for stop in stops:
            if stop.depart is not None and stop.arrive is not None:
                switching = why.switching_before(stop) if why else 0
                switched = min(stop.arrive + switching, stop.start)
                if stop.arrive > stop.depart:
                    found[usv].append(Band("transit", stop.depart, stop.arrive))
                if switched > stop.arrive:
                    found[usv].append(Band("switching", stop.arrive, switched))
                if stop.start - switched > 1e-6:
                    found[usv].append(Band("waiting", switched, stop.start))
            kind: Kind = "work"
            if stop.kind != "task":
                kind = "call" if stop.kind == "call" else "home"
            elif stop.id in broken:
                kind = "broken"
            elif plan.lateness and (past_deadline(scenario, stop) or stop in landed_late):
                kind = "late"
            elif why and why.is_critical(stop):
                kind = "critical"
            elif (stop.id, usv, stop.start) in begun:
                kind = "past"
            found[usv].append(Band(kind, stop.start, stop.end, stop.id or None))
    return found
