"""The columns of a task table that say who can do a task, for how long and at what cost."""

from collections.abc import Collection, Sequence

from mrtas_cli.formats.document import Entry, Listing
from mrtas_cli.formats.tables.fleet import ANY_USV
from mrtas_cli.formats.tables.lists import NumberLists, listed_ids
from mrtas_cli.formats.tables.sheets import Row, Value, text_of
from mrtas_cli.formats.tables.table import Table
from mrtas_cli.formats.text import Note
from mrtas_cli.formats.values import BadValue, as_amount
from mrtas_cli.model.units import spell, ticks, units


class OptionColumns:
    """Reads both layouts: parallel lists in a row for each task, and a row for each task and USV."""

    def __init__(self, table: Table, usvs: Collection[str]) -> None:
        self.table, self.usvs = table, usvs
        self.usv_column = table.take("usv").get("usv")
        self.columns = table.take("duration", "resource")
        # In the paper's Table 5, a capability's column holds that part of the resource.
        self.parts = table.take_named("part", *(["capability"] if "usv" in table.columns else []))
        self.crews = {row.number: self._crew(row) for row in table.rows}
        counts = [len(crew) or 1 if isinstance(crew, list) else 0 for crew in self.crews.values()]
        self.has_lists = any(count > 1 for count in counts)
        self.lists = {
            column: NumberLists(
                [(row.cells.get(column), n) for row, n in zip(table.rows, counts, strict=True)]
            )
            for column in (*self.columns.values(), *self.parts.values())
        }

    def _crew(self, row: Row) -> list[str] | BadValue:
        value = None if self.usv_column is None else row.cells.get(self.usv_column)
        crew = [] if self._is_for_any(row) else listed_ids(value, self.usvs)
        if isinstance(value, float) and crew == [text_of(value)] and text_of(value) not in self.usvs:
            remedy = "Excel makes one of a list such as 1,2. Format the cell as text and type it again."
            return BadValue(f"is the number {value}, which is no USV", remedy)
        return crew

    def _is_for_any(self, row: Row) -> bool:
        text = "any" if self.usv_column is None else text_of(row.cells.get(self.usv_column))
        return text.lower() in ANY_USV and text not in self.usvs

    def add_to(self, task: Entry, row: Row) -> None:
        crew = self.crews[row.number]
        cell = self.table.cell(row, self.columns["duration"] if self.usv_column is None else self.usv_column)
        if crew == [] and not self._is_for_any(row) and not task.get("demand"):
            crew = BadValue("name no USV", "List the USVs that can do it, or write: any.")
        if isinstance(crew, BadValue):
            task.put("options", crew, cell)
            return
        if not crew:
            if "duration" in task:
                task.put("duration", BadValue("is given twice", "Give each task its own id."), cell)
            else:
                self._fill([task], row)
            return
        options = [Entry(usv=usv) for usv in crew]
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
        if not self.parts:
            return
        shares = [Entry() for _ in entries]
        for name, column in self.parts.items():
            for parts, value in zip(shares, self._numbers(row, column, len(entries)), strict=True):
                if value is not None:
                    parts.put(name, value, self.table.cell(row, column))
        for entry, parts in zip(entries, shares, strict=True):
            if parts:
                entry["resource"] = _mismatch(entry.get("resource"), parts) or parts

    def _numbers(self, row: Row, column: int, count: int) -> Sequence[Value | None]:
        items = self.lists[column].split(row.cells.get(column), count)
        if isinstance(items, BadValue):
            # The fault is the cell's, so only the first option reports it.
            return [items, *[0] * (count - 1)]
        return [item and self.table.number(item) for item in items]

    def note_recoveries(self, note: Note) -> None:
        for column, lists in self.lists.items():
            if lists.recovered:
                note(
                    f"{self.table.sheet}: lists under {self.table.titles[column]} had become numbers "
                    f"({len(lists.recovered)}); read {'; '.join(lists.recovered[:3])}. Format them as text."
                )


def _mismatch(total: Value | None, parts: Entry) -> BadValue | None:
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
