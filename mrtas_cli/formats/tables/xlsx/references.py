"""References to cells, such as B7 and B2:D9. Rows count from 1, and columns from 0."""

import string
import sys
from functools import lru_cache
from typing import NamedTuple


class Area(NamedTuple):
    rows: range
    columns: range


def area_of(reference: str) -> Area:
    """The cells of B7 or B2:D9, of whole columns such as B:D, or of whole rows such as 2:9."""
    first, _, last = reference.replace("$", "").upper().partition(":")
    (left, top), (right, bottom) = _letters_and_digits(first), _letters_and_digits(last or first)
    everything = range(sys.maxsize)
    return Area(
        rows=range(int(top), int(bottom) + 1) if top else everything,
        columns=range(column_of(left), column_of(right) + 1) if left else everything,
    )


def _letters_and_digits(reference: str) -> tuple[str, str]:
    letters = reference.rstrip(string.digits)
    return letters, reference[len(letters) :]


@lru_cache(maxsize=1024)
def column_of(letters: str) -> int:
    column = 0
    for letter in letters:
        column = 26 * column + ord(letter) - ord("A") + 1
    return column - 1
