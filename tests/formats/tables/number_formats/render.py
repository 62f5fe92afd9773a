"""Writes shown.json: the text that LibreOffice Calc shows for synthetic pairs of a format and a value.

With `soffice` on the path, run `python -m tests.formats.tables.number_formats.render`.
Tests only read the result.
"""

import csv
import json
import subprocess
import tempfile
from pathlib import Path

import openpyxl

FIGURES = (0, 0.25, 2, 90, 130, 1234.5678, 600000, -0.25, -3.14, -1500)
# For each of these, the text is a number, with a unit or a hemisphere at most.
FIGURE_CODES = r"""
General
0
0.00
000
#,##0.00
#\ ##0
0.00E+00
##0.0E+0
0%
0.0%
0"%"
0\%
0,
0.0,,
#,##0.00_);(#,##0.00)
#,##0.00_);[Red]\(#,##0.00\)
[Blue]0.00;[Color10]\-0.00
*-0.00
[$-409]0.00
00" h"
0.00\ \h
0.0_ "h"_)
0.00* "min"
General" h"
# ??/100" h"
0.00E+00" s"
0,"s"
0.000,\ "kWh"
0.00,," MWh"
0.0\ [$kWh]
0\ [$Wh-407]
[Red]0.00" L";[Blue]\-0.00" L"
0.00" L";\(0.00" L"\);0" mL"
[<1]0.00" h";0" min"
[>=1000]0.000," kWh";0.00" Wh"
[>=1000000]0.0,," MWh";[>=1000]0.00," kWh";0.00" Wh"
[<=2]0.00" h";[<=100]0" min";0" s"
[=2]0" h";0.00" min"
[<>2]0.00" h";0" min"
[>=0]0.00" h";0.00" min"
[<0]0.00" h";0.00" min"
[<-1]0.00" h";0.00" min"
[>100]0" s";[<0]0.00" h";0.00" min"
[>100]0" s";0.00" h";0.00" min"
0.00" a;b";0.00" c"
0.0000"°W"
0.0000\°\E;0.0000\°\W
0.00"N";[Red]0.00"S";0
"W "0.00
"T"00
\-0.00
"$"#,##0.00
#,##0.00\ [$€-407]
[$£-809]#,##0.00;\-[$£-809]#,##0.00
_-* #,##0.00\ "kr"_-;\-* #,##0.00\ "kr"_-;_-* "-"??\ "kr"_-;_-@_-
00\:00
0"h"00
00":"00":"00
00"°"00.000"'N"
0"0"
"54."0000
"Yes";"Yes";"No"
[=2]"High";[=90]"Low";General
0;\-0;;@
0.00;0.00
;;;
"""
DAYS = (0, 0.03125, 0.0625, 0.604166666666667, 0.000520833333333333, 1.04166666666667)
TIME_CODES = r"""
h:mm:ss
hh:mm:ss;@
[$-409]h:mm:ss
[Red]hh\:mm\:ss
[h]:mm:ss
[hh]:mm:ss
[mm]:ss
[ss]
mm:ss
h"h "mm"m "ss"s"
h"时"mm"分"ss"秒"
hh:mm:ss" Uhr"
[<1]h:mm:ss;[h]:mm:ss
"""


def shown_texts(pairs):
    with tempfile.TemporaryDirectory() as folder:
        book = openpyxl.Workbook()
        for row, (code, value) in enumerate(pairs, 1):
            book.active.cell(row, 1, row)
            book.active.cell(row, 2, value).number_format = code
        book.active.column_dimensions["B"].width = 40
        book.save(f"{folder}/pairs.xlsx")
        # Commas, double quotes, UTF-8, English, and cells as they are shown.
        options = "csv:Text - txt - csv (StarCalc):44,34,76,1,,1033,false,true,true"
        profile = f"-env:UserInstallation=file://{folder}/profile"
        command = ["soffice", profile, "--headless", "--convert-to", options, "pairs.xlsx"]
        subprocess.run(command, cwd=folder, check=True, capture_output=True)
        with Path(folder, "pairs.csv").open(encoding="utf-8", newline="") as lines:
            return [text for _, text in csv.reader(lines)]


def main():
    groups = {"figures": (FIGURE_CODES, FIGURES), "times": (TIME_CODES, DAYS)}
    version = subprocess.run(["soffice", "--version"], check=True, capture_output=True, text=True).stdout
    lines = [f'"made_by": {json.dumps("render.py, with " + " ".join(version.split()[:2]))}']
    for group, (text, values) in groups.items():
        codes = text.strip().splitlines()
        texts = iter(shown_texts([(code, value) for code in codes for value in values]))
        rows = [json.dumps([code, [next(texts) for _ in values]], ensure_ascii=False) for code in codes]
        lines.append(f'"{group}": {{"values": {json.dumps(values)}, "shown": [\n' + ",\n".join(rows) + "\n]}")
    Path(__file__).with_name("shown.json").write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")


if __name__ == "__main__":
    main()
