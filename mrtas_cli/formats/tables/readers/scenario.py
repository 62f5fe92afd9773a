"""From the sheets of a file to a document with the keys of a YAML scenario."""

from collections.abc import Iterable, Sequence

from mrtas_cli.formats.document import Document, Entry, Listing, Precedence
from mrtas_cli.formats.tables.grid.sheets import Sheet
from mrtas_cli.formats.tables.layout.finder import find_tables
from mrtas_cli.formats.tables.layout.id_columns import choose_ids
from mrtas_cli.formats.tables.layout.operations import name_operations
from mrtas_cli.formats.tables.layout.table import Table
from mrtas_cli.formats.tables.notations.labelled_ids import read_labelled_ids
from mrtas_cli.formats.tables.notations.labels import read_labels
from mrtas_cli.formats.tables.notations.marks import read_marks, settle_units
from mrtas_cli.formats.tables.readers.edges import EdgeReader, bare_tables, holds_edges
from mrtas_cli.formats.tables.readers.fleet import named_fleet, read_fleet, read_havens
from mrtas_cli.formats.tables.readers.ids import KnownNames
from mrtas_cli.formats.tables.readers.leftovers import check_columns, check_sheet, drop_remarks
from mrtas_cli.formats.tables.readers.missing_columns import (
    lacking_roles,
    missing_columns,
    no_tasks,
    roles_of,
)
from mrtas_cli.formats.tables.readers.mission import SCENARIO_SETTINGS, read_settings, read_switching
from mrtas_cli.formats.tables.readers.movement import has_tracks, pass_over_other_meanings
from mrtas_cli.formats.tables.readers.shares import pass_over_other_spreads
from mrtas_cli.formats.tables.readers.tasks import TaskReader, ids_of
from mrtas_cli.formats.text import Note
from mrtas_cli.formats.values import quoted
from mrtas_cli.wording.faults import Fault, InputError
from mrtas_cli.wording.words import first_few


def read_tables(sheets: Sequence[Sheet], source: str, note: Note) -> tuple[Document, list[Precedence]]:
    """The document, and the precedence that stands in tables of its own."""
    document = Document(source, Entry())
    found = {sheet: find_tables(sheet) for sheet in sheets}
    tables = _usable_tables(sheets, [table for some in found.values() for table in some], document)

    def of_kind(kind: str) -> list[Table]:
        return [table for table in tables if table.kind == kind]

    for table in of_kind("mission"):
        read_settings(table, SCENARIO_SETTINGS, document)
    pass_over_other_meanings(tables, document)
    pass_over_other_spreads(tables, document)
    context = settle_units(tables, document)
    read_labelled_ids(tables)
    read_labels(tables, context, document)
    for table in tables:
        read_marks(table, context, document)

    havens = read_havens(of_kind("havens"), document)
    if of_kind("usvs"):
        fleet = read_fleet(of_kind("usvs"), havens, document)
    else:
        fleet = named_fleet(of_kind("tasks"), document)
    reader = TaskReader(of_kind("tasks"), fleet, havens, document)
    document.root["usvs"], document.root["tasks"] = _listing(fleet.values()), _listing(reader.tasks.values())
    document.root["havens"] = _listing(havens)
    document.root["switching"] = read_switching(of_kind("switching"), reader.names, reader.usvs, document)
    edges = EdgeReader(reader.tasks, reader.names, document)
    sources = [edges.read(table, [("task", "successors")]) for table in tables if holds_edges(table)]

    for table in tables:
        check_columns(table, document, note)
    for sheet, on_sheet in found.items():
        check_sheet(sheet, on_sheet, SCENARIO_SETTINGS, document, note)
    return document, sources


def read_precedence(
    sheets: Sequence[Sheet], tasks: list[str], document: Document, note: Note
) -> list[Precedence]:
    """The sources in a file that was given for its precedence alone."""
    found = {sheet: find_tables(sheet) for sheet in sheets}
    headed = [table for some in found.values() for table in some]
    tables = [table for table in headed if holds_edges(table)]
    edges = EdgeReader(set(tasks), KnownNames(tasks), document)
    if not tables:
        if tables := [table for sheet in sheets for table in bare_tables(sheet, tasks)]:
            order = "rows come before columns" if tables[0].kind == "matrix" else "the left task comes first"
            document.warn(f"there are no headings; assuming that {order}.", str(tables[0].sheet))
        else:
            remedy = "Give a table headed Before and After, or Task and Predecessors, or a 0/1 matrix."
            document.report(Fault("no precedence was found in this file", remedy, sheets[0].source))
        return [edges.read(table) for table in tables]
    for table in tables:
        drop_remarks(table, document)
    choose_ids(tables, document)
    read_labelled_ids(tables, tasks)
    sources = [edges.read(table) for table in tables]
    for table in headed:
        if table in tables:
            check_columns(table, document, note)
        else:
            _set_aside(table, document)
    for sheet, on_sheet in found.items():
        check_sheet(sheet, on_sheet, (), document, note)
    return sources


def _listing(entries: Iterable[Entry]) -> Listing:
    listing = Listing()
    for entry in entries:
        listing.add(entry, (entry.places or {}).get("id"))
    return listing


def _usable_tables(sheets: Sequence[Sheet], tables: Sequence[Table], document: Document) -> list[Table]:
    """The tables that are part of the mission. Raises `InputError` if the tasks lack a column."""
    known = [table for table in tables if table.kind != "other" and not _lists_events(table)]
    for table in known:
        drop_remarks(table, document)
        name_operations(table, document)
    choose_ids(known, document)
    timed = _tables_with_durations(known)
    if not timed:
        raise InputError(no_tasks(sheets, tables, document.source))
    ids = {task for table in timed for task in ids_of(table)}
    usable = []
    for table in tables:
        # A table of tasks without durations may add to the tasks, or be a schedule or a glossary.
        is_untimed = table.kind == "tasks" and table not in timed
        if table not in known:
            _set_aside(table, document)
        elif is_untimed and (table.columns.keys() & {"usv", "duration"} or ids.isdisjoint(ids_of(table))):
            _set_aside(table, document, " that does not say who does a task and for how long")
        else:
            usable.append(table)
    has_fleet = any(table.kind == "usvs" for table in usable)
    if incomplete := [table for table in timed if lacking_roles(roles_of(table), has_fleet)]:
        raise InputError([missing_columns(table, has_fleet) for table in incomplete])
    return usable


def _tables_with_durations(tables: Sequence[Table]) -> list[Table]:
    """Beside tasks under sure headings, an incomplete table under loose ones is taken for a log."""
    timed = [table for table in tables if table.kind == "tasks" and "duration" in table.columns]
    if not timed:
        return [table for table in tables if table.kind == "tasks" and has_tracks(table)]
    sure = [
        table
        for table in timed
        if not table.is_loose(table.columns["task"]) and not table.is_loose(table.columns["duration"])
    ]
    if not sure:
        return timed
    return [table for table in timed if table in sure or not lacking_roles(roles_of(table), has_fleet=False)]


def _lists_events(table: Table) -> bool:
    first = table.headings.get(table.span.start)
    return (
        table.kind in ("tasks", "usvs") and first is not None and first.words in ("event", "events", "事件")
    )


def _set_aside(table: Table, document: Document, which: str = "") -> None:
    titles = first_few((quoted(title) for title in table.titles.values() if title), 6)
    document.warn(f"passed over a table{which}, headed {titles}.", str(table))
