"""Columns that share one role: Predecessor 1 and Predecessor 2, or Duration USV 1 and Duration USV 2.

Such columns are a *family*. The part of a heading that tells them apart, such as `USV 1`, is its *member*.
"""

import re
import unicodedata
from collections.abc import Mapping
from functools import lru_cache

from mrtas_cli.formats.tables.grid.sheets import Value
from mrtas_cli.formats.tables.headings.heading import TIME_NOTATION, Heading, heading_of
from mrtas_cli.formats.tables.layout.table import Table
from mrtas_cli.formats.values.chinese import HAN
from mrtas_cli.formats.values.units import unit_of

# A member that says it is a USV, as in Duration USV 1 or Cost of boat Alpha.
NAMED_USV = re.compile(
    r"(?:usv|asv|boat|vessel|vehicle|machine)(?:[\s_#.:-]+|(?=\d))(?P<id>.+)", re.IGNORECASE
)
# A member that looks like the id of one, such as S1 or RIB-2.
CODED_USV = re.compile(r"[A-Za-z]{1,4}-?\d")

_LINK_ROLES = ("predecessors", "successors")
_NUMBER = re.compile(r"\d{1,3}(st|nd|rd|th)?|[a-f]|first|second|third|fourth|fifth", re.IGNORECASE)
_BRACKETS = re.compile(r"[(\[]([^)\]]*)[)\]]")
# Where a title may be cut into a known heading and a member.
_CUT = re.compile(r"[\s_:,.#/–—-]+(?:(?:on|by|for|of|with|no\.?)[\s_]+)?", re.IGNORECASE)


def family_headings(cells: Mapping[int, Value], known: Mapping[int, Heading]) -> dict[int, Heading]:
    """The headings with a `member` in a row of titles. `known` are those that can be read one by one."""
    roles = {column: _role(heading) for column, heading in known.items()}
    if {"task", "id", "name"}.isdisjoint(roles.values()):
        return {}
    titles = ((column, title) for column, title in cells.items() if isinstance(title, str))
    found = {column: heading for column, title in titles if (heading := _with_member(title))}
    links = {
        column: heading
        for column, heading in found.items()
        if _role(heading) in _LINK_ROLES and _NUMBER.fullmatch(heading.member)
    }
    single_roles = {role for column, role in roles.items() if column not in found}
    # A column of USVs rules out columns for each USV. So does a single Duration beside a heading such as
    # Resource: boat hire, which names a part of the resource and no boat.
    if "usv" in single_roles or ("duration" in single_roles and "part" in roles.values()):
        return links
    return links | _option_headings(found, single_roles)


def _option_headings(found: dict[int, Heading], single_roles: set[str]) -> dict[int, Heading]:
    """The headings that give each USV columns of its own.

    Start time and End time must not pass for the times of two USVs. So the members must look like USVs, or
    each must have a resource or a USV as well as a duration.
    """
    durations, resources, usvs = (
        {column: heading for column, heading in found.items() if _role(heading) == role}
        for role in ("duration", "resource", "usv")
    )
    with_duration, with_resource, with_usv = (
        {heading.member.casefold() for heading in family.values()} for family in (durations, resources, usvs)
    )
    if "duration" in single_roles:
        is_for_usvs = not durations and all(map(NAMED_USV.fullmatch, with_resource))
        return resources if is_for_usvs and len(with_resource) > 1 else {}
    if len(with_duration) > 1 and with_duration == with_usv:
        return durations | resources | usvs
    are_usvs = all(NAMED_USV.fullmatch(member) or CODED_USV.fullmatch(member) for member in with_duration)
    if (with_duration and are_usvs) or (len(with_duration) > 1 and with_duration == with_resource):
        return durations | {
            column: heading
            for column, heading in resources.items()
            if heading.member.casefold() in with_duration
        }
    return {}


def _role(heading: Heading) -> str:
    meaning = heading.meaning("tasks")
    role = meaning.role if meaning else ""
    return "duration" if role == "time" else role


@lru_cache(maxsize=4096)
def _with_member(title: str) -> Heading | None:
    """`Duration USV 1 (h)`, `USV 1 duration` and `Duration (USV 1)` are all the duration of `USV 1`."""
    if len(title) > 80 or _is_plain(title):
        return None
    title = unicodedata.normalize("NFKC", title)
    bare, marks = " ".join(_BRACKETS.sub(" ", title).split()), _BRACKETS.findall(title)
    # Each reading is the words of a heading, a member, and the marks that are left.
    cuts = [(bare[: cut.start()], bare[cut.end() :], marks) for cut in _CUT.finditer(bare)]
    readings = [*reversed(cuts), *((right, left, marks) for left, right, _ in cuts)]
    readings += [(bare, mark, [other for other in marks if other != mark]) for mark in marks]
    if (numbered := re.fullmatch(rf"(.*[a-z{HAN}])(\d+)", bare)) and _is_plain(numbered[1]):
        readings.append((numbered[1], numbered[2], marks))
    # USV 1 duration is a duration rather than a USV.
    for roles in (("duration", "resource", *_LINK_ROLES), ("usv",)):
        for words, member, other_marks in readings:
            heading = heading_of(" ".join([words, *(f"({mark})" for mark in other_marks)]))
            if heading and _role(heading) in roles and _is_plain(words) and _is_member(member):
                sure_words = "duration" if _role(heading) == "duration" else heading.words
                return Heading(sure_words, marks=heading.marks, member=member.strip())
    return None


def _is_plain(words: str) -> bool:
    """Whether the words are a heading with at most a unit. `Time: USV` is not, as it has part of a member."""
    heading = heading_of(words)
    return heading is not None and not heading.name and not any(map(_is_member, heading.marks))


def _is_member(text: str) -> bool:
    return bool(text.strip()) and not unit_of(text) and not TIME_NOTATION.fullmatch(text)


def option_columns(table: Table) -> dict[str, dict[str, int]]:
    """By member, its columns for the usv, the duration and the resource. Empty in other layouts."""
    members: dict[str, dict[str, int]] = {}
    spellings: dict[str, str] = {}
    if table.kind != "tasks":
        return members
    for column, heading in sorted(table.headings.items()):
        if heading.member and (role := _role(heading)) not in _LINK_ROLES:
            member = spellings.setdefault(heading.member.casefold(), heading.member)
            members.setdefault(member, {}).setdefault(role, column)
    return members


def join_link_columns(table: Table) -> None:
    """Record that Predecessor 2, Predecessor 3 and so on continue the list of the first such column."""
    if table.kind != "tasks" or "task" not in table.columns:
        return
    for role in _LINK_ROLES:
        if (first := table.columns.get(role)) is None:
            continue
        words = table.headings[first].words.removesuffix("s")
        columns = [
            column
            for column, heading in sorted(table.headings.items())
            if _role(heading) == role and (heading.member or heading.words.removesuffix("s") == words)
        ]
        if len(columns) < 2 or any(table.headings[column].marks for column in columns):
            continue
        table.used.update(columns)
        table.continuations[first] = [column for column in columns if column != first]
