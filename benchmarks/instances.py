"""Readers of the files of public instances. docs/benchmarks.md names the sources."""

import itertools
import math
import re
from pathlib import Path
from typing import Any

import numpy as np
import vrplib

from benchmarks.plane import (
    Boat,
    CumulativeInstance,
    OrienteeringInstance,
    PlaneInstance,
    Site,
    SplitInstance,
)
from mrtas_cli.mission.scenario import Option, Scenario, Task, Usv

# The files of mixed fleets give a boat's rate in hundredths.
RATE_SCALE = 100
# Split deliveries may use any number of boats. The mission has this many for each that the demand fills.
SPLIT_FLEET_FACTOR = 1.25


def read_tours(path: Path) -> PlaneInstance:
    """A line of name, metric and boats; then number, x and y of each point."""
    head, *rows = _rows(path)
    return PlaneInstance(path.stem, [Site(float(x), float(y)) for _, x, y in rows], [Boat()] * int(head[2]))


def read_solomon(path: Path) -> PlaneInstance:
    (boats, capacity), *rows = ([*map(int, row)] for row in _rows(path) if all(map(str.isdigit, row)))
    return PlaneInstance(path.stem, [Site(*row[1:]) for row in rows], [Boat(capacity)] * boats)


def read_mixed_fleet(path: Path) -> PlaneInstance:
    """A VRPLIB file with a capacity and a cost of distance for each boat."""
    fields = vrplib.read_instance(path, compute_edge_weights=False)
    if np.any(fields.get("vehicles_fixed_cost", 0)):
        raise ValueError(f"{path}: a mission cannot state a fixed cost for using a boat")
    boats = zip(fields["capacity"].tolist(), fields["vehicles_unit_distance_cost"].tolist(), strict=True)
    fleet = [Boat(capacity, cost / RATE_SCALE) for capacity, cost in boats]
    return PlaneInstance(path.stem, _vrplib_sites(fields), fleet)


def read_cumulative(path: Path) -> CumulativeInstance:
    """A VRPLIB file with equal boats."""
    fields = vrplib.read_instance(path, compute_edge_weights=False)
    return CumulativeInstance(
        path.stem, _vrplib_sites(fields), [Boat(fields["capacity"])] * fields["vehicles"]
    )


def read_orienteering(path: Path) -> OrienteeringInstance:
    """A line each for the points, the boats and the time allowed; then x, y and score of each point."""
    _, (_, boats), (_, allowed), *rows = _rows(path)
    *sites, finish = (Site(float(x), float(y), score=float(score)) for x, y, score in rows)
    return OrienteeringInstance(
        path.stem, [*sites, finish._replace(due=float(allowed))], [Boat()] * int(boats)
    )


def read_split(path: Path) -> SplitInstance:
    """The count of sites and the capacity; the demands; then x and y of the depot and of each site."""
    words = path.read_text().split()
    count, capacity = map(int, words[:2])
    demands = [0, *map(int, words[2 : 2 + count])]
    points = np.array(words[2 + count :], float).reshape(-1, 2).tolist()
    sites = [Site(x, y, demand) for (x, y), demand in zip(points, demands, strict=True)]
    boats = math.ceil(SPLIT_FLEET_FACTOR * math.ceil(sum(demands) / capacity))
    return SplitInstance(path.stem, sites, [Boat(capacity)] * boats)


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


def _vrplib_sites(fields: dict[str, Any]) -> list[Site]:
    """The depot comes first, wherever the file has it."""
    nodes = zip(fields["node_coord"].tolist(), fields["demand"].tolist(), strict=True)
    sites = [Site(x, y, demand) for (x, y), demand in nodes]
    depot = sites.pop(fields["depot"].item())
    return [depot, *sites]


def _rows(path: Path) -> list[list[str]]:
    return [row for line in path.read_text().splitlines() if (row := line.split()) and row != ["EOF"]]
