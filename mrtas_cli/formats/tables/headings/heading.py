"""A heading taken apart: the words that say what a column holds, and marks such as a unit."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from mrtas_cli.formats.tables.headings.spellings import IMPLIED_MARKS, MEANINGS, Meaning
from mrtas_cli.formats.values import key_of
from mrtas_cli.formats.values.chinese import HAN, simplified
from mrtas_cli.formats.values.units import unit_of

# Headings such as "Demand: sonar", which name a capability or a part of the resource.
_PREFIXES = {
    **dict.fromkeys(("demand", "需求"), "demand"),
    **dict.fromkeys(("resource", "资源"), "part"),
    **dict.fromkeys(("lower limit", "lower", "min", "下限"), "lower"),
    **dict.fromkeys(("upper limit", "upper", "max", "上限"), "upper"),
}
# The paper's tables head these columns with the bare name of the capability.
_PAPER_CAPABILITIES = ("communication", "navigation energy", "sensor payload", "battery consumption")
_KNOWN = {words for meanings in MEANINGS.values() for words in meanings}
# Chinese has no spaces, so a word also ends where the script changes.
_WORD = re.compile(rf"[{HAN}]+|[^\W_{HAN}]+")
_BRACKETS = re.compile(r"[(\[{【]([^)\]}】]*)[)\]}】]?")
_HEDGES = ("estimated", "est", "expected", "planned", "approx", "average", "avg", "total")
_ESTIMATE = re.compile(rf"({'|'.join(_HEDGES)})[\W_]+|预计|预估|估计|计划|平均", re.IGNORECASE)
_FIRST_WORDS = {words.split()[0] for words in (*_KNOWN, *_PREFIXES, *_PAPER_CAPABILITIES, *_HEDGES)}
_KNOWN_FIRST_WORD = re.compile(rf"(?i:{'|'.join(sorted(_FIRST_WORDS))})(?![a-z\d])")
# What follows the known words is a mark if it is set off like this, or is a unit.
_MARK = re.compile(
    r"(?i)\s*([/,:;\n°%]|[-–—]\s|[\s_](in|per|deg|degrees)([\s_]|$)"
    r"|[\s_]([nsew]|north|south|east|west|dd|ddm|dms|nmea|utc|h+[:.]?mm([:.]?ss)?|mm?[:.]ss"
    r"|d+[. ]?mm[ .ms]*)$)"
)
_SEPARATOR = r"(?:,|[^\w,]{1,3}|_)"
# Hours, minutes and seconds, or two of them: h:mm, h.mm, hhmmss, min:sec.
TIME_NOTATION = re.compile(
    rf"(?=h|.*{_SEPARATOR}s|mmss)(?:(?P<h>hh?|hrs?|hours?){_SEPARATOR}?)?(?P<min>mm?|mins?|minutes?)"
    rf"(?:{_SEPARATOR}?(?P<s>ss?|secs?|seconds?))??",
    re.IGNORECASE,
)


class Heading(NamedTuple):
    # The known spelling, in lower case. With a `name`, it is the role instead: demand, part, lower, upper, or
    # capability, which may turn out to be any of those.
    words: str
    # The capability or the part of the resource, such as the sonar of Demand: sonar.
    name: str = ""
    # What stands in brackets or after the words, such as a unit.
    marks: tuple[str, ...] = ()
    # Whether a hedge such as Estimated makes its role a likely one only.
    is_loose: bool = False
    # What tells apart the columns that share a role: the 2 of Predecessor 2, or the S1 of Duration S1.
    member: str = ""

    def meaning(self, kind: str) -> Meaning | None:
        """What it means in a table of that kind."""
        if self.name:
            return Meaning(False, 0, self.words) if kind in ("tasks", "usvs") else None
        meaning = MEANINGS.get(kind, {}).get(self.words)
        return meaning._replace(is_loose=True) if meaning and self.is_loose else meaning


@lru_cache(maxsize=4096)
def heading_of(text: str) -> Heading | None:
    """The text taken apart, or None if no kind of table knows it as a heading."""
    # Most cells are no heading, and show it in their first letters.
    if text[:1].isdigit() or (
        text[:2].isascii() and text[:2].isalnum() and not _KNOWN_FIRST_WORD.match(text)
    ):
        return None
    prefix, colon, name = text.replace("：", ":", 1).partition(":")
    if colon and key_of(name) and words_of(prefix) in _PREFIXES:
        return Heading(_PREFIXES[words_of(prefix)], key_of(name))
    text = simplified(unicodedata.normalize("NFKC", text.replace("º", "°"))) if len(text) <= 120 else ""
    heading = _plain_heading("no" if text == "#" else words_of(text))
    has_sign_as_unit = re.search("[$€£¥%]", text)
    if heading and not has_sign_as_unit:
        return heading
    marks = [mark.strip() for mark in _BRACKETS.findall(text) if mark.strip()]
    bare = _BRACKETS.sub(" ", text).strip()
    if heading := _marked_heading(bare, marks):
        return heading
    estimate = _ESTIMATE.match(bare)
    heading = _marked_heading(bare[estimate.end() :], marks) if estimate else None
    return heading and heading._replace(is_loose=True)


def _marked_heading(text: str, marks: list[str]) -> Heading | None:
    """The longest known beginning of the text, if what follows it is a mark, as in `Duration in hours`."""
    for word in reversed(list(_WORD.finditer(text))[:6]):
        if heading := _plain_heading(words_of(text[: word.end()])):
            tail = text[word.end() :].rstrip("*:?#.! \n")
            mark = re.sub(r"(?i)^[\s_,:;–—-]*(in[\s_])?", "", tail).replace("_", " ").strip()
            if not mark or _MARK.match(tail) or unit_of(mark) or _translates(mark, heading):
                others = (other for other in (mark, *marks) if other and not _translates(other, heading))
                return _with_marks(heading, tuple(dict.fromkeys(others)))
    return None


def _translates(text: str, heading: Heading) -> bool:
    """Whether the text says the same as the heading in the other language, as in `纬度 Latitude`."""
    if text.isascii() == heading.words.isascii() or unit_of(text):
        return False
    other = _plain_heading(words_of(text))
    return other is not None and not _roles(heading).isdisjoint(_roles(other))


def _roles(heading: Heading) -> set[str]:
    """What it may stand for in any kind of table. Roles that stand in for one another count as one."""
    roles = (meaning.role for kind in MEANINGS if (meaning := heading.meaning(kind)))
    return {"id" if role in ("task", "usv", "haven", "name", "description") else role for role in roles}


def _with_marks(heading: Heading, marks: tuple[str, ...]) -> Heading:
    """Add marks to a heading that may imply one of its own.

    Hours (est.) is still in hours, and Lon/Lat (WGS84) still in that order. Only a unit replaces a unit.
    """
    words = (word for mark in marks for word in (mark, *re.split(r"[,;\s]+", mark)))
    has_unit = any(unit_of(word) or TIME_NOTATION.fullmatch(word) for word in words)
    implied = unit_of(heading.marks[0]) if heading.marks else None
    # The mark on a resource may be any word, as in Litres (diesel), and then names the mission's unit.
    is_replaced = implied is not None and (has_unit or implied.dimension != "time")
    return heading._replace(marks=marks if is_replaced else (*heading.marks, *marks))


def _plain_heading(words: str) -> Heading | None:
    """The heading that consists of exactly these words, if we know one."""
    if words in _PAPER_CAPABILITIES:
        return Heading("capability", key_of(words))
    implied = (IMPLIED_MARKS[words],) if words in IMPLIED_MARKS else ()
    return Heading(words, marks=implied) if words in _KNOWN else None


def words_of(text: str) -> str:
    """`Sea-State`, `sea_state` and `SeaState` are all `sea state`."""
    words = " ".join(_WORD.findall(simplified(text).lower()))
    if words in _KNOWN or text.islower():
        return words
    split = " ".join(_WORD.findall(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text).lower()))
    return split if split in _KNOWN else words
