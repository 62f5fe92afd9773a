"""Replans of a rescue, on the mission that tests/harbour.py works by hand and on random ones."""

import random
from dataclasses import replace

import pytest

from mrtas_cli.checker import check_plan
from mrtas_cli.mission.events import AddTask, Cancel, Events, Finished, UsvAt, UsvJoins, UsvLost
from mrtas_cli.mission.scenario import Option, Task, Usv
from mrtas_cli.mission.stops import Return, Share
from mrtas_cli.mission.units import ticks
from mrtas_cli.plans.result import Change
from mrtas_cli.replanning.apply import apply_events
from mrtas_cli.replanning.carry import carry_over
from mrtas_cli.replanning.changes import changes
from mrtas_cli.scheduling.decoders import decode_lists
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.scheduling.voyages import Voyages
from mrtas_cli.wording.faults import InputError
from tests.checker.by_hand import QUAY, boat, job, mission
from tests.ferry import decoded
from tests.harbour import harbour, harbour_plan, timetable
from tests.replanning import north, random_events, random_reports
from tests.replans.test_advice import replanned
from tests.rescues import FEATURES, PERSON_KEYS, random_rescue, random_rescue_plan

PLAN = harbour_plan(harbour())
SISTER = UsvJoins(Usv("C", position=north(20)), like="B")
LIMITS = {"deadline", "endurance", "until", "capacity", "on_board", "land_at"}


def after(now, *events, scenario=None, plan=PLAN):
    changed = apply_events(scenario or harbour(), plan, Events(now, events)).scenario
    return changed, carry_over(Problem(changed), plan).plan


def for_a(miles, **keys):
    return AddTask(Task("new", options=(Option("A", 1, 0),), position=north(miles), **keys))


def kinds(scenario, plan):
    return [violation.kind for violation in check_plan(scenario, plan)]


@pytest.mark.parametrize(
    ("now", "on_board", "spent"), [(15, 6, 30), (22, 6, 32), (26, 0, 0), (45, 6, 22), (75, 0, 42)]
)
def test_a_replan_knows_who_is_on_board_and_what_is_in_the_tank(now, on_board, spent):
    scenario, plan = after(now, scenario=harbour(A={"endurance": 50, "reserve": 0}))
    origin = Problem(scenario).origins[0]
    assert (origin.on_board, origin.budget) == (on_board, ticks(50 - spent))
    assert (timetable(plan), plan.rc, kinds(scenario, plan)) == (timetable(PLAN), PLAN.rc, [])


def test_persons_on_board_count_against_new_work():
    # A lands first, so it takes all 5 of this tow, and has room for one more.
    scenario = harbour(tow={"persons": 5})
    plan = harbour_plan(scenario)
    assert kinds(*after(54, for_a(19, persons=1), scenario=scenario, plan=plan)) == []
    assert kinds(*after(54, for_a(19, persons=2), scenario=scenario, plan=plan)) == ["capacity"]


def test_a_boat_turns_round_on_its_way_home():
    scenario, plan = after(63, for_a(12))
    assert (timetable(plan)["A"][-2:], kinds(scenario, plan)) == ([("new", 65, 66), ("", 78, 78)], [])


def test_a_boat_that_is_home_goes_out_empty_and_comes_home_again():
    scenario, plan = after(90, for_a(2, persons=6))
    assert (timetable(plan)["A"][-3:], kinds(scenario, plan)) == (
        [("", 73, 73), ("new", 92, 93), ("", 95, 95)],
        [],
    )
    assert kinds(scenario, replace(plan, returns=plan.returns[1:])) == ["past"]


def test_a_boat_whose_work_is_cancelled_still_comes_home():
    scenario, plan = after(8, Cancel("tow"), Cancel("swimmers"))
    assert (plan.returns[1], kinds(scenario, plan)) == (Return("B", 8, 16, 8), [])


def test_a_boat_that_is_sighted_at_sea_comes_home():
    assert after(90, UsvAt("A", north(3)))[1].returns[-1] == Return("A", 90, 93, 3)
    assert after(90, UsvAt("A", north(0)))[1].returns == PLAN.returns
    with pytest.raises(InputError, match="USV A lies at the haven quay until 28"):
        after(26, UsvAt("A", north(3)))


def test_the_loss_of_one_member_stops_the_whole_team_and_a_sister_takes_its_role():
    scenario, plan = after(48, UsvLost("B"), SISTER, scenario=harbour(tow={"team": (("A",), ("B",))}))
    assert [(slot.usv, slot.end) for slot in scenario.progress.abandoned] == [("A", 48), ("B", 48)]
    assert (scenario.warnings, scenario.progress.shares) == ((), ())
    assert [(slot.usv, slot.start) for slot in plan.slots_of("tow")] == [("A", 48), ("C", 48)]
    assert [each.usv for each in plan.returns] == ["A", "C"]
    assert Change("tow", "redone", "B", "C", 43, 48) in changes(PLAN, plan, scenario.progress)
    assert after(48, UsvLost("B"))[1] is None


def test_a_team_finishes_early_together_and_keeps_its_shares():
    scenario, plan = after(48, Finished("tow"))
    assert [slot.end for slot in plan.slots_of("tow")] == [48, 48]
    assert scenario.progress.shares == PLAN.shares
    assert kinds(scenario, replace(plan, shares=(Share("tow", "A", 5), Share("tow", "B", 3))))[0] == "past"


@pytest.mark.parametrize(("now", "persons", "task"), [(22, 6, "raft"), (26, 6, "raft"), (60, 6, "tow")])
def test_persons_on_a_lost_boat_are_named_in_this_run_and_in_later_ones(now, persons, task):
    scenario, effects = apply_events(harbour(), PLAN, Events(now, (UsvLost("A"), SISTER)))
    [warning] = scenario.warnings
    assert warning.startswith(f"{persons} PERSONS ON BOARD the lost USV A, last at 00°")
    assert f"from task {task}" in warning
    assert effects[0] == f"USV A is lost with {persons} persons on board"
    plan = carry_over(Problem(scenario), PLAN).plan
    assert after(now + 1, scenario=scenario, plan=plan)[0].warnings == (warning,)


@pytest.mark.parametrize("now", [15, 30, 75])
def test_a_lost_boat_without_persons_raises_no_alarm(now):
    assert after(now, UsvLost("A"))[0].warnings == ()


@pytest.mark.parametrize(
    "features", [("end",), ("havens", "refuel", "team"), FEATURES, (*FEATURES, *PERSON_KEYS)]
)
def test_over_a_chain_the_past_stands_and_the_order_of_events_does_not_matter(features):
    replans = 0
    for seed in range(40):
        rng = random.Random(seed)
        scenario = random_rescue(seed, features, tasks=8, usvs=3, havens=2)
        plan = random_rescue_plan(scenario, seed, allow_late=True)
        for _ in range(4):
            events = random_reports(scenario, plan, random_events(scenario, plan, rng), rng)
            changed = apply_events(scenario, plan, events).scenario
            backward = apply_events(scenario, plan, Events(events.now, events.events[::-1])).scenario
            assert backward == changed
            problem = Problem(changed)
            if (carried := carry_over(problem, plan, allow_late=True).plan) is None:
                break
            new_plans = [carried, random_rescue_plan(changed, seed, allow_late=True)]
            for new in new_plans:
                assert set(kinds(changed, new)) <= LIMITS
                again = decode_lists(problem, new.sequence, new.usvs, "greedy", True).plan
                assert again == new
            assert_the_same_are_on_board(scenario, plan, problem)
            scenario, plan = changed, rng.choice(new_plans)
            replans += 1
    assert replans > 90


def assert_the_same_are_on_board(scenario, plan, problem):
    """By the old plan, for each boat that is afloat and has not had its work broken off."""
    past, fleet = problem.past, Voyages(scenario).of(plan)
    upset = {*past.lost, *(slot.usv for slot in past.abandoned if slot.end == past.now)}
    for usv, route in plan.stops().items():
        begun = [visit for stop, visit in fleet[usv].stops() if stop.start < past.now]
        if usv not in upset and all(stop.start != past.now for stop in route):
            assert problem.origins[problem.usv_number[usv]].on_board == (begun[-1].aboard if begun else 0)


@pytest.mark.parametrize("keys", [(), PERSON_KEYS])
def test_without_events_a_rescue_keeps_its_times_and_its_cost(keys):
    for seed in range(80):
        rng = random.Random(seed)
        scenario = random_rescue(seed, (*FEATURES, *keys), tasks=8, usvs=3, havens=2)
        first = plan = random_rescue_plan(scenario, seed, allow_late=True)
        for now in sorted(round(rng.uniform(0, first.mct * 1.1), 2) for _ in range(4)):
            scenario = apply_events(scenario, plan, Events(now)).scenario
            plan, obstacles = carry_over(Problem(scenario), plan, allow_late=True)
            assert obstacles == []
            assert {usv: sorted(r) for usv, r in timetable(plan).items()} == {
                usv: sorted(r) for usv, r in timetable(first).items()
            }
            assert (plan.wait, plan.lateness, plan.undone) == (first.wait, first.lateness, first.undone)
            assert plan.rc == pytest.approx(first.rc, abs=1e-5)


def test_the_advice_to_keep_tells_of_a_team_that_splits_its_persons_anew():
    fleet = boat("A", capacity=6, speed=30), boat("B", capacity=8)
    scenario = mission(job("raft", 10, persons=11, team=2), usvs=fleet, havens=(QUAY,))
    plan = decoded(scenario, "raft:A raft:B quay:A quay:B")
    # Release 0.2.0 split them evenly.
    stored = replace(plan, shares=(Share("raft", "A", 6), Share("raft", "B", 5)))
    advice = replanned(scenario, stored, 1).advice
    assert advice.action == "keep"
    assert advice.reason.endswith("task raft anew: 3 on USV A in place of 6, 8 on USV B in place of 5.")
    assert "anew" not in replanned(scenario, plan, 1).advice.reason
    assert replanned(scenario, stored, 21).advice.shifted.shares == stored.shares
