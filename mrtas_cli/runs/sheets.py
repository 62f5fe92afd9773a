"""Read a table of a run by its headings, as mrtas wrote it or as a spreadsheet saved it again."""

import re
from collections.abc import Iterator, Sequence

from mrtas_cli.formats.cells import csv_rows, find_delimiter
from mrtas_cli.formats.limits import MOST_FAULTS
from mrtas_cli.formats.text import decode_text
from mrtas_cli.formats.values import NONE_MARKS, BadValue, as_number, key_of, tidy
from mrtas_cli.wording.faults import Fault, InputError

_WORKBOOK_MARKS = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_DECIMAL_COMMA = re.compile(r"\d+,(\d{1,2}|\d{4,})")


class RunTable:
    """`rows` holds each row's line and its cells by column. Faults gather until `refuse_faults`."""

    def __init__(
        self, content: bytes, where: str, needed: Sequence[str], optional: Sequence[str] = (), sheet: str = ""
    ) -> None:
        """Of a workbook, the `sheet` of that name is read."""
        self.faults: list[Fault] = []
        self.title = ""
        wanted = {*needed, *optional}
        self.is_workbook = content.startswith(_WORKBOOK_MARKS)
        if self.is_workbook:
            where, delimiter, lines = f"{where}, sheet {sheet}", "", _workbook_rows(content, where, sheet)
        else:
            text = decode_text(content, where)
            delimiter = find_delimiter(text, lambda field: _heading(field) in wanted)
            lines = csv_rows(text, where, delimiter)
        self.where = where
        # Whatever stands above the headings is a title.
        for line, cells in lines:
            headings = [_heading(cell) for cell in cells]
            if set(needed) <= set(headings):
                twice = [name for name in sorted(wanted) if headings.count(name) > 1]
                self.faults += [
                    Fault(f"there are two columns {name}", "Keep one.", f"{where}:{line}") for name in twice
                ]
                break
            self.title += " ".join(cells)
        else:
            raise InputError(
                Fault("no row holds the headings", f"Head the columns {', '.join(needed)}.", where)
            )
        places = {name: place for place, name in enumerate(headings) if name in wanted}
        self.columns = places.keys()
        self.rows: list[tuple[int, dict[str, str]]] = []
        for line, cells in lines:
            row = {name: tidy(cells[place]) for name, place in places.items() if place < len(cells)}
            if any(row.values()) and any(_heading(row.get(name, "")) != name for name in needed):
                self.rows.append((line, row))
        self.decimal_comma = delimiter == ";" or any(
            "," in cell and _DECIMAL_COMMA.fullmatch(cell) for _, row in self.rows for cell in row.values()
        )

    def number(self, line: int, row: dict[str, str], column: str, *, needed: bool = True) -> float | None:
        text = row.get(column, "")
        if text.isdecimal() and len(text) < 16:
            return int(text)
        if text.lower() in NONE_MARKS:
            if needed:
                self.fault(line, f"{column} is empty", "Fill it in, or remove the row.")
            return None
        try:
            return as_number(text.replace(",", ".") if self.decimal_comma and "." not in text else text)
        except BadValue as bad:
            self.fault(line, f"{column} {bad.cause}", bad.remedy)
            return None

    def fault(self, line: int, cause: str, remedy: str) -> None:
        self.faults.append(Fault(cause, remedy, f"{self.where}:{line}"))

    def refuse_faults(self) -> None:
        if self.faults:
            raise InputError(self.faults[:MOST_FAULTS])


def _workbook_rows(content: bytes, where: str, name: str) -> Iterator[tuple[int, list[str]]]:
    from mrtas_cli.formats.tables.grid.sheets import text_of
    from mrtas_cli.formats.tables.grid.shown import Labelled
    from mrtas_cli.formats.tables.xlsx.workbook import workbook_sheets

    sheets = workbook_sheets(content, where)
    named = [sheet for sheet in sheets if sheet.name.casefold() == name.casefold() or len(sheets) == 1]
    if not named:
        raise InputError(
            Fault(f"there is no sheet {name}", "Give a workbook that `mrtas report` wrote.", where)
        )
    for number, cells in named[0].rows:
        # A cell that cannot be read must not pass for an empty one.
        texts = {column: text_of(value) or "#VALUE!" for column, value in cells.items()}
        for column, value in cells.items():
            if isinstance(value, Labelled) and value.label and not value.is_money and float(value) != 0:
                texts[column] = value.text
            # Nor may a cell with two readings pass for one of them. Its fault quotes this text.
            if other := named[0].conditional_texts.get((number, column)):
                texts[column] = f"{texts[column]}, or by conditional formatting {other}"
        yield number, [texts.get(column, "") for column in range(max(texts) + 1)]


def _heading(cell: str) -> str:
    """`Start (min)` is `start`."""
    return key_of(cell.partition("(")[0])
