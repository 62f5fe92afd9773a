"""Insert a task that needs several USVs where it costs least.

A cut splits the topological order into the tasks before it and the rest. Every member does the task just
after its last stop before one cut, so the members cannot wait for one another in a circle.
"""

import numpy as np

from mrtas_cli.jit import inlined, subroutine
from mrtas_cli.search.kernels.bundles import NONE, RandomState, Sea
from mrtas_cli.search.kernels.chance import below, uniform
from mrtas_cli.search.routing.bundles import Network, Nodes, Rescue, Routes, Scratch, TeamScratch
from mrtas_cli.search.routing.editing import edit, keeping_pace, put_on
from mrtas_cli.search.routing.insertion import blinks
from mrtas_cli.search.routing.insertion_cost import cheapest_insertion
from mrtas_cli.search.routing.insertion_request import InsertionRequest, no_insertion
from mrtas_cli.search.routing.knock_on import knock_on_cost, put_off, put_off_successors
from mrtas_cli.search.routing.loads import room_after
from mrtas_cli.search.routing.measures import least_detour_cost
from mrtas_cli.search.routing.ordering import move_between, position_window, sort_by_time
from mrtas_cli.search.routing.parameters import TEAMS
from mrtas_cli.search.routing.records import NO_CALL, NO_NODE, NO_USV, Prices
from mrtas_cli.search.routing.screening import insertion_bound
from mrtas_cli.search.routing.seating import fill_seats, share_persons
from mrtas_cli.search.routing.time_cost import delay_cost

NO_CUT = -1


@subroutine
def choose_team(
    network: Network,
    sea: Sea,
    rescue: Rescue,
    routes: Routes,
    prices: Prices,
    scratch: Scratch,
    request: InsertionRequest,
) -> tuple[int, float]:
    """Find the task's cheapest cut and team. Returns the cut or NO_CUT, and the cost.

    The team is left in `scratch.team.best_seats`.
    """
    nodes, team, task = routes.nodes, scratch.team, request.task
    size = network.tasks[task].team_size
    sort_by_time(network, routes, scratch.keys, 0.0)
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
            _score_candidates(network, sea, rescue, routes, prices, scratch, request, cut_time, least_cost)
            if fill_seats(rescue.can_fill, team, size, scratch.queue):
                scratch.priced[0] += TEAMS.bounds_per_seat * size
                cost = _team_cost(network, sea, rescue, routes, prices, scratch, request, least_cost)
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
    """No team that starts at `start` or later costs less than this, unless it saves its members a call."""
    rules = network.tasks[request.task]
    work, end = least_detour_cost(prices, rules), start + rules.least_duration
    return work + prices.path * (end + request.tail_after) + delay_cost(prices, rules, rules.persons, 0, end)


@inlined
def _score_candidates(
    network: Network,
    sea: Sea,
    rescue: Rescue,
    routes: Routes,
    prices: Prices,
    scratch: Scratch,
    request: InsertionRequest,
    cut_time: int,
    cutoff: float,
) -> None:
    """Sort the USVs by the least that each would cost with an even share of the persons, from `cut_time` on.

    One that costs `cutoff` or more is no candidate.
    """
    task, candidates, by_score = request.task, scratch.team.candidates, scratch.team.by_score
    size = network.tasks[task].team_size
    smaller_share, larger_share = request.boards // size, (request.boards + size - 1) // size
    for position in range(len(by_score)):
        usv = by_score[position]
        candidate = candidates[usv]
        candidate.score = np.inf
        if network.option_of[task, usv] != NONE:
            scratch.priced[0] += TEAMS.bounds_per_usv
            boards = min(larger_share, routes.boats[usv].capacity)
            alone = InsertionRequest(
                task, boards, cut_time, request.latest_end, request.tail_after, 0, False, False, NO_CALL
            )
            bound = insertion_bound(network, sea, rescue, routes, prices, alone, candidate.before)
            if bound < cutoff:
                candidate.score = bound + candidate.noise + prices.overload * max(0, smaller_share - boards)
                has_call = routes.nodes[candidate.before].call != NO_CALL
                if has_call or room_after(routes.nodes, candidate.before) < boards:
                    candidate.score += TEAMS.call_handicap
        # A step of insertion sort.
        while position > 0 and candidates[by_score[position - 1]].score > candidate.score:
            by_score[position] = by_score[position - 1]
            position -= 1
        by_score[position] = usv


@inlined
def _team_cost(
    network: Network,
    sea: Sea,
    rescue: Rescue,
    routes: Routes,
    prices: Prices,
    scratch: Scratch,
    request: InsertionRequest,
    cutoff: float,
) -> float:
    """The cost of the seated team, counted up to `cutoff`. Each seat is given its persons and its calls.

    Every member pays for its own detour and loads. Time is paid for once, by the member whom it costs most,
    and so is each stop that any of them holds up.
    """
    task, seats, nodes = request.task, scratch.team.seats, routes.nodes
    size, team_duration = network.tasks[task].team_size, 0
    for index in range(size):
        seat = seats[index]
        seat.before, seat.boards = scratch.team.candidates[seat.usv].before, 0
        team_duration = max(team_duration, network.duration[network.option_of[task, seat.usv]])
    if request.boards:
        share_persons(
            nodes, routes.boats, seats, size, request.boards, len(rescue.havens) > 0, scratch.random
        )

    # All start when the last one can. If a member puts the start off, those before it are priced again.
    start, cost, time_cost, is_settled = request.earliest_start, 0.0, 0.0, False
    while not is_settled:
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
            too_dear = no_insertion(cutoff - cost)
            insertion = cheapest_insertion(
                network, sea, rescue, routes, prices, member, seat.before, too_dear
            )
            if insertion.before == NO_NODE:
                return np.inf
            if insertion.start > start:
                start = insertion.start
                if index > 0:
                    is_settled = False
            seat.call_before, seat.call_after = insertion.call_before, insertion.call_after
            seat.team_duration, seat.arrival = team_duration, insertion.arrival
            cost += insertion.cost - insertion.time_cost - insertion.holdup_cost
            cost += prices.resource * keeping_pace(network, sea, task, seat.usv, team_duration)
            time_cost = max(time_cost, insertion.time_cost)

    cost += time_cost
    if rescue.delays_cost:
        for index in range(size):
            put_off(routes, scratch.delays, nodes[seats[index].before].next, seats[index].arrival)
        put_off_successors(network, routes, scratch.delays, task, start + team_duration)
        cost += knock_on_cost(network, routes, prices, scratch, cutoff - cost)
    return cost
