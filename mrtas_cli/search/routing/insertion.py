"""Insert one task, which one USV does alone, where it costs least."""

import numpy as np

from mrtas_cli.jit import inlined, prefetch
from mrtas_cli.search.kernels.bundles import NONE, RandomState, Reals, Sea, Ticks, signed
from mrtas_cli.search.kernels.chance import below, uniform
from mrtas_cli.search.routing.bundles import LENGTH, Network, Nodes, Rescue, Routes, Scratch
from mrtas_cli.search.routing.crowds import spare_visit
from mrtas_cli.search.routing.editing import edit, put_on
from mrtas_cli.search.routing.insertion_cost import cheapest_insertion
from mrtas_cli.search.routing.insertion_request import Insertion, no_insertion, request_for
from mrtas_cli.search.routing.ordering import (
    move_between,
    position_of,
    position_window,
    postpone_unplaced_successors,
)
from mrtas_cli.search.routing.parameters import CALLS, INSERTION
from mrtas_cli.search.routing.records import NO_CALL, NO_NODE, NO_USV, Prices, TaskRecord
from mrtas_cli.search.routing.route_legs import chain_count, has_chains


@inlined
def choose_insertion(
    network: Network,
    sea: Sea,
    rescue: Rescue | None,
    routes: Routes,
    prices: Prices,
    scratch: Scratch,
    task: int,
    persons: int,
) -> Insertion:
    """The task's cheapest insertion beside one of its nearest tasks. Of a crowd it takes up to `persons`.

    Every node is tried instead if the mission has no positions, or if no near insertion was found. If the
    best near one breaks a limit, every node is tried too. In a large mission that happens only now and then,
    as it does when optional work that serves no lives has no near insertion.
    """
    rules = network.tasks[task]
    # A visit can leave some of its persons only to a spare node.
    may_take_fewer = rescue is not None and spare_visit(rules, routes.nodes) != NO_NODE
    call_before = NO_CALL
    if rescue is not None and has_chains(rescue):
        call_before = _drawn_call(rescue, len(network.tasks), scratch.random)
    request = request_for(
        task, rules, routes.nodes[task], network.is_linked, persons, may_take_fewer, call_before
    )
    # In the order of tasks, it must go after the position `low` and before the position `high`.
    low = high = 0
    if network.is_linked:
        postpone_unplaced_successors(network, routes, task)
        low, high = position_window(network, routes.position, task)

    best = no_insertion(np.inf)
    tries_everywhere = not network.has_positions
    if rescue is not None and rules.visit_count:
        # Its nearest tasks are its own other visits, which would hide every other place.
        tries_everywhere |= below(scratch.random, len(network.tasks)) < INSERTION.most_tasks_to_try_everywhere
    while True:
        if tries_everywhere:
            count = _queue_all_nodes(network, routes, scratch.queue, task)
        else:
            count = _queue_near_nodes(network, routes, scratch, task)
        scratch.priced[0] += count
        if len(sea.miles) > INSERTION.largest_cached_table:
            _prefetch_distances(sea.miles, routes.nodes, scratch.queue, count, task)
        for index in range(count):
            before = scratch.queue[index]
            if network.is_linked and (
                position_of(routes, before) >= high or position_of(routes, routes.nodes[before].next) <= low
            ):
                # The task would come after one of its successors, or before one of its predecessors.
                continue
            insertion = cheapest_insertion(network, sea, rescue, routes, prices, request, before, best)
            if insertion.cost < best.cost and (best.before == NO_NODE or not blinks(scratch.random)):
                best = insertion
        if tries_everywhere or not _should_try_everywhere(best, rules, scratch.random, len(network.tasks)):
            return best
        tries_everywhere = True


@inlined
def insert(
    network: Network, sea: Sea, rescue: Rescue | None, routes: Routes, task: int, insertion: Insertion
) -> None:
    """Put the task on a route and into the order, as `insertion` says."""
    before = insertion.before
    if network.is_linked:
        low, high = position_window(network, routes.position, task)
        low = max(low, position_of(routes, before))
        high = min(high, position_of(routes, routes.nodes[before].next))
        move_between(routes, task, low, high)
    if rescue is not None:
        edit(routes, before).call = insertion.call_before
        node = edit(routes, task)
        node.call, node.boards = insertion.call_after, insertion.boards
    # A task that one USV does alone has no team to wait for.
    team_duration = 0
    put_on(network, sea, rescue, routes, task, before, team_duration)


@inlined
def _drawn_call(rescue: Rescue, task_count: int, random: RandomState) -> int:
    """Now and then a chain at random, since the quickest need not be the best. Otherwise NO_CALL."""
    if uniform(random) < CALLS.drawn_share / task_count:
        return below(random, chain_count(rescue))
    return NO_CALL


@inlined
def blinks(random: RandomState) -> bool:
    """Whether to overlook a better choice, so that the same plan is not rebuilt again and again."""
    return uniform(random) < INSERTION.blink_chance


@inlined
def _should_try_everywhere(best: Insertion, rules: TaskRecord, random: RandomState, task_count: int) -> bool:
    if not best.breaks_limit:
        return False
    if best.before == NO_NODE and (rules.serves_lives or not rules.is_optional):
        return True
    return below(random, task_count) < INSERTION.most_tasks_to_try_everywhere


@inlined
def _prefetch_distances(miles: Reals, nodes: Nodes, queue: Ticks, count: int, task: int) -> None:
    """Ask for the distances to all queued nodes at once, so that the waits for memory overlap."""
    for index in range(count):
        node = nodes[queue[index]]
        prefetch(miles, task, node.place)
        prefetch(miles, task, nodes[node.next].place)


@inlined
def _queue_near_nodes(network: Network, routes: Routes, scratch: Scratch, task: int) -> int:
    """Queue the nodes after which the task would be beside a near task, and at times the ends of routes.

    Returns their number, which is 0 if no near task is on the route of a USV that can do this one.
    """
    nodes, queue, is_queued = routes.nodes, scratch.queue, scratch.marks
    task_count, usv_count = len(routes.order), len(routes.boats)
    count = usable_neighbors = 0
    for index in range(network.nearest.shape[1]):
        member = signed(network.nearest[task, index])
        if nodes[member].usv == NO_USV:
            continue
        if network.option_of[task, nodes[member].usv] != NONE:
            usable_neighbors += 1
        # A near task has a node for each member of its team, and the task may go before or after each.
        while member != NO_NODE:
            count = _queue_once(queue, is_queued, count, nodes[member].previous)
            count = _queue_once(queue, is_queued, count, member)
            member = nodes[member].next_member
        if usable_neighbors == INSERTION.neighbors_tried:
            break

    # No neighbor leads to an empty route, so the first and last legs of all routes get their turn here.
    has_few_neighbors = usable_neighbors < INSERTION.neighbors_tried
    is_first_plan = routes.pending[LENGTH] > INSERTION.most_pending_in_a_step
    ends_chance = min(INSERTION.most_ends_chance, INSERTION.route_ends_tried / usv_count)
    if has_few_neighbors or is_first_plan or uniform(scratch.random) < ends_chance:
        for origin in range(task_count, task_count + usv_count):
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
def _queue_all_nodes(network: Network, routes: Routes, queue: Ticks, task: int) -> int:
    """Queue every node but the last on the route of each USV that can do the task. Returns their number."""
    count = 0
    for usv in range(len(routes.boats)):
        if network.option_of[task, usv] == NONE:
            continue
        index = len(routes.order) + usv
        while routes.nodes[index].next != index:
            queue[count] = index
            count += 1
            index = routes.nodes[index].next
    return count
