"""The records of what a USV does: its slots of work, its calls at havens, and its way home."""

import math
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from itertools import groupby, repeat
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
    """A USV's stay at a haven, where all on board land. It sails there from `depart` to `arrive`."""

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


class Boarding(NamedTuple):
    """The persons that one visit to a crowd takes on board. `start` is that of the visit's slot."""

    task: str
    usv: str
    start: float
    persons: int


def visits_to_crowds(
    slots: Iterable[Slot], shares: Iterable[Share | Boarding]
) -> dict[str, list[tuple[Slot, int]]]:
    """By crowd, each of its slots that has a boarding, with the persons that it takes."""
    persons: dict[tuple[str, str, float], list[int]] = {}
    for share in shares:
        if isinstance(share, Boarding):
            persons.setdefault((share.task, share.usv, round(share.start, 6)), []).append(share.persons)
    visits: dict[str, list[tuple[Slot, int]]] = {}
    for slot in slots if persons else ():
        # Visits that take no time can start together. They then have their boardings in order.
        if unmatched := persons.get((slot.task, slot.usv, round(slot.start, 6))):
            visits.setdefault(slot.task, []).append((slot, unmatched.pop(0)))
    return visits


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
    """The stops of each USV, in the order in which it makes them.

    Stops that take no time can share an instant. The chromosome, a list of (id, USV), then gives their order.
    """
    # This is Stop("task", *slot) at a third of the cost, which matters since every written plan comes here.
    stops = list(map(tuple.__new__, repeat(Stop), map(("task",).__add__, slots)))
    if calls:
        stops = _in_chromosome_order([*stops, *(call.stop() for call in calls)], chromosome)
    routes: dict[str, list[Stop]] = {}
    for stop in sorted(stops, key=_TIMES):
        routes.setdefault(stop.usv, []).append(stop)
    for way_home in returns:
        route = routes.setdefault(way_home.usv, [])
        place = bisect_right(route, (way_home.depart, way_home.arrive), key=_TIMES)
        route.insert(place, way_home.stop())
    return routes


def _in_chromosome_order(stops: list[Stop], chromosome: Iterable[tuple[str, str]]) -> list[Stop]:
    """Stops that the chromosome lacks come last, in the order in which they were given."""
    places_of_gene: dict[tuple[str, str], list[int]] = {}
    havens = {stop.id for stop in stops if stop.kind == "call"}
    for place, (gene, repeats) in enumerate(groupby(chromosome)):
        # Equal genes in a row are one visit to a crowd, with a gene for each person. A call has one gene.
        stop_count = len(list(repeats)) if gene[0] in havens else 1
        places_of_gene.setdefault(gene, []).extend([place] * stop_count)
    # A USV may call at one haven several times. Its calls are matched to genes from the last one back,
    # because the chromosome of a replan lacks the calls of the past.
    places: list[float] = []
    for stop in reversed(stops):
        unmatched = places_of_gene.get((stop.id, stop.usv))
        places.append(unmatched.pop() if unmatched else math.inf)
    places.reverse()
    return [stop for _, stop in sorted(zip(places, stops, strict=True), key=itemgetter(0))]
