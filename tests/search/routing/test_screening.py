"""The quick bound on an insertion, against its full price, on missions without havens."""

import math
from dataclasses import replace

import pytest

from mrtas_cli.jit import kernel
from mrtas_cli.mission.units import ticks, units
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.search.kernels.bundles import NONE
from mrtas_cli.search.record_arrays import columns
from mrtas_cli.search.routing.bundles import CURRENT
from mrtas_cli.search.routing.records import NO_USV
from mrtas_cli.search.routing.screening import insertion_bound
from mrtas_cli.search.routing.space import RescueSpace, RouteSpace
from mrtas_cli.settings.settings import Settings
from tests.rescues import random_rescue
from tests.search.routing.line_missions import cheapest_of, prices_of, request_of
from tests.search.routing.searched_plans import routes_of, searched_genes, with_tasks

LOADS = "capacity", "urgency", "lifesaving"
FEATURES_BY_KIND = {
    "plain": (),
    # This differs from "plain" in that `mission` leaves it its releases, so that a USV may have to wait.
    "timed": (),
    "loads": LOADS,
    "crowds": (*LOADS, "boarding"),
    "all": (*LOADS, "boarding", "optional", "late", "team"),
}
PRICED = "resource", "busy", "path", "steepness", "overdue", "overload", "wait", "rescue"
# The bound leaves these prices out.
ONLY_IN_FULL = "overspend", "lateness", "lives_late", "landing"
# The resource of a leg is rounded to the nearest tick, which may be down.
ROUNDING = 1e-5


@kernel
def _bound(network, sea, rescue, routes, prices, request, before):
    return insertion_bound(network, sea, rescue, routes, prices[CURRENT], request, before)


def mission(kind, seed):
    """It has no switching times and one sea state, so that no detour is shorter than the direct way."""
    scenario = random_rescue(seed, ("end", "until", *FEATURES_BY_KIND[kind]), tasks=8, usvs=3)
    usvs = tuple(replace(boat, endurance=60) for boat in scenario.usvs)
    scenario = with_tasks(replace(scenario, usvs=usvs, switching=()), sea_state=None)
    if kind == "plain":
        return without_waiting(scenario)
    return scenario if seed % 2 else with_tasks(scenario, after=())


def without_waiting(scenario):
    return with_tasks(scenario, after=(), release=0)


def space_of(kind, scenario, allow_late=False):
    space_type = RescueSpace if FEATURES_BY_KIND[kind] else RouteSpace
    return space_type(Problem(scenario), Settings(allow_late=allow_late))


def every_insertion(space, seed):
    """Take each task in turn from a plan. Yields the bundles, a request, and a node that it may follow."""
    genes = searched_genes(space, seed)
    for number in range(space.tasks):
        gene = genes.option[0, number]
        if gene == NONE:
            continue
        genes.option[0, number] = NONE
        routes = routes_of(space, genes)
        genes.option[0, number] = gene
        columns(routes.boats)["threshold"] = ticks(30)
        nodes, is_crowd = columns(routes.nodes), space.problem.tasks[number].is_crowd
        boards = int(nodes["boards"][number]) if is_crowd else space.problem.persons[number]
        for must_keep_limits, may_take_fewer in {(False, False), (False, is_crowd), (True, is_crowd)}:
            request = request_of(space.network, routes, number, boards, must_keep_limits, may_take_fewer)
            for before, node in enumerate(nodes):
                if node["usv"] != NO_USV and node["next"] != before:
                    yield (space.network, space.sea, space.rescue, routes), request, before


def bound_and_cost(bundles, prices, request, before):
    insertion = cheapest_of(bundles, prices, request, before, before)
    return _bound(*bundles, prices, request, before), insertion.cost


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("kind", FEATURES_BY_KIND)
def test_the_bound_is_never_above_the_cost(kind, seed):
    space = space_of(kind, mission(kind, seed), allow_late=kind == "all" and seed % 3 == 0)
    assert space.network.is_timed == (kind != "plain")
    # Each price is tried alone, so that the slack in one term cannot hide the excess in another.
    price_lists = {name: prices_of(**{name: 1}) for name in PRICED}
    price_lists["all"] = prices_of(**dict.fromkeys(PRICED + ONLY_IN_FULL, 1))
    possible = 0
    for bundles, request, before in every_insertion(space, seed):
        for name, prices in price_lists.items():
            bound, cost = bound_and_cost(bundles, prices, request, before)
            assert bound <= cost + ROUNDING, (name, request, before)
        if cost < math.inf:
            possible += 1
    assert possible > 10


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("kind", ["plain", "loads"])
def test_where_nothing_waits_the_bound_lacks_only_the_rounding_of_two_legs(kind, seed):
    scenario = without_waiting(mission(kind, seed))
    space = space_of(kind, scenario)
    # Each of the two legs is rounded up to a hundredth of a minute.
    minutes = 0.02
    urgency = units(sum(space.problem.urgencies))
    latest_finish = 300
    most_gaps = {
        "resource": minutes * max(boat.transit_resource for boat in scenario.usvs),
        "busy": minutes,
        "path": minutes,
        "steepness": minutes * latest_finish,
        "overdue": minutes,
        "overload": 0,
        "wait": minutes * urgency,
        "rescue": minutes * urgency,
    }
    price_lists = {name: prices_of(**{name: 1}) for name in most_gaps}
    insertions = [each for each in every_insertion(space, seed) if not each[1].must_keep_limits]
    assert insertions
    for bundles, request, before in insertions:
        for name, prices in price_lists.items():
            bound, cost = bound_and_cost(bundles, prices, request, before)
            assert bound == pytest.approx(cost, abs=most_gaps[name] + ROUNDING), (name, request, before)
