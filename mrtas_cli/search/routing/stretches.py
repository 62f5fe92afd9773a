"""Move whole stretches of route: reverse one, or exchange two between USVs."""

from typing import NamedTuple

from mrtas_cli.jit import inlined, subroutine
from mrtas_cli.search.kernels.bundles import NONE, Indices, RandomState, Sea, Ticks, signed
from mrtas_cli.search.kernels.chance import below, coin_flip, uniform
from mrtas_cli.search.kernels.legs import sailing
from mrtas_cli.search.routing.bundles import Network, Nodes, Rescue, Routes, Scratch
from mrtas_cli.search.routing.editing import edit, push, put_on, take_off
from mrtas_cli.search.routing.parameters import STRETCHES
from mrtas_cli.search.routing.records import NO_CALL, NO_NODE, NO_USV, Node


class StretchMove(NamedTuple):
    """Where the tasks in the queue go. They make up one stretch, and perhaps a second in return for it."""

    # The first `length` tasks go after the node `before`.
    length: int
    before: int
    # The rest, up to `total_length`, go after the node `gap`, which is where the first stretch was.
    total_length: int
    gap: int


@subroutine
def move_stretch(
    network: Network, sea: Sea, rescue: Rescue | None, routes: Routes, scratch: Scratch, seed: int
) -> None:
    """Draw two stops, and make them neighbours by moving a stretch of route.

    A task that its new USV cannot do is listed as pending.
    """
    nodes, queue, random = routes.nodes, scratch.queue, scratch.random
    task_count = len(routes.order)
    first, second, forward = _draw_pair(network.nearest, nodes, len(routes.boats), random, seed)
    if nodes[first].usv == NO_USV or nodes[second].usv == NO_USV or first == second:
        return
    if nodes[first].usv == nodes[second].usv:
        move = _plan_reversal(nodes, task_count, queue, random, first, second)
    else:
        move = _plan_exchange(nodes, task_count, queue, random, first, second, forward)
        has_return = move.total_length > move.length
        # Where times matter, the stretch that comes in return keeps its direction half of the time.
        if has_return and (not network.is_timed or coin_flip(random)):
            _turn_toward(sea, nodes[move.gap], queue, move.length, move.total_length)

    # The call after a stop moves with it. Meanwhile it is kept in `keys`, which no sort is using now.
    calls = scratch.keys
    for index in range(move.total_length):
        task = queue[index]
        node = edit(routes, task)
        calls[task], node.call = node.call, NO_CALL
        take_off(network, sea, rescue, routes, task)
    before = move.before
    for index in range(move.total_length):
        task = queue[index]
        if index == move.length:
            before = move.gap
        if network.option_of[task, nodes[before].usv] == NONE:
            push(routes.pending, task)
        else:
            nodes[task].call = int(calls[task])
            put_on(network, sea, rescue, routes, task, before, 0)
            before = task


@inlined
def _draw_pair(
    nearest: Indices, nodes: Nodes, usv_count: int, random: RandomState, seed: int
) -> tuple[int, int, bool]:
    """Two nodes, and whether the stretch runs forward from the second. Mostly the seed and a near task."""
    task_count = len(nearest)
    lot = uniform(random)
    origin = task_count + below(random, usv_count)
    forward = coin_flip(random)
    if lot < STRETCHES.opening_share:
        return origin, seed, forward
    if lot < STRETCHES.opening_share + STRETCHES.closing_share:
        last_stop = nodes[origin + usv_count].previous
        return last_stop, seed, forward
    if lot < STRETCHES.opening_share + STRETCHES.closing_share + STRETCHES.trading_share:
        other_origin = task_count + below(random, usv_count)
        return origin, nodes[other_origin].next, True
    # The square favours the nearest tasks.
    index = int(uniform(random) ** 2 * nearest.shape[1])
    return seed, signed(nearest[seed, index]), forward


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
            return StretchMove(0, before, 0, before)
        queue[length] = stop
        length += 1
        stop = nodes[stop].previous
    return StretchMove(length, before, length, before)


@inlined
def _plan_exchange(
    nodes: Nodes, task_count: int, queue: Ticks, random: RandomState, first: int, second: int, forward: bool
) -> StretchMove:
    """Queue a stretch from `second` on, which is to follow `first`, and in return one that follows it now."""
    most = most_in_return = task_count
    if coin_flip(random):
        # The square favours short stretches.
        most = 1 + int(uniform(random) ** 2 * STRETCHES.longest)
        has_return = coin_flip(random)
        most_in_return = below(random, 2 * most)
        if not has_return:
            most_in_return = 0
    length = _queue_stretch(nodes, task_count, queue, 0, second, most, forward)
    if length == 0:
        return StretchMove(0, first, 0, first)
    earliest = second if forward else queue[length - 1]
    total_length = _queue_stretch(nodes, task_count, queue, length, nodes[first].next, most_in_return, True)
    return StretchMove(length, first, total_length, nodes[earliest].previous)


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
