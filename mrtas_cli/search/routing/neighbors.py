"""Each task's nearest tasks."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from mrtas_cli.search.kernels.bundles import Indices, Reals, Sea
from mrtas_cli.search.routing.parameters import NEIGHBORS


def nearest_tasks(sea: Sea, task_count: int) -> Indices:
    """A row for each task, nearest first. It begins with the task itself, or one at the same position."""
    count = min(NEIGHBORS.per_task, task_count)
    if task_count == 0 or np.isnan(sea.vectors[0, 0]):
        # Without positions, any task is as near as any other.
        random = np.random.default_rng(0)
        return random.integers(max(1, task_count), size=(task_count, count), dtype=np.uint32)
    if len(sea.miles):
        return _nearest_columns(sea.miles[:task_count, :task_count], count)
    return _nearest_by_tiles(sea.vectors[:task_count], count)


def _nearest_by_tiles(vectors: Reals, count: int) -> Indices:
    """For a mission too large for a table of distances. Each task is compared only with those around it."""
    points = vectors - vectors.mean(axis=0)
    nearest = np.zeros((len(points), count), np.uint32)
    for tile in _tiles(points):
        centre = points[tile].mean(axis=0, keepdims=True)
        near_centre = _nearest_columns(
            _squared_distances(centre, points), min(NEIGHBORS.surroundings, len(points))
        )
        around = np.union1d(tile, near_centre)
        nearest[tile] = around[_nearest_columns(_squared_distances(points[tile], points[around]), count)]
    return nearest


def _tiles(points: Reals) -> Iterator[NDArray[np.int64]]:
    """Halve the points across their widest axis, again and again, until each part is small enough."""
    parts = [np.arange(len(points))]
    while parts:
        part = parts.pop()
        if len(part) <= NEIGHBORS.tile_size:
            yield part
            continue
        widest_axis = np.ptp(points[part], axis=0).argmax()
        parts += np.array_split(part[points[part, widest_axis].argsort(kind="stable")], 2)


def _squared_distances(sources: Reals, targets: Reals) -> Reals:
    return np.asarray(sum((sources[:, axis, None] - targets[:, axis]) ** 2 for axis in range(3)))


def _nearest_columns(distances: Reals, count: int) -> Indices:
    """For each row, the `count` columns with the least distances, in order."""
    columns = np.argpartition(distances, count - 1)[:, :count]
    by_distance = np.lexsort((columns, np.take_along_axis(distances, columns, 1)))
    return np.take_along_axis(columns, by_distance, 1).astype(np.uint32)
