"""Reads a scenario from any source: finds the file, tells its format, and validates what it holds."""

import gc
import os
import re
import weakref
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from mrtas_cli.formats.document import Document, Precedence
from mrtas_cli.formats.files import STDIN, bundled_file, bundled_names, is_events_file, label_of, read_bytes
from mrtas_cli.formats.parsers.imopse import is_imopse, read_imopse
from mrtas_cli.formats.parsers.job_shop import is_job_shop, read_job_shop
from mrtas_cli.formats.parsers.yaml_nodes import parse_yaml
from mrtas_cli.formats.save import scenario_data
from mrtas_cli.formats.text import Note, decode_text, ignore
from mrtas_cli.formats.validation.build import build_scenario, task_ids
from mrtas_cli.formats.values import suggestion
from mrtas_cli.mission.coast import Coast
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.wording.faults import Fault, InputError

if TYPE_CHECKING:
    from mrtas_cli.formats.tables.grid.sheets import Sheet

# A zip file, and the container of .xls files and of workbooks with a password.
WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_YAML_START = re.compile(
    r"""\A\s*[{[]|^ *["']?(tasks|usvs)["']? *: *($|[#&[])""", re.IGNORECASE | re.MULTILINE
)

# The scenarios that were read here, by `id`. Being frozen, they stay valid.
_VALID: weakref.WeakValueDictionary[int, Scenario] = weakref.WeakValueDictionary()


def load_scenario(
    source: str | Path,
    *,
    precedence: str | Path | None = None,
    note: Note = ignore,
    with_coast: bool = True,
    in_run: bool = False,
    coast: Coast | None = None,
) -> Scenario:
    """The scenario in a file, under a bundled name, or on standard input (`-`).

    `precedence` is a table of edges or a 0/1 matrix. `note` is told what is of interest but no warning.
    `in_run` is for the scenario of a stored run. `coast` takes the place of any that the scenario names.
    Raises `InputError` with every fault found.
    """
    found = find_source(source, note)
    folder = Path(found).parent if with_coast else None
    return parse_scenario(read_bytes(found), label_of(source), precedence, note, folder, in_run, coast)


def parse_scenario(
    content: bytes,
    label: str,
    precedence: str | Path | None = None,
    note: Note = ignore,
    folder: Path | None = None,
    in_run: bool = False,
    coast: Coast | None = None,
) -> Scenario:
    """The scenario in a file's content. The format is told from that, and from `label` only in doubt.

    Unless a `coast` is given, its own is read from `folder`, and left out without one.
    """
    # Warnings of a guessed encoding arise before there is a document to hold them.
    guesses: list[str] = []
    with _collector_paused():
        document, sources = _read_document(content, label, note, guesses.append)
        if precedence is not None:
            from mrtas_cli.formats.tables.readers.scenario import read_precedence

            sheets = read_sheets(read_bytes(precedence), label_of(precedence), guesses.append)
            sources = [*(sources or ()), *read_precedence(sheets, list(task_ids(document)), document, note)]
        document.warnings[:0] = guesses
        try:
            scenario = build_scenario(document, sources or (), partial(_read_coast, folder, in_run), coast)
        except InputError:
            # What was passed over often explains a fault.
            for text in document.all_warnings():
                note(text)
            raise
    _VALID[id(scenario)] = scenario
    if sources is not None and not any(task.after for task in scenario.tasks):
        note(
            f"No precedence was found in {label}, so the tasks may run in any order. "
            "Add a Predecessors column, or give --precedence FILE."
        )
    return scenario


def validated(scenario: Scenario) -> Scenario:
    """A scenario built or changed in Python, as it would be read from a file. Raises `InputError`."""
    if _VALID.get(id(scenario)) is scenario:
        return scenario
    with _collector_paused():
        try:
            document = Document("", scenario_data(scenario))
        except (AttributeError, KeyError, OverflowError, TypeError, ValueError) as error:
            remedy = "Build it of the types that Scenario, Task and Usv declare."
            raise InputError(
                Fault(f"the scenario holds a value of the wrong type ({error})", remedy)
            ) from None
        read = build_scenario(document, (), lambda name: scenario.coast)
    known = scenario.warnings
    new = [text for text in read.warnings if not any(old.endswith(text) for old in known)]
    valid = scenario if read == scenario and not new else replace(read, warnings=(*known, *new))
    _VALID[id(valid)] = valid
    return valid


def _read_coast(folder: Path | None, in_run: bool, name: str) -> Coast | None:
    if folder is None:
        return None
    from mrtas_cli.land.coast import read_coast

    return read_coast(folder / name, in_run)


def _read_document(
    content: bytes, label: str, note: Note, warn: Note
) -> tuple[Document, list[Precedence] | None]:
    """The document and, if it came from tables, the precedence that stood apart from its tasks."""
    if not content.startswith(WORKBOOK_MARKS):
        text = decode_text(content, label, warn)
        if is_job_shop(text):
            return read_job_shop(text, label), None
        if is_imopse(text):
            return read_imopse(text, label), None
        if _is_yaml(text, Path(label).suffix.lower()):
            return parse_yaml(text, label), None
        content = text.encode()
    from mrtas_cli.formats.tables.readers.scenario import read_tables

    return read_tables(read_sheets(content, label, warn), label, note)


def _is_yaml(text: str, suffix: str) -> bool:
    if suffix in (".yaml", ".yml", ".json") or not text.strip():
        return True
    return bool(_YAML_START.search(text, 0, 100_000)) and suffix not in (".csv", ".tsv")


def read_sheets(content: bytes, label: str, warn: Note) -> "list[Sheet]":
    if content.startswith(WORKBOOK_MARKS):
        from mrtas_cli.formats.tables.xlsx.workbook import workbook_sheets

        return workbook_sheets(content, label)
    from mrtas_cli.formats.tables.grid.csv_files import csv_sheet

    return [csv_sheet(decode_text(content, label, warn), label)]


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
        nearby = [label_of(path) for path in Path(name).parent.iterdir() if str(path) != name]
        cause = "this is a folder, not a scenario" if Path(name).is_dir() else "no such file"
    except OSError:
        nearby, cause = [], "no such file"
    near = suggestion(name, [*nearby[:2000], *bundled_names()], cutoff=0.8)
    raise InputError(
        Fault(cause, near or f"Give a file, or one of: {', '.join(bundled_names())}.", label_of(name))
    )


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
