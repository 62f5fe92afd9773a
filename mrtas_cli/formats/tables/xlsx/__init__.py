"""From an .xlsx file to sheets, in which a cell means what it shows.

`package` reads the zip file's XML, and `workbook` the cells in it. `format_codes` parses a number format,
which `number_formats` and `time_formats` then apply to the stored value. `conditional_formats` finds the
cells that a rule may show in another format, and `references` reads an area such as B2:D9.
"""
