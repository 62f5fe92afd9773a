import itertools
import json
from pathlib import Path

import numpy as np
import pytest
from PIL import Image
from scipy import stats

from mrtas_cli.formats.load import load_scenario
from mrtas_cli.mission.scenario import Scenario, Task, Usv
from mrtas_cli.runtime import extras
from mrtas_cli.search.reporting import ReportingParameters
from mrtas_cli.settings.settings import settings_for
from mrtas_cli.studies import recording
from mrtas_cli.studies.catalogue import STUDIES
from mrtas_cli.studies.trial import Trial, perturbed
from tests.batches import QUICK, rows_of, stay_in_process
from tests.commands import mrtas


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    stay_in_process(monkeypatch)


def study(name, *arguments, scenario="case1"):
    return mrtas("study", name, scenario, *QUICK, "--runs", 2, "--no-figures", "-o", "out", *arguments)


def mission(name="m", **task):
    task = {"options": [{"usv": 1, "duration": 3, "resource": 2}], **task}
    tasks = [{"id": 1, **task}, {"id": 2, **task}]
    Path("m.json").write_text(json.dumps({"name": name, "usvs": [{"id": 1}], "tasks": tasks}))
    return "m.json"


def stored():
    return {path.name: path.stat().st_mtime_ns for path in Path("out/traces").iterdir()}


def test_every_study_writes_its_tables_verdict_and_figures():
    ran = study("all", "--figures")
    assert ran.code == 0
    assert ran.out.count("Verdict") == len(STUDIES)
    assert max(map(len, ran.out.splitlines())) <= 80
    for name, each in STUDIES.items():
        folder = Path("out", name)
        summary = json.loads((folder / "summary.json").read_text(), parse_constant=pytest.fail)
        assert [arm["arm"] for arm in summary["arms"]] == [arm.label for arm in each.arms]
        assert len(rows_of(folder / "runs.csv")) == 2 * len(each.arms)
        markdown, figures = (folder / "summary.md").read_text(), list(folder.glob("*.png"))
        assert summary["claims"] and all(claim["evidence"] in markdown for claim in summary["claims"])
        assert figures and all(f"({figure.name})" in markdown for figure in figures)
        assert all(len(Image.open(figure).convert("L").getcolors()) > 20 for figure in figures)
    runs = rows_of(Path("out/algorithms/runs.csv"))
    assert {run["evaluations"] for run in runs if not run["arm"].startswith("best")} == {"108"}
    assert all(int(run["plans"]) for run in runs)
    assert {run["evaluations"] for run in rows_of(Path("out/variants/runs.csv"))} == {"108"}


def test_best_gets_the_cpu_time_of_its_peers_run_with_the_same_seed(monkeypatch):
    given, solve = set(), recording.solve

    def watched(scenario, settings, control):
        given.add((settings.preset, settings.threads, settings.seed, round(settings.time_limit, 5)))
        return solve(scenario, settings, control)

    monkeypatch.setattr(recording, "solve", watched)
    study("algorithms", "--generations", 40)
    runs = rows_of(Path("out/algorithms/runs.csv"), without=())
    peers = [run for run in runs if run["arm"] in ("enhanced MOEA/D", "NSGA-II")]
    assert given == {("best", 1, int(run["seed"]), max(0.001, float(run["seconds"]))) for run in peers}


def test_best_searches_even_in_less_time_than_solve_keeps_back_for_writing(monkeypatch):
    case, results = load_scenario("case1"), []
    settings = settings_for(case, {"time_limit": 0.04, "threads": 1})
    trial, solve = Trial("best", case, "best", settings), recording.solve
    recording.record(trial)
    readings = itertools.count()
    monkeypatch.setattr(recording.time, "process_time", lambda: next(readings) / 1000)
    monkeypatch.setattr("mrtas_cli.search.reporting.REPORTING", ReportingParameters(writing_factor=0))
    monkeypatch.setattr(recording, "solve", lambda *how: results.append(solve(*how)) or results[-1])
    assert 0.01 < recording.record(trial).seconds[-1] < 0.05
    assert results[-1].history[-1].generation > 0


def test_the_numbers_follow_from_the_runs_that_solve_gives():
    options = "--population", 20, "--generations", 60
    summary = json.loads(study("operators", "--runs", 8, "--seed", 3, *options, "--json").out)
    fronts, runs = rows_of(Path("out/operators/fronts.csv")), rows_of(Path("out/operators/runs.csv"))
    solved = mrtas(
        "solve", "case1", *options, "--preset", "paper", "--operators", "fixed", "--seed", 10, "--json"
    )
    front = [[plan["mct"], plan["rc"]] for plan in json.loads(solved.out)["plans"]]
    points = np.array([[row["mct"], row["rc"]] for row in fronts], float)
    assert points[[(row["arm"], row["seed"]) == ("fixed", "10") for row in fronts]].tolist() == front
    x, y = ((front - points.min(axis=0)) / np.ptp(points, axis=0)).T
    assert float(runs[-1]["final_hypervolume"]) == pytest.approx(np.diff([*x, 1.1]) @ (1.1 - y))
    adaptive, fixed = np.array([run["hypervolume"] for run in runs], float).reshape(2, 8)
    test = summary["comparisons"][1]
    assert (test["statistic"], test["p"]) == pytest.approx(tuple(stats.wilcoxon(adaptive, fixed)))
    assert summary["arms"][1]["sd"]["hypervolume"] == pytest.approx(fixed.std(ddof=1))


def test_studies_share_runs_and_redo_only_what_is_missing_or_damaged():
    study("operators")
    before = stored()
    study("ablation")
    assert len(stored()) == 8
    damaged = before.popitem()[0]
    Path("out/traces", damaged).write_bytes(b"PK")
    assert study("operators", "--runs", 3).code == 0
    assert len(stored()) == 10
    assert before.items() <= stored().items()


def test_a_study_of_other_inputs_is_replaced_only_by_force():
    study("decoders")
    first = rows_of(Path("out/decoders/runs.csv"))
    ran = study("decoders", "--generations", 3)
    assert (ran.code, rows_of(Path("out/decoders/runs.csv"))) == (2, first)
    assert study("decoders", "--generations", 3, "--force").code == 0
    assert {run["evaluations"] for run in rows_of(Path("out/decoders/runs.csv"))} == {"48"}


def test_a_mission_with_one_answer_gives_equal_samples_and_its_name_stays_text():
    ran = study("operators", "--generations", 31, scenario=mission("<b>*x*</b>\x1b[2J"))
    assert ran.out.count("identical") == 2
    assert "\x1b" not in ran.out
    assert r"\<b\>\*x\*" in Path("out/operators/summary.md").read_text()


def test_one_run_of_no_generations_is_enough_for_every_study():
    assert study("all", "--runs", 1, "--generations", 0, "--json", scenario=mission()).code == 0


def test_a_mission_without_a_plan_exits_3():
    ran = study("operators", scenario=mission(deadline=2))
    assert (ran.code, Path("out").exists()) == (3, False)
    assert "deadline" in ran.err


def test_runs_that_find_no_plan_are_no_evidence(monkeypatch):
    monkeypatch.setattr("mrtas_cli.studies.trials.provable_causes", lambda *_: [])
    ran = study("algorithms", "--json", scenario=mission(deadline=2))
    assert (ran.code, json.loads(ran.out)["claims"]) == (3, [])


def test_a_failed_run_is_named(monkeypatch):
    monkeypatch.setattr("mrtas_cli.studies.recording.record", lambda trial: 1 / 0)
    ran = study("operators")
    assert ran.code == 1
    assert "adaptive, seed" in ran.err


@pytest.mark.parametrize(("extra", "arguments"), [("study", ()), ("cluster", ("--cluster", "tcp://x:1"))])
def test_a_missing_extra_is_one_line_with_its_remedy(monkeypatch, extra, arguments):
    monkeypatch.setitem(extras.EXTRAS, extra, ("not_installed",))
    ran = study("operators", "--quiet", *arguments)
    assert (ran.code, ran.err) == (2, f"error: this needs not_installed. {extras.install_advice(extra)}\n")


def test_perturbed_copies_move_every_figure_by_at_most_a_tenth():
    case = load_scenario("case1")
    original, copy = (
        np.array([(o.duration, o.resource) for task in each.tasks for o in each.options(task)])
        for each in (case, perturbed(case, 1))
    )
    ratios = copy / original
    assert 0.9 <= ratios.min() < 0.92 and 1.08 < ratios.max() <= 1.1
    assert perturbed(case, 1) == perturbed(case, 1) != perturbed(case, 2)
    matched = perturbed(Scenario("m", (Usv("a"), Usv("b")), (Task("t", duration=10, resource=5),)), 1)
    assert len({option.duration for option in matched.options(matched.tasks[0])} - {10}) == 2


def test_a_mission_that_the_papers_chromosome_cannot_hold_is_refused_by_its_keys():
    ran = study("operators", scenario=mission(optional=True))
    assert (ran.code, Path("out").exists()) == (2, False)
    assert "cannot hold optional" in ran.err and "mrtas solve" in ran.err


def test_urgency_is_ignored_with_a_warning():
    ran = study("operators", "--quiet", "--json", scenario=mission(urgency=2))
    assert (ran.code, ran.err) == (0, f"warning: {json.loads(ran.out)['warnings'][0]}\n")
    assert "ignore urgency" in Path("out/operators/summary.md").read_text()
    assert study("operators", "--strict", scenario="m.json").code == 2
