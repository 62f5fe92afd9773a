"""Marks that say how a column's positions are written: (°W), (lon, lat), (DD MM.mmm), (ddmmss)."""

import re
from collections.abc import Callable, Iterable, Sequence
from functools import partial

from mrtas_cli.formats.tables.grid.sheets import Value, text_of
from mrtas_cli.formats.tables.headings.heading import words_of
from mrtas_cli.formats.tables.notations.times import Converter, in_plain_digits
from mrtas_cli.formats.values import BadValue, numeral, quoted
from mrtas_cli.formats.values.positions import split_position

# Degrees and minutes, perhaps with seconds, once the words for them are cut down to d, m and s.
# Seconds have the same separator as minutes, or none. So the S of `DD.MM S` stands for south.
_SEXAGESIMAL = re.compile(r"d+(?P<separator>[ .]?)(?:d )?m+(?:\.m+|(?P<seconds>(?P=separator)?s+(?:\.s+)?))?")
# These are applied in turn, and make `d m s` of a mark such as `deg, min, sec` or `DMS`.
_SHORT_FORMS = (
    (r"^nmea( ?0183)?$", "ddmm"),
    (r"^(ddm|dmm|dm)$", "d m"),
    (r"^dms$", "d m s"),
    (r"\b(decimal|dec|and|format)\b\.?|[&+±]", " "),
    (r"\bdeg(ree)?s?\b\.?", "d "),
    (r"\bmin(ute)?s?\b\.?", "m "),
    (r"\bsec(ond)?s?\b\.?", "s "),
    (r"^° ?['′]", "d m "),
    (r"(?<=m ) *(\"|''|′′)$", "s"),
    (r"[°'′’\"”:,/_\s-]+", " "),
)
_DECIMAL_DEGREES = re.compile(r"(?i)[±+-]?d+[.,]d+°?|dec\.? deg(rees?)?\.?")
# An angle that is a single number, with any sign or hemisphere.
_SINGLE_NUMBER = re.compile(
    r"(?i)(?P<before>[-+−NSEW]? ?)(?P<whole>\d{1,7})(?:[.,](?P<decimals>\d+))?(?P<after>[ ,]*[NSEW]?)"
)


def angle_marks(marks: Iterable[str]) -> list[str]:
    """`DMS, west` is two marks, while `lon, lat` and `deg, min` are one each."""
    found = []
    for mark in marks:
        pieces = [mark] if _notation(mark) else re.split("[,;]", mark)
        parts = [part for piece in pieces for part in _notation_apart(piece.strip())]
        apart = [part for part in parts if _notation(part) or re.fullmatch(r"(?i)wgs[ -]?84|decimal.*", part)]
        rest = ", ".join(part for part in parts if part not in apart)
        found += [*apart, rest] if rest else apart
    return found


def _notation_apart(text: str) -> list[str]:
    """`ddmm.mm W` and `lon lat DMS` are a notation and another mark each."""
    cuts = [(text[: space.start()], text[space.end() :]) for space in re.finditer(" +", text)]
    if _notation(text):
        return [text]
    # The longest notation at the beginning is tried first, and then the longest at the end.
    for notation, rest in (*reversed(cuts), *((right, left) for left, right in cuts)):
        if _notation(notation):
            return [notation, rest]
    return [text]


def _notation(mark: str) -> re.Match[str] | None:
    """The mark as a notation of degrees and minutes, such as `DD MM.mmm`, if it is one."""
    short = mark[:60].lower()
    for pattern, replacement in _SHORT_FORMS:
        short = re.sub(pattern, replacement, short)
    return _SEXAGESIMAL.fullmatch(short.strip())


def notation_converters(kind: str, mark: str, values: Sequence[Value]) -> list[Converter] | None:
    """The converters for a mark that names a notation of angles, or None for any other mark.

    A cell such as 50 30.000 N reads the same under any heading; only a single number needs one.
    """
    if _DECIMAL_DEGREES.fullmatch(mark):
        return []
    if not (notation := _notation(mark)):
        return None
    # How many fields follow the degrees.
    fields = 2 if notation["seconds"] else 1
    if notation["separator"] == "":
        convert = partial(_unpacked, mark, fields)
    elif notation["separator"] == ".":
        convert = partial(_dotted, mark, fields)
    elif all(_dotted_parts(fields, number) for value in values for number in _short_numbers(kind, value)):
        convert = partial(_refuse_if_in_doubt, mark, fields)
    else:
        # A number such as 50.75 can only be decimal degrees, and so is the rest of its column.
        return []
    return [partial(_converted, kind, convert)]


def _angles_in(kind: str, value: Value) -> list[str]:
    """The text of each angle in a cell. A position has two, its halves, and a latitude or longitude one."""
    if kind != "position":
        return [in_plain_digits(text_of(value))]
    try:
        halves = split_position(text_of(value))
    except BadValue:
        return []
    return [halves["lat"], halves["lon"]]


def _short_numbers(kind: str, value: Value) -> list[re.Match[str]]:
    """The angles of a cell that are a single number, with few enough digits to be degrees."""
    numbers = map(_SINGLE_NUMBER.fullmatch, _angles_in(kind, value))
    return [number for number in numbers if number and len(number["whole"]) <= 3]


def _converted(kind: str, convert: Callable[[re.Match[str]], str], value: Value) -> Value:
    """The cell with `convert` applied to each of its angles that is a single number."""
    halves = _angles_in(kind, value)
    try:
        converted = [
            convert(number) if (number := _SINGLE_NUMBER.fullmatch(half)) else half for half in halves
        ]
    except BadValue as error:
        return error
    return value if converted == halves else "; ".join(converted)


def _unpacked(mark: str, fields: int, number: re.Match[str]) -> str:
    """5030.25 under (ddmm.mm), or 503015 under (ddmmss). Leading zeros may be lost."""
    digits = number["whole"].zfill(3 + 2 * fields)
    parts = [digits[:3], *re.findall(r"\d\d?", digits[3:])]
    parts[-1] += f".{number['decimals'] or 0}"
    is_angle = len(parts) == 1 + fields and all(float(part) < 60 for part in parts[1:])
    return _in_degrees(mark, number, [float(part) for part in parts] if is_angle else [])


def _dotted(mark: str, fields: int, number: re.Match[str]) -> str:
    """50.3015 under (DD.MMSS), as a calculator has it."""
    return _in_degrees(mark, number, _dotted_parts(fields, number))


def _dotted_parts(fields: int, number: re.Match[str]) -> list[float]:
    """Degrees, minutes and any seconds. Nothing if the digits after the point cannot be those."""
    digits = (number["decimals"] or "").ljust(2 * fields, "0")
    last = float(f"{digits[2 * fields - 2 : 2 * fields]}.{digits[2 * fields :]}")
    parts = [float(digits[:2]), last] if fields == 2 else [last]
    return [float(number["whole"]), *parts] if max(parts) < 60 else []


def _in_degrees(mark: str, number: re.Match[str], parts: list[float]) -> str:
    if not parts:
        remedy = "Correct it. For decimal degrees, head the column (degrees)."
        raise BadValue(f"is no angle in {quoted(mark)} ({number[0]})", remedy)
    degrees = sum(part / 60**rank for rank, part in enumerate(parts))
    return f"{number['before']}{numeral(degrees)}{number['after']}"


def _refuse_if_in_doubt(mark: str, fields: int, number: re.Match[str]) -> str:
    """Under (DMS), 50.3000 may be what a calculator makes of 50°30'00", or decimal degrees after all."""
    if len(number["whole"]) > 3 or not int(number["decimals"] or 0):
        return number[0]
    parts = _dotted_parts(fields, number)
    on_chart = "".join(f"{part:g}{sign}" for part, sign in zip(parts, "°'\"", strict=False))
    dotted = "DD.MMSS" if fields == 2 else "DD.MMmm"
    raise BadValue(
        f"is {number[0]} under the heading {quoted(mark)}, which may be {on_chart} "
        f"or {int(number['whole'])}.{number['decimals'].rstrip('0')}°",
        f"Head the column ({dotted}) for the former, or (degrees) for the latter.",
    )


def side_converters(kind: str, mark: str) -> list[Converter]:
    """For a mark that gives the hemisphere, such as (°W), or the order, such as (lon, lat)."""
    words = re.sub(" positive$|^positive ", "", words_of(mark))
    if kind == "position" and re.match(r"(lon|long|lng|longitude) lat(itude)?\b|e n$", words):
        return [lambda value: f"{value} (lon, lat)" if _has_no_hemisphere(value) else value]
    # The letter of each hemisphere that the mark names: `degrees west` gives W.
    sides = re.sub(r"(?:deg(?:rees?)? ?|\b)([nsew])(?:orth|outh|ast|est)?\b", r"\1", words).upper().split()
    wanted = {"latitude": ["NS"], "longitude": ["EW"], "position": ["NS", "EW"]}[kind]
    are_possible = (len(side) == 1 and side in letters for side, letters in zip(sides, wanted, strict=False))
    if len(sides) == len(wanted) and all(are_possible):
        if kind == "position":
            return [partial(_position_with_hemispheres, sides)]
        return [partial(_with_hemisphere, *sides)]
    # A mark such as (N/S) only says that each cell has its own letter.
    if sorted(sides) == sorted(wanted[0]):
        return []
    raise BadValue(f"cannot be in {quoted(mark)}", "Give degrees, such as 54.5 or 54°30.0'N.")


def _has_no_hemisphere(value: Value) -> bool:
    return not isinstance(value, BadValue) and not re.search("(?i)[nsew]", text_of(value))


def _with_hemisphere(side: str, value: Value) -> Value:
    # Under (°E), a negative number is west, just as it is without the mark.
    is_signed = side in "NE" and text_of(value).startswith(("-", "−"))
    return f"{text_of(value)} {side}" if _has_no_hemisphere(value) and not is_signed else value


def _position_with_hemispheres(sides: list[str], value: Value) -> Value:
    try:
        halves = split_position(text_of(value)).values() if _has_no_hemisphere(value) else ()
    except BadValue as error:
        return error
    return " ".join(f"{half} {side}" for side, half in zip(sides, halves, strict=False)) or value
