import itertools
from dataclasses import replace

import pytest

from mrtas_cli.mission.scenario import Switch
from mrtas_cli.mission.stops import Return
from mrtas_cli.scheduling.explain import Load, Wait, explain
from tests.harbour import harbour, harbour_plan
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


def test_the_papers_chromosome_brings_boats_home_too():
    scenario = channel(usvs=tuple(replace(usv, end="start") for usv in channel().usvs))
    plan = channel_plan(scenario)
    assert (plan.returns, plan.mct, plan.rc) == ((Return("A", 50, 80, 30), Return("B", 55, 65, 10)), 80, 190)
    assert explain(scenario, plan).critical_chain == ["near", "far"]


def test_a_team_waits_for_its_last_member_and_loads_count_calls_and_returns():
    why = explain(harbour(), harbour_plan(harbour()))
    assert why.waits["tow"] == Wait("transit", "raft")
    assert why.critical_chain == ["raft", "tow", "swimmers"]
    assert why.loads == [Load("A", 2, 20, 50, 73, 77, None, 42), Load("B", 2, 15, 44, 82, 56, None)]


@pytest.mark.parametrize("missing", ["depart", "arrive"])
def test_a_stored_leg_that_lacks_one_of_its_times_counts_as_no_sailing(missing):
    plan = harbour_plan(harbour())
    *others, swimmers = plan.schedule
    damaged = replace(plan, schedule=(*others, swimmers._replace(**{missing: None})))
    # B sails for 44 minutes in all, and 2 of them to the swimmers.
    assert explain(harbour(), damaged).loads[1].transit == 42
