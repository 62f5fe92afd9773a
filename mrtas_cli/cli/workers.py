"""The options that say where the runs of `batch` and `study` take place."""

from pathlib import Path
from typing import Annotated

import typer

JobsOption = Annotated[
    int | None,
    typer.Option("--jobs", "-j", metavar="N", min=1, max=1024, help="Local processes. [default: all cores]"),
]
ClusterOption = Annotated[
    str | None,
    typer.Option("--cluster", metavar="ADDRESS", help="Run on this Dask scheduler's workers instead."),
]
ResumedOutputOption = Annotated[
    Path | None,
    typer.Option(
        "--output", "-o", metavar="DIR", help="Where to write and resume. [default: a folder under runs/]"
    ),
]

FIRST_RUN = "starting; the first run on a machine also compiles"
