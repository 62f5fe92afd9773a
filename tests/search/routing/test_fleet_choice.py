"""Missions whose leanest plan no single insertion leads to, since a whole route must change its USV."""

from dataclasses import replace

import pytest

import mrtas_cli
from mrtas_cli.mission.scenario import Option, Scenario
from tests.search.routing.line_missions import task, usv


def leanest_plan(usvs, tasks, seed):
    """The search is kept short, since a long one gets there by smaller steps as well."""
    scenario = Scenario("line", tuple(usvs), tuple(tasks))
    [plan] = mrtas_cli.solve(scenario, focus="leanest", generations=1, seed=seed, threads=1).plans
    return plan


@pytest.mark.parametrize("seed", range(10))
def test_a_large_usv_that_is_dear_for_one_task_is_launched_for_several(seed):
    """Each skiff can take one party, for 20. The ship spends 80 on its way, and then 1 on each party."""
    skiffs = [usv(f"skiff{number}", 10, capacity=1) for number in range(8)]
    options = (Option("ship", 1, 1), *(Option(skiff.id, 1, 20) for skiff in skiffs))
    tasks = [task(f"party{number}", 10, options=options, persons=1) for number in range(8)]
    plan = leanest_plan([usv("ship", -30, capacity=8), *skiffs], tasks, seed)
    assert set(plan.usvs) == {"ship"}
    assert plan.rc == 80 + 8


@pytest.mark.parametrize("seed", range(10))
def test_two_full_boats_trade_routes_so_that_the_thrifty_one_sails_farther(seed):
    """Each has room for the north or the south, but not both. Those round trips are 120 and 100 miles."""
    usvs = [
        usv("a", capacity=30, end="start"),
        replace(usv("b", capacity=30, end="start"), transit_resource=3),
    ]
    north = [task(f"north{number}", 60 - number, resource=0, by="ab", persons=1) for number in range(30)]
    south = [task(f"south{number}", number - 50, resource=0, by="ab", persons=1) for number in range(30)]
    plan = leanest_plan(usvs, north + south, seed)
    assert {slot.task for slot in plan.schedule if slot.usv == "a"} == {each.id for each in north}
    assert plan.rc == pytest.approx(2 * 120 + 3 * 100, abs=1)
