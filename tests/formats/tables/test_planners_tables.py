"""Tables as planners write them. The files in planners_tables/ are synthetic."""

import datetime
import io
from dataclasses import replace
from pathlib import Path

import openpyxl
import pytest

from mrtas_cli.formats.load import load_scenario, parse_scenario
from mrtas_cli.mission.geo import Position
from mrtas_cli.mission.scenario import Haven, Switch
from tests.spreadsheets import essentials, faults_of, loaded, saved, workbook_of

FILES = Path(__file__).parent / "planners_tables"
HEAD = "Task,USV,Duration,Resource"
FLEET = "\n\nUSV,Name,Type\nR1,Rescue One,rescue\nR2,Rescue Two,rescue\nT1,Tug One,tug\n"


def read(text):
    return parse_scenario(text.encode() if isinstance(text, str) else text, "m.csv")


def work(scenario):
    """Each task as `id<predecessors usv:duration/resource ...`."""
    return [
        f"{task}{'<' * bool(after)}{','.join(after)} " + " ".join(f"{u}:{d:g}/{r:g}" for u, d, r in options)
        for task, after, options in essentials(scenario)[1]
    ]


def formatted(rows, **formats):
    """A workbook whose cells, such as C2, have these number formats."""
    book = openpyxl.load_workbook(io.BytesIO(workbook_of(S=rows)))
    for cell, code in formats.items():
        book["S"][cell].number_format = code
    book.save(content := io.BytesIO())
    return content.getvalue()


@pytest.mark.parametrize(
    ("name", "expected", "warning"),
    [
        ("repeated-names.csv", ["1 a:5/1", "2 a:20/1", "3 b:30/2"], None),
        ("ids-and-names.csv", ["1 a:5/1", "2<1 a:20/1", "3<2 b:10/1"], None),
        ("service-setup.csv", ["A 1:30/1", "B 1:40/1"], "'Setup time'"),
        ("summary.csv", ["2 a:10/1 b:10/1", "3<2 a:20/2 b:20/2", "4<2,3 a:5/1 b:5/1"], "row 2 ('1') sums up"),
        ("lower-case-escape.xlsx", ["1 1:9/30 2:11/33", "2 1:12/25"], None),
        ("units-cell.csv", ["A 1:45/1", "B 1:90/1"], None),
        ("ganttproject.csv", ["0 Scout:2/4", "1 Tender:1/2", "2<0,1 Tender:3/6"], "'e-mail'"),
    ],
)
def test_files_give_their_tasks(name, expected, warning):
    scenario = load_scenario(FILES / name)
    assert work(scenario) == expected
    assert warning in "\n".join(scenario.warnings) if warning else not scenario.warnings


def test_files_give_their_figures():
    def load(name):
        return load_scenario(FILES / name)

    assert load("west.csv").tasks[0].position == Position(50.5, -4)
    assert (load("transit-per-h.csv").usvs[0].transit_resource, load("transit-per-h.csv").resource_unit) == (
        0.1,
        "L",
    )
    assert [(task.release, task.deadline) for task in load("due-date.csv").tasks] == [(30, 100), (0, 15)]
    assert (load("deadline-h.xlsx").time_unit, load("deadline-h.xlsx").tasks[0].deadline) == ("min", 120)
    assert load("part-name-case.xlsx").tasks
    travel = load("travel-table.csv")
    assert travel.switching == (Switch("A", "B", 7), Switch("A", "C", 9), Switch("B", "C", 4))
    assert not any(task.after for task in travel.tasks)
    assert "from B to A takes none" in travel.warnings[0]


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("endurance-h.csv", ["cell B5: the column 'Endurance (h)' cannot be in 'h'"]),
        ("link-type.csv", ["cell D6: 'Lag 20' is a lag"]),
        ("ms-project.csv", ["cell F4: task 3: after has a lag ('2FS+15 mins')"]),
        ("one-duration.xlsx", ["may be 1.5 for each USV or the list '1,5'"]),
        ("uncomputed-formulas.xlsx", ["C2: task 1, USV 1: duration is a formula", "C3: task 2, USV 1"]),
        ("hhmm.csv", ["such as start: 08:00. For a time since the start, write 90 min"]),
    ],
)
def test_files_that_cannot_be_honoured_are_refused(name, expected):
    faults = faults_of(FILES / name)
    assert len(faults) == len(expected)
    assert all(text in fault for text, fault in zip(expected, faults, strict=True))


def test_a_planners_own_workbook_is_the_same_incident():
    own, plain = (load_scenario(FILES / name) for name in ("aground-own-layout.xlsx", "aground.xlsx"))
    assert (own.start, own.sea_state, own.resource_unit) == (datetime.time(14, 30), 3, "L")
    for mine, theirs in zip(own.tasks, plain.tasks, strict=True):
        assert set(mine.options) == set(theirs.options)
        assert replace(mine, options=theirs.options, persons=0) == theirs
    for mine, theirs in zip(own.usvs, plain.usvs, strict=True):
        assert mine.transit_resource == pytest.approx(theirs.transit_resource, abs=1e-3)
        assert replace(mine, type="", capacity=None, transit_resource=theirs.transit_resource) == theirs
    assert (sum(task.persons for task in own.tasks), own.usvs[0].capacity) == (48, 12)
    for text in ("'Priority', as 1 may be highest or lowest", "deck has 20 persons", "'Harbour'", "'Wind'"):
        assert text in "\n".join(own.warnings)


READ_AS = {
    "synonyms": ("Job,Who,Time needed,Fuel (l),Follows\na,1,5,2,\nb,1,6,3,a", "a 1:5/2|b<a 1:6/3"),
    "code style": ("taskId,usv_id,duration_min,resource_kwh\na,1,5,2", "a 1:5/2"),
    "unit as heading": ("Activity,Vessel,Hours,Cost €\na,1,1.5,2\nb,1,30 min,€3", "a 1:1.5/2|b 1:0.5/3"),
    "estimates": ("Task,Boat,Est. duration in minutes,Total cost\na,1,5,2", "a 1:5/2"),
    "column of units": ("Task,USV,Duration,Unit,Resource\na,1,2,h,1\nb,1,5,min,1", "a 1:120/1|b 1:5/1"),
    "row of units": (f"{HEAD}\n,,[h],kWh\na,1,2,500 Wh", "a 1:2/0.5"),
    "minutes and seconds": ("Task,USV,Duration (mm:ss),Resource\na,1,12:30,1", "a 1:12.5/1"),
    "any digits": (
        f"```csv\n{HEAD} (Wh)\na,1,5,1.5E+03\nb,1,5,２．５\n\nSetting,Value\nresource_unit,kWh\n```",
        "a 1:5/1.5|b 1:5/0.0025",
    ),
    "days": ("Task,USV,Duration (days),Resource\na,1,2,1", "a 1:48/1"),
    "names alone": (
        "Name,Boat,Duration,Cost,After\nTow in,1,5,2,\nMoor,1,6,3,Tow in",
        "Tow in 1:5/2|Moor<Tow in 1:6/3",
    ),
    "after by name": (
        "ID,Name,USV,Duration,Cost,After\n1,Tow in,1,5,2,\n2,Moor,1,6,3,tow in",
        "1 1:5/2|2<1 1:6/3",
    ),
    "coded ids": ("ID,Task,USV,Duration,Cost\nT1,Search,1,5,2\nT2,Moor,1,6,3", "T1 1:5/2|T2 1:6/3"),
    "counted rows": ("No.,Task,USV,Duration,Cost\n1,T1,1,5,2\n2,T1,2,6,3", "T1 1:5/2 2:6/3"),
    "counted names": (
        "#,Task,USV,Duration,Cost,After\n1,tow,1,5,2,\n2,moor,1,6,3,tow",
        "tow 1:5/2|moor<tow 1:6/3",
    ),
    "one for all": (f'{HEAD}\na,"1, 2",5,2.5', "a 1:5/2.5 2:5/2.5"),
    "one time for all": (f'{HEAD}\na,"1, 2",1h 15min,"$1,200.50"', "a 1:75/1200.5 2:75/1200.5"),
    "units in a list": (
        f'{HEAD}\na,"1, 2","45 min, 1 h",1\nb,"1, 2","1, 2 h",1',
        "a 1:45/1 2:60/1|b 1:60/1 2:120/1",
    ),
    "either": (f"{HEAD}\na,A or B,5,1\nb,A/B,6,1", "a A:5/1 B:5/1|b A:6/1 B:6/1"),
    "types": (f'{HEAD}\na,"Rescue, tug","5, 9",1{FLEET}', "a R1:5/1 R2:5/1 T1:9/1"),
    "a column of types": (f"Task,Type,Duration,Cost\na,tug,5,1{FLEET}", "a T1:5/1"),
    "boats by name": (f"{HEAD}\na,Rescue Two or Tug One,5,1{FLEET}", "a R2:5/1 T1:5/1"),
    "boats by id beside names": (f"{HEAD}\na,7,5,1\n\nID,Boat,Speed\n7,Petrel,20", "a 7:5/1"),
    "plain links": (
        f"{HEAD},After\n1,1,5,1,\n2,1,5,1,1FS\n3,1,5,1,1-FS=P0D;2FS+0 days",
        "1 1:5/1|2<1 1:5/1|3<1,2 1:5/1",
    ),
    "no lag": (f"{HEAD}\na,1,5,1\nb,1,5,1\n\nFrom,To,Type,Lag\na,b,Finish to start,0", "a 1:5/1|b<a 1:5/1"),
    "decimal comma for all": (
        "Task;USV;Duration;Cost\na;A, B;1,5;2\nb;A, B;3;2",
        "a A:1.5/2 B:1.5/2|b A:3/2 B:3/2",
    ),
}


@pytest.mark.parametrize("case", READ_AS)
def test_tables_are_read_as_meant_and_without_a_warning(case):
    text, expected = READ_AS[case]
    scenario = read(text)
    assert ("|".join(work(scenario)), scenario.warnings) == (expected, ())


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("Lat (S),Long (W)", "33.5,70.25"),
        ("Latitude °S,Longitude deg W", "33 30.0,70 15.0"),
        ("Latitude South,Lon (west positive)", "33.5,70.25"),
        ("Lat (°N),Lon (°E)", "-33.5,-70.25"),
        ("Lat (N),Lon (degrees east)", "33°30'S,70°15'W"),
        ("Lat,N/S,Lon,E/W", "33.5,S,70.25,W"),
        ("lat_deg,lon [WGS84]", "-33.5,-70.25"),
        ('"Position (lon, lat)"', '"-70.25, -33.5"'),
        ("Lon/Lat", "-70.25 -33.5"),
        ('"Location (°S, °W)"', '"33.5, 70.25"'),
    ],
)
def test_a_heading_gives_the_side_and_order_of_a_position(headings, cells):
    scenario = read(f"{HEAD},{headings}\na,1,5,1,{cells}\n\nUSV,Speed,Position\n1,20,33S 70W")
    assert (scenario.tasks[0].position, scenario.warnings) == (Position(-33.5, -70.25), ())


@pytest.mark.parametrize(
    ("heading", "cell", "key", "expected"),
    [
        ("Cruise speed (km/h)", "18.52", "speed", 10),
        ("Speed m/s", "18.52", "speed", 36),
        ("Fuel (l/h)", "30", "transit_resource", 0.5),
        ("Fuel per hour", "30", "transit_resource", 0.5),
        ("Transit resource/h", "30", "transit_resource", 0.5),
        ("Fuel (l)", "300", "endurance", 300),
        ("Capacity (L)", "300", "endurance", 300),
        ("Capacity (persons)", "12", "capacity", 12),
        ("Reserve (%)", "25", "reserve", 0.25),
        ("Reserve %", "25%", "reserve", 0.25),
        ("Ready (h after start)", "1:30", "ready", 90),
        ("Back by (hhmm)", "0130", "until", 660),
        ("Return to", "Base", "end", "start"),
        ("End", "Quay", "end", Position(54, 10.1)),
        ("End lat,End lon (W)", "54,0.5", "end", Position(54, -0.5)),
    ],
)
def test_columns_of_the_fleet(heading, cell, key, expected):
    speed = "Name" if key == "speed" else "Speed"
    scenario = read(
        "Task,USV,Duration (min),Resource (L),Position\n"
        f"a,1,5,1,54N 10E\n\nBoat,Position,{speed},{heading}\n1,54N 10E,90,{cell}\n\n"
        "Haven,Name,Lat,Lon\nh,Quay,54,10.1\n\nSetting,Value\nStart time,14:30"
    )
    assert (getattr(scenario.usvs[0], key), scenario.warnings) == (pytest.approx(expected), ())


def test_an_outline_by_levels_hands_its_links_down():
    scenario = read(
        "ID,Task Name,Duration,Predecessors,Resource Names,Cost,Outline Level\n1,Launch,1 hr,,A,$1.00,1\n"
        "2,Search,2 hrs,1,,$5.00,1\n3,North,1 hr?,,A,$2.00,2\n"
        "4,South,1 hr,,B,$3.00,2\n5,Done,0 days,2,,$0.00,1"
    )
    assert work(scenario) == ["1 A:60/1", "3<1 A:60/2", "4<1 B:60/3", "5<3,4 A:0/0 B:0/0"]


def test_the_columns_of_a_rescue():
    scenario = read(
        f"{HEAD},People,Priority,Boats needed,Mandatory\na,rescue,5,1,4,High,2,yes\n"
        f"b,any,5,1,,low,tug + rescue,no{FLEET}\nHaven,Position,Time (h),Refuels\nquay,54N 10E,0.5,yes\n\n"
        "Setting,Value,Unit\nClearance,0.1,nm"
    )
    first, second = scenario.tasks
    assert (first.persons, first.team, first.optional) == (4, 2, False)
    assert (second.team, second.optional) == ((("T1",), ("R1", "R2")), True)
    assert first.urgency > second.urgency
    assert scenario.clearance == 185.2
    assert scenario.havens == (Haven("quay", Position(54, 10), 0.5, True),)


def test_cells_formatted_as_times_dates_and_units():
    rows = [
        ["Task", "USV", "Duration", "Resource", "Deadline"],
        ["a", 1, datetime.time(1, 15), 1, datetime.time(0, 30)],
        ["b", 1, datetime.timedelta(hours=25), 1, datetime.datetime(2026, 3, 4, 22, 0)],
        ["c", 1, 1.5, 1],
        [],
        ["USV", "Reserve (%)"],
        [1, 0.25],
        [],
        ["Setting", "Value"],
        ["start", datetime.datetime(2026, 3, 2, 22, 0)],
    ]
    scenario = read(formatted(rows, C4='0.0 "h"', B7="0%"))
    assert [(t.options[0].duration, t.deadline) for t in scenario.tasks] == [
        (75, 150),
        (1500, 2880),
        (90, None),
    ]
    assert (scenario.usvs[0].reserve, scenario.warnings) == (0.25, ())


def test_a_plain_number_in_a_cell_for_times_is_refused(tmp_path):
    content = formatted([HEAD.split(","), ["a", 1, 45, 1]], C2="h:mm")
    assert "is the number 45 shown as a time" in faults_of(saved(tmp_path, "m.xlsx", content))[0]


@pytest.mark.parametrize(
    ("figure", "other", "expected"),
    [
        (1.5, ["A, B", 2, 3], [1.5, 1.5]),
        (1.5, ["A", 2.5, "3"], [1.5, 1.5]),
        (0.05, ["A, B", "1, 2", 3], [0.05, 0.05]),
        (1200, ["A, B", "800, 900", 3], [1200, 1200]),
        (9.11, ["A, B", "8, 14", "3, 4"], [9, 11]),
        (9110, ["A, B", "8, 14", "3, 4"], [9, 110]),
        (12.25, ["A, B", "8, 14", "3, 4"], None),
        (1.33, ["A, B", "1, 2", "3, 4"], None),
        (2.5, ["A, B", "2, 5", "3, 4"], None),
    ],
)
def test_the_table_settles_whether_a_number_was_a_list(tmp_path, figure, other, expected):
    path = saved(
        tmp_path, "m.xlsx", workbook_of(S=[HEAD.split(","), ["a", "A, B", figure, 1], ["b", *other]])
    )
    if expected is None:
        assert f"may be {figure} for each USV or the list" in faults_of(path)[0]
    else:
        scenario = load_scenario(path)
        assert [option.duration for option in scenario.tasks[0].options] == expected
        assert bool(scenario.warnings) == (expected[0] != figure)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (f"{HEAD}\na,A and B,5,1", "'A and B' was read as a choice of USVs"),
        ('ID,Name,Duration,Resource Names,Cost\n1,Tow,5,"A,B",1', "add the column Boats needed"),
        (f"{HEAD}\na,Tug,5,1\nb,tug,5,1", "each was read as one USV of its own"),
        (f"{HEAD},Priority\na,1,5,1,P1", "1 may be highest or lowest"),
        (f"{HEAD},Team,People\na,1,5,1,Blue,Kim", "columns 'Team', 'People'"),
        (f"{HEAD},Urgency (1 = highest)\na,1,5,1,1", "1 may be highest or lowest"),
        (f"{HEAD}\na,A,5,1\nb,all but A,5,1", "'all but A': each was read as one USV"),
        ("ID,Name,Duration,Resource Names\n1,Tow,2 ehrs,A", "every task costs 0"),
        ("ID,Name,Duration,Resource Names,Cost\n1,Tow,2 days,A,1", "a day was read as 24 hours"),
        ("ID,Name,Duration,Resource Names,Cost\n1,Tow,5,A[50%],1", "the share in 'A[50%]'"),
        ("Task,USV,Duration,Resource: a (L),Resource: b (kWh)\na,1,5,1,1", "in L and kWh were added up"),
        (f"{HEAD},Location\na,1,5,1,Berth 4", "column 'Location'"),
        (f"{HEAD}\na,1,5,1\n\nUSV,Speed,Cost (€),Battery\n1,9,50000,Li 48", "columns 'Cost (€)', 'Battery'"),
        (f"{HEAD}\na,1,5,1\n\nUSV,Speed,Consumption\n1,9,30", "names no unit, and was read per min"),
        (f"{HEAD},Cost\na,1,5,1,7", "column 'Cost'"),
        (f"{HEAD},Deadline,Due date\na,1,5,1,7,8", "column 'Due date'"),
        ("Task,USV,Duration (approx.),Resource\na,1,5,1", "passed over 'approx.' in the heading"),
        ("Task,USV,Duration (min),Resource\na,1,12:30,1", "12:30 was read as 12 h 30 min"),
        (f"{HEAD},Deadline (h)\na,1,5,1,9", "the durations have no unit, and were read in h too"),
        ("No,Task,USV,Duration,Cost\n1,Search,a,5,1\n2,Search,b,6,1", "ways to do one task"),
        (f"All times in hours\n{HEAD}\na,1,5,1", "'All times in hours'"),
        (f"Sea state: 3\n{HEAD}\na,1,5,1", "read as the mission's sea_state, 3"),
        (f"{HEAD}\na,1,5,1\n\nSea state,3", "read as the mission's sea_state, 3"),
        (f"Wind,25\n\n{HEAD}\na,1,5,1", "'Wind', '25'"),
        (f"{HEAD}\na,1,5,1\n\nName,Role,Phone\nKim,Watch,112", "a table, headed 'Name', 'Role', 'Phone'"),
        (f"{HEAD}\na,1,5,1\nb,1,5,1\n\n,a,b\na,0,7\nb,9,0", "a table, headed 'a', 'b'"),
        (f"{HEAD}\na,1,5,1\n\nEvent,Task,USV,Duration,Resource\nadd task,b,1,5,1", "a table, headed 'Event'"),
        (f"{HEAD}\na,1,5,1\n\nJob,Hours,Cost\nrepair,3,200", "headed 'Job', 'Hours', 'Cost'"),
        (f"{HEAD}\na,1,5,1\n\nUSV,Name,Capacity (kg)\n1,A,500", "column 'Capacity (kg)'"),
        (f"{HEAD}\na,1,5,1\n\nUSV,Reserve (%)\n1,0.5", "0.5 was read as 50%"),
        (f"{HEAD}\na,1,5,1\n\nSetting,Value\nSea stat,3", "Did you mean sea state?"),
    ],
    ids=lambda value: "" if "\n" in value else value[:40],
)
def test_what_may_not_be_meant_is_warned_of(text, expected):
    (warning,) = read(text).warnings
    assert expected in warning


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "Task,USV,Duration (shifts),Resource\na,1,5,1\nb,1,5,1",
            "C1: the column 'Duration (shifts)' cannot be",
        ),
        (f"{HEAD} (L/h)\na,1,5,1", "D1: the column 'Resource (L/h)' cannot be in 'L/h'"),
        (f"{HEAD}/h\na,1,5,1", "D1: the column 'Resource/h'"),
        (f"{HEAD} (L)\na,1,5,1\n\nUSV,Battery (kWh)\n1,9", "cannot be in 'kWh'"),
        (f"{HEAD}\na,1,5,1\n\nUSV,Endurance (nm)\n1,90", "cannot be in 'nm'"),
        (f"{HEAD}\na,1,5,1\n\nUSV,Transit resource (L/nm)\n1,2", "cannot be in 'L/nm'"),
        (f"{HEAD}\na,1,5,1\n\nUSV,Speed,Range (nm)\n1,9,90", "'Range (nm) 90' is a limit"),
        (f"{HEAD},Sea state (Beaufort)\na,1,5,1,4", "is not on our scale"),
        (f"{HEAD},Lat (rad),Lon\na,1,5,1,1,1\n\nUSV,Speed\n1,9", "cannot be in 'rad'"),
        (f"{HEAD},Lat,Lon (W)\na,1,5,1,1,-4\n\nUSV,Speed\n1,9", "cell F2"),
        (f"{HEAD},Latest start\na,1,5,1,\nb,1,5,1,30", "E3: 'Latest start 30' is a limit"),
        (f"{HEAD},After\n1,1,5,1,\n2,1,5,1,1SS", "has a link of the type SS"),
        (f"{HEAD},After\n1,1,5,1,\n2,1,5,1,1-FS=P2D", "has a lag ('1-FS=P2D')"),
        (f"{HEAD},After\na,1,5,1,\nb,1,5,1,a + 10 min", "has a lag"),
        (f"{HEAD},After\na,1,5,1,\nb,1,5,1,\nc,1,5,1,a or b", "is a choice ('a or b')"),
        (f"{HEAD},After,Type\na,1,5,1,,\nb,1,5,1,a,SS", "'Type SS' is a kind of link"),
        (f"{HEAD}\na,1,5,1\nb,1,5,1\n\nTask,Predecessor,Wait after\nb,a,5", "'Wait after 5' is a lag"),
        (f"{HEAD},After,Lag (min)\na,1,5,1,,\nb,1,5,1,a,10", "is a lag"),
        (f"{HEAD}\na,1,5,1\nb,1,5,1\n\nBefore,After,Link\na,b,SS", "'Link SS' is a kind of link"),
        (f"{HEAD}\na,1,5,1\nb,1,5,1\n\nFrom,To,Distance\na,b,12", "may be precedence or switching times"),
        (f"{HEAD},WBS,Deadline\np,1,5,1,1,60\na,1,5,1,1.1,", "p sums up other rows, and has a 'Deadline'"),
        ("Task;USV;Duration;Cost\na;A, B;1,5;1\nb;A, B;1, 2;1", "may be 1,5 for each USV or the list '1, 5'"),
        (
            "Job,Skipper,Durration,Diesel used\na,1,5,1",
            "has no column Available USVs or Duration or Resource; its headings are 'Job' (read as Task), "
            "'Skipper' (not known), 'Durration' (Duration?), 'Diesel used' (Resource?)",
        ),
    ],
    ids=lambda value: "" if "\n" in value else value[:40],
)
def test_what_cannot_be_honoured_is_one_fault(tmp_path, text, expected):
    (fault,) = faults_of(saved(tmp_path, "m.csv", text))
    assert expected in fault


def test_a_sheet_of_prose_is_noted_and_one_with_a_figure_is_warned_of(tmp_path):
    content = workbook_of(S=[HEAD.split(","), ["a", 1, 5, 1]], Cover=[["Draft"]], Weather=[["Wind", 5]])
    scenario, said = loaded(saved(tmp_path, "m.xlsx", content))
    (warning,) = scenario.warnings
    assert ("sheet Weather: passed over" in warning, "sheet Cover: passed over" in said) == (True, True)
