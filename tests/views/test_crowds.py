"""Every view of a plan with several visits to a crowd, persons who are left, and late landings."""

import io
import json
from dataclasses import replace
from xml.etree import ElementTree

import openpyxl
import pytest

import mrtas_cli
from mrtas_cli.mission.progress import Progress
from mrtas_cli.runs.briefing import FORMATS, write_briefing
from mrtas_cli.runs.workbook import workbook
from mrtas_cli.scheduling.explain import explain
from mrtas_cli.views.bands import bands
from mrtas_cli.views.itinerary import itineraries
from mrtas_cli.views.plan import orders_text, plan_text
from mrtas_cli.views.rescue import rescue
from mrtas_cli.views.routes import geojson, gpx
from tests.shared_crowds import crowd_result


@pytest.fixture(scope="module")
def result():
    return crowd_result()


def lead_of(scenario, plan):
    return rescue(scenario, plan, itineraries(scenario, plan))


def words(lines):
    return " ".join(" ".join(lines).split())


def test_the_summary_counts_each_visit_and_those_who_are_left(result):
    lead = lead_of(result.scenario, result.plans[0])
    assert [lead.pickups.heading, *lead.notes[:4]] == [
        "24 of 31 persons picked up by 117 min; 24 landed by 152 min.",
        "Last picked up: 8 persons of task ferry, by USV a at 117 min.",
        "Taken off in parts: 23 persons of task ferry in 3 visits by USVs a and b.",
        "Landed: 23 at quay by 152 min; 1 at clinic by 112 min.",
        "Persons stay on board through a call, to be landed elsewhere: 1 on USV b at quay.",
    ]
    assert lead.notes[-1] == "LATE: 2 tasks, by 34 min in all."
    assert lead.not_reached.heading == "NOT REACHED: 7 persons."
    assert lead.not_reached.sentences[0].startswith(
        "ferry (7 of 30 persons left) at 00°00.00′N 000°06.00′E: "
    )


def test_an_outcome_is_landed_where_its_own_persons_leave(result):
    outcomes = lead_of(result.scenario, result.plans[0]).outcomes
    assert [(o.task.id, o.usvs, o.end, o.persons, o.so_far, o.landed, o.late) for o in outcomes] == [
        ("diver", ("b",), 35, 1, 1, 112, 12),
        ("ferry", ("a", "b"), 117, 23, 24, 152, 22),
    ]


def test_one_who_was_kept_on_board_of_a_lost_usv_is_not_safe(result):
    plan = result.plans[0]
    on_b = tuple(slot for slot in plan.schedule if slot.usv == "b")
    calls = tuple(call for call in plan.calls if (call.haven, call.usv) == ("quay", "b"))
    shares = tuple(share for share in plan.shares if share.usv == "b")
    past = Progress(now=80, started=on_b, calls=calls, shares=shares, lost={"b": 80})
    scenario = replace(result.scenario, progress=past)
    lead = lead_of(scenario, mrtas_cli.decode(scenario, ["ferry", "quay"], ["a", "a"], allow_late=True))
    assert (
        lead.pickups.heading
        == "6 of 31 persons picked up by 113 min; 6 landed by 148 min; 1 NOT safe, on a lost USV."
    )


def test_the_critical_chain_runs_through_single_visits(result):
    plan = result.plans[0]
    why = explain(result.scenario, plan)
    visits = [stop for route in plan.stops().values() for stop in route if stop.kind == "task"]
    assert [(stop.usv, stop.start) for stop in visits if why.is_critical(stop)] == [("a", 30), ("a", 107)]
    assert [str(why.wait_of(stop)) for stop in visits if stop.usv == "b"] == [
        "transit",
        "its USV to end diver",
    ]
    assert (why.critical_chain, [load.tasks for load in why.loads]) == (["ferry"], [1, 2])


def test_each_bar_is_marked_for_its_own_visit():
    result = crowd_result(is_replanned=True)

    def bars(plan):
        drawn = bands(result.scenario, plan, None)
        return [(band.kind, band.start) for band in drawn["a"] if band.id == "ferry"]

    assert bars(result.plans[0]) == [("past", 30), ("late", 107)]
    assert bars(replace(result.plans[0], lateness=None)) == [("past", 30), ("work", 107)]


def test_orders_say_how_many_to_take_and_whom_to_keep(result):
    text = words(orders_text(result, result.plans[0], 120))
    assert "77 107 117 +8 8" in text
    assert "42 72 77 -5 1" in text
    assert "At quay at 72 min, keep 1 person on board for another haven." in text
    assert ", with " not in text
    assert "107 117 1 +8 8 transit" in words(plan_text(result, result.plans[0], 120))


def test_the_workbook_has_a_row_for_each_visit(result):
    sheet = openpyxl.load_workbook(io.BytesIO(workbook(result, result.plans[0])))["Schedule"]
    rows = list(sheet.values)
    headings = next(row for row in rows if row[0] == "Task")
    names = [heading.partition(" (")[0] for heading in headings]
    visits = [dict(zip(names, row, strict=True)) for row in rows if row[0] == "ferry"]
    assert [(row["USV"], row["Persons"], row["Land by"], row["Late"], row["Critical"]) for row in visits] == [
        ("a", 10, 130, None, "yes"),
        ("b", 5, 130, None, None),
        ("a", 8, 130, 22, "yes"),
    ]


def test_geojson_has_each_visit_and_the_persons_left(result):
    found = [feature["properties"] for feature in json.loads(geojson(result, result.plans[0]))["features"]]
    ferry = [each for each in found if each.get("task") == "ferry"]
    assert [(each["boarded"], each["late"]) for each in ferry[:-1]] == [(10, 0), (8, 22), (5, 0)]
    assert (ferry[-1]["kind"], ferry[-1]["persons"]) == ("undone", 7)


def test_gpx_has_one_waypoint_for_a_crowd(result):
    text = gpx(result, result.plans[0])
    marks = [(mark[0].text, mark[1].text) for mark in ElementTree.fromstring(text).findall("{*}wpt")]
    assert [about for name, about in marks if "ferry" in name] == [
        "USV a: 30 to 42 min, 10 picked up; USV b: 35 to 42 min, 5 picked up; "
        "USV a: 107 to 117 min, 8 picked up; 7 persons left"
    ]
    assert "5 landed, 1 kept on board" in text
    assert "1 picked up, to be landed 12 min late" in text


def test_every_format_is_written_and_a_visit_is_no_team(result, tmp_path):
    list(write_briefing(result, tmp_path, [kind for kind in FORMATS if kind != "png"]))
    assert ">Team<" not in (gantt := (tmp_path / "gantt.svg").read_text())
    assert ">Late<" in gantt
    assert "ferry (7 of 30 left)" in (tmp_path / "map.svg").read_text()
    items = [line.split("\t") for line in (tmp_path / "mission-a.waypoints").read_text().splitlines()[2:]]
    holds = [float(item[4]) for item in items if item[3] == "16" and float(item[4])]
    assert holds == [12 * 60, 5 * 60, 10 * 60, 5 * 60]
