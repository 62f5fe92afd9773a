"""Values of MCT and RC that no plan can beat."""

import math

import numpy as np
from numpy.typing import NDArray

from mrtas_cli.mission.units import UNLIMITED
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.search.bounds.groups import crowds
from mrtas_cli.search.bounds.parameters import BOUNDS
from mrtas_cli.search.bounds.relaxation import Relaxation
from mrtas_cli.search.bounds.successions import Successions, rounds_for


def lower_bounds(problem: Problem, allow_late: bool = True, all_done: bool = False) -> tuple[int, int]:
    """MCT and RC of the whole mission, in ticks, for every plan within the hard limits.

    They are tighter without `allow_late`. With `all_done`, they speak of plans that leave nothing undone.
    """
    relaxation = Relaxation(problem, allow_late, all_done)
    return mct_bound(relaxation), rc_bound(relaxation)


def mct_bound(relaxation: Relaxation) -> int:
    """The latest of the longest chain of tasks, the most crowded group of USVs, and the fleet's load."""
    problem, members = relaxation.problem, relaxation.members
    away = [origin.away for origin in problem.origins]
    recalled = (relaxation.ready + relaxation.legs.recall.time)[away].tolist()
    bound: int = max([problem.mct_floor, *relaxation.earliest_ends, *recalled])
    if members.task.size:
        through = members.least(relaxation.earliest_start + relaxation.duration + relaxation.afterwards)
        bound = max(bound, int(through.max()), *(crowd.end for crowd in crowds(relaxation, relaxation.tails)))
        load, prices = _priced_load(relaxation, bound)
        if load > BOUNDS.least_load_share * bound:
            load = max(load, _routed_load(relaxation, max(bound, load), prices))
        bound = max(bound, load)
    return relaxation.rounded_up(bound)


def rc_bound(relaxation: Relaxation) -> int:
    """Every task on its cheapest USV, with the cheapest leg to it; and the ways out and home."""
    legs, members, work = relaxation.legs, relaxation.members, relaxation.resource
    home, recall = relaxation.least_by_usv(legs.way_home.resource), legs.recall.resource
    either_way = members.least(work + np.minimum(legs.first.resource, legs.onward.resource)).sum()
    # A USV that works reaches its first task from its origin, in place of the cheapest leg.
    onward = work + legs.onward.resource
    used = relaxation.least_by_usv(work + legs.way_there.resource - members.worst(onward)[:, None]) + home
    at_least = np.minimum(used, recall)
    # Some USV of every role must work, and so must each that is alone in a role.
    extra = np.where(members.role_may, used - at_least, UNLIMITED).min(axis=1)
    needed = members.may[members.may.sum(axis=1) == 1].any(axis=0)
    launches = max((used - at_least)[needed].sum(), extra.max(initial=0))
    in_turn = members.least(onward).sum() + at_least.sum() + launches
    least = max(int(either_way + np.minimum(home, recall).sum()), int(in_turn), int(recall.sum()))
    return relaxation.problem.rc_spent + max(least, _routed_spending(relaxation))


def _priced_load(relaxation: Relaxation, known: int) -> tuple[int, NDArray[np.float64]]:
    """The load bound for unequal USVs: at any prices for their time, the fleet must afford the cheapest work.

    Raising the price of overloaded USVs approaches the bound of the linear programme, without a solver.
    Returns the last prices too.
    """
    members, leg = relaxation.members, relaxation.legs.onward.time
    idle = relaxation.least_by_usv(relaxation.earliest_start - leg)
    idle += relaxation.least_by_usv(relaxation.afterwards)
    usvs = np.array([usv for usv in np.argsort(idle, kind="stable") if members.role_may[:, usv].any()])
    work = np.where(members.role_may, (relaxation.duration + leg)[members.role_task], np.inf)
    work = work.take(usvs, axis=1)
    all_prices, idle, rows = np.full(len(idle), 1e-9), idle[usvs], members.role

    prices, best = np.ones(len(usvs)), 0.0
    affordable_rounds = BOUNDS.most_options_priced // (len(rows) * len(usvs))
    for done in range(min(BOUNDS.most_price_rounds, affordable_rounds)):
        choice = members.choose(work * prices)
        loads = np.bincount(choice, work[rows, choice], len(usvs))
        # A USV that is ready too late stays out, so the least over the sizes of the working fleet counts.
        best = max(best, ((loads @ prices + (prices * idle).cumsum()) / prices.cumsum()).min())
        ends = np.where(loads > 0, loads + idle, 0)
        if ends.max() <= known:
            break
        prices *= _price_factors(ends, prices, BOUNDS.price_step * BOUNDS.price_step_decay**done)
    all_prices[usvs] = prices
    # Shaved by more than floating point can have added.
    return math.ceil(float(best - 1e-10 * (best + np.abs(idle).max()))), all_prices


def _price_factors(
    ends: NDArray[np.float64], prices: NDArray[np.float64], step: float
) -> NDArray[np.float64]:
    """Factors on the prices: above 1 for a USV that ends later than the priced mean, and else below."""
    excess = ends - ends @ prices / prices.sum()
    return np.asarray(np.exp(step * excess / (np.abs(excess).max() or 1)))


def _routed_load(relaxation: Relaxation, known: int, prices: NDArray[np.float64]) -> int:
    """The load bound again, with tasks that must follow one another. A USV without work counts as `known`."""
    if not (rounds := rounds_for(relaxation)):
        return 0
    routes = Successions(
        relaxation,
        legs=relaxation.legs.approaches.cost.time,
        work=relaxation.duration,
        before=relaxation.earliest_start,
        after=relaxation.afterwards,
        unused=np.full(len(prices), known),
    )
    best = 0.0
    for done in range(rounds):
        prices = prices / prices.max()
        total, ends = routes.step(prices, done / rounds)
        best = max(best, total / prices.sum())
        prices *= _price_factors(ends, prices, BOUNDS.time_price_step * (1 - done / rounds))
    return math.ceil(best)


def _routed_spending(relaxation: Relaxation) -> int:
    """A bound on RC with tasks that must follow one another. A USV that would run out is priced higher."""
    if not (rounds := rounds_for(relaxation)):
        return 0
    problem, legs = relaxation.problem, relaxation.legs
    routes = Successions(
        relaxation,
        legs=legs.approaches.cost.resource,
        work=relaxation.resource,
        before=legs.way_there.resource,
        after=legs.way_home.resource,
        unused=legs.recall.resource,
    )
    budgets = np.array([max(0, origin.budget) for origin in problem.origins], float)
    highest = 1 if any(haven.refuels for haven in problem.scenario.havens) else BOUNDS.highest_resource_price
    prices, best = np.ones(len(budgets)), 0.0
    for done in range(rounds):
        total, spent = routes.step(prices, done / rounds)
        best = max(best, total - (1 + 1e-10) * (prices - 1) @ budgets)
        excess = (spent - budgets) / np.maximum(1, np.maximum(spent, budgets))
        prices = np.clip(
            prices * np.exp(BOUNDS.resource_price_step * (1 - done / rounds) * excess), 1, highest
        )
    return min(math.ceil(best), UNLIMITED // 2)
