"""Local worker processes that may die, and that never outlive the command.

The standard process pool loses every job when one worker dies, and cannot stop a job that is running.
"""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from multiprocessing import resource_tracker
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from typing import Any

from mrtas_cli.runtime.control import STOP_SIGNALS

ATTEMPTS = 2


class WorkerDiedError(RuntimeError):
    pass


class Processes(ThreadPoolExecutor):
    """Each thread hands its jobs to a process of its own, and starts another if that one dies."""

    def __init__(self, count: int) -> None:
        if sys.platform != "win32":
            # Started later, from one of the threads, it would undo `_deaf_to_stop_signals`.
            resource_tracker.ensure_running()
        super().__init__(count, initializer=_deaf_to_stop_signals)
        self._workers: dict[int, tuple[BaseProcess, Connection]] = {}
        self._starting = threading.Lock()
        self._closed = False

    def submit(self, work: Callable[..., Any], /, *arguments: Any, **keywords: Any) -> Future[Any]:
        return super().submit(self._call, (work, arguments, keywords))

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = True) -> None:
        """Ends running jobs too."""
        with self._starting:
            self._closed = True
            for process, _ in self._workers.values():
                process.kill()
        super().shutdown(wait, cancel_futures=cancel_futures)
        for process, _ in self._workers.values():
            process.join()

    def _call(self, call: object) -> Any:
        for _ in range(ATTEMPTS):
            process, pipe = self._worker()
            try:
                pipe.send(call)
                product, error = pipe.recv()
            except (EOFError, OSError):
                process.join()
                continue
            if error:
                raise error
            return product
        raise WorkerDiedError(f"its process died {ATTEMPTS} times, perhaps for lack of memory")

    def _worker(self) -> tuple[BaseProcess, Connection]:
        thread = threading.get_ident()
        with self._starting:
            if self._closed:
                raise WorkerDiedError("the command is ending")
            if thread not in self._workers or not self._workers[thread][0].is_alive():
                ours, theirs = multiprocessing.Pipe()
                process = multiprocessing.get_context("spawn").Process(target=_serve, args=(theirs,))
                process.start()
                theirs.close()
                self._workers[thread] = process, ours
            return self._workers[thread]


def _deaf_to_stop_signals() -> None:
    """Such a signal often goes to the whole process group, and only the command should act on it.

    A process inherits this from the thread that starts it, so it is deaf from its first instruction.
    """
    if sys.platform != "win32":
        signal.pthread_sigmask(signal.SIG_BLOCK, STOP_SIGNALS)


def _serve(pipe: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_leave_with_parent, daemon=True).start()
    try:
        while True:
            work, arguments, keywords = pipe.recv()
            try:
                reply: tuple[Any, Exception | None] = work(*arguments, **keywords), None
            except Exception as error:
                reply = None, error
            pipe.send(reply)
    except (EOFError, OSError):
        os._exit(0)


def _leave_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(0)
