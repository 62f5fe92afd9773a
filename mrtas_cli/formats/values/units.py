"""The units that a quantity may be typed in. A table of our own: pint takes 0.7 s of CPU to start."""

import re
import unicodedata
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from mrtas_cli.formats.values.chinese import simplified


class Unit(NamedTuple):
    """`size` is in the dimension's base unit. Without one, the unit converts to no other.

    A rate is so much `of` a resource's unit, which may be left unsaid, for each `size` seconds.
    """

    dimension: str
    name: str
    size: Fraction | None = None
    of: str = ""


# By dimension: each unit's name and other spellings, and its size. Gallons and tons differ by country.
_TABLE: dict[str, dict[str, str | None]] = {
    "time": {
        "s sec second 秒 秒钟": "1",
        "min minute mn 分钟 分": "60",
        "h hr hour 小时 个小时 时": "3600",
        "d day 天": "86400",
        "week wk": "604800",
    },
    "speed": {
        "kn kt knot 节": "1852",
        "km/h kmh kph kmph": "1000",
        "m/s mps": "3600",
        "cm/s": "36",
        "mph": "1609.344",
    },
    "length": {
        "m metre meter 米": "1",
        "km kilometre kilometer 公里 千米": "1000",
        "nm nmi nauticalmile 海里": "1852",
        "cable": "185.2",
        "ft foot feet": "0.3048",
        "yd yard": "0.9144",
    },
    "energy": {
        "Wh watthour 瓦时": "3600",
        "kWh kilowatthour 千瓦时": "3.6e6",
        "MWh": "3.6e9",
        "J joule": "1",
        "kJ": "1e3",
        "MJ": "1e6",
    },
    "charge": {"Ah": "1", "mAh": "0.001"},
    "volume": {
        "L litre liter ltr 升 公升": "1",
        "mL": "0.001",
        "m³ m3": "1000",
        "US gal usgal usgallon": "3.785411784",
        "imp gal impgal imperialgallon": "4.54609",
        "gal gallon": None,
    },
    "mass": {"kg kilogram 千克 公斤": "1", "g gram": "0.001", "t tonne 吨": "1000", "lb": "0.45359237"},
    "money": {
        **dict.fromkeys(("€ eur euro", "$ usd dollar", "£ gbp", "¥", "kr", "₹ inr", "₩ krw")),
        **dict.fromkeys(("CNY rmb", "JPY", "NOK", "SEK", "DKK", "CHF", "CAD", "AUD", "NZD", "PLN")),
    },
    "share": {"% percent pct": None},
}
_PER_HOUR = {"w": "Wh", "watt": "Wh", "kw": "kWh", "千瓦": "kWh", "mw": "MWh", "lph": "L", "gph": "gal"}
# The currencies that spreadsheets show in letters.
_OTHER_CURRENCIES = re.compile(
    r"(zł|Kč|Ft|lei|лв|руб|р|грн|TL|Fr|R|Rp|RM|Rs|S/|元|円|원|AED|ARS|BGN|BRL|CLP|CZK|EGP|HKD|HUF|IDR|ILS|ISK|"
    r"MXN|MYR|PHP|RON|RUB|SAR|SGD|THB|TRY|TWD|UAH|VND|ZAR)\.?"
)
RESOURCE_DIMENSIONS = ("energy", "charge", "volume", "mass", "money", "share")

_UNITS = {
    spelling.lower(): Unit(
        dimension, re.findall(r"\w+ gal\b|\S+", spellings)[0], (size and Fraction(size)) or None
    )
    for dimension, sizes in _TABLE.items()
    for spellings, size in sizes.items()
    for spelling in re.sub(r"^\w+ gal ", "", spellings).split()
} | {spelling: Unit("rate", f"{of}/h", Fraction(3600), of) for spelling, of in _PER_HOUR.items()}


@lru_cache(maxsize=1024)
def unit_of(text: str) -> Unit | None:
    """In any letter case, singular or plural: `hrs`, `km/h`, `litres an hour`, `per min`."""
    plain = simplified(unicodedata.normalize("NFKC", text[:60]).strip())
    word = re.sub(r"[\s.·-]", "", plain).lower()
    # Without their case, these would be taken for millions, or for a plural.
    if word == "ms" or plain.startswith("mW"):
        return None
    if unit := _UNITS.get(word) or _UNITS.get(word.removesuffix("s")):
        return unit
    if not (halves := re.fullmatch(r"(.*?)\s*(?:/|每|\bper\b|\ban?\b)\s*([^/]+)", plain, re.IGNORECASE)):
        return None
    above, below = unit_of(halves[1]), unit_of(halves[2])
    if below is None or below.dimension != "time" or not below.size:
        return None
    if above and above.dimension == "length" and above.size:
        return Unit("speed", f"{above.name}/{below.name}", above.size * 3600 / below.size)
    of = above.name if above else halves[1]
    return Unit("rate", f"{of}/{below.name}", below.size, of)


@lru_cache(maxsize=256)
def is_currency(text: str) -> bool:
    """Whether it is a currency's sign or code, also one that is no unit of ours, such as zł or HK$."""
    if unit := unit_of(text):
        return unit.dimension == "money"
    has_sign = len(text) <= 4 and any(unicodedata.category(char) == "Sc" for char in text)
    return (has_sign and "/" not in text) or bool(_OTHER_CURRENCIES.fullmatch(text))


def ratio(given: str, wanted: str) -> Fraction | None:
    """How many of `wanted` make one of `given`, if that is known."""
    one, other = unit_of(given), unit_of(wanted)
    if one is None or other is None:
        return (
            Fraction(1) if given.casefold().removesuffix("s") == wanted.casefold().removesuffix("s") else None
        )
    if one == other:
        return Fraction(1)
    return (
        one.size / other.size
        if one.dimension == other.dimension != "rate" and one.size and other.size
        else None
    )
