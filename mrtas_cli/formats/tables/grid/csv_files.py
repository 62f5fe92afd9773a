"""A CSV or TSV file as one sheet."""

import re

from mrtas_cli.formats.cells import csv_rows, find_delimiter
from mrtas_cli.formats.limits import MOST_CELLS, MOST_ROWS, refuse_above
from mrtas_cli.formats.tables.grid.sheets import Row, Sheet, Value
from mrtas_cli.formats.tables.headings.heading import heading_of
from mrtas_cli.formats.values import tidy

# A figure such as 1.5 or 0.125, whose point cannot be a thousands mark as that of 1.250 can.
_WITH_DECIMAL_POINT = re.compile(r'(?m)(^|[;" ])(\d+\.(\d\d?|\d{4,})|0\.\d+)($|[;", ])')


def csv_sheet(text: str, source: str) -> Sheet:
    sheet = Sheet(source, delimiter=find_delimiter(text, heading_of))
    refuse_above(10 * MOST_CELLS, text.count(sheet.delimiter), "empty and filled cells", source)
    refuse_above(MOST_ROWS, text.count("\n"), "rows", source)
    count = 0
    for line, fields in csv_rows(text, source, sheet.delimiter):
        cells: dict[int, Value] = {
            column: typed for column, field in enumerate(fields) if field and (typed := tidy(field))
        }
        count += len(cells)
        refuse_above(MOST_CELLS, count, "filled cells", source)
        # A table that was copied from a chat keeps the lines of backticks round it, which are no rows.
        if cells and not fields[0].startswith("```"):
            sheet.rows.append(Row(line, cells))
    # Spreadsheets part fields with semicolons where the comma is the decimal mark. A figure such as 1.5 or
    # 0.125 shows that this file is an exception.
    if sheet.delimiter == ";":
        sheet.decimal_comma = not _WITH_DECIMAL_POINT.search(text)
    return sheet
