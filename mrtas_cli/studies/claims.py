"""What the paper claims of each study, held against what was measured."""

from collections.abc import Collection, Iterator, Sequence
from typing import Literal, NamedTuple

import numpy as np

from mrtas_cli.studies.catalogue import CONTROL, PUBLISHED, RANDOM, SURROGATE, Measure
from mrtas_cli.studies.findings import NEGLIGIBLE, Comparison, Findings
from mrtas_cli.studies.significance import LEVEL

# The paper puts no figure on "linear" and "flat". We ask for this R², and allow this share of growth.
LINEAR_FIT = 0.99
FLAT_GROWTH = 0.05

# A claim is "not shown" if the runs neither bear it out nor speak against it.
Verdict = Literal["holds", "does not hold", "not shown"]

# For each measure: how to say that an arm is ahead, that it is behind, and in what respect it is level.
_WORDS: dict[Measure, tuple[str, str, str]] = {
    "convergence": ("converges sooner than", "converges later than", "in convergence"),
    "hypervolume": ("has better fronts than", "has worse fronts than", "in hypervolume"),
    "final_hypervolume": ("has better fronts than", "has worse fronts than", "in final hypervolume"),
    "seconds": ("takes less CPU time than", "takes more CPU time than", "in CPU time"),
    "mean_mct": ("has a lower mean MCT than", "has a higher mean MCT than", "in mean MCT"),
}


class Claim(NamedTuple):
    claim: str
    verdict: Verdict
    evidence: str


def claims(findings: Findings) -> list[Claim]:
    if not findings.found_plans:
        return []
    speed, quality, mct = (
        [each for each in findings.comparisons if each.measure == measure]
        for measure in ("convergence", "hypervolume", "mean_mct")
    )
    match findings.study.name:
        case "algorithms":
            return list(_algorithms(speed, quality))
        case "variants":
            return list(_variants(findings))
        case "rates":
            return [_sooner_at_no_loss(*pair) for pair in zip(speed, quality, strict=True)]
        case "coefficients":
            return list(_coefficients(findings))
        case "decoders":
            return [_ahead("Idle-aware decoding lowers the population's mean MCT", mct)]
        case "resources":
            return list(_resources(findings))
        case "perturbation":
            wins, copies = speed[0].wins, len(findings.runs["adaptive"])
            evidence = f"They do on {wins} of {copies}."
            sooner = Claim("Adaptive rates converge sooner on every copy", _if(wins == copies), evidence)
        case _:
            sooner = _ahead("Adaptive rates converge sooner", speed)
    return [sooner, _level("Quality is the same, within 0.8%", quality)]


def remarks(findings: Findings) -> list[str]:
    """What a reader must know beside the claims."""
    if not findings.found_plans:
        return ["No run found a feasible plan, so there is nothing to compare. `mrtas solve` tells why."]
    timed = [each for each in findings.comparisons if each.measure == "final_hypervolume"]
    lines = [sentences([each._replace(arm="at equal time, preset best") for each in timed])] if timed else []
    learners = [each for each in findings.comparisons if each.other == RANDOM and each.arm != PUBLISHED]
    if learners:
        gains = sentences([each for each in learners if each.measure == "hypervolume"])
        lines += [
            f"What learning adds: {gains}",
            "The variants are our adaptations: this does not judge the originals.",
        ]
    runs = [run for runs in findings.runs.values() for run in runs]
    unsettled = sum(1 for run in runs if run.converged is False)
    if unsettled and findings.comparisons:
        lines.append(f"{unsettled} of the runs never converged; each counts with its last generation.")
    if empty := sum(1 for run in runs if not run.plans):
        lines.append(f"{empty} of the runs found no feasible plan; each counts with a hypervolume of 0.")
    pairs, family = len(runs) // len(findings.runs), len(findings.curves) - 1
    # The least p of a signed-rank test on n pairs is 2 / 2ⁿ, and Holm multiplies it by the number of tests.
    if family and family * 2.0 ** (1 - pairs) >= LEVEL:
        lines.append(f"With so few runs ({pairs} a side) no difference can be significant. Raise --runs.")
    return lines


def sentences(comparisons: Sequence[Comparison]) -> str:
    """The outcomes in words, those that are alike together."""
    others: dict[tuple[str, str, str], list[str]] = {}
    for each in comparisons:
        ahead, behind, respect = _WORDS[each.measure]
        verb, tail = {
            "better": (ahead, ""),
            "worse": (behind, ""),
            "negligible": ("is within 0.8% of", f" {respect}"),
            "unclear": ("does not differ significantly from", f" {respect}"),
            "identical": ("equals", f" {respect}, on every run"),
        }[each.outcome]
        others.setdefault((each.arm, verb, tail), []).append(each.other)
    lines = (f"{arm} {verb} {_listed(names)}{tail}." for (arm, verb, tail), names in others.items())
    return " ".join(line[0].upper() + line[1:] for line in lines)


def _listed(names: list[str]) -> str:
    return f"{', '.join(names[:-1])} and {names[-1]}" if len(names) > 1 else names[0]


def _if(holds: bool) -> Verdict:
    return "holds" if holds else "does not hold"


def _judged(claim: str, comparisons: Sequence[Comparison], *bearing_out: str) -> Claim:
    """The claim holds if each outcome is one of `bearing_out`. If the rest are unclear, it is not shown."""
    others = {each.outcome for each in comparisons} - set(bearing_out)
    return Claim(claim, "not shown" if others == {"unclear"} else _if(not others), sentences(comparisons))


def _ahead(claim: str, comparisons: Sequence[Comparison]) -> Claim:
    return _judged(claim, comparisons, "better")


def _level(claim: str, comparisons: Sequence[Comparison]) -> Claim:
    return _judged(claim, comparisons, "negligible", "identical")


def _sooner_at_no_loss(speed: Comparison, quality: Comparison) -> Claim:
    claim = f"Adaptive rates converge sooner than {speed.other}, and lose no quality"
    judged = _ahead(claim, [speed, quality] if quality.outcome == "worse" else [speed])
    return judged._replace(evidence=sentences([speed, quality]))


def _algorithms(speed: list[Comparison], quality: list[Comparison]) -> Iterator[Claim]:
    for words, comparisons in (("converges sooner", speed), ("has better fronts", quality)):
        rest = [each for each in comparisons if each.other not in (SURROGATE, CONTROL)]
        yield _ahead(f"It {words} than all but SAO-MOEA/D", rest)
    peer = [each for each in (*speed, *quality) if each.other == SURROGATE]
    # The paper gives no margin for convergence, so there "level" can only mean "no significant difference".
    telling = [each for each in peer if (each.measure, each.outcome) != ("convergence", "unclear")]
    yield _level("It is level with SAO-MOEA/D", telling)._replace(evidence=sentences(peer))


def _variants(findings: Findings) -> Iterator[Claim]:
    """The paper argues these in words, and runs none of the four."""
    learners = [arm.label for arm in findings.study.arms if arm.control]

    def among(measure: Measure, arms: Collection[str], others: Collection[str]) -> list[Comparison]:
        found = (each for each in findings.comparisons if each.measure == measure)
        return [each for each in found if each.arm in arms and each.other in others]

    four = findings.runs.keys() - {RANDOM}
    yield _ahead("It converges sooner than all four", among("convergence", [PUBLISHED], four))
    yield _ahead("It has better fronts than all four", among("hypervolume", [PUBLISHED], four))
    yield _ahead("It takes less CPU time than the two that learn", among("seconds", [PUBLISHED], learners))
    yield _judged("Those two pay for learning in CPU time", among("seconds", learners, [RANDOM]), "worse")


def _coefficients(findings: Findings) -> Iterator[Claim]:
    speed, quality = (
        {arm: float(np.mean(findings.values(arm, measure))) for arm in findings.runs}
        for measure in ("convergence", "hypervolume")
    )
    ours, *_ = speed
    soonest, latest = min(speed, key=speed.__getitem__), max(speed, key=speed.__getitem__)
    tests = [each for each in findings.comparisons if each.measure == "convergence"]
    outcomes = [each.outcome for each in tests]
    evidence = (
        f"It takes {speed[ours]:.1f} generations; the means run from {speed[soonest]:.1f} ({soonest}) to "
        f"{speed[latest]:.1f} ({latest}). It is significantly sooner than {outcomes.count('better')} of "
        f"the {len(tests)} others, and later than {outcomes.count('worse')}."
    )
    yield _ahead("Row 17 converges soonest", tests)._replace(evidence=evidence)
    tests = [each for each in findings.comparisons if each.measure == "hypervolume"]
    spread = 1 - min(quality.values()) / (max(quality.values()) or 1)
    clear = sum(1 for each in tests if each.outcome in ("better", "worse"))
    verdict = "not shown" if spread >= NEGLIGIBLE and not clear else _if(spread < NEGLIGIBLE)
    evidence = f"The worst mean is {spread:.1%} below the best; row 17 differs significantly from {clear}."
    yield Claim("Quality is the same in all rows, within 0.8%", verdict, evidence)


def _resources(findings: Findings) -> Iterator[Claim]:
    (curves,) = findings.curves.values()
    seconds, memory = curves["seconds"], curves["peak_memory_mb"]
    linear, flat = "Time grows linearly with generations", "Memory stays flat"
    if len(seconds) < 3 or seconds[0] == seconds[-1]:
        yield from (Claim(claim, "not shown", "The runs are too short to tell.") for claim in (linear, flat))
        return
    fit = np.corrcoef(np.arange(len(seconds)), seconds)[0, 1] ** 2
    each = 1000 * (seconds[-1] - seconds[0]) / (len(seconds) - 1)
    evidence = f"A generation takes {each:.3g} ms of CPU time; a line fits with R² = {fit:.4f}."
    yield Claim(linear, _if(fit >= LINEAR_FIT), evidence)
    evidence = f"The process peaks at {memory[0]:.1f} MB at the start and {memory[-1]:.1f} MB at the end."
    yield Claim(flat, _if(memory[-1] <= memory[0] * (1 + FLAT_GROWTH)), evidence)
