"""The records of what a USV does: its slots of work, its calls at havens, and its way home."""

import math
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from itertools import repeat
from operator import attrgetter, itemgetter
from typing import Literal, NamedTuple

_TIMES = attrgetter("start", "end")


class Slot(NamedTuple):
    """One task in a schedule.

    Where the mission has legs, the USV leaves at `depart`, is under way until `arrive`, then switches
    over and waits until `start`. Without legs, `depart` and `arrive` are None.
    """

    task: str
    usv: str
    start: float
    end: float
    resource: float
    depart: float | None = None
    arrive: float | None = None
    transit_resource: float = 0


class Call(NamedTuple):
    """A USV at a haven, where all on board land."""

    haven: str
    usv: str
    start: float
    end: float
    depart: float
    arrive: float
    transit_resource: float = 0

    def stop(self) -> "Stop":
        haven, usv, start, end, depart, arrive, resource = self
        return Stop("call", haven, usv, start, end, 0, depart, arrive, resource)


class Return(NamedTuple):
    """The leg to a USV's `end`."""

    usv: str
    depart: float
    arrive: float
    transit_resource: float = 0

    def stop(self) -> "Stop":
        usv, depart, arrive, resource = self
        return Stop("return", "", usv, arrive, arrive, 0, depart, arrive, resource)


class Share(NamedTuple):
    """The persons that one member of a team takes on board."""

    task: str
    usv: str
    persons: int


class Stop(NamedTuple):
    """Anything that a USV goes somewhere for. `id` names the task or haven, and is empty for a return."""

    kind: Literal["task", "call", "return"]
    id: str
    usv: str
    start: float
    end: float
    resource: float
    depart: float | None
    arrive: float | None
    transit_resource: float


def in_time_order(slots: Iterable[Slot]) -> list[Slot]:
    return sorted(slots, key=_TIMES)


def stops_of(
    slots: Iterable[Slot],
    calls: Sequence[Call],
    returns: Iterable[Return],
    chromosome: Iterable[tuple[str, str]] = (),
) -> dict[str, list[Stop]]:
    """By USV. Stops at one instant keep the chromosome's order; calls that it lacks come after tasks."""
    # As Stop("task", *slot), at a third of the cost: every plan that is written comes through here.
    stops = list(map(tuple.__new__, repeat(Stop), map(("task",).__add__, slots)))
    if calls:
        stops += [call.stop() for call in calls]
        places: dict[tuple[str, str], list[int]] = {}
        for place, gene in enumerate(chromosome):
            places.setdefault(gene, []).append(place)
        # From the back, since a replan's chromosome lacks the calls of the past.
        ranks = [found.pop() if (found := places.get((s.id, s.usv))) else math.inf for s in reversed(stops)]
        stops = [stop for _, stop in sorted(zip(reversed(ranks), stops, strict=True), key=itemgetter(0))]
    routes: dict[str, list[Stop]] = {}
    for stop in sorted(stops, key=_TIMES):
        routes.setdefault(stop.usv, []).append(stop)
    for each in returns:
        route = routes.setdefault(each.usv, [])
        route.insert(bisect_right(route, (each.depart, each.arrive), key=_TIMES), each.stop())
    return routes
