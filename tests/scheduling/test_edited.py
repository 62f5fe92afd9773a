"""The legs of a schedule that was written by hand."""

import math
from dataclasses import replace

import pytest

from mrtas_cli.checker import check_plan
from mrtas_cli.mission.geo import EARTH_RADIUS_NM, Position
from mrtas_cli.scheduling.edited import EditedRow, plan_from_edited_rows
from mrtas_cli.scheduling.voyages import Voyages
from tests.harbour import harbour


def legs(scenario, *rows):
    plan = plan_from_edited_rows(Voyages(scenario), [EditedRow("task", *row) for row in rows])
    return [(slot.depart, slot.arrive) for slot in plan.schedule]


@pytest.mark.parametrize(("depart", "leg"), [(None, (0, 10)), (5, (5, 15)), (6, (0, 10)), (-1, (0, 10))])
def test_a_later_departure_stands_if_the_usv_is_there_in_time(depart, leg):
    assert legs(harbour(), ("raft", "A", 15, None, depart)) == [leg]


def test_after_a_stop_that_lies_within_another_the_usv_goes_on_from_the_outer_one():
    rows = ("raft", "A", 10, 40), ("swimmers", "A", 15, 20), ("tow", "A", 60)
    assert legs(harbour(), *rows)[2] == (40, 50)


@pytest.mark.parametrize(("arrive", "taken"), [(None, 10), (10, 10), (10.01, 10.01), (10.02, 10)])
def test_a_leg_that_falls_on_a_step_of_time_may_be_rounded_to_either_side(arrive, taken):
    # A hair over ten minutes, by no more than floating point can add to a distance.
    scenario = harbour(raft={"position": Position(math.degrees(10 / EARTH_RADIUS_NM) * (1 + 1e-11), 0)})
    scenario = replace(scenario, tasks=scenario.tasks[:1])
    row = EditedRow("task", "raft", "A", start=taken, arrive=arrive)
    plan = plan_from_edited_rows(Voyages(scenario), [row])
    assert plan.schedule[0].arrive == taken
    assert check_plan(scenario, plan) == []


@pytest.mark.parametrize(
    "rows",
    [
        [("raft", "A", 10), ("tow", "A", 60), ("tow", "B", 43), ("swimmers", "B", 55)],
        [("raft", "A", 90), ("raft", "A", 10), ("tow", "A", 43), ("tow", "B", 43), ("swimmers", "B", 55)],
    ],
    ids=["a team that starts apart", "a task that stands twice"],
)
def test_rows_are_never_blamed_for_a_wait_or_a_lateness_that_they_do_not_state(rows):
    scenario = harbour(raft={"deadline": 30}, tow={"deadline": 55})
    edited = [EditedRow("task", *row) for row in rows]
    plan = plan_from_edited_rows(Voyages(scenario), edited, allow_late=True)
    kinds = {violation.kind for violation in check_plan(scenario, plan)}
    assert kinds
    assert not kinds & {"wait", "lateness"}
