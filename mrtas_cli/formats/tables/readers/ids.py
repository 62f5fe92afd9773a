"""Lists of tasks or USVs in one cell, by id or by name, including those that Excel took for one number."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property

from mrtas_cli.formats.document import Entry
from mrtas_cli.formats.tables.grid.sheets import Value, text_of
from mrtas_cli.formats.values import ANY_USV, BadValue, ids_in, quoted, split_list

RETYPE = "Format the cell as text and type it again, with a space after each comma."
LINK_REMEDY = "A task can only wait for another to end. Remove it, or add a task or a Release for the wait."
# As in MS Project's Scout[50%].
SHARE_OF_TIME = re.compile(r"\s*\[\d+ ?%\]")

_CHINESE_CONJUNCTION = re.compile(r"\s*[和与與及或]\s*")
_CONJUNCTION = re.compile(rf"\s+(?:and|or|&)\s+|\s*[+/]\s*|{_CHINESE_CONJUNCTION.pattern}", re.IGNORECASE)
_CHOICE = re.compile(" or |或")
# As MS Project and GanttProject write links: 2FS+15 mins, 2SS, 2-FS=P1D.
_LINK = re.compile(
    r"(?P<task>.+?)(?:[\s(:-]*(?P<type>FS|SS|FF|SF)\s*(?P<lag>[-+=>].*?)?\)?|\s*(?P<bare_lag>\+\s*\d.*))"
)


def typed_lists(number: str) -> list[list[str]]:
    """The lists of whole numbers that Excel would have turned into this number.

    With decimal commas it reads a typed `9,11` as 9.11, and drops trailing zeros: `8,10` is 8.1.
    With decimal points it reads `9,110` as 9110.
    """
    if decimal := re.fullmatch(r"(\d+)\.(\d+)", number):
        return [[decimal[1], decimal[2] + "0" * zeros] for zeros in range(6) if int(decimal[2])]
    return [f"{int(number):,}".split(",")] if re.fullmatch(r"[1-9]\d{3,29}", number) else []


class KnownNames:
    """Finds the tasks, USVs or havens that a cell means by an id, a type, or a name that only one has."""

    def __init__(self, ids: Iterable[str], names: Iterable[tuple[str, str]] = ()) -> None:
        self.ids = set(ids)
        owners: dict[str, set[str]] = {}
        for name, owner in names:
            if not name.isdecimal() and name not in self.ids:
                owners.setdefault(name, set()).add(owner)
        self._named = {name: min(some) for name, some in owners.items() if len(some) == 1}
        self._known = self.ids | self._named.keys()

    @classmethod
    def of_fleet(cls, fleet: Mapping[str, Entry]) -> "KnownNames":
        types = (text_of(usv["type"]) for usv in fleet.values() if "type" in usv)
        names = ((text_of(usv["name"]), usv_id) for usv_id, usv in fleet.items() if "name" in usv)
        return cls((*fleet, *types), names)

    @classmethod
    def of_havens(cls, havens: Sequence[Entry]) -> "KnownNames":
        names = ((text_of(haven["name"]), haven["id"]) for haven in havens if "name" in haven)
        return cls((haven["id"] for haven in havens), names)

    def listed(self, value: Value | None) -> list[str] | BadValue:
        """The ids that a cell names. Those that are not known are left for validation to report."""
        if isinstance(value, BadValue):
            return value
        text = text_of(value)
        if text in self.ids and isinstance(value, str):
            return [text]
        # The lists of known ids that Excel would have turned into this number, if it is one.
        readings = [
            ids for ids in typed_lists(text) if len(set(ids)) == len(ids) and self.ids.issuperset(ids)
        ]
        if text in self.ids:
            # A whole number is the id that it looks like, even where its thousands are ids too.
            readings = [[text], *readings] if "." in text else [[text]]
        if len(readings) > 1:
            choices = " or ".join(quoted(", ".join(ids)) for ids in readings)
            return BadValue(f"is the number {text}, which may have been typed as {choices}", RETYPE)
        items = readings[0] if readings else ids_in(text, self._known)
        return items if self.ids.issuperset(items) else [one for item in items for one in self._meant(item)]

    def linked(self, value: Value | None) -> list[str] | BadValue:
        """The tasks that a cell names as predecessors or successors. Only plain links can be honoured."""
        text = text_of(value)
        if _CHOICE.search(text) and any(map(_CHOICE.search, set(ids_in(text, self._known)) - self._known)):
            return BadValue(
                f"is a choice ({quoted(text)})", "A task waits for all that it names. Choose one."
            )
        items = self.listed(value)
        if isinstance(items, BadValue) or self.ids.issuperset(items):
            return items
        tasks = []
        for item in items:
            link = None if item in self.ids else _LINK.fullmatch(item)
            if link and (task := self.one(link["task"])) in self.ids:
                if link["type"] not in (None, "FS"):
                    return BadValue(f"has a link of the type {link['type']} ({quoted(item)})", LINK_REMEDY)
                if re.search("[1-9]", link["lag"] or link["bare_lag"] or ""):
                    return BadValue(f"has a lag ({quoted(item)})", LINK_REMEDY)
                item = task
            tasks.append(item)
        return tasks

    def one(self, item: str) -> str:
        """The id that a single item stands for, or the item itself if it is not known."""
        if item in self.ids:
            return item
        # pandas writes 17 as 17.0 in a column that has blanks.
        whole = text_of(item).removesuffix(".0")
        for spelling in (whole, f"{whole}.0") if whole.isdecimal() else ():
            if spelling in self.ids:
                return spelling
        bare = SHARE_OF_TIME.sub("", item)
        return self._named.get(bare) or self._folded.get(folded(bare)) or item

    def _meant(self, item: str) -> list[str]:
        """The ids in one item of a list, which may join several with `and`, `+` or `/`."""
        if (one := self.one(item)) in self.ids:
            return [one]
        parts = [self.one(part) for part in _CONJUNCTION.split(item)]
        return parts if self.ids.issuperset(parts) else [item]

    @cached_property
    def _folded(self) -> dict[str, str]:
        """The id for each spelling in any letter case. It is empty where two ids fold to one spelling."""
        found: dict[str, str] = {}
        for spelling in self._known:
            meant, key = self._named.get(spelling, spelling), folded(spelling)
            found[key] = meant if found.get(key, meant) == meant else ""
        return found


def folded(text: str) -> str:
    """A form that is the same for two ways to type one word, such as `Scout.` and `SCOUT`."""
    return unicodedata.normalize("NFKC", text).casefold().rstrip(".")


def named_usvs(cells: Iterable[Value]) -> list[str]:
    """The ids in the USV cells of a file that has no fleet table, USV 2 before USV 10."""
    ids: set[str] = set()
    decimals = set()
    for value in set(cells):
        text = text_of(value)
        if isinstance(value, float):
            decimals.add(text)
        elif re.fullmatch(r"[\[(]?\d[\d\s,;/&]*[\])]?", text):
            ids.update(re.findall(r"\d+", text))
        else:
            ids.update(text_of(SHARE_OF_TIME.sub("", item) or item) for item in split_list(text))
    _split_phrases(ids)
    # Where other ids are whole numbers, 4.5 is what Excel made of the list 4,5. Otherwise it stays unknown.
    if any(known.isdecimal() for known in ids):
        for first, second in (text.split(".") for text in decimals):
            ids.update([first] if f"{second}0" in ids else [first, second])
    return in_natural_order(usv for usv in ids if usv.lower() not in ANY_USV)


def _split_phrases(ids: set[str]) -> None:
    """Replace each item such as `S1 and S2` or `S1 S2` by the USVs in it. A name such as `Sea Fox` stays."""
    # Phrases with a space come first, since their parts may show how to split one such as S1/S2.
    for phrase in sorted(ids, key=lambda phrase: (" " not in phrase, phrase)):
        parts = _CONJUNCTION.split(phrase)
        joins_single_words = " " in phrase and all(part and " " not in part for part in parts)
        # Such a character may be part of a name, as in 协和 1, so it splits only what is known to be USVs.
        joins_single_words = joins_single_words and not _CHINESE_CONJUNCTION.search(phrase)
        if len(parts) == 1:
            parts = phrase.split()
        if len(parts) > 1 and (joins_single_words or ids.issuperset(parts) or _are_of_one_series(parts)):
            ids.remove(phrase)
            ids.update(parts)


def _are_of_one_series(words: list[str]) -> bool:
    """Whether they are ids such as S1 and S2, or A and B, which make no name when put together."""
    stems = {word.rstrip("0123456789") for word in words}
    is_numbered = len(stems) == 1 and all(word[:1].isalpha() and word[-1].isdigit() for word in words)
    return is_numbered or all(re.fullmatch("[A-Z]", word) for word in words)


def in_natural_order(ids: Iterable[str]) -> list[str]:
    return sorted(ids, key=lambda text: (re.sub(r"\d+", lambda digits: digits[0].zfill(20), text), text))
