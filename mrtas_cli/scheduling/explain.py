"""Why a plan looks as it does: what each task waited for, each USV's load, and the critical chain."""

from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

from mrtas_cli.checker.rules import Rules, rounded
from mrtas_cli.mission.progress import Progress
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.mission.stops import Slot, Stop
from mrtas_cli.mission.units import spell
from mrtas_cli.plans.plan import Plan

Cause = Literal[
    "nothing", "predecessor", "usv", "call", "transit", "switching", "release", "ready", "now", "slack"
]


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
            "call": "its USV to leave a haven",
            "transit": "transit",
            "switching": f"switching ({spell(self.switching)})",
            "release": "its release",
            "ready": "its USV to be ready",
            "now": "the replan",
            "slack": "-",
        }[self.cause]


class Load(NamedTuple):
    """One USV over the whole mission. `resource` counts transit and abandoned work; `budget` caps it.

    For a USV that refuels, `budget` caps `peak` instead: the most that it spends on one tank.
    """

    usv: str
    tasks: int
    work: float
    transit: float
    end: float
    resource: float
    budget: float | None
    peak: float | None = None


@dataclass(frozen=True)
class Explanation:
    """`waits` is by task. In `critical_chain` each task holds up the next, and the last ends the mission.

    `member_waits` is by task and USV, since each member of a team switches over and lies idle on its own.
    """

    waits: dict[str, Wait]
    loads: list[Load]
    critical_chain: list[str]
    member_waits: dict[tuple[str, str], Wait]

    def switching_before(self, stop: Stop) -> float:
        return self.member_waits[stop.id, stop.usv].switching if stop.kind == "task" else 0


def explain(scenario: Scenario, plan: Plan, rules: Rules | None = None) -> Explanation:
    """To explain many plans of one scenario, pass the same `Rules(scenario)` each time."""
    routes = plan.stops()
    member_waits = _member_waits(rules or Rules(scenario), plan, routes)
    waits = _task_waits(plan, member_waits)
    return Explanation(waits, _loads(scenario, routes), _critical_chain(plan, routes, waits), member_waits)


def _loads(scenario: Scenario, routes: dict[str, list[Stop]]) -> list[Load]:
    past, found = scenario.progress or Progress(), []
    pumps = {haven.id for haven in scenario.havens if haven.refuels}
    for usv in scenario.usvs:
        route = routes.get(usv.id, [])
        passages = [passage for passage in past.passages if passage.usv == usv.id]
        abandoned = [slot for slot in past.abandoned if slot.usv == usv.id]
        tasks = [stop for stop in route if stop.kind == "task"]
        worked: list[Stop | Slot] = [*tasks, *abandoned]
        stops: list[Stop | Slot] = [*route, *abandoned]
        transit = sum(map(_transit, stops)) + sum(passage.arrive - passage.depart for passage in passages)
        work = sum(each.end - each.start for each in worked)
        end = max((stop.end for stop in stops), default=0)

        tanks, refuelled = [0.0], []
        for stop in route:
            tanks[-1] += stop.resource + stop.transit_resource
            if stop.id in pumps:
                tanks.append(0)
                refuelled.append(stop.end)
        besides = [(p.depart, p.resource) for p in passages]
        for since, cost in besides + [(s.start, s.resource + s.transit_resource) for s in abandoned]:
            tanks[bisect_right(refuelled, since)] += cost
        resource, peak = rounded(sum(tanks)), rounded(max(tanks)) if refuelled else None
        found.append(
            Load(usv.id, len(tasks), rounded(work), rounded(transit), end, resource, usv.budget, peak)
        )
    return found


def _member_waits(rules: Rules, plan: Plan, routes: dict[str, list[Stop]]) -> dict[tuple[str, str], Wait]:
    ends = {slot.task: slot.end for slot in plan.schedule}
    waits = {}
    for route in routes.values():
        previous = last_task = None
        for stop in route:
            if stop.kind == "task":
                waits[stop.id, stop.usv] = _wait(rules, stop, previous, last_task, ends)
                last_task = stop.id
            previous = stop
    return waits


def _task_waits(plan: Plan, member_waits: dict[tuple[str, str], Wait]) -> dict[str, Wait]:
    """A team waits for the member that comes last, and so lies idle least."""
    waits: dict[str, Wait] = {}
    for (task, _), wait in member_waits.items():
        if task not in waits or wait.idle < waits[task].idle:
            waits[task] = wait
    return {slot.task: waits[slot.task] for slot in plan.schedule}


def _wait(rules: Rules, stop: Stop, previous: Stop | None, last: str | None, ends: dict[str, float]) -> Wait:
    scenario = rules.scenario
    task = scenario.task_by_id[stop.id]
    free = previous.end if previous else scenario.usv_by_id[stop.usv].ready
    switching = rules.switching_after(stop.usv, last, stop.id)
    there = max(free, stop.arrive or 0)
    start = stop.start
    idle = max(0, rounded(start - there - switching)) if start > there else 0

    def holds() -> Iterator[tuple[float, Cause, str | None]]:
        """In the order in which ties are told."""
        for other in task.after:
            yield ends.get(other, -1), "predecessor", other
        yield 0, "nothing", None
        yield task.release, "release", None
        yield free, "ready" if not previous else "usv" if previous.kind == "task" else "call", last
        if _transit(stop):
            yield there, "transit", last
        if switching:
            yield there + switching, "switching", last
        yield rules.past.now, "now", None

    for moment, cause, other in holds():
        if abs(moment - start) < 5e-7:
            return Wait(cause, other, idle, switching)
    return Wait("slack", None, idle, switching)


def _critical_chain(plan: Plan, routes: dict[str, list[Stop]], waits: dict[str, Wait]) -> list[str]:
    """It ends with the last task of the USV that finishes last, its calls and its way home included."""
    chain: dict[str, None] = {}
    finish = {usv: max(stop.end for stop in route) for usv, route in routes.items()}
    latest = max(reversed(plan.schedule), key=lambda slot: (finish[slot.usv], slot.end), default=None)
    task = latest.task if latest else None
    while task is not None and task not in chain:
        chain[task] = None
        task = waits[task].task
    return list(reversed(chain))


def _transit(stop: Stop | Slot) -> float:
    return 0 if stop.depart is None or stop.arrive is None else stop.arrive - stop.depart
