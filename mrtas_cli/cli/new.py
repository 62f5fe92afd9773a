"""mrtas new: a starting point, a bundled example, or the JSON Schema."""

from pathlib import Path
from typing import Annotated

import typer

from mrtas_cli.cli import terminal
from mrtas_cli.model.faults import Fault, InputError

EXAMPLES = (
    "mrtas new mission.yaml",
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
    """Write a scenario to start from."""
    from mrtas_cli.formats.convert import starter_bytes
    from mrtas_cli.formats.files import refuse_existing, write_atomic
    from mrtas_cli.formats.keys import schema_text

    if schema and (example or file.suffix.lower() != ".json"):
        raise InputError(Fault("--schema writes one JSON file", "Name a .json file, and give no --example."))
    refuse_existing(file, force)
    write_atomic(file, schema_text() if schema else starter_bytes(file, example))
    terminal.show(f"Wrote {file}.")
