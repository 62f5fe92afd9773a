"""mrtas report"""

from pathlib import Path
from typing import Annotated

import typer

from mrtas_cli.cli import terminal
from mrtas_cli.cli.options import PlanOption
from mrtas_cli.formats.files import label_of
from mrtas_cli.wording.faults import Fault, InputError

EXAMPLES = (
    "mrtas report first",
    "mrtas report first --format png --format xlsx --plan balanced",
    "mrtas report ferry --format gpx,geojson --plan 3",
    "mrtas report ferry --format waypoints,qgc",
)

FolderArgument = Annotated[str, typer.Argument(metavar="RUN", help="A run folder, or its pareto.json.")]
FormatOption = Annotated[
    list[str] | None,
    typer.Option(
        "--format",
        metavar="FORMAT",
        help="html, png, svg, xlsx, geojson, gpx, or waypoints and qgc for ground stations; "
        "repeat it or use commas for several. [default: html]",
    ),
]


def report(run: FolderArgument, formats: FormatOption = None, plan: PlanOption = None) -> None:
    """Write a briefing into a run's folder: an offline page, pictures, a workbook or routes.

    The page holds the whole front and opens on the chosen plan; the other formats are of that plan.
    Prints the path of each file, and replaces any that it wrote before.
    """
    from mrtas_cli.runs.briefing import write_briefing
    from mrtas_cli.runs.folder import has_no_folder, read_run

    if has_no_folder(run):
        cause = "a briefing is written into the run's folder, and this result is outside one"
        raise InputError(
            Fault(cause, "Give the run folder, or give --report to `mrtas solve`.", label_of(run))
        )
    kinds = ",".join(formats or []).replace(",", " ").lower().split() or ["html"]
    result = read_run(run)
    terminal.warn(*result.warnings)
    folder = Path(run) if Path(run).is_dir() else Path(run).parent
    for path in write_briefing(result, folder, kinds, plan, terminal.note, terminal.warn):
        terminal.show([str(path)])
