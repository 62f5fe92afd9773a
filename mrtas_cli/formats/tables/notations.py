"""Marks that say how a column's times or positions are written: (mm:ss), (UTC), (°W), (lon, lat)."""

import re
from collections.abc import Callable
from functools import partial

from mrtas_cli.formats.tables.headings import words_of
from mrtas_cli.formats.tables.sheets import Value, text_of
from mrtas_cli.formats.values import BadValue, quoted
from mrtas_cli.formats.values.positions import split_position

# Gives a value the meaning of one mark.
Marker = Callable[[Value], Value]

CLOCK = re.compile(r"(\d+):(\d\d)(?::(\d\d))?")


def clock_marker(kind: str, mark: str) -> Marker | None:
    def minutes_first(value: Value) -> Value:
        if not (clock := CLOCK.fullmatch(text_of(value))):
            return value
        if clock[3] is None:
            return f"{clock[1]}min {clock[2]}s"
        remedy = "Excel takes 12:30 for hours and minutes. Type 0:12:30, or 12.5 min."
        return (
            BadValue(f"holds hours ({value}) under a heading of minutes", remedy) if int(clock[1]) else value
        )

    def with_colon(value: Value) -> Value:
        digits = text_of(value)
        return f"{int(digits) // 100}:{digits[-2:]:0>2}" if digits.isdecimal() and len(digits) < 5 else value

    def since_start(value: Value) -> Value:
        clock = CLOCK.fullmatch(text_of(value))
        return f"{clock[1]}h {clock[2]}min {clock[3] or 0}s" if clock else value

    if kind in ("moment", "start") and re.fullmatch(r"(?i)z|(utc|gmt)([+-][\d:]+)?", mark):
        return lambda value: f"{value} {mark}" if re.search(r":\d\d$", text_of(value)) else value
    if kind not in ("time", "moment"):
        return None
    if re.fullmatch(r"(from|after|since) (the )?(mission )?(start|alarm)|elapsed", words_of(mark)):
        return since_start
    return {"mm ss": minutes_first, "m ss": minutes_first, "hhmm": with_colon}.get(words_of(mark))


def angle_markers(kind: str, mark: str) -> list[Marker]:
    words = re.sub(" positive$|^positive ", "", words_of(mark))
    if kind == "position" and re.match(r"(lon|long|lng|longitude) lat(itude)?\b|e n$", words):
        return [lambda value: f"{value} (lon, lat)" if _has_no_side(value) else value]
    sides = re.sub(r"(?:deg(?:rees?)? ?|\b)([nsew])(?:orth|outh|ast|est)?\b", r"\1", words).upper().split()
    wanted = {"latitude": ["NS"], "longitude": ["EW"], "position": ["NS", "EW"]}[kind]
    if len(sides) == len(wanted) and all(
        len(s) == 1 and s in some for s, some in zip(sides, wanted, strict=True)
    ):
        return [partial(_position_with_sides, sides) if kind == "position" else partial(_with_side, *sides)]
    if sorted(sides) == sorted(wanted[0]):
        return []
    raise BadValue(f"cannot be in {quoted(mark)}", "Give degrees, such as 54.5 or 54°30.0'N.")


def _has_no_side(value: Value) -> bool:
    return not isinstance(value, BadValue) and not re.search("(?i)[nsew]", text_of(value))


def _with_side(side: str, value: Value) -> Value:
    # A negative number of degrees east is west, as anywhere.
    is_signed = side in "NE" and text_of(value).startswith(("-", "−"))
    return f"{text_of(value)} {side}" if _has_no_side(value) and not is_signed else value


def _position_with_sides(sides: list[str], value: Value) -> Value:
    try:
        halves = split_position(text_of(value)).values() if _has_no_side(value) else ()
    except BadValue as error:
        return error
    return " ".join(f"{half} {side}" for side, half in zip(sides, halves, strict=False)) or value
