"""The search itself: generations of MOEA/D, with local search in preset `best`, until it must stop."""

import math
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from typing import NamedTuple

from mrtas_cli.mission.units import units
from mrtas_cli.plans.plan import Plan
from mrtas_cli.plans.result import StoppedBy
from mrtas_cli.runtime.control import Status
from mrtas_cli.search.history import History
from mrtas_cli.search.kernels.archive import Archive, merge, points, thin
from mrtas_cli.search.kernels.bundles import Effort, row_of
from mrtas_cli.search.methods import searches_locally
from mrtas_cli.search.moead import Moead
from mrtas_cli.search.space import Space
from mrtas_cli.search.stopping import Stopping
from mrtas_cli.search.workers import Workers, workers_for
from mrtas_cli.settings.settings import Settings, thread_count

# Beside local search under a time limit, MOEA/D takes at most this share of one thread.
MOEAD_SHARE = 0.05


class Outcome(NamedTuple):
    archive: Archive
    history: History
    stopped_by: StoppedBy


class _Breeder:
    """MOEA/D, which skips generations to keep to a share of the time; all, if it cannot start within it."""

    def __init__(self, space: Space, settings: Settings, stopping: Stopping, share: float) -> None:
        self.space, self.stopping, self.share, self.clock = space, stopping, share, stopping.control.elapsed
        self.moead = Moead(space, settings, self._must_stop)
        self.began = self.rests_until = self.clock()

    def start(self, plans: Sequence[Plan]) -> None:
        self.moead.start()
        for plan in plans:
            self.moead.adopt(self.space.genes(self.space.problem.chromosome(plan.sequence, plan.usvs)), 0)
        self._rest(self.began)

    def step(self, progress: float, archive: Archive) -> None:
        if self._has_started() and (now := self.clock()) >= self.rests_until:
            self.moead.step(progress, archive)
            self._rest(now)

    def _has_started(self) -> bool:
        return self.moead.members == self.moead.size

    def _must_stop(self) -> bool:
        is_overdue = self.clock() - self.began > self.share * (self.stopping.time_limit or 1)
        return bool(self.stopping.urgent()) or (is_overdue and not self._has_started())

    def _rest(self, began: float) -> None:
        self.rests_until = began + (self.clock() - began) / self.share


def search(
    space: Space, settings: Settings, bounds: tuple[int, int], stopping: Stopping, starts: Sequence[Plan]
) -> Outcome:
    is_local = searches_locally(space, settings)
    share = MOEAD_SHARE if is_local and stopping.generations is None else math.inf
    breeder = _Breeder(space, settings, stopping, share) if space.has_population else None
    front = breeder.moead.archive if breeder else space.blank_archive()
    stopping.watch(front)
    if breeder:
        breeder.start(starts)
    for plan in starts:
        space.submit_plan(front, plan)
    workers = Workers(space, settings, bounds, front, stopping) if is_local else None
    history = History(front, breeder.moead if breeder else None, settings, bounds, stopping.control)
    # Workers read the front while MOEA/D runs, so its plans wait here.
    bred = space.blank_archive() if workers else front
    done = 0

    def record_and_breed() -> None:
        history.record()
        if breeder:
            breeder.step(stopping.progress(done), bred)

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
    if searches_locally(space, settings):
        for worker in workers_for(space, settings, (0, 0), front, 1):
            worker.catch_up(front, Effort(1.0, 1.0))
            worker.work(0, Effort(1.0, 1.0))
    return front


def meets_bounds(front: Archive, bounds: tuple[int, int]) -> bool:
    """Whether a plan is at both lower bounds, and none can rank before it. It is then the whole front."""
    if not front.size[0] or not front.rank.is_best_possible:
        return False
    may_wait_less = front.wait[front.row[0]] and front.wait_factor < math.inf
    return (int(front.mct[0]), int(front.rc[0])) == bounds and not may_wait_less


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
