"""A plan: its chromosome, the schedule that this decodes to, and both objectives."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from mrtas_cli.mission.scenario import Task
from mrtas_cli.mission.stops import (
    Boarding,
    Call,
    Return,
    Share,
    Slot,
    Stop,
    in_time_order,
    stops_of,
    visits_to_crowds,
)
from mrtas_cli.settings.settings import Decoder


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

    A visit to a crowd has a gene for each person that it takes. After a replan, `calls`, `returns` and
    `shares` begin with those of the past. The chromosome lacks those calls, and the past visits to crowds.
    A crowd that is only partly taken on board has slots, and is in `undone` too.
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
    shares: tuple[Share | Boarding, ...] = ()
    wait: float | None = None
    lateness: float | None = None
    # `Result` marks its soonest plan if that lies outside the front, since the kept plan has the id 0 too.
    marked_soonest: bool = field(default=False, compare=False, repr=False)

    @property
    def is_soonest_outside_front(self) -> bool:
        return self.marked_soonest and not self.id

    @cached_property
    def by_task(self) -> Mapping[str, tuple[Slot, ...]]:
        """The slots of each task that is done, such as one for each member of its team."""
        slots: dict[str, tuple[Slot, ...]] = {}
        for slot in self.schedule:
            slots[slot.task] = (*slots.get(slot.task, ()), slot)
        return slots

    @cached_property
    def crowd_visits(self) -> Mapping[str, list[tuple[Slot, int]]]:
        """For each crowd that is visited, its slots with the persons that each takes."""
        return visits_to_crowds(self.schedule, self.shares)

    def persons_left(self, task: Task) -> int:
        """Those of the task's persons whom no USV takes on board."""
        if task.is_crowd:
            return task.persons - sum(persons for _, persons in self.crowd_visits.get(task.id, ()))
        return 0 if task.id in self.by_task else task.persons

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


def first_start(slots: Iterable[Slot]) -> float:
    """A task starts with the first of its slots."""
    return min(slot.start for slot in slots)


def last_end(slots: Iterable[Slot]) -> float:
    """A task ends with the last of its slots."""
    return max(slot.end for slot in slots)
