"""Routing problems on the plane: each as a mission, and its measure from the order of a plan's stops alone.

A measure raises `ValueError` for a plan that breaks a rule of its instance.
"""

import itertools
import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from mrtas_cli.mission.geo import EARTH_RADIUS_NM, Position
from mrtas_cli.mission.scenario import Scenario, Task, Usv
from mrtas_cli.plans.plan import Plan

# On the equator, a square of this many miles is flat to a part in a million.
WIDTH_IN_MILES = 10
# Far below the precision of the published values, and above what the sphere adds.
TOLERANCE = 1e-3

# For each boat of the fleet in turn, the numbers of the sites that it visits.
Tours = Sequence[Sequence[int]]


class Site(NamedTuple):
    """`due` limits the start of the service."""

    x: float
    y: float
    demand: int = 0
    ready: float = 0
    due: float = math.inf
    service: float = 0
    score: float = 0


class Boat(NamedTuple):
    capacity: int | None = None
    # The cost of one unit of distance.
    rate: float = 1


@dataclass(frozen=True)
class PlaneInstance:
    """Closed tours from `sites[0]`, at one unit of distance an hour. A task's id is its index in `sites`."""

    name: str
    sites: list[Site]
    fleet: list[Boat]

    @property
    def scenario(self) -> Scenario:
        points = np.array([site[:2] for site in self.sites])
        knots = WIDTH_IN_MILES / float(np.ptp(points, axis=0).max())
        degrees = np.degrees((points - points.mean(axis=0)) * knots / EARTH_RADIUS_NM)
        positions = [Position(lat, lon) for lon, lat in degrees.tolist()]
        usvs = [
            Usv(
                usv,
                position=positions[0],
                speed=knots,
                transit_resource=boat.rate,
                end="start",
                until=_finite(self.sites[0].due),
                capacity=boat.capacity,
            )
            for usv, boat in zip(self._usv_ids, self.fleet, strict=True)
        ]
        tasks = [
            Task(
                str(number),
                duration=site.service,
                resource=0,
                position=positions[number],
                release=site.ready,
                deadline=_finite(site.due + site.service),
                persons=site.demand,
                urgency=0 if site.demand else None,
            )
            for number, site in enumerate(self.sites[1:], 1)
        ]
        return Scenario(self.name, tuple(usvs), tuple(tasks), time_unit="h")

    def longest_tour(self, plan: Plan) -> float:
        return max(self.lengths(self._tours(plan)))

    def total_distance(self, plan: Plan) -> float:
        return sum(self.lengths(self._tours(plan)))

    def total_cost(self, plan: Plan) -> float:
        return self.cost(self._tours(plan))

    def cost(self, tours: Tours) -> float:
        """Each boat's distance at its own rate."""
        return sum(boat.rate * length for boat, length in zip(self.fleet, self.lengths(tours), strict=False))

    def lengths(self, tours: Tours) -> list[float]:
        self._check_visits_and_loads(tours)
        return [sum(self._legs([0, *tour, 0])) for tour in tours]

    @property
    def _usv_ids(self) -> list[str]:
        return [f"b{number}" for number in range(1, len(self.fleet) + 1)]

    def _tours(self, plan: Plan) -> Tours:
        routes = plan.routes()
        return [[int(slot.task) for slot in routes.get(usv, ())] for usv in self._usv_ids]

    def _legs(self, stops: Sequence[int]) -> list[float]:
        """The distance of each leg of a way through these sites, which must keep their due times."""
        legs, time = [], 0.0
        for here, there in itertools.pairwise(self.sites[number] for number in stops):
            legs.append(math.dist(here[:2], there[:2]))
            time = max(time + here.service + legs[-1], there.ready)
            if time > there.due + TOLERANCE:
                raise ValueError(f"{self.name}: a tour is late")
        return legs

    def _check_visits_and_loads(self, tours: Tours) -> None:
        if sorted(itertools.chain(*tours)) != list(range(1, len(self.sites))) or len(tours) > len(self.fleet):
            raise ValueError(f"{self.name}: the tours do not visit each site once with the boats there are")
        self._check_loads([sum(self.sites[number].demand for number in tour) for tour in tours])

    def _check_loads(self, loads: Sequence[int]) -> None:
        for boat, load in zip(self.fleet, loads, strict=False):
            if boat.capacity is not None and load > boat.capacity:
                raise ValueError(f"{self.name}: a tour is overloaded")


class CumulativeInstance(PlaneInstance):
    """Open routes, on which every site is equally urgent."""

    @property
    def scenario(self) -> Scenario:
        closed = super().scenario
        usvs = tuple(replace(usv, end=None) for usv in closed.usvs)
        return replace(closed, usvs=usvs, tasks=tuple(replace(task, urgency=1) for task in closed.tasks))

    def sum_of_arrivals(self, plan: Plan) -> float:
        tours = self._tours(plan)
        self._check_visits_and_loads(tours)
        return sum(sum(itertools.accumulate(self._legs([0, *tour]))) for tour in tours)


class OrienteeringInstance(PlaneInstance):
    """Boats go from the first site to the last, by its due time. The sites between are optional."""

    @property
    def scenario(self) -> Scenario:
        closed = super().scenario
        *between, finish = closed.tasks
        usvs = tuple(replace(usv, end=finish.position, until=finish.deadline) for usv in closed.usvs)
        tasks = tuple(
            replace(task, optional=True, urgency=self.sites[int(task.id)].score) for task in between
        )
        return replace(closed, usvs=usvs, tasks=tasks)

    def score(self, plan: Plan) -> float:
        tours = self._tours(plan)
        for tour in tours:
            # Only the check of the due time is wanted here.
            self._legs([0, *tour, len(self.sites) - 1])
        return sum(self.sites[number].score for number in set(itertools.chain(*tours)))


class SplitInstance(PlaneInstance):
    """Boats may share a site's demand."""

    @property
    def scenario(self) -> Scenario:
        whole = super().scenario
        return replace(whole, tasks=tuple(replace(task, boarding=0) for task in whole.tasks))

    def rounded_distance(self, plan: Plan) -> float:
        """Each leg is rounded to a whole number, as in the published values. The mission's legs are not."""
        taken, loads = Counter[int](), Counter[str]()
        for task, visits in plan.crowd_visits.items():
            for slot, persons in visits:
                taken[int(task)] += persons
                loads[slot.usv] += persons
        if any(taken[number] != site.demand for number, site in enumerate(self.sites)):
            raise ValueError(f"{self.name}: the tours do not take each site's demand")
        self._check_loads([loads[usv] for usv in self._usv_ids])
        return sum(math.floor(leg + 0.5) for tour in self._tours(plan) for leg in self._legs([0, *tour, 0]))


def _finite(value: float) -> float | None:
    return value if value < math.inf else None
