"""The figures of a cell for the USVs of its row: one for each, such as `9, 11`, or one for all.

Excel turns a typed `9,11` into 9.11 or `9,110` into 9110, so one figure may have been a list. The rest of the
table settles which, or the cell is a fault with both readings.
"""

import re
import unicodedata
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from mrtas_cli.formats.tables.grid.sheets import Value, is_none, text_of
from mrtas_cli.formats.tables.readers.ids import RETYPE, typed_lists
from mrtas_cli.formats.values import BadValue, quoted

# Decimals that people often type, so that 2,25 is more likely one figure than a list.
_COMMON_DECIMALS = ("5", "25", "50", "75")
# A figure does not belong in its column if it is so many times smaller than the column's smallest, or so many
# times larger than its largest. It fits in if it is within the two near factors of the column's range.
_FAR_BELOW, _FAR_ABOVE = 20, 50
_NEAR_FOR_A_NUMBER, _NEAR_FOR_AN_ITEM = 10, 3
_PAIR = re.compile(r"(\d+),(\d+)")
_PLAIN_LIST = re.compile(r"[0-9.]+(?:, [0-9.]+)*")


class FigureCell(NamedTuple):
    """A cell under Duration or Resource, with what its row says about the USVs."""

    value: Value | None
    usv_count: int
    # The cell that lists the USVs. If Excel has turned that into a number, it has turned this one too.
    usv_cell: Value | None


class FigureLists:
    """Splits the cells of one column. `others` are the other such columns of its table."""

    def __init__(self, cells: Sequence[FigureCell], has_decimal_commas: bool) -> None:
        self._cells, self._has_decimal_commas = cells, has_decimal_commas
        self.others: list[FigureLists] = []
        # What was taken for a list, such as "9.11 as 9, 11", for the warning.
        self.restored: list[str] = []

    def split(self, cell: FigureCell) -> Sequence[Value | None] | BadValue:
        """A value for each USV of the row."""
        value, count = cell.value, cell.usv_count
        if isinstance(value, BadValue):
            return value
        if value is None or is_none(value):
            return [None] * count
        if not isinstance(value, str):
            return [value] if count == 1 else self._split_number(cell, value)
        pair = _PAIR.fullmatch(value) if count > 1 else None
        if pair and (settled := self._split_pair(cell, pair[1], pair[2])):
            return settled
        items = _split_text(value, count)
        if len(items) == count:
            return [None if is_none(item) else item for item in items]
        if len(items) == 1 or _is_one_figure(value):
            return [value] * count
        noun = "USV" if count == 1 else "USVs"
        return BadValue(
            f"has {len(items)} values ({quoted(value)}) for {count} {noun}: the lists are of unequal length",
            "Give one value for each USV, in the same order, or one for all.",
        )

    def _split_number(self, cell: FigureCell, number: float) -> Sequence[Value] | BadValue:
        """A stored number is one figure for all, unless it is what Excel makes of a list that fits."""
        text = text_of(number)
        lists = [typed for typed in typed_lists(text) if self._fits(typed, cell.usv_count, number)]
        # If Excel turned the list of USVs into a decimal number, it did the same to their figures.
        is_list = isinstance(cell.usv_cell, float) and isinstance(number, float)
        if not lists or (not is_list and self._is_one_for_all(number, lists)):
            return [number] * cell.usv_count
        is_list = is_list or self._resembles_only_as_list(number, lists[0])
        if is_list and len(lists) == 1:
            self.restored.append(f"{text} as {', '.join(lists[0])}")
            return lists[0]
        choices = " or ".join(quoted(",".join(typed)) for typed in lists)
        if is_list:
            return BadValue(f"is the number {text}, which may have been typed as {choices}", RETYPE)
        return _both_readings(text, choices, cell.usv_count)

    def _split_pair(self, cell: FigureCell, whole: str, rest: str) -> Sequence[Value] | BadValue | None:
        """Text such as `1,5` is a list, unless it may have a decimal comma or a thousands mark."""
        text = f"{whole},{rest}"
        if rest.startswith("0") and rest != "0":
            return [text] * cell.usv_count
        is_thousands = len(rest) == 3 and self._largest >= 1000
        is_decimal = self._has_decimal_commas and (rest in _COMMON_DECIMALS or self._has_decimals)
        if cell.usv_count != 2 or not (is_thousands or is_decimal):
            return None
        if re.search(r"\S,\S", text_of(cell.usv_cell)):
            self.restored.append(f"{text} as {whole}, {rest}")
            return None
        if self._table_shares_figures:
            return [text] * 2
        return _both_readings(text, f"'{whole}, {rest}'", 2)

    def _fits(self, typed: list[str], count: int, number: float) -> bool:
        """Whether the list has the right length, and looks like the figures of the column."""
        padded = any(len(item) > 1 and item.startswith("0") for item in typed)
        if len(typed) != count or padded or self._has_decimals:
            return False
        if isinstance(number, int):
            return self._most_digits <= 3
        return len(typed[-1]) <= self._most_digits or not typed[-1].endswith("0")

    def _is_one_for_all(self, number: float, lists: list[list[str]]) -> bool:
        if self._table_shares_figures:
            return not self._resembles_only_as_list(number, lists[0])
        # 1200 is no list 1, 200 if 1 is far below the column's figures, while 1200 is not far above them.
        smallest = min(self._whole_figures, default=0)
        if not isinstance(number, int):
            return False
        first_item = int(lists[0][0])
        return first_item * _FAR_BELOW < smallest and number < _NEAR_FOR_A_NUMBER * self._largest

    def _resembles_only_as_list(self, number: float, typed: list[str]) -> bool:
        """Whether the list looks like the other figures of the column, and the single number does not."""
        if not self._whole_figures:
            return False
        if isinstance(number, int):
            return number > _FAR_ABOVE * self._largest
        low, high = min(self._whole_figures) / _NEAR_FOR_AN_ITEM, _NEAR_FOR_AN_ITEM * self._largest
        is_in_range = all(low <= int(item) <= high for item in typed)
        return (
            is_in_range
            and len(typed[1]) > 1
            and typed[1] not in _COMMON_DECIMALS
            and not self._table_shares_figures
        )

    @cached_property
    def _table_shares_figures(self) -> bool:
        """Whether the table's habit is one figure for several USVs, and never a list."""
        shared = False
        for value, count, _ in (cell for lists in (self, *self.others) for cell in lists._cells):
            text = text_of(value)
            is_typed = count > 1 and isinstance(value, str) and not _PAIR.fullmatch(text)
            if is_typed and len(_split_text(text, count)) > 1:
                return False
            shared = shared or (count > 1 and text.isdecimal() and len(text) < 4)
        return shared

    @cached_property
    def _sure_figures(self) -> set[str]:
        """The figures of the column that are not in doubt."""
        sure = set()
        for value, count, _ in self._cells:
            text = text_of(value)
            if isinstance(value, str):
                sure.update(_split_text(text, count))
            elif text and (count == 1 or all(len(typed) != count for typed in typed_lists(text))):
                sure.add(text)
        return {item.replace(",", ".") for item in sure}

    @cached_property
    def _has_decimals(self) -> bool:
        return any("." in item for item in self._sure_figures)

    @cached_property
    def _whole_figures(self) -> list[int]:
        return [int(item) for item in self._sure_figures if item.isdecimal() and len(item) < 20]

    @cached_property
    def _largest(self) -> int:
        return max(self._whole_figures, default=0)

    @cached_property
    def _most_digits(self) -> int:
        """The most digits that a whole figure of the column has, or either half of a decimal one."""
        halves = (text_of(cell.value).split(".") for cell in self._cells if isinstance(cell.value, float))
        return max(
            map(len, [*map(str, self._whole_figures), *(half for both in halves for half in both)]), default=3
        )


def _both_readings(text: str, choices: str, count: int) -> BadValue:
    return BadValue(
        f"is {text}, which may be {text} for each USV or the list {choices}",
        f"Format the cell as text, and type a figure for each, such as {'; '.join([text] * count)}.",
    )


def _is_one_figure(text: str) -> bool:
    """Whether its commas are a decimal mark or set off thousands, as in `1,5 h` or `$1,200.50`."""
    return bool(re.fullmatch(r"[^\d,]*(\d+,\d+|\d{1,3}(,\d{3})+(\.\d+)?)[^\d,]*", text)) and (
        not text.replace(",", "").isdecimal()
    )


def _split_text(text: str, count: int) -> list[str]:
    """The first way to split that gives `count` items, or else the likeliest."""
    if text.isdecimal():
        return [text]
    if _PLAIN_LIST.fullmatch(text) and len(items := text.split(", ")) == count:
        return items
    # These never stand for a decimal comma, so they become the one mark that is always a separator.
    text = unicodedata.normalize("NFKC", re.sub(r"\s*([；，、|\n]|,\s)\s*", ";", text)).strip("[](){};, ")
    has_units = bool(re.search(r"[^-\d\s.,;/eE]", text))
    if has_units and _is_one_figure(text):
        return [text]
    # A space may stand within a figure that has a unit.
    separators = (";", "[;,]", "[;/]") if has_units else (";", "[;,]", r"[;\s/]", r"[;,\s/]")
    ways = [[item.strip() for item in re.split(mark, text) if item.strip()] for mark in separators]
    items = next((items for items in ways if len(items) == count), ways[1])
    # In `10, 12 min` the unit holds for both.
    if has_units and items and (last := re.fullmatch(r"[\d.,]+\s*([^\d\s.,:]\D*)", items[-1])):
        return [f"{item} {last[1]}" if re.fullmatch(r"[\d.,]+", item) else item for item in items]
    return items
