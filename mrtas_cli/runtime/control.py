"""How a caller watches a running search and stops it."""

import signal
import threading
import time
import warnings
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

# Ctrl-C; `kill`, `timeout` or a job scheduler; a terminal that is closed. Windows lacks the last.
STOP_SIGNALS = tuple(
    signal.Signals[name] for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)
)


class Status(NamedTuple):
    """`done` is the share of the stage that is over, from 0 to 1."""

    stage: Literal["compiling", "searching", "proving"]
    done: float = 0.0
    plans: int = 0
    fastest: float | None = None
    leanest: float | None = None


@dataclass
class Control:
    """A time limit counts from `started` (on `time.monotonic`); compilation moves that forward.

    Setting `interrupt` ends the search after its current step, with the best front so far.
    `note` hears of what slows the search down and changes no plan, such as compiled code that cannot be kept.
    """

    started: float = field(default_factory=time.monotonic)
    interrupt: threading.Event = field(default_factory=threading.Event)
    report: Callable[[Status], None] = lambda status: None
    note: Callable[[str], None] = warnings.warn

    def elapsed(self) -> float:
        return time.monotonic() - self.started
