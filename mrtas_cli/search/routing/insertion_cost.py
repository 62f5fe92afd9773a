"""What it costs to insert a task after one node of a route. Every rule of the mission is priced here.

The cost of an insertion is the sum of three parts:

1. The detour: the resource and the busy time that the task and its two legs add to the route.
2. Time: the route's overrun of the cap on MCT, the wait, the lateness and the delay to lives of this task
   and of the later stops that it holds up, and any time past a hard limit.
3. Loads: the persons over the USV's capacity, the resource over its endurance, and the time until persons are
   landed.

The parts are added in this order, and an insertion is given up as soon as it costs as much as the best one
so far. Most are given up after the detour, which is the quickest to work out. The third part is negative
where a call mends an excess that the route had already, so this can overlook such a gain.
`calls.py` looks for those gains separately.
"""

from typing import NamedTuple

import numpy as np

from mrtas_cli.jit import inlined
from mrtas_cli.search.kernels.bundles import NONE, Sea
from mrtas_cli.search.kernels.legs import sailing, switching
from mrtas_cli.search.routing.bundles import Network, Nodes, Rescue, Routes, Tasks
from mrtas_cli.search.routing.landings import added_landing
from mrtas_cli.search.routing.loads import added_excess, after_leg, after_work, cargo_leaving
from mrtas_cli.search.routing.records import (
    NO_CALL,
    NO_NODE,
    BoatRecord,
    Node,
    Prices,
    RescueNode,
    TaskRecord,
)
from mrtas_cli.search.routing.relays import relay_legs
from mrtas_cli.search.routing.route_legs import RouteLeg, direct_leg, leg_between, quickest_leg_with_call

# The ways to and from a task, in the order in which they are tried.
DIRECT, CALL_BEFORE, CALL_AFTER, CALL_ON_BOTH_LEGS, RELAYS = range(5)


class InsertionRequest(NamedTuple):
    """A task that is to be inserted, with what its window, precedence and its team demand."""

    task: int
    # The persons whom this USV takes on board.
    boards: int
    earliest_start: int
    # An end after this breaks a hard limit: the task's own, or that of a successor.
    latest_end: int
    # The longest chain of work and legs that follows it through its successors.
    tail_after: int
    # It lasts at least this long. That is 0 for a task that one USV does alone.
    team_duration: int
    # Whether an insertion that breaks a hard limit is ruled out, rather than priced.
    must_keep_limits: bool


class Insertion(NamedTuple):
    """One way to insert a task, and its cost."""

    cost: float
    # The part of the cost that is for time.
    time_cost: float
    # The node after which the task goes, or NO_NODE if there is no such insertion.
    before: int
    # The chains of havens that are called at just before the task and just after it, or NO_CALL.
    call_before: int
    call_after: int
    start: int
    # How much it adds to the USV's overload and overspend. A call can make these negative.
    overload: int
    overspend: int
    breaks_limit: bool


@inlined
def no_insertion() -> Insertion:
    """Any real insertion costs less than this. It counts as breaking a limit, so that the search goes on."""
    return Insertion(np.inf, 0.0, NO_NODE, NO_CALL, NO_CALL, 0, 0, 0, True)


@inlined
def request_for(task: int, rules: TaskRecord, node: Node, is_linked: bool) -> InsertionRequest:
    """The request of a task that has no route. An optional task goes only where it keeps the limits."""
    earliest_start, latest_end, tail_after = rules.release, rules.hard_deadline, 0
    if is_linked:
        # While a task has no route, the times of its node are those that precedence alone gives it.
        earliest_start = max(earliest_start, node.end - node.duration)
        latest_end = min(latest_end, node.latest_start + node.duration)
        tail_after = node.tail - node.duration
    return InsertionRequest(task, rules.persons, earliest_start, latest_end, tail_after, 0, rules.is_optional)


@inlined
def cheapest_insertion(
    network: Network,
    sea: Sea,
    rescue: Rescue | None,
    routes: Routes,
    prices: Prices,
    request: InsertionRequest,
    before: int,
    best: Insertion,
) -> Insertion:
    """The cheapest insertion just after the node `before`, or `best` if none costs less than that.

    The USV sails straight to the task and straight on, in place of its old leg and any call on that. If it
    would then be over its capacity or endurance, or carry survivors past the place of that call, a call is
    tried before the task, after it, and on both legs. If the tank still runs dry, relays are the last resort.
    """
    node, task = routes.nodes[before], request.task
    usv, next_place = node.usv, routes.nodes[node.next].place
    if network.option_of[task, usv] == NONE:
        return best
    # Sailing takes as long either way, and the task's own row of the table of distances is in the cache.
    time_in, resource_in = sailing(sea, usv, task, node.place)
    direct_in = direct_leg(time_in + switching(sea, usv, node.place, task), resource_in)
    direct_out = leg_between(sea, None, usv, task, NO_CALL, next_place)
    calling_in, calling_out, needs_fuel = direct_in, direct_out, False

    for way in range(RELAYS + 1):
        leg_in = direct_in if way in (DIRECT, CALL_AFTER) else calling_in
        leg_out = direct_out if way in (DIRECT, CALL_BEFORE) else calling_out
        insertion = _insertion_by_legs(
            network, rescue, routes, prices, request, before, leg_in, leg_out, best.cost
        )
        if insertion.cost < best.cost and not (insertion.breaks_limit and request.must_keep_limits):
            best = insertion
        if rescue is None:
            break
        if way == DIRECT:
            # A call lengthens the detour, so it can pay only by mending a load or by landing persons sooner.
            needs_fuel = insertion.overspend > 0
            loses_landing = prices.landing > 0 and node.call != NO_CALL and insertion.before != NO_NODE
            if not (insertion.overload > 0 or needs_fuel or loses_landing) or len(rescue.havens) == 0:
                break
            calling_in = quickest_leg_with_call(sea, rescue, usv, node.place, task, needs_fuel)
            calling_out = quickest_leg_with_call(sea, rescue, usv, task, next_place, needs_fuel)
        elif way == CALL_ON_BOTH_LEGS:
            if not (needs_fuel and best.breaks_limit and len(rescue.havens) > 1):
                break
            boat, resource = routes.boats[usv], network.resource[network.option_of[task, usv]]
            calling_in, calling_out = relay_legs(
                sea, rescue, boat, node, routes.nodes[node.next], task, request.boards, resource
            )
    return best


@inlined
def _insertion_by_legs(
    network: Network,
    rescue: Rescue | None,
    routes: Routes,
    prices: Prices,
    request: InsertionRequest,
    before: int,
    leg_in: RouteLeg,
    leg_out: RouteLeg,
    cutoff: float,
) -> Insertion:
    """The insertion with these two legs, or none if its detour and its time cost `cutoff` or more."""
    node = routes.nodes[before]
    boat, option = routes.boats[node.usv], network.option_of[request.task, node.usv]
    duration, resource = max(network.duration[option], request.team_duration), network.resource[option]

    # 1. The detour.
    added_resource = leg_in.resource + resource + leg_out.resource - node.leg_resource
    added_time = leg_in.time + duration + leg_out.time - node.leg_time
    cost = prices.resource * added_resource + prices.busy * added_time
    if cost >= cutoff:
        return no_insertion()

    # 2. Time.
    start = max(request.earliest_start, node.end + leg_in.time)
    if network.is_timed:
        end = start + duration
        time_cost, overdue = _cost_of_delay(
            network.tasks, rescue, routes.nodes, boat, prices, request, node, end, leg_out.time, cutoff - cost
        )
    else:
        time_cost, overdue = _cost_of_longer_route(prices, boat, added_time)
    time_cost += prices.overdue * overdue
    cost += time_cost
    if cost >= cutoff or (overdue > 0 and request.must_keep_limits):
        return no_insertion()

    # 3. Loads.
    if rescue is None:
        overload = 0
        overspend = max(0, boat.spent + added_resource - boat.budget) - boat.overspend
    else:
        cargo = after_work(after_leg(boat, cargo_leaving(node), leg_in), request.boards, resource)
        overload, overspend = added_excess(boat, node, routes.nodes[node.next], cargo, leg_out)
        if prices.landing > 0:
            boarding = network.tasks[request.task].urgency_per_person * request.boards
            following, end = routes.nodes[node.next], start + duration
            cost += prices.landing * _landing_by_legs(node, following, boarding, end, leg_in, leg_out)
    cost += prices.overload * overload + prices.overspend * overspend

    breaks_limit = max(overdue, overload, overspend) > 0
    return Insertion(
        cost, time_cost, before, leg_in.call, leg_out.call, start, overload, overspend, breaks_limit
    )


@inlined
def _landing_by_legs(
    node: RescueNode, following: RescueNode, boarding: float, end: int, leg_in: RouteLeg, leg_out: RouteLeg
) -> float:
    """As `added_landing`, for a task that ends at `end`, and at which the urgency `boarding` comes aboard."""
    if leg_in.call == NO_CALL:
        return added_landing(node, following, node.urgency_aboard + boarding, end, leg_out)
    landed_on_the_way = node.urgency_aboard * (node.end + leg_in.landed_after)
    return landed_on_the_way + added_landing(node, following, boarding, end, leg_out)


@inlined
def _cost_of_delay(
    tasks: Tasks,
    rescue: Rescue | None,
    nodes: Nodes,
    boat: BoatRecord,
    prices: Prices,
    request: InsertionRequest,
    previous: Node,
    end: int,
    time_out: int,
    cutoff: float,
) -> tuple[float, int]:
    """What a task costs in MCT, wait and lateness, and the overdue time that it adds.

    It follows the node `previous`, ends at `end`, and is left by a leg that takes `time_out`. Once the cost
    is `cutoff`, the later stops are not counted.
    """
    following, arrival = nodes[previous.next], end + time_out
    cost = completion_cost(prices, boat, following, arrival, end + request.tail_after)
    if rescue is not None and rescue.delays_cost:
        rules = tasks[request.task]
        own_lateness = max(0, end - rules.soft_deadline)
        cost += prices.wait * rules.urgency * end + prices.lateness * own_lateness
        cost += cost_to_lives(prices, rules, 0, end)
        cost += holdup_cost(tasks, nodes, prices, following, arrival, cutoff - cost)
    overdue = added_overdue(previous, following, arrival) + max(0, end - request.latest_end)
    return cost, overdue


@inlined
def _cost_of_longer_route(prices: Prices, boat: BoatRecord, added_time: int) -> tuple[float, int]:
    """As `_cost_of_delay`, for a mission in which no USV ever waits. The route simply ends later."""
    finish = boat.ready + boat.busy + added_time
    cost = overrun_cost(prices, boat, finish) - overrun_cost(prices, boat, boat.finish)
    return cost, max(0, finish - max(boat.latest_finish, boat.finish))


@inlined
def overrun_cost(prices: Prices, boat: BoatRecord, finish: int) -> float:
    """What a USV's finish costs. It is convex, so that the longest routes count most and work is shared."""
    overrun = max(0.0, finish - boat.threshold)
    return prices.steepness * overrun * overrun / 2


@inlined
def completion_cost(prices: Prices, boat: BoatRecord, node: Node, arrival: int, other_path: int) -> float:
    """What it costs in MCT if the USV reaches the node at `arrival`.

    A path is a time and the tail that follows it: the plan cannot be complete sooner. `other_path` is one
    that the same change makes elsewhere, through the successors of an inserted task.
    """
    old_path = max(boat.finish, node.end - node.duration + node.tail)
    new_path = max(other_path, arrival + node.tail)
    added_overrun = overrun_cost(prices, boat, max(old_path, new_path)) - overrun_cost(prices, boat, old_path)
    return added_overrun + prices.path * new_path


@inlined
def added_overdue(previous: Node, node: Node, arrival: int) -> int:
    """How much further past a hard limit the plan gets if the USV reaches the node at `arrival`."""
    old_arrival, old_start = previous.end + previous.leg_time, node.end - node.duration
    return max(0, arrival - max(old_arrival, old_start, node.latest_start))


@inlined
def cost_to_lives(prices: Prices, rules: TaskRecord, old_end: int, end: int) -> float:
    """What it costs in the first steps of the ranking if a task ends at `end`, which is after `old_end`."""
    if not rules.life_urgency:
        return 0.0
    later = end - old_end
    more_lateness = max(0, end - max(old_end, rules.soft_deadline))
    further_behind = max(0, end - max(old_end, rules.protected_end))
    per_urgency = prices.rescue * later + prices.lives_late * more_lateness
    return rules.life_urgency * per_urgency + prices.behind * further_behind


@inlined
def holdup_cost(tasks: Tasks, nodes: Nodes, prices: Prices, node: Node, arrival: int, enough: float) -> float:
    """What it costs in wait, lateness and lives, from the node on, if the USV reaches it at `arrival`.

    The count ends at a stop that has the slack to absorb the delay, or once the cost is `enough`.
    """
    cost = 0.0
    while node.place < len(tasks) and arrival + node.duration > node.end and cost < enough:
        rules, end = tasks[node.place], arrival + node.duration
        cost += prices.wait * rules.urgency * (end - node.end)
        cost += prices.lateness * max(0, end - max(node.end, rules.soft_deadline))
        cost += cost_to_lives(prices, rules, node.end, end)
        arrival = end + node.leg_time
        node = nodes[node.next]
    return cost
