"""Turns untidy polygons into valid ones, and loses no land in doing so.

The order and direction of a polygon's rings count for nothing. Land is what an odd number of its rings go
round, which is how maps fill it, and every line of a ring is land too, even where it has no width.
"""

from typing import Any, NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.errors import GEOSException
from shapely.geometry.base import BaseGeometry

from mrtas_cli.land.projection import Points

# An array of shapely polygons.
Polygons = NDArray[Any]

# Radians. A corner that is sharper than this is the tip of a needle.
_NEEDLE_ANGLE = 1e-6


class Mended(NamedTuple):
    """`walls` are thin boxes that stand for lines with water on both sides, such as a breakwater.

    `is_tidy` says that shapely's own mending, which is all that release 0.2.0 had, lost nothing.
    """

    areas: Polygons
    walls: Polygons
    is_tidy: bool

    def polygons(self) -> Polygons:
        return np.concatenate([self.areas, self.walls])


def mend(polygons: Polygons, half_width: float) -> Mended:
    """A wall reaches `half_width` to each side of its line. Valid polygons stay exactly as they are."""
    is_valid = shapely.is_valid(polygons)
    areas, bare_lines, is_tidy = [polygons[is_valid]], [], True
    for polygon in polygons[~is_valid]:
        # Shapely's own mending is quick, but we trust it only if every line is still a shore afterwards.
        land = shapely.make_valid(polygon, method="structure", keep_collapsed=False)
        rings = shapely.get_rings(polygon)
        lengths = shapely.length(rings)
        has_lost_a_line = abs(lengths.sum() - land.length) > half_width / 100
        has_ring_of_one_point = not lengths.all()
        if has_lost_a_line or has_ring_of_one_point:
            all_land, lines = _land_and_bare_lines(_distinct(rings))
            if lines or not all_land.equals(land):
                land, is_tidy = all_land, False
                bare_lines += lines
        areas.append(only_polygons(land))
    return Mended(np.concatenate(areas), _walls(bare_lines, half_width), is_tidy)


def walls_for_needles(polygons: Polygons, half_width: float) -> Polygons:
    """A spit can be valid and yet only a rounding error wide. Growing or clipping it may then lose it."""
    needles = []
    for polygon in polygons[_doubling_back(polygons)]:
        # Shrinking the polygon and growing it again leaves all but its needles.
        solid = polygon.buffer(-half_width / 10, join_style="mitre").buffer(
            half_width / 5, join_style="mitre"
        )
        needles += _edges(shapely.difference(polygon.boundary, solid))
    return _walls(needles, half_width)


def clipped(polygons: Polygons, west: float, south: float, east: float, north: float) -> Polygons:
    """Shapely's quick way fails where the box cuts a needle, and its general way is slower."""
    try:
        return shapely.clip_by_rect(polygons, west, south, east, north)
    except GEOSException:
        return only_polygons(shapely.intersection(polygons, shapely.box(west, south, east, north)))


def only_polygons(shapes: Any) -> Polygons:
    """Clipping and mending leave collections, with lines and points in them."""
    parts = shapely.get_parts(shapely.get_parts(shapes))
    found: Polygons = parts[shapely.area(parts) > 0]
    return found


def _land_and_bare_lines(rings: NDArray[Any]) -> tuple[BaseGeometry, list[shapely.Geometry]]:
    """The land that the rings enclose, and those of their edges and points that border none of it."""
    lines = shapely.union_all(rings)
    faces = shapely.get_parts(shapely.polygonize(shapely.get_parts(lines)))
    land = shapely.union_all(faces[_are_land(faces, rings)])
    # Rounding can shrink the ring of a rock to one point.
    rocks = shapely.get_point(rings[shapely.length(rings) == 0], 0)
    return land, [*_edges(shapely.difference(lines, land)), *rocks]


def _distinct(rings: NDArray[Any]) -> NDArray[Any]:
    """A ring that is given twice must not cancel itself out."""
    by_shape = dict(zip(shapely.to_wkb(shapely.normalize(rings)), rings, strict=True))
    return np.array(list(by_shape.values()), object)


def _are_land(faces: Polygons, rings: NDArray[Any]) -> NDArray[np.bool_]:
    """No ring passes through a face, so one point speaks for all of it."""
    points = shapely.get_coordinates(shapely.point_on_surface(faces))
    northward = np.argsort(points[:, 1])
    points, is_land = points[northward], np.zeros(len(faces), bool)
    for ring in rings:
        is_land[northward] ^= _windings(shapely.get_coordinates(ring), points) != 0
    return is_land


def _windings(ring: Points, points: Points) -> NDArray[np.float64]:
    """How often the ring goes round each of the points, which are sorted from south to north."""
    # An edge counts only for the points that lie level with it, and those are a run in the sorted order.
    points_below = np.searchsorted(points[:, 1], ring[:, 1])
    first, count = np.minimum(points_below[:-1], points_below[1:]), np.abs(np.diff(points_below))
    edge = np.repeat(np.arange(len(count)), count)
    # `edge` and `point` list every such pair: each edge is repeated, and its points count up from `first`.
    point = first[edge] + np.arange(len(edge)) - (np.cumsum(count) - count)[edge]

    start, step = ring[edge], ring[edge + 1] - ring[edge]
    crossing = start[:, 0] + (points[point, 1] - start[:, 1]) * step[:, 0] / step[:, 1]
    turns = np.where(crossing > points[point, 0], np.sign(step[:, 1]), 0)
    return np.bincount(point, turns, len(points)).astype(float)


def _doubling_back(polygons: Polygons) -> NDArray[np.intp]:
    """The numbers of the polygons in which an edge runs back along the one before it."""
    # Taking the rings out of a polygon is slow, and most polygons are one ring already.
    has_holes = shapely.get_num_interior_rings(polygons) > 0
    rings, owners = shapely.get_rings(polygons[has_holes], return_index=True)
    owners = np.concatenate([np.flatnonzero(has_holes)[owners], np.flatnonzero(~has_holes)])
    points, ring = shapely.get_coordinates(np.concatenate([rings, polygons[~has_holes]]), return_index=True)
    # As complex numbers, a step times the conjugate of the one before has the angle of the turn between them.
    steps = np.diff(points.view(complex).ravel())
    is_edge = (ring[:-1] == ring[1:]) & (steps != 0)
    steps, ring = steps[is_edge], ring[1:][is_edge]
    # Each edge is followed by the next, and the last of a ring by the first of that ring.
    following = np.arange(1, len(steps) + 1)
    last_edges = np.flatnonzero(np.diff(ring, append=-1))
    following[last_edges] = np.flatnonzero(np.diff(ring, prepend=-1))
    turns = steps[following] * steps.conj()
    return np.unique(owners[ring[np.abs(turns.imag) < -turns.real * _NEEDLE_ANGLE]])


def _walls(lines: list[shapely.Geometry], half_width: float) -> Polygons:
    return shapely.buffer(np.array(lines, object), half_width, cap_style="square")


def _edges(lines: shapely.Geometry) -> list[shapely.Geometry]:
    points, line = shapely.get_coordinates(shapely.get_parts(lines), return_index=True)
    ends = np.stack([points[:-1], points[1:]], axis=1)[line[:-1] == line[1:]]
    return list(np.asarray(shapely.linestrings(ends)))
