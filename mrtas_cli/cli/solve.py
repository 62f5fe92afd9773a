"""`mrtas solve`."""

from typing import Any

from mrtas_cli.cli import terminal
from mrtas_cli.cli.options import (
    CoastOption,
    ForceOption,
    JsonOption,
    OutputOption,
    PrecedenceOption,
    QuietOption,
    ReportOption,
    ScenarioArgument,
    StrictOption,
    read_scenario,
    solver_options,
)
from mrtas_cli.cli.searching import run_search
from mrtas_cli.inputs import apply_options, option_faults
from mrtas_cli.plans.result import Result
from mrtas_cli.runs.folder import refuse_unsavable
from mrtas_cli.runtime.control import Control
from mrtas_cli.settings.remarks import remarks_on
from mrtas_cli.wording.faults import InputError

EXAMPLES = (
    "mrtas solve case1",
    "mrtas solve case1 --preset paper --decoder greedy --operators fixed --seed 7 -o paper-run",
    "mrtas solve mission.xlsx --coast coast.geojson --time-limit 30 --report",
    "mrtas solve mission.yaml --focus fastest --max-rc 600",
    "mrtas solve mission.yaml --exact --json > front.json",
)


@solver_options()
def solve(
    scenario: ScenarioArgument,
    *,
    output: OutputOption = None,
    options: dict[str, Any],
    precedence: PrecedenceOption = None,
    coast: CoastOption = None,
    strict: StrictOption = False,
    report: ReportOption = False,
    force: ForceOption = False,
    as_json: JsonOption = False,
    quiet: QuietOption = False,
) -> None:
    """Find the best trade-offs of time and resource.

    Writes a run folder, prints the front and draws the fastest plan. Flags win over the scenario's
    `solver` section. Ctrl-C, SIGTERM and SIGHUP keep the best front so far. Exits 3 if no feasible plan
    is found.
    """
    try:
        as_read = read_scenario(scenario, precedence, coast=coast, quiet=quiet, strict=strict)
    except InputError as error:
        raise InputError([*error.faults, *option_faults(options)]) from None
    mission, settings = apply_options(as_read, options)
    remarks = remarks_on(mission, settings, options, mission.solver)
    # The scenario's own warnings come first, and were printed as it was read.
    terminal.heed(remarks.warnings[len(as_read.warnings) :], strict)
    for text in remarks.notes:
        terminal.notes(quiet)(text)
    refuse_unsavable(mission)

    def search(control: Control) -> Result:
        from mrtas_cli.search.solve import solve

        return solve(mission, settings, control)

    run_search(
        search,
        mission.name,
        output,
        force=force,
        as_json=as_json,
        quiet=quiet,
        report=report,
        strict=strict,
        warned=remarks.warnings,
    )
