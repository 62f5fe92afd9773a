"""Bounds and causes where work moves: against the brute force, random plans and cases worked by hand."""

import math
import random
from dataclasses import replace

import pytest

from mrtas_cli.checker import check_plan
from mrtas_cli.mission.movement import Drift, SearchArea
from mrtas_cli.mission.scenario import Haven
from mrtas_cli.mission.units import ticks, units
from mrtas_cli.scheduling.decoders import decode_stops
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.scheduling.undone import why_undone
from mrtas_cli.scheduling.voyages import Voyages
from mrtas_cli.search.bounds import least_legs, lower_bounds, provable_causes
from mrtas_cli.search.bounds.parameters import BoundParameters
from mrtas_cli.search.bounds.relaxation import Relaxation
from mrtas_cli.settings.settings import Settings
from tests.checker.by_hand import boat, job, mission
from tests.coasts import ISLAND, at, coast_of, lagoon, random_islands
from tests.oracle.ranking import BruteForce
from tests.replanning import north
from tests.rescues import MOVING_MIXES, random_rescue, random_rescue_plan, tiny_rescue

FAST_MIXES = (("fast drift",), ("fast drift", "tracks", "end"), ("fast drift", "tracks", "team"))


def causes(scenario):
    return provable_causes(Problem(scenario), Settings())


def in_order(scenario):
    problem = Problem(scenario)
    return decode_stops(problem, [(task, 0) for task in range(len(problem.tasks))])


def assert_nothing_rules_out(scenario, plan):
    """Not even with each cap, deadline, `until` and endurance drawn tight about the plan."""
    allow_late = plan.lateness is not None
    assert not check_plan(scenario, plan)
    tasks = [
        replace(task, deadline=max(slot.end for slot in slots)) if (slots := plan.slots_of(task.id)) else task
        for task in scenario.tasks
    ]
    voyages = Voyages(scenario).of(plan)
    usvs = [
        replace(usv, until=units(visits[-1].end), endurance=units(max(v.drawn for v in visits)), reserve=0)
        if (visits := voyages[usv.id].visits)
        else usv
        for usv in scenario.usvs
    ]
    problem = Problem(replace(scenario, tasks=tuple(tasks), usvs=tuple(usvs)))
    assert provable_causes(problem, Settings(max_mct=plan.mct, max_rc=plan.rc, allow_late=allow_late)) == []
    relaxation = Relaxation(problem, allow_late)
    for slot in plan.schedule:
        option = problem.task_number[slot.task], problem.usv_number[slot.usv]
        assert relaxation.earliest_start[option] <= ticks(slot.start)


@pytest.mark.parametrize("features", [*MOVING_MIXES, *FAST_MIXES], ids="+".join)
def test_nothing_rules_out_a_best_plan(features):
    # Calls at havens make the brute force slow where work drifts.
    for seed in range(4 if {"boarding", "refuel"}.isdisjoint(features) else 1):
        scenario = tiny_rescue(seed, features)
        for plan in BruteForce(scenario, "late" in features, "off").front():
            assert_nothing_rules_out(scenario, plan)


@pytest.mark.parametrize("compared", [400_000, 25, 0])
@pytest.mark.parametrize("features", [("tracks",), ("tracks", "drift", "end"), ("tracks", "refuel", "end")])
def test_nothing_rules_out_a_plan_of_one_usv_however_few_legs_are_compared(features, compared, monkeypatch):
    monkeypatch.setattr(least_legs, "BOUNDS", BoundParameters(most_legs_compared=compared))
    for seed in range(20):
        scenario = random_rescue(seed, features, tasks=1 + seed % 8, usvs=1)
        scenario = replace(scenario, usvs=(replace(scenario.usvs[0], endurance=None),))
        assert_nothing_rules_out(scenario, random_rescue_plan(scenario, seed))


@pytest.mark.parametrize("seed", range(4))
def test_nothing_rules_out_a_plan_among_islands(seed):
    rng, coast = random.Random(seed), coast_of(*random_islands(seed, 7))

    def spot():
        position = at(rng.uniform(-5000, 5000), rng.uniform(-5000, 5000))
        return position if coast.waters_at(100).miles(at(9000, 0), position) < math.inf else spot()

    for shape in ({}, {"to": spot()}, {"search": SearchArea(1, 0.4)}, {"search": SearchArea(1, 0.4, 0.3)}):
        for knots in (0, 3):
            first = job("first", position=spot(), drift=Drift(knots, rng.uniform(0, 360)), **shape)
            fleet = (boat(position=spot(), speed=8, end=spot()),)
            scenario = mission(first, job("second", position=spot()), usvs=fleet, coast=coast)
            assert_nothing_rules_out(scenario, in_order(scenario))


def test_a_tow_may_be_a_short_cut():
    tow = job("tow", 0, to=north(100), duration=100, optional=True)
    scenario = mission(tow, job("far", 100), usvs=(boat(end=north(100)),))
    assert (in_order(scenario).mct, in_order(scenario).rc) == (110, 0)
    assert_nothing_rules_out(scenario, in_order(scenario))


def test_a_tow_may_end_at_the_only_fuel():
    quay = Haven("quay", north(50), refuels=True)
    scenario = mission(job("tow", 0, to="quay", duration=50), usvs=(boat(end="start"),), havens=(quay,))
    assert_nothing_rules_out(scenario, decode_stops(problem := Problem(scenario), [(0, 0), (3, 0)]))
    assert problem.haven_place(0) == 3


def test_a_drifting_search_may_carry_a_slow_usv_to_a_faster_raft():
    search = job("search", 0, search=SearchArea(0.2, 0.2), drift=Drift(10, 0), duration=600)
    scenario = mission(search, job("raft", 5, drift=Drift(9, 0)), usvs=(boat(speed=6),))
    assert_nothing_rules_out(scenario, in_order(scenario))


def test_a_track_and_a_chase_count_in_the_bounds():
    assert lower_bounds(Problem(mission(job("tow", 10, to=north(40))))) == (ticks(40), ticks(30))
    mct, _ = lower_bounds(Problem(mission(job("raft", 10, drift=Drift(30, 0)))))
    assert 29.9 < units(mct) <= 30


@pytest.mark.parametrize("knots", [6, 8])
def test_a_raft_that_outruns_every_usv_is_a_cause_that_a_faster_one_lifts(knots):
    raft = job("raft", 10, drift=Drift(knots, 0), persons=3, deadline=100)
    scenario = mission(raft, usvs=(boat(speed=6),))
    assert causes(scenario) == [
        f"task raft has a `drift` of {knots} kn, and no USV can meet it within 1,000 miles of where it was "
        "seen: USV A can make 6 kn at most. To get a plan, add a USV that can do the work, or ease the limit "
        "that is named"
    ]
    helped = replace(scenario, usvs=(boat("B"), *scenario.usvs))
    assert_nothing_rules_out(helped, in_order(helped))


def test_a_buoy_that_gets_away_may_be_given_up():
    [cause] = causes(mission(job("buoy", 10, drift=Drift(70, 0))))
    assert cause.endswith("mark the tasks that may be left undone as `optional`")
    assert causes(mission(job("buoy", 10, drift=Drift(70, 0), optional=True))) == []


def test_a_team_needs_enough_members_that_can_meet_the_target():
    scenario = mission(job("hulk", 10, drift=Drift(8, 0), team=2), usvs=(boat(), boat("B", speed=6)))
    [cause] = causes(scenario)
    assert "no team can meet it" in cause and "USV B can make 6 kn at most" in cause


def test_a_fast_raft_is_a_cause_just_when_no_usv_can_meet_it():
    rng, outcomes = random.Random(3), []
    for _ in range(200):
        raft = job("raft", 20, drift=Drift(rng.uniform(5, 12), rng.uniform(0, 360)))
        scenario = mission(replace(raft, release=rng.choice([0, 300])), usvs=(boat(speed=6),))
        outcomes.append(bool(causes(scenario)))
        assert outcomes[-1] == bool(check_plan(scenario, in_order(scenario)))
    assert 20 < sum(outcomes) < 180


def test_a_fast_raft_that_strands_is_no_cause():
    raft = job("raft", position=at(-3000, 0), drift=Drift(4, 90))
    scenario = mission(raft, usvs=(boat(position=at(-4709, 0), speed=2),), coast=coast_of(ISLAND))
    assert_nothing_rules_out(scenario, in_order(scenario))


def test_a_track_that_land_bars_is_a_cause_or_the_reason_why_it_is_undone():
    tow = job("tow", position=at(-3000, 0), to=at(0, 0))
    scenario = mission(tow, usvs=(boat(position=at(-4000, 0)),), coast=coast_of(lagoon(0)))
    [cause] = causes(scenario)
    assert cause.startswith("no remaining USV can do task tow: its track has no way by water from")
    spare = replace(scenario, tasks=(replace(tow, optional=True),))
    why = why_undone(Voyages(spare), decode_stops(Problem(spare), []), "tow")
    assert why.startswith("its track has no way by water from")


def test_a_drifting_search_may_carry_a_slow_usv_to_a_far_task():
    search = job("search", 0, search=SearchArea(0.2, 0.2), drift=Drift(10, 0), duration=600)
    scenario = mission(search, job("far", 100), usvs=(boat(speed=2),))
    assert_nothing_rules_out(scenario, in_order(scenario))
