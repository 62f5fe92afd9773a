"""A grid of cells, from a CSV file or from one sheet of a workbook."""

import re
import unicodedata
from dataclasses import dataclass, field
from typing import NamedTuple, Self

from mrtas_cli.formats.cells import csv_rows, find_delimiter
from mrtas_cli.formats.limits import MOST_CELLS, MOST_ROWS, refuse_above
from mrtas_cli.formats.tables.headings import heading_of
from mrtas_cli.formats.values import NONE_MARKS, BadValue, numeral, tidy
from mrtas_cli.formats.values.units import is_currency

# Text is trimmed and never empty. A `BadValue` is a date, an error or a formula without a value.
Value = str | float | BadValue
# The first cell of the sheet on which a template explains itself.
GUIDE_TITLE = "How to fill in this workbook"


class Date(BadValue):
    """A cell formatted as a date. Only a moment can be one, and then `text` says when, if it has a time.

    `after` holds the words that the cell shows after that time, such as a zone.
    """

    def __init__(self, text: str = "", after: str = "") -> None:
        super().__init__(
            "is a date",
            "Excel makes one of a list such as 1-2: format the cell as text and retype it. "
            "For a moment, add the time of day, and give the mission a start.",
        )
        self.text, self.after = text, after


class Labelled(float):
    """A number whose cell shows more than the figure, or less. Its column settles what that means.

    `text` is all that the cell shows, and `label` the part that is no figure. `unit` is a known unit within
    the label. With `hides_part`, the text lacks the number or its sign.
    """

    __slots__ = ("hides_part", "label", "text", "unit")
    text: str
    label: str
    unit: str
    hides_part: bool

    def __new__(
        cls, number: float, text: str, label: str, unit: str = "", *, hides_part: bool = False
    ) -> Self:
        self = float.__new__(cls, number)
        self.text, self.label, self.unit, self.hides_part = text, label, unit, hides_part
        return self

    @property
    def is_money(self) -> bool:
        return is_currency(self.label)


class Padded(float):
    """A fraction that its cell shows with trailing zeros. Only an id depends on them: 1.10 is not 1.1."""

    __slots__ = ("text",)
    text: str


class Divided(str):
    """The text of a cell whose format sets literals among the digits of `number`, as `00-00` does."""

    number: float


class Unlabelled(str):
    """Figures that are stored as text, and so lack the `label` that their format shows after a number."""

    label = ""


class Time(str):
    """Hours, minutes and seconds, such as `25:00:00`, whose meaning as a moment the format has a say in.

    `before` and `after` are the words that the cell shows beside them. `largest` is the first unit that it
    shows: h, min or s. A time that `is_elapsed` counts on in that unit, and any other starts again at 0.
    """

    before = after = ""
    largest = "h"
    is_elapsed = False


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
    """What a cell shows; nothing for one that is empty or unreadable."""
    if isinstance(value, str):
        # An input method for Chinese or Japanese types full-width digits.
        return unicodedata.normalize("NFKC", str(value)) if value.isdecimal() else value
    return "" if value is None or isinstance(value, BadValue) else numeral(value)


def is_none(value: Value | None) -> bool:
    return value is None or (isinstance(value, str) and value.lower() in NONE_MARKS)


def is_numeric(value: Value) -> bool:
    return not isinstance(value, str) or bool(re.fullmatch(r"[+-]?\d[\d\s.,;，]*", value))


def csv_sheet(text: str, source: str) -> Sheet:
    sheet = Sheet(source, delimiter=find_delimiter(text, heading_of))
    refuse_above(10 * MOST_CELLS, text.count(sheet.delimiter), "empty and filled cells", source)
    refuse_above(MOST_ROWS, text.count("\n"), "rows", source)
    count = 0
    for line, fields in csv_rows(text, source, sheet.delimiter):
        cells: dict[int, Value] = {
            column: typed for column, field in enumerate(fields) if field and (typed := tidy(field))
        }
        refuse_above(MOST_CELLS, count := count + len(cells), "filled cells", source)
        # A table that was copied from a chat keeps its fence.
        if cells and not fields[0].startswith("```"):
            sheet.rows.append(Row(line, cells))
    if sheet.delimiter == ";":
        sheet.decimal_comma = not re.search(r'(?m)(^|[;" ])(\d+\.(\d\d?|\d{4,})|0\.\d+)($|[;", ])', text)
    return sheet
