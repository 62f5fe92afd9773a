"""Put a task that needs several USVs where it costs least.

All members take it at one cut through the topological order, so none can wait for another in a circle.
"""

import numpy as np

from mrtas_cli.jit import inlined, subroutine
from mrtas_cli.search.kernels.bundles import NONE, Sea
from mrtas_cli.search.kernels.chance import below, uniform
from mrtas_cli.search.routing.editing import edit, put_on
from mrtas_cli.search.routing.ordering import move_between, position_window, sort_by_time
from mrtas_cli.search.routing.records import BLINK, NO_CALL, NOBODY, Network, Record, Rescue, Routes, Scratch
from mrtas_cli.search.routing.weighing import Place, Visit, nowhere, visit_of, weigh

# On each USV's score, so that other teams get their turn.
NOISE = 0.3
NEIGHBORS_TRIED, CUTS_BY_CHANCE = 4, 6


@subroutine
def insert_team(
    network: Network, sea: Sea, rescue: Rescue, routes: Routes, prices: Record, scratch: Scratch, task: int
) -> None:
    nodes, crew, size = routes.nodes, scratch.crew, network.tasks[task].members
    sort_by_time(network, routes, scratch, 0.0)
    visit, (low, high) = visit_of(network, routes, task), position_window(network, routes, task)
    member = task
    for slot in range(size):
        crew[slot].member, member = member, nodes[member].mate
    for usv in range(len(routes.boats)):
        crew[usv].before, crew[usv].by_score = len(routes.order) + usv, usv
        crew[usv].noise = NOISE * uniform(scratch.random)

    least, best_cut, ready = np.inf, -1, visit.ready
    for cut in range(high + 1):
        passed = routes.order[cut] if cut < high else NOBODY
        if passed != NOBODY and nodes[passed].usv == NOBODY:
            continue
        if cut > low and (passed == NOBODY or _is_promising(network, routes, scratch, task, passed, ready)):
            if _is_hopeless(network, prices, visit, ready, least):
                break
            scratch.weighed[0] += 2 * len(routes.boats) + 6 * size
            _score(network, sea, rescue, routes, prices, scratch, visit, ready)
            if _match(rescue, scratch, size):
                cost = _weigh_team(network, sea, rescue, routes, prices, scratch, visit)
                if cost < least and (best_cut < 0 or uniform(scratch.random) >= BLINK):
                    least, best_cut = cost, cut
                    for slot in range(size):
                        scratch.best_crew[slot] = crew[slot]
        if passed != NOBODY:
            ready = max(ready, nodes[passed].end)
        while passed != NOBODY:
            crew[nodes[passed].usv].before, passed = passed, nodes[passed].mate
    if best_cut < 0:
        return
    move_between(routes, task, best_cut - 1, best_cut)
    for slot in range(size):
        seat = scratch.best_crew[slot]
        edit(routes, seat.follows).call, node = seat.call_in, edit(routes, seat.member)
        node.call, node.boards = seat.call_out, seat.boards
        put_on(network, sea, rescue, routes, seat.member, seat.follows, seat.hold)


@inlined
def _is_promising(
    network: Network, routes: Routes, scratch: Scratch, task: int, passed: int, ready: int
) -> bool:
    """Whether to try the cut before the task `passed`. All tasks before that one have ended at `ready`."""
    node = routes.nodes[passed]
    if not network.has_positions:
        # Nothing is gained by going before a task that has ended by then.
        return bool(node.end > ready)
    # About when it ended before the ruin, next to a near task, or by chance.
    found = ready <= routes.kept_nodes[task].end <= node.end
    for near in network.near[task, : NEIGHBORS_TRIED + 1]:
        found |= near == passed or near == routes.nodes[node.previous].place
    return bool(found or below(scratch.random, len(routes.order)) < CUTS_BY_CHANCE)


@inlined
def _is_hopeless(network: Network, prices: Record, visit: Visit, ready: int, least: float) -> bool:
    """Without legs: whether a start at `ready` or later must cost more than `least`."""
    rules = network.tasks[visit.task]
    work = rules.members * (prices.resource * rules.least_resource + prices.busy * rules.least_duration)
    path = ready + rules.least_duration + visit.tail
    return bool(not network.has_positions and work + prices.path * path >= least)


@subroutine
def _weigh_member(
    network: Network, sea: Sea, rescue: Rescue, routes: Routes, prices: Record, visit: Visit, before: int
) -> Place:
    return weigh(network, sea, rescue, routes, prices, visit, before, nowhere(np.inf))


@inlined
def _score(
    network: Network,
    sea: Sea,
    rescue: Rescue,
    routes: Routes,
    prices: Record,
    scratch: Scratch,
    visit: Visit,
    ready: int,
) -> None:
    """Sort the USVs by what each would cost as a member, if the team began no sooner than `ready`."""
    crew, size = scratch.crew, network.tasks[visit.task].members
    for position in range(len(routes.boats)):
        usv = crew[position].by_score
        score = np.inf
        if network.option_of[visit.task, usv] != NONE:
            share = min((visit.boards + size - 1) // size, routes.boats[usv].capacity)
            alone = Visit(visit.task, share, ready, 0, visit.latest_end, visit.tail, False)
            place = _weigh_member(network, sea, rescue, routes, prices, alone, crew[usv].before)
            score = place.cost + crew[usv].noise + prices.overload * max(0, visit.boards // size - share)
        crew[usv].score = score
        while position and crew[crew[position - 1].by_score].score > score:
            crew[position].by_score = crew[position - 1].by_score
            position -= 1
        crew[position].by_score = usv


@inlined
def _match(rescue: Rescue, scratch: Scratch, size: int) -> bool:
    """Give each seat a `holder`, taking USVs by score wherever an augmenting path makes room for them."""
    crew, queue, seated = scratch.crew, scratch.queue, 0
    for slot in range(size):
        crew[slot].holder, crew[slot].came_from = NOBODY, size
    for position in range(rescue.may.shape[1]):
        usv = crew[position].by_score
        if crew[usv].score == np.inf:
            break
        # A seat that an earlier search reached in vain leads nowhere still.
        free, mover, source, done, queued = NOBODY, usv, NOBODY, 0, 0
        while True:
            for slot in range(size):
                if crew[slot].came_from == size and rescue.may[crew[slot].member, mover]:
                    crew[slot].came_from, queue[queued] = source, slot
                    queued += 1
                    if crew[slot].holder == NOBODY:
                        free = slot
                        break
            if free != NOBODY or done == queued:
                break
            source, mover = queue[done], crew[queue[done]].holder
            done += 1
        if free == NOBODY:
            continue
        while crew[free].came_from != NOBODY:
            source = crew[free].came_from
            crew[free].holder, free = crew[source].holder, source
        crew[free].holder = usv
        for index in range(queued):
            crew[queue[index]].came_from = size
        seated += 1
        if seated == size:
            return True
    return False


@inlined
def _weigh_team(
    network: Network, sea: Sea, rescue: Rescue, routes: Routes, prices: Record, scratch: Scratch, visit: Visit
) -> float:
    """The cost of the seated team, whose members all start when the last one can."""
    crew, size, hold = scratch.crew, network.tasks[visit.task].members, 0
    for slot in range(size):
        crew[slot].follows, crew[slot].boards = crew[crew[slot].holder].before, 0
        hold = max(hold, network.duration[network.option_of[visit.task, crew[slot].holder]])
    if visit.boards:
        _share(routes, scratch, size, visit.boards)
    start, cost, delay, again = visit.ready, 0.0, 0.0, True
    while again:
        cost, delay, again = 0.0, 0.0, False
        for slot in range(size):
            seat = crew[slot]
            member = Visit(visit.task, seat.boards, start, hold, visit.latest_end, visit.tail, visit.strict)
            place = _weigh_member(network, sea, rescue, routes, prices, member, seat.follows)
            if place.before < 0:
                return np.inf
            if place.start > start:
                start, again = place.start, again or slot > 0
            seat.call_in, seat.call_out, seat.hold = place.call_in, place.call_out, hold
            cost, delay = cost + place.cost - place.delay, max(delay, place.delay)
    return cost + delay


@inlined
def _share(routes: Routes, scratch: Scratch, size: int, persons: int) -> None:
    """Fill the room that the members' trips have, then what a call would make; the rest overload one."""
    first = below(scratch.random, size)
    for turn in range(2 * size):
        seat = scratch.crew[(first + turn) % size]
        before = routes.nodes[seat.follows]
        room = routes.boats[seat.holder].capacity
        if turn < size:
            room = (routes.nodes[before.next].room if before.call == NO_CALL else room) - before.load
        more = min(persons, max(0, room - seat.boards))
        seat.boards += more
        persons -= more
    scratch.crew[first].boards += persons
