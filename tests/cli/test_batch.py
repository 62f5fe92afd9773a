import json
import os
import pickle
import shutil
import signal
import subprocess
from pathlib import Path

import psutil
import pytest

from mrtas_cli.batches import batch as batches
from mrtas_cli.formats.files import bundled_file
from tests.batches import QUICK, finished_runs, rows_of, stay_in_process, wait_until
from tests.commands import COMMAND, mrtas

PAPER = "--preset", "paper", *QUICK
SUMMARY = Path("out/summary.csv")


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    stay_in_process(monkeypatch)


def batch(*arguments):
    return mrtas("batch", *PAPER, "-o", "out", *arguments)


def mission(path, duration=3, deadline=99, name="m"):
    task = {"id": 1, "deadline": deadline, "options": [{"usv": 1, "duration": duration, "resource": 2}]}
    Path(path).parent.mkdir(exist_ok=True)
    Path(path).write_text(json.dumps({"name": name, "usvs": [{"id": 1}], "tasks": [task]}))
    return path


def column(name):
    return [row[name] for row in rows_of(SUMMARY)]


def test_each_run_is_the_one_that_solve_gives():
    ran = batch("case1", "four-tasks", "--seeds", "4-5", "--json")
    assert ran.code == 0
    runs = json.loads(ran.out)["runs"]
    assert [(run["source"], run["seed"]) for run in runs] == [
        (s, n) for s in ("case1", "four-tasks") for n in (4, 5)
    ]
    assert column("folder") == [run["folder"] for run in runs]
    folder = Path("out", runs[1]["folder"])
    plans = json.loads(mrtas("solve", "case1", *PAPER, "--seed", 5, "--json").out)["plans"]
    assert json.loads((folder / "pareto.json").read_text())["plans"] == plans
    ends = [runs[1][key] for key in ("min_mct", "rc_at_min_mct", "mct_at_min_rc", "min_rc")]
    assert ends == [plans[0]["mct"], plans[0]["rc"], plans[-1]["mct"], plans[-1]["rc"]]
    assert (runs[1]["plans"], runs[1]["generations"], runs[1]["evaluations"]) == (len(plans), 8, 108)
    assert mrtas("check", "case1", folder).code == 0


def test_bad_and_impossible_scenarios_do_not_stop_the_rest():
    Path("bad.yaml").write_text("tasks: [")
    ran = batch("bad.yaml", "missing.yaml", mission("late.json", deadline=1), mission("good.json"))
    assert ran.code == 1
    assert column("status") == ["failed", "failed", "no_plan", "ok"]
    assert all(f"error: {name}" in ran.err for name in ("bad.yaml", "missing.yaml", "late.json"))
    assert "deadline" in column("error")[2]


def test_a_run_that_crashes_is_reported_and_tried_again_next_time(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr("mrtas_cli.search.solve.solve", lambda *_: 1 / 0)
        ran = batch("case1")
    assert (ran.code, column("status")) == (1, ["failed"])
    assert "case1, seed 1: ZeroDivisionError" in ran.err
    assert (batch("case1").code, column("status")) == (0, ["ok"])


def test_only_runs_of_the_same_input_and_options_are_reused():
    batch(mission("m.json"), "--seeds", "1-2")
    first = column("folder")
    assert "reused 2 finished runs" in batch("m.json", "--seeds", "1-3").err
    assert "reused" not in batch("m.json", "--seeds", "1-2", "--decoder", "greedy").err
    assert "reused" not in batch(mission("m.json", duration=4), "--seeds", "1-2").err
    assert column("min_mct") == ["4", "4"]
    assert all(Path("out", folder, "pareto.json").exists() for folder in first)


@pytest.mark.parametrize("file", ["pareto.json", "history.csv", "schedules.csv"])
def test_a_damaged_run_is_done_again_and_its_owners_files_stay(file):
    batch("case1")
    before, (folder,) = rows_of(SUMMARY), finished_runs(Path("out"))
    (folder / file).write_text("")
    (folder / "notes.txt").write_text("mine")
    assert "reused" not in batch("case1").err
    assert rows_of(SUMMARY) == before
    assert (folder / file).read_text() and (folder / "notes.txt").read_text() == "mine"


def test_files_of_the_same_name_do_not_collide():
    assert batch(mission("a/m.json"), mission("b/m.json", duration=5), mission("c/M.json")).code == 0
    assert column("min_mct") == ["3", "5", "3"]
    assert len({folder.lower() for folder in column("folder")}) == len(finished_runs(Path("out"))) == 3


def test_the_same_command_resumes_without_a_folder_being_named():
    mrtas("batch", "case1", *PAPER)
    assert "reused 1 finished run" in mrtas("batch", "case1", *PAPER).err
    mrtas("batch", "four-tasks", *PAPER)
    assert len(list(Path("runs").glob("*/summary.csv"))) == 2


def test_another_folder_is_refused_unless_forced():
    mission("out/mine.json")
    ran = batch("case1")
    assert (ran.code, list(Path("out").iterdir())) == (2, [Path("out/mine.json")])
    assert "--force" in ran.err
    assert batch("case1", "--force").code == 0
    assert Path("out/mine.json").exists()


@pytest.mark.parametrize(
    "wrong", [("--seeds", "9-1"), ("--pc0", 2), ("--threads", 0), ("--jobs", 0), ("-j", 2, "--cluster", "x")]
)
def test_bad_usage_writes_nothing(wrong):
    assert batch("case1", *wrong).code == 2
    assert not any(Path().iterdir())


def test_names_stay_text_and_reports_come_along():
    assert batch(mission("m.json", name="=1+1 救援"), "--report").code == 0
    assert column("scenario") == ["'=1+1 救援"]
    assert Path("out", column("folder")[0], "report.html").exists()


@pytest.mark.parametrize("blow", [signal.SIGKILL, signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_a_batch_stopped_midway_leaves_no_worker_and_resumes_to_the_same_summary(blow):
    shutil.copy(bundled_file("case1"), "m.yaml")
    arguments = "batch", "m.yaml", "--seeds", "1-40", "--preset", "paper", "--generations", "30"
    command = [*COMMAND, *arguments, "-o", "out", "--jobs", "2"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, start_new_session=True) as process:
        wait_until(lambda: len(finished_runs(Path("out"))) >= 3)
        workers = psutil.Process(process.pid).children()
        # A terminal and `timeout` signal the whole group; a kill hits the command alone.
        (os.kill if blow == signal.SIGKILL else os.killpg)(process.pid, blow)
        # The workers hold the pipe open for as long as they live.
        errors = process.communicate(timeout=60)[1]
    assert len(workers) >= 2
    assert "Traceback" not in errors
    done = len(finished_runs(Path("out")))
    assert done < 40
    if blow != signal.SIGKILL:
        assert process.returncode == 128 + blow
        assert (column("status").count("ok"), column("status").count("pending")) == (done, 40 - done)
    assert f"reused {done} finished runs" in mrtas(*arguments, "-o", "out").err
    assert mrtas(*arguments, "-o", "whole").code == 0
    assert rows_of(SUMMARY) == rows_of(Path("whole/summary.csv"))


def rescue(path, **task):
    task = {"id": 1, "options": [{"usv": 1, "duration": 3, "resource": 2}], **task}
    Path(path).write_text(json.dumps({"usvs": [{"id": 1}], "tasks": [task]}))
    return path


def test_a_scenarios_warnings_are_given_once_and_kept_and_with_strict_fail_it_alone():
    ran = batch(rescue("urgent.json", urgency=2), "case1", "--seeds", "1-2", "--quiet")
    assert (ran.code, ran.err.count("warning: urgent.json: "), len(ran.err.splitlines())) == (0, 1, 1)
    assert json.loads(Path("out", column("folder")[0], "pareto.json").read_text())["warnings"]
    assert column("wait") == ["3", "3", "", ""]
    assert (batch("urgent.json", "case1", "--strict").code, column("status")) == (1, ["failed", "ok"])
    assert "wait" not in rows_of(SUMMARY)[0]


def test_a_cap_with_a_unit_is_read_in_each_scenarios_own():
    assert batch(mission("m.json"), "--max-mct", "180 s").code == 0
    assert (batch("m.json", "--max-mct", "170 s").code, column("status")) == (1, ["no_plan"])


def test_a_coast_travels_with_the_job_and_counts_by_its_content(monkeypatch):
    def island(north):
        ring = [[0.04, -0.02], [0.06, -0.02], [0.06, north], [0.04, north], [0.04, -0.02]]
        Path("land.geojson").write_text(json.dumps({"type": "Polygon", "coordinates": [ring]}))

    def without_the_file(job, solve=batches.solve_to_files):
        sent = pickle.dumps(job)
        Path("land.geojson").unlink(missing_ok=True)
        return solve(pickle.loads(sent))

    monkeypatch.setattr(batches, "solve_to_files", without_the_file)
    usv = {"id": 1, "speed": 10, "position": {"lat": 0, "lon": 0}}
    task = {"id": 1, "duration": 1, "resource": 1, "position": {"lat": 0, "lon": 0.1}}
    Path("m.json").write_text(json.dumps({"coast": "land.geojson", "usvs": [usv], "tasks": [task]}))
    ends = []
    for north in (0.01, 0.03):
        island(north)
        ran = batch("m.json", "--seeds", "1-2")
        assert (ran.code, "reused" in ran.err) == (0, False)
        ends.append(float(column("min_mct")[0]))
        assert mrtas("check", *[Path("out", column("folder")[1])] * 2).code == 0
    # Straight across it is 6 miles, or 36 minutes.
    assert 37.5 < ends[0] < ends[1]
