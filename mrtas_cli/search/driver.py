"""The search itself: generations of MOEA/D, with local search in preset `best`, until it must stop."""

import math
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
from mrtas_cli.search.kernels.archive import Archive, merge, points, thin
from mrtas_cli.search.kernels.bundles import Effort, row_of
from mrtas_cli.search.moead import Moead
from mrtas_cli.search.space import Space
from mrtas_cli.search.stopping import Stopping
from mrtas_cli.search.workers import Workers, workers_for

# Beside local search under a time limit, MOEA/D takes at most this share of one thread.
MOEAD_SHARE = 0.05


class Outcome(NamedTuple):
    archive: Archive
    history: History
    stopped_by: StoppedBy


def search(
    space: Space, settings: Settings, bounds: tuple[int, int], stopping: Stopping, starts: Sequence[Plan]
) -> Outcome:
    clock, is_local = stopping.control.elapsed, _searches_locally(space, settings)
    # Where a generation is a slice of time, MOEA/D skips some. It never breeds if it cannot even start.
    share = MOEAD_SHARE if is_local and stopping.generations is None else math.inf
    began = clock()
    starts_by = began + share * (stopping.time_limit or 1)
    moead = Moead(space, settings, lambda: bool(stopping.urgent())) if space.has_population else None
    front = moead.archive if moead else space.blank_archive()
    stopping.watch(front)
    if moead:
        moead.start(lambda: clock() > starts_by)
    breeds_again = began + (clock() - began) / share
    for plan in starts:
        space.submit_plan(front, plan)
        if moead:
            moead.adopt(space.genes(space.problem.chromosome(plan.sequence, plan.usvs)), 0)
    workers = Workers(space, settings, bounds, front, stopping) if is_local else None
    history = History(front, moead, settings, bounds, stopping.control)
    # Workers read the front while MOEA/D runs, so its plans wait here.
    bred = space.blank_archive() if workers else front
    done = 0

    def record_and_breed() -> None:
        nonlocal breeds_again
        history.record()
        if moead and moead.members == moead.size and (now := clock()) >= breeds_again:
            moead.step(stopping.progress(done), bred)
            breeds_again = now + (clock() - now) / share

    with ThreadPoolExecutor(thread_count(settings)) as pool:
        while not (reason := _report(front, settings, bounds, stopping, done)):
            done += 1
            if workers:
                workers.step(pool, record_and_breed)
                merge(bred, front)
            else:
                record_and_breed()
    history.record()
    return Outcome(front, history, reason)


def rehearse(space: Space, settings: Settings) -> Archive:
    """Call each kernel that the search will use, and no other, so that none is compiled on the clock.

    Returns the plans that came of it.
    """
    front = space.blank_archive()
    if space.has_population:
        moead = Moead(space, replace(settings, population=2, neighbors=2))
        moead.start()
        moead.step(0)
        moead.adopt(row_of(moead.population.genes, 0), 0)
        front = moead.archive
    thin(front, 2)
    if _searches_locally(space, settings):
        for worker in workers_for(space, settings, (0, 0), front, 1):
            worker.catch_up(front, Effort(1.0, 1.0))
            worker.work(0, Effort(1.0, 1.0))
    return front


def meets_bounds(front: Archive, bounds: tuple[int, int]) -> bool:
    """Whether a plan is at both lower bounds, and none can rank before it. It is then the whole front."""
    if not front.size[0] or front.rank.any():
        return False
    may_wait_less = front.wait[front.row[0]] and front.wait_factor < math.inf
    return (int(front.mct[0]), int(front.rc[0])) == bounds and not may_wait_less


def _searches_locally(space: Space, settings: Settings) -> bool:
    return settings.preset == "best" and (space.tasks > 0 or not space.has_population)


def _report(
    front: Archive, settings: Settings, bounds: tuple[int, int], stopping: Stopping, done: int
) -> StoppedBy | None:
    """Tell the caller how far the search is. Returns the reason to stop, if there is one."""
    plans = points(front)
    ends = (units(int(plans[0, 0])), units(int(plans[-1, 1]))) if len(plans) else (None, None)
    share = max(stopping.progress(done), stopping.time_used())
    stopping.control.report(Status("searching", share, len(plans), *ends))
    if settings.preset == "best" and meets_bounds(front, bounds):
        return "proof"
    return stopping.reason(done)
