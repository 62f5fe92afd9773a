"""The rules of work that moves: tracks, search patterns and drift."""

from collections.abc import Iterator

from mrtas_cli.formats.limits import MOST_TRACK_POINTS
from mrtas_cli.formats.validation.rules import BrokenRule, KnownIds
from mrtas_cli.formats.values import Context
from mrtas_cli.formats.values.containers import Trail
from mrtas_cli.formats.values.sightings import fault_in_sighting
from mrtas_cli.mission.movement import SearchArea
from mrtas_cli.mission.patterns import MOST_PATTERN_POINTS, pattern_points
from mrtas_cli.mission.scenario import Scenario, Task

_METRES_PER_MILE = 1852
# The least metres and the most nautical miles. Beyond these, the unit is not the one that was meant.
_SEARCH_RANGES = {"radius": (10, 200), "spacing": (1, 50)}
_LEAST_WORK_KNOTS, _MOST_WORK_KNOTS = 0.01, 100


def track_points(task: Task) -> int:
    """How many points its track has on the open sea, its own position included."""
    if task.search:
        return pattern_points(task.search)
    if not task.has_track:
        return 0
    return len(task.via) + (1 if task.to is None else 2)


def broken_movement_rules(scenario: Scenario, has_unreadable_entries: bool = False) -> Iterator[BrokenRule]:
    """An unreadable entry may be the one that has a position."""
    havens, context = KnownIds("haven", scenario.haven_by_id), Context.of(scenario)
    points = 0
    for number, task in enumerate(scenario.tasks):
        if not (task.has_track or task.drift or task.seen or task.work_speed):
            continue
        trail = ("tasks", number)
        broken = list(_broken_track_rules(trail, task))
        yield from broken
        points += 0 if broken else track_points(task)
        if isinstance(task.to, str):
            yield from havens.check((*trail, "to"), f"task {task.id}: to", task.to)
        if fault := fault_in_sighting(task.seen, context):
            yield BrokenRule((*trail, "seen"), f"task {task.id}: seen {fault[0]}", fault[1])
        if not scenario.has_positions and not has_unreadable_entries:
            for key in (key for key in ("to", "via", "search", "drift") if getattr(task, key)):
                remedy = f"Give every task a position and every USV a speed, or leave {key} out."
                yield BrokenRule((*trail, key), f"task {task.id} has {key}, but no position", remedy)
    if points > MOST_TRACK_POINTS:
        cause = f"too many points in all tracks together ({points:,}): the limit is {MOST_TRACK_POINTS:,}"
        yield BrokenRule(("tasks",), cause, "Widen the spacing of the searches, or split the mission.")


def _broken_track_rules(trail: Trail, task: Task) -> Iterator[BrokenRule]:
    if task.search:
        yield from _broken_search_rules((*trail, "search"), task.id, task.search)
        for key in (key for key in ("to", "via") if getattr(task, key)):
            remedy = f"A search lays out its own track. Leave {key} out, or make two tasks of it."
            yield BrokenRule((*trail, key), f"task {task.id} has both search and {key}", remedy)
    if len(task.via) > MOST_PATTERN_POINTS:
        cause = f"task {task.id}: via has {len(task.via):,} points: the limit is {MOST_PATTERN_POINTS:,}"
        yield BrokenRule((*trail, "via"), cause, "Split the task.")
    if task.is_crowd and task.has_track:
        remedy = "Make one task of taking the persons off, and another of the tow, survey or search."
        yield BrokenRule((*trail, "boarding"), f"task {task.id} has both boarding and a track", remedy)
    if task.work_speed and not _LEAST_WORK_KNOTS <= task.work_speed <= _MOST_WORK_KNOTS:
        cause = f"task {task.id}: work_speed is out of range ({task.work_speed:g} kn)"
        remedy = f"Give {_LEAST_WORK_KNOTS} to {_MOST_WORK_KNOTS} knots, or leave it out."
        yield BrokenRule((*trail, "work_speed"), cause, remedy)


def _broken_search_rules(trail: Trail, task_id: str, area: SearchArea) -> Iterator[BrokenRule]:
    is_in_range = True
    for key, (least_metres, most_miles) in _SEARCH_RANGES.items():
        miles = getattr(area, key)
        if (metres := round(miles * _METRES_PER_MILE, 6)) < least_metres:
            cause = f"is only {metres:g} m"
            remedy = f"Give {least_metres} m or more. A small m is metres: for nautical miles, write NM."
        elif miles > most_miles:
            cause = f"is {miles:g} nautical miles"
            remedy = f"Give up to {most_miles} NM. For metres, write a small m, as in {miles:g} m."
        else:
            continue
        is_in_range = False
        yield BrokenRule((*trail, key), f"task {task_id}: search.{key} {cause}", remedy)
    if is_in_range and (points := pattern_points(area)) > MOST_PATTERN_POINTS:
        cause = (
            f"task {task_id}: its search pattern has {points:,} points: the limit is {MOST_PATTERN_POINTS:,}"
        )
        # Each ring of the pattern has four corners. The tenth more allows for rounding the figure.
        enough = 1.1 * area.radius / (MOST_PATTERN_POINTS / 4)
        remedy = f"Give a spacing of {enough:.2g} NM or more, or a smaller radius."
        yield BrokenRule((*trail, "spacing"), cause, remedy)


def movement_doubts(task: Task) -> Iterator[tuple[str, str]]:
    """Each key of a new task that does nothing, with its warning."""
    if task.work_speed and not task.has_track:
        yield "work_speed", "work_speed has no effect without to, via or search."
    if task.seen and task.drift is None:
        yield "seen", "seen has no effect without drift."
    if task.search and pattern_points(task.search) == 1:
        cause = f"the search of task {task.id} has no legs, since its spacing spans the whole circle"
        yield "search", f"{cause}. Check the units, and that radius and spacing are not swapped."
