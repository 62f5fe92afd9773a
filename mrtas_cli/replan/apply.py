"""From a plan under way and a list of events to the mission that is left to plan."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

from mrtas_cli.model.events import AddTask, Cancel, Delay, Events, MoveDeadline, SeaState, UsvJoins, UsvLost
from mrtas_cli.model.faults import Fault, InputError
from mrtas_cli.model.plan import Plan
from mrtas_cli.model.scenario import Scenario
from mrtas_cli.model.units import spell
from mrtas_cli.replan import fleet_events, task_events
from mrtas_cli.replan.situation import Situation

# All events happen at `now`, so their order in the file must not matter. They take effect in this order,
# in which each kind finds what it may refer to: a task that is to be redone, a new task, a new USV.
_HANDLERS: dict[type, Callable[[Situation, Any], str]] = {
    Delay: task_events.delay,
    UsvLost: fleet_events.lose,
    AddTask: task_events.add,
    UsvJoins: fleet_events.join,
    MoveDeadline: task_events.move_deadline,
    SeaState: task_events.change_sea_state,
    Cancel: task_events.cancel,
}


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

    def attempt(kind: type, handler: Callable[[Situation, Any], str | None]) -> None:
        for number, event in enumerate(events.events):
            if isinstance(event, kind) and all(number != failed for failed, _ in faults):
                try:
                    effects[number] = handler(situation, event) or effects[number]
                except InputError as error:
                    faults.extend((number, fault) for fault in error.faults)

    for kind, handler in _HANDLERS.items():
        attempt(kind, handler)
    attempt(AddTask, task_events.link)
    if faults:
        raise InputError(
            _placed(fault, number, events) for number, fault in sorted(faults, key=lambda f: f[0])
        )
    return Applied(situation.scenario(), tuple(effects[number] for number in sorted(effects)))


def _placed(fault: Fault, number: int, events: Events) -> Fault:
    event = events.events[number]
    return replace(fault, cause=f"event {number + 1} ({event.key}): {fault.cause}", where=event.where)
