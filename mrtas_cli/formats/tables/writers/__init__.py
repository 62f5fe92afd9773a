"""From a scenario to tables. `columns` lays them out and writes CSV, and `workbook` writes .xlsx."""
