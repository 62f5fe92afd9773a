"""Writes tables as a workbook. One that `mrtas new` writes has notes, a guide and any drop-down lists."""

import io
from collections.abc import Sequence
from typing import Any

from openpyxl import Workbook
from openpyxl.comments import Comment
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation
from rich.cells import cell_len

from mrtas_cli.formats.cells import workbook_cell
from mrtas_cli.formats.tables.grid.sheets import CHOICES_TITLE, GUIDE_TITLE
from mrtas_cli.formats.tables.writers.columns import Column, Content
from mrtas_cli.formats.tables.writers.notes import PER_USV_KEYS, note_on, note_on_setting
from mrtas_cli.formats.values import numeral

GUIDE = (
    "Tasks has a row for each task, USVs for each boat, and Havens for each place to land people or refuel.",
    "Point at a heading for what it means. Leave blank, or delete, the columns that you do not need.",
    "Available USVs lists ids or types. Give one Duration and Resource for all, or one for each, in order.",
    "A figure may carry its unit, as in 45 min, 1.5 h, 0:45 or 18 L/h. So may a heading.",
    "With a start on the Mission sheet, Release, Deadline, Land by, Ready and Until may be clock times.",
    "For more People than a boat holds, fill in Boarding. Boats then share them, in any number of visits.",
    "For a tow fill in Tow to, and for a search Search radius and Track spacing. Duration may then be blank.",
    "For a target that drifts, fill in Drift, and under Seen when it was at its position.",
    "Give every task a position, or none. For routes round land, see mrtas coast --help.",
    "Under Available USVs, the word any stands for every USV whose limits enclose the task's demands.",
    "Demands and limits go in columns headed like Demand: sonar, Lower limit: sonar and Upper limit: sonar.",
    "Mission also takes search settings, such as time_limit or seed.",
    "Ids and lists are formatted as text. Keep them so, or Excel turns 1,2 into a number.",
    "Check the workbook with mrtas check FILE, and plan it with mrtas solve FILE.",
)
# Numbers are aligned to the left too, so that they stand under their headings.
_LEFT = Alignment(horizontal="left")
_CHOICES_SHEET = "Lists"
# A drop-down list is offered in about this many rows below those that are filled in.
_ROWS_WITH_LISTS = 1000


def workbook_bytes(tables: dict[str, list[Column]], guide: Sequence[str] = ()) -> bytes:
    """A sheet for each table. With a `guide`, one for its lines, and a note on each heading."""
    workbook = Workbook(write_only=True)
    if guide:
        tables = tables | {"Guide": [Column(GUIDE_TITLE, list(guide), note="Advice only. It is not read.")]}
    # The choices stand on a sheet, since a list within a rule can hold neither a comma nor 256 characters.
    choices, ranges = _stacked_choices(tables)
    if choices.cells:
        tables = tables | {_CHOICES_SHEET: [choices]}
    for name, columns in tables.items():
        sheet = workbook.create_sheet(name)
        sheet.freeze_panes = "B2" if name in ("Tasks", "USVs") else "A2"
        sheet.sheet_state = "hidden" if name == _CHOICES_SHEET else "visible"
        _format_columns(sheet, columns)
        _add_drop_down_lists(sheet, columns, ranges)
        sheet.append([_heading(sheet, column, bool(guide)) for column in columns])
        for row in zip(*(column.cells for column in columns), strict=True):
            cells = [None if value is None else _cell(sheet, value) for value in row]
            if guide and name == "Mission":
                cells[0].comment = _comment(note_on_setting(row[0]))  # type: ignore[union-attr]
            sheet.append(cells)
    content = io.BytesIO()
    workbook.save(content)
    return content.getvalue()


def _stacked_choices(tables: dict[str, list[Column]]) -> tuple[Column, dict[tuple[str, ...], str]]:
    """One column that holds each list of choices once, and the range that each list takes up in it."""
    stacked = Column(CHOICES_TITLE, [], note="The drop-down lists take their entries from here.")
    ranges: dict[tuple[str, ...], str] = {}
    for choices in (tuple(column.choices) for columns in tables.values() for column in columns):
        if choices and choices not in ranges:
            # The first row holds the title.
            first = len(stacked.cells) + 2
            ranges[choices] = f"{_CHOICES_SHEET}!$A${first}:$A${first + len(choices) - 1}"
            stacked.cells.extend(choices)
    return stacked, ranges


def _add_drop_down_lists(sheet: Any, columns: list[Column], ranges: dict[tuple[str, ...], str]) -> None:
    """A list only offers its entries. A new id, or several ids, may be typed all the same."""
    for number, column in enumerate(columns, 1):
        if column.choices:
            letter, last_row = get_column_letter(number), len(column.cells) + _ROWS_WITH_LISTS
            rule = DataValidation(
                type="list", formula1=ranges[tuple(column.choices)], allow_blank=True, showErrorMessage=False
            )
            rule.add(f"{letter}2:{letter}{last_row}")
            sheet.data_validations.append(rule)


def _format_columns(sheet: Any, columns: list[Column]) -> None:
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
    for number, column in enumerate(columns, 1):
        layout = sheet.column_dimensions[get_column_letter(number)]
        layout.width = _width(column, 50 if len(columns) > 1 else 130)
        layout.alignment = _LEFT
        # In a column that is formatted as text, Excel leaves 007 and 1,2 alone in the rows that people add.
        key = column.key
        if key and (key.kind.name in ("id", "ids", "text", "team") or key.name in PER_USV_KEYS):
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
    if has_note:
        cell.comment = _comment(note_on(column.key) if column.key and not column.note else column.note)
    return cell


def _comment(note: str) -> Comment:
    return Comment(note, "mrtas", height=140, width=320)


def _exact(value: Content) -> Content:
    """A spreadsheet keeps 15 digits, so a number with more goes in as text."""
    return numeral(value) if isinstance(value, int | float) and float(f"{value:.15g}") != value else value


def _width(column: Column, most: int) -> int:
    contents = (*column.cells[:200], *column.choices[:200])
    widest = max((cell_len(str(content)) for content in contents if content is not None), default=0)
    return max(cell_len(column.heading), min(widest, most), 6) + 3
