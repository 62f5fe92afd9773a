"""Simulated annealing, each step of which ruins part of the plan and recreates it."""

import math

import numpy as np

from mrtas_cli.jit import kernel
from mrtas_cli.search.kernels.archive import Archive, add, admits
from mrtas_cli.search.kernels.bundles import Genes, Sea
from mrtas_cli.search.kernels.chance import uniform
from mrtas_cli.search.kernels.ranking import SearchRank
from mrtas_cli.search.routing.editing import conclude
from mrtas_cli.search.routing.genes import write_genes
from mrtas_cli.search.routing.measures import measure
from mrtas_cli.search.routing.ordering import sort_by_time
from mrtas_cli.search.routing.pricing import reprice_limits, reprice_time
from mrtas_cli.search.routing.records import Anneal, Network, Rescue, Routes, Scratch
from mrtas_cli.search.routing.recreate import recreate
from mrtas_cli.search.routing.ruin import ruin

STEPS_PER_REPRICING = 16
# The share of kept plans whose order is sorted anew. A task can move only where that order lets it.
SORTS = 0.25
# In visits of a sweep to a task, which take as long: a step, a place that is weighed, and an edited node.
WORK_PER_STEP, WORK_PER_PLACE, WORK_PER_EDIT = 10, 0.25, 0.5


@kernel
def anneal(
    network: Network,
    sea: Sea,
    rescue: Rescue | None,
    routes: Routes,
    scratch: Scratch,
    run: Anneal,
    reached: tuple[int, float],
    amount: float,
    archive: Archive,
    genes: Genes,
) -> tuple[int, float]:
    """Go on from the steps and the work `reached`, for about `amount` of work. Returns where that ends.

    A run's first step ruins nothing, and only places what is pending. `genes` is left as the plan in hand.
    """
    prices, step, work = run.prices[0], reached[0], reached[1]
    current, temperature = measure(network, rescue, routes, prices), run.hot
    while step == reached[0] or work < reached[1] + amount:
        if step % STEPS_PER_REPRICING == 0 or step == reached[0]:
            temperature = run.hot * (run.cold / run.hot) ** (work / run.work)
        if step % STEPS_PER_REPRICING == 0:
            reprice_limits(run, current, archive, work / run.work)
            reprice_time(run, routes, work / run.work)
            current = measure(network, rescue, routes, prices)

        most, keeps = np.inf, True
        if step:
            most = current.cost - temperature * math.log(1 - uniform(scratch.random))
            keeps = ruin(network, sea, rescue, routes, scratch, run)
        keeps = keeps and recreate(network, sea, rescue, routes, prices, scratch, most)
        if keeps:
            trial = measure(network, rescue, routes, prices)
            rank = SearchRank(trial.excess, trial.undone_urgency, trial.undone, trial.lateness)
            if admits(archive, rank, trial.mct, trial.rc, trial.wait):
                write_genes(network, rescue, routes, genes)
                add(archive, genes, 0, (trial.mct, trial.rc, trial.wait), False)
            keeps = trial.cost < most
            if keeps:
                current = trial
        if keeps and network.linked and (step == 0 or uniform(scratch.random) < SORTS):
            sort_by_time(network, routes, scratch, uniform(scratch.random))
        work += WORK_PER_STEP + WORK_PER_PLACE * scratch.weighed[0] + WORK_PER_EDIT * routes.edited[0]
        step, scratch.weighed[0] = step + 1, 0
        conclude(network, routes, keeps)
    write_genes(network, rescue, routes, genes)
    return step, work
