"""The events file: its plain form, the other ways in which people type it, and its faults."""

import dataclasses

import pytest

from mrtas_cli.formats.events import load_events
from mrtas_cli.model.events import AddTask, Cancel, Delay, MoveDeadline, SeaState, UsvJoins, UsvLost
from mrtas_cli.model.faults import InputError
from mrtas_cli.model.geo import Position
from mrtas_cli.model.scenario import Option, Scenario, Task, Usv

MISSION = Scenario("Ids", (Usv("1"), Usv("2")), tuple(map(Task, ("7", "8", "9", "NO", "007", "a, b"))))
NEW = Task("19", after=("8",), options=(Option("1", 6, 20),))
OPTIONS = "options: [{usv: 1, duration: 6, resource: 20}]"


@pytest.fixture
def read(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def read(text, encoding="utf-8"):
        (tmp_path / "e.yaml").write_bytes(text.encode(encoding))
        return load_events("e.yaml", MISSION)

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
