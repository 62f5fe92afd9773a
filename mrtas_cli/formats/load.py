"""Reads a scenario from any source: finds the file, tells its format, and validates what it holds."""

import gc
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from mrtas_cli.formats.build import build_scenario
from mrtas_cli.formats.bundled import bundled_file, bundled_names, is_events_file
from mrtas_cli.formats.files import STDIN, label_of, read_bytes
from mrtas_cli.formats.text import Note, decode_text, ignore
from mrtas_cli.formats.values import suggestion
from mrtas_cli.formats.yaml_nodes import parse_yaml
from mrtas_cli.model.faults import Fault, InputError
from mrtas_cli.model.scenario import Scenario


def load_scenario(
    source: str | Path, *, precedence: str | Path | None = None, note: Note = ignore
) -> Scenario:
    """The scenario in a file, under a bundled name, or on standard input (`-`).

    `precedence` is a table of edges or a 0/1 matrix. `note` is told what was assumed or passed over.
    Raises `InputError` with every fault found.
    """
    path = find_source(source, note)
    label = label_of(source)
    with _collector_paused():
        document = parse_yaml(decode_text(read_bytes(path), label, note), label)
        return build_scenario(document, [], note)


def find_source(source: str | Path, note: Note = ignore) -> str | Path:
    """`source` itself, or the bundled scenario that it names if there is no such file."""
    name = str(source)
    if name == STDIN:
        return STDIN
    if os.path.exists(name) and not os.path.isdir(name):  # noqa: PTH110, PTH112 (pathlib's raise on odd names)
        return source
    if (bundled := bundled_file(name)) and not is_events_file(bundled):
        note(f"Using the bundled scenario {bundled.name}.")
        return bundled
    try:
        nearby = [str(path) for path in Path(name).parent.iterdir() if str(path) != name]
        cause = "this is a folder, not a scenario" if Path(name).is_dir() else "no such file"
    except OSError:
        nearby, cause = [], "no such file"
    near = suggestion(name, [*nearby[:2000], *bundled_names()], cutoff=0.8)
    raise InputError(Fault(cause, near or f"Give a file, or one of: {', '.join(bundled_names())}.", name))


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Reading makes millions of objects and no cycles; looking for cycles would double its time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
