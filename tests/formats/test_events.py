"""The events file: its plain form, the other ways in which people type it, and its faults."""

import dataclasses
from datetime import time

import pytest

from mrtas_cli.formats.events import load_events
from mrtas_cli.mission.events import (
    AddTask,
    Cancel,
    Delay,
    Finished,
    MoveDeadline,
    MoveTask,
    MoveUntil,
    SeaState,
    SetUrgency,
    UsvAt,
    UsvJoins,
    UsvLost,
)
from mrtas_cli.mission.geo import Position
from mrtas_cli.mission.scenario import Option, Scenario, Task, Usv
from mrtas_cli.mission.urgency import PerPerson
from mrtas_cli.wording.faults import InputError

MISSION = Scenario("Ids", (Usv("1"), Usv("2")), tuple(map(Task, ("7", "8", "9", "NO", "007", "a, b"))))
NEW = Task("19", after=("8",), options=(Option("1", 6, 20),))
OPTIONS = "options: [{usv: 1, duration: 6, resource: 20}]"


@pytest.fixture
def read(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def read(text, encoding="utf-8", mission=MISSION):
        (tmp_path / "e.yaml").write_bytes(text.encode(encoding))
        return load_events("e.yaml", mission)

    return read


def unplaced(events):
    return [dataclasses.replace(event, where="") for event in events.events]


def test_events_keep_their_order_and_their_lines(read):
    events = read(
        f"""now: 35
events:
  - delay: {{task: 9, by: 10}}
  - usv_lost: 2
  - add_task: {{id: 19, after: [8], {OPTIONS}}}
"""
    )
    assert (events.now, events.where) == (35, "e.yaml:1")
    assert events.events == (
        Delay("9", 10, "e.yaml:3"),
        UsvLost("2", "e.yaml:4"),
        AddTask(NEW, (), "e.yaml:5"),
    )


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("- delay:\n  task: 9\n  by: 10", [Delay("9", 10)]),
        ("- delay: 9\n  by: +10", [Delay("9", 10)]),
        ("- {type: delay, task: 9, by: '1,5'}", [Delay("9", 1.5)]),
        ("- Task Delayed: {ID: 9, By: 10}", [Delay("9", 10)]),
        ("- delay: {tasks: [8, 9], by: 1}", [Delay("8", 1), Delay("9", 1)]),
        ("  delay: {task: 9, by: 10}\n  usv_lost: 2", [Delay("9", 10), UsvLost("2")]),
        ("- usv-lost: {usv: 2}", [UsvLost("2")]),
        ("- lost: 1, 2", [UsvLost("1"), UsvLost("2")]),
        ("- cancel: [NO, 007]", [Cancel("NO"), Cancel("007")]),
        ("- cancel_task: a, b", [Cancel("a, b")]),
        ("- cancelled: {task: 9}", [Cancel("9")]),
        ("- abort: 9", [Cancel("9", abort=True)]),
        ("- deadline: {task: 9, to: 60}", [MoveDeadline("9", 60)]),
        ("- deadline: {task: 9, to: none}", [MoveDeadline("9", None)]),
        ("- deadline: {task: 9, to: null}", [MoveDeadline("9", None)]),
        ("- sea_state: 4", [SeaState(4)]),
        ("- sea_state: {task: 9, state: 4}", [SeaState(4, ("9",))]),
        ("- tasks: 8 9\n  sea state: 4", [SeaState(4, ("8", "9"))]),
        ("- weather: {sea_state: 4}", [SeaState(4)]),
        (f"- new_task: {{id: 19, after: 8, {OPTIONS}}}\n  before: 7, 9", [AddTask(NEW, ("7", "9"))]),
        (
            "- add_task:\n  id: 19\n  duration: 3\n  deadline: 50\n  sea_state: 2",
            [AddTask(Task("19", duration=3, deadline=50, sea_state=2))],
        ),
        (
            "- add_usv: {id: 3, like: 2, position: 57°30'N 9°15'W}",
            [UsvJoins(Usv("3", position=Position(57.5, -9.25)), {}, "2", frozenset({"id", "position"}))],
        ),
        (
            "- usv_joins: {id: 3, options: [{task: 9, duration: 4, resource: {a: 1, b: 2}}]}",
            [UsvJoins(Usv("3"), {"9": Option("3", 4, 3, {"a": 1, "b": 2})}, None, frozenset({"id"}))],
        ),
        (
            "- until: {usv: 2, to: 2 h}\n- until: {usv: 1, to: null}",
            [MoveUntil("2", 120), MoveUntil("1", None)],
        ),
        ("- finished: 8, 9", [Finished("8"), Finished("9")]),
        ("- move: {task: 9, position: 57.5 9}", [MoveTask("9", Position(57.5, 9))]),
        ("- usv_at: {usv: 2, position: {lat: 57.5, lon: 9}}", [UsvAt("2", Position(57.5, 9))]),
        ("- urgency: {task: 9, to: 5}", [SetUrgency("9", 5)]),
        ("- {event: urgency, task: 9, urgency: high}", [SetUrgency("9", PerPerson(10))]),
        ("- delay: {task: 9, by: 1h 15min}", [Delay("9", 75)]),
        (
            "- urgency: 4\n  add_task: 19\n  duration: 3\n  persons: 2\n  team: 2",
            [AddTask(Task("19", duration=3, persons=2, urgency=4, team=2))],
        ),
        ("", []),
        ("  []", []),
    ],
)
def test_natural_spellings_are_understood(read, typed, expected):
    assert unplaced(read(f"now: 35\nevents:\n{typed}\n")) == expected


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_json_as_windows_saves_it(read, encoding):
    events = read('{"now": 35,\r\n"events": [{"usv_lost": 2}]}', encoding)
    assert (events.now, unplaced(events)) == (35, [UsvLost("2")])


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("- dealy: {task: 9, by: 1}", "there is no event 'dealy'. Did you mean delay?"),
        ("- usv_loss: 2", "Did you mean usv_lost?"),
        ("- type: explosion", "Use one of: delay, add_task, cancel"),
        ("- usv_lost:2", "'usv_lost:2' is no event"),
        ("- delay: 9", "delay.by is missing"),
        ("- delay: {task: 9, by: -1}", "delay.by is negative"),
        ("- delay: {task: 9, by: .inf}", "delay.by is not finite"),
        ("- delay: {taks: 9, by: 1}", "Did you mean task?"),
        ("- delay: {task: 9, id: 8, by: 1}", "is given twice"),
        ("- {usv_lost: 2, cancel: 9}", "Start each event with a dash"),
        ("- usv_lost:", "usv_lost.usv is missing"),
        ("- cancel: []", "cancel names no task"),
        ("- move: 9", "move.position is missing"),
        ("- urgency: {task: 9, to: -1}", "urgency.to is negative"),
        ("- urgency: {task: 9, to: null}", "urgency.to is missing"),
        ("- sea_state: 6", "a whole number from 1 to 5"),
        ("- deadline: {task: 9}", "deadline.to is missing"),
        ("- add_task: {id: 19}", "task 19 has no options and no duration"),
        ("- add_task: {id: 19, duration: 1, befor: 9}", "Did you mean before?"),
        ("- usv_joins: {id: 3, speed: 0}", "usv_joins.speed is 0"),
        (
            "- usv_joins: {id: 3, options: [&same {task: 9, duration: 1, resource: 1}, *same]}",
            "task 9 is listed twice",
        ),
    ],
)
def test_a_faulty_event_is_named_by_its_line(read, typed, message):
    with pytest.raises(InputError) as error:
        read(f"now: 35\nevents:\n{typed}\n")
    [fault] = error.value.faults
    assert fault.where == "e.yaml:3"
    assert message in str(fault)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "the file is empty"),
        ("- usv_lost: 2", "this is no events file"),
        ("usvs: [{id: 1}]\ntasks: []", "this is no events file"),
        ("events: []", "now is missing"),
        ("now: -1", "now is negative"),
        ("now: 10:30", "now is a clock time ('10:30'), but the mission has no start"),
        ("now: 1\nevent: []", "Did you mean events?"),
    ],
)
def test_a_faulty_file_is_refused(read, text, message):
    with pytest.raises(InputError) as error:
        read(text)
    assert message in str(error.value)


def test_all_faults_come_at_once(read):
    with pytest.raises(InputError) as error:
        read("now: soon\nevents:\n- dealy: 9\n- usv_lost: 2\n- delay:\n    task: 9\n    by: much\n")
    assert [fault.where for fault in error.value.faults] == ["e.yaml:1", "e.yaml:3", "e.yaml:7"]


AT_SEA = Scenario(
    "Typed",
    tuple(Usv(usv, position=Position(57, 9), speed=20, type=kind) for usv, kind in ("ar", "br", "ct")),
    (Task("9", duration=1, position=Position(57.1, 9)),),
    resource_unit="kWh",
    start=time(23, 30),
)


def test_events_are_in_the_missions_clock_units_and_types(read):
    text = """now: 00:10
events:
  - deadline: {task: 9, to: 01:00}
  - usv_joins: d
    type: t
    like: t
    position: 57 9
  - add_task: {id: 19, position: 57 9, team: [r, t], options: {usv: [r, t], duration: 0:20, resource: 500 Wh}}
  - usv_lost: r
"""
    events = read(text, mission=AT_SEA)
    deadline, joins, added, *lost = unplaced(events)
    assert (events.now, deadline.to, events.warnings) == (40, 90, ())
    assert (joins.usv.type, joins.like, lost) == ("t", "c", [UsvLost("a"), UsvLost("b")])
    assert added.task.options == tuple(Option(usv, 20, 0.5) for usv in "abcd")
    assert added.task.team == (("a", "b"), ("c", "d"))


def test_events_that_may_not_be_meant_are_warned_of(read):
    far, bare = read("now: 2345\nevents:\n- move: {task: 9, position: 57 -9}", mission=AT_SEA).warnings
    assert bare.startswith("e.yaml:1: now is the bare number 2345")
    assert far.startswith("e.yaml:3: move: the position at 57°00.00′N 009°00.00′W lies 58")


def test_a_type_covers_those_that_join_whatever_the_order_of_events(read):
    text = """now: 5
events:
  - add_task: {id: 19, position: 57 9, options: {usv: t, duration: 1, resource: 1}}
  - usv_joins: {id: e, like: d, position: 57 9}
  - usv_joins: {id: d, like: c, position: 57 9}
"""
    assert [option.usv for option in read(text, mission=AT_SEA).events[0].task.options] == ["c", "e", "d"]
