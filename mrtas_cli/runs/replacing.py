"""Put a run's files into a folder all or not at all, and never over something that a person wrote.

No file system replaces several files in one step, so there are three:

1. The new files and a journal are written into a hidden draft. A kill leaves the old run untouched.
2. The draft is renamed to `PENDING`. From here on the folder holds the new run.
3. The files are moved into place. After a kill, whoever opens the folder next moves the rest.

The last file, which is pareto.json, takes the place of the old one in one step, so it is whole at every
moment. Other old files are first moved into `PENDING`, so that a move that fails can be undone.
"""

import atexit
import contextlib
import errno
import hashlib
import itertools
import json
import os
import shutil
import tempfile
import time
from collections.abc import Collection, Iterable, Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from mrtas_cli.formats.files import reason, write_durably
from mrtas_cli.runs.locking import lock_if_free
from mrtas_cli.wording.faults import Fault, InputError

DRAFTS = ".mrtas-*.tmp"
PENDING = ".mrtas-replacing"
# What a draft holds: the files that arrive, room for those that they replace, and the journal.
_NEW, _OLD, _JOURNAL = "new", "old", "journal.json"
# Moving the files takes a live process a few milliseconds.
_LONGEST_WAIT_SECONDS = 10


class _Journal(NamedTuple):
    # The names of the new files, in order.
    arriving: list[str]
    # The checksum of each file that may be deleted. One that was edited after a kill no longer matches.
    expendable: dict[str, str]


class _Move(NamedTuple):
    source: Path
    target: Path


class _UnfinishedError(InputError):
    """Some of the new run's files are in place, and the others cannot be moved."""


def replace_files(
    folder: Path, files: Mapping[str, bytes], stale: Iterable[Path], precious: Collection[str]
) -> dict[Path, Path]:
    """Write `files` and remove `stale`. The caller holds the folder's lock.

    A file named in `precious` gets another name instead of being replaced; those names are returned.
    """
    journal = _journal(folder, files, stale, precious)
    draft = _write_draft(folder, files, journal)
    done: list[_Move] = []
    try:
        for move in itertools.chain([_Move(draft, folder / PENDING)], _moves_left(folder, journal)):
            move.source.replace(move.target)
            done.append(move)
    except OSError as error:
        raise _undo(folder, draft, done, error) from None
    except BaseException:
        # Ctrl-C may fall between a move and its record, so only the way forward is sure.
        finish_replacing(folder)
        raise
    _tidy_up(folder, journal)
    # The only moves within the folder are the draft's, and those of files that were kept under another name.
    return {source: target for source, target in done if source.parent == target.parent and source != draft}


def readable_run(path: Path) -> Path:
    """Where to read `path`, which is a run folder or a file in one.

    That is `path` itself, unless a kill left the run half replaced and we may not move the rest. The new run
    is then read from a temporary copy.
    """
    try:
        recover(path)
    except _UnfinishedError as unfinished:
        try:
            return _in_copy_of_new_run(path)
        except OSError:
            raise unfinished from None
    return path


def recover(path: Path) -> None:
    """Make whole the run at `path`, a folder or a file in one, if it was being replaced during a kill."""
    folder = _folder_of(path)
    give_up = time.monotonic() + _LONGEST_WAIT_SECONDS
    while os.path.lexists(folder / PENDING / _JOURNAL):
        with lock_if_free(folder) as is_ours:
            if is_ours:
                finish_replacing(folder)
                return
        if time.monotonic() > give_up:
            raise InputError(Fault("another run is writing here", "Wait for it.", str(folder)))
        time.sleep(0.02)


def finish_replacing(folder: Path) -> None:
    """As `recover`, for a caller that holds the folder's lock."""
    if not os.path.lexists(folder / PENDING / _JOURNAL):
        return
    try:
        journal = _read_journal(folder / PENDING)
        for source, target in _moves_left(folder, journal):
            source.replace(target)
    except OSError as error:
        raise _unfinished(folder, error) from None
    _tidy_up(folder, journal)


def _journal(
    folder: Path, files: Mapping[str, bytes], stale: Iterable[Path], precious: Collection[str]
) -> _Journal:
    going = [*(folder / name for name in files), *stale]
    expendable = {path.name: _checksum(path) for path in going if _is_file(path)}
    for name in precious:
        # Nothing is lost if the new file is the same, so only one that differs is kept.
        is_replaced = name in files and name in expendable
        if is_replaced and expendable[name] != hashlib.sha256(files[name]).hexdigest():
            del expendable[name]
    return _Journal(list(files), expendable)


def _write_draft(folder: Path, files: Mapping[str, bytes], journal: _Journal) -> Path:
    """Write all that needs room on the disk, so that a full disk is met before the old run is touched."""
    draft = _draft_name(folder)
    contents = {draft / _NEW / name: content for name, content in files.items()}
    contents[draft / _JOURNAL] = json.dumps(journal._asdict()).encode()
    try:
        (draft / _NEW).mkdir(parents=True)
        (draft / _OLD).mkdir()
        for path, content in contents.items():
            write_durably(path, content)
    except OSError as error:
        shutil.rmtree(draft, ignore_errors=True)
        remedy = "Nothing in it was changed. Make room, or choose another folder with -o."
        raise InputError(Fault(f"cannot be written: {reason(error)}", remedy, str(folder))) from None
    _flush_folders(draft / _NEW, draft)
    return draft


def _read_journal(pending: Path) -> _Journal:
    """A run may come from anyone, so nothing in its journal may lead out of the folder."""
    try:
        stored = json.loads((pending / _JOURNAL).read_bytes())
        journal = _Journal(list(stored["arriving"]), dict(stored["expendable"]))
        are_names = all(Path(name).name == name != ".." for name in (*journal.arriving, *journal.expendable))
        has_links = any(path.is_symlink() for path in (pending, pending / _NEW, pending / _OLD))
        if journal.arriving and are_names and not has_links:
            return journal
    except (KeyError, RecursionError, TypeError, ValueError):
        pass
    raise InputError(Fault("is damaged", "Move it out of the folder, and solve again.", str(pending)))


def _moves_left(folder: Path, journal: _Journal) -> Iterator[_Move]:
    """Each move follows from what is on the disk once the one before is made, so any kill can be resumed."""
    new, old = folder / PENDING / _NEW, folder / PENDING / _OLD
    last = journal.arriving[-1]
    if not _is_file(new / last):
        # The last file is in place, and so all are.
        return

    def is_expendable(name: str) -> bool:
        return _is_file(folder / name) and _checksum(folder / name) == journal.expendable.get(name)

    _flush_folders(folder)
    for name in journal.expendable:
        if name not in journal.arriving and is_expendable(name):
            yield _Move(folder / name, old / name)
    for name in journal.arriving:
        place = folder / name
        if not _is_file(new / name):
            continue
        if is_expendable(name):
            if name != last:
                yield _Move(place, old / name)
        elif _is_file(place):
            yield _Move(place, _free_name(place.with_stem(f"{place.stem}-kept")))
        if name == last:
            # Its move says that all others are made, so they must reach the disk first.
            _flush_folders(new, folder)
        yield _Move(new / name, place)


def _undo(folder: Path, draft: Path, done: list[_Move], error: OSError) -> InputError:
    """Put the old run back, and the new one beside it. Returns the fault that says so."""
    try:
        for source, target in reversed(done):
            target.replace(source)
    except OSError:
        return _unfinished(folder, error)
    beside = draft / _NEW
    with contextlib.suppress(OSError):
        beside = beside.rename(_free_name(folder / "new-run"))
        shutil.rmtree(draft, ignore_errors=True)
    advice = "Make room." if error.errno == errno.ENOSPC else "Is it open in another program?"
    remedy = f"{advice} Nothing was replaced, and the new run is in {beside}."
    where = folder / Path(error.filename).name if done and error.filename else folder
    return InputError(Fault(f"cannot be replaced: {reason(error)}", remedy, str(where)))


def _unfinished(folder: Path, error: OSError) -> InputError:
    cause = f"the run here is half replaced, and the rest cannot be moved into place: {reason(error)}"
    remedy = (
        "Nothing is lost. Close any program that has its files open, or copy the whole folder to where "
        "you may write; then `mrtas show` finishes the work."
    )
    return _UnfinishedError(Fault(cause, remedy, str(folder)))


def _in_copy_of_new_run(path: Path) -> Path:
    """Where `path` is in a copy that lasts as long as this process. A user's own files are not copied."""
    folder = _folder_of(path)
    names = _read_journal(folder / PENDING).arriving
    if path != folder and path.name not in names:
        return path
    copy = Path(tempfile.mkdtemp(prefix="mrtas-"))
    atexit.register(shutil.rmtree, copy, ignore_errors=True)
    for name in names:
        waiting = folder / PENDING / _NEW / name
        shutil.copyfile(waiting if waiting.exists() else folder / name, copy / name)
    return copy / path.relative_to(folder)


def _folder_of(path: Path) -> Path:
    return path if os.path.isdir(path) else path.parent  # noqa: PTH112 (pathlib's raises on odd names)


def _tidy_up(folder: Path, journal: _Journal) -> None:
    """The run is whole, so what cannot be deleted does no harm, and the next run tries again."""
    _flush_folders(folder)
    with contextlib.suppress(OSError):
        # It is renamed before it is deleted, so that a half-deleted one is never taken for work that is left.
        (folder / PENDING).rename(_draft_name(folder))
        for draft in list(folder.glob(DRAFTS)):
            if not draft.is_dir():
                draft.unlink(missing_ok=True)
            # When release 0.2.0 was killed, it left a run directly in such a folder. That may be the only
            # copy, so a folder with a pareto.json at its top stays.
            elif not (draft / journal.arriving[-1]).exists():
                shutil.rmtree(draft, ignore_errors=True)


def _flush_folders(*folders: Path) -> None:
    """Make their entries outlast a power cut. Windows and some network file systems cannot."""
    for folder in folders:
        with contextlib.suppress(OSError):
            handle = os.open(folder, os.O_RDONLY)
            try:
                os.fsync(handle)
            finally:
                os.close(handle)


def _checksum(path: Path) -> str:
    """Empty for a file that cannot be read, such as a link to nothing."""
    try:
        return hashlib.sha256(path.read_bytes()).hexdigest()
    except OSError:
        return ""


def _is_file(path: Path) -> bool:
    return path.is_symlink() or path.is_file()


def _draft_name(folder: Path) -> Path:
    return folder / DRAFTS.replace("*", os.urandom(6).hex())


def _free_name(path: Path) -> Path:
    numbered = (path.with_stem(f"{path.stem}-{number}") for number in itertools.count(2))
    return next(name for name in itertools.chain([path], numbered) if not os.path.lexists(name))
