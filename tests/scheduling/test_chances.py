"""The draws and what is counted of them, against the lognormal's own figures."""

import math
import random
from dataclasses import replace
from statistics import NormalDist

import pytest

from mrtas_cli.mission.scenario import Option, Scenario, Task, Usv
from mrtas_cli.plans.risk import Assumptions
from mrtas_cli.scheduling import chances
from mrtas_cli.scheduling.chances import Chances
from mrtas_cli.scheduling.decoders import decode_lists
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.scheduling.voyages import Voyages
from tests.replanning import channel, channel_plan, north
from tests.rescues import EVERYTHING, MOVING_KEYS, random_rescue, random_rescue_plan

MANY = 100_000


def logarithm(spread):
    """The distribution of a factor's logarithm."""
    return NormalDist(0, math.sqrt(math.log(1 + spread**2)))


def side_by_side(*tasks, **usv_keys):
    """Each task, given as its keys, takes 100 minutes on a USV of its own."""
    names = [str(number) for number in range(len(tasks))]
    work = [
        Task(name, options=(Option(name, 100, 0),), **keys) for name, keys in zip(names, tasks, strict=True)
    ]
    scenario = Scenario("side by side", tuple(Usv(name, **usv_keys) for name in names), tuple(work))
    return scenario, decode_lists(Problem(scenario), names, names, "greedy").plan


def risk_of(scenario, plan, **assumed):
    return Chances(Voyages(scenario), Assumptions(**assumed)).of(plan)


@pytest.mark.parametrize(("own", "given", "spread"), [(None, 0.2, 0.2), (0.8, 0.2, 0.8), (None, 1.5, 1.5)])
def test_the_percentiles_of_one_task_are_the_lognormals(own, given, spread):
    risk = risk_of(*side_by_side({"spread": own, "urgency": 1}), runs=MANY, spread=given)
    expected = 100, 100 * math.exp(logarithm(spread).inv_cdf(0.9))
    assert risk.mct == risk.wait == pytest.approx(expected, rel=spread / 60)


def test_a_task_with_a_spread_of_zero_is_sure():
    assert risk_of(*side_by_side({"spread": 0})).mct == (100, 100)


def test_the_chance_for_two_independent_tasks_is_the_product_of_theirs():
    risk = risk_of(*side_by_side({"deadline": 110}, {"deadline": 120, "spread": 0.5}), runs=MANY)
    first, second = logarithm(0.2).cdf(math.log(1.1)), logarithm(0.5).cdf(math.log(1.2))
    assert [limit.chance for limit in risk.limits] == pytest.approx([first, second], abs=0.005)
    assert risk.chance == pytest.approx(first * second, abs=0.005)


def test_all_sailing_shares_one_factor_and_its_resource_grows_with_it():
    keys = {"position": north(0), "speed": 60, "transit_resource": 1, "endurance": 110, "reserve": 0}
    far = {"position": north(100), "deadline": 210}
    risk = risk_of(*side_by_side(far, far, **keys), runs=MANY, spread=0)
    assert {limit.chance for limit in risk.limits} == {risk.chance}
    assert risk.chance == pytest.approx(logarithm(0.1).cdf(math.log(1.1)), abs=0.005)


def test_a_limit_that_is_missed_anyway_is_counted_apart():
    risk = risk_of(*side_by_side({"deadline": 10}, {"deadline": 100}), runs=MANY)
    assert (risk.chance, risk.chance_of_no_new_miss) == pytest.approx((0, 0.5), abs=0.005)
    assert [limit.task for limit in risk.limits_at_risk] == ["1"]


def test_with_no_spread_the_percentiles_are_the_plans_own_figures():
    for seed in range(20):
        scenario = random_rescue(seed, (*EVERYTHING, *random.Random(seed).sample(MOVING_KEYS, 1)), 6, 3)
        plan = random_rescue_plan(scenario, seed)
        risk = risk_of(scenario, plan, runs=3, spread=0, sailing_spread=0)
        assert risk.mct == (plan.mct, plan.mct)
        assert risk.wait == (plan.wait and pytest.approx((plan.wait, plan.wait), abs=1e-6))
        assert {limit.chance for limit in risk.limits} <= {0, 1}


def test_the_seed_alone_decides_the_draws(monkeypatch):
    scenario, plan = channel(), channel_plan(channel())
    first = risk_of(scenario, plan, runs=500)
    assert risk_of(scenario, plan, runs=500, seed=2) != first
    monkeypatch.setattr(chances, "_CHUNK_RUNS", 7)
    in_chunks = Chances(Voyages(scenario), Assumptions(runs=500))
    assert in_chunks.of(plan) == first
    assert in_chunks.of(replace(plan, id=2)) == replace(first, id=2)


@pytest.mark.parametrize(("spread", "margin"), [(0.1, 0.15), (0.2, 0.3), (1.5, None)])
def test_the_margin_to_try_covers_nine_replays_in_ten(spread, margin):
    # The 90th percentiles are 1.136, 1.289 and 4.02 times the median. The second task is far from its limit.
    scenario, plan = side_by_side({"deadline": 101}, {"deadline": 10_000})
    assert Chances(Voyages(scenario), Assumptions(MANY, spread)).margin_for(plan) == margin
