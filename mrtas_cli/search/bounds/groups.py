"""Groups of USVs, the work that only they can do, and where it is most crowded."""

import heapq
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import reduce
from operator import itemgetter, or_
from typing import NamedTuple

import numpy as np

from mrtas_cli.mission.units import UNLIMITED
from mrtas_cli.search.bounds.parameters import BOUNDS
from mrtas_cli.search.bounds.relaxation import Relaxation


class Group(NamedTuple):
    """USVs, and the members (rows of `Relaxation.members`) that no USV outside the group can stand in for."""

    usvs: list[int]
    members: list[int]


class Bottleneck(NamedTuple):
    """`tasks` keep `usvs` busy for `work` in all, none of it before `opens` or within `tail` of the end."""

    usvs: list[int]
    tasks: list[int]
    opens: int
    work: int
    tail: int

    @property
    def end(self) -> int:
        """The earliest end of the mission, if the work is shared out evenly."""
        work_each, remainder = divmod(self.work, len(self.usvs))
        if remainder:
            work_each += 1
        return self.opens + work_each + self.tail


def usv_groups(relaxation: Relaxation) -> Iterator[Group]:
    """Each USV that alone can do some task, the whole fleet, and the commonest sets of eligible USVs."""
    may = relaxation.members.may
    # A set of USVs is held as the bits of a number.
    members_of: defaultdict[int, list[int]] = defaultdict(list)
    for member, row in enumerate(np.packbits(may, axis=1, bitorder="little")):
        members_of[int.from_bytes(row.tobytes(), "little")].append(member)
    for usvs, own in members_of.items():
        if usvs.bit_count() == 1:
            yield Group([usvs.bit_length() - 1], own)

    whole_fleet = reduce(or_, members_of, 0)
    commonest = sorted(members_of, key=lambda usvs: -len(members_of[usvs]) / usvs.bit_count())
    groups = [usvs for usvs in dict.fromkeys([whole_fleet, *commonest]) if usvs.bit_count() > 1]
    visits_left = BOUNDS.most_visits_per_task * max(BOUNDS.fewest_tasks_counted, len(may))
    for usvs in groups[: BOUNDS.most_groups]:
        outsiders = ~usvs
        members = [member for able, own in members_of.items() if not able & outsiders for member in own]
        visits_left -= len(members)
        if visits_left < 0:
            return
        yield Group([usv for usv in range(may.shape[1]) if (usvs >> usv) & 1], members)


def bottlenecks(relaxation: Relaxation, tails: Sequence[int]) -> Iterator[Bottleneck]:
    """For each group, the subset of its tasks with the latest `end`.

    A task's head is the time that must pass before it, and its tail the time that must follow it. Its work
    includes the leg to it.
    """
    leg, needed, tasks = relaxation.legs.onward.time, relaxation.members, relaxation.members.task.tolist()
    heads, work = (
        table[needed.role_task].min(axis=1, where=needed.role_may, initial=UNLIMITED)[needed.role].tolist()
        for table in (relaxation.earliest_start - leg, relaxation.duration + leg)
    )
    tails = [tails[task] for task in tasks]
    for usvs, members in usv_groups(relaxation):
        size = len(usvs)
        members.sort(key=heads.__getitem__, reverse=True)
        # The group is taken as one USV that works `size` times as fast.
        tail = _critical_tail([(heads[m] * size, work[m], tails[m] * size) for m in members]) // size
        members = [member for member in members if tails[member] >= tail]
        # Of the subsets with the latest heads, take the smallest that ends last.
        total, subsets = 0, []
        for count, member in enumerate(members, 1):
            total += work[member]
            subsets.append((heads[member] * size + total, count, total))
        _, count, total = max(subsets, key=itemgetter(0))
        crowded = members[:count]
        yield Bottleneck(usvs, sorted({tasks[member] for member in crowded}), heads[crowded[-1]], total, tail)


def _critical_tail(waiting: list[tuple[int, int, int]]) -> int:
    """The tail of the work that ends Jackson's preemptive schedule, which always runs the longest tail.

    `waiting` holds (head, work, tail), with the latest head first.
    """
    # A heap of (-tail, work left), so that the longest tail comes first.
    released: list[tuple[int, int]] = []
    ends = []
    now = 0
    while waiting or released:
        if not released:
            now, _, _ = waiting[-1]
        while waiting and waiting[-1][0] <= now:
            _, work, tail = waiting.pop()
            heapq.heappush(released, (-tail, work))
        negated_tail, work = heapq.heappop(released)
        tail = -negated_tail
        if waiting and now + work > (next_head := waiting[-1][0]):
            heapq.heappush(released, (-tail, now + work - next_head))
            now = next_head
        else:
            now += work
            ends.append((now + tail, tail))
    _, tail = max(ends)
    return tail
