"""What a column holds, told from its heading."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from mrtas_cli.formats.keys import OPTION, SWITCH, TASK, USV
from mrtas_cli.formats.values import TIME_UNITS, key_of
from mrtas_cli.formats.values.kinds import COORDINATES

# By role, which is a key's name where the column holds one.
KEYS = {
    **{name: key for record in (COORDINATES, SWITCH, USV, TASK, OPTION) for name, key in record.keys.items()},
    "task": TASK.keys["id"],
    "predecessors": TASK.keys["after"],
}
# The headings that the keys do not declare, in lower case, without punctuation or a unit.
_SPELLINGS = {
    "task": "tasks, activity",
    "id": "id, no, nr, number, task id, task no, task number, taskid",
    "name": "content, usv name",
    "description": "description, task description",
    "usv": "usv, usvs, usv id, usv no, usvid, available usv, boat, boats, vessel",
    "time": "setup time",
    "cost": "cost",
    "predecessors": "predecessor, predecessor ids, predecessor tasks, preceding tasks, dependencies, "
    "prerequisites, precedence, pred, preds",
    "successors": "successors, successor, successor ids, succ",
    "before": "before",
    "after": "after",
    "speed": "speed kn, speed knots",
    "side": "lower upper limit, lower upper, limit, bound",
    "setting": "setting, key, parameter",
    "value": "value",
    # These head a group of columns, each named in the row below.
    "demands": "demand, demands, resource demand, resource demands",
    "capacities": "capacity, capacities, resource capacity, limits",
}
_ROLES = {heading.lower(): role for role, key in KEYS.items() for heading in key.headings} | {
    spelling: role for role, spellings in _SPELLINGS.items() for spelling in spellings.split(", ")
}
# Headings such as "Demand: sonar", which name a capability or a part of the resource.
_PREFIXES = {
    "demand": "demand",
    "resource": "part",
    **dict.fromkeys(("lower limit", "lower", "min"), "lower"),
    **dict.fromkeys(("upper limit", "upper", "max"), "upper"),
}
_PAPER_CAPABILITIES = ("communication", "navigation energy", "sensor payload", "battery consumption")


class Heading(NamedTuple):
    """`name` goes with the roles demand, part, lower, upper, and capability (which may be any of these)."""

    role: str
    name: str = ""
    unit: str = ""


@lru_cache(maxsize=1024)
def heading_of(text: str) -> Heading | None:
    if text[:1].isdigit():
        return None
    prefix, colon, name = text.partition(":")
    if colon and key_of(name) and _words(prefix) in _PREFIXES:
        return Heading(_PREFIXES[_words(prefix)], key_of(name))
    text = unicodedata.normalize("NFKC", text[:80]).lower()
    if heading := _plain_heading(_words(text)):
        return heading
    base, _, last = _words(text).rpartition(" ")
    unit = last if last in TIME_UNITS else ""
    if marked := re.fullmatch(r"(.+?)[(\[/](.+?)[)\]]?[\s*:]*", text, re.DOTALL):
        base, unit = _words(marked[1]), marked[2].strip(" .")
    heading = _plain_heading(base.removesuffix(" in")) if unit else None
    return heading and heading._replace(unit=unit)


def known_spellings() -> list[str]:
    return list(_ROLES)


def _plain_heading(words: str) -> Heading | None:
    if words in _PAPER_CAPABILITIES:
        return Heading("capability", key_of(words))
    return Heading(_ROLES[words]) if words in _ROLES else None


def _words(text: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", text.lower()))
