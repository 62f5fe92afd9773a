"""The task key `lifesaving`, in every form of a scenario."""

import jsonschema
import pytest
import yaml

from mrtas_cli.formats.events import parse_events
from mrtas_cli.formats.keys import format_of, json_schema
from mrtas_cli.formats.load import load_scenario, parse_scenario
from mrtas_cli.formats.save import scenario_yaml
from mrtas_cli.wording.faults import InputError
from tests.commands import mrtas

MISSION = """\
usvs: [{id: a}]
tasks:
  - {id: pump, lifesaving: yes, duration: 10, resource: 1}
  - {id: pilot, persons: 2, lifesaving: no, duration: 10, resource: 1}
  - {id: raft, persons: 5, duration: 10, resource: 1}
  - {id: buoy, urgency: 4, duration: 10, resource: 1}
"""
HEAD = "Task,Available USVs,Duration,Resource"


def read(text, name="m.yaml"):
    return parse_scenario(text.encode(), name)


def test_the_key_overrides_the_default_either_way():
    tasks = read(MISSION).tasks
    assert [task.is_lifesaving for task in tasks] == [True, False, True, False]
    assert [task.weight for task in tasks] == [1, 2, 5, 4]


@pytest.mark.parametrize("suffix", ["yaml", "json", "csv", "xlsx"])
def test_it_is_saved_and_read_back(suffix, tmp_path):
    (source := tmp_path / "m.yaml").write_text(MISSION)
    assert mrtas("convert", source, target := tmp_path / f"saved.{suffix}").code == 0
    assert [task.lifesaving for task in load_scenario(target).tasks] == [True, False, None, None]


@pytest.mark.parametrize(("key", "version"), [(", lifesaving: yes", 3), (", lifesaving: no", 3), ("", 2)])
def test_only_a_scenario_with_the_key_is_format_3(key, version):
    scenario = read(f"usvs: [{{id: a}}]\ntasks: [{{id: raft, persons: 5, duration: 1{key}}}]")
    assert format_of(scenario) == version
    jsonschema.validate(yaml.safe_load(scenario_yaml(scenario)), json_schema())


@pytest.mark.parametrize("heading", ["Lifesaving", "Life-saving", "life saving?"])
def test_a_table_has_a_column_for_it(heading):
    scenario = read(f"{HEAD},{heading}\npump,1,5,1,yes\npilot,1,5,1,no\nraft,1,5,1,\n", "m.csv")
    assert ([task.lifesaving for task in scenario.tasks], scenario.warnings) == ([True, False, None], ())


def test_a_column_of_figures_for_a_capability_of_that_name_is_a_demand():
    fleet = "USV,Lower limit: lifesaving,Upper limit: lifesaving\na,0,3\n"
    (task,) = read(f"Task,Duration,Lifesaving\npump,5,1\n\n{fleet}", "m.csv").tasks
    assert (task.demand, task.lifesaving) == ({"lifesaving": 1}, None)


def test_a_task_that_an_event_adds_may_have_it():
    typed = b"now: 5\nevents:\n  - add_task: {id: new, lifesaving: true, duration: 1}"
    assert parse_events(typed, "e.yaml", read(MISSION)).events[0].task.is_lifesaving


def test_a_value_that_is_neither_yes_nor_no_is_a_fault_at_its_line():
    with pytest.raises(InputError, match=r"m\.yaml:3: task pump: lifesaving cannot be 'very'"):
        read(MISSION.replace("lifesaving: yes", "lifesaving: very"))
