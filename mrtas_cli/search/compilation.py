"""The one-time compilation of kernels: announced, and kept off the clock."""

import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from numba.core import event

from mrtas_cli.model.control import Control, Status
from mrtas_cli.search.kernels.jit import cache_folder


class _Watcher(event.Listener):  # type: ignore[misc]
    def __init__(self, control: Control, held: ExitStack) -> None:
        self.control, self.held = control, held
        self.began: float | None = None

    def on_start(self, _: object) -> None:
        if self.began is not None:
            return
        self.began = time.monotonic()
        self.control.report(Status("compiling"))
        # Two processes that write numba's index at once can pair a signature with the other's code.
        if folder := cache_folder():
            from filelock import FileLock

            self.held.enter_context(FileLock(folder / "lock"))

    def on_end(self, _: object) -> None:
        pass


@contextmanager
def compiling(control: Control) -> Iterator[None]:
    """Make the first call of every kernel in here. A time limit does not count what compiling them takes."""
    with ExitStack() as held:
        watcher = _Watcher(control, held)
        held.enter_context(event.install_listener("numba:compile", watcher))
        yield
    if watcher.began is not None:
        control.started += time.monotonic() - watcher.began
