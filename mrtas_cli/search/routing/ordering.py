"""One topological order over precedence and all routes. No stop is put against it, so nothing deadlocks."""

import numpy as np

from mrtas_cli.jit import inlined, subroutine
from mrtas_cli.search.routing.records import NOBODY, Network, Routes, Scratch


@inlined
def position_of(routes: Routes, index: int) -> int:
    """Origins come before every task, and ends after."""
    place, tasks = routes.nodes[index].place, len(routes.order)
    return int(
        routes.position[place] if place < tasks else -1 if place < tasks + len(routes.boats) else tasks
    )


@inlined
def position_window(network: Network, routes: Routes, task: int) -> tuple[int, int]:
    """The positions of the task's last predecessor and of its first successor."""
    low, high, before, after = -1, len(routes.order), network.predecessors, network.successors
    for link in range(before.first[task], before.first[task + 1]):
        low = max(low, routes.position[before.tasks[link]])
    for link in range(after.first[task], after.first[task + 1]):
        high = min(high, routes.position[after.tasks[link]])
    return low, high


@inlined
def move_between(routes: Routes, task: int, low: int, high: int) -> None:
    """Shift the task by the least that puts it between the positions `low` and `high`."""
    position = routes.position[task]
    target = low if position < low else high if position > high else position
    step = 1 if target > position else -1
    while position != target:
        routes.order[position] = other = routes.order[position + step]
        routes.position[other] = position
        position += step
    routes.order[position], routes.position[task] = task, position


@inlined
def make_room(network: Network, routes: Routes, task: int) -> None:
    """Move the task's successors that have no route as late as they can go."""
    for link in range(network.successors.first[task], network.successors.first[task + 1]):
        successor = network.successors.tasks[link] + 0
        if routes.nodes[successor].usv == NOBODY:
            high = position_window(network, routes, successor)[1]
            move_between(routes, successor, high - 1, high)


@subroutine
def sort_by_time(network: Network, routes: Routes, scratch: Scratch, blend: float) -> None:
    """Sort by earliest end (`blend` 0), by latest end (1), or by a time between.

    A task without a route that follows another such goes as late as it can, to leave that one room.
    """
    nodes, order, keys, before = routes.nodes, routes.order, scratch.keys, network.predecessors
    for position in range(len(order) - 1, -1, -1):
        task = order[position]
        node = nodes[task]
        keys[task] = (1 - blend) * node.end - blend * (node.tail - node.duration)
        if node.usv == NOBODY:
            for link in range(before.first[task], before.first[task + 1]):
                if nodes[before.tasks[link]].usv == NOBODY:
                    keys[task] = np.inf
        # Nor after what must follow it, as a stale time might have it.
        keys[task] = min(keys[task], _earliest_key(network, routes, scratch, task))
    for position in range(1, len(order)):
        task = order[position]
        while position and keys[order[position - 1]] > keys[task]:
            order[position] = order[position - 1]
            position -= 1
        order[position] = task
    for position in range(len(order)):
        routes.position[order[position]] = position


@inlined
def _earliest_key(network: Network, routes: Routes, scratch: Scratch, task: int) -> float:
    least, after, member = np.inf, network.successors, task if routes.nodes[task].usv != NOBODY else NOBODY
    while member != NOBODY:
        following = routes.nodes[routes.nodes[member].next].place
        if following < len(routes.order):
            least = min(least, scratch.keys[following])
        member = routes.nodes[member].mate
    for link in range(after.first[task], after.first[task + 1]):
        least = min(least, scratch.keys[after.tasks[link]])
    return least


@subroutine
def reorder(network: Network, routes: Routes, scratch: Scratch) -> bool:
    """Mend the order after whole stretches have moved. Returns False if the routes wait for one another."""
    nodes, tasks, after = routes.nodes, len(routes.order), network.successors
    waiting, queue = scratch.marks, scratch.queue
    for task in range(tasks):
        waiting[task] = network.predecessors.first[task + 1] - network.predecessors.first[task]
    for node in nodes:
        if node.place < tasks and node.usv != NOBODY and nodes[node.previous].place < tasks:
            waiting[node.place] += 1
    done = queued = 0
    for reached in range(tasks):
        if not waiting[routes.order[reached]]:
            queue[queued] = routes.order[reached]
            queued += 1
        while done < queued:
            member = task = queue[done]
            done += 1
            link = after.first[task] + 0
            while link < after.first[task + 1] or member != NOBODY:
                if link < after.first[task + 1]:
                    freed, link = after.tasks[link] + 0, link + 1
                else:
                    freed = nodes[nodes[member].next].place if nodes[member].usv != NOBODY else tasks
                    member = nodes[member].mate
                if freed < tasks:
                    waiting[freed] -= 1
                    if not waiting[freed] and routes.position[freed] <= reached:
                        queue[queued] = freed
                        queued += 1
    for position in range(tasks):
        waiting[position] = 0
        if done == tasks:
            routes.order[position], routes.position[queue[position]] = queue[position], position
    return done == tasks
