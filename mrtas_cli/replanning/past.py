"""What a plan has cost by a given time: the sailing done, and the share of work that is broken off."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, TypeVar

from mrtas_cli.mission.progress import Passage, Progress
from mrtas_cli.mission.scenario import Option, Scenario, Task, matched_resource
from mrtas_cli.mission.stops import Slot, Stop
from mrtas_cli.mission.units import TRANSIT_STEP, ticks, units
from mrtas_cli.plans.plan import Plan
from mrtas_cli.scheduling.voyages import Voyages
from mrtas_cli.scheduling.walk import Sailing

if TYPE_CHECKING:
    from mrtas_cli.mission.tracks import Reached

# A search that is broken off at its very end must still have something left.
_MOST_DONE = 0.999_999

_Work = TypeVar("_Work", Task, Option)


def is_past(stop: Stop, now: float) -> bool:
    """A task or a call once it has started, and a return once it is over."""
    if stop.kind == "return":
        return (stop.depart or 0) < now and stop.end <= now
    return stop.start < now


def broken_off(slot: Slot, now: float) -> Slot:
    """Running work as far as it has come. Its leg is left to `whole_leg`."""
    worked, duration = ticks(now) - ticks(slot.start), ticks(slot.end) - ticks(slot.start)
    spent = units(ticks(slot.resource) * worked // duration)
    return Slot(slot.task, slot.usv, slot.start, now, _rounded_part(spent, slot.resource))


def _rounded_part(part: float, whole: float) -> float:
    """It is an estimate anyway, and unrounded it would give every total of the replan six decimals."""
    return units(ticks(part) // ticks(0.01) * ticks(0.01)) if whole >= 1 else units(ticks(part))


def share_done(slot: Slot, now: float) -> float:
    """Of running work, by time."""
    return (ticks(now) - ticks(slot.start)) / (ticks(slot.end) - ticks(slot.start))


def point_reached(scenario: Scenario, slot: Slot, now: float) -> "Reached":
    """How far running work has come along its track."""
    task = scenario.task_by_id[slot.task]
    return scenario.tracks.reached(task, slot.start, slot.end, share_done(slot, now))


def rest_of_track(task: Task, reached: "Reached", share_left: float, now: float) -> Task:
    """What is still to do of work with a track that is broken off."""
    task = _scaled(task, share_left)
    if task.search:
        return replace(task, search=replace(task.search, done=min(reached.done, _MOST_DONE)))
    return replace(task, position=reached.position, via=reached.via, seen=now if task.drift else 0)


def whole_search(task: Task) -> Task:
    """A search as it was before any of it was sailed. Any other task stays as it is."""
    if not (task.search and task.search.done):
        return task
    return replace(_scaled(task, 1 / (1 - task.search.done)), search=replace(task.search, done=0))


def _scaled(task: Task, factor: float) -> Task:
    """The task with each of its durations and resources multiplied."""
    if task.duration is None:
        options = (_scaled_work(way, way.duration, way.resource, factor) for way in task.options)
        return replace(task, options=tuple(options))
    return _scaled_work(task, task.duration, matched_resource(task), factor)


def _scaled_work(work: _Work, duration: float, resource: float, factor: float) -> _Work:
    def scaled(amount: float) -> float:
        # A small rest keeps its decimals, since `whole_search` may have to scale it up again.
        part = amount * factor
        return _rounded_part(part, whole=part)

    parts: Mapping[str, float] | None = work.parts and {name: scaled(x) for name, x in work.parts.items()}
    resource = units(sum(map(ticks, parts.values()))) if parts else scaled(resource)
    return replace(work, duration=scaled(duration), resource=resource, parts=parts)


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
