"""Each task's nearest tasks."""

import numpy as np

from mrtas_cli.search.kernels.bundles import Indices, Reals, Sea

NEIGHBORS = 48
# Without a table of distances, tasks are taken in tiles, and each looks only at the tasks around it.
TILE, AROUND = 200, 1500


def nearest_tasks(sea: Sea, tasks: int) -> Indices:
    """A row for each task, nearest first. It begins with the task itself, or one at the same position."""
    count = min(NEIGHBORS, tasks)
    if not tasks or np.isnan(sea.vectors[0, 0]):
        return np.random.default_rng(0).integers(tasks or 1, size=(tasks, count), dtype=np.uint32)
    if len(sea.miles):
        return _least(sea.miles[:tasks, :tasks], count)
    near, points = np.zeros((tasks, count), np.uint32), sea.vectors[:tasks] - sea.vectors[:tasks].mean(axis=0)
    tiles = [np.arange(tasks)]
    while tiles:
        tile = tiles.pop()
        if len(tile) > TILE:
            along = points[tile, np.ptp(points[tile], axis=0).argmax()]
            tiles += np.array_split(tile[along.argsort(kind="stable")], 2)
        else:
            around = np.union1d(
                tile, _least(_squares(points[tile].mean(axis=0)[None], points), min(AROUND, tasks))
            )
            near[tile] = around[_least(_squares(points[tile], points[around]), count)]
    return near


def _squares(sources: Reals, targets: Reals) -> Reals:
    return np.asarray(sum((sources[:, axis, None] - targets[:, axis]) ** 2 for axis in range(3)))


def _least(distances: Reals, count: int) -> Indices:
    columns = np.argpartition(distances, count - 1)[:, :count]
    by_distance = np.lexsort((columns, np.take_along_axis(distances, columns, 1)))
    return np.take_along_axis(columns, by_distance, 1).astype(np.uint32)
