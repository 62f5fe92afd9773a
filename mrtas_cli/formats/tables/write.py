"""Writes a scenario's tables as a workbook, or one below the other as CSV."""

import io
from collections.abc import Sequence

from mrtas_cli.formats.cells import Row, csv_bytes, workbook_cell
from mrtas_cli.formats.tables.fleet import in_natural_order
from mrtas_cli.formats.tables.layout import LIST_HEADINGS, TEXT_HEADINGS, Columns, Content, scenario_tables
from mrtas_cli.formats.values import numeral
from mrtas_cli.model.scenario import Scenario, Usv


def scenario_csv(scenario: Scenario, stem: str, delimiter: str = ",") -> bytes:
    """Tables that only repeat what the tasks and the file's `stem` say are left out."""
    tables = scenario_tables(scenario)
    named = in_natural_order({option.usv for task in scenario.tasks for option in task.options})
    if scenario.usvs == tuple(Usv(usv) for usv in named if usv.isdecimal()):
        del tables["USVs"]
    if tables["Mission"]["Value"] == [stem]:
        del tables["Mission"]
    rows: list[Row] = []
    for columns in tables.values():
        rows += [[], list(columns), *zip(*columns.values(), strict=True)]
    width = max(map(len, rows))
    return csv_bytes(([*row, *[None] * (width - len(row))] for row in rows[1:]), delimiter)


def scenario_workbook(scenario: Scenario, guide: Sequence[str] = ()) -> bytes:
    """A sheet for each table, and one for the lines of `guide`."""
    from openpyxl import Workbook
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    workbook = Workbook(write_only=True)
    tables = scenario_tables(scenario)
    if guide:
        tables["Guide"] = {guide[0]: list(guide[1:])}
    for name, columns in tables.items():
        sheet = workbook.create_sheet(name)
        sheet.freeze_panes = "B2" if name in ("Tasks", "USVs") else "A2"
        for number, heading in enumerate(columns, 1):
            layout = sheet.column_dimensions[get_column_letter(number)]
            layout.width = _width(heading, columns)
            # So that Excel leaves 007 and 1,2 alone in the rows that people add.
            if heading in TEXT_HEADINGS or heading.startswith(LIST_HEADINGS):
                layout.number_format = "@"
        headings = [workbook_cell(sheet, heading) for heading in columns]
        for cell in headings:
            cell.font = Font(bold=True)
        sheet.append(headings)
        for row in zip(*columns.values(), strict=True):
            sheet.append([None if value is None else workbook_cell(sheet, _exact(value)) for value in row])
    content = io.BytesIO()
    workbook.save(content)
    return content.getvalue()


def _exact(value: Content) -> Content:
    """A spreadsheet keeps 15 digits, so a number with more goes in as text."""
    return numeral(value) if isinstance(value, int | float) and float(f"{value:.15g}") != value else value


def _width(heading: str, columns: Columns) -> int:
    widest = max((len(str(cell)) for cell in columns[heading][:200] if cell is not None), default=0)
    return max(len(heading), min(widest, 50 if len(columns) > 1 else 130), 6) + 3
