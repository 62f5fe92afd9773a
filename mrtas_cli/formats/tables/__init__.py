"""Scenarios in workbooks, CSV and TSV: cells become sheets, sheets tables, and tables a document."""
