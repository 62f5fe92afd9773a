"""What a plan leads with: who is safe by when, the urgent tasks, and what is late or left undone."""

import itertools
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from mrtas_cli.checker.rules import Rules
from mrtas_cli.mission.figures import Figures, figure
from mrtas_cli.mission.scenario import Scenario, Task
from mrtas_cli.plans.plan import Plan
from mrtas_cli.scheduling.undone import why_undone
from mrtas_cli.views.captions import persons, usv_title
from mrtas_cli.views.itinerary import Itinerary, Visit, lateness_of
from mrtas_cli.wording.words import counted

# Times, each with the number of persons by then.
Tally = list[tuple[float, int]]


class Outcome(NamedTuple):
    """An urgent or late task. `so_far` have been picked up by its end; `landed` is when its own all are."""

    task: Task
    usvs: tuple[str, ...]
    end: float
    late: float
    so_far: int
    landed: float | None


class Rescue(NamedTuple):
    """`alarms` are what must not be missed, and `undone` says why of each task. All else is by time."""

    summary: list[str]
    alarms: list[str]
    undone: list[str]
    outcomes: list[Outcome]
    picked_up: Tally
    landed: Tally
    # Persons on board of lost USVs.
    lost: int


def is_rescue(scenario: Scenario, plan: Plan) -> bool:
    """Whether there is anything to lead with."""
    return plan.lateness is not None or any(t.persons or t.weight or t.optional for t in scenario.tasks)


def rescue(scenario: Scenario, plan: Plan, fleet: Sequence[Itinerary]) -> Rescue:
    rules = Rules(scenario)
    lost = {usv.id: visits[-1].on_board for usv, _, visits in fleet if usv.id in rules.past.lost and visits}
    routes = [_without_last_trip(visits) if usv.id in lost else visits for usv, _, visits in fleet]
    picked_up = _tally([(visit.stop.end, visit.boarded) for route in routes for visit in route])
    landed = _tally([(visit.stop.end, visit.landed) for route in routes for visit in route])
    outcomes = _outcomes(scenario, plan, routes)
    undone = [_why(rules, plan, scenario.task_by_id[task]) for task in plan.undone]
    summary = _summary(scenario, plan, picked_up, landed, sum(lost.values()))
    alarms = _alarms(rules, plan, lost, outcomes)
    return Rescue(summary, alarms, undone, outcomes, picked_up, landed, sum(lost.values()))


def _without_last_trip(visits: list[Visit]) -> list[Visit]:
    """Those whom a lost USV never landed are not safe, so they do not count as picked up."""
    safe = max((at for at, visit in enumerate(visits, 1) if visit.stop.kind != "task"), default=0)
    return visits[:safe] + [visit._replace(boarded=0) for visit in visits[safe:]]


def _tally(changes: Sequence[tuple[float, int]]) -> Tally:
    at: Counter[float] = Counter()
    for time, count in changes:
        at[time] += count
    times = sorted(+at)
    return list(zip(times, itertools.accumulate(at[time] for time in times), strict=True))


def _outcomes(scenario: Scenario, plan: Plan, routes: Sequence[list[Visit]]) -> list[Outcome]:
    landings: dict[str, list[float | None]] = {}
    late, boarded = {}, Counter[str]()
    for route in routes:
        landing = None
        for visit in reversed(route):
            boarded[visit.stop.id] += visit.boarded
            landing = visit.stop.end if visit.landed else landing
            if visit.boarded:
                landings.setdefault(visit.stop.id, []).append(landing)
            late[visit.stop.id] = lateness_of(scenario, visit.stop)
    found, so_far = [], 0
    for slots in sorted(plan.by_task.values(), key=lambda slots: slots[0].end):
        task = scenario.task_by_id[slots[0].task]
        if task.weight or task.persons or late[task.id]:
            so_far += boarded[task.id]
            times = landings.get(task.id, [None])
            landed = None if None in times else max(time or 0 for time in times)
            found.append(
                Outcome(task, tuple(s.usv for s in slots), slots[0].end, late[task.id], so_far, landed)
            )
    return found


def _summary(scenario: Scenario, plan: Plan, picked_up: Tally, landed: Tally, lost: int) -> list[str]:
    figures, sentences = Figures(scenario), []
    if total := sum(task.persons for task in scenario.tasks):
        (by, saved), (ashore_by, ashore) = (tally[-1] if tally else (0, 0) for tally in (picked_up, landed))
        words = f"{saved:,} of {persons(total)} picked up" + (f" by {figures.when(by)}" if saved else "")
        if ashore:
            words += f"; {ashore:,} landed by {figures.when(ashore_by)}"
        for count, fate in ((saved - ashore, "still on board at the end"), (lost, "NOT safe, on a lost USV")):
            words += f"; {count:,} {fate}" if count else ""
        sentences.append(f"{words}.")
    if plan.wait is not None:
        sentences.append(f"Urgent tasks are done after a mean wait of {figures.span(plan.wait)}.")
    if plan.lateness == 0:
        sentences.append("No task is late.")
    return sentences


def _alarms(rules: Rules, plan: Plan, lost: Mapping[str, int], outcomes: Sequence[Outcome]) -> list[str]:
    scenario, figures = rules.scenario, Figures(rules.scenario)
    alarms = [
        f"LOST: {usv_title(scenario.usv_by_id[usv])} had {persons(count)} on board "
        f"at {figures.when(rules.past.lost[usv])}."
        for usv, count in lost.items()
        if count
    ]
    if plan.undone:
        left = sum(scenario.task_by_id[task].persons for task in plan.undone)
        alarms.append(
            f"UNDONE: {counted(len(plan.undone), 'task')}" + (f", with {persons(left)}." if left else ".")
        )
    if plan.lateness:
        late = counted(sum(bool(outcome.late) for outcome in outcomes), "task")
        alarms.append(f"LATE: {late}, by {figures.span(plan.lateness)} in all.")
    return alarms


def _why(rules: Rules, plan: Plan, task: Task) -> str:
    about = [task.name] * bool(task.name) + [persons(task.persons)] * bool(task.persons)
    about += [f"urgency {figure(task.urgency)}"] if task.urgency else []
    title = task.id + (f" ({', '.join(about)})" if about else "")
    return f"{title}: {why_undone(rules.scenario, plan, task.id, rules)}"
