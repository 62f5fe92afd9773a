"""From a scenario to its front of checked plans."""

from collections.abc import Sequence
from dataclasses import replace

from mrtas_cli.coast_caveats import heed_cut_edges
from mrtas_cli.jit import compiling
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.mission.units import units
from mrtas_cli.plans.plan import Plan
from mrtas_cli.plans.result import Bounds, Result
from mrtas_cli.runtime.control import Control
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.scheduling.proof_coverage import unmodelled
from mrtas_cli.search.bounds import bounds_and_causes, lower_bounds
from mrtas_cli.search.driver import DRIVER, meets_bounds, search, worker_count
from mrtas_cli.search.kernels.archive import Archive, points
from mrtas_cli.search.methods import space_for
from mrtas_cli.search.rehearsal import rehearse
from mrtas_cli.search.reporting import plans_of, writing_for
from mrtas_cli.search.space import Space
from mrtas_cli.search.stopping import Stopping
from mrtas_cli.search.workers import Workforce
from mrtas_cli.settings.settings import DEFAULT_GENERATIONS, Settings, settings_warnings


def solve(
    scenario: Scenario, settings: Settings, control: Control | None = None, starts: Sequence[Plan] = ()
) -> Result:
    """Search for the front, beginning from the plans in `starts` too."""
    control = control or Control()
    if settings.margin and scenario.has_limits_at_risk:
        from mrtas_cli.search.margin.searches import solve_with_margin

        return solve_with_margin(_solve, scenario, settings, control, starts)
    return _solve(scenario, settings, control, starts)


def _solve(scenario: Scenario, settings: Settings, control: Control, starts: Sequence[Plan]) -> Result:
    problem = Problem(scenario)
    bounds, causes = bounds_and_causes(problem, settings)
    result = Result(
        scenario,
        settings,
        plans=(),
        stopped_by="infeasible",
        bounds=Bounds(*map(units, bounds)),
        causes=causes,
        warnings=(*scenario.warnings, *settings_warnings(scenario, settings)),
    )
    if causes:
        return result

    shares_time_with_proof = (
        settings.exact and settings.time_limit is not None and not unmodelled(scenario, settings)
    )
    is_repeatable = settings.generations is not None or shares_time_with_proof
    with compiling(control):
        space = space_for(problem, settings)
        workforce = Workforce(space, settings, bounds, worker_count(space, settings, is_repeatable))
        sample = rehearse(space, settings, workforce)

    writing = writing_for(space, settings, sample)
    stopping = Stopping(control, settings.generations, settings.time_limit, writing.seconds)
    search_stopping = _before_proof(stopping) if shares_time_with_proof else stopping
    archive, history, stopped_by = search(space, settings, bounds, workforce, search_stopping, starts)
    # The workers' arrays are freed before the plans are built, which lowers the peak of memory.
    del workforce

    if any(problem.optional) and archive.rank.does_every_task:
        # A plan that leaves work undone ranks below these, so the bounds need not allow for one.
        bounds = lower_bounds(problem, settings.allow_late, all_done=True)
    proven = {bounds} if meets_bounds(archive, bounds) else set()
    result = replace(
        result,
        stopped_by=stopped_by,
        proven_optimal=bool(proven),
        bounds=Bounds(*map(units, bounds)),
        history=tuple(history.rows),
        populations=tuple(history.populations),
    )
    if settings.exact and not proven and stopped_by != "interrupt":
        stopping.watch(archive)
        result, proven = _prove(result, space, archive, stopping)
    return heed_cut_edges(plans_of(result, space, archive, proven, writing.most_plans))


def _before_proof(stopping: Stopping) -> Stopping:
    """End the search after a default number of generations, or a share of the time that is left."""
    assert stopping.time_limit is not None
    now = stopping.control.elapsed()
    return replace(
        stopping,
        generations=DEFAULT_GENERATIONS if stopping.generations is None else stopping.generations,
        time_limit=now + (stopping.time_limit - now) * DRIVER.share_before_proof,
    )


def _prove(
    result: Result, space: Space, archive: Archive, stopping: Stopping
) -> tuple[Result, set[tuple[int, int]]]:
    """The result after CP-SAT's proof, and the points that are proven. New plans go into the archive."""
    from mrtas_cli.search.exact.front import prove_front

    known = points(archive).tolist()
    proof = prove_front(space.problem, result.settings, stopping.control, known, stopping.until)
    for plan in proof.found:
        space.submit_plan(archive, plan)
    result = replace(result, bounds=Bounds(*map(units, proof.bounds)), remark=proof.remark)
    if not proof.complete:
        return replace(result, stopped_by=stopping.urgent() or result.stopped_by), proof.proven
    if proof.front:
        return replace(result, stopped_by="proof", proven_optimal=True), proof.proven
    cause = "CP-SAT has proved that no plan keeps all the limits"
    return replace(result, stopped_by="infeasible", causes=(cause,)), set()
