"""The estimate for moving a stretch, against the change in a plan's cost once it has been moved.

In these missions no USV ever waits, so the estimate must be exact wherever the new USV can do the tasks.
"""

import random

import numpy as np
import pytest

from mrtas_cli.jit import kernel
from mrtas_cli.mission.geo import Position
from mrtas_cli.mission.scenario import Haven, Option, Switch, Task, Usv
from mrtas_cli.search.routing.bundles import CURRENT
from mrtas_cli.search.routing.stretch_cost import Splice, splice_cost
from tests.search.routing.line_missions import PlanInHand, measured, mile, prices_of, task, usv


@kernel
def _splice_cost(network, sea, rescue, routes, prices, queue, splice):
    return splice_cost(network, sea, rescue, routes, prices[CURRENT], queue, splice)


def plan_with(usvs, tasks, routes, **keys):
    """`routes` lists the tasks of each USV."""
    stops = " ".join(f"{name}:{boat}" for boat, route in routes.items() for name in route)
    return PlanInHand(usvs, tasks, stops, **keys)


def estimate(plan, routes, move, prices):
    """The cost and the overload. A move gives, by USV, a slice of its route and the tasks that replace it."""
    cost = overload = 0
    for boat, (stretch, names) in move.items():
        origin = plan.problem.origin_place(plan.problem.usv_number[boat])
        nodes = [origin, *map(plan.node, routes[boat]), origin + plan.space.usvs]
        # The queue begins with a task that is no part of the splice.
        queue = np.array([0, *map(plan.node, names)], np.int64)
        splice = Splice(nodes[stretch.start], nodes[stretch.stop + 1], 1, len(queue))
        route_cost, route_overload = _splice_cost(*plan.bundles, prices, queue, splice)
        cost, overload = cost + route_cost, overload + route_overload
    return cost, overload


def assert_estimate_is_exact(usvs, tasks, routes, move, **keys):
    moved_routes = {boat: list(route) for boat, route in routes.items()}
    for boat, (stretch, names) in move.items():
        moved_routes[boat][stretch] = names
    plan, moved = (plan_with(usvs, tasks, each, **keys) for each in (routes, moved_routes))
    for name in ("resource", "busy", "steepness"):
        prices = prices_of(**{name: 1})
        old, new = (measured(each.space, each.routes, prices) for each in (plan, moved))
        true_change = pytest.approx(new.cost - old.cost, abs=1e-6), new.overload - old.overload
        assert estimate(plan, routes, move, prices) == true_change, (name, routes, move)


def random_fleet_and_work(rng, has_loads):
    def spot():
        return Position(rng.uniform(0, 0.1), rng.uniform(0, 0.1))

    usvs = [
        Usv(
            name,
            position=spot(),
            speed=rng.randint(10, 30),
            transit_resource=rng.randint(1, 20) / 10,
            ready=rng.choice([0, 7]),
            end=rng.choice([None, "start", spot()]),
            capacity=rng.randint(3, 9) if has_loads else None,
        )
        for name in "abcd"
    ]
    tasks = [
        Task(
            f"t{number}",
            position=spot(),
            options=tuple(Option(boat.id, rng.randint(0, 9), rng.randint(0, 9)) for boat in usvs),
            persons=rng.randint(0, 4) if has_loads else 0,
            urgency=0,
        )
        for number in range(9)
    ]
    return usvs, tasks


def random_stretch(route, rng):
    """It may be empty."""
    return slice(*sorted(rng.randint(0, len(route)) for _ in range(2)))


def reversal(routes, rng):
    boat = max(routes, key=lambda name: len(routes[name]))
    first, last = sorted(rng.sample(range(len(routes[boat])), 2))
    stretch = slice(first, last + 1)
    return {boat: (stretch, routes[boat][stretch][::-1])}


def exchange(routes, rng):
    one, other = rng.sample(list(routes), 2)
    given, taken = random_stretch(routes[one], rng), random_stretch(routes[other], rng)
    direction = rng.choice([1, -1])
    return {one: (given, routes[other][taken][::direction]), other: (taken, routes[one][given])}


def trade(routes, rng):
    one, other = rng.sample(list(routes), 2)
    return {
        one: (slice(0, len(routes[one])), routes[other]),
        other: (slice(0, len(routes[other])), routes[one]),
    }


@pytest.mark.parametrize("has_loads", [True, False], ids=["loads", "plain"])
@pytest.mark.parametrize("draw_move", [reversal, exchange, trade])
def test_the_estimate_is_the_true_change(draw_move, has_loads):
    rng = random.Random(1)
    for _ in range(20):
        usvs, tasks = random_fleet_and_work(rng, has_loads)
        # The USV d is idle.
        routes = {boat.id: [] for boat in usvs}
        for each in tasks:
            routes[rng.choice("abc")].append(each.id)
        assert_estimate_is_exact(usvs, tasks, routes, draw_move(routes, rng), rescue=has_loads, threshold=30)


# The move in which a hands its whole route, x and y, to the idle b.
HAND_OVER = {"a": (slice(0, 2), []), "b": (slice(0, 0), ["x", "y"])}


def test_a_task_that_its_new_usv_cannot_do_is_taken_to_cost_what_it_does_now():
    """b sails 10 miles to y and does it. x is charged its own 3, and the 20 of the leg that leaves it."""
    routes = {"a": ["x", "y"], "b": []}
    plan = plan_with([usv("a"), usv("b", 30)], [task("x", 10), task("y", 20, by="ab")], routes)
    assert estimate(plan, routes, HAND_OVER, prices_of(resource=1)) == (pytest.approx(23 + 23 - 46), 0)


@pytest.mark.parametrize(
    ("keys_of_x", "switching"),
    [({}, (Switch("x", "y", 4),)), ({"persons": 1, "boarding": 4}, ())],
    ids=["switching", "boarding"],
)
def test_the_estimate_counts_the_time_to_switch_and_to_board(keys_of_x, switching):
    tasks = [task("x", 10, by="ab", **keys_of_x), task("y", 20, by="ab")]
    routes = {"a": ["x", "y"], "b": []}
    assert_estimate_is_exact([usv("a"), usv("b")], tasks, routes, HAND_OVER, switching=switching)


def test_a_usv_that_is_left_idle_pays_nothing_for_being_ready_late():
    tasks = [task("x", 10, by="ab"), task("y", 20, by="ab")]
    usvs = [usv("a", ready=50), usv("b")]
    assert_estimate_is_exact(usvs, tasks, {"a": ["x", "y"], "b": []}, HAND_OVER, threshold=30)


def test_a_usv_that_is_left_idle_pays_for_no_time_although_its_old_route_had_a_call():
    tasks = [task("x", 10, by="ab"), task("y", 20, by="ab")]
    havens = [Haven("port", mile(15), time=6)]
    plan = PlanInHand([usv("a", ready=50), usv("b")], tasks, "x:a port:a y:a", havens=havens, threshold=30)
    prices = prices_of(steepness=1)
    cost, _ = estimate(plan, {"a": ["x", "y"]}, {"a": HAND_OVER["a"]}, prices)
    assert cost == pytest.approx(-measured(plan.space, plan.routes, prices).cost)
