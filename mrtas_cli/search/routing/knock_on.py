"""What a delay costs once it has spread to other routes, through precedence and teams.

A delay is first noted with `put_off` and `put_off_successors`. `knock_on_cost` then follows it through the
order of tasks. No node is changed.
"""

from mrtas_cli.jit import inlined, subroutine
from mrtas_cli.search.kernels.bundles import signed
from mrtas_cli.search.routing.bundles import Delays, Network, Routes, Scratch
from mrtas_cli.search.routing.parameters import PRICES
from mrtas_cli.search.routing.records import NO_NODE, NO_USV, Prices
from mrtas_cli.search.routing.time_cost import delay_cost

# The elements of `Delays.span`.
FIRST, LAST = 0, 1


@inlined
def put_off(routes: Routes, delays: Delays, index: int, start: int) -> None:
    """Note that the work at this node cannot begin before `start`."""
    node = routes.nodes[index]
    if node.place < len(routes.order) and start > node.end - node.duration:
        position = routes.position[node.place]
        delays.starts[position] = max(delays.starts[position], start)
        delays.span[FIRST] = min(delays.span[FIRST], position)
        delays.span[LAST] = max(delays.span[LAST], position)


@inlined
def put_off_successors(network: Network, routes: Routes, delays: Delays, task: int, end: int) -> None:
    """Note that the task's successors cannot begin before `end`."""
    successors = network.successors
    for link in range(successors.first[task], successors.first[task + 1]):
        put_off(routes, delays, signed(successors.tasks[link]), end)


@subroutine
def knock_on_cost(network: Network, routes: Routes, prices: Prices, scratch: Scratch, enough: float) -> float:
    """What the noted delays cost in wait, lateness and lives, up to `enough`. It clears the notes."""
    nodes, delays = routes.nodes, scratch.delays
    cost, position = 0.0, delays.span[FIRST]
    while position <= delays.span[LAST]:
        start, delays.starts[position] = delays.starts[position], 0
        # Once the cost is enough, the loop goes on only to clear the notes.
        if start and cost < enough:
            scratch.priced[0] += 1
            task = routes.order[position]
            node, rules = nodes[task], network.tasks[task]
            end = start + node.duration
            if node.usv != NO_USV:
                cost += delay_cost(prices, rules, node.boards, node.end, end)
                member = task
                while member != NO_NODE:
                    put_off(routes, delays, nodes[member].next, end + nodes[member].leg_time)
                    member = nodes[member].next_member
            elif not node.is_spare and (rules.serves_lives or not rules.is_optional):
                # It has yet to get a route, and might have had to wait for that anyway.
                cost += PRICES.unplaced_delay_share * delay_cost(prices, rules, node.boards, node.end, end)
            put_off_successors(network, routes, delays, task, end)
        position += 1
    delays.span[FIRST], delays.span[LAST] = len(routes.order), -1
    return cost
