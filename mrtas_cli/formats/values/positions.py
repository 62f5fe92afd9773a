"""Latitudes and longitudes: in decimal degrees, as on a chart, or as an NMEA sentence gives them."""

import re
import unicodedata

from mrtas_cli.formats.values import BadValue, as_number, quoted, tidy, wrong_shape

_PART = r"(\d+(?:[.,]\d+)?)"
_ANGLE = re.compile(
    rf"([NSEW+-]?) ?{_PART}(?:(?: ?[°:-] ?| ){_PART}(?:(?: ?[':-] ?| ){_PART})?)?"
    r" ?(?:°|'|''|\")?[ ,]*([NSEW]?)"
)
_LOOK_ALIKES = str.maketrans("º˚′’‘´″”“−", "°°''''\"\"\"-")
_REWRITES = [
    (re.compile(pattern), plain)
    for pattern, plain in (
        (r"(?<![A-Z])(?:(N)ORTH|(S)OUTH|(E)AST|(W)EST)\b", r"\1\2\3\4"),
        (r" ?DEG(?:REES?|S)?\b", "°"),
        # Charts put the sign above the decimal point: 55'.5
        (r"(\d)([°'\"])([.,]\d+)(?![\d.°' ]*[°.'])", r"\1\3\2"),
        (r"° ?°", "°"),
    )
]
_LAT, _LON = r"LAT(?:ITUDE)?", r"(?:LON(?:G|GITUDE)?|LNG)"
_ORDER = re.compile(rf" ?\((?:({_LON})[ ,/]+{_LAT}|{_LAT}[ ,/]+{_LON})\)$")
_NAMED_HALVES = [
    re.compile(pattern)
    for pattern in (
        r"[$!]\w+,(?:[^,]*,){0,3}?(?P<lat>\d{4}\.\d+,[NS]),(?P<lon>\d{5}\.\d+,[EW])(?:[,*].*)?",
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


def _plain(text: str) -> str:
    plain = " ".join(unicodedata.normalize("NFKC", tidy(text[:200]).translate(_LOOK_ALIKES)).upper().split())
    for pattern, replacement in _REWRITES:
        plain = pattern.sub(replacement, plain)
    return plain


def _degrees(value: object, positive: str, negative: str, most: int, example: str) -> float:
    if not isinstance(value, str) or re.fullmatch(r"[+-]?\d{0,3}(\.\d*)?([eE][+-]?\d+)?", value):
        degrees = as_number(value)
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
