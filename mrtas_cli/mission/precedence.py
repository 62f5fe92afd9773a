"""Order in the precedence graph."""

import heapq
from collections.abc import Sequence


def successors_of(predecessors: Sequence[Sequence[int]]) -> list[list[int]]:
    successors: list[list[int]] = [[] for _ in predecessors]
    for task, before in enumerate(predecessors):
        for other in before:
            successors[other].append(task)
    return successors


def topological_order(predecessors: Sequence[Sequence[int]]) -> list[int]:
    """Every task after its predecessors, lowest number first. Tasks on or behind a cycle are left out."""
    successors = successors_of(predecessors)
    waiting = [len(before) for before in predecessors]
    free = [task for task, count in enumerate(waiting) if not count]
    order = []
    while free:
        task = heapq.heappop(free)
        order.append(task)
        for other in successors[task]:
            waiting[other] -= 1
            if not waiting[other]:
                heapq.heappush(free, other)
    return order
