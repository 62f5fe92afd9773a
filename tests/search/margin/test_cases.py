"""Small missions in which it is plain what a margin must do."""

import json
import threading

import pytest

import mrtas_cli
from mrtas_cli.formats.load import parse_scenario
from mrtas_cli.formats.save import scenario_yaml
from mrtas_cli.runtime.control import Control
from mrtas_cli.search.solve import solve
from mrtas_cli.settings.settings import settings_for
from mrtas_cli.wording.faults import InputError
from tests.commands import mrtas

QUICK = {"generations": 5, "population": 10, "threads": 1}


def task(name, keys="", lean=100, fast=80):
    """Its own two USVs can do it: one is lean, and the other is fast."""
    ways = f"{{usv: lean-{name}, duration: {lean}, resource: 1}}, "
    ways += f"{{usv: fast-{name}, duration: {fast}, resource: 5}}"
    return f"  - {{id: {name}, options: [{ways}], {keys}}}\n"


def text_of(*tasks, more=""):
    usvs = ", ".join(f"{{id: {kind}-{name}}}" for name in "abc"[: len(tasks)] for kind in ("lean", "fast"))
    return f"usvs: [{usvs}]\ntasks:\n{''.join(tasks)}{more}"


def solved(text, control=None, **options):
    scenario = parse_scenario(text.encode(), "m.yaml")
    return solve(scenario, settings_for(scenario, QUICK | {"margin": "15%"} | options), control)


def figures(result):
    return [(plan.mct, plan.rc) for plan in result.plans]


def test_a_margin_rules_out_the_plan_that_only_just_keeps_a_deadline():
    text = text_of(task("a", "deadline: 110"))
    assert figures(solved(text, margin=0)) == [(80, 5), (100, 1)]
    result = solved(text)
    assert figures(result) == [(80, 5)] and result.warnings == ()


@pytest.mark.parametrize(("deadline", "plans"), [(115, 2), (114.999, 1)])
def test_a_limit_that_is_met_exactly_keeps_the_margin(deadline, plans):
    result = solved(text_of(task("a", f"deadline: {deadline}")))
    assert len(result.plans) == plans and result.warnings == ()


def test_the_margin_is_given_up_for_one_limit_and_kept_for_another():
    result = solved(text_of(task("a", "deadline: 85"), task("b", "deadline: 110")), focus="leanest")
    assert figures(result) == [(80, 10)]
    assert result.warnings == ("plan 1 keeps the deadline of task a only without the margin of 15%.",)


def test_lives_come_before_the_margin_and_other_optional_work_after_it():
    tight = "deadline: 85, optional: yes"
    tasks = task("a", f"{tight}, lifesaving: yes"), task("b", tight), task("c", "deadline: 110")
    result = solved(text_of(*tasks))
    assert [plan.undone for plan in result.plans] == [("b",)] and figures(result) == [(80, 10)]
    assert result.warnings == ("plan 1 keeps the deadline of task a only without the margin of 15%.",)


def test_the_wait_for_a_release_is_not_slowed():
    result = solved(text_of(task("a", "release: 1000, deadline: 1012", lean=11, fast=10)))
    assert figures(result) == [(1010, 5)] and result.warnings == ()


def test_a_limit_without_its_margin_still_holds_at_the_expected_times():
    result = solved(text_of(task("a", "release: 1000, deadline: 1010.5", lean=11, fast=10)))
    assert figures(result) == [(1010, 5)] and len(result.warnings) == 1


def test_a_cap_on_time_is_on_the_expected_figure():
    text = text_of(task("a", "release: 1000, deadline: 2000"))
    assert figures(solved(text, max_mct=1080, focus="leanest")) == [(1080, 5)]


SAILING = """\
usvs:
  - {id: small, position: "0, 0", speed: 6, transit_resource: 1, endurance: 65, reserve: 0}
  - {id: large, position: "0, 0", speed: 6, transit_resource: 2}
tasks: [{id: t, position: "0, 0.1", duration: 1, resource: 0}]
"""


def test_dearer_sailing_counts_against_an_endurance_and_not_against_a_cap():
    assert solved(SAILING, margin=0).plans[0].usvs == ("small",)
    result = solved(SAILING, max_rc=121)
    assert result.plans[0].usvs == ("large",) and result.warnings == ()
    (warning,) = solved(SAILING, max_rc=100).warnings
    assert "the endurance of USV small" in warning


def test_a_margin_adds_nothing_to_the_lateness_of_soft_deadlines():
    text = text_of(task("a", "deadline: 70"), task("b", "deadline: 110"), task("c", "deadline: 85"))
    result = solved(text, allow_late=True)
    assert figures(result) == [(80, 15)] and result.plans[0].lateness == 10
    assert result.warnings == ("plan 1 keeps the deadline of task c only without the margin of 15%.",)


def test_no_proof_is_claimed_and_the_bounds_are_those_of_the_real_mission():
    result = solved(text_of(task("a", "deadline: 110")), exact=True)
    assert not result.proven_optimal and not result.plans[0].proven and result.stopped_by != "proof"
    assert result.bounds == (80, 1) and "margin" in result.remark


def test_a_mission_without_a_plan_is_explained_by_its_real_limits():
    text = text_of(task("a", "deadline: 70"))
    assert solved(text).causes == solved(text, margin=0).causes != ()


@pytest.mark.parametrize("how", ["interrupt", "time_limit"])
def test_a_search_that_is_cut_short_leaves_no_lives_undone_for_the_margin(how):
    control, options = Control(interrupt=threading.Event()), {}
    if how == "interrupt":
        control.interrupt.set()
    else:
        options = {"time_limit": 0.001, "generations": None}
    result = solved(text_of(task("a", "deadline: 85, optional: yes, lifesaving: yes")), control, **options)
    assert result.stopped_by == how and result.plans[0].undone == ()


@pytest.mark.parametrize("typed", ["15%", "0.15", "0,15", " 15 %", 0.15])
def test_a_margin_is_read_as_other_shares_are(typed):
    assert solved(text_of(task("a")), margin=typed).settings.margin == 0.15


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"margin": "-5%"}, "is negative"),
        ({"margin": "nan"}, "cannot be"),
        ({"margin": "off"}, "cannot be"),
        ({"margin": "1.15"}, "1.15% or 115%"),
        ({"margin": "15"}, "15% or 1500%"),
        ({"margin": "1001%"}, "is too large"),
        ({"margin": 15}, "15% or 1500%"),
        ({"preset": "paper"}, "the published method has no margin"),
    ],
)
def test_a_bad_margin_is_a_fault(options, cause):
    with pytest.raises(InputError, match=cause):
        solved(text_of(task("a")), **options)


def test_a_scenario_with_a_margin_is_written_in_the_format_that_has_it():
    scenario = parse_scenario(text_of(task("a"), more="solver: {margin: 150%}").encode(), "m.yaml")
    written = scenario_yaml(scenario)
    assert "format: 3" in written
    assert settings_for(parse_scenario(written.encode(), "m.yaml"), {}).margin == 1.5


def solved_into(folder, *tasks, flags=("--margin", "15%")):
    (folder / "m.yaml").write_text(text_of(*tasks))
    return mrtas("solve", folder / "m.yaml", "--generations", 5, "-o", folder / "run", *flags, columns=200)


def test_a_run_tells_of_its_margin_everywhere_and_passes_its_check(tmp_path):
    tasks = task("a", "deadline: 85"), task("b", "deadline: 85, optional: yes")
    ran, run = solved_into(tmp_path, *tasks, flags=("--margin", "15%", "--report")), tmp_path / "run"
    warning = "plan 1 keeps the deadline of task a only without the margin of 15%."
    stored = json.loads((run / "pareto.json").read_text())
    assert (stored["format"], stored["settings"]["margin"], stored["warnings"]) == (3, 0.15, [warning])
    assert warning in ran.err and "margin 15%" in ran.out and warning in (run / "report.html").read_text()
    shown = mrtas("show", run, "--plan", 1, columns=300)
    assert warning in shown.err and "left undone to keep the margin" in shown.out
    assert mrtas("check", run).code == 0
    # The warning is about these plans, so another search of the mission does not repeat it.
    assert "warning" not in mrtas("solve", run, "--generations", 5, "-o", tmp_path / "again").err


def test_a_run_without_a_margin_does_not_store_one(tmp_path):
    solved_into(tmp_path, task("a", "deadline: 85"), flags=())
    stored = json.loads((tmp_path / "run" / "pareto.json").read_text())
    assert stored["format"] == 1 and "margin" not in stored["settings"]


def test_a_margin_without_limits_has_no_effect(tmp_path):
    assert "--margin has no effect" in solved_into(tmp_path, task("a")).err


@pytest.mark.filterwarnings("ignore:.*only without the margin")
def test_a_replan_inherits_the_margin_and_leaves_a_plan_that_has_lost_it(tmp_path):
    solved_into(tmp_path, task("a", "release: 10, deadline: 130"))
    events = {"now": 5, "events": [{"deadline": {"task": "a", "to": 115}}]}
    result = mrtas_cli.replan(tmp_path / "run", events, plan="leanest", tolerance="50%")
    assert result.settings.margin == 0.15 and figures(result) == [(90, 5)]
    assert result.advice.action == "switch" and "only without the margin" in result.advice.reason
    assert result.warnings == ("the kept plan keeps the deadline of task a only without the margin of 15%.",)
    without = mrtas_cli.replan(tmp_path / "run", events, plan="leanest", tolerance="50%", margin=0)
    assert without.advice.action == "keep"


@pytest.mark.filterwarnings("ignore:.*only without the margin")
def test_a_replan_keeps_a_plan_whose_running_work_no_other_can_hurry(tmp_path):
    solved_into(tmp_path, task("a", "deadline: 85"), task("b", "release: 50"))
    # The 70 minutes that are left would take 80.5, and the last 20 would take 23.
    early, late = (mrtas_cli.replan(tmp_path / "run", {"now": now, "events": []}) for now in (10, 60))
    assert early.advice.action == "keep" and "every plan keeps the deadline of task a" in early.warnings[0]
    assert late.warnings == ()
