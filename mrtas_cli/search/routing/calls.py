"""Add, drop or change calls at havens, wherever that alone lowers a route's cost."""

from mrtas_cli.jit import subroutine
from mrtas_cli.search.kernels.bundles import Sea
from mrtas_cli.search.kernels.chance import uniform
from mrtas_cli.search.routing.editing import edit, join, way
from mrtas_cli.search.routing.loads import excess, leaving, onward
from mrtas_cli.search.routing.records import BLINK, NO_CALL, NOBODY, Network, Record, Rescue, Routes, Scratch
from mrtas_cli.search.routing.timing import refresh
from mrtas_cli.search.routing.weighing import arrival_cost, holdup_cost


@subroutine
def mend_calls(
    network: Network, sea: Sea, rescue: Rescue, routes: Routes, prices: Record, scratch: Scratch, adds: bool
) -> None:
    """On the routes that were edited. Without `adds`, calls are only dropped or changed."""
    nodes, usv = routes.nodes, 0
    while usv < len(routes.boats):
        boat, index = routes.boats[usv], len(routes.order) + usv
        least, best, best_call = 0.0, -1, NO_CALL
        # A way through calmer water, by a haven, can be the quicker one.
        anywhere = adds and (boat.overload + boat.overspend > 0 or uniform(scratch.random) < BLINK)
        while (boat.touched or anywhere) and nodes[index].next != index:
            node, following = nodes[index], nodes[nodes[index].next]
            was = excess(boat, leaving(node), onward(node), following)
            for call in range(NO_CALL, len(rescue.havens) if anywhere or node.call != NO_CALL else NO_CALL):
                if call == node.call or (boat.idle and not (boat.overload or boat.overspend)):
                    continue
                scratch.weighed[0] += 1
                leg = way(sea, rescue, usv, node.place, call, following.place)
                overload, overspend = excess(boat, leaving(node), leg, following)
                cost = prices.resource * (leg.resource - node.leg_resource)
                cost += prices.busy * (leg.time - node.leg_time)
                cost += prices.overload * (overload - was[0]) + prices.overspend * (overspend - was[1])
                if cost < least and leg.time > node.leg_time:
                    delay, overdue = arrival_cost(routes, prices, node, node.end + leg.time, 0)
                    cost += delay + prices.overdue * overdue
                    cost += holdup_cost(network, routes, prices, node, node.end + leg.time, least - cost)
                if cost < least and uniform(scratch.random) >= BLINK:
                    least, best, best_call = cost, index, call
            index = node.next
        if best < 0:
            usv += 1
            continue
        edit(routes, best).call = best_call
        join(network, sea, rescue, routes, best, nodes[best].next)
        refresh(network, rescue, routes, True)


@subroutine
def drop_call(network: Network, sea: Sea, rescue: Rescue, routes: Routes, index: int) -> None:
    """Drop the next call after a node, so that it may be made elsewhere."""
    nodes = routes.nodes
    while nodes[index].usv != NOBODY and nodes[index].call == NO_CALL and nodes[index].next != index:
        index = nodes[index].next
    if nodes[index].call != NO_CALL:
        edit(routes, index).call = NO_CALL
        join(network, sea, rescue, routes, index, nodes[index].next)
