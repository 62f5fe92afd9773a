"""When a target was seen. Unlike any other moment it lies in the past, perhaps before the mission's start."""

import re
from dataclasses import replace
from datetime import timedelta

from mrtas_cli.formats.values import BadValue, Context, as_text, numeral, quoted
from mrtas_cli.formats.values.clock import clock_time, is_time_of_day, looks_like_clock, on_clock
from mrtas_cli.formats.values.quantities import as_moment, as_time
from mrtas_cli.mission.units import UNITS_PER_HOUR, spell, ticks, units

MOST_DAYS_BEFORE = 30
# A time of day up to this many hours ahead is taken for a slip, and not for that time on the day before.
_HOURS_AHEAD = 6
# One that is read as more than this many hours ago gets a warning.
_HOURS_BACK = 12


def as_sighting(typed: object, context: Context) -> float:
    """`23:05`, `23:05-1d`, `-15 min`, `T-0:15`, `15 min ago`, `now`, or any moment.

    It is negative if it lies before the start.
    """
    seen = units(ticks(_since_start(as_text(typed), context)))
    if seen < -MOST_DAYS_BEFORE * _day(context):
        cause = f"is more than {MOST_DAYS_BEFORE} days before the start ({quoted(typed)})"
        raise BadValue(cause, "Correct it, or the mission's start.")
    return seen


def _since_start(text: str, context: Context) -> float:
    if text.lower() in ("now", "just now"):
        return _present(context)
    if before := re.fullmatch(r"(?i)t? ?[-−–] ?(.+)|(.+?) before (?:the )?start", text):
        return -as_time(before[1] or before[2], context)
    if ago := re.fullmatch(r"(?i)(.+?)(?: ago|以?前)", text):
        return _present(context) - as_time(ago[1], context)
    earlier_day = re.fullmatch(r"(?i)(.+?) ?\(?[-−–](\d{1,3}) ?d(?:ays?)?\)?", text)
    if earlier_day and is_time_of_day(earlier_day[1], context):
        return _on_first_day(earlier_day[1], context) - int(earlier_day[2]) * _day(context)
    if is_time_of_day(text, context):
        latest = _present(context) + _HOURS_AHEAD * UNITS_PER_HOUR[context.time_unit]
        return latest - (latest - clock_time(text, context)) % _day(context)
    if looks_like_clock(text, context):
        return clock_time(text, context)
    try:
        return as_moment(text, context)
    except BadValue as error:
        # The remedy for other moments offers times after the start, which a sighting seldom is.
        raise BadValue(error.cause, _remedy(context)) from None


def doubt_about_sighting(typed: object, context: Context) -> str | None:
    """Why a sighting that could be read may not be the one that was meant."""
    text = as_text(typed)
    if bare := re.fullmatch(r"([01]\d|2[0-3])[.,]?([0-5]\d)", text):
        reading = f"is the bare number {text}, read as that many {context.time_unit} after the start"
        return f"{reading}. Write {bare[1]}:{bare[2]} for a time of day, or else T+{text}."
    if not is_time_of_day(text, context):
        return None
    seen = as_sighting(text, context)
    if (hours := (_present(context) - seen) / UNITS_PER_HOUR[context.time_unit]) <= _HOURS_BACK:
        return None
    return (
        f"is {text}, which is read as {hours:.1f} hours ago. If that is meant, write {_dated(seen, context)}."
    )


def sighting_text(seen: float, context: Context) -> float | str:
    """How to write it so that it reads back without doubt: on the clock, where that is exact."""
    if context.start is None:
        return seen
    if abs(seen) < MOST_DAYS_BEFORE * _day(context):
        text = _clock(seen, context)
        if as_sighting(text, context) == seen and not doubt_about_sighting(text, context):
            return text
    return f"T{'-' if seen < 0 else '+'}{numeral(abs(seen))}"


def fault_in_sighting(seen: float, context: Context) -> tuple[str, str] | None:
    """The cause and remedy, if it lies in the future."""
    present = _present(context)
    if ticks(seen) <= ticks(present):
        return None
    cause = f"is {spell(seen - present)} {context.time_unit} after {'now' if present else 'the start'}"
    remedy = _remedy(context)
    if context.start is not None and seen - present < _day(context):
        remedy += f" If the day before is meant, write {_dated(seen - _day(context), context)}."
    return cause, remedy


def _remedy(context: Context) -> str:
    example = "15 min ago"
    if context.start is not None:
        example = f"{_clock(_present(context), context)} or {example}"
    return f"Give when the target was at its position, such as {example}, or leave seen out."


def _present(context: Context) -> float:
    return max(context.now, context.replanned_at)


def _day(context: Context) -> float:
    return 24 * UNITS_PER_HOUR[context.time_unit]


def _clock(moment: float, context: Context) -> str:
    seconds = round(3600 * moment / UNITS_PER_HOUR[context.time_unit])
    return on_clock(timedelta(seconds=seconds), context)


def _on_first_day(time_of_day: str, context: Context) -> float:
    """That time on the day of the start, which may be before the start."""
    return clock_time(f"{time_of_day} +0d", replace(context, now=0))


def _dated(moment: float, context: Context) -> str:
    """The time of day with the days since that of the start, as in 23:05-1d."""
    clock = _clock(moment, context)
    return f"{clock}{round((moment - _on_first_day(clock, context)) / _day(context)):+}d"
