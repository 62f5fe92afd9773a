import json
import os

import pytest

from mrtas_cli.formats.load import load_scenario, parse_scenario
from mrtas_cli.formats.parsers import yaml_nodes
from mrtas_cli.mission.geo import Position
from mrtas_cli.mission.scenario import Option
from mrtas_cli.wording.faults import InputError
from tests.spreadsheets import essentials, faults_of, saved

CLEAN = """\
name: Fähre
usvs:
  - id: 1
  - id: 2
tasks:
  - id: c
    after: [a, b]
    options:
      - {usv: 1, duration: 9.5, resource: 1200}
      - {usv: 2, duration: 0, resource: 0}
  - id: a
    options: [{usv: 1, duration: 3, resource: 4}]
  - id: b
    options:
      - usv: 2
        duration: 2.5
        resource: 6
"""
EXPECTED = (
    ["1", "2"],
    [
        ("c", ("a", "b"), [("1", 9.5, 1200), ("2", 0, 0)]),
        ("a", (), [("1", 3, 4)]),
        ("b", (), [("2", 2.5, 6)]),
    ],
)
AT_SEA = """\
usvs:
  - {id: 1, speed: 20, position: {lat: 54, lon: 10}}
tasks:
  - {id: a, duration: 5, position: {lat: 55, lon: 10}}
  - {id: b, duration: 5, position: {lat: 55, lon: 11}, after: [a]}
"""


@pytest.fixture
def mission(tmp_path):
    return lambda content, name="m.yaml": saved(tmp_path, name, content)


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        *(CLEAN.encode(code) for code in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace(" ", "\xa0"),
        f"---\n{CLEAN}---\n",
        f"```yaml\n{CLEAN}time_unit: Mins.\n```\n",
        CLEAN.replace("id:", "ID:").replace("tasks", "Tasks").replace("duration", "Duration"),
        *(CLEAN.replace("[a, b]", after) for after in ("a, b", "a; b", "[a，b]", "a b", "[a, b, a]")),
        CLEAN.replace("  - id: a\n", "  - id: ' a '\n    after: '-'\n    deadline:\n    x-owner: Kim\n"),
        CLEAN.replace("2.5", "2,5").replace("1200", "1 200").replace("9.5", "'９.５'"),
        CLEAN.replace("resource: 6", "resource: {fuel: 0.1, radio: 0.2, sonar: 5.7}"),
        "x-quick: &quick {usv: 1, duration: 3}\n" + CLEAN.replace("usv: 1, duration: 3", "<<: *quick"),
    ],
    ids=lambda content: "",
)
def test_a_file_as_people_save_it_gives_the_clean_result(mission, content):
    scenario = load_scenario(mission(content))
    assert (scenario.name, essentials(scenario)) == ("Fähre", EXPECTED)


def test_ids_stay_as_typed(mission):
    ids = ["NO", "007", "7", "1.10", "1.1", "010", "1:30", "2024-01-02", "true"]
    tasks = "".join(f"  - id: {task}\n    duration: 1\n" for task in ids)
    assert [task.id for task in load_scenario(mission(f"usvs: [{{id: 1}}]\ntasks:\n{tasks}")).tasks] == ids


def test_json_that_plain_yaml_would_misread(mission):
    name = "🚤 a\u2028b\x85c \\ud83d\\ude00"
    data = {"$schema": "s.json", "name": name, "usvs": [{"id": 1}], "tasks": [{"id": 1, "duration": 1e-3}]}
    for text in (json.dumps(data, indent="\t"), json.dumps(data, ensure_ascii=False, separators=",:")):
        scenario = load_scenario(mission(text, "no-suffix"))
        assert (scenario.name, scenario.tasks[0].duration) == (name, 0.001)


def test_capability_matching_includes_both_limits_and_sums_the_demand(mission):
    text = """
usvs:
  - {id: low, limits: {Sensor Payload: [1, 4], radio: [0, 1]}}
  - {id: high, limits: {sensor_payload: [4, 9], radio: [0, 1]}}
  - {id: small, limits: {sensor_payload: [1, 3], radio: [0, 1]}}
tasks: [{id: 1, duration: 12, demand: {sensor-payload: 4, radio: 0.5}}]
"""
    scenario = load_scenario(mission(text))
    assert scenario.options(scenario.tasks[0]) == (Option("low", 12, 4.5), Option("high", 12, 4.5))


def test_all_faults_come_at_once_in_the_order_of_their_lines(mission):
    text = """\
nmae: x
solver: {populaton: 3, generations: -1}
usvs:
  - id: 1
  - id: 1
tasks:
  - id: search
    after: [tow, serach]
    options:
      - {usv: 1, duraton: 3, resource: -1}
      - {usv: 7, duration: 1, resource: .inf}
  - id: lift
    after: search
    duration: 3
    duration: 4
    demand: {crane: 1}
  - {id: tow, after: lift}
  - name: Nameless
"""
    expected = [
        "1: nmae is not a known key. Did you mean name?",
        "2: solver: there is no setting 'populaton'. Did you mean population?",
        "2: solver: generations cannot be -1.",
        "5: the USV id 1 is repeated.",
        "8: task search: after names the unknown task serach. Did you mean search?",
        "8: precedence runs in a cycle: search → lift → tow → search.",
        "10: task search, USV 1: resource is negative (-1).",
        "10: task search, USV 1: duraton is not a known key. Did you mean duration?",
        "11: task search, USV 7: resource is not finite",
        "11: task search: an option names the unknown USV 7.",
        "15: the key 'duration' is repeated.",
        "16: no USV can do task lift: none has limits that enclose crane 1.",
        "17: no USV can do task tow: it has no options and no duration.",
        "18: entry 4 of tasks: id is missing.",
    ]
    faults = faults_of(mission(text))
    assert [
        fault.removeprefix("m.yaml:")[: len(start)] for fault, start in zip(faults, expected, strict=True)
    ] == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("", "m.yaml: the file is empty"),
        ("# nothing\n", "m.yaml: the file is empty"),
        ("- 1\n", "m.yaml: this is no scenario"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)), "m.yaml: this is not a text file"),
        ("# åäö\n".encode() + CLEAN.encode("cp1252"), "m.yaml:2: the file is UTF-8, but this line"),
        (f"format: 4\nnew_key: 1\n{CLEAN}", "m.yaml:1: format '4' is not known"),
        (f"{CLEAN}---\n{CLEAN}", "m.yaml:19: a second document"),
        (CLEAN.replace("  - id: 2", "\t- id: 2"), "Indent with spaces"),
        (CLEAN.replace("[a, b]", "[a, b"), "from line 7"),
        (CLEAN.replace("Fähre", "!!python/object:os.system x"), "m.yaml:1: the tag"),
        (CLEAN.replace("Fähre", "&loop [*loop]"), "m.yaml:1: the alias *loop"),
        (CLEAN.replace("Fähre", "a\x07b"), "m.yaml:1: the control character U+0007"),
        (CLEAN.replace("9.5", "9,5"), "m.yaml:9: task c, USV 1: '5' is not a known key. Inside braces"),
        (CLEAN.replace("2.5", "1,500"), "m.yaml:16: task b, USV 2: duration is ambiguous ('1,500')"),
        (CLEAN.replace("2.5", "1:75"), "duration is not a number ('1:75')"),
        (CLEAN.replace("2.5", ".nan"), "duration is not finite"),
        (CLEAN.replace("2.5", "1e999"), "duration is not finite"),
        (CLEAN.replace("2.5", "1000000001"), "duration is too large"),
        (CLEAN.replace("2.5", "0.0000004"), "duration is too small"),
        (CLEAN.replace("2.5", "[1]"), "duration cannot be a list"),
        (CLEAN.replace("usv: 2, dur", "usv: 1, dur"), "m.yaml:10: task c: USV 1 is listed twice"),
        (CLEAN.replace("[a, b]", "[c]"), "m.yaml:7: precedence runs in a cycle: c → c"),
        (CLEAN.replace("[a, b]", "[]\n    duration: 4"), "m.yaml:8: task c has both options and a duration"),
        (
            CLEAN.replace("- id: 2", "- {id: 2, limits: {sonar: [5, 1]}}"),
            "m.yaml:4: USV 2: limits.sonar has its lower",
        ),
        (CLEAN + "time_unit: days", "m.yaml:18: time_unit cannot be 'days'"),
        (CLEAN + "solver: {exact: maybe}", "m.yaml:18: solver: exact cannot be 'maybe'"),
        ("usvs: [{id: 1}]\ntasks: []", "m.yaml:2: tasks is empty"),
        (AT_SEA.replace(", position: {lat: 55, lon: 11}", ""), "m.yaml:5: task b has no position"),
        (AT_SEA.replace("speed: 20, ", ""), "m.yaml:2: USV 1 has no speed"),
        (AT_SEA.replace("speed: 20", "speed: 0"), "m.yaml:2: USV 1: speed is 0"),
        (AT_SEA.replace("speed: 20", "speed: 20, reserve: 20"), "reserve cannot be '20'"),
        (AT_SEA.replace("lon: 11", "lon: 181"), "m.yaml:5: task b: position.lon is out of range"),
        (AT_SEA + "sea_state: 2.5", "m.yaml:6: sea_state cannot be '2.5'"),
        (AT_SEA + "speed_factors: [1, 0.5]", "m.yaml:6: speed_factors needs 5 numbers, not 2"),
        (AT_SEA + "switching: [{from: a, to: z, time: 1}]", "m.yaml:6: switching names the unknown task z"),
        (
            AT_SEA + "switching:\n- &s {from: a, to: b, time: 1}\n- *s",
            "m.yaml:8: the switching time from a to b",
        ),
        (
            AT_SEA.replace("speed: 20", "speed: 20, max_sea_state: 3").replace(
                "after:", "sea_state: 4, after:"
            ),
            "m.yaml:5: no USV can do task b: its sea state is 4, and its USVs stand at most 3",
        ),
        (
            AT_SEA.replace("speed: 20", "speed: 0.000001") + "speed_factors: [1, 1, 1, 1, 0.001]",
            "m.yaml:2: USV 1 is so slow",
        ),
        (AT_SEA.replace("speed: 20", "speed: 1, transit_resource: 1e9"), "the resources, transit included"),
    ],
    ids=lambda value: value[-30:] if isinstance(value, str) and "\n" not in value else "",
)
def test_one_slip_is_one_fault(mission, text, expected):
    (fault,) = faults_of(mission(text))
    assert expected in fault


@pytest.mark.parametrize("parser", [yaml_nodes._Parser, yaml_nodes._PythonParser])
@pytest.mark.parametrize("escape", [r"\UFFFFFFFF", r"\U00110000", r"\ud800"])
def test_an_escape_that_is_no_character_is_a_fault_with_or_without_libyaml(
    mission, monkeypatch, parser, escape
):
    monkeypatch.setattr(yaml_nodes, "_Parser", parser)
    (fault,) = faults_of(mission(CLEAN.replace("id: b", f'id: "{escape}"')))
    assert fault.startswith("m.yaml:13: not valid YAML or JSON: found invalid Unicode character escape")


def test_a_file_name_that_is_not_utf8_gives_text_that_can_be_written(mission):
    path = mission(AT_SEA.replace("lon: 11", "lon: -11"), os.fsdecode(b"f\xe4hre.yaml"))
    scenario = load_scenario(path)
    assert scenario.name == "f?hre"
    assert "f?hre.yaml:5: task b" in scenario.warnings[0]


def test_each_cycle_is_named(mission):
    links = {"a": "b", "b": "a", "c": "[b, d]", "d": "c"}
    tasks = "".join(f"\n- {{id: {task}, duration: 1, after: {after}}}" for task, after in links.items())
    first, second = faults_of(mission(f"usvs: [{{id: 1}}]\ntasks:{tasks}"))
    assert "a → b → a" in first
    assert "c → d → c" in second


def test_values_finer_than_a_tick_are_rounded(mission):
    assert (
        load_scenario(mission(CLEAN.replace("2.5", "0.3333333333"))).tasks[2].options[0].duration == 0.333333
    )


def test_solver_values_get_their_types(mission):
    solver = f"solver: {{Time-Limit: 1.5, seed: {2**63 - 1}, exact: yes, decoder: Idle_Aware, pc0: 1}}"
    expected = {"time_limit": 1.5, "seed": 2**63 - 1, "exact": True, "decoder": "idle-aware", "pc0": 1}
    assert load_scenario(mission(CLEAN + solver)).solver == expected


@pytest.mark.parametrize(
    "typed",
    [
        "{lat: -54.51, lon: 10.25}",
        "{lat: 54°30.6'S, lon: 010°15'E}",
        "{lat: S 54 30.6, lon: e10.25}",
        "{lat: 54º30′36″ S, lon: 10-15E}",
        "54°30,6’S 10°15,0’E",
        "S54 30.6, E10 15",
        "-54.51, 10.25",
        "{lat: -5.451E+01, lon: 10.25°}",
    ],
)
def test_positions_as_sailors_type_them(mission, typed):
    text = f"usvs:\n- id: 1\n  position: {typed}\ntasks: [{{id: 1, duration: 1}}]"
    position = load_scenario(mission(text)).usvs[0].position
    assert (position.lat, position.lon) == pytest.approx((-54.51, 10.25), abs=1e-12)


@pytest.mark.parametrize(
    "latitude", ["54°30'E", "54°60'N", "-54°30'N", "54.5°30'N", "54 30", "91 N", "north"]
)
def test_impossible_latitudes_are_refused(mission, latitude):
    (fault,) = faults_of(mission(AT_SEA.replace("lat: 54", f"lat: {latitude}")))
    assert fault.startswith("m.yaml:2: USV 1: position.lat")


def test_a_usv_without_a_position_gets_a_warning(mission):
    scenario = load_scenario(mission(AT_SEA.replace(", position: {lat: 54, lon: 10}", "")))
    assert (scenario.usvs[0].position, scenario.tasks[0].position) == (None, Position(55, 10))
    assert "starts at its first task" in scenario.warnings[0]


@pytest.mark.parametrize(
    ("name", "code_page"),
    [
        ("Raë Lölô-Teçséré", "cp1252"),
        ("Größe prüfen", "cp1252"),
        ("海岸危险区域测绘，医疗物资运送", "gbk"),
        ("港口侦察", "gbk"),
        ("港口入口偵察與醫療物資運送", "cp950"),
        ("港の入口を偵察する", "cp932"),
        ("Разведка входа в гавань", "cp1251"),
        ("해안 위험 지역 조사 및 의료 물자 수송", "cp949"),
        *(("57°53.4'N", code_page) for code_page in ("gbk", "cp932", "cp949", "mac_roman")),
    ],
)
def test_legacy_code_pages_are_read_with_a_warning(mission, name, code_page):
    scenario = load_scenario(mission(CLEAN.replace("Fähre", name).encode(code_page)))
    assert scenario.name == name
    assert "is not UTF-8" in scenario.warnings[0]


PAST = "progress:\n  now: 10\n  started:\n  - {task: a, usv: 1, start: 2, end: 7, resource: 0}\n"


def test_a_replanned_scenario_loads_with_work_that_nobody_can_do(mission):
    text = (
        AT_SEA.replace("speed: 20", "speed: 20, max_sea_state: 1")
        + "sea_state: 5\n"
        + PAST
        + "  lost: {1: 9}"
    )
    scenario = load_scenario(mission(text))
    assert (scenario.progress.lost, scenario.options(scenario.tasks[1])) == ({"1": 9}, ())


@pytest.mark.parametrize(
    ("past", "expected"),
    [
        (PAST.replace("task: a", "task: z"), "9: progress names the unknown task z"),
        (PAST.replace("usv: 1", "usv: 9"), "9: progress names the unknown USV 9"),
        (PAST.replace("task: a", "task: b"), "task b starts before its predecessor a has ended"),
        (PAST.replace("end: 7", "end: 1"), "not in the order"),
        (PAST.replace("end: 7", "end: 7, depart: 0"), "only one of depart and arrive"),
        (PAST.replace("now: 10", "now: 1"), "starts at 2, after now (1)"),
        (PAST.replace("start: 2", "start: -2"), "progress.started.start is negative"),
        (
            PAST + "  - {task: a, usv: 1, start: 8, end: 9, resource: 0}",
            "10: progress: task a is started twice",
        ),
        (PAST + "  lost: {1: 11}", "10: progress: USV 1 is lost after now"),
        (PAST + "  passages: [{usv: 1, depart: 8, arrive: 12, position: 1 1}]", "10: progress: a passage"),
    ],
)
def test_an_impossible_past_is_refused(mission, past, expected):
    (fault,) = faults_of(mission(AT_SEA + past))
    assert expected in fault


@pytest.mark.parametrize(
    ("option", "remedy"),
    [("duration: 5", "Add it. Give 0 if the work costs nothing."), ("resource: 5", "Add it.")],
)
def test_a_missing_key_gets_the_remedy_that_is_declared_for_it(option, remedy):
    text = f"usvs: [{{id: a}}]\ntasks: [{{id: t, options: [{{usv: a, {option}}}]}}]"
    with pytest.raises(InputError) as raised:
        parse_scenario(text.encode(), "m.yaml")
    assert [fault.remedy for fault in raised.value.faults] == [remedy]
