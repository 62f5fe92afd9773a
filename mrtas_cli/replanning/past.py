"""What a plan has cost by a given time: the sailing done, and the share of work that is broken off."""

from collections.abc import Iterator
from dataclasses import replace

from mrtas_cli.model.origins import origins_of
from mrtas_cli.model.plan import Plan, Slot
from mrtas_cli.model.progress import Passage, Progress
from mrtas_cli.model.scenario import Scenario
from mrtas_cli.model.units import TRANSIT_STEP, ticks, units


def broken_off(slot: Slot, now: float) -> Slot:
    """Running work as far as it has come. Its leg is left to `whole_leg`."""
    spent = _share_of(slot.resource, slot.start, slot.end, now)
    # An estimate anyway, and unrounded it would give every total of the replan six decimals.
    rounded = units(ticks(spent) // ticks(0.01) * ticks(0.01)) if slot.resource >= 1 else spent
    return Slot(slot.task, slot.usv, slot.start, now, rounded)


def whole_leg(scenario: Scenario, slot: Slot) -> Iterator[Passage]:
    """The leg to a task, if it has one, as sailing that no longer belongs to that task."""
    task = scenario.task_by_id[slot.task]
    if task.position is not None and slot.depart is not None and slot.arrive is not None:
        yield Passage(
            slot.usv, slot.depart, slot.arrive, task.position, slot.transit_resource, task.sea_state
        )


def legs_begun(scenario: Scenario, plan: Plan, past: Progress) -> Iterator[Passage]:
    """The sailing of each USV that has left for a task and not started it: it is under way or waits there."""
    origins = dict(zip(scenario.usv_by_id, origins_of(scenario, past), strict=True))
    for usv, route in plan.routes().items():
        slot = next((slot for slot in route if slot.start >= past.now), None)
        if slot is None or slot.depart is None or slot.depart >= past.now:
            continue
        origin = origins[usv]
        # A USV without a position enters the mission only when its first task starts.
        if origin.position is None:
            continue
        for leg in whole_leg(scenario, slot):
            if leg.arrive <= past.now:
                yield leg
                continue
            # The rest of the way is a whole number of steps, so rounding it up again makes no task later.
            step = TRANSIT_STEP[scenario.time_unit]
            to_go = (ticks(leg.arrive) - ticks(past.now)) // step * step
            share = 1 - to_go / (ticks(leg.arrive) - ticks(leg.depart))
            yield replace(
                leg,
                arrive=past.now,
                position=scenario.waters.along(origin.position, leg.position, share),
                resource=_share_of(leg.resource, leg.depart, leg.arrive, past.now),
                sea_state=None if origin.sea_state == scenario.sea_state else origin.sea_state,
            )


def _share_of(resource: float, start: float, end: float, now: float) -> float:
    return units(ticks(resource) * (ticks(now) - ticks(start)) // (ticks(end) - ticks(start)))
