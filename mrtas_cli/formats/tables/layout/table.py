"""One table of a sheet: its rows, and which column holds what.

A column's *role* says what it holds, such as `duration` or `predecessors`. `headings.spellings` lists them.
"""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cached_property

from mrtas_cli.formats.tables.grid.sheets import Cell, Row, Sheet, Value, is_none, text_of
from mrtas_cli.formats.tables.headings.heading import Heading
from mrtas_cli.formats.tables.headings.spellings import KEYS, TableKind
from mrtas_cli.formats.values import BadValue, quoted

EDGE_ROLES = (("before", "after"), ("from", "to"), ("predecessors", "successors"))
PLACE_ROLES = ("position", "lat", "lon")
# The kinds of key whose values are figures, with or without a unit.
MEASURED = ("time", "moment", "resource", "rate", "speed", "length", "share")

# A figure such as 1,234 or 1.234, whose mark may set off thousands or decimals.
_THOUSANDS = re.compile(r"\D*?(?P<before>[1-9]\d{0,2})(?P<mark>[.,])(?P<after>\d{3})\D*")


@dataclass(eq=False)
class Table:
    """A block of a sheet under one row of headings. Columns are counted from the sheet's left edge."""

    sheet: Sheet
    kind: TableKind
    # The number of the row of headings.
    top: int
    # By column, the text of each heading.
    titles: dict[int, str]
    # By column, the headings that we know.
    headings: dict[int, Heading] = field(default_factory=dict)
    rows: list[Row] = field(default_factory=list)
    # The column of each role. Columns such as Demand: sonar are found by `take_named` instead.
    columns: dict[str, int] = field(default_factory=dict)
    # By the column that has a role, the further columns of the same list, such as Predecessor 2.
    continuations: dict[int, list[int]] = field(default_factory=dict)
    # The columns that a reader has asked for; the others are reported as passed over.
    used: set[int] = field(default_factory=set)
    # The numbers of rows that belong to it but hold no data, such as a row of units or a total.
    other_rows: list[int] = field(default_factory=list)
    # By column, what gives a value the meaning of the heading's marks, such as its unit.
    converters: dict[int, Callable[[Value], Value]] = field(default_factory=dict)

    @property
    def span(self) -> range:
        return range(min(self.titles), max(self.titles) + 1)

    def cell(self, row: Row | None, column: int) -> Cell:
        """A cell of `row`, or the heading."""
        return Cell(self.sheet, row.number if row else self.top, column)

    def __str__(self) -> str:
        return str(self.cell(None, self.span.start))

    def columns_of(self, role: str) -> list[int]:
        """The column with this role, if there is one, and any that continue its list."""
        if role not in self.columns:
            return []
        first = self.columns[role]
        return [first, *self.continuations.get(first, ())]

    def role_of(self, column: int) -> str:
        """What the heading claims, whether or not another column has taken that role."""
        meaning = self.headings[column].meaning(self.kind) if column in self.headings else None
        return meaning.role if meaning else ""

    def is_loose(self, column: int) -> bool:
        """Whether the role is only a likely reading of the heading, as Fuel is of Resource."""
        meaning = self.headings[column].meaning(self.kind)
        return meaning is None or meaning.is_loose

    @property
    def is_export(self) -> bool:
        """Whether it comes from a project planner, which lists who works on a task together."""
        heading = self.headings.get(self.columns.get("usv", -1))
        return heading is not None and heading.words.startswith("resource")

    def kind_name(self, role: str) -> str:
        """The kind of the key that has this role."""
        key = KEYS.get(self.kind, {}).get(role)
        return key.kind.name if key else ""

    def texts(self, column: int | None) -> list[str]:
        """The cells of a column that hold something."""
        values = [] if column is None else (row.cells.get(column) for row in self.rows)
        return [text_of(value) for value in values if not is_none(value)]

    def take(self, *roles: str) -> dict[str, int]:
        """The columns of those of the roles that the table has. They count as used from here on."""
        found = {role: self.columns[role] for role in roles if role in self.columns}
        self.used.update(found.values())
        return found

    def take_named(self, *roles: str) -> dict[str, int]:
        """The columns of these roles, by the name of their capability or part."""
        # Going from right to left lets the leftmost of two columns with one name win.
        found = {
            heading.name: column
            for column, heading in reversed(self.headings.items())
            if heading.name and heading.words in roles
        }
        self.used.update(found.values())
        return dict(reversed(found.items()))

    def filled(self, row: Row, columns: dict[str, int]) -> Iterable[tuple[str, Value, Cell]]:
        """The key, value and place of each of these columns in which `row` has a value."""
        for key, column in columns.items():
            if (value := row.cells.get(column)) is not None and not is_none(value):
                yield key, self.quantity(column, value), Cell(self.sheet, row.number, column)

    def quantity(self, column: int, value: Value) -> Value:
        """A value as YAML would give it: with the unit of its heading, and its decimal mark settled."""
        if isinstance(value, str) and len(value) > 4 and column not in self._columns_without_figures:
            value = self._with_decimal_mark_settled(value)
        return self.converters[column](value) if column in self.converters else value

    def _with_decimal_mark_settled(self, text: str) -> Value:
        """Settles 1,234 and 1.234 by the file's decimal mark. Other numbers mean the same under either."""
        if not (number := _THOUSANDS.fullmatch(text)):
            return text
        if number["mark"] == ",":
            return text.replace(",", ".") if self.sheet.decimal_comma else text
        if self.sheet.decimal_comma or self.has_decimal_commas:
            remedy = f"Write {number['before']}{number['after']} or {number['before']}.{number['after']}0."
            return BadValue(f"is ambiguous in a file with decimal commas ({quoted(text)})", remedy)
        return text

    @cached_property
    def _columns_without_figures(self) -> set[int]:
        return {column for role, column in self.columns.items() if self.kind_name(role) not in MEASURED}

    @cached_property
    def has_decimal_commas(self) -> bool:
        """Whether a figure has a decimal comma, in a row with a single USV, where it cannot be a list."""
        kinds = (*MEASURED, "latitude", "longitude")
        columns = [column for role, column in self.columns.items() if self.kind_name(role) in kinds]
        return any(
            re.fullmatch(r"-?[\d.]+,\d+", text_of(row.cells.get(column)))
            for row in self.rows
            if "," not in text_of(row.cells.get(self.columns.get("usv", -1)))
            for column in columns
        )
