"""Insert the pending tasks, one by one."""

import numpy as np

from mrtas_cli.jit import inlined
from mrtas_cli.mission.units import UNLIMITED
from mrtas_cli.search.kernels.bundles import RandomState, Sea
from mrtas_cli.search.kernels.chance import below, uniform
from mrtas_cli.search.routing.bundles import (
    CURRENT,
    LENGTH,
    AnnealSettings,
    CountedList,
    Network,
    Nodes,
    Rescue,
    Routes,
    Scratch,
)
from mrtas_cli.search.routing.calls import call_at_random, improve_calls
from mrtas_cli.search.routing.crowds import gather_waiting, leave_rest_pending, merge_visits, spare_visit
from mrtas_cli.search.routing.editing import take_off
from mrtas_cli.search.routing.insertion import choose_insertion, insert
from mrtas_cli.search.routing.insertion_request import request_for
from mrtas_cli.search.routing.loads import has_one_trip
from mrtas_cli.search.routing.measures import fleet_cost, least_detour_cost, route_cost
from mrtas_cli.search.routing.ordering import has_unplaced_predecessor
from mrtas_cli.search.routing.parameters import CALLS, INSERTION
from mrtas_cli.search.routing.records import NO_CALL, NO_NODE, NO_USV, Prices, TaskRecord
from mrtas_cli.search.routing.route_legs import chain_count, has_chains
from mrtas_cli.search.routing.teams import NO_CUT, choose_team, insert_team
from mrtas_cli.search.routing.timing import refresh, update_end, update_tail


@inlined
def recreate(
    network: Network,
    sea: Sea,
    rescue: Rescue | None,
    routes: Routes,
    scratch: Scratch,
    settings: AnnealSettings,
    cost_limit: float,
) -> bool:
    """Insert the pending tasks, the last one first. An optional task may be left undone.

    It gives up, and returns False, as soon as the plan is sure to cost more than `cost_limit`.
    """
    pending, prices = routes.pending, settings.prices[CURRENT]
    committed_cost, cost_to_come = fleet_cost(routes.saved_boats, prices), 0.0
    for item in range(1, pending[LENGTH] + 1):
        cost_to_come += _least_cost(prices, network.tasks[pending[item]])
    # A large or fast USV is dear for a first task, and so would stay idle even if it were cheap for several.
    # Some steps therefore launch one: they try their first task only on an idle USV.
    launches = uniform(scratch.random) < INSERTION.launch_share

    while pending[LENGTH]:
        task = _pop_ready_task(network, routes.nodes, pending)
        if task == NO_NODE:
            break
        if committed_cost + _added_cost(rescue, routes, prices) + cost_to_come > cost_limit:
            return False
        cost_to_come -= _least_cost(prices, network.tasks[task])
        _try_to_insert(network, sea, rescue, routes, scratch, settings, task, launches)
        launches = False

    if rescue is not None and network.is_linked:
        # An optional task cannot be done if one of its predecessors has been left undone.
        for task in routes.order:
            is_done_by_choice = network.tasks[task].is_optional and routes.nodes[task].usv != NO_USV
            if is_done_by_choice and has_unplaced_predecessor(network.predecessors, routes.nodes, task):
                take_off(network, sea, rescue, routes, task)
    refresh(network, rescue, routes, True)
    if rescue is not None and len(rescue.havens):
        improve_calls(network, sea, rescue, routes, prices, scratch, True)
        if uniform(scratch.random) < CALLS.random_share:
            call_at_random(network, sea, rescue, routes, scratch.random)
    if rescue is not None and rescue.has_crowds:
        merge_visits(network, sea, rescue, routes)
        refresh(network, rescue, routes, True)
    return True


@inlined
def _try_to_insert(
    network: Network,
    sea: Sea,
    rescue: Rescue | None,
    routes: Routes,
    scratch: Scratch,
    settings: AnnealSettings,
    task: int,
    launches: bool,
) -> None:
    """Put the task where it costs least, unless it is optional and that is more than it is worth."""
    rules, node, prices = network.tasks[task], routes.nodes[task], settings.prices[CURRENT]
    worth, persons, waiting, may_take_fewer = np.inf, rules.persons, 0, False
    if rescue is not None and rules.visit_count:
        if node.is_spare or node.usv != NO_USV:
            # Another node of the crowd has gathered its persons.
            return
        persons = gather_waiting(network.tasks, routes, task, scratch.random)
        # All who wait are now on this node. A place is sought for `persons` of them, which may be fewer.
        waiting = node.boards
        # A visit can leave some of its persons only to a spare node.
        may_take_fewer = spare_visit(rules, routes.nodes) != NO_NODE
    if rescue is not None and rules.is_optional:
        worth = _worth(rescue, settings, rules, network.max_rc, scratch.random)
        if worth == 0:
            return
    if network.is_linked:
        update_end(network, routes, task)
        update_tail(network, routes, task)
    call_before = NO_CALL
    if rescue is not None and rules.team_size == 1 and has_chains(rescue):
        call_before = _drawn_call(rescue, len(network.tasks), scratch.random)
    must_keep_limits = rules.is_optional and not settings.lessens_undone
    request = request_for(
        task, rules, node, network.is_linked, persons, must_keep_limits, may_take_fewer, call_before
    )

    if rescue is not None and rules.team_size > 1:
        cut, cost = choose_team(network, sea, rescue, routes, prices, scratch, request)
        if cut != NO_CUT and cost <= worth:
            insert_team(network, sea, rescue, routes, scratch.team, task, cut)
    else:
        insertion = choose_insertion(network, sea, rescue, routes, prices, scratch, request, launches)
        if insertion.before != NO_NODE and insertion.cost <= worth:
            insert(network, sea, rescue, routes, task, insertion)
            if rescue is not None and rules.visit_count:
                leave_rest_pending(network.tasks, routes, task, waiting - insertion.boards)
                merge_visits(network, sea, rescue, routes)
    refresh(network, rescue, routes, network.retimes_all_routes)


@inlined
def _drawn_call(rescue: Rescue, task_count: int, random: RandomState) -> int:
    """The chain of calls by which the USV must come to the task, or NO_CALL to leave that open.

    Now and then one is drawn at random, since the quickest need not be the best.
    """
    if uniform(random) < CALLS.drawn_share / task_count:
        return below(random, chain_count(rescue))
    return NO_CALL


@inlined
def _added_cost(rescue: Rescue | None, routes: Routes, prices: Prices) -> float:
    """What the edits have added to `fleet_cost`, and the cost of any overload that no call can mend."""
    cost = 0.0
    for item in range(1, routes.edited_boats[LENGTH] + 1):
        usv = routes.edited_boats[item]
        cost += route_cost(routes.boats[usv], prices) - route_cost(routes.saved_boats[usv], prices)
        if rescue is not None and has_one_trip(rescue):
            cost += prices.overload * routes.boats[usv].overload
    return cost


@inlined
def _pop_ready_task(network: Network, nodes: Nodes, pending: CountedList) -> int:
    """Take from the list the last task whose predecessors all have a route. Returns it, or NO_NODE."""
    item = pending[LENGTH]
    if network.is_linked:
        while item > 0 and has_unplaced_predecessor(network.predecessors, nodes, pending[item]):
            item -= 1
    if item == 0:
        return NO_NODE
    task: int = pending[item]
    for later in range(item, pending[LENGTH]):
        pending[later] = pending[later + 1]
    pending[LENGTH] -= 1
    return task


@inlined
def _worth(
    rescue: Rescue, settings: AnnealSettings, rules: TaskRecord, max_rc: int, random: RandomState
) -> float:
    """The most that the insertion of an optional task may cost. With 0, the task is not even tried."""
    # Insertion checks one route at a time, so it cannot see a cap on the whole fleet's resource. Nor does it
    # know whether the rescue that a task leads to will fit. In both cases we skip tasks at random, which lets
    # the search reach the plans that do without them.
    leads_to_rescue = rules.serves_lives and not rules.life_urgency
    if (max_rc < UNLIMITED or leads_to_rescue) and uniform(random) < INSERTION.skip_chance:
        return 0.0
    gives_way = rescue.saves_lives or rescue.ranks_landings or settings.lessens_undone
    if rules.serves_lives or not gives_way:
        return np.inf
    # It gives way to people, or to work that is worth more. Now and then it goes in at any cost, since its
    # price may be too low.
    prices = settings.prices[CURRENT]
    if prices.undone > 0 and uniform(random) < INSERTION.any_cost_chance:
        return np.inf
    # The first task in an area pays for the way there, which its neighbours would share. With some noise it
    # gets in now and then.
    return prices.undone * rules.undone_weight * (1 + INSERTION.worth_noise * uniform(random) ** 2)


@inlined
def _least_cost(prices: Prices, rules: TaskRecord) -> float:
    """The least that a pending task can add to `fleet_cost`."""
    cost = least_detour_cost(prices, rules)
    return min(0.0, cost) if rules.is_optional or rules.visit_count else cost
