"""Counts and lists in messages."""

from collections.abc import Iterable

# What a sentence calls each kind of limit, whichever key or column has set it.
LIMIT_WORDS = {
    "deadline": "deadline",
    "land_by": "landing deadline",
    "until": "time limit",
    "endurance": "endurance",
}


def first_few(items: Iterable[str], most: int, separator: str = ", ") -> str:
    """`a, b, c`, or with more than `most` items `a, b and 7 more`."""
    every = list(items)
    shown = separator.join(every[:most])
    return shown if len(every) <= most else f"{shown} and {len(every) - most:,} more"


def listed(kind: str, names: Iterable[str], most: int = 8) -> str:
    """`task 4`, `tasks 4, 7 and 9`, or the first few and a count."""
    every = list(names)
    if len(every) > most:
        return f"{kind}s {first_few(every, most - 1)}"
    *others, last = every
    return f"{kind}s {', '.join(others)} and {last}" if others else f"{kind} {last}"


def counted(count: int, noun: str) -> str:
    """`1 task`, or `1,200 tasks`."""
    return f"1 {noun}" if count == 1 else f"{count:,} {noun}s"


def usv_phrase(usv: str) -> str:
    """`USV a`, unless the id says so itself."""
    return usv if usv.lower().startswith("usv") else f"USV {usv}"
