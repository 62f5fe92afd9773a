"""`mrtas prepare`."""

import tempfile
from pathlib import Path

from mrtas_cli.cli import terminal
from mrtas_cli.cli.options import QuietOption
from mrtas_cli.cli.searching import watch
from mrtas_cli.runtime.control import Control
from mrtas_cli.wording.faults import Fault, InputError

EXAMPLES = ("mrtas prepare", "mrtas prepare --quiet")


def prepare(quiet: QuietOption = False) -> None:
    """Compile everything now, so that no mission has to wait.

    Run it once after installing or upgrading, as the user who will plan.
    """
    from mrtas_cli import jit
    from mrtas_cli.land import ways
    from mrtas_cli.search import rehearsal

    folder = _writable_cache()

    def compile_all(control: Control) -> None:
        rehearsal.prepare(control)
        with jit.compiling(control):
            ways.prepare()

    watch(compile_all, Control(), quiet)
    if not quiet:
        terminal.show(f"Ready. The compiled code is in {folder}.")


def _writable_cache() -> Path:
    """A search does without its cache, but then there is nothing to prepare."""
    from mrtas_cli.jit import cache_folder, keeps_code
    from mrtas_cli.jit.notices import REINSTALL

    if not keeps_code():
        cause = "the compiled code cannot be kept, since numba is switched off or does not work as expected"
        raise InputError(Fault(cause, f"{REINSTALL}, or unset NUMBA_DISABLE_JIT if it is set."))
    try:
        (folder := cache_folder()).mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryFile(dir=folder, buffering=0) as trial:
            trial.write(b"room")
    except (OSError, RuntimeError) as error:
        remedy = "Set NUMBA_CACHE_DIR to a folder that you may write to, and that has room."
        raise InputError(Fault(f"the compiled code cannot be kept: {error}", remedy)) from None
    return folder
