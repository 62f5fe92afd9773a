"""What a mission and its coast need of each other.

The package `land` supplies the coast. It is imported only for a mission that has one.
"""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, NamedTuple, Protocol

from mrtas_cli.mission.geo import Position, Waters
from mrtas_cli.wording.faults import Fault


class MissionAtSea(Protocol):
    """The part of a `Scenario` that a coast looks at."""

    @property
    def clearance(self) -> float: ...

    @property
    def has_positions(self) -> bool: ...

    @property
    def has_moving_work(self) -> bool: ...

    def named_positions(self) -> list[tuple[Position, str]]: ...

    def fixed_places(self) -> frozenset[Position]: ...


class Spot(NamedTuple):
    """A position with all that lies there, so that one message can speak of them all."""

    position: Position
    what: str
    others: Sequence[str]


def spots(named_positions: Iterable[tuple[Position, str]]) -> list[Spot]:
    """Each position once, under its last name. A mission lists havens last, and its boats lie at those."""
    names_at: dict[Position, list[str]] = {}
    for position, name in named_positions:
        names_at.setdefault(position, []).append(name)
    return [Spot(position, names[-1], names[:-1]) for position, names in names_at.items()]


class Coast(Protocol):
    """Land, and any waters to keep out of."""

    path: Path
    # The GeoJSON that was read from `path`.
    content: bytes
    # The attribution that maps must carry.
    credit: str
    # An array of shapely polygons in longitude and latitude. Any that the file drew badly, such as one
    # that crosses itself, have been mended, so all are valid.
    polygons: Any
    # The same polygons as the file gives them, for the checker.
    drawn: Any
    # What the reader passed over in the file, or doubts.
    warnings: tuple[str, ...]
    # The south, west, north and east of the box that was cut from a larger coastline, if the file states it.
    area: tuple[float, float, float, float] | None

    def __hash__(self) -> int: ...

    @property
    def forgives_positions(self) -> bool:
        """Whether a position on land is only a warning.

        That is so in a stored run, if the release of mrtas that planned it may have overlooked that land.
        """

    def waters(self, scenario: MissionAtSea) -> Waters:
        """The ways round this coast that keep the mission's clearance."""

    def covers(self, position: Position) -> bool:
        """Whether the position lies in the area for which the file tells land from water."""

    def fault_in(self, scenario: MissionAtSea) -> Fault | None:
        """Why this coast does not go with the mission as a whole."""

    def fault_at(self, position: Position, what: str, others: Sequence[str] = ()) -> Fault | None:
        """Why no boat can be at the position. `what` names it, as in `task 4`, and `others` lie there too."""

    def warning_at(self, position: Position, what: str, others: Sequence[str] = ()) -> str | None:
        """A warning if the position lies a little inland, and so is moved to the water."""

    def edge_warnings(self, ways: Iterable[tuple[Position, ...]]) -> list[str]:
        """A warning for each edge at which the file seems to be cut, if one of the ways passes beyond it."""

    def forgiven_faults(self, scenario: MissionAtSea) -> list[str]:
        """What would be faults, if this were not the coast of a stored run."""

    def may_have_been_misread(self, scenario: MissionAtSea) -> bool:
        """Whether an earlier release of mrtas may have planned this mission with some of the land missing.

        That is so if the file has circles or badly drawn polygons, and the ways that were stored with it
        were not worked out from this release's reading of it.
        """

    def files(self, name: str) -> dict[str, bytes]:
        """What a run folder keeps of it, by file name."""

    def outlines(
        self, south: float, west: float, north: float, east: float, tolerance: float
    ) -> list[list[tuple[float, float]]]:
        """Rings of (lat, lon) to draw the land in this box, simplified by `tolerance` degrees."""
