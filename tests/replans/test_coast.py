"""A boat part-way along a leg that bends round an island."""

from dataclasses import replace

import pytest

from mrtas_cli.checker import check_plan
from mrtas_cli.mission.events import Cancel, Events, UsvAt
from mrtas_cli.mission.scenario import Option, Scenario, Task, Usv
from mrtas_cli.replanning.apply import apply_events
from mrtas_cli.replanning.carry import carry_over
from mrtas_cli.scheduling.decoders import decode_stops
from mrtas_cli.scheduling.problem import Problem
from tests.coasts import ISLAND, at, coast_of, lagoon, metres


def crossing(land=ISLAND):
    """From 3 km west of the island's middle to 3 km east of it and back, by its north side."""
    boat = Usv("A", position=at(-3000, 300), speed=10, transit_resource=1, end="start")
    tasks = tuple(Task(name, options=(Option("A", 5, 1),), position=at(3000, 300)) for name in "xy")
    scenario = Scenario("Crossing", (boat,), tasks, coast=coast_of(land))
    return scenario, decode_stops(Problem(scenario), [(0, 0), (1, 0)])


def after(scenario, plan, now, *events):
    changed = apply_events(scenario, plan, Events(now, events)).scenario
    return changed, carry_over(Problem(changed), plan)


def test_half_way_a_boat_lies_off_the_island_and_not_on_it():
    scenario, plan = crossing()
    changed, _ = after(scenario, plan, plan.schedule[0].arrive / 2)
    [(east, north)] = metres([changed.progress.passages[0].position])
    assert (abs(east) < 20, 1100 <= north < 1160) == (True, True)


def test_replans_along_the_way_out_and_home_cost_no_time():
    scenario, plan = first = crossing()
    for now in range(3, int(plan.mct), 3):
        scenario, (plan, obstacles) = after(scenario, plan, now)
        assert (obstacles, check_plan(scenario, plan)) == ([], [])
        assert plan.mct == pytest.approx(first[1].mct, abs=0.1)


def test_the_checker_refuses_times_that_only_a_leg_over_land_would_keep():
    scenario, _ = crossing()
    straight = decode_stops(Problem(replace(scenario, coast=None)), [(0, 0), (1, 0)])
    assert check_plan(scenario, straight)[0].kind == "transit"


def test_a_boat_that_is_sighted_in_closed_water_can_do_no_more():
    scenario, plan = crossing(lagoon(entrance=0))
    changed, carried = after(scenario, plan, 1, UsvAt("A", at(0, 0)), Cancel("y"))
    assert carried == (None, ["USV A has no way by water to task x"])
    assert "land" in [
        violation.kind for violation in check_plan(changed, replace(plan, schedule=plan.schedule[:1]))
    ]
