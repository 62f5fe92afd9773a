"""Scenarios and events in workbooks, CSV and TSV.

Reading goes through these folders in order. Each imports only from those before it.

- `headings`: the words that a heading may have, and what they mean.
- `grid`: a sheet as rows of cells.
- `xlsx`: from a workbook to such sheets, with each cell as it is shown.
- `layout`: the tables on a sheet, and the role of each column.
- `notations`: the units and notations that a heading or a cell's format gives to a value.
- `readers`: from tables to a `Document` with the keys of a YAML file.
- `writers`: the way back, from a scenario to tables.

These terms hold in all of them. The examples are for a column that is headed `Time needed (h)`.

- A *title* is the text at the top of a column, as typed. A *heading* is a title that we know, taken apart.
  The title of a whole table is a lone cell above it.
- A *mark* is what a heading says besides the name of its column: here `h`.
- A *role* is what a column holds: here `duration`. A heading is *sure* of its role, or it is *loose*, as this
  one is, if the role is only its likely meaning.
- A table's *kind* says what its rows are, such as `tasks`. A key's *kind* says how its values are read: here
  `time`. The kind `time` is a length of time, and the kind `moment` is a point in time, such as a deadline.
- A *figure* is a number as someone wrote it, whether it is stored as a number or as text.
- A *label* is the text that a cell's number format shows beside the figure, such as the ` h` of `0.0" h"`.
- A *doubt* is the text of a warning that a value may not have been read as it was meant.
- An *export* is a table that a program for project planning has written, such as MS Project.
"""
