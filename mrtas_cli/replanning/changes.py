"""What a new plan changes."""

from collections.abc import Iterator, Sequence

from mrtas_cli.mission.progress import Progress
from mrtas_cli.mission.stops import Slot
from mrtas_cli.plans.plan import Plan, first_start
from mrtas_cli.plans.result import Change


def changes(old: Plan, new: Plan, past: Progress) -> Iterator[Change]:
    """The changes, in order of each task's new start. Tasks that are no longer done come last."""
    broken_off = {(slot.task, slot.usv, slot.start) for slot in past.abandoned}
    for task, slots in sorted(new.by_task.items(), key=lambda item: first_start(item[1])):
        for was, slot in _paired(old.slots_of(task), slots):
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


def _paired(old: Sequence[Slot], new: Sequence[Slot]) -> Iterator[tuple[Slot | None, Slot]]:
    """Pairs of an old slot and the new one that replaces it, on the same USV where possible."""
    unpaired = list(old)
    on_same_usv = []
    for slot in new:
        was = next((each for each in unpaired if each.usv == slot.usv), None)
        on_same_usv.append(was)
        if was:
            unpaired.remove(was)
    for was, slot in zip(on_same_usv, new, strict=True):
        yield was or (unpaired.pop(0) if unpaired else None), slot
