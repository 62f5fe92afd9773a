"""Who does a task: lists of USVs in which a type stands for all its boats, and teams."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from mrtas_cli.formats.limits import MOST_TEAM
from mrtas_cli.formats.values import BadValue, Context, as_count, as_id, as_text, ids_in, quoted, wrong_shape
from mrtas_cli.mission.scenario import Usv

_TEAM = "a count of USVs, or a list with an id or type for each member"


class Fleet:
    """The words that name USVs. An id wins over a type, which matches in any letter case."""

    def __init__(self, usvs: Iterable[Usv]) -> None:
        self.ids: set[str] = set()
        self.types: dict[str, list[str]] = {}
        for usv in usvs:
            self.ids.add(usv.id)
            if usv.type:
                self.types.setdefault(usv.type.casefold(), []).append(usv.id)

    def __contains__(self, word: object) -> bool:
        return word in self.ids or str(word).casefold() in self.types

    def boats(self, words: Iterable[str]) -> tuple[str, ...]:
        """Each once. A word that names none stays, for the rules to report."""
        return tuple(
            dict.fromkeys(usv for text in words for word in self._words(text) for usv in self._named(word))
        )

    def spread(
        self, entries: Sequence[str | tuple[str, ...]], subjects: Sequence[object] = ()
    ) -> Iterator[tuple[int, Sequence[str]]]:
        """Each entry's number with the USVs of each of its words.

        An entry's subject is what it is about, such as the pair of tasks of a switching time. On one
        subject, a USV's own entry beats its type's.
        """
        listed = [
            [word for text in ([entry] if isinstance(entry, str) else entry) for word in self._words(text)]
            for entry in entries
        ]
        subjects = subjects or [None] * len(entries)
        own: dict[object, set[str]] = {}
        for subject, words in zip(subjects, listed, strict=True):
            if ids := self.ids.intersection(words):
                own.setdefault(subject, set()).update(ids)
        for number, (subject, words) in enumerate(zip(subjects, listed, strict=True)):
            for word in words:
                boats = self._named(word)
                if word not in self.ids and subject in own:
                    boats = [usv for usv in boats if usv not in own[subject]]
                yield number, boats

    def _words(self, text: str) -> list[str]:
        return ids_in(text, self) or [text]

    def _named(self, word: str) -> list[str]:
        return [word] if word in self.ids else self.types.get(word.casefold(), [word])


def as_usvs(typed: Any, context: Context) -> str | tuple[str, ...]:
    """As typed: `Fleet.spread` makes single ids of it."""
    return tuple(map(as_id, typed)) if isinstance(typed, list) and typed else as_id(typed)


def as_team(typed: Any, context: Context) -> int | tuple[tuple[str, ...], ...]:
    """`2`, `[tug, [rib, launch]]`, or in one piece `tug + rib/launch` and `2 x tug`."""
    if not isinstance(typed, list):
        text = as_text(typed)
        if re.fullmatch(r"[+-]?[\d.]+( ?(boats?|usvs?|vessels?|[艘条條]))?", text, re.IGNORECASE):
            if not 1 <= (count := as_count(re.sub(r"[^\d.+-]", "", text))) <= MOST_TEAM:
                raise wrong_shape(count, f"a count of USVs from 1 to {MOST_TEAM}")
            return count
        typed = [text] if text in context.usvs else re.split(r"\s*(?:[+,;&＋，；、]|\sand\s)\s*", text)
    members = [role for member in typed for role in _roles(member, context)]
    if not members or not all(members):
        raise BadValue("has no members" if not members else "has a member without a USV", f"Give {_TEAM}.")
    if len(members) > MOST_TEAM:
        raise BadValue(f"has too many members: the limit is {MOST_TEAM}", "Split the task.")
    return tuple(members)


def _roles(member: Any, context: Context) -> list[tuple[str, ...]]:
    if isinstance(member, list):
        return [tuple(map(as_id, member))]
    if isinstance(member, dict):
        raise BadValue(f"cannot hold a mapping ({quoted(', '.join(member))})", f"Give {_TEAM}.")
    if (text := as_text(member)) in context.usvs:
        return [(text,)]
    several = re.fullmatch(r"(\d{1,3}) ?[x×*] ?(.+)", text)
    words = re.split(r"\s*(?:[/|]|\sor\s)\s*", several[2] if several else text)
    return [tuple(filter(None, words))] * (int(several[1]) if several else 1)
