"""When the persons of lifesaving tasks are landed: at the end of a call, or else when their route is over."""

from mrtas_cli.jit import inlined
from mrtas_cli.search.routing.bundles import Nodes, Tasks
from mrtas_cli.search.routing.records import NO_CALL, RescueNode
from mrtas_cli.search.routing.route_legs import RouteLeg, planned_leg


@inlined
def update_landings(tasks: Tasks, nodes: Nodes, origin: int, end: int) -> None:
    """Work out what `added_landing` reads along one route. `update_loads` has saved its nodes already."""
    node = nodes[origin]
    while node.next != end:
        still_aboard = node.urgency_aboard if node.call == NO_CALL else 0.0
        node = nodes[node.next]
        node.urgency_aboard = still_aboard + tasks[node.place].urgency_per_person * node.boards

    index = nodes[end].previous
    while index != origin:
        node = nodes[index]
        following = nodes[node.next]
        node.urgency_ahead = following.urgency_ahead + tasks[node.place].urgency_per_person * node.boards
        if node.call == NO_CALL:
            node.time_to_landing = node.duration + node.leg_time + following.time_to_landing
        else:
            node.time_to_landing = node.duration + node.landed_after
        index = node.previous


@inlined
def route_landings(nodes: Nodes, origin: int) -> tuple[float, float]:
    """Over all whom one route lands: the sum of urgency × time of landing, and the sum of urgency."""
    weighted_times = urgency = 0.0
    node = nodes[origin]
    while True:
        following = nodes[node.next]
        is_last_leg = following.next == node.next
        if node.call != NO_CALL or is_last_leg:
            landed_after = node.leg_time if node.call == NO_CALL else node.landed_after
            weighted_times += node.urgency_aboard * (node.end + landed_after)
            urgency += node.urgency_aboard
        if is_last_leg:
            return weighted_times, urgency
        node = following


@inlined
def added_landing(
    node: RescueNode, following: RescueNode, aboard: float, leaves: int, leg: RouteLeg
) -> float:
    """How much the sum of urgency × time of landing grows if the way from `node` to `following` is changed.

    The new way ends with `leg`, on which the USV sets out at `leaves` with the urgency `aboard`. This is an
    estimate: a delay is taken to last to the end of the route, and no task to start sooner than planned.
    """
    old_arrival, arrival = node.end + node.leg_time, leaves + leg.time
    if following.next == node.next:
        # It is the end of the route.
        old_start, start = old_arrival, arrival
    else:
        old_start = following.end - following.duration
        start = max(old_start, arrival)
    old = node.urgency_aboard * _landing_time(node.end, planned_leg(node), old_start, following)
    new = aboard * _landing_time(leaves, leg, start, following)
    return new - old + following.urgency_ahead * (start - old_start)


@inlined
def _landing_time(leaves: int, leg: RouteLeg, next_start: int, following: RescueNode) -> int:
    """When those are landed who are on board at the beginning of the leg."""
    return next_start + following.time_to_landing if leg.call == NO_CALL else leaves + leg.landed_after
