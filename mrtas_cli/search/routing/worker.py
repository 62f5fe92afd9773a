"""One strand of ruin and recreate, with its own random numbers and its own front."""

import random
from collections.abc import Sequence

import numpy as np

from mrtas_cli.model.settings import Focus
from mrtas_cli.search.kernels.archive import Archive, entry, merge
from mrtas_cli.search.kernels.bundles import NONE, Genes, RandomState
from mrtas_cli.search.kernels.choosing import Effort
from mrtas_cli.search.routing import recipe
from mrtas_cli.search.routing.annealing import anneal
from mrtas_cli.search.routing.genes import read_genes
from mrtas_cli.search.routing.network import blank_routes, blank_scratch
from mrtas_cli.search.routing.space import RouteSpace
from mrtas_cli.search.routing.steering import Aim, Steering, scales_of

# Adding this again and again, modulo 1, spreads any number of draws evenly.
GOLDEN_STEP = 0.6180339887


def routing_workers(
    space: RouteSpace, focus: Focus, bounds: tuple[int, int], front: Archive, randoms: Sequence[RandomState]
) -> list["RoutingWorker"]:
    """A worker for each random state. A balanced first plan enters `front`."""
    steering = Steering(space.network, scales_of(space.network, space.mission, space.sea), focus, bounds)
    workers = [RoutingWorker(space, steering, state, n, len(randoms)) for n, state in enumerate(randoms)]
    workers[0].construct()
    merge(workers[0].front, front)
    return workers


class RoutingWorker:
    """A `workers.Worker`. An anneal that is not over goes on in the next call."""

    def __init__(
        self, space: RouteSpace, steering: Steering, state: RandomState, number: int, of: int
    ) -> None:
        self.space, self.steering, self.network, self.workers = space.twin(), steering, space.network, of
        self.front, self.genes = space.blank_archive(), space.blank_genes()
        self.routes = blank_routes(space.problem, space.network, space.rescue is not None)
        self.scratch, self.rng = blank_scratch(self.routes, state), random.Random(int(state[1]))
        self.done, self.steps, self.is_warm = 0, 0, False
        self.along = self.first_along = (0.01 + number * GOLDEN_STEP) % 1
        self.run, self.reached = steering.run(Aim("mct", 0, 0), 1, 1, self.rng), (0, 1.0)

    def catch_up(self, shared: Archive, effort: Effort) -> None:
        merge(shared, self.front)

    def work(self, amount: int, effort: Effort) -> None:
        if self.reached[1] >= self.run.work:
            self._begin(effort)
        steps, work = self.reached
        self._anneal(min(amount, self.run.work - work))
        self.steps += self.reached[0] - steps
        self.done += round(self.reached[1] - work)

    def construct(self) -> None:
        """Insert every task at a price of time that grows with a route's length, which balances them."""
        space, tasks, self.reached = self.space, self.network.tasks, (0, 0.0)
        self.genes.order[0], self.genes.option[0] = space.problem.order, 0
        self.genes.option[0, : len(tasks)] = NONE
        self._enter(self.genes)
        ends = [0.0] * len(tasks)
        for task in space.problem.order:
            ready = max((ends[other] for other in space.problem.predecessors[task]), default=0)
            ends[task] = ready + self.rng.random()
        last_first = np.lexsort((ends, -tasks["urgency"] * tasks["optional"], tasks["optional"]))[::-1]
        self.routes.pending[:] = len(tasks), *last_first
        time, prices = self.steering.scales.time, self.run.prices
        prices["steepness"] = len(self.routes.boats) / max(1, len(tasks)) / time**2
        prices["overdue"], prices["overspend"], prices["overload"] = (
            prices[name][2] for name in ("overdue", "overspend", "overload")
        )
        self.run = self.run._replace(mct_price=0.0, learning=0.0)
        self._anneal(0)

    def _begin(self, effort: Effort) -> None:
        progress = 1 - effort.left / effort.whole if effort.whole else 1
        self.along = (self.along + GOLDEN_STEP) % 1
        if progress >= recipe.WARM_UP and not self.is_warm:
            self.along, self.is_warm = self.first_along, True
        aim = self.steering.aim(self.front, self.along, progress, self.rng)
        work_per_step = self.done / self.steps if self.steps else 100
        steps = self._length(progress, effort.whole / work_per_step)
        self.run = self.steering.run(aim, steps, steps * work_per_step, self.rng)
        # Warped times do not tell how near a miss is.
        warps = not self.front.rank[0] or self.rng.random() < 0.5
        self.network, self.reached = self.space.network._replace(warps=warps), (0, 0.0)
        genes, fills_gaps = entry(self.front, aim.start)
        self._enter(self.space.in_start_order(genes, fills_gaps) if fills_gaps else genes)
        self.routes.boats["multiplier"] = self.run.mct_price / len(self.routes.boats)

    def _length(self, progress: float, steps_in_all: float) -> float:
        """Long, hot anneals settle the shape of the routes. Later, short ones spread it along the front."""
        tasks = len(self.network.tasks)
        share = min(recipe.MOST_OF_WORKER, recipe.MOST_OF_SEARCH * self.workers)
        longest = min(recipe.LONGEST * tasks, share * steps_in_all)
        if self.steering.focus != "front":
            longest = min(recipe.FOCUS_LONGEST * tasks, recipe.FOCUS_SHARE * steps_in_all)
        longest = max(1, longest)
        shortest = min(recipe.SHORTEST * tasks, longest)
        if progress < recipe.WARM_UP:
            return max(64, min(shortest / 2, recipe.WARM_UP * steps_in_all / 3))
        late = min(1, (progress - recipe.WARM_UP) / (recipe.SHORT_FROM - recipe.WARM_UP)) ** 2
        return float(
            max(64, min(longest * (shortest / longest) ** late, 0.9 * (1 - progress) * steps_in_all))
        )

    def _enter(self, genes: Genes) -> None:
        read_genes(self.network, self.space.sea, self.space.rescue, self.routes, genes)

    def _anneal(self, amount: float) -> None:
        space, routes = self.space, self.routes
        self.reached = anneal(
            self.network,
            space.sea,
            space.rescue,
            routes,
            self.scratch,
            self.run,
            self.reached,
            float(amount),
            self.front,
            self.genes,
        )
