import random
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.sea_missions import wide_area_mission
from mrtas_cli import load
from mrtas_cli.mission.geo import Position
from mrtas_cli.mission.scenario import Switch, Usv
from mrtas_cli.mission.units import ticks, units
from mrtas_cli.scheduling.decoders import decode
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.search.bounds import least_legs, lower_bounds
from mrtas_cli.search.bounds.bulk_legs import BulkLegs
from mrtas_cli.search.bounds.parameters import BoundParameters
from mrtas_cli.search.bounds.relaxation import Relaxation
from tests.missions import brute_force_front, random_chromosome, random_mission
from tests.search.proof_missions import KINDS as RESCUES
from tests.search.proof_missions import rescue
from tests.tiny_missions import KINDS, SEEDS, mission, solved, task


def bounds_of(scenario):
    return tuple(map(units, lower_bounds(Problem(scenario), allow_late=False)))


@pytest.mark.parametrize("compared", [None, 25, 0])
@pytest.mark.parametrize("kind", KINDS)
def test_no_bound_exceeds_an_optimum(kind, compared, monkeypatch):
    if compared is not None:
        monkeypatch.setattr(least_legs, "BOUNDS", BoundParameters(most_legs_compared=compared))
    for seed in SEEDS:
        scenario, front = solved(kind, seed)
        mct, rc = lower_bounds(Problem(scenario), allow_late=False)
        assert all(mct <= point[0] and rc <= point[1] for point in front), seed


def test_no_task_of_a_larger_mission_beats_its_earliest_start_or_its_tail():
    for seed in range(30):
        problem = Problem(random_mission(seed, 25, 4, sea=True))
        relaxation = Relaxation(problem)
        plan = decode(problem, random_chromosome(problem, random.Random(seed)), "idle-aware").plan
        for slot in plan.schedule:
            number = problem.task_number[slot.task]
            assert relaxation.earliest_start[number, problem.usv_number[slot.usv]] <= ticks(slot.start)
            assert ticks(slot.end) + relaxation.tails[number] <= ticks(plan.mct)


def test_the_critical_path_and_the_cheapest_assignment():
    scenario = mission(task("1", a=(3, 9), b=(5, 2)), task("2", "1", a=(7, 1), b=(4, 6)))
    assert bounds_of(scenario) == (7, 3)


def test_the_load_is_rounded_up_to_the_common_divisor():
    assert bounds_of(mission(*(task(name, a=(10, 0), b=(10, 0)) for name in "123"))) == (20, 0)


def test_the_load_of_a_few_usvs_counts_with_head_and_tail():
    middle = [task(name, "s", a=(5, 0), b=(5, 0)) for name in "1234"]
    early = task("e", a=(1, 0), b=(1, 0))
    scenario = mission(task("s", c=(7, 0)), *middle, early, task("z", "1234", c=(2, 0)), usvs="abc")
    assert bounds_of(scenario)[0] == 7 + 10 + 2


def test_a_slow_usv_counts_for_less_than_a_fast_one():
    assert bounds_of(mission(*(task(str(n), a=(1, 0), b=(3, 0)) for n in range(12))))[0] == 9


def test_transit_counts_in_both_bounds():
    boat = Usv("a", position=Position(0, 0), speed=20, transit_resource=2)
    stops = [task(str(n), keys={"position": Position(n, 0)}, a=(10, 1)) for n in (1, 2)]
    scenario = mission(*stops, usvs=[boat])
    assert bounds_of(scenario) == brute_force_front(scenario)[0] == (380.26, 722.52)


def test_a_detour_may_beat_a_long_switch():
    tasks = task("1", a=(1, 0)), task("2", a=(1, 0)), task("3", "1", a=(1, 0))
    assert bounds_of(mission(*tasks, switching=(Switch("1", "3", 50),)))[0] == 3


def test_a_detour_may_beat_a_rough_sea():
    boat = Usv("a", position=Position(0, 0), speed=20)
    calm = task("calm", keys={"position": Position(0.99, 0)}, a=(1, 0))
    rough = task("rough", keys={"position": Position(1, 0), "sea_state": 5}, a=(1, 0))
    scenario = mission(calm, rough, usvs=[boat])
    direct = bounds_of(replace(scenario, tasks=(rough,)))[0]
    assert 180 < bounds_of(scenario)[0] <= brute_force_front(scenario)[0][0] < 190 < 327 < direct


@pytest.mark.parametrize("kind", RESCUES)
def test_no_bound_exceeds_the_best_plans_of_a_rescue(kind):
    for seed in range(8):
        scenario, front = rescue(kind, seed)
        mct, rc = lower_bounds(Problem(scenario), allow_late="late" in kind)
        assert all(mct <= point[0] and rc <= point[1] for point in front), seed


def test_the_only_plan_meets_both_bounds():
    raft = task("raft", keys={"position": Position(50.1, -4)}, a=(10, 10))
    boat = Usv("a", position=Position(50, -4), speed=6, transit_resource=1, endurance=200, reserve=0)
    assert bounds_of(mission(raft, usvs=[boat])) == (70.05, 70.05)
    assert bounds_of(mission(raft, usvs=[replace(boat, end="start")])) == (130.1, 130.1)


def test_a_team_counts_each_member_and_its_slowest():
    assert bounds_of(mission(task("1", keys={"team": 2}, a=(1, 1), b=(4, 9), c=(6, 2)), usvs="abc")) == (4, 3)


def test_optional_tasks_count_only_if_all_are_done():
    problem = Problem(mission(task("1", a=(1, 1)), task("2", "1", {"optional": True}, a=(5, 5))))
    assert lower_bounds(problem) == (ticks(1), ticks(1))
    assert lower_bounds(problem, all_done=True) == (ticks(6), ticks(6))


def test_some_usv_must_sail_out_to_tasks_that_lie_close_together():
    """Each task's cheapest leg in comes to 3 miles in all. Every route sails 62."""
    boat = Usv("a", position=Position(0, 0), speed=60, transit_resource=1)
    stops = [task(str(n), keys={"position": Position(n / 60, 0)}, a=(0, 0)) for n in (60, 61, 62)]
    assert all(60 < bound <= 62.1 for bound in bounds_of(mission(*stops, usvs=[boat])))


def test_endurance_and_deadlines_raise_the_bound_of_the_ferry():
    assert bounds_of(load("ferry"))[1] > 980


def test_no_stop_outside_the_neighbours_is_nearer_than_they_say():
    bulk = BulkLegs(Problem(wide_area_mission(400, 3, seed=1)))
    near, miles, beyond = bulk.neighbours(3)
    every = bulk.calm_miles(bulk.stops, bulk.stops[:, None])
    assert np.array_equal(np.take_along_axis(every, near, 1), miles)
    np.put_along_axis(every, near, np.inf, 1)
    assert (beyond <= every.min(axis=1) + 1e-9).all() and beyond.mean() > 0.5 * every.min(axis=1).mean()
