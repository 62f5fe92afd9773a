"""Ctrl-C, SIGTERM and SIGHUP all ask a command to stop, and it answers each in the same way."""

import signal
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from mrtas_cli.runtime.control import STOP_SIGNALS

# Wrappers such as `timeout` pass one signal on twice. So a second signal counts as a new request, to stop
# without waiting, only if it comes this long after the first.
_ECHO_SECONDS = 1.0


class _Request(NamedTuple):
    signal_number: int
    # On `time.monotonic`.
    time: float


# The signals that have come, in order. The first decides the exit code.
_requests: list[_Request] = []


def interrupt_on_signals() -> None:
    """From now on, a request to stop raises `KeyboardInterrupt`, whichever signal brings it."""
    for number in _heeded():
        signal.signal(number, _handler(_interrupt))


@contextmanager
def stopping_by(stop: Callable[[], None]) -> Iterator[None]:
    """Within this block the first request only calls `stop`, so that the work so far can be written."""
    _requests.clear()
    # A script's background job starts with Ctrl-C ignored, but `kill -INT` should still end its search.
    before = {number: signal.signal(number, _handler(stop)) for number in {*_heeded(), signal.SIGINT}}
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)


def exit_code() -> int:
    """128 plus the number of the signal that stopped the command, as shells report it."""
    return 128 + (_requests[0].signal_number if _requests else signal.SIGINT)


def _heeded() -> list[signal.Signals]:
    """A signal that the command was started to ignore, as by `nohup`, stays ignored."""
    return [number for number in STOP_SIGNALS if signal.getsignal(number) != signal.SIG_IGN]


def _handler(stop: Callable[[], None]) -> Callable[[int, object], None]:
    def handle(number: int, frame: object) -> None:
        _requests.append(_Request(number, time.monotonic()))
        if len(_requests) == 1:
            stop()
        elif _requests[-1].time - _requests[0].time > _ECHO_SECONDS:
            _interrupt()

    return handle


def _interrupt() -> None:
    raise KeyboardInterrupt
