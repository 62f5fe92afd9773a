"""Where the tables of a sheet stand, and which column holds what. No value is read here.

`finder` makes a `table.Table` for each row of headings, whose kind `table_kinds` tells. `columns` and
`id_columns` give the columns their roles. The other modules each recognise one special layout.
"""
