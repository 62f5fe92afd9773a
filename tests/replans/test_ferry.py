"""The bundled sea mission and its events."""

from dataclasses import replace

import pytest

from mrtas_cli.checker import check_plan
from mrtas_cli.formats.events import load_events
from mrtas_cli.formats.load import load_scenario
from mrtas_cli.replanning.run import prepare, replan
from mrtas_cli.search.solve import solve
from mrtas_cli.settings.settings import settings_for


def solved(scenario):
    return solve(scenario, settings_for(scenario, {"generations": 60, "threads": 1}))


@pytest.fixture(scope="module")
def first():
    return solved(load_scenario("ferry"))


def test_the_ferry_has_a_real_trade_off(first):
    fastest, leanest = first.plans[0], first.plans[-1]
    assert len(first.plans) >= 5
    assert leanest.mct > 1.1 * fastest.mct
    assert fastest.rc > 1.1 * leanest.rc


def test_its_deadlines_and_its_endurance_bite(first):
    ferry = first.scenario
    free = replace(
        ferry,
        tasks=tuple(replace(task, deadline=None) for task in ferry.tasks),
        usvs=tuple(replace(usv, endurance=None) for usv in ferry.usvs),
    )
    broken = {violation.kind for plan in solved(free).plans for violation in check_plan(ferry, plan)}
    assert broken == {"deadline", "endurance"}


def test_its_events_apply_to_every_plan_and_leave_a_feasible_mission(first):
    events = load_events("ferry-events", first.scenario)
    jobs = [prepare(first, plan, events, {"generations": 20, "threads": 1}) for plan in first.plans]
    for job in [*jobs[:: len(jobs) // 5], jobs[-1]]:
        assert replan(job).advice.action == "switch"
