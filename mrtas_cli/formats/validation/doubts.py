"""What is valid, but may not be what was meant; and whether each position lies at sea."""

import itertools
import statistics
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from mrtas_cli.formats.validation.movement import movement_doubts
from mrtas_cli.formats.validation.rescue import broken_team_rules, eligible_usvs
from mrtas_cli.formats.validation.rules import BrokenRule, broken_eligibility_rules
from mrtas_cli.formats.values.containers import Trail
from mrtas_cli.mission.coast import Coast, Spot, spots
from mrtas_cli.mission.geo import Position, nautical_miles
from mrtas_cli.mission.scenario import Haven, Scenario, Task, Usv
from mrtas_cli.scheduling.overruns import overrun_warnings
from mrtas_cli.wording.positions import degrees_and_minutes, same_position_note
from mrtas_cli.wording.words import first_few

# A position is doubted if it lies so far beyond all the others. For very slow boats the miles decide, since
# no slip of a sign moves a position by less.
_FAR_HOURS = 5
_FAR_MILES = 5


class NamedPosition(NamedTuple):
    trail: Trail
    what: str
    position: Position


def named_positions(scenario: Scenario) -> list[NamedPosition]:
    """Every position that the author gave."""
    sections: tuple[tuple[str, str, str, Sequence[Task | Usv | Haven]], ...] = (
        ("tasks", "position", "task", scenario.tasks),
        ("tasks", "to", "the end of task", scenario.tasks),
        ("usvs", "position", "USV", scenario.usvs),
        ("usvs", "end", "the end of USV", scenario.usvs),
        ("havens", "position", "haven", scenario.havens),
    )
    places = [
        NamedPosition((section, number, key), f"{noun} {item.id}", position)
        for section, key, noun, items in sections
        for number, item in enumerate(items)
        if isinstance(position := getattr(item, key), Position)
    ]
    return places + [
        NamedPosition(
            ("tasks", number, "via", index), f"point {index + 1} on the way of task {task.id}", point
        )
        for number, task in enumerate(scenario.tasks)
        for index, point in enumerate(task.via)
    ]


def broken_coast_rules(scenario: Scenario) -> Iterator[BrokenRule]:
    if scenario.coast is None:
        return
    if fault := scenario.coast.fault_in(scenario):
        yield BrokenRule(("coast",), fault.cause, fault.remedy)
        return
    if scenario.coast.forgives_positions:
        return
    yield from positions_off_the_water(scenario.coast, named_positions(scenario))


def positions_off_the_water(coast: Coast, placed: Sequence[NamedPosition]) -> Iterator[BrokenRule]:
    for trail, spot in _spots_with_trails(placed):
        if fault := coast.fault_at(*spot):
            yield BrokenRule(trail, fault.cause, fault.remedy)


def _spots_with_trails(placed: Sequence[NamedPosition]) -> list[tuple[Trail, Spot]]:
    """Each position once, with the trail of the last entry that gives it, after which its spot is named."""
    trails = {position: trail for trail, _, position in placed}
    found = spots((position, what) for _, what, position in placed)
    return [(trails[spot.position], spot) for spot in found]


def doubts(scenario: Scenario) -> Iterator[tuple[Trail, str]]:
    """The warnings for a scenario that breaks no rule."""
    placed = named_positions(scenario)
    if scenario.has_positions:
        if unplaced := [usv.id for usv in scenario.usvs if usv.position is None]:
            who = first_few(unplaced, 8)
            yield (), f"a USV without a position starts at its first task, with no transit: {who}."
        yield from position_doubts(scenario, placed)
    elif placed:
        yield placed[0].trail, "no task has a position, so those of USVs and havens have no effect."
    if scenario.progress is None and any(usv.capacity is not None for usv in scenario.usvs):
        yield from _overloads(scenario)
    for number, task in enumerate(scenario.tasks):
        if task.land_at and not task.persons and scenario.progress is None:
            yield ("tasks", number, "land_at"), "land_at has no effect without persons."
        if scenario.progress is None:
            yield from ((("tasks", number, key), text) for key, text in movement_doubts(task))
    yield from (((), text) for text in overrun_warnings(scenario))
    if scenario.progress or not scenario.may_be_undone:
        return
    for number, task in enumerate(scenario.tasks):
        if task.id in scenario.may_be_undone:
            trail = ("tasks", number)
            for broken in (
                *broken_eligibility_rules(trail, task, scenario),
                *broken_team_rules(trail, task, scenario),
            ):
                yield broken.trail, f"{broken.cause}. It is optional, and will be left undone."


def _overloads(scenario: Scenario) -> Iterator[tuple[Trail, str]]:
    """Tasks with more persons than their USVs hold. This is no fault, since the search explains it later."""
    for number, task in enumerate(scenario.tasks):
        eligible = eligible_usvs(task, scenario) if task.persons and not task.is_crowd else []
        capacities = sorted(task.persons if usv.capacity is None else usv.capacity for usv in eligible)
        room = capacities[-task.team_size :]
        if room and sum(room) < task.persons:
            who = "no USV that can do it" if len(room) == 1 else f"no team of {len(room)}"
            cause = f"task {task.id} has {task.persons} persons, but {who} holds more than {sum(room)}"
            key = "boarding" if task.team == 1 else "a larger team, or boarding in place of its team"
            yield ("tasks", number, "persons"), f"{cause}. Give it {key}, so that more USVs share them."


def position_doubts(
    scenario: Scenario, judged: Sequence[NamedPosition], others: Sequence[NamedPosition] = ()
) -> Iterator[tuple[Trail, str]]:
    """The warnings about the positions in `judged`. The `others` only show where the mission lies."""
    judged_spots = _spots_with_trails(judged)
    if scenario.coast:
        for trail, spot in judged_spots:
            if text := scenario.coast.warning_at(*spot):
                yield trail, text
    knots = statistics.median(usv.speed or 0 for usv in scenario.usvs)
    every = [named.position for named in (*judged, *others)]
    outliers = _outliers(every, max(_FAR_HOURS * knots, _FAR_MILES))
    for trail, spot in judged_spots:
        if miles := outliers.get(spot.position):
            at, hours = degrees_and_minutes(spot.position), f"{miles / knots:,.0f} hours' sail"
            cause = f"{spot.what} at {at} lies {miles:,.0f} miles from the rest of the mission, {hours}"
            advice = "Check its signs, and that latitude comes first."
            yield trail, f"{cause}. {advice}{same_position_note(spot.others)}"


def _outliers(positions: Sequence[Position], gap: float) -> dict[Position, float]:
    """The positions that lie more than `gap` miles further from the middle than all of the majority.

    Each comes with the miles by which it lies beyond the majority.
    """
    points = [position.vector() for position in positions]
    x, y, z = map(statistics.median, zip(*points, strict=True))
    middle = min(points, key=lambda point: nautical_miles(point, (x, y, z)))
    outward = sorted((nautical_miles(middle, point), number) for number, point in enumerate(points))
    for rank, ((inner, _), (outer, _)) in enumerate(itertools.pairwise(outward), 1):
        if outer - inner > gap and 2 * rank >= len(points):
            return {positions[number]: miles - inner for miles, number in outward[rank:]}
    return {}
