"""What has already happened in a mission that is being replanned."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from mrtas_cli.mission.geo import Position
from mrtas_cli.mission.stops import Call, Return, Share, Slot, Stop, stops_of


@dataclass(frozen=True)
class Passage:
    """Sailing that belongs to no started task: a leg, or the part of one, done before a replan.

    `sea_state` is that at `position`, where it ended; None stands for the scenario's.
    """

    usv: str
    depart: float
    arrive: float
    position: Position
    resource: float = 0
    sea_state: int | None = None


@dataclass(frozen=True)
class Progress:
    """The past, which every plan keeps as it is. No other task starts before `now`.

    `started` is finished and running work. `abandoned` is work that was broken off, with what it
    had cost by then; its task may be gone from the scenario. `lost` gives the time of each lost USV.
    `calls` have started, `returns` are finished, and `shares` are those of started work.
    """

    now: float = 0
    started: tuple[Slot, ...] = ()
    abandoned: tuple[Slot, ...] = ()
    passages: tuple[Passage, ...] = ()
    lost: Mapping[str, float] = field(default_factory=dict)
    calls: tuple[Call, ...] = ()
    returns: tuple[Return, ...] = ()
    shares: tuple[Share, ...] = ()

    def stops(self) -> dict[str, list[Stop]]:
        """What each USV has done or is doing, in order."""
        return stops_of(self.started, self.calls, self.returns)
