"""The files of a study."""

import json
from collections.abc import Iterator

from mrtas_cli.formats.cells import Row, csv_bytes
from mrtas_cli.formats.files import write_atomic
from mrtas_cli.studies.catalogue import Study
from mrtas_cli.studies.findings import CURVES, Findings, MeasuredRun
from mrtas_cli.studies.measures import final_front
from mrtas_cli.studies.summary import summary_data, summary_markdown
from mrtas_cli.studies.trials import SUMMARY, Trials
from mrtas_cli.wording.escapes import escaped_json

FIGURES = "boxes", "convergence", "sensitivity", "mean-mct", "copies", "resources"


def write_study(findings: Findings, trials: Trials, with_figures: bool) -> None:
    folder = trials.folder / findings.study.name
    pictures: dict[str, bytes] = {}
    if with_figures:
        from mrtas_cli.studies.figures import figures

        pictures = dict(figures(findings, trials.scenario.name, trials.scenario.time_unit))
    summary = json.dumps(summary_data(findings, trials), ensure_ascii=False, indent=1)
    files: dict[str, str | bytes] = {
        SUMMARY: escaped_json(summary) + "\n",
        "summary.md": summary_markdown(findings, trials, list(pictures)),
        "runs.csv": csv_bytes(
            [MeasuredRun._fields, *(run for runs in findings.runs.values() for run in runs)]
        ),
        "curves.csv": csv_bytes(_curves(findings)),
        "fronts.csv": csv_bytes(_fronts(findings.study, trials)),
        **pictures,
    }
    # The figures of an earlier study here would not match the new numbers.
    for name in FIGURES if (folder / SUMMARY).exists() else ():
        (folder / f"{name}.png").unlink(missing_ok=True)
    for name, content in files.items():
        write_atomic(folder / name, content)


def _curves(findings: Findings) -> Iterator[Row]:
    yield "arm", "generation", *CURVES
    for arm, curves in findings.curves.items():
        for generation, values in enumerate(zip(*curves.values(), strict=True)):
            yield arm, generation, *(round(float(value), 6) for value in values)


def _fronts(study: Study, trials: Trials) -> Iterator[Row]:
    yield "arm", "seed", "mct", "rc"
    for arm in study.arms:
        for seed in trials.seeds:
            for mct, rc in final_front(trials.trace(study, arm, seed)).tolist():
                yield arm.label, seed, mct, rc
