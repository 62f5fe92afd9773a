"""mrtas new: a starting point, a bundled example, a table of events, or the JSON Schema."""

from pathlib import Path
from typing import Annotated

import typer

from mrtas_cli.cli import terminal
from mrtas_cli.wording.faults import Fault, InputError

EXAMPLES = (
    "mrtas new mission.yaml",
    "mrtas new mission.xlsx",
    "mrtas new mission.xlsx --example case1",
    "mrtas new events.xlsx --example rescue-events",
    "mrtas new events.xlsx --events --for first",
    "mrtas new scenario.schema.json --schema",
)


def new(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="Ends in .yaml, .json, .xlsx, .csv or .tsv.")],
    example: Annotated[
        str | None, typer.Option(metavar="NAME", help="Copy a bundled file, such as case1 or mass-rescue.")
    ] = None,
    events: Annotated[
        bool, typer.Option("--events", help="Write a blank table of events, for a replan.")
    ] = False,
    mission: Annotated[
        str | None,
        typer.Option(
            "--for",
            metavar="RUN",
            help="With --events, offer the ids of this run or scenario in drop-down lists.",
        ),
    ] = None,
    schema: Annotated[bool, typer.Option("--schema", help="Write the JSON Schema for editors.")] = False,
    force: Annotated[bool, typer.Option("--force", help="Replace FILE if it exists.")] = False,
) -> None:
    """Write a scenario, or a table of events, to start from.

    A scenario's workbook holds a small incident at sea, with every column and a note on each heading.
    """
    from mrtas_cli.formats.convert import events_template, starter_files, write_files
    from mrtas_cli.formats.files import refuse_existing
    from mrtas_cli.formats.keys import schema_text
    from mrtas_cli.inputs import load_source

    if schema and (example or file.suffix.lower() != ".json"):
        raise InputError(Fault("--schema writes one JSON file", "Name a .json file, and give no --example."))
    if events and (example or schema):
        raise InputError(Fault("--events writes a blank table", "Give it neither --example nor --schema."))
    if mission is not None and not events:
        raise InputError(Fault("--for names the mission of a blank table of events", "Give --events too."))
    refuse_existing(file, force)
    if schema:
        files = {file: schema_text().encode()}
    elif events:
        scenario = None if mission is None else load_source(mission, None, terminal.notes(quiet=False))
        files = {file: events_template(file, scenario=scenario)}
    else:
        files = starter_files(file, example)
    write_files(files, force)
    terminal.show(f"Wrote {' and '.join(map(str, reversed(files)))}.")
