"""Reads the sheets of an .xlsx or .xlsm file.

The XML is streamed here because no mode of openpyxl shows merges, stored values and formulas that lack one
together, and each builds an object for every cell that is merely formatted.
"""

import bisect
import io
import zipfile
import zlib
from xml.parsers import expat

from mrtas_cli.formats.cells import workbook_text
from mrtas_cli.formats.tables.number_formats import NumberFormat, iso_moment, number_format
from mrtas_cli.formats.tables.package import Attributes, Package
from mrtas_cli.formats.tables.sheets import Row, Sheet, Value
from mrtas_cli.formats.values import BadValue, as_number, tidy
from mrtas_cli.model.faults import Fault, InputError

_SAVE_AS = (
    "Open it in Excel or LibreOffice and use File > Save As > Excel Workbook (.xlsx), with no password."
)
_NO_VALUE = BadValue(
    "is a formula with no stored value", "Open the workbook in a spreadsheet, recalculate, and save it."
)


def workbook_sheets(content: bytes, source: str) -> list[Sheet]:
    if not content.startswith(b"PK"):
        raise InputError(Fault("an .xls or password-protected workbook cannot be read", _SAVE_AS, source))
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            return _Workbook(Package(archive, source)).sheets()
    except InputError:
        raise
    except (
        zipfile.BadZipFile,
        zlib.error,
        expat.ExpatError,
        EOFError,
        LookupError,
        ValueError,
        RuntimeError,
    ):
        raise InputError(Fault("the workbook is damaged or incomplete", _SAVE_AS, source)) from None


def _coordinates(reference: str) -> tuple[int, int]:
    letters = reference.rstrip("0123456789")
    column = 0
    for letter in letters:
        column = 26 * column + ord(letter) - ord("A") + 1
    return int(reference[len(letters) :]), column - 1


class _Workbook:
    def __init__(self, package: Package) -> None:
        self.package, self.source = package, package.source
        self.strings: list[str] = []
        self.formats: list[NumberFormat] = []
        self.is_from_1904 = self.is_uncalculated = False

    def sheets(self) -> list[Sheet]:
        names = self.package.parts
        book = self.package.links("").get("officeDocument", {}) if "_rels/.rels" in names else {}
        if not (main := next(iter(book.values()), "")).lower().endswith("workbook.xml"):
            kind = "an .ods workbook" if "content.xml" in names else "this kind of file"
            raise InputError(Fault(f"{kind} cannot be read", _SAVE_AS, self.source))
        parts = self.package.links(main)
        for part in parts.get("sharedStrings", {}).values():
            self.strings = self._strings(part)
        for part in parts.get("styles", {}).values():
            self.formats = self._formats(part)
        elements = self.package.elements(main, "sheet", "workbookPr", "calcPr")
        flags = {name for _, keys in elements for name, value in keys.items() if value in ("1", "true")}
        self.is_from_1904, self.is_uncalculated = "date1904" in flags, "fullCalcOnLoad" in flags
        sheets = []
        for keys in (keys for tag, keys in elements if tag == "sheet"):
            link = next(value for key, value in keys.items() if key.endswith(":id"))
            if link in parts["worksheet"]:
                sheets.append(Sheet(self.source, keys["name"], rows=self._rows(parts["worksheet"][link])))
        return sheets

    def _formats(self, part: str) -> list[NumberFormat]:
        codes: dict[int, str] = {}
        numbers: list[int] = []
        for tag, keys in self.package.elements(part, "numFmt", "xf", "cellStyleXfs", "cellXfs"):
            if tag == "numFmt":
                codes[int(keys["numFmtId"])] = keys["formatCode"]
            elif tag == "xf":
                numbers.append(int(keys.get("numFmtId", 0)))
            elif tag == "cellStyleXfs":
                numbers.clear()
            else:
                break
        return [number_format(number, codes.get(number)) for number in numbers]

    def _strings(self, part: str) -> list[str]:
        strings: list[str] = []
        pieces: list[str] = []

        def on_element(tag: str, keys: Attributes, text: str) -> None:
            if tag == "t":
                pieces.append(text)
            elif tag == "rPh":
                # A pronunciation guide, which the cell does not show.
                pieces.pop()
            elif tag == "si":
                strings.append("".join(pieces))
                pieces.clear()

        self.package.parse(part, on_element)
        return strings

    def _rows(self, part: str) -> list[Row]:
        grid: dict[int, dict[int, Value]] = {}
        cells: dict[int, Value] = {}
        inside: dict[str, str] = {}
        merges = []
        row, column = 0, -1

        def on_element(tag: str, keys: Attributes, text: str) -> None:
            nonlocal row, column, cells
            if tag in ("v", "t", "f"):
                inside[tag] = inside.get(tag, "") + text
            elif tag == "c":
                column = _coordinates(keys["r"])[1] if "r" in keys else column + 1
                if inside and (value := self._value(keys, inside)) != "":
                    cells[column] = value
                inside.clear()
            elif tag == "row":
                row, column = int(keys.get("r", row + 1)), -1
                if cells:
                    grid[row], cells = cells, {}
            elif tag == "mergeCell" and ":" in keys["ref"]:
                merges.append([_coordinates(corner) for corner in keys["ref"].split(":")])

        self.package.parse(part, on_element)
        numbers = sorted(grid)
        # A merge down a column stands for each row in it. One across is a title, and is read once.
        for (top, left), (bottom, _) in merges:
            if (value := grid.get(top, {}).get(left)) is not None:
                covered = numbers[bisect.bisect(numbers, top) : bisect.bisect(numbers, bottom)]
                self.package.count_cells(len(covered))
                for number in covered:
                    grid[number][left] = value
        return [Row(number, dict(sorted(grid[number].items()))) for number in numbers]

    def _value(self, keys: Attributes, inside: dict[str, str]) -> Value:
        kind, stored = keys.get("t", "n"), inside.get("v") or inside.get("t", "")
        if not stored:
            return _NO_VALUE if "f" in inside and kind != "str" else ""
        if kind in ("s", "str", "inlineStr"):
            return tidy(workbook_text(self.strings[int(stored)] if kind == "s" else stored))
        if kind == "b":
            return "TRUE" if stored == "1" else "FALSE"
        if kind == "e":
            return BadValue(f"is the error {stored}", "Mend the formula.")
        if kind == "d":
            return iso_moment(stored)
        number = as_number(float(stored))
        # Programs that cannot calculate store 0 for each formula, and ask the spreadsheet to do it.
        if self.is_uncalculated and not number and "f" in inside:
            return _NO_VALUE
        style = int(keys.get("s", 0))
        shown = self.formats[style] if style < len(self.formats) else None
        return shown(number, self.is_from_1904) if shown else number
