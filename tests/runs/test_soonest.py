"""The plan `soonest` in a run: stored, named, checked, and never taken for the kept plan."""

import json
from dataclasses import replace

import pytest

import mrtas_cli
from mrtas_cli.coast_caveats import heed_cut_edges
from mrtas_cli.mission.progress import Progress
from mrtas_cli.mission.scenario import Scenario, Task, Usv
from mrtas_cli.mission.stops import Boarding, Slot
from mrtas_cli.plans.result import pick_plan
from mrtas_cli.runs.folder import read_run, write_run
from mrtas_cli.settings.settings import Settings
from mrtas_cli.views.front import result_text
from mrtas_cli.views.routes import geojson
from mrtas_cli.wording.faults import InputError
from tests.briefings import crowded_front, island_coast, rescue_result, soonest_result
from tests.commands import mrtas
from tests.results import rows_of

SOLVED, REPLANNED = soonest_result(), soonest_result(replanned=True)
ON_THE_FRONT = replace(SOLVED, soonest=SOLVED.plans[0])


def written(result, folder):
    write_run(result, folder)
    return json.loads((folder / "pareto.json").read_text(encoding="utf-8"))


def words(lines):
    return [" ".join(line.split()) for line in lines]


@pytest.mark.parametrize(("result", "id_", "rc"), [(SOLVED, 0, 51), (REPLANNED, 0, 51), (ON_THE_FRONT, 1, 6)])
def test_it_is_stored_and_read_back_without_raising_the_format(result, id_, rc, tmp_path):
    document = written(result, tmp_path)
    assert (document["soonest"]["id"], document["soonest"]["rc"], document["format"]) == (id_, rc, 2)
    assert document["picks"] == {"fastest": 1, "leanest": 1, "balanced": 1}
    assert read_run(str(tmp_path)).soonest == result.soonest
    for table, column in (("pareto.csv", "id"), ("chromosomes.csv", "id"), ("schedules.csv", "plan")):
        assert {row[column] for row in rows_of(tmp_path / table)} == {"1"}


def test_a_run_without_it_has_no_such_key(tmp_path):
    assert "soonest" not in written(replace(SOLVED, soonest=None), tmp_path)
    assert read_run(str(tmp_path)).soonest is None


@pytest.mark.parametrize(
    ("choice", "title", "usv", "changed"),
    [
        ("soonest", "The soonest plan:", "fast", []),
        ("kept", "The kept plan:", "slow", ["survey"]),
        ("0", "The kept plan:", "slow", ["survey"]),
    ],
)
def test_show_tells_it_from_the_kept_plan(choice, title, usv, changed, tmp_path):
    written(REPLANNED, tmp_path)
    text = mrtas("show", tmp_path, "--plan", choice).out
    assert title in text
    assert ("Changes from the old plan" in text) == bool(changed)
    shown = json.loads(mrtas("show", tmp_path, "--plan", choice, "--json").out)
    assert (shown["usvs"][0], [change["task"] for change in shown["changes"]]) == (usv, changed)


def test_the_id_0_never_names_it():
    with pytest.raises(InputError, match="there is no plan 0"):
        pick_plan(SOLVED, 0)


def test_the_summary_offers_it():
    lines = words(result_text(REPLANNED, 120))
    assert {"1 60 6 10.4 1 0 fastest, leanest, balanced", "soonest 60 51 10", "kept 60 8 30 0 1"} < set(lines)
    assert (
        "With --plan soonest, lifesaving tasks end after a mean of 10 min, against 10.4 min in plan 1."
        in lines
    )


def test_on_the_front_it_is_a_mark_of_that_plan():
    lines = words(result_text(ON_THE_FRONT, 120))
    assert "1 60 6 10.4 fastest, leanest, balanced, soonest" in lines
    assert not any(line.startswith(("soonest", "With --plan")) for line in lines)


def test_a_long_front_is_listed_with_it():
    result = crowded_front(SOLVED.scenario, 60)
    for plan in result.plans[1:-1]:
        lines = result_text(replace(result, soonest=plan), 100)
        rows = [line.split() for line in lines if line.endswith(("soonest", "balanced"))]
        assert {row[0] for row in rows} == {str(plan.id), str(result.picks["balanced"])}


def test_the_charts_and_the_briefing_name_it(tmp_path):
    written(REPLANNED, tmp_path)
    charts = (tmp_path / "gantt.txt").read_text(encoding="utf-8")
    assert "The soonest plan: MCT 60 min, RC 51" in charts
    assert "The kept plan: MCT 60 min, RC 8" in charts
    assert mrtas("report", tmp_path, "--plan", "soonest", "--format", "svg,xlsx").code == 0
    front = (tmp_path / "front.svg").read_text(encoding="utf-8")
    assert (front.count(">The soonest plan<"), front.count(">The kept plan<")) == (1, 1)
    assert "The soonest plan" in (tmp_path / "gantt.svg").read_text(encoding="utf-8")


def test_its_routes_say_which_plan_0_they_are():
    result = rescue_result()
    result = replace(result, soonest=replace(result.plans[0], id=0))
    first, *_ = json.loads(geojson(result, pick_plan(result, "soonest")))["features"]
    assert (first["properties"]["plan"], first["properties"]["soonest"]) == (0, True)


def test_a_replan_starts_from_it(tmp_path):
    written(REPLANNED, tmp_path / "first")
    arguments = "replan", tmp_path / "first", "-", "--plan", "soonest", "-o", tmp_path / "next", "--json"
    by_command = json.loads(mrtas(*arguments, stdin="now: 5").out)
    by_function = mrtas_cli.replan(REPLANNED, {"now": 5}, plan="soonest")
    assert by_command["plans"][0]["rc"] == by_function.plans[0].rc == 51


def test_check_checks_it(tmp_path):
    document = written(REPLANNED, tmp_path)
    assert "3 plans checked, no violations." in mrtas("check", tmp_path).out
    document["soonest"]["rc"] = 3
    (tmp_path / "pareto.json").write_text(json.dumps(document))
    checked = mrtas("check", tmp_path)
    assert (checked.code, "Plan soonest (MCT 60, RC 3): INFEASIBLE" in checked.out) == (1, True)
    plans = json.loads(mrtas("check", tmp_path, "--json").out)["plans"]
    found = [(plan["id"], plan.get("soonest"), len(plan["violations"])) for plan in plans]
    assert found == [(1, None, 0), (0, True, 1), (0, None, 0)]
    for given in (tmp_path, read_run(str(tmp_path))):
        (violation,) = mrtas_cli.check(SOLVED.scenario, given)
        assert violation.message == "plan soonest: RC is given as 3, but comes to 51"


def test_on_the_front_it_is_checked_once(tmp_path):
    written(ON_THE_FRONT, tmp_path)
    assert "1 plan checked" in mrtas("check", tmp_path).out


def test_one_of_another_mission_is_refused(tmp_path):
    document = written(SOLVED, tmp_path)
    document["soonest"]["schedule"][0]["task"] = "stranger"
    (tmp_path / "pareto.json").write_text(json.dumps(document))
    shown = mrtas("show", tmp_path)
    assert (shown.code, "do not have the tasks" in " ".join(shown.err.split())) == (2, True)


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"settings": Settings(wait_slack="off")}, "this run was made with --wait-slack off"),
        ({"settings": Settings(preset="paper")}, "preset paper does not rank plans by lifesaving tasks"),
        (
            {"scenario": replace(SOLVED.scenario, progress=Progress(5, SOLVED.plans[0].schedule))},
            "no lifesaving task is waiting",
        ),
        ({}, "this run did not rank its plans by the ends of lifesaving tasks"),
    ],
)
def test_where_a_run_has_none_the_fault_says_why(change, reason):
    with pytest.raises(InputError) as error:
        pick_plan(replace(SOLVED, soonest=None, **change), "Soonest")
    (fault,) = error.value.faults
    assert fault.cause == f"there is no plan Soonest, since {reason}"
    assert fault.remedy == "Choose from: 1, fastest, leanest, balanced."


@pytest.mark.parametrize(("taken", "reason"), [(2, "--wait-slack off"), (5, "no lifesaving task is waiting")])
def test_a_crowd_that_has_begun_is_waiting_until_all_are_taken(taken, reason):
    past = Progress(1, (Slot("ferry", "A", 0, taken, 0),), shares=(Boarding("ferry", "A", 0, taken),))
    crowd = Task("ferry", duration=0, persons=5, boarding=1)
    scenario = Scenario("crowd", (Usv("A"),), (crowd,), progress=past)
    result = replace(SOLVED, scenario=scenario, settings=Settings(wait_slack="off"), soonest=None)
    with pytest.raises(InputError, match=reason):
        pick_plan(result, "soonest")


def test_its_routes_are_held_against_a_cut_coast(monkeypatch):
    result = rescue_result(coast=island_coast())
    soonest = replace(result.plans[0], id=0, proven=True)

    def warn_of_any_way(coast, ways):
        return ["near the cut"] if list(ways) else []

    monkeypatch.setattr(type(result.scenario.coast), "edge_warnings", warn_of_any_way)
    heeded = heed_cut_edges(replace(result, plans=(), soonest=soonest))
    assert ("near the cut" in heeded.warnings, heeded.soonest.proven) == (True, False)
