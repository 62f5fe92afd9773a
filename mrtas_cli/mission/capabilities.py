"""Which USVs meet a demand, found without comparing each USV with it.

A set of USVs is an integer with a bit for each, so one step narrows a whole fleet by one capability.
"""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import accumulate
from operator import or_

Limits = Mapping[str, tuple[float, float]]


class Capabilities:
    """Agrees with `Usv.meets`. USVs go by their number in the fleet."""

    def __init__(self, fleet: Sequence[Limits]) -> None:
        self._everyone = (1 << len(fleet)) - 1
        listed = defaultdict(list)
        for usv, limits in enumerate(fleet):
            for name, (lower, upper) in limits.items():
                listed[name].append((usv, lower, upper))
        self._lower = {name: _Ladder((lower, usv) for usv, lower, _ in rows) for name, rows in listed.items()}
        # Negated, since a need is at most an upper limit if its negative is at least the limit's.
        self._upper = {
            name: _Ladder((-upper, usv) for usv, _, upper in rows) for name, rows in listed.items()
        }

    def meeting(self, demand: Mapping[str, float]) -> Iterator[int]:
        usvs = self._everyone
        for name, need in demand.items():
            enclosing, listing = 0, 0
            if lower := self._lower.get(name):
                enclosing, listing = lower.up_to(need) & self._upper[name].up_to(-need), lower.everyone
            # A USV that does not list a capability meets only a need of 0.
            usvs &= enclosing | ~listing if need == 0 else enclosing
        return (usv for usv, bit in enumerate(reversed(f"{usvs:b}")) if bit == "1")


class _Ladder:
    """USVs in the order of one limit."""

    def __init__(self, limits: Iterable[tuple[float, int]]) -> None:
        usvs_at: dict[float, int] = defaultdict(int)
        for limit, usv in limits:
            usvs_at[limit] |= 1 << usv
        self._rungs = sorted(usvs_at)
        self._usvs = list(accumulate((usvs_at[limit] for limit in self._rungs), or_, initial=0))
        self.everyone = self._usvs[-1]

    def up_to(self, value: float) -> int:
        """The USVs whose limit is at most `value`."""
        return self._usvs[bisect_right(self._rungs, value)]
