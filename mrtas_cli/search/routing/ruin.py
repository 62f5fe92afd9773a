"""Take related tasks off their routes, so that they can be put back in a better way."""

from mrtas_cli.jit import inlined, subroutine
from mrtas_cli.search.kernels.bundles import Sea
from mrtas_cli.search.kernels.chance import below, uniform
from mrtas_cli.search.routing.editing import edit, join, push, take_off
from mrtas_cli.search.routing.records import NO_CALL, NOBODY, Network, Rescue, Routes, Scratch

# The most stops that stay in the middle of a split string, and the most undone tasks tried in a step.
MOST_SPARED = MOST_RETRIED = 4


@subroutine
def remove(network: Network, sea: Sea, rescue: Rescue | None, routes: Routes, task: int) -> None:
    if routes.nodes[task].usv != NOBODY:
        take_off(network, sea, rescue, routes, task)
        push(routes.pending, task)


@inlined
def remove_strings(
    network: Network, sea: Sea, rescue: Rescue | None, routes: Routes, scratch: Scratch, seed: int, size: int
) -> None:
    """About `size` tasks, in strings of a route each, that pass close to the task `seed`."""
    nodes, tasks, random = routes.nodes, len(routes.order), scratch.random
    longest, last_usv = 1 + below(random, min(size, network.longest_string)), NOBODY
    for index in range(-1, network.near.shape[1]):
        stop = seed if index < 0 else network.near[seed, index] + 0
        usv = nodes[stop].usv
        if usv == NOBODY or (usv == last_usv and uniform(random) >= network.same_route):
            continue
        length, last_usv = 1 + below(random, longest), usv
        # A string may be split: some stops in its middle stay.
        stays = 1 + below(random, MOST_SPARED) if length > 1 and uniform(random) < network.split else 0
        stays_from = 1 + below(random, length - 1)
        for _ in range(below(random, length + stays)):
            if nodes[nodes[stop].previous].place < tasks:
                stop = nodes[stop].previous
        for position in range(length + stays):
            task, stop = nodes[stop].place, nodes[stop].next
            if task >= tasks:
                break
            if not stays_from <= position < stays_from + stays:
                remove(network, sea, rescue, routes, task)
        if routes.pending[0] >= size:
            return


@inlined
def remove_period(
    network: Network, sea: Sea, rescue: Rescue | None, routes: Routes, scratch: Scratch, seed: int, size: int
) -> None:
    """About `size` tasks that are done at about the time of `seed`, wherever they are."""
    tasks = len(routes.order)
    span = min(tasks, size + below(scratch.random, size + 1))
    first = max(0, min(routes.rank[seed] - below(scratch.random, span), tasks - span))
    for position in range(first, first + span):
        if routes.order[position] == seed or below(scratch.random, span) < size:
            remove(network, sea, rescue, routes, routes.order[position])


@subroutine
def retry_undone(network: Network, routes: Routes, scratch: Scratch) -> int:
    """Give some undone tasks another chance, before any is removed. Returns one of them, or NOBODY."""
    undone = 0
    for task in range(len(routes.order)):
        scratch.queue[undone] = task
        undone += routes.nodes[task].usv == NOBODY and network.tasks[task].members > 0
    task = NOBODY
    for _ in range(min(undone, 1 + below(scratch.random, MOST_RETRIED))):
        drawn = below(scratch.random, undone)
        undone -= 1
        task, scratch.queue[drawn] = scratch.queue[drawn], scratch.queue[undone]
        push(routes.pending, task)
    return task


@subroutine
def drop_call(network: Network, sea: Sea, rescue: Rescue, routes: Routes, index: int) -> None:
    """Drop the next call after a node, so that it may be made elsewhere."""
    if routes.nodes[index].usv == NOBODY:
        return
    while routes.nodes[index].call == NO_CALL and routes.nodes[index].next != index:
        index = routes.nodes[index].next
    if routes.nodes[index].call != NO_CALL:
        edit(routes, index).call = NO_CALL
        join(network, sea, rescue, routes, index, routes.nodes[index].next)
