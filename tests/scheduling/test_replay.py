"""Replays against the plan itself, against decoding a slowed mission, and against figures worked by hand."""

import random
from dataclasses import replace

import numpy as np
import pytest

from mrtas_cli.checker import check_plan
from mrtas_cli.mission.events import Delay, Events
from mrtas_cli.mission.movement import Drift
from mrtas_cli.mission.progress import Progress
from mrtas_cli.mission.scenario import Haven, Task, Usv
from mrtas_cli.mission.units import TICKS_PER_UNIT, ticks
from mrtas_cli.plans.plan import last_end
from mrtas_cli.plans.result import Bounds, Result
from mrtas_cli.replanning.run import prepare
from mrtas_cli.scheduling.assembly import plan_from_starts
from mrtas_cli.scheduling.decoders import decode, decode_lists
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.scheduling.replay import Factors, Replay, limits_broken_when_slower
from mrtas_cli.scheduling.voyages import Voyages
from mrtas_cli.settings.settings import Settings
from tests.missions import random_chromosome, random_mission
from tests.replanning import both, channel, channel_plan, north, random_events
from tests.rescues import MIXES, MOVING_MIXES, TRACK_MIXES, random_rescue, random_rescue_plan

KINDS = ("deadline", "land_by", "until", "endurance")


def outcome_of(scenario, plan, work=None, sailing=1.0, calls=1.0):
    factors = dict.fromkeys(scenario.task_by_id, 1.0) | (work or {})
    return Replay(Voyages(scenario), plan).run(Factors(factors, sailing, calls))


def ends_of(outcome):
    return {task: end / TICKS_PER_UNIT for task, end in outcome.ends.items()}


def reached(outcome):
    return {(limit.kind, limit.owner): limit.reached / TICKS_PER_UNIT for limit in outcome.limits}


def broken(outcome):
    return {(limit.kind, limit.owner) for limit in outcome.limits if not limit.is_kept.all()}


def broken_by_the_checker(scenario, plan):
    return {
        (each.kind, each.task if each.kind in ("deadline", "land_by") else each.usv)
        for each in check_plan(scenario, plan)
        if each.kind in KINDS
    }


def assert_same_times(outcome, plan, within=1e-6):
    assert outcome.mct / TICKS_PER_UNIT == pytest.approx(plan.mct, abs=within)
    assert (outcome.wait is None) == (plan.wait is None)
    if plan.wait is not None:
        assert outcome.wait / TICKS_PER_UNIT == pytest.approx(plan.wait, abs=within)
    assert set(outcome.ends) == set(plan.by_task)
    for task, end in ends_of(outcome).items():
        assert end == pytest.approx(last_end(plan.slots_of(task)), abs=within)


def assert_replays_equal_the_plan(scenario, plan):
    ones = np.ones(2)
    outcome = outcome_of(scenario, plan, dict.fromkeys(scenario.task_by_id, ones), ones)
    assert_same_times(outcome, plan)
    # The checker excuses optional work that has begun. It still judges a lost USV, which a replay does not.
    past = scenario.progress or Progress()
    differences = broken(outcome) ^ broken_by_the_checker(scenario, plan)
    assert {owner for _, owner in differences} <= (past.started_tasks & scenario.may_be_undone) | set(
        past.lost
    )


def replanned(scenario, plan, events):
    """The mission after the events."""
    return prepare(
        Result(scenario, Settings(), (plan,), "generations", Bounds(0, 0)), plan, events, {}
    ).scenario


@pytest.mark.parametrize("features", [*MIXES, *MOVING_MIXES], ids="+".join)
def test_with_no_spread_a_replay_equals_the_plan_and_its_replan(features):
    for seed in range(4):
        scenario = random_rescue(seed, features, tasks=6, usvs=3)
        plan = random_rescue_plan(scenario, seed)
        assert_replays_equal_the_plan(scenario, plan)
        later = replanned(scenario, plan, random_events(scenario, plan, random.Random(seed)))
        assert_replays_equal_the_plan(later, random_rescue_plan(later, seed))


@pytest.mark.parametrize("sea", [False, True])
def test_plans_with_filled_gaps_or_late_starts_replay_as_they_are(sea):
    gaps = 0
    for seed in range(30):
        problem = Problem(scenario := random_mission(seed, sea=sea))
        chromosome = random_chromosome(problem, random.Random(seed))
        plan, filled = decode(problem, chromosome, "idle-aware")
        gaps += len(filled)
        assert_replays_equal_the_plan(scenario, plan)
        # As an exact solver may leave them.
        starts = [2 * ticks(plan.slots_of(task.id)[0].start) for task in problem.tasks]
        assert_replays_equal_the_plan(scenario, plan_from_starts(problem, chromosome, starts, "greedy"))
    assert gaps


def slowed_copy(scenario, work, sailing, calls):
    def slowed(task):
        factor = work[task.id]
        return replace(
            task,
            options=tuple(replace(way, duration=way.duration * factor) for way in task.options),
            boarding=task.boarding and task.boarding * factor,
            work_speed=task.work_speed and task.work_speed / sailing,
        )

    return replace(
        scenario,
        tasks=tuple(map(slowed, scenario.tasks)),
        usvs=tuple(replace(usv, speed=usv.speed and usv.speed / sailing) for usv in scenario.usvs),
        havens=tuple(replace(haven, time=haven.time * calls) for haven in scenario.havens),
        switching=tuple(replace(switch, time=switch.time * calls) for switch in scenario.switching),
    )


@pytest.mark.parametrize("features", [*MIXES, *TRACK_MIXES], ids="+".join)
def test_a_replay_equals_the_same_chromosome_decoded_in_a_mission_of_other_speeds(features):
    for seed in range(4):
        scenario, rng = random_rescue(seed, features, tasks=6, usvs=3), random.Random(seed)
        plan = random_rescue_plan(scenario, seed)
        work = {task.id: rng.choice([0.5, 1.0, 1.25, 2.0]) for task in scenario.tasks}
        factors = work, rng.choice([0.8, 1.5]), rng.choice([1.0, 1.5])
        other = slowed_copy(scenario, *factors)
        decoded = decode_lists(Problem(other), plan.sequence, plan.usvs, "greedy").plan
        outcome = outcome_of(scenario, plan, *factors)
        # Each leg is rounded up to a hundredth of a minute.
        assert_same_times(outcome, decoded, within=0.15)
        walked = Voyages(other).of(decoded)
        for (kind, usv), amount in reached(outcome).items():
            if kind == "endurance":
                most = max((visit.drawn for visit in walked[usv].visits), default=0)
                assert amount == pytest.approx(most / TICKS_PER_UNIT, abs=0.3)
        close = {key for key, limit in zip(reached(outcome), outcome.limits, strict=True) if is_close(limit)}
        assert broken(outcome) ^ broken_by_the_checker(other, decoded) <= close


def is_close(limit):
    return abs(limit.reached - limit.allowed) < ticks(0.3)


def test_a_start_that_the_plan_puts_off_absorbs_delays_and_never_comes_sooner():
    problem = Problem(scenario := channel())
    chromosome = problem.chromosome(["near", "side", "far", "last"], "ABAB")
    plan = plan_from_starts(problem, chromosome, [ticks(start) for start in (10, 45, 5, 55)], "greedy")
    ends = ends_of(outcome_of(scenario, plan, {"near": np.array([0.5, 1.4, 2.0])}))
    assert ends["far"] == pytest.approx([55, 55, 60])


def test_work_on_a_drifting_target_may_start_later_than_planned_but_no_sooner():
    raft = Task("raft", options=both(10, 0), position=north(10), drift=Drift(30, 0))
    scenario = channel(tasks=(raft,))
    plan = decode_lists(Problem(scenario), ["raft"], ["A"], "greedy").plan
    outcome = outcome_of(scenario, plan, sailing=np.array([0.5, 1.5]))
    assert ends_of(outcome)["raft"] == pytest.approx([30, 40], abs=0.05)


def test_after_a_replan_only_what_remains_of_running_work_is_uncertain():
    plan = channel_plan(channel())
    later = replanned(channel(), plan, Events(25, (Delay("side", 5),)))
    outcome = outcome_of(later, channel_plan(later), dict.fromkeys(later.task_by_id, 2.0), sailing=2.0)
    # A has 15 miles to go, and B 15 minutes of work.
    assert ends_of(outcome) == pytest.approx({"near": 20, "side": 55, "far": 75, "last": 85}, abs=0.05)


def test_a_running_tow_is_slowed_and_paid_for_only_from_now():
    tow = Task("tow", options=both(4, 0), position=north(0), to=north(20))
    scenario = channel(tasks=(tow,))
    scenario = replace(scenario, usvs=tuple(replace(usv, endurance=100) for usv in scenario.usvs))
    plan = decode_lists(Problem(scenario), ["tow"], ["A"], "greedy").plan
    later = replanned(scenario, plan, Events(10))
    outcome = outcome_of(
        later, decode_lists(Problem(later), ["tow"], ["A"], "greedy").plan, {"tow": 3.0}, 1.5
    )
    assert ends_of(outcome) == {"tow": 25}
    assert reached(outcome)["endurance", "A"] == 21


def test_a_slower_plan_names_each_limit_that_it_breaks_and_what_that_would_have_to_be():
    usv = Usv("A", position=north(0), speed=60, transit_resource=1, endurance=26, reserve=0, until=60)
    task = Task("t", options=both(10, 5)[:1], position=north(10), persons=1, deadline=23, land_by=40)
    scenario = channel(usvs=(usv,), tasks=(task,), havens=(Haven("quay", north(0), 5),))
    plan = decode_lists(Problem(scenario), ["t", "quay"], "AA", "greedy").plan
    assert limits_broken_when_slower(Voyages(scenario), plan, 0.05) == []
    assert limits_broken_when_slower(Voyages(scenario), plan, 0.2) == [
        ("deadline", "t", 23, 20, 24),
        ("land_by", "t", 40, 35, 42),
        ("endurance", "A", 26, 25, 29),
    ]
