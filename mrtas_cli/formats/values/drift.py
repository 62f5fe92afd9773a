"""A drift as people type it: a speed and a direction, in either order.

Seamen name a current by where it goes, and a wind by where it comes from. A bare figure or compass point is
read as a current's. Wording that belongs to winds, such as `northerly`, must say which is meant.
"""

import re
import unicodedata

from mrtas_cli.formats.values import BadValue, as_figure, as_number, as_text, numeral, quoted, wrong_shape
from mrtas_cli.formats.values.chinese import HAN, simplified
from mrtas_cli.formats.values.quantities import as_knots
from mrtas_cli.formats.values.units import unit_of
from mrtas_cli.mission.movement import Drift

# Far above any current or leeway, so that only a slip is refused.
MOST_DRIFT_KNOTS = 60

FROM = r"\b(?:from|out of)\b|来自|来向|从"
TOWARD = r"\b(?:towards?|to|set|sets|setting|going|heading|course)\b|[流漂]向|(?<![来方])向|[往朝]"
_FILLERS = r"\b(?:the|at|drift|drifts|drifting|rate|speed|direction)\b|[@:=()]|漂移|漂流|[流漂]速|方向"
_NUMBER = r"-?(?:\d+(?:[.,]\d+)?|\.\d+)"
_DEGREES = rf"(?P<figure>{_NUMBER}) ?(?:°|deg(?:rees?|s)?\.?|度)? ?(?:t|true|(?P<magnetic>m|mag|magnetic))?"
_OF_WINDS = r"(?:'?ly|erly|风)$|^偏"
# Where a speed may end and a direction begin, or the other way round.
_CUT = rf" - |[ ,;/，、]+|(?<=[^\d.,-])(?=\d)|(?<=[\d°])(?=[a-z{HAN}])|(?<=[节度秒时])"
# Clockwise from north, in English and in Chinese.
_COMPASS = (
    "n nne ne ene e ese se sse s ssw sw wsw w wnw nw nnw",
    "北 北东北 东北 东东北 东 东东南 东南 南东南 南 南西南 西南 西西南 西 西西北 西北 北西北",
)
_POINTS = {point: 22.5 * number for rose in _COMPASS for number, point in enumerate(rose.split())}
_EXAMPLE = "Give a speed and the direction toward which it goes, such as 1.2 kn 170° or 0.5 m/s SSE."


def as_drift_speed(typed: object) -> float:
    """In knots. A target that has stopped has 0."""
    if (knots := as_figure(as_knots(typed))) > MOST_DRIFT_KNOTS:
        remedy = f"Give up to {MOST_DRIFT_KNOTS} knots, and check that it is not the direction."
        raise BadValue(f"is too fast for a drift ({knots:g} kn)", remedy)
    return knots


def as_direction(typed: object, sense: str = "") -> float:
    """The degrees true toward which something moves. `sense` is `toward` or `from`, if its key says which."""
    text = f"{sense} {_plain(typed)}"
    is_from, is_toward = bool(re.search(FROM, text)), bool(re.search(TOWARD, text))
    bare = _without_wording(text)
    if (degrees := _degrees(bare)) is None:
        raise wrong_shape(typed, "degrees true or a compass point, such as 170 or SSE")
    is_like_wind = re.search(_OF_WINDS, bare) and not is_from and not is_toward
    if is_like_wind or (is_from and is_toward):
        one, other = numeral(degrees), numeral(_opposite(degrees))
        cause = f"may mean toward {one}° or, as a wind does, from there ({quoted(typed)})"
        if sense:
            remedy = f"Give only the figure. Here {one} means {sense} {one}°, and {other} the opposite."
        else:
            remedy = f"Write the direction as toward {one}° or toward {other}°."
        raise BadValue(cause, remedy)
    return _opposite(degrees) if is_from else degrees


def split_drift(typed: object) -> tuple[str, str]:
    """The text of a drift's speed and of its direction, which is empty if there is none."""
    text = _plain(typed)
    bare = _without_wording(text)
    if _is_speed(bare):
        return bare, ""
    # Words such as `from` belong to the direction, wherever they stood.
    senses = " ".join(re.findall(f"{FROM}|{TOWARD}", text))
    halves = [(bare[: cut.start()], bare[cut.end() :]) for cut in re.finditer(_CUT, bare)]
    readings = {
        (speed.strip(), direction.strip())
        for left, right in halves
        for speed, direction in ((left, right), (right, left))
        if _is_speed(speed.strip()) and _is_direction(direction.strip())
    }
    if len(readings) > 1:
        raise BadValue(f"does not show which figure is the speed ({quoted(typed)})", _EXAMPLE)
    if not readings:
        raise BadValue(f"is no speed and direction ({quoted(typed)})", _EXAMPLE)
    speed, direction = readings.pop()
    return speed, f"{senses} {direction}".strip()


def drift_of(speed: float, **directions: float) -> Drift:
    """Each direction is one toward which it moves, whichever key gave it."""
    if len(directions) > 1:
        raise BadValue(f"has two directions ({' and '.join(directions)})", "Keep one of them.")
    if speed and not directions:
        raise BadValue("has no direction", _EXAMPLE)
    return Drift(speed, next(iter(directions.values()), 0))


def as_drift_in_one_piece(typed: object) -> Drift:
    speed, direction = split_drift(typed)
    directions = {"toward": as_direction(direction)} if direction else {}
    return drift_of(as_drift_speed(speed), **directions)


def _plain(typed: object) -> str:
    text = as_text(typed)
    # No drift is this long, and the patterns must not be tried on one that is.
    if len(text) > 100:
        raise BadValue(f"is too long ({quoted(text)})", _EXAMPLE)
    text = unicodedata.normalize("NFKC", text.translate(str.maketrans("º˚’−", "°°'-")))
    # The capital M of M/h is kept, since it may be miles, where a small one is metres.
    return re.sub(r"(?!M ?/ ?[hH])\w", lambda letter: letter[0].lower(), simplified(text))


def _without_wording(text: str) -> str:
    return " ".join(re.sub(f"{_FILLERS}|{FROM}|{TOWARD}", " ", text).split())


def _is_speed(text: str) -> bool:
    # A unit has spaces only beside its stroke, or the S of 2 kn S would pass for a plural.
    if not (found := re.fullmatch(rf"{_NUMBER} ?([^\d ,;/]+(?:(?: ?/ ?| per | an )[^\d ,;/]+)?)?", text)):
        return False
    return not found[1] or ((unit := unit_of(found[1])) is not None and unit.dimension == "speed")


def _is_direction(text: str) -> bool:
    return bool(re.fullmatch(_DEGREES, text)) or _compass_point(text) is not None


def _compass_point(text: str) -> float | None:
    letters = re.sub(r"(?<=[ns])(?:orth|outh)|(?<=[ew])(?:ast|est)|wards?$", "", re.sub(_OF_WINDS, "", text))
    return _POINTS.get(re.sub(r"[ -]|^正", "", letters))


def _degrees(text: str) -> float | None:
    if not (found := re.fullmatch(_DEGREES, text)):
        point = _compass_point(text)
        return None if point is None else as_number(point)
    if found["magnetic"]:
        raise BadValue(f"is magnetic ({quoted(text)})", "Apply the variation, and give degrees true.")
    if not 0 <= (degrees := as_number(found["figure"])) <= 360:
        raise BadValue(f"has a direction out of range ({degrees:g}°)", "Give 0 to 360 degrees true.")
    return degrees % 360


def _opposite(degrees: float) -> float:
    return as_number(round((degrees + 180) % 360, 9))
