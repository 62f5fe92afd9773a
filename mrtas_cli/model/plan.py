"""A plan: its chromosome, the schedule that this decodes to, and both objectives."""

from dataclasses import dataclass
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

    def routes(self) -> dict[str, list[Slot]]:
        """The slots of each USV that has work, in the order in which it does them."""
        routes: dict[str, list[Slot]] = {}
        for slot in sorted(self.schedule, key=lambda slot: (slot.start, slot.end)):
            routes.setdefault(slot.usv, []).append(slot)
        return routes
