"""Finding a bundled file, reading one within the size limit, and writing one without leaving half of it."""

import contextlib
import errno
import functools
import os
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import BinaryIO

from mrtas_cli.formats.limits import MEGABYTE, MOST_FILE_BYTES
from mrtas_cli.wording.faults import Fault, InputError

# As text, this stands for standard input and is never a path. A file of that name is reached as ./-.
STDIN = "-"
_PACKAGE = Path(__file__).parent.parent
# A wheel holds them inside the package, a checkout beside it.
FOLDER = _PACKAGE / "scenarios" if (_PACKAGE / "scenarios").is_dir() else _PACKAGE.parent / "scenarios"
SCHEMA_FILE = FOLDER / "scenario.schema.json"


def is_events_file(path: Path) -> bool:
    return path.stem.endswith("-events")


def bundled_names() -> list[str]:
    return sorted(path.stem for path in FOLDER.glob("*.yaml") if not is_events_file(path))


def bundled_file(name: str) -> Path | None:
    """The file called `name`, with or without `.yaml`."""
    files = {path.name: path for path in FOLDER.iterdir() if path.suffix in (".yaml", ".xlsx")}
    return files.get(name) or files.get(f"{name}.yaml")


def label_of(source: str | Path) -> str:
    """What messages call a source. Bytes of its name that are no text could not be written to a file."""
    return "stdin" if source == STDIN else str(source).encode(errors="replace").decode()


def read_bytes(source: str | Path, limit: int = MOST_FILE_BYTES) -> bytes:
    """The content of a file, or of standard input for `-`."""
    where = label_of(source)
    try:
        if source == STDIN:
            content = piped_bytes(limit)
        else:
            with Path(source).open("rb") as file:
                content = _read_past(limit, file, bytearray())
    except OSError as error:
        cause = f"cannot be read: {reason(error)}"
        raise InputError(Fault(cause, "Give the path of a file that you may read.", where)) from None
    if len(content) > limit:
        cause = f"the file is too large: the limit is {limit // MEGABYTE} MB"
        raise InputError(Fault(cause, "Remove what the mission does not need, or split it.", where))
    return content


def piped_bytes(limit: int) -> bytes:
    """Standard input from its start, to its end or somewhat past `limit`. It can be asked for again."""
    if sys.stdin is None or sys.stdin.isatty():
        raise InputError(Fault("nothing is piped in", "Pipe a file in, or give its path.", label_of(STDIN)))
    return _read_past(limit, sys.stdin.buffer, _read_so_far(sys.stdin))


def refuse_two_from_stdin(**sources: object) -> None:
    """The keywords say what each source is, in words for a message."""
    piped = [what for what, source in sources.items() if source == STDIN]
    if len(piped) > 1:
        cause = f"only one file can be piped in, but - is given for the {' and for the '.join(piped)}"
        raise InputError(Fault(cause, "Give the path of one of them.", label_of(STDIN)))


@functools.lru_cache(maxsize=1)
def _read_so_far(stream: object) -> bytearray:
    """The cache gives the same buffer for as long as the stream is the same, since a pipe cannot rewind."""
    return bytearray()


def _read_past(limit: int, stream: BinaryIO, content: bytearray) -> bytes:
    """Add to `content` in pieces, since asking for `limit` bytes at once would set that much memory aside."""
    while len(content) <= limit and (piece := stream.read(1 << 16)):
        content += piece
    return bytes(content)


def refuse_existing(path: Path, force: bool) -> None:
    if not force and os.path.lexists(path):
        raise InputError(
            Fault("already exists", "Choose another name, or replace it with --force.", label_of(path))
        )


def write_atomic(path: Path, content: str | bytes) -> None:
    """Replace `path` in one step, making its folder if need be. Text is written as UTF-8."""
    write_together({path: content.encode() if isinstance(content, str) else content})


def write_together(files: Mapping[Path, bytes]) -> None:
    """Replace files that belong together. If one of them cannot be written, all stay as they were."""
    drafts = {path: _hidden_beside(path) for path in files}
    # The last file needs no copy, since nothing can fail once it is in place.
    copies = {path: _hidden_beside(path) for path in list(files)[:-1] if os.path.isfile(path)}  # noqa: PTH113
    replaced: list[Path] = []
    try:
        for path, content in files.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            write_durably(drafts[path], content)
        for path, copy in copies.items():
            write_durably(copy, path.read_bytes())
        for path, draft in drafts.items():
            draft.replace(path)
            replaced.append(path)
    except OSError as error:
        cause = f"cannot be written: {reason(error)}"
        remedy = "Make room." if error.errno == errno.ENOSPC else "Choose a place where you may write."
        raise InputError(Fault(cause, remedy, label_of(path))) from None
    finally:
        if len(replaced) < len(files):
            # If this raises, the copies stay, since one of them is all that is left of an old file.
            for path in replaced:
                _put_back(path, copies.get(path))
        for leftover in (*drafts.values(), *copies.values()):
            with contextlib.suppress(OSError):
                leftover.unlink()


def _hidden_beside(path: Path) -> Path:
    return path.parent / f".mrtas-{os.urandom(6).hex()}.tmp"


def _put_back(path: Path, copy: Path | None) -> None:
    """Undo the writing of `path`. There is no `copy` if no file was there before."""
    if copy is None:
        with contextlib.suppress(OSError):
            path.unlink()
        return
    try:
        copy.replace(path)
    except OSError as error:
        cause = (
            f"was replaced, though a file that goes with it was not, and cannot be put back: {reason(error)}"
        )
        raise InputError(Fault(cause, f"Its old content is in {label_of(copy)}.", label_of(path))) from None


def write_durably(path: Path, content: bytes) -> None:
    """Wait for the disk. Otherwise a power cut can leave a renamed draft empty, in place of a good file."""
    path.write_bytes(content)
    with path.open("r+b") as file:
        os.fsync(file.fileno())


def reason(error: OSError) -> str:
    """The system's own words, to go inside a sentence."""
    return (error.strerror or str(error)).lower()
