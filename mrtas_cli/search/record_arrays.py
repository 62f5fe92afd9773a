"""Arrays of records whose fields mypy can check.

A record is declared as a class with annotations, which is never instantiated. Its dtype is derived from
those annotations, and in a kernel the fields of an array's element are attributes.
"""

import inspect
from collections.abc import Iterator
from functools import cache
from typing import Any, Protocol, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

Record = TypeVar("Record")

_FIELD_TYPES = {int: np.int64, float: np.float64, bool: np.bool_}


class RecordArray(Protocol[Record]):
    """A structured NumPy array, as a kernel sees it. Python uses `columns` or `with_attributes` on it."""

    # An overload for columns would make mypy take a record for `Any` whenever its index is `Any`.
    def __getitem__(self, index: int, /) -> Record: ...

    def __setitem__(self, index: int, record: Record, /) -> None: ...

    def __iter__(self) -> Iterator[Record]: ...

    def __len__(self) -> int: ...

    def copy(self) -> "RecordArray[Record]": ...


def blank_records(record: type[Record], count: int) -> RecordArray[Record]:
    """An array of `count` records in which every field is 0."""
    return cast(RecordArray[Record], np.zeros(count, _dtype_of(cast(type, record))))


@cache
def _dtype_of(record: type) -> np.dtype[np.void]:
    # Inherited fields come last. Otherwise numba takes the record for a subtype of its base, and warns.
    fields = [
        (name, _FIELD_TYPES[kind])
        for declaring_class in record.__mro__
        for name, kind in inspect.get_annotations(declaring_class).items()
    ]
    return np.dtype(fields, align=True)


def columns(records: RecordArray[Record]) -> NDArray[Any]:
    """The same array, for Python to read or write a whole field by its name."""
    return cast(NDArray[Any], records)


def with_attributes(records: RecordArray[Record]) -> RecordArray[Record]:
    """A view of the array in which Python, too, can read and write the fields of a record as attributes."""
    return cast(RecordArray[Record], columns(records).view(np.recarray))
