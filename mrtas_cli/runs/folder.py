"""The run folder: choose it, write it, read it back."""

import contextlib
import itertools
import os
import re
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path

from mrtas_cli.formats.files import STDIN, reason
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.plans.result import Result
from mrtas_cli.runs.locking import locked
from mrtas_cli.runs.lone_results import is_lone_result
from mrtas_cli.runs.names import (
    ALWAYS_WRITTEN,
    COAST,
    HISTORY,
    POPULATIONS,
    RESULT,
    SCENARIO,
    SCHEDULES,
    SOMETIMES_WRITTEN,
)
from mrtas_cli.runs.replacing import DRAFTS, finish_replacing, readable_run, recover, replace_files
from mrtas_cli.runs.stamp import is_untouched, stamped
from mrtas_cli.wording.escapes import escaped_json
from mrtas_cli.wording.faults import Fault, InputError


def prepare_folder(path: Path | None, name: str, force: bool) -> Path:
    """Make sure, before any search, that a run can be written. With no `path`, a new folder under runs/."""
    if path == Path(STDIN):
        cause = "a run is a folder of several files, so it cannot go to standard output"
        raise InputError(Fault(cause, "Give --json to print the result, and -o a folder or none.", "-o -"))
    try:
        folder = _new_folder(name) if path is None else path
        if os.path.lexists(folder) and not folder.is_dir():
            raise InputError(Fault("is a file, not a folder", "Choose another folder with -o.", str(folder)))
        folder.mkdir(parents=True, exist_ok=True)
        recover(folder)
        if not force and any(not entry.match(DRAFTS) for entry in folder.iterdir()):
            remedy = "Choose another folder, or replace the run in it with --force."
            raise InputError(Fault("the folder is not empty", remedy, str(folder)))
        if blocked := [folder / file for file in ALWAYS_WRITTEN if (folder / file).is_dir()]:
            raise InputError(
                Fault("is a folder, where a file must go", "Move it.", str(at)) for at in blocked
            )
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        cause = f"cannot be written: {reason(error)}"
        raise InputError(Fault(cause, "Choose another folder with -o.", str(path or "runs"))) from None
    return folder


@contextlib.contextmanager
def reserved_folder(path: Path | None, name: str, force: bool) -> Iterator[Path]:
    """`prepare_folder`, kept from other runs meanwhile. A run that writes nothing leaves no folder."""
    wanted = path or Path("runs")
    # The folders that do not exist yet, from the innermost outward, which is the order to remove them in.
    made = [folder for folder in (wanted, *wanted.parents) if not os.path.lexists(folder)]
    folder = prepare_folder(path, name, force)
    with locked(folder):
        try:
            yield folder
        except BaseException:
            with contextlib.suppress(OSError):
                for unused in made if path else [folder, *made]:
                    unused.rmdir()
            raise


@contextlib.contextmanager
def run_folder(path: Path | None, name: str, force: bool) -> Iterator[Path]:
    """A reserved folder for one run. Even `force` does not take the place of someone's scenario.yaml."""
    with reserved_folder(path, name, force) as folder:
        if os.path.lexists(folder / SCENARIO) and not _holds_run(folder):
            cause = "the run would replace this file, which mrtas did not write"
            raise InputError(Fault(cause, "Choose another folder with -o.", str(folder / SCENARIO)))
        yield folder


def refuse_unsavable(scenario: Scenario) -> None:
    """Say before any search if the run's scenario.yaml would be too large to read."""
    from mrtas_cli.runs.scenario_files import run_scenario_yaml

    run_scenario_yaml(scenario)


def write_run(
    result: Result, folder: Path, document: str | None = None, note: Callable[[str], None] = lambda text: None
) -> None:
    """`document` is `result_json(result)`, for a caller that has it already."""
    from mrtas_cli.runs import tables
    from mrtas_cli.runs.document import result_json
    from mrtas_cli.runs.scenario_files import run_scenario_yaml
    from mrtas_cli.views.front import charts_text

    files: dict[str, bytes] = {
        SCENARIO: stamped(run_scenario_yaml(result.scenario)),
        **(result.scenario.coast.files(COAST) if result.scenario.coast else {}),
        "pareto.csv": tables.pareto_csv(result),
        "chromosomes.csv": tables.chromosomes_csv(result),
        SCHEDULES: tables.schedules_csv(result.scenario, result.plans),
        HISTORY: tables.history_csv(result),
        "gantt.txt": "\n".join([*charts_text(result), ""]).encode(),
        **({POPULATIONS: tables.populations_csv(result)} if result.populations else {}),
        # Last, so that a folder that has it is whole.
        RESULT: escaped_json(document or result_json(result)).encode(),
    }
    _keep_readable(files, folder, note)
    finish_replacing(folder)
    if _holds_run(folder):
        stale = [path for pattern in SOMETIMES_WRITTEN for path in folder.glob(pattern)]
        # The coast may be the user's only copy, which the earlier run found there.
        precious = [COAST] if is_untouched(folder / SCENARIO) else [COAST, SCENARIO]
    else:
        # Where no run was, files of these names are somebody else's.
        stale, precious = [], list(files)
    for path, kept in replace_files(folder, files, stale, precious).items():
        note(f"{path} may hold your own work, so it was kept as {kept.name}")


def read_run(source: str | Path) -> Result:
    """The result in a run folder, given the folder or its pareto.json; or a result that is on its own.

    That is one on standard input (`-`), or one that a script has saved under another name.
    """
    from mrtas_cli.runs.stored import read_lone_result, read_result

    if has_no_folder(source):
        return read_lone_result(source)
    file = result_file(Path(source))
    return read_result(file, *(file.with_name(name) for name in (SCENARIO, HISTORY, POPULATIONS)))


def has_no_folder(run: str | Path) -> bool:
    """Whether what is given as a run comes through a pipe, or is a result on its own."""
    return run == STDIN or is_lone_result(run) or Path(run).is_fifo()


def result_file(path: Path) -> Path:
    path = readable_run(path)
    file = path / RESULT if path.is_dir() else path
    if not file.exists():
        cause = f"this is not a run folder: it has no {RESULT}" if path.is_dir() else "there is no such run"
        inside = sorted(path.glob(f"*/{RESULT}"), key=lambda found: found.stat().st_mtime)
        remedy = (
            f"The latest run in it is {inside[-1].parent}."
            if inside
            else "Give a folder that `mrtas solve` wrote."
        )
        raise InputError(Fault(cause, remedy, str(path)))
    return file


def _keep_readable(files: dict[str, bytes], folder: Path, note: Callable[[str], None]) -> None:
    """Keep the files within the reader's limit, which can be tested only after the search.

    The records of the search are cut short, since a run can do without them. The plans cannot be.
    """
    from mrtas_cli.formats.limits import MEGABYTE, MOST_RUN_FILE_BYTES

    cause = f"would be too large to read again: the limit is {MOST_RUN_FILE_BYTES // MEGABYTE} MB"
    for name in (HISTORY, POPULATIONS):
        if len(content := files.get(name, b"")) > MOST_RUN_FILE_BYTES:
            files[name] = _whole_generations(content, MOST_RUN_FILE_BYTES)
            note(f"{folder / name} {cause}. Its later generations were left out.")
    for name in (RESULT, SCHEDULES):
        if len(files[name]) > MOST_RUN_FILE_BYTES:
            raise InputError(Fault(cause, "Ask for fewer plans with --max-plans.", str(folder / name)))


def _whole_generations(table: bytes, most_bytes: int) -> bytes:
    """The rows before the generation in which `most_bytes` are reached. Each row starts with its number."""
    line_break = table.rindex(b"\n", 0, most_bytes)
    # Such as b"\n12,", which comes before every row of generation 12.
    row_opening = table[line_break : table.index(b",", line_break) + 1]
    return table[: table.index(row_opening) + 1]


def _holds_run(folder: Path) -> bool:
    return (folder / RESULT).exists() or is_untouched(folder / SCENARIO)


def _new_folder(name: str) -> Path:
    Path("runs").mkdir(exist_ok=True)
    slug = re.sub(r"[^a-z0-9]+", "-", name.lower())[:40].strip("-") or "run"
    stem = f"{slug}-{time.strftime('%Y%m%d-%H%M%S')}"
    for attempt in itertools.count(1):
        folder = Path("runs", stem if attempt == 1 else f"{stem}-{attempt}")
        with contextlib.suppress(FileExistsError):
            folder.mkdir()
            break
    return folder
