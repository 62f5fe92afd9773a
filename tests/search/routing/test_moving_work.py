"""The search among tows, patterns and drifting targets, against the walk and against brute force."""

import math
import random
import timeit

import pytest

from mrtas_cli.checker import check_plan
from mrtas_cli.mission.events import Events
from mrtas_cli.mission.movement import Drift, SearchArea
from mrtas_cli.mission.units import ticks
from mrtas_cli.replanning.apply import apply_events
from mrtas_cli.replanning.carry import carry_over
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.scheduling.transit import NO_WAY
from mrtas_cli.search import arrays
from mrtas_cli.search.kernels.bundles import Effort
from mrtas_cli.search.kernels.chance import random_state
from mrtas_cli.search.methods import space_for
from mrtas_cli.search.record_arrays import columns
from mrtas_cli.search.rehearsal import rehearse
from mrtas_cli.search.reporting import writing_for
from mrtas_cli.search.routing import drift_search
from mrtas_cli.search.routing.blanks import blank_routes
from mrtas_cli.search.routing.drift_search import DriftSpace, DriftWorker
from mrtas_cli.search.routing.parameters import DriftParameters
from mrtas_cli.search.routing.space import RescueSpace
from mrtas_cli.search.routing.worker import RoutingWorker, routing_workers
from mrtas_cli.search.solve import solve
from mrtas_cli.search.workers import Workforce
from mrtas_cli.settings.settings import Settings
from tests.checker.by_hand import boat, job, mission
from tests.coasts import at, coast_of, random_islands
from tests.oracle.ranking import differences_from_brute_force
from tests.replanning import north
from tests.rescues import MOVING_MIXES, random_rescue, tiny_rescue

# Legs are rounded up to this many minutes.
STEP = 0.01


def planned(scenario, **settings):
    return solve(scenario, Settings(**{"generations": 10, "threads": 1} | settings))


def kernel_and_walk(scenario, seed, turns=6):
    """For some plans of a search: the kernels' MCT and RC in ticks, and the plan as it is walked."""
    space = space_for(Problem(scenario), Settings())
    kind = DriftWorker if isinstance(space, DriftSpace) else RoutingWorker
    [worker] = routing_workers(space, "front", (0, 0), space.blank_archive(), [random_state(seed)], kind)
    for _ in range(turns):
        worker.work(300, Effort(1e4, 1e4))
        routes = blank_routes(space.problem, space.network, has_rescue=True)
        worker.space.read(routes, worker.genes)
        boats = columns(routes.boats)
        mct = max(space.network.mct_floor, int(boats["finish"].max()))
        yield mct, space.network.rc_spent + int(boats["spent"].sum()), space.plan(worker.genes, False)


def assert_kernels_time_as_the_walk(scenario, seed):
    for mct, rc, plan in kernel_and_walk(scenario, seed):
        assert plan.mct == pytest.approx(mct / ticks(1), abs=2.5 * STEP)
        assert plan.rc == pytest.approx(rc / ticks(1), abs=0.1)


@pytest.mark.parametrize("mix", MOVING_MIXES, ids="+".join)
def test_on_the_open_sea_the_kernels_time_a_plan_as_the_walk_does(mix):
    for seed in range(3):
        assert_kernels_time_as_the_walk(random_rescue(seed, mix, tasks=8, usvs=3, havens=2), seed)


def test_that_holds_without_a_table_of_legs(monkeypatch):
    monkeypatch.setattr(arrays, "ARRAYS", arrays.ArrayParameters(largest_table=0))
    for seed in range(3):
        assert_kernels_time_as_the_walk(random_rescue(seed, ("tracks", "drift", "havens"), 8, 3), seed)


def test_a_target_that_a_slow_boat_never_meets_makes_a_plan_infeasible_in_the_kernels_too():
    missed = 0
    for seed in range(12):
        scenario = random_rescue(seed, ("drift", "fast drift"), tasks=4, usvs=3)
        for mct, _, plan in kernel_and_walk(scenario, seed, turns=2):
            assert (mct >= NO_WAY) == bool(check_plan(scenario, plan)), seed
            missed += mct >= NO_WAY
    assert missed


def among_islands(seed):
    rng, coast = random.Random(seed), coast_of(*random_islands(seed, 7))

    def spot():
        position = at(rng.uniform(-5000, 5000), rng.uniform(-5000, 5000))
        return position if coast.waters_at(100).miles(at(9000, 0), position) < math.inf else spot()

    shapes = {}, {}, {"to": spot()}, {"search": SearchArea(0.5, 0.4)}
    tasks = [
        job(f"t{number}", position=spot(), drift=Drift(1, rng.uniform(0, 360)), **shape)
        for number, shape in enumerate(shapes)
    ]
    fleet = tuple(boat(name, position=spot(), speed=15, end="start") for name in "ab")
    return mission(*tasks, job("tow", position=spot(), to=spot()), usvs=fleet, coast=coast)


@pytest.mark.parametrize("seed", range(3))
def test_among_islands_the_kernels_are_close_to_the_walk_and_seldom_more_hopeful(seed):
    for mct, _, plan in kernel_and_walk(among_islands(seed), seed, turns=3):
        assert 0.998 * plan.mct <= mct / ticks(1) <= 1.05 * plan.mct


@pytest.mark.parametrize(
    "mix", [mix for mix in MOVING_MIXES if not {"drift", "boarding"} <= set(mix)], ids="+".join
)
def test_a_tiny_mission_gets_the_front_of_brute_force(mix):
    for seed in range(2):
        result = planned(tiny_rescue(seed, mix), allow_late="late" in mix, generations=20)
        assert differences_from_brute_force(result) == [], seed


def test_a_drifting_crowd_gets_the_front_of_brute_force():
    crowd = job("crowd", 5, persons=3, boarding=2, drift=Drift(6, 0))
    fleet = boat("a", capacity=2, end="start"), boat("b", capacity=2, speed=20, end="start")
    result = planned(mission(crowd, job("buoy", 9), usvs=fleet))
    assert result.plans
    assert differences_from_brute_force(result) == []


def test_the_target_that_drifts_away_is_fetched_before_the_one_that_comes_nearer():
    leaving, coming = job("leaving", 10, drift=Drift(20, 0)), job("coming", -9, drift=Drift(5, 0))
    [plan] = planned(mission(coming, leaving), focus="fastest").plans
    assert plan.sequence == ("leaving", "coming")


def test_tows_are_strung_together_in_the_direction_in_which_they_go():
    tows = [job(f"t{number}", 10 * number, to=north(10 * number + 10)) for number in (3, 1, 4, 2, 0)]
    [plan] = planned(mission(*tows), focus="fastest").plans
    assert plan.sequence == ("t0", "t1", "t2", "t3", "t4")


def test_the_plans_do_not_depend_on_the_number_of_threads():
    scenario = random_rescue(1, ("tracks", "drift", "havens", "lifesaving"), tasks=10, usvs=3)
    assert (
        planned(scenario, threads=1, generations=4).plans == planned(scenario, threads=2, generations=4).plans
    )


def test_a_plan_that_the_search_misjudged_is_not_written(monkeypatch):
    """This search takes the raft to lie still, and so believes that the slow boat is in time."""
    raft = job("raft", 10, drift=Drift(6, 0), deadline=55)
    fleet = boat("fast", transit_resource=9), boat("slow", speed=15)
    monkeypatch.setattr(DriftSpace, "read", RescueSpace.read)
    result = planned(mission(raft, usvs=fleet))
    assert [plan.usvs for plan in result.plans] == [("fast",)]
    assert result.plans_found == 1


@pytest.mark.parametrize("focus", ["front", "fastest", "leanest"])
def test_a_plan_that_the_search_took_for_too_slow_is_written(focus, monkeypatch):
    """This search takes the raft to lie still, and so does not see that it comes nearer in time."""
    raft = job("raft", 30, drift=Drift(30, 180), deadline=35)
    monkeypatch.setattr(DriftSpace, "read", RescueSpace.read)
    monkeypatch.setattr(DriftWorker, "_hold_targets", lambda worker, genes: None)
    result = planned(mission(raft), focus=focus)
    assert [plan.mct for plan in result.plans] == [pytest.approx(30, abs=2 * STEP)]
    assert (result.plans_found, result.nearest_miss) == (1, None)


@pytest.mark.parametrize("seed", [0, 3])
def test_among_islands_a_cap_at_the_fastest_plan_leaves_that_plan(seed):
    scenario = among_islands(seed)
    fastest = planned(scenario, generations=3).plans[0]
    assert planned(scenario, generations=3, max_mct=fastest.mct).plans


def test_a_tow_that_drifts_toward_its_end_may_add_less_than_it_would_at_first():
    tow = job("tow", 0, to=north(60), drift=Drift(30, 0), work_speed=6)
    scenario = mission(tow, usvs=(boat(position=north(60)),))
    [rules] = columns(space_for(Problem(scenario), Settings()).network.tasks)
    [plan] = planned(scenario, generations=1).plans
    assert rules["least_added_time"] <= ticks(plan.mct)
    assert rules["least_added_resource"] <= ticks(plan.rc)


def test_the_kernel_for_guesses_is_rehearsed_although_no_guess_is_drawn(monkeypatch):
    calls = []
    monkeypatch.setattr(drift_search, "DRIFT", DriftParameters(guesses=0))
    monkeypatch.setattr(drift_search, "hold_target", lambda *arguments: calls.append(arguments))
    space = space_for(Problem(mission(job("raft", 10, drift=Drift(1, 0)))), Settings())
    rehearse(space, Settings(), Workforce(space, Settings(), bounds=(0, 0), count=1))
    assert calls


@pytest.mark.parametrize("focus", ["front", "fastest", "leanest"])
@pytest.mark.parametrize("share", [0.3, 1.1], ids=["under way", "with no task left"])
def test_a_replan_that_starts_from_the_old_plan_is_no_worse(share, focus):
    scenario = random_rescue(1, ("tracks", "drift", "end"), tasks=8, usvs=3)
    plan = planned(scenario, generations=2, focus=focus).plans[0]
    later = apply_events(scenario, plan, Events(round(share * plan.mct))).scenario
    assert Problem(later).has_drift == (share < 1)
    carried = carry_over(Problem(later), plan).plan
    result = solve(later, Settings(generations=0, threads=1, focus=focus), starts=[carried])
    if focus != "leanest":
        assert result.plans[0].mct <= carried.mct + 2.5 * STEP
    if focus != "fastest":
        assert result.plans[-1].rc <= carried.rc + 0.1
    assert_kernels_time_as_the_walk(later, seed=0)


def test_a_time_limit_allows_for_the_ways_round_land_to_each_plans_meeting_points(monkeypatch):
    """On this clock, a plan takes a second at first, and next to no time once its ways are remembered."""
    seconds = iter([1, 0.001])
    monkeypatch.setattr(timeit.Timer, "timeit", lambda timer, runs: next(seconds))
    settings = Settings(time_limit=5)
    space = space_for(Problem(among_islands(0)), settings)
    assert writing_for(space, settings, space.blank_archive()).seconds_per_plan > 0.3
