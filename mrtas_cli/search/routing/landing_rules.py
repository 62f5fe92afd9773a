"""Who is landed where and when, in a mission with `land_at` or `land_by`.

Under these rules a call does not land everyone, so the running totals of `loads` and `landings` do not tell
what a change does. The route is drawn up as a list of pickups instead, with the change in it, and followed.
"""

from typing import NamedTuple

from mrtas_cli.jit import inlined, subroutine
from mrtas_cli.search.record_arrays import RecordArray
from mrtas_cli.search.routing.bundles import Landings, Nodes, Rescue, Routes, Tasks
from mrtas_cli.search.routing.records import NO_CALL, NO_NODE, BoatRecord, Pickup, Prices
from mrtas_cli.search.routing.route_legs import RouteLeg, direct_leg, planned_leg

Pickups = RecordArray[Pickup]


class Detour(NamedTuple):
    """A new way from the node `before` to the next: by `leg_in` to `task`, and on by `leg_out`.

    If `task` is NO_NODE, the way is only `leg_out`. If `before` is NO_NODE, the route stays as planned.
    """

    before: int
    leg_in: RouteLeg
    task: int
    boards: int
    # When the USV sets out on `leg_out`.
    leaves: int
    leg_out: RouteLeg


class RouteLandings(NamedTuple):
    # The persons over the USV's capacity, and those who are never landed.
    overload: int
    # The sum of urgency × time of landing, and the sum of urgency.
    weighted_times: float
    urgency: float
    # The time past a hard `land_by`, and past a soft one; and the latter weighted by the urgency of lives.
    overdue: int
    lateness: int
    lives_late: float
    # How many pickups the route has. `routes.pickups` is left with them.
    pickup_count: int


@inlined
def planned_landings(tasks: Tasks, rescue: Rescue, routes: Routes, usv: int) -> RouteLandings:
    no_leg = direct_leg(0, 0)
    return _landings(tasks, rescue, routes, usv, Detour(NO_NODE, no_leg, NO_NODE, 0, 0, no_leg))


@inlined
def price_detour(
    tasks: Tasks, rescue: Rescue, routes: Routes, prices: Prices, detour: Detour
) -> tuple[float, int, int]:
    """What the detour costs in the time of landings, and what it adds in overload and in overdue time."""
    usv = routes.nodes[detour.before].usv
    old, new = planned_landings(tasks, rescue, routes, usv), _landings(tasks, rescue, routes, usv, detour)
    overdue = new.overdue - old.overdue
    cost = prices.landing * (new.weighted_times - old.weighted_times) + prices.overdue * overdue
    cost += prices.lateness * (new.lateness - old.lateness) + prices.lives_late * (
        new.lives_late - old.lives_late
    )
    return cost, new.overload - old.overload, overdue


@inlined
def chain_lands(rescue: Rescue, call: int, rule: int) -> bool:
    """Whether persons with this rule leave the USV at any haven of the chain."""
    found = False
    if call != NO_CALL:
        for link in range(rescue.chain_first[call], rescue.chain_first[call + 1]):
            found |= rescue.landings.allows[rule, rescue.chain_havens[link]]
    return found


@subroutine
def _landings(tasks: Tasks, rescue: Rescue, routes: Routes, usv: int, detour: Detour) -> RouteLandings:
    pickups = routes.pickups
    count, finish = _draw_up(tasks, rescue.landings, routes.nodes, pickups, usv, detour)
    if routes.boats[usv].is_idle and detour.before == NO_NODE:
        # Those on board of a USV that has nothing more to do count at its last end, before the replan.
        finish = pickups[0].end
    never_landed = overdue = lateness = 0
    weighted_times = urgency = lives_late = 0.0
    for index in range(count):
        pickup = pickups[index]
        if pickup.boards == 0:
            continue
        if not _land(rescue, pickups, index, count, usv, finish):
            never_landed += pickup.boards
        rule = rescue.landings.rules[pickup.rule]
        weighted_times += pickup.urgency * max(pickup.landed, routes.boats[usv].ready)
        urgency += pickup.urgency
        overdue += max(0, pickup.landed - rule.hard_land_by)
        late = max(0, pickup.landed - rule.soft_land_by)
        lateness += late
        lives_late += float(rule.life_urgency) * late
    overload = never_landed + _overload(routes.boats[usv], pickups, count)
    return RouteLandings(overload, weighted_times, urgency, overdue, lateness, lives_late, count)


@inlined
def _draw_up(
    tasks: Tasks, landings: Landings, nodes: Nodes, pickups: Pickups, usv: int, detour: Detour
) -> tuple[int, int]:
    """List the route's pickups. Returns their number, and when the route is over."""
    count = 0
    for party in range(landings.first_aboard[usv], landings.first_aboard[usv + 1]):
        pickups[count] = landings.aboard[party]
        count += 1
    index, arrival = len(tasks) + usv, 0
    while nodes[index].next != index:
        node = nodes[index]
        # A detour may hold a stop up, but is not taken to bring it forward.
        end, leg = max(node.end, arrival + node.duration), planned_leg(node)
        if index == detour.before:
            leg = detour.leg_out if detour.task == NO_NODE else detour.leg_in
        _fill(tasks, pickups[count], node.place, node.boards, end, leg)
        count += 1
        if index == detour.before and detour.task != NO_NODE:
            end, leg = detour.leaves, detour.leg_out
            _fill(tasks, pickups[count], detour.task, detour.boards, end, leg)
            count += 1
        index, arrival = node.next, end + leg.time
    return count, arrival


@inlined
def _fill(tasks: Tasks, pickup: Pickup, place: int, boards: int, end: int, leg: RouteLeg) -> None:
    pickup.end, pickup.call, pickup.landed_after = end, leg.call, leg.landed_after
    pickup.boards = pickup.unloads = 0
    if place < len(tasks):
        rules = tasks[place]
        pickup.rule, pickup.boards = rules.landing_rule, boards
        pickup.urgency = rules.urgency_per_person * boards


@inlined
def _land(rescue: Rescue, pickups: Pickups, index: int, count: int, usv: int, finish: int) -> bool:
    """Note when and where one pickup's persons are landed. Returns whether that keeps their `land_at`."""
    pickup, landings = pickups[index], rescue.landings
    for later in range(index, count):
        stop = pickups[later]
        if stop.call == NO_CALL:
            continue
        first_link, time = rescue.chain_first[stop.call], stop.end + stop.landed_after
        for link in range(first_link, rescue.chain_first[stop.call + 1]):
            haven = rescue.chain_havens[link]
            if link > first_link:
                time += landings.hops[usv, rescue.chain_havens[link - 1], haven]
            if landings.allows[pickup.rule, haven]:
                pickup.landed = time
                stop.unloads += pickup.boards
                return True
    pickup.landed = finish
    return bool(landings.allows[pickup.rule, len(rescue.havens) + usv])


@inlined
def _overload(boat: BoatRecord, pickups: Pickups, count: int) -> int:
    """The persons over the capacity, summed over the calls and the end of the route."""
    load = overload = 0
    for index in range(count):
        pickup = pickups[index]
        load += pickup.boards
        if pickup.call != NO_CALL or index == count - 1:
            overload += max(0, load - boat.capacity)
            load -= pickup.unloads
    return overload
