"""A sheet as rows of cells, before any table is found on it.

`sheets` has the grid, `shown` the values that remember how their cell shows them, and `csv_files` makes a
sheet from CSV or TSV.
"""
