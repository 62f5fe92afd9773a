"""A workbook of titled tables, each of which prints legibly, one page wide."""

import io
import math
import re
from collections.abc import Sequence
from typing import Any

from openpyxl import Workbook
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Alignment, Border, Font, NamedStyle, PatternFill, Side
from openpyxl.utils import get_column_letter

from mrtas_cli.formats.cells import workbook_cell
from mrtas_cli.mission.figures import Figures, column_decimals
from mrtas_cli.views.orders import ON_THE_CLOCK, Row
from mrtas_cli.views.text import columns, wrap

LONGEST_SHEET_NAME = 31
# In characters. To keep a table within a page, its columns of text wrap, but none to less than the narrowest.
PAGE, NARROWEST_WRAP = 140, 15
# In points: all that Excel allows.
TALLEST_ROW = 409
_SPANS = "MCT", "Wait", "Late"


class PrintedBook:
    def __init__(self, figures: Figures) -> None:
        self.figures, self.book = figures, Workbook(write_only=True)

    def content(self) -> bytes:
        content = io.BytesIO()
        self.book.save(content)
        return content.getvalue()

    def add(
        self,
        name: str,
        title: str,
        headings: Sequence[str],
        rows: Sequence[Row],
        note: str = "",
        *,
        clock: bool = False,
    ) -> None:
        """A title row, headings that filter and stay in view, and the rows.

        Numbers keep every digit, and only their format rounds them. With `clock`, moments are clock times.
        """
        clock = clock and self.figures.start is not None
        table = [self._column(heading, rows, clock) for heading in headings]
        formats = [_number_format(cells) for _, cells in table]
        widths = _widths(table, formats)
        sheet, last = self.book.create_sheet(self._sheet_name(name)), get_column_letter(len(table))
        for number, width in enumerate(widths, 1):
            sheet.column_dimensions[get_column_letter(number)].width = width
        sheet.freeze_panes, sheet.print_title_rows = "A3", "1:2"
        sheet.auto_filter.ref = f"A2:{last}{len(rows) + 2}"
        _set_page(sheet)
        if len(table) > 1:
            sheet.merged_cells.add(f"A1:{last}1")
        # Heights are set, since a merged cell never grows to fit, and in LibreOffice no cell does on opening.
        lines = [math.ceil(size * columns(text) / sum(widths)) for size, text in ((1.25, title), (0.8, note))]
        sheet.row_dimensions[1].height = 6 + 17 * lines[0] + 12 * lines[1]
        for number, cells in enumerate(zip(*([heading, *cells] for heading, cells in table), strict=True), 2):
            tall = max(_lines(cell, width) for cell, width in zip(cells, widths, strict=True))
            sheet.row_dimensions[number].height = min(TALLEST_ROW, 2 + 14.5 * tall)
        top = self._cell(sheet, f"{title}\n{note}" if note else title, "Caption")
        if note:
            first, _, rest = top.value.rpartition("\n")
            fonts = InlineFont(rFont="Calibri", b=True, sz=13), InlineFont(rFont="Calibri", sz=9)
            top.value = CellRichText(TextBlock(fonts[0], first), TextBlock(fonts[1], f"\n{rest}"))
        sheet.append([top])
        sheet.append([self._cell(sheet, heading, "Column") for heading, _ in table])
        for cells in zip(*(cells for _, cells in table), strict=True):
            sheet.append([self._cell(sheet, *pair) for pair in zip(cells, formats, strict=True)])
        # Until then, each sheet holds a file open.
        sheet.close()

    def _column(self, heading: str, rows: Sequence[Row], clock: bool) -> tuple[str, list[Any]]:
        figures, cells = self.figures, [None if row.get(heading) == "" else row.get(heading) for row in rows]
        if clock and heading in ON_THE_CLOCK:
            return heading, [None if time is None else figures.moment(time) for time in cells]
        if heading in (*ON_THE_CLOCK, *_SPANS):
            return f"{heading} ({figures.time_unit})", cells
        return figures.resource_heading(heading) if heading in ("RC", "Resource") else heading, cells

    def _cell(self, sheet: Any, value: str | float | None, look: str) -> Any:
        """`look` is Caption, Column or a number format."""
        if (name := f"mrtas {look}") not in self.book.named_styles:
            self.book.add_named_style(_style(name, look))
        cell = workbook_cell(sheet, value)
        cell.style = name
        return cell

    def _sheet_name(self, wish: str) -> str:
        """The nearest that Excel allows. The sheet's title row has the name as typed."""
        # Excel counts UTF-16 units. Half of a pair is dropped.
        units = re.sub(r"[\\/*?:\[\]'\x00-\x1f\ufffe\uffff]", "_", wish).encode("utf-16-le", "replace")
        used = {name.lower() for name in self.book.sheetnames}
        endings = ("", *(f" ({number})" for number in range(2, len(used) + 2)))
        names = (
            units[: 2 * (LONGEST_SHEET_NAME - len(end))].decode("utf-16-le", "ignore") + end
            for end in endings
        )
        return next(name for name in names if name.lower() not in used)


def _number_format(cells: Sequence[Any]) -> str:
    numbers = [cell for cell in cells if isinstance(cell, int | float)]
    return f"{0:.{column_decimals(numbers)}f}" if numbers else "@"


def _widths(table: Sequence[tuple[str, list[Any]]], formats: Sequence[str]) -> list[int]:
    """Headings wrap at their spaces."""
    widths = []
    for (heading, cells), look in zip(table, formats, strict=True):
        texts = [cell if look == "@" else f"{cell:.0f}{look[1:]}" for cell in cells if cell is not None]
        widths.append(min(PAGE, max(columns(text) + 2 for text in (*texts, *heading.split()))))
    while sum(widths) > PAGE and max(widths) > NARROWEST_WRAP:
        widths[widths.index(max(widths))] -= 1
    return widths


def _lines(cell: object, width: int) -> int:
    return len(wrap(cell, width - 2)) if isinstance(cell, str) and columns(cell) > width - 2 else 1


def _style(name: str, look: str) -> NamedStyle:
    if look == "Caption":
        font, place = Font(name="Calibri", bold=True, size=13), Alignment(wrap_text=True, vertical="top")
        return NamedStyle(name, font, alignment=place, number_format="@")
    rule = Side("thin", "C5CDD6")
    border = Border(rule, rule, rule, rule)
    place = Alignment("center", "top", wrap_text=True)
    if look == "Column":
        font = Font(name="Calibri", bold=True, size=11, color="FFFFFF")
        return NamedStyle(name, font, PatternFill("solid", "12406B"), border, place, "@")
    place = Alignment(
        "left" if look == "@" else "right", "top", wrap_text=look == "@", indent=int(look == "@")
    )
    return NamedStyle(name, Font(name="Calibri", size=11), border=border, alignment=place, number_format=look)


def _set_page(sheet: Any) -> None:
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
    margins = sheet.page_margins
    margins.left = margins.right = margins.top = 0.4
    margins.bottom, margins.footer = 0.6, 0.3
    sheet.oddFooter.right.text = "&A, page &P of &N"
