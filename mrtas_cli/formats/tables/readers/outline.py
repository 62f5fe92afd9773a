"""The outline of a project planner's export, in which a parent row sums up the rows under it."""

import itertools
from collections.abc import Iterable, Mapping

from mrtas_cli.formats.document import Document, Entry, Listing
from mrtas_cli.formats.tables.grid.sheets import Row, is_none, text_of
from mrtas_cli.formats.tables.layout.table import Table
from mrtas_cli.formats.tables.readers.ids import KnownNames
from mrtas_cli.formats.values import BadValue, quoted
from mrtas_cli.wording.faults import Fault
from mrtas_cli.wording.words import first_few

# What a parent row cannot hand on to its tasks. Its duration and resource only sum up theirs.
_LIMITS = (
    "successors",
    "release",
    "deadline",
    "sea_state",
    "persons",
    "boarding",
    "land_at",
    "land_by",
    "team",
    "urgency",
    "lifesaving",
    "optional",
    "spread",
)


class Outline:
    """Takes the parent rows out of a table. `parents` has the row of each, and the tasks under it."""

    def __init__(self, table: Table, document: Document) -> None:
        self.table, self.document = table, document
        above = self._rows_above()
        parent_rows = {row.number for row in above.values()}
        table.rows = [row for row in table.rows if row.number not in parent_rows]
        table.other_rows += parent_rows
        self.parents: dict[str, tuple[Row, list[str]]] = {}
        for task in table.rows:
            row = task
            while row.number in above:
                row = above[row.number]
                _, children = self.parents.setdefault(self._id(row), (row, []))
                children.append(self._id(task))
        self._refuse_limits_of_parents()
        if parent_rows:
            rows = first_few([f"{row.number} ({quoted(name)})" for name, (row, _) in self.parents.items()], 3)
            document.warn(f"row {rows} sums up the rows under it, and is no work itself.", str(table.sheet))

    def _refuse_limits_of_parents(self) -> None:
        table = self.table
        for parent, (row, _) in self.parents.items():
            for role in _LIMITS:
                filled = (column for column in table.columns_of(role) if not is_none(row.cells.get(column)))
                if (column := next(filled, None)) is not None:
                    cause = (
                        f"{parent} sums up other rows, and has a {quoted(table.titles[column])} of its own"
                    )
                    remedy = "Give that to the tasks under it."
                    self.document.report(Fault(cause, remedy, str(table.cell(row, column))))

    def _id(self, row: Row) -> str:
        return text_of(row.cells.get(self.table.columns["task"]))

    def _rows_above(self) -> dict[int, Row]:
        """The parent of each row that has one, by the row's number."""
        columns = self.table.take("outline", "level")
        if "outline" in columns:
            return self._parents_by_number(columns["outline"])
        return self._parents_by_level(columns["level"]) if "level" in columns else {}

    def _parents_by_number(self, column: int) -> dict[int, Row]:
        """The row numbered 1.2 is the parent of the row numbered 1.2.3."""
        rows = self.table.rows
        numbers = [text_of(row.cells.get(column)).removesuffix(".0").rstrip(".") for row in rows]
        by_number = {number: row for number, row in zip(numbers, rows, strict=True) if number}
        parents = {}
        for number, row in zip(numbers, rows, strict=True):
            parent = by_number.get(number.rpartition(".")[0])
            if parent and self._id(parent) != self._id(row):
                parents[row.number] = parent
        return parents

    def _parents_by_level(self, column: int) -> dict[int, Row]:
        """A row's parent is the nearest row above it with a lower level."""
        parents = {}
        ancestors: dict[int, Row] = {}
        for row in self.table.rows:
            text = text_of(row.cells.get(column))
            if not text.isdecimal() or len(text) > 2:
                continue
            ancestors = {level: other for level, other in ancestors.items() if level < int(text)}
            if ancestors:
                parents[row.number] = ancestors[max(ancestors)]
            ancestors[int(text)] = row
        return parents

    def hand_down(self, tasks: Mapping[str, Entry], names: KnownNames) -> None:
        """What waits for a parent waits for all its tasks, and these wait for the parent's predecessors."""
        if not self.parents:
            return
        columns = self.table.columns_of("predecessors")
        for (parent, (row, children)), column in itertools.product(self.parents.items(), columns):
            earlier, cell = names.linked(row.cells.get(column)), self.table.cell(row, column)
            if isinstance(earlier, BadValue):
                self.document.report(
                    Fault(f"task {parent}: after {earlier.cause}", earlier.remedy, str(cell))
                )
                continue
            for task in (tasks[child] for child in children if earlier and child in tasks):
                if isinstance(own := task.get("after", []), list):
                    task.put("after", Listing([*own, *earlier]), (task.places or {}).get("after", cell))
        for task in tasks.values():
            if isinstance(task.get("after"), list):
                task["after"] = Listing(dict.fromkeys(self._tasks_of(task["after"])))

    def _tasks_of(self, ids: Iterable[str]) -> list[str]:
        """The ids, with the tasks under each parent in its place."""
        tasks = []
        for task_id in ids:
            if task_id in self.parents:
                _, children = self.parents[task_id]
                tasks += children
            else:
                tasks.append(task_id)
        return tasks
