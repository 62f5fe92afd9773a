import json
import re
from pathlib import Path

import jsonschema
import pytest
import yaml

import mrtas_cli
from mrtas_cli import formats
from mrtas_cli.formats.files import FOLDER, SCHEMA_FILE, bundled_names, write_atomic
from mrtas_cli.formats.keys import json_schema
from mrtas_cli.formats.load import load_scenario, parse_scenario
from mrtas_cli.formats.save import scenario_data
from mrtas_cli.wording.faults import InputError
from tests.missions import random_mission
from tests.spreadsheets import TABLES, faults_of, loaded, saved


@pytest.mark.parametrize("name", ["case1", "case1.yaml", "case1.xlsx"])
def test_a_bundled_name_loads_with_a_note(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "case1").mkdir()
    scenario, notes = loaded(name)
    assert scenario == load_scenario(FOLDER / "case1.yaml")
    assert notes.startswith("Using the bundled scenario case1.")


def test_a_file_wins_over_a_bundled_name(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    saved(tmp_path, "case1.yaml", "name: mine\nusvs: [{id: 1}]\ntasks: [{id: 1, duration: 1}]")
    assert loaded("case1.yaml")[0].name == "mine"
    assert faults_of("case1.yml") == ["case1.yml: no such file. Did you mean case1.yaml?"]


def test_tables_of_case_1_give_its_plans():
    def plans(source):
        return mrtas_cli.solve(load_scenario(source), preset="paper", population=20, generations=10).plans

    for name in ("one-sheet.xlsx", "paper-tables.xlsx", "row-per-option.csv", "semicolons.csv"):
        assert plans(TABLES / name) == plans("case1")
    assert plans("paper-tables.xlsx") == plans("case1")


def test_the_synthetic_rescue_has_the_printed_rows_of_case_2():
    scenario = load_scenario("rescue-100")
    rows = {task.id: [(int(o.usv), o.duration, o.resource) for o in task.options] for task in scenario.tasks}
    assert (len(rows), len(scenario.usvs), scenario.solver) == (
        100,
        10,
        {"population": 200, "generations": 300},
    )
    assert [rows[task] for task in ("1", "2", "3", "4", "5", "6", "100")] == [
        [(1, 7, 33), (2, 8, 34), (3, 9, 35)],
        [(1, 8, 34), (2, 9, 35), (3, 10, 36)],
        [(1, 10, 35), (2, 11, 36), (3, 12, 37)],
        [(1, 11, 36), (2, 12, 37), (3, 13, 38)],
        [(4, 5, 25), (5, 6, 24)],
        [(4, 5, 24), (5, 6, 25)],
        [(1, 8, 30), (10, 12, 35)],
    ]


def test_the_shipped_schema_is_current():
    """Renew it with `mrtas new scenarios/scenario.schema.json --schema --force`."""
    assert json.loads(SCHEMA_FILE.read_bytes()) == json_schema()


def test_the_schema_takes_our_files_and_refuses_slips():
    validator = jsonschema.Draft202012Validator(json_schema())
    validator.check_schema(json_schema())
    for name in bundled_names():
        validator.validate(yaml.safe_load((FOLDER / f"{name}.yaml").read_bytes()))
    data = scenario_data(random_mission(3, sea=True))
    validator.validate(data | {"$schema": "s.json", "progress": {"now": 3, "lost": {"u1": 2}}})
    for slip in ({"nmae": "x"}, {"solver": {"population": 1}}, {"tasks": [{"id": 1, "duration": -1}]}):
        assert not validator.is_valid(data | slip)


def test_the_starter_is_sound_with_and_without_its_commented_keys():
    text = Path(formats.__file__).with_name("starter.yaml").read_text(encoding="utf-8")
    every_key = re.sub(r"(?m)^( *)# (?= *(\w+:|- ))", r"\1", text)
    plain, full = (parse_scenario(given.encode(), "m.yaml") for given in (text, every_key))
    assert (plain.rescue_keys, plain.warnings) == ((), ())
    assert full.rescue_keys == ("team", "havens", "capacity", "optional", "boarding", "land_at", "land_by")
    assert full.warnings == ()
    jsonschema.validate(yaml.safe_load(every_key), json_schema())


def test_a_failed_write_leaves_nothing_behind(tmp_path):
    (tmp_path / "taken").mkdir()
    with pytest.raises(InputError, match="taken: cannot be written"):
        write_atomic(tmp_path / "taken", "text")
    assert [path.name for path in tmp_path.iterdir()] == ["taken"]


def test_the_mass_rescue_has_a_crowd_larger_than_any_boat_in_both_forms():
    """Renew the workbook with `mrtas new scenarios/mass-rescue.xlsx --example mass-rescue --force`."""
    scenario = load_scenario("mass-rescue")
    assert load_scenario("mass-rescue.xlsx") == scenario
    (crowd,) = (task for task in scenario.tasks if task.is_crowd)
    assert crowd.persons > sum(usv.capacity for usv in scenario.usvs)
    assert (scenario.task_by_id["burnt"].land_at, scenario.warnings) == (("hospital",), ())
