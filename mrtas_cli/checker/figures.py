"""Whether the totals that a plan states are true: MCT, RC, the wait and the lateness."""

import math
from collections.abc import Iterator

from mrtas_cli.checker.indexed_plan import IndexedPlan
from mrtas_cli.checker.precision import TICK, agrees, tolerance_at
from mrtas_cli.checker.rules import MissionRules
from mrtas_cli.mission.units import spell
from mrtas_cli.plans.plan import Violation


def figure_violations(rules: MissionRules, indexed: IndexedPlan, rc: float) -> Iterator[Violation]:
    """`rc` is what the USVs really spend."""
    plan = indexed.plan
    if not agrees(plan.mct, indexed.mct):
        yield _misstated("mct", "MCT", plan.mct, indexed.mct)
    if not agrees(plan.rc, rc):
        yield _misstated("rc", "RC", plan.rc, rc)
    if plan.wait is not None:
        wait = _mean_wait(rules, indexed)
        # A plan rounds this mean to a tick.
        if not abs(plan.wait - wait) <= indexed.tolerance + TICK:
            yield _misstated("wait", "the wait", plan.wait, wait)
    if plan.lateness is not None:
        lateness = _total_lateness(rules, indexed)
        # Each term of the sum is a difference of two times, and may lose their last digit.
        lost_in_sum = len(rules.deadlines) * math.ulp(plan.mct)
        if not abs(plan.lateness - lateness) <= tolerance_at(lateness) + lost_in_sum:
            yield _misstated("lateness", "the lateness", plan.lateness, lateness)


def _mean_wait(rules: MissionRules, indexed: IndexedPlan) -> float:
    """The mean end of the urgent tasks that are done, weighted by urgency. With none, it is 0."""
    ending = indexed.ending_slots
    urgencies = {task_id: urgency for task_id, urgency in rules.urgencies.items() if task_id in ending}
    total_urgency = math.fsum(urgencies.values())
    if not total_urgency:
        return 0
    return math.fsum(urgency * ending[task_id].end for task_id, urgency in urgencies.items()) / total_urgency


def _total_lateness(rules: MissionRules, indexed: IndexedPlan) -> float:
    ending = indexed.ending_slots
    return math.fsum(
        max(0, ending[task_id].end - deadline)
        for task_id, deadline in rules.deadlines.items()
        if task_id in ending
    )


def _misstated(kind: str, name: str, stated: float, true: float) -> Violation:
    return Violation(kind, f"{name} is given as {spell(stated)}, but comes to {spell(true)}")
