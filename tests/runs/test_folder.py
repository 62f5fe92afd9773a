import json
from dataclasses import replace
from pathlib import Path

import pytest

from mrtas_cli.plans.plan import Violation
from mrtas_cli.plans.result import Advice, Bounds, Change, Generation
from mrtas_cli.runs.folder import prepare_folder, read_run, reserved_folder, write_run
from mrtas_cli.settings.settings import Settings
from mrtas_cli.wording.faults import InputError
from tests.replanning import channel, channel_plan
from tests.results import AWKWARD_IDS, awkward_mission, random_plan, result_of, rows_of

PLAN = channel_plan(channel())
PLAIN = result_of(channel(), PLAN)
FULL = result_of(
    channel(),
    replace(PLAN, proven=True),
    settings=Settings(generations=None, time_limit=2.5, seed=2**63 - 1, save_populations=True),
    stopped_by="proof",
    bounds=Bounds(40.5, 110),
    proven_optimal=True,
    plans_found=9,
    remark="Out of time.",
    history=(Generation(0, 1 / 3, 1e-7, 55, 60.125, 150, 151.5, 0.1 + 0.2, 100, 0.01, 120.5),),
    populations=(((55, 150), (60.5, 151)), ((55, 150), (55, 150))),
    advice=Advice(
        3, ("late",), "keep", "Fine.", 0.05, PLAN, {0: (), 1: (Change("far", "added", None, "A", None, 4),)}
    ),
)
MISS = replace(PLAN, violations=(Violation("deadline", "too late", "far", "A"),))
FAILED = result_of(channel(), nearest_miss=MISS, causes=("far is too far",), stopped_by="infeasible")
AWKWARD = result_of(awkward_mission(), random_plan(awkward_mission()))


@pytest.mark.parametrize("result", [PLAIN, FULL, FAILED, AWKWARD])
def test_the_whole_result_round_trips(result, tmp_path):
    write_run(result, tmp_path)
    assert read_run(tmp_path) == read_run(tmp_path / "pareto.json") == result


def test_the_files_hold_what_scripts_expect(tmp_path):
    write_run(PLAIN, tmp_path)
    document = json.loads((tmp_path / "pareto.json").read_text())
    assert (document["format"], document["scenario"]) == (1, "Channel")
    assert document["picks"] == {"fastest": 1, "leanest": 1, "balanced": 1}
    far = {"task": "far", "usv": "A", "start": 40, "end": 50, "resource": 20}
    far |= {"depart": 20, "arrive": 40, "transit_resource": 20}
    assert document["plans"][0]["schedule"][2] == far
    assert rows_of(tmp_path / "schedules.csv")[2] == {"plan": "1", "name": ""} | {k: str(far[k]) for k in far}
    assert (tmp_path / "pareto.csv").read_text() == "id,mct,rc\n1,55,150\n"
    assert rows_of(tmp_path / "chromosomes.csv") == [
        {"id": "1", "sequence": "near,side,far,last", "usvs": "A,B,A,B"}
    ]


def test_no_cell_is_a_formula(tmp_path):
    write_run(AWKWARD, tmp_path)
    cells = [cell for file in tmp_path.glob("*.csv") for row in rows_of(file) for cell in row.values()]
    assert len(cells) > len(AWKWARD_IDS)
    assert not [cell for cell in cells if cell.startswith(tuple("=+-@"))]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"format": 1', '"format": 4', "in format 4, and this mrtas reads formats up to 3"),
        ('"picks"', "picks", r"pareto.json:10: this is not JSON"),
        ('"start": 40', '"start": NaN', r"plans\[0\].schedule\[2\].start: input should be a finite number"),
        ('"plans":', '"planes":', "not the result of a run"),
        ('"task": "far"', '"task": "ghost"', "do not have the tasks and USVs"),
    ],
)
def test_a_damaged_or_newer_result_is_refused(old, new, message, tmp_path):
    write_run(PLAIN, tmp_path)
    file = tmp_path / "pareto.json"
    file.write_text(file.read_text().replace(old, new))
    with pytest.raises(InputError, match=message):
        read_run(tmp_path)


def test_replacing_a_run_removes_its_stale_files_and_no_others(tmp_path):
    write_run(FULL, tmp_path)
    for name in ("report.html", "routes.gpx", "gantt.png", "notes.txt", "mine.png"):
        (tmp_path / name).write_text("old")
    write_run(PLAIN, prepare_folder(tmp_path, "", force=True))
    written = "pareto.json pareto.csv chromosomes.csv schedules.csv gantt.txt history.csv scenario.yaml"
    assert {file.name for file in tmp_path.iterdir()} == {*written.split(), "notes.txt", "mine.png"}


def test_a_report_that_belongs_to_no_run_stays(tmp_path):
    (tmp_path / "report.html").write_text("mine")
    write_run(PLAIN, prepare_folder(tmp_path, "", force=True))
    assert (tmp_path / "report.html").read_text() == "mine"


def test_new_folders_never_collide_or_leave_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    folders = {prepare_folder(None, "../搜索 /x", force=False) for _ in range(3)}
    assert len(folders) == 3
    assert {folder.parent for folder in folders} == {Path("runs")}


def test_two_runs_cannot_share_a_folder(tmp_path):
    second = reserved_folder(tmp_path, "", force=True)
    with reserved_folder(tmp_path, "", force=False), pytest.raises(InputError, match="another run"), second:
        pass
