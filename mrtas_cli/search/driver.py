"""The search itself: generations of MOEA/D, with local search in preset `best`, until it must stop."""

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
from mrtas_cli.search.kernels.archive import Archive, blank_archive, merge, points, thin
from mrtas_cli.search.kernels.bundles import row_of
from mrtas_cli.search.kernels.choosing import Effort
from mrtas_cli.search.moead import Moead
from mrtas_cli.search.space import Space
from mrtas_cli.search.stopping import Stopping
from mrtas_cli.search.workers import Workers, workers_for


class Outcome(NamedTuple):
    archive: Archive
    history: History
    stopped_by: StoppedBy


def search(
    space: Space, settings: Settings, bounds: tuple[int, int], stopping: Stopping, starts: Sequence[Plan]
) -> Outcome:
    moead = Moead(space, settings, lambda: bool(stopping.urgent()))
    front = moead.archive
    stopping.watch(front)
    moead.start()
    for plan in starts:
        genes = space.genes(space.problem.chromosome(plan.sequence, plan.usvs))
        space.submit(front, genes, plan.decoder == "idle-aware")
        moead.adopt(genes, 0)
    history = History(moead, bounds, stopping.control)
    workers = (
        Workers(space, settings, bounds, front, stopping) if _searches_locally(space, settings) else None
    )
    # Workers read the front while MOEA/D runs, so its plans wait here.
    bred = blank_archive(space.tasks) if workers else front
    done = 0

    def record_and_breed() -> None:
        history.record(points(front))
        moead.step(stopping.progress(done), bred)

    with ThreadPoolExecutor(thread_count(settings)) as pool:
        while not (reason := _report(front, settings, bounds, stopping, done)):
            done += 1
            if workers:
                workers.step(pool, record_and_breed)
                merge(bred, front)
            else:
                record_and_breed()
    history.record(points(front))
    return Outcome(front, history, reason)


def rehearse(space: Space, settings: Settings) -> Archive:
    """Call each kernel that the search will use, and no other, so that none is compiled on the clock.

    Returns the plans that came of it.
    """
    moead = Moead(space, replace(settings, population=2, neighbors=2))
    moead.start()
    moead.step(0)
    moead.adopt(row_of(moead.population.genes, 0), 0)
    thin(moead.archive, 2)
    if _searches_locally(space, settings):
        for worker in workers_for(space, settings, (0, 0), moead.archive, 1):
            worker.catch_up(moead.archive, Effort(1.0, 1.0))
            worker.work(0, Effort(1.0, 1.0))
    return moead.archive


def _searches_locally(space: Space, settings: Settings) -> bool:
    return settings.preset == "best" and space.tasks > 0


def _report(
    front: Archive, settings: Settings, bounds: tuple[int, int], stopping: Stopping, done: int
) -> StoppedBy | None:
    """Tell the caller how far the search is. Returns the reason to stop, if there is one."""
    plans = points(front)
    ends = (units(int(plans[0, 0])), units(int(plans[-1, 1]))) if len(plans) else (None, None)
    share = max(stopping.progress(done), stopping.time_used())
    stopping.control.report(Status("searching", share, len(plans), *ends))
    if settings.preset == "best" and len(plans) and tuple(plans[0].tolist()) == bounds:
        return "proof"
    return stopping.reason(done)
