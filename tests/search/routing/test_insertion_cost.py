"""Each term of an insertion's cost, against a value worked out by hand.

The USV a starts at mile 0. It does x at mile 10 from minute 10 to 15, and y at mile 20 from 25 to 30, and
spends 46. The task `new` lies at mile 25, takes 6 and spends 7. Between x and y it adds 10 miles, so 16
minutes and 27 of resource. It then lasts from 30 to 36, and y from 41 to 46.
"""

import pytest

from mrtas_cli.mission.scenario import Switch
from mrtas_cli.mission.units import ticks
from mrtas_cli.search.record_arrays import columns
from mrtas_cli.search.routing.records import NO_NODE
from tests.search.routing.line_missions import PlanInHand, cheapest_of, haven, mile, prices_of, task, usv

with_and_without_rescue = pytest.mark.parametrize("rescue", [True, False], ids=["rescue", "plain"])


def line(a=(), x=(), y=(), new=(), more=(), stops="x:a new y:a", **keys):
    """The mission above, with further keys for its USV and its tasks. The USV b waits at mile 0."""
    tasks = [task("x", 10, **dict(x)), task("y", 20, **dict(y)), task("new", 25, 6, 7, **dict(new)), *more]
    return PlanInHand([usv("a", **dict(a)), usv("b")], tasks, stops, **keys)


def insertion(plan, after=("x", "x"), **prices):
    nodes = map(plan.node, after)
    return cheapest_of(plan.bundles, prices_of(**prices), plan.request("new"), *nodes)


def cost(plan, **prices):
    return pytest.approx(insertion(plan, **prices).cost)


@with_and_without_rescue
def test_the_detour_costs_its_resource_and_its_time(rescue):
    plan = line(rescue=rescue)
    assert cost(plan, resource=1) == 27
    assert cost(plan, busy=1) == 16
    assert cost(plan, resource=2, busy=3) == 2 * 27 + 3 * 16
    assert not insertion(plan).breaks_limit


def test_switching_times_on_both_legs_are_part_of_the_detour():
    switching = Switch("x", "new", 2), Switch("new", "y", 4), Switch("x", "y", 1), Switch("new", "x", 50)
    assert cost(line(switching=switching), busy=1) == 16 + 2 + 4 - 1


@pytest.mark.parametrize("after", [("x", "y"), ("y", "x")])
def test_the_cheaper_of_two_insertions_is_kept(after):
    plan = line()
    best = insertion(plan, after, busy=1)
    assert (best.before, best.cost) == (plan.node("y"), pytest.approx(5 + 6))


def test_a_usv_that_cannot_do_the_task_has_no_insertion():
    assert insertion(line(new={"by": "b"})).before == NO_NODE


@with_and_without_rescue
@pytest.mark.parametrize(("threshold", "expected"), [(20, (26**2 - 10**2) / 2), (40, 6**2 / 2), (50, 0)])
def test_a_finish_past_the_threshold_costs_its_square(rescue, threshold, expected):
    assert cost(line(rescue=rescue, threshold=threshold), steepness=1) == expected


def test_the_path_runs_through_the_rest_of_the_route():
    assert cost(line(), path=1) == 46


def test_the_path_runs_through_a_successor_on_another_route():
    plan = line(more=[task("z", 0, 30, by="b", after=("new",))], stops="x:a new y:a z:b", threshold=20)
    assert cost(plan, path=1) == 36 + 30
    assert cost(plan, steepness=1) == (46**2 - 10**2) / 2


def test_holding_up_a_stop_also_holds_up_its_successor():
    plan = line(more=[task("z", 0, 30, by="b", after=("y",))], stops="x:a new y:a z:b", threshold=20)
    assert cost(plan, steepness=1) == ((46 + 30 - 20) ** 2 - (30 + 30 - 20) ** 2) / 2


@pytest.mark.parametrize("urgency", [0, 1, 3])
def test_the_wait_is_the_end_times_the_urgency(urgency):
    assert cost(line(new={"urgency": urgency}), wait=1) == 36 * urgency


def test_a_task_starts_no_sooner_than_its_release_or_the_end_of_its_predecessor():
    assert insertion(line()).start == ticks(30)
    assert insertion(line(new={"release": 33})).start == ticks(33)
    follower = line(new={"after": ("z",)}, more=[task("z", 0, 34, by="b")], stops="z:b x:a new y:a")
    assert insertion(follower).start == ticks(34)


@pytest.mark.parametrize(("release", "delay"), [(0, 16), (45, 11), (60, 0)])
def test_later_stops_wait_longer_until_slack_absorbs_the_delay(release, delay):
    """The USV reached w at 40, and now reaches it at 56."""
    last = task("w", 30, urgency=4, release=release)
    plan = line(y={"urgency": 2}, more=[last], stops="x:a new y:a w:a")
    assert cost(plan, wait=1) == 2 * 16 + 4 * delay


@pytest.mark.parametrize(
    ("late_task", "deadline", "minutes"),
    [("new", 30, 6), ("new", 36, 0), ("y", 42, 4), ("y", 46, 0), ("y", 28, 16)],
)
def test_only_the_added_time_past_a_deadline_costs(late_task, deadline, minutes):
    keys = {late_task: {"deadline": deadline}}
    for rescue in (True, False):
        hard = insertion(line(**keys, rescue=rescue), overdue=1, lateness=100)
        assert (hard.cost, hard.breaks_limit) == (pytest.approx(minutes), minutes > 0)
    soft = insertion(line(**keys, allow_late=True), overdue=100, lateness=1)
    assert (soft.cost, soft.breaks_limit) == (pytest.approx(minutes), False)


def test_the_deadline_of_a_successor_binds_the_task():
    successor = task("z", 0, 30, by="b", after=("new",), deadline=61)
    assert cost(line(more=[successor], stops="x:a new y:a z:b"), overdue=1) == 36 + 30 - 61


def test_the_deadline_of_a_successor_binds_the_stops_that_are_held_up():
    successor = task("z", 0, 30, by="b", after=("y",), deadline=73)
    assert cost(line(more=[successor], stops="x:a new y:a z:b"), overdue=1) == 46 + 30 - 73


@with_and_without_rescue
@pytest.mark.parametrize(("limit", "minutes"), [(46, 0), (43, 3), (28, 16)])
def test_only_the_added_time_past_until_or_the_cap_on_mct_costs(rescue, limit, minutes):
    assert cost(line(a={"until": limit}, rescue=rescue), overdue=1) == minutes
    assert cost(line(max_mct=limit, rescue=rescue), overdue=1) == minutes


@pytest.mark.parametrize(("capacity", "too_many"), [(7, 0), (5, 2), (3, 3)])
def test_only_the_added_overload_of_the_whole_trip_costs(capacity, too_many):
    plan = line(a={"capacity": capacity}, x={"persons": 2}, new={"persons": 3}, y={"persons": 2})
    best = insertion(plan, overload=1)
    assert (best.cost, best.breaks_limit) == (too_many, too_many > 0)


@with_and_without_rescue
@pytest.mark.parametrize(("endurance", "too_much"), [(73, 0), (60, 13), (40, 27)])
def test_only_the_added_overspend_costs(rescue, endurance, too_much):
    best = insertion(line(a={"endurance": endurance}, rescue=rescue), overspend=1)
    assert (best.cost, best.breaks_limit) == (pytest.approx(too_much), too_much > 0)


@pytest.mark.parametrize(("rest", "spent"), [("w:a", 73 + 20 + 3), ("pump:a w:a", 73 + 4)])
def test_the_fuel_must_last_until_the_next_refuelling_or_the_end(rest, spent):
    havens = [haven("pump", 22, refuels=True)]
    plan = line(a={"endurance": 70}, more=[task("w", 30)], havens=havens, stops=f"x:a new y:a {rest}")
    # At this price of time, no further call pays.
    assert cost(plan, busy=100, overspend=1) == 1600 + spent - 70


@pytest.mark.parametrize(
    ("at_x", "at_y", "calls", "minutes"),
    [
        (0, 1, (None, None), 16),
        # The port lies on the way in, so a call there adds only its own 3 minutes.
        (2, 0, ("port", None), 16 + 3),
        # On the way out it adds 16 miles as well.
        (0, 2, (None, "port"), 16 + 19),
        (2, 2, ("port", "port"), 16 + 3 + 19),
    ],
)
def test_calls_at_the_nearest_haven_make_room_before_and_after(at_x, at_y, calls, minutes):
    plan = line(
        a={"capacity": 5, "end": mile(20)},
        x={"persons": at_x},
        new={"persons": 4},
        y={"persons": at_y},
        havens=[haven("far", 60), haven("port", 12), haven("farther", 70)],
    )
    best = insertion(plan, busy=1, overload=100)
    assert (plan.haven_name(best.call_before), plan.haven_name(best.call_after)) == calls
    assert (best.cost, best.breaks_limit) == (pytest.approx(minutes), False)


def test_a_usv_without_an_end_lands_its_persons_at_a_haven():
    plan = line(a={"capacity": 5}, new={"persons": 3}, havens=[haven("port", 22)])
    best = insertion(plan, busy=1, overload=100)
    assert (plan.haven_name(best.call_after), best.cost) == ("port", pytest.approx(16 + 3))


@pytest.mark.parametrize(("endurance", "added"), [(50, 0), (38, 2 - 8), (30, 3 + 10 - 16)])
def test_a_usv_short_of_fuel_calls_where_it_can_refuel(endurance, added):
    """It spends 33 up to the pump, and 40 afterwards. Without `new` it would spend 46 in one go."""
    havens = [haven("port", 12), haven("pump", 15, time=9, refuels=True)]
    plan = line(a={"endurance": endurance}, havens=havens)
    best = insertion(plan, busy=1, overspend=1)
    assert (plan.haven_name(best.call_before), plan.haven_name(best.call_after)) == ("pump", None)
    assert best.cost == pytest.approx(16 + 9 + added)


def test_an_insertion_takes_the_place_of_a_call_on_the_old_leg():
    plan = line(havens=[haven("port", 12)], stops="x:a port:a new y:a")
    assert cost(plan, busy=1) == 16 - 3


@pytest.mark.parametrize(
    "keys",
    [
        {"new": {"deadline": 35}},
        {"y": {"deadline": 45}},
        {"a": {"endurance": 72}},
        {"a": {"capacity": 2}, "new": {"persons": 3}},
    ],
    ids=["own deadline", "later deadline", "endurance", "capacity"],
)
def test_only_a_required_task_may_break_a_limit(keys):
    required = line(**keys)
    assert insertion(required).before == required.node("x")
    optional = line(**keys | {"new": keys.get("new", {}) | {"optional": True}})
    assert insertion(optional).before == NO_NODE


def test_an_optional_task_is_inserted_where_a_call_keeps_the_limits():
    new = {"optional": True, "persons": 3}
    plan = line(a={"capacity": 5, "end": mile(20)}, x={"persons": 4}, new=new, havens=[haven("port", 12)])
    assert cost(plan, busy=1) == 16 + 3


SWIMMERS = {"persons": 2, "urgency": 2}


def test_only_lifesaving_tasks_pay_for_the_rescue():
    """The new task ends at 36, and holds y up by 16."""
    assert cost(line(new=SWIMMERS, y={"persons": 1, "urgency": 3}), rescue=1) == 2 * 36 + 3 * 16
    assert cost(line(new=SWIMMERS, y={"urgency": 3}), rescue=1) == 2 * 36


def test_a_task_that_only_leads_to_a_rescue_has_no_lifesaving_urgency_of_its_own():
    """It pays for the delay to its successor instead, as `test_knock_on` shows."""
    plan = line(more=[task("z", 0, by="b", after=("new",), **SWIMMERS)], stops="x:a new y:a z:b")
    assert cost(plan, rescue=1) == 0


def test_the_lateness_of_lives_is_weighted_by_urgency():
    assert cost(line(new=SWIMMERS | {"deadline": 30}, allow_late=True), lives_late=1) == 2 * 6


def test_a_task_pays_for_the_time_past_its_protected_end():
    plan = line(y=SWIMMERS)
    columns(plan.space.network.tasks)["protected_end"][plan.node("y")] = ticks(40)
    assert cost(plan, behind=1) == 6


@pytest.mark.parametrize("rule", [{}, {"land_by": 100}], ids=["by running totals", "by landing rules"])
def test_an_insertion_pays_for_its_own_landing_and_for_those_that_it_delays(rule):
    """The USV is home at 66, where it would have been at 50."""
    plan = line(a={"end": "start"}, x={"persons": 1, "urgency": 1}, y=SWIMMERS, new=SWIMMERS | rule)
    assert cost(plan, landing=1) == 2 * 66 + (1 + 2) * 16


def test_a_landing_after_a_hard_land_by_is_overdue():
    plan = line(a={"end": "start"}, new=SWIMMERS | {"land_by": 60})
    assert cost(plan, overdue=1) == 6
    assert insertion(plan).breaks_limit


def test_persons_are_taken_past_a_nearer_haven_to_their_own():
    havens = [haven("near", 22), haven("clinic", 30)]
    plan = line(a={"end": "start"}, new=SWIMMERS | {"land_at": ("clinic",)}, havens=havens)
    found = insertion(plan, overload=100, busy=1)
    assert (plan.haven_name(found.call_before), plan.haven_name(found.call_after)) == (None, "clinic")
    assert (found.cost, found.breaks_limit) == (pytest.approx(16 + 10 + 3), False)
