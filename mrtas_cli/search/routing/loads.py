"""Persons on board and fuel used along a route. A call lands the persons, and may refuel."""

from typing import NamedTuple

from mrtas_cli.jit import inlined
from mrtas_cli.search.routing.bundles import Nodes, Rescue, Routes
from mrtas_cli.search.routing.editing import edit
from mrtas_cli.search.routing.records import NO_CALL, NO_REFUEL, BoatRecord, RescueNode
from mrtas_cli.search.routing.route_legs import RouteLeg, planned_leg


class Cargo(NamedTuple):
    """The state of a USV at one point of its route."""

    # The persons on board, and the resource spent since the last refuelling.
    load: int
    fuel_used: int
    # How far it was over its capacity at the calls so far, and over its endurance at the refuellings.
    overload: int
    overspend: int


@inlined
def has_one_trip(rescue: Rescue) -> bool:
    """Without havens, a route has as much room at one stop as at any other, and no call can make more."""
    return len(rescue.havens) == 0


@inlined
def room_after(nodes: Nodes, index: int) -> int:
    """How many more could board on the leg that leaves this node, if that has no call. It may be negative."""
    node = nodes[index]
    return nodes[node.next].room - node.load


@inlined
def cargo_leaving(node: RescueNode) -> Cargo:
    """The state in which the USV leaves the node. Overload and overspend are counted from here."""
    return Cargo(node.load, node.fuel_used, 0, 0)


@inlined
def after_leg(boat: BoatRecord, cargo: Cargo, leg: RouteLeg) -> Cargo:
    load, fuel_used, overload, overspend = cargo
    if leg.call != NO_CALL:
        overload += max(0, load - boat.capacity)
        load = 0
    if leg.spent_to_refuel == NO_REFUEL:
        fuel_used += leg.resource
    else:
        overspend += max(0, fuel_used + leg.spent_to_refuel - boat.tank) + leg.overspend_between
        fuel_used = leg.spent_since_refuel
    return Cargo(load, fuel_used, overload, overspend)


@inlined
def after_work(cargo: Cargo, boards: int, resource: int) -> Cargo:
    return Cargo(cargo.load + boards, cargo.fuel_used + resource, cargo.overload, cargo.overspend)


@inlined
def excess_ahead(boat: BoatRecord, cargo: Cargo, leg: RouteLeg, node: RescueNode) -> tuple[int, int]:
    """The overload and the overspend if the USV sails this leg to the node, and goes on as planned.

    The one is counted up to the first call after the node, and the other up to the first refuelling.
    """
    arriving = after_leg(boat, cargo, leg)
    overload = arriving.overload + max(0, arriving.load - node.room)
    overspend = arriving.overspend + max(0, arriving.fuel_used + node.fuel_ahead - boat.tank)
    return overload, overspend


@inlined
def added_excess(
    boat: BoatRecord, node: RescueNode, following: RescueNode, cargo: Cargo, leg: RouteLeg
) -> tuple[int, int]:
    """How much the overload and the overspend grow if the way from `node` to `following` is changed.

    The new way ends with `leg`, on which the USV sets out with `cargo`.
    """
    overload, overspend = excess_ahead(boat, cargo, leg, following)
    old_overload, old_overspend = excess_ahead(boat, cargo_leaving(node), planned_leg(node), following)
    return overload - old_overload, overspend - old_overspend


@inlined
def update_loads(routes: Routes, origin: int, end: int) -> None:
    """Work out the loads and the fuel along one route, and its USV's overload and overspend."""
    nodes = routes.nodes
    boat = routes.boats[nodes[origin].usv]

    # Forward: what the USV carries and has used when it leaves each stop.
    index, cargo = origin, cargo_leaving(nodes[origin])
    while nodes[index].next != end:
        cargo = after_leg(boat, cargo, planned_leg(nodes[index]))
        index = nodes[index].next
        node = edit(routes, index)
        cargo = after_work(cargo, node.boards, node.resource)
        node.load, node.fuel_used = cargo.load, cargo.fuel_used
    boat.overload, boat.overspend = excess_ahead(boat, cargo, planned_leg(nodes[index]), nodes[end])

    # Backward: what the rest of the route needs on arrival at each stop.
    while index != origin:
        node = nodes[index]
        following = nodes[node.next]
        room_on_leaving = following.room if node.call == NO_CALL else boat.capacity
        node.room = room_on_leaving - node.boards
        if node.spent_to_refuel == NO_REFUEL:
            node.fuel_ahead = node.resource + node.leg_resource + following.fuel_ahead
        else:
            node.fuel_ahead = node.resource + node.spent_to_refuel
        index = node.previous
