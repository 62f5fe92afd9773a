"""One run of simulated annealing, each step of which ruins part of the plan and recreates it."""

import math
from typing import NamedTuple

import numpy as np

from mrtas_cli.jit import inlined, kernel
from mrtas_cli.search.kernels.archive import Archive, add, admits, longest_wait, rank_of
from mrtas_cli.search.kernels.bundles import Genes, Sea
from mrtas_cli.search.kernels.chance import below, uniform
from mrtas_cli.search.routing.calls import mend_calls
from mrtas_cli.search.routing.editing import conclude
from mrtas_cli.search.routing.genes import write_genes
from mrtas_cli.search.routing.measures import Measures, measure
from mrtas_cli.search.routing.ordering import reorder, sort_by_time
from mrtas_cli.search.routing.records import NOBODY, Network, Records, Rescue, Routes, Scratch
from mrtas_cli.search.routing.recreate import recreate, shuffle_pending
from mrtas_cli.search.routing.ruin import drop_call, remove_period, remove_strings, retry_undone
from mrtas_cli.search.routing.stretches import move_stretch
from mrtas_cli.search.routing.timing import refresh

STEPS_PER_REPRICING = 16


# A step's work, in visits of a sweep to a task: for the step, each place weighed, and each node edited.
WORK_PER_STEP, WORK_PER_PLACE, WORK_PER_EDIT = 8, 0.15, 0.3


class Run(NamedTuple):
    """One anneal. `prices` has three rows: today's, and the least and the most that each may become."""

    work: float
    hot: float
    cold: float
    prices: Records
    # With more than 0, MCT has this price, and the cap follows the plan in hand.
    mct_price: float
    learning: float
    most_multiplier: float
    # Whether it seeks a shorter wait, or only keeps within the slack.
    hurries: bool
    # The price of a limit is multiplied by this while it is broken, and divided while it is kept.
    stiffening: float
    removed: int
    stretches: float
    periods: float
    stretch_ruin: float


@kernel
def anneal(
    network: Network,
    sea: Sea,
    rescue: Rescue | None,
    routes: Routes,
    scratch: Scratch,
    run: Run,
    reached: tuple[int, float],
    amount: float,
    archive: Archive,
    genes: Genes,
) -> tuple[int, float]:
    """Go on from the steps and the work `reached`, for about `amount` of work. Returns where that ends.

    Where tasks are pending, the first step only places them. A run's very first step changes nothing else.
    """
    prices, step, work = run.prices[0], reached[0], reached[1]
    current, temperature = measure(network, rescue, routes, prices), run.hot
    while step == reached[0] or work < reached[1] + amount:
        if step % STEPS_PER_REPRICING == 0:
            _reprice(run, current, archive)
            _reprice_time(run, routes, work / run.work)
            current = measure(network, rescue, routes, prices)
            if network.linked and not routes.pending[0]:
                sort_by_time(network, routes, scratch, False)
                conclude(network, routes, True)
        if step % STEPS_PER_REPRICING == 0 or step == reached[0]:
            temperature = run.hot * (run.cold / run.hot) ** (work / run.work)
        most, keeps = np.inf, True
        if step:
            most = current.cost - temperature * math.log(1 - uniform(scratch.random))
            keeps = _ruin(network, sea, rescue, routes, scratch, run)
        keeps = keeps and recreate(network, sea, rescue, routes, prices, scratch, most)
        if keeps:
            trial = measure(network, rescue, routes, prices)
            rank = trial.excess, trial.undone_urgency, trial.undone, trial.lateness
            if not (network.warps and trial.overdue) and admits(
                archive, rank, trial.mct, trial.rc, trial.wait
            ):
                write_genes(network, rescue, routes, genes)
                add(archive, genes, 0, (trial.mct, trial.rc, trial.wait), False)
            keeps = trial.cost < most
            if keeps:
                current = trial
        work += WORK_PER_STEP + WORK_PER_PLACE * scratch.weighed[0] + WORK_PER_EDIT * routes.edited[0]
        step, scratch.weighed[0] = step + 1, 0
        conclude(network, routes, keeps)
    return step, work


@inlined
def _ruin(
    network: Network, sea: Sea, rescue: Rescue | None, routes: Routes, scratch: Scratch, run: Run
) -> bool:
    """Returns False if the routes now wait for one another."""
    random, prices = scratch.random, run.prices[0]
    seed, size = below(random, len(routes.order)), 1 + below(random, run.removed)
    if rescue is not None:
        if len(rescue.havens) and (not len(routes.order) or not below(random, 8)):
            drop_call(network, sea, rescue, routes, below(random, len(routes.order) + len(routes.boats)))
        undone = retry_undone(network, routes, scratch)
        if undone != NOBODY and below(random, 2):
            seed = undone
        if not len(routes.order):
            return True
    if network.has_legs and uniform(random) < run.stretches:
        move_stretch(network, sea, rescue, routes, scratch, seed)
        if network.linked and not reorder(network, routes, scratch):
            return False
        if uniform(random) >= run.stretch_ruin:
            size = 0
    if size and network.linked and uniform(random) < run.periods:
        remove_period(network, sea, rescue, routes, scratch, seed, size)
    elif size:
        remove_strings(network, sea, rescue, routes, scratch, seed, size)
    refresh(network, rescue, routes, network.exact_after_ruin)
    if rescue is not None and len(rescue.havens) and below(random, 2):
        mend_calls(network, sea, rescue, routes, prices, scratch, False)
    shuffle_pending(network, sea, routes, scratch, seed)
    return True


@inlined
def _reprice(run: Run, plan: Measures, archive: Archive) -> None:
    """A limit grows dearer while the plan in hand is worse at it than the best plans known."""
    now, least, most = run.prices[0], run.prices[1], run.prices[2]
    excess, undone_urgency, undone, lateness = rank_of(archive)
    misses = plan.excess > excess or excess == np.inf
    undoes = (plan.undone_urgency, plan.undone) > (undone_urgency, undone)
    now.wait_cap = 0.0 if run.hurries else min(longest_wait(archive), 1e19)
    now.overdue = _adapted(run, now.overdue, least.overdue, most.overdue, misses and plan.overdue > 0)
    now.overspend = _adapted(
        run, now.overspend, least.overspend, most.overspend, misses and plan.overspend > 0
    )
    now.overload = _adapted(run, now.overload, least.overload, most.overload, misses and plan.overload > 0)
    now.undone = _adapted(run, now.undone, least.undone, most.undone, undoes)
    now.lateness = _adapted(run, now.lateness, least.lateness, most.lateness, plan.lateness > lateness)
    now.wait = _adapted(run, now.wait, least.wait, most.wait, plan.wait > now.wait_cap)


@inlined
def _reprice_time(run: Run, routes: Routes, done: float) -> None:
    """An augmented Lagrangian: each USV's time gets the price at which its route ends at the cap."""
    now, total, paying = run.prices[0], 0.0, 0
    now.steepness = run.prices[1].steepness * (run.prices[2].steepness / run.prices[1].steepness) ** done
    for boat in routes.boats:
        boat.multiplier += run.learning * now.steepness * (boat.finish - now.cap)
        boat.multiplier = min(max(boat.multiplier, 0.0), run.most_multiplier)
        total, paying = total + boat.multiplier, paying + (boat.multiplier > 0)
    if run.mct_price:
        surplus = (total - run.mct_price) / max(1, paying)
        now.cap += int(surplus / now.steepness)
        for boat in routes.boats:
            boat.multiplier *= run.mct_price / total if total else 0.0
    for usv in range(len(routes.boats)):
        boat = routes.boats[usv]
        boat.threshold = now.cap - boat.multiplier / now.steepness
        routes.kept_boats[usv] = boat


@inlined
def _adapted(run: Run, price: float, least: float, most: float, is_broken: bool) -> float:
    return min(max(price * run.stiffening if is_broken else price / run.stiffening, least), most)
