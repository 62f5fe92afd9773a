"""The columns of tracks and drift, and columns that only look like them."""

from pathlib import Path

import pytest

from mrtas_cli.formats.events import parse_events
from mrtas_cli.formats.load import load_scenario, parse_scenario
from mrtas_cli.mission.geo import Position
from mrtas_cli.mission.movement import Drift, SearchArea
from tests.formats.moving_missions import OTHER_TABLES, fault_of, read, read_row

END = Position(54.1, 10.25)


@pytest.mark.parametrize(
    ("headings", "cells", "expected"),
    [
        ("Tow to", "town quay", {"to": "port2"}),
        ("To", "PORT2", {"to": "port2"}),
        ('"Tow to (lon, lat)"', "port2", {"to": "port2"}),
        ('"Tow to (lon, lat)"', '"10.25, 54.1"', {"to": END}),
        ("Tow to lat,Tow to lon", "54.1,10.25", {"to": END}),
        ("Via", '"54.1, 10.25\n54.1, 10.25"', {"via": (END, END)}),
        ('"Via (lon, lat)"', '"10.25, 54.1; 10.25, 54.1"', {"via": (END, END)}),
        ("Tow to,Tow speed (km/h),Search speed", "port2,9.26,", {"work_speed": 5}),
        (
            "Tow speed,Search speed,Radius,Spacing",
            ",8,2,0.5",
            {"work_speed": 8, "search": SearchArea(2, 0.5)},
        ),
        ("Search radius (M),Track spacing (m)", "12,926", {"search": SearchArea(12, 0.5)}),
        ("Drift", "170° 1.2 kn", {"drift": Drift(1.2, 170)}),
        ("Drift (km/h)", "3.704 170°", {"drift": Drift(2, 170)}),
        ('"Drift (kn, °T)"', "2 SE", {"drift": Drift(2, 135)}),
        ("Drift (from)", "2 kn northerly", {"drift": Drift(2, 180)}),
        ("Set (°T),Drift (km/h)", "170,3.704", {"drift": Drift(2, 170)}),
        ("Drift speed (km/h),Drift direction", "3.704,SW", {"drift": Drift(2, 225)}),
        ("Drift speed (km/h)", "3.704 170°", {"drift": Drift(2, 170)}),
        ("Drift speed (km/h)", "2 kn SW", {"drift": Drift(2, 225)}),
        ("Drift speed,Drift from (deg)", "2,10", {"drift": Drift(2, 190)}),
        ("Drift speed,Drift direction (from)", "2,10", {"drift": Drift(2, 190)}),
        ("Drift,Last seen", "1 kn N,23:05", {"seen": -75}),
        ("Drift,Seen (hhmm)", "1 kn N,2305", {"seen": -75}),
        ("Drift,Seen (h ago)", "1 kn N,1.5", {"seen": -90}),
        ("拖至,拖帶航速(节)", "Town quay,4", {"to": "port2", "work_speed": 4}),
        ("搜索半径(海里),航线间距(米)", "2,926", {"search": SearchArea(2, 0.5)}),
        ("漂移速度,漂移方向,发现时间", "1.2节,东南,23点05分", {"drift": Drift(1.2, 135), "seen": -75}),
    ],
)
def test_headings_as_people_type_them(headings, cells, expected):
    scenario = read_row(headings, cells)
    assert {key: getattr(scenario.tasks[0], key) for key in expected} == expected
    assert (scenario.warnings, scenario.time_unit) == ((), "min")


def test_a_row_with_a_track_may_leave_its_figures_blank():
    (option,) = read_row("Tow to", "port2", figures=",").tasks[0].options
    assert (option.usv, option.duration, option.resource) == ("a", 0, 0)


def test_a_table_of_tracks_needs_no_column_of_figures():
    text = f"Task,Available USVs,Position,Tow to\nt,a,54.05°N 10°E,port2\n{OTHER_TABLES}"
    assert parse_scenario(text.encode(), "m.csv") == read_row("Tow to", "port2", figures=",")


@pytest.mark.parametrize(
    ("headings", "cells", "cell", "cause"),
    [
        ("Tow to", "Kiel", "F2", "unknown haven Kiel"),
        ("Search radius,Track spacing", "2,", "F2", "search.spacing is missing"),
        ("Search radius,Track spacing", "2,0", "G2", "search.spacing is 0"),
        ("Search radius,Track spacing,Tow to", "2,1,port2", "H2", "both search and to"),
        ("Via", "54.1N 10.2E; 94.1N 10.2E", "F2", "out of range"),
        ("Drift speed,Drift direction", "1,northerly", "G2", "as a wind does"),
        ("Drift speed,Drift direction (mag)", "1,10", "G1", "cannot be in 'mag'"),
        ("Drift speed,Drift direction", "1,", "F2", "has no direction"),
        ("Drift,Drift speed", "1,2", "F2", "is given twice"),
        ("Drift,Seen", "1 kn N,00:25", "G2", "5 min after the start"),
        ("Tow to,Tow speed,Work speed", "port2,4,5", "G2", "work_speed differs"),
    ],
)
def test_a_fault_names_its_cell(headings, cells, cell, cause):
    fault = fault_of(read_row, headings, cells)
    assert cause in fault.cause
    assert fault.where.endswith(cell)


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("Via", "VHF 16"),
        ("Seen", "yes"),
        ("Seen", "00:45"),
        ("To", "16:30"),
        ("To", '"9, 11"'),
        ("Speed", "5"),
        ("Set", "2"),
        ("Radius", "50"),
        ("Drift", "slight"),
        ("Drift (%)", "3"),
    ],
)
def test_a_column_about_something_else_is_passed_over(heading, cell):
    scenario = read_row(heading, cell)
    assert scenario.tasks == read_row("Name", "").tasks
    assert f"passed over the column '{heading}'" in scenario.warnings[0]


def test_seen_is_passed_over_with_a_drift_that_is():
    assert "'Drift', 'Seen'" in read_row("Drift,Seen", "slight,00:45").warnings[0]


def test_beside_people_to_is_not_taken_for_a_tow():
    scenario = read_row("People,To", "3,port2")
    assert scenario.tasks[0].to is None
    assert "'To'" in scenario.warnings[0]


def test_without_positions_such_columns_are_passed_over_unless_the_file_has_format_3():
    text = "Task,Available USVs,Duration,Resource,Via,Seen (h),Tow to\nt,1,5,1,canal,2,54°N 10°E\n"
    scenario = parse_scenario(text.encode(), "m.csv")
    assert (scenario.rescue_keys, scenario.time_unit) == ((), "min")
    assert "passed over the columns 'Via', 'Seen (h)', 'Tow to'" in scenario.warnings[0]
    text = text.replace("canal,2", ",") + "\nSetting,Value\nformat,3\n"
    assert "but no position" in fault_of(parse_scenario, text.encode(), "m.csv").cause


def test_a_capability_may_be_called_tow_speed():
    text = "Task,Duration,Position,Tow speed\nt,5,54°N 10°E,4\n\n"
    text += "USV,Speed,Position,Lower limit: tow speed,Upper limit: tow speed\na,9,54°N 10°E,0,6\n"
    (task,) = parse_scenario(text.encode(), "m.csv").tasks
    assert (task.demand, task.work_speed) == ({"tow_speed": 4}, None)


def test_a_planners_workbook_is_read_whole():
    scenario = load_scenario(Path(__file__).parent / "first_drafts" / "ferry-fire.xlsx")
    search = scenario.task_by_id["mob-search"]
    assert (search.search, search.drift, search.seen) == (SearchArea(1.5, 0.4), Drift(0.8, 170), -15)
    assert (scenario.task_by_id["tow"].to, scenario.warnings) == ("naxos", ())


def test_a_table_of_events_takes_the_same_columns():
    text = (
        "Now,Event,Task,USV,Value,Position,Tow to,Drift,Set,Seen\n"
        "01:00,drift,t,,2 kn E,,,,,\n"
        ",drift,t,,,,,2,90,\n"
        ",漂移,t,,none,,,,,\n"
        ",move,t,,,54°N 10°E,,,,00:50\n"
        ",add_task,n,a,,54°N 10°E,Town quay,2,90,\n"
    )
    events = parse_events(text.encode(), "e.csv", read("duration: 5"))
    in_value, in_columns, stopped, moved, added = events.events
    assert (in_value.to, in_columns.to, stopped.to, moved.seen) == (Drift(2, 90), Drift(2, 90), None, 30)
    assert (added.task.to, added.task.drift, added.task.seen) == ("port2", Drift(2, 90), 40)
    assert ([option.usv for option in added.task.options], events.warnings) == (["a"], ())
