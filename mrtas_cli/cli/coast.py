"""mrtas coast: the real coastline round a mission."""

import os
import shlex
from pathlib import Path
from typing import Annotated

import typer

from mrtas_cli.cli import terminal
from mrtas_cli.cli.options import SCENARIO_HELP, PrecedenceOption, QuietOption, StrictOption
from mrtas_cli.runtime.extras import require_extra
from mrtas_cli.wording.faults import Fault, InputError, refuse_warnings

EXAMPLES = (
    "mrtas coast mission.xlsx -o coast.geojson",
    "mrtas coast mission.yaml -o coast.geojson --margin 30 --force",
)


def coast(
    source: Annotated[str, typer.Argument(metavar="SCENARIO", help=SCENARIO_HELP)],
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="FILE", help="The GeoJSON file to write.")
    ],
    margin: Annotated[
        float, typer.Option(metavar="MILES", help="Room round the positions, for detours and replans.")
    ] = 15,
    precedence: PrecedenceOption = None,
    force: Annotated[bool, typer.Option("--force", help="Replace FILE if it exists.")] = False,
    quiet: QuietOption = False,
    strict: StrictOption = False,
) -> None:
    """Cut OpenStreetMap's coastline round a mission, for --coast or its key `coast`.

    The area holds every track and search pattern, and twelve hours of each drift.
    It works offline, and needs the extra `coast`. The file that the scenario names need not exist yet.
    """
    from mrtas_cli.formats.files import label_of, refuse_existing, refuse_two_from_stdin, write_atomic
    from mrtas_cli.formats.load import load_scenario
    from mrtas_cli.land import cut
    from mrtas_cli.land.coast import Coastline
    from mrtas_cli.mission.coast import spots
    from mrtas_cli.wording.words import counted

    require_extra("coast")
    if not 0 < margin < float("inf"):
        raise InputError(Fault("must be above 0", "Give nautical miles, such as 15.", "--margin"))
    if output.suffix.lower() not in (".geojson", ".json") or output.resolve() == Path(source).resolve():
        raise InputError(
            Fault("the coast needs a GeoJSON file of its own", "Try -o coast.geojson.", str(output))
        )
    refuse_existing(output, force)
    refuse_two_from_stdin(scenario=source, precedence=precedence)
    scenario = load_scenario(source, precedence=precedence, note=terminal.notes(quiet), with_coast=False)
    warn = refuse_warnings if strict else lambda warnings: terminal.warn(*warnings)
    warn(scenario.warnings)
    if not scenario.has_positions:
        raise InputError(
            Fault("the tasks have no positions", "Give them, and cut the coast then.", label_of(source))
        )
    places = spots(scenario.named_positions())
    area = cut.area_round(
        [*(place.position for place in places), *cut.reach_of_moving_work(scenario)], margin
    )

    with terminal.progress_bar(quiet) as update:
        update("unpacking the world's coastline", 0.05, "about 10 s")
        world = cut.world()
        update("cutting", 0.8, "")
        coastline = Coastline(cut.cut(world, area), output)
        update("checking positions", 0.9, "")
        remarks = [coastline.fault_at(*place) or coastline.warning_at(*place) for place in places]
    warn([str(remark) for remark in remarks if remark])
    write_atomic(output, coastline.content)
    terminal.show(
        [
            f"Wrote {output}: {counted(len(coastline.drawn), 'polygon')} of land.",
            f"{cut.CREDIT}. Lakes count as land; depths and bridges are not in it.",
            f"Give `--coast {shlex.quote(str(output))}` to solve and check, "
            f"or put `coast: {_seen_from(Path(source).parent, output)}` in the scenario.",
        ]
    )


def _seen_from(folder: Path, file: Path) -> str:
    try:
        return Path(os.path.relpath(file, folder)).as_posix()
    except ValueError:  # On another drive.
        return file.resolve().as_posix()
