"""What the number in a workbook's cell stands for, told from how the cell shows it."""

import re
from collections.abc import Callable
from datetime import datetime, timedelta
from functools import partial

from mrtas_cli.formats.tables.sheets import Date, Percentage, Value
from mrtas_cli.formats.values import BadValue, numeral
from mrtas_cli.formats.values.units import unit_of

# Takes the number, and whether the workbook counts days from 1904. None leaves the number as it is.
NumberFormat = Callable[[float, bool], Value] | None

_BUILT_IN = {
    **dict.fromkeys((*range(14, 18), *range(27, 37), *range(50, 59)), "yyyy-mm-dd"),
    **dict.fromkeys((*range(18, 22), 32, 33, 45, 47), "h:mm"),
    **dict.fromkeys((9, 10), "0%"),
    22: "yyyy-mm-dd h:mm",
    46: "[h]:mm",
}
_DAY = 86_400
# No duration is as long as this, and no mission is dated as early.
_FIRST_DATE = 20_000


def number_format(format_id: int, code: str | None) -> NumberFormat:
    typed = (code or _BUILT_IN.get(format_id, "")).partition(";")[0]
    code = re.sub(r'"[^"]*"|\[(?![hms]+\])[^\]]*\]|[\\_*].|general', "", typed.lower()).strip()
    if re.search("[dy]", code) or ("m" in code and not re.search(r"[hs\[]", code)):
        return partial(_date, "h" in code)
    if re.search("[hms]", code):
        return partial(_time, "[" in code)
    if "%" in code:
        return lambda number, _: Percentage(number) if number % 1 else number
    if re.fullmatch("00+", code):
        return lambda number, _: f"{number:0{len(code)}}" if isinstance(number, int) else number
    # A format such as 0.0 "h" shows a unit that the number lacks.
    literal = "".join(quoted or escaped for quoted, escaped in re.findall(r'"([^"]*)"|\\(.)', typed)).strip()
    if (unit := unit_of(literal)) and unit.dimension != "money":
        return lambda number, _: f"{numeral(number)} {literal}"
    return None


def iso_moment(stored: str) -> Value:
    """A cell of the strict format, which stores dates and times as text."""
    return stored[:8] if re.match(r"\d\d:", stored) else Date(stored[:19].replace("T", " ") * ("T" in stored))


def _date(shows_time: bool, days: float, is_from_1904: bool) -> Date:
    if not (shows_time or days % 1) or not _FIRST_DATE < days < 100 * _FIRST_DATE:
        return Date()
    first_day = datetime(1904, 1, 1) if is_from_1904 else datetime(1899, 12, 30)
    return Date((first_day + timedelta(seconds=round(days * _DAY))).isoformat(" "))


def _time(is_elapsed: bool, days: float, is_from_1904: bool) -> Value:
    if days > _FIRST_DATE:
        return _date(True, days, is_from_1904)
    if days < 0 or (not is_elapsed and days >= 1 and not 1 < days < 2):
        remedy = "A number typed into a cell for times counts in days. Type it like 0:45, or 45 min."
        return BadValue(f"is the number {numeral(days)} shown as a time", remedy)
    minutes, seconds = divmod(round(days * _DAY), 60)
    return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
