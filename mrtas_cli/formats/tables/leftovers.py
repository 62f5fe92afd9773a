"""Makes sure that no part of a table goes unread in silence."""

from collections.abc import Sequence

from mrtas_cli.formats.document import Document
from mrtas_cli.formats.tables.headings import known_spellings
from mrtas_cli.formats.tables.table import Table
from mrtas_cli.formats.text import Note
from mrtas_cli.formats.values import quoted, suggestion
from mrtas_cli.model.faults import Fault


def check_columns(table: Table, tables: Sequence[Table], document: Document, note: Note) -> None:
    if table.kind == "matrix":
        return
    read = {table.headings[column][:2]: column for column in table.used}
    unread = []
    for column, title in table.titles.items():
        if column in table.used or not any(column in row.cells for row in table.rows):
            continue
        twin = read.get(table.headings[column][:2]) if column in table.headings else None
        if twin is None or table.headings[column].role in ("name", "description", "id"):
            unread.append(title)
        elif any(row.cells.get(column) != row.cells.get(twin) for row in table.rows):
            cause = f"the columns {quoted(table.titles[twin])} and {quoted(title)} mean the same, but differ"
            document.report(Fault(cause, "Remove or rename one.", str(table.cell(None, column))))
    note_passed_over(table, "column", unread, known_spellings(), note)
    check_unheaded(table, tables, document, note)


def check_unheaded(table: Table, tables: Sequence[Table], document: Document, note: Note) -> None:
    """A list that lacks its quotes pushes the rest of its CSV row past the last heading."""
    beside = [other for other in tables if other.sheet is table.sheet and other.span.start >= table.span.stop]
    end = min((other.span.start for other in beside), default=None)
    strays = []
    for row in table.rows:
        for column in row.cells.keys() - table.titles.keys():
            if column >= table.span.start and (end is None or column < end):
                strays.append(table.cell(row, column))
    for cell in strays:
        if table.sheet.delimiter and cell.column == table.span.stop:
            remedy = "Put quotes round a list, or give the column a heading."
            document.report(Fault("the row has more cells than headings", remedy, str(cell)))
    if strays:
        note(f"{strays[0]}: passed over the cells that have no heading ({len(strays)}).")


def note_passed_over(table: Table, noun: str, names: list[str], known: list[str], note: Note) -> None:
    if names:
        hints = (suggestion(name, known, cutoff=0.8) for name in names[:10] if name.lower() not in known)
        shown = ", ".join(map(quoted, names[:10]))
        hint = next(filter(None, hints), "")
        note(f"{table.sheet}: passed over the {noun}{'s' * (len(names) > 1)} {shown}. {hint}".strip())
