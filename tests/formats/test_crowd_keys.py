"""The task keys `boarding`, `land_at` and `land_by`, in every form of a scenario."""

import jsonschema
import openpyxl
import pytest
import yaml

from mrtas_cli.formats.events import parse_events
from mrtas_cli.formats.keys import format_of, json_schema
from mrtas_cli.formats.load import load_scenario, parse_scenario
from mrtas_cli.formats.save import scenario_json, scenario_yaml
from mrtas_cli.mission.stops import Boarding
from mrtas_cli.wording.faults import InputError
from tests.commands import mrtas

MISSION = """\
start: "14:00"
usvs:
  - {id: a, position: 54°N 10°E, speed: 20, capacity: 10}
  - {id: b, position: 54°N 10°E, speed: 20, capacity: 10}
havens:
  - {id: quay, name: Town quay, position: 54°N 10°E}
  - {id: "pier, north", position: 54.1°N 10°E}
tasks:
  - {id: ferry, position: 54.05°N 10°E, duration: 5, resource: 1, KEYS}
  - {id: tow, position: 54.05°N 10°E, duration: 5, resource: 1, after: ferry}
"""
ALL = 'persons: 25, boarding: 30 s, land_at: [quay, "pier, north"], land_by: "16:30"'
HAVENS = "\nHaven,Name,Position\nquay,Town quay,54°N 10°E\npier,,54.1°N 10°E\n"


def read(keys, more=""):
    return parse_scenario((MISSION.replace("KEYS", keys) + more).encode(), "m.yaml")


def read_row(headings, cells):
    text = f'Task,Available USVs,Resource,People,{headings}\nferry,"a, b",1,25,{cells}\n{HAVENS}'
    return parse_scenario(text.encode(), "m.csv").tasks[0]


def fault_of(reader, *arguments):
    with pytest.raises(InputError) as raised:
        reader(*arguments)
    (fault,) = raised.value.faults
    return fault


def test_the_keys_are_read_in_the_missions_units():
    scenario = read(ALL)
    ferry = scenario.tasks[0]
    assert (ferry.boarding, ferry.land_at, ferry.land_by) == (0.5, ("quay", "pier, north"), 150)
    assert scenario.warnings == ()


@pytest.mark.parametrize("suffix", ["yaml", "json", "csv", "xlsx"])
@pytest.mark.parametrize("keys", [ALL, 'persons: 25, boarding: 0, land_at: "pier, north"'])
def test_they_are_saved_and_read_back(keys, suffix, tmp_path):
    (source := tmp_path / "m.yaml").write_text(MISSION.replace("KEYS", keys))
    assert mrtas("convert", source, target := tmp_path / f"saved.{suffix}").code == 0
    assert load_scenario(target).tasks == read(keys).tasks


@pytest.mark.parametrize("key", ["boarding: 0", "land_at: quay", "land_by: 90"])
def test_each_needs_format_3(key):
    scenario = read(f"persons: 5, {key}")
    assert (format_of(scenario), format_of(read("persons: 5"))) == (3, 2)
    jsonschema.validate(yaml.safe_load(scenario_yaml(scenario)), json_schema())


@pytest.mark.parametrize(
    ("keys", "cause", "remedy", "followed"),
    [
        (
            "persons: 5, boarding: 1, team: 2",
            "both boarding and a team",
            "Leave team out",
            "persons: 5, boarding: 1",
        ),
        ("boarding: 1", "has boarding, but no persons", "Give its persons", "boarding: 1, persons: 5"),
        ("land_by: 90", "has land_by, but no persons", "Give its persons", "land_by: 90, persons: 5"),
        (
            "persons: 5, land_at: quai",
            "land_at names the unknown haven quai",
            "Did you mean quay?",
            "persons: 5, land_at: quay",
        ),
        (
            "persons: 5, land_at: tow",
            "land_at names the unknown haven tow",
            "Add that haven, or correct the id",
            "persons: 5, land_at: quay",
        ),
    ],
)
def test_faults_have_a_place_and_a_remedy(keys, cause, remedy, followed):
    fault = fault_of(read, keys)
    assert fault.where == "m.yaml:9"
    assert cause in fault.cause
    assert remedy in fault.remedy
    assert read(followed).warnings == ()


def test_a_mission_with_too_many_persons_to_board_can_be_split():
    ferry = "persons: 20000, boarding: 1"
    raft = "  - {id: raft, position: 54.05°N 10°E, duration: 5, resource: 1, persons: 1, boarding: 1}\n"
    fault = fault_of(read, ferry, raft)
    assert (fault.where, fault.remedy) == ("m.yaml:8", "Split the mission.")
    assert "the limit is 20,000" in fault.cause
    assert fault_of(read, "persons: 20001, boarding: 1") == fault

    without_ferry = MISSION[: MISSION.index("  - {id: ferry")] + raft
    parts = read(ferry), parse_scenario(without_ferry.encode(), "m.yaml")
    assert [sum(task.persons for task in part.tasks) for part in parts] == [20000, 1]


def test_boarding_times_that_add_up_to_too_much_fit_in_a_larger_time_unit():
    keys = "persons: 20000, boarding: 120000000 min"
    fault = fault_of(read, keys)
    assert (fault.where, fault.remedy) == ("m.yaml:8", "Use a larger time unit.")
    assert "the times could add up" in fault.cause
    assert read(keys, "time_unit: h\n").tasks[0].boarding == 2_000_000


def test_the_worst_case_counts_a_visit_for_each_person():
    text = "usvs: [{id: a}]\ntasks: [{id: t, duration: 1, resource: 100000000, persons: 20000%s}]"
    parse_scenario((text % "").encode(), "m.yaml")
    assert "the resources" in fault_of(parse_scenario, (text % ", boarding: 0").encode(), "m.yaml").cause


def test_land_at_without_persons_is_a_warning():
    (warning,) = read("land_at: quay").warnings
    assert "land_at has no effect" in warning


def test_too_many_persons_for_any_boat_are_told_of_boarding():
    (warning,) = read("persons: 25").warnings
    assert "boarding" in warning


def test_a_duration_per_person_in_yaml_names_the_key():
    text = b"usvs: [{id: a}]\ntasks: [{id: t, persons: 9, duration: 1 min per person}]"
    assert "boarding" in fault_of(parse_scenario, text, "m.yaml").remedy


@pytest.mark.parametrize(
    ("headings", "cells", "durations", "boarding"),
    [
        ("Duration", "1 min per person", [0, 0], 1),
        ("Duration", "30 s/person", [0, 0], 0.5),
        ("Duration", "2 Min Per Person", [0, 0], 2),
        ("Duration", "5 min + 1 min per person", [5, 5], 1),
        ("Duration", "1 min per person plus 5 min", [5, 5], 1),
        ("Duration", '"5, 8 + 1.5 per person"', [5, 8], 1.5),
        ("Duration", '"1 min per person, 1 min per person"', [0, 0], 1),
        ("Duration,Boarding", "5,2", [5, 5], 2),
        ("Duration,Boarding (s)", "5,30", [5, 5], 0.5),
        ("Duration,Boarding time (s per person)", "5,30", [5, 5], 0.5),
        ("Duration,Time per person", "5,30 s", [5, 5], 0.5),
        ("Duration,Boarding", "5,by ladder", [5, 5], None),
    ],
)
def test_boarding_in_a_table(headings, cells, durations, boarding):
    task = read_row(headings, cells)
    assert ([option.duration for option in task.options], task.boarding) == (durations, boarding)


@pytest.mark.parametrize(
    ("headings", "cells", "cause", "cell"),
    [
        ("Duration", '"1, 2 min per person"', "several times for each person", "E2"),
        ("Duration", "1 + 2 + 3 per person", "cannot be read as a time for each person", "E2"),
        ("Duration,Boarding", "1 per person,2", "boarding differs", "E2"),
        ("Duration,Land at", "1,beach", "unknown haven beach", "F2"),
    ],
)
def test_a_fault_in_a_table_names_its_row(headings, cells, cause, cell):
    fault = fault_of(read_row, headings, cells)
    assert cause in fault.cause
    assert fault.where == f"m.csv:2, cell {cell}"


def test_a_time_per_person_in_the_column_of_each_usv():
    text = "Task,People,Duration USV 1,Duration USV 2,Resource\nferry,9,1 per person,4 + 1 per person,1\n"
    (task,) = parse_scenario(text.encode(), "m.csv").tasks
    assert ([option.duration for option in task.options], task.boarding) == ([0, 4], 1)


def test_a_number_format_may_say_per_person(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Task", "Available USVs", "Duration", "Resource", "People"])
    book.active.append(["ferry", "a", 2, 1, 25])
    book.active["C2"].number_format = '0" min per person"'
    book.save(tmp_path / "m.xlsx")
    scenario = load_scenario(tmp_path / "m.xlsx")
    assert (scenario.tasks[0].boarding, scenario.warnings) == (2, ())


def test_a_table_names_havens_by_id_or_name():
    task = read_row("Duration,Land at,Ashore by", "5,Town quay or pier,2 h")
    assert (task.land_at, task.land_by) == (("quay", "pier"), 120)


@pytest.mark.parametrize(
    ("name", "typed"),
    [
        (
            "e.yaml",
            "now: 5\nevents:\n  - add_task: {id: raft, duration: 0, persons: 9, boarding: 1 min per person,"
            ' land_at: quay, land_by: "15:00"}',
        ),
        (
            "e.csv",
            "Now,Event,Task,Duration,People,Land at,Land by\n"
            "5,add task,raft,1 min per person,9,Town quay,15:00",
        ),
    ],
)
def test_a_task_that_an_event_adds_may_have_them(name, typed):
    task = parse_events(typed.encode(), name, read(ALL)).events[0].task
    assert (task.duration, task.boarding, task.land_at, task.land_by) == (0, 1, ("quay",), 60)


PAST = """\
progress:
  now: 60
  started:
    - {task: ferry, usv: a, start: 9, end: 19, resource: 1, depart: 0, arrive: 9}
    - {task: ferry, usv: b, start: 9, end: 16, resource: 1, depart: 0, arrive: 9}
    - {task: ferry, usv: a, start: 37, end: 45, resource: 1, depart: 28, arrive: 37}
  calls: [{haven: quay, usv: a, start: 28, end: 28, depart: 19, arrive: 28}]
  shares:
    - {task: ferry, usv: a, start: 9, persons: 10}
    - {task: ferry, usv: b, start: 9, persons: 4}
    - {task: ferry, usv: a, start: 37, persons: 6}
"""


@pytest.mark.parametrize("save", [scenario_yaml, scenario_json])
def test_the_past_may_hold_several_visits_to_a_crowd(save):
    scenario = read(ALL, PAST)
    assert scenario.progress.shares[2] == Boarding("ferry", "a", 37, 6)
    assert parse_scenario(save(scenario).encode(), "again").progress == scenario.progress
    jsonschema.validate(yaml.safe_load(save(scenario)), json_schema())


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("start: 37, persons: 6", "start: 38, persons: 6", "at 38 belongs to no visit"),
        ("start: 37, persons: 6", "persons: 6", "has no start"),
        ("persons: 6", "persons: 0", "has no persons"),
        ("persons: 6", "persons: 12", "exceed its 25 persons"),
        ("    - {task: ferry, usv: b, start: 9, persons: 4}\n", "", "USV b to task ferry has no share"),
        ("  calls:", "    - {task: tow, usv: a, start: 45, end: 50, resource: 1}\n  calls:", "predecessor"),
        ("start: 37, end: 45", "start: 18, end: 45", "while it is busy"),
    ],
)
def test_a_past_that_cannot_have_happened_is_a_fault(old, new, cause):
    with pytest.raises(InputError, match=cause):
        read(ALL, PAST.replace(old, new))


def test_only_a_crowd_has_shares_with_a_start():
    with pytest.raises(InputError, match="has a start, but task ferry has no boarding"):
        read("persons: 5", PAST)


@pytest.mark.parametrize(
    ("heading", "cell", "key"),
    [
        ("Boarding", "about 0.67", "boarding"),
        ("Boarding", "approx. 40 s", "boarding"),
        ("Survivors", "at least 20", "persons"),
        ("People", "ca. 20", "persons"),
        ("Fuel", "about 12", "resource"),
        ("Sea", "up to 4", "sea_state"),
    ],
)
def test_a_rough_figure_is_a_fault_even_as_the_only_value_of_its_column(heading, cell, key):
    others = {"persons": ("People", "25"), "resource": ("Resource", "1")}
    others[key] = heading, cell
    headings, cells = (",".join(row) for row in zip(*others.values(), strict=True))
    text = f"Task,Available USVs,Duration,{headings}\nferry,a,5,{cells}\n"
    assert key in fault_of(parse_scenario, text.encode(), "m.csv").cause


def test_a_column_of_words_is_passed_over_though_they_hold_a_digit():
    assert read_row("Duration,Boarding", "5,by ladder 2").boarding is None
