"""Lists in one cell, such as `9, 11`, including those that Excel took for one number.

With decimal commas Excel reads a typed `9,11` as 9.11, and drops trailing zeros: `8,10` is 8.1.
With decimal points it reads `9,110` as 9110.
"""

import re
import unicodedata
from collections.abc import Container, Iterable, Sequence
from functools import cached_property

from mrtas_cli.formats.tables.sheets import Value, is_none, text_of
from mrtas_cli.formats.values import BadValue, ids_in, quoted

_RETYPE = "Format the cell as text and type it again, with a space after each comma."


def _typed_lists(number: str) -> list[list[str]]:
    """The lists of whole numbers that Excel would have turned into this number."""
    if decimal := re.fullmatch(r"(\d+)\.(\d+)", number):
        return [[decimal[1], decimal[2] + "0" * zeros] for zeros in range(6) if int(decimal[2])]
    return [f"{int(number):,}".split(",")] if re.fullmatch(r"[1-9]\d{3,29}", number) else []


def listed_ids(value: Value | None, known: Container[str]) -> list[str] | BadValue:
    """The ids that a cell names. Those that are not `known` are left for validation to report."""
    if isinstance(value, BadValue):
        return value
    text = text_of(value)
    if text in known and isinstance(value, str):
        return [text]
    readings = [
        ids for ids in _typed_lists(text) if len(set(ids)) == len(ids) and all(i in known for i in ids)
    ]
    if text in known:
        # A whole number is the id that it looks like, even where its thousands are ids too.
        readings = [[text], *readings] if "." in text else [[text]]
    if len(readings) > 1:
        choices = " or ".join(quoted(", ".join(ids)) for ids in readings)
        return BadValue(f"is the number {text}, which may have been typed as {choices}", _RETYPE)
    return readings[0] if readings else [_same_number(item, known) for item in ids_in(text, known)]


def _same_number(item: str, known: Container[str]) -> str:
    """pandas writes 17 as 17.0 in a column that has blanks."""
    whole = text_of(item).removesuffix(".0")
    spellings = (item, whole, f"{whole}.0") if whole.isdecimal() else ()
    return next((spelling for spelling in spellings if spelling in known), item)


class NumberLists:
    """Splits the cells of one column into a number for each USV."""

    def __init__(self, cells: Sequence[tuple[Value | None, int]]) -> None:
        """`cells` has each value of the column, with the number of USVs in its row."""
        self._cells = cells
        self.recovered: list[str] = []

    def split(self, value: Value | None, count: int) -> Sequence[Value | None] | BadValue:
        if isinstance(value, BadValue):
            return value
        if is_none(value):
            return [None] * count
        if isinstance(value, str):
            items = _split_text(value, count)
            if len(items) == count:
                return [None if is_none(item) else item for item in items]
        elif count == 1:
            return [value]
        else:
            items = [text_of(value)]
            readings = [typed for typed in _typed_lists(items[0]) if self._fits(typed, count, value or 0)]
            if len(readings) == 1:
                self.recovered.append(f"{items[0]} as {', '.join(readings[0])}")
                return readings[0]
            if readings:
                choices = " or ".join(quoted(",".join(typed)) for typed in readings)
                return BadValue(f"is the number {items[0]}, which may have been typed as {choices}", _RETYPE)
        found = f"{len(items)} value{'s' * (len(items) != 1)} ({quoted(text_of(value))})"
        return BadValue(
            f"has {found} for {count} USV{'s' * (count != 1)}: the lists are of unequal length",
            "Give one value for each USV, in the same order.",
        )

    def _fits(self, typed: list[str], count: int, number: float) -> bool:
        """Whether the list has the right length, and the number is unlike the others of the column."""
        padded = any(len(item) > 1 and item.startswith("0") for item in typed)
        if len(typed) != count or padded or any("." in item for item in self._sure):
            return False
        if isinstance(number, int):
            return self._widest <= 3
        return len(typed[-1]) <= self._widest or not typed[-1].endswith("0")

    @cached_property
    def _sure(self) -> set[str]:
        """The numbers of the column that are not in doubt."""
        return {item.replace(",", ".") for value, count in self._cells for item in _sure_items(value, count)}

    @cached_property
    def _widest(self) -> int:
        return max(map(len, self._sure), default=3)


def _sure_items(value: Value | None, count: int) -> Iterable[str]:
    text = text_of(value)
    if isinstance(value, str):
        return _split_text(text, count)
    if text and count == 1:
        return [text]
    return text.split(".") if "." in text else []


def _split_text(text: str, count: int) -> list[str]:
    """The first way to split that gives `count` items, or else the likeliest."""
    if text.isdecimal():
        return [text]
    # These never stand for a decimal comma, so they become the one mark that is always a separator.
    text = unicodedata.normalize("NFKC", re.sub(r"\s*([；，、|\n]|,\s)\s*", ";", text)).strip("[](){};, ")
    ways = [
        [item.strip() for item in re.split(separator, text) if item.strip()]
        for separator in (";", "[;,]", r"[;\s/]", r"[;,\s/]")
    ]
    return next((items for items in ways if len(items) == count), ways[1])
