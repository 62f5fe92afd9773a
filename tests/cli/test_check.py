import csv
import json
from dataclasses import replace

import openpyxl
import pytest

from mrtas_cli.runs.folder import write_run
from tests.commands import mrtas
from tests.missions import random_mission
from tests.replanning import channel, channel_plan
from tests.results import awkward_mission, random_plan, result_of, rows_of


@pytest.fixture
def run(tmp_path):
    write_run(result_of(channel(), channel_plan(channel())), tmp_path)
    return tmp_path


def edit(file, old, new):
    assert old in file.read_text()
    file.write_text(file.read_text().replace(old, new))


def checked(run, file="schedules.csv"):
    outcome = mrtas("check", run / "scenario.yaml", run / file, "--json")
    return outcome.code, json.loads(outcome.out)["plans"]


def test_a_scenario_is_summarised():
    code, out, _ = mrtas("check", "case1")
    assert code == 0
    assert "18 tasks, 5 USVs" in out
    assert "20 precedence edges" in out


@pytest.mark.parametrize("file", ["", "pareto.json", "schedules.csv"])
def test_written_plans_pass_with_the_same_objectives(file, tmp_path):
    for seed in range(8):
        scenario = random_mission(seed, sea=seed > 1, limits=False) if seed else awkward_mission()
        plans = [random_plan(scenario, number) for number in range(3)]
        write_run(result_of(scenario, *plans), tmp_path)
        code, found = checked(tmp_path, file)
        assert code == 0
        assert [(p["mct"], p["rc"], p["remarks"]) for p in found] == [(p.mct, p.rc, []) for p in plans]


def test_an_edit_inside_a_folder_is_found_by_its_line(run):
    edit(run / "schedules.csv", "last,B,50,55", "last,B,45,50")
    code, out, _ = mrtas("check", run, columns=200)
    assert code == 1
    assert "line 5: task last starts at 45, before its predecessor far ends at 50" in out


def test_an_edited_result_is_not_trusted(run):
    edit(run / "pareto.json", '"mct": 55', '"mct": 50')
    code, [plan] = checked(run, "pareto.json")
    assert (code, [violation["kind"] for violation in plan["violations"]]) == (1, ["mct"])


def test_a_hand_made_schedule_needs_three_columns_and_no_decoder(run):
    (run / "mine.csv").write_text("Start,Task,USV\n100,side,A\n12,near,B\n50,far,B\n200.5,last,A\n")
    code, [plan] = checked(run, "mine.csv")
    assert (code, plan["mct"], plan["rc"]) == (0, 205.5, 110 + 10 + 30)


def test_stale_derived_cells_are_explained_and_replaced(run):
    edit(run / "schedules.csv", "last,B,50,55", "last,A,70,75")
    code, [plan] = checked(run)
    assert (code, plan["rc"]) == (0, 165)
    assert plan["remarks"] == [
        "line 5 is out of date: for task last on USV A, depart is 50, not 35; arrive is 70, not 40; "
        "transit_resource is 20, not 5"
    ]


def test_an_end_that_was_left_behind_is_explained(run):
    edit(run / "schedules.csv", "last,B,50,55", "last,B,52,55")
    code, [plan] = checked(run)
    assert code == 1
    assert "ends at 57, not at 55. Mend its end, or clear the cell" in plan["violations"][0]["message"]


@pytest.mark.parametrize(("delimiter", "encoding"), [(";", "utf-8-sig"), ("\t", "utf-16")])
def test_a_schedule_that_a_spreadsheet_saved_again(delimiter, encoding, tmp_path):
    scenario = awkward_mission()
    options = tuple(replace(option, duration=2.125) for option in scenario.tasks[0].options)
    tasks = (*scenario.tasks[:-1], replace(scenario.tasks[-1], options=options))
    scenario = replace(scenario, tasks=tasks)
    plan = random_plan(scenario)
    write_run(result_of(scenario, plan), tmp_path)
    rows = rows_of(tmp_path / "schedules.csv")
    with (tmp_path / "saved.csv").open("w", encoding=encoding, newline="") as file:
        writer = csv.writer(file, delimiter=delimiter)
        writer.writerows([["My plan"], [""] * 7, [heading.upper() for heading in rows[0]]])
        for row in sorted(rows, key=lambda row: row["task"]):
            row["task"] = {"007": "7", "1.10": "1,1"}.get(row["task"], row["task"])
            row |= {column: row[column].replace(".", ",") for column in ("start", "end")}
            writer.writerow(row.values())
    code, [found] = checked(tmp_path, "saved.csv")
    assert (code, found["mct"], found["rc"]) == (0, plan.mct, plan.rc)


def test_unreadable_cells_are_bad_input_all_at_once(run):
    edit(run / "schedules.csv", "near,A,10", "near,A,soon")
    edit(run / "schedules.csv", "far,A", "far,")
    code, out, err = mrtas("check", run, run / "schedules.csv")
    assert (code, out) == (2, "")
    assert "schedules.csv:2: start is not a number" in err
    assert "schedules.csv:4: usv is empty" in err


@pytest.mark.parametrize("text", ["", "plan,task,usv,start\n", "id,mct,rc\n1,2,3\n", '{"plans": []}'])
def test_a_file_without_plans_does_not_pass(text, run):
    (run / "other.csv").write_text(text)
    assert mrtas("check", run, run / "other.csv").code == 2


def test_our_own_workbook_passes_until_it_is_edited(tmp_path):
    scenario = random_mission(3, sea=True, limits=False)
    plans = [random_plan(scenario, number) for number in range(2)]
    write_run(result_of(scenario, *plans), tmp_path)
    mrtas("report", tmp_path, "--format", "xlsx", "--plan", 2)
    code, [found] = checked(tmp_path, "plans.xlsx")
    assert (code, found["id"], found["mct"], found["rc"], found["remarks"]) == (
        0,
        2,
        plans[1].mct,
        plans[1].rc,
        [],
    )

    book = openpyxl.load_workbook(tmp_path / "plans.xlsx")
    book["Schedule"].delete_rows(3)
    book.save(tmp_path / "plans.xlsx")
    code, out, _ = mrtas("check", tmp_path / "plans.xlsx", "--json")
    assert (code, json.loads(out)["plans"][0]["violations"][0]["kind"]) == (1, "missing")
