"""Verdicts on made-up runs whose right verdict is plain."""

import numpy as np
import pytest

from mrtas_cli.studies.catalogue import CONTROL, STUDIES, SURROGATE
from mrtas_cli.studies.claims import claims, remarks
from mrtas_cli.studies.findings import Findings, MeasuredRun, compare, comparisons_of

SPREAD = np.arange(1, 21)
NOISE = SPREAD * (-1) ** SPREAD
BLANK = MeasuredRun._make([None] * len(MeasuredRun._fields))._replace(converged=True, plans=1)


def findings_of(name, lead=lambda arm: (0, 0)):
    """`lead(arm)` is how many generations later that arm converges than the first, and how much worse."""
    study = STUDIES[name]
    first, *others = arms = [arm.label for arm in study.arms if not arm.time_of]
    findings = Findings(study, {}, {arm: {} for arm in arms}, [])
    for arm in arms:
        later, worse = (0, 0) if arm == first else lead(arm)
        columns = zip(50 + SPREAD + later, 1 + SPREAD / 1000 - worse, strict=True)
        findings.runs[arm] = [BLANK._replace(convergence=g, mean_mct=g, hypervolume=h) for g, h in columns]
    for measure in study.measures:
        findings.comparisons.extend(compare(findings, [(first, other) for other in others], measure))
    return findings


def verdicts(*arguments):
    return [claim.verdict for claim in claims(findings_of(*arguments))]


@pytest.mark.parametrize(
    ("later", "worse", "outcomes", "expected"),
    [
        (SPREAD, 0.007, ["better", "negligible"], ["holds", "holds"]),
        (SPREAD, -0.01, ["better", "worse"], ["holds", "does not hold"]),
        (-SPREAD, 0.01, ["worse", "better"], ["does not hold", "does not hold"]),
        (NOISE, NOISE / 40, ["unclear", "unclear"], ["not shown", "not shown"]),
        (0, 0, ["identical", "identical"], ["does not hold", "holds"]),
    ],
)
def test_outcomes_follow_direction_significance_and_size(later, worse, outcomes, expected):
    findings = findings_of("operators", lambda arm: (later, worse))
    assert [each.outcome for each in findings.comparisons] == outcomes
    assert [claim.verdict for claim in claims(findings)] == expected


def test_several_comparisons_are_corrected_together():
    # Significant alone, and not as one of fifteen.
    later = np.where(SPREAD < 10, -SPREAD, SPREAD)
    alone = findings_of("operators", lambda arm: (later, 0)).comparisons[0]
    among = findings_of("coefficients", lambda arm: (later, 0)).comparisons[0]
    assert (alone.outcome, among.outcome) == ("better", "unclear")
    assert among.p_holm == pytest.approx(15 * alone.p)


def test_one_copy_that_goes_the_other_way_breaks_the_claim_about_every_copy():
    assert verdicts("perturbation", lambda arm: (SPREAD, 0))[0] == "holds"
    assert verdicts("perturbation", lambda arm: (SPREAD - 2, 0))[0] == "does not hold"


def test_the_claims_about_algorithms_set_the_surrogate_and_the_control_apart():
    def as_published(arm):
        return {SURROGATE: (NOISE, 0.001), CONTROL: (-SPREAD, -0.1)}.get(arm, (SPREAD, 0.1))

    assert verdicts("algorithms", as_published) == ["holds"] * 3
    beaten = verdicts("algorithms", lambda arm: (SPREAD, -0.1) if arm == "SPEA2" else as_published(arm))
    assert beaten == ["holds", "does not hold", "holds"]


def test_each_fixed_rate_gets_a_verdict_of_its_own():
    leads = iter([(SPREAD, -0.1), (NOISE, 0), (SPREAD, 0.1), (-SPREAD, 0)])
    assert verdicts("rates", lambda arm: next(leads)) == [
        "does not hold",
        "not shown",
        "holds",
        "does not hold",
    ]


def test_row_17_has_to_beat_every_row():
    assert verdicts("coefficients", lambda arm: (SPREAD, 0.001)) == ["holds", "holds"]
    one_better = verdicts("coefficients", lambda arm: (-SPREAD, -0.1) if arm == "row 3" else (SPREAD, 0))
    assert one_better == ["does not hold"] * 2


@pytest.mark.parametrize(("power", "leak", "expected"), [(1, 0, "holds"), (2, 1, "does not hold")])
def test_time_and_memory_are_judged_by_their_curves(power, leak, expected):
    findings = findings_of("resources")
    (curves,) = findings.curves.values()
    curves |= {"seconds": SPREAD**power, "peak_memory_mb": 100 + leak * SPREAD}
    assert [claim.verdict for claim in claims(findings)] == [expected] * 2


def test_runs_that_never_converged_are_mentioned():
    findings = findings_of("operators")
    assert remarks(findings) == []
    findings.runs["fixed"][0] = findings.runs["fixed"][0]._replace(converged=False)
    assert remarks(findings) == ["1 of the runs never converged; each counts with its last generation."]


@pytest.mark.parametrize(("cost", "expected"), [(1, "holds"), (-1, "does not hold")])
def test_the_price_of_learning_is_judged_against_the_control_and_not_the_published_method(cost, expected):
    study = STUDIES["variants"]
    findings = Findings(study, {}, {arm.label: {} for arm in study.arms}, [])
    for number, arm in enumerate(study.arms):
        seconds = 100 + 5 * SPREAD * bool(number) + cost * SPREAD * bool(arm.control)
        findings.runs[arm.label] = [BLANK._replace(convergence=1, hypervolume=1, seconds=s) for s in seconds]
    findings.comparisons.extend(comparisons_of(findings))
    assert [claim.verdict for claim in claims(findings)] == ["does not hold"] * 2 + ["holds", expected]
