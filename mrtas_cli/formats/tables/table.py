"""One table of a sheet: which kind it is, and which column holds what."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from mrtas_cli.formats.keys import TASK, USV
from mrtas_cli.formats.tables.headings import Heading
from mrtas_cli.formats.tables.sheets import Cell, Row, Sheet, Value, is_none, text_of
from mrtas_cli.formats.values import BadValue, quoted

Kind = Literal["tasks", "usvs", "edges", "matrix", "switching", "mission"]

EDGE_ROLES = (("before", "after"), ("from", "to"), ("predecessors", "successors"))
PLACE_ROLES = ("position", "lat", "lon")

_TASK_ROLES = {"duration", "predecessors", "successors", "demand", "demands", *TASK.columns}
_USV_ROLES = {"side", "lower", "upper", "capacities", *USV.columns}
_SHARED_ROLES = {"name", "description", "capability", *PLACE_ROLES}
# Roles that stand in for another where that has no column.
_STAND_INS = {
    "tasks": {
        "description": "name",
        "time": "duration",
        "cost": "resource",
        "after": "predecessors",
        "before": "successors",
        "id": "task",
    },
    "usvs": {"description": "name", "id": "usv"},
    "switching": {"duration": "time"},
}


def kind_of(roles: set[str]) -> Kind | None:
    if {"setting", "value"} <= roles:
        return "mission"
    if "task" in roles and roles & {"usv", "before", "after", *_TASK_ROLES, *_SHARED_ROLES}:
        return "tasks"
    if "id" in roles and "duration" in roles:
        return "tasks"
    if {"from", "to"} <= roles and roles & {"time", "duration"}:
        return "switching"
    if any(roles.issuperset(pair) for pair in EDGE_ROLES):
        return "edges"
    if "id" in roles and roles & {"after", *_TASK_ROLES}:
        return "tasks"
    if ("usv" in roles and roles & _SHARED_ROLES) or (roles & {"usv", "id"} and roles & _USV_ROLES):
        return None if "duration" in roles else "usvs"
    return None


@dataclass(eq=False)
class Table:
    """`titles` holds the text of every heading by column, and `headings` those that mean something."""

    sheet: Sheet
    kind: Kind
    top: int
    titles: dict[int, str]
    headings: dict[int, Heading] = field(default_factory=dict)
    rows: list[Row] = field(default_factory=list)
    # By role, for the roles without a name.
    columns: dict[str, int] = field(default_factory=dict)
    # The columns that a reader has asked for; the others are reported as passed over.
    used: set[int] = field(default_factory=set)

    @property
    def span(self) -> range:
        return range(min(self.titles), max(self.titles) + 1)

    def cell(self, row: Row | None, column: int) -> Cell:
        """A cell of `row`, or the heading."""
        return Cell(self.sheet, row.number if row else self.top, column)

    def assign_columns(self) -> None:
        for column, heading in self.headings.items():
            if not heading.name:
                self.columns.setdefault(heading.role, column)
        if self.kind == "tasks" and {"id", "task"} <= self.columns.keys():
            # Beside an ID column, Task holds either the names, or the ids while ID counts the rows.
            names = (text_of(row.cells.get(self.columns["task"])) for row in self.rows)
            has_names = "name" not in self.columns and any(" " in name for name in names)
            if has_names or "task" in self.titles[self.columns["id"]].lower():
                self.columns.setdefault("name", self.columns.pop("task"))
        for stand_in, role in _STAND_INS.get(self.kind, {}).items():
            if stand_in in self.columns and role not in self.columns:
                self.columns[role] = self.columns.pop(stand_in)

    def take(self, *roles: str) -> dict[str, int]:
        """The columns of those roles that the table has."""
        found = {role: self.columns[role] for role in roles if role in self.columns}
        self.used.update(found.values())
        return found

    def take_named(self, *roles: str) -> dict[str, int]:
        """The columns of these roles, by the name of their capability or part."""
        found = {h.name: column for column, h in reversed(self.headings.items()) if h.role in roles}
        self.used.update(found.values())
        return dict(reversed(found.items()))

    def filled(self, row: Row, columns: dict[str, int]) -> Iterable[tuple[str, Value, Cell]]:
        """The key, number and place of each of these columns in which `row` has a value."""
        for key, column in columns.items():
            if not is_none(value := row.cells.get(column)) and value is not None:
                yield key, value if key in PLACE_ROLES else self.number(value), self.cell(row, column)

    def number(self, value: Value) -> Value:
        """Settles 1,234 and 1.234 by the file's decimal mark. Other numbers mean the same under either."""
        if not isinstance(value, str) or not re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", value):
            return value
        if "," in value:
            return value.replace(",", ".") if self.sheet.decimal_comma else value
        if self.sheet.decimal_comma or self._has_decimal_commas:
            remedy = f"Write {value.replace('.', '')} or {value}0."
            return BadValue(f"is ambiguous in a file with decimal commas ({quoted(value)})", remedy)
        return value

    @cached_property
    def _has_decimal_commas(self) -> bool:
        roles = ("duration", "resource", "time", "lat", "lon", *TASK.columns, *USV.columns)
        columns = [self.columns[role] for role in roles if role in self.columns]
        return any(
            re.fullmatch(r"-?[\d.]+,\d+", text_of(row.cells.get(column)))
            for row in self.rows
            if "," not in text_of(row.cells.get(self.columns.get("usv", -1)))
            for column in columns
        )
