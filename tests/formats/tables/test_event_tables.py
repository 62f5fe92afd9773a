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


HARBOUR = parse_scenario(
    b"""\
usvs: [{id: Tern, name: Big Tern, position: "0, 0", speed: 9}, {id: Skua, position: "0, 0", speed: 9}]
havens: [{id: quay, name: Town quay, position: "0.00001, -0.012345"}]
tasks: [{id: Raft, name: Life raft, position: "0, 0.1", duration: 1, resource: 1}]
""",
    "m.yaml",
)


def in_harbour(headings, *rows):
    text = "\n".join([f"Now,Event,{headings}", *(f"5,{row}" for row in rows)])
    return parse_events(text.encode(), "e.csv", HARBOUR)


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("People", "several"),
        ("POB", "whole crew"),
        ("人数", "多人"),
        ("Urgency", "asap"),
        ("Optional", "maybe"),
    ],
)
def test_a_word_that_does_not_fit_the_column_of_a_new_task_is_a_fault(heading, cell):
    with pytest.raises(InputError, match=cell):
        in_harbour(f"Task,USV,Duration,Resource,Position,{heading}", f"add_task,x,Tern,1,1,0 0.1,{cell}")


@pytest.mark.parametrize("cell", ["several", "A few", "two", "unknown", "若干", "十余人"])
def test_a_scenario_whose_only_count_of_persons_is_in_words_has_a_fault(cell):
    with pytest.raises(InputError, match=f"persons .*{cell}.*Give a whole number"):
        parse_scenario(f"Task,USV,Duration,Resource,People\nraft,a,1,1,{cell}".encode(), "m.csv")


@pytest.mark.parametrize(
    ("headings", "row", "ids"),
    [
        ("USV,Like", "usv_joins,new,{}", ("Tern", "tern")),
        ("USV", "usv_lost,{}", ("Tern", "big tern")),
        ("USV", 'usv_lost,"{}"', ("Tern, Skua", "TERN, skua")),
        ("Task,Value", "delay,{},3", ("Raft", "Life raft")),
        ("Task,USV,Duration,Resource,Before", "add_task,x,Tern,1,1,{}", ("Raft", "raft")),
        ("Task,USV,Duration,Resource,After", "add_task,x,Tern,1,1,{}", ("Raft", "raft")),
        ("Task,USV,Duration,Resource,From USV", "add_task,x,Tern,1,1,{}", ("Skua", "skua")),
    ],
)
def test_a_task_or_usv_may_be_named_in_any_letter_case(headings, row, ids):
    exact, loose = (in_harbour(headings, row.format(name)) for name in ids)
    assert meaning(loose) == meaning(exact)


def test_a_new_id_that_differs_only_in_case_keeps_its_own_events():
    delay, _ = in_harbour(
        "Task,Value,USV,Duration,Resource", "delay,raft,3", "add_task,raft,,Tern,1,1"
    ).events
    assert delay.task == "raft"


@pytest.mark.parametrize("haven", ["quay", "Town quay"])
def test_a_usv_that_joins_may_end_at_a_haven(haven):
    events = in_harbour("USV,Like,End", f"usv_joins,new,Tern,{haven}")
    assert (events.events[0].usv.end, events.warnings) == (HARBOUR.havens[0].position, ())
