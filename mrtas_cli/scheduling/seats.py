"""Seats for groups of persons, some of whom stay on board for several trips in a row.

A flow settles it while everyone needs a seat on one trip only. One who needs several is no unit of any flow,
so the count on such a way is found by branch and bound, with the flow as the bound.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain
from typing import NamedTuple

from mrtas_cli.mission.matching import share_out

# The branching is exponential at worst, so it gives up after this many flows.
MOST_FLOWS = 5000


class Trip(NamedTuple):
    """The part of a route between two landings. A USV's capacity holds for each trip."""

    usv: str
    landings_before: int


# The trips for which persons are on board: that on which they board, and any more until they may be landed.
Way = tuple[Trip, ...]
# For each group, the persons on each of its ways.
Seating = list[Counter[Way]]


class Seats(NamedTuple):
    """Groups go by their number. The ways of a group lie on different USVs, the preferred ones first."""

    counts: Sequence[int]
    ways: Sequence[Sequence[Way]]
    room: Mapping[Trip, float]
    evenly: bool
    # What branching has settled: a group, one of its ways, and the persons on that. They are in none of
    # the fields above any more.
    settled: tuple[tuple[int, Way, int], ...] = ()


def seat_everyone(seats: Seats) -> Seating | None:
    """A seating that overloads no trip, or None if none is found."""
    branches = [iter([seats])]
    for _ in range(MOST_FLOWS):
        while (branch := next(branches[-1], None)) is None:
            branches.pop()
            if not branches:
                return None
        seating = seat_by_flow(branch)
        if [group.total() for group in seating] != list(branch.counts):
            continue
        if culprit := _way_that_overloads(seating, branch.room):
            group, way = culprit
            branches.append(_each_count_on(branch, group, way, seating[group][way]))
            continue
        for group, way, persons in branch.settled:
            seating[group][way] = persons
        return seating
    return None


def seat_by_flow(seats: Seats) -> Seating:
    """As many as fit if each needs a seat only on the fullest trip of their way. Others may overflow."""
    by_trip = [{min(way, key=seats.room.__getitem__): way for way in ways} for ways in seats.ways]
    parts = share_out(seats.counts, [list(ways) for ways in by_trip], seats.room, seats.evenly)
    return [
        Counter({ways[trip]: persons for trip, persons in part.items()})
        for ways, part in zip(by_trip, parts, strict=True)
    ]


def _way_that_overloads(seating: Seating, room: Mapping[Trip, float]) -> tuple[int, Way] | None:
    """A group, and a way of several trips on which some of it pass through an overloaded one."""
    taken = [(group, way) for group, ways in enumerate(seating) for way in ways if ways[way]]
    loads = Counter[Trip]()
    for group, way in taken:
        loads.update(dict.fromkeys(way, seating[group][way]))
    for group, way in taken:
        if len(way) > 1 and any(loads[trip] > room[trip] for trip in way):
            return group, way
    return None


def _each_count_on(seats: Seats, group: int, way: Way, preferred: int) -> Iterator[Seats]:
    """What is left to seat, for each count of the group's persons that can take this way."""
    most = int(min(seats.counts[group], *(seats.room[trip] for trip in way)))
    ways = list(seats.ways)
    ways[group] = [other for other in ways[group] if other != way]
    for persons in chain(range(preferred, -1, -1), range(preferred + 1, most + 1)):
        counts = list(seats.counts)
        counts[group] -= persons
        if ways[group] or not counts[group]:
            room = {**seats.room, **{trip: seats.room[trip] - persons for trip in way}}
            yield Seats(counts, ways, room, seats.evenly, (*seats.settled, (group, way, persons)))
