"""The advice where lives are at stake: it never trades people's waiting for time or fuel."""

import random
from dataclasses import replace
from pathlib import Path

import pytest

import mrtas_cli
from mrtas_cli.mission.events import Events
from mrtas_cli.mission.progress import Progress
from mrtas_cli.mission.scenario import Haven, Option, Scenario, Task, Usv
from mrtas_cli.plans.result import Advice, Bounds, Result, pick_plan
from mrtas_cli.replanning.advice import verdict
from mrtas_cli.replanning.run import _preferring, prepare, replan
from mrtas_cli.runs.folder import read_run, run_folder, write_run
from mrtas_cli.settings.settings import Settings
from tests.harbour import harbour_plan
from tests.oracle.figures import figures_of
from tests.replanning import north
from tests.replans.test_advice import SMALL, replanned
from tests.rescues import random_rescue, random_rescue_plan


def mission(**swimmer):
    """The swimmer is out at 100 by A or G, at 103 by B, and at 120 by C. D, E and F can do the survey."""
    rescue = Option("A", 100, 9), Option("B", 103, 5), Option("C", 120, 1), Option("G", 100, 9)
    survey = Option("D", 200, 1), Option("E", 150, 9), Option("F", 170, 5)
    tasks = Task("swimmer", options=rescue, persons=1, **swimmer), Task("survey", options=survey)
    return Scenario("lives", tuple(map(Usv, "ABCDEFG")), tasks)


def plan_of(boats, scenario=None, allow_late=False):
    return harbour_plan(scenario or mission(), f"swimmer {boats[0]}, survey {boats[1]}", allow_late)


def result_of(*front, soonest, scenario=None, **settings):
    """A made-up result. `soonest` is a plan of the front, or else another."""
    plans = tuple(replace(plan, id=number) for number, plan in enumerate(front, 1))
    soonest = plans[front.index(soonest)] if soonest in front else soonest
    return Result(
        scenario or mission(), Settings(**settings), plans, "generations", Bounds(0, 0), soonest=soonest
    )


def test_time_is_saved_only_by_a_plan_in_which_nobody_waits_longer():
    current, result = plan_of("AD"), result_of(plan_of("BE"), soonest=plan_of("AE"))
    found = verdict(current, result, 0.05, finished=False)
    assert found.action == "keep"
    assert found.reason.endswith("No plan was found that ends sooner without making people wait longer.")
    unprotected = replace(result, settings=Settings(wait_slack="off"), soonest=None)
    assert verdict(current, unprotected, 0.05, finished=False).action == "switch"


def test_commands_take_the_plan_that_the_advice_names(tmp_path):
    result = result_of(plan_of("BE"), plan_of("AF"), soonest=plan_of("AE"))
    found = verdict(plan_of("AD"), result, 0.05, finished=False)
    assert (found.action, found.plan, "later than plan 2" in found.reason) == ("switch", 2, True)
    advice = Advice(0, (), found.action, found.reason, 0.05, plan_of("AD"), {}, found.plan)
    with run_folder(tmp_path / "run", "lives", False) as folder:
        write_run(replace(result, advice=advice), folder)
    assert pick_plan(read_run(str(tmp_path / "run"))).id == 2
    assert verdict(plan_of("BD"), result, 0.05, finished=False).plan is None


@pytest.mark.parametrize(("tolerance", "action"), [(0.16, "switch"), (0.17, "keep")])
def test_the_mean_end_is_compared_within_the_tolerance(tolerance, action):
    found = verdict(plan_of("CE"), result_of(plan_of("BE"), soonest=plan_of("AE")), tolerance, finished=False)
    assert found.action == action
    if action == "switch":
        assert found.reason.endswith("end 120 min from now on average, and 103 min in plan 1.")


def test_lives_come_before_other_work_that_is_undone_or_late():
    scenario = mission(optional=True, deadline=101)
    without = harbour_plan(scenario, "survey E", allow_late=True)
    late, on_time = (plan_of(boats, scenario, allow_late=True) for boats in ("BE", "AD"))
    result = result_of(on_time, soonest=on_time, scenario=scenario, allow_late=True)
    assert "leaves task swimmer undone" in verdict(without, result, 0.05, finished=False).reason
    assert "late by 2 min on average, and by 0 min" in verdict(late, result, 0.05, finished=False).reason


def test_a_crowd_that_both_plans_take_in_part_is_compared_by_its_persons():
    crowd = Task("ferry", duration=1, persons=5, boarding=1, optional=True)
    scenario = Scenario("crowd", (Usv("A", capacity=3),), (crowd,))
    one, three = (mrtas_cli.decode(scenario, ["ferry"] * count, ["A"] * count) for count in (1, 3))
    found = verdict(one, result_of(three, soonest=three, scenario=scenario), 0.05, finished=False)
    assert found.action == "switch"
    assert found.reason.endswith("leaves 4 persons of task ferry behind, and plan 1 leaves 2.")


def test_a_late_landing_of_those_already_on_board_is_given_in_figures():
    boat = Usv("A", position=north(0), speed=60)
    raft = Task("raft", duration=1, position=north(10), persons=5, land_by=12)
    scenario = Scenario("quays", (boat,), (raft,), havens=(Haven("near", north(12)), Haven("far", north(40))))
    far, near = (harbour_plan(scenario, f"raft A, {haven} A", allow_late=True) for haven in ("far", "near"))
    under_way = replace(scenario, progress=Progress(11, far.schedule))
    result = result_of(near, soonest=None, scenario=under_way, allow_late=True)
    reason = verdict(far, result, 0.05, finished=False).reason
    assert reason.endswith("late by 29 min on average, and by 1 min in plan 1.")


def test_a_sooner_landing_means_switch():
    boat = Usv("A", position=north(0), speed=60)
    raft = Task("raft", duration=1, position=north(10), persons=5)
    scenario = Scenario("quays", (boat,), (raft,), havens=(Haven("near", north(12)), Haven("far", north(40))))
    far, near = (harbour_plan(scenario, f"raft A, {haven} A") for haven in ("far", "near"))
    reason = verdict(far, result_of(near, soonest=near, scenario=scenario), 0.05, finished=False).reason
    assert reason.endswith("persons are landed 41 min from now on average, and 13 min in plan 1.")


@pytest.mark.parametrize(
    ("shifted", "front", "soonest", "front_after", "soonest_after"),
    [
        # It is faster and leaner, but beyond the slack.
        ("CE", ["AE"], "AE", ["AE"], ("AE", 1)),
        # It is within the slack, and drives the soonest plan off the front.
        ("BE", ["AE", "BD"], "AE", ["BE", "BD"], ("AE", 0)),
        # It stands in for two plans, so that the id of the soonest falls.
        ("BE", ["AE", "BE", "AD"], "AD", ["BE", "AD"], ("AD", 2)),
        # It is in every figure the soonest plan.
        ("GE", ["AE", "BD"], "AE", ["GE", "BD"], ("GE", 1)),
    ],
)
def test_a_stand_in_keeps_the_slack_and_the_soonest_plan_true(
    shifted, front, soonest, front_after, soonest_after
):
    result = _preferring(plan_of(shifted), result_of(*map(plan_of, front), soonest=plan_of(soonest)))
    assert ["".join(plan.usvs) for plan in result.plans] == front_after
    assert ("".join(result.soonest.usvs), result.soonest.id) == soonest_after


def test_a_shorter_wait_for_other_work_does_not_excuse_a_stand_in_from_the_slack():
    swimmer, survey = mission().tasks
    scenario = replace(mission(), tasks=(swimmer, replace(survey, urgency=100)))
    shifted, soonest = plan_of("CE", scenario), plan_of("AE", scenario)
    result = result_of(soonest, plan_of("AF", scenario), soonest=soonest, scenario=scenario)
    assert shifted.wait < result.plans[1].wait
    assert _preferring(shifted, result) == result


def test_the_slack_does_not_grow_with_each_replan():
    """The followed plan is the fastest that release 0.2.0 found."""
    scenario = mrtas_cli.load(Path(__file__).parent / "data" / "slack-grows.yaml")
    followed = harbour_plan(scenario, "t5 u1, t0 u0, t2 u1, t1 u0, t4 u1, t3 u0")
    assert replanned(scenario, followed, 21).advice.action == "keep"
    # A wider slack puts a faster plan on the front, in which people wait longer.
    result = replanned(scenario, followed, 21, wait_slack=2.0)
    assert result.plans[0].mct * 1.05 < followed.mct
    assert result.advice.action == "keep"


def test_on_random_rescues_the_front_keeps_the_slack_and_a_switch_costs_nobody_time():
    switches = 0
    for seed in range(40):
        scenario = random_rescue(seed, ("lifesaving", "end"), tasks=5, usvs=3)
        plan, slack = random_rescue_plan(scenario, seed), 3 if seed % 2 else 0.05
        settings = replace(SMALL, wait_slack=slack)
        for now in sorted(round(random.Random(seed + n).uniform(0, 15), 2) for n in range(2)):
            previous = Result(scenario, settings, (plan,), "generations", Bounds(0, 0))
            result = replan(prepare(previous, plan, Events(now), {}), tolerance=0)
            scenario, plan, soonest = result.scenario, pick_plan(result), result.soonest
            if soonest is None:
                continue
            assert soonest.id == 0 or result.plans[soonest.id - 1] == soonest
            protected = figures_of(scenario, soonest).ends
            for each in result.plans:
                ends = figures_of(scenario, each).ends
                assert all(ends[task] <= protected[task] * (1 + slack) + 1e-6 for task in ends), seed
            if "That is beyond the tolerance" in result.advice.reason:
                switches += 1
                old, new = figures_of(scenario, result.advice.shifted), figures_of(scenario, plan)
                assert new.mean_end <= old.mean_end + 1e-6, seed
                assert new.mean_landing <= old.mean_landing + 1e-6, seed
    assert switches >= 3
