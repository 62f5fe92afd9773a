"""A plan: its chromosome, the schedule that this decodes to, and both objectives."""

import math
from bisect import bisect_right
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import repeat
from operator import attrgetter, itemgetter
from typing import Literal, NamedTuple

Decoder = Literal["idle-aware", "greedy"]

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


@dataclass(frozen=True)
class Violation:
    """One broken rule. `kind` is a stable word for scripts; `message` is for people."""

    kind: str
    message: str
    task: str | None = None
    usv: str | None = None

    def __str__(self) -> str:
        return self.message


@dataclass(frozen=True)
class Plan:
    """`sequence` and `usvs` are the chromosome: the `schedule`'s rows in order, with the `calls` among them.

    After a replan, `calls`, `returns` and `shares` begin with those of the past, which the chromosome lacks.
    `wait` is None unless an urgent task is done, and `lateness` unless deadlines were soft.
    A USV's route is its stops by start, then end, then position. `decoder` turns the chromosome into
    exactly this plan. `id` counts from 1 along a front, and is 0 for a plan outside one.
    """

    mct: float
    rc: float
    sequence: tuple[str, ...]
    usvs: tuple[str, ...]
    schedule: tuple[Slot, ...]
    decoder: Decoder
    id: int = 0
    proven: bool = False
    violations: tuple[Violation, ...] = ()
    calls: tuple[Call, ...] = ()
    returns: tuple[Return, ...] = ()
    undone: tuple[str, ...] = ()
    shares: tuple[Share, ...] = ()
    wait: float | None = None
    lateness: float | None = None

    @cached_property
    def by_task(self) -> Mapping[str, tuple[Slot, ...]]:
        """Each task's slots: one, or one for each member of its team. They start and end together."""
        slots: dict[str, tuple[Slot, ...]] = {}
        for slot in self.schedule:
            slots[slot.task] = (*slots.get(slot.task, ()), slot)
        return slots

    def slots_of(self, task: str) -> tuple[Slot, ...]:
        return self.by_task.get(task, ())

    def stops(self) -> dict[str, list[Stop]]:
        """All that each USV does, in order."""
        return stops_of(self.schedule, self.calls, self.returns, zip(self.sequence, self.usvs, strict=False))

    def routes(self) -> dict[str, list[Slot]]:
        """The slots of each USV that has work, in the order in which it does them."""
        routes: dict[str, list[Slot]] = {}
        for slot in in_time_order(self.schedule):
            routes.setdefault(slot.usv, []).append(slot)
        return routes
