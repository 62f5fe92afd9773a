"""Gives each role of a table to one column, judging by the cells where the headings leave a doubt."""

import re

from mrtas_cli.formats.tables.headings.spellings import KEYS
from mrtas_cli.formats.tables.layout.id_columns import ID_ROLES
from mrtas_cli.formats.tables.layout.table import MEASURED, Table
from mrtas_cli.formats.values import BadValue, Context
from mrtas_cli.formats.values.units import unit_of

# Roles that stand in for another where that has no column.
_STAND_INS = {
    "tasks": (("description", "name"), ("time", "duration")),
    "usvs": (("description", "name"),),
}
_FIGURE = re.compile(r"[^\w]*([A-Z]{3} ?)?\d")


def assign_columns(table: Table) -> None:
    claims = ((heading.meaning(table.kind), column) for column, heading in table.headings.items())
    ranked = sorted((meaning, column) for meaning, column in claims if meaning)
    for meaning, column in ranked:
        if not table.headings[column].name and (role := _true_role(table, meaning.role, column)):
            table.columns.setdefault(role, column)
    for stand_in, role in _STAND_INS.get(table.kind, ()):
        if stand_in in table.columns and role not in table.columns:
            table.columns[role] = table.columns.pop(stand_in)
    # Project planners list under Resources who does the work.
    if "workers" in table.columns:
        workers = table.columns.pop("workers")
        table.columns.setdefault("resource" if "usv" in table.columns else "usv", workers)
    if (role := ID_ROLES.get(table.kind, "")) and role not in table.columns:
        if stand_in := next((other for other in ("id", "outline", "name") if other in table.columns), ""):
            table.columns[role] = (
                table.columns[stand_in] if stand_in == "outline" else table.columns.pop(stand_in)
            )
        else:
            table.kind = "other"


def _true_role(table: Table, role: str, column: int) -> str:
    """The role that the column's unit and cells bear out, if any."""
    marks = table.headings[column].marks
    units = [unit for mark in marks if (unit := unit_of(mark))]
    if table.kind == "usvs" and role in ("fuel", "capacity") and units:
        is_fuel = units[0].dimension in ("volume", "energy", "charge")
        return "transit_resource" if units[0].dimension == "rate" else "endurance" if is_fuel else ""
    kind = table.kind_name(role)
    if role == "resource" and table.kind == "tasks":
        texts = table.texts(column)
        if any(texts) and not any(map(_FIGURE.match, texts)):
            return "" if table.is_loose(column) else "workers"
    if kind == "urgency" and any(re.search(r"1\W*(is )?(high|most|top|first)", mark) for mark in marks):
        return "rank"
    if not table.is_loose(column) and kind not in ("count", "flag", "urgency"):
        return role
    # A column of which no cell can be what its heading suggests is about something else.
    texts = table.texts(column)
    if kind in MEASURED or role == "time":
        is_figure = re.compile(r"\d").search if kind == "moment" else _FIGURE.match
        return role if not texts or any(not text or is_figure(text) for text in texts) else ""
    if kind == "urgency" and table.is_loose(column) and any(re.search(r"\d", text) for text in texts):
        return "rank"
    if kind in ("count", "flag", "urgency", "sea_state", "position"):
        return role if not texts or any(_reads(table, role, text) for text in set(texts)) else ""
    return role


def _reads(table: Table, role: str, text: str) -> bool:
    try:
        KEYS[table.kind][role].kind.read(text, Context())
    except BadValue:
        return bool(re.match(r"[-+]?\d|$", text))
    return True
