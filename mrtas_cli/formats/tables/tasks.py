"""The tasks, gathered by id from every table that describes them, such as the paper's Tables 3, 5 and 6."""

from collections.abc import Collection, Sequence

from mrtas_cli.formats.document import Document, Entry, Listing
from mrtas_cli.formats.keys import TASK
from mrtas_cli.formats.limits import MOST_EDGES, MOST_LISTED_OPTIONS, MOST_TASKS, refuse_above
from mrtas_cli.formats.tables.gathering import inner, keyed_rows, settle, settle_columns
from mrtas_cli.formats.tables.headings import Heading
from mrtas_cli.formats.tables.lists import listed_ids
from mrtas_cli.formats.tables.options import OptionColumns
from mrtas_cli.formats.tables.sheets import Row, text_of
from mrtas_cli.formats.tables.table import PLACE_ROLES, Table
from mrtas_cli.formats.text import Note
from mrtas_cli.formats.values import key_of, split_list
from mrtas_cli.model.faults import Fault


def ids_of(table: Table) -> list[str]:
    return [text for row in table.rows if (text := text_of(row.cells.get(table.columns["task"])))]


def _refuse_long_lists(tables: Sequence[Table], source: str) -> None:
    """One cell can hold thousands of items, so they are counted before any is read."""
    for role, limit, what in (("usv", MOST_LISTED_OPTIONS, "options"), ("predecessors", MOST_EDGES, "edges")):
        cells = (row.cells.get(t.columns[role]) for t in tables if role in t.columns for row in t.rows)
        count = 0
        for text in map(text_of, cells):
            count += len(text.split()) if text.replace(" ", "").isdecimal() else len(split_list(text))
            refuse_above(limit, count, what, source)


class TaskReader:
    def __init__(
        self, tables: Sequence[Table], fleet: dict[str, Entry], document: Document, note: Note
    ) -> None:
        """The tables with durations give the order of the tasks."""
        self.document, self.note = document, note
        self.usvs: Collection[str] = fleet.keys()
        self.capabilities = {name for usv in fleet.values() for name in usv.get("limits", ())}
        by_rank = sorted(tables, key=lambda table: "duration" not in table.columns)
        ids = dict.fromkeys(task_id for table in by_rank for task_id in ids_of(table))
        refuse_above(MOST_TASKS, len(ids), "tasks", document.source)
        _refuse_long_lists(tables, document.source)
        self.tasks = {task_id: Entry() for task_id in ids}
        # Demands come first, because a task that has them needs no list of USVs.
        for table in sorted(tables, key=lambda table: "duration" in table.columns):
            self._read(table)
        self.tasks = {task_id: task for task_id, task in self.tasks.items() if task}

    def _read(self, table: Table) -> None:
        for column, title in table.titles.items():
            if column not in table.headings and key_of(title) in self.capabilities:
                table.headings[column] = Heading("capability", key_of(title))
        options = OptionColumns(table, self.usvs) if "duration" in table.columns else None
        plain = table.take("name", *PLACE_ROLES, *TASK.columns)
        demands = table.take_named("demand", *([] if "usv" in table.columns else ["capability"]))
        after = table.take("predecessors").get("predecessors")
        row_per_option = options is not None and "usv" in table.columns and not options.has_lists
        seen, unnamed = set(), 0
        for task_id, row in keyed_rows(table, "task", row_per_option, self.document):
            task, cell = self.tasks[task_id], table.cell(row, table.columns["task"])
            if task_id in seen and options and not row_per_option:
                self.document.report(
                    Fault(f"the task id {task_id} is repeated", "Give each its own id.", str(cell))
                )
                continue
            seen.add(task_id)
            unnamed += cell.column not in row.cells
            if "id" not in task:
                task.put("id", task_id, cell)
            settle_columns(self.document, task, table, row, plain, f"task {task_id}")
            for name, value, place in table.filled(row, demands):
                settle(self.document, inner(task, "demand", place), name, value, place, f"task {task_id}")
            if after is not None and after in row.cells:
                self._add_predecessors(task, table, row, after)
            if options:
                options.add_to(task, row)
        if options:
            options.note_recoveries(self.note)
        if unnamed:
            self.note(
                f"{table.sheet}: rows without a task id ({unnamed}) were read as options of the task above."
            )

    def _add_predecessors(self, task: Entry, table: Table, row: Row, column: int) -> None:
        ids, cell = listed_ids(row.cells[column], self.tasks), table.cell(row, column)
        earlier = task.places.get("after") if task.places else None
        # A table without durations may be a list of edges, with a row for each.
        is_edge = "duration" not in table.columns and getattr(earlier, "sheet", None) is table.sheet
        if is_edge and isinstance(ids, list) and isinstance(task["after"], Listing):
            for other in ids:
                task["after"].add(other, cell)
        elif ids:
            value = Listing(ids) if isinstance(ids, list) else ids
            settle(self.document, task, "after", value, cell, f"task {task['id']}")
