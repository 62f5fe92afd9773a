import json
from dataclasses import replace

import pytest
from pymavlink.mavwp import MAVWPLoader

from mrtas_cli.model.decoders import decode_lists
from mrtas_cli.model.geo import Position, Waters
from mrtas_cli.model.problem import Problem
from mrtas_cli.model.progress import Passage, Progress
from mrtas_cli.model.scenario import Option, Scenario, Task, Usv
from mrtas_cli.views.ground_stations import qgc_plan, waypoints_file
from mrtas_cli.views.itinerary import itineraries
from tests.briefings import island_coast, rescue_result
from tests.coasts import ISLAND, at, coast_of, metres


def loaded(text, tmp_path):
    (file := tmp_path / "mission.waypoints").write_text(text)
    loader = MAVWPLoader()
    return [loader.wp(index) for index in range(loader.load(str(file)))]


def sailed(items):
    """Play a mission as an autopilot would: each waypoint, and the minutes of arriving and of leaving."""
    here, seconds, speed, log = Position(items[0].x, items[0].y), 0, 1, []
    for item in items[1:]:
        if item.command == 178:
            speed = item.param2
        elif item.command == 16:
            there = Position(item.x, item.y)
            arrival = seconds + Waters().miles(here, there) * 1852 / speed
            here, seconds = there, arrival + item.param1
            log.append((here, arrival / 60, seconds / 60))
    return log


def alone(usv, task, tmp_path, **keys):
    scenario = Scenario("one", (usv,), (task,), **keys)
    (itinerary,) = itineraries(scenario, decode_lists(Problem(scenario), ["t"], ["u"], "greedy").plan)
    return loaded(waypoints_file(scenario, itinerary), tmp_path)


BOAT = Usv("u", position=at(-3000, 0), speed=10)
WORK = Task("t", options=(Option("u", 5, 1),), position=at(3000, 0))


@pytest.mark.parametrize("shift", [0, 179.95])
def test_pymavlink_reads_back_the_planned_route_and_it_keeps_the_planned_times(shift, tmp_path):
    result = rescue_result(shift, coast=island_coast(shift), sea_state=3)
    fleet = itineraries(result.scenario, result.plans[0])
    assert any(len(visit.waypoints) > 2 for visit in fleet[0].visits)
    for itinerary in fleet:
        log = sailed(loaded(waypoints_file(result.scenario, itinerary), tmp_path))
        assert len(log) == len(itinerary.route)
        assert (
            max(Waters().miles(row[0], point) for row, point in zip(log, itinerary.route, strict=True)) < 1e-5
        )
        assert log[-1][0] == log[0][0]
        row = 0
        for visit in itinerary.visits:
            assert log[row][2] == pytest.approx(visit.stop.depart, abs=0.05)
            row += len(visit.waypoints)
            assert log[row][1] == pytest.approx(visit.stop.arrive, abs=0.05)
            assert log[row][2] >= visit.stop.end - 0.05


def test_both_files_have_their_fields_and_the_same_items(tmp_path):
    result = rescue_result(coast=island_coast())
    itinerary = itineraries(result.scenario, result.plans[0])[0]
    text = waypoints_file(result.scenario, itinerary)
    head, *rows = text.splitlines()
    assert head == "QGC WPL 110"
    assert {len(row.split("\t")) for row in rows} == {12}
    home, *items = loaded(text, tmp_path)

    plan = json.loads(qgc_plan(result.scenario, itinerary))
    mission = plan["mission"]
    assert (plan["fileType"], plan["version"], plan["groundStation"]) == ("Plan", 1, "mrtas")
    assert [plan[part]["version"] for part in ("geoFence", "rallyPoints", "mission")] == [2, 2, 2]
    assert (mission["firmwareType"], mission["vehicleType"], mission["cruiseSpeed"]) == (3, 11, 6.173)
    assert mission["plannedHomePosition"] == [home.x, home.y, 0]
    for item, row in zip(mission["items"], items, strict=True):
        assert (item["type"], item["autoContinue"], item["command"]) == ("SimpleItem", True, row.command)
        assert item["params"] == [row.param1, row.param2, row.param3, row.param4, row.x, row.y, row.z]
        assert item["frame"] == row.frame == {16: 3, 178: 2}[row.command]


def test_a_long_hold_is_split_and_a_boat_without_an_end_stays_at_its_task(tmp_path):
    items = alone(replace(BOAT, position=None), replace(WORK, release=15), tmp_path, time_unit="h")
    assert [(item.command, item.param1) for item in items[1:]] == [
        (16, 32767),
        (16, 32767),
        (16, 6466),
        (17, 0),
    ]


def test_after_a_replan_it_begins_where_the_boat_is(tmp_path):
    progress = Progress(10, passages=(Passage("u", 0, 10, at(0, 1500)),))
    items = alone(BOAT, replace(WORK, release=40), tmp_path, progress=progress, coast=coast_of(ISLAND))
    log = sailed(items)
    assert metres([Position(items[0].x, items[0].y), log[0][0]]) == [pytest.approx((0, 1500), abs=0.02)] * 2
    assert log[-1][2] == pytest.approx(35, abs=0.05)


def test_no_waypoint_is_ashore(tmp_path):
    ashore = replace(BOAT, position=at(-950, 0)), replace(WORK, position=at(950, 0))
    log = sailed(alone(*ashore, tmp_path, coast=coast_of(ISLAND)))
    assert min(max(map(abs, point)) for point in metres(row[0] for row in log)) > 1000.9
