import json
import math
from dataclasses import replace

import pytest
from pymavlink.mavwp import MAVWPLoader

from mrtas_cli.mission.geo import Waters
from mrtas_cli.mission.progress import Passage, Progress
from mrtas_cli.mission.scenario import Option, Scenario, Task, Usv
from mrtas_cli.scheduling.decoders import decode_lists
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.views.ground_stations import qgc_plan, waypoints_file
from mrtas_cli.views.itinerary import itineraries
from tests import devices
from tests.briefings import island_coast, rescue_result
from tests.coasts import ISLAND, at, coast_of, metres


def loaded(text, tmp_path):
    (file := tmp_path / "mission.waypoints").write_text(text)
    loader = MAVWPLoader()
    return [loader.wp(index) for index in range(loader.load(str(file)))]


@pytest.fixture(params=[("waypoints", waypoints_file), ("plan", qgc_plan)], ids=["waypoints", "qgc"])
def upload(request, tmp_path):
    """Gives the items that an autopilot gets for an itinerary, through one of the two files."""
    suffix, write = request.param

    def items(scenario, itinerary):
        (file := tmp_path / f"mission.{suffix}").write_text(write(scenario, itinerary))
        return devices.items_in(file)

    return items


def alone(usv, task, upload, **keys):
    scenario = Scenario("one", (usv,), (task,), **keys)
    (itinerary,) = itineraries(scenario, decode_lists(Problem(scenario), ["t"], ["u"], "greedy").plan)
    return upload(scenario, itinerary)


BOAT = Usv("u", position=at(-3000, 0), speed=10)
WORK = Task("t", options=(Option("u", 5, 1),), position=at(3000, 0))


@pytest.mark.parametrize("shift", [0, 179.95])
def test_the_autopilot_sails_the_planned_route_at_the_planned_times(shift, upload):
    result = rescue_result(shift, coast=island_coast(shift), sea_state=3)
    fleet = itineraries(result.scenario, result.plans[0])
    assert any(len(stage.waypoints) > 2 for stage in fleet[0].stages)
    for itinerary in fleet:
        log = devices.sail(upload(result.scenario, itinerary))
        assert len(log) == len(itinerary.route)
        assert (
            max(Waters().miles(row[0], point) for row, point in zip(log, itinerary.route, strict=True)) < 1e-5
        )
        assert log[-1][0] == log[0][0]
        row = 0
        for stage in itinerary.stages:
            assert log[row][2] == pytest.approx(stage.stop.depart, abs=0.05)
            row += len(stage.waypoints)
            assert log[row][1] == pytest.approx(stage.stop.arrive, abs=0.05)
            assert log[row][2] >= stage.stop.end - 0.05
        assert log[-1].leave == math.inf


@pytest.mark.parametrize("ready", [0, 0.004, 7, 600])
def test_a_boat_that_starts_with_a_hold_gets_its_speed(ready, upload):
    start, task = devices.sail(alone(replace(BOAT, ready=ready), WORK, upload))
    assert start.leave == pytest.approx(ready, abs=0.01)
    assert task.arrive == pytest.approx(ready + 6000 / 1852 / 10 * 60, abs=0.02)


def test_each_leg_after_work_is_sailed_at_the_speed_of_its_own_sea(upload):
    rough = replace(WORK, id="rough", position=at(3000, 6000), sea_state=5)
    scenario = Scenario("two", (BOAT,), (WORK, rough))
    plan = decode_lists(Problem(scenario), ["t", "rough"], ["u", "u"], "greedy").plan
    _, calm_stay, rough_stay = devices.sail(upload(scenario, itineraries(scenario, plan)[0]))
    assert rough_stay.arrive - calm_stay.leave == pytest.approx(calm_stay.arrive / 0.55, abs=0.05)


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
        assert item["frame"] == row.frame == {16: 3, 17: 3, 178: 2}[row.command]


def test_a_long_hold_is_split_and_a_boat_without_an_end_stays_at_its_task(upload):
    items = alone(replace(BOAT, position=None), replace(WORK, release=15), upload, time_unit="h")
    assert [(item.command, item.hold) for item in items[1:]] == [
        (16, 32767),
        (16, 32767),
        (16, 6466),
        (17, 0),
    ]


def test_after_a_replan_it_begins_where_the_boat_is(upload):
    progress = Progress(10, passages=(Passage("u", 0, 10, at(0, 1500)),))
    items = alone(BOAT, replace(WORK, release=40), upload, progress=progress, coast=coast_of(ISLAND))
    log = devices.sail(items)
    assert metres([items[0].position, log[0][0]]) == [pytest.approx((0, 1500), abs=0.02)] * 2
    assert devices.sail(items[:-1])[-1].leave == pytest.approx(35, abs=0.05)


def test_no_waypoint_is_ashore(upload):
    ashore = replace(BOAT, position=at(-950, 0)), replace(WORK, position=at(950, 0))
    log = devices.sail(alone(*ashore, upload, coast=coast_of(ISLAND)))
    assert min(max(map(abs, point)) for point in metres(row[0] for row in log)) > 1000.9
