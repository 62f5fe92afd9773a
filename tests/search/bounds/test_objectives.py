import random
from dataclasses import replace

import pytest

from mrtas_cli.model.decoders import decode
from mrtas_cli.model.geo import Position
from mrtas_cli.model.problem import Problem
from mrtas_cli.model.scenario import Switch, Usv
from mrtas_cli.model.units import ticks, units
from mrtas_cli.search.bounds import least_legs, lower_bounds
from mrtas_cli.search.bounds.relaxation import Relaxation
from tests.missions import brute_force_front, random_chromosome, random_mission
from tests.tiny_missions import KINDS, SEEDS, mission, solved, task


def bounds_of(scenario):
    return tuple(map(units, lower_bounds(Problem(scenario))))


@pytest.mark.parametrize("pairs", [True, False])
@pytest.mark.parametrize("kind", KINDS)
def test_no_bound_exceeds_an_optimum(kind, pairs, monkeypatch):
    if not pairs:
        monkeypatch.setattr(least_legs, "MOST_TASKS_PAIRED", 0)
    for seed in SEEDS:
        scenario, front = solved(kind, seed)
        mct, rc = lower_bounds(Problem(scenario))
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
