"""Which entries of the archive become a result's plans, each through the checker."""

import timeit
from collections.abc import Set
from dataclasses import replace
from statistics import median
from typing import NamedTuple

from mrtas_cli.checker import check_plan
from mrtas_cli.mission.units import spell, ticks
from mrtas_cli.plans.plan import Plan, Violation
from mrtas_cli.plans.result import Result
from mrtas_cli.search.kernels.archive import Archive, entry, points, thin
from mrtas_cli.search.routing.space import RouteSpace
from mrtas_cli.search.space import Space
from mrtas_cli.settings.settings import Settings

# By default a front is thinned to this many rows of schedule in all, but to no fewer plans than this.
MOST_SLOTS = 80_000
FEWEST_PLANS = 20
# Writing a run takes about this many times as long as building and checking its plans, and besides
# that as long as a few more plans and a moment.
WRITING_FACTOR = 2.6
PLANS_BESIDES = 2
SECONDS_BESIDES = 0.05
# The first few plans also get a chart.
PLANS_PER_CHART = 0.3
# Routes gain more from a longer search than from more plans, so writing gets at most this share of a limit.
MOST_OF_A_LIMIT = 0.15


class Writing(NamedTuple):
    """How many plans a run keeps, and what each adds to the time from the search's end to the command's."""

    most_plans: int
    seconds_per_plan: float

    def seconds(self, found: int) -> float:
        plans = min(found, self.most_plans)
        charts = min(plans, FEWEST_PLANS) * PLANS_PER_CHART
        return SECONDS_BESIDES + self.seconds_per_plan * (plans + charts + PLANS_BESIDES)


def plans_of(
    result: Result, space: Space, archive: Archive, proven: Set[tuple[int, int]], most: int
) -> Result:
    """The result with its plans, or else with the nearest miss."""
    settings = result.settings
    found = len(points(archive))
    if not found:
        return replace(result, nearest_miss=_nearest_miss(space.plan(*entry(archive, 0)), result))
    if settings.focus == "fastest":
        archive.size[0] = found = 1
    elif settings.focus == "leanest":
        archive.row[[0, found - 1]] = archive.row[[found - 1, 0]]
        archive.mct[0], archive.rc[0] = archive.mct[found - 1], archive.rc[found - 1]
        archive.size[0] = found = 1
    elif settings.max_plans or not proven:
        thin(archive, most)
    plans = []
    for index in range(archive.size[0]):
        plan = space.plan(*entry(archive, index))
        if violations := check_plan(result.scenario, plan):
            raise AssertionError(f"mrtas made a plan that fails its own check: {violations[0]}")
        plans.append(replace(plan, id=index + 1, proven=(ticks(plan.mct), ticks(plan.rc)) in proven))
    return replace(result, plans=tuple(plans), plans_found=found)


def writing_for(space: Space, settings: Settings, sample: Archive) -> Writing:
    """Under a time limit it is timed on a plan from `sample`: it varies tenfold with mission and machine."""
    most = settings.max_plans or max(FEWEST_PLANS, MOST_SLOTS // len(space.problem.scenario.tasks))
    most = most if settings.focus == "front" else 1
    if settings.time_limit is None:
        return Writing(most, 0.0)
    timer = timeit.Timer(lambda: check_plan(space.problem.scenario, space.plan(*entry(sample, 0))))
    per_plan = WRITING_FACTOR * median(timer.repeat(3, 1))
    if isinstance(space, RouteSpace) and not settings.max_plans:
        most = min(most, max(FEWEST_PLANS, int(MOST_OF_A_LIMIT * settings.time_limit / per_plan)))
    return Writing(most, per_plan)


def _nearest_miss(plan: Plan, result: Result) -> Plan:
    violations = check_plan(result.scenario, plan)
    for name, value, cap in (
        ("mct", plan.mct, result.settings.max_mct),
        ("rc", plan.rc, result.settings.max_rc),
    ):
        if cap is not None and value > cap:
            message = f"{name.upper()} is {spell(value)}, and at most {spell(cap)} was asked for"
            violations.append(Violation(f"max_{name}", message))
    return replace(plan, violations=tuple(violations))
