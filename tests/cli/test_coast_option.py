"""`--coast FILE` stands for the key `coast`."""

import json
from dataclasses import asdict
from pathlib import Path

import pytest

from mrtas_cli import load
from tests.coasts import ISLAND, at, geojson
from tests.commands import mrtas

QUICK = ("--generations", 2, "--threads", 1)


def mission(raft_east=3000, **keys):
    """The island lies between the boat and the raft."""
    usvs = [{"id": "boat", "speed": 10, "position": asdict(at(-3000, 0))}]
    tasks = [{"id": "raft", "duration": 5, "position": asdict(at(raft_east, 0))}]
    return json.dumps({"name": "drill", "usvs": usvs, "tasks": tasks, **keys})


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("land.geojson").write_bytes(geojson(ISLAND))
    Path("missions").mkdir()
    Path("missions/plain.json").write_text(mission())


@pytest.mark.parametrize("own", [{}, {"coast": "missing.geojson"}])
def test_the_run_is_that_of_a_scenario_with_the_key(own):
    Path("missions/keyed.json").write_text(mission(coast="../land.geojson", clearance=200))
    Path("missions/flagged.json").write_text(mission(clearance=200, **own))
    flagged = mrtas(
        "solve", "missions/flagged.json", "--coast", "land.geojson", "--strict", "-o", "run", *QUICK
    )
    assert flagged.code == 0
    Path("land.geojson").rename("moved.geojson")
    from_run = load("run")
    Path("moved.geojson").rename("land.geojson")
    assert from_run == load("missions/keyed.json")
    assert mrtas("check", "missions/flagged.json", "run", "--coast", "land.geojson").code == 0


@pytest.mark.parametrize("source", ["run", "run/pareto.json", "-"])
def test_a_plan_that_was_made_without_the_coast_fails_with_it(source):
    mrtas("solve", "missions/plain.json", "-o", "run", *QUICK)
    piped = Path("run/pareto.json").read_bytes()
    assert mrtas("check", source, stdin=piped).code == 0
    assert mrtas("check", source, "--coast", "land.geojson", stdin=piped).code == 1


@pytest.mark.parametrize("source", ["near.json", "run", "-"])
def test_the_warnings_of_the_coast_are_given_once(source):
    Path("near.json").write_text(mission(raft_east=980))
    mrtas("solve", "near.json", "-o", "run", *QUICK)
    checked = mrtas("check", source, "--coast", "land.geojson", stdin=Path("near.json").read_bytes())
    assert checked.err.count("task raft lies on land") == 1


@pytest.mark.parametrize("command", ["solve", "check"])
@pytest.mark.parametrize(
    ("source", "coast", "said"),
    [
        ("missions/plain.json", "missing.geojson", "missing.geojson: the coast cannot be read"),
        ("missions/plain.json", "missions", "missions: the coast cannot be read"),
        ("case1", "land.geojson", "the tasks have no positions"),
    ],
)
def test_a_coast_that_cannot_be_used_is_a_fault(command, source, coast, said):
    refused = mrtas(command, source, "--coast", coast)
    assert (refused.code, said in refused.err) == (2, True)
