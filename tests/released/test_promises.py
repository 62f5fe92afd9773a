"""Whatever a release wrote still opens and means the same, and whatever it offered is still there.

Release 0.1.0 made the data in this folder, and 0.2.0 that in `format-2`.
Never make it again with a later one.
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
FORMAT_1, FORMAT_2 = HERE, HERE / "format-2"
RELEASES = FORMAT_1, FORMAT_2
# Both releases read the mutation rate as the chance for a whole chromosome.
RELEASED_PAPER = "--preset", "paper", "--mutation", "chromosome"
RUNS = sorted(file.parent for release in RELEASES for file in release.glob("runs/**/pareto.json"))


def released(file):
    return json.loads(file.read_text(encoding="utf-8"))


def label(value):
    return value.relative_to(HERE.parent).as_posix() if isinstance(value, Path) else None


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


@pytest.mark.parametrize("release", RELEASES, ids=label)
def test_every_command_and_flag_is_still_there(release):
    now = describing.commands()
    for name, old in released(release / "commands.json").items():
        assert_kept(old["flags"], now[name]["flags"])
        assert len(now[name]["arguments"]) >= len(old["arguments"])
        for needed in (lambda params: params["arguments"], lambda params: params["flags"].values()):
            assert sum(p["required"] for p in needed(now[name])) <= sum(p["required"] for p in needed(old))


@pytest.mark.parametrize("release", RELEASES, ids=label)
def test_every_api_name_takes_the_same_arguments(release):
    now = describing.api()
    for name, old in released(release / "api.json").items():
        members = {member: hasattr(getattr(mrtas_cli, name), member) for member in old["members"]}
        assert_kept(old, now[name] | {"members": members})
        added = [value for key, value in now[name]["parameters"].items() if key not in old["parameters"]]
        assert all(parameter["default"] is not None for parameter in added)


@pytest.mark.parametrize(
    ("release", "file"),
    [(release, file) for release in RELEASES for file in released(release / "scenarios.json")],
    ids=label,
)
def test_a_scenario_means_the_same(release, file):
    old = released(release / "scenarios.json")[file]
    scenario = mrtas_cli.load(release / "scenarios" / file)
    assert_kept(old["scenario"], describing.plain(scenario))
    for plan in old["plans"]:
        decoded = mrtas_cli.decode(scenario, plan["sequence"], plan["usvs"], plan["decoder"])
        assert_kept(plan, describing.plain(decoded))


@pytest.mark.parametrize("run", RUNS, ids=label)
def test_a_run_folder_opens_whole(run):
    checked = json.loads(mrtas("check", run, "--json").out)
    assert checked["ok"]
    for plan in released(run / "pareto.json")["plans"]:
        assert_kept(plan, json.loads(mrtas("show", run, "--plan", plan["id"], "--json").out))
    assert mrtas_cli.check(run, run / "schedules.csv") == []


@pytest.mark.parametrize(
    ("run", "name", "now", "task"),
    [
        (FORMAT_1 / "runs/sea", "Sea drill", 25, "e"),
        (FORMAT_1 / "runs/replan", "Sea drill", 25, "e"),
        (FORMAT_2 / "runs/rescue", "Rescue drill", 30, "raft"),
        (FORMAT_2 / "runs/replan", "Rescue drill", 80, "dinghy"),
        (FORMAT_2 / "runs/late", "Late drill", 20, "raft"),
    ],
    ids=label,
)
def test_a_run_folder_can_be_reported_and_replanned(run, name, now, task, tmp_path):
    folder = shutil.copytree(run, tmp_path / "run")
    assert mrtas("report", folder).code == 0
    assert name in (folder / "report.html").read_text(encoding="utf-8")
    later = f"now: {now}\nevents:\n  - delay: {{task: {task}, by: 1}}\n"
    assert mrtas("replan", folder, "-", "-o", tmp_path / "next", stdin=later).code == 0
    assert mrtas_cli.check(tmp_path / "next", tmp_path / "next") == []


@pytest.mark.parametrize(
    ("release", "name"), [(FORMAT_1, "plain"), (FORMAT_1, "sea"), (FORMAT_2, "clock")], ids=label
)
def test_the_same_command_writes_the_same_fields_and_plans(release, name, tmp_path):
    assert mrtas("solve", release / f"scenarios/{name}.yaml", *RELEASED_PAPER, "-o", tmp_path).code == 0
    old, new = released(release / "runs" / name / "pareto.json"), released(tmp_path / "pareto.json")
    assert set(old) <= set(new)
    # Bounds may be tightened, and so prove more.
    for key in ("format", "scenario", "time_unit", "settings", "picks"):
        assert_kept(old[key], new[key])
    assert_kept([plan | {"proven": 0} for plan in old["plans"]], [p | {"proven": 0} for p in new["plans"]])
    for table in ("pareto.csv", "chromosomes.csv", "schedules.csv"):
        assert_kept(rows(release / "runs" / name / table), rows(tmp_path / table))
    assert {file.name for file in (release / "runs" / name).iterdir()} <= {f.name for f in tmp_path.iterdir()}


def test_a_rescue_is_written_with_the_same_files_fields_and_columns(tmp_path):
    """The search may find other plans than it did, so only the shape of the run is compared."""
    run, source = FORMAT_2 / "runs/rescue", FORMAT_2 / "scenarios/rescue.yaml"
    assert mrtas("solve", source, "--generations", 10, "--population", 20, "-o", tmp_path).code == 0
    assert {file.name for file in run.iterdir()} <= {file.name for file in tmp_path.iterdir()}
    old, new = released(run / "pareto.json"), released(tmp_path / "pareto.json")
    assert set(old) <= set(new)
    assert set(old["plans"][0]) <= set(new["plans"][0])
    for table in run.glob("*.csv"):
        assert set(rows(table)[0]) <= set(rows(tmp_path / table.name)[0])


@pytest.mark.parametrize(("release", "name"), [(FORMAT_1, "plain"), (FORMAT_2, "clock")], ids=label)
def test_a_batch_folder_takes_more_runs_and_keeps_its_own(release, name, tmp_path):
    folder = shutil.copytree(release / "runs/batch", tmp_path / "batch")
    before = {file: file.read_bytes() for file in folder.glob("*/seed-*/*")}
    source = release / f"scenarios/{name}.yaml"
    assert mrtas("batch", source, "--seeds", "1-2", *RELEASED_PAPER, "-j", 1, "-o", folder).code == 0
    assert {file: file.read_bytes() for file in before} == before
    varying = {"source": "", "seconds": "", "folder": ""}
    old, new = (
        [row | varying for row in rows(at / "summary.csv")] for at in (release / "runs/batch", folder)
    )
    assert_kept(old, new)


@pytest.mark.parametrize(
    ("release", "old"),
    [
        pytest.param(release, old, id=f"{old['source']}-{old['seed']}")
        for release in RELEASES
        for old in released(release / "paper_fronts.json")
    ],
)
def test_the_published_method_gives_the_same_front(release, old):
    source = release / "scenarios" / old["source"]
    assert describing.paper_front(source, old["seed"], old["generations"]) == old["front"]
