"""The workers of preset `best`. Each is one strand of local search, by sweeps or by ruin and recreate."""

from collections.abc import Sequence
from typing import Protocol

from mrtas_cli.search.kernels.archive import Archive, merge
from mrtas_cli.search.kernels.bundles import Effort, RandomState
from mrtas_cli.search.kernels.chance import random_state
from mrtas_cli.search.methods import searches_locally, uses_sweeps
from mrtas_cli.search.routing.space import RouteSpace
from mrtas_cli.search.space import Space
from mrtas_cli.settings.settings import Settings


class Worker(Protocol):
    """A worker writes only to its own data, so what it finds does not depend on the pace of the others."""

    # The best plans that it knows.
    front: Archive
    # Its work so far.
    done: int

    def catch_up(self, shared: Archive, effort: Effort) -> None:
        """Begin a generation. `shared` holds what all workers found up to the last one."""

    def work(self, amount: int, effort: Effort) -> None:
        """Do about so much work, in one compiled call."""


class Workforce:
    """Makes `count` workers, but at least one of each kind that suits the mission, in equal shares.

    The routing workers are made at once. They construct a first plan, which compiles their kernels and gives
    the rehearsal a sample. The sweep workers are made by `start`, since they begin from the front by then.
    Each kind is imported where it is made, since a search should not pay for kernels that it does not call.
    """

    def __init__(self, space: Space, settings: Settings, bounds: tuple[int, int], count: int) -> None:
        self.space, self.settings, self.bounds = space, settings, bounds
        self.has_sweeps = searches_locally(space, settings) and uses_sweeps(space)
        has_both_kinds = self.has_sweeps and isinstance(space, RouteSpace)
        if has_both_kinds:
            count = max(2, count)
        # Stream 0 belongs to MOEA/D.
        self.randoms = [random_state(settings.seed, stream) for stream in range(1, count + 1)]
        self.routing: list[Worker] = []
        if isinstance(space, RouteSpace) and searches_locally(space, settings):
            from mrtas_cli.search.routing.worker import RoutingWorker, routing_workers

            self.first_plan = space.blank_archive()
            randoms = self.randoms[: count // 2] if has_both_kinds else self.randoms
            kind: type[RoutingWorker] = RoutingWorker
            if space.problem.has_drift:
                from mrtas_cli.search.routing.drift_search import DriftWorker

                kind = DriftWorker
            self.routing += routing_workers(space, settings.focus, bounds, self.first_plan, randoms, kind)

    def rehearse(self, sample: Archive) -> None:
        """Put first plans into `sample`, and call the other kernels. The real workers are not affected."""
        if self.routing:
            merge(self.first_plan, sample)
            self.space.take_in(self.first_plan, sample)
        if self.has_sweeps:
            random, effort = random_state(self.settings.seed), Effort(1.0, 1.0)
            [stand_in] = self._sweep_workers(sample, [random])
            stand_in.catch_up(sample, effort)
            stand_in.work(0, effort)

    def start(self, front: Archive) -> list[Worker]:
        """All the workers, or none if the search is not local. Their first plans enter `front`."""
        workers = list(self.routing)
        if self.routing:
            self.space.take_in(self.first_plan, front)
            self.space.settle(front)
        if self.has_sweeps:
            randoms = self.randoms[len(self.routing) :]
            workers += self._sweep_workers(front, randoms)
        return workers

    def _sweep_workers(self, front: Archive, randoms: Sequence[RandomState]) -> Sequence[Worker]:
        from mrtas_cli.search.sweeps.worker import sweep_workers

        return sweep_workers(self.space, self.settings.focus, self.bounds, front, randoms)
