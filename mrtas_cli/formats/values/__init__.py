"""Single values as people type them. Each reader takes text or a number, and raises `BadValue`."""

import difflib
import math
import re
import unicodedata
from collections.abc import Container, Iterable, Mapping
from dataclasses import dataclass, field
from datetime import datetime, time
from decimal import Decimal
from functools import lru_cache
from numbers import Real

from mrtas_cli.formats.values.chinese import simplified
from mrtas_cli.mission.geo import Position
from mrtas_cli.mission.scenario import SPEED_FACTORS, Scenario
from mrtas_cli.mission.units import LARGEST_TOTAL, LARGEST_VALUE, TimeUnit, ticks
from mrtas_cli.mission.units import units as from_ticks
from mrtas_cli.mission.urgency import MOST_URGENCY, PerPerson

NONE_MARKS = frozenset({"", "-", "--", "–", "—", "−", "/", "none", "n/a", "na", "null", "nil", "无", "無"})
# The words that stand for every USV that can do a task.
ANY_USV = ("any", "all", "任意", "全部", "所有", "不限")
TIME_UNITS: dict[str, TimeUnit] = {
    **dict.fromkeys(("s", "sec", "secs", "second", "seconds", "秒"), "s"),
    **dict.fromkeys(("min", "mins", "minute", "minutes", "分", "分钟", "分鐘"), "min"),
    **dict.fromkeys(("h", "hr", "hrs", "hour", "hours", "小时", "小時"), "h"),
}
TRUTHS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}
_SHORT_TRUTHS = {
    **dict.fromkeys(("y", "x", "1", "✓", "✔", "√", "是", "可", "可以", "能", "有"), True),
    **dict.fromkeys(("n", "0", "否", "不", "不可", "不可以", "不能", "没有"), False),
}
# What a word weighs for each person. Each step outweighs a few persons of the step below.
URGENCIES = {
    **dict.fromkeys(("none", "no", "无"), 0),
    **dict.fromkeys(("low", "lowest", "very_low", "minor", "routine"), 1),
    **dict.fromkeys(("低", "较低", "很低", "最低", "次要", "不急"), 1),
    **dict.fromkeys(("normal", "medium", "med", "moderate", "standard"), 3),
    **dict.fromkeys(("中", "中等", "一般", "普通", "正常", "常规"), 3),
    **dict.fromkeys(("high", "urgent", "major", "important"), 10),
    **dict.fromkeys(("高", "较高", "重要", "急", "较急", "加急"), 10),
    **dict.fromkeys(("critical", "highest", "very_high", "immediate", "emergency", "distress"), 30),
    # On the usual scale of 低, 中, 高 and 紧急, the last is the top step.
    **dict.fromkeys(("紧急", "特急", "危急", "非常紧急", "很高", "极高", "最高"), 30),
}
MOST_COUNT = 1_000_000

# No-break spaces become spaces; zero-width spaces and stray byte-order marks go.
_SPACES = {0xA0: " ", 0x2007: " ", 0x202F: " ", 0x200B: None, 0x2060: None, 0xFEFF: None}
_PLAIN_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?", re.IGNORECASE)
_GROUPED_NUMBER = re.compile(r"([+-]?[1-9]\d{0,2}([ ,.'’_])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?")
_LIST_ITEM = re.compile(r'\s*"((?:[^"]|"")*)"\s*(?=[,;，；、|\n]|$)|([^,;，；、|\n]+)')


class BadValue(ValueError):
    """`cause` goes on from the name of the value: "is negative (-3)".

    A reader may also put one into a document in place of a value that it could not read.
    """

    def __init__(self, cause: str, remedy: str) -> None:
        super().__init__(cause, remedy)
        self.cause, self.remedy = cause, remedy


@dataclass
class Context:
    """What a value is read against: the mission's units and clock, and ids that are never taken for lists.

    A time of day is the next one from shortly before `now`. `resource_units` gathers those that were met,
    with "" for a bare number; with `adopts_unit`, the first is the mission's if it names none.
    `replanned_at` is the `now` of a scenario's own progress, from which only a sighting is read.
    """

    time_unit: TimeUnit = "min"
    resource_unit: str = ""
    start: datetime | time | None = None
    now: float = 0
    ids: Container[str] = ()
    usvs: Container[str] = ()
    havens: Mapping[str, Position] = field(default_factory=dict)
    adopts_unit: bool = False
    resource_units: set[str] = field(default_factory=set)
    replanned_at: float = 0

    @classmethod
    def of(cls, scenario: Scenario) -> "Context":
        now = scenario.progress.now if scenario.progress else 0
        havens = {haven.id: haven.position for haven in scenario.havens}
        return cls(scenario.time_unit, scenario.resource_unit, scenario.start, now, havens=havens)


def wrong_shape(value: object, wanted: str) -> BadValue:
    if isinstance(value, BadValue):
        return BadValue(value.cause, value.remedy)
    if value is None:
        return BadValue("has no value", f"Give {wanted}.")
    found = "a mapping" if isinstance(value, dict) else "a list" if isinstance(value, list) else quoted(value)
    return BadValue(f"cannot be {found}", f"Give {wanted}.")


def quoted(value: object) -> str:
    text = value if isinstance(value, str) else str(value)
    return repr(text if len(text) <= 60 else f"{text[:57]}...")


def suggestion(word: str, choices: Iterable[str], cutoff: float = 0.6) -> str:
    """ "Did you mean …?" for the nearest choice, or nothing."""
    folded = {choice.casefold(): choice for choice in choices}
    near = difflib.get_close_matches(word[:100].casefold(), folded, n=1, cutoff=cutoff)
    return f"Did you mean {folded[near[0]]}?" if near else ""


def tidy(text: str) -> str:
    return (text if text.isascii() else text.translate(_SPACES)).strip()


@lru_cache(maxsize=4096)
def key_of(text: str) -> str:
    """`Navigation Energy` and `navigation-energy` are both `navigation_energy`."""
    return re.sub(r"[\s_-]+", "_", tidy(text).lower())


def numeral(value: float) -> str:
    """The shortest text that reads back as exactly this number, with no exponent."""
    if value == int(value):
        return str(int(value))
    shortest = repr(float(value))
    return format(Decimal(shortest), "f") if "e" in shortest else shortest


def as_text(value: object) -> str:
    if isinstance(value, str):
        return tidy(value)
    if isinstance(value, Real) and math.isfinite(value):
        return numeral(value if isinstance(value, int) else float(value))
    raise wrong_shape(value, "text, in quotes if it holds a colon or brackets")


def as_id(value: object) -> str:
    if isinstance(value, str) and value.isalnum():
        return value
    text = as_text(value)
    if not text:
        raise BadValue("is empty", "Give a number or a short name.")
    if not text.isprintable() and any(unicodedata.category(char) in ("Cc", "Zl", "Zp") for char in text):
        raise BadValue(f"holds a line break or control character ({quoted(text)})", "Remove it.")
    return text


def split_list(text: str) -> list[str]:
    """The items of a typed list. An item in double quotes may hold separators."""
    items = (inside.replace('""', '"') or tidy(bare) for inside, bare in _LIST_ITEM.findall(text))
    return [item for item in items if item]


def ids_in(text: str, known: Container[str]) -> list[str]:
    """The ids that a typed list names. A known id is never taken apart."""
    if text in known:
        return [text]
    ids = []
    for item in split_list(text):
        if item in known:
            ids.append(item)
        elif item.lower() not in NONE_MARKS:
            words = [word for word in re.split(r"[\s\[\](){}&/']+", item) if word not in ("", "and")]
            ids += words if all(word in known for word in words) else [item]
    return ids


def listed_ids(texts: Iterable[str], known: Container[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(found for text in texts for found in ids_in(text, known)))


def as_number(value: object) -> float:
    """A finite number; an int where it is whole."""
    if isinstance(value, str):
        number = _parse_number(value)
    elif isinstance(value, int | float):
        number = value
    elif isinstance(value, Real):
        number = float(value)
    else:
        raise wrong_shape(value, "a number")
    if not math.isfinite(number):
        raise BadValue(f"is not finite ({quoted(value)})", "Give an ordinary number.")
    return int(number) if number == int(number) else float(number)


def _parse_number(typed: str) -> float:
    text = unicodedata.normalize("NFKC", tidy(typed)).replace("−", "-")
    if _PLAIN_NUMBER.fullmatch(text):
        return float(text)
    if grouped := _GROUPED_NUMBER.fullmatch(text):
        whole, mark, fraction = grouped.groups()
        if text.count(",") == 1 and mark == "," and fraction is None:
            remedy = f"Write {text.replace(',', '')} or {text.replace(',', '.')}."
            raise BadValue(f"is ambiguous ({quoted(text)})", remedy)
        return float(f"{whole.replace(mark, '')}.{fraction or 0}")
    if _PLAIN_NUMBER.fullmatch(text.replace(",", ".")):
        return float(text.replace(",", "."))
    if text.lower().lstrip("+-.") in ("inf", "infinity", "nan"):
        return math.nan
    raise BadValue(f"is not a number ({quoted(typed)})", "Give a plain number, such as 12 or 7.5.")


def _between_zero_and(largest: int, value: object) -> float:
    number = as_number(value)
    if number < 0:
        raise BadValue(f"is negative ({number:g})", "Give 0 or more.")
    if number > largest:
        raise BadValue(f"is too large ({number:g})", f"The limit is {largest:,}; use a larger unit.")
    return number


def as_figure(value: object) -> float:
    """A speed or a factor, which is kept to its last digit."""
    number = _between_zero_and(LARGEST_VALUE, value)
    if number and not ticks(number):
        raise BadValue(f"is too small ({number:g})", "Give 0.000001 or more, or use a smaller unit.")
    return number


def as_positive(value: object) -> float:
    if not (number := as_figure(value)):
        raise BadValue("is 0", "Give a number above 0.")
    return number


def as_amount(value: object) -> float:
    """A time or a resource, rounded to a tick."""
    return _typed_amount(value) if isinstance(value, str) else from_ticks(ticks(as_figure(value)))


@lru_cache(maxsize=65536)
def _typed_amount(text: str) -> float:
    return from_ticks(ticks(as_figure(text)))


def as_total(value: object) -> float:
    """A time or a resource of the past: a sum, so it may be larger than any one amount."""
    return _between_zero_and(LARGEST_TOTAL, value)


def as_share(value: object) -> float:
    if isinstance(value, str) and (text := tidy(value)).endswith("%"):
        share = float(Decimal(str(as_number(text[:-1]))) / 100)
    else:
        share = as_number(value)
    if not 0 <= share < 1:
        raise wrong_shape(value, "a share from 0 to below 1, such as 0.2 or 20%")
    return share


def as_count(value: object) -> int:
    if isinstance(value, str):
        value = re.sub(r"(?i)(?<=\d) ?(persons?|people|pax|pob|seats?|[人名位])$", "", tidy(value))
        if not re.search(r"\d", value):
            raise BadValue(
                f"is not a number ({quoted(value)})", "Give a whole number, or your best estimate."
            )
    if (count := _between_zero_and(LARGEST_VALUE, value)) % 1 or count > MOST_COUNT:
        raise wrong_shape(count, f"a whole number up to {MOST_COUNT:,}")
    return int(count)


def as_flag(value: object) -> bool:
    if (flag := (TRUTHS | _SHORT_TRUTHS).get(simplified(as_text(value).lower()))) is None:
        raise wrong_shape(value, "yes or no")
    return flag


def as_urgency(value: object) -> float | PerPerson:
    if isinstance(value, str) and value[:1].isalpha():
        if (word := simplified(key_of(value))) not in URGENCIES:
            raise wrong_shape(
                value, "a number, larger for more urgent, or one of: low, normal, high, critical"
            )
        return PerPerson(URGENCIES[word])
    if (urgency := as_amount(value)) > MOST_URGENCY:
        raise wrong_shape(urgency, f"a weight up to {MOST_URGENCY:,}")
    return urgency


def as_sea_state(value: object) -> int:
    if isinstance(value, str):
        value = value.removesuffix("级").removesuffix("級")
    if (state := as_number(value)) not in range(1, len(SPEED_FACTORS) + 1):
        raise wrong_shape(state, f"a whole number from 1 to {len(SPEED_FACTORS)}")
    return int(state)
