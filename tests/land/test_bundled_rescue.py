import pytest

import mrtas_cli
from mrtas_cli.views.itinerary import itineraries


@pytest.fixture(scope="module")
def result():
    return mrtas_cli.solve(mrtas_cli.load("rescue"), generations=30, threads=1)


def test_its_plans_show_each_feature_at_work(result):
    scenario = result.scenario
    assert result.warnings == ()
    assert "OpenStreetMap" in scenario.coast.credit
    assert len(result.plans) > 1
    for plan in result.plans:
        assert plan.undone == ("dinghy",)
        assert len(plan.slots_of("tow")) == 2
        assert plan.slots_of("swimmers")[0].end < 30
        assert {way.usv for way in plan.returns} == {slot.usv for slot in plan.schedule}
        assert any(scenario.haven_by_id[call.haven].refuels for call in plan.calls)
        assert any(len(stage.waypoints) > 2 for boat in itineraries(scenario, plan) for stage in boat.stages)


def test_its_events_apply_to_every_plan(result):
    for plan in result.plans:
        after = mrtas_cli.replan(result, "rescue-events", plan=plan.id, generations=5, threads=1)
        assert after.plans[0].slots_of("diver")
        assert after.plans[0].undone == ("dinghy",)
