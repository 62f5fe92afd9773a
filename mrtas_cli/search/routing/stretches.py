"""Move whole stretches of route: reverse one, or exchange two between USVs."""

from mrtas_cli.jit import inlined, subroutine
from mrtas_cli.search.kernels.bundles import NONE, Sea
from mrtas_cli.search.kernels.chance import below, uniform
from mrtas_cli.search.kernels.legs import sailing
from mrtas_cli.search.routing.editing import edit, push, put_on, take_off
from mrtas_cli.search.routing.records import NO_CALL, NOBODY, Network, Record, Rescue, Routes, Scratch

# The shares of moves in which a stretch opens a route, closes one, or trades places with the start of one.
OPENS, CLOSES, TRADES = 0.15, 0.15, 0.1
# Half of the moves take all there is of a route. The others take at most this many stops.
LONGEST_STRETCH = 20


@subroutine
def move_stretch(
    network: Network, sea: Sea, rescue: Rescue | None, routes: Routes, scratch: Scratch, seed: int
) -> None:
    """Make the stop `second` follow the stop `first`, and with it a stretch of its route."""
    nodes, tasks, random = routes.nodes, len(routes.order), scratch.random
    first, second, forward = _draw_pair(network, routes, scratch, seed)
    if nodes[first].usv == NOBODY or nodes[second].usv == NOBODY or first == second:
        return
    if nodes[first].usv == nodes[second].usv:
        taken = given = _gather_reversed(routes, scratch, first, second)
        if not taken:
            return
        first = hole = nodes[scratch.queue[taken - 1]].previous
    else:
        most = most_in_return = tasks
        if below(random, 2):
            most = 1 + int(uniform(random) ** 2 * LONGEST_STRETCH)
            most_in_return = below(random, 2) * below(random, 2 * most)
        taken = _gather(routes, scratch, 0, second, most, forward)
        if not taken:
            return
        hole = nodes[second if forward else scratch.queue[taken - 1]].previous
        given = _gather(routes, scratch, taken, nodes[first].next, most_in_return, True)
        if given > taken and (not network.timed or below(random, 2)):
            _turn_toward(sea, nodes[hole], scratch, taken, given)

    for index in range(given):
        task = scratch.queue[index]
        node = edit(routes, task)
        # The call after a stop travels with it.
        scratch.keys[task], node.call = node.call, NO_CALL
        take_off(network, sea, rescue, routes, task)
    before = first
    for index in range(given):
        task, before = scratch.queue[index], hole if index == taken else before
        if network.option_of[task, nodes[before].usv] == NONE:
            push(routes.pending, task)
        else:
            nodes[task].call = int(scratch.keys[task])
            put_on(network, sea, rescue, routes, task, before, 0)
            before = task


@inlined
def _draw_pair(network: Network, routes: Routes, scratch: Scratch, seed: int) -> tuple[int, int, bool]:
    """Two stops, and whether the stretch runs forward from the second. Mostly the seed and a near task."""
    tasks, usvs, random = len(routes.order), len(routes.boats), scratch.random
    kind, origin, forward = uniform(random), tasks + below(random, usvs), below(random, 2) == 1
    if kind < OPENS:
        return origin, seed, forward
    if kind < OPENS + CLOSES:
        return routes.nodes[origin + usvs].previous, seed, forward
    if kind < OPENS + CLOSES + TRADES:
        return origin, routes.nodes[tasks + below(random, usvs)].next, True
    return seed, network.near[seed, int(uniform(random) ** 2 * network.near.shape[1])] + 0, forward


@inlined
def _can_move(routes: Routes, stop: int) -> bool:
    """Origins, ends and the members of teams cannot."""
    return bool(stop < len(routes.order) and routes.nodes[stop].mate == NOBODY)


@inlined
def _gather(routes: Routes, scratch: Scratch, count: int, stop: int, most: int, forward: bool) -> int:
    """Queue up to `most` stops from `stop` on. Returns the queue's new length."""
    last = count + most
    while count < last and _can_move(routes, stop):
        scratch.queue[count] = stop
        count += 1
        stop = routes.nodes[stop].next if forward else routes.nodes[stop].previous
    return count


@inlined
def _gather_reversed(routes: Routes, scratch: Scratch, one: int, other: int) -> int:
    """Queue, last first, the stretch whose reversal makes two stops of a route neighbours, if it can move."""
    nodes, stop = routes.nodes, one
    while stop != other and nodes[stop].next != stop:
        stop = nodes[stop].next
    first, last = (one, other) if stop == other else (other, one)
    if _can_move(routes, first) and below(scratch.random, 2):
        first, last = nodes[first].previous, nodes[last].previous
    count = 0
    while last != first and _can_move(routes, last):
        scratch.queue[count], last = last, nodes[last].previous
        count += 1
    return count if last == first else 0


@inlined
def _turn_toward(sea: Sea, node: Record, scratch: Scratch, first: int, end: int) -> None:
    """Let a span of the queue begin at whichever of its ends is nearer to the node."""
    queue, usv, place = scratch.queue, node.usv, node.place
    if sailing(sea, usv, place, queue[end - 1])[0] < sailing(sea, usv, place, queue[first])[0]:
        for offset in range((end - first) // 2):
            low, high = first + offset, end - 1 - offset
            queue[low], queue[high] = queue[high], queue[low]
