"""An estimate of what it costs to move a stretch of route, made before any route is edited."""

from typing import NamedTuple

from mrtas_cli.jit import inlined, subroutine
from mrtas_cli.search.kernels.bundles import NONE, Sea, Ticks
from mrtas_cli.search.kernels.legs import leg
from mrtas_cli.search.routing.bundles import Network, Nodes, Rescue, Routes
from mrtas_cli.search.routing.loads import has_one_trip, room_after
from mrtas_cli.search.routing.records import NO_CALL, Node, Prices
from mrtas_cli.search.routing.time_cost import overrun_cost


class Splice(NamedTuple):
    """The stops between the nodes `before` and `after` are replaced by the tasks `queue[first:end]`."""

    before: int
    after: int
    first: int
    end: int


class _Totals(NamedTuple):
    time: int
    resource: int
    boards: int


@subroutine
def splice_cost(
    network: Network,
    sea: Sea,
    rescue: Rescue | None,
    routes: Routes,
    prices: Prices,
    queue: Ticks,
    splice: Splice,
) -> tuple[float, int]:
    """What the change in the route's resource and time costs, and the overload that it adds.

    It takes no account of waiting or of deadlines. Calls move with their stops, and are left out.
    """
    boat = routes.boats[routes.nodes[splice.before].usv]
    old = _old_totals(sea, rescue, routes, splice)
    new = _new_totals(network, sea, rescue, routes, queue, splice)
    added_time = new.time - old.time
    cost = prices.resource * (new.resource - old.resource) + prices.busy * added_time
    # A USV that is away sails to its end even if no stop is left, and so does one that calls from its origin.
    before, after = routes.nodes[splice.before], routes.nodes[splice.after]
    is_emptied = splice.first == splice.end and min(before.place, after.place) >= len(routes.order)
    is_left_idle = is_emptied and not boat.is_away and before.call == NO_CALL
    finish = 0 if is_left_idle else max(boat.finish, boat.ready) + added_time
    cost += overrun_cost(prices, boat, finish) - overrun_cost(prices, boat, boat.finish)
    added_overload = 0
    if rescue is not None and has_one_trip(rescue):
        overload = max(0, new.boards - old.boards - room_after(routes.nodes, splice.before))
        added_overload = overload - boat.overload
    return cost, added_overload


@inlined
def _old_totals(sea: Sea, rescue: Rescue | None, routes: Routes, splice: Splice) -> _Totals:
    node = routes.nodes[splice.before]
    time, resource = _leg_without_call(sea, routes.nodes, node)
    boards = 0
    while node.next != splice.after:
        node = routes.nodes[node.next]
        leg_time, leg_resource = _leg_without_call(sea, routes.nodes, node)
        time += node.duration + leg_time
        resource += node.resource + leg_resource
        if rescue is not None:
            boards += node.boards
    return _Totals(time, resource, boards)


@inlined
def _leg_without_call(sea: Sea, nodes: Nodes, node: Node) -> tuple[int, int]:
    """The time and the resource from the node straight to the next."""
    if node.call == NO_CALL:
        return node.leg_time, node.leg_resource
    return leg(sea, node.usv, node.place, nodes[node.next].place)


@inlined
def _new_totals(
    network: Network, sea: Sea, rescue: Rescue | None, routes: Routes, queue: Ticks, splice: Splice
) -> _Totals:
    nodes, task_count = routes.nodes, len(routes.order)
    usv, place, last_place = nodes[splice.before].usv, nodes[splice.before].place, nodes[splice.after].place
    time = resource = boards = 0
    for index in range(splice.first, splice.end):
        task = queue[index]
        option = network.option_of[task, usv]
        if option == NONE:
            # It will have to go elsewhere, at a cost that is taken to be its present one.
            resource += nodes[task].resource + nodes[task].leg_resource
            continue
        leg_time, leg_resource = leg(sea, usv, place, task)
        time += leg_time + network.duration[option]
        resource += leg_resource + network.resource[option]
        if rescue is not None:
            boards += nodes[task].boards
            time += network.tasks[task].boarding * nodes[task].boards
        place = task
    is_idle = place >= task_count and last_place >= task_count and not routes.boats[usv].is_away
    leg_time, leg_resource = (0, 0) if is_idle else leg(sea, usv, place, last_place)
    return _Totals(time + leg_time, resource + leg_resource, boards)
