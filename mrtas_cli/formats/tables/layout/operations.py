"""Tables in which two columns name a task together, as Job and Operation do in a job shop."""

import itertools
import re

from mrtas_cli.formats.document import Document
from mrtas_cli.formats.tables.grid.sheets import Row, text_of
from mrtas_cli.formats.tables.headings.heading import Heading, words_of
from mrtas_cli.formats.tables.layout.id_columns import is_counter
from mrtas_cli.formats.tables.layout.table import Table
from mrtas_cli.formats.values import quoted

# From the whole to its parts.
_LEVELS = [
    re.compile(rf"({words})s?( ?(id|no|nr|number|index|name))?")
    for words in ("job", "task|activity", "operation|op|step|stage|phase|sub ?task|sequence|seq")
]
# A job, and one of its operations.
_Pair = tuple[str, str]


def name_operations(table: Table, document: Document) -> None:
    """Where rows that would be one task differ in their operation, makes each operation a task.

    Each waits for the one before it in its job, unless the table has precedence of its own.
    """
    if table.kind != "tasks" or "duration" not in table.columns or not (found := _columns(table)):
        return
    job, step, is_job = found
    pairs = _pairs(table.rows, job, step)
    operations = list(dict.fromkeys(pairs))
    jobs, steps = ({pair[side] for pair in operations} for side in (0, 1))
    is_by_job = job in (table.columns["task"], table.columns.get("id"))
    if "" in jobs | steps or len(operations) == len(jobs if is_by_job else steps):
        return
    # Beside Task, a Sequence may only count the rows.
    if not is_job and words_of(table.titles[step]).startswith("seq"):
        return
    is_numbered = all(re.fullmatch(r"\D{0,10}\d[\d._-]{0,12}", text) for text in steps)
    # Beside Task, an Operation in words may only say how each USV does it.
    if not is_numbered and not is_job:
        return

    ids = {pair: pair[1] if len(steps) == len(operations) else "-".join(pair) for pair in operations}
    for row, pair in zip(table.rows, pairs, strict=True):
        row.cells[job] = ids[pair]
    table.columns = {role: c for role, c in table.columns.items() if c not in (job, step) and role != "id"}
    table.columns["task"], table.headings[job] = job, Heading("task")
    table.used.add(step)
    if not table.columns.keys().isdisjoint(("predecessors", "successors")):
        return
    if is_numbered:
        operations.sort(key=lambda pair: [int(digits) for digits in re.findall(r"\d+", pair[1])])
    elif len(jobs) < len(operations):
        cause = f"the rows of each {quoted(table.titles[job])} were read as tasks that follow one another"
        advice = (
            f"If they do, number them under {quoted(table.titles[step])}. If not, add a column Predecessors."
        )
        document.warn(f"{cause}. {advice}", str(table))
    # The column of operations has served its purpose, and holds each one's predecessor from here on.
    operations.sort(key=lambda pair: pair[0])
    before = {
        later: ids[earlier] for earlier, later in itertools.pairwise(operations) if earlier[0] == later[0]
    }
    for row, pair in zip(table.rows, pairs, strict=True):
        row.cells[step] = before.get(pair, "-")
    table.columns["predecessors"], table.headings[step] = step, Heading("predecessors")


def _columns(table: Table) -> tuple[int, int, bool] | None:
    """The columns of the whole and of its parts, and whether the whole is called a job."""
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
    return (*pair, whole == 0) if table.columns["task"] in pair else None


def _pairs(rows: list[Row], job: int, step: int) -> list[_Pair]:
    """A job need only be named in its first row, and so need an operation that has a row for each USV."""
    pairs, last = [], ("", "")
    for row in rows:
        # pandas writes 1 as 1.0 in a column that has blanks.
        job_name, step_name = (text_of(row.cells.get(column)).removesuffix(".0") for column in (job, step))
        job_name = job_name or last[0]
        last = job_name, step_name or (last[1] if job_name == last[0] else "")
        pairs.append(last)
    return pairs
