"""`-` is standard input wherever a file is read, and standard output for `convert`. It is never a path."""

import json
import shutil
import subprocess
from pathlib import Path

import pytest
import yaml

import mrtas_cli
from mrtas_cli.formats.files import bundled_file
from tests.batches import stay_in_process
from tests.commands import COMMAND, mrtas

RELEASED = Path(__file__).parents[1] / "released"
QUICK = "--preset", "paper", "--generations", 2
PIPED = "name: piped\nusvs: [{id: A}]\ntasks: [{id: x, duration: 2}, {id: y, duration: 3}]"


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    stay_in_process(monkeypatch)


def solved(*arguments, folder="run"):
    return mrtas("solve", *arguments, "--json", "-o", folder).out


@pytest.mark.parametrize("source", [("case1", *QUICK), ("rescue", "--generations", 1)], ids=lambda s: s[0])
def test_a_piped_result_is_shown_and_checked_as_its_folder_is(source):
    result = solved(*source)
    views = [("--plan", "leanest"), ("--orders",), ("--json",)]
    from_folder = [mrtas("show", "run", *view) for view in views]
    shutil.rmtree("run")
    assert [mrtas("show", "-", *view, stdin=result) for view in views] == from_folder
    plans = len(json.loads(result)["plans"])
    for arguments in (["-"], [source[0], "-"]):
        checked = json.loads(mrtas("check", *arguments, "--json", stdin=result).out)
        assert (checked["ok"], len(checked["plans"])) == (True, plans)


def test_a_result_that_a_script_has_reformatted_or_saved_under_another_name_still_opens():
    result = json.dumps(json.loads(solved("case1", *QUICK)), indent=2, sort_keys=True)
    # As Windows PowerShell saves it, and beside a mission that is not its own.
    Path("front.json").write_text(result, encoding="utf-16")
    Path("scenario.yaml").write_text(PIPED)
    assert mrtas("show", "front.json") == mrtas("show", "-", stdin=result) == mrtas("show", "run")
    assert mrtas_cli.load("front.json") == mrtas_cli.load("case1")
    for checked in (mrtas("check", "front.json"), mrtas("check", "-", stdin=result.encode("utf-16"))):
        assert (checked.code, "checked, no violations" in checked.out) == (0, True)
    assert (mrtas("report", "front.json").code, Path("report.html").exists()) == (2, False)


def test_a_piped_result_can_be_replanned_and_solved_again():
    result = solved("ferry", *QUICK)
    from_pipe = mrtas("replan", "-", "ferry-events", "--json", stdin=result)
    assert from_pipe.out == mrtas("replan", "run", "ferry-events", "--json").out
    assert mrtas("solve", "-", *QUICK, "--json", stdin=result).out == result


def test_piped_schedules_and_workbooks_are_checked_on_their_merits():
    solved("case1", *QUICK)
    mrtas("report", "run", "--format", "xlsx")
    for file in ("schedules.csv", "plans.xlsx"):
        assert mrtas("check", "case1", "-", stdin=Path("run", file).read_bytes()).code == 0
    broken = mrtas("check", "four-tasks", "-", stdin="task,usv,start\n3,1,0\n2,2,0\n1,2,6\n4,1,10\n")
    assert (broken.code, "stdin" in broken.out) == (1, True)


def test_a_folder_named_dash_does_not_stand_in_for_what_is_piped():
    result = solved("case1", *QUICK)
    shutil.copytree(RELEASED / "runs/plain", "-")
    assert json.loads(mrtas("solve", "-", *QUICK, "--json", stdin=PIPED).out)["scenario"] == "piped"
    assert json.loads(mrtas("check", "-", "--json", stdin=PIPED).out)["plans"] == []
    assert mrtas("show", "-", stdin=result) == mrtas("show", "run")
    # It still opens by its path.
    assert mrtas("show", "./-") == mrtas("show", RELEASED / "runs/plain")
    assert mrtas("check", "./-").code == mrtas("check", "./-/schedules.csv").code == 0


@pytest.mark.parametrize(
    "command", [("solve", "case1"), ("batch", "case1"), ("study", "operators", "case1")], ids=lambda c: c[0]
)
def test_a_dash_for_the_output_folder_is_a_fault_that_points_to_json(command):
    ran = mrtas(*command, "-o", "-")
    assert (ran.code, "--json" in ran.err, list(Path().iterdir())) == (2, True, [])


def test_the_api_makes_no_folder_named_dash_either():
    with pytest.raises(mrtas_cli.InputError, match="standard output"):
        mrtas_cli.solve("case1", output="-")


@pytest.mark.parametrize("kind", ["yaml", "json", "csv", "tsv", "xlsx"])
def test_convert_prints_the_scenario_and_nothing_else(kind):
    with Path("back").open("wb") as file:
        subprocess.run([*COMMAND, "convert", "rescue", "-", "--format", kind], stdout=file, check=True)
    assert mrtas_cli.load("back") == mrtas_cli.load("rescue")
    assert [path.name for path in Path().iterdir()] == ["back"]


def test_convert_prints_yaml_unless_told_otherwise():
    printed = mrtas("convert", "-", "-", stdin=bundled_file("case1.xlsx").read_bytes()).out
    assert len(yaml.safe_load(printed)["tasks"]) == 18


def test_piped_precedence_serves_every_scenario_of_a_batch():
    for name in ("a.yaml", "b.yaml"):
        Path(name).write_text(PIPED.replace("{id: A}", "{id: A}, {id: B}"))
    ran = mrtas("batch", "a.yaml", "b.yaml", "--precedence", "-", *QUICK, "--json", stdin="From,To\nx,y\n")
    assert [run["min_mct"] for run in json.loads(ran.out)["runs"]] == [5, 5]


@pytest.mark.parametrize(
    ("arguments", "fault"),
    [
        (("check", "-", "-"), "only one file can be piped in"),
        (("replan", "-", "-"), "only one file can be piped in"),
        (("solve", "-", "--precedence", "-"), "only one file can be piped in"),
        (("report", "-"), "Give the run folder"),
        (("show", "-"), "does not carry its mission"),
    ],
)
def test_what_a_pipe_cannot_give_is_a_fault_with_a_remedy(arguments, fault):
    ran = mrtas(*arguments, stdin=(RELEASED / "runs/plain/pareto.json").read_bytes())
    assert (ran.code, fault in ran.err) == (2, True)


@pytest.mark.parametrize("source", ["run", "front.json", "-"])
@pytest.mark.parametrize("edges", [b"x,y\n", b"From,To,Colour\nx,y,red\n", b"From,To,F\xe4rg\nx,y,r\xf6d\n"])
def test_a_precedence_file_gives_the_same_warnings_with_a_result_as_with_its_mission(source, edges):
    Path("mission.yaml").write_text(PIPED)
    Path("edges.csv").write_bytes(edges)
    result = solved("mission.yaml", *QUICK)
    Path("front.json").write_text(result)
    flags = "-", "--precedence", "edges.csv", "--strict"
    expected = mrtas("convert", "mission.yaml", *flags)
    assert expected.code == 2
    assert mrtas("convert", source, *flags, stdin=result) == expected


def test_a_fault_in_a_piped_mission_calls_it_stdin():
    too_late = "usvs: [{id: A}]\ntasks: [{id: x, duration: 2, deadline: 1}]"
    assert "error: stdin: " in mrtas("study", "operators", "-", stdin=too_late).err
    assert "error: stdin: " in mrtas("coast", "-", "-o", "coast.geojson", stdin=PIPED).err


def test_an_older_result_is_checked_through_a_pipe_as_the_remedy_says():
    result = (RELEASED / "runs/plain/pareto.json").read_bytes()
    assert mrtas("check", RELEASED / "scenarios/plain.yaml", "-", stdin=result).code == 0
