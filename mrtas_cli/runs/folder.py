"""The run folder: choose it, write it, read it back."""

import contextlib
import itertools
import os
import re
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from mrtas_cli.formats.files import write_atomic
from mrtas_cli.model.faults import Fault, InputError
from mrtas_cli.model.result import Result

RESULT, SCENARIO, SCHEDULES = "pareto.json", "scenario.yaml", "schedules.csv"
HISTORY, POPULATIONS = "history.csv", "populations.csv"
ALWAYS_WRITTEN = RESULT, SCENARIO, SCHEDULES, HISTORY, "pareto.csv", "chromosomes.csv", "gantt.txt"
_SOMETIMES_WRITTEN = (
    POPULATIONS,
    *("report.html", "plans.xlsx", "routes.geojson", "routes.gpx"),
    *(f"{picture}.{kind}" for picture in ("front", "gantt", "precedence") for kind in ("png", "svg")),
)
_DRAFTS = ".mrtas-*.tmp"


def prepare_folder(path: Path | None, name: str, force: bool) -> Path:
    """Make sure, before any search, that a run can be written. With no `path`, a new folder under runs/."""
    try:
        folder = _new_folder(name) if path is None else path
        if os.path.lexists(folder) and not folder.is_dir():
            raise InputError(Fault("is a file, not a folder", "Choose another folder with -o.", str(folder)))
        folder.mkdir(parents=True, exist_ok=True)
        if not force and any(not entry.match(_DRAFTS) for entry in folder.iterdir()):
            remedy = "Choose another folder, or replace the run in it with --force."
            raise InputError(Fault("the folder is not empty", remedy, str(folder)))
        if blocked := [folder / file for file in ALWAYS_WRITTEN if (folder / file).is_dir()]:
            raise InputError(
                Fault("is a folder, where a file must go", "Move it.", str(at)) for at in blocked
            )
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        cause = f"cannot be written: {(error.strerror or str(error)).lower()}"
        raise InputError(Fault(cause, "Choose another folder with -o.", str(path or "runs"))) from None
    return folder


def refuse_to_replace_input(folder: Path, source: Path) -> None:
    """A mission that happens to be called scenario.yaml is the user's, unless it lies in a run."""
    if source.resolve() == (folder / SCENARIO).resolve() and not (folder / RESULT).exists():
        raise InputError(
            Fault("the run would replace its own input", "Choose another folder with -o.", str(source))
        )


@contextlib.contextmanager
def reserved_folder(path: Path | None, name: str, force: bool) -> Iterator[Path]:
    """`prepare_folder`, kept from other runs meanwhile. A run that writes nothing leaves no folder."""
    wanted = path or Path("runs")
    made = [folder for folder in (wanted, *wanted.parents) if not os.path.lexists(folder)]
    folder = prepare_folder(path, name, force)
    with _locked(folder):
        try:
            yield folder
        except BaseException:
            with contextlib.suppress(OSError):
                for unused in made if path else [folder, *made]:
                    unused.rmdir()
            raise


def write_run(result: Result, folder: Path, document: str | None = None) -> None:
    """`document` is `result_json(result)`, for a caller that has it already."""
    from mrtas_cli.formats.save import scenario_yaml
    from mrtas_cli.runs import tables
    from mrtas_cli.runs.document import result_json
    from mrtas_cli.views.front import charts_text

    files: dict[str, str | bytes] = {
        SCENARIO: scenario_yaml(result.scenario),
        "pareto.csv": tables.pareto_csv(result),
        "chromosomes.csv": tables.chromosomes_csv(result),
        SCHEDULES: tables.schedules_csv(result.scenario, result.plans),
        HISTORY: tables.history_csv(result),
        "gantt.txt": "\n".join([*charts_text(result), ""]),
        **({POPULATIONS: tables.populations_csv(result)} if result.populations else {}),
        # Last, so that a folder that has it is whole.
        RESULT: document or result_json(result),
    }
    # Where no run was, files of these names are somebody else's.
    stale = [folder / file for file in (*_SOMETIMES_WRITTEN, RESULT)] if (folder / RESULT).exists() else []
    for path in (*stale, *folder.glob(_DRAFTS)):
        if not path.is_dir():
            path.unlink(missing_ok=True)
    for file, content in files.items():
        write_atomic(folder / file, content)


def read_run(path: Path) -> Result:
    """The result in a run folder, given the folder or its pareto.json."""
    from mrtas_cli.runs.stored import read_result

    file = result_file(path)
    return read_result(file, *(file.with_name(name) for name in (SCENARIO, HISTORY, POPULATIONS)))


def result_file(path: Path) -> Path:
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


@contextlib.contextmanager
def _locked(folder: Path) -> Iterator[None]:
    """A lock on the folder itself leaves no file behind, however the run ends."""
    with contextlib.ExitStack() as held:
        if sys.platform != "win32":
            import fcntl

            handle = os.open(folder, os.O_RDONLY)
            held.callback(os.close, handle)
            try:
                fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                remedy = "Wait for it, or choose another folder with -o."
                raise InputError(Fault("another run is writing here", remedy, str(folder))) from None
            except OSError:
                pass  # Some network file systems have no locks.
        yield
