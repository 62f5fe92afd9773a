"""A quick lower bound on the cost of an insertion, so that only a few need to be priced in full.

The bound leaves out whatever takes a loop or a haven to work out. A new rule need not be added here, as long
as it only makes insertions dearer.

In rare cases the bound is too high, and an insertion is overlooked: where a detour is quicker than the direct
leg, by calmer water or less switching, and where an edit of another route has just made a USV wait.
"""

import numpy as np

from mrtas_cli.jit import inlined, subroutine
from mrtas_cli.search.kernels.bundles import NONE, Sea
from mrtas_cli.search.kernels.legs import calm_miles, calm_miles_to
from mrtas_cli.search.routing.bundles import Network, Rescue, Routes, Scratch
from mrtas_cli.search.routing.crowds import is_visit_to, portion
from mrtas_cli.search.routing.insertion_request import InsertionRequest
from mrtas_cli.search.routing.loads import has_one_trip, room_after
from mrtas_cli.search.routing.records import Prices
from mrtas_cli.search.routing.time_cost import added_overdue, completion_cost, longer_route_cost

# It stands for a leg that has no way by water. It is finite, since such an insertion may be the only one.
_ENDLESS_MILES = 1e5


@subroutine
def bound_insertions(
    network: Network,
    sea: Sea,
    rescue: Rescue | None,
    routes: Routes,
    prices: Prices,
    request: InsertionRequest,
    scratch: Scratch,
    count: int,
) -> int:
    """Fill `scratch.bounds` for the first `count` nodes of the queue. Returns the index of the least.

    The processor cannot guess which insertion is cheap. No branch here depends on that, so it can work on
    several insertions at once.
    """
    least, index_of_least = np.inf, 0
    for index in range(count):
        bound = insertion_bound(network, sea, rescue, routes, prices, request, scratch.queue[index])
        scratch.bounds[index] = bound
        index_of_least = index if bound < least else index_of_least
        least = min(least, bound)
    return index_of_least


@inlined
def insertion_bound(
    network: Network,
    sea: Sea,
    rescue: Rescue | None,
    routes: Routes,
    prices: Prices,
    request: InsertionRequest,
    before: int,
) -> float:
    """The least that an insertion just after the node `before` costs. It is infinite if there can be none.

    Its three parts are those of `insertion_cost`. Legs are not rounded up here, which is quicker.
    """
    # Unsigned indexes spare the kernel a test for negative ones.
    node, task, rules = routes.nodes[before], np.uint32(request.task), network.tasks[request.task]
    following, usv = routes.nodes[node.next], np.uint32(node.usv)
    boat, option = routes.boats[node.usv], network.option_of[task, usv]
    if option == NONE:
        return np.inf
    duration, resource = float(network.duration[option]), float(network.resource[option])
    if rescue is not None and rules.visit_count and is_visit_to(rules, node.place):
        duration = resource = 0.0

    # 1. The detour.
    ticks_per_mile = float(sea.pace[usv] * sea.step)
    time_in = min(_ENDLESS_MILES, calm_miles_to(sea, task, np.uint32(node.place))) * ticks_per_mile
    time_out = min(_ENDLESS_MILES, calm_miles(sea, task, np.uint32(following.place))) * ticks_per_mile
    added_resource = (time_in + time_out) * float(sea.rate[usv]) + resource - node.leg_resource
    added_time = time_in + duration + time_out - node.leg_time
    cost = prices.resource * added_resource + prices.busy * added_time

    # 2. Time.
    if network.is_timed:
        end = max(float(request.earliest_start), node.end + time_in) + duration
        arrival = end + time_out
        cost += completion_cost(prices, boat, following, arrival, end + request.tail_after)
        overdue = added_overdue(node, following, arrival) + max(0.0, end - request.latest_end)
        if rescue is not None:
            own_price = prices.wait * rules.urgency + prices.rescue * rules.life_urgency
            cost += own_price * portion(rules, 1) * end
            held_price = prices.wait * following.urgency_held + prices.rescue * following.life_urgency_held
            cost += held_price * max(0.0, arrival - (following.end - following.duration))
    else:
        time_cost, overdue = longer_route_cost(prices, boat, added_time)
        cost += time_cost

    # 3. Loads.
    overload = 0
    if rescue is not None and has_one_trip(rescue):
        room = max(0, room_after(routes.nodes, before))
        if request.may_take_fewer and room > 0:
            cost *= max(1.0, request.boards / room)
        else:
            overload = max(0, request.boards - room)
    if request.must_keep_limits and (overdue > 0 or overload > 0):
        return np.inf
    return cost + prices.overdue * overdue + prices.overload * overload
