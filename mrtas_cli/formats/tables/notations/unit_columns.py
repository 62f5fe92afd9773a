"""Columns of units or hemispheres, which belong to the figures on their left."""

from mrtas_cli.formats.tables.grid.sheets import is_none, text_of
from mrtas_cli.formats.tables.grid.shown import Labelled
from mrtas_cli.formats.tables.layout.table import Table
from mrtas_cli.formats.values.units import unit_of


def join_unit_columns(table: Table) -> None:
    """Append each cell of a column of units, or of N and S, to the figure on its left."""
    for column in table.headings:
        if table.role_of(column) != "unit" or column - 1 not in table.columns.values():
            continue
        units = set(table.texts(column))
        if table.kind == "mission" or all(unit.upper() in "NSEW" or unit_of(unit) for unit in units):
            table.used.add(column)
            for row in table.rows:
                figure, unit = row.cells.get(column - 1), row.cells.get(column)
                if isinstance(figure, Labelled) and figure.label == "%":
                    continue
                if text_of(figure)[-1:].isdigit() and not is_none(unit):
                    row.cells[column - 1] = f"{text_of(figure)} {text_of(unit)}"
