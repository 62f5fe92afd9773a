"""What a plan has cost by a given time: the sailing done, and the share of work that is broken off."""

from collections.abc import Iterator
from dataclasses import replace

from mrtas_cli.mission.progress import Passage, Progress
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.mission.stops import Slot, Stop
from mrtas_cli.mission.units import TRANSIT_STEP, ticks, units
from mrtas_cli.plans.plan import Plan
from mrtas_cli.scheduling.voyages import Voyages
from mrtas_cli.scheduling.walk import Sailing


def is_past(stop: Stop, now: float) -> bool:
    """A task or a call once it has started, and a return once it is over."""
    if stop.kind == "return":
        return (stop.depart or 0) < now and stop.end <= now
    return stop.start < now


def broken_off(slot: Slot, now: float) -> Slot:
    """Running work as far as it has come. Its leg is left to `whole_leg`."""
    worked, duration = ticks(now) - ticks(slot.start), ticks(slot.end) - ticks(slot.start)
    spent = units(ticks(slot.resource) * worked // duration)
    # An estimate anyway, and unrounded it would give every total of the replan six decimals.
    rounded = units(ticks(spent) // ticks(0.01) * ticks(0.01)) if slot.resource >= 1 else spent
    return Slot(slot.task, slot.usv, slot.start, now, rounded)


def whole_leg(scenario: Scenario, stop: Stop) -> Iterator[Passage]:
    """The leg to a stop, if it has one, as sailing that no longer belongs to that stop."""
    position = scenario.position_of(stop)
    if scenario.has_positions and position and stop.depart is not None and stop.arrive is not None:
        sea_state = scenario.task_by_id[stop.id].sea_state if stop.kind == "task" else None
        yield Passage(stop.usv, stop.depart, stop.arrive, position, stop.transit_resource, sea_state)


def legs_begun(scenario: Scenario, plan: Plan, past: Progress) -> Iterator[Passage]:
    """The sailing of each USV that has left for a stop and not begun it: it is under way or waits there."""
    voyages = Voyages(scenario, past)
    for usv, route in plan.stops().items():
        stop = next((stop for stop in route if not is_past(stop, past.now)), None)
        origin = voyages.boat(usv).site
        # A USV without a position enters the mission only when its first stop begins.
        if stop is None or stop.depart is None or stop.depart >= past.now or origin.position is None:
            continue
        for leg in whole_leg(scenario, stop):
            if leg.arrive <= past.now:
                yield leg
                continue
            # The rest of the way is a whole number of steps, so rounding it up again makes no task later.
            step = TRANSIT_STEP[scenario.time_unit]
            sailing = Sailing(ticks(leg.depart), ticks(leg.arrive), ticks(leg.resource))
            sailed = sailing.up_to(ticks(past.now))
            to_go = (sailing.time - sailed.time) // step * step
            share = 1 - to_go / sailing.time
            yield replace(
                leg,
                arrive=past.now,
                position=scenario.waters.along(origin.position, leg.position, share),
                resource=units(sailed.resource),
                sea_state=None if origin.sea_state == scenario.sea_state else origin.sea_state,
            )
