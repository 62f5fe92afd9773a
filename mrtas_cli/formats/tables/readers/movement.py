"""The columns of a task table that give a track or a drift."""

import re
from collections.abc import Iterable, Sequence

from mrtas_cli.formats.document import Document, Entry
from mrtas_cli.formats.tables.grid.sheets import Cell, Row, Value, is_none, text_of
from mrtas_cli.formats.tables.headings.spellings import MOVEMENT_ROLES
from mrtas_cli.formats.tables.layout.table import PLACE_ROLES, Table
from mrtas_cli.formats.tables.readers.gathering import mapping_under, put_or_compare
from mrtas_cli.formats.tables.readers.ids import KnownNames
from mrtas_cli.formats.values import BadValue
from mrtas_cli.formats.values.drift import split_drift
from mrtas_cli.formats.values.positions import looks_like_position, split_positions
from mrtas_cli.wording.faults import Fault

DRIFT_ROLES = ("drift", "drift_speed", "drift_toward", "drift_from", "drift_direction")
# For a loose heading of each of these roles, the roles of which one must stand beside it.
_COMPANIONS = {
    "search_radius": ("search_spacing",),
    "search_spacing": ("search_radius",),
    "drift_toward": ("drift", "drift_speed"),
    "seen": DRIFT_ROLES,
}


def has_tracks(table: Table) -> bool:
    """Whether a table of tasks gives any of them a track, so that it needs no Duration and no Resource."""
    columns = (
        table.columns[role] for role in ("to", "to_lat", "via", "search_radius") if role in table.columns
    )
    return any(
        not table.is_loose(column) or looks_like_position(text)
        for column in columns
        for text in table.texts(column)
    )


def pass_over_other_meanings(tables: Sequence[Table], document: Document) -> None:
    """Take the role from each column that only looks as if it were about movement, such as Via: radio.

    It then gets the warning of any unknown column. A file that states format 3 knows our own headings.
    """
    of_tasks = [table for table in tables if table.kind == "tasks"]
    if all(table.columns.keys().isdisjoint(MOVEMENT_ROLES) for table in of_tasks):
        return
    knows_headings = text_of(document.root.get("format")) == "3"
    if knows_headings or not _filled_roles(of_tasks).isdisjoint(PLACE_ROLES):
        havens = _haven_words(table for table in tables if table.kind == "havens")
        pass_over_loose_columns(of_tasks, havens, knows_headings)
        return
    for table in of_tasks:
        table.columns = {role: column for role, column in table.columns.items() if role not in MOVEMENT_ROLES}


def pass_over_loose_columns(tables: Sequence[Table], havens: set[str], knows_headings: bool = False) -> None:
    """`havens` holds their ids and names in lower case."""
    filled = _filled_roles(tables)
    # The roles are taken in their order, since Seen and Set fit only if Drift has been kept.
    for role in (role for role in MOVEMENT_ROLES if role in filled):
        for table in (table for table in tables if role in table.columns):
            column = table.columns[role]
            is_ours = table.headings[column].words == MOVEMENT_ROLES[role].headings[0].lower()
            is_sure = not table.is_loose(column) or (knows_headings and is_ours)
            if not is_sure and not _fits(table, role, filled, havens):
                del table.columns[role]
        if not any(role in table.columns for table in tables):
            filled.remove(role)


def _filled_roles(tables: Iterable[Table]) -> set[str]:
    return {role for table in tables for role, column in table.columns.items() if table.texts(column)}


def _haven_words(tables: Iterable[Table]) -> set[str]:
    return {
        text.casefold()
        for table in tables
        for role in ("haven", "name")
        for text in table.texts(table.columns.get(role))
    }


def _fits(table: Table, role: str, filled: set[str], havens: set[str]) -> bool:
    """Whether the cells and the other columns bear out a loose heading."""
    column = table.columns[role]
    texts = table.texts(column)
    if role in _COMPANIONS:
        return not filled.isdisjoint(_COMPANIONS[role])
    if role == "drift":
        return _holds_drifts(table, column) or not filled.isdisjoint(DRIFT_ROLES[1:])
    if role == "to":
        # Beside people, To may as well be where they are landed.
        rows = (row for row in table.rows if not is_none(row.cells.get(column)))
        if any(text_of(row.cells.get(table.columns.get("persons", -1))).strip("0-") for row in rows):
            return False
        return any(looks_like_position(text) or text.casefold() in havens for text in texts)
    return role != "via" or any(map(looks_like_position, texts))


def _holds_drifts(table: Table, column: int) -> bool:
    """Whether the heading or a cell shows a speed or a direction. A bare figure may be any kind of drift."""
    words = " ".join((*table.headings[column].marks, *table.texts(column)))
    has_unit = re.search(r"(?i)(?<![a-z])(kn|kts?|knots?|c?m/s|km/h|mph)\b|°|[节節]", words)
    return bool(has_unit) or any(map(_is_whole_drift, table.texts(column)))


class MovementColumns:
    def __init__(self, table: Table, havens: KnownNames, document: Document) -> None:
        self.table, self.havens, self.document = table, havens, document
        self.columns = table.take(*MOVEMENT_ROLES)

    def add_to(self, task: Entry, row: Row) -> None:
        owner = f"task {task['id']}"
        drift: list[tuple[str, Value, Cell]] = []
        for role, value, cell in self.table.filled(row, self.columns):
            holder, _, part = role.partition("_")
            if role in DRIFT_ROLES:
                drift.append((role, value, cell))
            elif part == "speed":
                put_or_compare(self.document, task, "work_speed", value, cell, owner)
            elif role == "to":
                put_or_compare(self.document, task, role, self._end(row, value), cell, owner)
            elif role == "via":
                self._put_via(task, row, cell)
            elif not part:
                put_or_compare(self.document, task, role, value, cell, owner)
            elif isinstance(task.get(holder, Entry()), Entry):
                put_or_compare(self.document, mapping_under(task, holder, cell), part, value, cell, owner)
            else:
                cause = f"{owner}: {holder} is given both whole and as a latitude and longitude"
                self.document.report(Fault(cause, "Keep one of them.", str(cell)))
        if drift:
            put_or_compare(self.document, task, "drift", drift_from(drift), drift[0][2], owner)

    def _end(self, row: Row, converted: Value) -> Value:
        """A haven is looked for in the cell as it was typed, since a heading's marks are about positions."""
        haven = self.havens.one(text_of(row.cells[self.columns["to"]]))
        return haven if haven in self.havens.ids else converted

    def _put_via(self, task: Entry, row: Row, cell: Cell) -> None:
        typed = row.cells[cell.column]
        points: object = typed
        if isinstance(typed, str):
            points = [self.table.quantity(cell.column, point) for point in split_positions(typed)]
        put_or_compare(self.document, task, "via", points, cell, f"task {task['id']}")


def drift_from(cells: Sequence[tuple[str, Value, Cell]]) -> Value | Entry:
    """The drift that these cells give, each with its role. Beside a column Set, Drift is the speed."""
    first_role, first_value, _ = cells[0]
    if len(cells) == 1 and first_role == "drift":
        return first_value
    if len(cells) == 1 and _is_whole_drift(first_value):
        sense = {"drift_toward": "toward ", "drift_from": "from "}.get(first_role, "")
        return f"{sense}{text_of(first_value)}"
    drift = Entry()
    for role, value, cell in cells:
        part = role.partition("_")[2] or "speed"
        # In another spelling, a second speed is reported as given twice.
        drift.put(part.title() if part in drift else part, value, cell)
    return drift


def _is_whole_drift(value: Value) -> bool:
    """Whether it has both a speed and a direction, as a cell under Drift (from) may."""
    try:
        return all(split_drift(value))
    except BadValue:
        return False
