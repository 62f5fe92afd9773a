"""The choice of a team, and its cost, against values worked out by hand.

The team's task lies at mile 10. The USV a is 10 miles from it and takes 5, b is 2 miles away and takes 9, and
c is 40 miles away and takes 1.
"""

import pytest

from mrtas_cli.jit import kernel
from mrtas_cli.mission.scenario import Option
from mrtas_cli.search.record_arrays import columns
from mrtas_cli.search.routing.bundles import CURRENT
from mrtas_cli.search.routing.teams import NO_CUT, choose_team
from tests.search.routing.line_missions import PlanInHand, prices_of, task, usv


@kernel
def _choose_team(network, sea, rescue, routes, prices, scratch, request):
    return choose_team(network, sea, rescue, routes, prices[CURRENT], scratch, request)


def mission(capacities=(None, None, None), more=(), stops="lift", team=2, **keys):
    usvs = [
        usv(name, at, capacity=room) for name, at, room in zip("abc", (0, 8, 50), capacities, strict=True)
    ]
    options = Option("a", 5, 3), Option("b", 9, 4), Option("c", 1, 1)
    return PlanInHand(usvs, [task("lift", 10, options=options, team=team, **keys), *more], stops)


def team(plan, **prices):
    """The cost, and the persons whom each member takes. None if there is no team."""
    cut, cost = _choose_team(*plan.bundles, prices_of(**prices), plan.scratch, plan.request("lift"))
    if cut == NO_CUT:
        return None
    seats = columns(plan.scratch.team.best_seats)
    return pytest.approx(cost), {"abc"[seat["usv"]]: seat["boards"] for seat in seats}


def test_each_member_pays_for_its_leg_and_stays_as_long_as_the_slowest():
    assert team(mission(), busy=1) == ((10 + 9) + (2 + 9), {"a": 0, "b": 0})
    assert team(mission(), resource=1) == ((20 + 3) + (4 + 4), {"a": 0, "b": 0})


def test_the_wait_counts_once_and_from_the_last_arrival():
    assert team(mission(urgency=2), wait=1) == (2 * (10 + 9), {"a": 0, "b": 0})


def test_a_member_that_waits_for_the_others_holds_up_its_later_stops():
    """While the team's task has no route, y waits for its shortest duration and ends at 10."""
    later = task("y", 10, by="b", urgency=5, after=("lift",))
    plan = mission(team=(("b",), ("a",)), more=[later], stops="lift y:b")
    assert team(plan, wait=1) == (5 * (19 + 5 - 10), {"a": 0, "b": 0})


def test_a_team_pays_for_the_stops_that_each_member_holds_up():
    """The team ends at 19, and x and y lie 2 miles on. Without it, x would end at 17 and y at 10."""
    later = [task("x", 12, urgency=2, after=("lift",)), task("y", 12, by="b", urgency=5, after=("lift",))]
    plan = mission(team=(("b",), ("a",)), more=later, stops="lift x:a y:b")
    assert team(plan, wait=1) == (2 * (26 - 17) + 5 * (26 - 10), {"a": 0, "b": 0})


def test_a_team_pays_for_a_successor_on_the_route_of_another_usv():
    later = task("y", 50, by="c", urgency=5, after=("lift",))
    plan = mission(team=(("b",), ("a",)), more=[later], stops="lift y:c")
    assert team(plan, wait=1) == (5 * (24 - 10), {"a": 0, "b": 0})


def test_a_team_pays_once_for_a_stop_that_two_members_hold_up():
    second = task("second", 12, by="ab", team=2, urgency=3, after=("lift",))
    plan = mission(team=(("b",), ("a",)), more=[second], stops="lift second:ab")
    assert team(plan, wait=1) == (3 * (26 - 17), {"a": 0, "b": 0})


def test_a_seated_usv_moves_to_another_role_to_let_a_cheap_one_in():
    assert team(mission(team=(("a", "b"), ("b", "c"))), busy=1) == (30, {"a": 0, "b": 0})


def test_a_role_is_filled_only_by_a_usv_that_it_names():
    assert team(mission(team=(("a", "b"), ("c",))), busy=1) == ((2 + 9) + (40 + 9), {"b": 0, "c": 0})


def test_persons_are_shared_by_capacity_and_the_rest_are_an_overload():
    assert team(mission((3, 4, 0), persons=7), busy=1, overload=100) == (30, {"a": 3, "b": 4})
    cost, shares = team(mission((3, 4, 0), persons=9), busy=1, overload=100)
    assert (cost, sum(shares.values())) == (30 + 200, 9)


@pytest.mark.parametrize("laden", ["a", "b"])
def test_persons_who_are_on_board_leave_less_room(laden):
    earlier = task("x", 8, by=laden, persons=2)
    plan = mission((4, 4, 0), persons=6, after=("x",), more=[earlier], stops=f"x:{laden} lift")
    _, shares = team(plan, busy=1, overload=100)
    assert shares == {"a": 4, "b": 4} | {laden: 2}


def test_a_usv_without_room_gives_way_to_a_farther_one():
    assert team(mission((3, 0, 3), persons=6), busy=1, overload=100) == (
        (10 + 5) + (40 + 5),
        {"a": 3, "c": 3},
    )


def test_an_optional_task_gets_no_team_that_would_be_late():
    assert team(mission(optional=True, deadline=19), busy=1) == (30, {"a": 0, "b": 0})
    assert team(mission(optional=True, deadline=18), busy=1) is None
    assert team(mission(deadline=18), busy=1, overdue=2) == (30 + 2, {"a": 0, "b": 0})
