"""A scenario's `coast`: its file, what it says of a position, and its waters at any clearance."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from mrtas_cli.land.cut_edges import CutEdge, cut_edges, passed_edges
from mrtas_cli.land.extent import TOO_WIDE, projection_for, without_strays
from mrtas_cli.land.geojson import CUT_IT, GIVE_POLYGONS, parse_geojson
from mrtas_cli.land.mending import Polygons, clipped, mend, only_polygons
from mrtas_cli.land.projection import METRES_PER_MILE, REACH, Points
from mrtas_cli.land.shore import FARTHEST_INLAND, Shore
from mrtas_cli.land.ways import CoastalWaters
from mrtas_cli.mission.geo import Position
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.wording.faults import Fault, InputError
from mrtas_cli.wording.words import first_few

MOST_BYTES = 50_000_000
MOST_POSITIONS = 2_000
_FARTHEST_MILES = 100
_STORE = ".legs.npz"
# Degrees, or about ten centimetres.
_HALF_A_WALL = 1e-6


def read_coast(path: Path, in_run: bool = False) -> "Coastline":
    try:
        with path.open("rb") as file:
            content = file.read(MOST_BYTES + 1)
    except (OSError, ValueError) as error:
        reason = (getattr(error, "strerror", None) or str(error)).lower()
        remedy = "Give its path from the scenario's folder, or write it with `mrtas coast SCENARIO -o FILE`."
        raise InputError(Fault(f"the coast cannot be read: {reason}", remedy, str(path))) from None
    if len(content) > MOST_BYTES:
        raise InputError(Fault(f"it is too large: the limit is {MOST_BYTES // 10**6} MB", CUT_IT, str(path)))
    return Coastline(content, path, in_run=in_run)


class Coastline:
    """`stored` holds ways that were worked out before. By default they are looked for beside the file.

    `in_run` is for the coast of a stored run, which must open even if its release overlooked a fault.
    """

    def __init__(self, content: bytes, path: Path, stored: bytes | None = None, in_run: bool = False) -> None:
        self.content, self.path, self._stored, self._in_run = content, path, stored, in_run
        drawing = parse_geojson(content, str(path))
        if in_run:
            drawing = without_strays(drawing)
        elif drawing.faults:
            raise InputError(drawing.faults)
        self.drawn, self.area, self._bbox = drawing.polygons, drawing.area, drawing.bbox
        self.credit, self.warnings = drawing.credit, drawing.warnings
        self._left_out = drawing.faults
        mended = mend(self.drawn, _HALF_A_WALL)
        if not len(mended.areas) and not self.area:
            remedy = "Give polygons of land. Draw a breakwater that stands alone as a thin polygon."
            raise InputError(Fault("its polygons enclose nothing", remedy, str(path)))
        self.polygons, self._areas = mended.polygons(), mended.areas
        self._is_as_drawn = mended.is_tidy and not drawing.circles and not drawing.faults
        projection = projection_for(self.polygons, self.area)
        if projection is None:
            raise InputError(Fault(f"it {TOO_WIDE}", CUT_IT, str(path)))
        self.projection = projection
        self._waters: dict[float, CoastalWaters] = {}
        self._latest: CoastalWaters | None = None
        self._afloat: dict[Position, Points | None] = {}

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Coastline) and other.content == self.content

    def __hash__(self) -> int:
        return hash(self.content)

    def __repr__(self) -> str:
        return f"Coastline({str(self.path)!r})"

    def __reduce__(self) -> tuple[Any, ...]:
        return Coastline, (self.content, self.path, self._latest_store(), self._in_run)

    def waters(self, scenario: Scenario) -> CoastalWaters:
        return self.waters_at(scenario.clearance)

    def waters_at(self, clearance: float) -> CoastalWaters:
        """One for all scenarios that share this coast, so that a replan works out only what is new."""
        self._latest = self._waters.setdefault(clearance, CoastalWaters(self, clearance))
        return self._latest

    def files(self, name: str) -> dict[str, bytes]:
        return {name: self.content, str(Path(name).with_suffix(_STORE)): self._latest_store()}

    def stored(self) -> bytes:
        try:
            return self.path.with_suffix(_STORE).read_bytes() if self._stored is None else self._stored
        except (OSError, ValueError):
            return b""

    def fault_in(self, scenario: Scenario) -> Fault | None:
        if not scenario.has_positions:
            return Fault("there is a coast, but the tasks have no positions", "Give them, or remove `coast`.")
        positions = dict(places_in(scenario))
        if (count := len(positions)) > MOST_POSITIONS:
            cause = f"there are {count:,} different positions: with a coast the limit is {MOST_POSITIONS:,}"
            return Fault(cause, "Split the mission, or remove `coast`.")
        # A file of other waters would change no leg, and the routes would still claim to avoid the land.
        points = [] if self.area else [point for at in positions if (point := self.afloat(at)) is not None]
        if points and not self._has_land_near(points):
            cause = f"{self.path.name} has no land within {_FARTHEST_MILES} miles of the mission"
            return Fault(cause, "Check that it is the right file, with longitudes first, or remove `coast`.")
        return None if self.forgives_positions else self._fault_of_inverted_land(positions)

    @property
    def is_tidy(self) -> bool:
        """Whether the land is just the file's polygons, with no circle, and none that is untidy."""
        return self._is_as_drawn and self.shore.is_tidy

    @property
    def forgives_positions(self) -> bool:
        return self._in_run and not self.is_tidy

    def forgiven_faults(self, scenario: Scenario) -> list[str]:
        places = places_in(scenario) if self.forgives_positions else ()
        faults = [replace(fault, where=self.path.name) for fault in self._left_out]
        return [str(fault) for fault in (*faults, *(self.fault_at(*place) for place in places)) if fault]

    def may_have_been_misread(self, scenario: Scenario) -> bool:
        return not self.is_tidy and self.waters(scenario).from_store is None

    def edge_warnings(self, ways: Iterable[tuple[Position, ...]]) -> list[str]:
        return [
            f"the coast file seems to be cut off along its {edge.name}, and a route passes beyond that edge, "
            "where the land may go on. Unless it is a true shore, give a coast that reaches farther, "
            "such as `mrtas coast` writes."
            for edge in passed_edges(self._cut_edges, ways)
        ]

    def fault_at(self, position: Position, what: str) -> Fault | None:
        if self.afloat(position) is not None:
            return None
        name, check = self.path.name, self._advice(position)
        if self._covers(position):
            cause = f"lies on land, over {FARTHEST_INLAND} m from any water of {name}"
        elif self.area:
            cause = f"lies outside the area that {name} was cut to"
            check += " If it is right, cut the coast again with `mrtas coast`."
        else:
            cause = f"lies over {REACH * 60:,} miles from the middle of {name}"
            check += " In GeoJSON the longitude comes first."
        return Fault(f"{what} at {position.lat:.5f}, {position.lon:.5f} {cause}", check)

    def warning_at(self, position: Position, what: str) -> str | None:
        afloat, point = self.afloat(position), self.projection.point(position)
        if afloat is None or not self.shore.is_on_land(point):
            return None
        (moved,) = self.projection.positions(afloat[None])
        where = f"{math.dist(afloat, point):.0f} m to the nearest water, at {moved.lat:.5f}, {moved.lon:.5f}"
        return f"{what} lies on land in {self.path.name}, and is moved {where}."

    def outlines(
        self, south: float, west: float, north: float, east: float, tolerance: float
    ) -> list[list[tuple[float, float]]]:
        turns = 360 * round((self.projection.centre.lon - (west + east) / 2) / 360)
        seen = only_polygons(clipped(self._merged, west + turns, south, east + turns, north))
        # A speck would keep four corners at any tolerance.
        seen = seen[shapely.length(seen) > 4 * tolerance]
        # With holes that run against their shells, either rule of filling draws it.
        rings = shapely.get_rings(shapely.orient_polygons(shapely.simplify(seen, tolerance)))
        points = shapely.get_coordinates(rings)[:, ::-1] - (0, turns)
        ends = np.cumsum(shapely.get_num_coordinates(rings))
        return [list(map(tuple, ring.tolist())) for ring in np.split(points, ends)[:-1]]

    @cached_property
    def _merged(self) -> Polygons:
        """Overlaps would cancel out in a drawing. Few polygons have any, and a union of all takes seconds."""
        one, other = shapely.STRtree(self.polygons).query(self.polygons, "intersects")
        touches = np.isin(np.arange(len(self.polygons)), one[one != other])
        return np.append(self.polygons[~touches], only_polygons(shapely.union_all(self.polygons[touches])))

    @cached_property
    def _cut_edges(self) -> list[CutEdge]:
        """A file that states its cut has none to find, since no way leaves that."""
        return [] if self.area else cut_edges(self._areas, self._bbox)

    @cached_property
    def shore(self) -> Shore:
        return Shore(self.polygons, self.area, self.projection)

    def afloat(self, position: Position) -> Points | None:
        if position not in self._afloat:
            covered = self._covers(position)
            self._afloat[position] = self.shore.afloat(self.projection.point(position)) if covered else None
        return self._afloat[position]

    def approach(self, position: Position, water: shapely.MultiPolygon, clearance: float) -> Points | None:
        point = self.afloat(position)
        return None if point is None else self.shore.approach(point, water, clearance)

    def _latest_store(self) -> bytes:
        return self._latest.stored() if self._latest else self.stored()

    def _covers(self, position: Position) -> bool:
        if self.area:
            south, west, north, east = self.area
            return south <= position.lat <= north and (position.lon - west) % 360 <= east - west
        return bool(self.projection.degrees_from_centre(np.array([[position.lon, position.lat]]))[0] <= REACH)

    def _fault_of_inverted_land(self, positions: dict[Position, str]) -> Fault | None:
        """A file of the sea, or of the area to work in, puts most of the mission on land."""
        inland = [at for at in positions if self.afloat(at) is None and self._covers(at)]
        if self.area or not inland or len(positions) < 2:
            return None
        are_on_land = (
            self._covers(at) and self.shore.is_on_land(self.projection.point(at)) for at in positions
        )
        if 2 * len(inland) <= len(positions) and not all(are_on_land):
            return None
        cause = (
            f"the polygons of {self.path.name} seem to be the water, not the land: most of the mission lies "
            f"inside them, such as {first_few([positions[at] for at in inland], 3)}"
        )
        remedy = f"{GIVE_POLYGONS} If they are the land, correct the positions"
        slips = {self._slip(at) for at in inland}
        if len(slips) == 1 and (slip := slips.pop()):
            return Fault(cause, f"{remedy}: with {slip}, they would be on the water.")
        return Fault(cause, f"{remedy}.")

    def _advice(self, at: Position) -> str:
        if slip := self._slip(at):
            return f"Check it: with {slip}, it would be on the water."
        advice = "Check whether latitude and longitude are swapped, or one has the wrong sign."
        if self._covers(at) and not self.area:
            advice += " If the file's polygons are the water, give polygons of the land instead."
        return advice

    def _slip(self, at: Position) -> str | None:
        """A slip of the pen without which the position would be on the waters that the file describes."""
        slips = {
            "latitude and longitude swapped": Position(at.lon, at.lat),
            "the longitude's sign changed": Position(at.lat, -at.lon),
            "the latitude's sign changed": Position(-at.lat, at.lon),
        }
        for slip, meant in slips.items():
            point = self.afloat(meant) if abs(meant.lat) <= 90 else None
            if point is not None and (self.area or self._has_land_near([point])):
                return slip
        return None

    def _has_land_near(self, points: list[Points]) -> bool:
        return self.shore.has_land_near(np.array(points), _FARTHEST_MILES * METRES_PER_MILE)


def places_in(scenario: Scenario) -> Iterator[tuple[Position, str]]:
    """Each position, and what messages call it."""
    places = [(task.position, f"task {task.id}") for task in scenario.tasks]
    places += [(usv.position, f"USV {usv.id}") for usv in scenario.usvs]
    places += [
        (usv.end, f"the end of USV {usv.id}") for usv in scenario.usvs if isinstance(usv.end, Position)
    ]
    places += [(haven.position, f"haven {haven.id}") for haven in scenario.havens]
    return ((position, what) for position, what in places if position)
