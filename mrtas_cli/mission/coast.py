"""What the model needs of a coast. The package `land` supplies it, and loads only if there is one."""

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any, Protocol

from mrtas_cli.mission.geo import Position, Waters
from mrtas_cli.wording.faults import Fault

if TYPE_CHECKING:
    from mrtas_cli.mission.scenario import Scenario


class Coast(Protocol):
    """Land, and any waters to keep out of. `content` is the GeoJSON that was read from `path`."""

    path: Path
    content: bytes
    credit: str
    # Arrays of shapely polygons in longitude and latitude. `polygons` are mended, and so valid. `drawn` are
    # as the file gives them, for the checker.
    polygons: Any
    drawn: Any
    warnings: tuple[str, ...]
    # South, west, north and east of what was cut from a larger coastline.
    area: tuple[float, float, float, float] | None

    def __hash__(self) -> int: ...
    @property
    def forgives_positions(self) -> bool:
        """Whether a position on land is only a warning, as in a run whose release may have lost that land."""

    def waters(self, scenario: "Scenario") -> Waters: ...

    def fault_in(self, scenario: "Scenario") -> Fault | None: ...

    def fault_at(self, position: Position, what: str) -> Fault | None: ...

    def warning_at(self, position: Position, what: str) -> str | None: ...

    def edge_warnings(self, ways: Iterable[tuple[Position, ...]]) -> list[str]:
        """One for each edge at which the file seems to be cut, if one of the ways passes beyond it."""

    def forgiven_faults(self, scenario: "Scenario") -> list[str]:
        """What would be faults, if this were not the coast of a stored run."""

    def may_have_been_misread(self, scenario: "Scenario") -> bool:
        """Whether it is untidy or has circles, and its stored ways are not from today's reading of it."""

    def files(self, name: str) -> dict[str, bytes]:
        """What a run folder keeps of it, by file name."""

    def outlines(
        self, south: float, west: float, north: float, east: float, tolerance: float
    ) -> list[list[tuple[float, float]]]:
        """Rings of (lat, lon) to draw."""
