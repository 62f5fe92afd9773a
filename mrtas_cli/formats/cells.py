"""CSV and workbook cells, written so that text stays text and read back unchanged."""

import csv
import io
import itertools
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from mrtas_cli.formats.values import numeral
from mrtas_cli.wording.escapes import escaped, unescaped
from mrtas_cli.wording.faults import Fault, InputError

Row = Sequence[str | float | None]

LONGEST_CELL = 32_767

# A spreadsheet runs text that starts like this. Leading apostrophes are matched so that they survive.
_FORMULA = re.compile(r"'*[=+\-@\t\r]")
# What XML cannot hold, and text that looks like the workbook format's escape for it.
_UNSTORABLE = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_ESCAPED = re.compile(r"_x([0-9A-Fa-f]{4})_")
_DELIMITERS = "\t;,|"


def guard(text: str) -> str:
    """Text for a CSV field, which no spreadsheet runs as a formula and no terminal obeys."""
    return escaped(f"'{text}" if _FORMULA.match(text) else text)


def unguard(field: str) -> str:
    text = unescaped(field)
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def csv_bytes(rows: Iterable[Row], delimiter: str = ",") -> bytes:
    """A CSV file. Only one that is not ASCII gets a byte-order mark, without which Excel garbles it."""
    out = io.StringIO()
    csv.writer(out, delimiter=delimiter).writerows(map(_field, row) for row in rows)
    text = out.getvalue()
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


def _field(value: str | float | None) -> str:
    if value is None:
        return ""
    return guard(value) if isinstance(value, str) else numeral(value)


def find_delimiter(text: str, is_heading: Callable[[str], object] = lambda field: False) -> str:
    """The delimiter that the file declares. Without one, that which yields the most known headings.

    A tie goes to the one that yields the most rows of equal length.
    """
    # A spreadsheet that saves the line again may quote it, and pad it with its own delimiter: "sep=",,,
    if declared := re.match(r'"?sep=([^\w"\r\n])', text, re.IGNORECASE):
        return declared[1]

    def merit(delimiter: str) -> tuple[int, int]:
        sample = csv.reader(io.StringIO(text[:100_000]), delimiter=delimiter, skipinitialspace=True)
        rows = [row for row in itertools.islice(sample, 100) if len(row) > 1]
        headings = max((sum(1 for field in row if is_heading(field)) for row in rows), default=0)
        return headings, max(Counter(map(len, rows)).values(), default=0)

    return max(_DELIMITERS, key=merit)


def csv_rows(text: str, source: str, delimiter: str | None = None) -> Iterator[tuple[int, list[str]]]:
    """Each row that is not empty, with the line on which it starts. Fields are unguarded, not trimmed."""
    # One more line, which stays a row of its own unless a quote is left open.
    end = "\0"
    lines = itertools.chain(io.StringIO(text), [end])
    reader = csv.reader(lines, delimiter=delimiter or find_delimiter(text), skipinitialspace=True)
    line = 1
    try:
        for row in reader:
            if row == [end]:
                return
            if row and row[-1].endswith(end):
                break
            if any(row) and not (line == 1 and row[0].lower().startswith("sep=")):
                yield line, [unguard(field) for field in row]
            line = reader.line_num + 1
        cause = "a quote opens in this row and never closes"
    except csv.Error:
        cause = f"a field is longer than {csv.field_size_limit():,} characters"
    raise InputError(Fault(cause, "Close the quote, or shorten the field.", f"{source}:{line}"))


def workbook_cell(sheet: Any, value: str | float | None) -> Any:
    """A cell to `append` to an openpyxl sheet. Text is stored and formatted as text, whatever it holds."""
    from openpyxl.cell import WriteOnlyCell

    if not isinstance(value, str):
        return WriteOnlyCell(sheet, value)
    cell = WriteOnlyCell(sheet, _UNSTORABLE.sub(lambda match: f"_x{ord(match[0]):04X}_", value))
    cell.data_type = "s"
    cell.number_format = "@"
    return cell


def workbook_text(stored: str) -> str:
    """The text of a cell with its escapes undone. Two escapes may be the halves of one character."""
    if "_x" not in stored:
        return stored
    text = _ESCAPED.sub(lambda match: chr(int(match[1], 16)), stored)
    return (
        text.encode("utf-16", "surrogatepass")
        .decode("utf-16", "replace")
        .replace("\r\n", "\n")
        .replace("\r", "\n")
    )
