"""Latitudes and longitudes, in decimal degrees or as degrees and minutes with a hemisphere letter."""

import re
import unicodedata

from mrtas_cli.formats.values import BadValue, as_number, quoted, tidy, wrong_shape

_PART = r"(\d+(?:[.,]\d+)?)"
_ANGLE = re.compile(
    rf"([NSEW+-]?) ?{_PART}(?:(?: ?[°:-] ?| ){_PART}(?:(?: ?[':-] ?| ){_PART})?)? ?(?:°|'|''|\")? ?([NSEW]?)"
)
_LOOK_ALIKES = str.maketrans("º˚′’‘´″”“−", "°°''''\"\"\"-")


def as_latitude(value: object) -> float:
    return _degrees(value, "N", "S", 90, "54.5 or 54°30.0'N")


def as_longitude(value: object) -> float:
    return _degrees(value, "E", "W", 180, "-10.25 or 10°15.0'W")


def split_position(text: str) -> dict[str, str]:
    """Both halves of a position typed in one piece, latitude first."""
    plain = _plain(text)
    for pattern in (
        r"([NS][^NSEW]+?)[ ,;/]*([EW][^NSEW]+)",
        r"([^NSEW]+[NS])[ ,;/]*([^NSEW]+[EW])",
        r"([^ ;]+?) ?(?:[;/] ?|, | )([^ ;]+)",
        r"([^,]+),([^,]+\.[^,]+)",
    ):
        if halves := re.fullmatch(pattern, plain):
            return {"lat": halves[1], "lon": halves[2]}
    raise wrong_shape(text, "a latitude and a longitude, such as 54.5, -10.25 or 54°30'N 10°15'W")


def _plain(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", tidy(text[:200]).translate(_LOOK_ALIKES)).upper().split())


def _degrees(value: object, positive: str, negative: str, most: int, example: str) -> float:
    if not isinstance(value, str) or re.fullmatch(r"[+-]?[\d.]+([eE][+-]?\d+)?", value):
        degrees = as_number(value)
    else:
        remedy = f"Write it like {example}."
        if not (angle := _ANGLE.fullmatch(_plain(value))) or (angle[1] and angle[5]):
            raise BadValue(f"is not an angle ({quoted(value)})", remedy)
        side = angle[1] or angle[5]
        parts = [float(part.replace(",", ".")) for part in angle.groups()[1:4] if part]
        if side not in ("", "+", "-", positive, negative) or (len(parts) > 1 and not side):
            raise BadValue(f"needs {positive} or {negative} ({quoted(value)})", remedy)
        if any(part >= 60 for part in parts[1:]) or any(part % 1 for part in parts[:-1]):
            raise BadValue(f"has impossible minutes or seconds ({quoted(value)})", remedy)
        degrees = sum(part / 60**rank for rank, part in enumerate(parts))
        degrees = as_number(-degrees if side in ("-", negative) else degrees)
    if abs(degrees) > most:
        raise BadValue(f"is out of range ({quoted(value)})", f"Give -{most} to {most} degrees.")
    return degrees
