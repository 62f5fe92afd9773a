"""Values of MCT and RC that no plan can beat."""

import math

import numpy as np
from numpy.typing import NDArray

from mrtas_cli.mission.units import UNLIMITED
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.search.bounds.groups import bottlenecks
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
        bound = max(
            bound,
            int(through.max()),
            *(bottleneck.end for bottleneck in bottlenecks(relaxation, relaxation.tails)),
        )
        load, prices = _priced_load(relaxation, bound)
        if load > BOUNDS.least_load_share * bound:
            load = max(load, _routed_load(relaxation, max(bound, load), prices))
        bound = max(bound, load)
    return relaxation.rounded_up(bound)


def rc_bound(relaxation: Relaxation) -> int:
    """What the past has spent, and the highest of four bounds on what is still to be spent."""
    recalls = int(relaxation.legs.recall.resource.sum())
    to_spend = max(
        recalls,
        _spending_by_cheapest_legs(relaxation),
        _spending_with_launches(relaxation),
        _routed_spending(relaxation),
    )
    return relaxation.problem.rc_spent + to_spend


def _spending_by_cheapest_legs(relaxation: Relaxation) -> int:
    """Every task has its cheapest USV and the cheapest leg to it, and every USV its cheapest way home."""
    legs = relaxation.legs
    cheapest_leg = np.minimum(legs.first.resource, legs.onward.resource)
    tasks = relaxation.members.least(relaxation.resource + cheapest_leg)
    # A USV goes home after its last task, or is recalled without any.
    ways_home = np.minimum(relaxation.least_by_usv(legs.way_home.resource), legs.recall.resource)
    return int(tasks.sum() + ways_home.sum())


def _spending_with_launches(relaxation: Relaxation) -> int:
    """Every task is counted as if it were reached from another stop. Then the launches are added.

    A USV's launch is what it spends more if it works at all than it would spend in any case.
    """
    legs, members, work = relaxation.legs, relaxation.members, relaxation.resource
    from_a_stop = work + legs.onward.resource
    tasks = members.least(from_a_stop)

    # By USV. One that works reaches its first task from its origin instead, and in the end it sails home.
    more_as_first_task = work + legs.way_there.resource - members.worst(from_a_stop)[:, None]
    if_working = relaxation.least_by_usv(more_as_first_task) + relaxation.least_by_usv(legs.way_home.resource)
    in_any_case = np.minimum(if_working, legs.recall.resource)
    launch = if_working - in_any_case

    # Each USV that alone can fill some role must work, and so must at least one USV for every role.
    has_one_usv = members.may.sum(axis=1) == 1
    must_work = members.may[has_one_usv].any(axis=0)
    cheapest_by_role = np.where(members.role_may, launch, UNLIMITED).min(axis=1)
    launches = max(launch[must_work].sum(), cheapest_by_role.max(initial=0))
    return int(tasks.sum() + in_any_case.sum() + launches)


def _priced_load(relaxation: Relaxation, known: int) -> tuple[int, NDArray[np.float64]]:
    """The load bound for unequal USVs: at any prices for their time, the fleet must afford the cheapest work.

    Raising the price of overloaded USVs approaches the bound of the linear programme, without a solver.
    Returns the last prices too.
    """
    members, leg = relaxation.members, relaxation.legs.onward.time
    # By USV: the time that it must lose before its first task and after its last.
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
