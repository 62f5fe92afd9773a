"""Where pending tasks and calls go, and what a whole plan costs, on missions small enough to see."""

import pytest

from mrtas_cli.jit import kernel
from mrtas_cli.mission.units import ticks
from mrtas_cli.search.record_arrays import columns
from mrtas_cli.search.routing.bundles import CURRENT
from mrtas_cli.search.routing.calls import leg_change_cost
from mrtas_cli.search.routing.route_legs import leg_between
from tests.search.routing.line_missions import PlanInHand, haven, measured, mile, prices_of, task, usv


@pytest.mark.parametrize(("urgency", "route"), [(0, "x new"), (10, "new x")])
def test_an_urgent_task_goes_first_though_that_is_a_detour(urgency, route):
    plan = PlanInHand([usv("a")], [task("x", 10), task("new", 12, urgency=urgency)], "x:a new")
    plan.recreate("new", busy=1, wait=1)
    assert plan.route("a") == route


def test_a_task_goes_to_the_usv_that_it_costs_least():
    plan = PlanInHand([usv("a"), usv("b", 30)], [task("new", 20, by="ab")], "new")
    plan.recreate("new", busy=1)
    assert (plan.route("a"), plan.route("b")) == ("", "new")


def test_precedence_wins_over_the_shorter_way():
    tasks = [task("x", 10), task("later", 5, after=("x",))]
    plan = PlanInHand([usv("a", end=mile(10))], tasks, "x:a later")
    plan.recreate("later", busy=1)
    assert plan.route("a") == "x later"

    tasks = [task("x", 10, after=("sooner",)), task("sooner", 15)]
    plan = PlanInHand([usv("a")], tasks, "sooner x:a")
    plan.recreate("sooner", busy=1)
    assert plan.route("a") == "sooner x"


def test_an_optional_task_is_undone_if_its_predecessor_is():
    tasks = [
        task("hopeless", 10, optional=True, deadline=1),
        task("placed", 20, optional=True, after=("hopeless",)),
        task("pending", 30, optional=True, after=("hopeless",)),
        task("free", 40, optional=True),
    ]
    plan = PlanInHand([usv("a")], tasks, "hopeless placed:a pending free")
    plan.recreate("pending", "hopeless", "free", busy=1)
    assert plan.route("a") == "free"


def test_a_pending_task_waits_until_its_predecessor_has_a_route():
    """Only then does it show that the optional task cannot keep its deadline."""
    tasks = [task("first", 30, by="b"), task("second", 10, optional=True, deadline=30, after=("first",))]
    plan = PlanInHand([usv("a"), usv("b")], tasks, "first second")
    plan.recreate("second", "first", busy=1)
    assert (plan.route("a"), plan.route("b")) == ("", "first")


def test_a_team_takes_its_task_on_the_route_of_each_member():
    tasks = [task("x", 5), task("lift", 10, by="ab", team=2), task("y", 15, by="b")]
    plan = PlanInHand([usv("a"), usv("b")], tasks, "x:a y:b lift")
    plan.recreate("lift", busy=1)
    assert (plan.route("a"), plan.route("b")) == ("x lift", "lift y")


def test_a_call_is_added_where_it_mends_an_overload():
    tasks = [task("x", 10, persons=3), task("y", 20, persons=3)]
    plan = PlanInHand([usv("a", capacity=4, end=mile(20))], tasks, "x:a y:a", havens=[haven("port", 15)])
    plan.recreate(busy=1, overload=100)
    assert plan.route("a") == "x port y"


@pytest.mark.parametrize(("persons", "route"), [(0, "x y new"), (3, "x near y new")])
def test_a_call_on_an_edited_route_is_dropped_or_moved_if_that_pays(persons, route):
    tasks = [task("x", 10, persons=persons), task("y", 20, persons=persons), task("new", 30, after=("y",))]
    havens = [haven("far", -5), haven("near", 15)]
    plan = PlanInHand([usv("a", capacity=4, end=mile(30))], tasks, "x:a far:a y:a new", havens=havens)
    plan.recreate("new", busy=1, overload=100)
    assert plan.route("a") == route


@kernel
def _cost_of_call(network, sea, rescue, routes, prices, index):
    node = routes.nodes[index]
    leg = leg_between(sea, rescue, node.usv, node.place, 0, routes.nodes[node.next].place)
    return leg_change_cost(network.tasks, rescue, routes, prices[CURRENT], index, leg, 1e9)


@pytest.mark.parametrize(
    ("price", "expected"),
    [
        ("resource", 2 * 8),
        ("busy", 11),
        ("steepness", (41**2 - 30**2) / 2),
        ("wait", 2 * 11),
        ("overdue", 41 - 35),
        ("overload", -2),
        ("overspend", -6),
    ],
)
def test_a_call_costs_its_detour_and_its_delay_less_the_excess_that_it_mends(price, expected):
    """The call adds 8 miles and 11 minutes, so y ends at 41. The USV spends 31 before it and 31 after."""
    tasks = [task("x", 10, persons=3), task("y", 20, persons=3, urgency=2, deadline=35)]
    boat = usv("a", capacity=4, endurance=40, end=mile(20))
    plan = PlanInHand([boat], tasks, "x:a y:a", havens=[haven("port", 6, refuels=True)])
    assert _cost_of_call(*plan.bundles, prices_of(**{price: 1}), plan.node("x")) == pytest.approx(expected)


def faulty_plan(**settings):
    """x ends at 15 and y at 30, with 6 persons on board and 46 spent. Two optional tasks are undone."""
    tasks = [
        task("x", 10, persons=3, urgency=1, deadline=11),
        task("y", 20, persons=3, urgency=2),
        task("left", 30, optional=True, urgency=4),
        task("minor", 30, optional=True),
    ]
    boat = usv("a", capacity=4, endurance=41, until=27)
    return PlanInHand([boat], tasks, "x:a y:a left minor", threshold=20, **settings)


@pytest.mark.parametrize(
    ("price", "settings", "expected"),
    [
        ("resource", {}, 46),
        ("busy", {}, 30),
        ("steepness", {}, 10**2 / 2),
        ("overdue", {}, 4 + 3),
        ("overdue", {"max_mct": 29}, 4 + 3 + 1),
        ("overdue", {"allow_late": True}, 3),
        ("lateness", {}, 0),
        ("lateness", {"allow_late": True}, 4),
        ("overspend", {}, 5),
        ("overspend", {"max_rc": 44}, 5 + 2),
        ("overload", {}, 2),
        ("undone", {}, 4.3 + 0.3),
        ("wait", {}, 15 + 2 * 30),
    ],
)
def test_each_term_of_the_cost_of_a_plan(price, settings, expected):
    plan = faulty_plan(**settings)
    assert measured(plan.space, plan.routes, prices_of(**{price: 1})).cost == pytest.approx(expected)


def test_a_plan_pays_only_for_the_wait_beyond_what_is_free():
    plan, prices = faulty_plan(), prices_of(wait=1)
    columns(prices)["free_wait"] = ticks(21)
    assert measured(plan.space, plan.routes, prices).cost == pytest.approx((25 - 21) * 3)


def test_the_rank_of_a_plan_adds_up_every_broken_limit():
    plan = faulty_plan(allow_late=True, max_mct=29, max_rc=44)
    measures = measured(plan.space, plan.routes, prices_of())
    until, endurance, capacity, max_mct, max_rc = 3, 5, 2, 1, 2
    assert measures.rank._asdict() == {
        "excess": ticks(until + endurance + capacity + max_mct + max_rc),
        "lives_undone": 0,
        "lives_late": ticks(4),
        "rescue_delay": 0,
        "landing_delay": 0,
        "urgency_undone": ticks(4),
        "tasks_undone": 2,
        "lateness": ticks(4),
    }
    assert (measures.mct, measures.rc, measures.wait) == (ticks(30), ticks(46), ticks(25))
