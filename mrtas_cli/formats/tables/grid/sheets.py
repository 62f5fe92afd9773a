"""A grid of cells, from a CSV file or from one sheet of a workbook."""

import re
import unicodedata
from dataclasses import dataclass, field
from typing import NamedTuple

from mrtas_cli.formats.values import NONE_MARKS, BadValue, numeral

# Text is trimmed and never empty. A `BadValue` is a date, an error or a formula without a value.
Value = str | float | BadValue
# The first cell of the sheet on which a template explains itself.
GUIDE_TITLE = "How to fill in this workbook"
# The first cell of the sheet that holds the entries of a template's drop-down lists.
CHOICES_TITLE = "Entries of the drop-down lists"


class Row(NamedTuple):
    """`number` counts from 1. `cells` holds the filled ones, by column from 0, left to right."""

    number: int
    cells: dict[int, Value]


@dataclass(eq=False)
class Sheet:
    """A workbook's sheet has a `name`, and a CSV file a `delimiter`. Empty rows are left out."""

    source: str
    name: str = ""
    delimiter: str = ""
    rows: list[Row] = field(default_factory=list)
    # Whether the file is known to write one and a half as 1,5.
    decimal_comma: bool = False
    # By row and column, what conditional formatting may show in place of the value that was read.
    conditional_texts: dict[tuple[int, int], str] = field(default_factory=dict)

    def __str__(self) -> str:
        return self.source if self.delimiter else f"{self.source}, sheet {self.name}"


class Cell(NamedTuple):
    sheet: Sheet
    row: int
    column: int

    def __str__(self) -> str:
        letters, rest = "", self.column + 1
        while rest:
            rest, letter = divmod(rest - 1, 26)
            letters = chr(ord("A") + letter) + letters
        if self.sheet.delimiter:
            return f"{self.sheet}:{self.row}, cell {letters}{self.row}"
        return f"{self.sheet}, cell {letters}{self.row}"


def text_of(value: Value | None) -> str:
    """A cell's value as text, which is empty if the cell is empty or cannot be read."""
    if isinstance(value, str):
        # An input method for Chinese or Japanese types full-width digits.
        return unicodedata.normalize("NFKC", str(value)) if value.isdecimal() else value
    return "" if value is None or isinstance(value, BadValue) else numeral(value)


def is_none(value: Value | None) -> bool:
    """Whether the cell is empty, or holds a mark for nothing such as `-`."""
    return value is None or (isinstance(value, str) and value.lower() in NONE_MARKS)


def is_numeric(value: Value) -> bool:
    """Whether the cell is anything but words: a figure, a list of figures, a date or an error."""
    return not isinstance(value, str) or bool(re.fullmatch(r"[+-]?\d[\d\s.,;，]*", value))
