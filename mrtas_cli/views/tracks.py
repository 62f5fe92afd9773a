"""Where each USV has been and where a plan sends it."""

import itertools
import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from mrtas_cli.model.geo import Position, along, nautical_miles
from mrtas_cli.model.plan import Plan, Slot
from mrtas_cli.model.progress import Progress
from mrtas_cli.model.scenario import Scenario, Usv

# Nautical miles. Maps join points by straight lines, which over this far keep close to the great circle.
LONGEST_STRAIGHT = 20


class Waypoint(NamedTuple):
    """`slot` is the work done there; a USV's starting point and the end of a passage have none."""

    position: Position
    slot: Slot | None = None


class Track(NamedTuple):
    """`ahead` begins where `sailed` ends, and is empty for a USV with no more work to start."""

    usv: Usv
    sailed: list[Waypoint]
    ahead: list[Waypoint]


def tracks(scenario: Scenario, plan: Plan) -> list[Track]:
    started = {slot.task for slot in (scenario.progress or Progress()).started}
    routes = plan.routes()
    found = []
    for usv in scenario.usvs:
        past = sailed(scenario, usv)
        ahead = _waypoints(scenario, [slot for slot in routes.get(usv.id, []) if slot.task not in started])
        found.append(Track(usv, past, past[-1:] + ahead if ahead else []))
    return found


def sailed(scenario: Scenario, usv: Usv) -> list[Waypoint]:
    """From the USV's starting point to where the plans take over."""
    past = scenario.progress or Progress()
    timed = [((p.depart, p.arrive), Waypoint(p.position)) for p in past.passages if p.usv == usv.id]
    for slot in past.started:
        if slot.usv == usv.id:
            timed += [((slot.start, slot.end), point) for point in _waypoints(scenario, [slot])]
    start = [Waypoint(usv.position)] if usv.position else []
    return start + [point for _, point in sorted(timed, key=lambda entry: entry[0])]


def lines(waypoints: Sequence[Waypoint]) -> list[list[Position]]:
    """The great circles through the waypoints, cut where they cross the 180th meridian (RFC 7946, 3.1.9)."""
    parts: list[list[Position]] = [[]]
    for point in _great_circles([waypoint.position for waypoint in waypoints]):
        if parts[-1] and abs(point.lon - (last := parts[-1][-1]).lon) > 180:
            edge = math.copysign(180, last.lon)
            across = point.lon + 2 * edge - last.lon
            lat = last.lat + (point.lat - last.lat) * ((edge - last.lon) / across if across else 0)
            parts[-1].append(Position(lat, edge))
            parts.append([Position(lat, -edge)])
        parts[-1].append(point)
    distinct = ([point for point, _ in itertools.groupby(part)] for part in parts)
    return [part for part in distinct if len(part) > 1]


def _great_circles(positions: Sequence[Position]) -> Iterator[Position]:
    yield from positions[:1]
    for start, end in itertools.pairwise(positions):
        pieces = math.ceil(nautical_miles(start.vector(), end.vector()) / LONGEST_STRAIGHT)
        yield from (along(start, end, piece / pieces) for piece in range(1, pieces + 1))


def _waypoints(scenario: Scenario, slots: Sequence[Slot]) -> list[Waypoint]:
    return [Waypoint(at, slot) for slot in slots if (at := scenario.task_by_id[slot.task].position)]
