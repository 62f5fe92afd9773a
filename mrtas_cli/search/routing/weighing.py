"""What it costs to put a task at one place of a route. Every rule of the mission is priced here."""

from typing import NamedTuple

import numpy as np

from mrtas_cli.jit import inlined
from mrtas_cli.search.kernels.bundles import NONE, Sea
from mrtas_cli.search.kernels.legs import sailing, switching
from mrtas_cli.search.routing.editing import Way, way
from mrtas_cli.search.routing.loads import after_way, after_work, excess, leaving, onward
from mrtas_cli.search.routing.records import NO_CALL, NO_FUEL, Network, Record, Rescue, Routes


class Visit(NamedTuple):
    """A task that seeks a place, and what precedence, its window and its team leave it."""

    task: int
    boards: int
    ready: int
    # It lasts at least this long, must end by `latest_end`, and has a path of `tail` after it.
    hold: int
    latest_end: int
    tail: int
    # Whether a place that breaks a hard limit is no place at all.
    strict: bool


class Place(NamedTuple):
    """After the node `before`, with any calls on the way in and out. `delay` is time's part of the cost."""

    cost: float
    delay: float
    before: int
    call_in: int
    call_out: int
    start: int
    breaks_limit: bool


@inlined
def nowhere(cost: float) -> Place:
    return Place(cost, 0.0, -1, NO_CALL, NO_CALL, 0, True)


@inlined
def visit_of(network: Network, routes: Routes, task: int) -> Visit:
    node, rules = routes.nodes[task], network.tasks[task]
    ready, latest_end, tail = rules.release, rules.deadline, 0
    if network.linked:
        ready, tail = max(ready, node.end - node.duration), node.tail - node.duration
        latest_end = min(latest_end, node.latest + node.duration)
    return Visit(task, rules.persons, ready, 0, latest_end, tail, rules.optional != 0)


@inlined
def overrun_cost(prices: Record, boat: Record, finish: int) -> float:
    """Convex, so that the longest routes count most and work is shared."""
    over = max(0.0, finish - boat.threshold)
    return float(prices.steepness * over * over / 2)


@inlined
def weigh(
    network: Network,
    sea: Sea,
    rescue: Rescue | None,
    routes: Routes,
    prices: Record,
    visit: Visit,
    before: int,
    best: Place,
) -> Place:
    """The place after the node `before`, if it costs less than `best`; or else `best`."""
    node, task = routes.nodes[before], visit.task
    usv, following = node.usv, routes.nodes[node.next]
    option = network.option_of[task, usv]
    if option == NONE:
        return best
    boat, duration, resource = routes.boats[usv], network.duration[option], network.resource[option]
    duration = max(duration, visit.hold)
    # Legs are as long either way, and the task's own row of the table is at hand.
    time_in, resource_in = sailing(sea, usv, task, node.place)
    direct_in = Way(time_in + switching(sea, usv, node.place, task), resource_in, NO_CALL, NO_FUEL)
    direct_out = way(sea, None, usv, task, NO_CALL, following.place)
    way_in, way_out, called_in, called_out = direct_in, direct_out, direct_in, direct_out

    for calls in range(4 if rescue is not None else 1):
        if rescue is not None:
            way_in, way_out = called_in if calls & 1 else direct_in, called_out if calls & 2 else direct_out
        spends = resource + way_in.resource + way_out.resource - node.leg_resource
        takes = duration + way_in.time + way_out.time - node.leg_time
        cost = prices.resource * spends + prices.busy * takes
        start, delay, overdue = max(visit.ready, node.end + way_in.time), 0.0, 0
        if cost < best.cost and network.timed:
            times = start + duration, way_out.time
            delay, overdue = _delay(network, rescue, routes, prices, visit, node, times, best.cost - cost)
        elif cost < best.cost:
            finish = boat.ready + boat.busy + takes
            delay = overrun_cost(prices, boat, finish) - overrun_cost(prices, boat, boat.finish)
            overdue = max(0, finish - max(boat.due, boat.finish))
        delay += prices.overdue * overdue
        cost += delay
        if cost >= best.cost or (overdue and visit.strict):
            # A call only adds to that.
            if not calls:
                return best
            continue

        overload = 0
        if rescue is None:
            overspend = max(0, boat.spent + spends - boat.budget) - boat.overspend
        else:
            cargo = after_work(after_way(boat, leaving(node), way_in), visit.boards, resource)
            overload, overspend = excess(boat, cargo, way_out, following)
            was = excess(boat, leaving(node), onward(node), following)
            overload, overspend = overload - was[0], overspend - was[1]
        cost += prices.overload * overload + prices.overspend * overspend
        breaks_limit = max(overdue, overload, overspend) > 0
        if cost < best.cost and not (breaks_limit and visit.strict):
            best = Place(cost, delay, before, way_in.call, way_out.call, start, breaks_limit)

        if rescue is not None and not calls:
            if max(overload, overspend) <= 0 or not len(rescue.havens):
                return best
            called_in = _by_haven(sea, rescue, usv, node.place, task, overspend > 0)
            called_out = _by_haven(sea, rescue, usv, task, following.place, overspend > 0)
    return best


@inlined
def arrival_cost(
    routes: Routes, prices: Record, before: Record, arrival: int, other_path: int
) -> tuple[float, int]:
    """What it costs in MCT to reach the stop after `before` at `arrival`, and how much more overdue it is."""
    node, boat = routes.nodes[before.next], routes.boats[before.usv]
    start = node.end - node.duration
    was, path = max(boat.finish, start + node.tail), max(other_path, arrival + node.tail)
    cost = overrun_cost(prices, boat, max(was, path)) - overrun_cost(prices, boat, was) + prices.path * path
    return cost, max(0, arrival - max(before.end + before.leg_time, start, node.latest))


@inlined
def holdup_cost(
    network: Network, routes: Routes, prices: Record, before: Record, arrival: int, enough: float
) -> float:
    """What that arrival costs in wait and lateness down the route. The count ends once it is `enough`."""
    node, cost = routes.nodes[before.next], 0.0
    while node.place < len(network.tasks) and arrival + node.duration > node.end and cost < enough:
        rules, end = network.tasks[node.place], arrival + node.duration
        cost += prices.wait * rules.urgency * (end - node.end)
        cost += prices.lateness * max(0, end - max(node.end, rules.due))
        node, arrival = routes.nodes[node.next], end + node.leg_time
    return cost


@inlined
def _delay(
    network: Network,
    rescue: Rescue | None,
    routes: Routes,
    prices: Record,
    visit: Visit,
    before: Record,
    times: tuple[int, int],
    enough: float,
) -> tuple[float, int]:
    """What time costs, and how overdue it gets. `times` are the task's end and the way that follows."""
    end, way_out = times
    cost, overdue = arrival_cost(routes, prices, before, end + way_out, end + visit.tail)
    if rescue is not None and rescue.prices_delays:
        rules = network.tasks[visit.task]
        cost += prices.wait * rules.urgency * end + prices.lateness * max(0, end - rules.due)
        cost += holdup_cost(network, routes, prices, before, end + way_out, enough - cost)
    return cost, overdue + max(0, end - visit.latest_end)


@inlined
def _by_haven(sea: Sea, rescue: Rescue, usv: int, source: int, target: int, needs_fuel: bool) -> Way:
    """The quickest way with a call, at a haven that refuels if that is needed and there is one."""
    least, best = np.inf, Way(0, 0, 0, 0)
    for haven in range(len(rescue.havens)):
        called = way(sea, rescue, usv, source, haven, target)
        merit = called.time + (1e19 if needs_fuel and called.to_fuel == NO_FUEL else 0.0)
        if merit < least:
            least, best = merit, called
    return best
