"""The list of commands, and how a failure becomes a message and an exit code."""

import importlib
import json
import sys
from collections.abc import Sequence
from dataclasses import asdict
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from mrtas_cli.cli import searching, signals, terminal
from mrtas_cli.cli.options import examples
from mrtas_cli.cli.terminal import ExitCode
from mrtas_cli.version import __version__
from mrtas_cli.wording.faults import Fault, InputError

# Each is the function of that name in the module cli/NAME.py, whose EXAMPLES end its help.
COMMANDS = [
    "solve",
    "show",
    "risk",
    "check",
    "decode",
    "new",
    "convert",
    "coast",
    "report",
    "replan",
    "batch",
    "study",
    "prepare",
]


class _Commands(TyperGroup):
    def invoke(self, ctx: Any) -> Any:
        as_json = "--json" in ctx.args
        try:
            return super().invoke(ctx)
        except InputError as error:
            faults = list(error.faults)
        except OSError as error:
            if terminal.is_closed_pipe(error):
                raise typer.Exit(ExitCode.DONE) from None
            faults = [Fault(error.strerror or str(error), where=str(error.filename or ""))]
        except MemoryError:
            faults = [Fault("out of memory", "Lower --population or --max-plans.")]
        except KeyboardInterrupt:
            terminal.note("interrupted")
            raise typer.Exit(signals.exit_code()) from None
        except Exception as error:
            # A wrong command line. typer prints it, but has no public name for its class.
            if as_json and hasattr(error, "format_message"):
                _show_as_json([Fault(error.format_message().rstrip("."), "See --help.", "command line")])
            raise
        terminal.show_faults(faults)
        if as_json:
            _show_as_json(faults)
        raise typer.Exit(ExitCode.BAD_INPUT)


def _show_as_json(faults: list[Fault]) -> None:
    terminal.show_json(json.dumps({"ok": False, "faults": list(map(asdict, faults))}, ensure_ascii=False))


def _print_version(wanted: bool) -> None:
    if wanted:
        terminal.show(f"mrtas {__version__}")
        raise typer.Exit


def _mrtas(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Plan rescue missions for a fleet of unmanned surface vehicles (USVs).

    Plans trade mission completion time (MCT) against resource consumption (RC).
    """


def app_with(commands: Sequence[str]) -> typer.Typer:
    """The `mrtas` command, with those of `COMMANDS` that are named."""
    app = typer.Typer(
        cls=_Commands,
        name="mrtas",
        no_args_is_help=True,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
        epilog=examples(
            "mrtas solve case1 -o first", "mrtas show first --plan balanced", "mrtas solve --help"
        ),
    )
    app.callback()(_mrtas)
    for name in commands:
        module = importlib.import_module(f"mrtas_cli.cli.{name}")
        command = getattr(module, name)
        summary = (command.__doc__ or "").partition("\n")[0]
        app.command(name, short_help=summary, epilog=examples(*module.EXAMPLES))(command)
    return app


def run(started: float) -> int:
    """Run the command line of a process that began at `started` (on `time.monotonic`); give its exit code."""
    searching.process_started = started
    # A line that begins with a command does not pay for importing the others and reading their options.
    named = [word for word in sys.argv[1:2] if word in COMMANDS]
    app = app_with(named or COMMANDS)
    terminal.prepare_streams()
    signals.interrupt_on_signals()
    try:
        app(prog_name="mrtas")
    except SystemExit as leaving:
        return int(leaving.code or 0)
    except KeyboardInterrupt:
        return signals.exit_code()
    return ExitCode.DONE
