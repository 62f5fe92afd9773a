import itertools
import re

import openpyxl
import pytest

from mrtas_cli.formats.files import FOLDER
from mrtas_cli.formats.keys import HAVEN, TASK, USV
from mrtas_cli.formats.load import load_scenario
from tests.commands import mrtas
from tests.spreadsheets import TABLES, essentials


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_a_chain_of_conversions_loses_nothing():
    names = ["ferry", "a.xlsx", "b.csv", "c.json", "d.tsv", "e.yml"]
    for source, target in itertools.pairwise(names):
        assert mrtas("convert", source, target).code == 0
    assert load_scenario("e.yml") == load_scenario("ferry")


def test_convert_joins_tasks_and_precedence():
    tasks, edges = TABLES / "table-s1-layout.xlsx", TABLES / "table-s1-layout.precedence.csv"
    assert "No precedence was found" in mrtas("convert", tasks, "loose.yaml").err
    assert mrtas("convert", "loose.yaml", "m.yaml", "--precedence", edges) == (
        0,
        "Wrote m.yaml: 18 tasks, 5 USVs.\n",
        "",
    )
    assert essentials(load_scenario("m.yaml")) == essentials(load_scenario("case1"))


def test_standard_input_takes_any_format():
    for name in ("case1.yaml", "case1.xlsx"):
        assert mrtas("convert", "-", "m.json", "--force", stdin=(FOLDER / name).read_bytes()).code == 0
        assert load_scenario("m.json") == load_scenario("case1")
    assert (
        "stdin:2: task 1: duration is negative"
        in mrtas("convert", "-", "n.json", stdin="usvs: [{id: 1}]\ntasks: [{id: 1, duration: -1}]").err
    )


@pytest.mark.parametrize("command", [("new", "m.yaml"), ("convert", "case1", "m.yaml")])
def test_nothing_is_replaced_without_force(tmp_path, command):
    (tmp_path / "m.yaml").write_text("mine")
    refused = mrtas(*command)
    assert (refused.code, (tmp_path / "m.yaml").read_text()) == (2, "mine")
    assert "--force" in refused.err
    assert mrtas(*command, "--force").code == 0
    assert load_scenario("m.yaml").tasks


@pytest.mark.parametrize(
    ("command", "expected"),
    [
        (("convert", "case1", "m.xls"), ".xls files cannot be written"),
        (("convert", "missing.yaml", "m.json"), "no such file"),
        (("new", "m.yaml", "--example", "case2"), "Did you mean case1?"),
        (("new", "m.xlsx", "--example", "ferry-events"), "is an events file"),
        (("new", "m.yaml", "--schema"), "Name a .json file"),
    ],
)
def test_a_refusal_writes_nothing(tmp_path, command, expected):
    refused = mrtas(*command)
    assert (refused.code, list(tmp_path.iterdir())) == (2, [])
    assert expected in refused.err


def test_the_starting_point_is_the_same_in_each_format_and_its_comments_are_valid(tmp_path):
    for name in ("m.yaml", "m.json", "m.csv"):
        mrtas("new", name)
        assert load_scenario(name) == load_scenario("m.yaml")
    text = re.sub(r"(?m)^( *)# (?=[a-z_]+:|  -)", r"\1", (tmp_path / "m.yaml").read_text(encoding="utf-8"))
    (tmp_path / "all.yaml").write_text(
        re.sub(r"(?m)^ *position: {lat: 54.52.*\n", "", text), encoding="utf-8"
    )
    scenario = load_scenario("all.yaml")
    assert (scenario.usvs[0].position.lat, scenario.tasks[0].deadline, len(scenario.switching)) == (
        54.5,
        90,
        1,
    )


def test_a_new_workbook_is_an_incident_with_every_column_and_a_note_on_each():
    mrtas("new", "m.xlsx")
    book, scenario = openpyxl.load_workbook("m.xlsx"), load_scenario("m.xlsx")
    assert (scenario, scenario.warnings) == (
        load_scenario(FOLDER.parent / "mrtas_cli/formats/incident.yaml"),
        (),
    )
    for name, record in (("Tasks", TASK), ("USVs", USV), ("Havens", HAVEN)):
        notes = {cell.value.partition(" (")[0]: cell.comment.text for cell in book[name][1]}
        assert all(key.help in notes[key.headings[0]] for key in record.columns.values())
    assert {"start", "coast", "clearance"} < {cell.value for cell in book["Mission"]["A"]}
    assert [book["Tasks"].column_dimensions[letter].number_format for letter in "ACDEF"] == ["@"] * 5


def test_examples_and_the_schema_are_copied_as_they_are(tmp_path):
    mrtas("new", "m.yaml", "--example", "case1")
    mrtas("new", "s.json", "--schema")
    assert (tmp_path / "m.yaml").read_bytes() == (FOLDER / "case1.yaml").read_bytes()
    assert (tmp_path / "s.json").read_bytes() == (FOLDER / "scenario.schema.json").read_bytes()
