"""Precedence from a list of edges, a 0/1 matrix, or a table's predecessors and successors."""

import itertools
import re
from collections.abc import Collection, Iterable, Iterator

from mrtas_cli.formats.document import Document, Precedence
from mrtas_cli.formats.limits import MOST_EDGES, refuse_above
from mrtas_cli.formats.tables.grid.sheets import Cell, Row, Sheet, is_none, text_of
from mrtas_cli.formats.tables.layout.finder import MATRIX_ENTRIES
from mrtas_cli.formats.tables.layout.id_columns import is_counter
from mrtas_cli.formats.tables.layout.matrix_direction import runs_from_columns
from mrtas_cli.formats.tables.layout.table import EDGE_ROLES, Table
from mrtas_cli.formats.tables.readers.ids import KnownNames
from mrtas_cli.formats.validation.rules import KnownIds
from mrtas_cli.formats.values import BadValue, quoted
from mrtas_cli.wording.faults import Fault

_TASK_EDGES = (("predecessors", "task"), ("task", "successors"))


def holds_edges(table: Table) -> bool:
    return table.kind in ("edges", "matrix") or (
        table.kind == "tasks" and not table.columns.keys().isdisjoint(("predecessors", "successors"))
    )


class EdgeReader:
    """Reads tables as sources of precedence, and reports each id that names none of the `tasks`."""

    def __init__(self, tasks: Collection[str], names: KnownNames, document: Document) -> None:
        self.known, self.names, self.document = KnownIds("task", tasks), names, document

    def read(self, table: Table, pairs: Iterable[tuple[str, str]] = _TASK_EDGES) -> Precedence:
        """In a table of tasks, each of the `pairs` has the roles of an earlier and of a later task."""
        noun = {"matrix": "the matrix", "edges": "the edge list"}.get(table.kind, "the table")
        source = Precedence(f"{noun} of {table.sheet}", str(table))
        if table.kind == "matrix":
            self._read_matrix(table, source)
            return source
        self._refuse_figures(table)
        for pair in EDGE_ROLES if table.kind == "edges" else pairs:
            if all(role in table.columns for role in pair):
                table.take(*pair)
                for first, second in itertools.product(*map(table.columns_of, pair)):
                    self._read_pairs(table, first, second, source)
        return source

    def _refuse_figures(self, table: Table) -> None:
        """From and To with a figure beside them are more likely a table of legs than of precedence."""
        if "from" not in table.columns:
            return
        for column in table.titles.keys() - table.columns.values():
            texts = table.texts(column)
            if texts and all(text[:1].isdigit() for text in texts) and not is_counter(texts):
                cause = (
                    f"From and To with {quoted(table.titles[column])} may be precedence or switching times"
                )
                remedy = "Head the columns Before and After for the one, or From, To and Time for the other."
                self.document.report(Fault(cause, remedy, str(table.cell(None, column))))

    def _read_pairs(self, table: Table, first: int, second: int, source: Precedence) -> None:
        # Where one column names every task, a blank beside it means that the task has no edge.
        is_complete = {
            column: {text_of(row.cells.get(column)) for row in table.rows}.issuperset(self.known.ids)
            for column in (first, second)
        }
        for row in table.rows:
            if table.kind == "edges" and (first in row.cells) != (second in row.cells):
                lone, missing = (first, second) if first in row.cells else (second, first)
                if self._ids(table, row, lone) and not is_complete[lone]:
                    where = str(table.cell(row, missing))
                    self.document.report(Fault("the edge has only one end", "Fill it in, or write -.", where))
                continue
            befores, afters = self._ids(table, row, first), self._ids(table, row, second)
            refuse_above(MOST_EDGES, len(source.edges) + len(befores) * len(afters), "edges", source.where)
            cell = table.cell(row, first)
            source.edges.update({(before, after): cell for before in befores for after in afters})

    def _read_matrix(self, table: Table, source: Precedence) -> None:
        id_column = table.span.start
        is_reversed = runs_from_columns(table, self.document)
        task_of_column = {
            column: title
            for column, title in table.titles.items()
            if column != id_column and self._is_known(title, table.cell(None, column))
        }
        for row in table.rows:
            if not self._is_known(task := text_of(row.cells.get(id_column)), table.cell(row, id_column)):
                continue
            for column, value in row.cells.items():
                if column not in task_of_column or value == 0 or is_none(value):
                    continue
                is_edge, cell = MATRIX_ENTRIES.get(text_of(value).lower()), table.cell(row, column)
                if is_edge:
                    other = task_of_column[column]
                    source.edges[(other, task) if is_reversed else (task, other)] = cell
                elif is_edge is None:
                    cause = value.cause if isinstance(value, BadValue) else f"is {quoted(value)}"
                    order = "after" if is_reversed else "before"
                    remedy = f"Write 1 where the row's task comes {order} the column's, and else 0."
                    self.document.report(Fault(f"an entry of the matrix {cause}", remedy, str(cell)))
        with_row = {text_of(row.cells.get(id_column)) for row in table.rows}
        if missing := set(task_of_column.values()) - with_row:
            cause = f"the matrix has a column but no row for task {min(missing)}"
            self.document.report(Fault(cause, "Add the row.", source.where))

    def _ids(self, table: Table, row: Row, column: int) -> list[str]:
        ids, cell = self.names.linked(row.cells.get(column)), table.cell(row, column)
        if isinstance(ids, BadValue):
            self.document.report(Fault(f"the task {ids.cause}", ids.remedy, str(cell)))
            return []
        return [task for task in ids if self._is_known(task, cell)]

    def _is_known(self, task: str, cell: Cell) -> bool:
        for broken in self.known.check((), "precedence", task):
            self.document.report(Fault(broken.cause, broken.remedy, str(cell)))
        return task in self.known.ids


def bare_tables(sheet: Sheet, tasks: list[str]) -> Iterator[Table]:
    """A sheet without headings: a square of 0 and 1 in the order of the tasks, or pairs such as `5 -> 7`."""
    rows = [Row(row.number, dict(enumerate(_fields(row)))) for row in sheet.rows]
    entries = {text_of(value) for row in rows for value in row.cells.values()}
    if len(rows) == len(tasks) and {len(row.cells) for row in rows} == {len(tasks)} and entries <= {"0", "1"}:
        # A matrix needs an id for each row, so these go into a column -1, to the left of the sheet.
        body = [Row(row.number, {-1: task, **row.cells}) for row, task in zip(rows, tasks, strict=True)]
        yield Table(sheet, "matrix", rows[0].number, {-1: "", **dict(enumerate(tasks))}, rows=body)
    elif rows and all(len(row.cells) == 2 for row in rows):
        yield Table(
            sheet, "edges", rows[0].number, {0: "", 1: ""}, rows=rows, columns={"before": 0, "after": 1}
        )


def _fields(row: Row) -> list[str]:
    fields = [text_of(value) for value in row.cells.values()]
    if len(fields) > 1:
        return fields
    halves = re.split(r"\s*(?:-+>|→)\s*", fields[0])
    return halves if len(halves) > 1 else fields[0].split()
