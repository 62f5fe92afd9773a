"""`mrtas risk`."""

from pathlib import Path
from typing import Annotated

import typer

from mrtas_cli.cli import terminal
from mrtas_cli.cli.options import JsonOption, PlanOption, RunArgument
from mrtas_cli.plans.result import Result, pick_plan
from mrtas_cli.plans.risk import MOST_RUNS, Assumptions
from mrtas_cli.runs.folder import read_run

EXAMPLES = (
    "mrtas risk first",
    "mrtas risk ferry --spread 30% --sailing-spread 15%",
    "mrtas risk ferry --plan soonest --runs 20000 --json",
)

RunsOption = Annotated[
    int,
    typer.Option("--runs", metavar="N", help=f"How often each plan is replayed, up to {MOST_RUNS:,}."),
]
SpreadOption = Annotated[
    str | None,
    typer.Option(
        "--spread",
        metavar="PERCENT",
        help="The standard deviation of a task's duration, as a share of its mean. A task's key spread wins. "
        f"[default: {Assumptions.spread:.0%}]",
    ),
]
SailingSpreadOption = Annotated[
    str | None,
    typer.Option(
        "--sailing-spread",
        metavar="PERCENT",
        help=f"The same for all sailing in one replay. [default: {Assumptions.sailing_spread:.0%}]",
    ),
]
SeedOption = Annotated[int, typer.Option("--seed", metavar="N", help="The same seed gives the same draws.")]


def risk(
    run: RunArgument,
    choice: PlanOption = None,
    runs: RunsOption = Assumptions.runs,
    spread: SpreadOption = None,
    sailing_spread: SailingSpreadOption = None,
    seed: SeedOption = Assumptions.seed,
    as_json: JsonOption = False,
) -> None:
    """Tell how sure a run's plans are.

    Replays each plan with random durations, keeping each USV's order of stops. Gives its completion time
    and wait at the median and the 90th percentile, and the chance that it keeps every deadline, land_by,
    until and endurance. The default spreads are an assumption, not measured data.
    """
    from mrtas_cli.runs.risk import (
        broken_rule_warnings,
        plans_to_replay,
        read_assumptions,
        risk_json,
        risk_of,
    )
    from mrtas_cli.scheduling.chances import Chances
    from mrtas_cli.scheduling.voyages import Voyages
    from mrtas_cli.views.margin_advice import margin_advice, margin_command
    from mrtas_cli.views.risk import risk_text, verdict_sentences
    from mrtas_cli.views.text import printable, wrap

    assumptions = read_assumptions(
        {"runs": runs, "spread": spread, "sailing_spread": sailing_spread, "seed": seed}
    )
    result = read_run(run)
    plans = plans_to_replay(result, choice)
    terminal.warn(*result.warnings, *broken_rule_warnings(result, plans))
    chances = Chances(Voyages(result.scenario), assumptions)
    replayed = [(plan, chances.of(plan)) for plan in plans]
    if as_json:
        found = risk_of(result, replayed, assumptions, is_one_chosen=choice is not None)
        terminal.show_json(risk_json(found, result.scenario.time_unit))
        return
    plan, its_risk = replayed[plans.index(pick_plan(result, choice))]
    sentences, command = verdict_sentences(replayed, plan, its_risk), []
    if advice := margin_advice(result, plan, its_risk, chances):
        sentences.append(advice.sentence)
        if advice.margin:
            command = [printable(f"  {margin_command(result, _as_scenario(run, result), advice.margin)}")]
    width = terminal.width()
    terminal.show(
        [*risk_text(result, replayed, assumptions, width), "", *wrap(" ".join(sentences), width), *command]
    )


def _as_scenario(run: str, result: Result) -> str:
    """What `mrtas solve` takes for this run's mission. What came through a pipe cannot be read again."""
    if run == "-" or Path(run).is_fifo():
        # The scenario that a replan began from lacks its past and its events.
        return "RUN" if result.scenario.progress else "SCENARIO"
    # A name that begins with a dash would be taken for an option.
    return f"./{run}" if run.startswith("-") else run
