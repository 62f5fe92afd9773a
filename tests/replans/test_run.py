"""The advice, the list of changes and the settings of a replan."""

from dataclasses import replace

import pytest

from mrtas_cli.checker import check_plan
from mrtas_cli.mission.events import AddTask, Cancel, Delay, Events, MoveDeadline, SeaState, UsvJoins, UsvLost
from mrtas_cli.mission.scenario import Option, Task, Usv
from mrtas_cli.plans.result import Bounds, Change, Result
from mrtas_cli.replanning.run import prepare, replan
from mrtas_cli.replanning.settings import carried_settings, tolerance_of
from mrtas_cli.settings.settings import Settings
from mrtas_cli.wording.faults import InputError
from tests.missions import brute_force_front, front_of
from tests.replanning import both, channel, channel_plan, north

SMALL = Settings(population=20, generations=20, threads=1)
# Lies at `far` and does it from 22 to 27, so that the mission can end with `side`, at 35.
HELPER = UsvJoins(Usv("C", position=north(30), speed=60), {"far": Option("C", 5, 50)})


def replanned(now, *events, scenario=None, tolerance=0.05, **options):
    scenario = scenario or channel()
    plan = channel_plan(scenario)
    previous = Result(scenario, SMALL, (plan,), "generations", Bounds(0, 0))
    return replan(prepare(previous, plan, Events(now, events), options), tolerance)


def with_deadline(task_id, deadline):
    tasks = (replace(task, deadline=deadline) if task.id == task_id else task for task in channel().tasks)
    return channel(tasks=tuple(tasks))


def test_a_plan_that_is_still_the_best_is_kept_and_heads_the_front():
    result = replanned(25)
    advice = result.advice
    assert (advice.action, advice.now, advice.shifted.mct) == ("keep", 25, 55)
    assert result.plans[0] == replace(advice.shifted, id=1, proven=result.plans[0].proven)
    assert advice.changes[0] == advice.changes[1] == ()


@pytest.mark.parametrize(("tolerance", "action"), [(0, "switch"), (0.57, "switch"), (20 / 35, "keep")])
def test_the_tolerance_decides_between_keeping_and_switching(tolerance, action):
    result = replanned(22, HELPER, tolerance=tolerance)
    assert (result.advice.shifted.mct, result.plans[0].mct) == (55, 35)
    assert result.advice.action == action
    assert "ends at 55, 57.1% later than plan 1, which ends at 35" in result.advice.reason


@pytest.mark.parametrize(
    ("event", "why"),
    [
        (UsvLost("B"), "it has tasks side and last on the lost USV B"),
        (AddTask(Task("new", options=both(1, 1), position=north(1))), "it has no USV for the new task new"),
        (SeaState(4, ("last",)), "the sea is too rough for USV B at task last"),
    ],
)
def test_a_plan_that_cannot_go_on_is_replaced_with_the_reason(event, why):
    a, b = channel().usvs
    result = replanned(15, event, scenario=channel(usvs=(a, replace(b, max_sea_state=3))), tolerance=100)
    assert (result.advice.action, result.advice.shifted) == ("switch", None)
    assert why in result.advice.reason
    assert front_of(result) == brute_force_front(result.scenario)


def test_a_shifted_plan_that_misses_a_deadline_is_not_kept():
    result = replanned(15, Delay("near", 5), HELPER, scenario=with_deadline("last", 55), tolerance=100)
    assert (result.advice.action, result.advice.shifted) == ("switch", None)
    assert "task last ends at 60, 5 after its deadline of 55" in result.advice.reason


def test_a_shifted_plan_over_a_cap_is_not_kept():
    result = replanned(22, HELPER, tolerance=100, max_mct=50)
    assert result.advice.action == "switch"
    assert all(plan.mct <= 50 for plan in result.plans)


def test_running_work_that_now_misses_its_deadline_leaves_no_plan_until_the_deadline_moves():
    scenario = with_deadline("near", 22)
    result = replanned(15, Delay("near", 5), scenario=scenario)
    assert (result.plans, result.advice.action) == ((), "none")
    assert "near" in result.causes[0]
    assert [(v.kind, v.task) for v in result.nearest_miss.violations] == [("deadline", "near")]
    assert (
        replanned(15, Delay("near", 5), MoveDeadline("near", 25), scenario=scenario).advice.action == "keep"
    )


def test_work_that_no_remaining_usv_can_do_is_named():
    result = replanned(36, UsvLost("A"), UsvLost("B"))
    assert (result.plans, result.stopped_by, result.advice.action) == ((), "infeasible", "none")
    assert "far and last" in result.causes[0]


@pytest.mark.parametrize("now", [52, 55, 500])
def test_with_nothing_left_to_start_the_plan_is_the_past(now):
    result = replanned(now)
    assert [plan.schedule for plan in result.plans] == [channel_plan(channel()).schedule]
    assert result.advice.action == "keep"
    assert check_plan(result.scenario, result.plans[0]) == []


def test_a_task_that_is_added_after_the_end_starts_from_now():
    result = replanned(100, AddTask(Task("new", options=both(1, 1), position=north(12))))
    assert front_of(result) == [(103, 153)]


def test_every_kind_of_change_is_listed():
    new = Task("new", after=("side",), options=(Option("A", 1, 1),), position=north(5))
    result = replanned(15, UsvLost("B"), Cancel("far"), AddTask(new))
    assert result.advice.changes[1] == (
        Change("last", "reassigned", "B", "A", 50, 20),
        Change("side", "redone", "B", "A", 5, 30),
        Change("new", "added", None, "A", None, 60),
        Change("far", "cancelled", "A", None, 40, None),
    )
    assert replanned(15, Delay("far", 2)).advice.changes[0] == (
        Change("far", "moved", "A", "A", 40, 42),
        Change("last", "moved", "B", "B", 50, 52),
    )


def test_the_old_runs_settings_carry_over_but_not_its_caps_or_threads():
    old = Settings(preset="paper", population=50, seed=9, threads=7, max_mct=60, max_rc=200)
    notes = []
    settings = carried_settings(old, channel(), {"seed": 2, "max_rc": 300}, notes.append)
    assert settings == Settings(preset="paper", population=50, seed=2, max_rc=300)
    assert notes == ["The old run's cap is dropped; give --max-mct 60 to keep it."]


def test_a_cap_in_the_scenario_is_dropped_too():
    result = replanned(15, Delay("far", 9), scenario=channel(solver={"max_mct": 55, "seed": 3}))
    assert result.plans
    assert result.scenario.solver == {"seed": 3}


@pytest.mark.parametrize(
    ("old", "options", "expected"),
    [
        (Settings(), {"population": 8}, Settings(population=8, neighbors=8)),
        (Settings(focus="fastest"), {"preset": "paper"}, Settings(preset="paper", mutation="gene")),
        (Settings(preset="paper"), {"preset": "paper"}, Settings(preset="paper", mutation="chromosome")),
        (Settings(preset="paper", mutation="gene"), {}, Settings(preset="paper", mutation="gene")),
        (Settings(preset="paper", mutation="gene"), {"preset": "best"}, Settings(mutation="chromosome")),
        (Settings(), {"time_limit": 2}, Settings(time_limit=2, generations=None)),
        (Settings(time_limit=2, generations=None), {}, Settings(time_limit=2, generations=None)),
        (Settings(time_limit=2), {}, Settings(time_limit=2)),
    ],
)
def test_old_settings_yield_to_new_options(old, options, expected):
    assert carried_settings(old, channel(), options) == expected


@pytest.mark.parametrize(
    ("typed", "share"), [(None, 0.05), ("5%", 0.05), ("5", 0.05), ("0.05", 0.05), ("0.5 %", 0.005), ("0", 0)]
)
def test_a_tolerance_is_a_percentage_or_a_fraction(typed, share):
    assert tolerance_of(typed) == share


@pytest.mark.parametrize("typed", ["-1", "nan", "lots", ""])
def test_an_impossible_tolerance_is_refused(typed):
    with pytest.raises(InputError, match="--tolerance"):
        tolerance_of(typed)
