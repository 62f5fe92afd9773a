"""What events do to the fleet. Each returns its effect in words, or raises InputError."""

from dataclasses import fields, replace

from mrtas_cli.model.events import UsvJoins, UsvLost
from mrtas_cli.model.faults import Fault, InputError
from mrtas_cli.model.scenario import Scenario, Task, Usv
from mrtas_cli.model.units import spell
from mrtas_cli.replanning.situation import Situation, unknown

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
    situation.usvs[usv.id] = usv
    if strangers := [task for task in event.options if task not in situation.tasks]:
        raise InputError(
            fault for task in strangers for fault in unknown("task", task, situation.tasks).faults
        )

    mission = replace(situation.old, usvs=tuple(situation.usvs.values()))
    fit_for = 0
    for task_id, task in situation.tasks.items():
        # Running work counts too: a later event may have it done again.
        if task_id not in situation.started or situation.running(task_id):
            situation.tasks[task_id] = task = _with_newcomer(mission, task, event)
            fit_for += task_id not in situation.started and any(
                o.usv == usv.id for o in mission.capable(task)
            )
    effect = f"USV {usv.id} joins, ready at {spell(usv.ready)}"
    if not fit_for:
        return f"{effect}, but can do no waiting task; like, options or limits would give it some"
    return f"{effect}, and can do {fit_for} of the waiting tasks"


def _with_newcomer(mission: Scenario, task: Task, event: UsvJoins) -> Task:
    usv = event.usv.id
    sisters = next((option for option in task.options if option.usv == event.like), None)
    if own := event.options.get(task.id):
        # A task that was matched by capability lists its options from here on.
        others = (option for option in mission.capable(task) if option.usv != usv)
        return replace(task, options=(*others, own), duration=None, resource=None, parts=None)
    if sisters and all(option.usv != usv for option in task.options):
        return replace(task, options=(*task.options, replace(sisters, usv=usv)))
    return task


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
