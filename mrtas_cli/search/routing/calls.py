"""Add, drop or change calls at havens, wherever that alone lowers a route's cost."""

import numpy as np

from mrtas_cli.jit import inlined, subroutine
from mrtas_cli.search.kernels.bundles import RandomState, Sea
from mrtas_cli.search.kernels.chance import below, uniform
from mrtas_cli.search.routing.bundles import Network, Rescue, Routes, Scratch, Tasks
from mrtas_cli.search.routing.editing import edit, join
from mrtas_cli.search.routing.insertion import blinks
from mrtas_cli.search.routing.landing_rules import Detour, price_detour
from mrtas_cli.search.routing.landings import added_landing
from mrtas_cli.search.routing.loads import added_excess, cargo_leaving
from mrtas_cli.search.routing.parameters import CALLS
from mrtas_cli.search.routing.records import NO_CALL, NO_NODE, NO_USV, BoatRecord, Prices, RescueNode
from mrtas_cli.search.routing.route_legs import RouteLeg, chain_count, leg_between
from mrtas_cli.search.routing.time_cost import added_overdue, completion_cost, holdup_cost
from mrtas_cli.search.routing.timing import refresh


@subroutine
def improve_calls(
    network: Network,
    sea: Sea,
    rescue: Rescue,
    routes: Routes,
    prices: Prices,
    scratch: Scratch,
    may_add: bool,
) -> None:
    """Drop or change calls on the routes that were edited, until no single change pays.

    With `may_add`, calls are also added to any route that is over its capacity or its endurance, and at times
    to land survivors sooner.
    """
    for usv in range(len(routes.boats)):
        boat, origin = routes.boats[usv], routes.nodes[len(network.tasks) + usv]
        # The gain of a change is an estimate, so changes could go round in a circle.
        for _ in range(CALLS.most_changes):
            has_excess = boat.overload > 0 or boat.overspend > 0
            # Other routes are tried now and then, since the way by a haven can be calmer and so quicker.
            adds = may_add and (has_excess or blinks(scratch.random))
            if may_add and boat.is_edited and (prices.landing > 0 or rescue.has_landing_rules):
                adds |= uniform(scratch.random) < CALLS.landing_share
            if not (boat.is_edited or adds) or (boat.is_idle and not has_excess and not origin.load):
                break
            index, call = _best_change(network.tasks, sea, rescue, routes, boat, prices, scratch, usv, adds)
            if index == NO_NODE:
                break
            _set_call(network, sea, rescue, routes, index, call)


@inlined
def call_at_random(network: Network, sea: Sea, rescue: Rescue, routes: Routes, random: RandomState) -> None:
    """Give the leg after a random node any chain of calls, or none."""
    index = below(random, len(routes.nodes))
    node = routes.nodes[index]
    # An idle USV is left alone, since it may be lost.
    if node.usv == NO_USV or node.next == index or routes.boats[node.usv].is_idle:
        return
    call = NO_CALL + below(random, 1 + chain_count(rescue))
    leg = leg_between(sea, rescue, node.usv, node.place, call, routes.nodes[node.next].place)
    if not _is_in_passing(node, leg):
        _set_call(network, sea, rescue, routes, index, call)


@inlined
def _is_in_passing(node: RescueNode, leg: RouteLeg) -> bool:
    """Whether a call by which this leg differs from the planned one lands nobody and takes no time.

    That happens where a haven lies right on the way, and the USV leaves the node empty.
    """
    return node.load == 0 and leg.time == node.leg_time


@subroutine
def _set_call(network: Network, sea: Sea, rescue: Rescue, routes: Routes, index: int, call: int) -> None:
    edit(routes, index).call = call
    join(network, sea, rescue, routes, index, routes.nodes[index].next)
    refresh(network, rescue, routes, True)


@inlined
def _best_change(
    tasks: Tasks,
    sea: Sea,
    rescue: Rescue,
    routes: Routes,
    boat: BoatRecord,
    prices: Prices,
    scratch: Scratch,
    usv: int,
    adds: bool,
) -> tuple[int, int]:
    """The node of a route whose call it pays most to change, or NO_NODE; and the new call, or NO_CALL."""
    nodes = routes.nodes
    least_cost, best_index, best_call = 0.0, NO_NODE, NO_CALL
    index, haven_count = len(tasks) + usv, len(rescue.havens)
    # Chains of several havens are many, and seldom of use to a route that keeps its limits.
    is_stuck = boat.overspend > 0 or (boat.overload > 0 and rescue.has_landing_rules)
    chain_share = CALLS.chain_share_when_stuck if is_stuck else CALLS.chain_share
    chain_share *= min(1.0, CALLS.tasks_for_full_chain_share / (1 + len(tasks)))
    tries_chains = chain_count(rescue) > haven_count and uniform(scratch.random) < chain_share
    while nodes[index].next != index:
        node = nodes[index]
        if adds or node.call != NO_CALL:
            has_chain = node.call >= haven_count
            for call in range(NO_CALL, chain_count(rescue) if tries_chains or has_chain else haven_count):
                if call == node.call:
                    continue
                scratch.priced[0] += 1
                leg = leg_between(sea, rescue, usv, node.place, call, nodes[node.next].place)
                cost = leg_change_cost(tasks, rescue, routes, prices, index, leg, least_cost)
                if call == NO_CALL and cost <= 0 and _is_in_passing(node, leg):
                    # The call is of no use. It is also free, so no saving in cost would ever drop it.
                    return index, NO_CALL
                if cost < least_cost and not blinks(scratch.random):
                    least_cost, best_index, best_call = cost, index, call
        index = node.next
    return best_index, best_call


@inlined
def leg_change_cost(
    tasks: Tasks,
    rescue: Rescue,
    routes: Routes,
    prices: Prices,
    index: int,
    leg: RouteLeg,
    cutoff: float,
) -> float:
    """What it costs to leave the node by this leg instead. Once that is `cutoff`, the rest is not counted."""
    nodes, node = routes.nodes, routes.nodes[index]
    boat, following = routes.boats[node.usv], nodes[node.next]
    overload, overspend = added_excess(boat, node, following, cargo_leaving(node), leg)
    cost = prices.resource * (leg.resource - node.leg_resource)
    cost += prices.busy * (leg.time - node.leg_time)
    if rescue.has_landing_rules:
        detour = Detour(index, leg, NO_NODE, 0, node.end, leg)
        landing_cost, overload, _ = price_detour(tasks, rescue, routes, prices, detour)
        cost += landing_cost
    elif prices.landing > 0:
        cost += prices.landing * added_landing(node, following, node.urgency_aboard, node.end, leg)
    if max(overload, overspend) > 0 and boat.overload == boat.overspend == 0:
        # While limits are cheap it would pay to break one, and no plan that keeps them would ever be seen.
        return np.inf
    cost += prices.overload * overload + prices.overspend * overspend
    if cost < cutoff and leg.time > node.leg_time:
        arrival = node.end + leg.time
        overdue = added_overdue(node, following, arrival)
        cost += completion_cost(prices, boat, following, arrival, 0) + prices.overdue * overdue
        cost += holdup_cost(tasks, nodes, prices, following, arrival, cutoff - cost)
    return cost


@subroutine
def drop_next_call(network: Network, sea: Sea, rescue: Rescue, routes: Routes, index: int) -> None:
    """Drop the first call after a node on its route, so that it may be made elsewhere."""
    nodes = routes.nodes
    while nodes[index].usv != NO_USV and nodes[index].call == NO_CALL and nodes[index].next != index:
        index = nodes[index].next
    if nodes[index].call != NO_CALL:
        edit(routes, index).call = NO_CALL
        join(network, sea, rescue, routes, index, nodes[index].next)
