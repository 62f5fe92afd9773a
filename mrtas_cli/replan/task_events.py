"""What events do to tasks. Each returns its effect in words, or raises InputError."""

from collections.abc import Iterator
from dataclasses import replace

from mrtas_cli.model.events import AddTask, Cancel, Delay, MoveDeadline, SeaState
from mrtas_cli.model.faults import Fault, InputError
from mrtas_cli.model.units import spell, ticks, units
from mrtas_cli.replan.situation import Situation, listed, unknown


def delay(situation: Situation, event: Delay) -> str:
    task = situation.task(event.task)
    effect = f"task {task.id} is delayed by {spell(event.by)}"
    if slot := situation.started.get(task.id):
        # Work that is due just now may still turn out to be late.
        if slot.end < situation.now:
            remedy = f"If it is in fact still running, replan with now at {spell(slot.end)} or before."
            raise InputError(Fault(f"{situation.state_of(task.id)}, before now", remedy))
        end = units(ticks(slot.end) + ticks(event.by))
        situation.started[task.id] = slot._replace(end=end)
        return f"{effect}: it is running on USV {slot.usv} and now ends at {spell(end)}"
    release = units(max(ticks(situation.planned[task.id].start), ticks(task.release)) + ticks(event.by))
    situation.tasks[task.id] = replace(task, release=release)
    return f"{effect}: it cannot start before {spell(release)}"


def add(situation: Situation, event: AddTask) -> str:
    task = event.task
    if task.id in situation.tasks:
        raise InputError(Fault(f"there is a task {task.id} already", "Give the new task an id of its own."))
    situation.tasks[task.id] = task
    name = f" ({task.name})" if task.name else ""
    return f"task {task.id}{name} is added" + (
        f", before {listed('task', event.before)}" if event.before else ""
    )


def link(situation: Situation, event: AddTask) -> None:
    """Tie an added task into the mission, once all new tasks and USVs are known."""
    new = event.task.id
    if faults := list(_misfits(situation, event)):
        raise InputError(faults)
    for other in event.before:
        follower = situation.tasks[other]
        if new not in follower.after:
            situation.tasks[other] = replace(follower, after=(*follower.after, new))
    if cycle := _cycle_through(situation, new):
        raise InputError(
            Fault(
                f"task {new} would make a cycle: {' → '.join(cycle)}", "Take one out of its after or before."
            )
        )


def _misfits(situation: Situation, event: AddTask) -> Iterator[Fault]:
    task = event.task
    for other in (*task.after, *event.before):
        if other not in situation.tasks:
            yield from unknown("task", other, situation.tasks).faults
    for other in event.before:
        if other in situation.started:
            yield Fault(
                f"task {task.id} cannot come first: {situation.state_of(other)}", "Take it out of before."
            )
    for option in task.options:
        if option.usv not in situation.usvs:
            yield from unknown("USV", option.usv, situation.usvs).faults
    if situation.old.has_positions and task.position is None:
        yield Fault(f"task {task.id} has no position, and all other tasks have", "Add position: {lat, lon}.")
    if task.position is not None and not situation.old.has_positions:
        yield Fault(f"task {task.id} has a position, and no other task has", "Leave its position out.")


def _cycle_through(situation: Situation, task: str) -> list[str]:
    leads_to: dict[str, str] = {}
    frontier = [task]
    for later in frontier:
        for earlier in situation.tasks[later].after:
            if earlier in situation.tasks and earlier not in leads_to:
                leads_to[earlier] = later
                frontier.append(earlier)
    if task not in leads_to:
        return []
    cycle = [task, leads_to[task]]
    while cycle[-1] != task:
        cycle.append(leads_to[cycle[-1]])
    return cycle


def cancel(situation: Situation, event: Cancel) -> str:
    task = situation.task(event.task).id
    running = situation.running(task)
    if task in situation.cancelled:
        raise InputError(Fault(f"task {task} is cancelled twice", "Take one of the two events out."))
    if running and not event.abort:
        raise InputError(Fault(situation.state_of(task), f"To break it off, write abort: {task}."))
    if task in situation.started and not running:
        raise InputError(Fault(situation.state_of(task), "Finished work stays; take the event out."))
    if len(situation.cancelled) + 1 == len(situation.tasks):
        raise InputError(Fault(f"without task {task} the mission has no task at all", "Keep at least one."))
    situation.cancelled.add(task)
    if not running:
        return f"task {task} is cancelled"
    situation.stop(task)
    return f"task {task} is broken off, and USV {running.usv} is free"


def move_deadline(situation: Situation, event: MoveDeadline) -> str:
    task = situation.task(event.task)
    if task.id in situation.started and not situation.running(task.id):
        raise InputError(Fault(situation.state_of(task.id), "Finished work stays; take the event out."))
    situation.tasks[task.id] = replace(task, deadline=event.to)
    if event.to is None:
        return f"task {task.id} has no deadline any more"
    return f"task {task.id} must now end by {spell(event.to)}"


def change_sea_state(situation: Situation, event: SeaState) -> str:
    for task in map(situation.task, event.tasks):
        situation.tasks[task.id] = replace(task, sea_state=event.state)
    if event.tasks:
        return f"the sea state at {listed('task', event.tasks)} is now {event.state}"
    situation.sea_state = event.state
    own = [
        task.id for task in situation.tasks.values() if task.sea_state and task.id not in situation.started
    ]
    effect = f"the sea state is now {event.state}"
    return f"{effect}, but for {listed('task', own)}, whose own state holds" if own else effect
