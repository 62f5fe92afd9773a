"""Finds the edges at which a coast was clipped from a larger one, in a file that does not state its `cut`.

Clipping leaves edges that run exactly along a parallel or a meridian, at the very end of the land. A box of
closed water has such edges too, so an edge counts only where it breaks off a finely drawn shore, or lies on
a `bbox` that is more than the extent of the land.

In this module an edge is straight if it runs along a parallel or a meridian, and slanting otherwise.
"""

import math
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from mrtas_cli.land.geojson import Area
from mrtas_cli.land.mending import Polygons
from mrtas_cli.land.projection import REACH, Points
from mrtas_cli.mission.geo import Position, along, nautical_miles
from mrtas_cli.wording.positions import latitude_text, longitude_text

# Degrees. Coordinates that differ by less are the same, but for rounding.
_SAME = 2e-7
# Degrees. A `bbox` that is this near to the extent of the land is that extent, with fewer decimals.
_ROUNDED_BBOX = 2e-4
# A polygon with this many slanting edges is taken for a shore, and one with fewer for a zone drawn by hand.
_EDGES_OF_A_SHORE = 12
# A shore with this many is so ragged that even a short straight edge at its very end is no accident.
_EDGES_OF_A_FINE_SHORE = 40
# That holds unless rounded coordinates have made more than this share of its other edges straight too.
_RARE = 0.02
# Degrees. A rounded zone turns gently into its straight side, and a clipped shore abruptly.
_ABRUPT_TURN = 35


class Side(NamedTuple):
    """One side of a box.

    `axis` is 0 where the side is a meridian, and 1 where it is a parallel. `outward` is 1 if that coordinate
    grows as one leaves the box by this side, and -1 if it falls.
    """

    name: str
    axis: int
    outward: int

    def of(self, bounds: NDArray[np.float64]) -> NDArray[np.float64]:
        """Its coordinate in rows of west, south, east and north."""
        return bounds[..., self.axis + 2 if self.outward > 0 else self.axis]


_SIDES = Side("north", 1, 1), Side("east", 0, 1), Side("south", 1, -1), Side("west", 0, -1)


class CutEdge(NamedTuple):
    """`beyond` is where the land would be if it went straight on past the edge."""

    name: str
    beyond: shapely.Geometry


def cut_edges(polygons: Polygons, bbox: Area | None) -> list[CutEdge]:
    """The parallels and meridians along which the land seems to have been clipped."""
    bounds = shapely.bounds(polygons)
    box = _bbox_unless_extent(bbox, shapely.total_bounds(polygons))
    is_shore = _count_slanting_edges(polygons) >= _EDGES_OF_A_SHORE
    found = []
    for side in _SIDES:
        limits = side.of(bounds)
        # The file may be cut along this side of its `bbox`, or where its shores end on this side.
        lines = [] if box is None else [float(side.of(box))]
        if is_shore.any():
            end = side.outward * float((side.outward * limits[is_shore]).max())
            at_end = _outlines(polygons[is_shore & (np.abs(limits - end) < _SAME)])
            if any(_is_broken_off(outline, side.axis, end) for outline in at_end):
                lines.append(end)
        for line in dict.fromkeys(lines):
            outlines = _outlines(polygons[np.abs(limits - line) < _SAME])
            if strips := [strip for outline in outlines for strip in _strips(outline, side, line)]:
                found.append(CutEdge(_name(side, line), shapely.union_all(strips)))
    return found


def passed_edges(edges: list[CutEdge], ways: Iterable[tuple[Position, ...]]) -> list[CutEdge]:
    """Those beyond which one of the ways passes. With no edges, `ways` is never asked for any."""
    if not edges:
        return []
    meridian = float(shapely.bounds(edges[0].beyond)[0])
    lines = [_line_string(way, meridian) for way in ways if len(set(way)) > 1]
    return [edge for edge in edges if shapely.intersects(edge.beyond, lines).any()]


def _line_string(way: tuple[Position, ...], meridian: float) -> shapely.LineString:
    """It has a point for every mile, since a great circle is bent in longitude and latitude."""
    points = [way[0]]
    for start, end in pairwise(way):
        pieces = 1 + int(nautical_miles(start.vector(), end.vector()))
        points += [along(start, end, piece / pieces) for piece in range(1, pieces + 1)]
    return shapely.LineString([(at.lon - 360 * round((at.lon - meridian) / 360), at.lat) for at in points])


def _bbox_unless_extent(bbox: Area | None, extent: NDArray[np.float64]) -> NDArray[np.float64] | None:
    """Many programs write the extent of the shapes as the `bbox`, which then says nothing about a cut."""
    if bbox is None:
        return None
    south, west, north, east = bbox
    turns = 360 * round((extent[0] - west) / 360)
    box = np.array([west + turns, south, east + turns, north])
    return box if np.abs(box - extent).max() > _ROUNDED_BBOX else None


def _count_slanting_edges(polygons: Polygons) -> NDArray[np.intp]:
    points, owner = shapely.get_coordinates(polygons, return_index=True)
    is_slanting = (np.abs(np.diff(points, axis=0)) > _SAME).all(axis=1) & (owner[:-1] == owner[1:])
    return np.bincount(owner[1:][is_slanting], minlength=len(polygons))


def _outlines(polygons: Polygons) -> list[Points]:
    """Each outer ring, with a straight run of vertices as one edge."""
    rings = shapely.get_exterior_ring(polygons)
    return [shapely.get_coordinates(shapely.simplify(ring, _SAME / 2)) for ring in rings]


def _edges_on(outline: Points, axis: int, line: float) -> NDArray[np.intp]:
    is_on_line = np.abs(outline[:, axis] - line) < _SAME
    return np.flatnonzero(is_on_line[:-1] & is_on_line[1:])


def _is_broken_off(outline: Points, axis: int, line: float) -> bool:
    """Whether the outline has an edge on the line that looks clipped, and not like a true shore.

    Such an edge meets the shore abruptly. It must also be long, unless chance could hardly have made it.
    """
    # Longitudes are scaled, so that a step is as long to the east as to the north.
    steps = np.diff(outline, axis=0) * (math.cos(math.radians(outline[0, 1])), 1)
    lengths, headings = np.hypot(*steps.T), np.degrees(np.arctan2(*steps.T))
    turn_at_start = np.abs((headings - np.roll(headings, 1) + 180) % 360 - 180)
    turn_at_end = np.roll(turn_at_start, -1)
    is_abrupt = np.maximum(turn_at_start, turn_at_end) > _ABRUPT_TURN

    is_straight = np.abs(steps).min(axis=1) < _SAME
    # The inner edges are those that do not lie on the outline's bounding box.
    middles = (outline[:-1] + outline[1:]) / 2
    to_box = np.minimum(middles - outline.min(axis=0), outline.max(axis=0) - middles).min(axis=1)
    inner = np.flatnonzero(to_box > _SAME)
    # A straight edge is no accident if the shore is finely drawn and has hardly any other.
    is_fine = len(inner) >= _EDGES_OF_A_FINE_SHORE and is_straight[inner].mean() <= _RARE
    # Nor is it an accident if both ends of a shore are straight, and nothing between them is.
    both_ends = outline[:, axis].min(), outline[:, axis].max()
    has_two_cut_ends = all(is_abrupt[_edges_on(outline, axis, end)].any() for end in both_ends)
    is_slice = has_two_cut_ends and not is_straight[inner].any()
    shortest = 0 if is_fine or is_slice else 2 * np.median(lengths)
    return any(is_abrupt[edge] and lengths[edge] > shortest for edge in _edges_on(outline, axis, line))


def _strips(outline: Points, side: Side, line: float) -> Iterator[shapely.Geometry]:
    """For each edge on the line, a strip that runs outward from it, farther than any position can lie."""
    for edge in _edges_on(outline, side.axis, line):
        corners = outline[edge : edge + 2].copy()
        corners[1, side.axis] += side.outward * 2 * REACH
        yield shapely.MultiPoint(corners).envelope


def _name(side: Side, line: float) -> str:
    where = longitude_text((line + 180) % 360 - 180) if side.axis == 0 else latitude_text(line)
    return f"{side.name} edge, at {where}"
