"""Which part of the front the next anneal works on."""

import math
from typing import NamedTuple

from mrtas_cli.jit import inlined
from mrtas_cli.search.kernels.archive import Archive, rank_of
from mrtas_cli.search.kernels.bundles import RandomState
from mrtas_cli.search.kernels.chance import below, uniform

# While no plan is feasible: caps as multiples of the nearest miss's MCT, since it may lack room.
ROOM_FOR_A_MISS = (1.0, 1.1, 1.5, 3.0)


class Aims(NamedTuple):
    """What a search is after. Times and resources are ticks."""

    # The share of runs that go to the fastest end, and of the others to the leanest.
    on_fastest: float
    on_leanest: float
    fastest_only: bool
    leanest_only: bool
    # Lower bounds. An end that has reached its own is left alone.
    least_mct: int
    least_rc: int
    max_mct: int
    has_rc_cap: bool
    # No two completion times are closer than this; `fine_grained` where that is far below a task's time.
    grain: int
    fine_grained: bool


class Run(NamedTuple):
    """Start from the front's entry `start`, and keep MCT within `cap`."""

    start: int
    cap: int
    # With more than 0, the cap drops this far below every plan that meets it.
    tighten: int
    # Whether to weigh time above all, or else resource.
    for_speed: bool


@inlined
def choose_run(front: Archive, aims: Aims, random: RandomState) -> Run:
    """The front must hold a plan, or a nearest miss."""
    last, fastest = front.size[0] - 1, front.mct[0]
    if rank_of(front).excess > 0:
        # Deadlines call for speed, and budgets for less resource.
        cap = int(min(fastest * ROOM_FOR_A_MISS[below(random, len(ROOM_FOR_A_MISS))], aims.max_mct))
        return Run(0, cap, 0, uniform(random) < 0.5)
    if fastest > aims.least_mct and uniform(random) < aims.on_fastest:
        start = 0 if aims.fastest_only else min(last, int(2 * _exponential(random)))
        # A run for speed is blind to a cap on RC.
        return Run(start, fastest - aims.grain, aims.grain, not aims.has_rc_cap or uniform(random) < 0.5)
    if aims.fastest_only:
        return Run(0, fastest, 0, False)
    slowest, lone = front.mct[last], last == 0 and not aims.leanest_only
    if front.rc[last] > aims.least_rc and (lone or uniform(random) < aims.on_leanest):
        room = _exponential(random) * (1.0 if aims.leanest_only else 0.1)
        return Run(last, int(min(slowest * (1 + room), aims.max_mct)), 0, False)
    if last == 0 or aims.leanest_only:
        return Run(last, slowest - aims.grain, 0, False)
    return _in_a_hole(front, aims, random)


@inlined
def _in_a_hole(front: Archive, aims: Aims, random: RandomState) -> Run:
    """A hole between two plans is drawn by its width plus its height."""
    last = front.size[0] - 1
    width, height = front.mct[last] - front.mct[0], front.rc[0] - front.rc[last]
    along, slower = 2 * uniform(random), 1
    while slower < last:
        if (front.mct[slower] - front.mct[0]) / width + (front.rc[0] - front.rc[slower]) / height > along:
            break
        slower += 1
    # The hole's far corner admits every plan that would fill it; where time is fine, so many do
    # that a nearer cap spreads them better.
    cap = front.mct[slower] - aims.grain
    if aims.fine_grained:
        cap -= int(uniform(random) * max(0, cap - front.mct[slower - 1]))
    return Run(slower - below(random, 2), cap, 0, False)


@inlined
def _exponential(random: RandomState) -> float:
    """With a mean of 1."""
    return -math.log(1 - uniform(random))
