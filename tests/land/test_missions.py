"""Missions with a coast, through the commands."""

import json
import shutil
import subprocess
import sys

import pytest
from shapely import LineString

from mrtas_cli import load
from mrtas_cli.land import graph
from mrtas_cli.mission.geo import Position
from mrtas_cli.runs.folder import read_run
from tests.coasts import ISLAND, at, geojson, lagoon, metres
from tests.commands import mrtas

QUICK = "--generations", 3, "--threads", 1


def place(east, north):
    return {"lat": at(east, north).lat, "lon": at(east, north).lon}


def write_mission(folder, land=ISLAND, raft=(3000, 0), **keys):
    (folder / "island.geojson").write_bytes(geojson(land))
    tasks = [
        {"id": "raft", "duration": 5, "position": place(*raft)},
        {"id": "yacht", "duration": 5, "position": place(3000, 500), "after": ["raft"]},
    ]
    usvs = [{"id": "boat", "speed": 10, "position": place(-3000, 0), "transit_resource": 1, "end": "start"}]
    mission = {"coast": "island.geojson", "usvs": usvs, "tasks": tasks, **keys}
    (folder / "mission.json").write_text(json.dumps(mission))
    return folder / "mission.json"


def imported(*commands):
    """The packages that a fresh process has after these commands."""
    script = f"""
import sys
from tests.commands import mrtas
for words in {[list(map(str, words)) for words in commands]}:
    assert mrtas(*words).code == 0, words
print(*sys.modules)"""
    return subprocess.run(
        [sys.executable, "-c", script], check=True, capture_output=True, text=True
    ).stdout.split()


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    """Its mission and coast are gone."""
    source, folder = tmp_path_factory.mktemp("source"), tmp_path_factory.mktemp("run")
    assert mrtas("solve", write_mission(source), "-o", folder, *QUICK).code == 0
    shutil.rmtree(source)
    return folder


@pytest.mark.parametrize("how", [("--preset", "paper"), ("--preset", "best"), ("--exact",)], ids=" ".join)
def test_every_search_sails_round_the_island(how, tmp_path):
    assert mrtas("solve", write_mission(tmp_path), "-o", tmp_path / "run", *QUICK, *how).code == 0
    result = read_run(tmp_path / "run")
    # Two tangents of 2,234 m, two swings of 51 m and a side of 2,000 m, at 10 knots.
    assert result.plans[0].schedule[0].start == pytest.approx(6570 / 1852 * 6, abs=0.04)
    assert result.bounds.mct <= result.plans[0].mct


def test_reading_a_run_needs_neither_its_source_nor_the_router(run):
    formats = "--format", "html,gpx,geojson,waypoints,qgc"
    modules = imported(("show", run), ("check", run), ("report", run, *formats))
    assert "mrtas_cli.land.ways" in modules
    assert "numba" not in modules


def test_a_mission_without_a_coast_imports_none_of_it(tmp_path):
    modules = imported(("solve", "ferry", "-o", tmp_path, "--report", *QUICK), ("check", tmp_path))
    assert not {"shapely", "roaring_landmask", "mrtas_cli.land", "mrtas_cli.checker.land"} & {*modules}


def test_a_run_without_its_stored_legs_still_checks(run, tmp_path):
    shutil.copytree(run, tmp_path / "run")
    (tmp_path / "run" / "coast.legs.npz").unlink()
    assert mrtas("check", tmp_path / "run").code == 0


def test_a_replan_finds_the_boat_on_its_bent_leg_and_reuses_the_graph(run, tmp_path, monkeypatch):
    monkeypatch.delattr(graph.Graph, "_find_pairs")
    (events := tmp_path / "events.json").write_text('{"now": 10.64, "events": []}')
    assert mrtas("replan", run, events, "-o", tmp_path / "next", *QUICK).code == 0
    before, after = read_run(run), read_run(tmp_path / "next")
    ((east, north),) = metres(passage.position for passage in after.scenario.progress.passages)
    assert (east, abs(north)) == (pytest.approx(0, abs=10), pytest.approx(1100, abs=0.1))
    assert after.plans[0].mct == pytest.approx(before.plans[0].mct, abs=0.011)
    assert mrtas("check", tmp_path / "next").code == 0


@pytest.mark.parametrize(
    "event",
    [
        {"move": {"task": "yacht", "position": place(0, 0)}},
        {"usv_at": {"usv": "boat", "position": place(0, 0)}},
        {"add_task": {"id": "new", "duration": 1, "position": place(0, 0)}},
        {"usv_joins": {"id": "new", "like": "boat", "position": place(0, 0)}},
    ],
    ids=lambda event: next(iter(event)),
)
def test_an_event_far_inland_is_a_fault(run, tmp_path, event):
    (events := tmp_path / "events.json").write_text(json.dumps({"now": 1, "events": [event]}))
    code, _, err = mrtas("replan", run, events, "-o", tmp_path / "next", *QUICK)
    assert (code, "lies on land" in err) == (2, True)


def test_a_task_just_on_land_is_planned_with_a_warning_and_its_route_stays_afloat(tmp_path):
    mission, run = write_mission(tmp_path, raft=(950, 0)), tmp_path / "run"
    assert mrtas("solve", mission, "--strict", "-o", run).code == 2
    code, _, err = mrtas("solve", mission, "-o", run, "--quiet", *QUICK)
    assert (code, "moved 51 m" in err) == (0, True)
    assert ["moved 51 m" in warning for warning in read_run(run).warnings] == [True]
    assert mrtas("report", run, "--format", "geojson").code == 0
    features = json.loads((run / "routes.geojson").read_text())["features"]
    (line,) = (f["geometry"]["coordinates"] for f in features if f["properties"]["kind"] == "route")
    assert not ISLAND.intersects(LineString(metres(Position(lat, lon) for lon, lat in line)))


@pytest.mark.parametrize(("entrance", "said"), [(120, "`clearance: 50` opens it"), (0, "land parts")])
def test_water_that_no_boat_can_reach_is_the_cause_of_no_plan(tmp_path, entrance, said):
    mission = write_mission(tmp_path, lagoon(entrance), raft=(0, 0))
    code, out, err = mrtas("solve", mission, "-o", tmp_path / "run", *QUICK, columns=400)
    assert (code, said in out + err) == (3, True)


@pytest.mark.parametrize("suffix", [".yaml", ".xlsx", ".csv"])
def test_the_coast_travels_with_a_converted_scenario(tmp_path, suffix):
    (tmp_path / "in").mkdir()
    mission = write_mission(tmp_path / "in", clearance=150)
    original = load(mission)
    assert mrtas("convert", mission, tmp_path / "out" / f"mission{suffix}").code == 0
    shutil.rmtree(tmp_path / "in")
    converted = load((tmp_path / "out").rename(tmp_path / "moved") / f"mission{suffix}")
    assert (converted.coast, converted.clearance) == (original.coast, 150)
