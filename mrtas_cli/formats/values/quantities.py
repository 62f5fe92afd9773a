"""Times, speeds, rates and resources, typed with or without a unit, as numbers in the mission's units."""

import re
import unicodedata
from fractions import Fraction
from functools import lru_cache

from mrtas_cli.formats.values import (
    BadValue,
    Context,
    as_amount,
    as_figure,
    as_number,
    as_positive,
    as_text,
    quoted,
    tidy,
    wrong_shape,
)
from mrtas_cli.formats.values.chinese import HAN
from mrtas_cli.formats.values.clock import clock_time, looks_like_clock
from mrtas_cli.formats.values.units import RESOURCE_DIMENSIONS, ratio, unit_of
from mrtas_cli.mission.units import UNITS_PER_HOUR, spell

_NUMBER = r"(?:\d+(?:[.,'’_ ]\d+)*\.?|[.,]\d+)(?:[eE][+-]?\d+)?"
_WITH_UNIT = re.compile(rf"([+-]?) ?([€$£¥₹₩]|[A-Za-z]{{2,3}}\.? )? ?([+-]?{_NUMBER}) ?([^\d.,:+-].*)?")
_HOURS_AND_MINUTES = re.compile(
    r"(?:(\d{1,6}) ?d(?:ays?)?,? )?(\d{1,9}):([0-5]\d)(?::([0-5]\d(?:\.\d{1,9})?))? ?(h|hrs?|hours?)?"
)
_ISO_DURATION = re.compile(r"p(?:([\d.]+)d)?t(?:([\d.]+)h)?(?:([\d.]+)m)?(?:([\d.]+)s)?")
_PART = re.compile(rf"({_NUMBER}) ?([a-z{HAN}]+|'|$)\.?(?:,? (?:and )?)?")
_NEXT_SMALLER = {"h": "min", "min": "s"}
_MILES_AN_HOUR = re.compile(r"M ?(?i:(/|per|an) ?h(rs?|ours?)?)\.?")
# Nobody keeps this many miles from a coast, so from here on an M is metres.
_TOO_MANY_MILES = 10
PER_PERSON = re.compile(
    r"(?:/ ?|(?<![a-z])(?:per|a|each|for each) )(?:person|pers|pax|head|survivor|casualty|passenger)\b\.?"
    r"|[/／每] ?人",
    re.IGNORECASE,
)
_TIMES = "Give a number, or a time such as 45 min, 1.5 h or 1:30."


def as_time_unit(typed: object) -> str:
    if (unit := unit_of(as_text(typed))) is None or unit.name not in UNITS_PER_HOUR:
        raise wrong_shape(typed, "s, min or h")
    return unit.name


def as_time(typed: object, context: Context) -> float:
    """A length of time: `90`, `1.5 h`, `1h 30min`, or hours and minutes as `1:30`."""
    return _typed_time(typed, context.time_unit) if isinstance(typed, str) else as_amount(typed)


def as_boarding(typed: object, context: Context) -> float:
    """A time for each person, whether or not it says so: `1 min`, `30 s per person`."""
    return as_time(PER_PERSON.sub("", typed).strip() if isinstance(typed, str) else typed, context)


def as_moment(typed: object, context: Context) -> float:
    """A time since the start, or a time on the mission's clock. `T+1:30` is always the former."""
    if looks_like_clock(typed, context):
        since = clock_time(typed, context)
        if since < 0:
            cause = f"is {spell(-since)} {context.time_unit} before the start ({quoted(typed)})"
            raise BadValue(cause, "Correct it, or the mission's start.")
        return as_amount(since)
    return as_time(re.sub(r"^[Tt]? ?\+ ?", "", typed) if isinstance(typed, str) else typed, context)


def as_earliest(typed: object, context: Context) -> float:
    """A moment from which something may happen. One before the start is as good as the start."""
    is_past = looks_like_clock(typed, context) and clock_time(typed, context) < 0
    return 0 if is_past else as_moment(typed, context)


def as_resource(typed: object, context: Context) -> float:
    number, unit = _split(typed) if isinstance(typed, str) else (typed, "")
    if unit:
        return _scaled_amount(number, _resource_ratio(unit, typed, context))
    context.resource_units.add("")
    return as_amount(number)


def as_rate(typed: object, context: Context) -> float:
    """Resource for each of the mission's time units: `0.3`, `18 L/h`, `18 per hour`, `2 kW`."""
    number, text = _split(typed) if isinstance(typed, str) else (typed, "")
    if not text:
        return as_figure(number)
    unit = unit_of(text)
    if unit is None or unit.dimension != "rate" or not unit.size:
        remedy = f"Give it for each hour or minute under way, such as 18 {context.resource_unit or 'L'}/h."
        raise BadValue(f"is no rate by time ({quoted(typed)})", remedy)
    factor = _resource_ratio(unit.of, typed, context) if unit.of else 1
    return as_figure(_scaled(number, factor * _seconds_in(context.time_unit) / unit.size))


def as_speed(typed: object, context: Context | None = None) -> float:
    return as_positive(as_knots(typed))


def as_knots(typed: object) -> object:
    """The figure of a speed, which is not yet checked."""
    if isinstance(typed, str) and _MILES_AN_HOUR.fullmatch(_split(typed)[1]):
        cause = f"may be in nautical miles, land miles or metres an hour ({quoted(typed)})"
        raise BadValue(cause, "Give kn, mph or m/s.")
    return _converted(typed, "kn", "Give knots, km/h or m/s.")


def as_miles(typed: object, context: Context | None = None) -> float:
    """A distance at sea, where miles are nautical ones. As on charts, M is the mile and m the metre."""
    number, unit = _split(typed) if isinstance(typed, str) else (typed, "")
    if re.fullmatch(r"(M|(?i:miles?))\.?", unit):
        return as_positive(number)
    return as_positive(_converted(typed, "nm", "Give nautical miles, or a length in m, km or cables."))


def as_length(typed: object, context: Context | None = None) -> float:
    """On charts a capital M is nautical miles, but whoever types in capitals means metres by it."""
    metres = as_amount(_converted(typed, "m", "Give metres, or a length in km, nm or ft."))
    is_capital_m = isinstance(typed, str) and _split(typed)[1].rstrip(".") == "M"
    if is_capital_m and 0 < metres < _TOO_MANY_MILES:
        number = spell(metres)
        cause = f"may be {number} nautical miles ({spell(metres * 1852)} m) or {number} metres"
        raise BadValue(f"{cause}, since it is in M", f"Write {number} nm or {number} m.")
    return metres


def _converted(typed: object, wanted: str, remedy: str) -> object:
    number, unit = _split(typed) if isinstance(typed, str) else (typed, "")
    if not unit:
        return number
    if (factor := ratio(unit, wanted)) is None:
        raise BadValue(f"cannot be in {quoted(unit)}", remedy)
    return _scaled(number, factor)


def _resource_ratio(text: str, typed: object, context: Context) -> Fraction:
    """Where a scenario names no unit, the first that it uses is the mission's."""
    unit = unit_of(text)
    if not context.resource_unit and context.adopts_unit and unit and unit.dimension in RESOURCE_DIMENSIONS:
        context.resource_unit = unit.name
    if context.resource_unit and (factor := ratio(text, context.resource_unit)):
        context.resource_units.add(unit.name if unit else context.resource_unit)
        return factor
    if unit and unit.dimension in ("time", "length"):
        remedy = "Give the fuel or energy that it stands for. To limit a USV's time at sea, give it until."
        raise BadValue(f"is a {unit.dimension} ({quoted(typed)}), but it counts resource", remedy)
    if context.resource_unit:
        cause = f"is in {quoted(text)}, which cannot be converted to {context.resource_unit}"
        raise BadValue(cause, f"Give it in {context.resource_unit}: a mission counts one resource.")
    cause = f"is in {quoted(text)}, but the mission names no unit for its resource"
    raise BadValue(cause, "Give a plain number, or set resource_unit in the scenario.")


@lru_cache(maxsize=65536)
def _split(typed: str) -> tuple[object, str]:
    """The number, still as typed, and its unit. A currency may stand first."""
    if _is_bare(typed) or not (found := _WITH_UNIT.fullmatch(_plain(typed))):
        return typed, ""
    sign, currency, number, unit = found.groups("")
    if currency and not ((known := unit_of(currency)) and known.dimension == "money"):
        return typed, ""
    if currency and ratio(currency, unit):
        unit = ""
    return sign + number, f"{currency}{unit}".strip()


def _is_bare(typed: str) -> bool:
    return typed.replace(".", "", 1).isdecimal()


def _plain(typed: str) -> str:
    # No quantity is this long, and the patterns must not be tried on one that is.
    text = "" if len(typed) > 100 else unicodedata.normalize("NFKC", tidy(typed))
    return " ".join(text.replace("−", "-").split())


def _exact(number: object) -> Fraction:
    # Capped where any factor leaves it too large, so that it stays within a float.
    return Fraction(str(max(-1e30, min(as_number(number), 1e30))))


def _scaled(number: object, factor: Fraction) -> float:
    return float(_exact(number) * factor)


@lru_cache(maxsize=65536)
def _scaled_amount(number: object, factor: Fraction) -> float:
    return as_amount(_scaled(number, factor))


def _seconds_in(text: str) -> Fraction:
    unit = unit_of("min" if text in ("m", "'") else text)
    if unit is None or unit.dimension != "time" or not unit.size:
        raise BadValue(f"cannot be in {quoted(text)}", _TIMES)
    return unit.size


@lru_cache(maxsize=65536)
def _typed_time(typed: str, time_unit: str) -> float:
    if PER_PERSON.search(typed):
        remedy = "Give that as the task's boarding, and as duration what a visit takes besides, or 0."
        raise BadValue(f"is a time for each person ({quoted(typed)})", remedy)
    parts = _time_parts(typed)
    if not parts:
        try:
            return as_amount(typed)
        except BadValue as error:
            raise BadValue(error.cause, _TIMES if "not a number" in error.cause else error.remedy) from None
    sizes = [_seconds_in(unit) for _, unit in parts]
    if sizes != sorted(set(sizes), reverse=True):
        raise BadValue(f"holds more than one time ({quoted(typed)})", _TIMES)
    seconds = sum(_exact(number) * size for (number, _), size in zip(parts, sizes, strict=True))
    return as_amount(float(seconds / _seconds_in(time_unit)))


def _time_parts(typed: str) -> list[tuple[str, str]]:
    """Each figure with its unit: `1:30` gives 1 h and 30 min. A bare number, or other text, gives none."""
    text = "" if _is_bare(typed) else _plain(typed).lower()
    if found := _HOURS_AND_MINUTES.fullmatch(text) or _ISO_DURATION.fullmatch(text):
        fields = zip(found.groups()[:4], ("d", "h", "min", "s"), strict=True)
        return [(number, unit) for number, unit in fields if number]
    if parts := _figures_with_units(text.lstrip("+- ")):
        if text.startswith("-"):
            raise BadValue(f"is negative ({quoted(typed)})", "Give 0 or more.")
        return parts
    if re.fullmatch(r"\d+:\d\d ?m(in\w*)?", text):
        remedy = "Write minutes and seconds as 1 min 30 s, or hours and minutes as 1:30."
        raise BadValue(f"is ambiguous ({quoted(typed)})", remedy)
    return []


def _figures_with_units(text: str) -> list[tuple[str, str]]:
    """The parts of text such as `1 h 30 min`. There are none if it holds anything else, or has no unit."""
    if not text or _PART.sub("", text):
        return []
    parts: list[tuple[str, str]] = _PART.findall(text)
    numbers, units = zip(*parts, strict=True)
    if not units[0]:
        return []
    # In 1h30, the last figure is in the next smaller unit.
    if not units[-1] and (before := unit_of(units[-2])) and before.name in _NEXT_SMALLER:
        parts[-1] = numbers[-1], _NEXT_SMALLER[before.name]
    return parts
