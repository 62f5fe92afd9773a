"""Times and positions in a notation that their heading, or their other half, names. All are synthetic."""

import re

import pytest

from mrtas_cli.formats.load import parse_scenario
from mrtas_cli.mission.geo import Position
from mrtas_cli.wording.faults import InputError
from tests.spreadsheets import csv_of, workbook_of


def position_of(typed):
    text = f"usvs: [{{id: a, speed: 9}}]\ntasks: [{{id: t, duration: 1, position: {typed}}}]"
    position = parse_scenario(text.encode(), "m.yaml").tasks[0].position
    return position.lat, position.lon


@pytest.mark.parametrize(
    ("typed", "lat", "lon"),
    [
        ('"4426.29,N,159.93,W"', 44 + 26.29 / 60, -1 - 59.93 / 60),
        ('"$GPGLL,4426.29,N,9.5,E,120000,A"', 44 + 26.29 / 60, 9.5 / 60),
        ('"26.4,S,10330.0,E"', -26.4 / 60, 103.5),
        ('"530.0,N,130.0,W"', 5.5, -1.5),
        ("{lat: 4430.0 N, lon: 230.0 W}", 44.5, -2.5),
        ("{lat: 4430.0 N, lon: 179.93 W}", 44.5, -179.93),
        ("4430N 003E", 44.5, 3),
        ('"44.5,N,159.5,W"', 44.5, -159.5),
    ],
)
def test_a_packed_half_may_have_lost_its_leading_zeros(typed, lat, lon):
    assert position_of(typed) == pytest.approx((lat, lon))


@pytest.mark.parametrize(
    ("typed", "readings"),
    [
        ("4430.0N 130.0W", "may be 130° or.* 1.5°.*Write 00130.0W"),
        ("{lat: N30.0, lon: E10330.0}", "may be 30° or.* 0.5°.*Write N0030.0"),
        ("443000N 13000W", "may be 130° or.* 1.5°.*Write 0013000W"),
    ],
)
def test_halves_in_two_notations_are_a_fault_with_both_readings(typed, readings):
    with pytest.raises(InputError, match=readings):
        position_of(typed)


def tables(titles, cells, start=None):
    """One task with these columns, as CSV and as a workbook that holds each number as one."""
    needed = {"Task": "a", "USV": "1", "Resource": "1"}
    if not any(title.startswith(("Duration", "Hours")) for title in titles):
        needed["Duration"] = "5"
    rows = [[*needed, *titles], [*needed.values(), *cells], [], ["USV", "Speed"], ["1", "9"]]
    if titles[0].startswith(("Lat", "Lon", "Position")):
        rows[-2:] = [["USV", "Speed", "Position"], ["1", "9", "50.6N 1.5W"]]
    rows += [[], ["Setting", "Value"], ["start", start]] if start else []
    numbers = [
        [float(cell) if re.fullmatch(r"-?\d+(\.\d+)?", cell) else cell for cell in row] for row in rows
    ]
    return csv_of(rows).encode(), workbook_of(S=numbers)


def read_both(*layout, **more):
    return [parse_scenario(content, "m.csv") for content in tables(*layout, **more)]


@pytest.mark.parametrize(
    ("title", "cell", "minutes"),
    [
        ("Duration (h.mm)", "1.30", 90),
        ("Duration (h.mm)", "0.05", 5),
        ("Duration (h.mm)", "2", 120),
        *(("Duration (h.mm)", cell, 45) for cell in (".45", "4.5E-01", "０．４５", "+0.45")),
        ("Duration (h.mm)", "20 min", 20),
        ("Duration [HH.MM]", "1:30", 90),
        ("Duration (h,mm)", "1,30", 90),
        ("Duration h.mm", "26.10", 1570),
        ("Duration in hours.minutes", "1.30", 90),
        ("Duration (hh.mm.ss)", "1.30.30", 90.5),
        ("Duration (h.mmss)", "1.3030", 90.5),
        ("Duration (mm.ss)", "12.30", 12.5),
        ("Duration (min:sec)", "12:30", 12.5),
        ("Duration (hhmm)", "0130", 90),
        ("Duration (hhmmss)", "013030", 90.5),
        ("Duration (mmss)", "1230", 12.5),
        ("Duration (h:mm)", "45", 45),
        ("Duration (hh/mm)", "1:30", 90),
        ("Hours (decimal)", "1.5", 90),
        ("Hours (h.mm)", "1.30", 90),
    ],
)
def test_a_heading_names_the_notation_of_its_durations(title, cell, minutes):
    for scenario in read_both([title], [cell]):
        duration = scenario.tasks[0].options[0].duration * {"min": 1, "h": 60}[scenario.time_unit]
        assert (duration, scenario.warnings) == (minutes, ())


@pytest.mark.parametrize(
    ("title", "cell", "minutes"),
    [
        ("Deadline (hh.mm)", "15.30", 60),
        ("Deadline (hh.mm)", "1530", 60),
        ("Deadline (hh.mm)", "+1.30", 90),
        ("Due (h.mm after start)", "1.30", 90),
    ],
)
def test_a_heading_names_the_notation_of_its_moments(title, cell, minutes):
    for scenario in read_both([title], [cell], start="14:30"):
        assert (scenario.tasks[0].deadline, scenario.warnings) == (minutes, ())


@pytest.mark.parametrize(
    ("note", "cell"), [("DD.MM S", "50.30"), ("ddmm.mm S", "5030.0"), ("DMS S", "50 30 00")]
)
def test_an_s_after_a_notation_is_south(note, cell):
    for scenario in read_both([f"Lat ({note})", "Lon"], [cell, "1"]):
        assert scenario.tasks[0].position == Position(-50.5, 1)


def test_a_bare_number_under_hours_and_minutes_is_warned_of():
    for scenario in read_both(["Duration (h:mm)"], ["2"]):
        assert "2 was read as 2 min, but may be 2:00" in scenario.warnings[0]


@pytest.mark.parametrize(
    ("note", "lat", "lon"),
    [
        ("DD MM.mmm", "50 30.000 N", "001 15.000 W"),
        ("DD°MM.mmm'", "50°30.000'N", "1°15.000'W"),
        ("DDD° MM' SS.s\"", "50 30 00 N", "-1 15 00"),
        ("deg, min", "50 30 N", "1 15 W"),
        ("degrees and decimal minutes", "50 30.0 N", "1 15.0 W"),
        ("deg min sec, WGS84", "50:30:00N", "1:15:00W"),
        ("° ' \"", "50°30'00\"N", "1°15'00\"W"),
        ("DMS", "503000N", "0011500W"),
        ("DD.MMSS", "50.3000", "-1.1500"),
        ("DD.MM", "50.30 N", "1.15 W"),
        ("ddmm.mm", "5030.00", "-115.00"),
        ("NMEA", "5030.00 N", "115.00 W"),
        ("DDMMSS", "503000", "-11500"),
        ("DD.dddd", "50.5", "-1.25"),
        ("degrees", "50.5", "-1.25"),
    ],
)
def test_a_heading_names_the_notation_of_its_angles(note, lat, lon):
    apart = read_both([f"Latitude ({note})", f"Longitude ({note})"], [lat, lon])
    together = (
        read_both([f"Position ({note})"], [f"{lat}; {lon}"]) if " " not in lon or lon[-1] == "W" else []
    )
    for scenario in (*apart, *together):
        assert (scenario.tasks[0].position, scenario.warnings) == (Position(50.5, -1.25), ())


@pytest.mark.parametrize(
    ("titles", "cells"),
    [
        (["Lat (DD.MM, N)", "Lon (DD.MM, west)"], ["50.45", "1.45"]),
        (["Lat ddmm.mm", "N/S", "Lon dddmm.mm", "E/W"], ["5045.0", "N", "145.0", "W"]),
        (["Lat (ddmm.mm N)", "Lon (dddmm.mm W)"], ["5045.0", "145.0"]),
        (["Lat (DD MM.mmm N/S)", "Longitude DDD MM.mmm"], ["50 45.0 N", "1 45.0 W"]),
        (["Position (lon lat DD.MM)"], ["-1.45, 50.45"]),
        (["Lon/Lat (WGS84)"], ["-1.75, 50.75"]),
        (["Lon/Lat (DD.MM)"], ["-1.45, 50.45"]),
        (["Lat (DMS)", "Lon (DMS)"], ["50.75", "-1.75"]),
    ],
)
def test_a_notation_goes_with_a_side_or_an_order(titles, cells):
    for scenario in read_both(titles, cells):
        assert (scenario.tasks[0].position, scenario.warnings) == (Position(50.75, -1.75), ())


@pytest.mark.parametrize(
    ("titles", "cells", "expected"),
    [
        (["Lat (DMS)", "Lon"], ["50.3000", "1"], r"may be 50°30'0\" or 50.3°. Head the column \(DD.MMSS\)"),
        (["Lat", "Lon (deg min)"], ["50", "1.305"], "may be 1°30.5' or 1.305°"),
        (["Position (DDM)"], ["50.30, 1.15"], "may be 50°30' or 50.3°"),
        (["Lat (DD.MMSS)", "Lon"], ["50.75", "1"], "is no angle in 'DD.MMSS'"),
        (["Lat (ddmm.mm)", "Lon"], ["5075.0", "1"], "is no angle in 'ddmm.mm'"),
        (["Duration (h:mm)"], ["1.30"], r"may be 1:30 or 1.30? h"),
        (["Duration (mm:ss)"], ["1.30"], r"may be 1:30 or 1.30? min"),
        (["Duration (h.mm)"], ["1.75"], "is no time in 'h.mm'"),
        (["Duration (100 s)"], ["5"], "cannot be in '100 s'"),
    ],
)
def test_a_cell_that_does_not_fit_its_notation_is_a_fault(titles, cells, expected):
    for content in tables(titles, cells):
        with pytest.raises(InputError, match=expected):
            parse_scenario(content, "m.csv")


@pytest.mark.parametrize(
    ("cell", "minutes", "other"),
    [
        ("1.30 h", 78, "1:30"),
        ("1.3h", 78, "1:30"),
        ("1.05 h", 63, "1:05"),
        ("1.75 h", 105, None),
        ("2.00 h", 120, None),
        ("1.30 min", 1.3, None),
    ],
)
def test_a_decimal_with_its_own_unit_under_dotted_hours_gets_both_readings(cell, minutes, other):
    for scenario in read_both(["Duration (h.mm)"], [cell]):
        assert scenario.tasks[0].options[0].duration == minutes
        assert [f"may be {other}" in warning for warning in scenario.warnings] == ([True] if other else [])
