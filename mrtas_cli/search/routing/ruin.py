"""Take related tasks off their routes, so that they can be put back in a better way."""

import numpy as np

from mrtas_cli.jit import inlined, subroutine
from mrtas_cli.search.kernels.bundles import RandomState, Sea, signed
from mrtas_cli.search.kernels.chance import below, coin_flip, uniform
from mrtas_cli.search.kernels.legs import sailing
from mrtas_cli.search.routing.bundles import (
    CURRENT,
    LENGTH,
    AnnealSettings,
    Network,
    Nodes,
    Rescue,
    Routes,
    Scratch,
)
from mrtas_cli.search.routing.calls import drop_next_call, improve_calls
from mrtas_cli.search.routing.crowds import shrink_visit, visit_with_route
from mrtas_cli.search.routing.editing import make_pending
from mrtas_cli.search.routing.loads import has_one_trip
from mrtas_cli.search.routing.ordering import restore_order, sort_by_key
from mrtas_cli.search.routing.parameters import CROWDS, REINSERTION, RUIN, STRETCHES, TARGETS
from mrtas_cli.search.routing.records import NO_NODE, NO_USV
from mrtas_cli.search.routing.stretches import move_stretch
from mrtas_cli.search.routing.targets import Target, at_broken_limit, at_undone_work
from mrtas_cli.search.routing.timing import refresh


@inlined
def ruin(
    network: Network,
    sea: Sea,
    rescue: Rescue | None,
    routes: Routes,
    scratch: Scratch,
    settings: AnnealSettings,
    leeway: float,
) -> bool:
    """Remove a few tasks around one task, the seed, and list them as pending.

    Some steps first drop a call, or move a stretch of route. `leeway` is how much the whole step may add to
    the plan's cost. Returns False if the routes then wait for one another, so that the step must be rolled
    back.
    """
    random, task_count, prices = scratch.random, len(routes.order), settings.prices[CURRENT]
    if rescue is not None:
        if len(rescue.havens) and (task_count == 0 or uniform(random) < RUIN.drop_call_share):
            task_or_origin = below(random, task_count + len(routes.boats))
            drop_next_call(network, sea, rescue, routes, task_or_origin)
        if task_count == 0:
            return True
    seed, size, seed_leads = _choose_target(network, sea, rescue, routes, scratch, settings)

    sheds = False
    if network.has_positions and size and not seed_leads and uniform(random) < settings.stretch_share:
        # Some moves may overload a route, from which `_shed_overload` then removes stops. Such a move is
        # charged only for putting those stops elsewhere, and not the full price of the overload.
        sheds = uniform(random) < STRETCHES.shedding_share
        overload_price = STRETCHES.shedding_cost / settings.persons_per_stop if sheds else prices.overload
        moved_near = move_stretch(network, sea, rescue, routes, prices, scratch, leeway, overload_price)
        if moved_near != NO_NODE:
            if network.is_linked and not restore_order(network, routes, scratch):
                return False
            # Half of these steps remove nothing more.
            seed, size = moved_near, size if coin_flip(random) else 0

    if network.is_linked and uniform(random) < settings.period_share:
        _remove_period(network, sea, rescue, routes, random, seed, size)
    elif size > 0:
        _remove_strings(network, sea, rescue, routes, random, seed, size, settings.most_removals)
    refresh(network, rescue, routes, network.retimes_all_routes)

    if rescue is not None and has_one_trip(rescue) and sheds:
        _shed_overload(network, sea, rescue, routes, random)
    if rescue is not None and len(rescue.havens) and coin_flip(random):
        improve_calls(network, sea, rescue, routes, prices, scratch, False)
    _sort_pending(network, sea, routes, scratch, seed, seed_leads)
    return True


@inlined
def _choose_target(
    network: Network,
    sea: Sea,
    rescue: Rescue | None,
    routes: Routes,
    scratch: Scratch,
    settings: AnnealSettings,
) -> Target:
    """Where the step ruins the plan: at random, unless `targets` knows a better place.

    This may already edit the plan. `targets` can list tasks as pending, and a visit to a crowd can be shrunk.
    """
    random = scratch.random
    seed = below(random, len(routes.order))
    for _ in range(settings.seed_redraws):
        if network.tasks[seed].life_urgency:
            seed = below(random, len(routes.order))
    if rescue is not None and routes.nodes[seed].is_spare:
        seed = visit_with_route(network.tasks[seed], routes.nodes, random)
    target = Target(seed, 1 + below(random, settings.most_removals), seed_leads=False)
    if rescue is not None:
        if settings.mends and uniform(random) < TARGETS.broken_limit_share:
            target = at_broken_limit(network, sea, rescue, routes, random, target)
        else:
            # Anneals for the rescue or the landing put no price on other undone work.
            lives_only = settings.prices[CURRENT].undone == 0
            target = at_undone_work(network, sea, rescue, routes, scratch, lives_only, target)
        if network.tasks[target.seed].visit_count and uniform(random) < CROWDS.shrink_share:
            shrink_visit(network.tasks, routes, target.seed, random)
            return Target(target.seed, 0, target.seed_leads)
    return target


@subroutine
def _shed_overload(network: Network, sea: Sea, rescue: Rescue, routes: Routes, random: RandomState) -> None:
    """From each edited route that is overloaded, remove a string of stops that is just long enough."""
    nodes, task_count = routes.nodes, len(routes.order)
    for item in range(1, routes.edited_boats[LENGTH] + 1):
        usv = routes.edited_boats[item]
        overload = routes.boats[usv].overload
        if overload == 0:
            continue
        stop = _random_stop(nodes, task_count, random, usv)
        while overload > 0 and nodes[stop].place < task_count:
            node = nodes[stop]
            overload -= node.boards
            # The string grows forward, and from the end of the route backward.
            stop = node.next if nodes[node.next].place < task_count else node.previous
            make_pending(network, sea, rescue, routes, node.place)
        refresh(network, rescue, routes, False)


@inlined
def _random_stop(nodes: Nodes, task_count: int, random: RandomState, usv: int) -> int:
    """One of the USV's stops, each with the same chance. If it has none, this is its origin."""
    drawn, stops = task_count + usv, 0
    stop = nodes[drawn].next
    while nodes[stop].place < task_count:
        stops += 1
        if below(random, stops) == 0:
            drawn = stop
        stop = nodes[stop].next
    return drawn


@inlined
def _remove_strings(
    network: Network,
    sea: Sea,
    rescue: Rescue | None,
    routes: Routes,
    random: RandomState,
    seed: int,
    size: int,
    most_removals: int,
) -> None:
    """Remove strings of stops, through the seed and then through its nearest tasks, until `size` are off."""
    nodes, task_count = routes.nodes, len(routes.order)
    longest = 1 + below(random, min(size, round(RUIN.longest_string_share * most_removals)))
    last_usv = NO_USV
    for index in range(-1, network.nearest.shape[1]):
        through = seed if index < 0 else signed(network.nearest[seed, index])
        if rescue is not None and network.tasks[through].visit_count and index >= 0:
            through = visit_with_route(network.tasks[through], nodes, random)
        usv = nodes[through].usv
        if usv == NO_USV or (usv == last_usv and uniform(random) >= RUIN.same_route_chance):
            continue
        last_usv = usv
        stop, span, spared_from, spared_to = _draw_string(nodes, task_count, random, through, longest)
        for offset in range(span):
            task, stop = nodes[stop].place, nodes[stop].next
            if task >= task_count:
                break
            if not spared_from <= offset < spared_to and nodes[task].usv != NO_USV:
                make_pending(network, sea, rescue, routes, task)
        if routes.pending[LENGTH] >= size:
            return


@inlined
def _draw_string(
    nodes: Nodes, task_count: int, random: RandomState, through: int, longest: int
) -> tuple[int, int, int, int]:
    """Draw a string that passes the node `through`, and of which up to `longest` stops are to be removed.

    Returns its first node, its number of stops, and the range of offsets at which stops are spared.
    """
    removed = 1 + below(random, longest)
    spared = 0
    if removed > 1 and uniform(random) < RUIN.split_chance:
        spared = 1 + below(random, RUIN.most_spared)
    spared_from = 1 + below(random, removed - 1)
    # It reaches as far ahead as is drawn, or as the route goes. The rest of it lies behind.
    first = last = through
    behind = removed + spared - 1
    for _ in range(below(random, removed + spared)):
        if nodes[nodes[last].next].place < task_count:
            last, behind = nodes[last].next, behind - 1
    for _ in range(behind):
        if nodes[nodes[first].previous].place < task_count:
            first = nodes[first].previous
    return first, removed + spared, spared_from, spared_from + spared


@subroutine
def _remove_period(
    network: Network,
    sea: Sea,
    rescue: Rescue | None,
    routes: Routes,
    random: RandomState,
    seed: int,
    size: int,
) -> None:
    """Remove about `size` tasks that are done at about the same time as the seed, wherever they are."""
    task_count = len(routes.order)
    span = min(task_count, size + below(random, size + 1))
    first = max(0, min(routes.position[seed] - below(random, span), task_count - span))
    for position in range(first, first + span):
        task = routes.order[position]
        is_drawn = task == seed or below(random, span) < size
        if is_drawn and routes.nodes[task].usv != NO_USV:
            make_pending(network, sea, rescue, routes, task)


@inlined
def _sort_pending(
    network: Network, sea: Sea, routes: Routes, scratch: Scratch, seed: int, seed_leads: bool
) -> None:
    """Draw an order for the pending tasks. The highest key is inserted first."""
    pending = routes.pending
    lot = below(scratch.random, REINSERTION.lots)
    for item in range(1, pending[LENGTH] + 1):
        task = pending[item]
        rules, noise = network.tasks[task], uniform(scratch.random)
        if lot < REINSERTION.farthest_first_below and network.has_positions:
            time_from_seed, _ = sailing(sea, 0, seed, task)
            key = noise - time_from_seed if lot < REINSERTION.nearest_first_below else noise + time_from_seed
        elif lot < REINSERTION.most_pressing_first_below and network.is_linked:
            key = routes.nodes[task].tail * (1 + REINSERTION.tail_noise * noise)
        elif lot < REINSERTION.most_pressing_first_below and network.is_timed:
            key = noise - rules.hard_deadline
        elif lot < REINSERTION.largest_first_below:
            bulk = (1.0 + rules.least_duration) * rules.team_size * (1 + rules.persons) * rules.undone_weight
            key = noise * bulk
        else:
            key = noise
        scratch.keys[task] = np.inf if seed_leads and task == seed else key
    sort_by_key(pending, 1, pending[LENGTH] + 1, scratch.keys)
