"""Legs between places, to the tick as `scheduling.legs` gives them."""

import math

import numpy as np

from mrtas_cli.jit import inlined, kernel, subroutine
from mrtas_cli.mission.geo import EARTH_RADIUS_NM
from mrtas_cli.scheduling.transit import NO_WAY
from mrtas_cli.search.kernels.bundles import Index, Reals, Sea, signed


@inlined
def leg(sea: Sea | None, usv: Index, place: Index, target: Index) -> tuple[int, int]:
    """The time and the resource of a leg. The time includes switching from one task to the next."""
    time, resource = sailing(sea, usv, place, target)
    return time + switching(sea, usv, place, target), resource


@inlined
def sailing(sea: Sea | None, usv: Index, place: Index, target: Index) -> tuple[int, int]:
    """The time and the resource of the transit alone."""
    if sea is None:
        return 0, 0
    return transit_over(sea, usv, calm_miles(sea, place, target))


@inlined
def transit_over(sea: Sea, usv: Index, miles: float) -> tuple[int, int]:
    """The time and the resource of so many miles in calm water."""
    if miles == math.inf:
        return NO_WAY, NO_WAY
    transit = math.ceil(miles * sea.pace[usv]) * sea.step
    return transit, resource_under_way(sea, usv, transit)


@inlined
def resource_under_way(sea: Sea, usv: Index, time: int) -> int:
    """What so many ticks under way cost, to the nearest tick."""
    return int(time * sea.rate[usv] + 0.5)


@inlined
def calm_miles(sea: Sea, place: Index, target: Index) -> float:
    """The distance in calm water that takes as long as this leg."""
    return float(sea.miles[place, target]) if len(sea.miles) else _open_sea_miles(sea, place, target)


@inlined
def calm_miles_to(sea: Sea, target: Index, place: Index) -> float:
    """As `calm_miles` from `place` to `target`, and quicker where many legs lead to one target."""
    return float(sea.miles_to[target, place]) if len(sea.miles) else _open_sea_miles(sea, place, target)


@inlined
def way_home(sea: Sea | None, usv: Index, place: Index) -> tuple[int, int]:
    """The time and the resource of the transit to the USV's end."""
    if sea is None:
        return 0, 0
    end = sea.tasks + len(sea.pace) + usv
    if end >= len(sea.vectors):
        return 0, 0
    return sailing(sea, np.uint32(usv), place, np.uint32(end))


@inlined
def switching(sea: Sea | None, usv: Index, place: Index, target: Index) -> int:
    """The switching time that names this USV, or else the one for any USV, or else 0."""
    if sea is None:
        return 0
    return _listed_switching(sea, usv, place, target) if len(sea.switch_key) else 0


@subroutine
def _listed_switching(sea: Sea, usv: Index, place: Index, target: Index) -> int:
    """Look the time up in the list. Few missions have one, so this is not copied into every caller."""
    low, end = signed(sea.first_switch[place]), signed(sea.first_switch[place + 1])
    general, own = _switch_key(target, -1, len(sea.pace)), _switch_key(target, usv, len(sea.pace))
    # A binary search finds where the target's entries begin.
    high = end
    while low < high:
        middle = (low + high) >> 1
        if sea.switch_key[middle] < general:
            low = middle + 1
        else:
            high = middle
    # The USV's own entry comes after the general one, and so overrides it.
    time = 0
    while low < end and sea.switch_key[low] <= own:
        if sea.switch_key[low] == general or sea.switch_key[low] == own:
            time = sea.switch_time[low]
        low += 1
    return time


@kernel
def tabulate_open_sea(sea: Sea, is_directed: bool) -> None:
    """Fill `sea.miles` and `sea.miles_to` for a mission without a coast."""
    for place in range(len(sea.miles)):
        # Where legs are as long both ways, the two tables are one, and each leg is written twice.
        for target in range(len(sea.miles) if is_directed else place):
            sea.miles[place, target] = sea.miles_to[target, place] = _open_sea_miles(sea, place, target)


def switch_key(task: Index, usv: Index, usvs: int) -> int:
    """A key that sorts by task, and puts the entry for any USV (-1) before those that name a USV."""
    return int(task * (usvs + 1) + usv + 1)


_switch_key = inlined(switch_key)


@subroutine
def _open_sea_miles(sea: Sea, place: Index, target: Index) -> float:
    """As `calm_miles`, worked out for the open sea. Only a mission too large for the table does so often."""
    return miles_between(sea.out_vectors, place, sea.vectors, target) / speed_factor(sea, place, target)


@inlined
def miles_between(sources: Reals, source: Index, targets: Reals, target: Index) -> float:
    """The great-circle distance between a row of each array of unit vectors."""
    x = sources[source, 0] - targets[target, 0]
    y = sources[source, 1] - targets[target, 1]
    z = sources[source, 2] - targets[target, 2]
    if math.isnan(x):
        # One of the places has no position.
        return 0.0
    return 2 * EARTH_RADIUS_NM * math.asin(min(1.0, math.sqrt(x * x + y * y + z * z) / 2))


@inlined
def speed_factor(sea: Sea, place: Index, target: Index) -> float:
    """The share of its speed that a USV keeps on the leg. The rougher of the two seas decides."""
    return float(sea.speed_factor[max(sea.sea_state[place], sea.sea_state[target])])
