"""A study's findings for people and for scripts: terminal text, Markdown and JSON."""

import re
from collections.abc import Iterator
from dataclasses import asdict
from itertools import groupby
from typing import Any, NamedTuple

from mrtas_cli import __version__
from mrtas_cli.studies.claims import claims, remarks
from mrtas_cli.studies.findings import Comparison, Findings, MeasuredRun
from mrtas_cli.studies.trials import Trials
from mrtas_cli.views.text import paragraphs, printable, table, wrap
from mrtas_cli.wording.words import counted

FORMAT = 1

# The fields of a run that have a mean and a standard deviation.
_AVERAGED = [name for name in MeasuredRun._fields if name not in ("arm", "seed", "converged")]

_NAMES = {
    "convergence": "Convergence",
    "hypervolume": "Hypervolume",
    "final_hypervolume": "Final hypervolume",
    "mean_mct": "Mean MCT",
    "seconds": "CPU time",
}


class SummaryTable(NamedTuple):
    caption: str
    headers: list[str]
    rows: list[list[str]]
    # A letter for each column: l for left, or r for right.
    align: str


def summary_data(findings: Findings, trials: Trials) -> dict[str, Any]:
    arms = [
        {
            "arm": arm,
            "converged": sum(findings.values(arm, "converged")) if arm in findings.curves else None,
            "mean": {name: findings.mean(arm, name) for name in _AVERAGED},
            "sd": {name: findings.deviation(arm, name) for name in _AVERAGED},
        }
        for arm in findings.runs
    ]
    return {
        "format": FORMAT,
        "study": findings.study.name,
        "scenario": trials.scenario.name,
        "inputs": trials.key,
        "runs": len(trials.seeds),
        "settings": asdict(trials.settings),
        "versions": {"mrtas": __version__},
        "arms": arms,
        "mutation_settings": [each._asdict() for each in findings.tried],
        "comparisons": [each._asdict() for each in findings.comparisons],
        "claims": [claim._asdict() for claim in claims(findings)],
        "remarks": remarks(findings),
        "warnings": list(trials.warnings),
    }


def summary_text(findings: Findings, trials: Trials, width: int) -> list[str]:
    tables = [
        [*wrap(caption, width), *table(headers, rows, align, width)]
        for caption, headers, rows, align in _tables(findings)
    ]
    verdicts = [line for verdict in _verdicts(findings) for line in wrap(verdict, width, "- ", "  ")]
    heading = [line for text in _heading(findings, trials) for line in wrap(text, width)]
    return paragraphs(heading, *tables, ["Verdict", *verdicts])


def summary_markdown(findings: Findings, trials: Trials, figures: list[str]) -> str:
    title, setup = _heading(findings, trials)
    blocks = [f"# {title}", _escaped(setup)]
    blocks += [f"Warning: {_escaped(warning)}" for warning in trials.warnings]
    for caption, headers, rows, align in _tables(findings):
        rule = ["---:" if side == "r" else "---" for side in align]
        blocks += [caption, "\n".join(f"| {' | '.join(row)} |" for row in (headers, rule, *rows))]
    blocks += ["## Verdict", "\n".join(f"- {verdict}" for verdict in _verdicts(findings))]
    blocks += [f"![{name.removesuffix('.png')}]({name})" for name in figures]
    return "\n\n".join(blocks) + "\n"


def _escaped(text: str) -> str:
    return re.sub(r"([\\`*_<>\[\]&|#~$!])", r"\\\1", printable(text))


def _heading(findings: Findings, trials: Trials) -> tuple[str, str]:
    settings = trials.settings
    return (
        f"Study {findings.study.name}: {findings.study.title}",
        f"{trials.scenario.name}; {counted(len(trials.seeds), 'run')} each, from seed {settings.seed}; "
        f"population {settings.population}, {counted(settings.generations or 0, 'generation')}; "
        f"the published method mutates per {settings.mutation}",
    )


def _verdicts(findings: Findings) -> list[str]:
    judged = [f'"{claim}": {verdict}. {evidence}' for claim, verdict, evidence in claims(findings)]
    return judged + remarks(findings)


def _tables(findings: Findings) -> Iterator[SummaryTable]:
    if findings.tried:
        yield _settings_table(findings)
    yield _convergence_table(findings)
    yield _quality_table(findings)
    first = findings.study.arms[0].label
    for _, family in groupby(findings.comparisons, lambda each: (each.measure, each.arm == first)):
        yield _tests_table(list(family), first)


def _mean(findings: Findings, arm: str, name: str, form: str) -> str:
    mean = findings.mean(arm, name)
    return "" if mean is None else format(mean, form)


def _mean_and_deviation(findings: Findings, arm: str, name: str, form: str) -> str:
    mean, deviation = _mean(findings, arm, name, form), findings.deviation(arm, name)
    return mean if deviation is None else f"{mean} ± {deviation:{form}}"


def _convergence_table(findings: Findings) -> SummaryTable:
    rows = [
        [
            arm,
            _mean_and_deviation(findings, arm, "convergence", ".1f"),
            _mean(findings, arm, "evaluations_to_converge", ",.0f"),
            _mean(findings, arm, "seconds_to_converge", ".3f"),
            f"{sum(findings.values(arm, 'converged'))} of {len(findings.runs[arm])}",
        ]
        for arm in findings.curves
    ]
    headers = ["", "Generations", "Evaluations", "CPU s", "Converged"]
    return SummaryTable("Until convergence (mean ± SD)", headers, rows, "lrrrr")


def _quality_table(findings: Findings) -> SummaryTable:
    heading, field = ("Mean MCT", "mean_mct") if "mean_mct" in findings.study.measures else ("Plans", "plans")
    rows = [
        [
            arm,
            _mean_and_deviation(findings, arm, "hypervolume", ".3f"),
            _mean(findings, arm, "final_hypervolume", ".3f"),
            _mean(findings, arm, field, ".1f"),
            _mean(findings, arm, "evaluations", ",.0f"),
            _mean(findings, arm, "seconds", ".3f"),
        ]
        for arm in findings.runs
    ]
    headers = ["", "Hypervolume", "At end", heading, "Evaluations", "CPU s"]
    return SummaryTable("Quality after convergence, and the whole run", headers, rows, "lrrrrr")


def _tests_table(family: list[Comparison], first_arm: str) -> SummaryTable:
    """The tests of one measure: of one arm against the others, or of several arms against their control."""
    measure, is_of_first_arm = family[0].measure, family[0].arm == first_arm
    if is_of_first_arm or measure == "final_hypervolume":
        subject = first_arm if is_of_first_arm else "best, at equal time,"
        against, heading = "the others", "Against"
        rows = [[each.other, *_test_row(each)] for each in family]
    else:
        subject, against, heading = "each", family[0].other, "Of"
        rows = [[each.arm, *_test_row(each)] for each in family]
    return SummaryTable(
        f"{_NAMES[measure]} of {subject} against {against} (Wilcoxon signed-rank)",
        [heading, "Change", "W", "p", "p Holm", "r", "Outcome"],
        rows,
        "lrrllrl",
    )


def _settings_table(findings: Findings) -> SummaryTable:
    rows = [
        [
            each.arm,
            each.setting,
            f"{each.convergence:.1f}",
            f"{each.hypervolume:.3f}",
            "best" if each.best else "",
        ]
        for each in findings.tried
    ]
    return SummaryTable(
        "Mutation settings tried. Hypervolume is scaled over all these runs, so it differs from the tables "
        "below, which take each algorithm at its best setting",
        ["", "Mutation rate", "Generations", "Hypervolume", ""],
        rows,
        "llrrl",
    )


def _test_row(test: Comparison) -> list[str]:
    change = "from 0" if test.difference is None else f"{test.difference:+.1%}"
    numbers = f"{test.statistic:g}", f"{test.p:.2g}", f"{test.p_holm:.2g}", f"{test.effect:+.2f}"
    return [change, *numbers, test.outcome]
