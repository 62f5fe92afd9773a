"""The compiled decoders. `scheduling.decoders` says the same more plainly."""

from typing import NamedTuple

import numpy as np

from mrtas_cli.jit import inlined, kernel, prefetch
from mrtas_cli.search.kernels.bundles import (
    NONE,
    Adjacency,
    Genes,
    Index,
    Indices,
    Mission,
    Scores,
    Sea,
    Ticks,
)
from mrtas_cli.search.kernels.legs import leg, way_home

# How many positions ahead the decoder looks, to have a task's legs fetched from memory in time.
LOOKAHEAD = 2


class Timetable(NamedTuple):
    """The schedule last decoded. An idle gap is known by the task that closes it."""

    # By task: its times, the place that its USV comes from, and the resource of that leg.
    start: Ticks
    end: Ticks
    previous: Indices
    leg_resource: Ticks
    # By task: when the gap before it opens, and the gap before that one on the same USV, or NONE.
    gap_opens: Ticks
    earlier_gap: Indices
    # By USV: when its last task ends, what it has spent, where it is, and its latest gap, or NONE.
    free: Ticks
    spent: Ticks
    place: Indices
    latest_gap: Indices


def blank_timetable(tasks: int, usvs: int) -> Timetable:
    return Timetable(
        start=np.zeros(tasks, np.int64),
        end=np.zeros(tasks, np.int64),
        previous=np.zeros(tasks, np.uint32),
        leg_resource=np.zeros(tasks, np.int64),
        gap_opens=np.zeros(tasks, np.int64),
        earlier_gap=np.zeros(tasks, np.uint32),
        free=np.zeros(usvs, np.int64),
        spent=np.zeros(usvs, np.int64),
        place=np.zeros(usvs, np.uint32),
        latest_gap=np.zeros(usvs, np.uint32),
    )


@kernel
def decode_rows(
    mission: Mission,
    sea: Sea | None,
    genes: Genes,
    scores: Scores,
    rows: tuple[int, int],
    fills_gaps: bool,
    table: Timetable,
) -> None:
    """Decode and score a range of rows. `table` is left with the last one's schedule."""
    tasks = len(mission.release)
    first_row, end_row = rows
    for row in range(first_row, end_row):
        for usv in range(len(mission.ready)):
            table.free[usv] = mission.ready[usv]
            table.spent[usv] = 0
            table.place[usv] = tasks + usv
            table.latest_gap[usv] = NONE
        mct, lateness = mission.mct_floor, 0.0
        for position in range(tasks):
            if sea is not None and position + LOOKAHEAD < tasks:
                coming = genes.order[row, position + LOOKAHEAD]
                _prefetch_legs(sea, table, coming, mission.usv[genes.option[row, coming]])
            task = genes.order[row, position]
            end = _place(mission, sea, table, task, genes.option[row, task], fills_gaps)
            mct = max(mct, end)
            if end > mission.deadline[task]:
                lateness += end - mission.deadline[task]
        for usv in range(len(mission.ready)):
            has_worked = table.place[usv] < tasks
            if has_worked or mission.away[usv]:
                time, resource = way_home(sea, usv, table.place[usv])
                table.spent[usv] += resource
                mct = max(mct, table.free[usv] + time)
                lateness += max(0, table.free[usv] + time - mission.until[usv])
        scores.mct[row] = mct
        scores.rc[row], scores.excess[row] = rc_and_excess(mission, table.spent, mct, lateness)


@inlined
def latest_linked(links: Adjacency, times: Ticks, task: Index, least: int) -> int:
    """The largest of `least` and the times of the tasks that are linked to this one."""
    for link in range(links.first[task], links.first[task + 1]):
        least = max(least, times[links.tasks[link]])
    return least


@inlined
def rc_and_excess(mission: Mission, spent: Ticks, mct: int, lateness: float) -> tuple[int, float]:
    """A schedule's RC, and its excess over all hard limits."""
    rc, excess = mission.rc_spent, lateness
    for usv in range(len(spent)):
        rc += spent[usv]
        excess += max(0, spent[usv] - mission.budget[usv])
    return rc, excess + max(0, mct - mission.max_mct) + max(0, rc - mission.max_rc)


@inlined
def _prefetch_legs(sea: Sea, table: Timetable, task: int, usv: int) -> None:
    """A large table of miles outgrows the cache. Most tasks go to the route's end, or try its latest gaps."""
    prefetch(sea.miles, table.place[usv], task)
    gap = table.latest_gap[usv]
    if gap != NONE:
        prefetch(sea.miles, task, gap)
        prefetch(sea.miles, table.previous[gap], task)
        # This may be NONE, which does a prefetch no harm.
        prefetch(sea.miles, task, table.earlier_gap[gap])


@inlined
def _place(
    mission: Mission, sea: Sea | None, table: Timetable, task: int, option: int, fills_gaps: bool
) -> int:
    """Put the task into an idle gap, or else after its USV's last task. Returns its end."""
    usv, duration = mission.usv[option], mission.duration[option]
    ready = latest_linked(mission.predecessors, table.end, task, mission.release[task])

    # `later` and `earlier` are the gaps on either side of the task's place, in its USV's chain of gaps.
    gap, later = NONE, NONE
    if fills_gaps:
        gap, later = _earliest_gap(sea, table, task, usv, ready, duration)
    if gap == NONE:
        previous, opens, earlier = table.place[usv], table.free[usv], table.latest_gap[usv]
    else:
        previous, opens, earlier = table.previous[gap], table.gap_opens[gap], table.earlier_gap[gap]
    leg_time, leg_resource = leg(sea, usv, previous, task)
    start = max(ready, opens + leg_time)
    end: int = start + duration
    table.start[task], table.end[task] = start, end
    table.previous[task], table.leg_resource[task] = previous, leg_resource
    table.spent[usv] += mission.resource[option] + leg_resource

    # Only gaps that some task could fit are kept, so a busy USV has few to look through.
    table.gap_opens[task], table.earlier_gap[task] = opens, earlier
    latest = task if start - opens >= mission.shortest_duration else earlier
    if gap == NONE:
        table.place[usv], table.free[usv] = task, end
    else:
        # The task that closes the gap is now reached from this one, and what is left of the gap is shorter.
        _, onward = leg(sea, usv, task, gap)
        table.spent[usv] += onward - table.leg_resource[gap]
        table.previous[gap], table.leg_resource[gap] = task, onward
        table.gap_opens[gap], table.earlier_gap[gap] = end, latest
        if table.start[gap] - end >= mission.shortest_duration:
            latest = gap
    if later == NONE:
        table.latest_gap[usv] = latest
    else:
        table.earlier_gap[later] = latest
    return end


@inlined
def _earliest_gap(
    sea: Sea | None, table: Timetable, task: int, usv: int, ready: int, duration: int
) -> tuple[np.uint32, np.uint32]:
    """The earliest gap that the task fits, and the gap after that one. Either may be NONE."""
    found, after_found, later = NONE, NONE, NONE
    gap = table.latest_gap[usv]
    while gap != NONE and table.start[gap] >= ready + duration:
        opens, closes = table.gap_opens[gap], table.start[gap]
        if opens + duration <= closes:
            # The onward leg is tested first, since all such legs lie in one row of the table of miles.
            onward_time, _ = leg(sea, usv, task, gap)
            latest_start = closes - duration - onward_time
            if opens <= latest_start:
                approach_time, _ = leg(sea, usv, table.previous[gap], task)
                start = max(ready, opens + approach_time)
                if start <= latest_start and start < table.end[gap]:
                    found, after_found = gap, later
        later, gap = gap, table.earlier_gap[gap]
    return found, after_found
