"""What a plan leads with: who is safe by when, the urgent tasks, and what is late or left undone."""

import itertools
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from operator import itemgetter
from typing import NamedTuple

from mrtas_cli.mission.figures import Figures, figure
from mrtas_cli.mission.scenario import Scenario, Task
from mrtas_cli.mission.units import rounded
from mrtas_cli.plans.plan import Plan, last_end
from mrtas_cli.scheduling.undone import why_undone
from mrtas_cli.scheduling.voyages import Voyages
from mrtas_cli.views.captions import persons, usv_title
from mrtas_cli.views.itinerary import Itinerary, Stage, past_deadline
from mrtas_cli.views.survivors import persons_in, survivor_notes
from mrtas_cli.wording.words import counted

# Times, each with the number of persons by then.
Tally = list[tuple[float, int]]


class TaskOutcome(NamedTuple):
    """A task that is urgent or late, or has persons.

    `persons` are those of its own who are taken on board, and `landed` is when the last of them is ashore.
    `so_far` counts all persons who are picked up by its end. `late` counts its deadline and its `land_by`.
    """

    task: Task
    usvs: tuple[str, ...]
    end: float
    late: float
    persons: int
    so_far: int
    landed: float | None


class RescueLead(NamedTuple):
    """`alarms` are what must not be missed, and `undone` says why of each task. All else is by time."""

    summary: list[str]
    # The sentences of the summary that tell who is last, where persons land, and what delays them.
    notes: list[str]
    alarms: list[str]
    undone: list[str]
    outcomes: list[TaskOutcome]
    picked_up: Tally
    landed: Tally
    # Persons on board of lost USVs, whom the plan does not take off.
    lost: int


def is_rescue(scenario: Scenario, plan: Plan) -> bool:
    """Whether there is anything to lead with."""
    return plan.lateness is not None or any(t.persons or t.weight or t.optional for t in scenario.tasks)


def rescue(
    scenario: Scenario, plan: Plan, fleet: Sequence[Itinerary], voyages: Voyages | None = None
) -> RescueLead:
    """For many plans of one scenario, pass the same `voyages` each time."""
    voyages = voyages or Voyages(scenario)
    lost = {usv.id: stages[-1].on_board for usv, _, stages in fleet if usv.id in voyages.past.lost and stages}
    taken_off = _taken_off(scenario, plan)
    not_safe = sum(max(0, count - taken_off[usv]) for usv, count in lost.items())
    routes = [_without_castaways(stages) if usv.id in lost else stages for usv, _, stages in fleet]
    picked_up = _tally([(stage.stop.end, stage.boarded) for route in routes for stage in route])
    landed = _tally([(stage.stop.end, stage.landed) for route in routes for stage in route])
    outcomes = _outcomes(scenario, plan, routes)
    undone = [_why(voyages, plan, scenario.task_by_id[task]) for task in plan.undone]
    notes = survivor_notes(scenario, routes)
    summary = [*_head_count(scenario, picked_up, landed, not_safe), *notes, *_delays(scenario, plan)]
    alarms = [*_lost_alarms(voyages, lost, taken_off), *_work_alarms(scenario, plan, outcomes)]
    return RescueLead(summary, notes, alarms, undone, outcomes, picked_up, landed, not_safe)


def _taken_off(scenario: Scenario, plan: Plan) -> Counter[str]:
    """By lost USV, the persons whom the plan takes off it."""
    taken_off = Counter[str]()
    for task in scenario.tasks:
        if task.from_usv is not None:
            taken_off[task.from_usv] += task.persons - plan.persons_left(task)
    return taken_off


def _without_castaways(stages: list[Stage]) -> list[Stage]:
    """Those whom a lost USV never landed are not safe, so they do not count as picked up."""
    return [stage._replace(boarded=0) if stage.ashore_at is None else stage for stage in stages]


def _tally(changes: Sequence[tuple[float, int]]) -> Tally:
    at: Counter[float] = Counter()
    for time, count in changes:
        at[time] += count
    times = sorted(time for time, count in at.items() if count)
    return list(zip(times, itertools.accumulate(at[time] for time in times), strict=True))


def _outcomes(scenario: Scenario, plan: Plan, routes: Sequence[list[Stage]]) -> list[TaskOutcome]:
    by_task: dict[str, list[Stage]] = {}
    for stage in itertools.chain(*routes):
        by_task.setdefault(stage.stop.id, []).append(stage)
    # The persons of a crowd count as each visit ends, which may be long before the task does.
    visits = (stage for crowd in plan.crowd_visits for stage in by_task[crowd])
    of_crowds = [(0, 0), *_tally([(stage.stop.end, stage.boarded) for stage in visits])]
    ends = {task: last_end(slots) for task, slots in plan.by_task.items()}
    outcomes, of_others = [], 0
    for task_id in sorted(ends, key=ends.__getitem__):
        task, stages, end = scenario.task_by_id[task_id], by_task[task_id], ends[task_id]
        late = max(past_deadline(scenario, stage.stop) for stage in stages)
        late = rounded(late + max(stage.landed_late for stage in stages))
        if not (task.weight or task.persons or late):
            continue
        if not task.is_crowd:
            of_others += sum(stage.boarded for stage in stages)
        _, from_crowds = of_crowds[bisect_right(of_crowds, end, key=itemgetter(0)) - 1]
        usvs = tuple(dict.fromkeys(slot.usv for slot in plan.slots_of(task_id)))
        taken = task.persons - plan.persons_left(task)
        outcomes.append(
            TaskOutcome(task, usvs, end, late, taken, of_others + from_crowds, _last_ashore(stages))
        )
    return outcomes


def _last_ashore(stages: Sequence[Stage]) -> float | None:
    """When the last who board at these stages is landed. None if any stay on board."""
    times = [stage.ashore_at for stage in stages if stage.boarded]
    return None if None in times else max((time for time in times if time is not None), default=None)


def _head_count(scenario: Scenario, picked_up: Tally, landed: Tally, lost: int) -> list[str]:
    figures, total = Figures(scenario), persons_in(scenario)
    if not total:
        return []
    by, saved = picked_up[-1] if picked_up else (0, 0)
    ashore_by, ashore = landed[-1] if landed else (0, 0)
    words = f"{saved:,} of {persons(total)} picked up" + (f" by {figures.when(by)}" if saved else "")
    if ashore:
        words += f"; {ashore:,} landed by {figures.when(ashore_by)}"
    for count, fate in ((saved - ashore, "still on board at the end"), (lost, "NOT safe, on a lost USV")):
        words += f"; {count:,} {fate}" if count else ""
    return [f"{words}."]


def _delays(scenario: Scenario, plan: Plan) -> list[str]:
    figures, sentences = Figures(scenario), []
    if plan.wait is not None:
        sentences.append(f"Urgent tasks are done after a mean wait of {figures.span(plan.wait)}.")
    if plan.lateness == 0:
        sentences.append("No task is late.")
    return sentences


def _lost_alarms(voyages: Voyages, lost: Mapping[str, int], taken_off: Counter[str]) -> Iterator[str]:
    scenario = voyages.scenario
    for usv, count in lost.items():
        if count > taken_off[usv]:
            title, when = usv_title(scenario.usv_by_id[usv]), Figures(scenario).when(voyages.past.lost[usv])
            in_part = f", and the plan takes off only {taken_off[usv]:,}" if taken_off[usv] else ""
            yield f"LOST: {title} had {persons(count)} on board at {when}{in_part}."


def _work_alarms(scenario: Scenario, plan: Plan, outcomes: Sequence[TaskOutcome]) -> list[str]:
    figures, alarms = Figures(scenario), []
    if plan.undone:
        left = sum(plan.persons_left(scenario.task_by_id[task]) for task in plan.undone)
        alarms.append(
            f"UNDONE: {counted(len(plan.undone), 'task')}" + (f", with {persons(left)}." if left else ".")
        )
    if plan.lateness:
        late = counted(len([outcome for outcome in outcomes if outcome.late]), "task")
        alarms.append(f"LATE: {late}, by {figures.span(plan.lateness)} in all.")
    return alarms


def _why(voyages: Voyages, plan: Plan, task: Task) -> str:
    about = [task.name] if task.name else []
    if task.id in plan.by_task:
        about.append(f"{plan.persons_left(task):,} of {persons(task.persons)} left")
    elif task.persons:
        about.append(persons(task.persons))
    if task.urgency:
        about.append(f"urgency {figure(task.urgency)}")
    title = task.id + (f" ({', '.join(about)})" if about else "")
    return f"{title}: {why_undone(voyages, plan, task.id)}"
