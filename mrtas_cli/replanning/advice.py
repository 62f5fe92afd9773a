"""The trigger: keep the current plan or switch, and what each new plan changes."""

from collections.abc import Iterator, Sequence
from typing import Literal

from mrtas_cli.model.plan import Plan
from mrtas_cli.model.progress import Progress
from mrtas_cli.model.result import Change
from mrtas_cli.model.units import spell, ticks
from mrtas_cli.model.words import first_few

MOST_OBSTACLES = 3

Action = Literal["keep", "switch", "none"]


def verdict(shifted: Plan, plans: Sequence[Plan], tolerance: float, *, finished: bool) -> tuple[Action, str]:
    """For a current plan that is still feasible. `plans` is the new front, fastest first."""
    if finished:
        return "keep", f"No task is left to start, and the mission ends at {spell(shifted.mct)}."
    best = plans[0]
    current = f"Shifted, the current plan is feasible and ends at {spell(shifted.mct)}"
    if shifted.mct <= best.mct:
        return "keep", f"{current}. No plan was found that ends sooner."
    gap = f"{shifted.mct / best.mct - 1:.1%} " if best.mct else ""
    extra = best.rc - shifted.rc
    cost = (
        f"uses {spell(abs(extra))} {'more' if extra > 0 else 'less'} resource"
        if extra
        else "uses the same resource"
    )
    later = f"{current}, {gap}later than plan {best.id}, which ends at {spell(best.mct)} and {cost}"
    allowed = f"the tolerance of {spell(100 * tolerance)}%"
    if ticks(shifted.mct) <= ticks(best.mct * (1 + tolerance)):
        return "keep", f"{later}. That is within {allowed}."
    return "switch", f"{later}. That is beyond {allowed}."


def obstruction(obstacles: Sequence[str], plans: Sequence[Plan]) -> tuple[Action, str]:
    """For a current plan that cannot go on."""
    why = f"The current plan cannot go on: {first_few(obstacles, MOST_OBSTACLES, '; ')}."
    if not plans:
        remedy = "A deadline, cancel or usv_joins event may make room for one."
        return "none", f"{why} No feasible plan was found to replace it. {remedy}"
    return "switch", f"{why} The fastest new plan ends at {spell(plans[0].mct)}."


def changes(old: Plan, new: Plan, past: Progress) -> Iterator[Change]:
    """How `new` differs from `old`: by new start, and cancelled tasks last."""
    before = {slot.task: slot for slot in old.schedule}
    broken_off = {(slot.task, slot.usv, slot.start) for slot in past.abandoned}
    for slot in sorted(new.schedule, key=lambda slot: slot.start):
        was = before.pop(slot.task, None)
        if was is None:
            yield Change(slot.task, "added", None, slot.usv, None, slot.start)
        elif (was.task, was.usv, was.start) in broken_off:
            yield Change(slot.task, "redone", was.usv, slot.usv, was.start, slot.start)
        elif was.usv != slot.usv:
            yield Change(slot.task, "reassigned", was.usv, slot.usv, was.start, slot.start)
        elif was.start != slot.start:
            yield Change(slot.task, "moved", was.usv, slot.usv, was.start, slot.start)
    for was in before.values():
        yield Change(was.task, "cancelled", was.usv, None, was.start, None)
