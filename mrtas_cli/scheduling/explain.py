"""Why a plan looks as it does: what each task waited for, each USV's load, and the critical chain."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import groupby, pairwise
from typing import Literal, NamedTuple

from mrtas_cli.mission.scenario import Scenario, Task, Usv
from mrtas_cli.mission.stops import Stop
from mrtas_cli.mission.units import TRANSIT_STEP, spell, ticks, units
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
    # By task. That of a crowd is its last visit's.
    waits: dict[str, Wait]
    loads: list[Load]
    # Each task holds up the next, and the last one ends the mission.
    critical_chain: list[str]
    # By each stop at a task, since each member of a team switches over and lies idle on its own.
    stop_waits: dict[Stop, Wait]
    # The tasks of the chain but for crowds, and those visits to crowds that lie on it.
    critical_work: frozenset[str | Stop]
    crowds: frozenset[str]

    def is_critical(self, stop: Stop) -> bool:
        return (stop if stop.id in self.crowds else stop.id) in self.critical_work

    def wait_of(self, stop: Stop) -> Wait:
        """A team's members share one wait, while each visit to a crowd has its own."""
        return self.stop_waits[stop] if stop.id in self.crowds else self.waits[stop.id]

    def switching_before(self, stop: Stop) -> float:
        return self.stop_waits[stop].switching if stop.kind == "task" else 0


def explain(scenario: Scenario, plan: Plan, fleet: Mapping[str, Voyage] | None = None) -> Explanation:
    """`fleet` is `Voyages(scenario).of(plan)`, for a caller that has walked the plan already."""
    fleet = fleet or Voyages(scenario).of(plan)
    ends = task_ends(visit for voyage in fleet.values() for visit in voyage.visits)
    stop_waits: dict[Stop, Wait] = {}
    for usv, voyage in fleet.items():
        stop_waits.update(_waits_along(scenario, scenario.usv_by_id[usv], voyage, ends))
    deciding, crowds = _deciding_stops(scenario, stop_waits), frozenset(plan.crowd_visits)
    critical = _critical_stops(plan, fleet, stop_waits, deciding)
    return Explanation(
        waits={slot.task: stop_waits[deciding[slot.task]] for slot in plan.schedule},
        loads=[_load(usv, fleet[usv.id]) for usv in scenario.usvs],
        critical_chain=[task for task, _ in groupby(stop.id for stop in critical)],
        stop_waits=stop_waits,
        critical_work=frozenset(stop if stop.id in crowds else stop.id for stop in critical),
        crowds=crowds,
    )


def _load(usv: Usv, voyage: Voyage) -> Load:
    visits = voyage.visits
    worked = [visit for visit in visits if visit.site.kind in ("task", "abandoned")]
    has_refuelled = any(visit.site.refuels for visit in visits)
    return Load(
        usv=usv.id,
        tasks=len({visit.site.id for visit in worked if visit.site.kind == "task"}),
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
            yield stop, _wait(scenario, usv, visit, busy, ends)
            last_task = stop.id
        busy = _Hold(visit.end, "usv" if stop.kind == "task" else "call", last_task)


def _wait(scenario: Scenario, usv: Usv, visit: Visit, busy: _Hold, ends: Mapping[str, int]) -> Wait:
    """`busy` is what kept the USV until it could leave for this visit."""
    at_site = max(busy.until, visit.sailing.arrive)
    waited = visit.start - at_site - visit.switching
    # Both are 0 at most visits, and are then not converted, for speed.
    idle = units(waited) if waited > 0 else 0
    switching = units(visit.switching) if visit.switching else 0
    for until, cause, task in _holds(scenario, visit, busy, at_site, ends):
        if until == visit.start:
            return Wait(cause, task, idle, switching)
    if visit.site.drifting and 0 < waited <= _meeting_grain(scenario, usv, visit.site.drifting):
        return Wait("switching" if switching else "transit", busy.task, idle, switching)
    return Wait("slack", None, idle, switching)


def _meeting_grain(scenario: Scenario, usv: Usv, task: Task) -> int:
    """The longest that a USV lies waiting for a drifting target that it meets as soon as it can.

    Meetings are timed in whole steps, and in one step the target may come nearer by several steps' sailing.
    """
    assert task.drift is not None
    least_knots = (usv.speed or math.inf) * min(scenario.speed_factors)
    return TRANSIT_STEP[scenario.time_unit] * (1 + math.ceil(task.drift.speed / least_knots))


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


def _deciding_stops(scenario: Scenario, stop_waits: Mapping[Stop, Wait]) -> dict[str, Stop]:
    """By task, the stop that decides when it ends.

    A crowd ends with its last visit. A team waits for the member that comes last, and so lies idle least.
    """
    deciding: dict[str, Stop] = {}
    for stop, wait in stop_waits.items():
        other = deciding.setdefault(stop.id, stop)
        if other is stop:
            continue
        if scenario.task_by_id[stop.id].is_crowd:
            decides = stop.end > other.end
        else:
            decides = wait.idle < stop_waits[other].idle
        if decides:
            deciding[stop.id] = stop
    return deciding


def _critical_stops(
    plan: Plan, fleet: Mapping[str, Voyage], stop_waits: Mapping[Stop, Wait], deciding: Mapping[str, Stop]
) -> list[Stop]:
    """They end with the last task of the USV that finishes last, its calls and its way home included."""
    finish = {usv: last_stop_end(voyage.visits) for usv, voyage in fleet.items()}
    latest = max(reversed(plan.schedule), key=lambda slot: (finish[slot.usv], slot.end), default=None)
    if latest is None:
        return []
    # A USV is held up by its own visit to a crowd, which need not be the crowd's last.
    crowds = plan.crowd_visits
    own_visit_before: dict[Stop, Stop] = {}
    for voyage in fleet.values() if crowds else ():
        at_tasks = [stop for stop, _ in voyage.stops() if stop.kind == "task"]
        own_visit_before |= {stop: before for before, stop in pairwise(at_tasks) if before.id in crowds}
    # A dict keeps its order, and tells quickly if tasks of no duration lead round in a circle.
    chain: dict[Stop, None] = {}
    stop = Stop("task", *latest) if latest.task in crowds else deciding[latest.task]
    while stop not in chain:
        chain[stop] = None
        wait = stop_waits[stop]
        if wait.task is None:
            break
        is_own_visit = wait.cause != "predecessor" and stop in own_visit_before
        stop = own_visit_before[stop] if is_own_visit else deciding[wait.task]
    return list(reversed(chain))
