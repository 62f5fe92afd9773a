"""Which entries of the archive become a result's plans, each through the checker."""

import math
import timeit
from collections.abc import Iterable, Iterator, Set
from dataclasses import dataclass, replace
from itertools import islice
from operator import attrgetter
from typing import NamedTuple

from mrtas_cli.checker import check_plan
from mrtas_cli.mission.units import spell, ticks
from mrtas_cli.plans.plan import Plan, Violation
from mrtas_cli.plans.result import Result
from mrtas_cli.search.kernels.archive import Archive, entry, thin
from mrtas_cli.search.space import Space
from mrtas_cli.settings.settings import Settings


@dataclass(frozen=True)
class ReportingParameters:
    """How many plans a run keeps, and how the time to write them is estimated."""

    # By default a front is thinned to this many rows of schedule in all, but to no fewer than `fewest_plans`.
    most_slots: int = 80_000
    fewest_plans: int = 20
    # One plan is built and checked up to so many times, within about so many seconds, to time it.
    most_timed_runs: int = 5
    timing_seconds: float = 0.1
    # Building, checking and writing a new plan takes about this many times as long as building and checking
    # one whose legs are remembered, which is what can be timed before the search.
    writing_factor: float = 2.3
    # The plans of a front meet about this share of their drifting tasks where no earlier plan does.
    new_meeting_share: float = 0.5
    # The rest of a run folder takes as long as this many plans, and these seconds besides, which are
    # mostly spent waiting for the disk.
    overhead_plans: int = 1
    overhead_seconds: float = 0.08
    # The first `fewest_plans` plans also get a chart, which takes this share of the time for a plan.
    plans_per_chart: float = 0.3


REPORTING = ReportingParameters()


class Writing(NamedTuple):
    """How many plans a run keeps, and how long each takes to be checked and written."""

    most_plans: int
    seconds_per_plan: float

    def seconds(self, found: int) -> float:
        """The time from the end of a search that has found so many plans to the end of the command."""
        plans = min(found, self.most_plans)
        charts = min(plans, REPORTING.fewest_plans) * REPORTING.plans_per_chart
        plans_worth = plans + charts + REPORTING.overhead_plans
        return REPORTING.overhead_seconds + self.seconds_per_plan * plans_worth


def plans_of(
    result: Result, space: Space, archive: Archive, proven: Set[tuple[int, int]], most_plans: int
) -> Result:
    """The result with its plans, or else with the nearest miss.

    Where the search's figures are not exact, the checker may overrule it either way.
    """
    settings, found = result.settings, int(archive.size[0])
    if space.is_exact and not archive.rank.is_feasible:
        return _with_nearest_miss(result, space, archive)
    # Plans are not ranked by their rescues until the search takes one to be feasible.
    soonest = space.soonest(archive) if archive.rank.is_feasible else None
    if soonest and not _is_feasible(space, soonest, result):
        soonest = None
    if settings.focus == "front":
        # A proven front is kept whole, unless the user has asked for fewer plans.
        if settings.max_plans or not proven:
            thin(archive, most_plans)
        # Building all plans before checking any keeps the tables of each step in the processor's cache.
        built = list(_archived_plans(space, archive, settings))
        chosen = front_of(plan for plan in built if _is_feasible(space, plan, result))
        found -= int(archive.size[0]) - len(chosen)
    else:
        in_turn = _archived_plans(space, archive, settings)
        feasible = (plan for plan in in_turn if _is_feasible(space, plan, result))
        chosen, found = list(islice(feasible, 1)), 1
    if not chosen:
        if not soonest:
            return _with_nearest_miss(result, space, archive)
        chosen, found = [soonest], 1

    marked = [replace(plan, proven=(ticks(plan.mct), ticks(plan.rc)) in proven) for plan in chosen]
    return with_front(result, marked, soonest, found)


def with_front(result: Result, front: Iterable[Plan], soonest: Plan | None, found: int) -> Result:
    """The result with these plans, numbered. The soonest plan gets its number if it is one of them."""
    plans = tuple(replace(plan, id=number) for number, plan in enumerate(front, start=1))
    if soonest:
        stops = soonest.stops()
        soonest = next((plan for plan in plans if plan.stops() == stops), soonest)
    return replace(result, plans=plans, plans_found=found, soonest=soonest)


def _archived_plans(space: Space, archive: Archive, settings: Settings) -> Iterator[Plan]:
    """The archive's plans, from the fastest on or, with a focus on the leanest, from that."""
    indexes = range(archive.size[0])
    for index in reversed(indexes) if settings.focus == "leanest" else indexes:
        yield space.plan(*entry(archive, index))


def _is_feasible(space: Space, plan: Plan, result: Result) -> bool:
    """The checker's word. Only a search whose figures are not exact may have made a plan that fails."""
    violations = violations_of(plan, result)
    if violations and space.is_exact:
        raise AssertionError(f"mrtas made a plan that fails its own check: {violations[0]}")
    return not violations


def front_of(plans: Iterable[Plan]) -> list[Plan]:
    """Fastest first, those that no other beats. That is all of them, if the search's figures were exact."""
    front: list[Plan] = []
    for plan in sorted(plans, key=attrgetter("mct", "rc")):
        if not front or plan.rc < front[-1].rc:
            front.append(plan)
    return front


def writing_for(space: Space, settings: Settings, sample: Archive) -> Writing:
    """The time for a plan varies tenfold with mission and machine, so it is measured on one from `sample`."""
    scenario = space.problem.scenario
    if settings.focus == "front":
        most = settings.max_plans or max(REPORTING.fewest_plans, REPORTING.most_slots // len(scenario.tasks))
    else:
        most = 1
    if settings.time_limit is None:
        return Writing(most, 0.0)
    timer = timeit.Timer(lambda: check_plan(scenario, space.plan(*entry(sample, 0))))
    # The first run also prepares the checker, so it only tells how many more there is time for.
    first_run = timer.timeit(1)
    runs = min(REPORTING.most_timed_runs, math.ceil(REPORTING.timing_seconds / first_run))
    later_run = timer.timeit(runs) / runs
    seconds = REPORTING.writing_factor * later_run
    if space.problem.has_drift and scenario.coast:
        # The ways round land to a meeting point are remembered, so only the first run had to find them.
        seconds += REPORTING.new_meeting_share * max(0.0, first_run - later_run)
    return Writing(most, seconds)


def _with_nearest_miss(result: Result, space: Space, archive: Archive) -> Result:
    plan = space.plan(*entry(archive, 0))
    return replace(result, nearest_miss=replace(plan, violations=tuple(violations_of(plan, result))))


def violations_of(plan: Plan, result: Result) -> list[Violation]:
    """Every rule that the plan breaks, and every cap that it passes."""
    violations = check_plan(result.scenario, plan)
    for name, value, cap in (
        ("mct", plan.mct, result.settings.max_mct),
        ("rc", plan.rc, result.settings.max_rc),
    ):
        if cap is not None and ticks(value) > ticks(cap):
            message = f"{name.upper()} is {spell(value)}, and at most {spell(cap)} was asked for"
            violations.append(Violation(f"max_{name}", message))
    return violations
