"""What has already happened in a mission that is being replanned."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from mrtas_cli.mission.geo import Position
from mrtas_cli.mission.stops import Boarding, Call, Return, Share, Slot, Stop, stops_of


@dataclass(frozen=True)
class Passage:
    """Sailing that belongs to no started task: a leg, or the part of one, done before a replan.

    It ended at `position`. `sea_state` is the state of the sea there, or None if that is the scenario's.
    """

    usv: str
    depart: float
    arrive: float
    position: Position
    resource: float = 0
    sea_state: int | None = None


@dataclass(frozen=True)
class Progress:
    """The past, which every plan keeps as it is. No other task starts before `now`."""

    now: float = 0
    # Work that is finished or running.
    started: tuple[Slot, ...] = ()
    # Work that was broken off, with what it had cost by then. Its task may be gone from the scenario.
    abandoned: tuple[Slot, ...] = ()
    passages: tuple[Passage, ...] = ()
    # For each USV that is lost, the time of its loss.
    lost: Mapping[str, float] = field(default_factory=dict)
    # Calls at havens that have started.
    calls: tuple[Call, ...] = ()
    # Legs to a USV's end that are finished.
    returns: tuple[Return, ...] = ()
    # The persons that each member of a team and each visit to a crowd took on board, in started work.
    shares: tuple[Share | Boarding, ...] = ()

    @cached_property
    def started_tasks(self) -> frozenset[str]:
        return frozenset(slot.task for slot in self.started)

    @cached_property
    def persons_taken(self) -> Counter[str]:
        """By task, the sum of its shares."""
        taken = Counter[str]()
        for share in self.shares:
            taken[share.task] += share.persons
        return taken

    def stops(self) -> dict[str, list[Stop]]:
        """What each USV has done or is doing, in order."""
        return stops_of(self.started, self.calls, self.returns)
