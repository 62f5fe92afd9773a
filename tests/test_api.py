import subprocess
import sys
import warnings
from dataclasses import fields, replace

import pytest

import mrtas_cli
from mrtas_cli.api import Options
from mrtas_cli.inputs import QUANTITIES
from mrtas_cli.runs.folder import read_run
from mrtas_cli.settings.settings import SHARES, Settings
from tests.replanning import channel


def test_solve_decode_and_check_agree_in_silence(tmp_path, capfd):
    scenario = mrtas_cli.load("case1")
    result = mrtas_cli.solve(scenario, preset="paper", generations=5, output=tmp_path)
    plan = result.plans[0]
    assert (
        mrtas_cli.decode(scenario, map(int, plan.sequence), plan.usvs, plan.decoder).schedule == plan.schedule
    )
    assert mrtas_cli.check(scenario, result) == mrtas_cli.check(tmp_path, tmp_path / "schedules.csv") == []
    assert read_run(tmp_path) == result
    [violation] = mrtas_cli.check("case1", [replace(plan, mct=1)])
    assert (violation.kind, violation.message[:7]) == ("mct", "plan 1:")
    assert capfd.readouterr() == ("", "")


def test_bad_input_raises_one_kind_of_error():
    with pytest.raises(mrtas_cli.InputError, match="Did you mean population"):
        mrtas_cli.solve("case1", populaton=5)
    with pytest.raises(mrtas_cli.InputError, match="decoder cannot be 'lazy'"):
        mrtas_cli.decode("four-tasks", "3 1 4 2", "1 2 1 2", "lazy")


def test_every_setting_is_a_typed_option():
    typed = dict.fromkeys(QUANTITIES, float | str | None) | dict.fromkeys(SHARES, float | str)
    assert Options.__annotations__ == {field.name: field.type for field in fields(Settings)} | typed


def test_importing_the_package_loads_nothing_else():
    script = "import sys, mrtas_cli; print([name for name in sys.modules if name.startswith('mrtas_cli.')])"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "['mrtas_cli.version']\n"
    assert all(getattr(mrtas_cli, name).__doc__ for name in mrtas_cli.__all__)


def changed(scenario, **first_task):
    return replace(scenario, tasks=(replace(scenario.tasks[0], **first_task), *scenario.tasks[1:]))


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"after": ("last",)}, "cycle"),
        ({"after": ("ghost",)}, "ghost"),
        ({"release": -1}, "negative"),
        ({"position": None}, "position"),
        ({"options": 7}, "wrong type"),
    ],
)
def test_a_changed_scenario_is_validated_by_every_function(change, words):
    scenario = changed(channel(), **change)
    for call in (mrtas_cli.check, mrtas_cli.solve, lambda bad: mrtas_cli.decode(bad, [], [])):
        with pytest.raises(mrtas_cli.InputError, match=words):
            call(scenario)


def test_a_sound_change_is_honoured():
    result = mrtas_cli.solve(changed(channel(), release=500), preset="paper", generations=1)
    assert result.plans[0].slots_of("near")[0].start == 500


def test_warnings_are_given_once_at_the_callers_line_and_kept(tmp_path):
    (file := tmp_path / "tasks.csv").write_text(
        "Task,USV,Duration,Resource,After,Urgency,Tide\na,A,2,1,,1,4\nb,A,2,1,a,,5\n"
    )
    with pytest.warns(UserWarning) as given:
        result = mrtas_cli.solve(file, preset="paper", generations=0)
    assert [(str(each.message), each.filename) for each in given] == [(w, __file__) for w in result.warnings]
    assert ["Tide" in result.warnings[0], "ignores urgency" in result.warnings[1]] == [True, True]


def test_replan_takes_a_result_or_a_folder_and_a_mapping_or_a_file(tmp_path):
    first = mrtas_cli.solve(channel(), preset="paper", generations=2, output=tmp_path / "first")
    (tmp_path / "events.yaml").write_text("now: 5\nevents:\n  - delay: {task: last, by: 30}\n")
    events = {"now": 5, "events": ({"delay": {"task": "last", "by": "0.5 h"}},)}
    with warnings.catch_warnings(action="error"):
        direct = mrtas_cli.replan(first, events, plan=first.plans[-1], tolerance=2, output=tmp_path / "next")
    stored = mrtas_cli.replan(tmp_path / "first", tmp_path / "events.yaml", plan="leanest", tolerance="200%")
    assert (direct.plans, direct.advice) == (stored.plans, stored.advice)
    assert (direct.advice.action, direct.advice.tolerance) == ("keep", 2)
    assert direct.advice.shifted.mct == first.plans[-1].slots_of("last")[0].end + 30
    assert read_run(tmp_path / "next") == direct
    assert mrtas_cli.check(direct.scenario, direct) == []
    assert callable(mrtas_cli.replan)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"events": {"now": 5, "events": [{"cancel": "ghost"}]}}, "ghost"),
        ({"plan": 99}, "no plan 99"),
        ({"plan": mrtas_cli.Plan(0, 0, (), (), (), "greedy")}, "Give a plan of this run"),
        ({"tolerance": -1}, "negative"),
        ({"sede": 1}, "Did you mean seed"),
    ],
)
def test_replan_refuses_bad_input(arguments, words):
    first = mrtas_cli.solve(channel(), preset="paper", generations=0)
    with pytest.raises(mrtas_cli.InputError, match=words):
        mrtas_cli.replan(first, **{"events": {"now": 5, "events": [{"sea_state": 2}]}} | arguments)
