"""Legs between places, to the tick as `scheduling.legs` gives them."""

import math

import numpy as np

from mrtas_cli.jit import inlined, kernel
from mrtas_cli.mission.geo import EARTH_RADIUS_NM
from mrtas_cli.scheduling.transit import NO_WAY
from mrtas_cli.search.kernels.bundles import Index, Sea, signed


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
    miles = calm_miles(sea, place, target)
    if miles == math.inf:
        return NO_WAY, NO_WAY
    transit = math.ceil(miles * sea.pace[usv]) * sea.step
    return transit, int(transit * sea.rate[usv] + 0.5)


@inlined
def calm_miles(sea: Sea, place: Index, target: Index) -> float:
    """The distance in calm water that takes as long as this leg."""
    return float(sea.miles[place, target]) if len(sea.miles) else _open_sea_miles(sea, place, target)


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
    if not len(sea.switch_key):
        return 0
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
def tabulate_open_sea(sea: Sea) -> None:
    """Fill `sea.miles` for a mission without a coast."""
    for place in range(len(sea.miles)):
        for target in range(place):
            sea.miles[place, target] = sea.miles[target, place] = _open_sea_miles(sea, place, target)


def switch_key(task: Index, usv: Index, usvs: int) -> int:
    """A key that sorts by task, and puts the entry for any USV (-1) before those that name a USV."""
    return int(task * (usvs + 1) + usv + 1)


_switch_key = inlined(switch_key)


@inlined
def _open_sea_miles(sea: Sea, place: Index, target: Index) -> float:
    """As `calm_miles`, worked out for the open sea."""
    x = sea.vectors[place, 0] - sea.vectors[target, 0]
    y = sea.vectors[place, 1] - sea.vectors[target, 1]
    z = sea.vectors[place, 2] - sea.vectors[target, 2]
    if math.isnan(x):
        # One of the places has no position.
        return 0.0
    factor: float = sea.speed_factor[max(sea.sea_state[place], sea.sea_state[target])]
    return 2 * EARTH_RADIUS_NM * math.asin(min(1.0, math.sqrt(x * x + y * y + z * z) / 2)) / factor
