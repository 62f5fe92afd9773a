"""From the sheets of a file to a document with the keys of a YAML scenario."""

from collections.abc import Sequence

from mrtas_cli.formats.document import Document, Entry, Listing, Precedence
from mrtas_cli.formats.tables.edges import EdgeReader, bare_tables, holds_edges
from mrtas_cli.formats.tables.finder import find_tables
from mrtas_cli.formats.tables.fleet import ANY_USV, in_natural_order, named_usvs, read_fleet
from mrtas_cli.formats.tables.gathering import drop_remarks
from mrtas_cli.formats.tables.leftovers import check_columns, check_unheaded, note_passed_over
from mrtas_cli.formats.tables.mission import read_settings, read_switching, read_units, setting_keys
from mrtas_cli.formats.tables.sheets import Sheet, is_none, is_numeric
from mrtas_cli.formats.tables.table import Table
from mrtas_cli.formats.tables.tasks import TaskReader, ids_of
from mrtas_cli.formats.text import Note
from mrtas_cli.model.faults import Fault, InputError

_LAYOUT = "Task, Available USVs, Duration and Resource"


def read_tables(sheets: Sequence[Sheet], source: str, note: Note) -> tuple[Document, list[Precedence]]:
    """The document, and the precedence that stands in tables of its own."""
    document = Document(source, Entry())
    tables = _usable_tables(sheets, source, note)

    def of_kind(*kinds: str) -> list[Table]:
        return [table for table in tables if table.kind in kinds]

    for table in of_kind("mission"):
        note_passed_over(table, "setting", read_settings(table, document), setting_keys(), note)
    fleet = read_fleet(of_kind("usvs"), document) if of_kind("usvs") else _named_fleet(of_kind("tasks"))
    tasks = TaskReader(of_kind("tasks"), fleet, document, note).tasks
    for key, entries in (("usvs", fleet), ("tasks", tasks)):
        document.root[key] = listing = Listing()
        for entry in entries.values():
            listing.add(entry, (entry.places or {}).get("id"))
    document.root["switching"] = read_switching(of_kind("switching"), fleet)

    reader = EdgeReader(tasks, document)
    sources = [reader.read(table, [("task", "successors")]) for table in tables if holds_edges(table)]
    read_units(tables, document)
    for table in tables:
        check_columns(table, tables, document, note)
    return document, sources


def read_precedence(
    sheets: Sequence[Sheet], tasks: list[str], document: Document, note: Note
) -> list[Precedence]:
    """The sources in a file that was given for its precedence alone."""
    tables = [table for sheet in sheets for table in find_tables(sheet) if holds_edges(table)]
    for table in tables:
        drop_remarks(table, note)
        check_unheaded(table, tables, document, note)
    if not tables and (tables := [table for sheet in sheets for table in bare_tables(sheet, tasks)]):
        order = "rows come before columns" if tables[0].kind == "matrix" else "the left task comes first"
        note(f"{tables[0].sheet} has no headings; assuming that {order}.")
    if not tables:
        remedy = "Give a table headed Before and After, or Task and Predecessors, or a 0/1 matrix."
        document.report(Fault("no precedence was found in this file", remedy, sheets[0].source))
    reader = EdgeReader(set(tasks), document)
    return [reader.read(table) for table in tables]


def _usable_tables(sheets: Sequence[Sheet], source: str, note: Note) -> list[Table]:
    found = {sheet: find_tables(sheet) for sheet in sheets}
    tables = [table for on_sheet in found.values() for table in on_sheet]
    for table in tables:
        drop_remarks(table, note)
    timed = [table for table in tables if table.kind == "tasks" and "duration" in table.columns]
    if not timed:
        raise InputError(_no_tasks(sheets, tables, source))
    ids = {task for table in timed for task in ids_of(table)}
    usable = []
    for table in tables:
        # Such as a schedule, or a glossary headed Task and Description.
        is_aside = table.kind == "tasks" and table not in timed
        if is_aside and ("usv" in table.columns or ids.isdisjoint(ids_of(table))):
            note(f"{table.cell(None, table.span.start)}: passed over a table that gives no durations.")
        else:
            usable.append(table)
    for sheet, on_sheet in found.items():
        if not on_sheet and sum(is_numeric(v) for row in sheet.rows[:50] for v in row.cells.values()) > 3:
            note(f"{sheet}: passed over, as it has no table with known headings.")
    if faults := [fault for table in timed if (fault := _missing_column(table, usable))]:
        raise InputError(faults)
    return usable


def _no_tasks(sheets: Sequence[Sheet], tables: Sequence[Table], source: str) -> Fault:
    if not any(sheet.rows for sheet in sheets):
        return Fault("the file is empty", "Start from the file that `mrtas new mission.xlsx` writes.", source)
    untimed = [table for table in tables if table.kind == "tasks"]
    if untimed := sorted(untimed, key=lambda table: "usv" not in table.columns):
        return _lacks(untimed[0], "Duration")
    if any(map(holds_edges, tables)):
        return Fault("this file holds precedence but no tasks", "Give it with --precedence.", source)
    return Fault("no table of tasks was found", f"Give it a row of headings such as {_LAYOUT}.", source)


def _missing_column(table: Table, tables: Sequence[Table]) -> Fault | None:
    roles = {heading.role for heading in table.headings.values()} | table.columns.keys()
    if "usv" not in roles:
        return None if any(other.kind == "usvs" for other in tables) else _lacks(table, "Available USVs")
    return None if roles & {"resource", "part", "capability", "demand"} else _lacks(table, "Resource")


def _lacks(table: Table, heading: str) -> Fault:
    found = ", ".join(list(table.titles.values())[:20])
    cause = f"the table of tasks has no column {heading} (it has: {found})"
    return Fault(cause, "Add the column, or rename its heading.", str(table.cell(None, table.span.start)))


def _named_fleet(tables: Sequence[Table]) -> dict[str, Entry]:
    cells = [row.cells.get(table.columns.get("usv", -1)) for table in tables for row in table.rows]
    ids = named_usvs(value for value in cells if value is not None and not is_none(value))
    return {usv: Entry(id=usv) for usv in in_natural_order(ids) if usv.lower() not in ANY_USV}
