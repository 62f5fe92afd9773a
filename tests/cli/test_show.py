import json
from dataclasses import replace

import pytest
from rich.cells import cell_len

from mrtas_cli.plans.result import Advice, Change
from mrtas_cli.runs.folder import write_run
from tests.commands import mrtas
from tests.replanning import channel, channel_plan
from tests.results import awkward_mission, random_plan, result_of

PLAN = channel_plan(channel())


def words_of(out):
    return [" ".join(line.split()) for line in out.splitlines()]


def test_a_plan_comes_with_times_waits_loads_and_the_chain(tmp_path):
    write_run(result_of(channel(), PLAN), tmp_path)
    lines = words_of(mrtas("show", tmp_path).out)
    assert "Task USV Depart Arrive Start End RC Waited for" in lines
    assert "last B 35 40 50 55 15 predecessor far" in lines
    assert "A 2 20 30 91% 70" in lines
    assert "Critical chain: near -> far -> last" in lines
    assert json.loads(mrtas("show", tmp_path, "--json").out)["critical_chain"] == ["near", "far", "last"]


def test_plans_are_chosen_by_number_or_word(tmp_path):
    front = [replace(PLAN, mct=mct, rc=rc) for mct, rc in ((55, 190), (57, 155), (90, 150))]
    write_run(result_of(channel(), *front), tmp_path)
    for choice, number in {"fastest": 1, "Balanced": 2, "leanest": 3, "2": 2}.items():
        assert json.loads(mrtas("show", tmp_path, "--plan", choice, "--json").out)["id"] == number
    code, _, err = mrtas("show", tmp_path, "--plan", "4")
    assert (code, "1 to 3, fastest, leanest, balanced" in err) == (2, True)


def test_a_replan_shows_the_advised_plan_and_each_plans_changes(tmp_path):
    changes = {0: (), 1: (Change("far", "reassigned", "B", "A", 38, 40),)}
    advice = Advice(3, ("task near is late",), "keep", "It is close enough.", 0.05, PLAN, changes)
    write_run(result_of(channel(), PLAN, advice=advice), tmp_path)
    kept = words_of(mrtas("show", tmp_path).out)
    assert "The kept plan: MCT 55 min, RC 150" in kept
    assert "Advice: keep the current plan. It is close enough." in kept
    assert "far reassigned USV B at 38 USV A at 40" in words_of(mrtas("show", tmp_path, "--plan", 1).out)


@pytest.mark.parametrize("columns", [30, 50, 80])
def test_users_text_stays_text_within_any_width(columns, tmp_path):
    scenario = replace(awkward_mission(), name="\x1b[2J[bold]Drill")
    write_run(result_of(scenario, random_plan(scenario)), tmp_path)
    out = mrtas("show", tmp_path, columns=columns).out
    assert out.startswith(r"\x1b[2J[bold]Drill")
    assert "[red]" in out
    assert max(map(cell_len, out.splitlines())) <= columns


def test_what_is_not_a_run_is_named(tmp_path):
    write_run(result_of(channel(), PLAN), tmp_path / "inner")
    assert "no such run" in mrtas("show", tmp_path / "absent").err
    code, _, err = mrtas("show", tmp_path)
    assert (code, f"The latest run in it is {tmp_path / 'inner'}" in err) == (2, True)
