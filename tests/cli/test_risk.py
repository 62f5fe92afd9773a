"""`mrtas risk`, its function in the API, and the key `spread`."""

import json
import re
import shlex

import openpyxl
import pytest

import mrtas_cli
from mrtas_cli.settings.settings import settings_for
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


def follow_advice(run, *options):
    """The document of the run that the printed command makes, beside the old one."""
    program, *arguments = shlex.split(mrtas("risk", run, *options).out.splitlines()[-1])
    ran = mrtas(*arguments, "--generations", 3, "--threads", 1, "-o", run.parent / "surer", "--json")
    assert (program, ran.code) == ("mrtas", 0)
    return json.loads(ran.out)


def test_the_printed_command_makes_a_surer_run_of_the_same_kind(tmp_path):
    options = "--focus", "leanest", "--max-mct", "1030 s", "--max-rc", 9, "--wait-slack", "150%"
    run = solved(tmp_path, f"start: 08:00\ntime_unit: s{TIGHT}", *options)
    asked = {"margin": 0.3, "focus": "leanest", "max_mct": 1030, "max_rc": 9, "wait_slack": 1.5}
    assert asked.items() <= follow_advice(run)["settings"].items()
    assert (
        mrtas_cli.risk(run).plans[0].chance < 0.6 < 0.99 < mrtas_cli.risk(tmp_path / "surer").plans[0].chance
    )


def test_the_printed_command_keeps_the_past_of_a_replanned_run(tmp_path):
    mission = TIGHT.replace("deadline: 101", "release: 10\n    deadline: 111")
    mission += "  - {id: look, options: [{usv: lean, duration: 8, resource: 1}]}\n"
    events = {"now": 5, "events": [{"delay": {"task": "look", "by": 2}}]}
    run = tmp_path / "replanned"
    mrtas_cli.replan(solved(tmp_path, mission), events, plan="leanest", tolerance="500%", output=run)
    (plan,) = follow_advice(run)["plans"]
    stops = {(slot["task"], slot["usv"], slot["start"], slot["end"]) for slot in plan["schedule"]}
    assert stops == {("look", "lean", 0, 10), ("pump", "quick", 10, 40)}
    assert "mrtas solve RUN --margin" in words("-", stdin=(run / "pareto.json").read_text(encoding="utf-8"))


def test_a_run_with_a_margin_is_advised_only_a_larger_one_that_can_help(tmp_path):
    run = solved(tmp_path, TIGHT.replace("101", "116"), "--margin", "15%")
    assert "30% is worth trying, in place of the run's 15%:" in words(run, "--plan", "leanest")
    assert "A larger margin would add little." in words(run, "--plan", "leanest", "--spread", "8%")
    text = words(solved(tmp_path / "given up", TIGHT.replace("101", "31"), "--margin", "50%"))
    assert text.endswith("margin of 50%, so a larger one would not help: ease that limit, or add a USV.")


def test_a_kept_plan_that_has_lost_the_margin_is_told_to_switch(tmp_path):
    run = solved(
        tmp_path, TIGHT.replace("deadline: 101", "release: 10\n    deadline: 130"), "--margin", "15%"
    )
    events = {"now": 5, "events": [{"deadline": {"task": "pump", "to": 111}}]}
    mrtas_cli.replan(run, events, plan="leanest", output=tmp_path / "replanned")
    assert words(tmp_path / "replanned", "--plan", "kept").endswith("and the replan advises switching.")


@pytest.mark.parametrize("typed", ["15", "1.15", "1,000%", "-5%", "1001%", "1e999%", "wide"])
def test_a_margin_and_the_spreads_have_the_same_faults(typed):
    commands = ("solve", "--margin"), ("risk", "--spread"), ("risk", "--sailing-spread")
    faults = set()
    for command, option in commands:
        ran = mrtas(command, FORMAT_2 / "runs/rescue", option, typed, columns=200)
        assert ran.code == 2
        faults.add(re.split("margin |spread ", ran.err)[-1])
    assert len(faults) == 1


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


def table_with(tmp_path, heading, cell, more=""):
    file = tmp_path / "mission.csv"
    text = f"Task,Available USVs,Duration,Resource,{heading}\npump,1,30,9,{cell}\n{more}"
    file.write_text(text, encoding="utf-8")
    return file


FORMAT_3 = "\nSetting,Value\nformat,3\n"


@pytest.mark.parametrize(
    ("heading", "cell", "more", "spread"),
    [
        ("Spread (%)", "30", "", 0.3),
        ("时长波动", "30%", "", 0.3),
        ("Spread", "30%", "tow,1,30,9,0\n", 0.3),
        ("Spread", "0.3", FORMAT_3, 0.3),
        ("Spread", "0.3", "", None),
        ("Spread", "30", "", None),
        ("Spread", "-2", "", None),
        ("Spread", "30%", "tow,1,30,9,wide\n", None),
        ("Spread (km)", "2", "", None),
        ("Spread", "2 km", "", None),
        ("Duration spread", "5", "", None),
    ],
)
def test_a_column_of_spreads_is_read_and_one_about_something_else_is_not(
    tmp_path, heading, cell, more, spread
):
    scenario = mrtas_cli.load(table_with(tmp_path, heading, cell, more))
    assert scenario.tasks[0].spread == spread
    assert any(heading in warning for warning in scenario.warnings) == (spread is None)


@pytest.mark.parametrize(
    ("shown_as", "value", "spread"), [("0%", 0.3, 0.3), ("0%", 1.5, 1.5), ("0.0", 0.3, None)]
)
def test_a_cell_of_a_workbook_is_a_spread_if_it_shows_a_percentage(tmp_path, shown_as, value, spread):
    book = openpyxl.Workbook()
    book.active.append(["Task", "Available USVs", "Duration", "Resource", "Spread"])
    book.active.append(["pump", 1, 30, 9, value])
    book.active["E2"].number_format = shown_as
    book.save(tmp_path / "mission.xlsx")
    assert mrtas_cli.load(tmp_path / "mission.xlsx").tasks[0].spread == spread


def test_a_column_spread_does_not_make_a_table_one_of_tasks(tmp_path):
    scenario = mrtas_cli.load(table_with(tmp_path, "Name", "Pump", "\nID,Spread\npump,40%\n"))
    assert scenario.tasks[0].spread is None


@pytest.mark.parametrize(
    ("cell", "more", "fault"), [("30", FORMAT_3, "two readings"), ("-1%", "", "negative")]
)
def test_a_bad_spread_in_a_file_names_its_cell(tmp_path, cell, more, fault):
    with pytest.raises(mrtas_cli.InputError, match=f"E2.*{fault}"):
        mrtas_cli.load(table_with(tmp_path, "Spread", cell, more))


@pytest.mark.parametrize(
    ("rows", "margin"),
    [
        ("Margin,15%", 0.15),
        ("Margin (%),15", 0.15),
        ("Margin,0.15\nformat,3", 0.15),
        ("Margin,0.15", 0),
        ("Margin,20", 0),
        ("Margin,500 m", 0),
    ],
)
def test_a_margin_in_a_table_of_an_earlier_format_needs_a_percent_sign(tmp_path, rows, margin):
    scenario = mrtas_cli.load(table_with(tmp_path, "Name", "Pump", f"\nSetting,Value\n{rows}\n"))
    assert settings_for(scenario, {}).margin == margin
    assert any("needs a percent sign" in warning for warning in scenario.warnings) == (margin == 0)
