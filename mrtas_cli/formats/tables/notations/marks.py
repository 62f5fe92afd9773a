"""What a heading says besides the name of its column: a unit, a hemisphere, an order, or a mere remark.

No figure is converted here. A heading's unit is put on each value that has none, as YAML would have it.
"""

import contextlib
import re
from collections.abc import Iterable, Sequence
from functools import partial
from typing import NamedTuple

from mrtas_cli.formats.document import Document
from mrtas_cli.formats.tables.grid.sheets import Value, text_of
from mrtas_cli.formats.tables.grid.shown import Date
from mrtas_cli.formats.tables.headings.heading import TIME_NOTATION, words_of
from mrtas_cli.formats.tables.headings.spellings import KEYS
from mrtas_cli.formats.tables.layout.column_families import option_columns
from mrtas_cli.formats.tables.layout.table import MEASURED, Table
from mrtas_cli.formats.tables.notations.angles import angle_marks, notation_converters, side_converters
from mrtas_cli.formats.tables.notations.drift_marks import drift_converters, with_speed_unit
from mrtas_cli.formats.tables.notations.times import (
    CLOCK,
    Converter,
    doubt_about_notation,
    time_converter,
)
from mrtas_cli.formats.tables.notations.unit_columns import join_unit_columns
from mrtas_cli.formats.values import TIME_UNITS, BadValue, Context, as_number, quoted
from mrtas_cli.formats.values.kinds import DRIFT_SPEED
from mrtas_cli.formats.values.records import Kind
from mrtas_cli.formats.values.units import unit_of
from mrtas_cli.wording.faults import Fault

_DEGREES = r"(decimal )?deg(rees?)?|decimal|dd|wgs ?84|度|十进制|"
# By kind of key, the marks that only say how such a value is written anyway.
_REDUNDANT_MARKS = {
    "time": r"decimal",
    "moment": r"24 ?h|clock|time|local( time)?|lt",
    "start": r"24 ?h|local( time)?|lt",
    "latitude": _DEGREES,
    "longitude": _DEGREES,
    "position": rf"{_DEGREES}|lat(itude)? (lon|long|lng|longitude)|n e",
    "resource": r"s|units?",
    "share": r"share|fraction|0 1",
    "sea_state": r"1 5|级",
    "count": r"persons?|people|pax|pob|no|n|count|number|人|名",
    "team": r"no|n|count|number|艘|条",
    "flag": r"y n|yes no|true false|是 否",
    "id": r"s|ids?|no",
    "ids": r"s|(task )?ids?|fs|finish to start",
}
# Words that are no unit, so that the figures can be read without them.
_REMARKS = re.compile(
    r"est|estimated?|approx(imate(ly)?)?|planned|expected|typical|nominal|average|avg|mean|total|each|"
    r"optional|required|if any|latest|earliest|max(imum)?|usable|calm( water)?|cruis(e|ing)|transit|"
    r"per (task|job|boat|usv)|on scene|约|预计|估计|选填|必填"
)
# A multiple of a unit, as in Resource (1000 €).
_MULTIPLE = re.compile(r"(?P<factor>\d(?:[\d.,' ]*\d)?) ?(?P<unit>[^\d\s.,'-]\S*).*")
# Matches whatever may be a number without a unit, in the digits of any script.
_BARE = re.compile(r"(?:[^\w:%$€£¥₹₩]|[\d_])*\d[.．]?(?:[eE][-+]?\d+)?")


class _MarkedColumn(NamedTuple):
    table: Table
    role: str
    column: int
    mark: str

    @property
    def is_of_work(self) -> bool:
        """Whether it is the Duration or Resource of the tasks, whose unit goes before that of any other."""
        return self.role in ("duration", "resource")


def settle_units(tables: Sequence[Table], document: Document) -> Context:
    """The mission's units. Where no setting gives one, the first heading that has one does."""
    root = document.root
    marked_columns = [
        _MarkedColumn(table, role, column, mark)
        for table in tables
        for role, column in table.columns.items()
        # These often have a unit of their own, such as seconds, whatever the mission counts in.
        if role not in ("boarding", "seen")
        for mark in _single_marks(table.headings[column].marks)
    ]
    for marked in sorted(marked_columns, key=lambda marked: not marked.is_of_work):
        kind, unit = marked.table.kind_name(marked.role), unit_of(marked.mark.lstrip("/"))
        cell = marked.table.cell(None, marked.column)
        if kind in ("time", "moment") and unit and unit.dimension == "time" and "time_unit" not in root:
            root.put("time_unit", TIME_UNITS.get(unit.name, "h"), cell)
            if not marked.is_of_work and unit.name != "min" and _has_bare_durations(tables):
                document.warn(f"the durations have no unit, and were read in {unit.name} too.", str(cell))
        elif kind == "resource" and "resource_unit" not in root and _names_resource(marked):
            root.put("resource_unit", unit.name if unit else marked.mark.lstrip("/"), cell)
    time_unit = TIME_UNITS.get(text_of(root.get("time_unit")).lower(), "min")
    return Context(time_unit=time_unit, resource_unit=text_of(root.get("resource_unit")), adopts_unit=True)


def _names_resource(marked: _MarkedColumn) -> bool:
    """Any word may be the unit of the resource, unless it is a remark or a rate."""
    mark = marked.mark
    unit = unit_of(mark.lstrip("/"))
    dimension = unit.dimension if unit else ""
    if _is_remark(mark, "resource") or dimension in ("rate", "speed") or re.search(r"./|\bper ", mark):
        return False
    if dimension in ("time", "length"):
        # Hours or miles of endurance are no resource, unless the tasks spend the same.
        return marked.is_of_work and not mark.startswith("/")
    return True


def _has_bare_durations(tables: Iterable[Table]) -> bool:
    return any(text[-1:].isdigit() for table in tables for text in table.texts(table.columns.get("duration")))


def _single_marks(marks: Iterable[str]) -> list[str]:
    """`est., min after start` is three marks."""
    cut = r"[,;]|\s(?=(?:from|after|since) )|(?<=\.)\s"
    parts = ([mark] if TIME_NOTATION.fullmatch(mark) else re.split(cut, mark) for mark in marks)
    found = [re.sub(r"(?i)^(in|decimal) (?=[a-ce-z])", "", part.strip()) for some in parts for part in some]
    return [mark for mark in found if mark]


def _is_remark(mark: str, kind: str) -> bool:
    return _is_redundant(mark, kind) or bool(_REMARKS.fullmatch(words_of(mark)))


def _is_redundant(mark: str, kind: str) -> bool:
    return (
        kind in _REDUNDANT_MARKS
        and bool(re.fullmatch(_REDUNDANT_MARKS[kind], words_of(mark)))
        and mark not in "%$€£¥"
    )


def read_marks(table: Table, context: Context, document: Document) -> None:
    """Give each column its converter. Every mark is either used, warned of, or refused."""
    join_unit_columns(table)
    keys = KEYS.get(table.kind, {})
    # A column such as Demand: sonar has no role among the keys, but may have marks all the same.
    roles = {column: "" for column, heading in table.headings.items() if heading.name}
    for columns in (table.columns, *option_columns(table).values()):
        roles.update({column: role for role, column in columns.items()})
    for column, role in roles.items():
        # Numbered priorities are not read, and `leftovers` warns of the whole column.
        if role == "rank":
            continue
        kind = keys[role].kind if role in keys else None
        marks, title = table.headings[column].marks, table.titles[column]
        if marks or (kind and kind.name == "moment" and not table.sheet.delimiter):
            values = [row.cells[column] for row in table.rows if column in row.cells]
            where = str(table.cell(None, column))
            if converter := converter_for(kind, marks, values, title, where, context, document):
                table.converters[column] = converter


def converter_for(
    kind: Kind | None,
    marks: Sequence[str],
    values: Sequence[Value],
    title: str,
    where: str,
    context: Context,
    document: Document,
) -> Converter | None:
    """The function that gives each of a column's `values` the meaning of its marks, if one is needed."""
    name = kind.name if kind else ""
    is_angle = name in ("latitude", "longitude", "position")
    converters: list[Converter] = [_date_as_text] if name == "moment" else []
    for mark in angle_marks(marks) if is_angle else _single_marks(marks):
        try:
            if converter := time_converter(name, mark):
                converters.append(converter)
                if doubt := doubt_about_notation(name, mark, values, context.time_unit):
                    document.warn(f"under {quoted(title)}, {doubt}.", where)
            elif is_angle and (for_notation := notation_converters(name, mark, values)) is not None:
                converters += for_notation
            elif name in ("drift", "direction") and not _is_remark(mark, name):
                converters += drift_converters(name, mark)
            elif _is_redundant(mark, name):
                continue
            elif is_angle and not _is_remark(mark, name):
                converters += side_converters(name, mark)
            elif kind and name in MEASURED and not _is_remark(mark, name):
                converters += _unit_converters(kind, mark, context)
                if kind is DRIFT_SPEED:
                    # Its cell may hold the direction too, and is then no bare figure.
                    converters.append(partial(with_speed_unit, mark.lstrip("/")))
                if doubt := _doubt_about_unit(name, mark, values):
                    document.warn(f"under {quoted(title)}, {doubt}.", where)
            elif name == "sea_state" and words_of(mark) in ("beaufort", "bft", "m"):
                raise BadValue("is not on our scale", "Give sea states from 1 (calm) to 5.")
            else:
                document.warn(f"passed over {quoted(mark)} in the heading {quoted(title)}.", where)
        except BadValue as error:
            document.report(Fault(f"the column {quoted(title)} {error.cause}", error.remedy, where))
            # The heading has the fault, so each cell gets a harmless value that adds no fault of its own.
            return lambda value: 1 if name != "share" else 0
    return partial(_apply_in_turn, converters) if converters else None


def _apply_in_turn(converters: list[Converter], value: Value) -> Value:
    for converter in converters:
        value = converter(value)
    return value


def _date_as_text(value: Value) -> Value:
    return value.text if isinstance(value, Date) and value.text else value


def _unit_converters(kind: Kind, mark: str, context: Context) -> list[Converter]:
    """Put the unit on each bare figure. Raises `BadValue` if the key's own reader cannot convert it."""
    unit = mark if kind.name == "rate" and _is_time(mark[1:]) else mark.lstrip("/")
    is_rate = (found := unit_of(mark)) is not None and found.dimension == "rate"
    try:
        if kind.name == "resource" and is_rate:
            raise BadValue(
                "is a rate", "Give an amount, not a rate: what a task uses, or a USV holds, in all."
            )
        # After a figure, the 100 of (100 s) would be read as that figure's last digits.
        if re.match(r"[1-9]\d\d(?![\d-])", mark):
            raise BadValue("is a multiple", "Multiply the figures out, and name a plain unit.")
        # Whether M is metres or may be miles depends on the figure, so each cell is read with it.
        size = None if kind.name == "length" and unit == "M" else kind.read(f"1 {unit}", context)
    except BadValue as error:
        remedy = error.remedy
        if kind.name == "share":
            remedy = "Give a share, such as 20%."
        elif multiple := _MULTIPLE.fullmatch(mark):
            remedy = (
                f"Multiply the figures by {multiple['factor']}, and head the column ({multiple['unit']})."
            )
        raise BadValue(f"cannot be in {quoted(mark)}", remedy) from None

    def with_unit(value: Value) -> Value:
        if isinstance(value, BadValue) or (isinstance(value, str) and not _BARE.fullmatch(value)):
            return value
        return value if kind.name == "share" and _is_fraction(value) else f"{text_of(value)} {unit}"

    is_default_unit = size == 1 and kind.name != "rate"
    return [] if is_default_unit else [with_unit]


def _is_time(word: str) -> bool:
    return (unit := unit_of(word)) is not None and unit.dimension == "time"


def _is_fraction(value: Value) -> bool:
    with contextlib.suppress(BadValue):
        return 0 < as_number(value) < 1
    return False


def _doubt_about_unit(kind: str, mark: str, values: Sequence[Value]) -> str:
    """How we read the first value that does not suit its unit, as 0.2 under (%) or 12:30 under (min)."""
    if kind == "share":
        for value in values:
            if _is_fraction(value):
                return f"{text_of(value)} was read as {as_number(value):.0%}"
    if kind == "time" and TIME_UNITS.get(mark.lstrip("/").lower()) in ("s", "min"):
        for value in values:
            if isinstance(value, str) and (clock := CLOCK.fullmatch(value)) and int(clock[1]) > 3:
                return f"{value} was read as {int(clock[1])} h {int(clock[2])} min"
    return ""
