"""The workbooks that `mrtas new` writes explain themselves, and can be filled in."""

import datetime
from pathlib import Path

import openpyxl
import pytest

from mrtas_cli.formats.event_keys import KINDS
from mrtas_cli.formats.events import load_events, parse_events
from mrtas_cli.formats.files import FOLDER
from mrtas_cli.formats.load import load_scenario
from tests.commands import mrtas
from tests.formats.tables.test_event_tables import meaning

EVENT_EXAMPLES = sorted(path.stem for path in FOLDER.glob("*-events.yaml"))
# For each event, the cells that the sheet Guide asks for, and the same event in YAML.
FILLED_IN = {
    "delay": ({"Task": "crew", "Value": "20 min"}, "{task: crew, by: 20}"),
    "add_task": (
        {
            "Task": "raft",
            "USV": "rescue",
            "Duration": "9",
            "Resource": "2",
            "Latitude": 54.5,
            "Longitude": 10.4,
        }
        | {"People": 3, "Urgency": "high", "Sea state": 3, "Optional": "yes", "Before": "tow"},
        "{id: raft, options: [{usv: rescue, duration: 9, resource: 2}], position: {lat: 54.5, lon: 10.4}, "
        "persons: 3, urgency: high, sea_state: 3, optional: true, before: tow}",
    ),
    "cancel": ({"Task": "scan"}, "scan"),
    "abort": ({"Task": "scan"}, "scan"),
    "finished": ({"Task": "crew"}, "crew"),
    "drift": ({"Task": "raft", "Value": "1.2 kn 170°"}, "{task: raft, to: {speed: 1.2, toward: 170}}"),
    "move": ({"Task": "tow", "Latitude": 54.6, "Longitude": 10.5}, "{task: tow, position: '54.6, 10.5'}"),
    "deadline": ({"Task": "crew", "Value": "none"}, "{task: crew, to: none}"),
    "urgency": ({"Task": "crew", "Value": "high"}, "{task: crew, to: high}"),
    "persons": ({"Task": "crew", "Value": 7}, "{task: crew, to: 7}"),
    "assign": ({"Task": "crew", "USV": "rescue-1"}, "{task: crew, usv: rescue-1}"),
    "usv_lost": ({"USV": "scout"}, "scout"),
    "usv_at": ({"USV": "scout", "Latitude": 54.6, "Longitude": 10.5}, "{usv: scout, position: '54.6, 10.5'}"),
    "until": ({"USV": "scout", "Value": datetime.time(19)}, "{usv: scout, to: '19:00'}"),
    "reserve": ({"USV": "rescue-1", "Value": "5%"}, "{usv: rescue-1, to: 0.05}"),
    "usv_joins": (
        {"USV": "new", "Like": "scout", "Latitude": 54.5, "Longitude": 10.4, "Speed": 12, "End": "start"},
        "{id: new, like: scout, position: '54.5, 10.4', speed: 12, end: start}",
    ),
    "sea_state": ({"Value": 4}, "4"),
}


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def drop_down_lists(file):
    """By heading, the entries that a spreadsheet offers in the first row of events."""
    book = openpyxl.load_workbook(file)
    offered = {}
    for rule in book["Events"].data_validations.dataValidation:
        sheet, cells = rule.formula1.split("!")
        (heading,) = (cell.value for cell in book["Events"][1] if f"{cell.column_letter}2" in rule.sqref)
        offered[heading] = [cell.value for (cell,) in book[sheet][cells]]
    return offered


@pytest.mark.parametrize("suffix", ["xlsx", "csv", "tsv"])
@pytest.mark.parametrize("example", EVENT_EXAMPLES)
def test_a_table_of_example_events_means_what_the_example_does(example, suffix):
    assert mrtas("new", f"e.{suffix}", "--example", example).code == 0
    scenario, notes = load_scenario(example.removesuffix("-events")), []
    from_table = load_events(f"e.{suffix}", scenario, notes.append)
    assert (meaning(from_table), notes) == (meaning(load_events(example, scenario)), [])


@pytest.mark.parametrize("name", KINDS)
def test_each_event_can_be_filled_into_the_blank_workbook(name):
    mrtas("new", "m.yaml")
    mrtas("new", "e.xlsx", "--events", "--for", "m.yaml")
    cells, as_yaml = FILLED_IN[name]
    cells = cells | {"Now": datetime.time(15), "Event": name}
    book = openpyxl.load_workbook("e.xlsx")
    book["Events"].append([cells.get(heading.value) for heading in book["Events"][1]])
    book.save("e.xlsx")
    scenario = load_scenario("m.yaml")
    expected = parse_events(f"now: 15:00\nevents: [{name}: {as_yaml}]".encode(), "e.yaml", scenario)
    assert meaning(load_events("e.xlsx", scenario)) == meaning(expected)


def test_a_blank_workbook_offers_the_events():
    mrtas("new", "e.xlsx", "--events")
    offered = drop_down_lists("e.xlsx")
    assert (offered["Event"], offered["Optional"]) == (list(KINDS), ["yes", "no"])
    assert "Task" not in offered


def test_the_lists_offer_a_missions_ids_whatever_they_hold():
    ids = ["a, b", "007", "=1+1", "Event", "搜索", *(f"task-{number}" for number in range(100))]
    tasks = "".join(f"\n  - {{id: '{task}', duration: 1}}" for task in ids)
    Path("m.yaml").write_text(f"usvs: [{{id: S1, type: rib}}]\ntasks: {tasks}", encoding="utf-8")
    mrtas("new", "e.xlsx", "--events", "--for", "m.yaml")
    offered = drop_down_lists("e.xlsx")
    assert (offered["Task"], offered["USV"], offered["Like"]) == (ids, ["S1", "rib"], ["S1"])


@pytest.mark.parametrize(
    "options",
    [(), ("--events",), *(("--example", name) for name in ("case1", "ferry", "rescue", "rescue-events"))],
)
def test_every_heading_and_setting_has_a_note(options):
    mrtas("new", "m.xlsx", *options)
    book = openpyxl.load_workbook("m.xlsx")
    labels = [cell for sheet in book for cell in sheet[1]]
    labels += book["Mission"]["A"] if "Mission" in book else ()
    assert [cell.value for cell in labels if not cell.comment or not cell.comment.text] == []


def test_the_notes_on_demands_and_limits_name_their_capability():
    mrtas("new", "m.xlsx")
    notes = {cell.value: cell.comment.text for sheet in openpyxl.load_workbook("m.xlsx") for cell in sheet[1]}
    assert notes["Demand: sonar"].startswith("How much sonar the task needs")
    assert notes["Lower limit: sonar"].startswith("The least demand for sonar")
    assert notes["Upper limit: sonar"].startswith("The greatest demand for sonar")
