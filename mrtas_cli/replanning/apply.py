"""From a plan under way and a list of events to the mission that is left to plan."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any, NamedTuple

from mrtas_cli.formats.validation import breaches
from mrtas_cli.model.events import AddTask, Cancel, Delay, Events, MoveDeadline, SeaState, UsvJoins, UsvLost
from mrtas_cli.model.faults import Fault, InputError
from mrtas_cli.model.plan import Plan
from mrtas_cli.model.scenario import Scenario
from mrtas_cli.model.units import spell
from mrtas_cli.replanning import fleet_events, task_events
from mrtas_cli.replanning.situation import Situation

# All events happen at `now`, so their order in the file must not matter. They take effect in this order,
# in which each kind finds what it may refer to: a task that is to be redone, a new task, a new USV.
_STEPS: list[tuple[type, Callable[[Situation, Any], str | None]]] = [
    (Delay, task_events.delay),
    (UsvLost, fleet_events.lose),
    (AddTask, task_events.add),
    (AddTask, task_events.put_before),
    (UsvJoins, fleet_events.join),
    (MoveDeadline, task_events.move_deadline),
    (SeaState, task_events.change_sea_state),
    (Cancel, task_events.cancel),
]
_NO_EVENT = -1


class Applied(NamedTuple):
    """`effects` says in a sentence what each event did, in the order of the file."""

    scenario: Scenario
    effects: tuple[str, ...]


def apply_events(scenario: Scenario, plan: Plan, events: Events) -> Applied:
    """Raises InputError with every event that cannot apply."""
    if scenario.progress and events.now < scenario.progress.now:
        cause = f"now is {spell(events.now)}, but this run was replanned at {spell(scenario.progress.now)}"
        remedy = "Give that time or a later one, or replan the run from before it."
        raise InputError(Fault(cause, remedy, events.where))

    situation = Situation(scenario, plan, events.now)
    effects: dict[int, str] = {}
    faults: list[tuple[int, Fault]] = []
    for kind, step in _STEPS:
        for number, event in enumerate(events.events):
            if isinstance(event, kind):
                try:
                    effects.setdefault(number, step(situation, event) or "")
                except InputError as error:
                    faults += [(number, fault) for fault in error.faults]
    changed = situation.scenario()
    faults += _broken_rules(changed, events)
    if faults:
        faults.sort(key=lambda pair: pair[0])
        raise InputError(_placed(fault, number, events) for number, fault in faults)
    return Applied(changed, tuple(effects[number] for number in sorted(effects)))


def _broken_rules(scenario: Scenario, events: Events) -> Iterator[tuple[int, Fault]]:
    """The rules of any scenario, each breach with the event that brought the task or USV concerned."""
    numbered = list(enumerate(events.events))
    new_tasks = {event.task.id: number for number, event in numbered if isinstance(event, AddTask)}
    new_usvs = {event.usv.id: number for number, event in numbered if isinstance(event, UsvJoins)}
    for trail, cause, remedy in breaches(scenario):
        match trail:
            case ("tasks", int(task), "after", int(other)) if scenario.tasks[task].id not in new_tasks:
                number = new_tasks.get(scenario.tasks[task].after[other], _NO_EVENT)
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
