"""No comparison algorithm is judged at a mutation setting that holds it back."""

import json

import pytest

from mrtas_cli.studies import recording
from mrtas_cli.studies.findings import Tried
from mrtas_cli.studies.tuning import best_of
from tests.batches import stay_in_process
from tests.commands import mrtas


@pytest.mark.parametrize(
    ("outcomes", "best"),
    [
        ({"stalls": (10, 0.80), "steady": (90, 0.95)}, "steady"),
        ({"slow": (110, 0.855), "quick": (40, 0.851), "stalls": (10, 0.80)}, "quick"),
        ({"no plan": (200, 0.0), "nor here": (200, 0.0)}, "no plan"),
    ],
)
def test_the_best_setting_is_the_soonest_of_those_that_lose_no_quality(outcomes, best):
    assert best_of([Tried("arm", name, *means) for name, means in outcomes.items()]).setting == best


def test_each_rival_runs_at_three_settings_and_the_verdict_is_against_its_best(tmp_path, monkeypatch):
    stay_in_process(monkeypatch)
    ran, record = set(), recording.record

    def watched(trial):
        ran.add((trial.algorithm, trial.settings.operators, trial.settings.mutation, trial.settings.pm0))
        return record(trial)

    monkeypatch.setattr(recording, "record", watched)
    options = "--runs", 2, "--population", 12, "--generations", 12, "--no-figures", "--json"
    summary = json.loads(mrtas("study", "algorithms", "case1", *options, "-o", tmp_path).out)

    three = {("chromosome", 0.3), ("gene", 0.3), ("gene", 1 / 18)}
    for rival in ("nsga2", "nsga3", "spea2", "moeadd", "surrogate", "sparse"):
        assert {each[2:] for each in ran if each[0] == rival} == three
    assert {each[2:] for each in ran if each[:2] == ("moead", "fixed")} == three
    assert {each[2:] for each in ran if each[:2] == ("moead", "adaptive")} == {("gene", 0.3)}
    assert {each[2] for each in ran if each[0] == "best"} == {"chromosome"}

    tried = summary["mutation_settings"]
    best = {each["arm"]: each["setting"] for each in tried if each["best"]}
    assert (len(tried), len(best)) == (21, 7)
    # The control is the method of `solve`, so its runs can be made again apart from the study.
    mutation, pm0 = {
        "0.3 per chromosome": ("chromosome", 0.3),
        "0.3 per gene": ("gene", 0.3),
        "1/18 per gene": ("gene", 1 / 18),
    }[best["MOEA/D, fixed rates"]]
    flags = "--preset", "paper", "--operators", "fixed", "--mutation", mutation, "--pm0", pm0, *options[2:6]
    front = json.loads(mrtas("solve", "case1", *flags, "--json", "-o", tmp_path / "again").out)["plans"]
    rows = (tmp_path / "algorithms/fronts.csv").read_text().splitlines()
    judged = [row.split(",")[-2:] for row in rows if row.startswith('"MOEA/D, fixed rates",1,')]
    assert [[float(value) for value in row] for row in judged] == [[p["mct"], p["rc"]] for p in front]
