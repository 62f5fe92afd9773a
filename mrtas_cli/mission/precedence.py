"""Order in the precedence graph. Tasks go by their number, and each lists its predecessors."""

import heapq
from collections.abc import Sequence


def successors_of(predecessors: Sequence[Sequence[int]]) -> list[list[int]]:
    successors: list[list[int]] = [[] for _ in predecessors]
    for task, before in enumerate(predecessors):
        for predecessor in before:
            successors[predecessor].append(task)
    return successors


def topological_order(predecessors: Sequence[Sequence[int]]) -> list[int]:
    """Every task after its predecessors, lowest number first. Tasks on or behind a cycle are left out."""
    successors = successors_of(predecessors)
    unplaced_predecessors = [len(before) for before in predecessors]
    ready = [task for task, count in enumerate(unplaced_predecessors) if count == 0]
    order = []
    while ready:
        task = heapq.heappop(ready)
        order.append(task)
        for successor in successors[task]:
            unplaced_predecessors[successor] -= 1
            if unplaced_predecessors[successor] == 0:
                heapq.heappush(ready, successor)
    return order
