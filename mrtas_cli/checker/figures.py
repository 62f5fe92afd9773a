"""Whether the totals that a plan states are true: MCT, RC, the wait and the lateness."""

import math
from collections.abc import Iterator, Mapping

from mrtas_cli.checker.indexed_plan import IndexedPlan
from mrtas_cli.checker.precision import TICK, agrees, tolerance_at
from mrtas_cli.checker.rules import MissionRules
from mrtas_cli.mission.units import spell
from mrtas_cli.plans.plan import Violation


def figure_violations(
    rules: MissionRules, indexed: IndexedPlan, landed: Mapping[str, float], rc: float
) -> Iterator[Violation]:
    """`landed` is when the last person of each task is really landed, and `rc` what the USVs really spend."""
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
        lateness = _total_lateness(rules, indexed, landed)
        # Each term of the sum is a difference of two times, and may lose their last digit.
        lost_in_sum = (len(rules.deadlines) + len(rules.land_bys)) * math.ulp(plan.mct)
        if not abs(plan.lateness - lateness) <= tolerance_at(lateness) + lost_in_sum:
            yield _misstated("lateness", "the lateness", plan.lateness, lateness)


def _mean_wait(rules: MissionRules, indexed: IndexedPlan) -> float:
    """The mean end of the urgent tasks that are done, weighted by urgency. With none, it is 0.

    Each visit to a crowd counts by itself, with the urgency of those whom it takes.
    """
    ending, weighted_ends = indexed.ending_slots, []
    for task_id, urgency in rules.urgencies.items():
        if crowd := rules.crowds.get(task_id):
            visits = indexed.plan.crowd_visits.get(task_id, ())
            # A share outside this range is for the module `crowds` to report.
            weighted_ends += [
                (urgency * persons / crowd.persons, slot.end)
                for slot, persons in visits
                if 1 <= persons <= crowd.persons
            ]
        elif task_id in ending:
            weighted_ends.append((urgency, ending[task_id].end))
    total_urgency = math.fsum(urgency for urgency, _ in weighted_ends)
    if not total_urgency:
        return 0
    return math.fsum(urgency * end for urgency, end in weighted_ends) / total_urgency


def _total_lateness(rules: MissionRules, indexed: IndexedPlan, landed: Mapping[str, float]) -> float:
    ending = indexed.ending_slots
    overruns = [
        ending[task_id].end - deadline for task_id, deadline in rules.deadlines.items() if task_id in ending
    ]
    overruns += [
        landed[task_id] - land_by for task_id, land_by in rules.land_bys.items() if task_id in landed
    ]
    return math.fsum(max(0, overrun) for overrun in overruns)


def _misstated(kind: str, name: str, stated: float, true: float) -> Violation:
    return Violation(kind, f"{name} is given as {spell(stated)}, but comes to {spell(true)}")
