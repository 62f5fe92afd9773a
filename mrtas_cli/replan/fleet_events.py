"""What events do to the fleet. Each returns its effect in words, or raises InputError."""

from dataclasses import fields, replace

from mrtas_cli.model.events import UsvJoins, UsvLost
from mrtas_cli.model.faults import Fault, InputError
from mrtas_cli.model.scenario import Usv
from mrtas_cli.model.units import spell
from mrtas_cli.replan.situation import Situation, unknown

# What a USV does not share with its sister.
_ITS_OWN = {"id", "name", "position", "ready"}


def lose(situation: Situation, event: UsvLost) -> str:
    usv = situation.usv(event.usv).id
    if usv in situation.lost:
        cause = f"USV {usv} was already lost at {spell(situation.lost[usv])}"
        raise InputError(Fault(cause, "Take the event out: a run remembers earlier events."))
    situation.lost[usv] = situation.now
    for task, slot in situation.started.items():
        if slot.usv == usv and situation.running(task):
            situation.stop(task)
            return f"USV {usv} is lost, and task {task}, which it had begun, must be done again"
    return f"USV {usv} is lost"


def join(situation: Situation, event: UsvJoins) -> str:
    usv = _newcomer(situation, event)
    faults = [
        fault
        for task in event.options
        if task not in situation.tasks
        for fault in unknown("task", task, situation.tasks).faults
    ]
    if situation.old.has_positions and not usv.speed:
        faults.append(
            Fault(f"USV {usv.id} has no speed", "Add speed, in knots, or like: with a sister's id.")
        )
    # Known even if faulty, so that other events that name it are not faulted as well.
    situation.usvs[usv.id] = usv
    if faults:
        raise InputError(faults)

    fleet = replace(situation.old, usvs=tuple(situation.usvs.values()))
    able = 0
    for task in [
        task
        for task in situation.tasks.values()
        if task.id not in situation.started or situation.running(task.id)
    ]:
        options = {option.usv: option for option in task.options}
        if event.like in options:
            options.setdefault(usv.id, replace(options[event.like], usv=usv.id))
        if task.id in event.options:
            options = {option.usv: option for option in fleet.capable(task)} | {
                usv.id: event.options[task.id]
            }
        if options:
            # A task that was matched by capability lists its options from here on.
            task = replace(task, options=tuple(options.values()), duration=None, resource=None, parts=None)
            situation.tasks[task.id] = task
        able += task.id not in situation.started and any(o.usv == usv.id for o in fleet.capable(task))
    effect = f"USV {usv.id} joins, ready at {spell(usv.ready)}, and is fit for"
    return (
        f"{effect} {able} of the waiting tasks"
        if able
        else f"{effect} no waiting task (see like, options and limits)"
    )


def _newcomer(situation: Situation, event: UsvJoins) -> Usv:
    usv = event.usv
    if usv.id in situation.usvs:
        remedy = "Give it an id of its own."
        if usv.id in situation.lost:
            remedy = f"A lost USV that comes back takes a new id, with like: {usv.id}."
        raise InputError(Fault(f"there is a USV {usv.id} already", remedy))
    if event.like is not None:
        sister = situation.usv(event.like)
        shared = {field.name for field in fields(Usv)} - _ITS_OWN - event.given
        usv = replace(usv, **{name: getattr(sister, name) for name in shared})
    return replace(usv, ready=max(usv.ready, situation.now))
