"""A schedule that is swept forward and backward, and the bookkeeping between sweeps.

A sweep takes the tasks in time order. For a task it has placed, `reach` is the longest path
up to the task's end; for one still ahead, it is what the previous, opposite sweep left: the longest
path from the task's start on. So where the two meet, the length of any path is a sum of exact terms.
"""

from typing import NamedTuple

import numpy as np

from mrtas_cli.jit import inlined
from mrtas_cli.search.kernels.bundles import (
    NONE,
    Genes,
    Index,
    Indices,
    Mission,
    RandomState,
    Reals,
    Sea,
    Ticks,
    blank_genes,
    signed,
)
from mrtas_cli.search.kernels.decoding import latest_linked
from mrtas_cli.search.kernels.legs import leg
from mrtas_cli.search.sweeps.parameters import MOVES


class Schedule(NamedTuple):
    """Places are the tasks, then each USV's origin, then the end of each USV's route."""

    # One row, in time order.
    genes: Genes
    # By place. `link` is the neighbour on the same USV that `reach` was measured from.
    reach: Ticks
    link: Indices
    # A placed task is movable until one of its successors is placed.
    movable: Indices
    # By task: the longest paths before and after it through precedence alone, and its duration.
    ready: Ticks
    onward: Ticks
    duration: Ticks
    # By USV: the places on either side of the sweep, and all that it spends.
    behind: Indices
    ahead: Indices
    spent: Ticks
    # By USV: the price of its time, and the summed durations of its tasks.
    price: Reals
    load: Reals
    # The tasks as they were placed, which is a topological order; NONE where one was placed again.
    log: Indices
    logged_at: Indices
    # Working space for sorting, for splicing, and for the tasks that a move passes.
    scratch: Indices
    # Gumbel noise: the least of energy plus noise is a draw from the Boltzmann distribution.
    noise: Reals
    random: RandomState


def blank_schedule(tasks: int, usvs: int, random: RandomState) -> Schedule:
    places = tasks + 2 * usvs
    quantiles = np.random.default_rng(random).permutation(MOVES.noise_values) + 0.5
    return Schedule(
        genes=blank_genes(1, tasks),
        reach=np.zeros(places, np.int64),
        link=np.zeros(places, np.uint32),
        movable=np.zeros(places, np.uint32),
        ready=np.zeros(tasks, np.int64),
        onward=np.zeros(tasks, np.int64),
        duration=np.zeros(tasks, np.int64),
        behind=np.zeros(usvs, np.uint32),
        ahead=np.zeros(usvs, np.uint32),
        spent=np.zeros(usvs, np.int64),
        price=np.ones(usvs),
        load=np.ones(usvs),
        log=np.zeros(tasks * (MOVES.most_passed + 3), np.uint32),
        logged_at=np.zeros(tasks, np.uint32),
        scratch=np.zeros(2 * tasks + MOVES.most_passed + 2, np.uint32),
        noise=np.log(-np.log(quantiles / MOVES.noise_values)),
        random=random,
    )


@inlined
def swept_leg(sea: Sea | None, forward: bool, usv: Index, place: Index, onto: Index) -> tuple[int, int]:
    """The time and resource of the leg between two places, in the direction of the sweep."""
    if sea is None:
        return 0, 0
    source, target = (signed(place), signed(onto)) if forward else (signed(onto), signed(place))
    if target >= sea.tasks:
        # The sweeps do not count the way home.
        return 0, 0
    return leg(sea, usv, source, target)


@inlined
def append(sea: Sea | None, schedule: Schedule, forward: bool, usv: Index, task: Index, logged: int) -> int:
    """Place the task next on the USV. Returns the new length of the log."""
    previous = schedule.behind[usv]
    leg_time, _ = swept_leg(sea, forward, usv, previous, task)
    arrival = schedule.reach[previous] + leg_time
    schedule.reach[task] = max(schedule.ready[task], arrival) + schedule.duration[task]
    schedule.link[task], schedule.behind[usv] = previous, task
    schedule.log[logged], schedule.logged_at[task] = task, logged
    return logged + 1


@inlined
def begin_sweeps(mission: Mission, sea: Sea | None, schedule: Schedule) -> None:
    """Get ready to sweep `schedule.genes`, backward first."""
    tasks, usvs = len(mission.release), len(mission.ready)
    for usv in range(usvs):
        schedule.behind[usv], schedule.ahead[usv] = tasks + usv, tasks + usvs + usv
        schedule.reach[tasks + usv], schedule.spent[usv], schedule.price[usv] = mission.ready[usv], 0, 1.0
    logged = 0
    for task in schedule.genes.order[0]:
        option = schedule.genes.option[0, task]
        usv = mission.usv[option]
        schedule.ready[task] = latest_linked(
            mission.predecessors, schedule.reach, task, mission.release[task]
        )
        schedule.duration[task] = mission.duration[option]
        _, leg_resource = leg(sea, usv, schedule.behind[usv], task)
        schedule.spent[usv] += mission.resource[option] + leg_resource
        logged = append(sea, schedule, True, usv, task, logged)
    sort_by_time(schedule, True, logged)


@inlined
def sort_by_time(schedule: Schedule, forward: bool, logged: int) -> None:
    """Order the tasks by time for the next sweep.

    A counting sort into buckets is coarse. But it is stable, so the order stays topological, as the log is.
    """
    tasks, reach, counts = len(schedule.ready), schedule.reach, schedule.scratch
    last = 0
    for task in range(tasks):
        last = max(last, reach[task])
    buckets = 2 * tasks
    scale = (buckets - 1) / (last + 1.0)
    for bucket in range(buckets + 1):
        counts[bucket] = 0
    for task in range(tasks):
        counts[np.uint32(reach[task] * scale) + 1] += 1
    for bucket in range(buckets):
        counts[bucket + 1] += counts[bucket]
    for index in range(logged):
        task = schedule.log[index]
        if task != NONE:
            slot = np.uint32(reach[task] * scale)
            schedule.genes.order[0, counts[slot] if forward else tasks - 1 - counts[slot]] = task
            counts[slot] += 1
