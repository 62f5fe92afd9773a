"""The keys of a rescue, boat types, and scenarios that are built in Python."""

import json
from dataclasses import replace
from datetime import UTC, datetime, time

import jsonschema
import pytest
import yaml

from mrtas_cli.formats.keys import json_schema
from mrtas_cli.formats.load import load_scenario, parse_scenario, validated
from mrtas_cli.formats.save import scenario_data, scenario_json, scenario_yaml
from mrtas_cli.mission.geo import Position
from mrtas_cli.mission.progress import Progress
from mrtas_cli.mission.scenario import Haven, Option, Switch, Task
from mrtas_cli.mission.stops import Call, Return, Share, Slot
from mrtas_cli.wording.faults import InputError
from tests.missions import random_mission
from tests.rescues import random_rescue

RESCUE = """\
start: 14:30
usvs:
  - {id: a, type: RIB, speed: 20, position: 60 4.5, capacity: 6, end: start}
  - {id: b, type: rib, speed: 20, position: 60 4.5, capacity: 4, until: 18:00}
  - {id: c, type: tug, speed: 10, position: 60 4.5, capacity: 12, end: 60.1 4.5}
havens:
  - {id: quay, position: 60 4.6, time: 5, refuels: yes}
tasks:
  - id: raft
    position: 60.2 4.4
    persons: 5
    urgency: high
    options: {usv: rib, duration: 10, resource: 2}
  - id: tow
    position: 60.1 4.4
    optional: no
    team: [tug, rib]
    options: {usv: [a, b, c], duration: 30, resource: 9}
"""
ISLAND = {
    "type": "Polygon",
    "coordinates": [[[4.7, 59.8], [5.3, 59.8], [5.3, 60.2], [4.7, 60.2], [4.7, 59.8]]],
}


def read(text):
    return parse_scenario(text.encode(), "m.yaml")


def faults(action, given):
    with pytest.raises(InputError) as error:
        action(given)
    return list(map(str, error.value.faults))


def test_the_keys_of_a_rescue_are_read():
    scenario = read(RESCUE)
    raft, tow = scenario.tasks
    assert [(usv.capacity, usv.end, usv.until) for usv in scenario.usvs] == [
        (6, "start", None),
        (4, None, 210),
        (12, Position(60.1, 4.5), None),
    ]
    assert scenario.havens == (Haven("quay", Position(60, 4.6), 5, refuels=True),)
    assert (raft.persons, raft.urgency, raft.options) == (5, 50, (Option("a", 10, 2), Option("b", 10, 2)))
    assert (tow.optional, tow.team, len(tow.options)) == (False, (("c",), ("a", "b")), 3)
    assert scenario.warnings == ()


@pytest.mark.parametrize(
    ("typed", "team"),
    [
        ("2", 2),
        ("2 boats", 2),
        ("[c, [a, b]]", (("c",), ("a", "b"))),
        ("tug + a/b", (("c",), ("a", "b"))),
        ("c and a or b", (("c",), ("a", "b"))),
        ("2 x rib", (("a", "b"), ("a", "b"))),
        ("[[a, tug]]", (("a", "c"),)),
    ],
)
def test_a_team_is_a_count_or_its_members(typed, team):
    assert read(RESCUE.replace("[tug, rib]", typed)).tasks[1].team == team


def test_a_usvs_own_figures_win_over_those_of_its_type():
    options = "[{usv: b, duration: 1, resource: 1}, {usv: rib, duration: 10, resource: 2}]"
    switching = (
        "switching: [{from: raft, to: tow, time: 3, usv: rib}, {from: raft, to: tow, time: 4, usv: a}]"
    )
    scenario = read(RESCUE.replace("{usv: rib, duration: 10, resource: 2}", options) + switching)
    assert scenario.tasks[0].options == (Option("b", 1, 1), Option("a", 10, 2))
    assert scenario.switching == (Switch("raft", "tow", 3, "b"), Switch("raft", "tow", 4, "a"))


def test_a_usv_may_end_at_a_haven():
    assert read(RESCUE.replace("end: start", "end: quay")).usvs[0].end == Position(60, 4.6)


def test_an_id_wins_over_a_type():
    scenario = read(
        RESCUE.replace("id: c", "id: rib")
        .replace("[a, b, c]", "a, b")
        .replace("team: [tug, rib]", "")
        .replace("usv: a, b", "usv: 'a, b'")
    )
    assert [option.usv for task in scenario.tasks for option in task.options] == ["rib", "a", "b"]


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("[tug, rib]", "4", "17: task tow needs a team of 4, but only USVs"),
        ("[tug, rib]", "[tug, tug]", "17: task tow: its team cannot be made of distinct USVs"),
        ("[tug, rib]", "[tgu, rib]", "17: task tow: team names the unknown USV tgu"),
        ("[tug, rib]", "0", "17: task tow: team cannot be '0'"),
        ("[tug, rib]", "1.5", "17: task tow: team cannot be '1.5'"),
        ("[tug, rib]", "[tug, []]", "17: task tow: team has a member without a USV"),
        ("persons: 5", "persons: 2.5", "11: task raft: persons cannot be '2.5'"),
        ("persons: 5", "people: 5", "11: task raft: people is not a known key. Did you mean persons?"),
        ("urgency: high", "urgency: -1", "12: task raft: urgency is negative"),
        ("urgency: high", "urgency: soon", "12: task raft: urgency cannot be 'soon'"),
        ("optional: no", "optional: maybe", "16: task tow: optional cannot be 'maybe'"),
        ("position: 60 4.6, ", "", "7: haven quay: position is missing"),
        ("id: quay", "id: tow", "7: the id tow names both a haven and a task"),
        (
            "position: 60 4.5, capacity: 6",
            "capacity: 6",
            "3: USV a is to end at its start, but has no position",
        ),
        ("end: start", "end: pier", "3: USV a: end cannot be 'pier'. Give a position, a haven's id"),
        (
            "{usv: rib, duration: 10, resource: 2}",
            "".join(f"\n    - {{usv: {usv}, duration: 1, resource: 2}}" for usv in ("rib", "d", "c")),
            "15: task raft: an option names the unknown USV d",
        ),
        ("start: 14:30", "start: 25:70", "1: start is no time of day"),
        ("start: 14:30", "start: 14:30\ncoast: nowhere.json", "2: coast: "),
    ],
)
def test_one_slip_in_a_rescue_is_one_fault_at_its_line(old, new, expected, tmp_path):
    content = RESCUE.replace(old, new).encode()
    (fault,) = faults(lambda given: parse_scenario(given, "m.yaml", folder=tmp_path), content)
    assert fault.startswith(f"m.yaml:{expected}")


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("persons: 5", "persons: 7", "m.yaml:11: task raft has 7 persons, but no USV that can do it holds"),
        ("optional: no", "persons: 19", "task tow has 19 persons, but no team of 2 holds more than 18"),
        ("no\n    team: [tug, rib]", "yes\n    team: 4", "It is optional, and will be left undone"),
        ("[a, b, c]", "a and c", "a and c is read as a choice of one USV"),
        ("60.2 4.4", "60.2 -4.4", "m.yaml:10: task raft at 60°12.00′N 004°24.00′W lies 2"),
        ("60 4.6", "4.6 60", "m.yaml:7: haven quay at 04°36.00′N 060°00.00′E lies"),
        ("start: 14:30", "start: 14:30\nclearance: 50", "clearance has no effect without coast"),
    ],
)
def test_what_may_not_be_meant_is_warned_of(old, new, expected):
    (warning,) = read(RESCUE.replace(old, new)).warnings
    assert expected in warning


@pytest.mark.parametrize(("lon", "said"), [(0.006, []), (0.2, ["12 miles"])])
def test_for_very_slow_boats_a_position_is_doubted_only_if_it_lies_miles_away(lon, said):
    text = f"""\
usvs: [{{id: a, position: "0, 0", speed: 0.05}}]
tasks:
  - {{id: near, position: "0, 0", duration: 1, resource: 1}}
  - {{id: far, position: "0, {lon}", duration: 1, resource: 1}}
"""
    assert [warning.split(" lies ")[1].split(" from ")[0] for warning in read(text).warnings] == said


def test_a_coast_is_found_beside_the_scenario_and_judges_positions(tmp_path):
    (tmp_path / "land.geojson").write_text(json.dumps(ISLAND))
    (path := tmp_path / "m.yaml").write_text(text := f"{RESCUE}coast: land.geojson\nclearance: 0.1 nm")
    scenario = load_scenario(path)
    assert (scenario.coast.content, scenario.clearance) == (json.dumps(ISLAND).encode(), 185.2)
    assert (
        parse_scenario(scenario_yaml(scenario, "land.geojson").encode(), "m.yaml", folder=tmp_path)
        == scenario
    )
    assert load_scenario(path, with_coast=False) == replace(scenario, coast=None)
    path.write_text(text.replace("60.2 4.4", "60 5"))
    (fault,) = faults(load_scenario, path)
    assert "m.yaml:10: " in fault
    assert "task raft" in fault


def replanned():
    slots = (Slot("tow", "c", 40, 70, 9, 0, 40), Slot("tow", "a", 40, 70, 9, 20, 35, 1.5))
    past = Progress(
        now=50,
        started=slots,
        calls=(Call("quay", "a", 9, 14, 0, 9, 0.25),),
        returns=(Return("b", 1, 2),),
        shares=(Share("tow", "c", 0),),
    )
    scenario = read(RESCUE)
    tasks = (replace(scenario.tasks[0], release=15.25, deadline=1525), scenario.tasks[1])
    solver = {"wait_slack": "5%", "allow_late": True, "max_mct": 1200}
    return replace(scenario, tasks=tasks, progress=past, resource_unit="L", solver=solver)


@pytest.mark.parametrize(
    "start", [None, time(14, 30), time(0, 0, 7, tzinfo=UTC), datetime(2026, 3, 2, 23, 50)]
)
@pytest.mark.parametrize("write", [scenario_yaml, scenario_json])
def test_a_saved_rescue_is_read_back_the_same_and_without_doubts(write, start):
    scenario = replace(replanned(), start=start)
    kept = read(text := write(scenario))
    assert (kept, kept.warnings) == (scenario, ())
    jsonschema.validate(yaml.safe_load(text), json_schema())


def test_only_a_scenario_with_a_new_key_is_format_2():
    old = random_mission(1, sea=True)
    newer = [
        replace(old, resource_unit="L"),
        replace(old, solver={"focus": "leanest"}),
        replace(old, usvs=(replace(old.usvs[0], until=0), *old.usvs[1:])),
        replace(old, tasks=(*old.tasks[1:], replace(old.tasks[0], urgency=0))),
    ]
    assert [scenario_data(scenario)["format"] for scenario in (old, *newer)] == [1, 2, 2, 2, 2]


def test_a_sound_scenario_from_python_is_itself():
    for scenario in (replanned(), replace(read(RESCUE), solver={"exact": True, "time_limit": 1.5})):
        assert validated(scenario) is scenario


def test_a_scenario_from_python_means_what_a_file_would():
    scenario = read(RESCUE)
    raft = replace(scenario.tasks[0], options=[Option("rib", 10, 2, {"stale": 7})])
    assert validated(replace(scenario, tasks=[raft, scenario.tasks[1]])) == scenario


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({"after": ("raft",)}, "precedence runs in a cycle: raft → raft"),
        ({"id": "tow"}, "the task id tow is repeated"),
        ({"release": -1}, "task raft: release is negative"),
        ({"deadline": float("nan")}, "task raft: deadline is not finite"),
        ({"position": Position(91, 0)}, "task raft: position.lat is out of range"),
        ({"position": (60, 4)}, "the scenario holds a value of the wrong type"),
        ({"options": (Option("z", 1, 1),)}, "task raft: an option names the unknown USV z"),
    ],
)
def test_a_scenario_changed_in_python_is_checked_again(change, expected):
    scenario = read(RESCUE)
    (fault,) = faults(
        validated, replace(scenario, tasks=(replace(scenario.tasks[0], **change), scenario.tasks[1]))
    )
    assert fault.startswith(expected)


def test_a_task_without_figures_is_a_fault_even_if_optional():
    scenario = read(RESCUE)
    blank = Task("x", position=Position(60, 4.5), optional=True)
    assert "it has no options and no duration" in faults(validated, replace(scenario, tasks=(blank,)))[0]


@pytest.mark.parametrize("seed", range(8))
def test_random_rescues_are_saved_whole(seed):
    scenario = random_rescue(seed, tasks=6, usvs=3)
    assert read(scenario_yaml(scenario)) == scenario
