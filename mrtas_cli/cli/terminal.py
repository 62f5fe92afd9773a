"""Results go to stdout; notes, errors and progress to stderr. Any pipe, locale and width will do."""

import errno
import io
import json
import os
import re
import shutil
import stat
import sys
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager
from enum import IntEnum
from typing import IO, AnyStr, TextIO, cast

from mrtas_cli.views.stakes import by_stake
from mrtas_cli.views.text import printable
from mrtas_cli.wording.escapes import escaped_json
from mrtas_cli.wording.faults import Fault, InputError, refuse_warnings

NARROWEST = 30
_VIRTUAL_TERMINAL_PROCESSING = 4
_STYLES = {
    r"^error:|\bINFEASIBLE\b|^NOT REACHED\b": "bold red",
    r"^note:": "yellow",
    r"^warning:": "bold yellow",
    r"\b(fastest|leanest|balanced|soonest)\b(?=,|$)": "bold green",
    r"^Plan \d+\b": "bold",
    r"~{2,}": "cyan",
    r"\.{2,}": "dim",
}


class ExitCode(IntEnum):
    DONE = 0
    FAILED = 1
    BAD_INPUT = 2
    NO_PLAN = 3


def prepare_streams() -> None:
    """Escape what the locale cannot write, and stand in for a stream that was closed at the start."""
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:
            setattr(sys, name, io.StringIO())
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def is_closed_pipe(error: OSError) -> bool:
    """Windows reports one as an invalid argument, with no file's name."""
    invalid = error.errno == errno.EINVAL and error.filename is None
    return isinstance(error, BrokenPipeError) or (sys.platform == "win32" and invalid)


def width() -> int:
    """The terminal's width or $COLUMNS; 80 for a pipe."""
    return max(NARROWEST, shutil.get_terminal_size().columns)


def show(lines: str | Iterable[str]) -> None:
    """Print a result."""
    _print(sys.stdout, lines.split("\n") if isinstance(lines, str) else lines)


def show_json(document: str) -> None:
    """Print JSON text, with characters escaped as JSON does it wherever they would not arrive safely."""
    unicode = (sys.stdout.encoding or "").lower().replace("-", "") == "utf8"
    document = escaped_json(document)
    if not unicode:
        document = re.sub("[^\x00-\x7f]", lambda match: json.dumps(match[0])[1:-1], document)
    _write(sys.stdout, document if document.endswith("\n") else document + "\n")


def show_file(content: bytes) -> None:
    """Print a file's content byte for byte, whatever the locale."""
    if sys.stdout.isatty() and b"\0" in content:
        raise InputError(Fault("a workbook cannot be shown on a terminal", "Send it to a file or a pipe."))
    # An output that was closed at the start has a stand-in, which takes only text.
    if hasattr(sys.stdout, "buffer"):
        _write(sys.stdout.buffer, content)


def note(message: str) -> None:
    _print(sys.stderr, [f"note: {message}"])


def notes(quiet: bool) -> Callable[[str], None]:
    """`note`, or silence for --quiet."""
    return (lambda message: None) if quiet else note


def warn(*warnings: str) -> None:
    """Unlike notes, these are printed under --quiet too. The gravest comes first."""
    _print(sys.stderr, [f"warning: {warning}" for warning in by_stake(warnings)])


def heed(warnings: Collection[str], strict: bool) -> None:
    """`warn`, or for --strict, refuse."""
    if strict:
        refuse_warnings(warnings)
    warn(*warnings)


def show_faults(faults: Iterable[Fault]) -> None:
    _print(sys.stderr, [f"error: {fault}" for fault in faults])


@contextmanager
def progress_bar(quiet: bool = False) -> Iterator[Callable[[str, float | None, str], None]]:
    """Gives `update(stage, done, detail)`; `done` runs from 0 to 1, or is None. Only a terminal shows it."""
    if quiet or not _is_terminal(sys.stderr):
        yield lambda stage, done, detail: None
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeElapsedColumn

    screen = cast(TextIO, _Forgiving(sys.stderr))
    console = Console(file=screen, color_system="auto" if _has_colour(sys.stderr) else None)
    stage_column, detail_column = (
        TextColumn(f"{{task.{key}}}", markup=False) for key in ("description", "fields[detail]")
    )
    parts = stage_column, BarColumn(20), TaskProgressColumn(), TimeElapsedColumn(), detail_column
    with Progress(
        *parts, console=console, transient=True, refresh_per_second=5, redirect_stdout=False
    ) as bar:
        task = bar.add_task("starting", total=None, detail="")

        def update(stage: str, done: float | None, detail: str) -> None:
            bar.tasks[0].total = None if done is None else 1
            # A new stage is drawn at once, since its work may hold up the thread that draws.
            is_new, share = stage != bar.tasks[0].description, min(done or 0, 0.999)
            bar.update(task, description=stage, completed=share, detail=printable(detail), refresh=is_new)

        yield update


def _is_terminal(stream: TextIO) -> bool:
    return stream.isatty() and os.environ.get("TERM") != "dumb"


def _has_colour(stream: TextIO) -> bool:
    return _is_terminal(stream) and not os.environ.get("NO_COLOR") and _obeys_escapes(stream)


def _obeys_escapes(stream: TextIO) -> bool:
    """A Windows console does so only when asked to, and an old one cannot."""
    if sys.platform == "win32":
        import ctypes
        import msvcrt

        console, mode = ctypes.c_void_p(msvcrt.get_osfhandle(stream.fileno())), ctypes.c_ulong()
        kernel = ctypes.windll.kernel32
        return bool(
            kernel.GetConsoleMode(console, ctypes.byref(mode))
            and kernel.SetConsoleMode(console, mode.value | _VIRTUAL_TERMINAL_PROCESSING)
        )
    return True


def _print(stream: TextIO, lines: Iterable[str]) -> None:
    text = "".join(printable(line) + "\n" for line in lines)
    _write(stream, _coloured(text) if _has_colour(stream) else text)


def _coloured(text: str) -> str:
    from rich.style import Style

    styles = [Style.parse(style) for style in _STYLES.values()]
    pattern = "|".join(f"(?P<s{number}>{part})" for number, part in enumerate(_STYLES))
    return re.sub(pattern, lambda hit: styles[int(str(hit.lastgroup)[1:])].render(hit[0]), text, flags=re.M)


class _Forgiving:
    """A stream for the progress bar, which must not cost a search its result if the terminal is closed."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def write(self, text: str) -> None:
        _write(self._stream, text)

    def __getattr__(self, name: str) -> object:
        return getattr(self._stream, name)


def _is_closed_terminal(stream: IO[AnyStr], error: OSError) -> bool:
    return error.errno == errno.EIO and stat.S_ISCHR(os.fstat(stream.fileno()).st_mode)


def _write(stream: IO[AnyStr], text: AnyStr) -> None:
    try:
        stream.write(text)
        stream.flush()
    except OSError as error:
        if not (is_closed_pipe(error) or _is_closed_terminal(stream, error)):
            raise
        # Nobody reads any more. The command goes on to write its files, and to its own exit code.
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
