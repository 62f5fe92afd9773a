import itertools

import pytest

from mrtas_cli.mission.scenario import Switch
from mrtas_cli.scheduling.explain import Load, Wait, explain
from tests.missions import random_mission
from tests.replanning import channel, channel_plan
from tests.results import random_plan


def test_a_mission_worked_by_hand():
    why = explain(channel(), channel_plan(channel()))
    assert why.waits["far"] == Wait("transit", "near")
    assert why.waits["last"] == Wait("predecessor", "far", idle=10)
    assert why.critical_chain == ["near", "far", "last"]
    assert why.loads == [Load("A", 2, 20, 30, 50, 70, None), Load("B", 2, 35, 10, 55, 80, None)]


def test_switching_can_hold_a_task_up():
    scenario = channel(switching=(Switch("side", "last", 12),))
    why = explain(scenario, channel_plan(scenario))
    assert why.waits["last"] == Wait("switching", "side", switching=12)
    assert why.critical_chain == ["side", "last"]


def test_without_legs_the_critical_chain_fills_the_mission_and_loads_add_up():
    for seed in range(50):
        scenario = random_mission(seed)
        plan = random_plan(scenario, seed)
        why, slots = explain(scenario, plan), {slot.task: slot for slot in plan.schedule}
        chain = [slots[task] for task in why.critical_chain]
        assert (chain[0].start, chain[-1].end) == (0, plan.mct)
        assert all(first.end == second.start for first, second in itertools.pairwise(chain))
        assert sum(load.resource for load in why.loads) == pytest.approx(plan.rc)
