"""Ids that are stored as numbers and shown with a label, as the format `"T"0` shows 7 as `T7`."""

import re
from collections.abc import Collection, Iterator, Sequence

from mrtas_cli.formats.tables.column_families import option_columns
from mrtas_cli.formats.tables.sheets import Labelled, Row, Unlabelled, Value, is_none, text_of
from mrtas_cli.formats.tables.table import Table
from mrtas_cli.formats.values import as_number

_TASK_ROLES = ("task", "predecessors", "successors", "before", "after", "from", "to")
_USV_ROLES = ("usv", "type", "like")
_HAVEN_ROLES = ("haven", "end")
NAME_ROLES = (*_TASK_ROLES, *_USV_ROLES, *_HAVEN_ROLES, "name")


def read_labelled_ids(
    tables: Sequence[Table], tasks: Collection[str] = (), usvs: Collection[str] = ()
) -> None:
    """An id is what its cell shows, unless the other cells refer to it only by its number.

    `tasks` and `usvs` are the ids that are known from another file.
    """
    tables = [table for table in tables if not table.sheet.delimiter]
    in_matrices = [title for table in tables if table.kind == "matrix" for title in table.titles.values()]
    _read_ids(list(_cells_of(tables, _TASK_ROLES)), [*tasks, *in_matrices])
    _read_ids(list(_cells_of(tables, _USV_ROLES)), usvs)
    _read_ids(list(_cells_of(tables, _HAVEN_ROLES)), ())
    _read_ids(list(_cells_of(tables, ["name"])), ())


def _read_ids(cells: Sequence[tuple[Row, int]], known: Collection[str]) -> None:
    """`cells` are all those that name one kind of thing."""
    values = [row.cells[column] for row, column in cells]
    for (row, column), value in zip(cells, values, strict=True):
        if isinstance(value, Unlabelled):
            row.cells[column] = str(value)
    labelled = [value for value in values if isinstance(value, Labelled)]
    if not labelled:
        return
    texts = {text_of(value) for value in values if not isinstance(value, Labelled)}
    mentioned = {*known, *texts, *(word for text in texts for word in re.split(r"[\s,;，；、|/+&]+", text))}
    visible = [value for value in labelled if not is_none(value.text)]
    is_number_mentioned = any(text_of(value) in mentioned for value in visible)
    goes_by_number = is_number_mentioned and not any(value.text in mentioned for value in visible)
    for (row, column), value in zip(cells, values, strict=True):
        if isinstance(value, Labelled):
            row.cells[column] = _id_of(value, goes_by_number, is_zero_an_id="0" in mentioned)


def _id_of(value: Labelled, goes_by_number: bool, is_zero_an_id: bool) -> Value:
    # A formula that finds no predecessor gives 0, which the format may hide.
    if is_none(value.text) and float(value) == 0 and not is_zero_an_id:
        return "-"
    return as_number(float(value)) if goes_by_number or is_none(value.text) else value.text


def _cells_of(tables: Sequence[Table], roles: Collection[str]) -> Iterator[tuple[Row, int]]:
    for table in tables:
        layouts = table.columns, *option_columns(table).values()
        for column in {layout[role] for layout in layouts for role in roles if role in layout}:
            yield from ((row, column) for row in table.rows if column in row.cells)
