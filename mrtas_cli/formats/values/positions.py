"""Latitudes and longitudes: in decimal degrees, as on a chart, or as an NMEA sentence gives them."""

import re
import unicodedata
from collections.abc import Callable

from mrtas_cli.formats.values import BadValue, as_number, quoted, tidy, wrong_shape

_PART = r"(\d+(?:[.,]\d+)?)"
_ANGLE = re.compile(
    rf"([NSEW+-]?) ?{_PART}(?:(?: ?[°:-] ?| ){_PART}(?:(?: ?[':-] ?| ){_PART})?)?"
    r" ?(?:°|'|''|\")?[ ,]*([NSEW]?)"
)
_PLAIN_DEGREES = re.compile(r"[+-]?\d{0,3}(\.\d*)?([eE][+-]?\d+)?")
# The commonest form after a plain number, which is read without the slower patterns.
_DEGREES_AND_SIDE = re.compile(r"([0-9]{1,3}\.[0-9]+) ?°? ?([NSEW])")
_LOOK_ALIKES = str.maketrans("º˚′’‘´″”“−", "°°''''\"\"\"-")
_REWRITES = [
    (re.compile(pattern), plain)
    for pattern, plain in (
        (r"(?<![A-Z])(?:(N)ORTH|(S)OUTH|(E)AST|(W)EST)\b", r"\1\2\3\4"),
        (r" ?DEG(?:REES?|S)?\b", "°"),
        ("北[纬緯]", "N"),
        ("南[纬緯]", "S"),
        ("东经|東經", "E"),
        ("西[经經]", "W"),
        ("度", "°"),
        ("分", "'"),
        ("秒", '"'),
        # Charts put the sign above the decimal point: 55'.5
        (r"(\d)([°'\"])([.,]\d+)(?![\d.°' ]*[°.'])", r"\1\3\2"),
        (r"° ?°", "°"),
    )
]
_LAT, _LON = r"LAT(?:ITUDE)?", r"(?:LON(?:G|GITUDE)?|LNG)"
_ORDER = re.compile(rf" ?\((?:({_LON})[ ,/]+{_LAT}|{_LAT}[ ,/]+{_LON})\)$")
# One number with its side before or after it. A comma before the side is the mark of NMEA's fields.
_SINGLE_NUMBER = re.compile(
    r"(?P<before>[NSEW]?) ?(?P<whole>\d+)(?P<rest>(?:[.,]\d+)? ?(?P<comma>,?) ?[NSEW]?)"
)
# More digits than degrees alone can have: four, or three in the latitude of an NMEA sentence.
_PACKED = re.compile(r"[NSEW ]*\d{4}|\d{3}\.\d+,[NS]", re.IGNORECASE)
_NAMED_HALVES = [
    re.compile(pattern)
    for pattern in (
        r"[$!]\w+,(?:[^,]*,){0,3}?(?P<lat>\d{3,4}\.\d+,[NS]),(?P<lon>\d{1,5}\.\d+,[EW])(?:[,*].*)?",
        rf"{_LAT}[ .:=]*(?P<lat>.+?)[ ,;/]+{_LON}[ .:=]*(?P<lon>.+)",
        rf"{_LON}[ .:=]*(?P<lon>.+?)[ ,;/]+{_LAT}[ .:=]*(?P<lat>.+)",
        r"POINT ?\( ?(?P<lon>\S+) (?P<lat>\S+?) ?\)",
        r"(?P<lat>[NS][^NSEW]+?)[ ,;/]*(?P<lon>[EW][^NSEW]+)",
        r"(?P<lon>[EW][^NSEW]+?)[ ,;/]*(?P<lat>[NS][^NSEW]+)",
        r"(?P<lat>[^NSEW]+[NS])(?: - |[ ,;/]*)(?P<lon>[^NSEW]+[EW])",
        r"(?P<lon>[^NSEW]+[EW])(?: - |[ ,;/]*)(?P<lat>[^NSEW]+[NS])",
    )
]


def as_latitude(value: object) -> float:
    return _degrees(value, "N", "S", 90, "54.5 or 54°30.0'N")


def as_longitude(value: object) -> float:
    return _degrees(value, "E", "W", 180, "-10.25 or 10°15.0'W")


def split_position(text: str) -> dict[str, str]:
    """Both halves of a position in one piece. Latitude is first, unless letters or `(lon, lat)` say not."""
    plain = _plain(text)
    order = _ORDER.search(plain)
    plain = plain[: order.start()] if order else plain
    if plain[:1] + plain[-1:] == "()" or (order and plain[:1] + plain[-1:] == "[]"):
        plain = plain[1:-1].strip()
    for named in _NAMED_HALVES:
        if halves := named.fullmatch(plain):
            return halves.groupdict()
    for pattern in (r"([^ ;]+?) ?(?:[;/] ?|, | )([^ ;]+)", r"([^,]+),([^,]+\.[^,]+)"):
        if halves := re.fullmatch(pattern, plain):
            return dict(
                zip(("lon", "lat") if order and order[1] else ("lat", "lon"), halves.groups(), strict=True)
            )
    raise wrong_shape(text, "a latitude and a longitude, such as 54.5, -10.25 or 54°30'N 10°15'W")


def looks_like_position(text: str) -> bool:
    """Whether it has the marks of a position, even of a faulty one, unlike a name, a time or some ids."""
    return bool(re.search(r"\d ?°|\d ?[NS]\W*\d.*\d? ?[EW]\b|\d[.,]\d+[^\d.]+\d+[.,]\d", _plain(text)))


def split_positions(text: str) -> list[str]:
    """The positions of a list. A single semicolon may also stand between the halves of one."""
    positions = []
    for line in re.split(r"[\n|→、]|-?>|\bthen\b", text.replace("；", ";")):
        pieces = [piece for piece in line.split(";") if piece.strip(" ,\r")]
        if len(pieces) == 2 and not any(map(has_both_halves, pieces)):
            pieces = [";".join(pieces)]
        for piece in pieces:
            # With their letters, positions need no more than a comma or a space between them.
            is_several = len(re.findall(r"(?<![A-Za-z])[EW]\b", piece)) > 1
            positions += re.split(r"(?<=[EW])[ ,/]+(?=\d)", piece) if is_several else [piece]
    return [position.strip(" ,\r") for position in positions]


def has_both_halves(text: str) -> bool:
    try:
        return all(re.search(r"\d", half) for half in split_position(text).values())
    except BadValue:
        return False


def in_one_notation(lat: str, lon: str) -> tuple[str, str]:
    """The halves of a position, of which one may have lost the leading zeros of packed degrees and minutes.

    Beside the latitude 4426.29 N, the longitude 159.93 W may be 00159.93 W. Between NMEA's commas it can be
    nothing else. Otherwise it is a fault if it can be read in both ways.
    """
    if not _PACKED.match(lat) and not _PACKED.match(lon):
        return lat, lon
    north, east = (_SINGLE_NUMBER.fullmatch(_plain(half)) for half in (lat, lon))
    if not north or not east:
        return lat, lon
    # The digits after the degrees: two for minutes, or four for minutes and seconds.
    packed_digits = 4 if max(len(north["whole"]), len(east["whole"])) > 5 else 2
    return (
        _with_lost_zeros(north, packed_digits + 2, packed_digits, as_latitude),
        _with_lost_zeros(east, packed_digits + 3, packed_digits, as_longitude),
    )


def _with_lost_zeros(
    half: re.Match[str], width: int, packed_digits: int, read: Callable[[object], float]
) -> str:
    typed, whole = half[0], half["whole"]
    is_padded = len(whole) > 1 and whole.startswith("0")
    if len(whole) >= packed_digits + 2 or (is_padded and not half["comma"]):
        return typed
    padded = f"{half['before']}{whole.zfill(width)}{half['rest']}"
    as_typed, as_packed = (_degrees_or_none(read, text) for text in (typed, padded))
    if as_packed is None or as_packed == as_typed:
        return typed
    if as_typed is None or half["comma"]:
        return padded
    raise BadValue(
        f"has halves in two notations: {quoted(typed)} may be {abs(as_typed):g}° or, "
        f"with degrees and minutes run together as in the other half, {abs(as_packed):g}°",
        f"Write {padded} for the latter, or both halves in decimal degrees.",
    )


def _degrees_or_none(read: Callable[[object], float], text: str) -> float | None:
    try:
        return read(text)
    except BadValue:
        return None


def _plain(text: str) -> str:
    plain = " ".join(unicodedata.normalize("NFKC", tidy(text[:200]).translate(_LOOK_ALIKES)).upper().split())
    for pattern, replacement in _REWRITES:
        plain = pattern.sub(replacement, plain)
    return plain


def _degrees(value: object, positive: str, negative: str, most: int, example: str) -> float:
    if not isinstance(value, str) or _PLAIN_DEGREES.fullmatch(value):
        degrees = as_number(value)
    elif (simple := _DEGREES_AND_SIDE.fullmatch(value)) and simple[2] in (positive, negative):
        degrees = as_number(-float(simple[1]) if simple[2] == negative else float(simple[1]))
    else:
        remedy = f"Write it like {example}."
        if not (angle := _ANGLE.fullmatch(_plain(value))) or (angle[1] and angle[5]):
            raise BadValue(f"is not an angle ({quoted(value)})", remedy)
        side = angle[1] or angle[5]
        typed = [part.replace(",", ".") for part in angle.groups()[1:4] if part]
        # NMEA and radio messages run degrees, minutes and any seconds together: 5318.29, 0001537.
        packed = re.fullmatch(r"(\d{2,3})(\d\d)??(\d\d(?:\.\d+)?)", typed[0]) if len(typed) == 1 else None
        if packed and len(packed[1]) == 3 and positive == "N":
            packed = None
        parts = [float(part) for part in (packed.groups() if packed else typed) if part]
        sides = (positive, negative) if packed else ("", "+", "-", positive, negative)
        if side not in sides or (len(parts) > 1 and not side):
            raise BadValue(f"needs {positive} or {negative} ({quoted(value)})", remedy)
        if any(part >= 60 for part in parts[1:]) or any(part % 1 for part in parts[:-1]):
            raise BadValue(f"has impossible minutes or seconds ({quoted(value)})", remedy)
        degrees = sum(part / 60**rank for rank, part in enumerate(parts))
        degrees = as_number(-degrees if side in ("-", negative) else degrees)
    if abs(degrees) > most:
        raise BadValue(f"is out of range ({quoted(value)})", f"Give -{most} to {most} degrees.")
    return degrees
