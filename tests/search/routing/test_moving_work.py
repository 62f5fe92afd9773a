"""The search among tows, patterns and drifting targets, against the walk and against brute force."""

import math
import random

import pytest

from mrtas_cli.checker import check_plan
from mrtas_cli.mission.movement import Drift, SearchArea
from mrtas_cli.mission.units import ticks
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.scheduling.transit import NO_WAY
from mrtas_cli.search import arrays
from mrtas_cli.search.kernels.bundles import Effort
from mrtas_cli.search.kernels.chance import random_state
from mrtas_cli.search.methods import space_for
from mrtas_cli.search.record_arrays import columns
from mrtas_cli.search.routing.blanks import blank_routes
from mrtas_cli.search.routing.drift_search import DriftSpace, DriftWorker
from mrtas_cli.search.routing.space import RescueSpace
from mrtas_cli.search.routing.worker import RoutingWorker, routing_workers
from mrtas_cli.search.solve import solve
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
        yield int(boats["finish"].max()), int(boats["spent"].sum()), space.plan(worker.genes, False)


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
