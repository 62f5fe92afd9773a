"""A scenario's `coast`: reads its file, and joins the parts of this package into a `mission.coast.Coast`."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any

from mrtas_cli.land import position_faults
from mrtas_cli.land.cut_edges import CutEdge, cut_edges, passed_edges
from mrtas_cli.land.extent import TOO_WIDE, projection_for, without_strays
from mrtas_cli.land.geojson import CUT_IT, parse_geojson
from mrtas_cli.land.landmass import Landmass
from mrtas_cli.land.mending import Polygons, mend
from mrtas_cli.land.outlines import outlines_in, without_overlaps
from mrtas_cli.land.store import store_key
from mrtas_cli.land.ways import CoastalWaters
from mrtas_cli.mission.coast import MissionAtSea, spots
from mrtas_cli.mission.geo import Position, Waters
from mrtas_cli.wording.faults import Fault, InputError

MOST_BYTES = 50_000_000
MOST_POSITIONS = 2_000
# The store of ways lies beside the coast file, under this suffix.
_STORE_SUFFIX = ".legs.npz"
# A line of land with no width is widened by this many degrees to each side, which is about ten centimetres.
_HALF_A_WALL = 1e-6


def read_coast(path: Path, in_run: bool = False) -> "Coastline":
    try:
        with path.open("rb") as file:
            content = file.read(MOST_BYTES + 1)
    except (OSError, ValueError) as error:
        reason = (getattr(error, "strerror", None) or str(error)).lower()
        remedy = (
            "Write it with `mrtas coast SCENARIO -o FILE`, or correct its path. "
            "A path in a scenario counts from the scenario's folder."
        )
        raise InputError(Fault(f"the coast cannot be read: {reason}", remedy, str(path))) from None
    if len(content) > MOST_BYTES:
        raise InputError(Fault(f"it is too large: the limit is {MOST_BYTES // 10**6} MB", CUT_IT, str(path)))
    return Coastline(content, path, in_run=in_run)


class Coastline:
    """A coast file that has been read. It implements `mission.coast.Coast`, which explains the members.

    `stored` holds ways that were worked out before. By default they are looked for beside the file.
    `in_run` is for the coast of a stored run, which must open even if its release overlooked a fault.
    """

    def __init__(self, content: bytes, path: Path, stored: bytes | None = None, in_run: bool = False) -> None:
        drawing = parse_geojson(content, str(path))
        if in_run:
            drawing = without_strays(drawing)
        elif drawing.faults:
            raise InputError(drawing.faults)
        mended = mend(drawing.polygons, _HALF_A_WALL)
        if not len(mended.areas) and not drawing.area:
            remedy = "Give polygons of land. Draw a breakwater that stands alone as a thin polygon."
            raise InputError(Fault("its polygons enclose nothing", remedy, str(path)))
        polygons = mended.polygons()
        projection = projection_for(polygons, drawing.area)
        if projection is None:
            raise InputError(Fault(f"it {TOO_WIDE}", CUT_IT, str(path)))

        self.content = content
        self.path = path
        self.credit = drawing.credit
        self.warnings = drawing.warnings
        self.area = drawing.area
        self.drawn = drawing.polygons
        self.polygons = polygons
        self.land = Landmass(polygons, drawing.area, projection, path.name)
        self._drawing = drawing
        self._mended = mended
        self._given_store = stored
        self._in_run = in_run
        self._waters_by_clearance: dict[float, CoastalWaters] = {}
        self._latest_waters: CoastalWaters | None = None

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Coastline) and other.content == self.content

    def __hash__(self) -> int:
        return hash(self.content)

    def __repr__(self) -> str:
        return f"Coastline({str(self.path)!r})"

    def __reduce__(self) -> tuple[Any, ...]:
        """A coast travels to a worker as its file, with the ways that have been found so far."""
        return Coastline, (self.content, self.path, self._latest_store(), self._in_run)

    def waters(self, scenario: MissionAtSea) -> Waters:
        shared = self.waters_at(scenario.clearance)
        if not scenario.has_moving_work:
            return shared
        # Only a mission whose work moves pays for loading this.
        from mrtas_cli.land.passing import PassingWaters

        return PassingWaters(shared, scenario.fixed_places())

    def covers(self, position: Position) -> bool:
        return self.land.covers(position)

    def waters_at(self, clearance: float) -> CoastalWaters:
        """All scenarios with this coast share them, so that a replan works out only what is new."""
        waters = self._waters_by_clearance.setdefault(clearance, CoastalWaters(self.land, clearance, self))
        self._latest_waters = waters
        return waters

    def files(self, name: str) -> dict[str, bytes]:
        return {name: self.content, str(Path(name).with_suffix(_STORE_SUFFIX)): self._latest_store()}

    def stored(self) -> bytes:
        """The store of ways that came with the coast. It is empty if there was none."""
        if self._given_store is not None:
            return self._given_store
        try:
            return self.path.with_suffix(_STORE_SUFFIX).read_bytes()
        except (OSError, ValueError):
            return b""

    def store_key(self, clearance: float) -> str:
        return store_key(self.content, clearance, self.is_tidy)

    def fault_in(self, scenario: MissionAtSea) -> Fault | None:
        if not scenario.has_positions:
            return Fault("there is a coast, but the tasks have no positions", "Give them, or remove `coast`.")
        names = dict(scenario.named_positions())
        if (count := len(names)) > MOST_POSITIONS:
            cause = f"there are {count:,} different positions: with a coast the limit is {MOST_POSITIONS:,}"
            return Fault(cause, "Split the mission, or remove `coast`.")
        if fault := position_faults.distant_land_fault(self.land, names):
            return fault
        return None if self.forgives_positions else position_faults.inverted_land_fault(self.land, names)

    def fault_at(self, position: Position, what: str, others: Sequence[str] = ()) -> Fault | None:
        return position_faults.position_fault(self.land, position, what, others)

    def warning_at(self, position: Position, what: str, others: Sequence[str] = ()) -> str | None:
        return position_faults.moved_position_warning(self.land, position, what, others)

    @property
    def is_tidy(self) -> bool:
        """Whether release 0.2.0 read the file rightly: it has no circle, and simple mending loses no land."""
        is_as_drawn = self._mended.is_tidy and not self._drawing.circles and not self._drawing.faults
        return is_as_drawn and self.land.shore.is_tidy

    @property
    def forgives_positions(self) -> bool:
        return self._in_run and not self.is_tidy

    def forgiven_faults(self, scenario: MissionAtSea) -> list[str]:
        faults = [replace(fault, where=self.path.name) for fault in self._drawing.faults]
        if self.forgives_positions:
            for spot in spots(scenario.named_positions()):
                if fault := self.fault_at(*spot):
                    faults.append(fault)
        return [str(fault) for fault in faults]

    def may_have_been_misread(self, scenario: MissionAtSea) -> bool:
        return not self.is_tidy and self.waters_at(scenario.clearance).from_store is None

    def edge_warnings(self, ways: Iterable[tuple[Position, ...]]) -> list[str]:
        return [
            f"the coast file seems to be cut off along its {edge.name}, and a route passes beyond that edge, "
            "where the land may go on. Unless it is a true shore, give a coast that reaches farther, "
            "such as `mrtas coast` writes."
            for edge in passed_edges(self._cut_edges, ways)
        ]

    def outlines(
        self, south: float, west: float, north: float, east: float, tolerance: float
    ) -> list[list[tuple[float, float]]]:
        meridian = self.land.projection.centre.lon
        return outlines_in(self._polygons_to_draw, meridian, (south, west, north, east), tolerance)

    @cached_property
    def _polygons_to_draw(self) -> Polygons:
        return without_overlaps(self.polygons)

    @cached_property
    def _cut_edges(self) -> list[CutEdge]:
        """A file that states its cut has no edges to find, since no way leaves the cut."""
        return [] if self.area else cut_edges(self._mended.areas, self._drawing.bbox)

    def _latest_store(self) -> bytes:
        return self._latest_waters.stored() if self._latest_waters else self.stored()
