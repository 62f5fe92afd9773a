"""`mrtas replan`."""

from dataclasses import replace
from typing import Annotated, Any

import typer

from mrtas_cli.cli import terminal
from mrtas_cli.cli.options import (
    ForceOption,
    JsonOption,
    OutputOption,
    QuietOption,
    ReportOption,
    RunArgument,
    StrictOption,
    solver_options,
)
from mrtas_cli.cli.searching import run_search
from mrtas_cli.formats.files import refuse_two_from_stdin
from mrtas_cli.inputs import option_warnings, read_options
from mrtas_cli.mission.units import spell
from mrtas_cli.plans.result import pick_plan, plan_name
from mrtas_cli.settings.remarks import remarks_on

EXAMPLES = (
    "mrtas solve ferry -o first",
    "mrtas replan first ferry-events --plan balanced -o second",
    "mrtas replan second later.yaml --plan 3 --tolerance 10% --time-limit 2",
)

_EVENTS_HELP = "A file or table with now and the events, a bundled name, or - for stdin."
_PLAN_HELP = (
    "The plan that the fleet has followed: its number, or fastest, leanest, balanced, soonest or kept. "
    "[default: the one that a replan advised, else fastest]"
)
_TOLERANCE_HELP = "Advise keeping the plan if it ends at most this much later than the best. [default: 5%]"


@solver_options()
def replan(
    run: RunArgument,
    events: Annotated[str, typer.Argument(metavar="EVENTS", help=_EVENTS_HELP)],
    *,
    plan: Annotated[str | None, typer.Option("--plan", metavar="PLAN", help=_PLAN_HELP)] = None,
    tolerance: Annotated[str | None, typer.Option(metavar="PERCENT", help=_TOLERANCE_HELP)] = None,
    output: OutputOption = None,
    options: dict[str, Any],
    strict: StrictOption = False,
    report: ReportOption = False,
    force: ForceOption = False,
    as_json: JsonOption = False,
    quiet: QuietOption = False,
) -> None:
    """Replan a mission under way after events, and advise whether to keep the plan.

    The events are delay, add_task, cancel, abort, finished, move, drift, deadline, urgency, persons,
    assign, usv_lost, usv_joins, usv_at, until, reserve and sea_state. Search options that are not given are
    those of RUN, but for --max-mct, --max-rc, --threads and --save-populations.
    """
    from mrtas_cli.formats.events import load_events
    from mrtas_cli.replanning import run as replanning
    from mrtas_cli.replanning.settings import tolerance_of
    from mrtas_cli.runs.folder import read_run

    note = terminal.notes(quiet)
    share = tolerance_of(tolerance, note)
    refuse_two_from_stdin(run=run, events=events)
    previous = read_run(run)
    current = pick_plan(previous, plan)
    given = read_options(previous.scenario, options)
    happened = load_events(events, previous.scenario, note)
    happened = replace(happened, warnings=(*happened.warnings, *option_warnings(previous.scenario, options)))
    job = replanning.prepare(previous, current, happened, given, note)
    # A replan takes its settings from the previous run, and not from the scenario's `solver`.
    remarks = remarks_on(job.scenario, job.settings, options, in_solver=())
    terminal.heed(remarks.warnings, strict)
    for text in remarks.notes:
        note(text)
    if plan is None and (len(previous.plans) > 1 or previous.soonest not in (None, *previous.plans)):
        followed = (
            f"{plan_name(current)} (MCT {spell(round(current.mct, 2))}, RC {spell(round(current.rc, 2))})"
        )
        note(f"Taking {followed} as the one that the fleet has followed; --plan names another.")
    run_search(
        lambda control: replanning.replan(job, share, control),
        f"{previous.scenario.name} replan",
        output,
        force=force,
        as_json=as_json,
        quiet=quiet,
        report=report,
        strict=strict,
        warned=remarks.warnings,
    )
