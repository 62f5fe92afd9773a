"""Tows, searches and drift in the orders and the exports, measured from what is written."""

import io
import json
import math
from dataclasses import replace
from itertools import pairwise

import gpxpy
import openpyxl
import pytest
import shapely

from mrtas_cli.checker import check_plan
from mrtas_cli.checker.sphere import haversine_miles
from mrtas_cli.coast_caveats import heed_cut_edges
from mrtas_cli.mission.geo import Position
from mrtas_cli.mission.movement import Drift, SearchArea
from mrtas_cli.mission.progress import Passage, Progress
from mrtas_cli.mission.stops import Slot
from mrtas_cli.runs.briefing import FORMATS, write_briefing
from mrtas_cli.runs.folder import read_run, write_run
from mrtas_cli.runs.mission_files import mission_files
from mrtas_cli.runs.workbook import workbook
from mrtas_cli.scheduling.decoders import decode_lists
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.views.order_legs import orders_of_fleet
from mrtas_cli.views.pictures.sea import map_figure
from mrtas_cli.views.plan import orders_text, plan_text
from mrtas_cli.views.routes import geojson, gpx
from tests import devices
from tests.briefings import island_coast, moving_result
from tests.checker.by_hand import boat, job, mission
from tests.coasts import ISLAND, at, coast_of, metres
from tests.commands import mrtas
from tests.land.test_cut_edges import peninsula
from tests.rescues import MOVING_MIXES, random_rescue, random_rescue_plan
from tests.results import result_of

MILE = 1852


def alone(*tasks, start=(0, 0), done=None, **keys):
    """One boat of 12 knots does the tasks in order, or only those that are `done`."""
    scenario = mission(*tasks, usvs=(boat(position=at(*start), speed=12),), **keys)
    ids = [task.id for task in tasks] if done is None else done
    plan = decode_lists(Problem(scenario), ids, ["A"] * len(ids), "greedy").plan
    assert check_plan(scenario, plan) == []
    return result_of(scenario, plan)


def mission_items(result, folder, usv="A", kind="waypoints"):
    files = list(write_briefing(result, folder, [kind]))
    return devices.items_in(next(file for file in files if file.stem == f"mission-{usv}"))


def legs_of(result, usv=0):
    return orders_of_fleet(result.scenario, result.plans[0])[usv]["legs"]


def features(result, kind):
    collection = json.loads(geojson(result, result.plans[0]))
    return [feature for feature in collection["features"] if feature["properties"]["kind"] == kind]


def said(view, result):
    return " ".join(" ".join(view(result, result.plans[0], 100)).split())


@pytest.mark.parametrize("kind", ["waypoints", "qgc"])
def test_the_autopilot_sails_a_drifting_square_at_an_even_pace_through_the_water(kind, tmp_path):
    search = job("s", position=at(0, 0), search=SearchArea(2, 1), work_speed=6, drift=Drift(1, 90))
    stays = devices.sail(mission_items(alone(search), tmp_path, kind=kind))
    corners = [(0, 0), (0, 1), (1, 1), (1, -1), (-1, -1), (-1, 2), (2, 2), (2, -2), (-2, -2)]
    assert len(stays) == len(corners) + 1
    for stay, (east, north), sailed in zip(stays, corners, [0, 1, 2, 4, 6, 9, 12, 16, 20], strict=False):
        hours = sailed / 6
        assert metres([stay.position])[0] == pytest.approx(((east + hours) * MILE, north * MILE), abs=2)
        assert stay.arrive == stay.leave == pytest.approx(60 * hours, abs=0.05)


@pytest.mark.parametrize(
    ("duration", "minutes_towing"),
    [(0, 15), (120, 120), (1200, MILE / 0.05 / 60)],
    ids=["4 kn", "slow", "crawl"],
)
def test_a_tow_takes_its_whole_time_and_the_next_leg_starts_at_its_end(duration, minutes_towing, tmp_path):
    tow = job("tow", position=at(2 * MILE, 0), to=at(2 * MILE, MILE), work_speed=4, duration=duration)
    _, wreck, harbour, buoy = devices.sail(
        mission_items(alone(tow, job("buoy", position=at(0, MILE))), tmp_path)
    )
    assert wreck.arrive == wreck.leave == pytest.approx(10, abs=0.03)
    assert harbour.arrive - wreck.leave == pytest.approx(minutes_towing, abs=0.03)
    assert harbour.leave - wreck.leave == pytest.approx(max(15, duration), abs=0.03)
    assert buoy.arrive - harbour.leave == pytest.approx(10, abs=0.03)


def test_a_mission_that_ends_with_a_track_returns_to_the_cruising_speed(tmp_path):
    items = mission_items(alone(job("tow", position=at(0, 0), to=at(MILE, 0), work_speed=4)), tmp_path)
    knots = [item.speed * 3600 / MILE for item in items if item.command == devices.CHANGE_SPEED]
    assert knots == pytest.approx([4, 12], abs=0.01)


def test_a_track_of_no_length_is_a_hold(tmp_path):
    result = alone(job("tow", position=at(MILE, 0), via=(at(MILE, 0),), to=at(MILE, 2)))
    assert [leg["kind"] for leg in legs_of(result)] == ["task"]
    assert (
        sum(item.hold for item in mission_items(result, tmp_path) if item.command == devices.WAYPOINT) == 600
    )


def test_a_long_tow_far_north_has_the_points_that_keep_a_plotter_on_it():
    ends = Position(70, 10), Position(70, 13)
    scenario = mission(job("tow", position=ends[0], to=ends[1]), usvs=(boat(position=ends[0]),))
    result = result_of(scenario, decode_lists(Problem(scenario), ["tow"], ["A"], "greedy").plan)
    (route,) = gpxpy.parse(gpx(result, result.plans[0])).routes
    steered = devices.track([Position(p.latitude, p.longitude) for p in route.points], devices.MERCATOR)
    for lon, lat in steered:
        on_circle = (
            math.tan(math.radians(70)) * math.cos(math.radians(lon - 11.5)) / math.cos(math.radians(1.5))
        )
        assert abs(math.degrees(math.atan(on_circle)) - lat) * 60 * MILE < 50


@pytest.mark.parametrize("drift", [None, Drift(0.7, 270)])
def test_a_pattern_beside_an_island_keeps_off_it_and_ends_on_time(drift, tmp_path):
    search = job("s", position=at(2500, 0), search=SearchArea(1.2, 0.3), drift=drift)
    result = alone(search, start=(4000, 0), coast=coast_of(ISLAND))
    stays = devices.sail(mission_items(result, tmp_path))
    assert 0 < shapely.LineString(metres(stay.position for stay in stays)).distance(ISLAND) < 110
    assert stays[-1].arrive == pytest.approx(result.plans[0].mct, abs=0.05)


def test_a_device_gets_the_turns_that_are_too_short_for_the_orders(tmp_path):
    points = [(0, 0), (MILE, 0), (MILE, 5), (2 * MILE, 5)]
    result = alone(job("survey", position=at(0, 0), via=tuple(at(*point) for point in points[1:])))
    assert "2 legs" in said(orders_text, result)
    steered = metres(stay.position for stay in devices.sail(mission_items(result, tmp_path)))
    assert steered == [pytest.approx(point, abs=0.1) for point in points]


@pytest.mark.parametrize("mix", MOVING_MIXES, ids="+".join)
def test_orders_and_mission_files_keep_the_times_of_random_plans(mix, tmp_path):
    scenario = random_rescue(3, mix)
    plan = replace(random_rescue_plan(scenario, 3, allow_late=True), violations=())
    result = result_of(scenario, plan)
    assert plan_text(result, result.plans[0], 80)
    for usv, orders in zip(scenario.usvs, orders_of_fleet(scenario, plan), strict=True):
        legs = orders["legs"]
        if not (legs and usv.position):
            continue
        here, stays = usv.position, devices.sail(mission_items(result, tmp_path, usv.id))
        for leg in legs:
            there = Position(**leg["position"])
            assert haversine_miles(here, there) == pytest.approx(leg["miles"], abs=0.006)
            if leg["kind"] == "track":
                assert leg["knots"] * (leg["arrive"] - leg["depart"]) / 60 == pytest.approx(
                    leg["miles"], abs=0.006
                )
            here = there
        sailed = [leg for leg in legs if leg["miles"]]
        assert [stay.arrive for stay in stays[1:]] == pytest.approx(
            [leg["arrive"] for leg in sailed], abs=0.1
        )


def test_a_replan_in_the_middle_of_a_tow_goes_on_from_the_point_reached(tmp_path):
    tow = job("tow", position=at(0, 0), via=(at(MILE, 0), at(MILE, MILE)), to=at(0, MILE), work_speed=4)
    first = alone(tow)
    result = alone(tow, done=[], progress=Progress(22.5, first.plans[0].schedule))
    stays = devices.sail(mission_items(result, tmp_path))
    expected = [(MILE, MILE / 2), (MILE, MILE), (0, MILE)]
    for point, place in zip(metres(stay.position for stay in stays), expected, strict=True):
        assert point == pytest.approx(place, abs=2)
    assert [stay.arrive for stay in stays] == pytest.approx([0, 7.5, 22.5], abs=0.03)
    (sailed,), (route,) = features(result, "sailed"), features(result, "route")
    assert len(sailed["geometry"]["coordinates"]) == 3
    assert sailed["geometry"]["coordinates"][-1] == route["geometry"]["coordinates"][0]
    assert [(leg["kind"], round(leg["miles"], 2)) for leg in legs_of(result)] == [
        ("task", 0),
        ("track", 0.5),
        ("track", 1),
    ]
    assert "Track of the rest of tow, to 00°01.00′N 010°00.00′E: 2 legs, 1.5 NM at 4 kn" in said(
        orders_text, result
    )


def test_a_search_that_was_broken_off_is_taken_up_where_it_stopped():
    # The first two of its 7.6 miles lead to the corner north-east of the datum.
    whole = 6 + math.sqrt(1.2**2 - 0.5**2) + 0.5
    search = job("s", position=at(0, 0), search=SearchArea(1.2, 1, done=2 / whole))
    past = Progress(
        10, abandoned=(Slot("s", "A", 0, 10, 0),), passages=(Passage("A", 10, 10, at(MILE, MILE)),)
    )
    result = alone(search, progress=past)
    task, first, *_ = legs_of(result)
    assert task["miles"] == 0
    assert (first["course"], first["miles"]) == pytest.approx((180, 2), abs=0.01)
    assert "Search pattern of the rest of s" in said(orders_text, result)
    assert "searches the last 74% of the pattern, 1.2 NM around" in said(plan_text, result)


@pytest.mark.parametrize("knots", [0, 1])
def test_a_search_that_ended_early_is_drawn_only_as_far_as_it_came(knots):
    search = job("s", position=at(0, 0), search=SearchArea(2, 1), work_speed=6, drift=Drift(knots, 90))
    (slot,) = alone(search).plans[0].schedule
    # In half an hour it has sailed two legs and a half, while the datum has drifted east.
    corners = [(0, 0), (knots / 6, 1), (1 + knots / 3, 1), (1 + knots / 2, 0)]
    expected = [pytest.approx((east * MILE, north * MILE), abs=3) for east, north in corners]
    found_at = Passage("A", 30, 30, at(corners[-1][0] * MILE, 0))
    result = alone(search, done=[], progress=Progress(30, (slot._replace(end=30),), passages=(found_at,)))
    (sailed,) = features(result, "sailed")
    assert metres(Position(lat, lon) for lon, lat in sailed["geometry"]["coordinates"]) == expected


@pytest.mark.parametrize("now", [None, 100])
def test_a_plotters_route_has_each_point_once_under_a_name_of_its_own(now):
    result = moving_result(now=now, coast=island_coast())
    read = gpxpy.parse(gpx(result, result.plans[0]))
    for number, route in enumerate(read.routes):
        points = [Position(point.latitude, point.longitude) for point in route.points]
        assert min(haversine_miles(*ends) for ends in pairwise(points)) > 0.005
        assert [point.time for point in route.points] == sorted(point.time for point in route.points)
        for leg in legs_of(result, number):
            assert min(haversine_miles(Position(**leg["position"]), point) for point in points) < 1e-3
    every = [*read.waypoints, *(point for route in read.routes for point in route.points)]
    places = {(point.name, point.latitude, point.longitude) for point in every}
    assert len({name[:6] for name, _, _ in places}) == len(places)


def test_the_route_files_give_where_a_raft_was_seen_and_where_it_is_met():
    result = moving_result()
    start = result.plans[0].slots_of("raft")[0].start
    met = pytest.approx([2 * (start + 15) / 60 / 60.04, 0.07], abs=1e-5)
    assert features(result, "drift")[0]["geometry"]["coordinates"] == [[0, 0.07], met]
    assert features(result, "task")[0]["geometry"]["coordinates"] == met
    seen = features(result, "seen")[0]["properties"]
    assert (seen["seen_clock"], seen["speed"], seen["toward"]) == ("11:45:00", 2, 90)
    assert features(result, "track")[0]["geometry"]["coordinates"] == [[0.1, 0], [0.09, -0.05], [0.01, 0.01]]
    assert len(features(result, "search")[0]["geometry"]["coordinates"]) == 42
    marks = {
        mark.name: [mark.longitude, mark.latitude]
        for mark in gpxpy.parse(gpx(result, result.plans[0])).waypoints
    }
    assert marks["raft: Life raft"] == met
    assert [place for name, place in marks.items() if name.endswith("Seen: raft")] == [[0, 0.07]]
    assert legs_of(result)[0]["drift"] == {
        "speed": 2,
        "toward": 90,
        "seen": -15,
        "position": {"lat": 0.07, "lon": 0},
    }


def test_the_briefing_and_the_orders_tell_of_each_kind_of_work():
    result = moving_result()
    text = said(plan_text, result)
    track = "Track of yacht, to Town quay: 2 legs, 9.07 NM at 4 kn, from 12:30 to 14:46."
    for words in (
        "picks up 4 persons from raft (Life raft), met adrift at 00°04.20′N 000°01.23′E, and lands",
        "swimmer: USV life searches 1 NM around 00°03.87′N 000°06.27′E, from 12:57 to 17:17.",
        "USV tug sails from 00°00.00′N 000°06.00′E to Town quay, from 12:30 to 14:46.",
        "raft was seen at 00°04.20′N 000°00.00′E at 11:45, drifting 2 kn toward 090°.",
        "41 legs, 43.26 NM at 9.7 to 10.3 kn over the ground",
        track,
    ):
        assert words in text
    assert max(map(len, orders_text(result, result.plans[0], 80))) <= 80

    sheet = openpyxl.load_workbook(io.BytesIO(workbook(result, result.plans[0])))["USV tug"]
    _, headings, *rows = sheet.values
    rows = [dict(zip(headings, row, strict=True)) for row in rows[:4]]
    assert [(row["Name"], row["Knots"]) for row in rows] == [
        ("Tow the yacht", 12),
        (track, None),
        ("Leg 1", 4),
        ("Leg 2", 4),
    ]


def test_other_help_is_told_how_those_who_are_not_reached_drift():
    raft = job("raft", position=at(0, MILE), persons=2, optional=True, drift=Drift(20, 0), seen=-5)
    text = said(plan_text, alone(raft, job("buoy", position=at(MILE, 0)), done=["buoy"]))
    assert "seen at 00°01.00′N 010°00.00′E 5 min before the start, drifting 20 kn toward 000°" in text


@pytest.mark.parametrize("lifesaving", [None, False])
def test_a_search_for_the_missing_is_no_promise_that_nobody_is_left_behind(lifesaving):
    search = job("s", position=at(0, 0), search=SearchArea(1, 1), lifesaving=lifesaving)
    text = said(plan_text, alone(job("raft", position=at(0, MILE), persons=2), search))
    is_for_wreckage = lifesaving is False
    assert ("Nobody is left behind." in text) == is_for_wreckage
    assert ("Anyone else found by task s needs a replan." in text) != is_for_wreckage


@pytest.mark.parametrize(("seen", "words"), [(-5, "raft was seen at"), (10, "raft was seen or reckoned at")])
def test_a_position_that_a_replan_may_have_reckoned_is_not_called_a_sighting(seen, words):
    raft = job("raft", position=at(0, MILE), drift=Drift(1, 0), seen=seen)
    assert words in said(orders_text, alone(raft, progress=Progress(10)))


def test_the_operator_is_told_that_a_boat_may_turn_back_on_its_track():
    def notes_on(result):
        notes = []
        list(mission_files(result.scenario, result.plans[0], "waypoints", notes.append, notes.append))
        return " ".join(notes)

    tow = job("tow", position=at(0, 0), to=at(0, 2 * MILE), work_speed=4)
    under_way = alone(tow, done=[], progress=Progress(15, alone(tow).plans[0].schedule))
    assert "mission-A.waypoints begins at 00°01.00′N 010°00.00′E" in notes_on(under_way)
    assert "turn back" not in notes_on(alone(tow, progress=Progress(15)))


def test_the_map_holds_and_names_all_that_moves():
    result = moving_result()
    (axes,) = map_figure(result, result.plans[0]).axes
    names = {text.get_text() for text in axes.get_legend().get_texts()}
    assert {"Tow or survey", "Search pattern", "Drift", "Last seen"} <= names
    frame = shapely.box(*axes.viewLim.extents)
    assert all(frame.contains(shapely.MultiPoint(line.get_xydata())) for line in axes.lines)


@pytest.mark.parametrize("by_track", [True, False])
def test_a_cut_edge_is_heeded_on_a_tow_and_on_the_leg_from_its_end(by_track):
    west, east = at(-5000, 8000), at(5000, 8000)
    if by_track:
        tasks = [job("tow", position=west, to=east)]
    else:
        # From where the tow began, the buoy is reached round the south end.
        tasks = [job("tow", position=at(-5000, -8000), to=west), job("buoy", position=at(5000, 0))]
    result = alone(*tasks, start=(-5000, 0), coast=coast_of(peninsula()))
    (warning,) = heed_cut_edges(result).warnings
    assert "north" in warning


@pytest.mark.parametrize("now", [None, 100])
def test_a_run_is_in_format_3_and_opens_whole(now, tmp_path):
    result = moving_result(now=now, coast=island_coast())
    write_run(result, tmp_path)
    assert json.loads((tmp_path / "pareto.json").read_text())["format"] == 3
    stored = read_run(tmp_path)
    assert (stored.scenario.tasks, stored.plans) == (result.scenario.tasks, result.plans)
    assert legs_of(stored) == legs_of(result)
    list(write_briefing(stored, tmp_path, [kind for kind in FORMATS if kind not in ("png", "svg")]))
    for file in ("pareto.json", "schedules.csv", "plans.xlsx"):
        code, *_ = mrtas("check", tmp_path / "scenario.yaml", tmp_path / file)
        assert code == 0
