"""Visits to a crowd that take no time, among other stops at the same instant."""

import pytest

from mrtas_cli.checker import check_plan
from mrtas_cli.formats.load import parse_scenario
from mrtas_cli.replanning.apply import apply_events
from tests.ferry import decoded
from tests.formats.test_crowd_keys import fault_of
from tests.replans.test_persons import events_of

AT_QUAY = "position: 54°N 10°E"
AT_SEA = "position: 54.1°N 10°E"
INSTANT = "duration: 0, resource: 1, boarding: 0"


def read(*tasks):
    text = f"""\
usvs: [{{id: a, {AT_QUAY}, speed: 20, capacity: 4}}, {{id: b, {AT_QUAY}, speed: 20}}]
havens: [{{id: quay, {AT_QUAY}}}]
tasks:
"""
    return parse_scenario((text + "".join(f"  - {{{task}}}\n" for task in tasks)).encode(), "m.yaml")


@pytest.mark.parametrize("position", [f", {AT_QUAY}", ""], ids=["at the haven", "no positions"])
def test_a_crowd_that_can_be_landed_in_no_time_is_a_fault_with_its_line(position):
    fault = fault_of(read, f"id: raft, persons: 2, {INSTANT}{position}")
    assert fault.where == "m.yaml:4"
    assert "task raft, the way to haven quay and a call there all take no time" in fault.cause
    assert ("move the task" in fault.remedy) == bool(position)


@pytest.mark.parametrize(
    "keys",
    [
        f"persons: 1, {INSTANT}",
        "persons: 2, duration: 0, resource: 1",
        "persons: 2, boarding: 0, assigned: b, "
        "options: [{usv: a, duration: 0, resource: 1}, {usv: b, duration: 1, resource: 1}]",
    ],
    ids=["one person", "no crowd", "the quick USV is not eligible"],
)
def test_a_task_that_cannot_get_two_visits_at_one_instant_is_read(keys):
    assert read(f"id: raft, {AT_QUAY}, {keys}").tasks[0].id == "raft"


@pytest.mark.parametrize(
    "event", ["move: {task: raft, POSITION}", f"add_task: {{id: new, persons: 2, {INSTANT}, POSITION}}"]
)
def test_an_event_may_put_such_a_crowd_near_the_haven_but_not_at_it(event):
    scenario = read(f"id: raft, persons: 2, {INSTANT}, {AT_SEA}")

    def apply(position):
        events = events_of(scenario, 0, event.replace("POSITION", position))
        return apply_events(scenario, decoded(scenario, "raft:a*2 quay:a"), events)

    fault = fault_of(apply, AT_QUAY)
    assert fault.where == "e.yaml:3"
    assert "cannot be told apart" in fault.cause
    assert apply("position: 54.0001°N 10°E").scenario.tasks[-1].position.lat == 54.0001


def test_a_visit_keeps_its_place_among_stops_at_one_instant_when_the_usv_comes_back():
    scenario = read(
        f"id: raft, persons: 7, {INSTANT}, {AT_SEA}", f"id: buoy, duration: 0, resource: 1, {AT_SEA}"
    )
    plan = decoded(scenario, "raft:a*4 buoy:a quay:a raft:a*3 quay:a")
    assert [stop.id for stop in plan.stops()["a"]] == ["raft", "buoy", "quay", "raft", "quay"]
    assert not check_plan(scenario, plan)
