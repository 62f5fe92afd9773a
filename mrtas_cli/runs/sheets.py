"""Read a CSV file of a run by its headings, as mrtas wrote it or as a spreadsheet saved it again."""

import re
from collections.abc import Sequence

from mrtas_cli.formats.cells import csv_rows, find_delimiter
from mrtas_cli.formats.limits import MOST_FAULTS
from mrtas_cli.formats.values import NONE_MARKS, BadValue, as_number, key_of, tidy
from mrtas_cli.model.faults import Fault, InputError

_DECIMAL_COMMA = re.compile(r"\d+,(\d{1,2}|\d{4,})")


class Sheet:
    """`rows` holds each row's line and its cells by column. Faults gather until `refuse_faults`."""

    def __init__(self, text: str, where: str, needed: Sequence[str], optional: Sequence[str] = ()) -> None:
        self.where = where
        self.faults: list[Fault] = []
        wanted = {*needed, *optional}
        delimiter = find_delimiter(text, lambda field: _heading(field) in wanted)
        lines = csv_rows(text, where, delimiter)
        # Whatever stands above the headings is a title.
        for line, cells in lines:
            headings = [_heading(cell) for cell in cells]
            if set(needed) <= set(headings):
                twice = [name for name in sorted(wanted) if headings.count(name) > 1]
                self.faults += [
                    Fault(f"there are two columns {name}", "Keep one.", f"{where}:{line}") for name in twice
                ]
                break
        else:
            raise InputError(
                Fault("no row holds the headings", f"Head the columns {', '.join(needed)}.", where)
            )
        places = {name: place for place, name in enumerate(headings) if name in wanted}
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


def _heading(cell: str) -> str:
    """`Start (min)` is `start`."""
    return key_of(cell.partition("(")[0])
