"""The families of routing instances: how each is read, solved and measured."""

import json
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from benchmarks import instances
from benchmarks.plane import CumulativeInstance, OrienteeringInstance, PlaneInstance, SplitInstance
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.plans.plan import Plan


class Family(NamedTuple):
    read: Callable[[Path], PlaneInstance]
    # It takes what `read` gives, and a plan.
    measure: Callable[[Any, Plan], float]
    # Keyword arguments of `mrtas_cli.solve`.
    settings: Mapping[str, object]
    more_is_better: bool = False


FASTEST, LEANEST = {"focus": "fastest"}, {"focus": "leanest"}
# By the name of the folder that holds the family's files.
FAMILIES = {
    "tours": Family(instances.read_tours, PlaneInstance.longest_tour, FASTEST),
    "solomon": Family(instances.read_solomon, PlaneInstance.total_distance, LEANEST),
    "mixed-fleet": Family(instances.read_mixed_fleet, PlaneInstance.total_cost, LEANEST),
    "split": Family(instances.read_split, SplitInstance.rounded_distance, LEANEST),
    "orienteering": Family(
        instances.read_orienteering, OrienteeringInstance.score, {"wait_slack": "off"}, more_is_better=True
    ),
    "cumulative": Family(instances.read_cumulative, CumulativeInstance.sum_of_arrivals, {"wait_slack": 0}),
}


def family_of(path: Path) -> Family:
    return FAMILIES[path.parent.name]


def read_scenario(path: Path) -> Scenario:
    """The mission of an instance that lies in its family's folder."""
    return family_of(path).read(path).scenario


def measure_plan(path: Path, plan: Plan) -> float:
    """The family's measure of a plan for that mission."""
    family = family_of(path)
    return family.measure(family.read(path), plan)


def published_value(path: Path) -> float:
    index = json.loads((path.parents[1] / "published.json").read_text())
    return float(index[f"{path.parent.name}/{path.name}"])


def gap(path: Path, value: float) -> float:
    """By how many percent of the published value this one is worse."""
    published, family = published_value(path), FAMILIES.get(path.parent.name)
    loss = published - value if family and family.more_is_better else value - published
    return 100 * loss / published
