"""The calls at havens with which an insertion is tried."""

from mrtas_cli.jit import inlined
from mrtas_cli.search.kernels.bundles import Sea
from mrtas_cli.search.routing.bundles import Network, Rescue, Routes
from mrtas_cli.search.routing.crowds import is_visit_to
from mrtas_cli.search.routing.insertion_request import (
    Insertion,
    InsertionRequest,
)
from mrtas_cli.search.routing.landing_rules import chain_lands
from mrtas_cli.search.routing.records import (
    NO_CALL,
    NO_LANDING_RULE,
    NO_NODE,
    Prices,
    RescueNode,
    TaskRecord,
)
from mrtas_cli.search.routing.relays import RelayStop, relay_legs
from mrtas_cli.search.routing.route_legs import RouteLeg, leg_between, quickest_leg_with_call


@inlined
def legs_by_relays(
    network: Network, sea: Sea, rescue: Rescue, routes: Routes, request: InsertionRequest, node: RescueNode
) -> tuple[RouteLeg, RouteLeg]:
    """The legs to and from the task, each by a chain of havens that keeps it in range (see `relays`)."""
    task, boat = request.task, routes.boats[node.usv]
    boards, resource = min(request.boards, boat.capacity), network.resource[network.option_of[task, node.usv]]
    stop = RelayStop(task, boards, resource, network.tasks[task].landing_rule, request.call_before)
    return relay_legs(sea, rescue, boat, node, routes.nodes[node.next], stop)


@inlined
def call_may_pay(
    rescue: Rescue,
    routes: Routes,
    prices: Prices,
    rules: TaskRecord,
    request: InsertionRequest,
    node: RescueNode,
    direct: Insertion,
) -> bool:
    """A call lengthens the detour. It can pay by mending a load, by landing persons, or by making room."""
    if len(rescue.havens) == 0:
        return False
    if direct.overload > 0 or direct.overspend > 0:
        return True
    if rules.visit_count:
        following = routes.nodes[node.next]
        lacks_room = following.room - node.load < min(request.boards, routes.boats[node.usv].capacity)
        if lacks_room or is_visit_to(rules, following.place):
            return True
    if direct.before == NO_NODE:
        return False
    loses_a_call = node.call != NO_CALL and (prices.landing > 0 or rescue.has_landing_rules)
    return loses_a_call or rules.landing_rule != NO_LANDING_RULE


@inlined
def legs_with_calls(
    sea: Sea,
    rescue: Rescue,
    rules: TaskRecord,
    node: RescueNode,
    task: int,
    next_place: int,
    needs_fuel: bool,
) -> tuple[RouteLeg, RouteLeg]:
    """The legs to and from the task, each by way of a haven."""
    usv, rule = node.usv, rules.landing_rule
    leg_in = quickest_leg_with_call(sea, rescue, usv, node.place, task, needs_fuel, NO_LANDING_RULE)
    leg_out = quickest_leg_with_call(sea, rescue, usv, task, next_place, needs_fuel, rule)
    if rescue.has_landing_rules and node.call != NO_CALL:
        # Some of those on board may leave only at the old call, so that stays.
        leg_in = leg_between(sea, rescue, usv, node.place, node.call, task)
        if chain_lands(rescue, node.call, rule):
            leg_out = leg_between(sea, rescue, usv, task, node.call, next_place)
    return leg_in, leg_out
