"""Headings of two rows: groups such as Resource Demands above their columns, or units below them."""

from mrtas_cli.formats.tables.grid.sheets import Row, Value, is_none, is_numeric, text_of
from mrtas_cli.formats.tables.headings.heading import Heading, heading_of
from mrtas_cli.formats.tables.headings.spellings import ROLES_OF_FORMAT_3
from mrtas_cli.formats.tables.layout.table import Table
from mrtas_cli.formats.values import key_of
from mrtas_cli.formats.values.units import unit_of

# By the role of a group's heading, what the columns under it are.
_GROUPS = {"demands": "demand", "capacity": "capability", "resource": "part"}
_ID_ROLES = ("task", "id", "usv", "haven", "event")


def add_second_heading_row(table: Table, index: int) -> None:
    """Take in a row of groups above the headings, or a row of units or parts below them.

    `index` is that of the sheet's row in which the table's headings were found.
    """
    rows = table.sheet.rows
    id_columns = (column for column in table.headings if table.role_of(column) in _ID_ROLES)
    if (id_column := next(id_columns, None)) is None:
        return
    if index + 1 < len(rows) and _continues_heading(table, rows[index], rows[index + 1], id_column):
        table.top = rows[index + 1].number
        _merge_heading_rows(table, index + 1)
    elif index > 0 and _is_row_of_groups(rows[index - 1]):
        _merge_heading_rows(table, index)


def _is_row_of_groups(row: Row) -> bool:
    return len(row.cells) <= 3 and any(map(_group_of, row.cells.values()))


def _merge_heading_rows(table: Table, lower_index: int) -> None:
    rows = table.sheet.rows
    table.other_rows.append(rows[lower_index - 1].number)
    upper, lower = rows[lower_index - 1].cells, rows[lower_index].cells
    first_rows_of_data = rows[lower_index + 1 : lower_index + 200]
    above, last = None, max(table.titles)
    for column in sorted(upper.keys() | lower.keys()):
        # A group at the right edge runs on past the last heading of the upper row.
        if column > last and (column in upper or column > last + 1):
            break
        last, above = max(last, column), upper.get(column, above)
        if column < table.span.start or is_none(lower.get(column)) or lower[column] == upper.get(column):
            continue
        title = text_of(lower[column])
        is_unit = title[0] in "([°" or unit_of(title) is not None
        has_numbers = any(is_numeric(row.cells.get(column, "")) for row in first_rows_of_data)
        heading = _heading_in_group(_group_of(above) if has_numbers else None, title)
        if column in upper and column in table.headings and (is_unit or not heading):
            if table.titles[column] != title:
                marks = table.headings[column].marks
                table.headings[column] = table.headings[column]._replace(marks=(*marks, title.strip("()[] ")))
        elif heading:
            table.titles[column], table.headings[column] = title, heading
        else:
            table.titles.setdefault(column, title)


def joined_titles(upper: dict[int, Value], lower: dict[int, Value]) -> dict[int, Value]:
    """Each column's two cells as one title. A cell of the upper row holds until the next, as if merged.

    There are none if the rows differ in their first column, since the lower one is then the first task.
    """
    columns = sorted(upper.keys() | lower.keys())
    if len({text_of(row[columns[0]]) for row in (upper, lower) if columns[0] in row}) > 1:
        return {}
    titles: dict[int, Value] = {}
    above = ""
    for column in columns:
        below = text_of(lower.get(column))
        # A column such as Deadline may stand after the last group, with nothing above it.
        own = heading_of(below)
        meaning = own.meaning("tasks") if own else None
        stands_alone = meaning is not None and meaning.role not in ("duration", "time", "resource")
        above = text_of(upper.get(column)) or ("" if stands_alone else above)
        if title := " ".join(dict.fromkeys((above, below))).strip():
            titles[column] = title
    return titles


def _continues_heading(table: Table, row: Row, below: Row, id_column: int) -> bool:
    if below.number > row.number + 1 or any(map(is_numeric, below.cells.values())):
        return False
    if any(text_of(value)[:1].isdigit() for value in below.cells.values()):
        return False
    # A USV needs no numbers, so a fleet's first row may look like a heading.
    may_continue = table.kind == "tasks" or any(map(_group_of, row.cells.values()))
    under_id = below.cells.get(id_column)
    return under_id is None or (may_continue and (is_none(under_id) or under_id == row.cells[id_column]))


def _group_of(value: Value | None) -> str | None:
    """The role of the columns under this cell, if it heads a group."""
    heading = heading_of(text_of(value))
    if heading is None or heading.name:
        return None
    if (meaning := heading.meaning("usvs")) and meaning.role == "capacity":
        return _GROUPS["capacity"]
    return (
        _GROUPS.get(meaning.role) if (meaning := heading.meaning("tasks")) and not meaning.is_loose else None
    )


def _heading_in_group(group: str | None, title: str) -> Heading | None:
    own = heading_of(title)
    if group and title.lower() in ("total", "sum"):
        return Heading("resource") if group == "part" else None
    # Under a group, Fuel or Range is a part or a capability, while Duration is still the duration.
    meanings = (own.meaning(kind) for kind in ("tasks", "usvs") if own and not own.name)
    is_sure = any(
        meaning and not meaning.is_loose and meaning.role not in ("limit", *ROLES_OF_FORMAT_3)
        for meaning in meanings
    )
    if group and not is_sure and not (own and own.name and own.words != "capability"):
        return Heading(group, own.name if own and own.name else key_of(title))
    return own
