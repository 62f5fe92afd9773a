"""mrtas convert: a scenario from one format to another."""

from pathlib import Path
from typing import Annotated

import typer

from mrtas_cli.cli import terminal
from mrtas_cli.cli.options import SCENARIO_HELP, PrecedenceOption
from mrtas_cli.views.text import counted

EXAMPLES = (
    "mrtas convert case1 case1.csv",
    "mrtas convert tasks.xlsx mission.yaml --precedence edges.csv",
    "mrtas convert mk01.fjs mk01.json",
)


def convert(
    source: Annotated[str, typer.Argument(metavar="IN", help=SCENARIO_HELP)],
    target: Annotated[Path, typer.Argument(metavar="OUT", help="Ends in .yaml, .json, .xlsx, .csv or .tsv.")],
    precedence: PrecedenceOption = None,
    force: Annotated[bool, typer.Option("--force", help="Replace OUT if it exists.")] = False,
) -> None:
    """Write a scenario as YAML, JSON, a workbook or CSV.

    Whatever the new format cannot hold is named. Comments and cell formatting are not carried over.
    """
    from mrtas_cli.api import load_source
    from mrtas_cli.formats.convert import check_suffix, scenario_bytes
    from mrtas_cli.formats.files import refuse_existing, write_atomic

    check_suffix(target)
    refuse_existing(target, force)
    scenario = load_source(source, precedence, terminal.note)
    write_atomic(target, scenario_bytes(scenario, target, terminal.note))
    terminal.show(
        f"Wrote {target}: {counted(len(scenario.tasks), 'task')}, {counted(len(scenario.usvs), 'USV')}."
    )
