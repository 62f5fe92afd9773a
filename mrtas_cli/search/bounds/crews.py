"""Groups of USVs, the work that only they can do, and where it is most crowded."""

import heapq
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from mrtas_cli.search.bounds.relaxation import Relaxation

# What keeps large missions quick: crews of several USVs are tried until one of these is used up.
MOST_CREWS = 64
MOST_VISITS_PER_TASK = 5


class Crew(NamedTuple):
    usvs: list[int]
    tasks: list[int]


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
    tasks_of: defaultdict[frozenset[int], list[int]] = defaultdict(list)
    for task, options in enumerate(relaxation.problem.options):
        if options:
            tasks_of[frozenset(options)].append(task)
    yield from (Crew(list(usvs), tasks) for usvs, tasks in tasks_of.items() if len(usvs) == 1)

    fleet = frozenset[int]().union(*tasks_of)
    commonest = sorted(tasks_of, key=lambda usvs: -len(tasks_of[usvs]) / len(usvs))
    groups = [usvs for usvs in dict.fromkeys([fleet, *commonest]) if len(usvs) > 1]
    visits = MOST_VISITS_PER_TASK * max(200, len(relaxation.eligible))
    for usvs in groups[:MOST_CREWS]:
        tasks = [task for able, own in tasks_of.items() if able <= usvs for task in own]
        if (visits := visits - len(tasks)) < 0:
            return
        yield Crew(sorted(usvs), tasks)


def crowds(relaxation: Relaxation, tails: Sequence[int]) -> Iterator[Crowd]:
    """For each crew, the subset of its tasks with the latest `end`. A task's work includes the leg to it."""
    leg = relaxation.legs.onward.time
    heads = relaxation.least_by_task(relaxation.earliest_start - leg).tolist()
    work = relaxation.least_by_task(relaxation.duration + leg).tolist()
    for usvs, tasks in crews(relaxation):
        size = len(usvs)
        tasks.sort(key=heads.__getitem__, reverse=True)
        tail = (
            _critical_tail([(heads[task] * size, work[task], tails[task] * size) for task in tasks]) // size
        )
        tasks = [task for task in tasks if tails[task] >= tail]
        total, prefixes = 0, []
        for count, task in enumerate(tasks, 1):
            total += work[task]
            prefixes.append((heads[task] * size + total, -count, total))
        _, fewest, total = max(prefixes)
        yield Crowd(usvs, sorted(tasks[:-fewest]), heads[tasks[-fewest - 1]], total, tail)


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
