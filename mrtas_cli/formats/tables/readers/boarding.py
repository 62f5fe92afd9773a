"""Durations such as `1 min per person` or `5 min + 1 min per person`, which give a task its boarding time."""

import re

from mrtas_cli.formats.tables.grid.sheets import Cell, Value
from mrtas_cli.formats.tables.layout.column_families import option_columns
from mrtas_cli.formats.tables.layout.table import Table
from mrtas_cli.formats.values import BadValue, quoted
from mrtas_cli.formats.values.quantities import PER_PERSON

_PLUS = re.compile(r"[+＋]|\bplus\b", re.IGNORECASE)
# A comma without a space may be a decimal mark.
_LIST_MARK = re.compile(r"[;|\n，；、]|,\s")


def take_boarding_times(table: Table) -> dict[int, list[tuple[Value, Cell]]]:
    """Cut the times for each person out of the Duration cells, and return them by row number."""
    families = (table.columns, *option_columns(table).values())
    found: dict[int, list[tuple[Value, Cell]]] = {}
    for column in sorted({columns["duration"] for columns in families if "duration" in columns}):
        for row in table.rows:
            text = row.cells.get(column)
            if not isinstance(text, str) or not PER_PERSON.search(text):
                continue
            try:
                row.cells[column], each = _fixed_and_each(text)
            except BadValue as error:
                row.cells[column] = error
            else:
                boarding = table.quantity(column, each), table.cell(row, column)
                found.setdefault(row.number, []).append(boarding)
    return found


def _fixed_and_each(text: str) -> tuple[str, str]:
    terms = [term.strip() for term in _PLUS.split(text)]
    fixed = [term for term in terms if not PER_PERSON.search(term)]
    each = [term for term in terms if term not in fixed]
    if len(each) > 1 or len(fixed) > 1 or not all(terms):
        remedy = "Write it as 5 min + 1 min per person, or for two USVs as 5, 8 min + 1 min per person."
        raise BadValue(f"cannot be read as a time for each person ({quoted(text)})", remedy)
    times = {PER_PERSON.sub("", item).strip() for item in _LIST_MARK.split(each[0])}
    if len(times) > 1:
        remedy = (
            "A task has one for all its USVs. What a visit takes besides may differ: 5, 8 + 1 per person."
        )
        raise BadValue(f"holds several times for each person ({quoted(text)})", remedy)
    return fixed[0] if fixed else "0 min", times.pop()
