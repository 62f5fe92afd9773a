"""From a scenario to its front of checked plans."""

from collections.abc import Sequence
from dataclasses import replace

from mrtas_cli.model.control import Control, Status
from mrtas_cli.model.plan import Plan
from mrtas_cli.model.problem import Problem
from mrtas_cli.model.result import Bounds, Result
from mrtas_cli.model.scenario import Scenario
from mrtas_cli.model.settings import DEFAULT_GENERATIONS, Settings
from mrtas_cli.model.units import units
from mrtas_cli.search.bounds import lower_bounds
from mrtas_cli.search.causes import provable_causes
from mrtas_cli.search.compilation import CompilationInterrupted, compiling
from mrtas_cli.search.front import checked_plan, points, submit
from mrtas_cli.search.history import History
from mrtas_cli.search.kernels.archive import thin
from mrtas_cli.search.moead import Moead
from mrtas_cli.search.space import Space
from mrtas_cli.search.stopping import Stopping


def solve(
    scenario: Scenario, settings: Settings, control: Control | None = None, starts: Sequence[Plan] = ()
) -> Result:
    """Search for the front, beginning from the plans in `starts` too."""
    control = control or Control()
    problem = Problem(scenario)
    bounds = lower_bounds(problem)
    causes = tuple(provable_causes(problem, settings))
    result = Result(scenario, settings, (), "infeasible", Bounds(*map(units, bounds)), causes=causes)
    if causes:
        return result
    try:
        with compiling(control):
            space = Space(problem, settings)
            trial = Moead(space, replace(settings, population=2, neighbors=2))
            trial.start()
            trial.step(0)
            thin(trial.archive, 2)
    except CompilationInterrupted:
        return replace(result, stopped_by="interrupt")

    stopping = Stopping(control, settings.generations or DEFAULT_GENERATIONS, settings.time_limit)
    moead = Moead(space, settings, lambda: bool(stopping.urgent()))
    moead.start()
    for start in starts:
        genes = space.genes(problem.chromosome(start.sequence, start.usvs))
        submit(space, moead.archive, genes, start.decoder == "idle-aware")
        moead.adopt(genes, 0)
    history = History(moead, bounds, control)
    history.record()
    while not (stopped_by := stopping.reason(done := len(history.rows) - 1)):
        moead.step(stopping.progress(done + 1))
        history.record()
        control.report(Status("searching", stopping.progress(done + 1), len(points(moead.archive))))
    archive = moead.archive
    found = len(points(archive))
    thin(archive, settings.max_plans or max(30, 80_000 // len(scenario.tasks)))
    plans = [checked_plan(space, archive, index, settings) for index in range(archive.size[0])]
    return replace(
        result,
        plans=tuple(replace(plan, id=number) for number, plan in enumerate(plans, 1) if found),
        nearest_miss=None if found else plans[0],
        plans_found=found,
        stopped_by=stopped_by,
        history=tuple(history.rows),
        populations=tuple(history.populations),
    )
