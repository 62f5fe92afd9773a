"""A rescue in the terminal, the workbook and the route files. Its times are worked out in `rescue_result`."""

import datetime
import json
from dataclasses import replace

import gpxpy
import pytest
from rich.cells import cell_len

from mrtas_cli.checker import check_plan
from mrtas_cli.mission.figures import Figures, figure
from mrtas_cli.mission.geo import Position
from mrtas_cli.mission.scenario import Usv
from mrtas_cli.runs.audit import audit
from mrtas_cli.runs.briefing import write_briefing
from mrtas_cli.views.front import result_text
from mrtas_cli.views.itinerary import itineraries
from mrtas_cli.views.plan import orders_text, plan_text
from mrtas_cli.views.routes import geojson, gpx
from mrtas_cli.views.waypoints import course
from tests.briefings import awkward_mission, island_coast, lost_lifeboat_result, rescue_result, sampled_result
from tests.rescues import random_rescue, random_rescue_plan

RESULT = rescue_result()
PLAN = RESULT.plans[0]


def words(lines):
    return [" ".join(line.split()) for line in lines]


@pytest.mark.parametrize(
    ("value", "spelt"),
    [
        (962.98329, "962.98"),
        (261.68000, "261.68"),
        (38.305, "38.31"),
        (740, "740"),
        (0.012345, "0.0123"),
        (0, "0"),
    ],
)
def test_figures_have_no_false_precision(value, spelt):
    assert figure(value) == spelt


@pytest.mark.parametrize(
    ("unit", "time", "spelt"),
    [
        ("min", 29.49, "23:59"),
        ("min", 29.5, "00:00+1d"),
        ("h", 1.25, "00:45+1d"),
        ("h", 24.5, "00:00+2d"),
        ("s", 61, "23:31:01"),
    ],
)
def test_the_clock_runs_on_past_midnight(unit, time, spelt):
    assert Figures(replace(RESULT.scenario, time_unit=unit)).moment(time) == spelt


def test_an_axis_is_marked_at_round_clock_times():
    figures = Figures(replace(RESULT.scenario, start=datetime.time(14, 37)))
    assert figures.marks(60, 16) == [(23, "15:00"), (53, "15:30")]


@pytest.mark.parametrize("text", [result_text(RESULT, 100), plan_text(RESULT, PLAN, 100)])
def test_a_plan_leads_with_people_lateness_and_undone_work(text):
    lines = words(text)
    lead = lines[: next(at for at, line in enumerate(lines) if line.startswith("+--"))]
    assert "8 of 17 persons picked up by 01:45+1d; 8 landed by 02:15+1d." in lead
    assert {"NOT REACHED: 9 persons.", "LATE: 1 task, by 10.03 min in all."} < set(lead)
    assert "- Task raft ends at 00:10+1d, 10 min after its deadline of 00:00+1d." in lead
    assert any(line.startswith("- coach (<Far> too many, 9 persons) at ") for line in lead)


def test_one_plan_in_full_has_a_table_of_its_urgent_tasks():
    assert "00:10+1d raft Life raft life 6 6 00:49+1d 10.03" in words(plan_text(RESULT, PLAN, 100))


def test_the_schedule_holds_calls_teams_the_way_home_and_who_is_on_board():
    lines = words(plan_text(RESULT, PLAN, 120))
    assert "raft Life raft life 23:30 00:00+1d 00:00+1d 00:10+1d 7.04 6 transit" in lines
    assert "@quay Call at Town quay, refuel life 00:10+1d 00:41+1d 00:41+1d 00:49+1d 3.78 0" in lines
    assert "yacht Tow the yacht tug 23:30 00:00+1d 01:25+1d 01:45+1d 7.71 1 transit" in lines
    assert "(home) Home tug 01:45+1d 02:15+1d 02:15+1d 02:15+1d 3.71 0" in lines
    assert any(line.startswith("USV life ~") and "(" in line and line.endswith("~>") for line in lines)


@pytest.mark.parametrize("width", [30, 80])
def test_a_rescue_fits_any_width(width):
    result = rescue_result(coast=island_coast())
    assert max(map(cell_len, plan_text(result, result.plans[0], width) + result_text(result, width))) <= width


def test_persons_on_a_lost_boat_are_named():
    result = lost_lifeboat_result()
    lines = plan_text(result, result.plans[0], 100)
    assert "  - LOST: Lifeboat (life) had 6 persons on board at 00:15+1d. It was last at " in "\n".join(lines)
    assert "0 of 17 persons picked up; 6 NOT safe, on a lost USV." in lines


def test_courses_match_a_published_example():
    # Ed Williams' Aviation Formulary: Los Angeles to New York sets out on 66°.
    assert course(Position(33.95, -118.4), Position(40.6333, -73.7833)) == pytest.approx(65.9, abs=0.05)
    assert course(Position(0, -179.9), Position(0, 179.9)) == pytest.approx(270)


def test_orders_give_each_run_round_the_island():
    result = rescue_result(coast=island_coast())
    lines = words(orders_text(result, result.plans[0], 100))
    # The island's corner is 2.4 miles east and 1.2 north, and is kept 100 m off.
    assert lines[5:8] == [
        "(turn) 00°01.25′N 000°02.37′E 062° 2.68 23:30 23:43",
        "(turn) 00°01.25′N 000°03.63′E 090° 1.26 23:43 23:50",
        "raft 00°00.00′N 000°06.00′E 118° 2.68 23:50 00:03+1d 00:13+1d 6",
    ]
    assert "- Start yacht at 01:31+1d, with life." in lines
    assert "ignore depths, currents and traffic" in " ".join(lines)
    assert "ignore land, depths" in " ".join(orders_text(RESULT, PLAN, 100))


def test_every_leg_is_sailed_at_the_boats_speed():
    result = rescue_result(coast=island_coast())
    stages = [stage for one in itineraries(result.scenario, result.plans[0]) for stage in one.stages]
    assert [stage.knots for stage in stages] == pytest.approx([12] * 6, abs=0.01)


def test_gpx_holds_turning_points_calls_the_way_home_and_utc_times():
    result = rescue_result(coast=island_coast())
    read = gpxpy.parse(gpx(result, result.plans[0]))
    points = read.routes[0].points
    names = "start,turn 1,turn 2,raft: Life raft,turn 3,turn 4,quay: Town quay,yacht: Tow the yacht,home"
    assert [point.name.split("life ")[-1] for point in points] == names.split(",")
    assert points[0].time == datetime.datetime(2026, 3, 2, 22, 30, tzinfo=datetime.UTC)
    assert (points[-1].time - points[0].time).total_seconds() == pytest.approx(
        60 * result.plans[0].mct, abs=1
    )
    assert all("planning aid" in route.description for route in read.routes)
    assert [point.description for point in read.waypoints[2:]] == ["Left undone", "Haven"]
    local = rescue_result(start=datetime.time(23, 30))
    assert "<time>" not in gpx(local, local.plans[0])


@pytest.mark.parametrize("shift", [0, 179.95])
def test_geojson_holds_the_same_on_either_side_of_the_180th_meridian(shift):
    result = rescue_result(shift, coast=island_coast(shift))
    features = json.loads(geojson(result, result.plans[0]))["features"]
    own = [feature["properties"] for feature in features if feature["properties"]["usv"] != "tug"]
    kinds = "route start turn turn task turn turn call task return undone"
    assert [one["kind"] for one in own] == kinds.split()
    assert [one["on_board"] for one in own if "on_board" in one] == [6, 0, 1, 0]
    assert own[2]["arrive_clock"] == "23:43:25" and "planning aid" in own[0]["note"]
    assert features[0]["geometry"]["type"] == ("MultiLineString" if shift else "LineString")


def test_mission_files_are_named_safely_and_none_outlives_its_plan(tmp_path):
    scenario = awkward_mission()
    result = sampled_result(replace(scenario, usvs=(*scenario.usvs, Usv("../idle", speed=9))), draws=1)
    (tmp_path / "mission-___idle.plan").write_text("an older plan's")
    notes = []
    list(write_briefing(result, tmp_path, ["waypoints", "qgc"], note=notes.append))
    names = {f"mission-{usv}.{kind}" for usv in ("a_b", "A_B-2") for kind in ("plan", "waypoints")}
    assert {path.name for path in tmp_path.iterdir()} == names
    assert notes[0].startswith("Routes ignore land")


def test_a_route_to_a_position_just_on_land_ends_in_the_water():
    ashore = replace(RESULT.scenario.tasks[0], position=Position(0, 0.0401))
    result = rescue_result(coast=island_coast(), tasks=(ashore, *RESULT.scenario.tasks[1:]))
    points = gpxpy.parse(gpx(result, result.plans[0])).routes[0].points
    assert 0.039 < next(point.longitude for point in points if point.name.startswith("raft")) < 0.04


@pytest.mark.parametrize("seed", range(5, 15))
def test_random_rescues_read_back_from_their_workbooks(seed, tmp_path):
    scenario = random_rescue(seed, tasks=6, usvs=3, havens=2)
    plan = replace(random_rescue_plan(scenario, seed, allow_late=True, tries=20), id=1)
    result = replace(RESULT, scenario=scenario, plans=(plan,))
    (book,) = write_briefing(result, tmp_path, ["xlsx"])
    (found,) = audit(scenario, book)
    assert (found.plan.mct, found.plan.rc, found.plan.wait) == (plan.mct, plan.rc, plan.wait)
    assert bool(found.violations) == bool(check_plan(scenario, plan))
