"""What holds for the whole mission: its settings, its time unit and its switching times."""

from collections.abc import Container, Iterable
from dataclasses import fields

from mrtas_cli.formats.document import Document, Entry, Listing
from mrtas_cli.formats.keys import SCENARIO
from mrtas_cli.formats.tables.gathering import inner, settle
from mrtas_cli.formats.tables.headings import KEYS
from mrtas_cli.formats.tables.sheets import is_none, text_of
from mrtas_cli.formats.tables.table import Table
from mrtas_cli.formats.values import TIME_UNITS, key_of, quoted
from mrtas_cli.model.faults import Fault
from mrtas_cli.model.settings import Settings

_MISSION_KEYS = ("format", "name", *SCENARIO.columns)
_SOLVER_KEYS = {setting.name for setting in fields(Settings)}
_TIME_ROLES = [role for role, key in KEYS.items() if key.kind.name in ("time", "moment")]
_KNOTS = ("", "kn", "kt", "kts", "knot", "knots")


def setting_keys() -> list[str]:
    return [*_MISSION_KEYS, *sorted(_SOLVER_KEYS)]


def read_settings(table: Table, document: Document) -> list[str]:
    """Puts the table's settings into the document, and returns the keys that are none."""
    key_column, value_column = table.take("setting", "value").values()
    strangers = []
    for row in table.rows:
        typed, value = text_of(row.cells.get(key_column)), row.cells.get(value_column)
        key, cell = key_of(typed.lower().removeprefix("solver").lstrip(":. ")), table.cell(row, value_column)
        if key not in _MISSION_KEYS and key not in _SOLVER_KEYS:
            strangers.append(typed)
        elif key == "name":
            settle(document, document.root, key, "" if value is None else value, cell, "the mission")
        elif not is_none(value):
            holder = inner(document.root, "solver", cell) if key in _SOLVER_KEYS else document.root
            settle(document, holder, key, value, cell, "the mission")
    return strangers


def read_units(tables: Iterable[Table], document: Document) -> None:
    """Takes the time unit from headings such as Duration/Min. A unit that we do not count in is a fault."""
    root = document.root
    if (given := text_of(root.get("time_unit")).lower()) in TIME_UNITS:
        root["time_unit"] = TIME_UNITS[given]
    for table in tables:
        for role, column in table.columns.items():
            unit, cell = table.headings[column].unit, table.cell(None, column)
            if column not in table.used or not unit:
                continue
            if role in _TIME_ROLES and unit in TIME_UNITS:
                settle(document, root, "time_unit", TIME_UNITS[unit], cell, "the mission")
            elif role in _TIME_ROLES or (role == "speed" and unit not in _KNOTS):
                remedy = "Give speeds in knots." if role == "speed" else "Give times in s, min or h."
                document.report(Fault(f"{role} cannot be in {quoted(unit)}", remedy, str(cell)))


def read_switching(tables: Iterable[Table], usvs: Container[str]) -> Listing:
    switching = Listing()
    for table in tables:
        ends, time, usv = table.take("from", "to"), table.take("time"), table.take("usv")
        for row in table.rows:
            switch = Entry()
            for key, column in (ends | usv).items():
                value = row.cells.get(column)
                if value is not None and (key in ends or not is_none(value) or text_of(value) in usvs):
                    switch.put(key, value, table.cell(row, column))
            for key, value, cell in table.filled(row, time):
                switch.put(key, value, cell)
            if switch:
                switching.add(switch, table.cell(row, ends["from"]))
    return switching
