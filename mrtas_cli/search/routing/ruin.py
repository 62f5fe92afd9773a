"""Take related tasks off their routes, so that they can be put back in a better way."""

from mrtas_cli.jit import inlined, subroutine
from mrtas_cli.search.kernels.bundles import Sea
from mrtas_cli.search.kernels.chance import below, uniform
from mrtas_cli.search.kernels.legs import sailing
from mrtas_cli.search.routing.calls import drop_call, mend_calls
from mrtas_cli.search.routing.editing import push, take_off
from mrtas_cli.search.routing.ordering import reorder
from mrtas_cli.search.routing.records import NOBODY, Anneal, Network, Rescue, Routes, Scratch
from mrtas_cli.search.routing.stretches import move_stretch
from mrtas_cli.search.routing.timing import refresh

# The share of steps that drop a call.
DROPS = 0.125
# Where routes are linked: the share of steps that remove a period of time, with positions and without.
PERIODS = 0.1, 0.8
LONGEST_STRING = 10
# The chance that a string is split, and that the next one may come from the same route.
SPLIT, SAME_ROUTE = 0.5, 0.3
# The most stops that stay in the middle of a split string, and the most undone tasks tried in a step.
MOST_SPARED = MOST_RETRIED = 4


@inlined
def ruin(
    network: Network, sea: Sea, rescue: Rescue | None, routes: Routes, scratch: Scratch, run: Anneal
) -> bool:
    """Fill the list of pending tasks. Returns False if the routes now wait for one another."""
    random, tasks = scratch.random, len(routes.order)
    seed, size = below(random, tasks), 1 + below(random, run.removals)
    if rescue is not None:
        if len(rescue.havens) and (not tasks or uniform(random) < DROPS):
            drop_call(network, sea, rescue, routes, below(random, tasks + len(routes.boats)))
        if not tasks:
            return True
        undone = _retry_undone(network, routes, scratch)
        if undone != NOBODY and below(random, 2):
            seed = undone
    if network.has_positions and uniform(random) < run.stretches:
        move_stretch(network, sea, rescue, routes, scratch, seed)
        if network.linked and not reorder(network, routes, scratch):
            return False
        size *= below(random, 2)
    if network.linked and uniform(random) < (PERIODS[0] if network.has_positions else PERIODS[1]):
        _remove_period(network, sea, rescue, routes, scratch, seed, size)
    elif size:
        _remove_strings(network, sea, rescue, routes, scratch, seed, size)
    refresh(network, rescue, routes, network.dense)
    if rescue is not None and len(rescue.havens) and below(random, 2):
        mend_calls(network, sea, rescue, routes, run.prices[0], scratch, False)
    _sort_pending(network, sea, routes, scratch, seed)
    return True


@inlined
def _remove(network: Network, sea: Sea, rescue: Rescue | None, routes: Routes, task: int) -> None:
    if routes.nodes[task].usv != NOBODY:
        take_off(network, sea, rescue, routes, task)
        push(routes.pending, task)


@inlined
def _remove_strings(
    network: Network, sea: Sea, rescue: Rescue | None, routes: Routes, scratch: Scratch, seed: int, size: int
) -> None:
    """About `size` tasks, in strings of a route each, that pass close to the task `seed`."""
    nodes, tasks, random = routes.nodes, len(routes.order), scratch.random
    longest, last_usv = 1 + below(random, min(size, LONGEST_STRING)), NOBODY
    for index in range(-1, network.near.shape[1]):
        stop = seed if index < 0 else network.near[seed, index] + 0
        usv = nodes[stop].usv
        if usv == NOBODY or (usv == last_usv and uniform(random) >= SAME_ROUTE):
            continue
        length, last_usv = 1 + below(random, longest), usv
        spared = 1 + below(random, MOST_SPARED) if length > 1 and uniform(random) < SPLIT else 0
        spared_from = 1 + below(random, length - 1)
        for _ in range(below(random, length + spared)):
            if nodes[nodes[stop].previous].place < tasks:
                stop = nodes[stop].previous
        for position in range(length + spared):
            task, stop = nodes[stop].place, nodes[stop].next
            if task >= tasks:
                break
            if not spared_from <= position < spared_from + spared:
                _remove(network, sea, rescue, routes, task)
        if routes.pending[0] >= size:
            return


@subroutine
def _remove_period(
    network: Network, sea: Sea, rescue: Rescue | None, routes: Routes, scratch: Scratch, seed: int, size: int
) -> None:
    """About `size` tasks that are done at about the time of `seed`, wherever they are."""
    tasks = len(routes.order)
    span = min(tasks, size + below(scratch.random, size + 1))
    first = max(0, min(routes.position[seed] - below(scratch.random, span), tasks - span))
    for position in range(first, first + span):
        if routes.order[position] == seed or below(scratch.random, span) < size:
            _remove(network, sea, rescue, routes, routes.order[position])


@inlined
def _retry_undone(network: Network, routes: Routes, scratch: Scratch) -> int:
    """Give some undone tasks another chance, before any is removed. Returns one of them, or NOBODY."""
    undone = 0
    for task in network.watched:
        scratch.queue[undone] = task
        undone += routes.nodes[task].usv == NOBODY
    last = NOBODY
    for _ in range(min(undone, 1 + below(scratch.random, MOST_RETRIED))):
        drawn = below(scratch.random, undone)
        undone -= 1
        last, scratch.queue[drawn] = scratch.queue[drawn], scratch.queue[undone]
        push(routes.pending, last)
    return last


@inlined
def _sort_pending(network: Network, sea: Sea, routes: Routes, scratch: Scratch, seed: int) -> None:
    """They go back at random, or the nearest, the farthest, the most pressing or the largest first."""
    pending, keys, rule = routes.pending, scratch.keys, below(scratch.random, 10)
    for position in range(1, pending[0] + 1):
        task = pending[position]
        rules, key = network.tasks[task], uniform(scratch.random)
        if rule < 3 and network.has_positions:
            key += sailing(sea, 0, seed, task)[0] * (1 if rule else -1)
        elif rule < 5 and network.timed:
            key = routes.nodes[task].tail * (1 + 0.3 * key) if network.linked else key - rules.deadline
        elif rule < 7:
            key *= (1.0 + rules.least_duration) * rules.members * (1 + rules.persons) * rules.worth
        keys[task] = key
        while position > 1 and keys[pending[position - 1]] > key:
            pending[position] = pending[position - 1]
            position -= 1
        pending[position] = task
