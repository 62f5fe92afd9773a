"""Finds the tables of a sheet by their headings, wherever they stand."""

import itertools
from collections.abc import Iterator

from mrtas_cli.formats.limits import MOST_TABLES, refuse_above
from mrtas_cli.formats.tables.headings import Heading, heading_of
from mrtas_cli.formats.tables.sheets import Row, Sheet, Value, is_none, is_numeric, text_of
from mrtas_cli.formats.tables.table import Table, kind_of
from mrtas_cli.formats.values import TIME_UNITS, key_of

# What the columns under a group's heading are.
_GROUPS = {"demands": "demand", "capacities": "capability", "resource": "part"}
MATRIX_MARKS = {
    **dict.fromkeys(("1", "1.0", "1,0", "x", "true", "yes", "✓"), True),
    **dict.fromkeys(("0", "0.0", "0,0", "false", "no"), False),
}


def find_tables(sheet: Sheet) -> list[Table]:
    """Tables may stand below or beside each other. Each runs to the next heading in its columns."""
    tables: list[Table] = []
    current: list[Table] = []
    rows = sheet.rows
    for index, row in enumerate(rows):
        above = rows[index - 1] if index and rows[index - 1].number == row.number - 1 else None
        follows_break = above is None or len(above.cells) == 1
        new = list(_headed_tables(sheet, index, [] if follows_break else current))
        if not new and follows_break:
            new = list(_matrix(sheet, index))
        for table in new:
            for ended in [other for other in current if _overlap(other, table)]:
                current.remove(ended)
                _drop_next_title(ended)
        for table in current:
            if row.number > table.top and any(column in table.titles for column in row.cells):
                table.rows.append(row)
        current += new
        tables += new
        refuse_above(MOST_TABLES, len(tables), "tables", sheet.source, "Remove the repeated headings.")
    for table in tables:
        table.assign_columns()
    return tables


def _overlap(one: Table, other: Table) -> bool:
    return one.span.start < other.span.stop and other.span.start < one.span.stop


def _drop_next_title(table: Table) -> None:
    """Lone text between a gap and the next table's heading is that table's title."""
    rows, keep = table.rows, len(table.rows)
    while keep and len(rows[keep - 1].cells) == 1 and not is_numeric(*rows[keep - 1].cells.values()):
        keep -= 1
        if rows[keep].number > (rows[keep - 1].number if keep else table.top) + 1:
            del rows[keep:]


def _headings(cells: dict[int, Value]) -> dict[int, Heading]:
    texts = ((column, value) for column, value in cells.items() if isinstance(value, str))
    return {column: heading for column, text in texts if (heading := heading_of(text))}


def _headed_tables(sheet: Sheet, index: int, running: list[Table]) -> Iterator[Table]:
    row = sheet.rows[index]
    if len(_headings(row.cells)) < 2 or any(table.top == row.number for table in running):
        return
    for cells in _side_by_side(row.cells):
        headings = _headings(cells)
        roles = {heading.role for heading in headings.values()}
        if not (kind := kind_of(roles)):
            continue
        table = Table(sheet, kind, row.number, {c: text_of(value) for c, value in cells.items()}, headings)
        # Two such words may be data, such as a task with the id NO and the name Duration.
        in_doubt = any(map(is_numeric, cells.values())) or any(_overlap(table, other) for other in running)
        if len(roles) > 2 or not in_doubt:
            _add_second_heading_row(table, index)
            yield table


def _side_by_side(cells: dict[int, Value]) -> list[dict[int, Value]]:
    """A heading row, cut at the empty columns that have a whole table on either side."""

    def is_table(part: dict[int, Value]) -> bool:
        return kind_of({heading.role for heading in _headings(part).values()}) is not None

    parts: list[dict[int, Value]] = []
    for _, run in itertools.groupby(enumerate(cells), key=lambda pair: pair[1] - pair[0]):
        part = {column: cells[column] for _, column in run}
        # Data of a table that began in an earlier row.
        if not _headings(part) and (not parts or any(map(is_numeric, part.values()))):
            continue
        if not parts or (is_table(parts[-1]) and is_table(part) and _stands_alone(part, parts[-1])):
            parts.append(part)
        else:
            parts[-1].update(part)
    return parts


def _stands_alone(part: dict[int, Value], left: dict[int, Value]) -> bool:
    """USV and Name beside Task and Duration are more columns of those tasks, not a fleet."""
    own, others = ({heading.role for heading in _headings(cells).values()} for cells in (part, left))
    return not (kind_of(others) == "tasks" and "usv" not in others and own <= {"usv", "name", "capability"})


def _matrix(sheet: Sheet, index: int) -> Iterator[Table]:
    """A row of ids, above rows that start with the same ids and hold zeros and ones."""
    rows = sheet.rows
    if index + 1 == len(rows):
        return
    side = min(rows[index + 1].cells)
    titles = {column: text_of(value) for column, value in rows[index].cells.items() if column > side}
    body = [row for row in rows[index + 1 : index + 1 + len(titles)] if side in row.cells]
    labels = {text_of(row.cells[side]) for row in body}
    shared = {column for column, title in titles.items() if title in labels}
    if len(labels & set(titles.values())) < max(2, 0.6 * len(titles)):
        return
    entries = [value for row in body for column, value in row.cells.items() if column in shared]
    if sum(is_none(v) or text_of(v).lower() in MATRIX_MARKS for v in entries) >= 0.85 * len(entries):
        ids = {column: title for column, title in titles.items() if column in shared or not heading_of(title)}
        yield Table(sheet, "matrix", rows[index].number, {side: "", **ids})


def _add_second_heading_row(table: Table, index: int) -> None:
    """`index` is that of the sheet's row in which the table's headings were found."""
    rows = table.sheet.rows
    key = next((c for c, heading in table.headings.items() if heading.role in ("task", "id", "usv")), None)
    if key is None:
        return
    if index + 1 < len(rows) and _continues_heading(table, rows[index], rows[index + 1], key):
        index += 1
        table.top = rows[index].number
    elif (
        not index or len(rows[index - 1].cells) > 3 or not any(map(_group_of, rows[index - 1].cells.values()))
    ):
        return
    upper, lower = rows[index - 1].cells, rows[index].cells
    above, last = None, max(table.titles)
    for column in sorted(upper.keys() | lower.keys()):
        # A group at the right edge runs on past the last heading of the upper row.
        if column > last and (column in upper or column > last + 1):
            break
        last, above = max(last, column), upper.get(column, above)
        if column < table.span.start or is_none(lower.get(column)) or lower[column] == upper.get(column):
            continue
        title = text_of(lower[column])
        unit = title.lower().strip("()[] ")
        if column in upper and column in table.headings and (unit in TIME_UNITS or title[0] in "(["):
            table.headings[column] = table.headings[column]._replace(unit=unit)
            continue
        has_numbers = any(is_numeric(row.cells.get(column, "")) for row in rows[index + 1 : index + 200])
        heading = _under(_group_of(above) if has_numbers else None, title)
        if heading or column not in table.titles:
            table.titles[column] = title
        if heading:
            table.headings[column] = heading


def _continues_heading(table: Table, row: Row, below: Row, key: int) -> bool:
    if below.number > row.number + 1 or any(map(is_numeric, below.cells.values())):
        return False
    # A USV needs no numbers, so a fleet's first row may look like a heading.
    may_continue = table.kind == "tasks" or any(map(_group_of, row.cells.values()))
    under_key = below.cells.get(key)
    return under_key is None or (may_continue and (is_none(under_key) or under_key == row.cells[key]))


def _group_of(value: Value | None) -> str | None:
    heading = heading_of(text_of(value))
    return _GROUPS.get(heading.role) if heading else None


def _under(group: str | None, title: str) -> Heading | None:
    own = heading_of(title)
    if group and title.lower() in ("total", "sum"):
        return Heading("resource") if group == "part" else None
    if group and (own is None or own.role == "capability"):
        return Heading(group, own.name if own else key_of(title))
    return own
