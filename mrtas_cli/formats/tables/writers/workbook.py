"""Writes a scenario's tables as a workbook. The one that `mrtas new` writes has notes and a guide."""

import io
from collections.abc import Sequence
from typing import Any

from openpyxl import Workbook
from openpyxl.comments import Comment
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter

from mrtas_cli.formats.cells import workbook_cell
from mrtas_cli.formats.keys import SCENARIO
from mrtas_cli.formats.tables.grid.sheets import GUIDE_TITLE
from mrtas_cli.formats.tables.writers.columns import Column, Content
from mrtas_cli.formats.values import numeral
from mrtas_cli.formats.values.records import Key

GUIDE = (
    "Tasks has a row for each task, USVs for each boat, and Havens for each place to land people or refuel.",
    "Point at a heading for what it means. Leave blank, or delete, the columns that you do not need.",
    "Available USVs lists ids or types. Give one Duration and Resource for all, or one for each, in order.",
    "A figure may carry its unit, as in 45 min, 1.5 h, 0:45 or 18 L/h. So may a heading.",
    "With a start on the Mission sheet, Release, Deadline, Land by, Ready and Until may be clock times.",
    "For more People than a boat holds, fill in Boarding. Boats then share them, in any number of visits.",
    "Give every task a position, or none. For routes round land, see mrtas coast --help.",
    "Under Available USVs, the word any stands for every USV whose limits enclose the task's demands.",
    "Demands and limits go in columns headed like Demand: sonar, Lower limit: sonar and Upper limit: sonar.",
    "Mission also takes search settings, such as time_limit or seed.",
    "Ids and lists are formatted as text. Keep them so, or Excel turns 1,2 into a number.",
    "Check the workbook with mrtas check FILE, and plan it with mrtas solve FILE.",
)
# How to type a kind of value, after what the key says of itself.
_TYPING = {
    "time": "Such as 20, 1.5 h or 0:45.",
    "moment": "Time since the start or, if the mission has a start, a clock time such as 16:30.",
    "flag": "Yes or no.",
    "ids": "Separate them with commas.",
    "team": "Such as 2, or tug + rescue.",
}
_PER_USV = "One figure for all its USVs, or a list in their order."
# Numbers are aligned to the left too, so that they stand under their headings.
_LEFT = Alignment(horizontal="left")
# The keys whose cell may list a figure for each USV.
_LISTS = ("duration", "resource")


def workbook_bytes(tables: dict[str, list[Column]], guide: Sequence[str] = ()) -> bytes:
    """A sheet for each table. With a `guide`, one for its lines, and a note on each heading."""
    workbook = Workbook(write_only=True)
    if guide:
        tables = tables | {"Guide": [Column(GUIDE_TITLE, list(guide))]}
    for name, columns in tables.items():
        sheet = workbook.create_sheet(name)
        sheet.freeze_panes = "B2" if name in ("Tasks", "USVs") else "A2"
        _format_columns(sheet, columns)
        sheet.append([_heading(sheet, column, bool(guide)) for column in columns])
        for row in zip(*(column.cells for column in columns), strict=True):
            cells = [None if value is None else _cell(sheet, value) for value in row]
            if guide and name == "Mission" and row[0] in SCENARIO.keys:
                cells[0].comment = _note(SCENARIO.keys[row[0]])  # type: ignore[union-attr]
            sheet.append(cells)
    content = io.BytesIO()
    workbook.save(content)
    return content.getvalue()


def _format_columns(sheet: Any, columns: list[Column]) -> None:
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
    for number, column in enumerate(columns, 1):
        layout = sheet.column_dimensions[get_column_letter(number)]
        layout.width = _width(column, 50 if len(columns) > 1 else 130)
        layout.alignment = _LEFT
        # In a column that is formatted as text, Excel leaves 007 and 1,2 alone in the rows that people add.
        key = column.key
        if key and (key.kind.name in ("id", "ids", "text", "team") or key.name in _LISTS):
            layout.number_format = "@"


def _cell(sheet: Any, value: Content) -> Any:
    cell = workbook_cell(sheet, _exact(value))
    if not isinstance(value, str):
        cell.alignment = _LEFT
    return cell


def _heading(sheet: Any, column: Column, has_note: bool) -> Any:
    cell = workbook_cell(sheet, column.heading)
    cell.font = Font(name="Calibri", size=11, bold=True, color="FFFFFF")
    cell.fill, cell.alignment = PatternFill("solid", "12406B"), _LEFT
    if has_note and column.key:
        cell.comment = _note(column.key)
    return cell


def _note(key: Key) -> Comment:
    lines = (key.help, _TYPING.get(key.kind.name), _PER_USV if key.name in _LISTS else None)
    return Comment("\n".join(filter(None, lines)), "mrtas", height=110, width=300)


def _exact(value: Content) -> Content:
    """A spreadsheet keeps 15 digits, so a number with more goes in as text."""
    return numeral(value) if isinstance(value, int | float) and float(f"{value:.15g}") != value else value


def _width(column: Column, most: int) -> int:
    widest = max((len(str(cell)) for cell in column.cells[:200] if cell is not None), default=0)
    return max(len(column.heading), min(widest, most), 6) + 3
