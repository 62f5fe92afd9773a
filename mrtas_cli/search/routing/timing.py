"""After an edit: when each stop ends at the earliest, how much must follow it, and its latest start."""

from mrtas_cli.jit import inlined, subroutine
from mrtas_cli.mission.units import UNLIMITED
from mrtas_cli.search.routing.editing import STALE_END, STALE_TAIL, edit
from mrtas_cli.search.routing.loads import reload
from mrtas_cli.search.routing.records import NOBODY, Network, Rescue, Routes


@inlined
def refresh(network: Network, rescue: Rescue | None, routes: Routes, fully: bool) -> None:
    """Unless `fully`, a change spreads along its own route only, and other routes stay marked as stale."""
    if network.timed:
        _refresh_timed(network, rescue, routes, fully and network.linked)
        return
    for boat in routes.boats:
        boat.finish = 0 if boat.idle else boat.ready + boat.busy
        boat.overspend = max(0, boat.spent - boat.budget)


@subroutine
def _refresh_timed(network: Network, rescue: Rescue | None, routes: Routes, fully: bool) -> None:
    tasks, usvs, nodes = len(network.tasks), len(routes.boats), routes.nodes
    if fully:
        _retime_all(network, routes)
    for usv in range(usvs):
        boat, origin, end = routes.boats[usv], tasks + usv, tasks + usvs + usv
        if not (boat.changed or fully):
            continue
        if not network.linked:
            _retime_route(network, routes, origin, end)
        elif not fully:
            _retime_linked_route(network, routes, origin, end)
        last = nodes[nodes[end].previous]
        finish = 0 if boat.idle else last.end + last.leg_time
        if finish != boat.finish:
            boat.finish, boat.touched = finish, 1
            edit(routes, end).end = finish
        if rescue is None:
            boat.overspend = max(0, boat.spent - boat.budget)
        elif boat.changed:
            reload(routes, origin, end)
        boat.changed = 0


@inlined
def _retime_route(network: Network, routes: Routes, origin: int, end: int) -> None:
    nodes = routes.nodes
    index, arrival = nodes[origin].next, nodes[origin].end + nodes[origin].leg_time
    while index != end:
        node = nodes[index]
        ends = max(arrival, network.tasks[index].release) + node.duration
        if ends != node.end:
            edit(routes, index).end = ends
        index, arrival = node.next, ends + node.leg_time
    index, tail, latest = nodes[end].previous, 0, nodes[end].latest
    while index != origin:
        node = nodes[index]
        tail += node.leg_time + node.duration
        latest = min(latest - node.leg_time, network.tasks[index].deadline) - node.duration
        if tail != node.tail or latest != node.latest:
            edit(routes, index)
            node.tail, node.latest = tail, latest
        index = node.previous


@inlined
def _retime_all(network: Network, routes: Routes) -> None:
    """Longest paths over routes and precedence together. A change spreads only as far as it has effect."""
    stale = routes.stale
    for task in routes.order:
        if stale[task] & STALE_END:
            update_end(network, routes, task)
    for position in range(len(routes.order) - 1, -1, -1):
        task = routes.order[position]
        if stale[task] & STALE_TAIL:
            update_tail(network, routes, task)


@inlined
def _retime_linked_route(network: Network, routes: Routes, origin: int, end: int) -> None:
    nodes = routes.nodes
    index = nodes[origin].next
    while index != end:
        if routes.stale[nodes[index].place] & STALE_END:
            update_end(network, routes, nodes[index].place)
        index = nodes[index].next
    index = nodes[end].previous
    while index != origin:
        if routes.stale[nodes[index].place] & STALE_TAIL:
            update_tail(network, routes, nodes[index].place)
        index = nodes[index].previous


@inlined
def _counts(network: Network, routes: Routes, task: int) -> bool:
    """Whether the task's window binds others: that of an optional task without a route does not."""
    return bool(routes.nodes[task].usv != NOBODY or not network.tasks[task].optional)


@inlined
def update_end(network: Network, routes: Routes, task: int) -> None:
    nodes, before, after = routes.nodes, network.predecessors, network.successors
    start = network.tasks[task].release if _counts(network, routes, task) else 0
    for link in range(before.first[task], before.first[task + 1]):
        start = max(start, nodes[before.tasks[link]].end)
    member = task if nodes[task].usv != NOBODY else NOBODY
    while member != NOBODY:
        previous = nodes[nodes[member].previous]
        start, member = max(start, previous.end + previous.leg_time), nodes[member].mate
    end, member = start + nodes[task].duration, task
    routes.stale[task] &= STALE_TAIL
    if end == nodes[task].end and nodes[task].mate == NOBODY:
        return
    while member != NOBODY:
        node = nodes[member]
        if node.end != end:
            edit(routes, member).end = end
            routes.stale[nodes[node.next].place] |= STALE_END
        member = node.mate
    for link in range(after.first[task], after.first[task + 1]):
        routes.stale[after.tasks[link]] |= STALE_END


@inlined
def update_tail(network: Network, routes: Routes, task: int) -> None:
    nodes, before, after = routes.nodes, network.predecessors, network.successors
    tail, latest = 0, network.tasks[task].deadline if _counts(network, routes, task) else UNLIMITED
    for link in range(after.first[task], after.first[task + 1]):
        successor = nodes[after.tasks[link]]
        tail, latest = max(tail, successor.tail), min(latest, successor.latest)
    member = task if nodes[task].usv != NOBODY else NOBODY
    while member != NOBODY:
        node = nodes[member]
        following = nodes[node.next]
        tail, latest = (
            max(tail, node.leg_time + following.tail),
            min(latest, following.latest - node.leg_time),
        )
        member = node.mate
    tail, latest, member = tail + nodes[task].duration, latest - nodes[task].duration, task
    routes.stale[task] &= STALE_END
    if tail == nodes[task].tail and latest == nodes[task].latest and nodes[task].mate == NOBODY:
        return
    while member != NOBODY:
        node = nodes[member]
        if node.tail != tail or node.latest != latest:
            edit(routes, member)
            node.tail, node.latest = tail, latest
            routes.stale[nodes[node.previous].place] |= STALE_TAIL
        member = node.mate
    for link in range(before.first[task], before.first[task + 1]):
        routes.stale[before.tasks[link]] |= STALE_TAIL
