"""Where a task may go when a sweep reaches it, and what each choice weighs.

It may go to any eligible USV, ahead of up to DEPTH movable tasks there; or it may take the place of one of
those, which is then ejected to another USV. Each choice is weighed in constant time.
"""

from typing import NamedTuple

import numpy as np

from mrtas_cli.jit import inlined
from mrtas_cli.search.kernels.bundles import NONE, Index, Mission, Sea
from mrtas_cli.search.kernels.chance import random_bits
from mrtas_cli.search.kernels.walk import DEPTH, NOISE_VALUES, Walk, hop

# Makes nearly all noise positive, so that an option can be passed over before its places are looked at.
NOISE_FLOOR = 4


class Energy(NamedTuple):
    """What a tick of each kind weighs, in units of the temperature."""

    resource: float
    # Of a path past `threshold`; `steepness` makes it convex, so that the longest paths count most.
    overrun: float
    threshold: int
    steepness: float
    # Of any path through the task, and of its duration at the USV's price: both leave slack for others.
    path: float
    duration: float
    # Of resource past a USV's budget; 0 where there are no budgets.
    overspend: float
    # The temperature among the places on one USV.
    jitter: float
    ejects: bool


class Move(NamedTuple):
    """The task takes `option`, ahead of `depth` tasks. The next one behind takes `ejection`, unless NONE.

    `spends` and `ejection_spends` are what the two USVs spend more, legs included.
    """

    energy: float
    option: Index
    depth: int
    spends: int
    ejection: Index
    ejection_spends: int


@inlined
def draw_move(
    mission: Mission, sea: Sea | None, walk: Walk, forward: bool, energy: Energy, task: Index, home: Index
) -> Move:
    """A move's energy is what it adds to the schedule without the task, plus noise. The least one wins."""
    reach, ready, onward = walk.reach, walk.ready[task], walk.onward[task]
    draw = random_bits(walk.random)
    best = Move(np.inf, walk.genes.option[0, task], 0, 0, NONE, 0)
    for option in range(mission.first_option[task], mission.first_option[task + 1]):
        usv, duration, resource = mission.usv[option], mission.duration[option], mission.resource[option]
        draw += 1
        base = energy.resource * resource + energy.duration * duration * walk.price[usv] + _noise(walk, draw)
        if base >= best.energy:
            continue
        behind, ahead = walk.behind[usv], walk.ahead[usv]
        tail = reach[ahead]
        for depth in range(DEPTH + 1):
            in_time, in_cost = hop(sea, forward, usv, behind, task)
            out_time, out_cost = hop(sea, forward, usv, task, ahead)
            skip_time, skip_cost = hop(sea, forward, usv, behind, ahead)
            rest = duration + max(onward, out_time + tail)
            through = max(ready, reach[behind] + in_time) + rest
            spends = resource + in_cost + out_cost - skip_cost
            draw += 2
            total = (
                base
                + energy.resource * (spends - resource)
                + (_strain(energy, through) - _strain(energy, reach[behind] + skip_time + tail))
                + energy.path * (through - ready - onward)
                + _overspend(mission, walk, energy, usv, spends)
                + energy.jitter * (_noise(walk, draw - 1) + NOISE_FLOOR)
            )
            if total < best.energy:
                best = Move(total, np.uint32(option), depth, spends, NONE, 0)
            # Without legs, nothing is gained by passing a task that ends before this one is ready.
            if not walk.movable[behind] or (sea is None and reach[behind] <= ready):
                break

            other, behind = behind, walk.link[behind]
            other_rest = max(walk.onward[other], skip_time + tail)
            ejection = _refuge(mission, other, usv, home, draw)
            if energy.ejects and mission.usv[ejection] != usv:
                added, ejection_spends = _landing(mission, sea, walk, forward, energy, other, ejection)
                in_time, in_cost = hop(sea, forward, usv, behind, task)
                through, was = max(ready, reach[behind] + in_time) + rest, reach[other] + other_rest
                freed = (
                    mission.resource[walk.genes.option[0, other]] + hop(sea, forward, usv, behind, other)[1]
                )
                spends = resource + in_cost + out_cost - skip_cost - freed
                total = (
                    (base + added)
                    + energy.resource * (spends - resource)
                    + (_strain(energy, through) - _strain(energy, was))
                    + energy.path * (through - ready - onward - was)
                    - energy.duration * walk.duration[other] * walk.price[usv]
                    + _overspend(mission, walk, energy, usv, spends)
                    + energy.jitter * (_noise(walk, draw) + NOISE_FLOOR)
                )
                if total < best.energy:
                    best = Move(total, np.uint32(option), depth, spends, ejection, ejection_spends)
            ahead, tail = other, walk.duration[other] + other_rest
    return best


@inlined
def _refuge(mission: Mission, task: Index, usv: Index, vacated: Index, draw: int) -> Index:
    """The option for a task ejected from `usv`: the USV just vacated, which makes a swap, or else any."""
    option: Index = mission.option_of[task, vacated]
    if option != NONE and usv != vacated:
        return option
    first = mission.first_option[task]
    return np.uint32(first + ((draw * 40503 & 0xFFFF) * (mission.first_option[task + 1] - first) >> 16))


@inlined
def _landing(
    mission: Mission, sea: Sea | None, walk: Walk, forward: bool, energy: Energy, task: Index, option: Index
) -> tuple[float, int]:
    """The energy and the resource that an ejected task adds as the next one on another USV."""
    usv, duration = mission.usv[option], mission.duration[option]
    behind, ahead = walk.behind[usv], walk.ahead[usv]
    in_time, in_cost = hop(sea, forward, usv, behind, task)
    out_time, out_cost = hop(sea, forward, usv, task, ahead)
    skip_time, skip_cost = hop(sea, forward, usv, behind, ahead)
    through = max(walk.ready[task], walk.reach[behind] + in_time) + duration
    through += max(walk.onward[task], out_time + walk.reach[ahead])
    spends = mission.resource[option] + in_cost + out_cost - skip_cost
    added = (
        energy.resource * spends
        + (_strain(energy, through) - _strain(energy, walk.reach[behind] + skip_time + walk.reach[ahead]))
        + energy.path * through
        + energy.duration * duration * walk.price[usv]
        + _overspend(mission, walk, energy, usv, spends)
    )
    return added, spends


@inlined
def _strain(energy: Energy, path: int) -> float:
    over = float(max(0, path - energy.threshold))
    return over * (energy.overrun + energy.steepness * over)


@inlined
def _overspend(mission: Mission, walk: Walk, energy: Energy, usv: Index, more: int) -> float:
    if not energy.overspend:
        return 0.0
    room = mission.budget[usv] - walk.spent[usv]
    return energy.overspend * float(max(0, more - room) - max(0, -room))


@inlined
def _noise(walk: Walk, draw: int) -> float:
    return float(walk.noise[draw & (NOISE_VALUES - 1)])
