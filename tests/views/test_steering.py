"""Exported routes, as each device joins their points, beside the planned way and the land."""

import json
import random
from pathlib import Path

import gpxpy
import numpy as np
import pytest
import shapely

from mrtas_cli.land.coast import Coastline
from mrtas_cli.land.projection import Projection
from mrtas_cli.mission.geo import Position, along
from mrtas_cli.mission.scenario import Option, Scenario, Task, Usv
from mrtas_cli.runs.briefing import write_briefing
from mrtas_cli.views.itinerary import itineraries
from tests import devices
from tests.briefings import sampled_result


def coast(*shapes):
    geometry = shapely.GeometryCollection(shapes).__geo_interface__
    return Coastline(json.dumps(geometry).encode(), Path("coast.geojson"), b"")


def one_leg(start, end, **keys):
    boat, work = Usv("a", position=start, speed=20), Task("t", options=(Option("a", 5, 1),), position=end)
    return sampled_result(Scenario("one leg", (boat,), (work,), **keys), draws=1)


def exported(result, folder):
    """For each device, the points that it is given, and the chart on which it joins them."""
    list(write_briefing(result, folder, ["gpx", "geojson", "waypoints", "qgc"]))
    (route,) = gpxpy.parse((folder / "routes.gpx").read_text("utf-8")).routes
    yield [Position(point.latitude, point.longitude) for point in route.points], devices.MERCATOR
    features = json.loads((folder / "routes.geojson").read_bytes())["features"]
    (line,) = [feature["geometry"] for feature in features if feature["properties"]["kind"] == "route"]
    corners = shapely.get_coordinates(shapely.geometry.shape(line))
    yield [Position(lat, lon) for lon, lat in corners], devices.PLAIN_CHART
    for name in ("mission-a.waypoints", "mission-a.plan"):
        points = [stay.position for stay in devices.sail(devices.items_in(folder / name))]
        yield points, devices.flat_frame(points[0])


def assert_followed(result, folder, most_points):
    """Measured on the gnomonic plane, where the planned way is straight."""
    scenario = result.scenario
    way = scenario.waters.path(scenario.usvs[0].position, scenario.tasks[0].position)
    plane = Projection(along(way[0], way[-1], 0.5))
    planned = shapely.LineString([plane.point(position) for position in way])
    for points, chart in exported(result, folder):
        assert len(points) <= most_points
        steered = shapely.LineString(plane.to_plane(devices.track(points, chart)))
        assert shapely.hausdorff_distance(steered, planned) <= 50
        if scenario.coast:
            shores = shapely.segmentize(shapely.get_rings(scenario.coast.polygons), 0.005)
            land = shapely.transform(shapely.MultiLineString(list(shores)), plane.to_plane)
            assert steered.distance(land) >= min(scenario.clearance, planned.distance(land)) - 0.5


@pytest.mark.parametrize(
    ("start", "end", "most_points"),
    [
        ((59, -6), (59, -4.4), 5),
        ((59, -6), (59, -5.8), 2),
        ((-70, 179), (-70.5, -178), 11),
        ((78, 10), (79, 16), 17),
        ((-4, 20), (4, 27), 20),
        ((50, 0), (53, 0), 2),
    ],
)
def test_on_the_open_sea_no_device_strays_50_m(start, end, most_points, tmp_path):
    assert_followed(one_leg(Position(*start), Position(*end)), tmp_path, most_points)


@pytest.mark.parametrize("clearance", [0, 20, 100, 1000])
@pytest.mark.parametrize("lon", [-5.2, -5.43, -5.9])
@pytest.mark.parametrize("spare", [-10, 5], ids=["rounded", "just cleared"])
def test_a_long_leg_keeps_its_clearance_from_a_skerry_on_the_devices_side(clearance, lon, spare, tmp_path):
    start, end = Position(59, -6), Position(59, -4.4)
    north = along(start, end, (lon + 6) / 1.6).lat - (clearance + spare) / 111_195
    land = coast(shapely.box(lon - 0.002, north - 0.003, lon + 0.002, north))
    assert_followed(one_leg(start, end, coast=land, clearance=clearance), tmp_path, most_points=16)


@pytest.mark.parametrize("west", [3, 179.8])
def test_a_box_is_rounded_by_its_two_corners_at_the_planned_miles_and_times(west, tmp_path):
    start, end = Position(55.02, west - 0.05), Position(55.02, (west + 0.55 + 180) % 360 - 180)
    result = one_leg(start, end, coast=coast(shapely.box(west, 55, west + 0.5, 55.2)))
    assert len(result.scenario.waters.path(start, end)) > 40
    (stage,) = itineraries(result.scenario, result.plans[0])[0].stages
    assert len(stage.waypoints) == 3
    miles = np.cumsum([point.miles for point in stage.waypoints])
    assert miles[-1] == pytest.approx(result.scenario.waters.miles(start, end))
    assert [point.time for point in stage.waypoints] == pytest.approx(miles / 20 * 60, abs=0.01)
    # A map's line has two more points where it is cut at the 180th meridian.
    assert_followed(result, tmp_path, most_points=4 if west == 3 else 6)


@pytest.mark.parametrize("seed", range(12))
def test_among_large_and_round_islands_every_device_keeps_the_clearance(seed, tmp_path):
    rng = random.Random(seed)
    lat, clearance = rng.choice([-60, 35, 70]), rng.choice([5, 100, 300])
    islands = [
        shapely.Point(lon, lat + rng.uniform(-0.05, 0.05)).buffer(0.12, quad_segs=rng.choice([1, 2, 60]))
        for lon in (0.3, 0.7, 1.1)
    ]
    result = one_leg(Position(lat, 0), Position(lat, 1.4), coast=coast(*islands), clearance=clearance)
    assert_followed(result, tmp_path, most_points=150)


def test_a_leg_that_begins_inside_the_clearance_keeps_it_farther_on(tmp_path):
    """A straight line would pass the headland farther off than the quay, but inside the clearance."""
    quay = shapely.box(-0.001, -0.001, 0.001, 0.0002)
    headland = shapely.Polygon([(0.049, -0.01), (0.051, -0.01), (0.05, 0.00015)])
    result = one_leg(Position(0.0009, 0), Position(0.001, 0.1), coast=coast(quay, headland))
    for points, chart in exported(result, tmp_path):
        assert shapely.LineString(devices.track(points, chart)).distance(headland) * 111_195 > 99.5
