"""A mission small enough to work by hand, and random events, for the tests of replanning."""

from mrtas_cli.mission.events import (
    AddTask,
    Cancel,
    Delay,
    Events,
    Finished,
    MoveDeadline,
    MoveTask,
    SeaState,
    SetUrgency,
    UsvAt,
    UsvJoins,
    UsvLost,
)
from mrtas_cli.mission.geo import EARTH_RADIUS_NM, Position
from mrtas_cli.mission.scenario import Option, Scenario, Task, Usv
from mrtas_cli.scheduling.decoders import decode
from mrtas_cli.scheduling.problem import Problem

# A hair short, so that a whole number of minutes is not rounded up by floating point.
_DEGREES_PER_MILE = 57.29577951 / EARTH_RADIUS_NM


def north(miles):
    return Position(miles * _DEGREES_PER_MILE, 0)


def both(duration, resource):
    return Option("A", duration, resource), Option("B", duration, resource)


def channel(**changes):
    """Two boats that make a mile a minute and spend 1 a minute under way, and four tasks due north.

    In `channel_plan`, A sails 0-10, works `near` 10-20, sails 20-40 and works `far` 40-50.
    B sails 0-5, works `side` 5-35, sails 35-40, waits, and works `last` 50-55.
    """
    fleet = tuple(Usv(name, position=north(0), speed=60, transit_resource=1) for name in "AB")
    tasks = (
        Task("near", options=both(10, 20), position=north(10)),
        Task("far", after=("near",), options=both(10, 20), position=north(30)),
        Task("side", options=both(30, 60), position=north(5)),
        Task("last", after=("far",), options=both(5, 10), position=north(10)),
    )
    return Scenario(**{"name": "Channel", "usvs": fleet, "tasks": tasks, **changes})


def channel_plan(scenario):
    problem = Problem(scenario)
    return decode(problem, problem.chromosome(["near", "side", "far", "last"], "ABAB"), "greedy").plan


def slots_of(plan):
    return {slot.task: slot for slot in plan.schedule}


def random_events(scenario, plan, rng):
    """Events that all apply, at a random time or just when something begins or ends."""
    since = scenario.progress.now if scenario.progress else 0
    edges = [time for slot in plan.schedule for time in (slot.start, slot.end) if time >= since]
    now = round(since + rng.uniform(0, 0.5) * max(1, plan.mct - since), rng.choice([0, 1, 3]))
    now = min(rng.choices(edges, k=3)) if edges and rng.random() < 0.3 else max(since, now)
    waiting = [slot.task for slot in plan.schedule if slot.start >= now]
    unfinished = waiting + [slot.task for slot in plan.schedule if slot.start < now < slot.end]
    afloat = [usv.id for usv in scenario.usvs if not (scenario.progress and usv.id in scenario.progress.lost)]
    spot = rng.choice(scenario.tasks).position
    tag = rng.getrandbits(32)

    events = [SeaState(rng.randint(1, 4)), SeaState(rng.randint(1, 3), (rng.choice(scenario.tasks).id,))]
    sister = rng.choice(scenario.usvs).id
    events.append(UsvJoins(Usv(f"u{tag}", position=spot), like=sister, given=frozenset({"until"})))
    if len(afloat) > 1:
        events.append(UsvLost(rng.choice(afloat)))
    # Cutting the plan's order in two makes no cycle.
    order = list(plan.by_task)
    cut = rng.randint(0, len(order))
    after = tuple(task for task in order[:cut] if rng.random() < 0.2)
    before = tuple(task for task in order[cut:] if task in waiting and rng.random() < 0.3)
    options = tuple(Option(usv, rng.randint(0, 9), rng.randint(0, 9)) for usv in afloat)
    events.append(AddTask(Task(f"t{tag}", after=after, options=options, position=spot), before))
    if unfinished:
        events.append(Delay(rng.choice(unfinished), rng.randint(1, 80) / 4))
        events.append(MoveDeadline(rng.choice(unfinished), rng.choice([None, 1000])))
    if unfinished and len(scenario.tasks) > 1:
        events.append(Cancel(rng.choice(unfinished), abort=True))
    return Events(now, tuple(rng.sample(events, rng.randint(0, min(4, len(events))))))


def random_reports(scenario, plan, events, rng):
    """The events, and at times `finished`, `move`, `usv_at` and `urgency` where they apply beside them."""
    now, spot = events.now, rng.choice(scenario.tasks).position
    named = {event.task for event in events.events if isinstance(event, Delay | Cancel)}
    at_work = [stop for route in plan.stops().values() for stop in route if stop.start < now <= stop.end]
    running = [stop.id for stop in at_work if stop.kind == "task" and stop.id not in named]
    waiting = [t.id for t in scenario.tasks if all(slot.start >= now for slot in plan.slots_of(t.id))]
    gone = {*(stop.usv for stop in at_work), *(scenario.progress.lost if scenario.progress else ())}
    free = [usv.id for usv in scenario.usvs if usv.id not in gone]
    more = [Finished(rng.choice(running))] if running else []
    more += [SetUrgency(rng.choice(waiting), rng.randint(0, 5))] if waiting else []
    more += [MoveTask(rng.choice(waiting), spot)] if waiting and spot else []
    more += [UsvAt(rng.choice(free), spot)] if free and spot else []
    return Events(now, (*events.events, *(event for event in more if rng.random() < 0.4)))


def assert_the_past_stands(scenario, plan, events, changed, new_plan):
    """From the events and the two plans alone, not from what the replan recorded."""
    lost = {event.usv for event in events.events if isinstance(event, UsvLost)}
    cancelled = {event.task for event in events.events if isinstance(event, Cancel)}
    delays = {event.task: event.by for event in events.events if isinstance(event, Delay)}
    new = slots_of(new_plan)
    for slot in plan.schedule:
        if slot.task in cancelled:
            assert slot.task not in new
        elif slot.start < events.now and (slot.end <= events.now or slot.usv not in lost):
            end = round(slot.end + delays.get(slot.task, 0), 6)
            assert new.pop(slot.task) == slot._replace(end=end)
        else:
            assert slot.task in new

    if earlier := scenario.progress:
        lost |= set(earlier.lost)
        assert changed.progress.passages[: len(earlier.passages)] == earlier.passages
        assert changed.progress.abandoned[: len(earlier.abandoned)] == earlier.abandoned
    for slot in new.values():
        assert slot.usv not in lost
        assert (slot.start if slot.depart is None else slot.depart) >= events.now
