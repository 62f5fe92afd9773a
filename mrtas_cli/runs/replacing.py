"""Put a run's files into a folder all or not at all, and never over something that a person wrote."""

import hashlib
import itertools
import os
import shutil
from collections.abc import Collection, Iterable, Mapping
from pathlib import Path

from mrtas_cli.model.faults import Fault, InputError

DRAFTS = ".mrtas-*.tmp"
_STAMP = "# Written by mrtas, checksum {}. If you edit this file, --force keeps a copy of it.\n"


def stamped(yaml: str) -> bytes:
    """With a first line by which `is_untouched` knows it."""
    return _stamp(body := yaml.encode()) + body


def is_untouched(file: Path) -> bool:
    try:
        first, _, body = file.read_bytes().partition(b"\n")
    except OSError:
        return False
    return first + b"\n" == _stamp(body)


def replace_files(
    folder: Path, files: Mapping[str, bytes], stale: Iterable[Path], precious: Collection[str]
) -> dict[Path, Path]:
    """Write `files` and remove `stale`. The last of `files` is the first to go and the last to come.

    A file named in `precious` gets another name instead of being replaced; those names are returned.
    """
    new, old = (folder / DRAFTS.replace("*", os.urandom(6).hex()) for _ in range(2))
    kept = {
        path: _free_name(path.with_stem(f"{path.stem}-kept"))
        for name in precious
        if name in files and (path := folder / name).is_file() and path.read_bytes() != files[name]
    }
    going = dict.fromkeys([*(folder / name for name in reversed(list(files))), *stale])
    moves = [(path, kept.get(path, old / path.name)) for path in going if path.is_symlink() or path.is_file()]
    moves += [(new / name, folder / name) for name in files]
    _draft(new, old, files)
    done: list[tuple[Path, Path]] = []
    try:
        for source, target in moves:
            source.replace(target)
            done.append((source, target))
    except BaseException as error:
        for source, target in reversed(done):
            target.replace(source)
        old.rmdir()
        beside = new.rename(_free_name(folder / "new-run"))
        if not isinstance(error, OSError):
            raise
        remedy = f"Is it open in another program? Nothing was replaced, and the new run is in {beside}."
        where = str(folder / moves[len(done)][0].name)
        raise InputError(Fault(f"cannot be replaced: {reason(error)}", remedy, where)) from None
    for draft in list(folder.glob(DRAFTS)):
        if draft.is_dir():
            shutil.rmtree(draft, ignore_errors=True)
        else:
            draft.unlink(missing_ok=True)
    return kept


def reason(error: OSError) -> str:
    return (error.strerror or str(error)).lower()


def _draft(new: Path, old: Path, files: Mapping[str, bytes]) -> None:
    """All that needs room on the disk, before anything is touched."""
    try:
        new.mkdir(parents=True)
        for name, content in files.items():
            (new / name).write_bytes(content)
        old.mkdir()
    except OSError as error:
        shutil.rmtree(new, ignore_errors=True)
        remedy = "Nothing in it was changed. Make room, or choose another folder with -o."
        raise InputError(Fault(f"cannot be written: {reason(error)}", remedy, str(new.parent))) from None


def _free_name(path: Path) -> Path:
    numbered = (path.with_stem(f"{path.stem}-{number}") for number in itertools.count(2))
    return next(name for name in itertools.chain([path], numbered) if not os.path.lexists(name))


def _stamp(body: bytes) -> bytes:
    return _STAMP.format(hashlib.sha256(body).hexdigest()[:12]).encode()
