"""The rules along one USV's route, each on a case with exact figures."""

import math

import pytest

from mrtas_cli.checker import check_plan
from mrtas_cli.mission.geo import EARTH_RADIUS_NM, Position
from mrtas_cli.mission.scenario import Switch
from mrtas_cli.mission.stops import Call, Return, Slot
from tests.checker.by_hand import QUAY, boat, broken_kinds, broken_rules, job, mission, plan_with
from tests.replanning import north

# Less than half a tick, so it must make no difference.
HAIR = 2e-7
AT_MILE_5 = Slot("a", "A", 5, 15, 0, 0, 5, 5)


@pytest.mark.parametrize(
    ("limits", "demand", "is_capable"),
    [({"lift": (2, 4)}, 4, True), ({"lift": (2, 4)}, 5, False), ({}, 4, False)],
)
def test_a_usv_must_meet_the_demand(limits, demand, is_capable):
    scenario = mission(job("a", demand={"lift": demand}), usvs=(boat(limits=limits),))
    expected = [] if is_capable else ["eligibility: task a cannot be done by USV A (eligible: none)"]
    assert broken_rules(scenario, plan_with(Slot("a", "A", 0, 10, 0))) == expected


@pytest.mark.parametrize(("resource", "true"), [(None, 7), (2, 2)])
def test_a_task_uses_its_resource_or_else_the_sum_of_its_demands(resource, true):
    task = job("a", demand={"lift": 3, "pump": 4}, resource=resource)
    scenario = mission(task, usvs=(boat(limits={"lift": (0, 9), "pump": (0, 9)}),))
    assert broken_rules(scenario, plan_with(Slot("a", "A", 0, 10, 1))) == [
        f"resource: task a uses {true} on USV A, not 1"
    ]


def test_the_scenarios_figures_count_in_whole_ticks():
    scenario = mission(*(job(name, resource=1.0000004) for name in "abc"))
    slots = [Slot(name, "A", start, start + 10, 1) for name, start in zip("abc", (0, 10, 20), strict=True)]
    assert check_plan(scenario, plan_with(*slots, mct=30, rc=3)) == []


def test_a_wrong_duration_is_named_for_a_task_and_for_a_call():
    plan = plan_with(AT_MILE_5._replace(end=14), calls=[Call("quay", "A", 20, 22, 20, 20)])
    assert broken_rules(mission(job("a", 5), havens=(QUAY,)), plan) == [
        "duration: task a takes 10 on USV A, so from 5 it ends at 15, not at 14",
        "duration: the call of USV A at quay takes 3, so from 20 it ends at 23, not at 22",
    ]


def test_every_limit_allows_for_floating_point():
    tasks = job("a", 5, deadline=15), job("b", 5, after=("a",), release=15)
    scenario = mission(*tasks, usvs=(boat(until=25),))
    first = Slot("a", "A", 5, 15 + HAIR, HAIR, -HAIR, 5, 5 + HAIR)
    assert broken_rules(scenario, plan_with(first, Slot("b", "A", 15 - HAIR, 25 + HAIR, 0))) == []


def test_a_budget_that_is_just_met_allows_for_floating_point():
    scenario = mission(job("a", resource=0.1), job("b", resource=0.2), usvs=(boat(endurance=0.3, reserve=0),))
    assert broken_rules(scenario, plan_with(Slot("a", "A", 0, 10, 0.1), Slot("b", "A", 10, 20, 0.2))) == []


@pytest.mark.parametrize(
    ("mile", "switching", "start", "kind", "needs"),
    [
        (7, 0, 16, "transit", "17: it is free at 15 and needs 2 to sail"),
        (5, 2, 16, "switching", "17: it is free at 15 and needs 2 to switch"),
        (7, 2, 17 - HAIR, "switching", "19: it is free at 15 and needs 2 to sail and 2 to switch"),
    ],
)
def test_too_little_time_is_put_down_to_sailing_or_to_switching(mile, switching, start, kind, needs):
    scenario = mission(job("a", 5), job("b", mile), switching=(Switch("a", "b", switching),))
    assert broken_rules(scenario, plan_with(AT_MILE_5, Slot("b", "A", start, start + 10, 0))) == [
        f"{kind}: task b starts at {round(start)}, before USV A can begin it at {needs}"
    ]


def test_a_leg_ends_in_time_to_switch_over():
    scenario = mission(job("a", 5), job("b", 7), switching=(Switch("a", "b", 3),))
    assert broken_rules(scenario, plan_with(AT_MILE_5, Slot("b", "A", 21, 31, 0, 17, 19, 2))) == [
        "leg: task b has a leg from 17 to 19, but the leg takes 2 and must lie between 15 and 18"
    ]


@pytest.mark.parametrize(("stated", "spelt"), [(4, "4"), (math.nan, "nan"), (math.inf, "inf")])
def test_a_leg_must_state_the_resource_that_it_uses(stated, spelt):
    plan = plan_with(AT_MILE_5._replace(transit_resource=stated))
    assert broken_rules(mission(job("a", 5)), plan) == [f"leg: task a has a leg that uses 5, not {spelt}"]


@pytest.mark.parametrize("left_out", ["depart", "arrive"])
def test_a_plan_need_not_give_the_times_of_its_legs(left_out):
    assert broken_rules(mission(job("a", 5)), plan_with(AT_MILE_5._replace(**{left_out: None}))) == []


@pytest.mark.parametrize(
    ("miles", "minutes", "is_right"),
    [
        (5 + 1e-9, 5, True),
        (5 - 1e-9, 5.01, True),
        (5, 5.02, False),
        (5.001, 5, False),
        (4.999, 5.01, False),
        (5000 + 1e-7, 5000, True),
    ],
)
def test_only_a_time_on_a_rounding_step_may_be_rounded_either_way(miles, minutes, is_right):
    scenario = mission(job("a", position=Position(math.degrees(miles / EARTH_RADIUS_NM), 0)))
    slot = Slot("a", "A", 6000, 6010, 0, 100, 100 + minutes + HAIR, minutes)
    assert broken_kinds(scenario, plan_with(slot)) == ([] if is_right else ["leg"])


def test_a_leg_on_a_rounding_step_counts_as_the_shorter_if_its_times_are_left_out():
    scenario = mission(job("a", position=Position(math.degrees(5 / EARTH_RADIUS_NM), 0)))
    assert check_plan(scenario, plan_with(Slot("a", "A", 5, 15, 0), mct=15, rc=5)) == []


@pytest.mark.parametrize(
    ("difference", "kinds"),
    [
        ({}, []),
        ({"speed": 30}, ["transit", "transit", "transit"]),
        ({"transit_resource": 2}, ["leg", "leg", "leg"]),
        ({"position": north(-1)}, ["transit"]),
        ({"end": north(-1)}, ["transit"]),
    ],
)
def test_each_usv_is_held_to_its_own_legs_after_another_has_sailed_the_same_route(difference, kinds):
    usvs = boat("A", end=north(0)), boat("B", **{"end": north(0)} | difference)
    scenario = mission(job("a", 5), job("b", 7), usvs=usvs)

    def sailed_by(usv):
        slots = Slot("a", usv, 5, 15, 0, 0, 5, 5), Slot("b", usv, 17, 27, 0, 15, 17, 2)
        return plan_with(*slots, returns=(Return(usv, 27, 34, 7),))

    assert broken_kinds(scenario, sailed_by("A")) == []
    assert broken_kinds(scenario, sailed_by("B")) == kinds


def test_a_leg_of_no_length_takes_no_time():
    assert broken_kinds(mission(job("a", 0)), plan_with(Slot("a", "A", 1, 11, 0, 0, 0.01, 0.01))) == ["leg"]


def test_a_usv_without_a_position_starts_at_its_first_task():
    assert (
        broken_rules(mission(job("a", 5), usvs=(boat(position=None),)), plan_with(Slot("a", "A", 0, 10, 0)))
        == []
    )


def test_nothing_starts_before_the_mission():
    assert broken_rules(mission(job("a")), plan_with(Slot("a", "A", -1, 9, 0))) == [
        "past: task a starts at -1, before the mission begins"
    ]


def test_work_at_time_0_waits_for_the_usv_to_be_ready():
    assert broken_kinds(mission(job("a"), usvs=(boat(ready=1),)), plan_with(Slot("a", "A", 0, 10, 0))) == [
        "ready"
    ]


def test_an_overlap_names_the_stop_that_holds_the_usv():
    scenario = mission(job("a"), job("b", duration=5), job("c"), job("d"), havens=(QUAY,))
    slots = (
        Slot("a", "A", 0, 10, 0),
        Slot("b", "A", 5, 10, 0),
        Slot("c", "A", 6, 16, 0),
        Slot("d", "A", 21, 31, 0),
    )
    assert broken_rules(scenario, plan_with(*slots, calls=[Call("quay", "A", 20, 23, 20, 20)])) == [
        "overlap: task b starts at 5, before USV A ends task a at 10",
        "overlap: task c starts at 6, before USV A ends task a at 10",
        "overlap: task d starts at 21, before USV A ends its stop at quay at 23",
    ]


@pytest.mark.parametrize(
    ("returns", "rule"),
    [
        ((), "end: USV A does not sail to its end"),
        ((Return("A", 0, 0),), "end: USV A must sail to its end once, after all else"),
        (
            (Return("A", 15, 19, 5),),
            "transit: the return of USV A arrives at 19, before USV A can be there at 20: "
            "it is free at 15 and needs 5 to sail",
        ),
    ],
)
def test_the_return_comes_last_and_takes_its_time(returns, rule):
    scenario = mission(job("a", 5), usvs=(boat(end="start"),))
    assert broken_rules(scenario, plan_with(AT_MILE_5, returns=returns)) == [rule]


@pytest.mark.parametrize(
    ("end", "returns", "verb"),
    [(None, (), "finishes"), (north(5), (Return("A", 15, 15),), "reaches its end")],
)
def test_until_holds_for_the_last_stop(end, returns, verb):
    scenario = mission(job("a", 5), usvs=(boat(end=end, until=14),))
    assert broken_rules(scenario, plan_with(AT_MILE_5, returns=returns)) == [
        f"until: USV A {verb} at 15, 1 after its until of 14"
    ]


def test_an_idle_usv_keeps_its_until():
    scenario = mission(job("a"), usvs=(boat("A"), boat("B", until=1)))
    assert broken_rules(scenario, plan_with(Slot("a", "A", 0, 10, 0))) == []


def test_a_usv_stands_the_sea_state_that_is_its_limit():
    scenario = mission(job("a", sea_state=3), usvs=(boat(max_sea_state=3),), havens=(QUAY,))
    plan = plan_with(Slot("a", "A", 0, 10, 0), calls=[Call("quay", "A", 10, 13, 10, 10)])
    assert broken_rules(scenario, plan) == []


def test_a_usv_without_an_end_must_still_sail_to_a_haven():
    plan = plan_with(Slot("a", "A", 0, 10, 0), calls=[Call("quay", "A", 10, 13, 10, 10)])
    assert broken_kinds(mission(job("a", 0), havens=(QUAY,)), plan) == ["transit"]


def test_a_usv_sails_on_from_a_stop_that_takes_no_time():
    scenario = mission(job("a", 0, duration=0), job("b", 0, duration=0), job("c", 2))
    slots = Slot("a", "A", 0, 0, 0), Slot("b", "A", 4, 4, 0), Slot("c", "A", 5, 15, 0)
    assert broken_kinds(scenario, plan_with(*slots)) == ["transit"]


def test_a_usv_may_arrive_a_hair_after_its_work_starts():
    slot = Slot("a", "A", 6 - HAIR, 16, 0, 1, 6, 5)
    assert broken_rules(mission(job("a", 5)), plan_with(slot)) == []


def test_the_resource_of_a_leg_is_rounded_to_the_nearest_tick():
    scenario = mission(job("a", 1), usvs=(boat(transit_resource=2 / 3),))
    assert broken_rules(scenario, plan_with(Slot("a", "A", 1, 11, 0, 0, 1, 0.666667))) == []


@pytest.mark.parametrize(("start", "kinds"), [(5403, ["transit"]), (5404, [])])
def test_a_quarter_of_the_way_round_the_earth_is_5404_miles(start, kinds):
    scenario = mission(job("a", position=Position(60, 90)))
    assert broken_kinds(scenario, plan_with(Slot("a", "A", start, start + 10, 0))) == kinds


def test_a_usv_switches_over_from_work_that_takes_no_time():
    scenario = mission(job("a"), job("b", duration=0), job("c"), switching=(Switch("b", "c", 3),))
    slots = Slot("a", "A", 0, 10, 0), Slot("b", "A", 10, 10, 0), Slot("c", "A", 12, 22, 0)
    assert broken_kinds(scenario, plan_with(*slots)) == ["switching"]
