"""The order among feasible plans. `search/kernels/ranking.py` has the same order for the kernels.

Each step chooses among the plans that the steps before it have left. `Lifesaving` has the figures of the
first four, which pass every plan of a mission without lifesaving tasks.

1. The least urgency of lifesaving tasks that are left undone.
2. The least lateness of lifesaving tasks, weighted by urgency.
3. The plan `soonest` has the least mean end of lifesaving tasks. Another plan stays only if each such task
   that both do ends within a slack of its end in that plan.
4. The mean time at which persons are landed is within the slack of the least.
5. The `Rank`: work left undone, and then lateness. Then the wait is within the slack of the least.
6. The front of completion time and resource.
"""

import math
from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.mission.units import ticks
from mrtas_cli.plans.plan import Plan


class Lifesaving(NamedTuple):
    """What a plan does for the lifesaving tasks that have not started. Times are ticks since `now`."""

    # The summed urgency of those that are left undone, in ticks.
    urgency_undone: int
    # The sum of urgency times lateness, in ticks.
    lateness: int
    # The end of each that is done, and the mean of those ends, weighted by urgency.
    ends: Mapping[str, int]
    mean_end: int
    # When their persons, and those already on board, are landed: a mean, weighted by urgency.
    mean_landing: int


class Rank(NamedTuple):
    """Compare two with `<`: the lesser is the better."""

    # The summed urgency of the optional tasks that are left undone, in ticks.
    urgency_undone: int
    # The number of those tasks.
    tasks_undone: int
    # The summed time by which tasks end after their soft deadlines, in ticks.
    lateness: int


class Setback(NamedTuple):
    """The first step of the ranking in which a plan falls behind, and the plan that does better there."""

    step: Literal["undone", "lateness", "wait"]
    rival: Plan


def rank_of(scenario: Scenario, plan: Plan) -> Rank:
    urgency = sum(ticks(scenario.task_by_id[task].weight) for task in plan.undone)
    return Rank(urgency, len(plan.undone), ticks(plan.lateness or 0))


def matched_by(scenario: Scenario, plan: Plan, front: Sequence[Plan], wait_factor: float) -> list[Plan]:
    """The plans of a front that are no better than `plan`. `wait_factor` is `Settings.wait_factor`."""
    own = rank_of(scenario, plan)
    # A front does not tell the least wait that its search found, so its own longest stands for the slack.
    is_in_slack = wait_factor == math.inf or _wait(plan) <= max(map(_wait, front), default=0)

    def is_no_better(other: Plan) -> bool:
        if (theirs := rank_of(scenario, other)) != own:
            return theirs > own
        return is_in_slack and plan.mct <= other.mct and plan.rc <= other.rc

    return [other for other in front if is_no_better(other)]


def setback(
    scenario: Scenario, plan: Plan, front: Sequence[Plan], wait_factor: float, tolerance: float
) -> Setback | None:
    """Where a plan ranks behind a front. Its lateness and its wait may be more by the share `tolerance`."""
    own, best = rank_of(scenario, plan), rank_of(scenario, front[0])
    if own._replace(lateness=0) > best._replace(lateness=0):
        return Setback("undone", front[0])
    if own.lateness > best.lateness * (1 + tolerance):
        return Setback("lateness", front[0])
    promptest = min(front, key=_wait)
    if not within_slack(plan.wait, promptest.wait, max(wait_factor, 1 + tolerance)):
        return Setback("wait", promptest)
    return None


def within_slack(wait: float | None, least: float | None, wait_factor: float) -> bool:
    """Whether a plan's wait is close enough to the least found."""
    return wait_factor == math.inf or ticks(wait or 0) <= ticks((least or 0) * wait_factor)


def _wait(plan: Plan) -> float:
    return plan.wait or 0
