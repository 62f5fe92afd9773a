"""Why a plan looks as it does: what each task waited for, each USV's load, and the critical chain."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from mrtas_cli.model.plan import Plan, Slot
from mrtas_cli.model.rules import Rules, rounded
from mrtas_cli.model.scenario import Scenario
from mrtas_cli.model.units import spell

Cause = Literal["nothing", "predecessor", "usv", "transit", "switching", "release", "ready", "now", "slack"]


class Wait(NamedTuple):
    """The last thing to hold a task up. `task` is the one that it waited for, if any.

    `idle` is how long its USV lay waiting beforehand, and `switching` how long it switched over.
    The cause "slack" stands for a start that nothing in the scenario explains.
    """

    cause: Cause
    task: str | None = None
    idle: float = 0
    switching: float = 0

    def __str__(self) -> str:
        return {
            "nothing": "nothing",
            "predecessor": f"predecessor {self.task}",
            "usv": f"its USV to end {self.task}",
            "transit": "transit",
            "switching": f"switching ({spell(self.switching)})",
            "release": "its release",
            "ready": "its USV to be ready",
            "now": "the replan",
            "slack": "-",
        }[self.cause]


class Load(NamedTuple):
    """One USV over the whole mission. `resource` counts transit and abandoned work; `budget` caps it."""

    usv: str
    tasks: int
    work: float
    transit: float
    end: float
    resource: float
    budget: float | None


@dataclass(frozen=True)
class Explanation:
    """`waits` is by task. In `critical_chain` each task holds up the next, and the last ends the mission."""

    waits: dict[str, Wait]
    loads: list[Load]
    critical_chain: list[str]


def explain(scenario: Scenario, plan: Plan, rules: Rules | None = None) -> Explanation:
    """To explain many plans of one scenario, pass the same `Rules(scenario)` each time."""
    waits = _waits(rules or Rules(scenario), plan)
    return Explanation(waits, loads(scenario, plan), _critical_chain(plan, waits))


def loads(scenario: Scenario, plan: Plan) -> list[Load]:
    routes, past = plan.routes(), scenario.progress
    found = []
    for usv in scenario.usvs:
        route = routes.get(usv.id, [])
        slots = route + [slot for slot in (past.abandoned if past else ()) if slot.usv == usv.id]
        passages = [passage for passage in (past.passages if past else ()) if passage.usv == usv.id]
        transit = sum(map(_transit, slots)) + sum(passage.arrive - passage.depart for passage in passages)
        resource = sum(s.resource + s.transit_resource for s in slots) + sum(p.resource for p in passages)
        work = sum(slot.end - slot.start for slot in slots)
        end = max((slot.end for slot in slots), default=0)
        found.append(
            Load(usv.id, len(route), rounded(work), rounded(transit), end, rounded(resource), usv.budget)
        )
    return found


def _waits(rules: Rules, plan: Plan) -> dict[str, Wait]:
    ends = {slot.task: slot.end for slot in plan.schedule}
    waits = {}
    for route in plan.routes().values():
        for previous, slot in zip([None, *route], route, strict=False):
            waits[slot.task] = _wait(rules, slot, previous, ends)
    return {task: waits[task] for task in ends}


def _wait(rules: Rules, slot: Slot, previous: Slot | None, ends: dict[str, float]) -> Wait:
    scenario = rules.scenario
    task = scenario.task_by_id[slot.task]
    free = previous.end if previous else scenario.usv_by_id[slot.usv].ready
    last = previous.task if previous else None
    switching = rules.switching_before(slot, previous)
    there = max(free, slot.arrive or 0)

    # In the order in which ties are told.
    holds: list[tuple[float, Cause, str | None]] = [
        (ends[other], "predecessor", other) for other in task.after if other in ends
    ]
    holds.append((0, "nothing", None))
    holds += [(task.release, "release", None), (free, "usv" if previous else "ready", last)]
    if _transit(slot):
        holds.append((there, "transit", last))
    if switching:
        holds.append((there + switching, "switching", last))
    holds.append((rules.past.now, "now", None))
    idle = max(0, rounded(slot.start - there - switching))
    for moment, cause, other in holds:
        if abs(moment - slot.start) < 5e-7:
            return Wait(cause, other, idle, switching)
    return Wait("slack", None, idle, switching)


def _critical_chain(plan: Plan, waits: dict[str, Wait]) -> list[str]:
    chain: dict[str, None] = {}
    task = max(reversed(plan.schedule), key=lambda slot: slot.end).task if plan.schedule else None
    while task is not None and task not in chain:
        chain[task] = None
        task = waits[task].task
    return list(reversed(chain))


def _transit(slot: Slot) -> float:
    return 0 if slot.depart is None or slot.arrive is None else slot.arrive - slot.depart
