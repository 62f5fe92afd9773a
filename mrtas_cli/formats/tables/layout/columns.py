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
# What a fleet's column Fuel or Capacity holds, by the dimension of its unit.
_FUEL_ROLES = {"rate": "transit_resource", **dict.fromkeys(("volume", "energy", "charge"), "endurance")}
# The start of a figure, perhaps after a currency.
_FIGURE = re.compile(r"[^\w]*([A-Z]{3} ?|每人)?\d")
# A figure that is given as an estimate or a bound. It cannot be read, but shows what its column is about.
_ROUGH_FIGURE = re.compile(
    r"(about|abt|around|approx|approximately|roughly|circa|ca|est|estimated|maybe|nearly|almost|over|under"
    r"|up to|at least|at most|more than|less than|max|min|大?[约約]|至少|最多)[.:]? ?\d",
    re.IGNORECASE,
)
# A count of persons in words. It cannot be read either, and must not be taken for nobody.
_COUNT_IN_WORDS = re.compile(
    r"(a )?(several|many|few|some|multiple|numerous|lots?|couple|dozens?|hundreds?|unknown|tb[cd]"
    r"|one|two|three|four|five|six|seven|eight|nine|ten|eleven|twelve|twenty)\b"
    r"|\?|若干|不[详詳明]|未知|[多数數几幾一二两兩三四五六七八九十百余餘]+[人名位]",
    re.IGNORECASE,
)


def assign_columns(table: Table, *, is_one_event: bool = False) -> None:
    """Fill in `table.columns`. Of two columns that claim one role, the one with the surer heading gets it.

    The row of one event is too little to show that a heading means something else. So a cell that does not
    fit a sure heading, or any heading of persons, keeps its role there and gets a fault.
    """
    claims = ((heading.meaning(table.kind), column) for column, heading in table.headings.items())
    surest_first = sorted((meaning, column) for meaning, column in claims if meaning)
    # Where a table has a column in each language, the Chinese one is taken for the translation.
    surest_first.sort(key=lambda claim: not table.headings[claim[1]].words.isascii())
    for meaning, column in surest_first:
        if table.headings[column].name:
            continue
        role = _true_role(table, meaning.role, column)
        if not role and is_one_event and _is_trusted(table, meaning.role, column):
            role = meaning.role
        if role:
            table.columns.setdefault(role, column)
    for stand_in, role in _STAND_INS.get(table.kind, ()):
        if stand_in in table.columns and role not in table.columns:
            table.columns[role] = table.columns.pop(stand_in)
    # Project planners list under Resources who does the work.
    if "workers" in table.columns:
        workers = table.columns.pop("workers")
        table.columns.setdefault("resource" if "usv" in table.columns else "usv", workers)
    if table.kind in ID_ROLES and ID_ROLES[table.kind] not in table.columns:
        _find_id_column(table, ID_ROLES[table.kind])


def _is_trusted(table: Table, role: str, column: int) -> bool:
    """Whether the heading alone settles the role. A unit may still change it, as in Capacity (kg)."""
    return role == "persons" or not (table.is_loose(column) or table.headings[column].marks)


def _find_id_column(table: Table, role: str) -> None:
    """Take the ids from a column such as ID or Name. A table without any is no part of the mission."""
    columns = table.columns
    if "id" in columns:
        columns[role] = columns.pop("id")
    elif "outline" in columns:
        # Outline numbers such as 1.2 go on saying which rows belong to which.
        columns[role] = columns["outline"]
    elif "name" in columns:
        columns[role] = columns.pop("name")
    else:
        table.kind = "other"


def _true_role(table: Table, role: str, column: int) -> str:
    """The role that the column's unit and cells bear out, or none if they contradict the heading.

    Two roles arise only here: `workers` for names under Resources, and `rank` for numbered priorities.
    """
    marks = table.headings[column].marks
    units = [unit for mark in marks if (unit := unit_of(mark))]
    if table.kind == "usvs" and role in ("fuel", "capacity") and units:
        return _FUEL_ROLES.get(units[0].dimension, "")
    kind = table.kind_name(role)
    is_doubted = table.is_loose(column) or kind == "count"
    takes_figures = kind in (*MEASURED, "count", "sea_state") or role == "time"
    if is_doubted and takes_figures and any(map(_ROUGH_FIGURE.match, table.texts(column))):
        # The cell then gets a fault, as it would beside a figure that can be read.
        return role
    if role == "persons" and any(map(_COUNT_IN_WORDS.match, table.texts(column))):
        return role
    if role == "resource" and table.kind == "tasks":
        texts = table.texts(column)
        if any(texts) and not any(map(_FIGURE.match, texts)):
            return "" if table.is_loose(column) else "workers"
    if kind == "urgency" and any(re.search(r"1\W*(is )?(high|most|top|first)", mark) for mark in marks):
        return "rank"
    if not table.is_loose(column) and kind not in ("count", "flag", "urgency"):
        return role
    return _role_by_cells(table, role, column)


def _role_by_cells(table: Table, role: str, column: int) -> str:
    """A column of which no cell can be what its heading suggests is about something else, and has no role."""
    kind, texts = table.kind_name(role), table.texts(column)
    if kind in MEASURED or role == "time":
        is_figure = re.compile(r"\d").search if kind == "moment" else _FIGURE.match
        return role if not texts or any(not text or is_figure(text) for text in texts) else ""
    if kind == "urgency" and table.is_loose(column) and any(re.search(r"\d", text) for text in texts):
        return "rank"
    if kind in ("count", "flag", "urgency", "sea_state", "position"):
        return role if not texts or any(_could_be(table, role, text) for text in set(texts)) else ""
    return role


def _could_be(table: Table, role: str, text: str) -> bool:
    """Whether the text is a value for this role, or at least a figure that will get a fault of its own."""
    try:
        KEYS[table.kind][role].kind.read(text, Context())
    except BadValue:
        return bool(re.match(r"[-+]?\d|$", text))
    return True
