"""The fleet: from tables of USVs, such as the paper's Table 4, or else from the tasks that name them."""

import re
from collections.abc import Iterable

from mrtas_cli.formats.document import Document, Entry, Listing
from mrtas_cli.formats.keys import USV
from mrtas_cli.formats.tables.gathering import inner, keyed_rows, settle_columns
from mrtas_cli.formats.tables.headings import Heading
from mrtas_cli.formats.tables.sheets import Cell, Row, Value, is_numeric, text_of
from mrtas_cli.formats.tables.table import PLACE_ROLES, Table
from mrtas_cli.formats.values import BadValue, key_of, quoted, split_list
from mrtas_cli.model.faults import Fault

ANY_USV = ("any", "all")

_SIDES = {"low": 0, "min": 0, "upp": 1, "max": 1}


def read_fleet(tables: Iterable[Table], document: Document) -> dict[str, Entry]:
    fleet: dict[str, Entry] = {}
    for table in tables:
        side = table.take("side").get("side")
        plain = table.take("name", *PLACE_ROLES, *USV.columns)
        if side is not None:
            _name_capabilities(table)
        limits = table.take_named("lower"), table.take_named("upper")
        capabilities = {} if side is None else table.take_named("capability")
        seen = set()
        for usv_id, row in keyed_rows(table, "usv", side is not None, document):
            cell, owner = table.cell(row, table.columns["usv"]), f"USV {usv_id}"
            if usv_id in seen and side is None:
                document.report(Fault(f"the USV id {usv_id} is repeated", "Give each its own id.", str(cell)))
                continue
            seen.add(usv_id)
            usv = fleet.setdefault(usv_id, Entry())
            usv.put("id", usv_id, (usv.places or {}).get("id", cell))
            settle_columns(document, usv, table, row, plain, owner)
            for index, columns in enumerate(limits):
                _add_limits(usv, index, table.filled(row, columns))
            if side is not None and (which := _side_of(table, row, side, document)) is not None:
                _add_limits(usv, which, table.filled(row, capabilities))
    return fleet


def _name_capabilities(table: Table) -> None:
    """Beside a Lower/Upper column, every other column of numbers is a capability."""
    for column, title in table.titles.items():
        cells = [row.cells[column] for row in table.rows if column in row.cells]
        if column not in table.headings and cells and all(map(is_numeric, cells)):
            table.headings[column] = Heading("capability", key_of(title))


def _side_of(table: Table, row: Row, column: int, document: Document) -> int | None:
    typed = text_of(row.cells.get(column))
    if (side := _SIDES.get(typed[:3].lower())) is None:
        cause = f"{quoted(typed)} is neither limit"
        document.report(Fault(cause, "Write Lower limit or Upper limit.", str(table.cell(row, column))))
    return side


def _add_limits(usv: Entry, side: int, filled: Iterable[tuple[str, Value, Cell]]) -> None:
    for name, value, cell in filled:
        limits = inner(usv, "limits", cell)
        if name not in limits:
            limits.put(
                name, Listing([BadValue("has only one limit", "Give a lower and an upper one.")] * 2), cell
            )
        bounds = limits[name]
        bounds.places = bounds.places or {}
        if side in bounds.places and text_of(bounds[side]) != text_of(value):
            value = BadValue(f"differs from that in {bounds.places[side]}", "Keep one of them.")
        bounds[side], bounds.places[side] = value, cell


def named_usvs(cells: Iterable[Value]) -> set[str]:
    """The ids in the USV cells of a file that has no fleet table."""
    ids: set[str] = set()
    doubtful = set()
    for value in set(cells):
        text = text_of(value)
        if isinstance(value, float):
            doubtful.add(text)
        elif re.fullmatch(r"[\[(]?\d[\d\s,;/&]*[\])]?", text):
            ids.update(re.findall(r"\d+", text))
        else:
            ids.update(map(text_of, split_list(text)))
    # Among whole numbers, 4.5 is the list 4,5 after Excel has had it. Alone, it is left unknown.
    if any(known.isdecimal() for known in ids):
        for first, second in (text.split(".") for text in doubtful):
            ids.update([first] if f"{second}0" in ids else [first, second])
    return ids


def in_natural_order(ids: Iterable[str]) -> list[str]:
    """USV 2 before USV 10."""
    return sorted(ids, key=lambda text: (re.sub(r"\d+", lambda digits: digits[0].zfill(20), text), text))
