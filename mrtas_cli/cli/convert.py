"""mrtas convert: a scenario from one format to another."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from mrtas_cli.cli import terminal
from mrtas_cli.cli.options import SCENARIO_HELP, PrecedenceOption, StrictOption, read_scenario
from mrtas_cli.settings.unused import no_effect
from mrtas_cli.wording.words import counted

EXAMPLES = (
    "mrtas convert case1 case1.csv",
    "mrtas convert tasks.xlsx mission.yaml --precedence edges.csv",
    "mrtas convert mk01.fjs - --format json",
)


def convert(
    source: Annotated[str, typer.Argument(metavar="IN", help=SCENARIO_HELP)],
    out: Annotated[
        str, typer.Argument(metavar="OUT", help="Ends in .yaml, .json, .xlsx, .csv or .tsv; or - for stdout.")
    ],
    kind: Annotated[
        Literal["yaml", "json", "csv", "tsv", "xlsx"] | None,
        typer.Option("--format", help="The format for stdout. [default: yaml]"),
    ] = None,
    precedence: PrecedenceOption = None,
    force: Annotated[bool, typer.Option("--force", help="Replace OUT if it exists.")] = False,
    strict: StrictOption = False,
) -> None:
    """Write a scenario as YAML, JSON, a workbook or CSV.

    Whatever the new format cannot hold is named. Comments and cell formatting are not carried over.
    A coast is copied beside OUT.
    """
    from mrtas_cli.formats.convert import check_suffix, converted_files, piped_content, write_files
    from mrtas_cli.formats.files import STDIN, refuse_existing

    if out == STDIN:
        if force:
            terminal.note(no_effect(["--force"], "no file is written"))
        scenario = read_scenario(source, precedence, strict=strict)
        terminal.show_file(piped_content(scenario, kind or "yaml", terminal.note))
        return
    target = Path(out)
    check_suffix(target)
    if kind:
        terminal.note(no_effect(["--format"], "the name of OUT decides a file's format"))
    refuse_existing(target, force)
    scenario = read_scenario(source, precedence, strict=strict)
    files = converted_files(scenario, target, terminal.note)
    write_files(files, force)
    size = f"{counted(len(scenario.tasks), 'task')}, {counted(len(scenario.usvs), 'USV')}"
    terminal.show(f"Wrote {' and '.join(map(str, reversed(files)))}: {size}.")
