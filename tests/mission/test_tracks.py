"""Drift lines, search patterns and tracks, against shapely and against spherical trigonometry."""

import math
import pickle
import random
from dataclasses import replace

import numpy as np
import pytest
import shapely

from mrtas_cli.mission.geo import EARTH_RADIUS_NM, Position, Waters
from mrtas_cli.mission.movement import FARTHEST_DRIFT_MILES, Drift, SearchArea
from mrtas_cli.mission.patterns import expanding_square, pattern_points
from mrtas_cli.mission.scenario import Haven, Scenario, Task, Usv
from tests.coasts import ISLAND, at, coast_of, lagoon, metres, random_islands

MILE = 1852
miles = Waters().miles
PLACES = [Position(0, 10), Position(70, 20), Position(-17, 179.99), Position(70, -179.95)]


def tracks_of(position, coast=None, havens=(), **keys):
    task = Task("work", duration=1, position=position, **keys)
    fleet = (Usv("boat", position=position, speed=10),)
    return Scenario("moving", fleet, (task,), coast=coast, havens=havens).tracks, task


def east_and_north(centre, position):
    """By the initial course and the distance."""
    lat, other, turn = map(math.radians, (centre.lat, position.lat, position.lon - centre.lon))
    course = math.atan2(
        math.sin(turn) * math.cos(other),
        math.cos(lat) * math.sin(other) - math.sin(lat) * math.cos(other) * math.cos(turn),
    )
    return miles(centre, position) * np.array([math.sin(course), math.cos(course)])


def strip(points, spacing):
    line = shapely.LineString(points) if len(points) > 1 else shapely.Point(points[0])
    return line.buffer(spacing / 2 * (1 + 1e-6), cap_style="square", join_style="mitre")


def test_the_square_sets_out_north_and_turns_to_starboard():
    assert expanding_square(SearchArea(3, 1))[:7] == [
        (0, 0),
        (0, 1),
        (1, 1),
        (1, -1),
        (-1, -1),
        (-1, 2),
        (2, 2),
    ]


@pytest.mark.parametrize("radius", [0.1, 0.15, 0.16, 0.3, 0.45, 0.46, 1, 2.2, 7])
def test_a_pattern_covers_its_circle_and_no_shorter_one_does(radius):
    area, circle = SearchArea(radius, 0.3), shapely.Point(0, 0).buffer(radius, quad_segs=2000)
    corners = expanding_square(area)
    assert len(corners) == pattern_points(area)
    assert strip(corners, 0.3).covers(circle)
    if len(corners) > 1:
        east, north = corners[-1]
        assert not strip([*corners[:-1], (east, north - 0.003)], 0.3).covers(circle)


def test_the_points_of_an_absurd_pattern_are_counted_at_once():
    assert pattern_points(SearchArea(1e300, 1e-300)) > 10**15


@pytest.mark.parametrize("datum", PLACES)
def test_a_pattern_keeps_its_shape_anywhere(datum):
    tracks, task = tracks_of(datum, search=SearchArea(4, 0.5))
    points = [east_and_north(datum, point) for point in tracks.points(task, 0, 60)]
    assert np.allclose(points, expanding_square(task.search), atol=1e-6)
    assert tracks.track(task, 0).miles == pytest.approx(shapely.LineString(points).length, rel=1e-5)


@pytest.mark.parametrize("seen_at", PLACES)
@pytest.mark.parametrize("toward", [0, 90, 170, 300])
def test_a_target_drifts_from_when_it_was_seen(seen_at, toward):
    tracks, task = tracks_of(seen_at, drift=Drift(2, toward), seen=-30)
    course = math.radians(toward)
    drifted = east_and_north(seen_at, tracks.position_at(task, 150))
    assert drifted == pytest.approx((6 * math.sin(course), 6 * math.cos(course)), abs=1e-6)
    assert tracks.position_at(task, -40) == seen_at
    assert tracks.way_out(task, 150, 200) == tracks.way_in(task, 150)


@pytest.mark.parametrize("lat", [90, 89.99, -90])
def test_a_drift_crosses_a_pole_and_ends_where_the_target_is_lost(lat):
    tracks, task = tracks_of(Position(lat, 0), drift=Drift(2, 0))
    assert miles(task.position, tracks.position_at(task, 60)) == pytest.approx(2)
    assert miles(task.position, tracks.position_at(task, 1e12)) == pytest.approx(FARTHEST_DRIFT_MILES)
    assert tracks.lost_at(task) == pytest.approx(30 * FARTHEST_DRIFT_MILES)
    assert tracks.strands_at(task) is None


def test_a_drifting_pattern_is_timed_through_the_water_and_shifted_point_by_point():
    tracks, task = tracks_of(PLACES[2], search=SearchArea(1, 0.5), drift=Drift(1, 90))
    square = np.array(expanding_square(task.search))
    marks = np.append(0, np.cumsum(np.hypot(*np.diff(square, axis=0).T)))
    hours = 1 + 2 * marks / marks[-1]
    points = tracks.points(task, 60, 180)
    expected = square + np.outer(hours, (1, 0))
    assert np.allclose([east_and_north(task.position, point) for point in points], expected, atol=1e-3)
    assert tracks.track(task, 60).miles == pytest.approx(marks[-1])
    assert (points[0], points[-1]) == (tracks.way_in(task, 60), tracks.way_out(task, 60, 180))
    reached = tracks.reached(task, 60, 180, marks[3] / marks[-1])
    assert miles(reached.position, points[3]) < 1e-6


@pytest.mark.parametrize("drift", [None, Drift(1, 45)])
def test_a_search_goes_on_from_the_point_reached(drift):
    tracks, task = tracks_of(PLACES[1], search=SearchArea(2, 0.5, done=0.2), drift=drift)
    reached = tracks.reached(task, 0, 100, 0.5)
    rest = replace(task, search=SearchArea(2, 0.5, reached.done))
    assert reached.done == pytest.approx(0.6)
    assert miles(tracks.way_in(rest, 50), reached.position) < 1e-4
    assert tracks.track(rest, 50).miles == pytest.approx(tracks.track(task, 0).miles / 2)


def test_a_tow_goes_round_land_to_its_haven():
    quay, via = Haven("quay", at(3000, 4000)), (at(3000, 0),)
    tracks, task = tracks_of(at(-3000, 0), coast_of(ISLAND), (quay,), via=via, to="quay")
    line = shapely.LineString(metres(tracks.points(task, 0, 60)))
    assert line.distance(ISLAND) == pytest.approx(100, abs=1)
    assert tracks.track(task, 0).miles == pytest.approx(line.length / MILE, rel=1e-5)
    assert tracks.way_out(task, 0, 60) == quay.position
    for share, ahead in (0, via), (0.5, via), (0.7, ()), (1, ()):
        reached = tracks.reached(task, 0, 60, share)
        assert metres([reached.position])[0] == pytest.approx(
            line.interpolate(share, normalized=True).coords[0], abs=1
        )
        assert reached.via == ahead


@pytest.mark.parametrize(
    ("coast", "start", "end"),
    [
        (coast_of(ISLAND), (-4000, 0), -1005),
        # It starts inside the clearance, and then just inland.
        (coast_of(ISLAND), (-1050, 0), -1005),
        (coast_of(ISLAND), (-990, 0), -1001),
        # The clearance closes the entrance, so no USV could follow it into the lagoon.
        (coast_of(shapely.affinity.rotate(lagoon(100), 180, (0, 0))), (-6000, 0), -2400),
    ],
)
def test_a_drift_ends_at_the_shore(coast, start, end):
    tracks, task = tracks_of(at(*start), coast, drift=Drift(1, 90))
    stranded = tracks.position_at(task, 1e6)
    assert metres([stranded])[0] == pytest.approx((end, 0), abs=200 if end == -2400 else 1)
    assert tracks.strands_at(task) == pytest.approx(60 * miles(task.position, stranded), abs=0.5)
    assert tracks.lost_at(task) is None
    assert coast.waters_at(100).miles(at(-9000, 0), stranded) < math.inf


def test_a_drift_passes_a_headland_inside_the_clearance():
    tracks, task = tracks_of(at(-4000, 1050), coast_of(ISLAND), drift=Drift(1, 90))
    assert tracks.strands_at(task) is None


def test_a_drift_ends_at_the_edge_of_a_cut():
    coast = coast_of(ISLAND)
    coast.area = coast.land.area = (-0.1, 9.9, 0.1, 10.1)
    tracks, task = tracks_of(at(0, 3000), coast, drift=Drift(1, 0))
    stopped = tracks.position_at(task, 1e6)
    assert 0 < math.radians(0.1 - stopped.lat) * EARTH_RADIUS_NM * MILE < 10
    assert coast.waters_at(100).miles(at(0, -3000), stopped) < math.inf


@pytest.mark.parametrize("seed", range(6))
def test_a_pattern_keeps_off_the_land_and_sails_all_its_legs_in_the_open(seed):
    islands = random_islands(seed, 6)
    land, datum = shapely.union_all(islands), (-5500, 0)
    tracks, task = tracks_of(at(*datum), coast_of(*islands), search=SearchArea(4, 0.4))
    line = shapely.LineString(metres(tracks.points(task, 0, 60)))
    square = shapely.LineString(np.array(expanding_square(task.search)) * MILE + datum)
    # At a sharp cape the mitred clearance reaches nearly half as far again.
    sea = max(shapely.get_parts(shapely.box(-2e4, -2e4, 2e4, 2e4) - land.buffer(150)), key=shapely.area)
    assert square.intersects(land)
    assert line.distance(land) > 99
    assert line.buffer(1).covers(square & sea)

    drifting = replace(task, drift=Drift(0.5, 80))
    points = tracks.points(drifting, 30, 400)
    assert not shapely.LineString(metres(points)).intersects(land)
    assert points[-1] == tracks.way_out(drifting, 30, 400)
    assert not land.intersects(shapely.Point(metres([tracks.reached(drifting, 30, 400, 0.7).position])))


def test_a_pattern_leaves_out_water_that_is_shut_in():
    tracks, task = tracks_of(at(-3000, 0), coast_of(lagoon(0)), search=SearchArea(2, 0.5))
    line = shapely.LineString(metres(tracks.points(task, 0, 60)))
    assert not line.intersects(shapely.box(-2500, -2500, 2500, 2500))


def test_passing_points_get_the_same_ways_and_are_not_stored():
    islands, rng = random_islands(1, 8), random.Random(1)
    task = Task("raft", duration=1, position=at(-7000, 0), drift=Drift(1, 90))
    fleet = (Usv("boat", position=at(7000, 0), speed=10),)
    scenario = Scenario("moving", fleet, (task,), coast=coast_of(*islands))
    waters, plain = scenario.waters, coast_of(*islands).waters_at(100)
    fixed = [task.position, fleet[0].position]
    waters.table(fixed)
    stored = len(scenario.coast.files("coast.geojson")["coast.legs.npz"])
    points = [at(rng.uniform(-5000, 5000), rng.uniform(-5000, 5000)) for _ in range(30)]
    places = [*fixed, None, *points, points[0]]
    assert np.allclose(waters.table(places), plain.table(places), atol=1e-9)
    for start, end in zip(points, [*fixed, *points], strict=False):
        assert waters.miles(start, end) == pytest.approx(plain.miles(start, end), abs=1e-9)
        assert np.allclose(metres(waters.path(start, end)), metres(plain.path(start, end)))
    assert len(scenario.coast.files("coast.geojson")["coast.legs.npz"]) == stored
    met = scenario.tracks.position_at(task, 1e6)
    assert pickle.loads(pickle.dumps(scenario)).tracks.position_at(task, 1e6) == met
