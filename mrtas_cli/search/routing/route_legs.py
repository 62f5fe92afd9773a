"""The leg from one stop of a route to the next, which may pass a chain of havens."""

from typing import NamedTuple

import numpy as np

from mrtas_cli.jit import inlined, subroutine
from mrtas_cli.search.kernels.bundles import Sea
from mrtas_cli.search.kernels.legs import calm_miles, calm_miles_to, sailing, switching
from mrtas_cli.search.routing.bundles import Rescue
from mrtas_cli.search.routing.records import NO_CALL, NO_REFUEL, RescueNode


class RouteLeg(NamedTuple):
    """The fields are those that a node keeps of the leg that leaves it."""

    time: int
    resource: int
    # The chain of havens that it calls at, or NO_CALL.
    call: int
    # The time from its beginning to the end of its first call, which lands all who have no `land_at`.
    landed_after: int
    # What it spends before it first refuels, or NO_REFUEL; and what it spends after it last refuels.
    spent_to_refuel: int
    spent_since_refuel: int
    # What it spends beyond a full tank between its own refuellings.
    overspend_between: int


@inlined
def direct_leg(time: int, resource: int) -> RouteLeg:
    return RouteLeg(time, resource, NO_CALL, 0, NO_REFUEL, 0, 0)


@inlined
def planned_leg(node: RescueNode) -> RouteLeg:
    """The leg that leaves the node in the plan in hand."""
    return RouteLeg(
        node.leg_time,
        node.leg_resource,
        node.call,
        node.landed_after,
        node.spent_to_refuel,
        node.spent_since_refuel,
        node.overspend_between,
    )


@inlined
def leg_between(sea: Sea, rescue: Rescue | None, usv: int, source: int, call: int, target: int) -> RouteLeg:
    """The leg from the place `source` to the place `target`, by the chain `call` unless that is NO_CALL."""
    if rescue is not None and call != NO_CALL:
        return _leg_by_havens(sea, rescue, usv, source, call, target)
    time, resource = sailing(sea, usv, source, target)
    return direct_leg(time + switching(sea, usv, source, target), resource)


@subroutine
def _leg_by_havens(sea: Sea, rescue: Rescue, usv: int, source: int, call: int, target: int) -> RouteLeg:
    place, first_link = source, rescue.chain_first[call]
    time = resource = landed_after = on_this_tank = overspend_between = 0
    spent_to_refuel = NO_REFUEL
    for link in range(first_link, rescue.chain_first[call + 1]):
        haven = rescue.havens[rescue.chain_havens[link]]
        sailing_time, sailing_resource = sailing(sea, usv, place, haven.place)
        place = haven.place
        time += sailing_time + haven.call_time
        resource += sailing_resource
        on_this_tank += sailing_resource
        if link == first_link:
            landed_after = time
        if haven.refuels:
            if spent_to_refuel == NO_REFUEL:
                spent_to_refuel = on_this_tank
            else:
                overspend_between += max(0, on_this_tank - rescue.tanks[usv])
            on_this_tank = 0
    last_time, last_resource = sailing(sea, usv, place, target)
    return RouteLeg(
        time + last_time + switching(sea, usv, source, target),
        resource + last_resource,
        call,
        landed_after,
        spent_to_refuel,
        on_this_tank + last_resource,
        overspend_between,
    )


@inlined
def chain_count(rescue: Rescue) -> int:
    """The first chains are the single havens, in their order."""
    return len(rescue.chain_first) - 1


@inlined
def has_chains(rescue: Rescue) -> bool:
    """Whether there are several havens. With only one, the steps that choose among chains are left out."""
    return len(rescue.havens) > 1


@inlined
def quickest_leg_with_call(
    sea: Sea, rescue: Rescue, usv: int, source: int, target: int, needs_fuel: bool, rule: int
) -> RouteLeg:
    """The quickest leg by way of one haven that this landing rule allows and, with `needs_fuel`, refuels.

    If no haven does both, landing the persons counts for more than refuelling.
    """
    least, quickest, ticks_per_mile = (True, True, np.inf), 0, sea.pace[usv] * sea.step
    for number in range(len(rescue.havens)):
        haven = rescue.havens[number]
        miles = calm_miles(sea, source, haven.place) + calm_miles_to(sea, target, haven.place)
        is_barred, lacks_fuel = not rescue.landings.allows[rule, number], needs_fuel and not haven.refuels
        drawbacks = is_barred, lacks_fuel, miles * ticks_per_mile + haven.call_time
        if drawbacks < least:
            least, quickest = drawbacks, number
    return _leg_by_havens(sea, rescue, usv, source, quickest, target)
