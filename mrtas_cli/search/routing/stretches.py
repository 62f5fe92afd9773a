"""Move whole stretches of route: reverse one, or exchange two between USVs."""

from mrtas_cli.jit import inlined, subroutine
from mrtas_cli.search.kernels.bundles import NONE, Sea
from mrtas_cli.search.kernels.chance import below, uniform
from mrtas_cli.search.kernels.legs import sailing
from mrtas_cli.search.routing.editing import edit, push, put_on, take_off
from mrtas_cli.search.routing.records import NO_CALL, NOBODY, Network, Rescue, Routes, Scratch


@subroutine
def move_stretch(
    network: Network, sea: Sea, rescue: Rescue | None, routes: Routes, scratch: Scratch, seed: int
) -> None:
    """Make a stop near `seed` follow it; or else make a stretch begin or end another USV's route."""
    nodes, tasks, usvs, random = routes.nodes, len(routes.order), len(routes.boats), scratch.random
    first, second, kind = (
        seed,
        network.near[seed, int(uniform(random) ** 2 * network.near.shape[1])] + 0,
        uniform(random),
    )
    if kind < 0.15:
        first, second = tasks + below(random, usvs), seed
    elif kind < 0.3:
        first, second = nodes[tasks + usvs + below(random, usvs)].previous, seed
    elif kind < 0.4:
        first, second = tasks + below(random, usvs), nodes[tasks + below(random, usvs)].next
    if nodes[first].usv == NOBODY or nodes[second].usv == NOBODY or first == second:
        return
    if nodes[first].usv == nodes[second].usv:
        _reverse_between(network, sea, rescue, routes, scratch, first, second)
        return
    # Whole tails or heads half of the time.
    most = tasks if below(random, 2) else 1 + int(uniform(random) ** 2 * network.longest_stretch)
    forward = (kind >= 0.3 and kind < 0.4) or below(random, 2) == 1
    taken = _gather(routes, scratch, 0, second, most, forward)
    if not taken:
        return
    hole = nodes[second if forward else scratch.queue[taken - 1]].previous
    given = _gather(
        routes,
        scratch,
        taken,
        nodes[first].next,
        most if most == tasks else below(random, 2) * below(random, 2 * most),
        True,
    )
    if given > taken:
        usv, source = nodes[hole].usv, nodes[hole].place
        head, foot = nodes[scratch.queue[taken]].place, nodes[scratch.queue[given - 1]].place
        turns = sailing(sea, usv, source, foot)[0] < sailing(sea, usv, source, head)[0]
        if turns and (not network.timed or below(random, 2)):
            _flip(scratch, taken, given)
    _lift(network, sea, rescue, routes, scratch, given)
    _lay(network, sea, rescue, routes, scratch, (0, taken), first)
    _lay(network, sea, rescue, routes, scratch, (taken, given), hole)


@inlined
def _reverse_between(
    network: Network, sea: Sea, rescue: Rescue | None, routes: Routes, scratch: Scratch, one: int, other: int
) -> None:
    nodes, stop = routes.nodes, one
    while stop != other and nodes[stop].next != stop:
        stop = nodes[stop].next
    first, last = (one, other) if stop == other else (other, one)
    if nodes[last].next == last:
        return
    # Either way the two become neighbours.
    if nodes[first].place < len(routes.order) and below(scratch.random, 2):
        first, last = nodes[first].previous, nodes[last].previous
    count = 0
    while last != first:
        if last >= len(routes.order) or nodes[last].mate != NOBODY:
            return
        scratch.queue[count], last = last, nodes[last].previous
        count += 1
    _lift(network, sea, rescue, routes, scratch, count)
    _lay(network, sea, rescue, routes, scratch, (0, count), first)


@inlined
def _gather(routes: Routes, scratch: Scratch, count: int, stop: int, most: int, forward: bool) -> int:
    """Queue up to `most` stops from `stop` on, and no team's. Returns the queue's new length."""
    last = count + most
    while count < last and stop < len(routes.order) and routes.nodes[stop].mate == NOBODY:
        scratch.queue[count] = stop
        count += 1
        stop = routes.nodes[stop].next if forward else routes.nodes[stop].previous
    return count


@inlined
def _flip(scratch: Scratch, first: int, end: int) -> None:
    for offset in range((end - first) // 2):
        low, high = first + offset, end - 1 - offset
        scratch.queue[low], scratch.queue[high] = scratch.queue[high], scratch.queue[low]


@inlined
def _lift(
    network: Network, sea: Sea, rescue: Rescue | None, routes: Routes, scratch: Scratch, count: int
) -> None:
    """Take the queued stops off. Each remembers the call after it."""
    for index in range(count):
        task = scratch.queue[index]
        node = edit(routes, task)
        scratch.keys[task], node.call = node.call, NO_CALL
        take_off(network, sea, rescue, routes, task)


@inlined
def _lay(
    network: Network,
    sea: Sea,
    rescue: Rescue | None,
    routes: Routes,
    scratch: Scratch,
    span: tuple[int, int],
    before: int,
) -> None:
    """Put a span of the queue after `before`. What that USV cannot do must find another place."""
    for index in range(span[0], span[1]):
        task = scratch.queue[index]
        if network.option_of[task, routes.nodes[before].usv] == NONE:
            push(routes.pending, task)
        else:
            routes.nodes[task].call = int(scratch.keys[task])
            put_on(network, sea, rescue, routes, task, before, 0)
            before = task
