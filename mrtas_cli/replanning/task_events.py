"""What events do to tasks. Each returns its effect in words, or raises InputError."""

from dataclasses import replace

from mrtas_cli.mission.events import (
    AddTask,
    Assign,
    Cancel,
    Delay,
    Finished,
    MoveDeadline,
    MoveTask,
    SeaState,
    SetDrift,
    SetPersons,
    SetUrgency,
)
from mrtas_cli.mission.matching import assign_roles
from mrtas_cli.mission.scenario import Task
from mrtas_cli.mission.stops import Slot
from mrtas_cli.mission.units import spell, ticks, units
from mrtas_cli.plans.plan import last_end
from mrtas_cli.replanning.castaways import castaways_of, refuse_more_than_aboard
from mrtas_cli.replanning.past import point_reached, share_done
from mrtas_cli.replanning.situation import Situation, unknown, with_persons
from mrtas_cli.scheduling.eligibility import why_ineligible
from mrtas_cli.wording.faults import Fault, InputError
from mrtas_cli.wording.positions import degrees_and_minutes
from mrtas_cli.wording.words import counted, listed

_FINISHED_STAYS = "Finished work stays; take the event out."


def delay(situation: Situation, event: Delay) -> str:
    task = situation.task(event.task)
    effect = f"task {task.id} is delayed by {situation.span(event.by)}"
    # Work that is due just now may still turn out to be late.
    if as_planned := situation.at_work(task.id):
        situation.move_ends(task.id, lambda end: units(ticks(end) + ticks(event.by)))
        end = situation.moment(last_end(situation.started[task.id]))
        effect += f": it is running on {situation.crew_of(task.id)} and now ends at {end}"
        return f"{effect}; {_set_back(situation, as_planned[0])}" if task.has_track else effect
    if not situation.is_waiting(task.id):
        due = last_end(situation.started[task.id])
        remedy = f"If it is in fact still running, replan with now at {spell(due)} or before."
        raise InputError(Fault(f"{situation.state_of(task.id)}, before now", remedy))
    starts = (slot.start for slot in situation.plan.slots_of(task.id) if slot.start >= situation.now)
    # A task that is new or was left undone has no planned start.
    planned = min(starts, default=situation.now)
    release = units(max(ticks(planned), ticks(task.release)) + ticks(event.by))
    situation.tasks[task.id] = replace(task, release=release)
    what = "its next visit" if task.id in situation.started else "it"
    return f"{effect}: {what} cannot start before {situation.moment(release)}"


def _set_back(situation: Situation, as_planned: Slot) -> str:
    """A clause on where delayed work is taken to be, since its whole track is stretched to the new end."""
    task, now = situation.tasks[as_planned.task], situation.now
    delayed = situation.at_work(task.id)[0]
    where = degrees_and_minutes(point_reached(situation.old, delayed, now).position)
    share_lost = share_done(as_planned, now) - share_done(delayed, now)
    miles = share_lost * situation.old.tracks.track(task, delayed.start).miles
    return f"it is taken to have reached {where}, {spell(round(miles, 2))} NM less of its track than planned"


def finish(situation: Situation, event: Finished) -> str:
    task = situation.task(event.task).id
    if situation.is_waiting(task) and not situation.at_work(task):
        remedy = "Only running work can end early. If it needs no doing, use a cancel event."
        raise InputError(Fault(situation.state_of(task), remedy))
    if (due := last_end(situation.started[task])) < situation.now:
        raise InputError(Fault(f"{situation.state_of(task)}, before now", _FINISHED_STAYS))
    slots = situation.at_work(task)
    situation.move_ends(task, lambda _: situation.now)
    sooner = f"{situation.span(due - situation.now)} sooner than planned"
    # A tow or a survey is finished at its end, but a search wherever it finds what it looks for.
    if situation.tasks[task].search and due > situation.now:
        situation.ended_early += slots
        where = degrees_and_minutes(point_reached(situation.old, slots[0], situation.now).position)
        return f"task {task} is finished, {sooner}, and leaves {situation.crew_of(task)} at {where}"
    if situation.persons_waiting(task):
        return f"{situation.crew_of(task)} finished at task {task}, {sooner}; its other persons still wait"
    return f"task {task} is finished, {sooner}"


def add(situation: Situation, event: AddTask) -> str:
    task = event.task
    if task.id in situation.tasks:
        raise InputError(Fault(f"there is a task {task.id} already", "Give the new task an id of its own."))
    if task.position is not None and not situation.old.has_positions:
        situation.tasks[task.id] = replace(task, position=None)
        raise InputError(Fault(f"task {task.id} has a position, and no other task has", "Leave it out."))
    if isinstance(task.to, str) and task.to not in situation.old.haven_by_id:
        situation.tasks[task.id] = replace(task, to=None)
        cause = f"the to of task {task.id} is {task.to}, which is no haven"
        havens = f", or one of: {', '.join(situation.old.haven_by_id)}" if situation.old.havens else ""
        raise InputError(Fault(cause, f"Give a position{havens}."))
    situation.tasks[task.id] = task
    situation.seen[task.id] = situation.now if event.seen is None else event.seen
    effect = f"task {task.id} ({task.name}) is added" if task.name else f"task {task.id} is added"
    return f"{effect}, before {listed('task', event.before)}" if event.before else effect


def put_before(situation: Situation, event: AddTask) -> None:
    """The second half of `add`, for when all new tasks are known."""
    new = event.task.id
    faults: list[Fault] = []
    for other in event.before:
        if (follower := situation.tasks.get(other)) is None:
            faults += unknown("task", other, situation.tasks).faults
        elif other in situation.started:
            cause = f"task {new} cannot come first: {situation.state_of(other)}"
            faults.append(Fault(cause, f"Take {other} out of before."))
        elif new not in follower.after:
            situation.tasks[other] = replace(follower, after=(*follower.after, new))
    if faults:
        raise InputError(faults)


def cancel(situation: Situation, event: Cancel) -> str:
    task = situation.task(event.task).id
    running = situation.running(task)
    if task in situation.cancelled:
        raise InputError(Fault(f"task {task} is cancelled twice", "Take one of the two events out."))
    if running and not event.abort and not situation.is_waiting(task):
        raise InputError(Fault(situation.state_of(task), "To break it off, use an abort event."))
    if not running and not situation.is_waiting(task):
        raise InputError(Fault(situation.state_of(task), _FINISHED_STAYS))
    effect = f"task {task} is cancelled"
    if running and event.abort:
        crew = [slot.usv for slot in situation.stop(task)]
        effect = f"task {task} is broken off, and {listed('USV', crew)} {'are' if crew[1:] else 'is'} free"
    if task in situation.started:
        effect += f"; it keeps the {counted(situation.persons_taken(task), 'person')} of its visits so far"
    elif len(situation.gone()) + 1 == len(situation.tasks):
        raise InputError(Fault(f"without task {task} the mission has no task at all", "Keep at least one."))
    situation.cancelled.add(task)
    return effect


def move_deadline(situation: Situation, event: MoveDeadline) -> str:
    task = situation.task(event.task)
    if not situation.is_waiting(task.id) and not situation.running(task.id):
        raise InputError(Fault(situation.state_of(task.id), _FINISHED_STAYS))
    situation.tasks[task.id] = replace(task, deadline=event.to)
    if event.to is None:
        return f"task {task.id} has no deadline any more"
    return f"task {task.id} must now end by {situation.moment(event.to)}"


def change_sea_state(situation: Situation, event: SeaState) -> str:
    for task in map(situation.task, event.tasks):
        situation.tasks[task.id] = replace(task, sea_state=event.state)
    if event.tasks:
        return f"the sea state at {listed('task', event.tasks)} is now {event.state}"
    situation.sea_state = event.state
    waiting = (task for task in situation.tasks.values() if situation.is_waiting(task.id))
    own = [task.id for task in waiting if task.sea_state not in (None, event.state)]
    effect = f"the sea state is now {event.state}"
    return f"{effect} (a task's own state still holds: {listed('task', own)})" if own else effect


def move(situation: Situation, event: MoveTask) -> str:
    _refuse_running_search(situation, event.task)
    task = _waiting(situation, event.task, "moved")
    situation.need_positions()
    situation.moved[task.id] = event.position
    situation.seen[task.id] = seen = situation.now if event.seen is None else event.seen
    where = degrees_and_minutes(event.position)
    effect = f"task {task.id} is now at {where}"
    if situation.new_drifts.get(task.id, task.drift):
        effect = f"task {task.id} was at {where} at {situation.moment(seen)}, and drifts from there"
    elif seen != situation.now:
        effect += "; seen has no effect, since it has no drift"
    if task.to or task.via:
        return f"{effect}; the rest of its track stays"
    if task.search and (task.search.done or any(slot.task == task.id for slot in situation.stopped)):
        return f"{effect}; its search begins again"
    return effect


def set_drift(situation: Situation, event: SetDrift) -> str:
    _refuse_running_search(situation, event.task)
    task = _waiting(situation, event.task, "given another drift")
    situation.need_positions()
    situation.new_drifts[task.id] = drift = event.to
    if drift is None or not drift.speed:
        return f"task {task.id} does not drift any more"
    knots, degrees = spell(round(drift.speed, 2)), spell(round(drift.toward, 1))
    return f"task {task.id} now drifts at {knots} kn toward {degrees}°"


def _refuse_running_search(situation: Situation, task_id: str) -> None:
    """News of a missing person must not be dropped, as the remedy for other running work would advise."""
    if situation.task(task_id).search and situation.running(task_id):
        remedy = (
            "A running search keeps its pattern. To search elsewhere or with another drift, "
            f"write an abort event for task {task_id}, and an add_task with a new id, in place of this event."
        )
        raise InputError(Fault(situation.state_of(task_id), remedy))


def set_urgency(situation: Situation, event: SetUrgency) -> str:
    task = _waiting(situation, event.task, "given another urgency")
    situation.tasks[task.id] = task = task.with_urgency(event.to)
    return f"the urgency of task {task.id} is now {spell(task.urgency or 0)}"


def note_recount(situation: Situation, event: SetPersons) -> None:
    """The first half of `set_persons`: more may be found at a crowd that was thought to be all on board."""
    task = situation.tasks.get(event.task)
    if task and task.is_crowd:
        situation.recounted.add(task.id)


def set_persons(situation: Situation, event: SetPersons) -> str:
    task = _waiting(situation, event.task, "given another count of persons")
    followers = [other for other in situation.started if task.id in situation.tasks[other].after]
    if followers and event.to:
        cause = f"task {task.id} cannot go on, since what follows it has started: {listed('task', followers)}"
        raise InputError(Fault(cause, "Add a task for these persons with add_task."))
    waiting, taken = situation.persons_waiting(task.id), situation.persons_taken(task.id)
    situation.tasks[task.id] = with_persons(task, taken + event.to)
    if task.from_usv and (lost := castaways_of(situation.scenario()).get(task.from_usv)):
        refuse_more_than_aboard(lost)
    effect = f"task {task.id} now has {counted(event.to, 'person')}"
    if taken:
        return f"{effect} waiting, in place of {waiting}, beside the {taken} of its visits so far"
    effect += f", in place of {waiting}"
    if event.to:
        return effect
    # These keys need persons.
    situation.tasks[task.id] = replace(situation.tasks[task.id], boarding=None, land_by=None)
    if lapsed := [key for key in ("boarding", "land_by") if getattr(task, key) is not None]:
        effect += f", and so loses its {' and '.join(lapsed)}"
    return f"{effect}; it is still to be done unless it is cancelled"


def assign(situation: Situation, event: Assign) -> str:
    task = replace(_waiting(situation, event.task, "assigned"), assigned=())
    if not event.usvs:
        situation.tasks[task.id] = task
        return f"task {task.id} may be done by any eligible USV"
    named = [situation.usv(usv).id for usv in event.usvs]
    mission = situation.scenario()
    # A task that is moved has its new position only there, and one that is cancelled is missing.
    unassigned = replace(mission.task_by_id.get(task.id, task), assigned=())
    eligible = [option.usv for option in mission.options(unassigned)]
    choice = (
        f"Choose from {listed('USV', eligible)}." if eligible else "Take the event out: no USV can do it."
    )
    if unfit := [usv for usv in named if usv not in eligible]:
        reasons = "; ".join(why_ineligible(mission, unassigned, unfit))
        cause = f"{listed('USV', unfit)} {'is' if len(unfit) == 1 else 'are'} not eligible for task {task.id}"
        raise InputError(Fault(f"{cause}: {reasons}", choice))
    if assign_roles(mission.roles(replace(unassigned, assigned=event.usvs))) is None:
        cause = f"{listed('USV', named)} cannot make up the team of {task.team_size} for task {task.id}"
        raise InputError(Fault(cause, f"Name a USV for each of its roles. {choice}"))
    situation.tasks[task.id] = replace(task, assigned=event.usvs)
    return f"task {task.id} may be done only by {listed('USV', named)}"


def _waiting(situation: Situation, task_id: str, changed: str) -> Task:
    task = situation.task(task_id)
    if not situation.is_waiting(task.id):
        remedy = f"Only waiting work can be {changed}; take the event out."
        raise InputError(Fault(situation.state_of(task.id), remedy))
    return task
