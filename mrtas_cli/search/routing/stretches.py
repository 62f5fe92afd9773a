"""Move whole stretches of route: reverse one, or exchange two between USVs, or trade two whole routes."""

from typing import NamedTuple

from mrtas_cli.jit import inlined, subroutine
from mrtas_cli.search.kernels.bundles import NONE, RandomState, Sea, Ticks, signed
from mrtas_cli.search.kernels.chance import below, coin_flip, uniform
from mrtas_cli.search.kernels.legs import sailing
from mrtas_cli.search.routing.bundles import Network, Nodes, Rescue, Routes, Scratch
from mrtas_cli.search.routing.crowds import visit_with_route
from mrtas_cli.search.routing.editing import edit, push, put_on, take_off
from mrtas_cli.search.routing.parameters import STRETCHES
from mrtas_cli.search.routing.records import NO_CALL, NO_NODE, NO_USV, Node, Prices
from mrtas_cli.search.routing.stretch_cost import Splice, splice_cost

# A cost that is smaller than this is taken to be 0.
_ROUNDING = 1e-9


class StretchMove(NamedTuple):
    """Where the tasks in the queue go: a stretch, and what fills the gap that it leaves on another route."""

    stretch: Splice
    # After a reversal there is no gap, and its `before` is NO_NODE.
    in_return: Splice


@subroutine
def move_stretch(
    network: Network,
    sea: Sea,
    rescue: Rescue | None,
    routes: Routes,
    prices: Prices,
    scratch: Scratch,
    leeway: float,
    overload_price: float,
) -> int:
    """Draw a few moves, and make the first that seems to cost little more than `leeway`.

    Returns a task near which the routes have changed, or NO_NODE if no move was made.
    """
    for _ in range(STRETCHES.most_draws):
        seed = below(scratch.random, len(routes.order))
        move = _draw_move(network, sea, rescue, routes, scratch, seed)
        if move.stretch.before == NO_NODE:
            continue
        scratch.priced[0] += STRETCHES.bounds_per_draw + move.in_return.end
        cost = 0.0
        for splice in (move.stretch, move.in_return):
            if splice.before != NO_NODE:
                added_cost, overload = splice_cost(
                    network, sea, rescue, routes, prices, scratch.queue, splice
                )
                cost += added_cost + overload_price * overload
        # It is of no use to trade the routes of two equal USVs, or to reverse a single stop.
        changes_nothing = abs(cost) < _ROUNDING
        if cost < leeway + STRETCHES.hoped_gain and not changes_nothing:
            _make_move(network, sea, rescue, routes, scratch, move)
            return seed
    return NO_NODE


@inlined
def _no_move() -> StretchMove:
    nothing = Splice(NO_NODE, NO_NODE, 0, 0)
    return StretchMove(nothing, nothing)


@inlined
def _draw_move(
    network: Network, sea: Sea, rescue: Rescue | None, routes: Routes, scratch: Scratch, seed: int
) -> StretchMove:
    """Queue the tasks of a move. It trades the seed's route for another, or makes two stops neighbours."""
    nodes, queue, random = routes.nodes, scratch.queue, scratch.random
    task_count = len(routes.order)
    if nodes[seed].usv == NO_USV:
        return _no_move()
    trades_routes = uniform(random) < STRETCHES.trading_share
    if trades_routes:
        # The route of a near task is preferred, since two such routes can even out their loads afterwards.
        other = nodes[_draw_neighbor(network, rescue, nodes, random, seed)].usv
        if other in (NO_USV, nodes[seed].usv) or coin_flip(random):
            other = below(random, len(routes.boats))
        first, second, forward = task_count + other, nodes[task_count + nodes[seed].usv].next, True
    else:
        first, second, forward = _draw_pair(network, rescue, routes, random, seed)
    if nodes[second].usv == NO_USV or first == second:
        return _no_move()
    if nodes[first].usv == nodes[second].usv:
        return _plan_reversal(nodes, task_count, queue, random, first, second)
    move = _plan_exchange(nodes, task_count, queue, random, first, second, forward, trades_routes)
    in_return = move.in_return
    # Where times matter, the stretch that comes in return keeps its direction half of the time.
    if in_return.end > in_return.first and (not network.is_timed or coin_flip(random)):
        _turn_toward(sea, nodes[in_return.before], queue, in_return.first, in_return.end)
    return move


@inlined
def _make_move(
    network: Network, sea: Sea, rescue: Rescue | None, routes: Routes, scratch: Scratch, move: StretchMove
) -> None:
    """Move the queued tasks to their new places. One that its new USV cannot do is listed as pending."""
    nodes, queue = routes.nodes, scratch.queue
    # The call after a stop moves with it. Meanwhile it is kept in `keys`, which no sort is using now.
    calls = scratch.keys
    for index in range(move.in_return.end):
        task = queue[index]
        node = edit(routes, task)
        calls[task], node.call = node.call, NO_CALL
        take_off(network, sea, rescue, routes, task)
    before = move.stretch.before
    for index in range(move.in_return.end):
        task = queue[index]
        if index == move.in_return.first:
            before = move.in_return.before
        if network.option_of[task, nodes[before].usv] == NONE:
            push(routes.pending, task)
        else:
            nodes[task].call = int(calls[task])
            put_on(network, sea, rescue, routes, task, before, 0)
            before = task


@inlined
def _draw_pair(
    network: Network, rescue: Rescue | None, routes: Routes, random: RandomState, seed: int
) -> tuple[int, int, bool]:
    """Two nodes that are to become neighbours, and whether the stretch runs forward from the second.

    Mostly they are the seed and a near task. Otherwise they are the start or the last stop of any route, and
    the seed.
    """
    nodes, task_count, usv_count = routes.nodes, len(routes.order), len(routes.boats)
    lot = uniform(random)
    origin = task_count + below(random, usv_count)
    forward = coin_flip(random)
    if lot < STRETCHES.opening_share:
        return origin, seed, forward
    if lot < STRETCHES.opening_share + STRETCHES.closing_share:
        last_stop = nodes[origin + usv_count].previous
        return last_stop, seed, forward
    return seed, _draw_neighbor(network, rescue, nodes, random, seed), forward


@inlined
def _draw_neighbor(
    network: Network, rescue: Rescue | None, nodes: Nodes, random: RandomState, seed: int
) -> int:
    # The square favours the nearest tasks.
    index = int(uniform(random) ** 2 * network.nearest.shape[1])
    neighbor = signed(network.nearest[seed, index])
    if rescue is not None and network.tasks[neighbor].visit_count:
        neighbor = visit_with_route(network.tasks[neighbor], nodes, random)
    return neighbor


@inlined
def _can_move(nodes: Nodes, task_count: int, stop: int) -> bool:
    """Only a task that one USV does alone can be part of a stretch."""
    return stop < task_count and nodes[stop].next_member == NO_NODE


@inlined
def _plan_reversal(
    nodes: Nodes, task_count: int, queue: Ticks, random: RandomState, one: int, other: int
) -> StretchMove:
    """Queue, last stop first, a stretch whose reversal makes two stops of one route neighbours."""
    stop = one
    while stop != other and nodes[stop].next != stop:
        stop = nodes[stop].next
    before, last = (one, other) if stop == other else (other, one)
    # The stretch either ends with the later of the two stops, or begins with the earlier.
    if _can_move(nodes, task_count, before) and coin_flip(random):
        before, last = nodes[before].previous, nodes[last].previous
    length, stop = 0, last
    while stop != before:
        if not _can_move(nodes, task_count, stop):
            return _no_move()
        queue[length] = stop
        length += 1
        stop = nodes[stop].previous
    return StretchMove(Splice(before, nodes[last].next, 0, length), Splice(NO_NODE, NO_NODE, length, length))


@inlined
def _plan_exchange(
    nodes: Nodes,
    task_count: int,
    queue: Ticks,
    random: RandomState,
    first: int,
    second: int,
    forward: bool,
    whole: bool,
) -> StretchMove:
    """Queue a stretch from `second` on, which is to follow `first`, and in return one that follows it now.

    With `whole`, and otherwise half of the time, both go on to the end of their route or to a team's task.
    """
    most = most_in_return = task_count
    if not whole and coin_flip(random):
        # The square favours short stretches.
        most = 1 + int(uniform(random) ** 2 * STRETCHES.longest)
        has_return = coin_flip(random)
        most_in_return = below(random, 2 * most)
        if not has_return:
            most_in_return = 0
    length = _queue_stretch(nodes, task_count, queue, 0, second, most, forward)
    if length == 0:
        return _no_move()
    earliest, latest = (second, queue[length - 1]) if forward else (queue[length - 1], second)
    total_length = _queue_stretch(nodes, task_count, queue, length, nodes[first].next, most_in_return, True)
    last_replaced = queue[total_length - 1] if total_length > length else first
    return StretchMove(
        Splice(first, nodes[last_replaced].next, 0, length),
        Splice(nodes[earliest].previous, nodes[latest].next, length, total_length),
    )


@inlined
def _queue_stretch(
    nodes: Nodes, task_count: int, queue: Ticks, count: int, stop: int, most: int, forward: bool
) -> int:
    """Add up to `most` stops, from `stop` on, to a queue of `count`. Returns the queue's new length."""
    limit = count + most
    while count < limit and _can_move(nodes, task_count, stop):
        queue[count] = stop
        count += 1
        stop = nodes[stop].next if forward else nodes[stop].previous
    return count


@inlined
def _turn_toward(sea: Sea, node: Node, queue: Ticks, first: int, end: int) -> None:
    """Reverse `queue[first:end]` if its last task is nearer to the node than its first."""
    time_to_first, _ = sailing(sea, node.usv, node.place, queue[first])
    time_to_last, _ = sailing(sea, node.usv, node.place, queue[end - 1])
    if time_to_last < time_to_first:
        for offset in range((end - first) // 2):
            low, high = first + offset, end - 1 - offset
            queue[low], queue[high] = queue[high], queue[low]
