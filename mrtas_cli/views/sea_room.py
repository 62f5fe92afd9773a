"""How far a line keeps from the shore."""

import math
from collections.abc import Sequence
from functools import lru_cache

import numpy as np
import shapely
from numpy.typing import NDArray

from mrtas_cli.mission.coast import Coast
from mrtas_cli.mission.geo import EARTH_RADIUS_NM, Position

_METRES_PER_DEGREE = math.radians(1852 * EARTH_RADIUS_NM)


def sea_room(coast: Coast, points: Sequence[Position], reach: float) -> NDArray[np.float64]:
    """The metres from the shore, up to `reach`, of each short piece between two of the points."""
    edges, index = _shore(coast)
    room = np.full(len(points) - 1, float(reach))
    if not len(edges):
        return room
    line = np.array([(point.lon, point.lat) for point in points])
    # The coast's longitudes run on past 180.
    line[:, 0] -= 360 * np.round((line[:, 0] - edges[0, 0, 0]) / 360)
    pieces = np.stack([line[:-1], line[1:]], axis=1)

    # Each piece is measured on a plane of its own, with the metres of a degree east and north at that place.
    east = np.cos(np.radians(pieces[:, :, 1].mean(axis=1)))
    scales = _METRES_PER_DEGREE * np.column_stack([east, np.ones_like(east)])
    southwest, northeast = pieces.min(axis=1) - reach / scales, pieces.max(axis=1) + reach / scales
    piece, edge = index.query(shapely.box(*southwest.T, *northeast.T))
    if len(piece):
        scale = scales[piece, None]
        pairs = shapely.linestrings(pieces[piece] * scale), shapely.linestrings(edges[edge] * scale)
        np.minimum.at(room, piece, shapely.distance(*pairs))
    return room


@lru_cache(maxsize=1)
def _shore(coast: Coast) -> tuple[NDArray[np.float64], shapely.STRtree]:
    """The two ends of each edge, as longitude and latitude, and an index of the edges."""
    outlines = list(shapely.get_rings(coast.polygons))
    if coast.area:
        # There may be land just beyond the cut.
        south, west, north, east = coast.area
        outlines.append(shapely.box(west, south, east, north).exterior)
    corners, outline = shapely.get_coordinates(outlines, return_index=True)
    edges = np.stack([corners[:-1], corners[1:]], axis=1)[outline[:-1] == outline[1:]]
    return edges, shapely.STRtree(shapely.linestrings(edges))
