"""The visibility graph of a water. A shortest way is a taut line, which bends only at corners of the land."""

from collections.abc import Sequence

import numpy as np
import shapely

from mrtas_cli.land.dijkstra import PathTree, Sightlines, spread
from mrtas_cli.land.grid import firsts, grid_of
from mrtas_cli.land.projection import METRES_PER_MILE, Points, miles_between, stretch
from mrtas_cli.land.sight import Indices, Reals, is_clear, look
from mrtas_cli.wording.faults import Fault, InputError

# Keeps the graph within about 1 GB.
MOST_EDGES = 10_000_000
# More than a mission has fixed positions. The points at which drifting targets are met have no limit.
_SIGHTS_KEPT = 2**13


class Graph:
    """`pairs` has a row for each two corners that a taut line can join. It is worked out unless given."""

    def __init__(self, water: shapely.MultiPolygon, pairs: Indices | None = None) -> None:
        self._grid = grid_of(water)
        self._points = self._grid.corners[:, 0]
        self._stretch = stretch(self._points)
        count = len(self._points)
        # The kernels `look` and `spread` work in these arrays, which are made once.
        self._beams, self._seen = np.empty((1024, 3)), np.empty(2 * count, np.int32)
        before, place, heap = np.empty((3, count), np.int32)
        self._tree = PathTree(np.empty(count), before, place, heap, np.empty(count))
        # The miles from each corner to a goal that no corner sees. With these, `spread` grows the whole tree.
        self._no_goal = np.full(count, np.inf)
        self._sights: dict[bytes, Sightlines] = {}
        # Kernels do not test their indices, so pairs that name no corner of this water must not reach them.
        if pairs is None or not ((pairs >= 0) & (pairs < count)).all():
            pairs = self._find_pairs()
        self.pairs = pairs
        self._edges = self._edges_both_ways()

    def _edges_both_ways(self) -> Sightlines:
        """For each corner, the corners that it is paired with."""
        here, there = self.pairs.T
        miles = miles_between(self._points[here], self._points[there])
        starts, ends = np.append(here, there), np.append(there, here)
        order = np.argsort(starts, kind="stable")
        return Sightlines(firsts(starts, len(self._points)), ends[order], np.tile(miles, 2)[order])

    def miles(self, start: Points, goals: Points) -> Reals:
        """The length of the shortest way to each of the goals; infinite where there is none."""
        miles = miles_between(start, goals)
        x, y = start.tolist()
        hidden = [n for n, goal in enumerate(goals.tolist()) if not is_clear(self._grid, x, y, *goal)]
        if hidden:
            spread(self._edges, self._grid.corners, self._sight(start), self._tree, start, 0.0, self._no_goal)
            for n in hidden:
                last = self._sight(goals[n])
                miles[n] = (self._tree.miles[last.corners] + last.miles).min(initial=np.inf)
        return miles

    def way(self, start: Points, goal: Points) -> Points:
        """The ends and turning points of the shortest way; no points where there is none."""
        if is_clear(self._grid, *start.tolist(), *goal.tolist()):
            return np.array([start, goal])
        last, last_miles = self._sight(goal), self._no_goal.copy()
        last_miles[last.corners] = last.miles
        # A* needs a lower bound on the miles that are left. This is the least miles in a metre of the plane.
        pace = 1 / (METRES_PER_MILE * max(self._stretch, stretch(goal[None])))
        corner = spread(
            self._edges, self._grid.corners, self._sight(start), self._tree, goal, pace, last_miles
        )
        turns = []
        while corner >= 0:
            turns.append(corner)
            corner = self._tree.before[corner]
        return np.vstack([start, self._points[turns[::-1]], goal]) if turns else np.empty((0, 2))

    def _sight(self, point: Points) -> Sightlines:
        """The corners round which a taut line from the point can bend."""
        if (links := self._sights.get(point.tobytes())) is None:
            # An eye is given like a corner, as a point and two sides. A point in open water has no sides.
            eye = np.vstack([point, np.zeros((2, 2))])
            corners = self._look(eye, (1, -1))
            first = np.array([0, len(corners)], np.int32)
            links = Sightlines(first, corners, miles_between(point, self._points[corners]))
            self._sights[point.tobytes()] = links
            if len(self._sights) > _SIGHTS_KEPT:
                del self._sights[next(iter(self._sights))]
        return links

    def _look(self, eye: Reals, signs: Sequence[int]) -> Indices:
        """The corners in sight of the eye. Each of the signs, 1 and -1, covers one half of the horizon."""
        seen = self._seen
        return np.concatenate(
            [seen[: look(self._grid, eye, sign, self._beams, seen)].copy() for sign in signs]
        )

    def _find_pairs(self) -> Indices:
        """Each corner looks over the same half of the horizon, so each pair is found from one of its ends."""
        found, total = [], 0
        for corner in self._grid.corners:
            found.append(self._look(corner, (1,)))
            if (total := total + len(found[-1])) > MOST_EDGES:
                cause = f"the coast has too many islands in sight of one another: over {MOST_EDGES:,} lines"
                raise InputError(Fault(cause, "Cut it to the mission's waters, or raise the clearance."))
        here = np.repeat(np.arange(len(found), dtype=np.int32), list(map(len, found)))
        return np.column_stack([here, np.concatenate([here[:0], *found])])
