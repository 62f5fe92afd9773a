"""The search itself: generations of MOEA/D, with local search in the `best` preset, until it must stop."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from typing import NamedTuple

from mrtas_cli.model.control import Status
from mrtas_cli.model.plan import Plan
from mrtas_cli.model.result import StoppedBy
from mrtas_cli.model.settings import Settings, thread_count
from mrtas_cli.model.units import units
from mrtas_cli.search.history import History
from mrtas_cli.search.kernels.archive import Archive, points, thin
from mrtas_cli.search.kernels.bundles import row_of
from mrtas_cli.search.moead import Moead
from mrtas_cli.search.space import Space
from mrtas_cli.search.stopping import Stopping
from mrtas_cli.search.sweeps.starts import assign
from mrtas_cli.search.sweeps.steering import Effort, Steering
from mrtas_cli.search.sweeps.team import Team
from mrtas_cli.search.sweeps.worker import SweepWorker


class Outcome(NamedTuple):
    archive: Archive
    history: History
    stopped_by: StoppedBy


def evolve(
    space: Space, settings: Settings, bounds: tuple[int, int], stopping: Stopping, starts: Sequence[Plan]
) -> Outcome:
    moead = Moead(space, settings, lambda: bool(stopping.urgent()))
    stopping.watch(moead.archive)
    moead.start()
    for plan in starts:
        genes = space.genes(space.problem.chromosome(plan.sequence, plan.usvs))
        space.submit(moead.archive, genes, plan.decoder == "idle-aware")
        moead.adopt(genes, 0)
    history = History(moead, bounds, stopping.control)
    with ThreadPoolExecutor(thread_count(settings)) as pool:
        step = Team(moead, bounds, stopping, pool).step if _searches_locally(moead) else moead.step
        done = 0
        while True:
            front = points(moead.archive)
            history.record(front)
            ends = (units(int(front[0, 0])), units(int(front[-1, 1]))) if len(front) else (None, None)
            share = max(stopping.progress(done), stopping.time_used())
            stopping.control.report(Status("searching", share, len(front), *ends))
            if settings.preset == "best" and len(front) and tuple(front[0]) == bounds:
                return Outcome(moead.archive, history, "proof")
            if reason := stopping.reason(done):
                return Outcome(moead.archive, history, reason)
            done += 1
            step(stopping.progress(done))


def rehearse(space: Space, settings: Settings) -> Archive:
    """Call each kernel that the search will use, and no other, so that none is compiled on the clock.

    Returns the plans that came of it.
    """
    moead = Moead(space, replace(settings, population=2, neighbors=2))
    moead.start()
    moead.step(0)
    moead.adopt(row_of(moead.population.genes, 0), 0)
    thin(moead.archive, 2)
    if _searches_locally(moead):
        steering = Steering(space, settings.focus, (0, 0))
        assign(space.mission, space.sea, row_of(moead.population.genes, 0), 1.0, space.table)
        SweepWorker(space, steering, moead.archive, moead.archive, (0, 0)).run(1, Effort(1, 1), lambda: False)
    return moead.archive


def _searches_locally(moead: Moead) -> bool:
    return moead.settings.preset == "best" and moead.space.tasks > 0
