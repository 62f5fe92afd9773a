"""Persons on board and endurance used, along a route whose calls land the one and restore the other."""

from typing import NamedTuple

from mrtas_cli.jit import inlined
from mrtas_cli.search.routing.editing import Way, edit
from mrtas_cli.search.routing.records import NO_CALL, NO_FUEL, Record, Routes


class Cargo(NamedTuple):
    """What a boat carries and has used, and how far the trips that it has ended were over its limits."""

    load: int
    fuel: int
    overload: int
    overspend: int


@inlined
def leaving(node: Record) -> Cargo:
    return Cargo(node.load, node.fuel, 0, 0)


@inlined
def onward(node: Record) -> Way:
    return Way(node.leg_time, node.leg_resource, node.call, node.to_fuel)


@inlined
def after_way(boat: Record, cargo: Cargo, way: Way) -> Cargo:
    load, fuel, overload, overspend = cargo
    if way.call != NO_CALL:
        load, overload = 0, overload + max(0, load - boat.capacity)
    if way.to_fuel != NO_FUEL:
        fuel, overspend = -way.to_fuel, overspend + max(0, fuel + way.to_fuel - boat.tank)
    return Cargo(load, fuel + way.resource, overload, overspend)


@inlined
def after_work(cargo: Cargo, boards: int, resource: int) -> Cargo:
    return Cargo(cargo.load + boards, cargo.fuel + resource, cargo.overload, cargo.overspend)


@inlined
def excess(boat: Record, cargo: Cargo, way: Way, node: Record) -> tuple[int, int]:
    """The overload and the overspend, if the boat takes this way and goes on from `node` as planned."""
    load, fuel, overload, overspend = after_way(boat, cargo, way)
    return overload + max(0, load - node.room), overspend + max(0, fuel + node.fuel_ahead - boat.tank)


@inlined
def reload(routes: Routes, origin: int, end: int) -> None:
    nodes = routes.nodes
    boat, index, cargo = routes.boats[nodes[origin].usv], origin, leaving(nodes[origin])
    while nodes[index].next != end:
        cargo, index = after_way(boat, cargo, onward(nodes[index])), nodes[index].next
        node = edit(routes, index)
        cargo = after_work(cargo, node.boards, node.resource)
        node.load, node.fuel = cargo.load, cargo.fuel
    boat.overload, boat.overspend = excess(boat, cargo, onward(nodes[index]), nodes[end])
    while index != origin:
        node = nodes[index]
        following = nodes[node.next]
        node.room = (following.room if node.call == NO_CALL else boat.capacity) - node.boards
        ahead = node.leg_resource + following.fuel_ahead if node.to_fuel == NO_FUEL else node.to_fuel
        node.fuel_ahead, index = node.resource + ahead, node.previous
