"""Which USVs meet a demand, found without comparing each USV with it.

A set of USVs is an integer with a bit for each, so one step narrows a whole fleet by one capability.
"""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import accumulate
from operator import or_

# The lower and the upper limit of each capability that a USV lists.
Limits = Mapping[str, tuple[float, float]]


class Capabilities:
    """An index of a fleet's limits, which agrees with `Usv.meets`. USVs go by their number in the fleet."""

    def __init__(self, fleet: Sequence[Limits]) -> None:
        self._whole_fleet = (1 << len(fleet)) - 1
        lower_limits, upper_limits = defaultdict(list), defaultdict(list)
        for usv, limits in enumerate(fleet):
            for name, (lower, upper) in limits.items():
                lower_limits[name].append((lower, usv))
                # Upper limits are negated, so that "at least the need" becomes "at most minus the need".
                upper_limits[name].append((-upper, usv))
        self._by_lower = {name: _SortedLimits(limits) for name, limits in lower_limits.items()}
        self._by_upper = {name: _SortedLimits(limits) for name, limits in upper_limits.items()}

    def meeting(self, demand: Mapping[str, float]) -> Iterator[int]:
        """The USVs whose limits enclose every need of the demand, in the order of the fleet."""
        usvs = self._whole_fleet
        for name, need in demand.items():
            # The USVs whose limits enclose this need, and all those that list the capability.
            enclosing, listing = 0, 0
            if by_lower := self._by_lower.get(name):
                enclosing = by_lower.at_most(need) & self._by_upper[name].at_most(-need)
                listing = by_lower.all_usvs
            # A USV that does not list a capability meets only a need of 0.
            usvs &= (enclosing | ~listing) if need == 0 else enclosing
        # The last binary digit stands for USV 0.
        return (usv for usv, bit in enumerate(reversed(f"{usvs:b}")) if bit == "1")


class _SortedLimits:
    """One limit of one capability, for each USV that lists it."""

    def __init__(self, limits: Iterable[tuple[float, int]]) -> None:
        usvs_at: dict[float, int] = defaultdict(int)
        for limit, usv in limits:
            usvs_at[limit] |= 1 << usv
        self._limits = sorted(usvs_at)
        # Entry n is the set of the USVs that have one of the n lowest limits.
        self._usvs = list(accumulate((usvs_at[limit] for limit in self._limits), or_, initial=0))
        self.all_usvs = self._usvs[-1]

    def at_most(self, value: float) -> int:
        """The USVs whose limit is at most `value`."""
        return self._usvs[bisect_right(self._limits, value)]
