"""Ids that are stored as numbers and shown with a label, as the format `"T"0` shows 7 as `T7`."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence

from mrtas_cli.formats.tables.grid.sheets import Row, Value, is_none, text_of
from mrtas_cli.formats.tables.grid.shown import Divided, Labelled, Padded, Unlabelled
from mrtas_cli.formats.tables.layout.column_families import option_columns
from mrtas_cli.formats.tables.layout.table import Table
from mrtas_cli.formats.values import as_number

_TASK_ROLES = ("task", "predecessors", "successors", "before", "after", "from", "to")
_USV_ROLES = ("usv", "type", "like")
_HAVEN_ROLES = ("haven", "end", "land_at")
NAME_ROLES = (*_TASK_ROLES, *_USV_ROLES, *_HAVEN_ROLES, "name")


def read_labelled_ids(
    tables: Sequence[Table], tasks: Collection[str] = (), usvs: Collection[str] = ()
) -> None:
    """An id is what its cell shows, unless the other cells refer to it only by its number.

    `tasks` and `usvs` are the ids that are known from another file.
    """
    tables = [table for table in tables if not table.sheet.delimiter]
    in_matrices = [title for table in tables if table.kind == "matrix" for title in table.titles.values()]
    for kind, roles, known in (("tasks", _TASK_ROLES, tasks), ("usvs", _USV_ROLES, usvs)):
        own_tables = [table for table in tables if table.kind == kind]
        own_ids = [row.cells[column] for row, column in _cells_of(own_tables, roles[:1])]
        _keep_zeros_of_ids(list(_cells_of(tables, roles)), own_ids, known)
    _read_ids(list(_cells_of(tables, _TASK_ROLES)), [*tasks, *in_matrices])
    _read_ids(list(_cells_of(tables, _USV_ROLES)), usvs)
    _read_ids(list(_cells_of(tables, _HAVEN_ROLES)), ())
    _read_ids(list(_cells_of(tables, ["name"])), ())


def _keep_zeros_of_ids(cells: list[tuple[Row, int]], own_ids: list[Value], known: Collection[str]) -> None:
    """A cell that shows 1.10 names the task or USV with that id, unless the others all call it 1.1.

    Where there is no such id it stays a number, which may be the list 1,1 after Excel has had it.
    """
    values = [row.cells[column] for row, column in cells]
    if Padded not in set(map(type, values)):
        return
    ids = {*known, *(value.text if isinstance(value, Padded) else text_of(value) for value in own_ids)}
    mentioned = _mentioned(value for value in values if not isinstance(value, Padded))
    for (row, column), value in zip(cells, values, strict=True):
        if isinstance(value, Padded) and value.text in ids:
            goes_by_number = text_of(value) in mentioned and text_of(value) not in ids
            if not goes_by_number:
                row.cells[column] = value.text


def _mentioned(values: Iterable[Value]) -> set[str]:
    """Each cell's text, and the items of it if it is a list."""
    texts = set(map(text_of, values))
    return texts | {word for text in texts for word in re.split(r"[\s,;，；、|/+&]+", text)}


def _read_ids(cells: Sequence[tuple[Row, int]], known: Collection[str]) -> None:
    """Settle all the cells that name one kind of thing together, so that ids and references still match."""
    if {type(row.cells[column]) for row, column in cells}.isdisjoint((Labelled, Unlabelled, Divided)):
        return
    for row, column in cells:
        value = row.cells[column]
        if isinstance(value, Unlabelled):
            row.cells[column] = str(value)
        elif isinstance(value, Divided):
            row.cells[column] = Labelled(value.number, str(value), label="")
    values = [row.cells[column] for row, column in cells]
    labelled = [value for value in values if isinstance(value, Labelled)]
    if not labelled:
        return
    mentioned = {*known, *_mentioned(value for value in values if not isinstance(value, Labelled))}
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
        columns = {column for role in roles for column in table.columns_of(role)}
        columns.update(own[role] for own in option_columns(table).values() for role in roles if role in own)
        for column in columns:
            yield from ((row, column) for row in table.rows if column in row.cells)
