"""What a plan must name, and the figures that it states."""

import math

import pytest

from mrtas_cli.checker import check_plan
from mrtas_cli.mission.progress import Progress
from mrtas_cli.mission.stops import Call, Slot
from tests.checker.by_hand import QUAY, broken_kinds, broken_rules, job, mission, plan_with

FIRST, SECOND = Slot("a", "A", 0, 10, 0), Slot("b", "A", 10, 20, 0)
CALL = Call("quay", "A", 25, 28, 20, 20)


def test_a_call_must_be_at_a_haven():
    assert broken_rules(mission(job("a"), job("b")), plan_with(FIRST, SECOND, calls=[CALL])) == [
        "unknown_haven: USV A calls at quay, which is not a haven of the scenario"
    ]


def test_a_task_is_not_both_done_and_undone():
    assert broken_rules(mission(job("a", optional=True)), plan_with(FIRST, undone=("a",))) == [
        "undone: task a is both scheduled and listed as undone"
    ]


def test_started_work_cannot_be_left_undone():
    scenario = mission(job("a", optional=True), progress=Progress(5, (FIRST,)))
    assert broken_rules(scenario, plan_with(undone=("a",))) == [
        "undone: task a is left undone, but it has started"
    ]


def test_all_that_required_work_depends_on_is_required():
    scenario = mission(
        job("a", optional=True),
        job("b", optional=True, after=("a",)),
        job("c", after=("b",)),
        job("d", optional=True, after=("c",)),
    )
    assert broken_rules(scenario, plan_with(undone=("a", "b", "c", "d"))) == [
        "undone: task a is left undone, but required work depends on it",
        "undone: task b is left undone, but required work depends on it",
        "undone: task c is left undone, but it is not optional",
    ]


def test_a_missing_predecessor_is_reported_once():
    assert broken_kinds(mission(job("a"), job("b", after=("a",))), plan_with(SECOND)) == ["missing"]


@pytest.mark.parametrize(
    ("calls", "sequence", "usvs", "kinds"),
    [
        ([], "b a", "AA", ["chromosome"]),
        ([CALL], "a b quay", "AAA", []),
        ([CALL], "b a quay", "AAA", ["chromosome"]),
        ([CALL], "a b quay", "AA", ["chromosome"]),
    ],
)
def test_the_chromosome_lists_the_schedule_in_order(calls, sequence, usvs, kinds):
    plan = plan_with(FIRST, SECOND, calls=calls, sequence=tuple(sequence.split()), usvs=tuple(usvs))
    assert broken_kinds(mission(job("a"), job("b"), havens=(QUAY,)), plan) == kinds


@pytest.mark.parametrize(("wait", "kinds"), [(16.666666, []), (16.666667, []), (16.666669, ["wait"])])
def test_the_wait_may_be_rounded_either_way(wait, kinds):
    scenario = mission(job("a", urgency=1), job("b", urgency=2))
    assert broken_kinds(scenario, plan_with(FIRST, SECOND, wait=wait)) == kinds


def test_with_no_urgent_task_nobody_waits():
    assert broken_rules(mission(job("a")), plan_with(FIRST, wait=4)) == [
        "wait: the wait is given as 4, but comes to 0"
    ]


def test_large_figures_may_differ_in_their_last_digit():
    end = 1e11
    scenario, slot = mission(job("a", deadline=end - 1)), Slot("a", "A", end - 10, end, 0)
    plan = plan_with(slot, mct=math.nextafter(end, 0), lateness=1 + math.ulp(end) / 2)
    assert check_plan(scenario, plan) == []


def test_undone_work_has_no_wait_and_no_release():
    scenario = mission(job("a", urgency=1), job("b", urgency=5, release=7, optional=True))
    assert broken_rules(scenario, plan_with(FIRST, undone=("b",), wait=10)) == []


def test_a_figure_that_is_off_by_most_of_a_tick_is_wrong():
    [violation] = check_plan(mission(job("a")), plan_with(FIRST, mct=10.0000008))
    assert violation.kind == "mct"
