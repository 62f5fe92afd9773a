"""Insert a task that needs several USVs where it costs least.

A cut splits the topological order into the tasks before it and the rest. Every member does the task just
after its last stop before one cut, so the members cannot wait for one another in a circle.
"""

import numpy as np

from mrtas_cli.jit import inlined, subroutine
from mrtas_cli.search.kernels.bundles import NONE, RandomState, Sea
from mrtas_cli.search.kernels.chance import below, uniform
from mrtas_cli.search.routing.bundles import Network, Nodes, Rescue, Routes, Scratch, TeamScratch
from mrtas_cli.search.routing.editing import edit, put_on
from mrtas_cli.search.routing.insertion import blinks
from mrtas_cli.search.routing.insertion_cost import cheapest_insertion
from mrtas_cli.search.routing.insertion_request import Insertion, InsertionRequest, no_insertion, request_for
from mrtas_cli.search.routing.ordering import move_between, position_window, sort_by_time
from mrtas_cli.search.routing.parameters import TEAMS
from mrtas_cli.search.routing.records import NO_CALL, NO_NODE, NO_USV, Prices
from mrtas_cli.search.routing.seating import fill_seats, share_persons
from mrtas_cli.search.routing.time_cost import delay_cost

NO_CUT = -1


@subroutine
def choose_team(
    network: Network, sea: Sea, rescue: Rescue, routes: Routes, prices: Prices, scratch: Scratch, task: int
) -> tuple[int, float]:
    """Find the task's cheapest cut and team. Returns the cut or NO_CUT, and the cost.

    The team is left in `scratch.team.best_seats`.
    """
    nodes, team, rules = routes.nodes, scratch.team, network.tasks[task]
    size = rules.team_size
    sort_by_time(network, routes, scratch.keys, 0.0)
    request = request_for(task, rules, nodes[task], network.is_linked, rules.persons, False, NO_CALL)
    low, high = position_window(network, routes.position, task)
    _begin_at_origins(team, nodes, task, len(routes.order), scratch.random)

    best_cut, least_cost = NO_CUT, np.inf
    # By this time the task may start, and all tasks before the cut have ended.
    cut_time = request.earliest_start
    for cut in range(high + 1):
        next_task = routes.order[cut] if cut < high else NO_NODE
        if next_task != NO_NODE and nodes[next_task].usv == NO_USV:
            continue
        if cut > low and _is_promising(network, routes, scratch.random, task, next_task, cut_time):
            if _cost_bound(network, prices, request, cut_time) >= least_cost:
                break
            priced = _score_candidates(
                network, sea, rescue, routes, prices, team, request, cut_time, least_cost
            )
            scratch.priced[0] += TEAMS.insertions_per_usv * priced
            if fill_seats(rescue.can_fill, team, size, scratch.queue):
                scratch.priced[0] += TEAMS.insertions_per_seat * size
                cost = _team_cost(network, sea, rescue, routes, prices, team, request, scratch.random)
                if cost < least_cost and (best_cut == NO_CUT or not blinks(scratch.random)):
                    best_cut, least_cost = cut, cost
                    for seat in range(size):
                        team.best_seats[seat] = team.seats[seat]
        # The cut moves past the next task, on the route of each of its members.
        member = next_task
        while member != NO_NODE:
            cut_time = max(cut_time, nodes[next_task].end)
            team.candidates[nodes[member].usv].before = member
            member = nodes[member].next_member
    return best_cut, least_cost


@subroutine
def insert_team(
    network: Network, sea: Sea, rescue: Rescue, routes: Routes, team: TeamScratch, task: int, cut: int
) -> None:
    """Put the task on the routes of the team that `choose_team` found, and into the order at its cut."""
    move_between(routes, task, cut - 1, cut)
    for index in range(network.tasks[task].team_size):
        seat = team.best_seats[index]
        edit(routes, seat.before).call = seat.call_before
        node = edit(routes, seat.node)
        node.call, node.boards = seat.call_after, seat.boards
        put_on(network, sea, rescue, routes, seat.node, seat.before, seat.team_duration)


@inlined
def _begin_at_origins(
    team: TeamScratch, nodes: Nodes, task: int, task_count: int, random: RandomState
) -> None:
    """Set up the task's seats, and the candidates for the first cut."""
    seat, member = 0, task
    while member != NO_NODE:
        team.seats[seat].node = member
        seat, member = seat + 1, nodes[member].next_member
    for usv in range(len(team.candidates)):
        team.candidates[usv].before = task_count + usv
        team.candidates[usv].noise = TEAMS.noise * uniform(random)
        team.by_score[usv] = usv


@inlined
def _is_promising(
    network: Network, routes: Routes, random: RandomState, task: int, next_task: int, cut_time: int
) -> bool:
    """Whether to try the cut just before `next_task`. The last cut, which has none, is always tried."""
    if next_task == NO_NODE:
        return True
    node = routes.nodes[next_task]
    if not network.has_positions:
        # Nothing is gained by going before a task that has ended by then.
        return node.end > cut_time
    if cut_time <= routes.saved_nodes[task].end <= node.end:
        # This is about where the task was before it was removed.
        return True
    # The first of the nearest tasks is the task itself.
    for index in range(min(TEAMS.neighbors_tried + 1, network.nearest.shape[1])):
        neighbor = network.nearest[task, index]
        if neighbor == next_task or neighbor == routes.nodes[node.previous].place:
            return True
    return below(random, len(routes.order)) < TEAMS.random_cuts


@inlined
def _cost_bound(network: Network, prices: Prices, request: InsertionRequest, start: int) -> float:
    """Hardly any team that starts at `start` or later costs less than this."""
    rules = network.tasks[request.task]
    work = rules.team_size * (prices.resource * rules.least_resource + prices.busy * rules.least_duration)
    end = start + rules.least_duration
    return work + prices.path * (end + request.tail_after) + delay_cost(prices, rules, rules.persons, 0, end)


@subroutine
def _member_insertion(
    network: Network,
    sea: Sea,
    rescue: Rescue,
    routes: Routes,
    prices: Prices,
    request: InsertionRequest,
    before: int,
    cutoff: float,
) -> Insertion:
    """`cheapest_insertion` as a subroutine, so that its two uses here are compiled only once."""
    return cheapest_insertion(network, sea, rescue, routes, prices, request, before, no_insertion(cutoff))


@inlined
def _score_candidates(
    network: Network,
    sea: Sea,
    rescue: Rescue,
    routes: Routes,
    prices: Prices,
    team: TeamScratch,
    request: InsertionRequest,
    cut_time: int,
    cutoff: float,
) -> int:
    """Sort the USVs by what each would cost with an even share of the persons, starting from `cut_time`.

    One that costs `cutoff` or more is no candidate. Returns the number of insertions that were priced.
    """
    task, candidates, by_score = request.task, team.candidates, team.by_score
    rules, priced = network.tasks[task], 0
    size = rules.team_size
    smaller_share, larger_share = request.boards // size, (request.boards + size - 1) // size
    for position in range(len(by_score)):
        usv = by_score[position]
        candidate = candidates[usv]
        candidate.score = np.inf
        if rules.has_equal_roles and position >= size:
            # Only the cheapest get a seat, so the others need not be priced to the end.
            cutoff = min(cutoff, candidates[by_score[size - 1]].score)
        if network.option_of[task, usv] != NONE:
            priced += 1
            boards = min(larger_share, routes.boats[usv].capacity)
            handicap = candidate.noise + prices.overload * max(0, smaller_share - boards)
            alone = InsertionRequest(
                task, boards, cut_time, request.latest_end, request.tail_after, 0, False, False, NO_CALL
            )
            insertion = _member_insertion(
                network, sea, rescue, routes, prices, alone, candidate.before, cutoff
            )
            if insertion.before != NO_NODE:
                candidate.score = insertion.cost + handicap
        # A step of insertion sort.
        while position > 0 and candidates[by_score[position - 1]].score > candidate.score:
            by_score[position] = by_score[position - 1]
            position -= 1
        by_score[position] = usv
    return priced


@inlined
def _team_cost(
    network: Network,
    sea: Sea,
    rescue: Rescue,
    routes: Routes,
    prices: Prices,
    team: TeamScratch,
    request: InsertionRequest,
    random: RandomState,
) -> float:
    """The cost of the seated team. Each seat is given its persons and its calls on the way.

    Every member pays for its own detour and loads. Time is paid for once, by the member whom it costs most.
    """
    task, seats = request.task, team.seats
    size, team_duration = network.tasks[task].team_size, 0
    for index in range(size):
        seat = seats[index]
        seat.before, seat.boards = team.candidates[seat.usv].before, 0
        team_duration = max(team_duration, network.duration[network.option_of[task, seat.usv]])
    if request.boards:
        share_persons(routes.nodes, routes.boats, seats, size, request.boards, len(rescue.havens) > 0, random)

    # All start when the last one can. If a member puts the start off, those before it are priced again.
    start = request.earliest_start
    while True:
        cost, time_cost, is_settled = 0.0, 0.0, True
        for index in range(size):
            seat = seats[index]
            member = InsertionRequest(
                task,
                seat.boards,
                start,
                request.latest_end,
                request.tail_after,
                team_duration,
                request.must_keep_limits,
                False,
                NO_CALL,
            )
            insertion = _member_insertion(network, sea, rescue, routes, prices, member, seat.before, np.inf)
            if insertion.before == NO_NODE:
                return np.inf
            if insertion.start > start:
                start = insertion.start
                if index > 0:
                    is_settled = False
            seat.call_before, seat.call_after = insertion.call_before, insertion.call_after
            seat.team_duration = team_duration
            cost = cost + insertion.cost - insertion.time_cost
            time_cost = max(time_cost, insertion.time_cost)
        if is_settled:
            return cost + time_cost
