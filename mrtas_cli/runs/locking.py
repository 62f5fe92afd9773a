"""Keep a folder from other processes. The lock leaves no file in it, however the process ends."""

import contextlib
import hashlib
import os
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from mrtas_cli.wording.faults import Fault, InputError


@contextlib.contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Raises `InputError` if another process has the folder."""
    with lock_if_free(folder) as is_ours:
        if not is_ours:
            remedy = "Wait for it, or choose another folder with -o."
            raise InputError(Fault("another run is writing here", remedy, str(folder)))
        yield


@contextlib.contextmanager
def lock_if_free(folder: Path) -> Iterator[bool]:
    """Gives whether the folder was free, and so is ours."""
    with contextlib.ExitStack() as held:
        is_ours = True
        try:
            if sys.platform == "win32":
                from filelock import FileLock

                # Windows cannot lock a folder, so a file elsewhere stands for it.
                name = hashlib.sha256(os.fsencode(os.path.normcase(folder.resolve()))).hexdigest()[:16]
                held.enter_context(FileLock(Path(tempfile.gettempdir(), f"mrtas-{name}.lock"), timeout=0))
            else:
                import fcntl

                handle = os.open(folder, os.O_RDONLY)
                held.callback(os.close, handle)
                fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except (BlockingIOError, TimeoutError):
            is_ours = False
        except OSError:
            pass  # Some network file systems have no locks.
        yield is_ours
