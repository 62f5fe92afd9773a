"""Plans as people see them: text, pictures and the report."""
