"""The rules of size: no plan's time or resource may overflow, and its options must fit in memory."""

import math
from collections.abc import Iterator

from mrtas_cli.formats.limits import MOST_CROWD_PERSONS, MOST_EDGES, MOST_LISTED_OPTIONS, MOST_MATCHES
from mrtas_cli.formats.validation.doubts import named_positions
from mrtas_cli.formats.validation.movement import track_points
from mrtas_cli.formats.validation.rules import BrokenRule
from mrtas_cli.mission.movement import FARTHEST_DRIFT_MILES
from mrtas_cli.mission.progress import Progress
from mrtas_cli.mission.scenario import Scenario, Task
from mrtas_cli.mission.units import LARGEST_TOTAL, TRANSIT_STEP, UNITS_PER_HOUR, units

# Longer than any way round land.
_ANY_WAY_MILES = 100_000


def broken_size_rules(scenario: Scenario) -> Iterator[BrokenRule]:
    tasks, usvs = scenario.tasks, scenario.usvs
    matches = len(usvs) * len([task for task in tasks if task.duration is not None])
    listed = sum(len(task.options) for task in tasks)
    for count, limit, what in (
        (matches, MOST_MATCHES, "pairs of a USV and a task without options"),
        (listed, MOST_LISTED_OPTIONS, "options"),
        (sum(len(task.after) for task in tasks), MOST_EDGES, "edges"),
        (sum(task.persons for task in tasks if task.is_crowd), MOST_CROWD_PERSONS, "persons with boarding"),
    ):
        if count > limit:
            yield BrokenRule(("tasks",), f"too many {what}: the limit is {limit:,}", "Split the mission.")


def broken_total_rules(scenario: Scenario) -> Iterator[BrokenRule]:
    # Ways round land take seconds to find, so they are measured only where their length could matter.
    if any(_overflows(scenario, _ANY_WAY_MILES)):
        yield from _overflows(scenario, _longest_way(scenario))


def _overflows(scenario: Scenario, miles: float) -> Iterator[BrokenRule]:
    """The totals that could grow too large, if every leg were `miles` long."""
    usvs, legs = scenario.usvs, _longest_legs(scenario, miles)
    visits = sum(_most_visits(task) * task.team_size for task in scenario.tasks)
    # At most, a USV calls at a haven before each of its tasks and after the last.
    calls = visits + len(usvs) if scenario.havens else 0
    # Persons with a land_at may each need a call of their own besides.
    calls += sum(_most_visits(task) * task.team_size for task in scenario.tasks if task.land_at)
    leg_count = visits + calls + len([usv for usv in usvs if usv.end is not None])
    time = _most_time_without_sailing(scenario, calls)
    sailing = leg_count * max(legs, default=0)
    dearest_leg = max((leg * usv.transit_resource for leg, usv in zip(legs, usvs, strict=True)), default=0)
    on_tracks = [(task, _longest_track(task, scenario, miles)) for task in scenario.tasks if task.has_track]
    dearest_rate = max((usv.transit_resource for usv in usvs), default=0)
    under_way = leg_count * dearest_leg
    for task, track_time in on_tracks:
        time += track_time
        under_way += track_time * dearest_rate * task.team_size
    resource = _most_resource(scenario, under_way)
    over = f"could add up to more than {LARGEST_TOTAL:,}"
    if time + sailing > LARGEST_TOTAL and sailing > time:
        slowest = legs.index(max(legs))
        cause = f"USV {usvs[slowest].id} is so slow that its transit times {over}"
        yield BrokenRule(("usvs", slowest, "speed"), cause, "Check its speed and the speed factors.")
    elif time + sailing > LARGEST_TOTAL:
        yield BrokenRule(("tasks",), f"the times {over}", "Use a larger time unit.")
    if resource > LARGEST_TOTAL:
        yield BrokenRule(
            ("tasks",), f"the resources, transit included, {over}", "Count them in a larger unit."
        )


def _most_time_without_sailing(scenario: Scenario, calls: int) -> float:
    """When a plan would end that did everything in a row, each in the slowest way."""
    tasks, usvs, past = scenario.tasks, scenario.usvs, scenario.progress or Progress()
    last_to_begin = max(
        past.now, *(t.release for t in tasks), *(u.ready for u in usvs), *(s.end for s in past.started), 0
    )
    switching = max((switch.time for switch in scenario.switching), default=0)
    in_havens = calls * max((haven.time for haven in scenario.havens), default=0)
    at_work = sum(
        _most_visits(task) * (_longest_duration(task) + (task.boarding or 0) + switching) for task in tasks
    )
    return last_to_begin + at_work + in_havens


def _most_resource(scenario: Scenario, under_way: float) -> float:
    past = scenario.progress or Progress()
    return (
        sum(_largest_resource(task) * _most_visits(task) * task.team_size for task in scenario.tasks)
        + under_way
        + sum(slot.resource + slot.transit_resource for slot in (*past.started, *past.abandoned))
        + sum(passage.resource for passage in past.passages)
    )


def _most_visits(task: Task) -> int:
    """At worst, the persons of a crowd are fetched one by one."""
    return task.persons if task.is_crowd else 1


def _longest_duration(task: Task) -> float:
    return max((option.duration for option in task.options), default=task.duration or 0)


def _largest_resource(task: Task) -> float:
    own = sum(task.demand.values()) if task.resource is None else task.resource
    return max((option.resource for option in task.options), default=own)


def _longest_way(scenario: Scenario) -> float:
    """No way between two positions is longer than twice the longest from the first position."""
    passages = scenario.progress.passages if scenario.progress else ()
    positions = [place.position for place in named_positions(scenario)] + [
        passage.position for passage in passages
    ]
    ways = (scenario.waters.miles(positions[0], position) for position in positions)
    longest = 2 * max(filter(math.isfinite, ways), default=0)
    # Each end of a leg may lie away from the position that was given for it.
    return longest + 2 * max(map(_farthest_from_position, scenario.tasks), default=0)


def _farthest_from_position(task: Task) -> float:
    """The miles that its drift and its search pattern may lead away from its position."""
    drifted = FARTHEST_DRIFT_MILES if task.drifts else 0
    return drifted + (2 * (task.search.radius + task.search.spacing) if task.search else 0)


def _longest_track(task: Task, scenario: Scenario, miles: float) -> float:
    """The time that the slowest USV would take, if each leg of the track were `miles` long."""
    slowest = min((usv.speed for usv in scenario.usvs if usv.speed), default=math.inf)
    knots = min(slowest * min(scenario.speed_factors), task.work_speed or math.inf)
    return track_points(task) * miles / knots * UNITS_PER_HOUR[scenario.time_unit]


def _longest_legs(scenario: Scenario, miles: float) -> list[float]:
    """For each USV, a time that none of its legs exceeds."""
    if not scenario.has_positions:
        return [0] * len(scenario.usvs)
    at_one_knot = miles / min(scenario.speed_factors) * UNITS_PER_HOUR[scenario.time_unit]
    step = units(TRANSIT_STEP[scenario.time_unit])
    return [at_one_knot / usv.speed + step if usv.speed else 0 for usv in scenario.usvs]
