"""How kernels are compiled, and kept between runs. Solving never depends on what is kept.

`tuned`, `cache` and their helpers rest on private names of numba. Where those fail, kernels are compiled by
plain `njit`.
"""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple, TypeVar, cast

import numba

from mrtas_cli.jit import interpreted, notices
from mrtas_cli.jit.folder import cache_folder
from mrtas_cli.runtime.control import Control, Status

__all__ = ["cache_folder", "compiling", "inlined", "keeps_code", "kernel", "prefetch", "subroutine"]

Function = TypeVar("Function", bound=Callable[..., Any])
Decorator = Callable[[Callable[..., Any]], Any]


class _Backend(NamedTuple):
    kernel: Decorator
    inlined: Decorator
    subroutine: Decorator
    prefetch: Callable[[Any, Any, Any], None]
    keeps_code: bool = False


def _no_prefetch(table: Any, row: Any, column: Any) -> None:
    """A prefetch is only a hint, so a backend may do nothing."""


# numba's own cache is left off, since it would go on using a kernel whose callee has been changed.
_njit = numba.njit(nogil=True, error_model="numpy")
_PLAIN = _Backend(_njit, _njit, _njit, _njit(_no_prefetch))


def _choose_backend() -> _Backend:
    if numba.config.DISABLE_JIT:
        return _Backend(interpreted.kernel, interpreted.callee, interpreted.callee, _no_prefetch)
    try:
        from mrtas_cli.jit import prefetching, tuned

        tuned.try_out()
    except Exception as error:
        notices.add_note(
            f"numba {numba.__version__} does not work as mrtas expects ({notices.describe(error)}), so every "
            f"run compiles the search again, and searches more slowly. {notices.REINSTALL}"
        )
        return _PLAIN
    return _Backend(tuned.kernel, tuned.inlined, tuned.subroutine, prefetching.prefetch, keeps_code=True)


_choice_began = time.monotonic()
_backend = _choose_backend()
_choice_seconds = time.monotonic() - _choice_began

# Within a kernel, `prefetch(table, row, column)` tells the processor that this cell will soon be read.
prefetch = _backend.prefetch


def kernel(function: Function) -> Function:
    """A compiled function that Python calls. It releases the GIL, and cannot allocate."""
    return cast(Function, _backend.kernel(function))


def inlined(function: Function) -> Function:
    """A compiled function that only kernels call. Its code is copied into each caller."""
    return cast(Function, _backend.inlined(function))


def subroutine(function: Function) -> Function:
    """As `inlined`, for a long function with several callers, each of which would compile it again."""
    return cast(Function, _backend.subroutine(function))


def keeps_code() -> bool:
    """Whether a later run could use what this one compiles, given a folder to keep it in."""
    return _backend.keeps_code


@contextmanager
def compiling(control: Control) -> Iterator[None]:
    """Make the first call of every kernel in here. Compiling is announced, and kept off the clock."""
    began, announced = time.monotonic(), False

    def announce() -> None:
        nonlocal announced
        if not announced:
            announced = True
            control.report(Status("compiling"))

    notices.pass_notes_to(control.note)
    if _backend is _PLAIN:
        # Without our cache, nothing tells when numba compiles.
        announce()
    with notices.watching(announce):
        yield
    notices.pass_notes_to(control.note)
    if announced:
        # Trying out the backend was compiling too, if this clock was running by then.
        earlier = _choice_seconds if control.started < _choice_began else 0
        control.started += earlier + time.monotonic() - began
