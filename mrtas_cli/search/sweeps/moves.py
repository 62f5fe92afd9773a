"""Where a task may go when a sweep reaches it, and what each choice weighs.

It may go to any eligible USV, where it may pass a few movable tasks and so come before them. Or it may take
the place of one of those, which is then ejected to another USV. Each choice is weighed in constant time.
"""

from typing import NamedTuple

import numpy as np

from mrtas_cli.jit import inlined
from mrtas_cli.search.kernels.bundles import NONE, Index, Mission, Sea
from mrtas_cli.search.kernels.chance import random_bits
from mrtas_cli.search.sweeps.parameters import MOVES
from mrtas_cli.search.sweeps.schedule import Schedule, swept_leg

# 2^16 over the golden ratio. Multiplying by it spreads successive numbers evenly over 16 bits.
FIBONACCI_HASH = 40503


class Energy(NamedTuple):
    """What a tick of each kind weighs, in units of the temperature."""

    resource: float
    # The weight of a path past `threshold`. `steepness` makes it convex, so the longest paths count most.
    overrun: float
    threshold: int
    steepness: float
    # The weights of the longest path through the task, and of its duration at the USV's price. Both favour
    # moves that leave slack for other tasks.
    path: float
    duration: float
    # The weight of resource past a USV's budget. It is 0 where there are no budgets.
    overspend: float
    # The temperature among the places on one USV.
    jitter: float
    # Whether a task may take another's place.
    ejects: bool


class Move(NamedTuple):
    """The task takes `option`, and passes the last `depth` tasks that were placed on that USV.

    Unless `ejection` is NONE, the task that it would then follow leaves the USV, and takes that option.
    `spends` and `ejection_spends` are what the two USVs spend more, legs included.
    """

    energy: float
    option: Index
    depth: int
    spends: int
    ejection: Index
    ejection_spends: int


class Placement(NamedTuple):
    """A task at one place on the USV of `option`, and the longest paths there."""

    task: Index
    option: Index
    # The place that the task would follow.
    behind: Index
    # The longest path from the task's start on, and that from the end of `behind` on without the task.
    onward: int
    bypass: int
    # The option's resource and that of the leg out, less that of the leg which it replaces.
    spends: int


@inlined
def draw_move(
    mission: Mission,
    sea: Sea | None,
    schedule: Schedule,
    forward: bool,
    energy: Energy,
    task: Index,
    home: Index,
) -> Move:
    """A move's energy is what it adds to the schedule without the task, plus noise. The least one wins.

    `home` is the USV that the task has just been taken off.
    """
    # One random number serves the whole draw: each choice reads the next value in the table of noise.
    draw = random_bits(schedule.random)
    unavoidable = energy.path * (schedule.ready[task] + schedule.onward[task])
    best = Move(np.inf, schedule.genes.option[0, task], 0, 0, NONE, 0)
    for number in range(mission.first_option[task], mission.first_option[task + 1]):
        option, usv = np.uint32(number), mission.usv[number]
        draw += 1
        base = _work_energy(mission, schedule, energy, option) + _noise(schedule, draw)
        if base >= best.energy:
            continue
        base -= unavoidable
        behind, ahead = schedule.behind[usv], schedule.ahead[usv]
        tail = schedule.reach[ahead]
        for depth in range(MOVES.most_passed + 1):
            draw += 2
            at = _placement(mission, sea, schedule, forward, task, option, behind, ahead, tail)
            added, spends = _cost_of_inserting(mission, sea, schedule, forward, energy, at)
            total = base + added + energy.jitter * (_noise(schedule, draw - 1) + MOVES.noise_floor)
            if total < best.energy:
                best = Move(total, option, depth, spends, NONE, 0)
            # Without legs, nothing is gained by passing a task that ends before this one is ready.
            gains_nothing = sea is None and schedule.reach[behind] <= schedule.ready[task]
            if not schedule.movable[behind] or gains_nothing:
                break

            ejection = _option_when_ejected(mission, behind, usv, home, draw)
            if energy.ejects and mission.usv[ejection] != usv:
                added, spends = _cost_of_replacing(mission, sea, schedule, forward, energy, at)
                elsewhere, ejection_spends = _cost_of_ejecting(
                    mission, sea, schedule, forward, energy, behind, ejection
                )
                total = (
                    base + added + elsewhere + energy.jitter * (_noise(schedule, draw) + MOVES.noise_floor)
                )
                if total < best.energy:
                    best = Move(total, option, depth, spends, ejection, ejection_spends)
            tail = schedule.duration[behind] + max(schedule.onward[behind], at.bypass)
            ahead, behind = behind, schedule.link[behind]
    return best


@inlined
def _placement(
    mission: Mission,
    sea: Sea | None,
    schedule: Schedule,
    forward: bool,
    task: Index,
    option: Index,
    behind: Index,
    ahead: Index,
    tail: int,
) -> Placement:
    """`tail` is the longest path from the start of `ahead` on."""
    out_time, out_resource = swept_leg(sea, forward, mission.usv[option], task, ahead)
    bypass_time, bypass_resource = swept_leg(sea, forward, mission.usv[option], behind, ahead)
    onward = mission.duration[option] + max(schedule.onward[task], out_time + tail)
    spends = mission.resource[option] + out_resource - bypass_resource
    return Placement(task, option, behind, onward, bypass_time + tail, spends)


@inlined
def _cost_of_inserting(
    mission: Mission, sea: Sea | None, schedule: Schedule, forward: bool, energy: Energy, at: Placement
) -> tuple[float, int]:
    """The energy that the placement adds besides that of the work itself, and what the USV spends more."""
    time, resource = swept_leg(sea, forward, mission.usv[at.option], at.behind, at.task)
    through = max(schedule.ready[at.task], schedule.reach[at.behind] + time) + at.onward
    added = energy.path * through + _overrun_energy(energy, through)
    added -= _overrun_energy(energy, schedule.reach[at.behind] + at.bypass)
    spends = at.spends + resource
    return added + _spending_energy(mission, schedule, energy, at.option, spends), spends


@inlined
def _cost_of_replacing(
    mission: Mission, sea: Sea | None, schedule: Schedule, forward: bool, energy: Energy, at: Placement
) -> tuple[float, int]:
    """As `_cost_of_inserting`, but the task behind leaves the USV."""
    usv, other, before = mission.usv[at.option], at.behind, schedule.link[at.behind]
    time, resource = swept_leg(sea, forward, usv, before, at.task)
    through = max(schedule.ready[at.task], schedule.reach[before] + time) + at.onward
    path_before = schedule.reach[other] + max(schedule.onward[other], at.bypass)
    _, leg_to_other = swept_leg(sea, forward, usv, before, other)
    freed = mission.resource[schedule.genes.option[0, other]] + leg_to_other
    spends = at.spends + resource - freed
    added = (
        energy.path * (through - path_before)
        + _overrun_energy(energy, through)
        - _overrun_energy(energy, path_before)
    )
    added -= energy.duration * schedule.duration[other] * schedule.price[usv]
    return added + _spending_energy(mission, schedule, energy, at.option, spends), spends


@inlined
def _cost_of_ejecting(
    mission: Mission,
    sea: Sea | None,
    schedule: Schedule,
    forward: bool,
    energy: Energy,
    task: Index,
    option: Index,
) -> tuple[float, int]:
    """The energy and the resource that an ejected task adds as the next one on another USV."""
    behind, ahead = schedule.behind[mission.usv[option]], schedule.ahead[mission.usv[option]]
    at = _placement(mission, sea, schedule, forward, task, option, behind, ahead, schedule.reach[ahead])
    added, spends = _cost_of_inserting(mission, sea, schedule, forward, energy, at)
    return added + _work_energy(mission, schedule, energy, option), spends


@inlined
def _option_when_ejected(mission: Mission, task: Index, usv: Index, vacated: Index, draw: int) -> Index:
    """An ejected task goes to the USV just vacated if it can, which makes a swap, and else to any USV."""
    option: Index = mission.option_of[task, vacated]
    if option != NONE and usv != vacated:
        return option
    first, count = mission.first_option[task], mission.first_option[task + 1] - mission.first_option[task]
    random_16_bits = (draw * FIBONACCI_HASH) & 0xFFFF
    return np.uint32(first + ((random_16_bits * count) >> 16))


@inlined
def _work_energy(mission: Mission, schedule: Schedule, energy: Energy, option: Index) -> float:
    time = mission.duration[option] * schedule.price[mission.usv[option]]
    return float(energy.resource * mission.resource[option] + energy.duration * time)


@inlined
def _overrun_energy(energy: Energy, path: int) -> float:
    over = float(max(0, path - energy.threshold))
    return over * (energy.overrun + energy.steepness * over)


@inlined
def _spending_energy(mission: Mission, schedule: Schedule, energy: Energy, option: Index, more: int) -> float:
    """The energy of spending `more`, apart from the option's own resource."""
    added: float = energy.resource * (more - mission.resource[option])
    if energy.overspend:
        room = mission.budget[mission.usv[option]] - schedule.spent[mission.usv[option]]
        added += energy.overspend * float(max(0, more - room) - max(0, -room))
    return added


@inlined
def _noise(schedule: Schedule, draw: int) -> float:
    return float(schedule.noise[draw & (MOVES.noise_values - 1)])
