"""mrtas replan, from run folder to run folder."""

import json
import random
from pathlib import Path

import pytest

from mrtas_cli.checker import check_plan
from mrtas_cli.formats.event_keys import KINDS
from mrtas_cli.replanning.run import prepare, replan
from mrtas_cli.runs.folder import prepare_folder, read_run, write_run
from mrtas_cli.search.solve import solve
from mrtas_cli.settings.settings import Settings
from tests.commands import mrtas
from tests.missions import random_mission
from tests.replanning import assert_the_past_stands, random_events

EVENTS = """now: 10
events:
  - delay: {task: 9, by: 10}
  - usv_lost: 2
  - add_task: {id: 19, after: [8], options: [{usv: 1, duration: 6, resource: 20}]}
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def first(folder):
    assert mrtas("solve", "case1", "-o", "first", "--generations", 10, "--seed", 7).code == 0
    return "first"


def test_a_replan_is_a_run_folder_of_the_whole_mission(first):
    Path("events.yaml").write_text(EVENTS)
    ran = mrtas("replan", first, "events.yaml", "--plan", 1, "-o", "second", "--json")
    assert ran.code == 0
    document = json.loads(ran.out)
    assert document == json.loads(Path("second/pareto.json").read_text())
    assert document["settings"]["seed"] == 7
    for plan in document["plans"]:
        assert sorted(map(int, plan["sequence"])) == list(range(1, 20))
        assert all(slot["end"] <= 10 for slot in plan["schedule"] if slot["usv"] == "2")
    assert mrtas("check", "second", "second").code == 0
    shown = " ".join(mrtas("show", "second").out.split())
    assert "Advice: switch" in shown
    assert "19 added" in shown


def test_a_kept_plan_can_be_shown_and_replanned(first):
    ran = mrtas(
        "replan", first, "-", "--plan", "leanest", "--tolerance", "900%", "-o", "second", stdin="now: 5"
    )
    assert "Advice: keep" in ran.out
    assert mrtas("show", "second", "--plan", "kept").code == 0
    assert mrtas("replan", "second", "-", "-o", "third", stdin="now: 9").code == 0
    kept, leanest = read_run(Path("third")).advice.shifted, read_run(Path(first)).plans[-1]
    assert {slot[:2] for slot in kept.schedule} == {slot[:2] for slot in leanest.schedule}


@pytest.mark.parametrize(
    ("events", "flags", "message"),
    [
        ("now: 5\nevents:\n- cancel: 77", [], "stdin:3: cancel: there is no task 77"),
        ("now: 5", ["--plan", 99], "there is no plan 99"),
        ("now: 5", ["--tolerance", "x"], "--tolerance"),
        ("now: 5", ["--population", 1], "population cannot be 1"),
    ],
)
def test_bad_input_writes_nothing(first, events, flags, message):
    ran = mrtas("replan", first, "-", "-o", "second", *flags, stdin=events)
    assert (ran.code, ran.out) == (2, "")
    assert message in ran.err
    assert not Path("second").exists()


def test_work_that_nobody_can_do_is_named_with_exit_3(first):
    ran = mrtas("replan", first, "-", "-o", "second", stdin="now: 0\nevents:\n- usv_lost: 3")
    assert ran.code == 3
    assert "no remaining USV can do" in ran.out
    assert read_run(Path("second")).advice.action == "none"


def test_the_bundled_events_are_found_by_name_and_can_be_copied():
    assert mrtas("solve", "ferry", "-o", "first", "--generations", 20).code == 0
    assert mrtas("new", "copy.yaml", "--example", "ferry-events").code == 0
    named, copied = (mrtas("replan", "first", name, "--json") for name in ("ferry-events", "copy.yaml"))
    assert json.loads(named.out)["plans"] == json.loads(copied.out)["plans"] != []


def test_over_chains_of_searched_replans_folders_round_trip_and_the_past_stands():
    replans = 0
    for seed in range(12):
        rng = random.Random(seed)
        scenario = random_mission(seed, tasks=10, usvs=4, sea=seed > 2)
        result = solve(scenario, Settings(population=12, neighbors=4, generations=4, threads=1))
        for step in range(4):
            if not result.plans:
                break
            plan = rng.choice([*result.plans, *filter(None, [result.advice and result.advice.shifted])])
            events = random_events(result.scenario, plan, rng)
            new = replan(prepare(result, plan, events, {"threads": 1}))
            for offered in new.plans:
                assert check_plan(new.scenario, offered) == []
                assert_the_past_stands(result.scenario, plan, events, new.scenario, offered)

            run = prepare_folder(Path(f"{seed}-{step}"), "", False)
            write_run(new, run)
            result = read_run(run)
            assert (result.scenario, result.plans, result.advice) == (new.scenario, new.plans, new.advice)
            if result.plans:
                assert mrtas("check", run, run).code == 0
                assert mrtas("show", run).code == 0
                replans += 1
    assert replans > 20


def test_a_tow_that_is_broken_off_is_fetched_from_where_it_has_drifted():
    """It lies 3 miles out. USV a has towed it one mile by 30, and it then drifts half a mile back."""
    Path("tow.yaml").write_text(
        "usvs:\n"
        "  - {id: a, position: 54°30'N 10°E, speed: 12}\n"
        "  - {id: b, position: 54°30'N 10°E, speed: 5}\n"
        "tasks:\n"
        "  - {id: tow, position: 54°33'N 10°E, to: 54°30'N 10°E, work_speed: 4}\n"
    )
    assert mrtas("solve", "tow.yaml", "-o", "first", "--generations", 3).code == 0
    events = "now: 30\nevents:\n  - usv_lost: a\n  - drift: {task: tow, to: 1 kn 0°}\n"
    assert mrtas("replan", "first", "-", "-o", "second", stdin=events).code == 0
    (slot,) = read_run(Path("second")).plans[0].schedule
    assert slot.usv == "b"
    assert (slot.start, slot.end) == pytest.approx((60, 97.5), abs=0.2)
    assert mrtas("check", "second", "second").code == 0


def test_the_help_names_every_event():
    _, text, _ = mrtas("replan", "--help")
    named = text.split("The events are")[1].split(".")[0]
    assert set(named.replace(",", " ").split()) - {"and"} == set(KINDS)
