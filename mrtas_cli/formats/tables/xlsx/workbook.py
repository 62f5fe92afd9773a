"""Reads the sheets of an .xlsx or .xlsm file.

The XML is streamed here because no mode of openpyxl shows merges, stored values and formulas that lack one
together, and each builds an object for every cell that is merely formatted.
"""

import bisect
import io
import string
import zipfile
import zlib
from functools import lru_cache
from xml.parsers import expat

from mrtas_cli.formats.cells import workbook_text
from mrtas_cli.formats.tables.grid.sheets import Row, Sheet, Value
from mrtas_cli.formats.tables.xlsx.conditional_formats import RULE_TAGS, ConditionalFormats, rule_codes
from mrtas_cli.formats.tables.xlsx.format_codes import BUILT_IN
from mrtas_cli.formats.tables.xlsx.number_formats import NumberFormat
from mrtas_cli.formats.tables.xlsx.package import Attributes, Package
from mrtas_cli.formats.tables.xlsx.references import area_of, column_of
from mrtas_cli.formats.tables.xlsx.time_formats import iso_moment
from mrtas_cli.formats.values import BadValue, as_number, tidy
from mrtas_cli.wording.faults import Fault, InputError

_SAVE_AS = (
    "Open it in Excel or LibreOffice and use File > Save As > Excel Workbook (.xlsx), with no password."
)
# Excel holds about 250 number formats. A workbook may have any number, and this many are kept parsed.
_CACHED_FORMATS = 10_000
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


class _Workbook:
    def __init__(self, package: Package) -> None:
        self.package, self.source = package, package.source
        self.strings: list[str] = []
        # By style, the code of each number format. A code is parsed when a filled cell first uses it.
        self.codes: dict[str, str] = {}
        # The same for the styles of conditional formatting.
        self.rule_codes: dict[str, str] = {}
        self.format_of = lru_cache(maxsize=_CACHED_FORMATS)(self._parsed_format)
        self.is_from_1904 = self.is_uncalculated = False

    def sheets(self) -> list[Sheet]:
        names = self.package.parts
        book = self.package.links("").get("officeDocument", {}) if "_rels/.rels" in names else {}
        if not (main := next(iter(book.values()), "")).lower().endswith("workbook.xml"):
            kind = "an .ods workbook" if "content.xml" in names else "this kind of file"
            raise InputError(Fault(f"{kind} cannot be read", _SAVE_AS, self.source))
        parts = self.package.links(main)
        for part in parts.get("sharedStrings", {}).values():
            self.strings = self._shared_strings(part)
        for part in parts.get("styles", {}).values():
            self.codes, self.rule_codes = self._codes(part), rule_codes(self.package, part)
        elements = self.package.elements(main, "sheet", "workbookPr", "calcPr")
        flags = {
            name for _, attributes in elements for name, value in attributes.items() if value in ("1", "true")
        }
        self.is_from_1904, self.is_uncalculated = "date1904" in flags, "fullCalcOnLoad" in flags
        sheets = []
        for attributes in (attributes for tag, attributes in elements if tag == "sheet"):
            link = next(value for key, value in attributes.items() if key.endswith(":id"))
            if link in parts["worksheet"]:
                sheets.append(self._sheet(attributes["name"], parts["worksheet"][link]))
        return sheets

    def _codes(self, part: str) -> dict[str, str]:
        """The format code of each cell style. Cells refer to the list cellXfs, which follows cellStyleXfs."""
        codes = dict(BUILT_IN)
        numbers: list[int] = []
        for tag, attributes in self.package.elements(part, "numFmt", "xf", "cellStyleXfs", "cellXfs"):
            if tag == "numFmt":
                codes[int(attributes["numFmtId"])] = attributes["formatCode"]
            elif tag == "xf":
                numbers.append(int(attributes.get("numFmtId", 0)))
            elif tag == "cellStyleXfs":
                numbers.clear()
            else:
                break
        return {str(style): codes[number] for style, number in enumerate(numbers) if codes.get(number)}

    def _parsed_format(self, code: str) -> NumberFormat:
        return NumberFormat(code, self.is_from_1904)

    def _shared_strings(self, part: str) -> list[str]:
        strings: list[str] = []
        pieces: list[str] = []

        def on_element(tag: str, attributes: Attributes, text: str) -> None:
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

    def _sheet(self, name: str, part: str) -> Sheet:
        grid: dict[int, dict[int, Value]] = {}
        cells: dict[int, Value] = {}
        # The numbers as they are stored, which conditional formatting may show in another way.
        stored: dict[int, dict[int, str]] = {}
        stored_in_row: dict[int, str] = {}
        rules = ConditionalFormats(self.rule_codes, self.format_of, self.source)
        # The parts of the cell that is being read: its value (v), formula (f) and inline text (t). The key
        # `earlier` holds that text without its last piece.
        inside: dict[str, str] = {}
        merges: list[str] = []
        row, column = 0, -1

        def on_element(tag: str, attributes: Attributes, text: str) -> None:
            nonlocal row, column, cells, stored_in_row
            if tag in ("v", "f"):
                inside[tag] = text
            elif tag == "t":
                inside["earlier"] = inside.get("t", "")
                inside["t"] = inside["earlier"] + text
            elif tag == "rPh":
                # The last piece of text was a pronunciation guide, which the cell does not show.
                inside["t"] = inside.get("earlier", "")
            elif tag == "c":
                column = column_of(attributes["r"].rstrip(string.digits)) if "r" in attributes else column + 1
                if inside and (value := self._value(attributes, inside)) != "":
                    cells[column] = value
                    if attributes.get("t", "n") == "n" and inside.get("v") and value is not _NO_VALUE:
                        stored_in_row[column] = inside["v"]
                inside.clear()
            elif tag == "row":
                row, column = int(attributes.get("r", row + 1)), -1
                if cells:
                    grid[row], cells = cells, {}
                    stored[row], stored_in_row = stored_in_row, {}
            elif tag == "mergeCell" and ":" in attributes["ref"]:
                merges.append(attributes["ref"])
            elif tag in RULE_TAGS:
                rules.on_element(tag, attributes, text)

        self.package.parse(part, on_element)
        conditional_texts = rules.other_texts(grid, stored)
        self._fill_merged_cells(grid, merges)
        rows = [Row(number, dict(sorted(grid[number].items()))) for number in sorted(grid)]
        return Sheet(self.source, name, rows=rows, conditional_texts=conditional_texts)

    def _fill_merged_cells(self, grid: dict[int, dict[int, Value]], merges: list[str]) -> None:
        """A merge down a column holds for each of its rows. One across is a title, and is read once."""
        numbers = sorted(grid)
        for merge in merges:
            area = area_of(merge)
            top, bottom, left = area.rows.start, area.rows.stop - 1, area.columns.start
            if (value := grid.get(top, {}).get(left)) is not None:
                covered = numbers[bisect.bisect(numbers, top) : bisect.bisect(numbers, bottom)]
                self.package.count_cells(len(covered))
                for number in covered:
                    grid[number][left] = value

    def _value(self, attributes: Attributes, inside: dict[str, str]) -> Value:
        kind, stored = attributes.get("t", "n"), inside.get("v") or inside.get("t", "")
        # The kinds are n for a number, s for a shared string, str for a formula's text, inlineStr for the
        # cell's own text, b for a truth value, e for an error, and d for a date in ISO 8601.
        if not stored:
            return _NO_VALUE if "f" in inside and kind != "str" else ""
        code = self.codes.get(attributes.get("s", "0"), "")
        if kind in ("s", "str", "inlineStr"):
            text = tidy(workbook_text(self.strings[int(stored)] if kind == "s" else stored))
            return self.format_of(code).read_text(text) if code and code != "@" else text
        if kind == "b":
            return "TRUE" if stored == "1" else "FALSE"
        if kind == "e":
            return BadValue(f"is the error {stored}", "Mend the formula.")
        if kind == "d":
            return iso_moment(stored, self.format_of(code).read_number)
        number = as_number(float(stored))
        # Programs that cannot calculate store 0 for each formula, and ask the spreadsheet to do it.
        if self.is_uncalculated and not number and "f" in inside:
            return _NO_VALUE
        return self.format_of(code).read_number(number) if code else number
