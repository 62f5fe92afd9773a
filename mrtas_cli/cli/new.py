"""mrtas new: a starting point, a bundled example, or the JSON Schema."""

from pathlib import Path
from typing import Annotated

import typer

from mrtas_cli.cli import terminal
from mrtas_cli.wording.faults import Fault, InputError

EXAMPLES = (
    "mrtas new mission.yaml",
    "mrtas new mission.xlsx",
    "mrtas new mission.xlsx --example case1",
    "mrtas new scenario.schema.json --schema",
)


def new(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="Ends in .yaml, .json, .xlsx, .csv or .tsv.")],
    example: Annotated[
        str | None, typer.Option(metavar="NAME", help="Copy a bundled file, such as case1 or rescue-100.")
    ] = None,
    schema: Annotated[bool, typer.Option("--schema", help="Write the JSON Schema for editors.")] = False,
    force: Annotated[bool, typer.Option("--force", help="Replace FILE if it exists.")] = False,
) -> None:
    """Write a scenario to start from.

    A workbook holds a small incident at sea, with every column and a note on each heading.
    """
    from mrtas_cli.formats.convert import starter_files, write_files
    from mrtas_cli.formats.files import refuse_existing
    from mrtas_cli.formats.keys import schema_text

    if schema and (example or file.suffix.lower() != ".json"):
        raise InputError(Fault("--schema writes one JSON file", "Name a .json file, and give no --example."))
    refuse_existing(file, force)
    files = {file: schema_text().encode()} if schema else starter_files(file, example)
    write_files(files, force)
    terminal.show(f"Wrote {' and '.join(map(str, reversed(files)))}.")
