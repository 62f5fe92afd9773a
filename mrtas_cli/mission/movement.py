"""What an author states of work that moves: the area to search, and a target's drift."""

from dataclasses import dataclass
from typing import Protocol

from mrtas_cli.mission.geo import Position

# A target that has drifted this far without reaching a shore is lost, and no work on it can start. Without
# such a limit, a USV that cannot catch up with it would meet it on the other side of the earth.
FARTHEST_DRIFT_MILES = 1_000


@dataclass(frozen=True, slots=True)
class SearchArea:
    """A circle about a task's position, to be covered by an expanding square. Lengths are nautical miles."""

    radius: float
    # The distance between two legs of the pattern.
    spacing: float
    # The share of the pattern that was sailed before the work was broken off. It goes on from there.
    done: float = 0


@dataclass(frozen=True, slots=True)
class Drift:
    """A steady movement over the ground, in knots and toward a direction in degrees true."""

    speed: float
    toward: float


class MovingTask(Protocol):
    """The part of a `Task` that says where its work takes place."""

    @property
    def position(self) -> Position | None: ...

    @property
    def to(self) -> Position | str | None: ...

    @property
    def via(self) -> tuple[Position, ...]: ...

    @property
    def search(self) -> SearchArea | None: ...

    @property
    def drift(self) -> Drift | None: ...

    @property
    def seen(self) -> float: ...

    @property
    def drifts(self) -> bool: ...
