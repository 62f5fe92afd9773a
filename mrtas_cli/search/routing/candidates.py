"""Where a task is tried. Each function queues the nodes after which it might go, and returns their number."""

from mrtas_cli.jit import inlined
from mrtas_cli.search.kernels.bundles import NONE, Ticks, signed
from mrtas_cli.search.kernels.chance import below, uniform
from mrtas_cli.search.routing.bundles import LENGTH, Network, Rescue, Routes, Scratch
from mrtas_cli.search.routing.insertion_request import InsertionRequest
from mrtas_cli.search.routing.loads import has_one_trip, room_after
from mrtas_cli.search.routing.ordering import position_of
from mrtas_cli.search.routing.parameters import INSERTION
from mrtas_cli.search.routing.records import NO_NODE, NO_USV


@inlined
def queue_near_nodes(network: Network, routes: Routes, scratch: Scratch, task: int) -> int:
    """The nodes after which the task would be beside a near task, and the ends of some routes.

    None are queued if no near task is on the route of a USV that can do this one.
    """
    nodes, queue, is_queued = routes.nodes, scratch.queue, scratch.marks
    task_count, usv_count = len(routes.order), len(routes.boats)
    count = usable_neighbors = 0
    for index in range(network.nearest.shape[1]):
        # A near task has a node for each member or visit, and the task may go before or after each.
        neighbor = signed(network.nearest[task, index])
        while neighbor != NO_NODE:
            node = nodes[neighbor]
            if node.usv != NO_USV and network.option_of[task, node.usv] != NONE:
                usable_neighbors += 1
                count = _queue_once(queue, is_queued, count, node.previous)
                count = _queue_once(queue, is_queued, count, neighbor)
            neighbor = node.next_on_site
        if usable_neighbors >= INSERTION.neighbors_tried:
            break

    # No neighbor leads to an empty route, so the first and last legs of routes get their turn here: always
    # those of the routes that this step has changed, and at times those of all.
    has_few_neighbors = usable_neighbors < INSERTION.neighbors_tried
    is_first_plan = routes.pending[LENGTH] > INSERTION.most_pending_in_a_step
    ends_chance = min(INSERTION.most_ends_chance, INSERTION.route_ends_tried / usv_count)
    tries_all_ends = has_few_neighbors or is_first_plan or uniform(scratch.random) < ends_chance
    for index in range(usv_count if tries_all_ends else routes.edited_boats[LENGTH]):
        origin = task_count + (index if tries_all_ends else routes.edited_boats[1 + index])
        count = _queue_once(queue, is_queued, count, origin)
        count = _queue_once(queue, is_queued, count, nodes[origin + usv_count].previous)

    for index in range(count):
        is_queued[queue[index]] = 0
    return count if usable_neighbors else 0


@inlined
def _queue_once(queue: Ticks, is_queued: Ticks, count: int, node: int) -> int:
    """Add a node to a queue of `count` nodes unless it is there. Returns the queue's new length."""
    # This has no branch, since the processor could not predict it. A repeat is written past the end.
    queue[count] = node
    was_queued: int = is_queued[node]
    is_queued[node] = 1
    return count + 1 - was_queued


@inlined
def queue_all_nodes(
    network: Network,
    rescue: Rescue | None,
    routes: Routes,
    queue: Ticks,
    request: InsertionRequest,
    known_overload: int,
) -> int:
    """Every node but the last on the route of each USV that can do the task.

    `known_overload` is the overload that the best insertion so far adds. Where no call can make room, a route
    on which the task would add at least as much is passed over.
    """
    count, nodes = 0, routes.nodes
    for usv in range(len(routes.boats)):
        index = len(routes.order) + usv
        if network.option_of[request.task, usv] == NONE:
            continue
        if rescue is not None and has_one_trip(rescue) and known_overload > 0:
            room = max(0, room_after(nodes, index))
            takes_a_part = request.may_take_fewer and room > 0
            if not takes_a_part and request.boards - room >= known_overload:
                continue
        while nodes[index].next != index:
            queue[count] = index
            count += 1
            index = nodes[index].next
    return count


@inlined
def queue_idle_usv(network: Network, routes: Routes, scratch: Scratch, task: int) -> int:
    """The origin of one idle USV that can do the task, each with the same chance, if there is any."""
    idle = 0
    for usv in range(len(routes.boats)):
        if routes.boats[usv].is_idle and network.option_of[task, usv] != NONE:
            idle += 1
            if below(scratch.random, idle) == 0:
                scratch.queue[0] = len(routes.order) + usv
    return min(1, idle)


@inlined
def keep_in_window(routes: Routes, queue: Ticks, count: int, low: int, high: int) -> int:
    """Keep the nodes after which the task can come between the positions `low` and `high` of the order."""
    kept = 0
    for index in range(count):
        before = queue[index]
        if position_of(routes, before) < high and position_of(routes, routes.nodes[before].next) > low:
            queue[kept] = before
            kept += 1
    return kept
