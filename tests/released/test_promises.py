"""Whatever release 0.1.0 wrote still opens and means the same, and whatever it offered is still there.

All data in this folder was made by that release. Never make it again with a later one.
"""

import csv
import json
import shutil
from pathlib import Path

import pytest

import mrtas_cli
from tests.commands import mrtas
from tests.released import describing

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

HERE = Path(__file__).parent
RUNS = sorted(str(file.parent.relative_to(HERE)) for file in HERE.glob("runs/**/pareto.json"))


def released(name):
    return json.loads((HERE / name).read_text(encoding="utf-8"))


def cut_to(old, new):
    """`new` without the keys that were added since `old`."""
    if isinstance(old, dict) and isinstance(new, dict):
        return {key: cut_to(old[key], new[key]) for key in old if key in new}
    if isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        return [cut_to(*pair) for pair in zip(old, new, strict=True)]
    return new


def assert_kept(old, new):
    assert cut_to(old, new) == old


def rows(file):
    return list(csv.DictReader(file.read_text(encoding="utf-8-sig").splitlines()))


def test_every_command_and_flag_is_still_there():
    now = describing.commands()
    for name, old in released("commands.json").items():
        assert_kept(old["flags"], now[name]["flags"])
        assert len(now[name]["arguments"]) >= len(old["arguments"])
        for needed in (lambda params: params["arguments"], lambda params: params["flags"].values()):
            assert sum(p["required"] for p in needed(now[name])) <= sum(p["required"] for p in needed(old))


def test_every_api_name_takes_the_same_arguments():
    now = describing.api()
    for name, old in released("api.json").items():
        members = {member: hasattr(getattr(mrtas_cli, name), member) for member in old["members"]}
        assert_kept(old, now[name] | {"members": members})
        added = [value for key, value in now[name]["parameters"].items() if key not in old["parameters"]]
        assert all(parameter["default"] is not None for parameter in added)


@pytest.mark.parametrize("file", released("scenarios.json"))
def test_a_scenario_means_the_same(file):
    old = released("scenarios.json")[file]
    scenario = mrtas_cli.load(HERE / "scenarios" / file)
    assert_kept(old["scenario"], describing.plain(scenario))
    for plan in old["plans"]:
        decoded = mrtas_cli.decode(scenario, plan["sequence"], plan["usvs"], plan["decoder"])
        assert_kept(plan, describing.plain(decoded))


@pytest.mark.parametrize("run", RUNS)
def test_a_run_folder_opens_whole(run):
    checked = json.loads(mrtas("check", HERE / run, "--json").out)
    assert checked["ok"]
    for plan in released(f"{run}/pareto.json")["plans"]:
        assert_kept(plan, json.loads(mrtas("show", HERE / run, "--plan", plan["id"], "--json").out))
    assert mrtas_cli.check(HERE / run, HERE / run / "schedules.csv") == []


@pytest.mark.parametrize("run", ["runs/sea", "runs/replan"])
def test_a_run_folder_can_be_reported_and_replanned(run, tmp_path):
    folder = shutil.copytree(HERE / run, tmp_path / "run")
    assert mrtas("report", folder).code == 0
    assert "Sea drill" in (folder / "report.html").read_text(encoding="utf-8")
    later = "now: 25\nevents:\n  - delay: {task: e, by: 1}\n"
    assert mrtas("replan", folder, "-", "-o", tmp_path / "next", stdin=later).code == 0
    assert mrtas_cli.check(tmp_path / "next", tmp_path / "next") == []


@pytest.mark.parametrize("name", ["plain", "sea"])
def test_the_same_command_writes_the_same_fields_and_plans(name, tmp_path):
    assert mrtas("solve", HERE / f"scenarios/{name}.yaml", "--preset", "paper", "-o", tmp_path).code == 0
    old, new = released(f"runs/{name}/pareto.json"), json.loads((tmp_path / "pareto.json").read_bytes())
    assert set(old) <= set(new)
    # Bounds may be tightened, and so prove more.
    for key in ("format", "scenario", "time_unit", "settings", "picks"):
        assert_kept(old[key], new[key])
    assert_kept([plan | {"proven": 0} for plan in old["plans"]], [p | {"proven": 0} for p in new["plans"]])
    for table in ("pareto.csv", "chromosomes.csv", "schedules.csv"):
        assert_kept(rows(HERE / "runs" / name / table), rows(tmp_path / table))
    assert {file.name for file in (HERE / "runs" / name).iterdir()} <= {f.name for f in tmp_path.iterdir()}


def test_a_batch_folder_takes_more_runs_and_keeps_its_own(tmp_path):
    folder = shutil.copytree(HERE / "runs/batch", tmp_path / "batch")
    before = {file: file.read_bytes() for file in folder.glob("*/seed-*/*")}
    source = HERE / "scenarios/plain.yaml"
    assert mrtas("batch", source, "--seeds", "1-2", "--preset", "paper", "-j", 1, "-o", folder).code == 0
    assert {file: file.read_bytes() for file in before} == before
    varying = {"source": "", "seconds": "", "folder": ""}
    old, new = ([row | varying for row in rows(at / "summary.csv")] for at in (HERE / "runs/batch", folder))
    assert_kept(old, new)


@pytest.mark.parametrize(
    "old", released("paper_fronts.json"), ids=lambda old: f"{old['source']}-{old['seed']}"
)
def test_the_published_method_gives_the_same_front(old):
    source = HERE / "scenarios" / old["source"]
    assert describing.paper_front(source, old["seed"], old["generations"]) == old["front"]
