"""Dates and times, which a workbook stores as a number of days, or in the strict format as ISO 8601 text."""

import re
from collections.abc import Callable
from datetime import datetime, timedelta

from mrtas_cli.formats.tables.grid.sheets import Value
from mrtas_cli.formats.tables.grid.shown import Date, Time
from mrtas_cli.formats.tables.xlsx.format_codes import Section, Token
from mrtas_cli.formats.values import BadValue, numeral, tidy
from mrtas_cli.formats.values.units import unit_of

_DAY = 86_400
# A number of days above this is a date. No duration is so long, and no mission is dated before 1954.
_FIRST_DATE = 20_000
_SECONDS = {"h": 3600, "min": 60, "s": 1}
# Besides the names of the units, these words say only that a time is one.
_TIME_WORDS = {
    "h": r"hrs?|uhr|uur|std|kl|lt|local( time)?|o'clock|[时時点시]|小[时時]|時間|น",
    "min": r"m|['′]|[分분]|分钟|分鐘",
    "s": r"sek|\"|''|″|[秒초]",
}
_ISO = re.compile(r"(?:(\d{4}-\d\d-\d\d)[T ]|T)?(\d\d):(\d\d)(?::(\d\d(?:\.\d+)?))?(Z|[+-]\d\d(?::?\d\d)?)?")


class TimeLayout:
    """A section of a number format that shows a date or a time."""

    def __init__(self, section: Section, is_from_1904: bool) -> None:
        self.first_day = datetime(1904, 1, 1) if is_from_1904 else datetime(1899, 12, 30)
        tokens = section.tokens
        places = [place for place, token in enumerate(tokens) if token.kind in ("time", "elapsed")]
        self.units = _units([tokens[place] for place in places])
        self.is_elapsed = section.has("elapsed")
        self.decimals = (
            min(3, sum(1 for token in tokens if token.kind == "digit")) if "s" in self.units else 0
        )
        self.before, self.after = _words(tokens[: places[0]]), _words(tokens[places[-1] + 1 :])
        # A word that only names the time's own unit is dropped. After a colon only the first unit counts as
        # that, because `12:30 min` in the format h:mm reads like minutes and seconds.
        has_colon = Token("literal", ":") in tokens[places[0] : places[-1]]
        time_units = [unit for unit in self.units if unit != "date"]
        own_units = time_units[:1] if has_colon else time_units
        if self.units[-1] == "date" or any(_names_unit(self.after, unit) for unit in own_units):
            self.after = ""
        if _names_unit(self.before, self.units[0]):
            self.before = ""

    def read(self, days: float) -> Value:
        """A plain time of day is plain text. A `Time` is needed only where the format says more."""
        if "date" in self.units or days > _FIRST_DATE:
            return self._date(days)
        if days < 0 or (days >= 2 and not self.is_elapsed):
            return typed_as_number(days)
        minutes, seconds = divmod(round(days * _DAY, self.decimals), 60)
        hours, minutes = divmod(int(minutes), 60)
        padding = "0" if seconds < 10 else ""
        text = f"{hours}:{minutes:02}:{padding}{numeral(round(seconds, self.decimals))}"
        largest = max(self.units, key=_SECONDS.__getitem__)
        if largest == "h" and hours < 24 and not (self.is_elapsed or self.before or self.after):
            return text
        time = Time(text)
        time.before, time.after = self.before, self.after
        time.largest, time.is_elapsed = largest, self.is_elapsed
        return time

    def _date(self, days: float) -> Date:
        shows_time = any(unit != "date" for unit in self.units)
        if not (shows_time or days % 1) or not _FIRST_DATE < days < 100 * _FIRST_DATE:
            return Date()
        return Date((self.first_day + timedelta(seconds=round(days * _DAY))).isoformat(" "), self.after)


def typed_as_number(days: float) -> BadValue:
    """The fault for a 45 that was typed into a cell for times, which shows it as 0:00."""
    remedy = "A number typed into a cell for times counts in days. Type it like 0:45, or 45 min."
    return BadValue(f"is the number {numeral(days)} shown as a time", remedy)


def iso_moment(stored: str, read_days: Callable[[float], Value]) -> Value:
    """A date cell of the strict format. `read_days` applies its number format to a time with no date."""
    if not (found := _ISO.fullmatch(stored.strip())):
        # A date with no time, or a length of time such as PT1H30M.
        return stored if stored.startswith("P") else Date()
    day, hours, minutes, seconds, zone = found.groups("")
    since_midnight = 3600 * int(hours) + 60 * int(minutes) + float(seconds or 0)
    zone = f" UTC{zone.strip('Z')}" if zone else ""
    # A bare time may be stored on the day before the calendar begins.
    if day >= "1900":
        moment = datetime.fromisoformat(day) + timedelta(seconds=round(since_midnight))
        return Date(moment.isoformat(" ") + zone)
    shown = read_days(since_midnight / _DAY)
    if not isinstance(shown, str) or ":" not in shown:
        shown = f"{hours}:{minutes}:{seconds or '00'}"
    if zone:
        shown = shown if isinstance(shown, Time) else Time(shown)
        shown.after = zone.strip()
    return shown


def _units(parts: list[Token]) -> list[str]:
    """For each part h, min, s or date. An `m` is a month, unless it follows hours or precedes seconds."""
    letters = ["", *(part.text[0].lower() for part in parts), ""]
    units = []
    for part, earlier, letter, later in zip(parts, letters, letters[1:], letters[2:], strict=False):
        is_minutes = part.kind == "elapsed" or (len(part.text) < 3 and (earlier == "h" or later == "s"))
        if letter == "m" and is_minutes:
            units.append("min")
        elif letter in ("h", "s"):
            units.append(letter)
        else:
            units.append("date")
    return units


def _words(tokens: list[Token]) -> str:
    return tidy("".join(token.text for token in tokens if token.kind == "literal")).strip(" :.()")


def _names_unit(word: str, unit: str) -> bool:
    known = unit_of(word)
    is_its_name = known is not None and known.name == unit and word != "S"
    return is_its_name or bool(re.fullmatch(_TIME_WORDS.get(unit, ""), word.lower()))
