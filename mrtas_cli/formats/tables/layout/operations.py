"""Tables in which two columns name a task together, as Job and Operation do in a job shop."""

import itertools
import re
from typing import NamedTuple

from mrtas_cli.formats.document import Document
from mrtas_cli.formats.tables.grid.sheets import Row, text_of
from mrtas_cli.formats.tables.headings.heading import Heading, words_of
from mrtas_cli.formats.tables.layout.id_columns import is_counter
from mrtas_cli.formats.tables.layout.table import Table
from mrtas_cli.formats.values import quoted

# The headings for each level of work, from a whole job down to its steps.
_LEVELS = [
    re.compile(rf"({words})s?( ?(id|no|nr|number|index|name))?")
    for words in ("job", "task|activity", "operation|op|step|stage|phase|sub ?task|sequence|seq")
]


class _Operation(NamedTuple):
    job: str
    step: str


class _OperationColumns(NamedTuple):
    job: int
    step: int
    # Whether the heading says Job. Under Task, a second column less surely holds operations.
    is_headed_job: bool


def name_operations(table: Table, document: Document) -> None:
    """Where rows that would be one task differ in their operation, make each operation a task.

    Each waits for the one before it in its job, unless the table has precedence of its own.
    """
    if table.kind != "tasks" or "duration" not in table.columns or not (columns := _operation_columns(table)):
        return
    of_rows = _operations_of(table.rows, columns)
    operations = list(dict.fromkeys(of_rows))
    if not _are_separate_tasks(table, columns, operations):
        return
    ids = _ids_of(operations)
    for row, operation in zip(table.rows, of_rows, strict=True):
        row.cells[columns.job] = ids[operation]
    table.columns = {
        role: column
        for role, column in table.columns.items()
        if column not in (columns.job, columns.step) and role != "id"
    }
    table.columns["task"], table.headings[columns.job] = columns.job, Heading("task")
    table.used.add(columns.step)
    if table.columns.keys().isdisjoint(("predecessors", "successors")):
        _chain_operations(table, columns, of_rows, ids, document)


def _ids_of(operations: list[_Operation]) -> dict[_Operation, str]:
    """The steps' own ids if those are unique, or else ids such as 1-2 for step 2 of job 1."""
    ids = {operation: operation.step for operation in operations}
    separator = "-"
    # Step 2 of job A-1 and step 1-2 of job A need a longer separator to stay two tasks.
    while len(set(ids.values())) < len(ids):
        ids = {operation: separator.join(operation) for operation in operations}
        # Ids that themselves begin or end with a dash can stay alike under any number of dashes, so later
        # separators include an underscore.
        separator = "--" if separator == "-" else f"-_{separator}"
    return ids


def _chain_operations(
    table: Table,
    columns: _OperationColumns,
    of_rows: list[_Operation],
    ids: dict[_Operation, str],
    document: Document,
) -> None:
    """Make each operation wait for the one before it in its job."""
    operations = list(ids)
    if not _are_numbered(operations) and len({job for job, _ in operations}) < len(operations):
        _warn_of_assumed_order(table, columns, document)
    # The column of steps has served its purpose, and holds each one's predecessor from here on.
    previous = _previous_in_job(operations)
    for row, operation in zip(table.rows, of_rows, strict=True):
        row.cells[columns.step] = ids[previous[operation]] if operation in previous else "-"
    table.columns["predecessors"], table.headings[columns.step] = columns.step, Heading("predecessors")


def _are_separate_tasks(table: Table, columns: _OperationColumns, operations: list[_Operation]) -> bool:
    jobs, steps = {job for job, _ in operations}, {step for _, step in operations}
    present_ids = jobs if columns.job in (table.columns["task"], table.columns.get("id")) else steps
    if "" in jobs | steps or len(operations) == len(present_ids):
        return False
    if columns.is_headed_job:
        return True
    # Beside Task, a Sequence may only count the rows, and an Operation in words may say how a USV does it.
    return not words_of(table.titles[columns.step]).startswith("seq") and _are_numbered(operations)


def _are_numbered(operations: list[_Operation]) -> bool:
    return all(re.fullmatch(r"\D{0,10}\d[\d._-]{0,12}", step) for _, step in operations)


def _previous_in_job(operations: list[_Operation]) -> dict[_Operation, _Operation]:
    """Steps follow one another in the order of their numbers, or else of their rows."""
    if _are_numbered(operations):
        operations = sorted(
            operations, key=lambda one: [int(digits) for digits in re.findall(r"\d+", one.step)]
        )
    by_job = sorted(operations, key=lambda one: one.job)
    return {later: earlier for earlier, later in itertools.pairwise(by_job) if earlier.job == later.job}


def _warn_of_assumed_order(table: Table, columns: _OperationColumns, document: Document) -> None:
    job, step = quoted(table.titles[columns.job]), quoted(table.titles[columns.step])
    document.warn(
        f"the rows of each {job} were read as tasks that follow one another. "
        f"If they do, number them under {step}. If not, add a column Predecessors.",
        str(table),
    )


def _operation_columns(table: Table) -> _OperationColumns | None:
    """The two columns that name a task together, if the table has such and no ids of its own."""
    levels: dict[int, int] = {}
    for column, title in table.titles.items():
        for level, pattern in enumerate(_LEVELS):
            if pattern.fullmatch(words_of(title)):
                levels.setdefault(level, column)
    if len(levels) < 2:
        return None
    # Of Job, Task and Operation, the last two are nearest to the work.
    whole, part = sorted(levels)[-2:]
    pair = levels[whole], levels[part]
    other_id = table.columns.get("id")
    if other_id is not None and other_id not in pair:
        is_referred_to = not table.columns.keys().isdisjoint(("predecessors", "successors"))
        is_id = table.headings[other_id].words not in ("no", "nr", "number", "row", "line")
        if is_referred_to or is_id or not is_counter(table.texts(other_id)):
            return None
    return _OperationColumns(*pair, is_headed_job=whole == 0) if table.columns["task"] in pair else None


def _operations_of(rows: list[Row], columns: _OperationColumns) -> list[_Operation]:
    """One for each row. A job, or a step with several rows, need only be named in its first row."""
    operations = []
    last = _Operation("", "")
    for row in rows:
        # pandas writes 1 as 1.0 in a column that has blanks.
        job = text_of(row.cells.get(columns.job)).removesuffix(".0") or last.job
        step = text_of(row.cells.get(columns.step)).removesuffix(".0")
        if not step and job == last.job:
            step = last.step
        last = _Operation(job, step)
        operations.append(last)
    return operations
