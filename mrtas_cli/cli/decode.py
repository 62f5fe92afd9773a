"""`mrtas decode`."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from mrtas_cli.cli import terminal
from mrtas_cli.cli.options import (
    SCENARIO_HELP,
    ForceOption,
    JsonOption,
    PrecedenceOption,
    StrictOption,
    read_scenario,
)
from mrtas_cli.formats.files import refuse_existing
from mrtas_cli.inputs import decodings
from mrtas_cli.settings.settings import Decoder
from mrtas_cli.wording.faults import InputError

EXAMPLES = (
    "mrtas decode --seq 4,6,17,5,2,7,1,8,10,12,3,9,13,14,11,15,18,16 \\",
    "             --usv 3,1,4,5,2,4,1,1,2,3,3,1,3,5,1,4,1,5",
    'mrtas decode mission.yaml --seq "[3 1 4 2]" --usv "[1 2 1 2]" --plot both.png',
)
_FLAGS = {"sequence": "--seq", "usvs": "--usv"}


def decode(
    scenario: Annotated[str, typer.Argument(metavar="SCENARIO", help=SCENARIO_HELP)] = "case1",
    *,
    sequence: Annotated[str, typer.Option("--seq", metavar="TASKS", help="The task order.")],
    usvs: Annotated[
        str, typer.Option("--usv", metavar="USVS", help="Each task's USV, at the same position.")
    ],
    decoder: Annotated[Decoder | None, typer.Option(help="Use only this decoder. [default: both]")] = None,
    plot: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Draw to a .png, .svg or .pdf too.")
    ] = None,
    allow_late: Annotated[
        bool, typer.Option("--allow-late", help="Add up lateness, in place of listing missed deadlines.")
    ] = False,
    precedence: PrecedenceOption = None,
    strict: StrictOption = False,
    force: ForceOption = False,
    as_json: JsonOption = False,
) -> None:
    """Turn one chromosome into a schedule, by both decoders.

    Lists may be typed with commas or spaces, or pasted as Python, numpy or MATLAB prints them. Repeat a
    team's task for each member, and name a haven for a call there.
    A wrong chromosome is explained, not repaired.
    """
    if plot:
        from mrtas_cli.runs.briefing import picture_format

        picture_format(plot)
        refuse_existing(plot, force)
    mission = read_scenario(scenario, precedence, strict=strict)
    try:
        found = decodings(
            mission, sequence, usvs, [decoder] if decoder else ["greedy", "idle-aware"], allow_late
        )
    except InputError as error:
        raise InputError(replace(fault, where=_FLAGS[fault.where]) for fault in error.faults) from None
    if plot:
        from mrtas_cli.runs.briefing import plot_decoders

        plot_decoders(mission, found, plot, note=terminal.note)
        terminal.note(f"wrote {plot}")
    if as_json:
        from mrtas_cli.runs.document import decodings_json

        terminal.show_json(decodings_json(mission, found))
    else:
        from mrtas_cli.views.decodings import decodings_text

        terminal.show(decodings_text(mission, found, terminal.width()))
