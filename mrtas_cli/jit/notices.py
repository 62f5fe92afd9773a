"""What compiling has to tell the searches of this process: that it is under way, and what went wrong."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

REINSTALL = "Reinstall mrtas in a new environment to get a numba that it was tested with"

# Each is called when any thread begins or ends compiling, since all others then wait for it.
_watchers: list[Callable[[], None]] = []
# Whether each note has been passed on. Every kernel meets the same trouble, and the user hears of it once.
_notes: dict[str, bool] = {}
_NOTES_LOCK = threading.Lock()


@contextmanager
def watching(watcher: Callable[[], None]) -> Iterator[None]:
    _watchers.append(watcher)
    try:
        yield
    finally:
        _watchers.remove(watcher)


def tell_watchers() -> None:
    for watcher in list(_watchers):
        watcher()


def add_note(text: str) -> None:
    with _NOTES_LOCK:
        _notes.setdefault(text, False)


def pass_notes_to(listener: Callable[[str], None]) -> None:
    with _NOTES_LOCK:
        fresh = [text for text, is_passed in _notes.items() if not is_passed]
        _notes.update(dict.fromkeys(fresh, True))
    for text in fresh:
        listener(text)


def describe(error: Exception) -> str:
    """In one line, though numba's errors run to pages."""
    first_line = str(error).strip().partition("\n")[0]
    return f"{type(error).__name__}: {first_line}"
