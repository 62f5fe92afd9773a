"""Arguments and options that several commands share, each declared once."""

import contextlib
import functools
import inspect
from collections.abc import Callable, Collection
from dataclasses import fields
from pathlib import Path
from typing import Annotated, Any, get_type_hints

import typer

from mrtas_cli.cli import terminal
from mrtas_cli.inputs import QUANTITIES, load_source
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.settings.settings import SHARES, Settings

Command = Callable[..., None]

SCENARIO_HELP = "A scenario file, a run folder, a bundled name such as case1, or - for stdin."
ScenarioArgument = Annotated[str, typer.Argument(metavar="SCENARIO", help=SCENARIO_HELP)]
# Whatever may be `-` is taken as text, since a `Path` cannot tell it from the file `./-`.
RunArgument = Annotated[
    str, typer.Argument(metavar="RUN", help="A run folder, its pareto.json, or - for a result on stdin.")
]
PlanOption = Annotated[
    str | None,
    typer.Option(
        "--plan",
        metavar="PLAN",
        help="A plan's number, fastest, leanest, balanced, soonest or, after a replan, kept.",
    ),
]
OutputOption = Annotated[
    Path | None,
    typer.Option("--output", "-o", metavar="DIR", help="Where to write. [default: a new folder under runs/]"),
]
PrecedenceOption = Annotated[
    str | None,
    typer.Option(
        "--precedence", metavar="FILE", help="Take precedence from this edge list or matrix; - is stdin."
    ),
]
CoastOption = Annotated[
    Path | None,
    typer.Option(
        "--coast",
        metavar="FILE",
        help="Route round the land in this GeoJSON file. It wins over the key coast.",
    ),
]
ForceOption = Annotated[bool, typer.Option("--force", help="Replace files that mrtas wrote earlier.")]
JsonOption = Annotated[bool, typer.Option("--json", help="Print one JSON document and nothing else.")]
QuietOption = Annotated[bool, typer.Option("--quiet", "-q", help="No progress, notes or summary.")]
StrictOption = Annotated[bool, typer.Option("--strict", help="Treat every warning as a fault.")]
ReportOption = Annotated[bool, typer.Option("--report", help="Write report.html too.")]

# For each setting: what its value is called, and its help.
_SETTINGS = {
    "preset": (None, "best is the strongest search; paper is the published method alone."),
    "decoder": (None, "idle-aware also puts tasks into earlier idle gaps."),
    "operators": (None, "How the crossover and mutation rates change."),
    "mutation": (
        None,
        "Whether the mutation rate is the chance for each gene or for a whole chromosome. "
        "[default: gene under preset paper and in studies, chromosome under best]",
    ),
    "population": ("N", "Subproblems, each with one chromosome."),
    "generations": ("G", "Generations to run."),
    "neighbors": ("T", "Size of each subproblem's neighbourhood."),
    "pc0": ("RATE", "Starting crossover rate, and the fixed one."),
    "pc_min": ("RATE", "Lowest crossover rate."),
    "pm0": ("RATE", "Starting mutation rate, and the fixed one."),
    "pm_min": ("RATE", "Lowest mutation rate."),
    "seed": ("S", "Without a time limit, the same seed gives the same plans."),
    "time_limit": (
        "SECONDS",
        "For the whole command, such as 30 or 2min. Preset best uses it all, unless --generations is given.",
    ),
    "threads": ("N", "Threads to search on. [default: all cores]"),
    "focus": (None, "Search for the whole front, or for one end of it."),
    "max_mct": ("TIME", "Only plans that end by then, such as 90, 1.5h or, with a start, 16:30."),
    "max_rc": ("AMOUNT", "Only plans that use no more resource than this."),
    "max_plans": ("N", "Thin the front to N plans. [default: as many as are quick to write]"),
    "exact": (None, "Go on to prove the front optimal with CP-SAT."),
    "save_populations": (None, "Write every generation's objective values to populations.csv."),
    "allow_late": (None, "Let tasks miss their deadlines, by as little as can be in all."),
    "wait_slack": (
        "PERCENT",
        "How much later than in the soonest plan each lifesaving task may end. It also bounds the mean "
        "time of landing, and the wait of all urgent tasks, against the least found. Off lifts all three. "
        "[default: 5%]",
    ),
    "margin": (
        "PERCENT",
        "Keep each deadline, land_by, until and endurance even if all sailing and work take this much "
        "longer, such as 15%. [default: none]",
    ),
}
# These flags may have a unit.
_TEXTS = (*QUANTITIES, *SHARES)


def solver_options(without: Collection[str] = ()) -> Callable[[Command], Command]:
    """Replace a command's parameter `options` by a flag for each setting that is not named in `without`.

    The command gets the flags that were given as a dict, ready for `inputs.settings_of`.
    """
    flags = [_flag(field.name, field.default) for field in fields(Settings) if field.name not in without]

    def decorate(command: Command) -> Command:
        @functools.wraps(command)
        def with_flags(**arguments: Any) -> None:
            values = {flag.name: arguments.pop(flag.name) for flag in flags}
            given = {name: value for name, value in values.items() if value is not None}
            for name in given.keys() & QUANTITIES:
                with contextlib.suppress(ValueError):
                    given[name] = float(given[name])
            command(**arguments, options=given)

        parameters: list[inspect.Parameter] = []
        for parameter in inspect.signature(command, eval_str=True).parameters.values():
            own = parameter.replace(kind=inspect.Parameter.KEYWORD_ONLY)
            parameters += flags if parameter.name == "options" else [own]
        with_flags.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
        with_flags.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
        return with_flags

    return decorate


def read_scenario(
    source: str, precedence: str | None, *, coast: Path | None = None, quiet: bool = False, strict: bool
) -> Scenario:
    """The SCENARIO argument, with its notes and warnings printed."""
    scenario = load_source(source, precedence, terminal.notes(quiet), strict, coast)
    terminal.warn(*scenario.warnings)
    return scenario


def examples(*commands: str) -> str:
    """The end of a command's help. The mark \\b keeps its lines from being rewrapped."""
    return "\b\nExamples:\n" + "\n".join(f"  {command}" for command in commands)


@functools.cache
def _flag(name: str, default: object) -> inspect.Parameter:
    metavar, text = _SETTINGS[name]
    flag = name.replace("_", "-")
    if isinstance(default, bool):
        flag = f"{flag}/--no-{flag}"
    elif default is not None and "[default:" not in text:
        text = f"{text} [default: {default}]"
    # Every default is None, so that a scenario's `solver` applies unless the flag is given.
    option = typer.Option(f"--{flag}", metavar=metavar, help=text, show_default=False)
    kind = str if name in _TEXTS else get_type_hints(Settings)[name]
    annotation = Annotated[kind | None, option]  # type: ignore[valid-type]
    return inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=annotation)
