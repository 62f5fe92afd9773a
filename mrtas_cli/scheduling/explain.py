"""Why a plan looks as it does: what each task waited for, each USV's load, and the critical chain."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

from mrtas_cli.mission.scenario import Scenario, Usv
from mrtas_cli.mission.stops import Stop
from mrtas_cli.mission.units import spell, ticks, units
from mrtas_cli.plans.plan import Plan
from mrtas_cli.scheduling.voyages import Voyage, Voyages
from mrtas_cli.scheduling.walk import Visit, last_stop_end, task_ends

Cause = Literal[
    "nothing", "predecessor", "usv", "call", "transit", "switching", "release", "ready", "now", "slack"
]

# The braces stand for the task that was waited for.
_CAUSE_IN_WORDS: dict[Cause, str] = {
    "nothing": "nothing",
    "predecessor": "predecessor {}",
    "usv": "its USV to end {}",
    "call": "its USV to leave a haven",
    "transit": "transit",
    "release": "its release",
    "ready": "its USV to be ready",
    "now": "the replan",
    "slack": "-",
}


class Wait(NamedTuple):
    """The last thing to hold a visit up. The cause "slack" is for a start that nothing explains."""

    cause: Cause
    # The task that it waited for, if any.
    task: str | None = None
    # How long its USV lay waiting beforehand, and how long it switched over.
    idle: float = 0
    switching: float = 0

    def __str__(self) -> str:
        if self.cause == "switching":
            return f"switching ({spell(self.switching)})"
        return _CAUSE_IN_WORDS[self.cause].format(self.task)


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
    # By task.
    waits: dict[str, Wait]
    loads: list[Load]
    # Each task holds up the next, and the last one ends the mission.
    critical_chain: list[str]
    # By each stop at a task, since each member of a team switches over and lies idle on its own.
    stop_waits: dict[Stop, Wait]

    def switching_before(self, stop: Stop) -> float:
        return self.stop_waits[stop].switching if stop.kind == "task" else 0


def explain(scenario: Scenario, plan: Plan, fleet: Mapping[str, Voyage] | None = None) -> Explanation:
    """`fleet` is `Voyages(scenario).of(plan)`, for a caller that has walked the plan already."""
    fleet = fleet or Voyages(scenario).of(plan)
    ends = task_ends(visit for voyage in fleet.values() for visit in voyage.visits)
    stop_waits: dict[Stop, Wait] = {}
    for usv, voyage in fleet.items():
        stop_waits.update(_waits_along(scenario, scenario.usv_by_id[usv], voyage, ends))
    waits = _task_waits(plan, stop_waits)
    loads = [_load(usv, fleet[usv.id]) for usv in scenario.usvs]
    return Explanation(waits, loads, _critical_chain(plan, fleet, waits), stop_waits)


def _load(usv: Usv, voyage: Voyage) -> Load:
    visits = voyage.visits
    worked = [visit for visit in visits if visit.site.kind in ("task", "abandoned")]
    has_refuelled = any(visit.site.refuels for visit in visits)
    return Load(
        usv=usv.id,
        tasks=sum(visit.site.kind == "task" for visit in worked),
        work=units(sum(visit.end - visit.start for visit in worked)),
        transit=units(sum(visit.sailing.arrive - visit.sailing.depart for visit in visits)),
        end=units(max((visit.end for visit in visits if visit.site.kind != "passage"), default=0)),
        resource=units(voyage.boat.spent),
        budget=usv.budget,
        peak=units(max(visit.drawn for visit in visits)) if has_refuelled else None,
    )


class _Hold(NamedTuple):
    """Something that a visit cannot start before."""

    until: int
    cause: Cause
    task: str | None = None


def _waits_along(
    scenario: Scenario, usv: Usv, voyage: Voyage, ends: Mapping[str, int]
) -> Iterator[tuple[Stop, Wait]]:
    busy, last_task = _Hold(ticks(usv.ready), "ready"), None
    for stop, visit in voyage.stops():
        if stop.kind == "task":
            yield stop, _wait(scenario, visit, busy, ends)
            last_task = stop.id
        busy = _Hold(visit.end, "usv" if stop.kind == "task" else "call", last_task)


def _wait(scenario: Scenario, visit: Visit, busy: _Hold, ends: Mapping[str, int]) -> Wait:
    """`busy` is what kept the USV until it could leave for this visit."""
    at_site = max(busy.until, visit.sailing.arrive)
    waited = visit.start - at_site - visit.switching
    idle = units(waited) if waited > 0 else 0
    switching = units(visit.switching) if visit.switching else 0
    for until, cause, task in _holds(scenario, visit, busy, at_site, ends):
        if until == visit.start:
            return Wait(cause, task, idle, switching)
    return Wait("slack", None, idle, switching)


def _holds(
    scenario: Scenario, visit: Visit, busy: _Hold, at_site: int, ends: Mapping[str, int]
) -> Iterator[tuple[int, Cause, str | None]]:
    """All that the visit could not start before. If several end at its start, the first here is the cause.

    Each has the fields of a `_Hold`, in a plain tuple because that is quicker to make.
    """
    task = scenario.task_by_id[visit.site.id]
    for other in task.after:
        if other in ends:
            yield ends[other], "predecessor", other
    yield 0, "nothing", None
    if task.release:
        yield ticks(task.release), "release", None
    yield busy
    if visit.sailing.arrive != visit.sailing.depart:
        yield at_site, "transit", busy.task
    if visit.switching:
        yield at_site + visit.switching, "switching", busy.task
    if scenario.progress:
        yield ticks(scenario.progress.now), "now", None


def _task_waits(plan: Plan, stop_waits: Mapping[Stop, Wait]) -> dict[str, Wait]:
    """A team waits for the member that comes last, and so lies idle least."""
    waits: dict[str, Wait] = {}
    for stop, wait in stop_waits.items():
        if stop.id not in waits or wait.idle < waits[stop.id].idle:
            waits[stop.id] = wait
    return {slot.task: waits[slot.task] for slot in plan.schedule}


def _critical_chain(plan: Plan, fleet: Mapping[str, Voyage], waits: Mapping[str, Wait]) -> list[str]:
    """It ends with the last task of the USV that finishes last, its calls and its way home included."""
    finish = {usv: last_stop_end(voyage.visits) for usv, voyage in fleet.items()}
    latest = max(reversed(plan.schedule), key=lambda slot: (finish[slot.usv], slot.end), default=None)
    # A dict keeps its order, and tells quickly if tasks of no duration lead round in a circle.
    chain: dict[str, None] = {}
    task = latest.task if latest else None
    while task is not None and task not in chain:
        chain[task] = None
        task = waits[task].task
    return list(reversed(chain))
