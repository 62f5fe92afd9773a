"""Runs that release 0.2.0 wrote over synthetic coasts. It misread all of them but `range`."""

import shutil
from pathlib import Path

import pytest

from mrtas_cli.land import graph
from mrtas_cli.runs.folder import read_run
from mrtas_cli.views.stakes import Stake, stake_of
from tests.commands import mrtas

RUNS = Path(__file__).with_name("misread_coast")
NAMES = sorted(folder.name for folder in RUNS.iterdir())


def copy_of(name, tmp_path):
    return shutil.copytree(RUNS / name, tmp_path / name)


@pytest.mark.parametrize("name", NAMES)
def test_the_run_is_shown_reported_and_checked(name, tmp_path):
    run = copy_of(name, tmp_path)
    assert mrtas("show", run).code == 0
    assert mrtas("show", run, "--plan", "fastest").code == 0
    assert mrtas("report", run, "--format", "html,gpx,geojson,waypoints,qgc").code == 0
    assert mrtas("check", run).code in (0, 1)


def replanned(name, tmp_path):
    (events := tmp_path / "events.yaml").write_text("{now: 0, events: []}")
    return mrtas("replan", RUNS / name, events, "-o", tmp_path / "next", "--generations", 2, "--threads", 1)


@pytest.mark.parametrize(("name", "mct"), [("island-in-hole", 21.6), ("mole", 51.2), ("circle", 19.3)])
def test_a_plan_over_lost_land_is_broken_and_its_replan_sails_round(name, mct, tmp_path):
    _, out, err = mrtas("show", RUNS / name)
    assert ("may cross land" in err, "proven optimal" in out.lower()) == (True, False)
    assert stake_of(err.splitlines()[0]) == Stake.ROUTES
    assert mrtas("check", RUNS / name).code == 1

    code, _, err = replanned(name, tmp_path)
    assert (code, "may cross land" in err, "passed over" in err) == (0, True, False)
    assert read_run(tmp_path / "next").plans[0].mct == pytest.approx(mct, abs=0.05)
    assert mrtas("check", tmp_path / "next").code == 0


def test_a_plan_along_a_cut_edge_loses_its_proof(tmp_path):
    for code, out, err in mrtas("show", RUNS / "clipped"), replanned("clipped", tmp_path):
        assert (code, err.count("north edge"), "proven optimal" in out.lower()) == (0, 1, False)


@pytest.mark.parametrize(
    ("name", "said", "replan_code"),
    [("task-on-island", "lies on land", 3), ("unread-radius", "no length", 0)],
)
def test_a_new_fault_is_only_a_warning(name, said, replan_code, tmp_path):
    replan = replanned(name, tmp_path)
    assert replan.code == replan_code
    for _, _, err in (
        replan,
        mrtas("check", RUNS / name),
        mrtas("show", RUNS / name),
        mrtas("show", tmp_path / "next"),
    ):
        assert [line.split(":")[0] for line in err.splitlines() if said in line] == ["warning"]


def test_a_tidy_coast_keeps_its_proof_and_its_stored_ways(monkeypatch):
    monkeypatch.delattr(graph, "Graph")
    code, out, err = mrtas("show", RUNS / "range")
    assert (code, "proven optimal" in out, err) == (0, True, "")
    assert mrtas("check", RUNS / "range").code == 0
