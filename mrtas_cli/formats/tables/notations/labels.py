"""Cells whose format shows more than a figure: `3.14°W`, `25%`, or an elapsed `1:30`.

What that means depends on the column. The text is read as if it had been typed. Where it cannot be, the
stored value is taken, and a warning names the cell.
"""

import contextlib
import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import UTC, datetime, time
from typing import NamedTuple

from mrtas_cli.formats.document import Document
from mrtas_cli.formats.tables.grid.sheets import Cell, Row, Value, is_none, text_of
from mrtas_cli.formats.tables.grid.shown import Date, Labelled, Time, Unlabelled
from mrtas_cli.formats.tables.headings.spellings import KEYS
from mrtas_cli.formats.tables.layout.column_families import option_columns
from mrtas_cli.formats.tables.layout.table import MEASURED, Table
from mrtas_cli.formats.tables.notations.labelled_ids import NAME_ROLES
from mrtas_cli.formats.tables.xlsx.time_formats import typed_as_number
from mrtas_cli.formats.values import BadValue, Context, as_number, kinds, quoted
from mrtas_cli.formats.values.clock import as_start, clock_time, looks_like_clock
from mrtas_cli.formats.values.quantities import PER_PERSON
from mrtas_cli.formats.values.records import Kind

# How many cells of one column get a warning of their own.
_MOST_NAMED = 3
_REMEMBER_THEIR_FORMAT = Labelled, Unlabelled, Time, Date
# Stands in for a start that is not known yet. It lets any time of day be read.
ANY_START = datetime(1970, 1, 1, tzinfo=UTC)
# The currencies that one sign may stand for.
_SHARED_SIGNS = {
    "$": ("AUD", "CAD", "NZD"),
    "kr": ("DKK", "NOK", "SEK"),
    "¥": ("CNY", "JPY"),
    "￥": ("CNY", "JPY"),
}
# By kind of key, the labels that only say what its figures count anyway.
_COUNTED = {
    "resource": re.compile(r"(?i)units?|points?|pts?"),
    "count": re.compile(r"(?i)pers|personen|personnes|personas|survivors?|人|名|명"),
    "team": re.compile(r"(?i)boats?|usvs?|vessels?|[x×]"),
}
_SAYS_CLOCK = re.compile(r"(?i)\b(clock|local|lt|utc|gmt|z|24 ?h)\b")
_SAYS_ELAPSED = re.compile(r"(?i)\b(elapsed|(from|after|since) (the )?(mission )?(start|alarm))\b")


class _CellReading(NamedTuple):
    value: Value
    # A warning that goes on from the words "the cell", and says what else the cell may mean.
    doubt: str = ""


class _FigureColumn(NamedTuple):
    table: Table
    column: int
    kind: Kind | None


def read_labels(tables: Sequence[Table], context: Context, document: Document) -> None:
    """In each column of figures, replace the cells that remember their format by plain text or numbers."""
    # We work on a copy of the context, because trying to read a value may set the unit of the resource.
    context = replace(context, start=context.start or _start_of(document))
    columns = [
        _FigureColumn(table, column, kind)
        for table in tables
        if not table.sheet.delimiter
        for column, kind in _figure_columns(table).items()
    ]
    _settle_percentages(
        [(table, column) for table, column, kind in columns if _is_resource(kind)], context, document
    )
    # Rates come last, when the amounts have settled the unit of the resource.
    for table, column, kind in sorted(columns, key=lambda column: column.kind is kinds.RATE):
        _read_column(table, column, kind, context, document)
    solver = document.root.get("solver", {})
    if isinstance(solver.get("max_rc"), Labelled):
        # `read_settings` left this percentage unread, because the unit of the resource was not yet known.
        solver["max_rc"] = read_label(
            solver["max_rc"], kinds.RESOURCE, "", solver.places["max_rc"], context, document
        )


def _is_resource(kind: Kind | None) -> bool:
    return kind is not None and kind.name == "resource"


def _settle_percentages(columns: list[tuple[Table, int]], context: Context, document: Document) -> None:
    """A resource shown as 25% is the 0.25 that the cell holds, unless the mission counts in percent.

    It does so if a heading or a setting says so, or if a percent sign is typed in these columns.
    """
    if context.resource_unit:
        return
    values = [row.cells.get(column) for table, column in columns for row in table.rows]
    if set(map(type, values)).isdisjoint((str, Unlabelled, Labelled)):
        return
    if any(isinstance(value, str) and value.endswith("%") for value in values):
        context.resource_unit = "%"
    elif any(isinstance(value, Labelled) and value.label == "%" for value in values):
        plain = (
            value for value in values if isinstance(value, int | float) and not isinstance(value, Labelled)
        )
        if (largest := max(plain, default=0)) > 1:
            document.warn(
                f"resources that show a percentage were read as fractions, beside the plain figure "
                f"{text_of(largest)}. Head a column (%) if all are in percent, or give all one format.",
                document.source,
            )


def read_label(
    value: Value, kind: Kind | None, title: str, cell: Cell, context: Context, document: Document
) -> Value:
    """One cell that stands under, or beside, this `title`."""
    value, doubt = _reading(value, kind, title, context)
    if doubt:
        document.warn(f"the cell {doubt}", str(cell))
    return value


def _start_of(document: Document) -> datetime | time | None:
    with contextlib.suppress(BadValue):
        return as_start(document.root.get("start"))
    return None


def _figure_columns(table: Table) -> dict[int, Kind | None]:
    """The kind of value in each column of figures. A capability's column has None."""
    keys = KEYS.get(table.kind, {})
    part_roles = ("part", "capability") if table.kind == "tasks" and "usv" in table.columns else ("part",)
    columns = {
        column: kinds.RESOURCE if heading.words in part_roles else None
        for column, heading in table.headings.items()
        if heading.name
    }
    for roles in (table.columns, *option_columns(table).values()):
        for role, column in roles.items():
            if role in keys and role not in NAME_ROLES:
                columns[column] = keys[role].kind
    return columns


def _read_column(table: Table, column: int, kind: Kind | None, context: Context, document: Document) -> None:
    title = table.titles[column]
    if kind and kind.name == "resource" and not context.resource_unit:
        # Reading a cell such as 2 kWh first sets the unit, so that a currency elsewhere is seen not to fit.
        values = (row.cells.get(column) for row in table.rows)
        if unit := next((value for value in values if isinstance(value, str) and value[-1].isalpha()), ""):
            _can_read(kind, unit, context)
    doubts: list[tuple[Row, str]] = []
    # A whole column often has one currency format, which then needs to be tried only once.
    fitting_currencies: set[str] = set()
    for row in table.rows:
        value = row.cells.get(column)
        if isinstance(value, Labelled) and value.label in fitting_currencies and not value.hides_part:
            row.cells[column] = as_number(float(value))
        elif isinstance(value, _REMEMBER_THEIR_FORMAT):
            row.cells[column], doubt = _reading(value, kind, title, context)
            if doubt:
                doubts.append((row, doubt))
            elif isinstance(value, Labelled) and value.is_money and float(value) != 0:
                fitting_currencies.add(value.label)
    _warn_of(doubts, table, column, document)


def _warn_of(doubts: list[tuple[Row, str]], table: Table, column: int, document: Document) -> None:
    if len(doubts) > _MOST_NAMED:
        row, doubt = doubts[_MOST_NAMED - 1]
        more = f"Doubts of this kind hold for {len(doubts) - _MOST_NAMED:,} more in this column."
        doubts[_MOST_NAMED - 1 :] = [(row, f"{doubt} {more}")]
    for row, doubt in doubts:
        document.warn(f"the cell {doubt}", str(table.cell(row, column)))


def _reading(value: Value, kind: Kind | None, title: str, context: Context) -> _CellReading:
    if isinstance(value, Labelled):
        return _number_reading(value, kind, title, context)
    if isinstance(value, Unlabelled):
        return _text_reading(value, kind, title, context)
    if isinstance(value, Time):
        return _time_reading(value, kind, title, context)
    if isinstance(value, Date) and value.text and value.after and kind and kind.name in ("moment", "start"):
        shown = f"{value.text} {value.after}"
        return _with_words(_CellReading(value.text), value.after, shown, kind, title, context)
    return _CellReading(value)


def _number_reading(value: Labelled, kind: Kind | None, title: str, context: Context) -> _CellReading:
    kind_name = kind.name if kind else ""
    number = as_number(float(value))
    if number == 0 and is_none(value.text):
        # Accountants' formats show 0 as a dash. For a moment, a dash means that there is none.
        return _CellReading("-" if kind_name == "moment" else 0)
    stored = f"{text_of(number)} {value.unit}" if value.unit and kind_name in MEASURED else number
    meant = None if value.hides_part else _meaning_of_labelled(value, stored, kind, title, context)
    if meant is not None:
        return _CellReading(meant)
    shown = quoted(value.text) if value.text else "nothing"
    remedy = "If that is not meant, give the cell the format General, and type what is."
    return _CellReading(stored, f"shows {shown}, but was read as {text_of(stored)}. {remedy}")


def _meaning_of_labelled(
    value: Labelled, stored: Value, kind: Kind | None, title: str, context: Context
) -> Value | None:
    """What the cell means, if its label can be read in this column or adds nothing to it.

    `stored` is its reading without the label, but for a known unit. None means that the label is in doubt.
    """
    kind_name = kind.name if kind else ""
    number = as_number(float(value))
    is_resource_or_rate = kind_name in ("resource", "rate")
    if value.label == "%" and is_resource_or_rate and not context.resource_unit:
        return number
    if kind_name in _COUNTED and _COUNTED[kind_name].fullmatch(value.label):
        return number
    if kind_name == "time" and PER_PERSON.search(value.text):
        return value.text
    # A team may be given by any word, so its reader would take any label for the name of a USV.
    if kind_name != "team" and _can_read(kind, value.text, context):
        return number if value.is_money else value.text
    if value.is_money and is_resource_or_rate and not context.resource_unit:
        # The first currency is remembered, so that another one beside it gets a warning.
        if context.adopts_unit:
            context.resource_unit = value.label
        return number
    is_money_or_percent = value.is_money or value.label == "%"
    if value.label == value.unit or (is_money_or_percent and kind_name not in MEASURED):
        return stored
    if not _is_said_anyway(value.label, title, context):
        return None
    if value.label == "%":
        return value.text.replace("%", "").strip()
    return stored if text_of(abs(number)) in value.text else None


def _text_reading(value: Unlabelled, kind: Kind | None, title: str, context: Context) -> _CellReading:
    """Among cells that show `2 h`, the text `1.5` is in the column's own unit, but may be meant in hours."""
    text, label = str(value), value.label
    if kind is None or _is_said_anyway(label, title, context):
        return _CellReading(text)
    try:
        is_same = kind.read(f"1 {label}", context) == kind.read(1, context)
    except BadValue:
        return _CellReading(text)
    if is_same:
        return _CellReading(text)
    doubt = f"holds {quoted(text)} as text, so it was read without the {quoted(label)} of its format."
    return _CellReading(text, f"{doubt} Type the unit, or store it as a number.")


def _is_said_anyway(label: str, title: str, context: Context) -> bool:
    """Whether the label only repeats the heading, or the unit of the mission's resource."""
    words = "|".join(map(re.escape, (label, *_SHARED_SIGNS.get(label, ()))))
    return bool(re.search(rf"(?i)(?<!\w)({words})(?!\w)", f"{title} {context.resource_unit}"))


def _can_read(kind: Kind | None, text: str, context: Context) -> bool:
    if kind is None or is_none(text):
        return False
    if kind.name == "moment" and context.start is None:
        context = replace(context, start=ANY_START)
    try:
        # A date may lie further from `ANY_START` than a moment can.
        is_clock = kind.name == "moment" and looks_like_clock(text, context)
        (clock_time if is_clock else kind.read)(text, context)
    except BadValue:
        return False
    return True


def _time_reading(value: Time, kind: Kind | None, title: str, context: Context) -> _CellReading:
    kind_name = kind.name if kind else ""
    is_on_clock = kind_name == "start" or (kind_name == "moment" and not _SAYS_ELAPSED.search(title))
    words = f"{value.before} {value.after}".strip()
    reading = _moment_reading(value, kind_name, title, context) if is_on_clock else _length_reading(value)
    if kind_name == "moment" and not is_on_clock and isinstance(reading.value, str):
        reading = reading._replace(value=f"T+{value}")
    elif kind_name == "time" and value.is_elapsed and value.largest != "h":
        # With no hours in it, the time also fits under a heading such as (mm:ss).
        hours, minutes, seconds = value.split(":")
        reading = _CellReading(f"{60 * int(hours) + int(minutes)} min {seconds} s")
    if not words or not isinstance(reading.value, str):
        return reading
    clock = _on_the_clock(value, kind_name) if is_on_clock and not value.before else str(value)
    time_of_day, _, day = clock.partition(" ")
    text = f"{value.before}{time_of_day} {value.after} {day}".strip()
    return _with_words(reading, words, text, kind, title, context)


def _with_words(
    reading: _CellReading, words: str, shown: str, kind: Kind | None, title: str, context: Context
) -> _CellReading:
    """A time is read as `shown`, with the `words` beside it. If it cannot be, the bare `reading` holds."""
    if _can_read(kind, shown, context):
        return _CellReading(shown)
    if _is_said_anyway(words, title, context):
        return reading
    doubt = (
        f"shows {quoted(words)} beside its time. That was passed over, and it was read as {reading.value}."
    )
    return reading._replace(doubt=f"{doubt} If that is not meant, type the time as text.")


def _length_reading(value: Time) -> _CellReading:
    """A time as a duration. It gets a warning if its format hides whole days or hours."""
    if value.is_elapsed:
        return _CellReading(str(value))
    if value == "24:00:00":
        return _CellReading(typed_as_number(1))
    hours, minutes, seconds = value.split(":")
    if value.largest == "h":
        is_cut, shown = int(hours) >= 24, f"{int(hours) % 24}:{minutes}"
    elif value.largest == "min":
        is_cut, shown = int(hours) > 0, f"{minutes}:{seconds}"
    else:
        is_cut, shown = int(hours) > 0 or int(minutes) > 0, seconds
    if not is_cut:
        return _CellReading(str(value))
    remedy = "To confirm that, give it the format [h]:mm:ss. Or else type the time with its unit."
    return _CellReading(
        str(value), f"shows {shown}, but holds {int(hours)} h {int(minutes)} min, and was read so. {remedy}"
    )


def _moment_reading(value: Time, kind_name: str, title: str, context: Context) -> _CellReading:
    """A format such as h:mm shows a time of day, while [h]:mm and mm:ss show the time since the start."""
    clock = _on_the_clock(value, kind_name)
    if kind_name == "start" or _SAYS_CLOCK.search(title) or (value.largest == "h" and not value.is_elapsed):
        return _CellReading(clock)
    if doubt_about_hidden_part := _length_reading(value).doubt:
        return _CellReading(clock, doubt_about_hidden_part)
    if value.largest != "h" or context.start is None:
        return _CellReading(f"T+{value}")
    doubt = (
        f"shows the elapsed time {value}, and was read as that long after the start. "
        f"Type T+{value} to confirm it, or for the time of day give it the format h:mm."
    )
    return _CellReading(f"T+{value}", doubt)


def _on_the_clock(value: Time, kind_name: str) -> str:
    """A sum such as 22:30 + 2:30 is stored as 25 hours, and is 1:00 on the next day."""
    hours, _, rest = value.partition(":")
    days, hour = divmod(int(hours), 24)
    return f"{hour}:{rest} +{days}d" if days and kind_name == "moment" else f"{hour}:{rest}"
