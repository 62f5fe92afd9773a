"""The options of a task table that has a column of durations, or of resources, for each USV."""

from mrtas_cli.formats.document import Document, Entry, Listing
from mrtas_cli.formats.tables.grid.sheets import Row, is_none, text_of
from mrtas_cli.formats.tables.layout.column_families import CODED_USV, NAMED_USV, option_columns
from mrtas_cli.formats.tables.layout.table import Table
from mrtas_cli.formats.tables.readers.ids import KnownNames
from mrtas_cli.formats.values import BadValue, quoted
from mrtas_cli.wording.words import first_few


def usvs_in_columns(table: Table, document: Document) -> list[str]:
    """The ids that such a table gives to its USVs, where the file has no table of them."""
    ids, unsure = [], []
    for member, columns in option_columns(table).items():
        ids += table.texts(columns["usv"]) if "usv" in columns else [_short_id(member)]
        if not ("usv" in columns or NAMED_USV.fullmatch(member) or CODED_USV.fullmatch(member)):
            unsure.append(quoted(member))
    if unsure:
        advice = "If they are, head the columns like Duration USV 1, or add a table of USVs."
        document.warn(f"{first_few(unsure, 4)} in the headings were read as USVs. {advice}", str(table))
    return ids


def _short_id(member: str) -> str:
    named = NAMED_USV.fullmatch(member)
    return named["id"] if named else member


class UsvColumns:
    """A USV can do the tasks in whose row its columns hold a figure.

    The heading names the USV, as in Duration USV 1, or else a column does, as Boat 1 beside Duration 1.
    """

    def __init__(self, table: Table, usvs: KnownNames) -> None:
        self.table, self.usvs = table, usvs
        self.members = option_columns(table)
        own = {column for columns in self.members.values() for column in columns.values()}
        # A single column Duration or Resource holds for every USV.
        self.shared = {
            key: column for key, column in table.take("duration", "resource").items() if column not in own
        }
        table.used.update(own)

    def add_to(self, task: Entry, row: Row) -> None:
        table, options = self.table, Listing()
        for member, columns in self.members.items():
            if all(is_none(row.cells.get(column)) for column in columns.values()):
                continue
            cell = table.cell(row, min(columns.values()))
            option = Entry()
            for key, value, place in table.filled(row, self.shared | columns):
                is_name = key == "usv" and isinstance(value, str)
                option.put(key, self.usvs.one(str(value)) if is_name else value, place)
            if "usv" not in columns:
                option.put("usv", self._usv(member), cell)
            options.add(option, cell)
        nobody = BadValue("name no USV", "Give a duration in the column of each USV that can do it.")
        task.put("options", options or nobody, table.cell(row, table.columns["duration"]))

    def _usv(self, member: str) -> str:
        """The fleet may call `USV 1` so, or `USV1`, or `1`."""
        spellings = (self.usvs.one(text) for text in (member, _short_id(member), member.replace(" ", "")))
        return next((usv for usv in spellings if usv in self.usvs.ids), _short_id(member))

    def warn_of_guesses(self, document: Document) -> None:
        table = self.table
        durations = [columns["duration"] for columns in self.members.values() if "duration" in columns]
        for row in table.rows:
            texts = {
                column: text_of(row.cells[column])
                for column in durations
                if not is_none(row.cells.get(column))
            }
            zeros = [column for column, text in texts.items() if text == "0"]
            if zeros and len(zeros) < len(texts):
                cause = (
                    "0 was read as a USV that needs no time for the task, but may mean that it cannot do it"
                )
                document.warn(f"{cause}. Write 0 min, or else -.", str(table.cell(row, zeros[0])))
                return
