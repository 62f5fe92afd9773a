"""`mrtas study`."""

import json
from enum import StrEnum
from typing import TYPE_CHECKING, Annotated, Any

import typer

from mrtas_cli.cli import terminal
from mrtas_cli.cli.options import (
    ForceOption,
    JsonOption,
    PrecedenceOption,
    QuietOption,
    ScenarioArgument,
    StrictOption,
    solver_options,
)
from mrtas_cli.cli.terminal import ExitCode
from mrtas_cli.cli.workers import FIRST_RUN, ClusterOption, JobsOption, ResumedOutputOption
from mrtas_cli.formats.files import label_of
from mrtas_cli.inputs import load_source
from mrtas_cli.runtime.extras import require_extra
from mrtas_cli.settings.unused import unused_notes
from mrtas_cli.studies.catalogue import NOT_SETTABLE, STUDIES, Arm, Study, unused_by
from mrtas_cli.wording.faults import Fault

if TYPE_CHECKING:
    from mrtas_cli.batches.runner import Runner
    from mrtas_cli.studies.trials import Trials

EXAMPLES = (
    "mrtas study operators case1",
    "mrtas study all case1 -o paper",
    "mrtas study algorithms mission.xlsx --runs 10 --cluster tcp://head:8786",
)

Name = StrEnum("Name", [*STUDIES, "all"])  # type: ignore[misc]


@solver_options(without=NOT_SETTABLE)
def study(
    name: Annotated[Name, typer.Argument(metavar="NAME", help=f"One of: {', '.join(Name)}.")],
    scenario: ScenarioArgument,
    *,
    runs: Annotated[
        int, typer.Option(metavar="N", min=1, max=100_000, help="Runs of each side, with seeds from --seed.")
    ] = 30,
    output: ResumedOutputOption = None,
    jobs: JobsOption = None,
    cluster: ClusterOption = None,
    options: dict[str, Any],
    precedence: PrecedenceOption = None,
    figures: Annotated[bool, typer.Option(help="Draw the figures.")] = True,
    force: ForceOption = False,
    strict: StrictOption = False,
    as_json: JsonOption = False,
    quiet: QuietOption = False,
) -> None:
    """Rerun an experiment of the paper on any scenario.

    Prints tables and a verdict; writes the runs, a summary and figures. The same command again resumes.
    """
    require_extra("study")
    from mrtas_cli.batches.runner import open_runner
    from mrtas_cli.batches.workspace import workspace
    from mrtas_cli.studies.findings import analyse
    from mrtas_cli.studies.significance import load_meanwhile
    from mrtas_cli.studies.study_folder import write_study
    from mrtas_cli.studies.summary import summary_data, summary_text
    from mrtas_cli.studies.trials import Trials
    from mrtas_cli.studies.tuning import every_setting, tune

    note = terminal.notes(quiet)
    studies = list(STUDIES.values()) if name == "all" else [STUDIES[name]]
    mission = load_source(scenario, precedence, note)
    trials = Trials(mission, options, runs, output)
    terminal.heed(trials.warnings, strict)
    for text in unused_notes(unused_by(studies), options, mission.solver):
        note(text)
    if causes := trials.causes():
        terminal.show_faults(Fault(cause, where=label_of(scenario)) for cause in causes)
        raise typer.Exit(ExitCode.NO_PLAN)
    with open_runner(jobs, cluster, note) as runner, workspace(trials.folder, "study", force):
        if not force:
            trials.refuse_other_results(studies)
        load_meanwhile()
        summaries: dict[str, Any] = {}
        found_plans = False
        for each in studies:
            # Comparison algorithms run first at every mutation setting, so that their best can be chosen.
            _run(every_setting(each, trials), trials, runner, quiet)
            tuning = tune(each, trials)
            _run(tuning.study, trials, runner, quiet)
            findings = analyse(tuning.study, trials, tuning.tried)
            write_study(findings, trials, figures)
            if not (as_json or quiet):
                gap = [""] if summaries else []
                terminal.show(gap + summary_text(findings, trials, terminal.width()))
            summaries[each.name] = summary_data(findings, trials)
            found_plans |= findings.found_plans
            note(f"wrote {trials.folder / each.name}")
    if as_json:
        terminal.show_json(json.dumps(summaries.get(name, summaries), ensure_ascii=False))
    if not found_plans:
        raise typer.Exit(ExitCode.NO_PLAN)


def _run(each: Study, trials: "Trials", runner: "Runner", quiet: bool) -> None:
    if not each.arms:
        return
    done, total = 0, len(each.arms) * len(trials.seeds)
    kept = f"finished runs are kept in {trials.folder}; the same command resumes"

    def advance(arm: Arm) -> None:
        nonlocal done
        done += 1
        update(each.name, done / total, f"{done:,} of {total:,} runs, {arm.label}")

    try:
        with terminal.progress_bar(quiet) as update:
            update(each.name, None, FIRST_RUN)
            failure = trials.complete(each, runner, advance)
    except KeyboardInterrupt:
        terminal.notes(quiet)(kept)
        raise
    if failure:
        terminal.show_faults([failure])
        terminal.notes(quiet)(kept)
        raise typer.Exit(ExitCode.FAILED)
