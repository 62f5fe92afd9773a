"""Compiled shortest ways between the corners of a visibility graph."""

import math
from typing import NamedTuple

from mrtas_cli.jit import inlined, kernel
from mrtas_cli.land.sight import Indices, Reals


class Sightlines(NamedTuple):
    """The corners that can be seen from each of several places, and how far away they are.

    Those of place p are `corners[first[p]:first[p + 1]]`, and `miles` runs parallel to `corners`.
    """

    first: Indices
    corners: Indices
    miles: Reals


class PathTree(NamedTuple):
    """The shortest ways from one start, as far as Dijkstra's algorithm has found them."""

    # For each corner, the miles from the start.
    miles: Reals
    # For each corner, the corner before it on its way, or -1 if it is reached straight from the start.
    before: Indices
    # For each corner, its place in the heap, or -1 if it is not in the heap.
    place: Indices
    # A binary heap of the corners that are yet to be visited, and the key by which each is sorted.
    heap: Indices
    keys: Reals


@kernel
def spread(
    edges: Sightlines,
    corners: Reals,
    start: Sightlines,
    tree: PathTree,
    goal: Reals,
    pace: float,
    last_miles: Reals,
) -> int:
    """Grow the tree from the corners that `start` sees, and return the last corner before the goal, or -1.

    `last_miles` leads from each corner to the goal. With all infinite, the whole tree is grown. `pace` is the
    least miles in a metre of the plane, for A*, or 0.
    """
    for corner in range(len(tree.miles)):
        tree.miles[corner], tree.place[corner] = math.inf, -1
    size, best, last = 0, math.inf, -1
    here, so_far, links, first, end = -1, 0.0, start, 0, len(start.corners)
    while True:
        for link in range(first, end):
            corner, miles = links.corners[link], so_far + links.miles[link]
            if miles < tree.miles[corner]:
                tree.miles[corner], tree.before[corner] = miles, here
                dx, dy = corners[corner, 0, 0] - goal[0], corners[corner, 0, 1] - goal[1]
                place = tree.place[corner]
                if place < 0:
                    place, size = size, size + 1
                _rise(tree, place, corner, miles + pace * math.sqrt(dx * dx + dy * dy))
        if size == 0 or tree.keys[0] >= best:
            return last
        here, size = tree.heap[0], size - 1
        _sink(tree, size)
        tree.place[here], so_far = -1, tree.miles[here]
        if so_far + last_miles[here] < best:
            best, last = so_far + last_miles[here], here
        links, first, end = edges, edges.first[here], edges.first[here + 1]


@inlined
def _rise(tree: PathTree, place: int, corner: int, key: float) -> None:
    while place and tree.keys[(place - 1) >> 1] > key:
        parent = (place - 1) >> 1
        _put(tree, place, tree.heap[parent], tree.keys[parent])
        place = parent
    _put(tree, place, corner, key)


@inlined
def _sink(tree: PathTree, size: int) -> None:
    """Move the entry just past the heap's end into its root."""
    place, child, corner, key = 0, 1, tree.heap[size], tree.keys[size]
    while child < size:
        child += child + 1 < size and tree.keys[child + 1] < tree.keys[child]
        if tree.keys[child] >= key:
            break
        _put(tree, place, tree.heap[child], tree.keys[child])
        place, child = child, 2 * child + 1
    _put(tree, place, corner, key)


@inlined
def _put(tree: PathTree, place: int, corner: int, key: float) -> None:
    tree.heap[place], tree.keys[place], tree.place[corner] = corner, key, place
