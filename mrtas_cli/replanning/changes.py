"""What a new plan changes."""

from collections.abc import Iterator

from mrtas_cli.mission.progress import Progress
from mrtas_cli.plans.plan import Plan, first_start
from mrtas_cli.plans.result import Change


def changes(old: Plan, new: Plan, past: Progress) -> Iterator[Change]:
    """For each task and member: by new start, and the tasks that are no longer done last."""
    broken_off = {(slot.task, slot.usv, slot.start) for slot in past.abandoned}
    for task, slots in sorted(new.by_task.items(), key=lambda item: first_start(item[1])):
        before = {slot.usv: slot for slot in old.slots_of(task)}
        relieved = [slot for usv, slot in before.items() if all(usv != member.usv for member in slots)]
        for slot in slots:
            was = before.get(slot.usv) or (relieved.pop(0) if relieved else None)
            if was is None:
                yield Change(task, "added", None, slot.usv, None, slot.start)
            elif (task, was.usv, was.start) in broken_off:
                yield Change(task, "redone", was.usv, slot.usv, was.start, slot.start)
            elif was.usv != slot.usv:
                yield Change(task, "reassigned", was.usv, slot.usv, was.start, slot.start)
            elif was.start != slot.start:
                yield Change(task, "moved", was.usv, slot.usv, was.start, slot.start)
    for was in old.schedule:
        if was.task not in new.by_task:
            yield Change(
                was.task, "undone" if was.task in new.undone else "cancelled", was.usv, None, was.start, None
            )
