"""Compiled tests of what can be seen over water, on a grid of the walls that bound it."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mrtas_cli.jit import inlined, kernel

Reals = NDArray[np.float64]
Indices = NDArray[np.int32]

# Metres by which corners stand off the walls, so that no way grazes a wall.
STAND_OFF = 0.01
# Rounding must not hide the next corner of a shore, which lies on the very edge of a beam.
_SPREAD = 1e-6


class Grid(NamedTuple):
    """Square cells, numbered by `strides`. Cell c has the corners `first_corner[c]:first_corner[c + 1]`,
    and likewise its walls. A wall has two ends; a corner has its point, and the unit vectors of its sides."""

    origin: Reals
    side: float
    shape: Indices
    strides: Indices
    first_wall: Indices
    walls: Reals
    first_corner: Indices
    corners: Reals


@kernel
def is_clear(grid: Grid, ax: float, ay: float, bx: float, by: float) -> bool:
    """Whether the line from a to b touches no wall. Cells are tried from a on."""
    axis = 0 if abs(bx - ax) >= abs(by - ay) else 1
    u, v, to_u, to_v = (ax, ay, bx, by) if axis == 0 else (ay, ax, by, bx)
    if u == to_u:
        return True
    slope, step = (to_v - v) / (to_u - u), 1 if to_u > u else -1
    for column in range(_cell(grid, axis, u), _cell(grid, axis, to_u) + step, step):
        near = grid.origin[axis] + column * grid.side - u
        one, other = v + slope * near, v + slope * (near + grid.side)
        for row in range(_cell(grid, 1 - axis, min(one, other)), _cell(grid, 1 - axis, max(one, other)) + 1):
            cell = column * grid.strides[axis] + row * grid.strides[1 - axis]
            for wall in range(grid.first_wall[cell], grid.first_wall[cell + 1]):
                px, py = grid.walls[wall, 0, 0], grid.walls[wall, 0, 1]
                qx, qy = grid.walls[wall, 1, 0], grid.walls[wall, 1, 1]
                if _parts(ax, ay, bx, by, px, py, qx, qy) and _parts(px, py, qx, qy, ax, ay, bx, by):
                    return False
    return True


@kernel
def look(grid: Grid, eye: Reals, sign: int, beams: Reals, seen: Indices) -> int:
    """Put in `seen` the corners that a taut line from `eye` can round, and count them.

    `eye` is a corner, or a point in open water, whose two sides are zero vectors. It looks along both axes
    in the direction `sign`, half of the horizon, by shadow casting: a beam of slopes advances a column at a
    time, and each wall takes its shadow out of it. `beams` is a stack of column, low slope and high slope.
    """
    count = 0
    for axis in range(2):
        u, v = eye[0, axis], eye[0, 1 - axis]
        top = _first_beams(eye, axis, sign, _cell(grid, axis, u), beams)
        while top:
            top -= 1
            column, low, high = int(beams[top, 0]), beams[top, 1], beams[top, 2]
            if not 0 <= column < grid.shape[axis]:
                continue
            far = sign * (grid.origin[axis] + (column + (sign > 0)) * grid.side - u)
            near = far - grid.side
            left = _cell(grid, 1 - axis, v + min(low * max(near, 0), low * far))
            right = _cell(grid, 1 - axis, v + max(high * max(near, 0), high * far))
            bottom, top = top, _push(beams, top, column + sign, low, high)
            for row in range(left, right + 1):
                cell = column * grid.strides[axis] + row * grid.strides[1 - axis]
                for corner in range(grid.first_corner[cell], grid.first_corner[cell + 1]):
                    ahead = sign * (grid.corners[corner, 0, axis] - u)
                    aside = grid.corners[corner, 0, 1 - axis] - v
                    in_beam = ahead > 0 and low * ahead <= aside <= high * ahead
                    if in_beam and count < len(seen) and _can_round(grid, corner, eye[0, 0], eye[0, 1]):
                        seen[count] = corner
                        count += 1
                for wall in range(grid.first_wall[cell], grid.first_wall[cell + 1]):
                    pu, pv = sign * (grid.walls[wall, 0, axis] - u), grid.walls[wall, 0, 1 - axis] - v
                    qu, qv = sign * (grid.walls[wall, 1, axis] - u), grid.walls[wall, 1, 1 - axis] - v
                    if max(pu, qu) > 0 and min(pu, qu) < far and far > 0:
                        one, other = _slope(pu, pv, qu, qv, far), _slope(qu, qv, pu, pv, far)
                        top = _shade(beams, bottom, top, min(one, other), max(one, other))
    return count


@inlined
def _cell(grid: Grid, axis: int, at: float) -> int:
    """The nearest column or row."""
    return int(min(max((at - grid.origin[axis]) / grid.side, 0.0), grid.shape[axis] - 1.0))


@inlined
def _parts(ax: float, ay: float, bx: float, by: float, px: float, py: float, qx: float, qy: float) -> bool:
    """Whether the line through a and b runs between p and q."""
    dx, dy = bx - ax, by - ay
    return (dx * (py - ay) - dy * (px - ax) > 0) != (dx * (qy - ay) - dy * (qx - ax) > 0)


@inlined
def _can_round(grid: Grid, corner: int, x: float, y: float) -> bool:
    """Whether the corner is in sight, and the line to it passes the land there on one side."""
    at_x, at_y = grid.corners[corner, 0, 0], grid.corners[corner, 0, 1]
    one = grid.corners[corner, 1, 0] * (y - at_y) - grid.corners[corner, 1, 1] * (x - at_x)
    other = grid.corners[corner, 2, 0] * (y - at_y) - grid.corners[corner, 2, 1] * (x - at_x)
    is_tangent = min(one, other) <= 2 * STAND_OFF and max(one, other) >= -2 * STAND_OFF
    return bool(is_tangent) and is_clear(grid, at_x, at_y, x, y)


@inlined
def _first_beams(eye: Reals, axis: int, sign: int, column: int, beams: Reals) -> int:
    """The slopes from -1 to 1 that are tangent at the eye."""
    au, av, bu, bv = sign * eye[1, axis], eye[1, 1 - axis], sign * eye[2, axis], eye[2, 1 - axis]
    one, other = av / au if abs(av) < abs(au) else 1.0, bv / bu if abs(bv) < abs(bu) else 1.0
    top, low = 0, -1.0
    for high in (min(one, other), max(one, other), 1.0):
        middle = (low + high) / 2
        if low < high and (au * middle - av) * (bu * middle - bv) <= 0:
            top = _push(beams, top, column, low - _SPREAD, high + _SPREAD)
        low = high
    return top


@inlined
def _slope(u: float, v: float, other_u: float, other_v: float, far: float) -> float:
    """The slope from the eye to a wall's end, after clipping the wall at the eye and at `far`."""
    if 0 < u <= far:
        return v / u
    edge = far if u > far else 0.0
    v += (other_v - v) * (edge - u) / (other_u - u)
    return v / far if u > far else math.copysign(math.inf, v)


@inlined
def _shade(beams: Reals, bottom: int, top: int, low: float, high: float) -> int:
    """Take a shadow out of the beams from `bottom` up. A beam left too wide costs only time."""
    for beam in range(top - 1, bottom - 1, -1):
        start, end = beams[beam, 1], beams[beam, 2]
        if low <= start and end <= high:
            top -= 1
            _push(beams, beam, beams[top, 0], beams[top, 1], beams[top, 2])
        elif low <= start < high:
            beams[beam, 1] = high
        elif low < end <= high:
            beams[beam, 2] = low
        elif start < low < high < end and top < len(beams):
            beams[beam, 2] = low
            top = _push(beams, top, beams[beam, 0], high, end)
    return top


@inlined
def _push(beams: Reals, top: int, column: float, low: float, high: float) -> int:
    beams[top, 0], beams[top, 1], beams[top, 2] = column, low, high
    return top + 1
