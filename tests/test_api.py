import subprocess
import sys
from dataclasses import fields, replace

import pytest

import mrtas_cli
from mrtas_cli.api import Options
from mrtas_cli.model.settings import Settings
from mrtas_cli.runs.folder import read_run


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
    assert Options.__annotations__ == {field.name: field.type for field in fields(Settings)} | {
        "wait_slack": float | str
    }


def test_importing_the_package_loads_nothing_else():
    script = "import sys, mrtas_cli; print([name for name in sys.modules if name.startswith('mrtas_cli.')])"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "['mrtas_cli.version']\n"
    assert all(getattr(mrtas_cli, name).__doc__ for name in mrtas_cli.__all__)
