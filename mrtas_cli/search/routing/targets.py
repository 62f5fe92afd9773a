"""Where a step ruins the plan, if it has more to go by than chance: at a broken limit, or at undone work."""

from typing import NamedTuple

from mrtas_cli.jit import inlined, subroutine
from mrtas_cli.mission.units import UNLIMITED
from mrtas_cli.search.kernels.bundles import NONE, RandomState, Sea
from mrtas_cli.search.kernels.chance import below, coin_flip, uniform
from mrtas_cli.search.routing.bundles import LENGTH, Network, Rescue, Routes, Scratch
from mrtas_cli.search.routing.editing import make_pending, push
from mrtas_cli.search.routing.parameters import TARGETS
from mrtas_cli.search.routing.records import NO_NODE, NO_USV


class Target(NamedTuple):
    # Tasks are removed around this one, until `size` tasks are pending.
    seed: int
    size: int
    # Whether the seed is to be inserted before all other pending tasks.
    seed_leads: bool


@subroutine
def at_broken_limit(
    network: Network, sea: Sea, rescue: Rescue, routes: Routes, random: RandomState, target: Target
) -> Target:
    """Aim at a task that has a part in breaking a limit. If there is none, `target` stands.

    The step then ejects stops from a USV that could do that task, or removes several such tasks, or only
    removes the tasks around it.
    """
    seed = task = _next_in_trouble(routes, target.seed)
    if seed == NO_NODE:
        return target
    size = 1 + below(random, TARGETS.most_removals)
    if uniform(random) < TARGETS.ejection_share:
        latest_end = routes.nodes[seed].latest_start + routes.nodes[seed].duration
        make_pending(network, sea, rescue, routes, seed)
        return _eject_for(network, sea, rescue, routes, random, seed, latest_end)
    if coin_flip(random):
        # All such tasks come off at once, since a late team may be held up on several routes.
        while task != NO_NODE and routes.pending[LENGTH] < size:
            make_pending(network, sea, rescue, routes, task)
            task = _next_in_trouble(routes, task)
    return Target(seed, size, seed_leads=False)


@inlined
def _next_in_trouble(routes: Routes, start: int) -> int:
    """From this number on, the first task that starts too late or whose USV is over a limit; or NO_NODE.

    Of a team, only the first member's USV is looked at.
    """
    task_count = len(routes.order)
    for offset in range(task_count):
        task = (start + offset) % task_count
        node = routes.nodes[task]
        if node.usv != NO_USV:
            boat = routes.boats[node.usv]
            if node.end - node.duration > node.latest_start or boat.overload > 0 or boat.overspend > 0:
                return task
    return NO_NODE


@subroutine
def at_undone_work(
    network: Network,
    sea: Sea,
    rescue: Rescue,
    routes: Routes,
    scratch: Scratch,
    lives_only: bool,
    target: Target,
) -> Target:
    """List a few undone tasks as pending, to give them another chance.

    Half of the time, the step then makes room around one of them, and lets that choose its place first. With
    `lives_only`, they are only tasks that serve lives.
    """
    random, undone, count = scratch.random, scratch.queue, 0
    for task in network.ranked_tasks:
        is_undone = routes.nodes[task].usv == NO_USV and not routes.nodes[task].is_spare
        if is_undone and (network.tasks[task].serves_lives or not lives_only):
            undone[count] = task
            count += 1
    retried = NO_NODE
    for _ in range(min(count, 1 + below(random, TARGETS.most_retried))):
        drawn = below(random, count)
        retried = undone[drawn]
        push(routes.pending, retried)
        count -= 1
        undone[drawn] = undone[count]
    if retried == NO_NODE or coin_flip(random):
        return target
    deadline = network.tasks[retried].hard_deadline
    if deadline < UNLIMITED and uniform(random) < TARGETS.ejection_share:
        return _eject_for(network, sea, rescue, routes, random, retried, deadline)
    return Target(retried, 1 + below(random, TARGETS.most_removals), seed_leads=True)


@subroutine
def _eject_for(
    network: Network,
    sea: Sea,
    rescue: Rescue,
    routes: Routes,
    random: RandomState,
    task: int,
    latest_end: int,
) -> Target:
    """Make room for a pending task. For each of its members, a USV loses a few stops around `latest_end`.

    A task with little time may need a USV whose present work lies far from it, and so is never removed with
    its neighbours.
    """
    nodes, task_count = routes.nodes, len(network.tasks)
    for _ in range(network.tasks[task].team_size):
        usv = _eligible_usv(network, len(routes.boats), random, task)
        if usv == NO_USV:
            break
        # Find the first stop that starts at `latest_end` or later, or else the last. Ejection goes back in
        # time from there.
        stop = nodes[task_count + usv].next
        while (
            nodes[nodes[stop].next].place < task_count and nodes[stop].end - nodes[stop].duration < latest_end
        ):
            stop = nodes[stop].next
        for _ in range(1 + below(random, TARGETS.most_ejected)):
            ejected, stop = nodes[stop].place, nodes[stop].previous
            if ejected >= task_count:
                break
            make_pending(network, sea, rescue, routes, ejected)
    return Target(task, 0, seed_leads=True)


@inlined
def _eligible_usv(network: Network, usv_count: int, random: RandomState, task: int) -> int:
    """One of those that can do the task, each with the same chance; or NO_USV."""
    drawn, eligible = NO_USV, 0
    for usv in range(usv_count):
        if network.option_of[task, usv] != NONE:
            eligible += 1
            if below(random, eligible) == 0:
                drawn = usv
    return drawn
