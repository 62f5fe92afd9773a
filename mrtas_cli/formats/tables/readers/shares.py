"""Whether a Spread or a Margin in a table is a share of a duration, or else the size of a slick, say.

Before format 3 these words meant nothing. So unless a file states that format, only a percent sign bears
them out, and anything else gets the warning of an unknown column or setting.
"""

from collections.abc import Sequence

from mrtas_cli.formats.document import Document
from mrtas_cli.formats.tables.grid.sheets import Value, is_none, text_of
from mrtas_cli.formats.tables.grid.shown import Labelled
from mrtas_cli.formats.tables.headings.heading import Heading
from mrtas_cli.formats.tables.layout.table import Table

_PERCENT_SIGNS = ("%", "％")


def pass_over_other_spreads(tables: Sequence[Table], document: Document) -> None:
    if text_of(document.root.get("format")) == "3":
        return
    for table in (table for table in tables if "spread" in table.columns):
        column = table.columns["spread"]
        if not are_percentages(table.headings[column], [row.cells.get(column) for row in table.rows]):
            del table.columns["spread"]


def are_percentages(heading: Heading, values: Sequence[Value | None]) -> bool:
    if any(mark in _PERCENT_SIGNS for mark in heading.marks):
        return True
    shown = [
        value.text if isinstance(value, Labelled) else text_of(value)
        for value in values
        if not is_none(value)
    ]
    # A bare 0 is the same share under any reading, and so shows nothing.
    telling = [text for text in shown if text != "0"]
    return bool(telling) and all(text.rstrip().endswith(_PERCENT_SIGNS) for text in telling)
