"""From an .xlsx file to sheets, in which a cell means what it shows.

`package` reads the zip file's XML, and `workbook` the cells in it. `format_codes` parses a number format,
which `number_formats` and `time_formats` then apply to the stored value.
"""
