"""Finds the cells that conditional formatting may show as something other than what we read.

A rule can give a cell another number format, so that a 2 shows as `2 h`. Its test may be any formula, and we
calculate none. So no rule is applied, and the cells whose meaning it could change are named instead.
"""

import bisect
import contextlib
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

from mrtas_cli.formats.limits import MOST_CONDITIONAL_CELLS, refuse_above
from mrtas_cli.formats.tables.grid.sheets import Value, is_none, text_of
from mrtas_cli.formats.tables.grid.shown import Date, Labelled
from mrtas_cli.formats.tables.xlsx.format_codes import BUILT_IN, Condition
from mrtas_cli.formats.tables.xlsx.number_formats import NumberFormat
from mrtas_cli.formats.tables.xlsx.package import Attributes, Package
from mrtas_cli.formats.tables.xlsx.references import Area, area_of
from mrtas_cli.formats.values import BadValue, as_number

# The elements of a sheet that `ConditionalFormats.on_element` needs.
RULE_TAGS = frozenset(("formula", "numFmt", "cfRule", "sqref", "conditionalFormatting"))
# For each test of a cell's own value, how that value compares with each of the rule's limits.
_COMPARISONS = {
    "lessThan": ["<"],
    "lessThanOrEqual": ["<="],
    "greaterThan": [">"],
    "greaterThanOrEqual": [">="],
    "equal": ["="],
    "notEqual": ["<>"],
    "between": [">=", "<="],
}

# By row and then by column, the text in which a cell's number is stored.
StoredNumbers = Mapping[int, Mapping[int, str]]


class _Rule(NamedTuple):
    code: str
    # The rule cannot apply to a number that fails one of these. There are none if it needs a calculation.
    conditions: list[Condition]


def rule_codes(package: Package, styles_part: str) -> dict[str, str]:
    """The format code of each style that a rule may apply (a `dxf`), if that style has one."""
    codes: list[str | None] = []
    code = None
    for tag, attributes in package.elements(styles_part, "numFmts", "numFmt", "dxf"):
        if tag == "dxf":
            codes.append(code)
        # The formats in the list numFmts belong to no such style, so its end clears the code too.
        code = _code_of(attributes) if tag == "numFmt" else None
    return {str(style): code for style, code in enumerate(codes) if code}


def _code_of(attributes: Attributes) -> str:
    return attributes.get("formatCode") or BUILT_IN.get(int(attributes.get("numFmtId", 0)), "General")


class ConditionalFormats:
    """The rules of one sheet that set a number format."""

    def __init__(
        self, codes: Mapping[str, str], format_of: Callable[[str], NumberFormat], source: str
    ) -> None:
        self._codes, self._format_of, self._source = codes, format_of, source
        self._rules: list[tuple[_Rule, Area]] = []
        # The rules of the block that is being read, and the parts of the rule that is.
        self._block: list[_Rule] = []
        self._block_references = ""
        self._formulas: list[str] = []
        self._own_code = ""

    def on_element(self, tag: str, attributes: Attributes, text: str) -> None:
        """Takes the elements as they close.

        A rule that refers to another sheet is stored in an extension of the file format. There, the number
        format and the references to the cells are elements of their own.
        """
        if tag == "formula":
            self._formulas.append(text)
        elif tag == "numFmt":
            self._own_code = _code_of(attributes)
        elif tag == "cfRule":
            if code := self._own_code or self._codes.get(attributes.get("dxfId", "")):
                self._block.append(_Rule(code, _conditions(attributes, self._formulas)))
            self._formulas, self._own_code = [], ""
        elif tag == "sqref":
            self._block_references = text
        else:
            references = attributes.get("sqref", self._block_references).split()
            self._refuse_too_many(len(self._rules) + len(self._block) * len(references))
            self._rules += [(rule, area_of(reference)) for rule in self._block for reference in references]
            self._block = []

    def other_texts(
        self, grid: Mapping[int, Mapping[int, Value]], stored: StoredNumbers
    ) -> dict[tuple[int, int], str]:
        """By row and column, what a rule may show in place of the value that `grid` has."""
        texts: dict[tuple[int, int], str] = {}
        for rule, row, column in self._covered_cells(stored):
            number = as_number(float(stored[row][column]))
            if all(condition.holds_for(number) for condition in rule.conditions):
                shown = self._format_of(rule.code).read_number(number)
                if _meaning(shown) != _meaning(grid[row][column]):
                    texts.setdefault((row, column), _text(shown))
        return dict(sorted(texts.items()))

    def _covered_cells(self, stored: StoredNumbers) -> Iterator[tuple[_Rule, int, int]]:
        """Each rule with the row and the column of each number in its area."""
        if not self._rules:
            return
        rows_of: dict[int, list[int]] = {}
        for row in sorted(stored):
            for column in stored[row]:
                rows_of.setdefault(column, []).append(row)
        # All are counted before any is looked at, so that a refusal comes quickly.
        columns, count = sorted(rows_of), 0
        covered = []
        for rule, area in self._rules:
            for column in _within(columns, area.columns):
                rows = _within(rows_of[column], area.rows)
                count += max(1, len(rows))
                self._refuse_too_many(count)
                covered.append((rule, rows, column))
        yield from ((rule, row, column) for rule, rows, column in covered for row in rows)

    def _refuse_too_many(self, count: int) -> None:
        what, remedy = "cells under conditional number formats", "Clear the sheet's conditional formatting."
        refuse_above(MOST_CONDITIONAL_CELLS, count, what, self._source, remedy)


def _conditions(attributes: Attributes, formulas: list[str]) -> list[Condition]:
    """The test of a rule that compares its cell with plain numbers, such as `between 1 and 5`."""
    comparisons = _COMPARISONS.get(attributes.get("operator", ""))
    if attributes.get("type") == "cellIs" and comparisons:
        with contextlib.suppress(ValueError):
            limits = sorted(map(float, formulas))
            return [Condition(*test) for test in zip(comparisons, limits, strict=True)]
    return []


def _within(numbers: Sequence[int], span: range) -> Sequence[int]:
    """Those of the sorted `numbers` that lie in the span."""
    return numbers[bisect.bisect_left(numbers, span.start) : bisect.bisect_left(numbers, span.stop)]


def _meaning(value: Value) -> str:
    """Text that two values share if they mean the same. A currency sign, or a dash for 0, changes nothing."""
    if isinstance(value, Labelled) and (value.is_money or (float(value) == 0 and is_none(value.text))):
        return text_of(float(value))
    # Formats may differ in trailing zeros and in spaces alone, as with `2.0 h` and `2h`.
    return re.sub(r"\d+\.\d+", lambda figure: text_of(float(figure[0])), _text(value)).replace(" ", "")


def _text(value: Value) -> str:
    if isinstance(value, Date):
        return value.text or "a date"
    if isinstance(value, BadValue):
        return "a time"
    return value.text if isinstance(value, Labelled) else text_of(value)
