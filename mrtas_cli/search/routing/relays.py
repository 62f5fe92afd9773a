"""Relays: the legs to and from a task beyond one tank's range, by way of as many havens as it takes."""

from typing import NamedTuple

from mrtas_cli.jit import inlined, subroutine
from mrtas_cli.mission.units import UNLIMITED
from mrtas_cli.search.kernels.bundles import Sea
from mrtas_cli.search.kernels.legs import sailing
from mrtas_cli.search.routing.bundles import Rescue
from mrtas_cli.search.routing.landing_rules import chain_lands
from mrtas_cli.search.routing.loads import Cargo, after_leg, after_work, cargo_leaving
from mrtas_cli.search.routing.records import NO_CALL, NO_LANDING_RULE, BoatRecord, RescueNode
from mrtas_cli.search.routing.route_legs import RouteLeg, chain_count, leg_between


class RelayStop(NamedTuple):
    """A task to be inserted: who boards there, what it spends, and the landing rule of its persons."""

    task: int
    boards: int
    resource: int
    rule: int
    # The chain by which the USV must come, or NO_CALL to leave that open.
    call_before: int


@subroutine
def relay_legs(
    sea: Sea, rescue: Rescue, boat: BoatRecord, node: RescueNode, following: RescueNode, stop: RelayStop
) -> tuple[RouteLeg, RouteLeg]:
    """The legs in and out for a stop between two nodes.

    The USV arrives with enough to do the work, and then to reach a refuelling haven or go on as planned. It
    leaves by way of a haven that the persons' landing rule allows.
    """
    usv, task, cargo = node.usv, stop.task, cargo_leaving(node)
    if stop.call_before == NO_CALL:
        _, straight_on = sailing(sea, usv, task, following.place)
        to_get_away = min(straight_on + following.fuel_ahead, _to_nearest_fuel(sea, rescue, usv, task))
        room, needed = boat.capacity - stop.boards, stop.resource + to_get_away
        leg_in = _leg_within_range(
            sea, rescue, boat, usv, node.place, task, cargo, room, needed, NO_LANDING_RULE
        )
    else:
        leg_in = leg_between(sea, rescue, usv, node.place, stop.call_before, task)

    cargo = after_work(after_leg(boat, cargo, leg_in), stop.boards, stop.resource)
    room, needed = following.room, following.fuel_ahead
    leg_out = _leg_within_range(sea, rescue, boat, usv, task, following.place, cargo, room, needed, stop.rule)
    return leg_in, leg_out


@inlined
def _to_nearest_fuel(sea: Sea, rescue: Rescue, usv: int, place: int) -> int:
    least = UNLIMITED
    for haven in rescue.havens:
        if haven.refuels:
            _, resource = sailing(sea, usv, place, haven.place)
            least = min(least, resource)
    return least


@inlined
def _leg_within_range(
    sea: Sea,
    rescue: Rescue,
    boat: BoatRecord,
    usv: int,
    source: int,
    target: int,
    cargo: Cargo,
    room: int,
    needed: int,
    rule: int,
) -> RouteLeg:
    """The quickest leg that arrives with at most `room` persons and with the resource `needed` to spare.

    If there is none, it is the one that comes nearest.
    """
    best_call, least = NO_CALL, (UNLIMITED, True, UNLIMITED, UNLIMITED)
    for call in range(NO_CALL, chain_count(rescue)):
        leg = leg_between(sea, rescue, usv, source, call, target)
        arriving = after_leg(boat, cargo, leg)
        overspend = arriving.overspend + max(0, arriving.fuel_used + needed - boat.tank)
        keeps_aboard = rescue.landings.rules[rule].has_land_at and not chain_lands(rescue, call, rule)
        # These are compared in order, so the time only breaks ties.
        drawbacks = overspend, keeps_aboard, max(0, arriving.load - room), leg.time
        if drawbacks < least:
            best_call, least = call, drawbacks
    return leg_between(sea, rescue, usv, source, best_call, target)
