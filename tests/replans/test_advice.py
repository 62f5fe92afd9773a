"""The advice on a rescue follows the ranking of plans: lives, undone work, lateness, the wait, and time."""

import datetime
from dataclasses import replace

import pytest

from mrtas_cli.checker import check_plan
from mrtas_cli.mission.events import AddTask, Cancel, Delay, Events, MoveUntil, UsvJoins, UsvLost
from mrtas_cli.mission.scenario import Option, Task, Usv
from mrtas_cli.plans.result import Bounds, Change, Result
from mrtas_cli.replanning.run import prepare, replan
from mrtas_cli.settings.settings import Settings
from tests.harbour import harbour, harbour_plan
from tests.missions import front_of
from tests.oracle.ranking import differences_from_brute_force
from tests.replanning import both, channel, channel_plan, north

SMALL = Settings(population=20, generations=20, threads=1)


def replanned(scenario, plan, now, *events, tolerance=0.05, settings=SMALL, **options):
    previous = Result(scenario, settings, (plan,), "generations", Bounds(0, 0))
    result = replan(prepare(previous, plan, Events(now, events), options), tolerance)
    assert all(check_plan(result.scenario, plan) == [] for plan in result.plans)
    return result


def changed(name, **keys):
    return channel(
        tasks=tuple(replace(task, **keys) if task.id == name else task for task in channel().tasks)
    )


def swimmers(**keys):
    """`far` has four in the water, and `side` takes so long that it alone sets the mission's end."""
    near, far, side, last = changed("far", persons=4, **keys).tasks
    return channel(tasks=(near, far, replace(side, options=both(200, 60)), last))


BESIDE = UsvJoins(Usv("C", position=north(30), speed=60), {"far": Option("C", 5, 50)})


def test_a_boat_that_joins_beside_the_swimmers_means_switch():
    scenario = swimmers()
    result = replanned(scenario, channel_plan(scenario), 22, BESIDE)
    assert result.advice.shifted.mct <= 1.05 * result.plans[0].mct
    assert result.advice.action == "switch"
    assert "lifesaving tasks end 28 min from now on average, and 5 min in plan 1" in result.advice.reason
    assert {plan.wait for plan in result.plans} == {27}


def test_a_boat_that_joins_beside_other_urgent_work_means_switch():
    scenario = swimmers(lifesaving=False)
    reason = replanned(scenario, channel_plan(scenario), 22, BESIDE).advice.reason
    assert "urgent work waits 50 min on average, and 27 min in plan 1" in reason


@pytest.mark.parametrize("options", [{"wait_slack": "off"}, {"wait_slack": 5.0}, {"preset": "paper"}])
def test_the_wait_counts_only_as_far_as_the_search_heeds_it(options):
    scenario = swimmers()
    assert replanned(scenario, channel_plan(scenario), 22, BESIDE, **options).advice.action == "keep"


def test_a_late_plan_is_kept_unless_a_new_one_is_less_late():
    scenario, late = changed("far", deadline=45), replace(SMALL, allow_late=True)
    plan = channel_plan(scenario)
    kept = replanned(scenario, plan, 22, settings=late)
    assert (kept.advice.action, kept.advice.shifted.lateness) == ("keep", 5)
    reason = replanned(scenario, plan, 22, BESIDE, settings=late, tolerance=100).advice.reason
    assert "is late by 5 min in all, and plan 1 by 0 min" in reason


def test_a_boat_that_can_do_undone_work_means_switch():
    # With lives at stake, the new boat would go to those, and leave the buoy.
    scenario = harbour(**{task: {"lifesaving": False} for task in ("raft", "tow", "swimmers")})
    plan = harbour_plan(scenario)
    result = replanned(scenario, plan, 22, UsvJoins(Usv("C", position=north(40)), like="B"), tolerance=100)
    assert result.advice.action == "switch"
    assert "leaves task buoy undone, which plan 1 does" in result.advice.reason
    assert Change("buoy", "added", None, "C", None, 22) in result.advice.changes[1]


def test_an_optional_call_that_nobody_can_reach_in_time_changes_nothing():
    hopeless = Task("new", options=both(1, 1), position=north(90), optional=True, deadline=60)
    result = replanned(harbour(), harbour_plan(harbour()), 54, AddTask(hopeless))
    assert (result.advice.action, result.advice.shifted.undone) == ("keep", ("buoy", "new"))


def test_optional_work_that_no_longer_fits_is_given_up_by_name():
    scenario = harbour(swimmers={"optional": True, "deadline": 60})
    result = replanned(scenario, harbour_plan(scenario), 50, Delay("tow", 5))
    assert result.advice.action == "switch"
    assert result.advice.reason.endswith("leaves tasks swimmers and buoy undone.")
    assert Change("swimmers", "undone", "B", None, 55, None) in result.advice.changes[1]


def test_with_no_task_left_a_boat_still_has_to_land_its_persons():
    scenario = harbour(B={"end": None})
    plan = harbour_plan(scenario, "raft A, quay A, tow A, tow B, swimmers B, quay A, quay B")
    result = replanned(scenario, plan, 62, Cancel("buoy"))
    assert (result.advice.action, front_of(result)) == ("keep", [(80, plan.rc)])


def test_a_boat_that_can_no_longer_be_home_in_time_leaves_no_plan_unless_it_may_stay_out():
    scenario = channel(usvs=tuple(replace(usv, end="start", until=80) for usv in channel().usvs))
    result = replanned(scenario, channel_plan(scenario), 52, Delay("last", 20))
    assert (result.advice.action, result.plans) == ("none", ())
    assert result.causes == ("USV B reaches its end at 85, 5 after its time limit of 80",)
    later = replanned(scenario, channel_plan(scenario), 52, Delay("last", 20), MoveUntil("B", 85))
    assert later.advice.action == "keep"


def test_focus_on_the_leanest_plan_compares_resource():
    cheap = UsvJoins(Usv("C", position=north(30), speed=1), {"far": Option("C", 90, 0)})
    result = replanned(channel(), channel_plan(channel()), 15, cheap, focus="leanest")
    assert result.advice.action == "switch"
    assert "uses 150, 42.9% more than plan 1, which uses 105" in result.advice.reason


@pytest.mark.parametrize("now", [8, 24, 48])
def test_after_a_loss_the_front_is_that_of_brute_force(now):
    sister = UsvJoins(Usv("C", position=north(12)), like="B")
    result = replanned(harbour(), harbour_plan(harbour()), now, UsvLost("B"), sister, Cancel("buoy"))
    assert differences_from_brute_force(result) == []


@pytest.mark.parametrize(
    ("start", "words"),
    [
        (None, "task last ends at 60.38, 5.38 after its deadline of 55"),
        (datetime.time(14), "task last ends at 15:00, 5.38 min after its deadline of 14:55"),
    ],
)
def test_the_advice_quotes_a_broken_limit_rounded_and_on_the_clock(start, words):
    scenario = replace(changed("last", deadline=55), start=start)
    plan = channel_plan(scenario)
    [last] = plan.slots_of("last")
    result = replanned(scenario, plan, last.start + 1, Delay("last", 60.376668 - last.end))
    assert words in result.advice.reason
    assert "ends at 60.376668, 5.376668 after" in str(result.nearest_miss.violations[0])
