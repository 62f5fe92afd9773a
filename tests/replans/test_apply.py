"""Each event on the channel mission, whose times are worked by hand in tests/replanning.py."""

from dataclasses import replace

import pytest

from mrtas_cli.checker import check_plan
from mrtas_cli.mission.events import (
    AddTask,
    Cancel,
    Delay,
    Events,
    Finished,
    MoveDeadline,
    MoveTask,
    SeaState,
    SetUrgency,
    UsvAt,
    UsvJoins,
    UsvLost,
)
from mrtas_cli.mission.scenario import Option, Scenario, Switch, Task, Usv
from mrtas_cli.mission.stops import Slot
from mrtas_cli.replanning.apply import apply_events
from mrtas_cli.replanning.carry import carry_over
from mrtas_cli.replanning.past import broken_off
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.wording.faults import InputError
from tests.replanning import both, channel, channel_plan, north, slots_of

EXTRA = Task("extra", options=both(4, 8), position=north(20))


def after(now, *events, scenario=None, plan=None):
    """The changed mission, and the old plan carried into it."""
    scenario = scenario or channel()
    plan = plan or channel_plan(scenario)
    changed = apply_events(scenario, plan, Events(now, events)).scenario
    carried = carry_over(Problem(changed), plan).plan
    assert check_plan(changed, carried) == []
    return changed, carried


def times(plan):
    return {slot.task: (slot.usv, slot.start, slot.end) for slot in plan.schedule}


def test_the_channel_plan_is_as_worked_by_hand():
    plan = channel_plan(channel())
    assert times(plan) == {
        "near": ("A", 10, 20),
        "far": ("A", 40, 50),
        "side": ("B", 5, 35),
        "last": ("B", 50, 55),
    }
    assert (plan.mct, plan.rc) == (55, 110 + 40)


def test_a_boat_under_way_goes_on_from_where_it_is():
    scenario, plan = after(25)
    [passage] = scenario.progress.passages
    assert (passage.usv, passage.depart, passage.arrive, passage.resource) == ("A", 20, 25, 5)
    assert passage.position.lat == pytest.approx(north(15).lat)
    assert slots_of(plan)["far"] == Slot("far", "A", 40, 50, 20, 25, 40, 15)
    assert plan.rc == 150


def test_a_boat_that_waits_at_its_task_has_spent_the_whole_leg():
    scenario, plan = after(45)
    [passage] = scenario.progress.passages
    assert (passage.usv, passage.arrive, passage.position, passage.resource) == ("B", 40, north(10), 5)
    assert slots_of(plan)["last"] == Slot("last", "B", 50, 55, 10, 45, 45, 0)


def test_a_boat_under_way_is_diverted_from_where_it_is():
    urgent = Task("urgent", options=(Option("A", 4, 8),), position=north(12))
    _, plan = after(25, AddTask(urgent, before=("far",)))
    assert times(plan)["urgent"] == ("A", 28, 32)
    assert times(plan)["far"] == ("A", 50, 60)


def test_switching_that_is_done_while_waiting_is_not_done_again():
    scenario = channel(switching=(Switch("side", "last", 14),))
    assert times(after(45, scenario=scenario)[1])["last"] == ("B", 54, 59)


def test_running_work_that_is_delayed_ends_later_and_holds_up_what_follows():
    _, plan = after(15, Delay("near", 7))
    assert times(plan) == {
        "near": ("A", 10, 27),
        "far": ("A", 47, 57),
        "side": ("B", 5, 35),
        "last": ("B", 57, 62),
    }
    assert plan.rc == 150


def test_work_that_is_due_just_now_can_still_be_delayed():
    assert times(after(20, Delay("near", 7))[1])["near"] == ("A", 10, 27)


def test_waiting_work_that_is_delayed_starts_later_and_delays_add_up():
    assert times(after(15, Delay("far", 7), Delay("far", 1))[1])["far"] == ("A", 48, 58)


def test_what_followed_a_cancelled_task_keeps_the_order_that_it_implied():
    scenario, plan = after(2, Cancel("far"), scenario=channel(switching=(Switch("near", "far", 0),)))
    assert scenario.task_by_id["last"].after == ("near",)
    assert scenario.switching == ()
    assert "far" not in plan.sequence


def test_order_is_kept_through_several_cancelled_tasks_and_a_new_one():
    late = replace(EXTRA, after=("last",))
    scenario, _ = after(2, Cancel("last"), Cancel("far"), AddTask(late))
    assert scenario.task_by_id["extra"].after == ("near",)


def test_sailing_toward_a_cancelled_task_stays_spent():
    assert after(25, Cancel("far"))[1].rc == 150 - 20 - 15


def test_aborted_work_costs_its_share_and_frees_the_boat_where_it_is():
    scenario, plan = after(20, Cancel("side", abort=True))
    assert scenario.progress.abandoned == (Slot("side", "B", 5, 20, 30),)
    assert slots_of(plan)["last"][5:] == (20, 25, 5)
    assert plan.rc == 150 - 30


@pytest.mark.parametrize(("resource", "spent"), [(20, 6.66), (0.003, 0.001)])
def test_broken_off_work_costs_whole_hundredths_unless_it_is_cheap(resource, spent):
    assert broken_off(Slot("side", "B", 0, 3, resource), now=1).resource == spent


def test_a_lost_boats_running_work_is_done_again_and_its_cost_is_sunk():
    scenario, plan = after(15, UsvLost("B"))
    assert scenario.progress.lost == {"B": 15}
    assert scenario.progress.abandoned == (Slot("side", "B", 5, 15, 20),)
    assert times(plan) == {
        "near": ("A", 10, 20),
        "side": ("A", 25, 55),
        "far": ("A", 80, 90),
        "last": ("A", 110, 115),
    }
    assert plan.rc == (5 + 20) + 110 + (10 + 5 + 25 + 20)


def test_a_lost_boats_finished_work_stays():
    scenario, plan = after(35, UsvLost("B"))
    assert scenario.progress.abandoned == ()
    assert times(plan)["side"] == ("B", 5, 35)


def test_what_a_boat_has_spent_counts_against_its_endurance():
    fleet = tuple(replace(usv, endurance=100) for usv in channel().usvs)
    scenario, _ = after(25, scenario=channel(usvs=fleet))
    assert [origin.budget for origin in Problem(scenario).origins] == [(80 - 35) * 10**6, (80 - 65) * 10**6]


def test_a_sister_joins_at_now_with_the_work_and_build_of_the_other():
    joins = UsvJoins(Usv("C", position=north(6), speed=30), like="B", given=frozenset({"speed"}))
    scenario, plan = after(15, UsvLost("B"), joins)
    assert scenario.usv_by_id["C"] == Usv("C", position=north(6), speed=30, transit_resource=1, ready=15)
    assert times(plan)["side"] == ("C", 17, 47)


def test_a_boat_joins_with_work_of_its_own_also_on_tasks_matched_by_capability():
    tasks = (Task("1", duration=5, demand={"sonar": 2}), Task("2", duration=5, demand={"sonar": 3}))
    scenario = Scenario("Matched", (Usv("A", limits={"sonar": (0, 5)}),), tasks)
    plan = carry_over(Problem(scenario), replace(channel_plan(channel()), schedule=())).plan
    joins = UsvJoins(Usv("B", limits={"sonar": (0, 2)}), {"2": Option("B", 1, 9)})
    changed, _ = after(0, joins, scenario=scenario, plan=plan)
    assert [changed.options(task) for task in changed.tasks] == [
        (Option("A", 5, 2), Option("B", 5, 2)),
        (Option("A", 5, 3), Option("B", 1, 9)),
    ]


def test_events_may_name_tasks_and_boats_that_later_ones_bring():
    second = Task("second", after=("extra",), options=(Option("C", 1, 1),), position=north(20))
    joins = UsvJoins(Usv("C", position=north(20), speed=60))
    assert times(after(0, AddTask(second), AddTask(EXTRA), joins)[1])["second"][0] == "C"


def test_a_boat_may_be_like_one_that_a_later_event_brings():
    first = UsvJoins(Usv("C", position=north(20), speed=30), {"far": Option("C", 1, 2)})
    scenario, _ = after(0, UsvJoins(Usv("D", position=north(1)), like="C"), first)
    assert scenario.usv_by_id["D"].speed == 30
    assert Option("D", 1, 2) in scenario.task_by_id["far"].options


def test_a_task_may_be_delayed_by_the_file_that_adds_it():
    assert after(25, Delay("extra", 4), AddTask(EXTRA))[0].task_by_id["extra"].release == 29


def test_a_sister_takes_the_switching_times_that_name_the_other():
    old = channel(switching=(Switch("side", "last", 14, "B"), Switch("near", "far", 3, "A")))
    scenario, _ = after(0, UsvJoins(Usv("C", position=north(1)), like="B"), scenario=old)
    assert scenario.switching == (*old.switching, Switch("side", "last", 14, "C"))


def test_a_boat_of_a_known_type_gets_the_work_that_all_of_that_type_do_alike():
    near, *rest = channel().tasks
    tasks = (replace(near, options=(Option("A", 10, 20), Option("B", 11, 20))), *rest)
    old = channel(usvs=tuple(replace(usv, type="rib") for usv in channel().usvs), tasks=tasks)
    scenario, _ = after(0, UsvJoins(Usv("C", type="rib", position=north(1))), scenario=old)
    assert scenario.usv_by_id["C"].speed == 60
    assert [task.id for task in scenario.tasks if task.options[-1].usv == "C"] == ["far", "side", "last"]


def test_work_that_is_finished_early_frees_its_boat_at_its_full_cost():
    _, plan = after(15, Finished("near"))
    assert (times(plan)["near"], times(plan)["far"], plan.rc) == (("A", 10, 15), ("A", 35, 45), 150)


def test_work_may_be_reported_finished_along_with_a_new_deadline():
    assert after(15, Finished("near"), MoveDeadline("near", 15))[0].task_by_id["near"].deadline == 15


def test_a_boat_turns_toward_a_task_that_has_moved_from_where_it_was_heading():
    _, plan = after(25, MoveTask("far", north(8)))
    assert slots_of(plan)["far"] == Slot("far", "A", 32, 42, 20, 25, 32, 7)


def test_a_boat_goes_on_from_where_it_is_sighted_and_its_sailing_stays_spent():
    _, plan = after(25, UsvAt("A", north(28)))
    assert (times(plan)["far"], plan.rc) == (("A", 27, 37), 150 - 13)


def test_urgency_enters_the_wait():
    assert after(25, SetUrgency("far", 3), SetUrgency("last", 1))[1].wait == (3 * 50 + 55) / 4


def test_a_rougher_sea_slows_only_the_rest_of_a_leg():
    halved = channel(speed_factors=(1, 0.9, 0.8, 0.7, 0.5))
    for event in (SeaState(5), SeaState(5, ("far",))):
        _, plan = after(25, event, scenario=halved)
        assert times(plan)["near"] == ("A", 10, 20)
        assert times(plan)["far"] == ("A", 55, 65)


def test_a_calmer_sea_speeds_a_boat_under_way():
    rough = channel(sea_state=5, speed_factors=(1, 0.9, 0.8, 0.7, 0.5))
    assert times(after(10, SeaState(1), scenario=rough)[1])["near"] == ("A", 15, 25)


def test_running_work_goes_on_in_a_sea_that_bars_its_boat_from_more():
    a, b = channel().usvs
    _, plan = after(15, SeaState(4), scenario=channel(usvs=(a, replace(b, max_sea_state=3))))
    assert times(plan)["side"] == ("B", 5, 35)
    assert times(plan)["last"][0] == "A"


def test_a_deadline_is_moved_or_lifted():
    scenario, plan = after(15, MoveDeadline("far", 70), MoveDeadline("near", 30))
    scenario, _ = after(16, MoveDeadline("far", None), scenario=scenario, plan=plan)
    assert [task.deadline for task in scenario.tasks] == [30, None, None, None]


@pytest.mark.parametrize(
    ("events", "message"),
    [
        (
            [Delay("fra", 1)],
            "delay: there is no task fra. The mission has tasks near, far, side and last",
        ),
        ([Delay("lastt", 1)], "Did you mean last?"),
        ([Delay("near", 1)], "task near was finished at 20"),
        ([Cancel("x")], "cancel: there is no task x"),
        ([Cancel("near", abort=True)], "abort: task near was finished at 20"),
        ([Cancel("side")], "running on USV B since 5. To break it off, use an abort event"),
        ([Cancel("far"), Cancel("far")], "cancel: task far is cancelled twice"),
        ([UsvLost("C")], "usv_lost: there is no USV C"),
        ([UsvLost("A"), UsvLost("A")], "usv_lost: USV A was already lost at 25"),
        ([UsvJoins(Usv("A"))], "usv_joins: there is a USV A already"),
        ([UsvLost("A"), UsvJoins(Usv("A"))], "takes a new id, with A as its `like`"),
        ([UsvJoins(Usv("C", position=north(1)))], "USV C has no speed"),
        ([UsvJoins(Usv("C"), like="A")], "usv_joins: USV C has no position"),
        ([UsvJoins(Usv("C"), like="C")], "there is no USV C"),
        ([UsvJoins(Usv("C"), like="D")], "there is no USV D"),
        ([UsvJoins(Usv("C", position=north(1), speed=9), {"x": Option("C", 1, 1)})], "there is no task x"),
        ([AddTask(replace(EXTRA, id="far"))], "add_task: there is a task far already"),
        ([AddTask(replace(EXTRA, after=("x",)))], "add_task: task extra: after names the unknown task x"),
        ([AddTask(EXTRA, before=("x",))], "there is no task x"),
        ([AddTask(EXTRA, before=("side",))], "task extra cannot come first: task side has been running"),
        (
            [AddTask(replace(EXTRA, after=("last",)), before=("far",))],
            "add_task: precedence runs in a cycle: far → last → extra → far",
        ),
        ([AddTask(replace(EXTRA, after=("extra",)))], "cycle: extra → extra"),
        ([AddTask(replace(EXTRA, options=(Option("C", 1, 1),)))], "names the unknown USV C"),
        ([AddTask(replace(EXTRA, position=None))], "task extra has no position"),
        ([SeaState(3, ("x",))], "sea_state: there is no task x"),
        ([Finished("far")], "finished: task far has not started"),
        ([Finished("near")], "finished: task near was finished at 20"),
        ([Delay("side", 1), Finished("side")], "says otherwise of the end of task side"),
        ([SeaState(2), SeaState(3)], "says otherwise of the sea state"),
        ([MoveDeadline("far", 70), MoveDeadline("far", 80)], "says otherwise of the deadline of task far"),
        ([MoveTask("side", north(1))], "move: task side has been running"),
        ([MoveTask("x", north(1))], "move: there is no task x"),
        ([SetUrgency("near", 3)], "urgency: task near was finished at 20"),
        ([UsvAt("B", north(1))], "usv_at: USV B is at work"),
        ([UsvAt("C", north(1))], "usv_at: there is no USV C"),
        ([MoveDeadline("x", 9)], "deadline: there is no task x"),
        ([MoveDeadline("near", 9)], "task near was finished at 20"),
    ],
)
def test_an_event_that_cannot_apply_is_named(events, message):
    with pytest.raises(InputError) as error:
        after(25, *events)
    [fault] = error.value.faults
    assert message in str(fault)


def test_all_events_that_cannot_apply_are_reported_in_the_order_of_the_file():
    with pytest.raises(InputError) as error:
        after(25, Cancel("x", where="e.yaml:3"), UsvLost("B"), Delay("y", 1, where="e.yaml:5"))
    assert [fault.where for fault in error.value.faults] == ["e.yaml:3", "e.yaml:5"]


def test_a_mission_without_positions_takes_no_task_with_one():
    scenario = channel(tasks=tuple(replace(task, position=None) for task in channel().tasks))
    with pytest.raises(InputError, match="has a position, and no other task has"):
        after(0, AddTask(EXTRA), scenario=scenario)


def test_the_last_task_cannot_be_cancelled():
    with pytest.raises(InputError, match="no task at all"):
        after(0, *(Cancel(task.id) for task in channel().tasks))


def test_the_clock_cannot_go_back():
    scenario, plan = after(25)
    with pytest.raises(InputError, match="now is 24, but this run was replanned at 25"):
        after(24, scenario=scenario, plan=plan)
