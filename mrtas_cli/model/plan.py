"""A plan: its chromosome, the schedule that this decodes to, and both objectives."""

from collections.abc import Iterable, Mapping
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
    """`sequence`, `usvs` and `schedule` run in parallel: the same position is the same task.

    A USV's route is its slots by start, then end, then position. `decoder` turns the chromosome into
    exactly this schedule. `id` counts from 1 along a front, and is 0 for a plan outside one.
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
        return {usv: [Stop("task", *slot) for slot in route] for usv, route in self.routes().items()}

    def routes(self) -> dict[str, list[Slot]]:
        """The slots of each USV that has work, in the order in which it does them."""
        routes: dict[str, list[Slot]] = {}
        for slot in in_time_order(self.schedule):
            routes.setdefault(slot.usv, []).append(slot)
        return routes
