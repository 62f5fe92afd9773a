"""Plans that a short search has reached, for tests of the kernels on seeded random missions."""

from dataclasses import replace

from mrtas_cli.search.kernels.bundles import Effort
from mrtas_cli.search.kernels.chance import random_state
from mrtas_cli.search.routing.blanks import blank_routes
from mrtas_cli.search.routing.genes import read_genes
from mrtas_cli.search.routing.worker import RoutingWorker, routing_workers


def with_tasks(scenario, **keys):
    """The same mission, with these keys on every task."""
    return replace(scenario, tasks=tuple(replace(task, **keys) for task in scenario.tasks))


def new_worker(space, seed):
    [worker] = routing_workers(
        space, "front", (0, 0), space.blank_archive(), [random_state(seed)], RoutingWorker
    )
    return worker


def searched_genes(space, seed):
    worker = new_worker(space, seed)
    worker.work(2000, Effort(1e4, 1e4))
    return worker.genes


def routes_of(space, genes):
    """Routes that are worked out from nothing."""
    routes = blank_routes(space.problem, space.network, space.rescue is not None)
    read_genes(space.network, space.sea, space.rescue, routes, genes)
    return routes
