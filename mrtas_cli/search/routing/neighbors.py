"""Each task's nearest tasks."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from mrtas_cli.search.kernels.bundles import Indices, Reals, Sea, Ticks
from mrtas_cli.search.routing.parameters import NEIGHBORS


def nearest_tasks(sea: Sea, first_visits: Ticks) -> Indices:
    """A row for each task, nearest first. It begins with the task itself, or one at the same position.

    A crowd is listed once, by its first visit, and all its visits have the same row.
    """
    sites, site_of_task = np.unique(first_visits, return_inverse=True)
    return np.asarray(sites[_nearest_among(sea, sites)][site_of_task], np.uint32)


def _nearest_among(sea: Sea, sites: Ticks) -> Indices:
    """The rows and their entries are indexes into `sites`."""
    count = min(NEIGHBORS.per_task, len(sites))
    if count == 0 or np.isnan(sea.vectors[0, 0]):
        # Without positions, any task is as near as any other.
        random = np.random.default_rng(0)
        return random.integers(max(1, len(sites)), size=(len(sites), count), dtype=np.uint32)
    if len(sea.miles):
        miles = sea.miles[sites].take(sites, axis=1)
        if sea.miles_to is not sea.miles:
            # Where work moves, a task is near if it is a good one to come before, or to come after.
            miles = np.minimum(miles, miles.T)
            np.fill_diagonal(miles, 0)
        return _nearest_columns(miles, count)
    return _nearest_by_tiles(sea.vectors[sites], count)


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
