"""The walls and corners of a water, sorted into the cells of a grid."""

import math

import numpy as np
import shapely

from mrtas_cli.land.projection import HORIZON
from mrtas_cli.land.sight import STAND_OFF, Grid, Indices, Reals

_WALLS_PER_CELL = 0.5
_MOST_CELLS_ACROSS = 4096
# The sine of a turn that is only rounding.
_STRAIGHT = 1e-9


def grid_of(water: shapely.MultiPolygon) -> Grid:
    rings = shapely.get_rings(shapely.get_parts(shapely.orient_polygons(water, exterior_cw=True)))
    points, ring = shapely.get_coordinates(rings, return_index=True)
    is_wall = (ring[:-1] == ring[1:]) & (points[:-1] != points[1:]).any(axis=1)
    is_wall &= np.abs(points[:-1]).max(axis=1) < HORIZON
    walls = np.stack([points[:-1], points[1:]], axis=1)[is_wall]
    corners = _corners(walls, ring[:-1][is_wall])

    ends = walls[:, 0] if len(walls) else np.zeros((1, 2))
    origin = ends.min(axis=0) - 1
    extent = ends.max(axis=0) + 1 - origin
    side = math.sqrt(extent.prod() * _WALLS_PER_CELL / len(ends))
    side = max(side, float(extent.max()) / _MOST_CELLS_ACROSS)
    shape = (extent // side + 1).astype(np.int32)
    strides = np.array([shape[1], 1], np.int32)

    wall, cell = _cells_crossed((walls - origin) / side, strides)
    corner_cell = ((corners[:, 0] - origin) // side).astype(np.int64) @ strides
    cells = int(shape.prod())
    corners = corners[np.argsort(corner_cell, kind="stable")]
    return Grid(
        origin, side, shape, strides, firsts(cell, cells), walls[wall], firsts(corner_cell, cells), corners
    )


def firsts(owners: Indices, count: int) -> Indices:
    """Where the entries of each owner begin, once they are sorted by owner."""
    return np.append(0, np.cumsum(np.bincount(owners, minlength=count))).astype(np.int32)


def _corners(walls: Reals, ring: Indices) -> Reals:
    """Land lies to the left of each wall, so a way can bend only where the shore turns left."""
    onward = walls[:, 1] - walls[:, 0]
    onward /= np.hypot(*onward.T)[:, None]
    before = np.arange(len(walls)) - 1
    is_first = np.diff(ring, prepend=-1) != 0
    before[is_first] = np.flatnonzero(np.roll(is_first, -1))
    inward = onward[before]
    is_corner = inward[:, 0] * onward[:, 1] - inward[:, 1] * onward[:, 0] > _STRAIGHT
    at, inward, onward = walls[is_corner, 0], inward[is_corner], onward[is_corner]
    # Both sides move out by the same distance, and so keep their direction.
    mitre = (inward + onward) / np.maximum(1 + (inward * onward).sum(axis=1, keepdims=True), 0.01)
    return np.stack([at + STAND_OFF * mitre[:, ::-1] * (1, -1), inward, onward], axis=1)


def _cells_crossed(walls: Reals, strides: Indices) -> tuple[Indices, Indices]:
    """Pairs of a wall and a cell, by cell.

    Walls are cut into pieces shorter than a cell, each of which touches at most four cells.
    """
    pieces = (np.abs(walls[:, 1] - walls[:, 0]).max(axis=1) + 1).astype(np.int64)
    wall = np.repeat(np.arange(len(walls)), pieces)
    number = np.arange(len(wall)) - (np.cumsum(pieces) - pieces)[wall]
    step = ((walls[:, 1] - walls[:, 0]) / pieces[:, None])[wall]
    ends = [(walls[wall, 0] + step * (number + end)[:, None]).astype(np.int64) * strides for end in (0, 1)]
    keys = np.sort(np.concatenate([(a[:, 0] + b[:, 1]) * len(walls) + wall for a in ends for b in ends]))
    cell, wall = np.divmod(keys[np.diff(keys, prepend=-1) != 0], max(1, len(walls)))
    return wall, cell
