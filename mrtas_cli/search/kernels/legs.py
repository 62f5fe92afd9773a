"""Legs between places, to the tick as `model.legs` gives them."""

import math

from mrtas_cli.jit import inlined, kernel
from mrtas_cli.model.geo import EARTH_RADIUS_NM
from mrtas_cli.search.kernels.bundles import Index, Sea


@inlined
def leg(sea: Sea | None, usv: Index, place: Index, task: Index) -> tuple[int, int]:
    """Its time, switching included, and its resource."""
    if sea is None:
        return 0, 0
    miles = sea.miles[place, task] if len(sea.miles) else _calm_miles(sea, place, task)
    transit = math.ceil(miles * sea.pace[usv]) * sea.step
    return transit + _switching(sea, usv, place, task), int(transit * sea.rate[usv] + 0.5)


@kernel
def tabulate_miles(sea: Sea) -> None:
    for place in range(sea.miles.shape[0]):
        for task in range(sea.miles.shape[1]):
            sea.miles[place, task] = _calm_miles(sea, place, task)


def switch_key(task: Index, usv: Index, usvs: int) -> int:
    """Sorts the entry for any USV (-1) just before those that name one."""
    return int(task * (usvs + 1) + usv + 1)


_switch_key = inlined(switch_key)


@inlined
def _calm_miles(sea: Sea, place: Index, task: Index) -> float:
    """The distance in calm water that takes as long as this leg."""
    x = sea.vectors[place, 0] - sea.vectors[task, 0]
    y = sea.vectors[place, 1] - sea.vectors[task, 1]
    z = sea.vectors[place, 2] - sea.vectors[task, 2]
    if math.isnan(x):
        return 0.0
    factor: float = sea.speed_factor[max(sea.sea_state[place], sea.sea_state[task])]
    return 2 * EARTH_RADIUS_NM * math.asin(min(1.0, math.sqrt(x * x + y * y + z * z) / 2)) / factor


@inlined
def _switching(sea: Sea, usv: Index, place: Index, task: Index) -> int:
    if not len(sea.switch_key):
        return 0
    low, end = sea.first_switch[place] + 0, sea.first_switch[place + 1] + 0
    general, own = _switch_key(task, -1, len(sea.pace)), _switch_key(task, usv, len(sea.pace))
    high = end
    while low < high:
        middle = (low + high) >> 1
        if sea.switch_key[middle] < general:
            low = middle + 1
        else:
            high = middle
    time = 0
    while low < end and sea.switch_key[low] <= own:
        if sea.switch_key[low] == general or sea.switch_key[low] == own:
            time = sea.switch_time[low]
        low += 1
    return time
