"""Put one task, done by one USV, where it costs least."""

import numpy as np

from mrtas_cli.jit import inlined
from mrtas_cli.search.kernels.bundles import NONE, Sea
from mrtas_cli.search.kernels.chance import below, uniform
from mrtas_cli.search.routing.editing import edit, put_on
from mrtas_cli.search.routing.ordering import make_room, move_between, position_of, position_window
from mrtas_cli.search.routing.records import BLINK, NOBODY, Network, Record, Rescue, Routes, Scratch
from mrtas_cli.search.routing.weighing import nowhere, visit_of, weigh

NEIGHBORS_TRIED = 10
# The ends of all routes are tried now and then: on average, those of this many USVs, or of a quarter.
ENDS_TRIED = 2
# With more tasks than this pending, a plan is being built, and they are always tried.
MOST_IN_A_RUIN = 30
# A table of distances with more rows than this outgrows a core's cache.
LARGEST_CACHED = 500
# Where near places break a limit, all are tried; in a mission of more tasks than this, only now and then.
PLACES_TRIED_AT_NEED = 100


@inlined
def insert_alone(
    network: Network,
    sea: Sea,
    rescue: Rescue | None,
    routes: Routes,
    prices: Record,
    scratch: Scratch,
    task: int,
) -> None:
    """Places beside near tasks come first, and all others only if none of those keeps the limits."""
    visit, best = visit_of(network, routes, task), nowhere(np.inf)
    low = high = 0
    if network.linked:
        make_room(network, routes, task)
        low, high = position_window(network, routes, task)
    everywhere = not network.has_positions
    while True:
        count = (
            _anywhere(network, routes, scratch, task) if everywhere else _near(network, routes, scratch, task)
        )
        scratch.weighed[0] += count
        _prefetch(sea, routes, scratch, task, count)
        for index in range(count):
            before = scratch.queue[index]
            if network.linked and (
                position_of(routes, before) >= high or position_of(routes, routes.nodes[before].next) <= low
            ):
                continue
            place = weigh(network, sea, rescue, routes, prices, visit, before, best)
            if place.cost < best.cost and (best.before < 0 or uniform(scratch.random) >= BLINK):
                best = place
        if everywhere or not best.breaks_limit:
            break
        if best.before >= 0 and below(scratch.random, len(routes.order)) >= PLACES_TRIED_AT_NEED:
            break
        everywhere = True
    if best.before < 0:
        return
    if network.linked:
        low = max(low, position_of(routes, best.before))
        move_between(routes, task, low, min(high, position_of(routes, routes.nodes[best.before].next)))
    if rescue is not None:
        edit(routes, best.before).call, node = best.call_in, edit(routes, task)
        node.call, node.boards = best.call_out, visit.boards
    put_on(network, sea, rescue, routes, task, best.before, visit.hold)


@inlined
def _prefetch(sea: Sea, routes: Routes, scratch: Scratch, task: int, count: int) -> None:
    """Read the distances to the queued places in one loop without branches, where cache misses overlap."""
    miles = 0.0
    for index in range(count if len(sea.miles) > LARGEST_CACHED else 0):
        node = routes.nodes[scratch.queue[index]]
        miles += sea.miles[task, node.place] + sea.miles[task, routes.nodes[node.next].place]
    scratch.keys[task] = miles


@inlined
def _near(network: Network, routes: Routes, scratch: Scratch, task: int) -> int:
    """Queue the places on either side of the task's nearest neighbours, and some at the ends of routes."""
    nodes, queue, marks = routes.nodes, scratch.queue, scratch.marks
    tasks, usvs = len(routes.order), len(routes.boats)
    count = found = 0
    for index in range(network.near.shape[1]):
        neighbor = network.near[task, index] + 0
        if nodes[neighbor].usv != NOBODY:
            found += network.option_of[task, nodes[neighbor].usv] != NONE
            while neighbor != NOBODY:
                count = _queue(scratch, _queue(scratch, count, nodes[neighbor].previous), neighbor)
                neighbor = nodes[neighbor].mate
            if found == NEIGHBORS_TRIED:
                break
    is_building = found < NEIGHBORS_TRIED or routes.pending[0] > MOST_IN_A_RUIN
    if is_building or uniform(scratch.random) < min(0.25, ENDS_TRIED / usvs):
        for usv in range(usvs):
            count = _queue(scratch, _queue(scratch, count, tasks + usv), nodes[tasks + usvs + usv].previous)
    for index in range(count):
        marks[queue[index]] = 0
    return count if found else 0


@inlined
def _queue(scratch: Scratch, count: int, before: int) -> int:
    scratch.queue[count], is_new = before, 1 - scratch.marks[before]
    scratch.marks[before] = 1
    return int(count + is_new)


@inlined
def _anywhere(network: Network, routes: Routes, scratch: Scratch, task: int) -> int:
    """Queue every place on the routes of the task's eligible USVs."""
    count = 0
    for usv in range(len(routes.boats)):
        index = len(routes.order) + usv
        while network.option_of[task, usv] != NONE and routes.nodes[index].next != index:
            scratch.queue[count], index = index, routes.nodes[index].next
            count += 1
    return count
