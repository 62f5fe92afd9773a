"""From tables to a `Document` with the keys of a YAML file. Start at `scenario`, or at `events`.

`tasks`, `fleet`, `edges` and `mission` each read their kinds of table. `options`, `usv_columns`,
`figure_lists` and `outline` help with the tasks, and `ids` and `gathering` with all of them. `leftovers`
reports what nobody has read, and `missing_columns` what was not found.
"""
