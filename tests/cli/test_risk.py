"""`mrtas risk`, its function in the API, and the key `spread`."""

import json
import re

import pytest

import mrtas_cli
from tests.commands import mrtas, mrtas_process
from tests.missions import random_mission
from tests.released.test_promises import FORMAT_2, RUNS, label

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

# The lean USV keeps the deadline by a minute, and the quick one easily.
TIGHT = """
usvs: [{id: quick}, {id: lean}]
tasks:
  - id: pump
    deadline: 101
    options: [{usv: quick, duration: 30, resource: 9}, {usv: lean, duration: 100, resource: 1}]
"""


def solved(tmp_path, text=TIGHT, *options):
    mrtas("solve", "-", "-o", tmp_path / "a run", "--generations", 3, *options, stdin=text)
    return tmp_path / "a run"


def words(*arguments, **how):
    return " ".join(mrtas("risk", *arguments, **how).out.split())


def test_the_table_has_a_row_for_each_plan_and_states_the_assumption(tmp_path):
    text = words(solved(tmp_path))
    assert "varies by 20%; the default spreads are our assumption, not measured data." in text
    assert re.search(r"MCT p50 MCT p90 Chance 1 [\d.]+ [\d.]+ 100% .* 2 [\d.]+ [\d.]+ 5\d% leanest", text)
    assert text.endswith("Plan 1 keeps every limit in every replay.")


def test_the_limit_most_at_risk_comes_with_a_margin_and_its_command(tmp_path):
    run = solved(tmp_path)
    text = words(run, "--plan", "leanest")
    assert "In plan 2, the limit most at risk is the deadline of task pump, kept in 5" in text
    assert text.endswith(f"A margin of 30% is worth trying: mrtas solve '{run}' --margin 30%")
    assert "No margin up to 100%" in words(run, "--plan", 2, "--spread", "200%")
    assert "would add little" in words(run, "--plan", 2, "--spread", "0.5%")


def test_a_mission_without_limits_and_one_with_soft_deadlines_get_words_of_their_own(tmp_path):
    assert "has no deadline" in words(solved(tmp_path / "free", TIGHT.replace("deadline: 101", "name: Pump")))
    text = words(FORMAT_2 / "runs/late")
    assert "plan 1 misses the deadline of task raft. It keeps all its other limits in" in text
    assert text.endswith("--allow-late")


def test_the_document_and_the_api_agree_and_the_same_seed_gives_the_same_output(tmp_path):
    run = solved(tmp_path)
    printed = mrtas("risk", run, "--json", "--seed", 5).out
    assert printed == mrtas("risk", run, "--json", "--seed", 5).out != mrtas("risk", run, "--json").out
    lean = mrtas_cli.risk(run, seed=5).plans[1]
    assert json.loads(printed)["plans"][1] == {
        "id": 2,
        "mct": {"p50": lean.mct.p50, "p90": lean.mct.p90},
        "wait": None,
        "chance": lean.chance,
        "limits": [{"kind": "deadline", "task": "pump", "chance": lean.chance}],
    }
    assert mrtas_cli.risk(mrtas_cli.solve(run, generations=3), plan="leanest", seed=5).plans == (lean,)


def test_the_soonest_plan_is_replayed_too(tmp_path):
    run = solved(tmp_path, TIGHT.replace("deadline: 101", "persons: 2"))
    document = json.loads(mrtas("risk", run, "--json", "--spread", 0).out)
    assert document["soonest"]["wait"] == {"p50": 30, "p90": 30}


@pytest.mark.parametrize("run", RUNS, ids=label)
def test_a_released_run_replays_as_it_was_planned(run):
    planned = json.loads((run / "pareto.json").read_text(encoding="utf-8"))["plans"]
    ran = mrtas("risk", run, "--spread", 0, "--sailing-spread", "0%", "--json")
    if not planned:
        assert ran.code == 2
        return
    assert "breaks a rule" not in ran.err
    for plan, replayed in zip(planned, json.loads(ran.out)["plans"], strict=True):
        assert replayed["mct"] == {"p50": plan["mct"], "p90": plan["mct"]}
        assert replayed["chance"] == (0 if plan.get("lateness") else 1)


@pytest.mark.parametrize(
    ("option", "value", "fault"),
    [
        ("--spread", "-5%", "is negative (-5%). Give a share"),
        ("--sailing-spread", "-0.1", "is negative (-0.1). Give a share"),
        ("--spread", "20", "may mean 20% or 2000%. Write it with a percent sign"),
        ("--spread", "nan", "--spread"),
        ("--spread", "5000%", "Give at most 1000%"),
        ("--runs", "1000001", "from 1 to 1,000,000"),
        ("--runs", "0", "from 1 to 1,000,000"),
        ("--seed", "-1", "Give a whole number from 0"),
        ("--plan", "99", "Choose from"),
    ],
)
def test_a_bad_option_is_a_fault_with_a_remedy(option, value, fault):
    ran = mrtas("risk", FORMAT_2 / "runs/rescue", option, value, columns=200)
    assert ran.code == 2
    assert fault in ran.err


def test_plans_from_the_exact_solver_replay_as_they_were_planned():
    scenario = random_mission(3, tasks=6, sea=True, limits=False)
    result = mrtas_cli.solve(scenario, exact=True, generations=0, population=2, neighbors=2)
    assert result.proven_optimal
    replayed = mrtas_cli.risk(result, spread=0, sailing_spread=0, runs=1)
    assert [plan.mct.p90 for plan in replayed.plans] == [plan.mct for plan in result.plans]


def test_the_api_refuses_the_same_values():
    with pytest.raises(mrtas_cli.InputError) as raised:
        mrtas_cli.risk(FORMAT_2 / "runs/rescue", runs=2.5, spread=20, sailing_spread=True)
    assert len(raised.value.faults) == 3


def test_a_run_without_plans_is_a_fault(tmp_path):
    ran = mrtas("risk", solved(tmp_path, TIGHT.replace("101", "5")))
    assert (ran.code, "no feasible plan" in ran.err) == (2, True)


def test_an_edited_plan_that_breaks_a_rule_gets_a_warning(tmp_path):
    file = solved(tmp_path) / "pareto.json"
    document = json.loads(file.read_text(encoding="utf-8"))
    document["plans"][0]["schedule"][0]["end"] = 20
    file.write_text(json.dumps(document), encoding="utf-8")
    assert "plan 1 breaks a rule" in mrtas("risk", file).err


def test_replays_load_no_compiler():
    ran = mrtas_process("risk", FORMAT_2 / "runs/rescue", env={"PYTHONPROFILEIMPORTTIME": "1"})
    assert ("numpy" in ran.err, "numba" in ran.err) == (True, False)


@pytest.mark.parametrize("suffix", ["yaml", "json", "csv", "xlsx"])
@pytest.mark.parametrize(("typed", "spread"), [("35%", 0.35), ("0.05", 0.05), ("0", 0), ("150%", 1.5)])
def test_a_spread_is_kept_in_every_format(tmp_path, suffix, typed, spread):
    source, target = tmp_path / "given.yaml", tmp_path / f"mission.{suffix}"
    source.write_text(f"{TIGHT}    spread: {typed}\n", encoding="utf-8")
    assert mrtas("convert", source, target).code == 0
    assert mrtas_cli.load(target).tasks[0].spread == spread


def test_a_spread_needs_format_3_and_wins_in_a_stored_run(tmp_path):
    run = solved(tmp_path, f"{TIGHT}    spread: 0\n")
    assert "format: 3" in (run / "scenario.yaml").read_text(encoding="utf-8")
    assert mrtas_cli.risk(run, spread="50%").plans[1].mct == (100, 100)


def table_with(tmp_path, heading, cell):
    file = tmp_path / "mission.csv"
    file.write_text(
        f"Task,Available USVs,Duration,Resource,{heading}\npump,1,30,9,{cell}\n", encoding="utf-8"
    )
    return file


@pytest.mark.parametrize(
    ("heading", "cell", "spread"),
    [("Spread (%)", "30", 0.3), ("时长波动", "30%", 0.3), ("Spread", "2 km", None), ("Spread", "wide", None)],
)
def test_a_column_of_spreads_is_read_and_one_about_something_else_is_not(tmp_path, heading, cell, spread):
    scenario = mrtas_cli.load(table_with(tmp_path, heading, cell))
    assert scenario.tasks[0].spread == spread
    assert any("Spread" in warning for warning in scenario.warnings) == (spread is None)


@pytest.mark.parametrize(("cell", "fault"), [("30", "two readings"), ("-1%", "negative")])
def test_a_bad_spread_in_a_file_names_its_cell(tmp_path, cell, fault):
    with pytest.raises(mrtas_cli.InputError, match=f"E2.*{fault}"):
        mrtas_cli.load(table_with(tmp_path, "Spread", cell))
