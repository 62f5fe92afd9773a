"""The mission's clock: its start, and times of day as times since then."""

import re
import unicodedata
from datetime import UTC, date, datetime, time, timedelta, timezone
from typing import NamedTuple

from mrtas_cli.formats.values import BadValue, Context, as_text, numeral, quoted, tidy
from mrtas_cli.formats.values.chinese import simplified
from mrtas_cli.mission.units import LARGEST_VALUE, UNITS_PER_HOUR, spell

_DATE = r"(?:(?P<date>\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{4})(?:,? |T|$))"
_CLOCK = re.compile(
    rf"{_DATE}?(?:(?P<hour>\d\d?)(?:(?P<mark>[:.H]?)(?P<minute>\d\d)(?::(?P<second>\d\d(?:\.\d{{1,9}})?))?)?"
    r" ?(?P<word>[AP]\.?M\.?|H|HRS?|HOURS|LT)?"
    r" ?(?P<zone>(?:UTC|GMT|Z)(?:[+-]\d\d?(?::?\d\d)?)?|[+-]\d\d(?::?\d\d)?)?"
    r" ?\(?(?:\+(?P<days>\d{1,3}(?= ?D)|\d) ?(?:D|DAYS?)?)?\)?)?"
)
# Chinese dates and times of day, each with the form that `_CLOCK` knows.
_CHINESE_FORMS = [
    (re.compile(pattern), plain)
    for pattern, plain in (
        (r"(\d{4}) ?年 ?(\d\d?) ?月 ?(\d\d?) ?[日号] ?", r"\1-\2-\3 "),
        (r"(\d) ?点$", r"\1:00"),
        (r"(\d) ?点半", r"\1:30"),
        (r"(\d) ?点 ?(\d\d) ?分?", r"\1:\2"),
        # Without a date before it, 8时30分 may be a length of time.
        (r"(-\d+ \d+) ?时 ?(\d\d) ?分", r"\1:\2"),
        # 上午12点 may be noon or midnight, so it is not read.
        (r"上午 ?(?!12)(\d[\d:]*)", r"\1 AM"),
        (r"下午 ?([\d:]+)", r"\1 PM"),
        (r"^次日 ?(.+)", r"\1+1D"),
    )
]
_DAY = timedelta(days=1)
# A time of day up to this long before `now` is read as past, unless it would lie before the start.
_JUST_PAST = timedelta(hours=6)
# A time of day that is read as tomorrow's gets a warning if today's lies no further back than this.
_HALF_DAY = timedelta(hours=12)
_ANY_DATE = date(2000, 1, 1)
_LAST_UNIX_TIME = 2**32


class _ClockReading(NamedTuple):
    """`days` counts the midnights since the start, where that was typed."""

    day: date | None
    time: time
    days: int | None = None


def as_start(typed: object) -> datetime | time:
    """`14:30`, `1430`, `2026-03-02 14:30+01:00`, or a Unix time."""
    reading = _reading(as_text(typed))
    if reading is None or reading.days is not None:
        raise BadValue(
            f"is no time of day ({quoted(typed)})", "Write it like 14:30 or 2026-03-02 14:30+01:00."
        )
    return reading.time if reading.day is None else datetime.combine(reading.day, reading.time)


def start_text(start: datetime | time) -> str:
    precision = "auto" if start.second or start.microsecond else "minutes"
    return start.isoformat(" ", precision) if isinstance(start, datetime) else start.isoformat(precision)


def looks_like_clock(typed: object, context: Context) -> bool:
    """Whether it is no number and no length of time, but `14:30`, `1430Z`, `2 pm`, a date or a Unix time."""
    if _is_unix_time(typed):
        return True
    if (
        not isinstance(typed, str)
        or typed.replace(".", "", 1).isdecimal()
        or not (found := _CLOCK.fullmatch(_plain(typed)))
    ):
        return False
    word = found["word"] or ""
    if found["date"] or found["zone"] or found["days"] or word[:1] in ("A", "P", "L"):
        return True
    if found["mark"] == ":":
        return context.start is not None or not word
    # 1525 hrs and 15h25 are times of day only on a mission that has a clock.
    is_spoken = len(found["hour"] or "") == 2 and found["minute"] and found["mark"] == ("" if word else "H")
    return bool(is_spoken) and context.start is not None


def is_time_of_day(text: str, context: Context) -> bool:
    """Whether it is a time on the mission's clock that does not say its day."""
    reading = _reading(text) if context.start is not None and looks_like_clock(text, context) else None
    return reading is not None and reading.day is None and reading.days is None


def clock_time(typed: object, context: Context) -> float:
    """The time since the start. Only with a date can it be negative."""
    text = as_text(typed)
    reading, start = _reading(text), context.start
    if start is None:
        raise _needs_start(text, context)
    if reading is None:
        remedy = "Write a time of day like 14:30 or 01:30+1d, or a time since the start like T+25:30."
        raise BadValue(f"is no time of day ({quoted(text)})", remedy)
    if reading.day and not isinstance(start, datetime):
        remedy = f"Write start: {reading.day} {start_text(start)}, or leave the date out."
        raise BadValue(f"has a date ({quoted(text)}), but start has none", remedy)
    if reading.time.tzinfo and not start.tzinfo:
        remedy = f"Give start its zone, such as {start_text(start)}+01:00, or leave the zone out."
        raise BadValue(f"has a time zone ({quoted(text)}), but start has none", remedy)
    if not reading.day and re.search(r"\d ?-\d", text) and reading.time.utcoffset() != start.utcoffset():
        remedy = "Give one time. For a time zone, write it like 14:30 UTC-5."
        raise BadValue(f"is a span of time, or a time with its zone ({quoted(text)})", remedy)
    began = start if isinstance(start, datetime) else datetime.combine(_ANY_DATE, start)
    since = datetime.combine(reading.day or began, reading.time, reading.time.tzinfo or began.tzinfo) - began
    if reading.day or reading.days is not None:
        since += (reading.days or 0) * _DAY
    else:
        earliest = max(timedelta(), context.now * _unit(context) - _JUST_PAST)
        since = earliest + (since - earliest) % _DAY
    return since / _unit(context)


def doubt_about(typed: object, context: Context) -> str | None:
    """Why a moment that could be read may not be the one that was meant, on a mission with a clock."""
    text, unit = as_text(typed), _unit(context)
    if re.fullmatch(r"\d{3,4}|\d\d?[.,]\d\d", text):
        digits = re.sub(r"\D", "", text).zfill(4)
        clock, number = f"{digits[:2]}:{digits[2:]}", float(text.replace(",", "."))
        if _reading(clock) is None:
            return None
        # The time of day is a likely reading if it is nearer to now than the number taken as a duration.
        # For a decimal such as 14.30, it must be less than six hours ahead.
        is_near = (clock_time(clock, context) - context.now) * unit < (
            number * unit if text.isdecimal() else _JUST_PAST
        )
        if is_near or (text.isdecimal() and len(text) == 4):
            return (
                f"is the bare number {text}, read as {spell(number)} {context.time_unit} after the start. "
                f"Write {clock} for a time of day, or else T+{spell(number)}."
            )
    return doubt_about_day(text, context)


def doubt_about_day(text: str, context: Context) -> str | None:
    """Both readings of a time of day that is read as still to come, but may be one that has passed."""
    # 24:00 can only be the end of a day.
    if not is_time_of_day(text, context) or text.startswith("24"):
        return None
    since, now = clock_time(text, context) * _unit(context), context.now * _unit(context)
    days = _midnights(since, context)
    is_tomorrow = days > _midnights(now, context)
    has_just_passed = since - now >= _DAY - _JUST_PAST
    # The same clock time today lies at most 12 hours before now, or at most 12 hours before the start.
    has_passed_today = is_tomorrow and (since - now >= _HALF_DAY or _HALF_DAY <= since < _DAY)
    if not (has_just_passed or has_passed_today):
        return None
    clock, day = on_clock(since, context), "on the next day" if is_tomorrow else "later in the day"
    if since < _DAY:
        other = f"{_hours(_DAY - since)} before the start"
        remedy = "leave it out or correct it"
    else:
        other = f"{_hours(since - _DAY)} after the start"
        remedy = f"write {clock}+{days - 1}d"
    return (
        f"is {text}, which may be {other}, but is read as that time {day}, {_hours(since)} after the start. "
        f"If that is meant, write {clock}+{days}d. If the earlier time is meant, {remedy}."
    )


def moment_text(moment: float, context: Context) -> float | str:
    """How to write a moment so that it reads back without doubt: on the clock, where that is exact."""
    if context.start is None or not 0 < moment <= LARGEST_VALUE:
        return moment
    if (since := moment * _unit(context)) < _DAY - _JUST_PAST:
        text = on_clock(since, context)
        if doubt_about_day(text, context):
            text += "+1d"
        if not _after_start(since, context).second and clock_time(text, context) == moment:
            return text
    return f"T+{numeral(moment)}" if doubt_about(moment, context) else moment


def _after_start(since: timedelta, context: Context) -> datetime:
    """What the mission's clock shows this long after a start on `_ANY_DATE`."""
    start = context.start.time() if isinstance(context.start, datetime) else context.start
    return datetime.combine(_ANY_DATE, start or time()) + since


def _midnights(since: timedelta, context: Context) -> int:
    return since.days + (_after_start(since % _DAY, context).date() - _ANY_DATE).days


def on_clock(since: timedelta, context: Context) -> str:
    shown = _after_start(since % _DAY, context)
    return f"{shown:%H:%M:%S}".removesuffix(":00")


def _hours(span: timedelta) -> str:
    hours, minutes = divmod(round(span / timedelta(minutes=1)), 60)
    if hours and minutes:
        return f"{hours} h {minutes} min"
    return f"{hours} h" if hours else f"{minutes} min"


def _unit(context: Context) -> timedelta:
    return timedelta(hours=1) / UNITS_PER_HOUR[context.time_unit]


def _plain(text: str) -> str:
    plain = " ".join(unicodedata.normalize("NFKC", tidy(text[:80])).upper().split())
    if not plain.isascii():
        plain = simplified(plain)
        for pattern, replacement in _CHINESE_FORMS:
            plain = pattern.sub(replacement, plain)
    return plain.rstrip()


def _is_unix_time(typed: object) -> bool:
    """Whether it is a whole number of ten digits, which is too large to be a time since the start."""
    if isinstance(typed, str) and len(typed) == 10 and typed.isdecimal():
        typed = int(typed)
    return isinstance(typed, int | float) and LARGEST_VALUE < typed < _LAST_UNIX_TIME and typed % 1 == 0


def _needs_start(text: str, context: Context) -> BadValue:
    if _is_unix_time(text):
        remedy = f"Set start, such as start: {text}, or give the time since the start."
        return BadValue(f"looks like a Unix time ({text}), but the mission has no start", remedy)
    remedy = "For a time of day, give the scenario a start, such as start: 08:00."
    if parts := re.fullmatch(r"(\d+):([0-5]\d)(?::00)?", text):
        minutes = 60 * int(parts[1]) + int(parts[2])
        remedy += f" For a time since the start, write {minutes} min or T+{text}."
    return BadValue(f"is a clock time ({quoted(text)}), but the mission has no start", remedy)


def _reading(text: str) -> _ClockReading | None:
    if _is_unix_time(text):
        moment = datetime.fromtimestamp(int(text), UTC)
        return _ClockReading(moment.date(), moment.timetz())
    found = _CLOCK.fullmatch(_plain(text))
    am_or_pm = (found["word"] or "")[:1] if found else ""
    if not found or not found["hour"] or not (found["minute"] or am_or_pm in ("A", "P")):
        return None
    hour, minute, second = int(found["hour"]), int(found["minute"] or 0), float(found["second"] or 0)
    if am_or_pm in ("A", "P"):
        # An hour such as 13 pm becomes -1, which is refused below.
        noon = 12 if am_or_pm == "P" else 0
        hour = noon + hour % 12 if 1 <= hour <= 12 else -1
    elif found["mark"] == "." and found["hour"] == "0":
        # A spreadsheet's fraction of a day.
        return None
    days = int(found["days"]) if found["days"] else None
    if (hour, minute, second) == (24, 0, 0):
        hour, days = 0, 1 if found["date"] else days
    try:
        of_day = time(hour, minute, int(second), round(second % 1 * 1e6) % 10**6, _zone(found["zone"]))
        return _ClockReading(_date(found["date"]) if found["date"] else None, of_day, days)
    except BadValue:
        raise
    except ValueError:
        return None


def _zone(text: str | None) -> timezone | None:
    if not (offset := re.search(r"([+-])(\d\d?):?(\d\d)?$", text or "")):
        return UTC if text else None
    sign, hours, minutes = offset.groups("0")
    from_utc = timedelta(hours=int(hours), minutes=int(minutes))
    return timezone(-from_utc if sign == "-" else from_utc)


def _date(text: str) -> date:
    """Year first, day first or month first. Raises `BadValue` if day and month could be swapped."""
    first, second, third = map(int, re.split(r"[-/.]", text))
    if first > 31:
        return date(first, second, third)
    if "." in text or first > 12 or first == second:
        return date(third, second, first)
    if second > 12:
        return date(third, first, second)
    remedy = f"Write {third}-{second:02}-{first:02} or {third}-{first:02}-{second:02}."
    raise BadValue(f"has a date with two readings ({text})", remedy)
