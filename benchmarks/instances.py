"""Public instances as missions, each with its published measure. docs/benchmarks.md names the sources."""

import itertools
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np

from mrtas_cli.mission.geo import EARTH_RADIUS_NM, Position
from mrtas_cli.mission.scenario import Option, Scenario, Task, Usv
from mrtas_cli.plans.plan import Plan

# On the equator, a square of this many miles is flat to a part in a million.
WIDTH_IN_MILES = 10
# Far below the precision of the published values, and above what the sphere adds.
TOLERANCE = 1e-3


class Site(NamedTuple):
    """`due` limits the start of the service."""

    x: float
    y: float
    demand: int = 0
    ready: float = 0
    due: float = math.inf
    service: float = 0


@dataclass(frozen=True)
class PlaneInstance:
    """Closed tours from `sites[0]`, at one unit of distance an hour. A task's id is its index in `sites`."""

    name: str
    sites: list[Site]
    boats: int
    capacity: int | None = None

    @property
    def scenario(self) -> Scenario:
        points = np.array([site[:2] for site in self.sites])
        knots = WIDTH_IN_MILES / float(np.ptp(points, axis=0).max())
        degrees = np.degrees((points - points.mean(axis=0)) * knots / EARTH_RADIUS_NM)
        positions = [Position(lat, lon) for lon, lat in degrees.tolist()]
        limits = {"until": _finite(self.sites[0].due), "capacity": self.capacity}
        usvs = [
            Usv(f"b{number}", position=positions[0], speed=knots, transit_resource=1, end="start", **limits)
            for number in range(1, self.boats + 1)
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
        return max(self.lengths(_tours(plan)))

    def total_distance(self, plan: Plan) -> float:
        return sum(self.lengths(_tours(plan)))

    def lengths(self, tours: Sequence[Sequence[int]]) -> list[float]:
        """On the plane, from the order alone. Tours that break a rule of the instance are an error."""
        if sorted(itertools.chain(*tours)) != list(range(1, len(self.sites))) or len(tours) > self.boats:
            raise ValueError(f"{self.name}: the tours do not visit each site once with the boats there are")
        return [self._length([self.sites[number] for number in (0, *tour, 0)]) for tour in tours]

    def _length(self, tour: list[Site]) -> float:
        length = time = 0.0
        for here, there in itertools.pairwise(tour):
            length += (distance := math.dist(here[:2], there[:2]))
            time = max(time + here.service + distance, there.ready)
            if time > there.due + TOLERANCE:
                raise ValueError(f"{self.name}: a tour is late")
        if self.capacity is not None and sum(site.demand for site in tour) > self.capacity:
            raise ValueError(f"{self.name}: a tour is overloaded")
        return length


def read_tours(path: Path) -> PlaneInstance:
    """A line of name, metric and boats; then number, x and y of each point."""
    head, *rows = _rows(path)
    return PlaneInstance(path.stem, [Site(float(x), float(y)) for _, x, y in rows], int(head[2]))


def read_solomon(path: Path) -> PlaneInstance:
    (boats, capacity), *rows = ([*map(int, row)] for row in _rows(path) if all(map(str.isdigit, row)))
    return PlaneInstance(path.stem, [Site(*row[1:]) for row in rows], boats, capacity)


def read_multi_skill(path: Path) -> Scenario:
    """The measure is MCT. The file's first and last task are dummies, and are left out."""
    text = re.sub(r"%.*", "", path.read_text())
    fields = dict(re.findall(r"(\w+)\s*=([^;]*);", text))
    durations, needs, skills, before, later = (
        [int(number) for number in re.findall(r"\d+", fields[name])]
        for name in ("dur", "sreq", "nSkills", "pred", "succ")
    )
    mastery = np.reshape(re.findall("true|false", fields["mastery"]), (-1, *skills)) == "true"
    usvs = tuple(Usv(f"r{number}") for number in range(1, len(mastery) + 1))
    masters = [tuple(usv.id for usv in itertools.compress(usvs, column)) for column in mastery.T]
    tasks = []
    for number, counts in enumerate(np.reshape(needs, (-1, *skills))[1:-1], 2):
        team = tuple(ids for ids, count in zip(masters, counts, strict=True) for _ in range(count))
        duration, able = durations[number - 1], set().union(*team)
        tasks.append(
            Task(
                str(number),
                after=tuple(str(a) for a, b in zip(before, later, strict=True) if b == number and a > 1),
                options=tuple(Option(usv.id, duration, duration) for usv in usvs if usv.id in able),
                team=team if len(team) > 1 else 1,
            )
        )
    return Scenario(path.stem, usvs, tuple(tasks))


def _tours(plan: Plan) -> list[list[int]]:
    return [[int(slot.task) for slot in route] for route in plan.routes().values()]


def _rows(path: Path) -> list[list[str]]:
    return [row for line in path.read_text().splitlines() if (row := line.split()) and row != ["EOF"]]


def _finite(value: float) -> float | None:
    return value if value < math.inf else None
