"""Scenarios and events in workbooks, CSV and TSV.

Reading goes through these folders in order. Each imports only from those before it.

- `headings`: the words that a heading may have, and what they mean.
- `grid`: a sheet as rows of cells.
- `xlsx`: from a workbook to such sheets, with each cell as it is shown.
- `layout`: the tables on a sheet, and the role of each column.
- `notations`: the units and notations that a heading or a cell's format gives to a value.
- `readers`: from tables to a `Document` with the keys of a YAML file.
- `writers`: the way back, from a scenario to tables.
"""
