"""What events do to the USVs of the fleet. Each returns its effect in words, or raises InputError."""

from dataclasses import replace

from mrtas_cli.mission.events import MoveUntil, SetReserve, UsvAt, UsvLost
from mrtas_cli.mission.stops import Slot
from mrtas_cli.mission.units import spell
from mrtas_cli.replanning.past import point_reached, share_done
from mrtas_cli.replanning.situation import Situation
from mrtas_cli.scheduling.voyages import Voyages
from mrtas_cli.wording.faults import Fault, InputError
from mrtas_cli.wording.positions import degrees_and_minutes
from mrtas_cli.wording.words import counted


def lose(situation: Situation, event: UsvLost) -> str:
    usv = situation.usv(event.usv).id
    if usv in situation.lost:
        cause = f"USV {usv} was already lost at {situation.moment(situation.lost[usv])}"
        raise InputError(Fault(cause, "Take the event out: a run remembers earlier events."))
    situation.lost[usv] = situation.now
    if call := situation.running_call(usv):
        # Nobody is known to have landed before a call ends.
        situation.calls.remove(call)
        situation.stopped_calls.append(call)
    if task := situation.running_task(usv):
        # A team stops together, but other visits to a crowd go on.
        situation.stop(task, usv if situation.tasks[task].is_crowd else None)
    effect = f"USV {usv} is lost"
    # A USV that has only just joined has no voyage yet.
    voyage = Voyages(situation.old, situation.past()).so_far.get(usv)
    if voyage and voyage.boat.aboard:
        effect += f" with {counted(voyage.boat.aboard, 'person')} on board"
    # Also where the loss of another member has already stopped its team.
    if slot := next((slot for slot in situation.stopped if slot.usv == usv), None):
        effect += f", and {_what_is_left(situation, slot)}"
    return effect


def _what_is_left(situation: Situation, slot: Slot) -> str:
    """A clause on the work that a lost USV had begun."""
    task = situation.tasks[slot.task]
    if task.is_crowd:
        return f"those whom it was taking from task {task.id} wait again"
    if not task.has_track:
        return f"task {task.id}, which it had begun, must be done again"
    where = degrees_and_minutes(point_reached(situation.old, slot, situation.now).position)
    percent_left = max(1, round(100 * (1 - share_done(slot, situation.now))))
    clause = f"task {task.id} is broken off at {where}, with {percent_left}% of it left"
    return f"{clause} and {counted(task.persons, 'person')} still waiting" if task.persons else clause


def sight(situation: Situation, event: UsvAt) -> str:
    usv = situation.usv(event.usv).id
    situation.need_positions()
    if usv in situation.earlier.lost:
        cause = f"USV {usv} was lost at {situation.moment(situation.lost[usv])}"
        remedy = f"A lost USV that comes back joins under a new id, with {usv} as its `like`."
        raise InputError(Fault(cause, remedy))
    if task := situation.running_task(usv):
        remedy = f"If it has left that work, add a finished or an abort event for task {task}."
        if situation.tasks[task].has_track:
            remedy += " If it is only behind on its track, give a delay in place of this event."
        raise InputError(Fault(f"USV {usv} is at work: {situation.state_of(task)}", remedy))
    if call := situation.running_call(usv):
        cause = f"USV {usv} lies at the haven {call.haven} until {situation.moment(call.end)}"
        raise InputError(Fault(cause, "Take the event out, or replan with now at that time or later."))
    situation.sighted[usv] = event.position
    return f"USV {usv} is at {degrees_and_minutes(event.position)}"


def move_until(situation: Situation, event: MoveUntil) -> str:
    usv = situation.usv(event.usv)
    situation.usvs[usv.id] = replace(usv, until=event.to)
    if event.to is None:
        return f"USV {usv.id} has no until any more"
    return f"USV {usv.id} must now be done by {situation.moment(event.to)}"


def set_reserve(situation: Situation, event: SetReserve) -> str:
    usv = situation.usv(event.usv)
    if usv.endurance is None:
        cause = f"USV {usv.id} has no endurance, so it keeps no reserve"
        raise InputError(Fault(cause, "Take it out of the event: it may spend any amount."))
    situation.usvs[usv.id] = usv = replace(usv, reserve=event.to)
    budget = situation.resource(usv.budget or 0)
    return f"USV {usv.id} now keeps a reserve of {spell(round(100 * event.to, 6))}%, and may spend {budget}"
