"""From a table with a row for each event to a document with the keys of an events file."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from mrtas_cli.formats.document import Document, Entry, Listing
from mrtas_cli.formats.event_keys import KIND_OF, KINDS
from mrtas_cli.formats.tables.grid.sheets import Cell, Row, Sheet, Value, is_none, text_of
from mrtas_cli.formats.tables.headings.heading import Heading
from mrtas_cli.formats.tables.headings.spellings import MOVEMENT_ROLES, TableKind
from mrtas_cli.formats.tables.layout.columns import assign_columns
from mrtas_cli.formats.tables.layout.finder import find_tables
from mrtas_cli.formats.tables.layout.table import Table
from mrtas_cli.formats.tables.layout.table_kinds import kind_of
from mrtas_cli.formats.tables.notations.labelled_ids import read_labelled_ids
from mrtas_cli.formats.tables.notations.labels import read_label, read_labels
from mrtas_cli.formats.tables.notations.marks import converter_for, read_marks
from mrtas_cli.formats.tables.readers.event_names import fleet_entries, resolve_names
from mrtas_cli.formats.tables.readers.fleet import read_fleet
from mrtas_cli.formats.tables.readers.gathering import mapping_under, put_or_compare
from mrtas_cli.formats.tables.readers.leftovers import check_columns, check_sheet, drop_remarks
from mrtas_cli.formats.tables.readers.mission import read_settings
from mrtas_cli.formats.tables.readers.movement import DRIFT_ROLES, drift_from, pass_over_loose_columns
from mrtas_cli.formats.tables.readers.tasks import TaskReader
from mrtas_cli.formats.text import Note
from mrtas_cli.formats.values import Context, key_of, kinds, quoted
from mrtas_cli.formats.values.chinese import simplified
from mrtas_cli.formats.values.records import Kind
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.wording.faults import Fault, InputError


def read_event_tables(sheets: Sequence[Sheet], source: str, scenario: Scenario, note: Note) -> Document:
    document = Document(source, Entry(events=Listing()))
    found = {sheet: find_tables(sheet, _kind_of) for sheet in sheets}
    tables = [table for some in found.values() for table in some]
    if not any(table.kind == "events" for table in tables):
        remedy = "Give a row of headings such as Now, Event, Task, USV and By, and a row for each event."
        raise InputError(Fault("no table of events was found", remedy, source))
    for table in tables:
        if table.kind == "mission":
            read_settings(table, ["now"], document)
        elif table.kind == "events":
            drop_remarks(table, document)
        else:
            document.warn("passed over a table that holds no events.", str(table))
    for sheet, on_sheet in found.items():
        check_sheet(sheet, on_sheet, ["now"], document, note)
    for table in tables:
        if table.kind == "events":
            _EventReader(table, scenario, document, note).read()
    resolve_names(document.root["events"], scenario)
    if "now" not in document.root:
        raise InputError(Fault("the events have no time", "Add a column Now, and fill it in.", source))
    return document


def _kind_of(headings: Collection[Heading]) -> TableKind | None:
    is_event = any((meaning := heading.meaning("events")) and meaning.role == "event" for heading in headings)
    return "events" if is_event and len(headings) > 1 else kind_of(headings)


class _EventReader:
    def __init__(self, table: Table, scenario: Scenario, document: Document, note: Note) -> None:
        self.table, self.document, self.note = table, document, note
        self.context = Context.of(scenario)
        self.fleet = fleet_entries(scenario)
        self.havens = [
            Entry(
                id=haven.id, name=haven.name, position=f"{haven.position.lat:.9f}; {haven.position.lon:.9f}"
            )
            for haven in scenario.havens
        ]
        self.haven_words = {word.casefold() for haven in scenario.havens for word in (haven.id, haven.name)}
        self.tasks = scenario.task_by_id.keys()
        # By column, the rows whose cell no event has taken.
        self.unread: dict[int, list[Row]] = {}

    def read(self) -> None:
        table, column = self.table, self.table.take("event")["event"]
        self._read_now()
        # Here the column To holds a new value, so it must not be taken for a column of task ids.
        roles = {self._role(other): other for other in table.headings if self._role(other) != "to"}
        read_labelled_ids([replace(table, columns=roles)], self.tasks, self.fleet)
        for row in table.rows:
            typed = text_of(row.cells.get(column))
            name = KIND_OF.get(simplified(key_of(typed)), "")
            if name in ("add_task", "usv_joins"):
                keys = self._new_task_or_usv(name, row)
            elif name:
                keys = self._keys(name, row)
            elif row.cells.keys() & table.titles.keys() <= table.used and not typed:
                continue
            else:
                keys = Entry()
            event = Entry({name: keys} if name else {"event": typed})
            self.document.root["events"].add(event, table.cell(row, column))
        for column, rows in self.unread.items():
            cells = "the cell" if len(rows) == 1 else f"{len(rows)} cells"
            text = f"passed over {cells} under {quoted(table.titles[column])}, which the event does not take."
            self.document.warn(text, str(table.cell(rows[0], column)))

    def _read_now(self) -> None:
        """A log has a time in each row. The replan starts from the last."""
        table = self.table
        if "now" in self.document.root or (column := table.take("now").get("now")) is None:
            return
        rows = [row for row in table.rows if not is_none(row.cells.get(column))]
        if rows:
            self.document.root.put(
                "now", self._value(kinds.MOMENT, rows[-1], column), table.cell(rows[-1], column)
            )
        if len({row.cells[column] for row in rows}) > 1:
            text = f"all events count from the time in the last row, {text_of(rows[-1].cells[column])}."
            self.document.warn(text, str(table.cell(rows[-1], column)))

    def _unused_columns_of(self, row: Row) -> list[int]:
        return [
            column for column in row.cells if column in self.table.titles and column not in self.table.used
        ]

    def _role(self, column: int) -> str:
        heading = self.table.headings.get(column)
        meanings = (heading.meaning(kind) for kind in ("events", "tasks", "usvs") if heading)
        return next((meaning.role for meaning in meanings if meaning), "")

    def _value(self, kind: Kind, row: Row, column: int) -> Value:
        table, title = self.table, self.table.titles[column]
        value = read_label(
            row.cells[column], kind, title, table.cell(row, column), self.context, self.document
        )
        marks, where = table.headings[column].marks, str(table.cell(None, column))
        converter = converter_for(kind, marks, [value], title, where, self.context, self.document)
        return converter(value) if converter else value

    def _keys(self, name: str, row: Row) -> Entry:
        """The keys of an event of this kind. Cells that it has no key for are kept in `unread`."""
        event_kind, keys = KINDS[name], Entry()
        known = event_kind.record.keys
        # The column Value stands for the event's first key that names no task or USV, or for whom to assign.
        amount = next((key for key in known if key not in ("task", "usv")), "usv" if name == "assign" else "")
        drift: list[tuple[str, Value, Cell]] = []
        for column in self._unused_columns_of(row):
            role, cell = self._role(column), self.table.cell(row, column)
            # Tow to belongs to a new task, and is not the To of any other event.
            if role == "to" and not self.table.headings[column].meaning("events"):
                role = ""
            key = amount if role == "value" else event_kind.synonyms.get(role, role)
            if is_none(row.cells[column]) and (name, key) not in (("deadline", "to"), ("drift", "to")):
                continue
            takes_halves = "position" in known and isinstance(keys.get("position", Entry()), Entry)
            if name == "drift" and role in DRIFT_ROLES and not is_none(row.cells[column]):
                drift.append((role, self._value(MOVEMENT_ROLES[role].kind, row, column), cell))
            elif name == "drift" and role in DRIFT_ROLES:
                continue
            elif key in ("lat", "lon") and takes_halves:
                value = self._value(kinds.COORDINATES.keys[key].kind, row, column)
                mapping_under(keys, "position", cell).put(key, value, cell)
            elif key in known:
                put_or_compare(
                    self.document, keys, key, self._value(known[key].kind, row, column), cell, name
                )
            else:
                self.unread.setdefault(column, []).append(row)
        if drift:
            put_or_compare(self.document, keys, "to", drift_from(drift), drift[0][2], name)
        return keys

    def _new_task_or_usv(self, name: str, row: Row) -> Entry:
        """The row of a new task or USV is read as in a scenario."""
        table, filled = self.table, self._unused_columns_of(row)
        # These keys belong to the event, and have no column in a scenario.
        own = ("before", "from_usv") if name == "add_task" else ("like",)
        extras = {role: column for column in reversed(filled) if (role := self._role(column)) in own}
        columns = [column for column in filled if column not in extras.values()]
        headings = {
            column: Heading("id") if self._role(column) == "id" else table.headings.get(column)
            for column in columns
        }
        one_row = replace(
            table,
            kind="tasks" if name == "add_task" else "usvs",
            titles={column: table.titles[column] for column in columns},
            headings={column: heading for column, heading in headings.items() if heading},
            rows=[row],
            columns={},
            used=set(),
            converters={},
        )
        assign_columns(one_row, is_one_event=True)
        if one_row.kind == "other":
            return Entry()
        pass_over_loose_columns([one_row], self.haven_words)
        read_labelled_ids([one_row], self.tasks, self.fleet)
        read_labels([one_row], self.context, self.document)
        read_marks(one_row, self.context, self.document)
        if name == "add_task":
            entries = TaskReader([one_row], self.fleet, self.havens, self.document).tasks
        else:
            entries = read_fleet([one_row], self.havens, self.document)
            self.fleet |= entries
        check_columns(one_row, self.document, self.note)
        keys = next(iter(entries.values()), Entry())
        for key, column in extras.items():
            if not is_none(row.cells[column]):
                keys.put(key, row.cells[column], table.cell(row, column))
        return keys
