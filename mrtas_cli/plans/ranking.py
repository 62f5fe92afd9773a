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
from collections.abc import Callable, Mapping, Sequence
from operator import attrgetter
from typing import Literal, NamedTuple

from mrtas_cli.mission.scenario import Scenario, Task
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


class Lives(NamedTuple):
    """What the first four steps need to know of a search: the figures of any plan, and its soonest plan."""

    of: Callable[[Plan], Lifesaving]
    soonest: Plan | None = None


NO_LIVES = Lives(lambda plan: Lifesaving(0, 0, {}, 0, 0))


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

    step: Literal["lives_undone", "lives_late", "mean_end", "mean_landing", "undone", "lateness", "wait"]
    rival: Plan


def urgency_of(task: Task, persons: int) -> int:
    """In ticks, the task's urgency or, of a crowd, the part that belongs to so many of its persons."""
    return round(ticks(task.weight) * persons / task.persons) if task.is_crowd else ticks(task.weight)


def urgency_undone(task: Task, plan: Plan) -> int:
    """In ticks, the urgency of a task that the plan leaves undone or, of a crowd, of the persons left."""
    return urgency_of(task, plan.persons_left(task))


def rank_of(scenario: Scenario, plan: Plan) -> Rank:
    urgency = sum(urgency_undone(scenario.task_by_id[task], plan) for task in plan.undone)
    return Rank(urgency, len(plan.undone), ticks(plan.lateness or 0))


def matched_by(
    scenario: Scenario, plan: Plan, front: Sequence[Plan], wait_factor: float, lives: Lives = NO_LIVES
) -> list[Plan]:
    """The plans of a front that are no better than `plan`. `wait_factor` is `Settings.wait_factor`."""
    if not front:
        return []
    if (own_lives := first_steps(lives.of(plan))) != (best_lives := first_steps(lives.of(front[0]))):
        return list(front) if own_lives < best_lives else []
    if wait_factor != math.inf and not _keeps_slack_of_lives(plan, front, wait_factor, lives):
        return []
    own = rank_of(scenario, plan)
    # A front does not tell the least wait that its search found, so its own longest stands for the slack.
    is_in_slack = wait_factor == math.inf or _wait(plan) <= max(map(_wait, front))

    def is_no_better(other: Plan) -> bool:
        if (theirs := rank_of(scenario, other)) != own:
            return theirs > own
        if (plan.mct, plan.rc) == (other.mct, other.rc) and wait_factor != math.inf:
            return is_in_slack and is_as_prompt(lives.of(plan), lives.of(other))
        return is_in_slack and plan.mct <= other.mct and plan.rc <= other.rc

    return [other for other in front if is_no_better(other)]


def is_as_soon(scenario: Scenario, plan: Plan, soonest: Plan, lives: Lives) -> bool:
    """Whether `plan` may replace `soonest`.

    It may if it is better in steps 1 and 2. If it is equal there, each lifesaving task must end at the same
    time in both, and it must be no worse in the later steps.
    """
    own, theirs = lives.of(plan), lives.of(soonest)
    if first_steps(own) != first_steps(theirs):
        return first_steps(own) < first_steps(theirs)

    def tie_break(one: Plan) -> tuple[int, Rank, float, float, float]:
        return lives.of(one).mean_landing, rank_of(scenario, one), _wait(one), one.mct, one.rc

    return own.ends == theirs.ends and tie_break(plan) <= tie_break(soonest)


def is_as_prompt(own: Lifesaving, other: Lifesaving) -> bool:
    """Whether its means in steps 3 and 4 are no greater than the other's."""
    return own.mean_end <= other.mean_end and own.mean_landing <= other.mean_landing


def as_prompt_as(plan: Plan, front: Sequence[Plan], wait_factor: float, lives: Lives) -> list[Plan]:
    """The plans of a front in which people wait no longer. With the slack off, that is all of them."""
    if wait_factor == math.inf:
        return list(front)
    return [other for other in front if is_as_prompt(lives.of(other), lives.of(plan))]


def setback(
    scenario: Scenario,
    plan: Plan,
    front: Sequence[Plan],
    wait_factor: float,
    tolerance: float,
    lives: Lives = NO_LIVES,
) -> Setback | None:
    """Where a plan ranks behind a front. Each figure of time may be more by the share `tolerance`."""
    if behind := _setback_in_lives(plan, front, wait_factor, tolerance, lives):
        return behind
    own, best = rank_of(scenario, plan), rank_of(scenario, front[0])
    if own._replace(lateness=0) > best._replace(lateness=0):
        return Setback("undone", front[0])
    if own.lateness > best.lateness * (1 + tolerance):
        return Setback("lateness", front[0])
    # The wait is a mean over all urgent work, so it can fall while people wait longer.
    promptest = min(as_prompt_as(plan, front, wait_factor, lives), key=_wait, default=plan)
    if not within_slack(plan.wait, promptest.wait, max(wait_factor, 1 + tolerance)):
        return Setback("wait", promptest)
    return None


def _setback_in_lives(
    plan: Plan, front: Sequence[Plan], wait_factor: float, tolerance: float, lives: Lives
) -> Setback | None:
    own, best = lives.of(plan), lives.of(front[0])
    if own.urgency_undone > best.urgency_undone:
        return Setback("lives_undone", front[0])
    if own.lateness > best.lateness * (1 + tolerance):
        return Setback("lives_late", front[0])

    def rival_in(mean: Callable[[Lifesaving], int]) -> Plan | None:
        rival = min(front, key=lambda other: mean(lives.of(other)))
        # A plan that is within the slack of the least could be on the front itself, so it is never behind.
        least = min(mean(lives.of(rival)), mean(lives.of(lives.soonest or rival)))
        allowed = max(least * wait_factor, mean(lives.of(rival)) * (1 + tolerance))
        return rival if mean(own) > round(allowed) else None

    if wait_factor == math.inf:
        return None
    if rival := rival_in(attrgetter("mean_end")):
        return Setback("mean_end", rival)
    if rival := rival_in(attrgetter("mean_landing")):
        return Setback("mean_landing", rival)
    return None


def first_steps(figures: Lifesaving) -> tuple[int, int]:
    return figures.urgency_undone, figures.lateness


def _keeps_slack_of_lives(plan: Plan, front: Sequence[Plan], wait_factor: float, lives: Lives) -> bool:
    """Whether steps 3 and 4 would leave it. The front's latest landing stands for the slack of step 4."""
    own = lives.of(plan)
    if lives.soonest and not ends_within_slack(own, lives.of(lives.soonest), wait_factor):
        return False
    return any(own.mean_landing <= lives.of(other).mean_landing for other in front)


def ends_within_slack(own: Lifesaving, soonest: Lifesaving, wait_factor: float) -> bool:
    """Step 3: whether each lifesaving task ends close enough to its end in the soonest plan."""
    return all(own.ends.get(task, 0) <= round(end * wait_factor) for task, end in soonest.ends.items())


def within_slack(wait: float | None, least: float | None, wait_factor: float) -> bool:
    """Whether a plan's wait is close enough to the least found."""
    return wait_factor == math.inf or ticks(wait or 0) <= ticks((least or 0) * wait_factor)


def _wait(plan: Plan) -> float:
    return plan.wait or 0
