"""What was passed over is told, kept with the run, and refused under --strict."""

import json
from pathlib import Path

import pytest

from tests.commands import mrtas

QUICK = "--preset", "paper", "--generations", 0
EVENTS = "now: 1\nevents:\n  - delay: {task: b, by: 1}\n"


@pytest.fixture(autouse=True)
def a_table_with_a_strange_column(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("tasks.csv").write_text("Task,USV,Duration,Resource,After,Tide\na,A,2,1,,4\nb,A,2,1,a,5\n")
    Path("events.yaml").write_text(EVENTS)


def warnings_in(err):
    return [line.removeprefix("warning: ") for line in err.splitlines() if line.startswith("warning: ")]


def test_a_warning_is_told_once_even_when_quiet_and_stays_with_the_run():
    code, out, err = mrtas("solve", "tasks.csv", *QUICK, "--quiet", "-o", "first")
    [warning] = warnings_in(err)
    assert (code, out, "Tide" in warning) == (0, "", True)
    for command in (
        ["show", "first"],
        ["check", "first", "--quiet"],
        ["replan", "first", "events.yaml", "--quiet", "-o", "second"],
        ["solve", "second", *QUICK, "--quiet", "-o", "third"],
    ):
        assert warnings_in(mrtas(*command).err) == [warning]
    for run in ("first", "second", "third"):
        assert json.loads(Path(run, "pareto.json").read_text())["warnings"] == [warning]


@pytest.mark.parametrize(
    "command",
    [
        ["solve", "tasks.csv", *QUICK],
        ["check", "tasks.csv"],
        ["decode", "tasks.csv", "--seq", "a,b", "--usv", "A,A"],
        ["convert", "tasks.csv", "tasks.yaml"],
    ],
    ids=lambda command: command[0],
)
def test_strict_makes_it_a_fault_and_nothing_is_written(command):
    code, out, err = mrtas(*command, "--strict")
    assert (code, out, "error: " in err and "Tide" in err) == (2, "", True)
    assert {file.name for file in Path().iterdir()} == {"tasks.csv", "events.yaml"}


def test_a_warning_about_the_settings_lasts_as_long_as_they_do():
    Path("tasks.csv").write_text("Task,USV,Duration,Resource,After,Urgency\na,A,2,1,,4\nb,A,2,1,a,5\n")
    assert mrtas("solve", "tasks.csv", *QUICK, "--strict").code == 2
    [warning] = warnings_in(mrtas("solve", "tasks.csv", *QUICK, "-o", "first").err)
    assert "ignores urgency" in warning
    assert mrtas("replan", "first", "events.yaml", "--strict").code == 2
    assert mrtas("check", "first", "--strict").code == 0


@pytest.mark.parametrize("command", [("solve", "m.yaml"), ("replan", "first", "e.yaml"), ("batch", "m.yaml")])
def test_a_cap_that_is_read_as_tomorrows_is_warned_of(command):
    Path("m.yaml").write_text('start: "14:30"\nusvs: [{id: a}]\ntasks: [{id: t, duration: 20}]\n')
    Path("e.yaml").write_text("now: 5\n")
    mrtas("solve", "m.yaml", *QUICK, "-o", "first")
    doubted = mrtas(*command, *QUICK, "--max-mct", "08:00", "--strict", "-o", "doubted", columns=400)
    assert doubted.code != 0
    assert "max_mct is 08:00, which may be 6 h 30 min before the start" in doubted.out + doubted.err
    assert mrtas(*command, *QUICK, "--max-mct", "08:00+1d", "--strict", "-o", "confirmed").code == 0
