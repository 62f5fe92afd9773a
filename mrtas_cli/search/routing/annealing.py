"""Simulated annealing, each step of which ruins part of the plan and recreates it."""

import math

import numpy as np

from mrtas_cli.jit import inlined, kernel
from mrtas_cli.search.kernels.archive import Archive, longest_wait, rank_of
from mrtas_cli.search.kernels.bundles import Genes, RandomState, Reals, Sea
from mrtas_cli.search.kernels.chance import uniform
from mrtas_cli.search.routing.bundles import CURRENT, LENGTH, AnnealSettings, Network, Rescue, Routes, Scratch
from mrtas_cli.search.routing.editing import commit, rollback
from mrtas_cli.search.routing.genes import write_genes
from mrtas_cli.search.routing.measures import measure, rank_in_stage
from mrtas_cli.search.routing.offering import offer_plan
from mrtas_cli.search.routing.ordering import sort_by_time
from mrtas_cli.search.routing.parameters import ANNEALING
from mrtas_cli.search.routing.pricing import reprice_limits, reprice_lives, reprice_time
from mrtas_cli.search.routing.recreate import recreate
from mrtas_cli.search.routing.ruin import ruin


@kernel
def anneal(
    network: Network,
    sea: Sea,
    rescue: Rescue | None,
    routes: Routes,
    scratch: Scratch,
    settings: AnnealSettings,
    first_step: int,
    work: float,
    amount: float,
    archives: tuple[Archive, ...],
    genes: Genes,
) -> tuple[int, float]:
    """Go on with an anneal that has taken `first_step` steps and done `work`, for about `amount` more work.

    Returns the steps and the work that it has then reached. Each new plan is offered to the archive of each
    stage, and `genes` is left as the plan in hand. Step 0 ruins nothing, and only inserts the pending tasks.
    """
    prices, random = settings.prices[CURRENT], scratch.random
    archive = archives[settings.stage]
    step, last_work = first_step, work + amount
    current = measure(network, rescue, routes, prices)
    temperature = settings.first_temperature
    while step == first_step or work < last_work:
        reprices = step % ANNEALING.steps_per_repricing == 0
        if reprices or step == first_step:
            temperature = _temperature_after(settings, work)
        if reprices:
            progress = work / settings.work
            reprice_limits(settings, current, rank_of(archive), longest_wait(archive), progress)
            if rescue is not None:
                rank = rank_in_stage(rescue, settings.stage, current)
                reprice_lives(settings, rescue.stages[settings.stage], rank, rank_of(archive))
            reprice_time(settings, routes.boats, routes.saved_boats, progress)
            current = measure(network, rescue, routes, prices)

        # The cost up to which a plan is accepted is drawn first, so that a hopeless step can end early.
        cost_limit, has_order = np.inf, True
        if step > 0:
            cost_limit = current.cost - temperature * math.log(1 - uniform(random))
            has_order = ruin(network, sea, rescue, routes, scratch, settings, cost_limit - current.cost)
        is_accepted = False
        if has_order and recreate(network, sea, rescue, routes, scratch, settings, cost_limit):
            trial = measure(network, rescue, routes, prices)
            offer_plan(network, rescue, routes, trial, archives, genes)
            if trial.cost < cost_limit:
                current, is_accepted = trial, True

        work += _work_of_step(scratch.priced[0], routes.edited[LENGTH])
        scratch.priced[0] = 0
        if is_accepted:
            _keep_plan(network, routes, scratch.keys, random, step == 0)
        else:
            rollback(routes, network.is_linked)
        step += 1
    write_genes(network, rescue, routes, genes)
    return step, work


@inlined
def _temperature_after(settings: AnnealSettings, work: float) -> float:
    """The temperature falls from the first to the last, evenly on a log scale."""
    cooling = settings.last_temperature / settings.first_temperature
    return float(settings.first_temperature * cooling ** (work / settings.work))


@inlined
def _work_of_step(bounds_priced: int, nodes_edited: int) -> float:
    return (
        ANNEALING.work_per_step
        + ANNEALING.work_per_bound * bounds_priced
        + ANNEALING.work_per_edit * nodes_edited
    )


@inlined
def _keep_plan(network: Network, routes: Routes, keys: Reals, random: RandomState, must_sort: bool) -> None:
    """Commit the plan in hand. Now and then its order is sorted anew, which opens other places to tasks."""
    if network.is_linked and (must_sort or uniform(random) < ANNEALING.sort_share):
        sort_by_time(network, routes, keys, uniform(random))
    commit(routes, network.is_linked)
