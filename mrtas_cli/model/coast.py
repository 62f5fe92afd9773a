"""What the model needs of a coast. The package `land` supplies it, and loads only if there is one."""

from pathlib import Path
from typing import TYPE_CHECKING, Any, Protocol

from mrtas_cli.model.faults import Fault
from mrtas_cli.model.geo import Position, Waters

if TYPE_CHECKING:
    from mrtas_cli.model.scenario import Scenario


class Coast(Protocol):
    """Land, and any waters to keep out of. `content` is the GeoJSON that was read from `path`."""

    path: Path
    content: bytes
    credit: str
    # An array of shapely polygons in longitude and latitude, for the checker.
    polygons: Any
    warnings: tuple[str, ...]
    # South, west, north and east of what was cut from a larger coastline.
    area: tuple[float, float, float, float] | None

    def __hash__(self) -> int: ...

    def waters(self, scenario: "Scenario") -> Waters: ...

    def fault_in(self, scenario: "Scenario") -> Fault | None: ...

    def fault_at(self, position: Position, what: str) -> Fault | None: ...

    def warning_at(self, position: Position, what: str) -> str | None: ...

    def files(self, name: str) -> dict[str, bytes]:
        """What a run folder keeps of it, by file name."""

    def outlines(
        self, south: float, west: float, north: float, east: float, tolerance: float
    ) -> list[list[tuple[float, float]]]:
        """Rings of (lat, lon) to draw."""
