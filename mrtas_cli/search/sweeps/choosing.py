"""Which part of the front the next anneal works on."""

import math
from typing import NamedTuple

from mrtas_cli.jit import inlined
from mrtas_cli.search.kernels.archive import Archive, rank_of
from mrtas_cli.search.kernels.bundles import RandomState
from mrtas_cli.search.kernels.chance import below, uniform
from mrtas_cli.search.sweeps.parameters import TARGETING


class Aims(NamedTuple):
    """What a search is after. Times and resources are ticks."""

    # The share of anneals that go to the fastest end, and the share of the rest for the leanest.
    on_fastest: float
    on_leanest: float
    fastest_only: bool
    leanest_only: bool
    # Lower bounds. An end that has reached its own is left alone.
    least_mct: int
    least_rc: int
    max_mct: int
    has_rc_cap: bool
    # No two completion times are closer than this.
    grain: int
    # Whether the grain is far below a task's time.
    fine_grained: bool


class Target(NamedTuple):
    """What one anneal does. It starts from the front's entry `start`, and keeps MCT within `cap`."""

    start: int
    cap: int
    # With more than 0, the cap drops this far below every plan that meets it.
    tighten: int
    # Whether to weigh time above all, or else resource.
    for_speed: bool


@inlined
def choose_target(front: Archive, aims: Aims, random: RandomState) -> Target:
    """The front must hold a plan, or a nearest miss."""
    last = front.size[0] - 1
    fastest, slowest = front.mct[0], front.mct[last]
    if rank_of(front).excess > 0:
        room = TARGETING.room_for_a_miss[below(random, len(TARGETING.room_for_a_miss))]
        # Deadlines call for speed, and budgets for less resource, so both are tried.
        for_speed = uniform(random) < 0.5
        return Target(start=0, cap=int(min(fastest * room, aims.max_mct)), tighten=0, for_speed=for_speed)

    if fastest > aims.least_mct and uniform(random) < aims.on_fastest:
        start = (
            0 if aims.fastest_only else min(last, int(TARGETING.plans_from_fastest * _exponential(random)))
        )
        # An anneal for speed is blind to a cap on RC, so under such a cap only half of them are for speed.
        for_speed = not aims.has_rc_cap or uniform(random) < 0.5
        return Target(start=start, cap=fastest - aims.grain, tighten=aims.grain, for_speed=for_speed)
    if aims.fastest_only:
        return _for_less_resource(0, fastest)

    needs_second_plan = last == 0 and not aims.leanest_only
    if front.rc[last] > aims.least_rc and (needs_second_plan or uniform(random) < aims.on_leanest):
        mean_room = TARGETING.room_for_leanest_in_focus if aims.leanest_only else TARGETING.room_for_leanest
        room = _exponential(random) * mean_room
        return _for_less_resource(last, int(min(slowest * (1 + room), aims.max_mct)))
    if last == 0 or aims.leanest_only:
        return _for_less_resource(last, slowest - aims.grain)
    return _between_two_plans(front, aims, random)


@inlined
def _between_two_plans(front: Archive, aims: Aims, random: RandomState) -> Target:
    """Aim at the hole between two neighbouring plans. A hole's chance is its width plus its height."""
    last = front.size[0] - 1
    width, height = front.mct[last] - front.mct[0], front.rc[0] - front.rc[last]
    along, slower = 2 * uniform(random), 1
    while slower < last:
        if (front.mct[slower] - front.mct[0]) / width + (front.rc[0] - front.rc[slower]) / height > along:
            break
        slower += 1
    # A cap just below the slower plan admits every plan that would fill the hole. Where time is fine-grained
    # there are so many of those that a random lower cap spreads them better.
    cap = front.mct[slower] - aims.grain
    if aims.fine_grained:
        cap -= int(uniform(random) * max(0, cap - front.mct[slower - 1]))
    either_plan = slower - below(random, 2)
    return _for_less_resource(either_plan, cap)


@inlined
def _for_less_resource(start: int, cap: int) -> Target:
    return Target(start=start, cap=cap, tighten=0, for_speed=False)


@inlined
def _exponential(random: RandomState) -> float:
    """A draw from the exponential distribution with a mean of 1."""
    return -math.log(1 - uniform(random))
