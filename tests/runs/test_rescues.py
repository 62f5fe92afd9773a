"""Teams, calls, returns, loads, lateness and undone work, through the files of a run and back."""

import json
from dataclasses import replace

import pytest

from mrtas_cli.checker import check_plan
from mrtas_cli.runs.folder import read_run, write_run
from mrtas_cli.settings.settings import Settings
from tests.briefings import island_coast, rescue_result
from tests.commands import mrtas
from tests.replanning import channel, channel_plan
from tests.rescues import MIXES, random_rescue, random_rescue_plan
from tests.results import result_of, rows_of

NEW_FIELDS = {"wait", "lateness", "undone", "calls", "returns", "shares"}


def stored(folder):
    return json.loads((folder / "pareto.json").read_text())


def checked(folder, file):
    return json.loads(mrtas("check", folder, folder / file, "--json").out)["plans"]


@pytest.mark.parametrize("mix", MIXES, ids="-".join)
def test_every_file_gives_the_plan_back(mix, tmp_path):
    late = "late" in mix
    for seed in range(3):
        scenario = random_rescue(seed, mix, tasks=5, usvs=3)
        if any(
            usv.capacity and task.persons > usv.capacity for task in scenario.tasks for usv in scenario.usvs
        ):
            scenario = replace(scenario, usvs=tuple(replace(usv, capacity=9) for usv in scenario.usvs))
        plan = random_rescue_plan(scenario, seed, late, tries=10)
        write_run(result := result_of(scenario, plan, settings=Settings(allow_late=late)), tmp_path)
        assert read_run(tmp_path).plans == result.plans
        if check_plan(scenario, plan) or not plan.schedule:
            continue
        [found] = checked(tmp_path, "schedules.csv")
        assert [found[key] for key in ("mct", "rc", "violations", "remarks")] == [plan.mct, plan.rc, [], []]
        [genes] = rows_of(tmp_path / "chromosomes.csv")
        lists = "--seq", genes["sequence"], "--usv", genes["usvs"], *["--allow-late"] * late
        decoded = json.loads(mrtas("decode", tmp_path, *lists, "--json").out)[plan.decoder]
        assert decoded | {"id": 1} == stored(tmp_path)["plans"][0] | {"filled_gaps": decoded["filled_gaps"]}


def test_the_files_hold_what_scripts_expect(tmp_path):
    write_run(result := rescue_result(), tmp_path)
    document = stored(tmp_path)
    [plan] = document["plans"]
    assert (document["format"], document["warnings"]) == (2, ["column <Notes> was passed over"])
    assert (plan["undone"], plan["lateness"]) == (["coach"], pytest.approx(10, abs=0.1))
    assert [(call["haven"], call["usv"]) for call in plan["calls"]] == [("quay", "life")]
    assert [(share["task"], share["usv"]) for share in plan["shares"]] == [
        ("yacht", "life"),
        ("yacht", "tug"),
    ]
    assert max(home["arrive"] for home in plan["returns"]) == plan["mct"]
    assert rows_of(tmp_path / "pareto.csv") == [
        {key: str(plan[key]) for key in ("id", "mct", "rc", "wait", "lateness")} | {"undone": "[coach]"}
    ]
    assert [(row["kind"], row["task"], row["usv"]) for row in rows_of(tmp_path / "schedules.csv")] == [
        *(("task", "raft", "life"), ("call", "quay", "life"), ("task", "yacht", "life")),
        *(("task", "yacht", "tug"), ("return", "", "life"), ("return", "", "tug")),
    ]
    assert read_run(tmp_path) == result


@pytest.mark.parametrize(
    ("settings", "version", "fields"),
    [
        (Settings(), 1, set()),
        (Settings(focus="leanest"), 2, set()),
        (Settings(allow_late=True), 2, {"lateness"}),
    ],
)
def test_a_run_is_in_format_1_unless_it_needs_more(settings, version, fields, tmp_path):
    write_run(result_of(channel(), channel_plan(channel()), settings=settings), tmp_path)
    document = stored(tmp_path)
    assert (document["format"], NEW_FIELDS & set(document["plans"][0])) == (version, fields)


@pytest.mark.parametrize(
    ("edit", "kinds"),
    [
        (lambda rows: [row for row in rows if row["kind"] != "return"], set()),
        (lambda rows: [row | {"persons": "", "end": ""} for row in reversed(rows)], set()),
        (lambda rows: [row for row in rows if row["kind"] != "call"], {"capacity"}),
        (lambda rows: [row for row in rows if row["usv"] != "tug"], {"team"}),
        (lambda rows: [row | {"persons": "2"} if row["task"] == "yacht" else row for row in rows], {"share"}),
        (lambda rows: [{key: row[key] for key in row if key != "late"} for row in rows], {"deadline"}),
    ],
)
def test_an_edited_schedule_is_judged_by_the_rules_of_a_rescue(edit, kinds, tmp_path):
    write_run(rescue_result(), tmp_path)
    rows = edit(rows_of(tmp_path / "schedules.csv"))
    (tmp_path / "mine.csv").write_text("\n".join(map(",".join, [rows[0], *(row.values() for row in rows)])))
    [found] = checked(tmp_path, "mine.csv")
    broken = {violation["kind"] for violation in found["violations"]}
    assert (kinds <= broken, bool(broken)) == (True, bool(kinds))


def test_the_workbook_of_a_rescue_passes(tmp_path):
    write_run(result := rescue_result(), tmp_path)
    mrtas("report", tmp_path, "--format", "xlsx")
    [found], [plan] = checked(tmp_path, "plans.xlsx"), result.plans
    assert [found[key] for key in ("mct", "rc", "violations", "remarks")] == [plan.mct, plan.rc, [], []]


def test_a_run_holds_its_coast_and_keeps_another_that_was_there(tmp_path):
    result = rescue_result(coast=island_coast())
    write_run(replace(result, scenario=replace(result.scenario, coast=None)), folder := tmp_path / "run")
    (folder / "coast.geojson").write_text("mine")
    write_run(result, folder)
    moved = folder.rename(tmp_path / "moved")
    assert (read_run(moved), (moved / "coast-kept.geojson").read_text()) == (result, "mine")
    assert (moved / "coast.legs.npz").exists()
    assert mrtas("check", moved).code == 0
