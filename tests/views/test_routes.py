"""Routes, read back by geojson-pydantic and gpxpy."""

import itertools
from dataclasses import replace

import gpxpy
import pytest
from geojson_pydantic import FeatureCollection

from mrtas_cli.mission.geo import Position
from mrtas_cli.mission.progress import Passage, Progress
from mrtas_cli.mission.scenario import Option, Task
from mrtas_cli.mission.stops import Slot
from mrtas_cli.views.routes import geojson, gpx, lines
from mrtas_cli.views.steering import great_circles
from mrtas_cli.wording.positions import degrees_and_minutes
from tests.briefings import AWKWARD_NAMES, awkward_mission, island_coast, rescue_result, sampled_result
from tests.devices import import_marks


def features(result, kind):
    collection = FeatureCollection.model_validate_json(geojson(result, result.plans[0]))
    return [feature for feature in collection.features if feature.properties["kind"] == kind]


def cut(*points):
    parts = lines(great_circles([Position(*point) for point in points]))
    return [[(round(at.lat, 3), at.lon) for at in part] for part in parts]


def test_geojson_holds_each_task_with_its_place_name_and_times():
    result = sampled_result(awkward_mission(), draws=1)
    found = {feature.properties["task"]: feature for feature in features(result, "task")}
    assert sorted(feature.properties["name"] for feature in found.values()) == sorted(AWKWARD_NAMES)
    for slot in result.plans[0].schedule:
        at, feature = result.scenario.task_by_id[slot.task].position, found[slot.task]
        assert feature.geometry.coordinates == pytest.approx((at.lon, at.lat))
        assert [feature.properties[key] for key in ("usv", "start", "end")] == [
            slot.usv,
            slot.start,
            slot.end,
        ]


def test_geojson_routes_are_cut_at_the_180th_meridian():
    routes = features(sampled_result(awkward_mission(), draws=1), "route")
    assert [route.geometry.type for route in routes] == ["MultiLineString"] * 2
    for parts in (route.geometry.coordinates for route in routes):
        assert all(len({lon > 0 for lon, _ in part}) == 1 for part in parts)
        for before, after in itertools.pairwise(parts):
            assert abs(before[-1][0]) == 180 and after[0] == (-before[-1][0], before[-1][1])


def test_the_cut_lies_where_the_leg_crosses():
    assert cut((0, 179.9), (0.2, -179.9)) == [[(0, 179.9), (0.1, 180)], [(0.1, -180), (0.2, -179.9)]]


def test_a_point_on_the_meridian_makes_no_line_round_the_world():
    assert cut((0, 180), (0, -179.9)) == [[(0, -180), (0, -179.9)]]
    assert cut((0, 180), (0, -180)) == []
    assert cut((5, 5), (5, 5)) == []


def test_a_long_leg_follows_the_great_circle():
    # Its vertex, by Napier's rules: tan(lat) = tan(60°) / cos(10°).
    assert max(lat for lat, _ in cut((60, -10), (60, 10))[0]) == pytest.approx(60.378, abs=0.002)


def test_gpx_holds_a_route_for_each_usv_in_the_order_of_work():
    result = sampled_result(awkward_mission(), draws=1)
    scenario, plan = result.scenario, result.plans[0]
    read = gpxpy.parse(gpx(result, plan))
    assert read.version == "1.1" and read.name.startswith(scenario.name)
    assert sorted(point.name for point in read.waypoints) == [
        f"00{n}: {name}" for n, name in enumerate(AWKWARD_NAMES)
    ]
    assert [route.name for route in read.routes] == ["=快艇 (a/b)", "<i>$y$</i> (A:B)"]
    for usv, route in zip(scenario.usvs, read.routes, strict=True):
        places = [usv.position, *(scenario.task_by_id[slot.task].position for slot in plan.routes()[usv.id])]
        assert [(p.latitude, p.longitude) for p in route.points] == [
            pytest.approx((at.lat, at.lon)) for at in places
        ]


def test_gpx_stays_valid_with_control_characters_and_a_longitude_of_180():
    scenario = awkward_mission()
    odd = replace(scenario.tasks[0], name="a\x07b\uffff", position=Position(0.00001, 180))
    result = sampled_result(replace(scenario, tasks=(odd,)))
    text = gpx(result, result.plans[0])
    assert 'lat="0.00001" lon="-180"' in text
    assert gpxpy.parse(text).waypoints[0].name == r"000: a\x07b\uffff"


def test_after_a_replan_the_route_starts_where_the_usv_is():
    scenario = awkward_mission()
    progress = Progress(
        now=80,
        started=(Slot("000", "a/b", 15, 75, 30, 0, 15),),
        passages=(Passage("a/b", 75, 80, Position(-17.12, 179.97)),),
    )
    result = sampled_result(replace(scenario, progress=progress))
    read = gpxpy.parse(gpx(result, result.plans[0]))
    sailed = [(point.latitude, point.longitude) for point in read.tracks[0].segments[0].points]
    assert sailed == [(-17, 179.9), (-17.1, 179.95), (-17.12, 179.97)]
    first = read.routes[0].points[0]
    assert (first.name, first.latitude, first.longitude) == ("a/b now", -17.12, 179.97)
    assert len(features(result, "sailed")) == 1 and len(features(result, "task")) == 5


@pytest.mark.parametrize(
    "ids",
    [
        ["survivor-1", "survivor-2", "survivor-3"],
        ["Raft-north", "raft-NORTH-2", "raft"],
        ["001 life", "002 li", "life turn 1"],
    ],
)
def test_gpx_names_differ_within_six_characters_and_a_task_has_one_name(ids):
    scenario = rescue_result(coast=island_coast()).scenario
    tasks = [
        Task(id_, options=(Option("life", 5, 1),), position=task.position)
        for id_, task in zip(ids, scenario.tasks, strict=True)
    ]
    result = sampled_result(replace(scenario, tasks=tuple(tasks), havens=()), draws=1)
    read = gpxpy.parse(gpx(result, result.plans[0]))
    (route,) = read.routes
    assert sum(" turn " in point.name for point in route.points) > 1
    places = {(point.name, point.latitude, point.longitude) for point in read.waypoints + route.points}
    assert len({name[:6].upper() for name, _, _ in places}) == len(places) == len(route.points)
    assert all(any(mark.name.endswith(id_) for mark in read.waypoints) for id_ in ids)


def test_a_plotter_takes_the_marks_of_another_plan_and_of_each_replan():
    scenario = awkward_mission()
    first = sampled_result(scenario)
    slower = tuple(replace(usv, speed=10) for usv in scenario.usvs)
    replans = [
        sampled_result(replace(scenario, usvs=usvs, progress=Progress(now=30)))
        for usvs in (scenario.usvs, slower)
    ]
    marks = {}
    for result, index in [(first, 0), (first, 1), (replans[0], 0), (replans[1], 0)]:
        waypoints = gpxpy.parse(gpx(result, result.plans[index])).waypoints
        import_marks(marks, waypoints)
        assert [marks[p.name, p.latitude, p.longitude] for p in waypoints] == [
            p.description for p in waypoints
        ]


def test_positions_are_written_as_on_a_chart():
    assert degrees_and_minutes(Position(-7.5, 8.99999)) == "07°30.00′S 009°00.00′E"
