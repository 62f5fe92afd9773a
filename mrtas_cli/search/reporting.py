"""Which entries of the archive become a result's plans, each through the checker."""

import timeit
from collections.abc import Callable, Set
from dataclasses import replace

from mrtas_cli.model.checker import check_plan
from mrtas_cli.model.plan import Plan, Violation
from mrtas_cli.model.result import Result
from mrtas_cli.model.settings import Settings
from mrtas_cli.model.units import spell, ticks
from mrtas_cli.search.kernels.archive import Archive, entry, points, thin
from mrtas_cli.search.space import Space

# By default a front is thinned to this many rows of schedule in all, but to no fewer plans than this.
MOST_SLOTS = 80_000
FEWEST_PLANS = 20
# Writing a run takes about this many times as long as building and checking its plans, and besides
# that as long as a few more plans and a moment.
WRITING_FACTOR = 2.6
PLANS_BESIDES = 2
SECONDS_BESIDES = 0.05


def plans_of(result: Result, space: Space, archive: Archive, proven: Set[tuple[int, int]]) -> Result:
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
        thin(archive, _most_plans(space, settings))
    plans = []
    for index in range(archive.size[0]):
        plan = space.plan(*entry(archive, index))
        if violations := check_plan(result.scenario, plan):
            raise AssertionError(f"mrtas made a plan that fails its own check: {violations[0]}")
        plans.append(replace(plan, id=index + 1, proven=(ticks(plan.mct), ticks(plan.rc)) in proven))
    return replace(result, plans=tuple(plans), plans_found=found)


def seconds_to_write(space: Space, settings: Settings, sample: Archive) -> Callable[[int], float]:
    """An estimate, for an archive of a given size, of the time from the search's end to the command's.

    It is timed on a plan from `sample`, since it varies tenfold with the mission and the machine.
    """
    if settings.time_limit is None:
        return lambda size: 0.0
    timer = timeit.Timer(lambda: check_plan(space.problem.scenario, space.plan(*entry(sample, 0))))
    per_plan, most = WRITING_FACTOR * min(timer.repeat(3, 1)), _most_plans(space, settings)
    return lambda size: SECONDS_BESIDES + per_plan * (min(size, most) + PLANS_BESIDES)


def _most_plans(space: Space, settings: Settings) -> int:
    if settings.focus != "front":
        return 1
    return settings.max_plans or max(FEWEST_PLANS, MOST_SLOTS // len(space.problem.scenario.tasks))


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
