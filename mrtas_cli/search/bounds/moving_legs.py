"""`BulkLegs` for a mission whose work moves. Nothing here is longer or dearer than it is in any plan.

A leg runs from the way out of one place to the way in of the next. Where a drift makes one of those depend
on the time, it counts as being anywhere, so the leg counts for nothing.

A whole way by other stops may be sailed in part along their tracks. It is measured as the great circle.
"""

import math
from functools import cached_property

import numpy as np

from mrtas_cli.mission.geo import EARTH_RADIUS_NM, Position, Waters
from mrtas_cli.mission.scenario import Task
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.search.bounds.bulk_legs import (
    BulkLegs,
    Cost,
    Miles,
    NearStops,
    Numbers,
    axes_of,
    great_circles,
)

_HALFWAY_ROUND = math.pi * EARTH_RADIUS_NM


class MovingLegs(BulkLegs):
    """Its points are the way in of each place, and then each way out that lies elsewhere."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        ways_in, ways_out = list(problem.legs.positions), list(problem.legs.out_positions)
        for number, task in enumerate(problem.tasks):
            if task.drifts:
                ways_in[number] = None
                if not (task.to or task.via):
                    ways_out[number] = None

        self._points = list(ways_in)
        # By place, the number of the point at which it is left.
        self._exits = np.arange(len(ways_in))
        for place, (way_in, way_out) in enumerate(zip(ways_in, ways_out, strict=True)):
            if way_out != way_in:
                self._exits[place] = len(self._points)
                self._points.append(way_out)
        super().__init__(problem, self._points)

    def miles(self, places: Numbers, targets: Numbers) -> Miles:
        # Each stop must remain its own nearest neighbour.
        return np.where(places == targets, 0, super().miles(self._exits[places], targets))

    def shortest_from(self, sources: Numbers) -> Miles:
        return great_circles(self._afloat, self._exits[sources][:, None], np.arange(len(self._exits)))

    def shortest_to(self, targets: Numbers) -> Miles:
        return great_circles(self._afloat, self._exits, targets[:, None])

    def sailed(self, miles: Miles, usvs: Numbers) -> Cost:
        """The time includes that on the tracks along the way. The resource is that of the legs alone."""
        speeds = np.array([usv.speed or 0 for usv in self._problem.scenario.usvs])
        knots = speeds[usvs] * self._best_factor
        own_share = knots / (knots + fastest_carrying_drift(self._problem.tasks))
        time, _ = super().sailed(miles * own_share, usvs)
        _, resource = super().sailed(np.maximum(0, miles - self._miles_gained_on_tracks), usvs)
        # Time on a track need not be a whole number of steps.
        return Cost(np.maximum(0, time - self.legs.step), resource)

    def _windows(self, width: int) -> NearStops:
        """The stops are sorted by their ways in, so one outside a window may have its way out close by."""
        near = super()._windows(width)
        return near._replace(beyond=np.where(near.beyond < np.inf, 0, np.inf))

    @cached_property
    def _afloat(self) -> Miles:
        return axes_of([point and afloat(self.legs.waters, point) for point in self._points])

    @cached_property
    def _miles_gained_on_tracks(self) -> float:
        """The most by which all the tracks together can bring a USV nearer to anywhere."""
        tasks = self._problem.tasks
        if any(task.has_track and task.drifts for task in tasks):
            return _HALFWAY_ROUND
        numbers = np.arange(len(tasks))
        return float(great_circles(self._afloat, numbers, self._exits[numbers]).sum())


def fastest_carrying_drift(tasks: list[Task]) -> float:
    """The knots that a USV can gain over the ground, since the water carries it while it searches."""
    return max((task.drift.speed for task in tasks if task.search and task.drift), default=0)


def afloat(waters: Waters, position: Position) -> Position:
    """The ways from a position that lies a little inland begin at the nearest water."""
    return waters.path(position, position)[0]
