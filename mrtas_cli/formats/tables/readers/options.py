"""The columns of a task table that say who can do a task, for how long and at what cost."""

import re
from collections.abc import Iterator, Sequence

from mrtas_cli.formats.document import Document, Entry, Listing
from mrtas_cli.formats.tables.grid.sheets import Row, Value, is_none, text_of
from mrtas_cli.formats.tables.layout.table import Table
from mrtas_cli.formats.tables.readers.figure_lists import FigureCell, FigureLists
from mrtas_cli.formats.tables.readers.ids import SHARE_OF_TIME, KnownNames
from mrtas_cli.formats.values import ANY_USV, BadValue, as_amount, quoted
from mrtas_cli.formats.values.units import unit_of
from mrtas_cli.mission.units import spell, ticks, units
from mrtas_cli.wording.words import first_few

# MS Project marks an estimate with a question mark, and elapsed time with an e: 2 ehrs?
_ESTIMATED = re.compile(r"\?$|(?<=[\d ])e(?=min|h|d|w)")
_TOGETHER = re.compile(r"\sand\s|[&+]", re.IGNORECASE)


class OptionColumns:
    """Reads both layouts: parallel lists in a row for each task, and a row for each task and USV."""

    def __init__(self, table: Table, usvs: KnownNames) -> None:
        self.table, self.usvs, self.is_export = table, usvs, table.is_export and "duration" in table.columns
        # Without such a column this is -1, under which no row has a cell.
        self.usv_column = table.take("usv").get("usv", -1)
        self.columns = table.take("duration", "resource")
        # In the paper's Table 5, a capability's column holds that part of the resource.
        part_roles = ("part", "capability") if "usv" in table.columns else ("part",)
        self.parts = table.take_named(*part_roles)
        self._usvs_by_cell: dict[tuple[type, Value | None], list[str] | BadValue] = {}
        counts = [self._figures_needed(row) for row in table.rows]
        self.has_lists = any(count > 1 for count in counts)
        has_commas = self.has_lists and (table.sheet.delimiter != "," or table.has_decimal_commas)
        self.lists = {
            column: FigureLists(
                [self._figures(row, column, count) for row, count in zip(table.rows, counts, strict=True)],
                has_commas,
            )
            for column in (*self.columns.values(), *self.parts.values())
        }
        for lists in self.lists.values():
            lists.others = [other for other in self.lists.values() if other is not lists]

    def _figures_needed(self, row: Row) -> int:
        """One for each listed USV, or one for a task that any USV may do. A faulty list needs none."""
        usv_ids = self._usvs_of(row)
        return 0 if isinstance(usv_ids, BadValue) else max(len(usv_ids), 1)

    def _figures(self, row: Row, column: int, count: int) -> FigureCell:
        return FigureCell(row.cells.get(column), count, row.cells.get(self.usv_column))

    def _usvs_of(self, row: Row) -> list[str] | BadValue:
        """The USVs that a row lists. Many rows list the same, so each distinct cell is read once."""
        value = row.cells.get(self.usv_column)
        if (usv_ids := self._usvs_by_cell.get((type(value), value))) is None:
            usv_ids = [] if self._is_for_any(row) else self.usvs.listed(value)
            if (
                isinstance(value, float)
                and usv_ids == [text_of(value)]
                and text_of(value) not in self.usvs.ids
            ):
                remedy = "Excel makes one of a list such as 1,2. Format the cell as text and type it again."
                usv_ids = BadValue(f"is the number {value}, which is no USV", remedy)
            self._usvs_by_cell[type(value), value] = usv_ids
        return usv_ids

    def _is_for_any(self, row: Row) -> bool:
        text = "any" if self.usv_column < 0 else text_of(row.cells.get(self.usv_column))
        return text.lower() in ANY_USV and text not in self.usvs.ids

    def _may_be_blank(self, task: Entry, row: Row) -> bool:
        # A milestone takes no time, and needs nobody in particular.
        is_milestone = re.fullmatch(r"0\D*", text_of(row.cells.get(self.columns.get("duration", -1))))
        return bool(self._is_for_any(row) or task.get("demand") or "team" in task or is_milestone)

    def add_to(self, task: Entry, row: Row) -> None:
        usv_ids = self._usvs_of(row)
        cell = self.table.cell(row, self.columns["duration"] if self.usv_column < 0 else self.usv_column)
        if usv_ids == [] and not self._may_be_blank(task, row):
            usv_ids = BadValue("name no USV", "List the USVs that can do it, or write: any.")
        if isinstance(usv_ids, BadValue):
            task.put("options", usv_ids, cell)
            return
        if not usv_ids:
            if "duration" in task:
                task.put("duration", BadValue("is given twice", "Give each task its own id."), cell)
            else:
                self._fill([task], row)
            return
        options = [Entry(usv=usv) for usv in usv_ids]
        self._fill(options, row)
        if "options" not in task:
            task.put("options", Listing(), cell)
        if isinstance(task["options"], Listing):
            for option in options:
                task["options"].add(option, cell)

    def _fill(self, entries: Sequence[Entry], row: Row) -> None:
        for key, column in self.columns.items():
            cell = self.table.cell(row, column)
            for entry, value in zip(entries, self._numbers(row, column, len(entries)), strict=True):
                entry.put(key, value, cell)
        if self.parts:
            self._fill_parts(entries, row)
        elif self.is_export and "resource" not in self.columns:
            for entry in entries:
                entry["resource"] = 0

    def _fill_parts(self, entries: Sequence[Entry], row: Row) -> None:
        parts_of_entries = [Entry() for _ in entries]
        for name, column in self.parts.items():
            for parts, value in zip(parts_of_entries, self._numbers(row, column, len(entries)), strict=True):
                if value is not None:
                    parts.put(name, value, self.table.cell(row, column))
        for entry, parts in zip(entries, parts_of_entries, strict=True):
            if parts:
                entry["resource"] = _fault_in_total(entry.get("resource"), parts) or parts

    def _numbers(self, row: Row, column: int, count: int) -> Sequence[Value | None]:
        items = self.lists[column].split(self._figures(row, column, count))
        if isinstance(items, BadValue):
            # The fault is the cell's, so only the first option reports it.
            return [items, *[0] * (count - 1)]
        if self.is_export:
            items = [_ESTIMATED.sub("", item) if isinstance(item, str) else item for item in items]
        return [item and self.table.quantity(column, item) for item in items]

    def warn_of_guesses(self, document: Document) -> None:
        table = self.table
        for column, lists in self.lists.items():
            if lists.restored:
                document.warn(
                    f"figures under {quoted(table.titles[column])} were taken for lists: "
                    f"{first_few(lists.restored, 3, '; ')}. Type them as text, with a space after commas.",
                    str(table.cell(None, column)),
                )
        doubts = list(self._doubts_about_export()) if self.is_export else []
        for doubt in (*doubts, *self._doubts_about_parts()):
            document.warn(doubt, str(table))
        if self.has_lists:
            self._warn_of_possible_teams(document)

    def _warn_of_possible_teams(self, document: Document) -> None:
        table = self.table
        for row in table.rows:
            usv_ids, text = self._usvs_of(row), text_of(row.cells.get(self.usv_column))
            if self.is_export or _TOGETHER.search(text):
                is_joined = (
                    isinstance(usv_ids, list) and len(usv_ids) > 1 and not any(map(_TOGETHER.search, usv_ids))
                )
                if is_joined and is_none(row.cells.get(table.columns.get("team", -1))):
                    document.warn(
                        f"{quoted(text)} was read as a choice of USVs, of which one does the task. "
                        "If they work together, add the column Boats needed.",
                        str(table.cell(row, self.usv_column)),
                    )

    def _doubts_about_export(self) -> Iterator[str]:
        table, column = self.table, self.columns["duration"]
        if any(re.search(r"[1-9].*\b\d*(day|wk|week|d\b)", text) for text in table.texts(column)):
            yield "a day was read as 24 hours. Project planners count 8: if that is meant, give hours."
        if "Begin date" in table.titles.values() and not table.headings[column].marks:
            yield "GanttProject counts in days, but the heading names no unit. If so, write Duration (days)."
        if "resource" not in self.columns and not self.parts:
            yield "there is no column Cost, so every task costs 0."
        if shared := next(filter(SHARE_OF_TIME.search, table.texts(self.usv_column)), ""):
            yield f"passed over the share in {quoted(shared)}: a USV does one task at a time."

    def _doubts_about_parts(self) -> Iterator[str]:
        marks = (re.search(r"\((.+)\)$", name) for name in self.parts)
        if len(named := {unit.name for mark in marks if mark and (unit := unit_of(mark[1]))}) > 1:
            yield f"parts of the resource in {' and '.join(sorted(named))} were added up as they stand."


def _fault_in_total(total: Value | None, parts: Entry) -> BadValue | None:
    """A total that is given beside its parts must be their sum, to within a tick for each part."""
    try:
        summed = units(sum(ticks(as_amount(part)) for part in parts.values()))
    except BadValue:
        return None
    try:
        if total is None or abs(ticks(as_amount(total)) - ticks(summed)) <= len(parts):
            return None
    except BadValue as error:
        return error
    return BadValue(f"is {text_of(total)}, but its parts add up to {spell(summed)}", "Correct one of them.")
