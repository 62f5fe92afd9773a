"""Circles. GeoJSON has none, so web maps save one as a point with a radius among its properties."""

import math
import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from mrtas_cli.land.projection import METRES_PER_MILE, RADIUS

# A circle becomes a polygon with this many sides. They touch the circle, and the corners lie outside it by a
# thousandth of the radius.
_SIDES = 72
_METRES_IN = {
    **dict.fromkeys(("", "m", "metre", "meter"), 1.0),
    **dict.fromkeys(("km", "kilometre", "kilometer"), 1000.0),
    **dict.fromkeys(("nm", "nmi", "nauticalmile"), METRES_PER_MILE),
    **dict.fromkeys(("ft", "foot", "feet"), 0.3048),
    **dict.fromkeys(("yd", "yard"), 0.9144),
    "cable": METRES_PER_MILE / 10,
}
_PIXELS = "px", "pixel", "pixels"
_STYLE_WORDS = "color", "colour", "opacity", "scale", "style", "visible"
# What a table of features holds, in lower case, for one that has no radius.
_BLANKS = "", "-", "n/a", "na", "nan", "none", "null", "false"
# Such as radius, _mRadius, circle-radius, radiusKilometers or "Radius in km", once reduced to its letters.
_RADIUS_KEY = re.compile(r"(?:m|circle)?radius(?:in)?(?!unit)(.*)")
_UNIT_KEY = re.compile(r"(?:radius)?units?")
_LENGTH = re.compile(r"(\d+\.?\d*(?:e[+-]?\d+)?) *([a-z ]*)", re.IGNORECASE)
# On charts a capital M is nautical miles. No zone on a coast has a radius of this many miles, so from this
# number up an M is read as metres.
_TOO_MANY_MILES = 100


class UnreadableCircleError(Exception):
    """Its text says what is wrong with the circle."""


def radius_in(*holders: Any) -> float:
    """The radius in metres, or 0 for a plain point. `holders` are the JSON objects that may state it."""
    members = [member for holder in holders for member in _members(holder)]
    # The radius of one of Leaflet's circle markers is in pixels.
    if any(isinstance(value, str) and _letters(value) == "circlemarker" for _, value in members):
        return 0
    units = [value for key, value in members if _UNIT_KEY.fullmatch(_letters(key)) and isinstance(value, str)]
    radii = []
    for key, value in members:
        if named := _RADIUS_KEY.fullmatch(_letters(key)):
            unit_in_key = named[1]
            if not _is_blank(value) and not _is_about_style(unit_in_key):
                radii.append(_metres(key, value, unit_in_key or next(iter(units), "")))
    return max(radii, default=0)


def ring_round(lon: float, lat: float, metres: float) -> list[list[float]]:
    """Longitudes and latitudes of a ring that holds the whole circle."""
    # The angle at the earth's centre between the circle's centre and a corner of the ring.
    reach = metres / RADIUS / math.cos(math.pi / _SIDES)
    if abs(lat) + math.degrees(reach) >= 90:
        raise UnreadableCircleError(f"has a radius of {metres:g} m, which reaches a pole")
    bearings = np.linspace(0, 2 * math.pi, _SIDES, endpoint=False)
    # Each corner is where a great circle from the centre arrives, on that bearing and after that angle.
    sin_lat, cos_lat = math.sin(math.radians(lat)), math.cos(math.radians(lat))
    sin_corner_lats = sin_lat * math.cos(reach) + cos_lat * math.sin(reach) * np.cos(bearings)
    eastward = np.arctan2(
        np.sin(bearings) * math.sin(reach) * cos_lat, math.cos(reach) - sin_lat * sin_corner_lats
    )
    corner_lons, corner_lats = lon + np.degrees(eastward), np.degrees(np.arcsin(sin_corner_lats))
    ring: list[list[float]] = np.column_stack([corner_lons, corner_lats]).tolist()
    return ring


def _members(holder: Any) -> Iterator[tuple[str, Any]]:
    """Leaflet keeps a layer's radius in its `options`, and some maps save those whole."""
    if isinstance(holder, dict):
        yield from holder.items()
        yield from _members(holder.get("options"))


def _letters(text: str) -> str:
    """Letters of any script count, so that a unit such as км is not taken for no unit, and so for metres."""
    return "".join(filter(str.isalpha, text.lower()))


def _is_blank(value: Any) -> bool:
    return str(value).strip().lower() in _BLANKS


def _is_about_style(rest_of_key: str) -> bool:
    """Keys such as `radiusColor` and `radiusScale` say how a marker is drawn, and give no length."""
    return rest_of_key.endswith(_STYLE_WORDS)


def _metres(key: str, value: Any, default_unit: str) -> float:
    """0 for a radius in pixels, which is the size of a marker on the screen."""
    stated = f"{key[:40]!r}: {str(value)[:40]!r}"
    if not (length := _LENGTH.fullmatch(str(value).strip())):
        raise UnreadableCircleError(f"has a radius that is no length ({stated})")
    number, unit = float(length[1]), length[2] or default_unit
    if _letters(unit).endswith(_PIXELS):
        return 0
    if unit == "M" and number < _TOO_MANY_MILES:
        raise UnreadableCircleError(f"has a radius in M, which may be metres or nautical miles ({stated})")
    size = _METRES_IN.get(_letters(unit).removesuffix("s"))
    if size is None:
        raise UnreadableCircleError(
            f"has a radius in {unit[:40]!r}, which is no unit that we know ({stated})"
        )
    return number * size
