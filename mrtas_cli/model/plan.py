"""A plan: its chromosome, the schedule that this decodes to, and both objectives."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from operator import attrgetter
from typing import Literal, NamedTuple

Decoder = Literal["idle-aware", "greedy"]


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


class Return(NamedTuple):
    """The leg to a USV's `end`."""

    usv: str
    depart: float
    arrive: float
    transit_resource: float = 0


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
    return sorted(slots, key=attrgetter("start", "end"))


def stops_of(
    slots: Iterable[Slot],
    calls: Sequence[Call],
    returns: Iterable[Return],
    chromosome: Iterable[tuple[str, str]] = (),
) -> dict[str, list[Stop]]:
    """By USV. Stops at one instant keep the order of the chromosome; without one, tasks come before calls."""
    stops = [Stop("task", *slot) for slot in slots]
    stops += [
        Stop("call", c.haven, c.usv, c.start, c.end, 0, c.depart, c.arrive, c.transit_resource) for c in calls
    ]
    if calls:
        places: dict[tuple[str, str], list[int]] = {}
        for place, gene in enumerate(chromosome):
            places.setdefault(gene, []).append(place)
        stops.sort(key=lambda stop: found.pop(0) if (found := places.get((stop.id, stop.usv))) else math.inf)
    stops += [
        Stop("return", "", r.usv, r.arrive, r.arrive, 0, r.depart, r.arrive, r.transit_resource)
        for r in returns
    ]
    routes: dict[str, list[Stop]] = {}
    for stop in sorted(
        stops, key=lambda stop: (stop.depart if stop.kind == "return" else stop.start, stop.end)
    ):
        routes.setdefault(stop.usv, []).append(stop)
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
