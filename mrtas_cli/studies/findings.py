"""From the stored runs of a study to its numbers. Only one run's trace is in memory at a time."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from mrtas_cli.studies.catalogue import Arm, Measure, Study
from mrtas_cli.studies.measures import NO_SCALE, Scale, convergence_generation, final_front, hypervolume_curve
from mrtas_cli.studies.significance import LEVEL, holm, signed_rank
from mrtas_cli.studies.trial import Trace, Values
from mrtas_cli.studies.trials import Trials

# The paper takes two hypervolumes for the same if they differ by less than this share.
NEGLIGIBLE = 0.008
# The measures in which an arm that has a control is compared with it.
WITH_A_CONTROL: tuple[Measure, ...] = "hypervolume", "seconds"
CURVES = "hypervolume", "mean_mct", "evaluations", "seconds", "peak_memory_mb"

Outcome = Literal["better", "worse", "negligible", "unclear", "identical"]


class MeasuredRun(NamedTuple):
    """One run of one arm. If it never converges, it counts as converging in its last generation.

    A field is None where it does not apply, as generations do not to a run against the clock.
    """

    arm: str
    seed: int
    converged: bool | None
    convergence: int | None
    evaluations_to_converge: int | None
    seconds_to_converge: float | None
    # The mean from convergence to the end.
    hypervolume: float
    final_hypervolume: float
    # Of the last population.
    mean_mct: float | None
    plans: int
    min_mct: float | None
    min_rc: float | None
    evaluations: int | None
    seconds: float


class Comparison(NamedTuple):
    """How `arm` does against `other`. `difference` is that of the means, as a share of the other's."""

    arm: str
    other: str
    measure: Measure
    mean: float
    other_mean: float
    difference: float | None
    wins: int
    losses: int
    statistic: float
    p: float
    p_holm: float
    effect: float
    outcome: Outcome


class Tried(NamedTuple):
    """The means of a comparison algorithm at one mutation setting. All settings tried share one scale."""

    arm: str
    setting: str
    convergence: float
    hypervolume: float
    best: bool = False


@dataclass(frozen=True)
class Findings:
    """`runs` and `curves` are by arm. A curve is the mean over the runs, by generation."""

    study: Study
    runs: dict[str, list[MeasuredRun]]
    curves: dict[str, dict[str, Values]]
    comparisons: list[Comparison]
    tried: tuple[Tried, ...] = ()

    @property
    def found_plans(self) -> bool:
        return any(run.plans for runs in self.runs.values() for run in runs)

    def values(self, arm: str, name: str) -> list[float]:
        return [value for run in self.runs[arm] if (value := getattr(run, name)) is not None]

    def mean(self, arm: str, name: str) -> float | None:
        return float(np.mean(values)) if (values := self.values(arm, name)) else None

    def deviation(self, arm: str, name: str) -> float | None:
        return float(np.std(values, ddof=1)) if len(values := self.values(arm, name)) > 1 else None


def analyse(study: Study, trials: Trials, tried: tuple[Tried, ...] = ()) -> Findings:
    scales = _scales(study, trials)
    findings = Findings(study, {}, {}, [], tried)
    for arm in study.arms:
        runs, total = [], np.zeros((len(CURVES), 1))
        for seed in trials.seeds:
            trace = trials.trace(study, arm, seed)
            curve = hypervolume_curve(trace, scales[seed if study.perturbed else None])
            runs.append(measured(arm, seed, trace, curve))
            peak = np.maximum.accumulate(trace.memory_mb)
            total = total + np.array([curve, trace.mean_mct, trace.evaluations, trace.seconds, peak])
        findings.runs[arm.label] = runs
        if not arm.time_of:
            findings.curves[arm.label] = dict(zip(CURVES, total / len(runs), strict=True))
    findings.comparisons.extend(comparisons_of(findings))
    return findings


def comparisons_of(findings: Findings) -> Iterator[Comparison]:
    arms, (first, *others) = findings.study.arms, findings.curves
    for measure in findings.study.measures:
        yield from compare(findings, [(first, other) for other in others], measure)
    for measure in WITH_A_CONTROL:
        yield from compare(findings, [(arm.label, arm.control) for arm in arms if arm.control], measure)
    yield from compare(
        findings, [(arm.label, arm.time_of) for arm in arms if arm.time_of], "final_hypervolume"
    )


def _scales(study: Study, trials: Trials) -> dict[int | None, Scale]:
    """One for all runs, or one for each perturbed copy, from their final fronts.

    Runs with a time limit cannot be repeated exactly, so they are left out if they can be.
    """
    scales: dict[int | None, Scale] = defaultdict(lambda: NO_SCALE)
    for arm in study.arms:
        if arm.time_of and np.isfinite(scales[None].low).all():
            continue
        for seed in trials.seeds:
            copy = seed if study.perturbed else None
            scales[copy] = scales[copy].covering(final_front(trials.trace(study, arm, seed)))
    return scales


def measured(arm: Arm, seed: int, trace: Trace, curve: Values) -> MeasuredRun:
    settled, front, counted = convergence_generation(curve), final_front(trace), not arm.time_of
    since = len(curve) - 1 if settled is None else settled
    return MeasuredRun(
        arm=arm.label,
        seed=seed,
        converged=settled is not None if counted else None,
        convergence=since if counted else None,
        evaluations_to_converge=int(trace.evaluations[since]) if counted else None,
        seconds_to_converge=round(float(trace.seconds[since]), 5) if counted else None,
        hypervolume=round(float(curve[since:].mean()), 9),
        final_hypervolume=round(float(curve[-1]), 9),
        mean_mct=round(float(trace.mean_mct[-1]), 6) if counted else None,
        plans=len(front),
        min_mct=float(front[0, 0]) if len(front) else None,
        min_rc=float(front[-1, 1]) if len(front) else None,
        evaluations=int(trace.evaluations[-1]) if counted else None,
        seconds=round(float(trace.seconds[-1]), 5),
    )


def compare(findings: Findings, pairs: list[tuple[str, str]], measure: Measure) -> Iterator[Comparison]:
    """The pairs are one family for Holm's correction."""
    samples = [(findings.values(arm, measure), findings.values(other, measure)) for arm, other in pairs]
    tests = [signed_rank(*sample) for sample in samples]
    is_quality = measure.endswith("hypervolume")
    for pair, (ours, theirs), test, p in zip(pairs, samples, tests, holm([t.p for t in tests]), strict=True):
        mean, other_mean = float(np.mean(ours)), float(np.mean(theirs))
        difference = _relative_difference(mean, other_mean)
        gains = np.subtract(ours, theirs) * (1 if is_quality else -1)
        outcome: Outcome
        if not gains.any():
            outcome = "identical"
        elif is_quality and difference is not None and abs(difference) < NEGLIGIBLE:
            outcome = "negligible"
        elif p >= LEVEL or (test.effect > 0) != (mean > other_mean):
            outcome = "unclear"
        else:
            outcome = "better" if gains.sum() > 0 else "worse"
        yield Comparison(
            *pair,
            measure=measure,
            mean=mean,
            other_mean=other_mean,
            difference=difference,
            wins=int((gains > 0).sum()),
            losses=int((gains < 0).sum()),
            statistic=test.statistic,
            p=test.p,
            p_holm=p,
            effect=test.effect,
            outcome=outcome,
        )


def _relative_difference(mean: float, other_mean: float) -> float | None:
    """The difference as a share of the other mean. It is None if only that one is 0."""
    if other_mean:
        return mean / other_mean - 1
    return None if mean else 0.0
