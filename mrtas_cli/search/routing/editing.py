"""Taking stops off routes and putting them on, in a way that can be rolled back.

An edit keeps each USV's `busy` and `spent` true. Times and loads are stale until `timing.refresh`.
"""

from mrtas_cli.jit import inlined
from mrtas_cli.search.kernels.bundles import Sea
from mrtas_cli.search.kernels.legs import resource_under_way
from mrtas_cli.search.routing.bundles import (
    LENGTH,
    STALE_END,
    STALE_TAIL,
    CountedList,
    Network,
    Rescue,
    Routes,
)
from mrtas_cli.search.routing.records import NO_CALL, NO_NODE, NO_USV, BoatRecord, RescueNode
from mrtas_cli.search.routing.route_legs import leg_between


@inlined
def push(items: CountedList, item: int) -> None:
    items[LENGTH] += 1
    items[items[LENGTH]] = item


@inlined
def edit(routes: Routes, index: int) -> RescueNode:
    """The node, saved for a rollback. Call this before writing to any node."""
    node = routes.nodes[index]
    if not node.is_edited:
        routes.saved_nodes[index] = node
        node.is_edited = True
        push(routes.edited, index)
    return node


@inlined
def edit_boat(routes: Routes, usv: int) -> BoatRecord:
    """The USV, listed for a rollback. Call this before writing to any USV."""
    boat = routes.boats[usv]
    if not boat.is_edited:
        boat.is_edited = True
        push(routes.edited_boats, usv)
    return boat


@inlined
def commit(routes: Routes, is_linked: bool) -> None:
    """Keep all edits since the last commit."""
    for item in range(1, routes.edited[LENGTH] + 1):
        routes.nodes[routes.edited[item]].is_edited = False
    for item in range(1, routes.edited_boats[LENGTH] + 1):
        usv = routes.edited_boats[item]
        routes.boats[usv].is_edited = False
        routes.saved_boats[usv] = routes.boats[usv]
    routes.edited[LENGTH] = routes.edited_boats[LENGTH] = routes.pending[LENGTH] = 0
    if is_linked:
        for position in range(len(routes.order)):
            routes.saved_order[position] = routes.order[position]


@inlined
def rollback(routes: Routes, is_linked: bool) -> None:
    """Undo all edits since the last commit."""
    for item in range(1, routes.edited[LENGTH] + 1):
        index = routes.edited[item]
        routes.nodes[index] = routes.saved_nodes[index]
    for item in range(1, routes.edited_boats[LENGTH] + 1):
        usv = routes.edited_boats[item]
        routes.boats[usv] = routes.saved_boats[usv]
    routes.edited[LENGTH] = routes.edited_boats[LENGTH] = routes.pending[LENGTH] = 0
    if is_linked:
        for position in range(len(routes.order)):
            task = routes.saved_order[position]
            routes.order[position] = task
            routes.position[task] = position


@inlined
def join(network: Network, sea: Sea, rescue: Rescue | None, routes: Routes, before: int, after: int) -> None:
    """Make the node `after` follow the node `before`, by way of any call that `before` has."""
    node, following = edit(routes, before), edit(routes, after)
    boat = edit_boat(routes, node.usv)
    leg = leg_between(sea, rescue, node.usv, node.place, node.call, following.place)
    time, resource = leg.time, leg.resource
    task_count = len(network.tasks)
    if node.place >= task_count:
        # This leg leaves the origin. A USV that has nothing to do does not sail to its end.
        boat.is_idle = following.place >= task_count and node.call == NO_CALL and not boat.is_away
        if boat.is_idle:
            time = resource = 0
    boat.busy += time - node.leg_time
    boat.spent += resource - node.leg_resource
    boat.is_stale = True
    node.next, following.previous = after, before
    node.leg_time, node.leg_resource = time, resource
    if rescue is not None:
        node.landed_after, node.overspend_between = leg.landed_after, leg.overspend_between
        node.spent_to_refuel, node.spent_since_refuel = leg.spent_to_refuel, leg.spent_since_refuel
    if network.is_linked:
        routes.stale[node.place] |= STALE_TAIL
        routes.stale[following.place] |= STALE_END


@inlined
def put_on(
    network: Network,
    sea: Sea,
    rescue: Rescue | None,
    routes: Routes,
    index: int,
    before: int,
    team_duration: int,
) -> None:
    """Put a task's node on a route, after the node `before`. It lasts at least `team_duration`."""
    node = edit(routes, index)
    usv, after = routes.nodes[before].usv, routes.nodes[before].next
    option = network.option_of[node.place, usv]
    node.usv = usv
    node.duration = max(team_duration, network.duration[option])
    node.resource = network.resource[option]
    if rescue is not None:
        node.duration += network.tasks[node.place].boarding * node.boards
        node.resource += keeping_pace(network, sea, node.place, usv, team_duration)
    routes.boats[usv].busy += node.duration
    routes.boats[usv].spent += node.resource
    # A loop, so that `join` is inlined only once.
    for source, target in ((before, index), (index, after)):
        join(network, sea, rescue, routes, source, target)


@inlined
def keeping_pace(network: Network, sea: Sea, task: int, usv: int, team_duration: int) -> int:
    """The resource that a member spends on a track beyond its own option, because its team is slower."""
    if not network.tasks[task].has_track:
        return 0
    longer = max(0, team_duration - network.duration[network.option_of[task, usv]])
    return resource_under_way(sea, usv, longer)


@inlined
def take_off(network: Network, sea: Sea, rescue: Rescue | None, routes: Routes, task: int) -> None:
    """Take a task off the routes of all its members. A call after it stays, unless one is before it too."""
    member = task
    while member != NO_NODE:
        node = edit(routes, member)
        boat = routes.boats[node.usv]
        boat.busy -= node.duration + node.leg_time
        boat.spent -= node.resource + node.leg_resource
        if rescue is not None and routes.nodes[node.previous].call == NO_CALL:
            edit(routes, node.previous).call = node.call
        join(network, sea, rescue, routes, node.previous, node.next)
        node.usv, node.call = NO_USV, NO_CALL
        node.leg_time = node.leg_resource = 0
        member = node.next_member
    # A task that must be done holds up its successors even while it has no route.
    rules = network.tasks[task]
    routes.nodes[task].duration = 0 if rules.is_optional else rules.least_duration
    routes.stale[task] = STALE_END | STALE_TAIL


@inlined
def make_pending(network: Network, sea: Sea, rescue: Rescue | None, routes: Routes, task: int) -> None:
    """Take a task off its routes, and list it to be put back."""
    take_off(network, sea, rescue, routes, task)
    push(routes.pending, task)
