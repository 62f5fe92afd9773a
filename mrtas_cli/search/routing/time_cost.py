"""What it costs when a route ends later, or a stop is held up."""

from mrtas_cli.jit import inlined
from mrtas_cli.search.routing.bundles import Nodes, Tasks
from mrtas_cli.search.routing.crowds import portion
from mrtas_cli.search.routing.records import BoatRecord, Node, Prices, RescueNode, TaskRecord


@inlined
def overrun_cost(prices: Prices, boat: BoatRecord, finish: float) -> float:
    """What a USV's finish costs. It is convex, so that the longest routes count most and work is shared."""
    overrun = max(0.0, finish - boat.threshold)
    return prices.steepness * overrun * overrun / 2


@inlined
def completion_cost(prices: Prices, boat: BoatRecord, node: Node, arrival: float, other_path: float) -> float:
    """What it costs in MCT if the USV reaches the node at `arrival`.

    A path is a time and the tail that follows it: the plan cannot be complete sooner. `other_path` is one
    that the same change makes elsewhere, through the successors of an inserted task.
    """
    old_path = max(boat.finish, node.end - node.duration + node.tail)
    new_path = max(other_path, arrival + node.tail)
    added_overrun = overrun_cost(prices, boat, max(old_path, new_path)) - overrun_cost(prices, boat, old_path)
    return added_overrun + prices.path * new_path


@inlined
def added_overdue(previous: Node, node: Node, arrival: float) -> float:
    """How much further past a hard limit the plan gets if the USV reaches the node at `arrival`."""
    old_arrival, old_start = previous.end + previous.leg_time, node.end - node.duration
    return max(0, arrival - max(old_arrival, old_start, node.latest_start))


@inlined
def longer_route_cost(prices: Prices, boat: BoatRecord, added_time: float) -> tuple[float, float]:
    """`completion_cost` and `added_overdue` where no USV ever waits, so that the route simply ends later."""
    finish = boat.ready + boat.busy + added_time
    cost = overrun_cost(prices, boat, finish) - overrun_cost(prices, boat, boat.finish)
    return cost, max(0, finish - max(boat.latest_finish, boat.finish))


@inlined
def delay_cost(prices: Prices, rules: TaskRecord, boards: int, old_end: int, end: int) -> float:
    """What it costs in wait, lateness and lives if a stop ends at `end`, which is after `old_end`."""
    later, more_lateness = end - old_end, max(0, end - max(old_end, rules.soft_deadline))
    # A visit to a crowd has a share of its urgency. But one late visit makes the whole task late.
    share = portion(rules, boards)
    cost = prices.wait * rules.urgency * later * share + prices.lateness * more_lateness
    cost += prices.rescue * rules.life_urgency * later * share
    if rules.life_urgency:
        further_behind = max(0, end - max(old_end, rules.protected_end))
        cost += share * prices.behind * further_behind
        cost += prices.lives_late * rules.life_urgency * more_lateness
    return cost


@inlined
def holdup_cost(
    tasks: Tasks, nodes: Nodes, prices: Prices, node: RescueNode, arrival: int, enough: float
) -> float:
    """What it costs in wait, lateness and lives, from the node on, if the USV reaches it at `arrival`.

    It follows this route only; `knock_on` also follows successors and team mates. The count ends with the
    route's tasks, at a stop that has the slack to absorb the delay, or once the cost is `enough`.
    """
    cost = 0.0
    while node.place < len(tasks) and arrival + node.duration > node.end and cost < enough:
        end = arrival + node.duration
        cost += delay_cost(prices, tasks[node.place], node.boards, node.end, end)
        arrival = end + node.leg_time
        node = nodes[node.next]
    return cost


@inlined
def update_held_urgency(tasks: Tasks, nodes: Nodes, origin: int, end: int) -> None:
    """Work out the urgency that each stop of a route holds up. `update_loads` has saved its nodes already."""
    index, urgency, life_urgency = nodes[end].previous, 0.0, 0.0
    while index != origin:
        node = nodes[index]
        rules, previous = tasks[node.place], nodes[node.previous]
        share = portion(rules, node.boards)
        node.urgency_held = urgency = urgency + share * rules.urgency
        node.life_urgency_held = life_urgency = life_urgency + share * rules.life_urgency
        if previous.end + previous.leg_time < node.end - node.duration:
            # The USV waits here, which absorbs a short delay to the stops before.
            urgency = life_urgency = 0.0
        index = node.previous
