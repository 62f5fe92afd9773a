"""The checker catches a router that is wrong on purpose."""

from dataclasses import replace

import numpy as np
import pytest
from shapely import Polygon, box

from mrtas_cli.checker import check_plan
from mrtas_cli.checker.land import Soundings
from mrtas_cli.land import coast as coasts
from mrtas_cli.land.mending import Mended
from mrtas_cli.land.ways import CoastalWaters
from mrtas_cli.mission.scenario import Option, Scenario, Task, Usv
from mrtas_cli.scheduling.decoders import decode_lists
from mrtas_cli.scheduling.problem import Problem
from tests.coasts import ISLAND, at, coast_of


def crossing(*land, goal=(3000, 0)):
    boat = Usv("boat", position=at(-3000, 0), speed=10)
    task = Task("raft", options=(Option("boat", 5, 1),), position=at(*goal))
    return Scenario("crossing", (boat,), (task,), coast=coast_of(*land) if land else None)


def planned(scenario):
    return decode_lists(Problem(scenario), ["raft"], ["boat"], "greedy").plan


def kinds(scenario, plan):
    return {violation.kind for violation in check_plan(replace(scenario), plan)}


@pytest.mark.parametrize("goal", [(3000, 0), (1020, 0), (950, 0), (1000, 0)])
def test_a_way_round_the_land_passes(goal):
    scenario = crossing(ISLAND, goal=goal)
    assert kinds(scenario, planned(scenario)) == set()


def test_a_plan_timed_for_the_straight_line_leaves_too_little_time():
    assert "transit" in kinds(crossing(ISLAND), planned(crossing()))


def test_a_table_that_is_shorter_than_the_path_is_caught(monkeypatch):
    miles = CoastalWaters.miles
    monkeypatch.setattr(CoastalWaters, "miles", lambda *ends: miles(*ends) - 0.01)
    scenario = crossing(ISLAND)
    assert "transit" in kinds(scenario, planned(scenario))


@pytest.mark.parametrize("land", [ISLAND, box(0, -0.2, 0.5, 0.2)], ids=["island", "rock"])
def test_a_path_over_land_is_caught(land, monkeypatch):
    monkeypatch.setattr(CoastalWaters, "path", lambda _, start, end: (start, end))
    assert kinds(crossing(land), planned(crossing())) == {"land"}


def test_a_path_that_stops_short_is_caught(monkeypatch):
    scenario = crossing(ISLAND)
    plan, path = planned(scenario), CoastalWaters.path
    monkeypatch.setattr(CoastalWaters, "path", lambda waters, start, _: path(waters, start, at(2900, 0)))
    assert "land" in kinds(scenario, plan)


@pytest.mark.parametrize(
    "land",
    [
        Polygon(
            box(-9000, -9000, 9000, 9000).exterior, [box(-5000, -5000, 5000, 5000).exterior, ISLAND.exterior]
        ),
        Polygon(box(0, 500, 100, 600).exterior, [ISLAND.exterior]),
        Polygon([(0, 900), (0, -900), (0, 900), (100, 1000), (-100, 1000)]),
    ],
    ids=["island in a lake", "hole first", "breakwater"],
)
def test_land_that_the_planner_loses_in_mending_is_caught(land, monkeypatch):
    far_rock = np.array([box(10.5, 0.5, 10.6, 0.6)])
    monkeypatch.setattr(coasts, "mend", lambda *_: Mended(far_rock, far_rock[:0], is_tidy=False))
    scenario = crossing(land)
    assert kinds(scenario, planned(scenario)) == {"land"}


@pytest.mark.parametrize("holes", [0, 1], ids=["once", "drawn twice"])
def test_a_path_that_never_leaves_the_land_is_caught(holes, monkeypatch):
    monkeypatch.setattr(CoastalWaters, "path", lambda _, start, end: (start, end))
    ring = box(-9000, -9000, 9000, 9000).exterior
    scenario = crossing(Polygon(ring, [ring] * holes))
    assert Soundings(scenario).leg(at(-3000, 0), at(3000, 0))[1] == "has a way that lies on land"


def test_a_path_out_of_the_area_that_was_cut_is_caught(monkeypatch):
    monkeypatch.setattr(CoastalWaters, "path", lambda _, start, end: (start, at(0, 9000), end))
    scenario = replace(crossing(), coast=coast_of(ISLAND, cut=[9.95, -0.05, 10.05, 0.05]))
    assert "leaves the area" in Soundings(scenario).leg(at(-3000, 0), at(3000, 0))[1]
