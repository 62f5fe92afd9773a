"""Stretches of a USV's time, as Gantt charts draw them."""

from typing import Literal, NamedTuple

from mrtas_cli.model.explain import explain
from mrtas_cli.model.plan import Plan
from mrtas_cli.model.progress import Progress
from mrtas_cli.model.scenario import Scenario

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
