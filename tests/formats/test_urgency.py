"""A word of urgency counts for each person, wherever it is typed."""

import json

import pytest

import mrtas_cli
from mrtas_cli.formats.events import parse_events
from mrtas_cli.formats.load import parse_scenario
from mrtas_cli.formats.save import scenario_yaml
from mrtas_cli.formats.tables.writers.columns import scenario_csv
from mrtas_cli.replanning.apply import apply_events
from mrtas_cli.runs.document import result_json
from tests.commands import mrtas
from tests.results import result_of

MISSION = """\
usvs: [{id: a}]
tasks:
  - {id: swimmer, persons: 1, urgency: critical, duration: 10, resource: 1}
  - {id: raft, persons: 20, urgency: high, duration: 30, resource: 1}
"""
WEIGHTS = [
    (20, "high", 200),
    (40, "Critical", 1200),
    (7, "low", 7),
    (0, "normal", 3),
    (20, "none", 0),
    (20, "10", 10),
    (100_000, "critical", 1_000_000),
]


def read(text, name="m.yaml"):
    return parse_scenario(text.encode(), name)


def with_raft(persons, urgency):
    return read(MISSION.replace("persons: 20, urgency: high", f"urgency: {urgency}, persons: {persons}"))


@pytest.mark.parametrize(("persons", "urgency", "weight"), WEIGHTS)
def test_a_word_counts_for_each_person_and_is_saved_as_that_number(persons, urgency, weight):
    scenario = with_raft(persons, urgency)
    assert scenario.tasks[1].weight == weight
    assert f"urgency: {weight}\n" in scenario_yaml(scenario)
    assert read(scenario_yaml(scenario)) == scenario
    assert parse_scenario(scenario_csv(scenario, "m"), "m.csv") == scenario


@pytest.mark.parametrize("heading", ["Urgency", "Priority"])
def test_a_word_in_a_table_counts_for_each_person(heading):
    table = f"Task,Available USVs,Duration,Resource,{heading},People\nraft,1,5,1,High,20\nbuoy,1,5,1,low,\n"
    assert [task.weight for task in read(table, "m.csv").tasks] == [200, 1]


@pytest.mark.parametrize(
    ("event", "task", "weight"),
    [
        ("urgency: {task: raft, to: critical}", "raft", 600),
        ("urgency: {task: raft, to: 30}", "raft", 30),
        ("add_task: {id: crew, persons: 4, urgency: high, duration: 1, resource: 1}", "crew", 40),
    ],
)
def test_a_word_in_an_event_counts_for_each_person(event, task, weight):
    scenario = read(MISSION)
    plan = mrtas_cli.decode(scenario, "swimmer,raft", "a,a")
    events = parse_events(f"now: 5\nevents:\n  - {event}".encode(), "e.yaml", scenario)
    assert apply_events(scenario, plan, events).scenario.task_by_id[task].weight == weight


def test_the_template_keeps_its_word_and_its_weight(tmp_path):
    for name in ("m.xlsx", "m.yaml"):
        mrtas("new", tmp_path / name)
        swimmers = mrtas_cli.load(tmp_path / name).task_by_id["swimmers"]
        assert (swimmers.weight, swimmers.urgency_word.each) == (60, 30)


# The swimmer is out at 10 and the raft at 40. They weigh 30 and 200, and in release 0.2.0 weighed 30 and 10.
@pytest.mark.parametrize(
    ("version", "wait", "is_accepted"),
    [(2, 17.5, True), (2, 36.086957, True), (2, 20, False), (3, 17.5, False), (3, 36.086957, True)],
)
def test_check_accepts_the_wait_of_a_format_2_run_under_the_old_weights(version, wait, is_accepted, tmp_path):
    (source := tmp_path / "m.yaml").write_text(MISSION)
    scenario = mrtas_cli.load(source)
    run = json.loads(result_json(result_of(scenario, mrtas_cli.decode(scenario, "swimmer,raft", "a,a"))))
    run["format"], run["plans"][0]["wait"] = version, wait
    (file := tmp_path / "pareto.json").write_text(json.dumps(run))
    assert mrtas("check", source, file).code == (0 if is_accepted else 1)
    faults = [violation.message for violation in mrtas_cli.check(scenario, file)]
    assert faults == ([] if is_accepted else [f"plan 1: the wait is given as {wait}, but comes to 36.086957"])
