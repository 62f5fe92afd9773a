"""What the plan in hand achieves, and what it costs at the current prices."""

from typing import NamedTuple

import numpy as np

from mrtas_cli.jit import inlined, subroutine
from mrtas_cli.mission.units import TICKS_PER_UNIT
from mrtas_cli.search.kernels.ranking import SearchRank
from mrtas_cli.search.routing.bundles import Boats, Network, Rescue, Routes
from mrtas_cli.search.routing.insertion_cost import overrun_cost
from mrtas_cli.search.routing.landings import route_landings
from mrtas_cli.search.routing.records import NO_USV, Prices


class Measures(NamedTuple):
    # What annealing lowers.
    cost: float
    # What the archive judges a plan by, once `rank_in_stage` has added the delays.
    rank: SearchRank
    wait: float
    mct: int
    rc: int
    # How far the plan is past the hard limits on time, on resource and on persons.
    overdue: float
    overspend: float
    overload: float
    # The mean end of the lifesaving tasks that are done, and the mean time at which persons are landed.
    mean_end: float
    mean_landing: float
    # The summed time by which lifesaving tasks are past their `protected_end`.
    behind: float


class _Lives(NamedTuple):
    """What a plan does for lifesaving tasks. The fields are those of `Measures` and `SearchRank`."""

    cost: float
    undone: float
    late: float
    mean_end: float
    mean_landing: float
    behind: float


@inlined
def rank_in_stage(rescue: Rescue | None, stage: int, plan: Measures) -> SearchRank:
    """The plan's rank, with its delays beyond what this stage allows."""
    rank = plan.rank
    if rescue is None:
        return rank
    allowed = rescue.stages[stage]
    rescue_delay = plan.behind if allowed.protects_ends else max(0.0, plan.mean_end - allowed.mean_end)
    landing_delay = max(0.0, plan.mean_landing - allowed.mean_landing)
    return SearchRank(
        rank.excess,
        rank.lives_undone,
        rank.lives_late,
        rescue_delay,
        landing_delay,
        rank.urgency_undone,
        rank.tasks_undone,
        rank.lateness,
    )


@inlined
def fleet_cost(boats: Boats, prices: Prices) -> float:
    """The cost of the routes' resource and time. It only grows as tasks are inserted."""
    cost = 0.0
    for boat in boats:
        overrun = overrun_cost(prices, boat, boat.finish)
        cost += prices.resource * boat.spent + prices.busy * boat.busy + overrun
    return cost


@subroutine
def measure(network: Network, rescue: Rescue | None, routes: Routes, prices: Prices) -> Measures:
    # The totals over the USVs.
    mct, rc = network.mct_floor, network.rc_spent
    overdue = past_max_mct = overspend = overload = 0.0
    for boat in routes.boats:
        mct = max(mct, boat.finish)
        rc += boat.spent
        overdue += max(0, boat.finish - boat.until)
        past_max_mct += max(0, boat.finish - network.max_mct)
        overspend += boat.overspend
        overload += boat.overload
    overspend += max(0, rc - network.max_rc)

    # The totals over the tasks.
    urgency_undone = tasks_undone = undone_weight = 0.0
    lateness = weighted_ends = urgency_done = 0.0
    if rescue is not None:
        lateness = rescue.past_lateness
        weighted_ends, urgency_done = rescue.past_weighted_ends, rescue.past_urgency
    for task in network.ranked_tasks:
        rules, node = network.tasks[task], routes.nodes[task]
        if node.usv == NO_USV:
            urgency_undone += rules.urgency
            tasks_undone += 1
            undone_weight += rules.undone_weight
            continue
        overdue += max(0, node.end - rules.hard_deadline)
        if rescue is not None:
            lateness += max(0, node.end - rules.soft_deadline)
            weighted_ends += float(rules.urgency) * node.end
            urgency_done += rules.urgency

    # The cost counts every USV that is past the user's cap on MCT, so that speeding up any of them pays.
    all_overdue = overdue + past_max_mct
    cost = fleet_cost(routes.boats, prices) + prices.overdue * all_overdue + prices.overspend * overspend
    cost += prices.overload * overload + prices.undone * undone_weight + prices.lateness * lateness
    cost += prices.wait * max(0.0, weighted_ends - prices.free_wait * urgency_done)

    lives = _Lives(0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
    if rescue is not None and (rescue.saves_lives or rescue.ranks_landings):
        lives = _measure_lives(network, rescue, routes, prices)
        cost += lives.cost

    # In the excess, a person too many counts as much as one unit of time or resource.
    excess = overdue + overspend + overload * TICKS_PER_UNIT + max(0, mct - network.max_mct)
    rank = SearchRank(excess, lives.undone, lives.late, 0.0, 0.0, urgency_undone, tasks_undone, lateness)
    wait = _mean(weighted_ends, urgency_done)
    return Measures(
        cost,
        rank,
        wait,
        mct,
        rc,
        all_overdue,
        overspend,
        overload,
        lives.mean_end,
        lives.mean_landing,
        lives.behind,
    )


@inlined
def _measure_lives(network: Network, rescue: Rescue, routes: Routes, prices: Prices) -> _Lives:
    undone = weighted_lateness = weighted_ends = urgency_done = behind = 0.0
    for task in network.ranked_tasks:
        rules, node = network.tasks[task], routes.nodes[task]
        urgency = float(rules.life_urgency)
        if node.usv == NO_USV:
            undone += urgency
        elif urgency:
            weighted_lateness += urgency * max(0, node.end - rules.soft_deadline)
            weighted_ends += urgency * node.end
            urgency_done += urgency
            behind += max(0, node.end - rules.protected_end)

    weighted_landings = urgency_landed = 0.0
    if rescue.ranks_landings:
        for usv in range(len(routes.boats)):
            weighted_times, urgency = route_landings(routes.nodes, len(network.tasks) + usv)
            weighted_landings += weighted_times
            urgency_landed += urgency

    cost = prices.lives_undone * undone + prices.lives_late * weighted_lateness + prices.behind * behind
    cost += prices.rescue * max(0.0, weighted_ends - prices.free_rescue * urgency_done)
    cost += prices.landing * max(0.0, weighted_landings - prices.free_landing * urgency_landed)
    late = np.rint(weighted_lateness / TICKS_PER_UNIT)
    mean_end, mean_landing = _mean(weighted_ends, urgency_done), _mean(weighted_landings, urgency_landed)
    return _Lives(cost, undone, late, mean_end, mean_landing, behind)


@inlined
def _mean(weighted_sum: float, weight: float) -> float:
    """To the nearest tick, or 0 if nothing has any weight."""
    return float(np.floor(weighted_sum / weight + 0.5)) if weight else 0.0
