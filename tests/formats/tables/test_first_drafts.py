"""Synthetic workbooks, as a planner first writes them."""

from datetime import datetime, time
from pathlib import Path

import pytest

from mrtas_cli.formats.load import load_scenario, parse_scenario
from mrtas_cli.mission.geo import Position
from tests.spreadsheets import workbook_of

DRAFTS = Path(__file__).with_name("first_drafts")
TASKS = [["Task", "USV", "Duration", "Resource"], ["a", "S1", 5, 1]]


def test_the_ferry_fire_has_its_persons_crowds_and_landing():
    scenario = load_scenario(DRAFTS / "ferry-fire.xlsx")
    tasks = scenario.task_by_id
    assert sum(task.persons for task in scenario.tasks) == 182
    assert (tasks["stern"].boarding, tasks["raft3"].boarding) == pytest.approx((1, 40 / 60), abs=1e-6)
    assert (tasks["burns"].land_at, tasks["swimmers"].deadline) == (("naxos",), 60)


def test_the_typhoon_is_read_as_it_is_shown():
    scenario = load_scenario(DRAFTS / "typhoon.xlsx")
    assert (scenario.name, scenario.sea_state) == ("舟山台风灾后处置 (虚构)", 4)
    assert (scenario.start, scenario.time_unit, scenario.resource_unit) == (
        datetime(2026, 9, 16, 6),
        "min",
        "L",
    )
    assert (len(scenario.tasks), len(scenario.usvs), len(scenario.havens)) == (17, 8, 3)

    boom, crew = scenario.task_by_id["W1"], scenario.task_by_id["R1"]
    assert (boom.name, boom.after, boom.deadline, boom.team) == ("岙山围油栏布放(东)", ("J4",), 270, 2)
    assert [(option.usv, option.duration, option.resource) for option in boom.options] == [
        (f"清污{number}号", 70, 60) for number in (1, 2, 3)
    ]
    assert (crew.persons, crew.urgency, scenario.task_by_id["W3"].after) == (9, 270, ("W1", "W2"))

    boat, haven = scenario.usv_by_id["运输1号"], scenario.haven_by_id["沈家门"]
    assert (boat.speed, boat.transit_resource, boat.endurance, boat.capacity) == (15, 1, 450, 6)
    assert (boat.end, boat.until) == (Position(29.938, 122.3), 720)
    assert (haven.time, haven.refuels) == (20, True)


def test_the_typhoon_is_warned_only_of_its_cargo_and_remarks():
    cargo, remarks, deadweight = load_scenario(DRAFTS / "typhoon.xlsx").warnings
    assert "'物资(kg)', as mrtas does not model cargo" in cargo
    assert "'载重(kg)', as mrtas does not model cargo" in deadweight
    assert remarks.endswith("passed over the column '备注'.")


@pytest.mark.parametrize(
    ("title", "is_cargo"), [("Cargo", True), ("Payload (kg)", True), ("貨物(噸)", True), ("CPU load", False)]
)
def test_cargo_is_named_as_such(title, is_cargo):
    rows = [[*TASKS[0], title], [*TASKS[1], 300]]
    (warning,) = parse_scenario(workbook_of(Tasks=rows), "m.xlsx").warnings
    assert ("does not model cargo" in warning) == is_cargo


def test_a_sheet_of_settings_needs_no_headings():
    about = [
        ["Overview"],
        ["Name", "Drill"],
        ["Start time", time(6)],
        ["Sea state", 4],
        ["Officer", "on call 24 h"],
    ]
    scenario = parse_scenario(workbook_of(Tasks=TASKS, About=about), "m.xlsx")
    assert (scenario.name, scenario.start, scenario.sea_state) == ("Drill", time(6), 4)
    (warning,) = scenario.warnings
    assert "'Officer'" in warning


def test_a_name_among_other_notes_is_not_the_missions():
    contacts = [["Name", "Duty officer"], ["Channel", 16], ["Shift", "night"], ["Sea state", 4]]
    scenario = parse_scenario(workbook_of(Tasks=TASKS, Contacts=contacts), "m.xlsx")
    assert scenario.name == "m"
    assert "was read as the mission's sea_state" in scenario.warnings[0]
