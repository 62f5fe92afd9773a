"""From a scenario to its front of checked plans."""

from collections.abc import Sequence
from dataclasses import replace

from mrtas_cli.coast_caveats import heed_cut_edges
from mrtas_cli.jit import compiling
from mrtas_cli.mission.geo import Position
from mrtas_cli.mission.scenario import Option, Scenario, Task, Usv
from mrtas_cli.mission.units import units
from mrtas_cli.plans.plan import Plan
from mrtas_cli.plans.result import Bounds, Result
from mrtas_cli.runtime.control import Control
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.search.bounds import lower_bounds, provable_causes
from mrtas_cli.search.driver import meets_bounds, rehearse, search
from mrtas_cli.search.exact.coverage import unmodelled
from mrtas_cli.search.kernels.archive import Archive, points
from mrtas_cli.search.methods import space_for
from mrtas_cli.search.reporting import plans_of, writing_for
from mrtas_cli.search.space import Space
from mrtas_cli.search.stopping import Stopping
from mrtas_cli.settings.settings import DEFAULT_GENERATIONS, Settings, settings_warnings

# Of a time limit, the most that the search takes when a proof is to follow.
SHARE_BEFORE_PROOF = 0.5


def solve(
    scenario: Scenario, settings: Settings, control: Control | None = None, starts: Sequence[Plan] = ()
) -> Result:
    """Search for the front, beginning from the plans in `starts` too."""
    control = control or Control()
    problem = Problem(scenario)
    bounds = lower_bounds(problem, settings.allow_late)
    causes = tuple(provable_causes(problem, settings))
    result = Result(scenario, settings, (), "infeasible", Bounds(*map(units, bounds)), causes=causes)
    result = replace(result, warnings=(*scenario.warnings, *settings_warnings(scenario, settings)))
    if causes:
        return result
    with compiling(control):
        space = space_for(problem, settings)
        sample = rehearse(space, settings)

    writing = writing_for(space, settings, sample)
    stopping = Stopping(control, settings.generations, settings.time_limit, writing.seconds)
    leaves_time = settings.exact and not unmodelled(problem, settings)
    archive, history, stopped_by = search(
        space, settings, bounds, _before_proof(stopping) if leaves_time else stopping, starts
    )
    if any(problem.optional) and archive.rank.does_every_task:
        # No plan that leaves work undone can rank with these.
        bounds = lower_bounds(problem, settings.allow_late, all_done=True)
    result = replace(
        result,
        stopped_by=stopped_by,
        bounds=Bounds(*map(units, bounds)),
        history=tuple(history.rows),
        populations=tuple(history.populations),
    )
    proven = {bounds} if meets_bounds(archive, bounds) else set()
    result = replace(result, proven_optimal=bool(proven))
    if settings.exact and not proven and stopped_by != "interrupt":
        stopping.watch(archive)
        result, proven = _prove(result, space, archive, stopping)
    return heed_cut_edges(plans_of(result, space, archive, proven, writing.most_plans))


def prepare(control: Control | None = None) -> None:
    """Compile, and keep, every kernel that a search can need."""
    options, at = (Option("a", 1, 2), Option("b", 2, 1)), Position(0, 0)
    tasks = tuple(
        Task(name, after=tuple(after), options=options)
        for name, after in (("x", ""), ("y", "x"), ("z", "xy"))
    )
    plain = Scenario("plain", (Usv("a"), Usv("b")), tasks)
    # Dense precedence and a way home call for both local searches.
    at_sea = Scenario(
        "at sea",
        tuple(replace(usv, position=at, speed=1, end="start") for usv in plain.usvs),
        tuple(replace(task, position=at) for task in tasks),
    )
    with compiling(control or Control()):
        for scenario, settings in (
            (plain, Settings()),
            (at_sea, Settings()),
            (at_sea, Settings(allow_late=True)),
        ):
            rehearse(space_for(Problem(scenario), settings), settings)


def _before_proof(stopping: Stopping) -> Stopping:
    if stopping.time_limit is None:
        return stopping
    now = stopping.control.elapsed()
    return replace(
        stopping,
        generations=DEFAULT_GENERATIONS if stopping.generations is None else stopping.generations,
        time_limit=now + (stopping.time_limit - now) * SHARE_BEFORE_PROOF,
    )


def _prove(
    result: Result, space: Space, archive: Archive, stopping: Stopping
) -> tuple[Result, set[tuple[int, int]]]:
    """What CP-SAT finds goes into the archive."""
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
