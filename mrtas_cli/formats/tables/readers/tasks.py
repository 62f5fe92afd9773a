"""The tasks, gathered by id from every table that describes them, such as the paper's Tables 3, 5 and 6."""

import contextlib
import json
import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from mrtas_cli.formats.document import Document, Entry, Listing
from mrtas_cli.formats.keys import TASK
from mrtas_cli.formats.limits import MOST_EDGES, MOST_LISTED_OPTIONS, MOST_TASKS, refuse_above
from mrtas_cli.formats.tables.grid.sheets import Cell, Row, text_of
from mrtas_cli.formats.tables.headings.heading import Heading
from mrtas_cli.formats.tables.headings.spellings import MOVEMENT_ROLES, ROLES_OF_FORMAT_3
from mrtas_cli.formats.tables.layout.column_families import option_columns
from mrtas_cli.formats.tables.layout.table import PLACE_ROLES, Table
from mrtas_cli.formats.tables.readers.boarding import take_boarding_times
from mrtas_cli.formats.tables.readers.gathering import keyed_rows, mapping_under, put_columns, put_or_compare
from mrtas_cli.formats.tables.readers.ids import KnownNames
from mrtas_cli.formats.tables.readers.movement import MovementColumns, has_tracks
from mrtas_cli.formats.tables.readers.options import OptionColumns
from mrtas_cli.formats.tables.readers.outline import Outline
from mrtas_cli.formats.tables.readers.usv_columns import UsvColumns
from mrtas_cli.formats.values import BadValue, Context, key_of, split_list
from mrtas_cli.wording.faults import Fault


def ids_of(table: Table) -> list[str]:
    return [text for row in table.rows if (text := text_of(row.cells.get(table.columns["task"])))]


def _refuse_long_lists(tables: Sequence[Table], source: str) -> None:
    """One cell can hold thousands of items, so they are counted before any is read."""
    for role, limit, what in (("usv", MOST_LISTED_OPTIONS, "options"), ("predecessors", MOST_EDGES, "edges")):
        columns = [(table, column) for table in tables for column in table.columns_of(role)]
        cells = (row.cells.get(column) for table, column in columns for row in table.rows)
        count = 0
        for text in map(text_of, cells):
            count += len(text.split()) if text.replace(" ", "").isdecimal() else len(split_list(text))
            refuse_above(limit, count, what, source)


class _TaskColumns(NamedTuple):
    """The columns of one table that describe the task itself, rather than its options."""

    # By key, those whose value goes into the task as it stands.
    plain: dict[str, int]
    # By capability.
    demands: dict[str, int]
    # A column Required, which is the opposite of the key `optional`.
    required: dict[str, int]
    predecessors: list[int]
    land_at: dict[str, int]

    @classmethod
    def taken_from(cls, table: Table) -> "_TaskColumns":
        # Beside a column of USVs, a capability's column is a part of the resource instead.
        demand_roles = ("demand",) if "usv" in table.columns else ("demand", "capability")
        table.take("predecessors")
        return cls(
            plain=table.take(
                "name",
                *PLACE_ROLES,
                *(key for key in TASK.columns if key not in ("land_at", *MOVEMENT_ROLES)),
            ),
            demands=table.take_named(*demand_roles),
            required={} if "optional" in table.columns else table.take("required"),
            predecessors=table.columns_of("predecessors"),
            land_at=table.take("land_at"),
        )


class TaskReader:
    """Reads the tables when it is made. `tasks` then holds an entry for each id."""

    def __init__(
        self, tables: Sequence[Table], fleet: Mapping[str, Entry], havens: Sequence[Entry], document: Document
    ) -> None:
        self.document = document
        self.usvs, self.havens = KnownNames.of_fleet(fleet), KnownNames.of_havens(havens)
        self.capabilities = {name for usv in fleet.values() for name in usv.get("limits", ())}
        # The tables with durations give the order of the tasks.
        timed_first = sorted(tables, key=lambda table: "duration" not in table.columns)
        ids = dict.fromkeys(task_id for table in timed_first for task_id in ids_of(table))
        refuse_above(MOST_TASKS, len(ids), "tasks", document.source)
        _refuse_long_lists(tables, document.source)
        self.names = KnownNames(ids, (pair for table in tables for pair in _names_and_ids(table)))
        outlines = [Outline(table, document) for table in tables]
        self.tasks = {task_id: Entry() for task_id in ids}
        # Demands come first, because a task that has them needs no list of USVs.
        for table in sorted(tables, key=lambda table: "duration" in table.columns):
            self._read(table)
        self.tasks = {task_id: task for task_id, task in self.tasks.items() if task}
        for outline in outlines:
            outline.hand_down(self.tasks, self.names)

    def _read(self, table: Table) -> None:
        self._settle_roles(table)
        boarding_times = take_boarding_times(table)
        options = self._options(table)
        columns = _TaskColumns.taken_from(table)
        movement = MovementColumns(table, self.havens, self.document)
        row_per_option = (
            isinstance(options, OptionColumns) and "usv" in table.columns and not options.has_lists
        )
        seen, rows_without_id = set(), 0
        for task_id, row in keyed_rows(table, "task", row_per_option, self.document):
            task, cell = self.tasks[task_id], table.cell(row, table.columns["task"])
            if task_id in seen and options and not row_per_option:
                fault = Fault(f"the task id {task_id} is repeated", "Give each its own id.", str(cell))
                self.document.report(fault)
                continue
            seen.add(task_id)
            if cell.column not in row.cells:
                rows_without_id += 1
            if "id" not in task:
                task.put("id", task_id, cell)
            self._read_row(task, table, row, columns)
            if movement.columns:
                movement.add_to(task, row)
            for time, place in boarding_times.get(row.number, ()):
                put_or_compare(self.document, task, "boarding", time, place, f"task {task_id}")
            if options:
                options.add_to(task, row)
        if options:
            options.warn_of_guesses(self.document)
        if rows_without_id:
            text = f"rows without a task id ({rows_without_id}) were read as options of the task above."
            self.document.warn(text, str(table.sheet))

    def _read_row(self, task: Entry, table: Table, row: Row, columns: _TaskColumns) -> None:
        """Everything that a row says of its task, but for the options."""
        owner = f"task {task['id']}"
        put_columns(self.document, task, table, row, columns.plain, owner)
        # A team whose ids hold separators is written as JSON.
        if isinstance(team := task.get("team"), str) and team.startswith("[["):
            with contextlib.suppress(ValueError, RecursionError):
                task["team"] = json.loads(team)
        if columns.land_at:
            for key, value, cell in table.filled(row, columns.land_at):
                put_or_compare(self.document, task, key, self.havens.listed(value), cell, owner)
        if columns.demands:
            for name, value, cell in table.filled(row, columns.demands):
                put_or_compare(self.document, mapping_under(task, "demand", cell), name, value, cell, owner)
        if columns.required:
            for _, value, cell in table.filled(row, columns.required):
                put_or_compare(self.document, task, "optional", _opposite(value), cell, owner)
        if filled := [column for column in columns.predecessors if column in row.cells]:
            self._add_predecessors(task, table, row, filled)

    def _options(self, table: Table) -> OptionColumns | UsvColumns | None:
        if "duration" not in table.columns and not ("usv" in table.columns and has_tracks(table)):
            return None
        return UsvColumns(table, self.usvs) if option_columns(table) else OptionColumns(table, self.usvs)

    def _settle_roles(self, table: Table) -> None:
        """Correct the roles that can be told only once the fleet is known."""
        for column, title in table.titles.items():
            is_free = column not in table.columns.values() or table.is_loose(column)
            # A capability may be called lifesaving too. Its column holds figures, not yes or no.
            if table.role_of(column) == "lifesaving":
                is_free = any(text[:1].isdecimal() for text in table.texts(column))
            elif table.role_of(column) in ROLES_OF_FORMAT_3:
                is_free = True
            if is_free and key_of(title) in self.capabilities:
                table.headings[column] = Heading("capability", key_of(title))
                table.columns = {role: other for role, other in table.columns.items() if other != column}
        if "usv" not in table.columns and self._names_usvs(table, "type"):
            table.columns["usv"] = table.columns.pop("type")
        teams = table.texts(table.columns.get("team"))
        # A column Team with neither counts nor USVs names the people who are responsible.
        has_counts_or_json = any(text[:1] in "[0123456789" for text in teams)
        if teams and not has_counts_or_json and not self._names_usvs(table, "team"):
            del table.columns["team"]

    def _names_usvs(self, table: Table, role: str) -> bool:
        texts = set(table.texts(table.columns.get(role)))
        items = (item for text in texts for item in (text, *re.split(r'\s*[,;+/"]\s*| and | or ', text)))
        return any(self.usvs.one(item) in self.usvs.ids for item in items)

    def _add_predecessors(self, task: Entry, table: Table, row: Row, columns: list[int]) -> None:
        ids, cell = self._predecessors(table, row, columns)
        earlier = task.places.get("after") if task.places else None
        # A table without durations may be a list of edges, with a row for each.
        is_edge = "duration" not in table.columns and getattr(earlier, "sheet", None) is table.sheet
        if is_edge and isinstance(ids, Listing) and isinstance(task["after"], Listing):
            for number, other in enumerate(ids):
                task["after"].add(other, (ids.places or {}).get(number, cell))
        elif ids:
            put_or_compare(self.document, task, "after", ids, cell, f"task {task['id']}")

    def _predecessors(self, table: Table, row: Row, columns: list[int]) -> tuple[Listing | BadValue, Cell]:
        """The tasks that a row names in these columns, and the first cell; or a fault, and its cell."""
        predecessors = Listing()
        for column in columns:
            ids = self.names.linked(row.cells[column])
            if isinstance(ids, BadValue):
                return ids, table.cell(row, column)
            if column == columns[0]:
                predecessors += ids
                continue
            for other in ids:
                if other not in predecessors:
                    predecessors.add(other, table.cell(row, column))
        return predecessors, table.cell(row, columns[0])


def _names_and_ids(table: Table) -> list[tuple[str, str]]:
    name, task = table.columns.get("name"), table.columns["task"]
    return [
        (text_of(row.cells[name]), text_of(row.cells.get(task))) for row in table.rows if name in row.cells
    ]


def _opposite(value: object) -> object:
    try:
        return "no" if TASK.keys["optional"].kind.read(value, Context()) else "yes"
    except BadValue as error:
        return error
