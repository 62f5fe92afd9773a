"""The fleet, from tables such as the paper's Table 4 or from the tasks that name it, and its havens."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Sequence

from mrtas_cli.formats.document import Document, Entry, Listing
from mrtas_cli.formats.keys import HAVEN, USV
from mrtas_cli.formats.tables.grid.sheets import Cell, Row, Value, is_none, is_numeric, text_of
from mrtas_cli.formats.tables.headings.heading import Heading
from mrtas_cli.formats.tables.layout.column_families import CODED_USV
from mrtas_cli.formats.tables.layout.table import PLACE_ROLES, Table
from mrtas_cli.formats.tables.readers.gathering import keyed_rows, mapping_under, put_columns
from mrtas_cli.formats.tables.readers.ids import folded, in_natural_order, named_usvs
from mrtas_cli.formats.tables.readers.usv_columns import usvs_in_columns
from mrtas_cli.formats.values import BadValue, key_of, quoted
from mrtas_cli.formats.values.chinese import simplified
from mrtas_cli.formats.values.kinds import BACK_TO_START
from mrtas_cli.wording.faults import Fault
from mrtas_cli.wording.words import first_few

# More likely a range, a count, a rule or a list such as USV 1 USV 2 than one boat's name.
_UNLIKELY_NAME = re.compile(
    r"(?i)\d+ ?[-–x] ?\w+|(all|any|not|either|both) .+|([a-z]+ ?)\d+[ –-]+(to )?\2\d.*"
)
# The place of each limit in the pair [lower, upper], by the first letters of its word.
_SIDES = {"low": 0, "min": 0, "下限": 0, "upp": 1, "max": 1, "上限": 1}


def read_fleet(tables: Iterable[Table], havens: Sequence[Entry], document: Document) -> dict[str, Entry]:
    """An entry for each USV, by id. Several tables may describe one USV."""
    fleet: dict[str, Entry] = {}
    for table in tables:
        # The paper's Table 4 has two rows for each USV, and a column that says which limit each row holds.
        side = table.take("side").get("side")
        if side is not None:
            _name_capabilities(table)
        _settle_ends(table, havens)
        plain = table.take("name", *PLACE_ROLES, "end_lat", "end_lon", *USV.columns)
        _warn_of_rate_without_unit(table, document)
        lower_and_upper = table.take_named("lower"), table.take_named("upper")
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
            put_columns(document, usv, table, row, plain, owner)
            for index, columns in enumerate(lower_and_upper):
                _add_limits(usv, index, table.filled(row, columns))
            if side is not None and (which := _side_of(table, row, side, document)) is not None:
                _add_limits(usv, which, table.filled(row, capabilities))
    return fleet


def _warn_of_rate_without_unit(table: Table, document: Document) -> None:
    """A boat's consumption is usually stated by the hour, whatever the mission counts in."""
    column = table.columns.get("transit_resource")
    if column is None or not table.is_loose(column) or table.headings[column].marks:
        return
    if any(text[-1:].isdigit() for text in table.texts(column)):
        unit = text_of(document.root.get("time_unit", "min"))
        text = f"{quoted(table.titles[column])} names no unit, and was read per {unit}. Add one, such as L/h."
        document.warn(text, str(table.cell(None, column)))


def _name_capabilities(table: Table) -> None:
    """Beside a Lower/Upper column, every other column of numbers is a capability."""
    for column, title in table.titles.items():
        cells = [row.cells[column] for row in table.rows if column in row.cells]
        is_free = table.role_of(column) in ("", "limit") or table.is_loose(column)
        if is_free and column != table.columns["usv"] and cells and all(map(is_numeric, cells)):
            table.headings[column] = Heading("capability", key_of(title))
            table.columns = {role: other for role, other in table.columns.items() if other != column}


def _side_of(table: Table, row: Row, column: int, document: Document) -> int | None:
    """Which limit the row holds: 0 for the lower one, and 1 for the upper one."""
    typed = text_of(row.cells.get(column))
    if (side := _SIDES.get(typed[:3].lower())) is None:
        cause = f"{quoted(typed)} is neither limit"
        document.report(Fault(cause, "Write Lower limit or Upper limit.", str(table.cell(row, column))))
    return side


def _add_limits(usv: Entry, side: int, filled: Iterable[tuple[str, Value, Cell]]) -> None:
    for name, value, cell in filled:
        limits = mapping_under(usv, "limits", cell)
        if name not in limits:
            # Each half of the pair is a fault until a cell fills it in.
            missing = BadValue("has only one limit", "Give a lower and an upper one.")
            limits.put(name, Listing([missing, missing]), cell)
        bounds = limits[name]
        bounds.places = bounds.places or {}
        if side in bounds.places and text_of(bounds[side]) != text_of(value):
            value = BadValue(f"differs from that in {bounds.places[side]}", "Keep one of them.")
        bounds[side], bounds.places[side] = value, cell


def read_havens(tables: Iterable[Table], document: Document) -> list[Entry]:
    havens = []
    for table in tables:
        plain = table.take("name", *PLACE_ROLES, *HAVEN.columns)
        if table.is_loose(table.columns["haven"]) and "refuels" not in plain:
            document.warn("these places were read as havens. If they are, head them Haven.", str(table))
        for haven_id, row in keyed_rows(table, "haven", False, document):
            havens.append(haven := Entry())
            haven.put("id", haven_id, table.cell(row, table.columns["haven"]))
            put_columns(document, haven, table, row, plain, f"haven {haven_id}")
    return havens


def _settle_ends(table: Table, havens: Iterable[Entry]) -> None:
    """An end may be named as a haven, or as home. A column End that holds no places is something else."""
    if (column := table.columns.get("end")) is None:
        return
    places = dict.fromkeys(BACK_TO_START, "start") | dict.fromkeys(("no", "否", "不返回"), "-")
    for haven in havens:
        position = haven.get("position", "-")
        if isinstance(position, Entry):
            position = f"{text_of(position.get('lat'))}; {text_of(position.get('lon'))}"
        places |= {text_of(haven.get(key)).lower(): position for key in ("name", "id") if key in haven}
    for row in table.rows:
        typed = text_of(row.cells.get(column)).lower()
        if place := places.get(typed) or places.get(simplified(typed)):
            row.cells[column] = place
    texts = table.texts(column)
    if texts and not any(text == "start" or re.search(r"\d.*[ ,;/].*\d", text) for text in texts):
        del table.columns["end"]


def named_fleet(tables: Sequence[Table], document: Document) -> dict[str, Entry]:
    """Without a table of USVs, the fleet is those that the tasks name."""
    cells = [row.cells.get(table.columns.get("usv", -1)) for table in tables for row in table.rows]
    ids = named_usvs(value for value in cells if value is not None and not is_none(value))
    in_headings = [usv for table in tables for usv in usvs_in_columns(table, document)]
    ids = in_natural_order({*ids, *in_headings})
    # Ids such as RIB 1 and rib-1 may be two spellings of one USV.
    words = {usv: re.sub(r"[\s_-]", "", folded(usv)) for usv in ids}
    counts = Counter(words.values())
    doubtful = [quoted(usv) for usv in ids if counts[words[usv]] > 1 or _may_be_several(usv, words.keys())]
    if doubtful:
        names = first_few(doubtful, 4)
        text = f"{names}: each was read as one USV of its own. If so, list it in a table of USVs."
        document.warn(text, document.source)
    return {usv: Entry(id=usv) for usv in ids}


def _may_be_several(usv: str, fleet: Collection[str]) -> bool:
    """S1 R1 may be a list, and so may Alpha Bravo if Alpha is a USV too, but Scout 2 beside Scout is one."""
    words = usv.split()
    is_worded = len(words) > 1 and not any(re.fullmatch(r"\d+|\w|[IVX]+", word) for word in words)
    are_codes = all(map(CODED_USV.fullmatch, words))
    return bool(_UNLIKELY_NAME.fullmatch(usv)) or (
        is_worded and (are_codes or any(word in fleet for word in words))
    )
