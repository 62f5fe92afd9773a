"""One topological order over precedence and all routes. No stop is put against it, so nothing deadlocks."""

import numpy as np

from mrtas_cli.jit import inlined, subroutine
from mrtas_cli.search.kernels.bundles import Adjacency, Reals, Ticks, signed
from mrtas_cli.search.routing.bundles import Network, Nodes, Routes, Scratch
from mrtas_cli.search.routing.records import NO_NODE, NO_USV


@inlined
def position_of(routes: Routes, index: int) -> int:
    """A node's position in the order. Origins come before every task, and ends after."""
    place, task_count = routes.nodes[index].place, len(routes.order)
    if place < task_count:
        return int(routes.position[place])
    is_origin = place < task_count + len(routes.boats)
    return -1 if is_origin else task_count


@inlined
def position_window(network: Network, position: Ticks, task: int) -> tuple[int, int]:
    """The positions of the task's last predecessor and of its first successor."""
    predecessors, successors = network.predecessors, network.successors
    low, high = -1, len(position)
    for link in range(predecessors.first[task], predecessors.first[task + 1]):
        low = max(low, position[predecessors.tasks[link]])
    for link in range(successors.first[task], successors.first[task + 1]):
        high = min(high, position[successors.tasks[link]])
    return low, high


@inlined
def has_unplaced_predecessor(predecessors: Adjacency, nodes: Nodes, task: int) -> bool:
    found = False
    for link in range(predecessors.first[task], predecessors.first[task + 1]):
        node = nodes[predecessors.tasks[link]]
        found |= node.usv == NO_USV and not node.is_spare
    return found


@inlined
def move_between(routes: Routes, task: int, low: int, high: int) -> None:
    """Shift the task as little as will put it between the tasks at the positions `low` and `high`."""
    position = target = routes.position[task]
    if position < low:
        target = low
    elif position > high:
        target = high
    step = 1 if target > position else -1
    while position != target:
        passed = routes.order[position + step]
        routes.order[position], routes.position[passed] = passed, position
        position += step
    routes.order[position], routes.position[task] = task, position


@inlined
def postpone_unplaced_successors(network: Network, routes: Routes, task: int) -> None:
    """Move the task's successors that have no route as late as they can go, which widens its window."""
    for link in range(network.successors.first[task], network.successors.first[task + 1]):
        successor = signed(network.successors.tasks[link])
        if routes.nodes[successor].usv == NO_USV:
            _, high = position_window(network, routes.position, successor)
            move_between(routes, successor, high - 1, high)


@subroutine
def sort_by_time(network: Network, routes: Routes, keys: Reals, blend: float) -> None:
    """Sort the order by earliest end (`blend` 0), by latest end (`blend` 1), or by a time between."""
    nodes, order = routes.nodes, routes.order
    for position in range(len(order) - 1, -1, -1):
        task = order[position]
        node = nodes[task]
        key = (1 - blend) * node.end - blend * (node.tail - node.duration)
        if node.usv == NO_USV and has_unplaced_predecessor(network.predecessors, nodes, task):
            # It goes as late as it can, to leave room for that predecessor.
            key = np.inf
        # Times may be stale, and must not put a task after one that has to follow it.
        keys[task] = min(key, _least_key_after(network.successors, nodes, keys, task, len(order)))
    sort_by_key(order, 0, len(order), keys)
    for position in range(len(order)):
        routes.position[order[position]] = position


@inlined
def sort_by_key(tasks: Ticks, first: int, end: int, keys: Reals) -> None:
    """Sort `tasks[first:end]` by insertion, which is stable, and quick where they are nearly in order."""
    for unsorted in range(first + 1, end):
        task, position = tasks[unsorted], unsorted
        while position > first and keys[tasks[position - 1]] > keys[task]:
            tasks[position] = tasks[position - 1]
            position -= 1
        tasks[position] = task


@inlined
def _least_key_after(successors: Adjacency, nodes: Nodes, keys: Reals, task: int, task_count: int) -> float:
    """The least key among the task's successors, and the tasks that its members do next."""
    least = np.inf
    member = task if nodes[task].usv != NO_USV else NO_NODE
    while member != NO_NODE:
        following = nodes[nodes[member].next].place
        if following < task_count:
            least = min(least, keys[following])
        member = nodes[member].next_member
    for link in range(successors.first[task], successors.first[task + 1]):
        least = min(least, keys[successors.tasks[link]])
    return least


@subroutine
def restore_order(network: Network, routes: Routes, scratch: Scratch) -> bool:
    """Mend the order after whole stretches have moved. Returns False if the routes wait for one another.

    This is Kahn's algorithm. It goes through the old order, and so keeps as much of that as it can.
    """
    nodes, task_count, successors = routes.nodes, len(routes.order), network.successors
    blockers, new_order = scratch.marks, scratch.queue
    _count_blockers(network.predecessors, nodes, blockers, task_count)
    done = queued = 0
    for reached in range(task_count):
        if blockers[routes.order[reached]] == 0:
            new_order[queued] = routes.order[reached]
            queued += 1
        while done < queued:
            task = new_order[done]
            done += 1
            for link in range(successors.first[task], successors.first[task + 1]):
                successor = signed(successors.tasks[link])
                queued = _unblock(
                    blockers, new_order, queued, successor, routes.position[successor] <= reached
                )
            member = task
            while member != NO_NODE:
                following = nodes[nodes[member].next].place
                if nodes[member].usv != NO_USV and following < task_count:
                    was_passed = routes.position[following] <= reached
                    queued = _unblock(blockers, new_order, queued, following, was_passed)
                member = nodes[member].next_member

    has_order = done == task_count
    for position in range(task_count):
        blockers[position] = 0
        if has_order:
            task = new_order[position]
            routes.order[position], routes.position[task] = task, position
    return has_order


@inlined
def _count_blockers(predecessors: Adjacency, nodes: Nodes, blockers: Ticks, task_count: int) -> None:
    """Count for each task its predecessors, and the tasks that its members do just before it."""
    for task in range(task_count):
        blockers[task] = predecessors.first[task + 1] - predecessors.first[task]
    for node in nodes:
        if node.place < task_count and node.usv != NO_USV and nodes[node.previous].place < task_count:
            blockers[node.place] += 1


@inlined
def _unblock(blockers: Ticks, new_order: Ticks, queued: int, task: int, was_passed: bool) -> int:
    """Take one blocker from a task, and queue it if it is free and its old turn has passed.

    Returns the new length of the queue.
    """
    blockers[task] -= 1
    if blockers[task] == 0 and was_passed:
        new_order[queued] = task
        return queued + 1
    return queued
