"""Values that no plan can beat, found without searching."""

import math

import numpy as np

from mrtas_cli.model.problem import Problem
from mrtas_cli.search.bounds.crews import crowds
from mrtas_cli.search.bounds.relaxation import Relaxation

MOST_PRICE_ROUNDS = 80
MOST_OPTIONS_PRICED = 30_000_000


def lower_bounds(problem: Problem) -> tuple[int, int]:
    """MCT and RC of the whole mission, in ticks. They hold for every plan, within its hard limits or not."""
    relaxation = Relaxation(problem)
    return mct_bound(relaxation), rc_bound(relaxation)


def mct_bound(relaxation: Relaxation) -> int:
    bound = max([relaxation.problem.mct_floor, *relaxation.earliest_ends])
    if relaxation.eligible.any():
        bound = max(bound, *(crowd.end for crowd in crowds(relaxation, relaxation.tails)))
        bound = max(bound, _priced_load(relaxation, bound))
    return relaxation.rounded_up(bound)


def rc_bound(relaxation: Relaxation) -> int:
    """Every task on its cheapest USV, with the cheapest leg to it."""
    first = relaxation.resource + relaxation.legs.first.resource
    onward = relaxation.resource + relaxation.legs.onward.resource
    either_way = relaxation.least_by_task(np.minimum(first, onward)).sum()
    # Only one task of each USV is reached from its origin.
    cheapest = relaxation.least_by_task(onward)
    savings = np.minimum(0, relaxation.least_by_usv(first - cheapest[:, None]))
    return relaxation.problem.rc_spent + int(max(either_way, cheapest.sum() + savings.sum()))


def _priced_load(relaxation: Relaxation, known: int) -> int:
    """The load bound for unequal USVs: at any prices for their time, the fleet must afford the cheapest work.

    Raising the price of overloaded USVs approaches the bound of the linear programme, without a solver.
    """
    eligible, leg = relaxation.eligible, relaxation.legs.onward.time
    tails = np.broadcast_to(np.array(relaxation.tails)[:, None], eligible.shape)
    idle = relaxation.least_by_usv(relaxation.earliest_start - leg) + relaxation.least_by_usv(tails)
    usvs = np.array([usv for usv in np.argsort(idle, kind="stable") if eligible[:, usv].any()])
    work = np.where(eligible, relaxation.duration + leg, np.inf)[eligible.any(axis=1)].take(usvs, axis=1)
    idle, tasks = idle[usvs], np.arange(len(work))

    prices, best = np.ones(len(usvs)), 0.0
    for done in range(min(MOST_PRICE_ROUNDS, MOST_OPTIONS_PRICED // work.size)):
        choice = (work * prices).argmin(axis=1)
        loads = np.bincount(choice, work[tasks, choice], len(usvs))
        # A USV that is ready too late stays out, so the least over the sizes of the working fleet counts.
        best = max(best, ((loads @ prices + (prices * idle).cumsum()) / prices.cumsum()).min())
        ends = np.where(loads > 0, loads + idle, 0)
        if ends.max() <= known:
            break
        excess = ends - ends @ prices / prices.sum()
        prices *= np.exp(0.3 * 0.94**done * excess / (np.abs(excess).max() or 1))
    # Shaved by more than floating point can have added.
    return math.ceil(float(best - 1e-10 * (best + np.abs(idle).max())))
