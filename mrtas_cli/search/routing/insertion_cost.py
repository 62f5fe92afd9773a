"""What it costs to insert a task after one node of a route. Every rule of the mission is priced here.

The cost of an insertion is the sum of three parts:

1. The detour: the resource and the busy time that the task and its two legs add to the route.
2. Time: the route's overrun of the cap on MCT, the wait, the lateness and the delay to lives of this task
   and of the later stops that it holds up, and any time past a hard limit.
3. Loads: the persons over the USV's capacity, the resource over its endurance, and the time until persons are
   landed.

The parts are added in this order, and an insertion is given up as soon as it costs as much as the best one
so far. Most never get here, since `screening` rules them out. The third part is negative where a call mends
an excess that the route had already, so both can overlook such a gain. `calls` looks for those separately.
"""

from typing import NamedTuple

import numpy as np

from mrtas_cli.jit import inlined, subroutine
from mrtas_cli.search.kernels.bundles import NONE, Sea
from mrtas_cli.search.kernels.legs import calm_miles_to, switching, transit_over
from mrtas_cli.search.routing.bundles import Network, Rescue, Routes
from mrtas_cli.search.routing.crowds import is_visit_to
from mrtas_cli.search.routing.insertion_calls import call_may_pay, legs_by_relays, legs_with_calls
from mrtas_cli.search.routing.insertion_request import (
    Insertion,
    InsertionRequest,
    boards_that_fit,
    no_insertion,
)
from mrtas_cli.search.routing.landing_rules import Detour, price_detour
from mrtas_cli.search.routing.landings import added_landing
from mrtas_cli.search.routing.loads import added_excess, after_leg, after_work, cargo_leaving
from mrtas_cli.search.routing.records import (
    NO_CALL,
    NO_NODE,
    Prices,
    RescueNode,
)
from mrtas_cli.search.routing.route_legs import RouteLeg, direct_leg, has_chains, leg_between
from mrtas_cli.search.routing.time_cost import (
    added_overdue,
    completion_cost,
    delay_cost,
    holdup_cost,
    longer_route_cost,
)


class _DirectWays(NamedTuple):
    """The legs to and from a task without any call, from the node `before`."""

    before: int
    leg_in: RouteLeg
    leg_out: RouteLeg
    # Whether the USV would run dry on them.
    needs_fuel: bool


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

    The USV sails straight to the task and straight on, in place of its old leg and any call on that. Ways by
    havens are tried only if a call may pay, or if the request names one.
    """
    node, task = routes.nodes[before], request.task
    usv, next_place = node.usv, routes.nodes[node.next].place
    if network.option_of[task, usv] == NONE:
        return best
    if rescue is not None and request.call_before != NO_CALL:
        return _cheapest_by_relays(network, sea, rescue, routes, prices, request, before, best)

    time_in, resource_in = transit_over(sea, usv, calm_miles_to(sea, task, node.place))
    leg_in = direct_leg(time_in + switching(sea, usv, node.place, task), resource_in)
    leg_out = leg_between(sea, None, usv, task, NO_CALL, next_place)
    direct = _insertion_by_legs(network, rescue, routes, prices, request, before, leg_in, leg_out, best.cost)
    best = _cheaper(direct, best, request)
    if rescue is not None and call_may_pay(
        rescue, routes, prices, network.tasks[task], request, node, direct
    ):
        ways = _DirectWays(before, leg_in, leg_out, needs_fuel=direct.overspend > 0)
        return _cheapest_with_calls(network, sea, rescue, routes, prices, request, ways, best)
    return best


@subroutine
def _cheapest_with_calls(
    network: Network,
    sea: Sea,
    rescue: Rescue,
    routes: Routes,
    prices: Prices,
    request: InsertionRequest,
    direct: _DirectWays,
    best: Insertion,
) -> Insertion:
    """Try a call before the task, after it, and on both legs. If the tank still runs dry, try relays."""
    before, task = direct.before, request.task
    node = routes.nodes[before]
    next_place = routes.nodes[node.next].place
    calling_in, calling_out = legs_with_calls(
        sea, rescue, network.tasks[task], node, task, next_place, direct.needs_fuel
    )
    for leg_in, leg_out in (
        (calling_in, direct.leg_out),
        (direct.leg_in, calling_out),
        (calling_in, calling_out),
    ):
        insertion = _insertion_by_legs(
            network, rescue, routes, prices, request, before, leg_in, leg_out, best.cost
        )
        best = _cheaper(insertion, best, request)
        if leg_out.call != NO_CALL and insertion.before == NO_NODE and not network.tasks[task].visit_count:
            # It was given up for its detour and its time, to which a second call would only add.
            break
    if direct.needs_fuel and best.breaks_limit and has_chains(rescue):
        return _cheapest_by_relays(network, sea, rescue, routes, prices, request, before, best)
    return best


@subroutine
def _cheapest_by_relays(
    network: Network,
    sea: Sea,
    rescue: Rescue,
    routes: Routes,
    prices: Prices,
    request: InsertionRequest,
    before: int,
    best: Insertion,
) -> Insertion:
    leg_in, leg_out = legs_by_relays(network, sea, rescue, routes, request, routes.nodes[before])
    insertion = _insertion_by_legs(
        network, rescue, routes, prices, request, before, leg_in, leg_out, best.cost
    )
    return _cheaper(insertion, best, request)


@inlined
def _cheaper(insertion: Insertion, best: Insertion, request: InsertionRequest) -> Insertion:
    is_allowed = not (insertion.breaks_limit and request.must_keep_limits)
    return insertion if is_allowed and insertion.cost < best.cost else best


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
    node, task, rules = routes.nodes[before], request.task, network.tasks[request.task]
    following = routes.nodes[node.next]
    boat, option = routes.boats[node.usv], network.option_of[task, node.usv]
    duration, resource = max(network.duration[option], request.team_duration), network.resource[option]
    start = max(request.earliest_start, node.end + leg_in.time)

    # A visit that takes only some of the persons would always look cheaper than one that takes them all.
    # So its cost is multiplied by `scale`, as if all of them were taken at the same cost for each person.
    boards, scale, cost = request.boards, 1.0, 0.0
    if rescue is not None and rules.visit_count:
        if leg_out.call == NO_CALL and is_visit_to(rules, following.place):
            # That is the same as an insertion just after the visit that follows.
            return no_insertion(np.inf)
        joins_visit = leg_in.call == NO_CALL and is_visit_to(rules, node.place)
        if joins_visit:
            duration = resource = 0
        if request.may_take_fewer:
            boards = boards_that_fit(boat, rules, request, node, following, leg_in, leg_out, start + duration)
            scale = request.boards / boards
            cutoff /= scale
        duration += rules.boarding * boards
        if joins_visit:
            cost = delay_cost(prices, rules, node.boards, node.end, node.end + duration)

    # 1. The detour.
    added_resource = leg_in.resource + resource + leg_out.resource - node.leg_resource
    added_time = leg_in.time + duration + leg_out.time - node.leg_time
    cost += prices.resource * added_resource + prices.busy * added_time
    if cost >= cutoff:
        return no_insertion(np.inf)

    # 2. Time.
    end = start + duration
    arrival = end + leg_out.time
    if network.is_timed:
        time_cost = completion_cost(prices, boat, following, arrival, end + request.tail_after)
        overdue = added_overdue(node, following, arrival) + max(0, end - request.latest_end)
    else:
        time_cost, overdue = longer_route_cost(prices, boat, added_time)
    if overdue > 0 and request.must_keep_limits:
        return no_insertion(np.inf)
    time_cost += prices.overdue * overdue
    holdup = 0.0
    if rescue is not None and rescue.delays_cost:
        time_cost += delay_cost(prices, rules, boards, 0, end)
        enough = cutoff - cost - time_cost
        holdup = holdup_cost(network.tasks, routes.nodes, prices, following, arrival, enough)
    cost += time_cost + holdup
    if cost >= cutoff:
        return no_insertion(np.inf)

    # 3. Loads.
    if rescue is None:
        overload = 0
        overspend = max(0, boat.spent + added_resource - boat.budget) - boat.overspend
    else:
        cargo = after_work(after_leg(boat, cargo_leaving(node), leg_in), boards, resource)
        overload, overspend = added_excess(boat, node, following, cargo, leg_out)
        if rescue.has_landing_rules:
            # Here a call need not land everyone, so the overload is counted again along the whole route.
            detour = Detour(before, leg_in, task, boards, end, leg_out)
            landing_cost, overload, landed_overdue = price_detour(
                network.tasks, rescue, routes, prices, detour
            )
            cost += landing_cost
            # `cost` holds the overdue time of both ends and landings. This serves only `breaks_limit`.
            overdue = max(overdue, landed_overdue)
        elif prices.landing > 0:
            urgency = rules.urgency_per_person * boards
            cost += prices.landing * _landing_by_legs(node, following, urgency, end, leg_in, leg_out)
    cost += prices.overload * overload + prices.overspend * overspend

    breaks_limit = max(overdue, overload, overspend) > 0
    return Insertion(
        cost * scale,
        holdup * scale,
        time_cost,
        before,
        leg_in.call,
        leg_out.call,
        start,
        end,
        arrival,
        boards,
        overload,
        overspend,
        breaks_limit,
    )


@inlined
def _landing_by_legs(
    node: RescueNode, following: RescueNode, urgency: float, end: int, leg_in: RouteLeg, leg_out: RouteLeg
) -> float:
    """As `added_landing`, for a task that ends at `end`, and at which this `urgency` comes aboard."""
    if leg_in.call == NO_CALL:
        return added_landing(node, following, node.urgency_aboard + urgency, end, leg_out)
    landed_on_the_way = node.urgency_aboard * (node.end + leg_in.landed_after)
    return landed_on_the_way + added_landing(node, following, urgency, end, leg_out)
