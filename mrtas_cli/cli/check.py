"""`mrtas check`."""

import json
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from mrtas_cli.cli import terminal
from mrtas_cli.cli.options import (
    CoastOption,
    JsonOption,
    PrecedenceOption,
    QuietOption,
    ScenarioArgument,
    StrictOption,
    read_scenario,
)
from mrtas_cli.formats.files import STDIN, refuse_two_from_stdin
from mrtas_cli.runs.lone_results import is_lone_result
from mrtas_cli.runs.names import RESULT, SCENARIO, SCHEDULES
from mrtas_cli.runs.replacing import readable_run
from mrtas_cli.settings.settings import settings_for

EXAMPLES = ("mrtas check mission.xlsx", "mrtas check mission.xlsx first/schedules.csv", "mrtas check first")
_PLAN_FILES = RESULT, SCHEDULES, "plans.xlsx"


def check(
    scenario: ScenarioArgument,
    plans: Annotated[
        str | None,
        typer.Argument(
            metavar="PLANS",
            help="A run folder, its pareto.json, schedules.csv or plans.xlsx, or - for stdin.",
        ),
    ] = None,
    precedence: PrecedenceOption = None,
    coast: CoastOption = None,
    strict: StrictOption = False,
    as_json: JsonOption = False,
    quiet: QuietOption = False,
) -> None:
    """Validate a scenario, and any plans for it.

    Lists each rule that a plan breaks, and then exits 1. An edited schedules.csv is judged on its
    merits. A run folder, or a file in one, is checked against its own scenario.
    """
    from mrtas_cli.views.checks import findings_text, scenario_figures, scenario_text

    note = terminal.notes(quiet)
    refuse_two_from_stdin(scenario=scenario, plans=plans, precedence=precedence)
    if plans is None:
        scenario, plans = _with_own_plans(scenario)
    mission = read_scenario(scenario, precedence, coast=coast, quiet=quiet, strict=strict)
    settings_for(mission, {})
    findings = []
    if plans is not None:
        from mrtas_cli.runs.audit import audit

        findings = audit(mission, plans, note)
    broken = [finding for finding in findings if finding.violations]
    if as_json:
        checked = [
            {"file": str(finding.file), "id": finding.plan.id, "mct": finding.plan.mct, "rc": finding.plan.rc}
            | {
                "violations": [asdict(violation) for violation in finding.violations],
                "remarks": finding.remarks,
            }
            | ({"soonest": True} if finding.plan.is_soonest_outside_front else {})
            for finding in findings
        ]
        document = {"ok": not broken, "scenario": scenario_figures(mission), "plans": checked}
        document["warnings"] = mission.warnings
        terminal.show_json(json.dumps(document, ensure_ascii=False))
    elif quiet:
        terminal.show(findings_text(broken, terminal.width(), totals=False))
    else:
        terminal.show(scenario_text(mission, terminal.width()) + findings_text(findings, terminal.width()))
    if broken:
        raise typer.Exit(terminal.ExitCode.FAILED)


def _with_own_plans(source: str) -> tuple[str, str | None]:
    """The scenario and the plans that a lone argument stands for. A run, or a file of one, holds both."""
    if is_lone_result(source):
        return source, source
    if source == STDIN:
        return source, None
    path = readable_run(Path(source))
    if path.name in _PLAN_FILES and path.with_name(RESULT).exists():
        return str(path.with_name(SCENARIO)), source
    return source, source if (path / RESULT).exists() else None
