"""Insert one task, which one USV does alone, where it costs least."""

import numpy as np

from mrtas_cli.jit import inlined
from mrtas_cli.search.kernels.bundles import RandomState, Sea
from mrtas_cli.search.kernels.chance import below, uniform
from mrtas_cli.search.routing.bundles import Network, Rescue, Routes, Scratch
from mrtas_cli.search.routing.candidates import (
    keep_in_window,
    queue_all_nodes,
    queue_idle_usv,
    queue_near_nodes,
)
from mrtas_cli.search.routing.editing import edit, put_on
from mrtas_cli.search.routing.insertion_cost import cheapest_insertion
from mrtas_cli.search.routing.insertion_request import Insertion, InsertionRequest, no_insertion
from mrtas_cli.search.routing.knock_on import knock_on_cost, put_off, put_off_successors
from mrtas_cli.search.routing.loads import has_one_trip
from mrtas_cli.search.routing.ordering import (
    move_between,
    position_of,
    position_window,
    postpone_unplaced_successors,
)
from mrtas_cli.search.routing.parameters import ANNEALING, INSERTION
from mrtas_cli.search.routing.records import NO_NODE, Prices, TaskRecord
from mrtas_cli.search.routing.screening import bound_insertions

# With this bound, an insertion is priced only if no other has been found.
_LAST_RESORT = 1e30


@inlined
def choose_insertion(
    network: Network,
    sea: Sea,
    rescue: Rescue | None,
    routes: Routes,
    prices: Prices,
    scratch: Scratch,
    request: InsertionRequest,
    launches: bool,
) -> Insertion:
    """The task's cheapest insertion beside one of its nearest tasks, or with `launches` on an idle USV.

    Every node is tried instead where it matters more when a task is done than where. Every node is also
    tried if those first ones give no insertion that keeps the limits, but in a large mission only at times.
    """
    task, random = request.task, scratch.random
    # In the order of tasks, it must go after the position `low` and before the position `high`.
    low = high = 0
    if network.is_linked:
        postpone_unplaced_successors(network, routes, task)
        low, high = position_window(network, routes.position, task)

    tries_everywhere = not network.has_positions
    if rescue is not None and network.is_linked and rescue.delays_cost:
        tries_everywhere |= _can_afford_everywhere(network, random)
    best = no_insertion(np.inf)
    while True:
        if tries_everywhere:
            count = queue_all_nodes(network, rescue, routes, scratch.queue, request, best.overload)
        else:
            count = queue_idle_usv(network, routes, scratch, task) if launches else 0
            if count == 0:
                count = queue_near_nodes(network, routes, scratch, task)
        if network.is_linked:
            count = keep_in_window(routes, scratch.queue, count, low, high)
        best = _cheapest_queued(network, sea, rescue, routes, prices, scratch, request, count, best)
        if tries_everywhere or not _should_try_everywhere(network, rescue, best, network.tasks[task], random):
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
def blinks(random: RandomState) -> bool:
    """Whether to overlook a better choice, so that the same plan is not rebuilt again and again."""
    return uniform(random) < INSERTION.blink_chance


@inlined
def _cheapest_queued(
    network: Network,
    sea: Sea,
    rescue: Rescue | None,
    routes: Routes,
    prices: Prices,
    scratch: Scratch,
    request: InsertionRequest,
    count: int,
    best: Insertion,
) -> Insertion:
    """The cheapest insertion after one of the first `count` nodes of the queue, or else `best`."""
    scratch.priced[0] += count
    # The one with the least bound is priced first, and its cost then rules out most others.
    first = bound_insertions(network, sea, rescue, routes, prices, request, scratch, count)
    if blinks(scratch.random):
        # That one is overlooked instead: its turn comes last, and any other insertion rules it out.
        scratch.bounds[first] += _LAST_RESORT
        first += 1
    for turn in range(first, first + count):
        index = turn if turn < count else turn - count
        if scratch.bounds[index] >= best.cost:
            continue
        scratch.priced[0] += ANNEALING.bounds_per_full_price
        before = scratch.queue[index]
        insertion = cheapest_insertion(network, sea, rescue, routes, prices, request, before, best)
        if rescue is not None and network.is_linked and rescue.delays_cost and insertion.cost < best.cost:
            insertion = _with_knock_on(network, routes, prices, scratch, request, insertion, best.cost)
        if insertion.cost < best.cost:
            best = insertion
    return best


@inlined
def _with_knock_on(
    network: Network,
    routes: Routes,
    prices: Prices,
    scratch: Scratch,
    request: InsertionRequest,
    insertion: Insertion,
    cutoff: float,
) -> Insertion:
    """The insertion with the cost of all that it holds up, in place of that on its own route alone."""
    put_off(routes, scratch.delays, routes.nodes[insertion.before].next, insertion.arrival)
    put_off_successors(network, routes, scratch.delays, request.task, insertion.end)
    other_cost = insertion.cost - insertion.holdup_cost
    # A visit that takes only a part of a crowd is priced as if it took them all (see `insertion_cost`).
    scale = request.boards / insertion.boards if request.may_take_fewer else 1.0
    holdup_cost = scale * knock_on_cost(network, routes, prices, scratch, (cutoff - other_cost) / scale)
    # Kernels cannot call `_replace`, so this relies on `cost` and `holdup_cost` being the first two fields.
    return Insertion(other_cost + holdup_cost, holdup_cost, *insertion[2:])


@inlined
def _should_try_everywhere(
    network: Network, rescue: Rescue | None, best: Insertion, rules: TaskRecord, random: RandomState
) -> bool:
    """Whether to go on to every node, given the best insertion among those that were tried first."""
    if not best.breaks_limit:
        return False
    if best.before == NO_NODE and (rules.serves_lives or not rules.is_optional):
        return True
    if rescue is not None and has_one_trip(rescue) and best.overload > 0:
        # Full routes are passed over, so this takes little time.
        return True
    return _can_afford_everywhere(network, random)


@inlined
def _can_afford_everywhere(network: Network, random: RandomState) -> bool:
    """Always in a small mission, and less often the larger it is."""
    return below(random, len(network.tasks)) < INSERTION.most_tasks_to_try_everywhere
