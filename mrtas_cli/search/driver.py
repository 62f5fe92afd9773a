"""The search itself: generations of MOEA/D, with local search in preset `best`, until it must stop."""

import math
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import NamedTuple

from mrtas_cli.mission.units import units
from mrtas_cli.plans.plan import Plan
from mrtas_cli.plans.result import StoppedBy
from mrtas_cli.runtime.control import Status
from mrtas_cli.search.history import History
from mrtas_cli.search.kernels.archive import Archive, merge, points
from mrtas_cli.search.methods import searches_locally
from mrtas_cli.search.moead import Moead
from mrtas_cli.search.pacing import LocalSearch
from mrtas_cli.search.space import Space
from mrtas_cli.search.stopping import Stopping
from mrtas_cli.search.workers import Workforce
from mrtas_cli.settings.settings import Settings, thread_count


@dataclass(frozen=True)
class DriverParameters:
    """How a run is divided among MOEA/D, the local search and a proof."""

    # A repeatable search has this many workers, whatever the number of threads that share them.
    repeatable_workers: int = 8
    # Under the rescue rules, a mission with more tasks than this has fewer workers. Its steps are slow, and
    # one long anneal gets further than several short ones. Each visit that a crowd may get counts as a task.
    large_rescue_tasks: int = 50
    workers_for_a_large_rescue: int = 2
    # Beside local search under a time limit, MOEA/D takes at most this share of one thread.
    moead_share: float = 0.05
    # When a proof is to follow, the search takes at most this share of the time limit.
    share_before_proof: float = 0.5


DRIVER = DriverParameters()


class SearchOutcome(NamedTuple):
    archive: Archive
    history: History
    stopped_by: StoppedBy


def search(
    space: Space,
    settings: Settings,
    bounds: tuple[int, int],
    workforce: Workforce,
    stopping: Stopping,
    starts: Sequence[Plan],
) -> SearchOutcome:
    """Search from random and constructed plans, and from those in `starts`."""
    breeder = _Breeder(space, settings, stopping) if space.has_population else None
    front = breeder.moead.archive if breeder else space.blank_archive()
    stopping.watch(front)
    if breeder:
        breeder.start(starts)
    for plan in starts:
        space.submit_plan(front, plan)
    workers = workforce.start(front)
    local_search = LocalSearch(space, settings, workers, front, stopping) if workers else None
    history = History(front, breeder.moead if breeder else None, settings, bounds, stopping.control)
    # Workers read the front while MOEA/D runs, so its new plans wait here until the generation ends.
    bred = space.blank_archive() if local_search else front
    generation = 0

    def record_and_breed() -> None:
        history.record()
        if breeder:
            breeder.step(stopping.progress(generation), bred)

    with ThreadPoolExecutor(thread_count(settings)) as pool:
        while True:
            _report_progress(front, stopping, generation)
            is_proven = settings.preset == "best" and meets_bounds(front, bounds)
            stopped_by: StoppedBy | None = "proof" if is_proven else stopping.reason(generation)
            if stopped_by:
                break
            generation += 1
            if local_search:
                local_search.step(pool, meanwhile=record_and_breed)
                merge(bred, front)
            else:
                record_and_breed()
    history.record()
    return SearchOutcome(front, history, stopped_by)


def worker_count(space: Space, settings: Settings, is_repeatable: bool) -> int:
    """A search is repeatable if it counts generations. One against the clock has a worker for each thread."""
    if not is_repeatable:
        return thread_count(settings)
    # Only the space of the rescue rules has no population.
    is_large_rescue = not space.has_population and space.tasks > DRIVER.large_rescue_tasks
    return DRIVER.workers_for_a_large_rescue if is_large_rescue else DRIVER.repeatable_workers


def meets_bounds(front: Archive, bounds: tuple[int, int]) -> bool:
    """Whether a plan is at both lower bounds, and none can rank before it. It is then the whole front."""
    if not front.size[0] or not front.rank.is_best_possible:
        return False
    may_wait_less = front.wait[front.row[0]] > 0 and front.wait_factor < math.inf
    return (int(front.mct[0]), int(front.rc[0])) == bounds and not may_wait_less


def _report_progress(front: Archive, stopping: Stopping, generation: int) -> None:
    plans = points(front)
    least_mct = least_rc = None
    if len(plans):
        least_mct, least_rc = (units(least) for least in plans.min(axis=0).tolist())
    share_done = max(stopping.progress(generation), stopping.time_used())
    stopping.control.report(Status("searching", share_done, len(plans), least_mct, least_rc))


class _Breeder:
    """MOEA/D, held to a share of the time when it runs beside local search against the clock.

    It rests for as many generations as that takes. If even its first population takes more than the share,
    it stays out of the search.
    """

    def __init__(self, space: Space, settings: Settings, stopping: Stopping) -> None:
        self.space, self.stopping, self.clock = space, stopping, stopping.control.elapsed
        is_held_back = searches_locally(space, settings) and stopping.generations is None
        self.share = DRIVER.moead_share if is_held_back else math.inf
        self.moead = Moead(space, settings, self._must_stop)
        self.began = self.rests_until = self.clock()

    def start(self, plans: Sequence[Plan]) -> None:
        self.moead.start()
        for plan in plans:
            chromosome = self.space.problem.chromosome(plan.sequence, plan.usvs)
            self.moead.adopt(self.space.genes(chromosome), subproblem=0)
        self._rest_after_work(self.began)

    def step(self, progress: float, archive: Archive) -> None:
        if self._has_full_population() and (now := self.clock()) >= self.rests_until:
            self.moead.step(progress, archive)
            self._rest_after_work(now)

    def _has_full_population(self) -> bool:
        return self.moead.members == self.moead.size

    def _must_stop(self) -> bool:
        is_overdue = self.clock() - self.began > self.share * (self.stopping.time_limit or 1)
        return bool(self.stopping.urgent()) or (is_overdue and not self._has_full_population())

    def _rest_after_work(self, work_began: float) -> None:
        self.rests_until = work_began + (self.clock() - work_began) / self.share
