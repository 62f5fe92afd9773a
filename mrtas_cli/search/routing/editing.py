"""Taking stops off routes and putting them on, in a way that can be undone."""

from typing import NamedTuple

from mrtas_cli.jit import inlined
from mrtas_cli.search.kernels.bundles import Sea, Ticks
from mrtas_cli.search.kernels.legs import sailing, switching
from mrtas_cli.search.routing.records import NO_CALL, NO_FUEL, NOBODY, Network, Record, Rescue, Routes

STALE_END, STALE_TAIL = 1, 2


class Way(NamedTuple):
    """From one stop to the next, with any call between. `to_fuel` is spent before refuelling there."""

    time: int
    resource: int
    call: int
    to_fuel: int


@inlined
def way(sea: Sea, rescue: Rescue | None, usv: int, source: int, call: int, target: int) -> Way:
    switch = switching(sea, usv, source, target)
    if rescue is not None and call != NO_CALL:
        haven = rescue.havens[call]
        time_in, resource_in = sailing(sea, usv, source, haven.place)
        time_out, resource_out = sailing(sea, usv, haven.place, target)
        time = time_in + haven.time + time_out + switch
        return Way(time, resource_in + resource_out, call, resource_in if haven.refuels else NO_FUEL)
    time, resource = sailing(sea, usv, source, target)
    return Way(time + switch, resource, call, NO_FUEL)


@inlined
def push(items: Ticks, item: int) -> None:
    """Add to a list that has its length first."""
    items[0] += 1
    items[items[0]] = item


@inlined
def edit(routes: Routes, index: int) -> Record:
    """The node, to be written to."""
    node = routes.nodes[index]
    if not node.edited:
        routes.kept_nodes[index] = node
        node.edited = 1
        push(routes.edited, index)
    return node


@inlined
def conclude(network: Network, routes: Routes, keeps: bool) -> None:
    """Keep all edits since the last call, or undo them."""
    for position in range(1, routes.edited[0] + 1):
        index = routes.edited[position]
        if keeps:
            routes.nodes[index].edited = 0
        else:
            routes.nodes[index] = routes.kept_nodes[index]
    routes.edited[0] = routes.pending[0] = 0
    for usv in range(len(routes.boats)):
        if keeps:
            routes.boats[usv].touched = 0
            routes.kept_boats[usv] = routes.boats[usv]
        elif routes.boats[usv].touched:
            routes.boats[usv] = routes.kept_boats[usv]
    for position in range(len(routes.order) if network.linked else 0):
        if keeps:
            routes.kept_order[position] = routes.order[position]
        else:
            routes.order[position] = task = routes.kept_order[position]
            routes.position[task] = position


@inlined
def join(network: Network, sea: Sea, rescue: Rescue | None, routes: Routes, before: int, after: int) -> None:
    """Make `after` the stop that follows `before`."""
    node, following = edit(routes, before), edit(routes, after)
    boat = routes.boats[node.usv]
    leg = way(sea, rescue, node.usv, node.place, node.call, following.place)
    time, resource = leg.time, leg.resource
    tasks = len(network.tasks)
    if node.place >= tasks:
        boat.idle = following.place >= tasks and node.call == NO_CALL and not boat.away
        if boat.idle:
            time = resource = 0
    boat.busy += time - node.leg_time
    boat.spent += resource - node.leg_resource
    boat.changed = boat.touched = 1
    node.next, following.previous, node.leg_time, node.leg_resource = after, before, time, resource
    if rescue is not None:
        node.to_fuel = leg.to_fuel
    if network.linked:
        routes.stale[node.place] |= STALE_TAIL
        routes.stale[following.place] |= STALE_END


@inlined
def put_on(
    network: Network, sea: Sea, rescue: Rescue | None, routes: Routes, index: int, before: int, hold: int
) -> None:
    """Make a task's node the stop after `before`. It lasts at least `hold`, for the sake of its team."""
    node, usv, after = edit(routes, index), routes.nodes[before].usv, routes.nodes[before].next
    option = network.option_of[node.place, usv]
    node.usv, node.duration, node.resource = (
        usv,
        max(hold, network.duration[option]),
        network.resource[option],
    )
    routes.boats[usv].busy += node.duration
    routes.boats[usv].spent += node.resource
    for source, target in ((before, index), (index, after)):
        join(network, sea, rescue, routes, source, target)


@inlined
def take_off(network: Network, sea: Sea, rescue: Rescue | None, routes: Routes, task: int) -> None:
    """Take a task off all its routes. A call after it stays, unless there is one before it too."""
    index = task
    while index != NOBODY:
        node = edit(routes, index)
        boat = routes.boats[node.usv]
        boat.busy -= node.duration + node.leg_time
        boat.spent -= node.resource + node.leg_resource
        if rescue is not None and routes.nodes[node.previous].call == NO_CALL:
            edit(routes, node.previous).call = node.call
        join(network, sea, rescue, routes, node.previous, node.next)
        node.usv, node.call, node.leg_time, node.leg_resource = NOBODY, NO_CALL, 0, 0
        index = node.mate
    # It keeps its ties of precedence, and what they cost if it must be done.
    routes.nodes[task].duration = 0 if network.tasks[task].optional else network.tasks[task].least_duration
    routes.stale[task] = STALE_END | STALE_TAIL
