"""What a new plan changes."""

from collections.abc import Iterator, Sequence
from operator import attrgetter

from mrtas_cli.mission.progress import Progress
from mrtas_cli.mission.stops import Share, Slot, in_time_order
from mrtas_cli.plans.plan import Plan, first_start
from mrtas_cli.plans.result import Change, ChangeKind


def changes(old: Plan, new: Plan, past: Progress) -> Iterator[Change]:
    """The changes, in order of each task's new start. Tasks that are no longer done come last."""
    broken_off = {(slot.task, slot.usv, slot.start) for slot in past.abandoned}
    for task, slots in sorted(new.by_task.items(), key=lambda item: first_start(item[1])):
        pairs, left_over = _paired(old.slots_of(task), slots)
        for was, slot in pairs:
            if was is None:
                yield Change(task, "added", None, slot.usv, None, slot.start)
            elif (task, was.usv, was.start) in broken_off:
                yield Change(task, "redone", was.usv, slot.usv, was.start, slot.start)
            elif was.usv != slot.usv:
                yield Change(task, "reassigned", was.usv, slot.usv, was.start, slot.start)
            elif was.start != slot.start:
                yield Change(task, "moved", was.usv, slot.usv, was.start, slot.start)
        for was in left_over:
            yield Change(task, _why_left_over(task, new, past), was.usv, None, was.start, None)
    for was in old.schedule:
        if was.task not in new.by_task:
            yield Change(
                was.task, "undone" if was.task in new.undone else "cancelled", was.usv, None, was.start, None
            )


def _why_left_over(task: str, new: Plan, past: Progress) -> ChangeKind:
    """For a slot that the new plan lacks, although it does some of that task."""
    if task not in new.crowd_visits:
        # Only a crowd gets the other two kinds, since other runs may have an older format that lacks them.
        return "cancelled"
    if task in new.undone:
        return "dropped"
    begun = {(slot.usv, slot.start) for slot in past.started if slot.task == task}
    has_visits_to_come = any((slot.usv, slot.start) not in begun for slot in new.slots_of(task))
    # If all are taken without another visit, an event has cancelled the rest or found that nobody waits.
    return "unneeded" if has_visits_to_come else "cancelled"


def resplit_teams(old: Plan, shifted: Plan) -> Iterator[str]:
    """A sentence for each team that splits its persons otherwise in the shifted plan, for its crews."""
    before = {(share.task, share.usv): share.persons for share in old.shares if isinstance(share, Share)}
    teams: dict[str, list[Share]] = {}
    for share in shifted.shares:
        if isinstance(share, Share) and (share.task, share.usv) in before:
            teams.setdefault(share.task, []).append(share)
    for task, shares in teams.items():
        if any(share.persons != before[task, share.usv] for share in shares):
            loads = (f"{persons} on USV {usv} in place of {before[task, usv]}" for _, usv, persons in shares)
            yield f"The kept plan splits the persons of task {task} anew: {', '.join(loads)}."


def _paired(old: Sequence[Slot], new: Sequence[Slot]) -> tuple[list[tuple[Slot | None, Slot]], list[Slot]]:
    """Match one task's old slots to its new ones.

    Returns a pair (old slot or None, new slot) for each new slot, and the old slots that are left over.
    Slots that are the same are paired first, then those on the same USV, and then any.
    """
    unpaired, slots = in_time_order(old), in_time_order(new)
    replaced: dict[int, Slot] = {}
    for likeness in (attrgetter("usv", "start"), attrgetter("usv"), attrgetter("task")):
        for number, slot in enumerate(slots):
            alike = (was for was in unpaired if likeness(was) == likeness(slot))
            if number not in replaced and (was := next(alike, None)):
                replaced[number] = was
                unpaired.remove(was)
    return [(replaced.get(number), slot) for number, slot in enumerate(slots)], unpaired
