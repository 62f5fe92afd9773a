"""What a plan in the making achieves, and what it costs at today's prices."""

from typing import NamedTuple

import numpy as np

from mrtas_cli.jit import inlined, subroutine
from mrtas_cli.mission.units import TICKS_PER_UNIT
from mrtas_cli.search.routing.records import NOBODY, Network, Record, Rescue, Routes
from mrtas_cli.search.routing.weighing import overrun_cost


class Measures(NamedTuple):
    cost: float
    mct: int
    rc: int
    # Past the hard limits: time, resource, persons, and all of them together.
    overdue: float
    overspend: float
    overload: float
    excess: float
    undone_urgency: float
    undone: float
    lateness: float
    wait: float


@inlined
def fleet_cost(routes: Routes, prices: Record) -> float:
    """The part of the cost that only grows as tasks are put back."""
    cost = 0.0
    for boat in routes.boats:
        cost += (
            prices.resource * boat.spent + prices.busy * boat.busy + overrun_cost(prices, boat, boat.finish)
        )
    return cost


@subroutine
def measure(network: Network, rescue: Rescue | None, routes: Routes, prices: Record) -> Measures:
    mct, rc, overdue, overspend, overload, past_cap = network.mct_floor, network.rc_spent, 0.0, 0.0, 0.0, 0.0
    for boat in routes.boats:
        mct, rc = max(mct, boat.finish), rc + boat.spent
        overdue += max(0, boat.finish - boat.until)
        past_cap += max(0, boat.finish - network.max_mct)
        overspend += boat.overspend
        overload += boat.overload
    overspend += max(0, rc - network.max_rc)

    undone_urgency = undone = worth = lateness = waited = urgency_done = 0.0
    if rescue is not None:
        lateness, waited, urgency_done = rescue.lateness, rescue.waited, rescue.urgency_done
    for task in network.watched:
        rules, node = network.tasks[task], routes.nodes[task]
        if node.usv == NOBODY:
            undone_urgency, undone, worth = undone_urgency + rules.urgency, undone + 1, worth + rules.worth
            continue
        overdue += max(0, node.end - rules.deadline)
        if rescue is not None:
            lateness += max(0, node.end - rules.due)
            waited, urgency_done = waited + float(rules.urgency) * node.end, urgency_done + rules.urgency

    cost = fleet_cost(routes, prices) + prices.overdue * (overdue + past_cap) + prices.overspend * overspend
    cost += prices.overload * overload + prices.undone * worth + prices.lateness * lateness
    cost += prices.wait * max(0.0, waited - prices.wait_cap * urgency_done)
    excess = overdue + overspend + overload * TICKS_PER_UNIT + max(0, mct - network.max_mct)
    wait = np.floor(waited / urgency_done + 0.5) if urgency_done else 0.0
    return Measures(
        cost, mct, rc, overdue + past_cap, overspend, overload, excess, undone_urgency, undone, lateness, wait
    )
