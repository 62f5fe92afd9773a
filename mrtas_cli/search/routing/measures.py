"""What the plan in hand achieves, and what it costs at the current prices."""

from typing import NamedTuple

import numpy as np

from mrtas_cli.jit import inlined, subroutine
from mrtas_cli.mission.units import TICKS_PER_UNIT
from mrtas_cli.search.kernels.ranking import SearchRank
from mrtas_cli.search.routing.bundles import Boats, Network, Rescue, Routes
from mrtas_cli.search.routing.insertion_cost import overrun_cost
from mrtas_cli.search.routing.records import NO_USV, Prices


class Measures(NamedTuple):
    # What annealing lowers.
    cost: float
    # What the archive judges a plan by.
    rank: SearchRank
    wait: float
    mct: int
    rc: int
    # How far the plan is past the hard limits on time, on resource and on persons.
    overdue: float
    overspend: float
    overload: float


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

    # In the excess, a person too many counts as much as one unit of time or resource.
    excess = overdue + overspend + overload * TICKS_PER_UNIT + max(0, mct - network.max_mct)
    rank = SearchRank(excess, urgency_undone, tasks_undone, lateness)
    wait = np.floor(weighted_ends / urgency_done + 0.5) if urgency_done else 0.0
    return Measures(cost, rank, wait, mct, rc, all_overdue, overspend, overload)
