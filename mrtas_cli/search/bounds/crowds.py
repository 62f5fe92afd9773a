"""How soon the USVs can take a whole crowd on board, if they do nothing else."""

import heapq
from collections.abc import Iterator
from itertools import count, islice

import numpy as np

from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.search.bounds.bulk_legs import Ticks
from mrtas_cli.search.bounds.least_legs import LeastLegs


def room_on(problem: Problem) -> Ticks:
    """For how many more persons at once each USV can ever have room."""
    on_board = [0 if problem.scenario.havens else origin.on_board for origin in problem.origins]
    return np.asarray(np.maximum(0, np.array(problem.capacities) - on_board))


def earliest_end_of_crowd(legs: LeastLegs, crowd: int, starts: Ticks) -> int:
    """The soonest that the crowd's last person can be on board, if each USV begins at its time in `starts`.

    The result is 0 if the USVs lack the room for them all, since `limits` reports that as a cause of its own.
    """
    problem, room = legs.problem, room_on(legs.problem).tolist()
    turnarounds = legs.turnaround(crowd).tolist() if problem.scenario.havens else [None] * len(room)
    ends_by_usv = [
        _boarding_ends(int(starts[usv]), work.duration, problem.boardings[crowd], room[usv], turnarounds[usv])
        for usv, work in problem.options[crowd].items()
        if room[usv]
    ]
    return next(islice(heapq.merge(*ends_by_usv), problem.persons[crowd] - 1, None), 0)


def _boarding_ends(
    start: int, duration: int, boarding: int, room: int, turnaround: int | None
) -> Iterator[int]:
    """When one USV can have taken its first person, its second, and so on.

    Once it is full, it is away for `turnaround`. With None it has nowhere to land them, and takes no more.
    """
    time = start + duration
    for taken in count(1):
        time += boarding
        yield time
        if taken % room == 0:
            if turnaround is None:
                return
            time += turnaround + duration
