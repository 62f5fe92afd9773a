"""One strand of ruin and recreate, with its own random numbers and its own front."""

import random
from collections.abc import Sequence

import numpy as np

from mrtas_cli.search.kernels.archive import Archive, entry, merge
from mrtas_cli.search.kernels.bundles import NONE, Effort, Genes, RandomState
from mrtas_cli.search.routing import recipe
from mrtas_cli.search.routing.annealing import anneal
from mrtas_cli.search.routing.genes import read_genes
from mrtas_cli.search.routing.network import blank_routes, blank_scratch
from mrtas_cli.search.routing.space import RouteSpace
from mrtas_cli.search.routing.steering import Steering
from mrtas_cli.settings.settings import Focus

# Adding this again and again, modulo 1, spreads any number of draws evenly.
GOLDEN_STEP = 0.6180339887
FIRST_GUESS_OF_WORK_PER_STEP = 100


def routing_workers(
    space: RouteSpace, focus: Focus, bounds: tuple[int, int], front: Archive, randoms: Sequence[RandomState]
) -> list["RoutingWorker"]:
    """A worker for each random state. A balanced first plan enters `front`."""
    steering, alongs = Steering(space, focus, bounds, len(randoms)), np.linspace(0.01, 0.99, len(randoms))
    workers = [RoutingWorker(space, steering, *pair) for pair in zip(randoms, alongs.tolist(), strict=True)]
    workers[0].construct()
    merge(workers[0].front, front)
    return workers


class RoutingWorker:
    """A `workers.Worker`. An anneal that is not over goes on in the next call.

    Its first long anneal is at the share `along` of the front.
    """

    def __init__(self, space: RouteSpace, steering: Steering, state: RandomState, along: float) -> None:
        self.space, self.steering = space.twin(), steering
        self.front, self.genes = space.blank_archive(), space.blank_genes()
        self.routes = blank_routes(space.problem, space.network, space.rescue is not None)
        self.scratch, self.rng = blank_scratch(self.routes, state), random.Random(int(state[1]))
        self.done = self.steps = 0
        self.along, self.first_along, self.is_warm = along, along, False
        # The anneal in hand, and the steps and the work that it has reached.
        self.run = steering.first_run(self.rng)
        self.reached = 0, self.run.work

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
        """Insert the tasks in a random order that precedence allows; optional ones last, by urgency."""
        problem, tasks = self.space.problem, self.space.network.tasks
        self.genes.order[0], self.genes.option[0, : len(tasks)] = problem.order, NONE
        self._read(self.genes)
        turns = np.zeros(len(tasks))
        for task in problem.order:
            turns[task] = (
                max((turns[other] for other in problem.predecessors[task]), default=0) + self.rng.random()
            )
        order = np.lexsort((turns, -tasks["urgency"] * tasks["optional"], tasks["optional"]))
        self.routes.pending[:] = len(tasks), *order[::-1]
        self._anneal(0)

    def _begin(self, effort: Effort) -> None:
        progress = 1 - effort.left / effort.whole if effort.whole else 1
        self.along = (self.along + GOLDEN_STEP) % 1
        if progress >= recipe.WARM_UP and not self.is_warm:
            self.along, self.is_warm = self.first_along, True
        aim = self.steering.aim(self.front, self.along, progress, self.rng)
        work_per_step = self.done / self.steps if self.steps else FIRST_GUESS_OF_WORK_PER_STEP
        steps = self.steering.length(progress, effort.whole / work_per_step)
        self.run = self.steering.run(aim, steps, steps * work_per_step, self.rng)
        genes, fills_gaps = entry(self.front, aim.start)
        self._read(self.space.in_start_order(genes, fills_gaps) if fills_gaps else genes)
        self.routes.boats["multiplier"] = self.run.mct_price / self.space.usvs

    def _read(self, genes: Genes) -> None:
        read_genes(self.space.network, self.space.sea, self.space.rescue, self.routes, genes)
        self.reached = 0, 0.0

    def _anneal(self, amount: float) -> None:
        mission = self.space.network, self.space.sea, self.space.rescue
        self.reached = anneal(
            *mission, self.routes, self.scratch, self.run, self.reached, float(amount), self.front, self.genes
        )
