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
    align: str


def summary_data(findings: Findings, trials: Trials) -> dict[str, Any]:
    arms = [
        {
            "arm": arm,
            "converged": sum(findings.values(arm, "converged")) if arm in findings.curves else None,
            "mean": {name: findings.mean(arm, name) for name in MeasuredRun._fields[3:]},
            "sd": {name: findings.deviation(arm, name) for name in MeasuredRun._fields[3:]},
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
    tables = ([*wrap(each.caption, width), *table(*each[1:], width)] for each in _tables(findings))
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
    def mean(arm: str, name: str, form: str) -> str:
        return "" if (value := findings.mean(arm, name)) is None else format(value, form)

    def spread(arm: str, name: str, form: str) -> str:
        deviation = findings.deviation(arm, name)
        return mean(arm, name, form) + ("" if deviation is None else f" ± {deviation:{form}}")

    if findings.tried:
        yield _settings_table(findings)
    yield SummaryTable(
        "Until convergence (mean ± SD)",
        ["", "Generations", "Evaluations", "CPU s", "Converged"],
        [
            [
                arm,
                spread(arm, "convergence", ".1f"),
                mean(arm, "evaluations_to_converge", ",.0f"),
                mean(arm, "seconds_to_converge", ".3f"),
                f"{sum(findings.values(arm, 'converged'))} of {len(findings.runs[arm])}",
            ]
            for arm in findings.curves
        ],
        "lrrrr",
    )
    last = (
        ("Mean MCT", "mean_mct", ".1f")
        if "mean_mct" in findings.study.measures
        else ("Plans", "plans", ".1f")
    )
    yield SummaryTable(
        "Quality after convergence, and the whole run",
        ["", "Hypervolume", "At end", last[0], "Evaluations", "CPU s"],
        [
            [
                arm,
                spread(arm, "hypervolume", ".3f"),
                mean(arm, "final_hypervolume", ".3f"),
                mean(arm, *last[1:]),
                mean(arm, "evaluations", ",.0f"),
                mean(arm, "seconds", ".3f"),
            ]
            for arm in findings.runs
        ],
        "lrrrrr",
    )
    first = findings.study.arms[0].label
    for (measure, of_first), tests in groupby(
        findings.comparisons, lambda each: (each.measure, each.arm == first)
    ):
        family = list(tests)
        controlled = not of_first and measure != "final_hypervolume"
        subject = first if of_first else "each" if controlled else "best, at equal time,"
        yield SummaryTable(
            f"{_NAMES[measure]} of {subject} against {family[0].other if controlled else 'the others'} "
            "(Wilcoxon signed-rank)",
            ["Of" if controlled else "Against", "Change", "W", "p", "p Holm", "r", "Outcome"],
            [[each.arm if controlled else each.other, *_test_row(each)] for each in family],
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
