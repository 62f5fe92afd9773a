"""How a caller watches a running search and stops it."""

import signal
import threading
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

# Ctrl-C sends SIGINT. `kill`, `timeout` and job schedulers send SIGTERM. Closing the terminal sends SIGHUP,
# which Windows lacks.
STOP_SIGNALS = tuple(
    signal.Signals[name] for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)
)

# Where notes go from a search whose caller names no listener.
_default_listener: ContextVar[Callable[[str], None]] = ContextVar("note_listener", default=warnings.warn)


class Status(NamedTuple):
    """How far a search has come.

    `done` is the share of the stage that is over, from 0 to 1. `plans` is the size of the front so far, and
    `fastest` and `leanest` are its least MCT and its least RC.
    """

    stage: Literal["compiling", "searching", "proving"]
    done: float = 0.0
    plans: int = 0
    fastest: float | None = None
    leanest: float | None = None


@dataclass
class Control:
    """What passes between a search and its caller while the search runs."""

    # When the time limit began to count, on `time.monotonic`. Time spent compiling moves it forward.
    started: float = field(default_factory=time.monotonic)
    # Setting it ends the search after its current step, with the best front so far.
    interrupt: threading.Event = field(default_factory=threading.Event)
    # It is told how far the search has come.
    report: Callable[[Status], None] = lambda status: None
    # It is told of what slows the search down and changes no plan, such as compiled code that cannot be kept.
    note: Callable[[str], None] = field(default_factory=_default_listener.get)

    def elapsed(self) -> float:
        return time.monotonic() - self.started


@contextmanager
def collecting_notes() -> Iterator[list[str]]:
    """Gather the notes of the searches that this thread starts meanwhile, in place of warning of them."""
    notes: list[str] = []
    token = _default_listener.set(notes.append)
    try:
        yield notes
    finally:
        _default_listener.reset(token)
