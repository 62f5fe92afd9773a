import itertools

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
        (("new", "m.json", "--example", "ferry-events"), "is an events file"),
        (("new", "m.yaml", "--events"), "End the name in .xlsx"),
        (("new", "m.xlsx", "--events", "--example", "rescue"), "neither --example"),
        (("new", "m.xlsx", "--for", "rescue"), "Give --events too"),
        (("new", "m.xlsx", "--events", "--for", "missing"), "no such file"),
        (("new", "m.yaml", "--schema"), "Name a .json file"),
    ],
)
def test_a_refusal_writes_nothing(tmp_path, command, expected):
    refused = mrtas(*command)
    assert (refused.code, list(tmp_path.iterdir())) == (2, [])
    assert expected in refused.err


def test_the_starting_point_is_the_same_in_each_format():
    for name in ("m.yaml", "m.xlsx", "m.csv"):
        mrtas("new", name)
        assert (load_scenario(name), load_scenario(name).warnings) == (load_scenario("m.yaml"), ())


def test_the_bundled_rescue_is_the_same_mission_as_a_workbook():
    """Renew it with `mrtas new scenarios/rescue.xlsx --example rescue --force`."""
    workbook, original = load_scenario("rescue.xlsx"), load_scenario("rescue")
    assert (workbook, len(workbook.warnings)) == (original, len(original.warnings))


@pytest.mark.parametrize("command", [("convert", "rescue"), ("new", "--example", "rescue")])
@pytest.mark.parametrize("name", ["out/my plan.yaml", "out/m.xlsx", "out/m.csv"])
def test_the_coast_travels_with_its_scenario(command, name):
    assert ".coast.geojson" in mrtas(*command, name).out
    assert load_scenario(name) == load_scenario("rescue")
    assert load_scenario(name).coast.path.parent.name == "out"


def test_another_coast_is_not_replaced_without_force(tmp_path):
    (tmp_path / "m.coast.geojson").write_text("mine")
    refused = mrtas("convert", "rescue", "m.json")
    assert (refused.code, [path.read_text() for path in tmp_path.iterdir()]) == (2, ["mine"])


def test_a_new_workbook_has_every_column_and_a_note_on_each():
    mrtas("new", "m.xlsx")
    book = openpyxl.load_workbook("m.xlsx")
    for name, record in (("Tasks", TASK), ("USVs", USV), ("Havens", HAVEN)):
        notes = {cell.value.partition(" (")[0]: cell.comment.text for cell in book[name][1] if cell.comment}
        assert all(key.help in notes[key.headings[0]] for key in record.columns.values())
    assert {"start", "coast", "clearance"} < {cell.value for cell in book["Mission"]["A"]}
    assert [book["Tasks"].column_dimensions[letter].number_format for letter in "ACDEF"] == ["@"] * 5


def test_examples_and_the_schema_are_copied_as_they_are(tmp_path):
    mrtas("new", "m.yaml", "--example", "case1")
    mrtas("new", "s.json", "--schema")
    assert (tmp_path / "m.yaml").read_bytes() == (FOLDER / "case1.yaml").read_bytes()
    assert (tmp_path / "s.json").read_bytes() == (FOLDER / "scenario.schema.json").read_bytes()
