"""Finds the tables of a sheet by their headings, wherever they stand."""

import re
from collections.abc import Callable, Collection, Iterator

from mrtas_cli.formats.limits import MOST_TABLES, refuse_above
from mrtas_cli.formats.tables.grid.sheets import Row, Sheet, Value, is_none, is_numeric, text_of
from mrtas_cli.formats.tables.headings.heading import Heading, heading_of
from mrtas_cli.formats.tables.headings.spellings import TableKind
from mrtas_cli.formats.tables.layout.column_families import family_headings, join_link_columns, option_columns
from mrtas_cli.formats.tables.layout.columns import assign_columns
from mrtas_cli.formats.tables.layout.heading_rows import add_second_heading_row, joined_titles
from mrtas_cli.formats.tables.layout.table import MEASURED, Table
from mrtas_cli.formats.tables.layout.table_kinds import kind_of

# What an entry of a matrix may be, and whether it stands for an edge.
MATRIX_ENTRIES = {
    **dict.fromkeys(("1", "1.0", "1,0", "x", "true", "yes", "✓"), True),
    **dict.fromkeys(("0", "0.0", "0,0", "false", "no"), False),
}
# The start of a cell that shows its row to be data, as 20 min does and 1st predecessor does not.
_FIGURE = re.compile(r"[+-]?\d++(?!st|nd|rd|th)")
# A matrix with a few slips is still taken for one, so that the slips can be reported. These are the shares of
# its column ids that must head a row too, and of its entries that must be 0 or 1.
_LEAST_SHARED_IDS = 0.6
_LEAST_VALID_ENTRIES = 0.85
_FIGURE_KINDS = (*MEASURED, "latitude", "longitude", "count")
KindOf = Callable[[Collection[Heading]], TableKind | None]


def find_tables(sheet: Sheet, kind_of: KindOf = kind_of) -> list[Table]:
    """Tables may stand below or beside each other. Each runs on until the next headings in its columns."""
    tables: list[Table] = []
    # The tables that have begun and not yet ended.
    running: list[Table] = []
    rows = sheet.rows
    is_after_gap = True
    for index, row in enumerate(rows):
        above = rows[index - 1] if index and rows[index - 1].number == row.number - 1 else None
        # A row follows a break if the row above it is empty, or is a lone cell that may be a table's title.
        # It is after a gap only if there is an empty row above it, with nothing but such cells between.
        follows_break = above is None or len(above.cells) == 1
        is_after_gap = above is None or (follows_break and is_after_gap)
        new = _tables_that_begin(sheet, index, running, kind_of, follows_break, is_after_gap)
        for table in new:
            _end_tables_above(table, running)
        for table in running:
            if row.number > table.top and not table.titles.keys().isdisjoint(row.cells):
                table.rows.append(row)
        running += new
        tables += new
        refuse_above(MOST_TABLES, len(tables), "tables", sheet.source, "Remove the repeated headings.")
    for table in tables:
        assign_columns(table)
        join_link_columns(table)
    return tables


def _tables_that_begin(
    sheet: Sheet, index: int, running: list[Table], kind_of: KindOf, follows_break: bool, is_after_gap: bool
) -> list[Table]:
    """The tables that begin in the row at `index`. Each layout is tried only if those before it give none."""
    row = sheet.rows[index]
    new = list(_table_with_usvs_in_a_row(sheet, index)) if follows_break else []
    if not new:
        new = list(_headed_tables(sheet, index, [] if follows_break else running, kind_of))
    if new and not is_after_gap:
        new = [table for table in new if not _is_row_of_data(row, table, running)]
    if not new and follows_break:
        new = list(_matrix(sheet, index))
    if not new and is_after_gap and any(_heads_another_table(row, table) for table in running):
        new = [Table(sheet, "other", row.number, _titles(row.cells), _headings(row.cells))]
    return new


def _end_tables_above(new: Table, running: list[Table]) -> None:
    for ended in [table for table in running if _overlap(table, new)]:
        running.remove(ended)
        _drop_next_title(ended)


def _is_row_of_data(row: Row, candidate: Table, running: list[Table]) -> bool:
    """Whether the would-be headings have a figure in a column of figures of the table above them.

    A task may have the id Task, the name USV and the predecessor NO, but its duration shows it to be a task.
    """
    return any(
        table.kind_name(table.role_of(column)) in _FIGURE_KINDS and is_numeric(row.cells[column])
        for table in running
        for column in candidate.titles.keys() & row.cells.keys()
    )


def _overlap(one: Table, other: Table) -> bool:
    return one.span.start < other.span.stop and other.span.start < one.span.stop


def _drop_next_title(table: Table) -> None:
    """Lone text between a gap and the next table's heading is that table's title."""
    # Go up through the rows that hold one text and nothing else, and cut the table at each gap above one.
    rows, keep = table.rows, len(table.rows)
    while keep and len(rows[keep - 1].cells) == 1 and not is_numeric(*rows[keep - 1].cells.values()):
        keep -= 1
        number_above = rows[keep - 1].number if keep else table.top
        if rows[keep].number > number_above + 1:
            del rows[keep:]


def _titles(cells: dict[int, Value]) -> dict[int, str]:
    return {column: text_of(value) for column, value in cells.items()}


def _headings(cells: dict[int, Value]) -> dict[int, Heading]:
    """By column, those cells of a row that are known headings. A row with a figure has no families."""
    texts = ((column, value) for column, value in cells.items() if isinstance(value, str))
    known = {
        column: heading for column, text in texts if not text[0].isdigit() and (heading := heading_of(text))
    }
    if not known or any(not isinstance(value, str) or _FIGURE.match(value) for value in cells.values()):
        return known
    return dict(sorted((known | family_headings(cells, known)).items()))


def _headed_tables(sheet: Sheet, index: int, running: list[Table], kind_of: KindOf) -> Iterator[Table]:
    """The tables whose headings stand in the row at `index`. Below a `running` table they must be surer."""
    row = sheet.rows[index]
    if len(_headings(row.cells)) < 2 or any(table.top == row.number for table in running):
        return
    for cells in _side_by_side(row.cells, kind_of):
        headings = _headings(cells)
        if not (kind := kind_of(headings.values())):
            continue
        table = Table(sheet, kind, row.number, _titles(cells), headings)
        # A few such words may be data, such as a task with the id NO and the name Duration.
        in_doubt = any(map(is_numeric, cells.values())) or any(_overlap(table, other) for other in running)
        sure_roles = {table.role_of(column) for column in headings if not table.is_loose(column)}
        is_all_headings = len(set(headings.values())) == len(cells) > 2
        if not in_doubt or len(sure_roles) > 2 or is_all_headings:
            add_second_heading_row(table, index)
            yield table


def _table_with_usvs_in_a_row(sheet: Sheet, index: int) -> Iterator[Table]:
    """A heading of two rows, of which one has Duration and Resource, and the other the USVs."""
    rows = sheet.rows[index : index + 2]
    if len(rows) < 2 or rows[1].number > rows[0].number + 1:
        return
    # If one row has headings such as Duration USV 1 by itself, the other is a title or a row of units.
    own = [heading for row in rows for heading in _headings(row.cells).values()]
    if not own or any(heading.member for heading in own):
        return
    cells = joined_titles(rows[0].cells, rows[1].cells)
    table = Table(sheet, "tasks", rows[1].number, _titles(cells), _headings(cells))
    if len(option_columns(table)) > 1 and kind_of(table.headings.values()) == "tasks":
        table.other_rows.append(rows[0].number)
        yield table


def _side_by_side(cells: dict[int, Value], kind_of: KindOf) -> list[dict[int, Value]]:
    """A row of headings, cut at each empty column that has a whole table on either side."""
    parts: list[dict[int, Value]] = []
    for block in _unbroken_blocks(cells):
        is_data_of_earlier_table = not _headings(block) and (
            not parts or any(map(is_numeric, block.values()))
        )
        if is_data_of_earlier_table:
            continue
        if not parts or _is_table_of_its_own(block, parts[-1], kind_of):
            parts.append(block)
        else:
            parts[-1].update(block)
    return parts


def _unbroken_blocks(cells: dict[int, Value]) -> list[dict[int, Value]]:
    blocks: list[dict[int, Value]] = []
    for column, value in cells.items():
        if not blocks or column - 1 not in blocks[-1]:
            blocks.append({})
        blocks[-1][column] = value
    return blocks


def _is_table_of_its_own(block: dict[int, Value], on_left: dict[int, Value], kind_of: KindOf) -> bool:
    own, others = _headings(block).values(), _headings(on_left).values()
    if not kind_of(own) or not kind_of(others):
        return False
    # USV and Name beside Task and Duration are more columns of those tasks, not a fleet.
    lacks_usvs = kind_of(others) == "tasks" and "usv" not in _task_roles(others)
    return not (lacks_usvs and _task_roles(own) <= {"usv", "name", "capability", "resource"})


def _task_roles(headings: Collection[Heading]) -> set[str]:
    return {meaning.role if (meaning := heading.meaning("tasks")) else "" for heading in headings}


def _heads_another_table(row: Row, table: Table) -> bool:
    """Whether a row after a gap heads some other table, such as a list of phone numbers."""
    cells = {column: value for column, value in row.cells.items() if column in table.titles}
    has_figure = any(not isinstance(value, str) or re.search(r"\d", value) for value in row.cells.values())
    if len(cells) < 2 or has_figure:
        return False
    if table.kind in ("mission", "events", "other") or not table.rows:
        return False
    has_word_for_duration = any(
        table.role_of(column) == "duration" and not is_none(value) for column, value in cells.items()
    )
    # A word where a duration should stand is as telling as one known heading.
    return len(_headings(cells)) >= (1 if has_word_for_duration else 2)


def _matrix(sheet: Sheet, index: int) -> Iterator[Table]:
    """A row of ids above rows that start with the same ids. With entries of 0 and 1, it is precedence."""
    rows = sheet.rows
    if index + 1 == len(rows):
        return
    id_column = min(rows[index + 1].cells)
    titles = {column: text_of(value) for column, value in rows[index].cells.items() if column > id_column}
    body = [row for row in rows[index + 1 : index + 1 + len(titles)] if id_column in row.cells]
    labels = [text_of(row.cells[id_column]) for row in body]
    known = set(labels)
    shared = {column for column, title in titles.items() if title in known}
    if len(known & set(titles.values())) < max(2, _LEAST_SHARED_IDS * len(titles)):
        return
    entries = [value for row in body for column, value in row.cells.items() if column in shared]
    valid = [entry for entry in entries if is_none(entry) or text_of(entry).lower() in MATRIX_ENTRIES]
    if len(valid) >= _LEAST_VALID_ENTRIES * len(entries):
        ids = {column: title for column, title in titles.items() if column in shared or not heading_of(title)}
        yield Table(sheet, "matrix", rows[index].number, {id_column: "", **ids})
    elif labels == list(titles.values()):
        # A matrix of other figures, such as travel times. With a figure in its corner, the row is only data.
        corner = rows[index].cells.get(id_column)
        if corner is None or text_of(corner)[:1].isalpha():
            yield Table(sheet, "other", rows[index].number, {id_column: "", **titles})
