"""`mrtas batch`."""

import json
from pathlib import Path
from typing import Annotated, Any

import typer

from mrtas_cli.cli import terminal
from mrtas_cli.cli.options import (
    ForceOption,
    JsonOption,
    PrecedenceOption,
    QuietOption,
    ReportOption,
    StrictOption,
    solver_options,
)
from mrtas_cli.cli.terminal import ExitCode
from mrtas_cli.cli.workers import FIRST_RUN, ClusterOption, JobsOption, ResumedOutputOption
from mrtas_cli.inputs import option_faults
from mrtas_cli.wording.faults import Fault, InputError
from mrtas_cli.wording.words import counted

EXAMPLES = (
    "mrtas batch case1 rescue-100 --seeds 1-30 -o many",
    "mrtas batch missions/*.yaml --time-limit 10 --jobs 4",
    "mrtas batch case1 --seeds 1-1000 --preset paper --cluster tcp://head:8786",
)


@solver_options(without=("seed", "threads"))
def batch(
    scenarios: Annotated[
        list[str],
        typer.Argument(
            metavar="SCENARIO...", help="Scenario files, run folders, bundled names, or - for stdin."
        ),
    ],
    *,
    seeds: Annotated[
        str | None,
        typer.Option(
            "--seeds", "--seed", metavar="LIST", help="Such as 1-30 or 1,4,10-12. [default: one run]"
        ),
    ] = None,
    output: ResumedOutputOption = None,
    jobs: JobsOption = None,
    cluster: ClusterOption = None,
    threads: Annotated[
        int | None, typer.Option(metavar="N", help="Threads of each run. [default: 1]")
    ] = None,
    options: dict[str, Any],
    precedence: PrecedenceOption = None,
    report: ReportOption = False,
    force: ForceOption = False,
    strict: StrictOption = False,
    as_json: JsonOption = False,
    quiet: QuietOption = False,
) -> None:
    """Solve many scenarios with many seeds.

    Writes a run folder for each, and summary.csv. The same command again resumes. A run that fails or
    finds no plan does not stop the others; the exit code is then 1.
    """
    from mrtas_cli.batches.batch import Batch, read_seeds
    from mrtas_cli.batches.runner import open_runner
    from mrtas_cli.batches.summary import SUMMARY, summary_rows, summary_table, write_summary
    from mrtas_cli.batches.workspace import fingerprint, workspace

    options |= {} if threads is None else {"threads": threads}
    if faults := option_faults(options):
        raise InputError(faults)
    chosen = None if seeds is None else read_seeds(seeds)
    work = Batch(scenarios, chosen, options, precedence, report, strict, terminal.warn)
    folder = output or Path("runs", f"batch-{fingerprint(scenarios, options)}")
    note = terminal.notes(quiet)
    with open_runner(jobs, cluster, note, threads or 1) as runner, workspace(folder, "batch", force):
        try:
            with terminal.progress_bar(quiet) as update:
                update("solving", None, FIRST_RUN)
                for failures in work.run(folder, runner, note):
                    terminal.show_faults(failures)
                    update("solving", work.done / work.total, f"{work.done:,} of {work.total:,} runs")
        except KeyboardInterrupt:
            note(f"{work.done:,} of {counted(work.total, 'run')} are in {folder}; the same command resumes")
            raise
        finally:
            lines = list(work.lines(folder))
            write_summary(lines, folder)

    # A proven cause is the same for every seed.
    unsolved = dict.fromkeys(
        Fault(line.error, where=line.source) for line in lines if line.status == "no_plan"
    )
    terminal.show_faults(unsolved)
    if as_json:
        document = {"format": 1, "folder": str(folder), "runs": summary_rows(lines)}
        terminal.show_json(json.dumps(document, ensure_ascii=False))
    elif not quiet:
        terminal.show(summary_table(lines, terminal.width()))
    if work.reused:
        note(f"reused {counted(work.reused, 'finished run')}")
    note(f"wrote {folder / SUMMARY}")
    if any(line.status != "ok" for line in lines):
        raise typer.Exit(ExitCode.FAILED)
