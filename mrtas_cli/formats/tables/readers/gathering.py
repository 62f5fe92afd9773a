"""What the readers of task and fleet tables share: rows keyed by an id, gathered into entries."""

from collections.abc import Iterator

from mrtas_cli.formats.document import Document, Entry
from mrtas_cli.formats.tables.grid.sheets import Cell, Row, Value, text_of
from mrtas_cli.formats.tables.layout.table import Table
from mrtas_cli.formats.values import BadValue, as_number
from mrtas_cli.wording.faults import Fault

# A CSV file holds a spreadsheet's errors as text.
_ERRORS = {"#REF!", "#N/A", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!"}


def keyed_rows(table: Table, role: str, repeats: bool, document: Document) -> Iterator[tuple[str, Row]]:
    """Each row with its id. Where an id `repeats` over several rows, only the first needs it."""
    column = table.take(role)[role]
    noun = "USV" if role == "usv" else role
    previous = ""
    for row in table.rows:
        value = row.cells.get(column)
        if table.sheet.delimiter and value in _ERRORS:
            value = BadValue(f"is the error {value}", "Mend the formula.")
        if isinstance(value, BadValue):
            document.report(Fault(f"the {noun} id {value.cause}", value.remedy, str(table.cell(row, column))))
        elif value is not None or (repeats and previous):
            previous = text_of(value) or previous
            yield previous, row
        elif not row.cells.keys().isdisjoint(table.used):
            document.report(Fault(f"the row has no {noun} id", "Fill it in.", str(table.cell(row, column))))


def put_or_compare(document: Document, entry: Entry, key: str, value: object, cell: Cell, owner: str) -> None:
    """Puts a value into an entry. Where another row gave it already, the two must agree."""
    if key not in entry:
        entry.put(key, value, cell)
    elif _comparable(entry[key]) != _comparable(value):
        first = entry.places[key] if entry.places else ""
        cause = f"{owner}: {key} differs from that in {first}"
        document.report(Fault(cause, "Make them agree, or give each its own id.", str(cell)))


def mapping_under(entry: Entry, key: str, cell: Cell) -> Entry:
    """The mapping under `key`, made at `cell` if it is new."""
    if key not in entry:
        entry.put(key, Entry(), cell)
    found: Entry = entry[key]
    return found


def put_columns(
    document: Document, entry: Entry, table: Table, row: Row, columns: dict[str, int], owner: str
) -> None:
    """Fills in a task's or USV's name, position and plain numbers."""
    if (column := columns.get("name")) is not None and column in row.cells:
        put_or_compare(document, entry, "name", row.cells[column], table.cell(row, column), owner)
    for key, value, cell in table.filled(row, columns):
        # The roles `lat` and `lon` are the halves of `position`, and `end_lat` and `end_lon` those of `end`.
        holder, _, half = key.rpartition("_")
        if half in ("lat", "lon"):
            key = holder or "position"
            if isinstance(entry.get(key, Entry()), Entry):
                put_or_compare(document, mapping_under(entry, key, cell), half, value, cell, owner)
                continue
        if key != "name":
            put_or_compare(document, entry, key, value, cell, owner)


def _comparable(value: Value | object) -> object:
    """A form in which `1.0` equals `1`, and the order of a list does not count."""
    if isinstance(value, list):
        return set(value)
    try:
        return as_number(value)
    except BadValue:
        return value
