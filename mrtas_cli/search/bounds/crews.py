"""Groups of USVs, the work that only they can do, and where it is most crowded."""

import heapq
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import reduce
from operator import or_
from typing import NamedTuple

import numpy as np

from mrtas_cli.mission.units import UNLIMITED
from mrtas_cli.search.bounds.relaxation import Relaxation

# What keeps large missions quick: crews of several USVs are tried until one of these is used up.
MOST_CREWS = 64
MOST_VISITS_PER_TASK = 5


class Crew(NamedTuple):
    """`members` are rows of `Relaxation.members`."""

    usvs: list[int]
    members: list[int]


class Crowd(NamedTuple):
    """`tasks` keep `usvs` busy for `work` in all, none of it before `opens` or within `tail` of the end."""

    usvs: list[int]
    tasks: list[int]
    opens: int
    work: int
    tail: int

    @property
    def end(self) -> int:
        return self.opens - (-self.work // len(self.usvs)) + self.tail


def crews(relaxation: Relaxation) -> Iterator[Crew]:
    """Each USV that alone can do some task, the whole fleet, and the commonest sets of eligible USVs."""
    may = relaxation.members.may
    # Sets of USVs are the bits of a number.
    members_of: defaultdict[int, list[int]] = defaultdict(list)
    for member, row in enumerate(np.packbits(may, axis=1, bitorder="little")):
        members_of[int.from_bytes(row.tobytes(), "little")].append(member)
    yield from (
        Crew([usvs.bit_length() - 1], own) for usvs, own in members_of.items() if usvs.bit_count() == 1
    )

    commonest = sorted(members_of, key=lambda usvs: -len(members_of[usvs]) / usvs.bit_count())
    groups = [
        usvs for usvs in dict.fromkeys([reduce(or_, members_of, 0), *commonest]) if usvs.bit_count() > 1
    ]
    visits = MOST_VISITS_PER_TASK * max(200, len(may))
    for usvs in groups[:MOST_CREWS]:
        members = [member for able, own in members_of.items() if not able & ~usvs for member in own]
        if (visits := visits - len(members)) < 0:
            return
        yield Crew([usv for usv in range(may.shape[1]) if usvs >> usv & 1], members)


def crowds(relaxation: Relaxation, tails: Sequence[int]) -> Iterator[Crowd]:
    """For each crew, the subset of its tasks with the latest `end`. A task's work includes the leg to it."""
    leg, needed, tasks = relaxation.legs.onward.time, relaxation.members, relaxation.members.task.tolist()
    heads, work = (
        table[needed.role_task].min(axis=1, where=needed.role_may, initial=UNLIMITED)[needed.role].tolist()
        for table in (relaxation.earliest_start - leg, relaxation.duration + leg)
    )
    tails = [tails[task] for task in tasks]
    for usvs, members in crews(relaxation):
        size = len(usvs)
        members.sort(key=heads.__getitem__, reverse=True)
        tail = _critical_tail([(heads[m] * size, work[m], tails[m] * size) for m in members]) // size
        members = [member for member in members if tails[member] >= tail]
        total, prefixes = 0, []
        for count, member in enumerate(members, 1):
            total += work[member]
            prefixes.append((heads[member] * size + total, -count, total))
        _, fewest, total = max(prefixes)
        crowded = sorted({tasks[member] for member in members[:-fewest]})
        yield Crowd(usvs, crowded, heads[members[-fewest - 1]], total, tail)


def _critical_tail(waiting: list[tuple[int, int, int]]) -> int:
    """The tail that ends Jackson's preemptive schedule. Takes (head, work, tail), latest head first."""
    released: list[tuple[int, int]] = []
    ends = []
    now = 0
    while waiting or released:
        if not released:
            now = waiting[-1][0]
        while waiting and waiting[-1][0] <= now:
            _, work, tail = waiting.pop()
            heapq.heappush(released, (-tail, work))
        urgency, work = heapq.heappop(released)
        if waiting and now + work > waiting[-1][0]:
            heapq.heappush(released, (urgency, now + work - waiting[-1][0]))
            now = waiting[-1][0]
        else:
            now += work
            ends.append((now - urgency, -urgency))
    return max(ends)[1]
