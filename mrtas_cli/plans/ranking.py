"""What counts before completion time and resource: undone work, then lateness, then the wait."""

import math
from typing import NamedTuple

from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.mission.units import ticks
from mrtas_cli.plans.plan import Plan


class Standing(NamedTuple):
    """The less the better, in this order. The urgency and the lateness are ticks."""

    urgency_undone: int
    tasks_undone: int
    lateness: int


def standing(scenario: Scenario, plan: Plan) -> Standing:
    urgency = sum(ticks(scenario.task_by_id[task].weight) for task in plan.undone)
    return Standing(urgency, len(plan.undone), ticks(plan.lateness or 0))


def within_slack(wait: float | None, least: float | None, factor: float) -> bool:
    """Whether a plan's wait is close enough to the least found. `factor` is `Settings.wait_factor`."""
    return factor == math.inf or ticks(wait or 0) <= ticks((least or 0) * factor)
