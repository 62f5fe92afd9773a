"""What a delay costs once it has spread, against values worked out by hand and against making the delay."""

import math
import random

import pytest

from mrtas_cli.jit import kernel
from mrtas_cli.mission.units import ticks
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.search.kernels.chance import random_state
from mrtas_cli.search.record_arrays import columns
from mrtas_cli.search.routing.blanks import blank_scratch
from mrtas_cli.search.routing.bundles import CURRENT
from mrtas_cli.search.routing.knock_on import knock_on_cost, put_off
from mrtas_cli.search.routing.parameters import PRICES
from mrtas_cli.search.routing.records import NO_USV
from mrtas_cli.search.routing.space import RescueSpace
from mrtas_cli.settings.settings import Settings
from tests.rescues import random_rescue
from tests.search.routing.line_missions import PlanInHand, measured, prices_of, task, usv
from tests.search.routing.searched_plans import routes_of, searched_genes


@kernel
def _put_off(routes, scratch, node, start):
    put_off(routes, scratch.delays, node, start)


@kernel
def _knock_on_cost(network, routes, prices, scratch, enough):
    return knock_on_cost(network, routes, prices[CURRENT], scratch, enough)


def cost_of_delays(network, routes, scratch, starts, prices, enough=math.inf):
    """`starts` gives, by node, the start to which it is put off. Pricing that must leave no trace."""
    nodes_before, span_before = columns(routes.nodes).copy(), scratch.delays.span.tolist()
    for node, start in starts.items():
        _put_off(routes, scratch, node, start)
    cost = _knock_on_cost(network, routes, prices, scratch, float(enough))
    assert not scratch.delays.starts.any()
    assert scratch.delays.span.tolist() == span_before
    assert (columns(routes.nodes) == nodes_before).all()
    return cost


def chain(stops="x:a lift:ab y:b z:c", **keys_of_z):
    """All lie at mile 0 and take 5. The team's task follows x on a's route, and y follows it on b's.

    z is y's successor, so the four start at 0, 5, 10 and 15. Their urgencies are powers of ten, so that each
    digit of a cost shows the delay to one task.
    """
    tasks = [
        task("x", 0, urgency=1),
        task("lift", 0, by="ab", team=2, urgency=10),
        task("y", 0, by="b", urgency=100),
        task("z", 0, by="c", urgency=1000, after=("y",), **keys_of_z),
    ]
    return PlanInHand([usv("a"), usv("b"), usv("c")], tasks, stops)


def wait_added(plan, enough=math.inf, **starts):
    by_node = {plan.node(name): ticks(start) for name, start in starts.items()}
    return cost_of_delays(plan.space.network, plan.routes, plan.scratch, by_node, prices_of(wait=1), enough)


def test_a_delay_spreads_through_a_team_and_through_precedence():
    assert wait_added(chain(), x=4) == pytest.approx(4 * 1111)


def test_a_start_that_is_no_later_costs_nothing():
    assert wait_added(chain(), x=0, y=10, z=3) == 0


@pytest.mark.parametrize(("release", "delay"), [(18, 1), (19, 0), (30, 0)])
def test_a_stop_that_waited_absorbs_the_delay(release, delay):
    assert wait_added(chain(release=release), x=4) == pytest.approx(4 * 111 + delay * 1000)


@pytest.mark.parametrize(("start", "delay"), [(12, 4), (17, 7)])
def test_a_stop_that_two_delays_reach_pays_only_for_the_longer(start, delay):
    assert wait_added(chain(), x=4, y=start) == pytest.approx(4 * 11 + delay * 1100)


@pytest.mark.parametrize(
    ("keys", "share"),
    [
        ({}, PRICES.unplaced_delay_share),
        ({"optional": True}, 0),
        ({"optional": True, "persons": 1}, PRICES.unplaced_delay_share),
    ],
    ids=["required", "optional", "lifesaving"],
)
def test_a_task_without_a_route_pays_a_share_unless_it_may_well_stay_undone(keys, share):
    plan = chain("x:a lift:ab y:b z", **keys)
    assert wait_added(plan, x=4) == pytest.approx(4 * 111 + share * 4 * 1000)


def test_pricing_stops_once_the_cost_is_enough_and_the_next_pricing_starts_afresh():
    plan = chain()
    assert wait_added(plan, enough=20, x=4, z=100) == pytest.approx(4 * 11)
    assert wait_added(plan, enough=0, x=4, z=100) == 0
    assert wait_added(plan, y=11) == pytest.approx(1100)


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize(
    ("features", "priced"),
    [
        (("team", "late", "havens"), ("wait", "rescue", "lateness", "lives_late")),
        # The lateness of a crowd is only estimated, since each late visit pays for it.
        (("team", "boarding", "capacity"), ("wait", "rescue")),
    ],
    ids=["deadlines", "crowds"],
)
def test_the_cost_is_that_of_really_releasing_the_tasks_later(features, priced, seed):
    scenario = random_rescue(seed, ("urgency", "lifesaving", *features), tasks=12, usvs=4)
    space, rng = RescueSpace(Problem(scenario), Settings(allow_late=True)), random.Random(seed)
    genes = searched_genes(space, seed)
    routes = routes_of(space, genes)
    scratch = blank_scratch(space.network, routes, random_state(seed))
    nodes, releases = columns(routes.nodes), columns(space.network.tasks)["release"]
    stops = [
        index for index, node in enumerate(nodes) if node["usv"] != NO_USV and node["place"] < space.tasks
    ]
    true_costs = []
    for _ in range(10):
        starts = {
            stop: int(nodes["end"][stop] - nodes["duration"][stop]) + ticks(rng.randint(1, 20))
            for stop in rng.sample(stops, rng.randint(1, 3))
        }
        old_releases = releases.copy()
        for stop, start in starts.items():
            place = nodes["place"][stop]
            releases[place] = max(releases[place], start)
        delayed = routes_of(space, genes)
        releases[:] = old_releases
        for name in priced:
            prices = prices_of(**{name: 1})
            true_cost = measured(space, delayed, prices).cost - measured(space, routes, prices).cost
            cost = cost_of_delays(space.network, routes, scratch, starts, prices)
            assert cost == pytest.approx(true_cost, abs=1e-6), (name, starts)
            true_costs.append(true_cost)
    assert max(true_costs) > 0


@pytest.mark.parametrize(("after", "route"), [((), "x new"), (("new",), "new x")])
@pytest.mark.parametrize("price", ["wait", "rescue"])
def test_a_task_goes_first_for_the_sake_of_its_successor_on_another_route(price, after, route):
    tasks = [task("x", 10), task("new", 12), task("swimmers", 0, by="b", persons=2, urgency=10, after=after)]
    plan = PlanInHand([usv("a"), usv("b")], tasks, "x:a new swimmers:b")
    plan.recreate("new", busy=1, **{price: 1})
    assert plan.route("a") == route


@pytest.mark.parametrize(("after", "route"), [((), "new x"), (("x",), "x new")])
def test_a_task_goes_last_for_the_sake_of_the_successor_of_a_stop_that_it_would_hold_up(after, route):
    tasks = [task("x", 10), task("new", 8), task("swimmers", 0, by="b", persons=2, urgency=10, after=after)]
    plan = PlanInHand([usv("a"), usv("b")], tasks, "x:a new swimmers:b")
    plan.recreate("new", busy=1, rescue=1)
    assert plan.route("a") == route
