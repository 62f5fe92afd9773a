"""The leg from one stop of a route to the next, which may pass a haven."""

from typing import NamedTuple

import numpy as np

from mrtas_cli.jit import inlined
from mrtas_cli.search.kernels.bundles import Sea
from mrtas_cli.search.kernels.legs import sailing, switching
from mrtas_cli.search.routing.bundles import Rescue
from mrtas_cli.search.routing.records import NO_CALL, NO_REFUEL, RescueNode

LONGER_THAN_ANY_LEG = 1e19


class RouteLeg(NamedTuple):
    """The fields are those that a node keeps of the leg that leaves it."""

    time: int
    resource: int
    call: int
    spent_to_refuel: int


@inlined
def planned_leg(node: RescueNode) -> RouteLeg:
    """The leg that leaves the node in the plan in hand."""
    return RouteLeg(node.leg_time, node.leg_resource, node.call, node.spent_to_refuel)


@inlined
def leg_between(sea: Sea, rescue: Rescue | None, usv: int, source: int, call: int, target: int) -> RouteLeg:
    """The leg from the place `source` to the place `target`, by the haven `call` unless that is NO_CALL."""
    switching_time = switching(sea, usv, source, target)
    if rescue is not None and call != NO_CALL:
        haven = rescue.havens[call]
        time_in, resource_in = sailing(sea, usv, source, haven.place)
        time_out, resource_out = sailing(sea, usv, haven.place, target)
        time = time_in + haven.call_time + time_out + switching_time
        return RouteLeg(time, resource_in + resource_out, call, resource_in if haven.refuels else NO_REFUEL)
    time, resource = sailing(sea, usv, source, target)
    return RouteLeg(time + switching_time, resource, call, NO_REFUEL)


@inlined
def quickest_leg_with_call(
    sea: Sea, rescue: Rescue, usv: int, source: int, target: int, needs_fuel: bool
) -> RouteLeg:
    """The quickest leg by way of a haven. With `needs_fuel` it is one that refuels, if there is any."""
    least_time, quickest = np.inf, RouteLeg(0, 0, 0, 0)
    for haven in range(len(rescue.havens)):
        leg = leg_between(sea, rescue, usv, source, haven, target)
        penalty = LONGER_THAN_ANY_LEG if needs_fuel and leg.spent_to_refuel == NO_REFUEL else 0.0
        if leg.time + penalty < least_time:
            least_time, quickest = leg.time + penalty, leg
    return quickest
