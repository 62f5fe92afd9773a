"""After an edit: each stop's earliest end, its tail and its latest start, and each USV's finish."""

from mrtas_cli.jit import inlined, subroutine
from mrtas_cli.mission.units import UNLIMITED
from mrtas_cli.search.routing.bundles import LENGTH, STALE_END, STALE_TAIL, Network, Rescue, Routes, Tasks
from mrtas_cli.search.routing.editing import edit, edit_boat
from mrtas_cli.search.routing.landing_rules import planned_landings
from mrtas_cli.search.routing.landings import update_landings
from mrtas_cli.search.routing.loads import update_loads
from mrtas_cli.search.routing.records import NO_NODE, NO_USV, Node, TaskRecord
from mrtas_cli.search.routing.time_cost import update_held_urgency


@inlined
def refresh(network: Network, rescue: Rescue | None, routes: Routes, across_routes: bool) -> None:
    """Bring times and loads up to date.

    Without `across_routes`, a change spreads only along the routes that were edited. That is quicker, and
    what it would do to other routes stays marked as stale.
    """
    if network.is_timed:
        _refresh_timed(network, rescue, routes, across_routes and network.is_linked)
        return
    # No USV ever waits, so the totals of its route say everything.
    for item in range(1, routes.edited_boats[LENGTH] + 1):
        boat = routes.boats[routes.edited_boats[item]]
        boat.finish = 0 if boat.is_idle else boat.ready + boat.busy
        boat.overspend = max(0, boat.spent - boat.budget)


@subroutine
def _refresh_timed(network: Network, rescue: Rescue | None, routes: Routes, across_routes: bool) -> None:
    nodes, task_count, usv_count = routes.nodes, len(network.tasks), len(routes.boats)
    if across_routes:
        _retime_all_routes(network, routes)
    for index in range(usv_count if across_routes else routes.edited_boats[LENGTH]):
        usv = index if across_routes else routes.edited_boats[1 + index]
        boat = routes.boats[usv]
        if not (boat.is_stale or across_routes):
            continue
        origin, end = task_count + usv, task_count + usv_count + usv
        if not network.is_linked:
            _retime_independent_route(network.tasks, routes, origin, end)
        elif not across_routes:
            _retime_linked_route(network, routes, origin, end)
        last_stop = nodes[nodes[end].previous]
        finish = 0 if boat.is_idle else last_stop.end + last_stop.leg_time
        if finish != boat.finish:
            edit_boat(routes, usv).finish = finish
            edit(routes, end).end = finish
        if rescue is None:
            boat.overspend = max(0, boat.spent - boat.budget)
        elif boat.is_stale:
            update_loads(routes, origin, end)
            if rescue.delays_cost:
                update_held_urgency(network.tasks, nodes, origin, end)
            if rescue.has_landing_rules:
                boat.overload = planned_landings(network.tasks, rescue, routes, usv).overload
            elif rescue.ranks_landings:
                update_landings(network.tasks, nodes, origin, end)
        boat.is_stale = False


@inlined
def _retime_independent_route(tasks: Tasks, routes: Routes, origin: int, end: int) -> None:
    """Retime a route that no precedence or team ties to another: forward once, and backward once."""
    nodes = routes.nodes
    task, arrival = nodes[origin].next, nodes[origin].end + nodes[origin].leg_time
    while task != end:
        node = nodes[task]
        work_end = max(arrival, tasks[task].release) + node.duration
        if work_end != node.end:
            edit(routes, task).end = work_end
        task, arrival = node.next, work_end + node.leg_time

    task, tail, latest_start = nodes[end].previous, 0, nodes[end].latest_start
    while task != origin:
        node = nodes[task]
        tail += node.leg_time + node.duration
        latest_start = min(latest_start - node.leg_time, tasks[task].hard_deadline) - node.duration
        if tail != node.tail or latest_start != node.latest_start:
            edit(routes, task)
            node.tail, node.latest_start = tail, latest_start
        task = node.previous


@inlined
def _retime_all_routes(network: Network, routes: Routes) -> None:
    """Find the longest paths over routes and precedence together, visiting only the stale tasks."""
    for task in routes.order:
        if routes.stale[task] & STALE_END:
            update_end(network, routes, task)
    for position in range(len(routes.order) - 1, -1, -1):
        task = routes.order[position]
        if routes.stale[task] & STALE_TAIL:
            update_tail(network, routes, task)


@inlined
def _retime_linked_route(network: Network, routes: Routes, origin: int, end: int) -> None:
    """Retime the stale tasks of one route, taking the times on other routes as they are."""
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
def _window_binds(rules: TaskRecord, node: Node) -> bool:
    """Whether a task's release and deadline bind others. Those of work that is not done do not."""
    return node.usv != NO_USV or not (rules.is_optional or node.is_spare)


@inlined
def update_end(network: Network, routes: Routes, task: int) -> None:
    """Work out the task's earliest end. If that changes, mark what directly follows it as stale."""
    nodes, rules = routes.nodes, network.tasks[task]
    predecessors, successors = network.predecessors, network.successors

    # It starts once it is released, its predecessors have ended, and all its members have arrived.
    start = rules.release if _window_binds(rules, nodes[task]) else 0
    for link in range(predecessors.first[task], predecessors.first[task + 1]):
        start = max(start, nodes[predecessors.tasks[link]].end)
    member = task if nodes[task].usv != NO_USV else NO_NODE
    while member != NO_NODE:
        previous = nodes[nodes[member].previous]
        start = max(start, previous.end + previous.leg_time)
        member = nodes[member].next_member
    end = start + nodes[task].duration

    routes.stale[task] &= ~STALE_END
    if end == nodes[task].end and nodes[task].next_member == NO_NODE:
        return
    member = task
    while member != NO_NODE:
        node = nodes[member]
        if node.end != end:
            edit(routes, member).end = end
            routes.stale[nodes[node.next].place] |= STALE_END
        member = node.next_member
    for link in range(successors.first[task], successors.first[task + 1]):
        routes.stale[successors.tasks[link]] |= STALE_END


@inlined
def update_tail(network: Network, routes: Routes, task: int) -> None:
    """Work out the task's tail and latest start. If they change, mark what directly precedes it as stale."""
    nodes, rules = routes.nodes, network.tasks[task]
    predecessors, successors = network.predecessors, network.successors

    # It ends in time for its deadline, for its successors, and for the next stop of each member.
    tail_after = 0
    latest_end = rules.hard_deadline if _window_binds(rules, nodes[task]) else UNLIMITED
    for link in range(successors.first[task], successors.first[task + 1]):
        successor = nodes[successors.tasks[link]]
        tail_after = max(tail_after, successor.tail)
        latest_end = min(latest_end, successor.latest_start)
    member = task if nodes[task].usv != NO_USV else NO_NODE
    while member != NO_NODE:
        node = nodes[member]
        following = nodes[node.next]
        tail_after = max(tail_after, node.leg_time + following.tail)
        latest_end = min(latest_end, following.latest_start - node.leg_time)
        member = node.next_member
    own = nodes[task]
    tail, latest_start = tail_after + own.duration, latest_end - own.duration

    routes.stale[task] &= ~STALE_TAIL
    if tail == own.tail and latest_start == own.latest_start and own.next_member == NO_NODE:
        return
    member = task
    while member != NO_NODE:
        node = nodes[member]
        if node.tail != tail or node.latest_start != latest_start:
            edit(routes, member)
            node.tail, node.latest_start = tail, latest_start
            routes.stale[nodes[node.previous].place] |= STALE_TAIL
        member = node.next_member
    for link in range(predecessors.first[task], predecessors.first[task + 1]):
        routes.stale[predecessors.tasks[link]] |= STALE_TAIL
