"""The one-time compilation of kernels: announced, kept off the clock, and open to Ctrl-C."""

import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress

from numba.core import event

from mrtas_cli.model.control import Control, Status
from mrtas_cli.search.kernels.jit import cache_folder


class CompilationInterrupted(BaseException):
    """Not an `Exception`, because numba would wrap that in an error of its own."""


class _Watcher(event.Listener):  # type: ignore[misc]
    def __init__(self, control: Control, held: ExitStack) -> None:
        self.control, self.held = control, held
        self.began: float | None = None

    def on_start(self, _: object) -> None:
        if self.began is None:
            self.began = time.monotonic()
            self.control.report(Status("compiling"))
            self._wait_for_other_runs()
        self.on_end(_)

    def on_end(self, _: object) -> None:
        if self.control.interrupt.is_set():
            raise CompilationInterrupted

    def _wait_for_other_runs(self) -> None:
        """Two processes that write numba's index at once can pair a signature with the other's code."""
        from filelock import FileLock

        if (folder := cache_folder()) is None:
            return
        lock = FileLock(folder / "lock")
        while not (lock.is_locked or self.control.interrupt.is_set()):
            with suppress(TimeoutError):
                self.held.enter_context(lock.acquire(timeout=0.2))


@contextmanager
def compiling(control: Control) -> Iterator[None]:
    """Make the first call of every kernel in here. A time limit does not count what compiling them takes."""
    with ExitStack() as held:
        watcher = _Watcher(control, held)
        held.enter_context(event.install_listener("numba:run_pass", watcher))
        yield
    if watcher.began is not None:
        control.started += time.monotonic() - watcher.began
