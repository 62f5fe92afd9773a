import datetime
from dataclasses import replace
from pathlib import Path

import pytest

from mrtas_cli.formats.convert import starter_files
from mrtas_cli.formats.events import parse_events
from mrtas_cli.formats.load import parse_scenario
from mrtas_cli.wording.faults import InputError
from tests.spreadsheets import csv_of, workbook_of

AS_YAML = """
now: 14:50
events:
  - delay: {task: crew, by: 90}
  - usv_lost: S1
  - move: {task: swimmers, position: {lat: 54.6, lon: 10.5}}
  - deadline: {task: crew, to: 17:00}
  - sea_state: 3
  - usv_joins: {id: R3, like: R1, position: {lat: 54.5, lon: 10.4}}
  - add_task:
      id: raft
      options: [{usv: rescue, duration: 30, resource: 4}]
      position: {lat: 54.55, lon: 10.45}
      persons: 3
      after: crew
      before: tow
"""
HEADINGS = [
    *("Now", "Event", "Task", "USV", "By (h)", "Value", "Lat", "Lon", "Like"),
    *("Duration (h)", "Fuel (l)", "People", "After", "Before"),
]
ROWS = [
    HEADINGS,
    [datetime.time(14, 50), "Delay", "crew", None, 1.5],
    [None, "USV lost", None, "S1"],
    [None, "move", "swimmers", None, None, None, 54.6, 10.5],
    [None, "deadline", "crew", None, None, datetime.time(17, 0)],
    [None, "Sea state", None, None, None, 3],
    [None, "usv_joins", None, "R3", None, None, 54.5, 10.4, "R1"],
    [None, "add task", "raft", "rescue", None, None, 54.55, 10.45, None, 0.5, 4, 3, "crew", "tow"],
]


@pytest.fixture(scope="module")
def scenario():
    (content,) = starter_files(Path("m.xlsx")).values()
    return parse_scenario(content, "m.xlsx")


def meaning(events):
    return events.now, [replace(event, where="") for event in events.events], events.warnings


@pytest.mark.parametrize("name", ["e.xlsx", "e.csv"])
def test_a_table_gives_the_same_events_as_yaml(scenario, name):
    content = workbook_of(Events=ROWS) if name.endswith("xlsx") else csv_of(ROWS).encode()
    expected = meaning(parse_events(AS_YAML.encode(), "e.yaml", scenario))
    assert meaning(parse_events(content, name, scenario)) == expected


@pytest.mark.parametrize(
    ("text", "now", "warning"),
    [
        ("Now,15\n\nEvent,Task\ncancel,tow", 15, None),
        ("Event,Task/USV\nlost,S1\n\nSetting,Value\nnow (h),0.5", 30, None),
        ("Time,Event,Task\n14:40,cancel,tow\n14:45,cancel,search", 15, "the time in the last row, 14:45"),
        ("Now,Event,Task,By\n5,cancel,tow,10", 5, "cell D2: passed over the cell under 'By'"),
        ("Now,Event,Task,Remark\n5,cancel,tow,no need", 5, "under 'Remark'"),
    ],
)
def test_the_time_may_stand_anywhere_and_no_cell_is_lost(scenario, text, now, warning):
    events = parse_events(text.encode(), "e.csv", scenario)
    assert (events.now, len(events.warnings)) == (now, bool(warning))
    assert not warning or warning in events.warnings[0]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Event,Task\ncancel,tow", "the events have no time"),
        ("Now,Event,Task\n5,cancle,tow", "cell B2: there is no event 'cancle'. Did you mean cancel?"),
        ("Now,Event,Task,By\n5,delay,tow,soon", "cell D2: delay.by is not a number"),
        ("Task,USV,Duration,Resource\na,1,2,3", "no table of events was found"),
    ],
)
def test_faults_name_their_cell(scenario, text, expected):
    with pytest.raises(InputError) as refusal:
        parse_events(text.encode(), "e.csv", scenario)
    assert expected in str(refusal.value)
