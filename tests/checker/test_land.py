"""The checker catches a router that is wrong on purpose."""

from dataclasses import replace

import numpy as np
import pytest
from shapely import Polygon, box

from mrtas_cli.checker import check_plan
from mrtas_cli.checker.land import LandCrossingCheck
from mrtas_cli.land import coast as coasts
from mrtas_cli.land.mending import Mended
from mrtas_cli.land.ways import CoastalWaters
from mrtas_cli.mission.geo import Position, along
from mrtas_cli.mission.scenario import Option, Scenario, Task, Usv
from mrtas_cli.scheduling.decoders import decode_lists
from mrtas_cli.scheduling.problem import Problem
from tests.coasts import DEGREE, ISLAND, at, coast_of, metres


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
    assert LandCrossingCheck(scenario).leg(at(-3000, 0), at(3000, 0)).fault == "has a way that lies on land"


def test_a_path_out_of_the_area_that_was_cut_is_caught(monkeypatch):
    monkeypatch.setattr(CoastalWaters, "path", lambda _, start, end: (start, at(0, 9000), end))
    scenario = replace(crossing(), coast=coast_of(ISLAND, cut=[9.95, -0.05, 10.05, 0.05]))
    assert "leaves the area" in LandCrossingCheck(scenario).leg(at(-3000, 0), at(3000, 0)).fault


def fault_of(path, *land, ends=None, **members):
    """What the checker says if the router gives this path between `ends`, which by default are its own."""
    scenario = replace(crossing(), coast=coast_of(*land, **members))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(CoastalWaters, "path", lambda *_: tuple(path))
        return LandCrossingCheck(scenario).leg(*(ends or (path[0], path[-1]))).fault


def test_a_leg_needs_a_path_unless_it_goes_nowhere():
    assert fault_of([], ISLAND, ends=(at(-3000, 0), at(3000, 0))) == "has no way by water"
    assert fault_of([], ISLAND, ends=(at(0, 0), at(0, 0))) is None


@pytest.mark.parametrize(
    ("given", "may_be_moved"),
    [((900, 0), True), ((1002, 0), True), ((1010, 0), False), ((0, 0), False)],
    ids=["on land", "at the shore", "on open water", "far inland"],
)
def test_only_a_position_by_the_shore_is_moved_out(given, may_be_moved):
    moved, far = at(1100, 0), at(3000, 0)
    fault = None if may_be_moved else "has a way that does not join its two positions"
    assert fault_of([moved, far], ISLAND, ends=(at(*given), far)) == fault
    assert fault_of([far, moved], ISLAND, ends=(far, at(*given))) == fault


def test_the_shore_is_as_many_metres_wide_at_a_high_latitude():
    island = box(-2000, 60 * DEGREE, 0, 60.01 * DEGREE)
    # A degree of longitude is half as long here, so this is 2.5 metres from the shore.
    given, moved, far = (at(east, 60.005 * DEGREE) for east in (5, 200, 3000))
    assert fault_of([moved, far], island, ends=(given, far)) is None


@pytest.mark.parametrize(
    ("position", "is_charted"),
    [((0.5, 10.5), True), ((-0.5, 9.5), True), ((0.25, 10.6), False), ((0.25, 9.4), False)],
)
def test_the_area_that_was_cut_includes_its_edges(position, is_charted):
    path = [Position(*position), Position(position[0], 10.25)]
    assert (fault_of(path, ISLAND, cut=[9.5, -0.5, 10.5, 0.5]) is None) == is_charted


@pytest.mark.parametrize(("north", "fault"), [(1650, "has a way that lies on land"), (1850, None)])
def test_a_slanting_shore_divides_land_from_water(north, fault):
    wedge = Polygon([(-1000, -3000), (3000, -3000), (3000, 1000), (-1000, 2000)])
    assert fault_of([at(0, north), at(10, north)], wedge) == fault


def test_a_lake_is_water():
    land = Polygon(box(-9000, -9000, 9000, 9000).exterior, [box(-5000, -5000, 5000, 5000).exterior])
    assert fault_of([at(-3000, 0), at(3000, 0)], land) is None


def test_a_long_leg_follows_the_great_circle():
    """From 60°N 10°E to 60°N 12°E, the great circle reaches 60.00378°N."""
    path = [Position(60, 10), Position(60, 12)]
    on_the_circle = box(0.99 * DEGREE, 60.0037 * DEGREE, 1.01 * DEGREE, 60.0039 * DEGREE)
    on_the_parallel = box(0.99 * DEGREE, 59.999 * DEGREE, 1.01 * DEGREE, 60.001 * DEGREE)
    assert "touches land after 60°00.00′N 010°00.00′E" in fault_of(path, on_the_circle)
    assert fault_of(path, on_the_parallel) is None


def test_land_beside_the_180th_meridian_is_found_from_both_sides():
    island = box(169.98 * DEGREE, -1000, 169.99 * DEGREE, 1000)
    assert "touches land" in fault_of([Position(0, 179.9), Position(0, -179.9)], island)
    assert fault_of([Position(0, 179.995), Position(0, -179.9)], island) is None


def test_a_rock_on_the_great_circle_is_found_anywhere_along_a_long_leg():
    start, end = Position(70, 10), Position(70.2, 13)
    for fraction in (0.13, 0.37, 0.81):
        rock = along(start, end, fraction)
        [(east, north)] = metres([rock])
        assert "touches land" in fault_of([start, end], box(east - 0.1, north - 0.1, east + 0.1, north + 0.1))


def test_land_is_found_far_from_the_first_island():
    far_island = box(2 * DEGREE, -1000, 2.01 * DEGREE, 1000)
    assert "touches land" in fault_of([at(1.99 * DEGREE, 0), at(2.02 * DEGREE, 0)], ISLAND, far_island)


def test_a_cut_of_open_sea_has_no_land():
    assert fault_of([at(-3000, 0), at(3000, 0)], cut=[9.5, -0.5, 10.5, 0.5]) is None
