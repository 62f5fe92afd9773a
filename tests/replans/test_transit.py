"""Transit times worked by hand: a degree of latitude is about 60 nautical miles."""

import pytest

from mrtas_cli.checker import check_plan
from mrtas_cli.mission.geo import Position
from mrtas_cli.mission.scenario import Option, Scenario, Task, Usv
from mrtas_cli.scheduling.decoders import decode
from mrtas_cli.scheduling.problem import Chromosome, Problem


def only_slot(start, end, *, own_sea_state=None, **mission):
    usv = Usv("1", position=start, speed=20, transit_resource=2)
    task = Task("1", options=(Option("1", 10, 5),), position=end, sea_state=own_sea_state)
    scenario = Scenario("One leg", (usv,), (task,), **mission)
    plan = decode(Problem(scenario), Chromosome([0], [0]), "greedy").plan
    assert check_plan(scenario, plan) == []
    return plan.schedule[0]


@pytest.mark.parametrize(("sea_state", "minutes"), [(1, 180), (3, 232), (5, 327)])
def test_a_degree_of_latitude_at_20_knots(sea_state, minutes):
    slot = only_slot(Position(57, 9), Position(58, 9), sea_state=sea_state)
    assert slot.depart == 0
    assert slot.arrive == slot.start == pytest.approx(minutes, rel=0.005)
    assert slot.end - slot.start == pytest.approx(10)
    assert slot.transit_resource == pytest.approx(2 * minutes, rel=0.005)


@pytest.mark.parametrize(("mission", "task"), [(1, 5), (5, 1)])
def test_the_rougher_end_sets_the_speed(mission, task):
    slot = only_slot(Position(57, 9), Position(58, 9), sea_state=mission, own_sea_state=task)
    assert slot.arrive == pytest.approx(327, rel=0.005)


@pytest.mark.parametrize(("time_unit", "time"), [("h", 3), ("s", 10_800)])
def test_transit_is_in_the_missions_time_unit(time_unit, time):
    assert only_slot(Position(0, 0), Position(1, 0), time_unit=time_unit).arrive == pytest.approx(
        time, rel=0.005
    )


def test_a_degree_across_the_180th_meridian_at_60_north_is_30_miles():
    assert only_slot(Position(60, 179.5), Position(60, -179.5)).arrive == pytest.approx(90, rel=0.005)
