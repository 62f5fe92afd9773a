"""Where each USV has been, where a plan sends it, and how it spends its time."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from mrtas_cli.model.explain import explain
from mrtas_cli.model.geo import Position
from mrtas_cli.model.plan import Plan, Slot
from mrtas_cli.model.progress import Progress
from mrtas_cli.model.scenario import Scenario, Usv

Kind = Literal["work", "critical", "past", "broken", "abandoned", "transit", "switching", "waiting"]

LEGEND: dict[Kind, str] = {
    "work": "Work",
    "critical": "Critical chain",
    "past": "Begun before the replan",
    "broken": "Breaks a limit",
    "abandoned": "Broken off",
    "transit": "Transit",
    "switching": "Switching",
    "waiting": "Waiting",
}


class Band(NamedTuple):
    kind: Kind
    start: float
    end: float
    task: str | None = None


class Waypoint(NamedTuple):
    """`slot` is the work done there; a USV's starting point and the end of a passage have none."""

    position: Position
    slot: Slot | None = None


class Track(NamedTuple):
    """`ahead` begins where `sailed` ends, and is empty for a USV with no more work to start."""

    usv: Usv
    sailed: list[Waypoint]
    ahead: list[Waypoint]


def tracks(scenario: Scenario, plan: Plan) -> list[Track]:
    started = {slot.task for slot in (scenario.progress or Progress()).started}
    routes = plan.routes()
    found = []
    for usv in scenario.usvs:
        past = sailed(scenario, usv)
        ahead = _waypoints(scenario, [slot for slot in routes.get(usv.id, []) if slot.task not in started])
        found.append(Track(usv, past, past[-1:] + ahead if ahead else []))
    return found


def sailed(scenario: Scenario, usv: Usv) -> list[Waypoint]:
    """From the USV's starting point to where the plans take over."""
    past = scenario.progress or Progress()
    timed = [((p.depart, p.arrive), Waypoint(p.position)) for p in past.passages if p.usv == usv.id]
    for slot in past.started:
        if slot.usv == usv.id:
            timed += [((slot.start, slot.end), point) for point in _waypoints(scenario, [slot])]
    start = [Waypoint(usv.position)] if usv.position else []
    return start + [point for _, point in sorted(timed, key=lambda entry: entry[0])]


def _waypoints(scenario: Scenario, slots: Sequence[Slot]) -> list[Waypoint]:
    return [Waypoint(at, slot) for slot in slots if (at := scenario.task_by_id[slot.task].position)]


def past_bands(scenario: Scenario, usv: str) -> list[Band]:
    """What a USV did before a replan that no plan's schedule holds."""
    past = scenario.progress or Progress()
    sailed = [Band("transit", leg.depart, leg.arrive) for leg in past.passages if leg.usv == usv]
    return sailed + [Band("abandoned", slot.start, slot.end) for slot in past.abandoned if slot.usv == usv]


def bands(scenario: Scenario, plan: Plan) -> dict[str, list[Band]]:
    """By USV. Each task has one band that names it."""
    why = explain(scenario, plan)
    kinds: dict[str | None, Kind] = {slot.task: "past" for slot in (scenario.progress or Progress()).started}
    kinds |= dict.fromkeys(why.critical_chain, "critical")
    kinds |= {violation.task: "broken" for violation in plan.violations}
    found = {usv.id: past_bands(scenario, usv.id) for usv in scenario.usvs}
    for slot in plan.schedule:
        if slot.depart is not None and slot.arrive is not None:
            switched = slot.arrive + why.waits[slot.task].switching
            leg = [
                Band("transit", slot.depart, slot.arrive),
                Band("switching", slot.arrive, switched),
                Band("waiting", switched, slot.start),
            ]
            found[slot.usv] += [band for band in leg if band.end - band.start > 1e-6]
        found[slot.usv].append(Band(kinds.get(slot.task, "work"), slot.start, slot.end, slot.task))
    return found
