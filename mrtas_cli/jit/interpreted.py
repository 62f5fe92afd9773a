"""Kernels as plain Python, for debugging under NUMBA_DISABLE_JIT=1.

They give the same plans as compiled ones only if arrays behave as they do in numba. There the fields of a
record are attributes, a narrow integer is widened before any arithmetic, and overflow is silent.
"""

from collections.abc import Callable
from functools import cache, wraps
from typing import Any

import numpy as np

_NARROW_INTEGERS = {np.int8, np.int16, np.int32, np.uint8, np.uint16, np.uint32}


def kernel(function: Callable[..., Any]) -> Callable[..., Any]:
    @wraps(function)
    def call(*arguments: Any, **named: Any) -> Any:
        named = {name: _as_in_numba(value) for name, value in named.items()}
        with np.errstate(all="ignore"):
            return function(*map(_as_in_numba, arguments), **named)

    return call


def callee(function: Callable[..., Any]) -> Callable[..., Any]:
    """Its arguments come from a kernel, and so need nothing more."""
    return function


class _Array(np.ndarray[Any, Any]):
    def __getitem__(self, index: Any) -> Any:
        self._refuse_negative(index)
        return _as_in_numba(super().__getitem__(index))

    def __setitem__(self, index: Any, value: Any) -> None:
        self._refuse_negative(index)
        super().__setitem__(index, value._element if isinstance(value, _Record) else value)

    def _refuse_negative(self, index: Any) -> None:
        if self.dtype.names and index < 0:
            raise IndexError(f"the index {index} would lie outside the records of a compiled kernel")


class _Record:
    """One element of a structured array. numpy's own record has methods that hide a field such as `size`."""

    def __init__(self, element: np.void) -> None:
        self._element: Any = element

    def __repr__(self) -> str:
        return repr({field: self._element[field].tolist() for field in self._element.dtype.names})


@cache
def _record_class(dtype: np.dtype[Any]) -> type[_Record]:
    return type("Record", (_Record,), {field: _attribute(field) for field in dtype.names or ()})


def _attribute(field: str) -> property:
    def read(record: _Record) -> Any:
        return _as_in_numba(record._element[field])

    def write(record: _Record, value: Any) -> None:
        record._element[field] = value

    return property(read, write)


def _as_in_numba(value: Any) -> Any:
    kind = type(value)
    if kind in _NARROW_INTEGERS:
        return np.int64(value)
    if kind is np.void:
        return _record_class(value.dtype)(value)
    if kind is np.ndarray:
        return value.view(_Array)
    if isinstance(value, tuple):
        make = getattr(value, "_make", tuple)
        return make(map(_as_in_numba, value))
    return value
