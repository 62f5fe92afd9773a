"""A scenario's `coast`: its file, what it says of a position, and its waters at any clearance."""

import math
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from mrtas_cli.land.geojson import CUT_IT, Polygons, only_polygons, parse_geojson
from mrtas_cli.land.projection import METRES_PER_MILE, REACH, Points, Projection
from mrtas_cli.land.shore import FARTHEST_INLAND, Shore
from mrtas_cli.land.ways import CoastalWaters
from mrtas_cli.model.faults import Fault, InputError
from mrtas_cli.model.geo import Position
from mrtas_cli.model.scenario import Scenario

MOST_BYTES = 50_000_000
MOST_POSITIONS = 2_000
# Degrees from its centre. That far out, the plane makes the clearance 7% too wide.
WIDEST = 15
_FARTHEST_MILES = 100
_STORE = ".legs.npz"


def read_coast(path: Path) -> "Coastline":
    try:
        with path.open("rb") as file:
            content = file.read(MOST_BYTES + 1)
    except (OSError, ValueError) as error:
        reason = (getattr(error, "strerror", None) or str(error)).lower()
        remedy = "Give its path from the scenario's folder, or write it with `mrtas coast SCENARIO -o FILE`."
        raise InputError(Fault(f"the coast cannot be read: {reason}", remedy, str(path))) from None
    if len(content) > MOST_BYTES:
        raise InputError(Fault(f"it is too large: the limit is {MOST_BYTES // 10**6} MB", CUT_IT, str(path)))
    return Coastline(content, path)


class Coastline:
    """`stored` holds ways that were worked out before. By default they are looked for beside the file."""

    def __init__(self, content: bytes, path: Path, stored: bytes | None = None) -> None:
        self.content, self.path, self._stored = content, path, stored
        self._drawing = parse_geojson(content, str(path))
        self.polygons, self.area, self.credit, self.warnings = self._drawing
        self.projection = self._projection()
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
        return Coastline, (self.content, self.path, self._latest_store())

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
        if points and not self.shore.has_land_near(np.array(points), _FARTHEST_MILES * METRES_PER_MILE):
            cause = f"{self.path.name} has no land within {_FARTHEST_MILES} miles of the mission"
            return Fault(cause, "Check that it is the right file, with longitudes first, or remove `coast`.")
        return None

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
        seen = only_polygons(shapely.clip_by_rect(self._merged, west + turns, south, east + turns, north))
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
    def shore(self) -> Shore:
        return Shore(self._drawing, self.projection)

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

    def _projection(self) -> Projection:
        points = shapely.bounds(self.polygons).reshape(-1, 2)
        if self.area:
            south, west, north, east = self.area
            points = np.vstack([points, shapely.get_coordinates(shapely.box(west, south, east, north))])
        if not len(points):
            raise InputError(Fault("its polygons enclose nothing", "Give polygons of land.", str(self.path)))
        lon, lat = ((points.min(axis=0) + points.max(axis=0)) / 2).tolist()
        projection = Projection(Position(lat, lon))
        if projection.degrees_from_centre(points).max() > WIDEST:
            cause = f"it reaches over {WIDEST * 60} miles from its middle, which is the limit"
            raise InputError(Fault(cause, CUT_IT, str(self.path)))
        return projection

    def _covers(self, position: Position) -> bool:
        if self.area:
            south, west, north, east = self.area
            return south <= position.lat <= north and (position.lon - west) % 360 <= east - west
        return bool(self.projection.degrees_from_centre(np.array([[position.lon, position.lat]]))[0] <= REACH)

    def _advice(self, at: Position) -> str:
        slips = {
            "latitude and longitude swapped": Position(at.lon, at.lat),
            "the longitude's sign changed": Position(at.lat, -at.lon),
            "the latitude's sign changed": Position(-at.lat, at.lon),
        }
        for slip, meant in slips.items():
            if abs(meant.lat) <= 90 and self.afloat(meant) is not None:
                return f"Check it: with {slip}, it would be on the water."
        return "Check whether latitude and longitude are swapped, or one has the wrong sign."


def places_in(scenario: Scenario) -> Iterator[tuple[Position, str]]:
    """Each position, and what messages call it."""
    places = [(task.position, f"task {task.id}") for task in scenario.tasks]
    places += [(usv.position, f"USV {usv.id}") for usv in scenario.usvs]
    places += [
        (usv.end, f"the end of USV {usv.id}") for usv in scenario.usvs if isinstance(usv.end, Position)
    ]
    places += [(haven.position, f"haven {haven.id}") for haven in scenario.havens]
    return ((position, what) for position, what in places if position)
