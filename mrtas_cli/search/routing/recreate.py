"""Put the pending tasks back, one by one."""

from mrtas_cli.jit import inlined
from mrtas_cli.mission.units import UNLIMITED
from mrtas_cli.search.kernels.bundles import Sea
from mrtas_cli.search.kernels.chance import uniform
from mrtas_cli.search.routing.calls import mend_calls
from mrtas_cli.search.routing.editing import take_off
from mrtas_cli.search.routing.insertion import insert_alone
from mrtas_cli.search.routing.measures import fleet_cost
from mrtas_cli.search.routing.records import NOBODY, Network, Record, Rescue, Routes, Scratch
from mrtas_cli.search.routing.teams import insert_team
from mrtas_cli.search.routing.timing import refresh, update_end, update_tail

SPARED = 0.15


@inlined
def recreate(
    network: Network,
    sea: Sea,
    rescue: Rescue | None,
    routes: Routes,
    prices: Record,
    scratch: Scratch,
    most: float,
) -> bool:
    """The last pending task goes first. Gives up, with False, once the plan must cost more than `most`."""
    pending, to_come = routes.pending, 0.0
    for position in range(1, pending[0] + 1):
        to_come += _least_cost(network, prices, pending[position])
    while pending[0]:
        task = _pop(network, routes)
        if task == NOBODY:
            break
        if fleet_cost(routes, prices) + to_come > most:
            return False
        to_come -= _least_cost(network, prices, task)
        if rescue is not None and _is_spared(network, scratch, task):
            continue
        if network.linked:
            update_end(network, routes, task)
            update_tail(network, routes, task)
        if rescue is not None and network.tasks[task].members > 1:
            insert_team(network, sea, rescue, routes, prices, scratch, task)
        else:
            insert_alone(network, sea, rescue, routes, prices, scratch, task)
        refresh(network, rescue, routes, network.dense)
    if rescue is not None:
        for task in routes.order:
            if (
                network.tasks[task].optional
                and routes.nodes[task].usv != NOBODY
                and _is_held(network, routes, task)
            ):
                take_off(network, sea, rescue, routes, task)
    refresh(network, rescue, routes, True)
    if rescue is not None and len(rescue.havens):
        mend_calls(network, sea, rescue, routes, prices, scratch, True)
    return True


@inlined
def _pop(network: Network, routes: Routes) -> int:
    """The last pending task whose predecessors all have a route."""
    pending, position = routes.pending, routes.pending[0]
    while position and network.linked and _is_held(network, routes, pending[position]):
        position -= 1
    if not position:
        return NOBODY
    task: int = pending[position]
    for later in range(position, pending[0]):
        pending[later] = pending[later + 1]
    pending[0] -= 1
    return task


@inlined
def _is_spared(network: Network, scratch: Scratch, task: int) -> bool:
    """No single place breaks a cap on RC, so under one an optional task is left undone by chance."""
    is_capped = network.max_rc < UNLIMITED
    return bool(is_capped and network.tasks[task].optional and uniform(scratch.random) < SPARED)


@inlined
def _is_held(network: Network, routes: Routes, task: int) -> bool:
    before, missing = network.predecessors, 0
    for link in range(before.first[task], before.first[task + 1]):
        missing += routes.nodes[before.tasks[link]].usv == NOBODY
    return missing > 0


@inlined
def _least_cost(network: Network, prices: Record, task: int) -> float:
    rules = network.tasks[task]
    cost = prices.resource * rules.least_resource + prices.busy * rules.least_duration
    return float(0 if rules.optional else cost * rules.members)
