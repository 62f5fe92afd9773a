"""From a scenario, or from events, to tables.

`columns` lays out a scenario and writes CSV, `events` lays out events, and `workbook` writes .xlsx. `notes`
holds what a template says of each column.
"""
