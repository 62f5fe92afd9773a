"""Chooses the column that holds the ids, where a table has both ID and Task, or both ID and USV."""

import re
from collections import Counter
from collections.abc import Collection, Sequence

from mrtas_cli.formats.document import Document
from mrtas_cli.formats.tables.grid.sheets import text_of
from mrtas_cli.formats.tables.layout.table import Table
from mrtas_cli.formats.values import quoted, split_list

# By kind of table, the role of the column that identifies a row.
ID_ROLES = {"tasks": "task", "usvs": "usv", "havens": "haven"}


def choose_ids(tables: Sequence[Table], document: Document) -> None:
    """Beside a column ID, the column Task holds either the names, or the ids while ID only counts the rows.

    The same goes for USV and Haven. Afterwards the role `task`, `usv` or `haven` is the column of ids.
    """
    for table in tables:
        role = ID_ROLES.get(table.kind, "")
        if not {"id", role} <= table.columns.keys():
            continue
        ids, names = table.texts(table.columns["id"]), table.texts(table.columns[role])
        references = _references(tables, table.kind)
        holds_names = _holds_names(table, role, ids, names, references)
        only_names_repeat = len(set(names)) < len(names) == len(set(ids))
        if not holds_names and role == "task" and _are_words(names) and only_names_repeat:
            holds_names = _is_row_per_task(table, names, references)
            _warn_of_repeated_names(table, holds_names, document)
        if holds_names:
            table.columns.setdefault("name", table.columns[role])
            table.columns[role] = table.columns.pop("id")


def _is_row_per_task(table: Table, names: list[str], references: set[str]) -> bool:
    """Numbered rows are tasks, unless other cells use the names, or every name has several rows."""
    return "duration" in table.columns and references.isdisjoint(names) and 1 in Counter(names).values()


def _warn_of_repeated_names(table: Table, are_tasks: bool, document: Document) -> None:
    as_tasks, as_options = "tasks of their own", "ways to do one task"
    read_as, other = (as_tasks, as_options) if are_tasks else (as_options, as_tasks)
    document.warn(
        f"rows with the same name were read as {read_as}, but may be {other}. "
        "If each row is a task, head the ids Task and the names Name. "
        f"If not, remove the column {quoted(table.titles[table.columns['id']])}.",
        str(table),
    )


def _holds_names(table: Table, role: str, ids: list[str], names: list[str], references: set[str]) -> bool:
    """Whether the column Task, USV or Haven holds names. The surest sign is tried first."""
    title = table.headings[table.columns["id"]].words
    if re.match("task|job|activity|任务|作业", title):
        return True
    by_id, by_name = (len(references.intersection(texts)) for texts in (ids, names))
    if by_id != by_name:
        return by_id > by_name
    if role != "task" or len(ids) < len(names):
        return False
    if "name" not in table.columns and any(" " in name for name in names):
        return True
    if not _are_words(names) or len(set(ids)) < len(ids):
        return _are_words(names)
    if len(set(names)) == len(names):
        return not is_counter(ids)
    # The names repeat. If they were the ids, each row of a task would offer it a single, different USV.
    usvs = (text_of(row.cells.get(table.columns.get("usv", -1))) for row in table.rows)
    pairs = list(zip(names, usvs, strict=False))
    return title == "id" or len(set(pairs)) < len(pairs) or any("," in usv for _, usv in pairs)


def _references(tables: Sequence[Table], kind: str) -> set[str]:
    """What the tables call the tasks, or the USVs, where they refer to one."""
    roles = ("predecessors", "successors", "before", "after", "from", "to") if kind == "tasks" else ("usv",)
    others = [table for table in tables if kind == "tasks" or table.kind != kind]
    columns = [(table, column) for table in others for role in roles for column in table.columns_of(role)]
    texts = {text for table, column in columns for text in table.texts(column)}
    if kind == "tasks":
        texts.update(title for table in tables if table.kind == "matrix" for title in table.titles.values())
    return {re.sub(r"(?<=\d)-?[FS]{2}\b.*", "", item) for text in texts for item in split_list(text)}


def _are_words(texts: Collection[str]) -> bool:
    """Whether any is a word such as Tow, rather than a code such as T1 or A."""
    return any(len(text) > 2 and not re.search(r"\d", text) for text in texts)


def is_counter(texts: Sequence[str]) -> bool:
    """Whether a column only numbers the rows."""
    return any(all(text == str(number) for number, text in enumerate(texts, first)) for first in (0, 1))
