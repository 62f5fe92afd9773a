"""From a plan under way and a list of events to the mission that is left to plan."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from mrtas_cli.formats.validation.all_rules import broken_rules
from mrtas_cli.mission.events import (
    AddTask,
    Assign,
    Cancel,
    Delay,
    Event,
    Events,
    Finished,
    MoveDeadline,
    MoveTask,
    MoveUntil,
    SeaState,
    SetDrift,
    SetPersons,
    SetReserve,
    SetUrgency,
    UsvAt,
    UsvJoins,
    UsvLost,
)
from mrtas_cli.mission.figures import Figures
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.mission.units import spell
from mrtas_cli.plans.plan import Plan
from mrtas_cli.replanning import castaways, fleet_events, joining, task_events
from mrtas_cli.replanning.situation import Situation
from mrtas_cli.scheduling.overruns import is_overrun_warning, overrun_warnings
from mrtas_cli.wording.faults import Fault, InputError

# All events happen at `now`, so their order in the file must not matter. They take effect in this order,
# in which each kind finds what it may refer to: a new task, a task that is to be redone, a new USV.
# The effect of an event with several steps is what they return, joined.
_STEPS: list[tuple[type, Callable[[Situation, Any], str | None]]] = [
    (AddTask, task_events.add),
    (SetPersons, task_events.note_recount),
    (Delay, task_events.delay),
    (MoveDeadline, task_events.move_deadline),
    (Finished, task_events.finish),
    (UsvLost, fleet_events.lose),
    (AddTask, task_events.put_before),
    (UsvJoins, joining.join),
    (MoveUntil, fleet_events.move_until),
    (SetReserve, fleet_events.set_reserve),
    (SetDrift, task_events.set_drift),
    (MoveTask, task_events.move),
    (SeaState, task_events.change_sea_state),
    (Cancel, task_events.cancel),
    (UsvAt, fleet_events.sight),
    (SetPersons, task_events.set_persons),
    (AddTask, castaways.take_off),
    (AddTask, castaways.guess_usv),
    (SetUrgency, task_events.set_urgency),
    (Assign, task_events.assign),
]
_NO_EVENT = -1


class Applied(NamedTuple):
    """`effects` says in a sentence what each event did, in the order of the file."""

    scenario: Scenario
    effects: tuple[str, ...]


def apply_events(scenario: Scenario, plan: Plan, events: Events) -> Applied:
    """Raises InputError with every event that cannot apply."""
    if scenario.progress and events.now < scenario.progress.now:
        show = partial(Figures(scenario).moment, seconds=True) if scenario.start else spell
        cause = f"now is {show(events.now)}, but this run was replanned at {show(scenario.progress.now)}"
        remedy = "Give that time or a later one, or replan the run from before it."
        raise InputError(Fault(cause, remedy, events.where))

    situation = Situation(scenario, plan, events.now)
    effects: dict[int, str] = {}
    faults = list(_contradictions(events))
    refused = {number for number, _ in faults}
    numbered = [(n, event) for n, event in joining.sisters_first(events.events) if n not in refused]
    for kind, step in _STEPS:
        for number, event in numbered:
            if isinstance(event, kind):
                try:
                    effects[number] = effects.get(number, "") + (step(situation, event) or "")
                except InputError as error:
                    faults += [(number, fault) for fault in error.faults]
    changed = situation.scenario()
    faults += _broken_rules(changed, events)
    if faults:
        faults.sort(key=lambda pair: pair[0])
        raise InputError(_placed(fault, number, events) for number, fault in faults)
    lasting = [warning for warning in scenario.warnings if not _is_worked_out_afresh(warning)]
    current = *castaways.alarms(changed), *overrun_warnings(changed)
    warnings = tuple(dict.fromkeys((*current, *lasting, *events.warnings)))
    return Applied(replace(changed, warnings=warnings), tuple(effects[n] for n in sorted(effects)))


def _is_worked_out_afresh(warning: str) -> bool:
    """Whether events may have put its cause right, so that each replan works it out again.

    A run stores only the text. To work out the old warnings again and compare them would miss those that
    an earlier release worded otherwise, and those of a scenario.yaml that has been edited since.
    """
    return castaways.is_alarm(warning) or is_overrun_warning(warning)


def _contradictions(events: Events) -> Iterator[tuple[int, Fault]]:
    """Two events that set one thing differently; which of them won would hang on their order."""
    stated: dict[str, object] = {}
    for number, event in enumerate(events.events):
        for subject, value in _statements(event):
            if stated.setdefault(subject, value) != value:
                cause = f"an earlier event says otherwise of {subject}"
                yield number, Fault(cause, "All events happen at now: keep only the one that holds.")


def _statements(event: Event) -> list[tuple[str, object]]:
    match event:
        case Delay(task) | Finished(task):
            return [(f"the end of task {task}", event.key)]
        case MoveDeadline(task, value) | SetUrgency(task, value) | SetPersons(task, value):
            return [(f"the {event.key} of task {task}", value)]
        case Assign(task, usvs):
            return [(f"who may do task {task}", set(usvs))]
        case MoveTask(task, position):
            return [(f"the position of task {task}", (position, event.seen))]
        case SetDrift(task, drift):
            return [(f"the drift of task {task}", drift)]
        case UsvAt(usv, position):
            return [(f"the position of USV {usv}", position)]
        case MoveUntil(usv, value) | SetReserve(usv, value):
            return [(f"the {event.key} of USV {usv}", value)]
        case SeaState(state, tasks):
            return [(f"the sea state at task {task}", state) for task in tasks] or [("the sea state", state)]
    return []


def _broken_rules(scenario: Scenario, events: Events) -> Iterator[tuple[int, Fault]]:
    """The rules of any scenario, each breach with the event that brought the task or USV concerned."""
    numbered = list(enumerate(events.events))
    new_tasks = {event.task.id: number for number, event in numbered if isinstance(event, AddTask)}
    moved = {event.task: number for number, event in numbered if isinstance(event, MoveTask)}
    new_usvs = {event.usv.id: number for number, event in numbered if isinstance(event, UsvJoins)}
    for trail, cause, remedy in broken_rules(scenario):
        match trail:
            case ("tasks", int(task), "after", int(other)) if scenario.tasks[task].id not in new_tasks:
                number = new_tasks.get(scenario.tasks[task].after[other], _NO_EVENT)
            case ("tasks", int(task), "position", *_) if scenario.tasks[task].id in moved:
                number = moved[scenario.tasks[task].id]
            case ("tasks", int(task), *_):
                number = new_tasks.get(scenario.tasks[task].id, _NO_EVENT)
            case ("usvs", int(usv), *_):
                number = new_usvs.get(scenario.usvs[usv].id, _NO_EVENT)
            case _:
                number = _NO_EVENT
        yield number, Fault(cause, remedy)


def _placed(fault: Fault, number: int, events: Events) -> Fault:
    if number == _NO_EVENT:
        return replace(fault, cause=f"after these events, {fault.cause}", where=events.where)
    event = events.events[number]
    return replace(fault, cause=f"{event.key}: {fault.cause}", where=event.where)
