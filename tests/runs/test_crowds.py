"""A plan with several visits to a crowd is stored, read back, and checked after it was edited."""

import json
import re
from pathlib import Path

import pytest

from mrtas_cli.checker import Checker
from mrtas_cli.formats.load import parse_scenario
from mrtas_cli.formats.save import scenario_yaml
from mrtas_cli.runs.folder import read_run, write_run
from mrtas_cli.runs.schedules import read_schedules
from mrtas_cli.runs.tables import schedules_csv
from mrtas_cli.views.itinerary import itineraries
from mrtas_cli.views.rescue import rescue
from tests.commands import mrtas
from tests.rescues import PERSON_MIXES, random_rescue, random_rescue_plan
from tests.results import rows_of
from tests.shared_crowds import FIRST_TRIPS, MISSION, THE_REST, crowd_result

BY_HAND = """\
task,usv,start,persons,late
ferry,a,30,10
diver,b,30
ferry,b,35,5
quay,a,72
quay,b,72
ferry,a,107,8
clinic,b,107
quay,a,147
"""


@pytest.fixture(params=[False, True], ids=["first", "replanned"])
def run(request, tmp_path):
    result = crowd_result(is_replanned=request.param)
    write_run(result, tmp_path)
    return result, tmp_path


def checked(tmp_path, schedule, mission=MISSION):
    (tmp_path / "m.yaml").write_text(mission)
    (tmp_path / "mine.csv").write_text(schedule)
    return mrtas("check", tmp_path / "m.yaml", tmp_path / "mine.csv", "--json")


def kinds(outcome):
    return {violation["kind"] for violation in json.loads(outcome.out)["plans"][0]["violations"]}


def test_shares_name_each_visit_by_its_start_and_are_read_back(run):
    result, folder = run
    stored = json.loads((folder / "pareto.json").read_text())
    assert (stored["format"], stored["plans"][0]["undone"], stored["plans"][0]["lateness"]) == (
        3,
        ["ferry"],
        34,
    )
    assert stored["plans"][0]["shares"] == [
        {"task": "ferry", "usv": "a", "start": 30, "persons": 10},
        {"task": "ferry", "usv": "b", "start": 35, "persons": 5},
        {"task": "ferry", "usv": "a", "start": 107, "persons": 8},
    ]
    assert repr(read_run(folder).plans) == repr(result.plans)


def test_the_csv_file_has_a_row_for_each_visit(run):
    rows = rows_of(run[1] / "schedules.csv")
    on_a = [(row["task"], row["start"], row["persons"], row["late"]) for row in rows if row["usv"] == "a"]
    assert on_a == [
        ("ferry", "30", "10", "0"),
        ("quay", "72", "", ""),
        ("ferry", "107", "8", "22"),
        ("quay", "147", "", ""),
    ]


def test_its_rows_are_in_the_order_of_the_chromosome(tmp_path):
    write_run(crowd_result(), tmp_path)
    by_hand = [line.split(",")[:2] for line in BY_HAND.splitlines()[1:]]
    assert [[row["task"], row["usv"]] for row in rows_of(tmp_path / "schedules.csv")] == by_hand


@pytest.mark.parametrize("file", ["pareto.json", "schedules.csv", "plans.xlsx"])
def test_every_stored_form_passes_the_check(run, file):
    _, folder = run
    assert mrtas("report", folder, "--format", "xlsx").code == 0
    outcome = mrtas("check", folder / "scenario.yaml", folder / file, "--json")
    (plan,) = json.loads(outcome.out)["plans"]
    assert (plan["violations"], plan["remarks"], plan["mct"], plan["rc"]) == ([], [], 152, 4)


@pytest.mark.parametrize(
    ("old", "new", "broken"),
    [
        ("", "", set()),
        (",late", "", {"land_by"}),
        ("ferry,a,107,8", "ferry,a,107,3", set()),
        ("ferry,a,107,8", "ferry,a,107,9", {"transit"}),
        ("ferry,a,107,8\nclinic,b,107\nquay,a,147", "ferry,a,107,11\nclinic,b,107\nquay,a,160", {"capacity"}),
        ("ferry,a,107,8", "ferry,a,107,0", {"share"}),
        ("clinic,b,107\n", "", {"land_at"}),
        ("diver,b,30\n", "diver,b,30\nwreck,b,200\n", {"unknown_task"}),
        ("ferry,a,107,8", "ferry,c,107,8", {"unknown_usv"}),
    ],
)
def test_a_schedule_made_by_hand_is_judged_by_its_visits(old, new, broken, tmp_path):
    assert kinds(checked(tmp_path, BY_HAND.replace(old, new))) == broken


def test_a_required_crowd_must_be_taken_whole(tmp_path):
    outcome = checked(tmp_path, BY_HAND, MISSION.replace(", optional: true", ""))
    assert kinds(outcome) == {"share"}
    assert "has 30 persons, and its visits take 23" in outcome.out


def test_a_visit_needs_a_count_of_persons(tmp_path):
    outcome = checked(tmp_path, BY_HAND.replace("107,8", "107,"))
    assert outcome.code == 2
    assert "mine.csv:7: task ferry has boarding, and this visit has no" in " ".join(outcome.err.split())


def test_an_absurd_count_of_persons_is_a_violation(tmp_path):
    assert "share" in kinds(checked(tmp_path, BY_HAND.replace("107,8", "107,999999999")))


def test_decode_makes_one_visit_of_a_run_of_genes(tmp_path):
    (mission := tmp_path / "m.yaml").write_text(MISSION)
    sequence, usvs = (",".join(ids) for ids in zip(*FIRST_TRIPS, *THE_REST, strict=True))
    command = "decode", mission, "--seq", sequence, "--usv", usvs, "--allow-late"
    plan = json.loads(mrtas(*command, "--json").out)["greedy"]
    assert [share["persons"] for share in plan["shares"]] == [10, 5, 8]
    assert "24 of 31 persons picked up" in mrtas(*command).out


@pytest.mark.parametrize("features", PERSON_MIXES, ids="+".join)
def test_random_plans_survive_the_csv_file_and_their_figures_add_up(features):
    for seed in range(12):
        scenario = random_rescue(seed, features, tasks=4, usvs=3)
        assert parse_scenario(scenario_yaml(scenario).encode(), "m.yaml").tasks == scenario.tasks
        plan = random_rescue_plan(scenario, seed, allow_late=True, tries=3)
        ((again, _, remarks),) = read_schedules(schedules_csv(scenario, [plan]), "s.csv", scenario)
        assert (again.stops(), set(again.shares), remarks) == (plan.stops(), set(plan.shares), [])
        assert (again.wait, again.lateness, again.undone) == (plan.wait, plan.lateness, plan.undone)
        assert set(Checker(scenario).check(again)) == set(Checker(scenario).check(plan))

        outcomes = rescue(scenario, plan, itineraries(scenario, plan)).outcomes
        assert sum(outcome.late for outcome in outcomes) == pytest.approx(plan.lateness)
        taken = sum(outcome.persons for outcome in outcomes)
        assert taken == max((outcome.so_far for outcome in outcomes), default=0)


def test_the_bundled_mass_rescue_is_planned_stored_and_checked(tmp_path):
    assert mrtas("solve", "mass-rescue.xlsx", "-o", tmp_path, "--generations", 5).code == 0
    shown = mrtas("show", tmp_path).out
    assert "75 of 75 persons picked up" in shown
    assert "+/-  Aboard  Waited for" in shown
    assert mrtas("report", tmp_path, "--format", "xlsx").code == 0
    for file in ("pareto.json", "schedules.csv", "plans.xlsx"):
        assert mrtas("check", "mass-rescue", tmp_path / file).code == 0


def test_a_planners_first_draft_of_a_ferry_fire_saves_everyone_and_gives_mission_files(tmp_path):
    draft = Path(__file__).parents[1] / "formats" / "tables" / "first_drafts" / "ferry-fire.xlsx"
    assert mrtas("solve", draft, "-o", tmp_path, "--generations", 10, "--report").code == 0
    shown = " ".join(mrtas("show", tmp_path).out.split())
    assert re.search(r"182 of 182 persons picked up by \S+ 182 landed by", shown)
    assert mrtas("report", tmp_path, "--format", "waypoints").code == 0
    assert (tmp_path / "report.html").exists()
    assert list(tmp_path.rglob("*.waypoints"))
