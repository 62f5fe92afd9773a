"""Marks that say how a column's times are written: (h.mm), (mm:ss), (hhmm), (UTC), (after start)."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from functools import partial
from typing import NamedTuple

from mrtas_cli.formats.tables.grid.sheets import Value, text_of
from mrtas_cli.formats.tables.headings.heading import TIME_NOTATION, words_of
from mrtas_cli.formats.values import BadValue, numeral, quoted
from mrtas_cli.formats.values.units import unit_of

# A function that gives a value the meaning of one mark, such as from 1.30 under (h.mm) to `1:30`.
Converter = Callable[[Value], Value]

CLOCK = re.compile(r"(\d+):(\d\d)(?::(\d\d))?")
_DOTTED = re.compile(r"\+?(\d{1,9})(?:[.,](\d+))?(?:[.,](\d\d))?")


class _Notation(NamedTuple):
    """`units` are those of its fields, largest first. `separator` is empty where they run together."""

    mark: str
    units: tuple[str, ...]
    separator: str

    @property
    def is_dotted(self) -> bool:
        return self.separator in (".", ",")


def _notation(mark: str) -> _Notation | None:
    if not (found := TIME_NOTATION.fullmatch(mark)):
        return None
    units = tuple(unit for unit in ("h", "min", "s") if found[unit])
    separator = re.search(r"[\W_]", mark)
    return _Notation(mark, units, separator[0] if separator else "")


def time_converter(kind: str, mark: str) -> Converter | None:
    """The converter for a column of this kind of key, or None if the mark is not about times."""
    if kind in ("moment", "start") and re.fullmatch(r"(?i)z|(utc|gmt)([+-][\d:]+)?", mark):
        return partial(_with_zone, mark)
    if kind not in ("time", "moment", "start"):
        return None
    if re.fullmatch(r"(from|after|since) (the )?(mission )?(start|alarm)|elapsed", words_of(mark)):
        return None if kind == "start" else _since_start
    notation = _notation(mark)
    return partial(_in_notation, notation, kind) if notation else None


def doubt_about_notation(kind: str, mark: str, values: Iterable[Value], time_unit: str) -> str:
    """Both readings of the first duration that is not read in its column's notation, but may be meant so."""
    notation = _notation(mark)
    if kind != "time" or not notation or not notation.separator:
        return ""
    texts = map(text_of, values)
    if notation.is_dotted:
        return _doubt_about_own_units(notation, texts)
    return _doubt_about_bare_numbers(notation, texts, time_unit)


def _doubt_about_own_units(notation: _Notation, texts: Iterable[str]) -> str:
    """Under (h.mm), `1.30 h` is 1.3 hours as anywhere, though it may be 1:30."""
    for text in texts:
        found = re.fullmatch(r"(\d{1,9})[.,](?!0+(?!\d))([0-5]\d?) ?(\D+)", text)
        if found and (unit := unit_of(found[3])) and unit.name == notation.units[0]:
            other = f"{found[1]}:{found[2].ljust(2, '0')}"
            return f"{text} was read as a decimal, but may be {other}. Write {other}, or use a smaller unit"
    return ""


def _doubt_about_bare_numbers(notation: _Notation, texts: Iterable[str], time_unit: str) -> str:
    """Under (h:mm), a bare 2 is in the mission's unit as anywhere, though it may be 2:00, and 130 be 1:30."""
    for text in texts:
        if re.fullmatch(r"[1-9]\d?[0-5]\d", text):
            other = f"{text[:-2]}:{text[-2:]}"
        elif re.fullmatch(r"[1-9]|1\d|2[0-3]", text) and notation.units[0] != time_unit:
            other = f"{text}:00"
        else:
            continue
        return f"{text} was read as {text} {time_unit}, but may be {other}. Write the one that is meant"
    return ""


def _with_zone(zone: str, value: Value) -> Value:
    clock = re.fullmatch(r"(?!T\+)(.*:\d\d(?:\.\d+)?)( ?\+\d+ ?d)?", text_of(value))
    return f"{clock[1]} {zone}{clock[2] or ''}" if clock else value


def _since_start(value: Value) -> Value:
    clock = CLOCK.fullmatch(text_of(value))
    return f"{clock[1]}h {clock[2]}min {clock[3] or 0}s" if clock else value


def in_plain_digits(text: str) -> str:
    """Full-width digits, `4.5E-01` and `.45` are all written 0.45, the form that the notations look for."""
    text = unicodedata.normalize("NFKC", text)
    is_unusual = re.fullmatch(r"[+-]?(\d*[.,]?\d+[eE][+-]?\d\d?|[.,]\d{1,12})", text)
    return numeral(float(text.replace(",", "."))) if is_unusual and len(text) < 30 else text


def _in_notation(notation: _Notation, kind: str, value: Value) -> Value:
    text = in_plain_digits(text_of(value))
    if clock := CLOCK.fullmatch(text):
        return value if notation.units[0] == "h" else _minutes_first(clock)
    if not (number := _DOTTED.fullmatch(text)):
        return value
    whole, fraction, third = number.groups("")
    # A moment with a plus sign is a time since the start.
    if text.startswith("+") and kind != "time":
        return _since_start(_in_notation(notation, "time", text[1:])) if notation.is_dotted else value
    if notation.is_dotted and (fraction or kind == "time" or len(whole) < 3):
        return _time_of(notation, text, [whole, *_pairs(fraction + third, len(notation.units) - 1)])
    if notation.is_dotted:
        # A time of day such as 1430, which has no point.
        return _time_of(notation, text, [whole[:-2], whole[-2:]])
    if not notation.separator and not fraction:
        # In 0130, each field but the first takes two digits from the right.
        later_digits = 2 * (len(notation.units) - 1)
        digits = whole.zfill(later_digits + 1)
        if len(digits) > later_digits + 2:
            return value
        return _time_of(notation, text, [digits[:-later_digits], *_pairs(digits[-later_digits:], 1)])
    # Under (h:mm), a decimal has two readings. A start can only be a time of day, and 0.0 is 0 either way.
    if not fraction or kind == "start" or not re.search("[1-9]", text):
        return value
    return _both_readings(notation, text, whole, fraction + third)


def _pairs(digits: str, least: int) -> list[str]:
    """At least `least` fields of two digits. A spreadsheet drops the zero of 1.30, so it is put back."""
    return [pair.ljust(2, "0") for pair in re.findall(r"\d\d?", digits.rstrip("0").ljust(2 * least, "0"))]


def _time_of(notation: _Notation, typed: str, fields: list[str]) -> Value:
    if len(fields) > len(notation.units) or any(int(field) >= 60 for field in fields[1:]):
        remedy = f"Correct it. For decimals, head the column ({notation.units[0]})."
        return BadValue(f"is no time in {quoted(notation.mark)} ({typed})", remedy)
    if notation.units[0] == "min":
        return f"{fields[0]}min {fields[1]}s"
    return ":".join([str(int(fields[0])), *fields[1:]])


def _minutes_first(clock: re.Match[str]) -> Value:
    """Under (mm:ss), 12:30 is minutes and seconds."""
    if clock[3] is None:
        return f"{clock[1]}min {clock[2]}s"
    if int(clock[1]):
        remedy = "Excel takes 12:30 for hours and minutes. Type 0:12:30, or 12.5 min."
        return BadValue(f"holds hours ({clock[0]}) under a heading of minutes", remedy)
    return clock[0]


def _both_readings(notation: _Notation, typed: str, whole: str, fraction: str) -> BadValue:
    unit, fields = notation.units[0], _pairs(fraction, 1)
    decimal = f"{whole}.{fraction} {unit}"
    cause = f"is {typed} under the heading {quoted(notation.mark)}"
    if len(fields) > 1 or int(fields[0]) >= 60:
        return BadValue(cause, f"Write it with a colon, or with its unit, such as {decimal}.")
    return BadValue(f"{cause}, which may be {whole}:{fields[0]} or {decimal}", "Write the one that is meant.")
