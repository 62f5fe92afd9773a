"""Makes sure that no filled cell goes unread in silence, within the tables or outside them."""

import re
from collections.abc import Collection, Iterator, Sequence

from mrtas_cli.formats.document import Document
from mrtas_cli.formats.tables.grid.sheets import (
    CHOICES_TITLE,
    GUIDE_TITLE,
    Cell,
    Row,
    Sheet,
    Value,
    is_none,
    text_of,
)
from mrtas_cli.formats.tables.headings.heading import words_of
from mrtas_cli.formats.tables.headings.spellings import MEANINGS
from mrtas_cli.formats.tables.layout.id_columns import is_counter
from mrtas_cli.formats.tables.layout.table import Table
from mrtas_cli.formats.tables.readers.edges import holds_edges
from mrtas_cli.formats.tables.readers.ids import LINK_REMEDY
from mrtas_cli.formats.tables.readers.mission import is_sheet_of_settings, read_unheaded_setting
from mrtas_cli.formats.text import Note
from mrtas_cli.formats.values import quoted, suggestion
from mrtas_cli.formats.values.chinese import HAN, simplified
from mrtas_cli.wording.faults import Fault
from mrtas_cli.wording.words import first_few, listed

_TOTALS = {"total", "totals", "sum", "subtotal", "grand total", "average", "合计", "总计", "小计", "平均"}
_ROW_NUMBER_TITLES = {"", "id", "no", "nr", "number", "row", "index", "s n", "序号"}
# The roles that we cannot honour. Each has a pattern for the cells that ask for nothing, a noun for the other
# cells, and the remedy.
_UNSUPPORTED = {
    "lag": (r"[^1-9]*", "a lag", LINK_REMEDY),
    "link": (r"((fs|finish (to )?start|end (to )?start) ?)+|hard|strong", "a kind of link", LINK_REMEDY),
    "limit": (
        r"as soon as possible|asap|no",
        "a limit",
        "Remove the column. Release, Deadline, Boats needed, Endurance and Until set limits that are kept.",
    ),
}
# Chinese prose has no spaces, but shows itself by its punctuation.
_PROSE = re.compile(rf" |^#|:$|[{HAN}][：。，、]")
# The headings of a load other than persons, whether a task brings it or a USV can carry it.
_CARGO = re.compile(
    r"\b(cargo|freight|supplies|deadweight)\b|(load|weight|重量) (kg|t|tonnes)$|物资|货物|载重|载货|货重"
)
_CARGO_ADVICE = "Plans may overload a boat, and have no stops for loading: check them for both."
# Words with which a title says more than what its table is.
_UNIT_WORDS = re.compile(r"(?i)\b(hours|hrs|seconds|days|km/h|m/s|mph|west|south|sea state)\b")


def drop_remarks(table: Table, document: Document) -> None:
    """Takes out the rows that are a section's title, a footnote or a total."""
    kept, dropped = [], []
    last = table.top
    for row in table.rows:
        texts = [value for column, value in row.cells.items() if column in table.titles]
        if table.kind == "tasks" and all(text in ("-", "–", "—") for text in texts):
            table.other_rows.append(row.number)
            continue
        first = texts[0] if isinstance(texts[0], str) else ""
        is_prose = len(texts) == 1 and bool(_PROSE.search(first))
        # A fleet may list bare ids, and those may hold spaces. A setting may be left blank.
        if table.kind == "usvs" and row.number == last + 1 and table.columns["usv"] in row.cells:
            is_prose = False
        is_total = (
            simplified(first).lower().rstrip(":：") in _TOTALS and table.columns.get("usv") not in row.cells
        )
        if table.kind != "mission" and (is_prose or (is_total and table.kind == "tasks")):
            dropped.append(f"{row.number} ({quoted(first)})")
            table.other_rows.append(row.number)
        elif table.kind in ("tasks", "usvs") and row.number > last + 1 and _is_setting(first, texts):
            continue
        else:
            kept.append(row)
            last = row.number
    table.rows = kept
    if dropped:
        document.warn(f"passed over row {first_few(dropped, 3)}, as remarks.", str(table.sheet))


def _is_setting(first: str, texts: list[Value]) -> bool:
    """Whether a row under a table is a setting with its value. `check_sheet` reads it later."""
    labels = ("sea state", "start time", "alarm received", "clearance", "海况", "开始时间", "离岸距离")
    return len(texts) == 2 and words_of(first) in labels


def check_columns(table: Table, document: Document, note: Note) -> None:
    """Report each column that no reader has taken."""
    if table.kind == "matrix":
        return
    read = {_claim(table, column): column for column in table.used if column in table.headings}
    unread, empty = [], []
    for column in (column for column in table.titles if column not in table.used):
        title, role, where = table.titles[column], table.role_of(column), str(table.cell(None, column))
        # The column that was read in its place, if any.
        twin = read.get(_claim(table, column)) if role else None
        if not (texts := table.texts(column)):
            if not role:
                empty.append(title)
        elif unsupported := role if role in _UNSUPPORTED else _link_role(table, title, texts):
            _refuse_unsupported(table, column, unsupported, document)
        elif table.columns.get("rank") == column:
            advice = "Write words such as high and low, or head it Urgency, where larger is more urgent."
            document.warn(f"passed over {quoted(title)}, as 1 may be highest or lowest. {advice}", where)
        elif _only_numbers_rows(title, texts):
            continue
        elif not role and _CARGO.search(words_of(title)):
            text = f"passed over {quoted(title)}, as mrtas does not model cargo. {_CARGO_ADVICE}"
            document.warn(text, where)
        elif twin is None or role in ("name", "description", "id", "time") or table.is_loose(column):
            unread.append(title)
        elif table.headings[column].words.isascii() != table.headings[twin].words.isascii():
            # One column may be a translation of the other, and so cannot be compared with it.
            unread.append(title)
        elif _differ(table, column, twin):
            cause = f"the columns {quoted(table.titles[twin])} and {quoted(title)} mean the same, but differ"
            document.report(Fault(cause, "Remove or rename one.", where))
    if unread:
        _warn_of_unread_columns(table, unread, document)
    if empty:
        note(f"{table.sheet}: nothing stands under {first_few(map(quoted, empty), 10)}.")


def _claim(table: Table, column: int) -> tuple[str, str]:
    """The role of a column, with the capability or part that it is for."""
    return table.role_of(column), table.headings[column].name


def _differ(table: Table, one: int, other: int) -> bool:
    if table.headings[one].marks != table.headings[other].marks:
        return True
    return any(row.cells.get(one) != row.cells.get(other) for row in table.rows)


def _warn_of_unread_columns(table: Table, titles: list[str], document: Document) -> None:
    """The first title that resembles the heading of a free role gets that as a hint."""
    meanings, taken = MEANINGS.get(table.kind, {}), {"id", *table.columns}
    free_headings = [words for words, meaning in meanings.items() if meaning.role not in taken]
    unknown = (title for title in titles[:10] if words_of(title) not in meanings)
    hint = next(filter(None, (suggestion(title, free_headings, cutoff=0.85) for title in unknown)), "")
    noun = "column" if len(titles) == 1 else "columns"
    text = f"passed over the {noun} {', '.join(map(quoted, titles[:50]))}. {hint}"
    document.warn(text.strip(), str(table.sheet))


def _link_role(table: Table, title: str, texts: list[str]) -> str:
    """Beside precedence, a column of any heading may hold lags or kinds of link."""
    if not holds_edges(table):
        return ""
    if all(re.fullmatch(r"(?i)[fs]{2}|(start|finish)[ -]to[ -](start|finish)", text) for text in texts):
        return "link"
    is_wait = re.search(r"\b(lag|delay|gap|wait|waiting)\b", words_of(title))
    return "lag" if is_wait and all(re.match(r"[-+]?\d", text) for text in texts) else ""


def _only_numbers_rows(title: str, texts: list[str]) -> bool:
    return words_of(title) in _ROW_NUMBER_TITLES and is_counter(texts)


def _refuse_unsupported(table: Table, column: int, role: str, document: Document) -> None:
    harmless, noun, remedy = _UNSUPPORTED[role]
    for row in table.rows:
        value = row.cells.get(column)
        if not is_none(value) and not (text_of(value) and re.fullmatch(harmless, words_of(text_of(value)))):
            given = f"{table.titles[column]} {text_of(value)}".strip()
            cause = f"{quoted(given)} is {noun} that mrtas cannot honour"
            document.report(Fault(cause, remedy, str(table.cell(row, column))))
            return


def check_sheet(
    sheet: Sheet, tables: Sequence[Table], settings: Collection[str], document: Document, note: Note
) -> None:
    """Report the cells of a sheet that stand in none of its `tables`, but read those that are `settings`.

    Cells that may matter to the mission get a warning, and mere prose gets a note. Conditional number
    formats, which are passed over as well, get a warning too.
    """
    if not tables and _is_help_of_template(sheet):
        return
    if tables:
        _warn_of_conditional_formats(sheet, document)
    title_rows = {sheet.rows[0].number} if tables else set()
    title_rows.update(min([table.top, *table.other_rows]) - above for table in tables for above in (1, 2))
    cells: list[tuple[Cell, Value]] = []
    may_matter = False
    is_expected = not tables and is_sheet_of_settings(sheet, settings)
    if is_expected:
        title_rows.add(sheet.rows[0].number)
    for row, beside in _outside(sheet, tables):
        if sheet.delimiter:
            _refuse_overflow(row, beside, document)
        if read_unheaded_setting(sheet, row, settings, document, is_expected):
            continue
        if not beside and row.number in title_rows and _is_plain_title(row):
            continue
        cells += [(Cell(sheet, row.number, column), value) for column, value in row.cells.items()]
        if beside or any(map(_has_figure_or_unit, row.cells.values())):
            may_matter = True
    if not cells:
        return
    shown = first_few((quoted(text_of(value) or "?") for _, value in cells), 4)
    if tables:
        first_cell, _ = cells[0]
        where, text = str(first_cell), f"passed over the cells that have no heading: {shown}."
    else:
        where, text = str(sheet), f"passed over, as it has no table with known headings: {shown}."
    if may_matter:
        document.warn(text, where)
    else:
        note(f"{where}: {text}")


def _is_help_of_template(sheet: Sheet) -> bool:
    """Whether it is the guide that `mrtas new` writes, or the source of the drop-down lists."""
    is_one_column = bool(sheet.rows) and all(len(row.cells) == 1 for row in sheet.rows)
    return is_one_column and text_of(*sheet.rows[0].cells.values()) in (GUIDE_TITLE, CHOICES_TITLE)


def _warn_of_conditional_formats(sheet: Sheet, document: Document) -> None:
    """One warning for each column, which names its first such cell."""
    by_column: dict[int, list[tuple[int, str]]] = {}
    for (row, column), text in sheet.conditional_texts.items():
        by_column.setdefault(column, []).append((row, text))
    for column, ((row, text), *others) in by_column.items():
        rows = [str(other_row) for other_row, _ in others]
        also = f" The same holds in {listed('row', rows, 6)} of this column." if rows else ""
        document.warn(
            f"conditional formatting may show the cell as {quoted(text) if text else 'empty'}, but it was "
            f"read by its own number format.{also} Give the cell the format that is meant, and take the "
            "number format out of the rule.",
            str(Cell(sheet, row, column)),
        )


def _refuse_overflow(row: Row, tables: list[Table], document: Document) -> None:
    """In CSV, a list that lacks its quotes pushes the rest of its row past the last heading."""
    for table in tables:
        if table.span.stop in row.cells and row.number > table.top:
            remedy = "Put quotes round a list, or give the column a heading."
            where = str(table.cell(row, table.span.stop))
            document.report(Fault("the row has more cells than headings", remedy, where))


def _is_plain_title(row: Row) -> bool:
    """Whether it is lone text that states no unit, as `Durations in hours` would."""
    if len(row.cells) > 1:
        return False
    text = text_of(*row.cells.values())
    states_unit = _UNIT_WORDS.search(text) and re.search(r"(?i)\bin\b|\(", text)
    return any(map(str.isalpha, text)) and not states_unit


def _has_figure_or_unit(value: Value) -> bool:
    return not isinstance(value, str) or bool(re.search(r"\d", value) or _UNIT_WORDS.search(value))


def _outside(sheet: Sheet, tables: Sequence[Table]) -> Iterator[tuple[Row, list[Table]]]:
    """What is left of each row, with the tables that hold the rest of it."""
    holders: dict[int, list[Table]] = {}
    for table in tables:
        for number in (table.top, *table.other_rows, *(row.number for row in table.rows)):
            holders.setdefault(number, []).append(table)
    for row in sheet.rows:
        beside = holders.get(row.number, [])
        if beside and row.cells.keys() <= beside[0].titles.keys():
            continue
        cells = {
            column: value
            for column, value in row.cells.items()
            if not is_none(value) and not any(column in table.titles for table in beside)
        }
        if cells:
            yield Row(row.number, cells), beside
