"""Who takes which seat in a team, and how many of the task's persons each takes on board."""

import numpy as np
from numpy.typing import NDArray

from mrtas_cli.jit import inlined
from mrtas_cli.search.kernels.bundles import RandomState, Ticks
from mrtas_cli.search.kernels.chance import below, uniform
from mrtas_cli.search.routing.bundles import Boats, Nodes, Seats, TeamScratch
from mrtas_cli.search.routing.parameters import TEAMS
from mrtas_cli.search.routing.records import NO_CALL, NO_USV

# `Seat.reached_from` is NO_SEAT if the newcomer would take the seat itself.
NO_SEAT, NOT_REACHED = -1, -2


@inlined
def fill_seats(can_fill: NDArray[np.bool_], team: TeamScratch, size: int, queue: Ticks) -> bool:
    """Give each seat a USV, taking those with the lowest scores. Returns False if a seat stays empty.

    This is bipartite matching by augmenting paths: a newcomer may take a seat whose holder can move on.
    """
    seats, filled = team.seats, 0
    for seat in range(size):
        seats[seat].usv, seats[seat].reached_from = NO_USV, NOT_REACHED
    for newcomer in team.by_score:
        if team.candidates[newcomer].score == np.inf:
            break
        seat, reached = _find_empty_seat(can_fill, seats, size, newcomer, queue)
        if seat == NO_SEAT:
            # The seats that were reached lead nowhere for the next newcomer either, so they stay marked.
            continue
        while seats[seat].reached_from != NO_SEAT:
            vacated = seats[seat].reached_from
            seats[seat].usv = seats[vacated].usv
            seat = vacated
        seats[seat].usv = newcomer
        for index in range(reached):
            seats[queue[index]].reached_from = NOT_REACHED
        filled += 1
        if filled == size:
            return True
    return False


@inlined
def _find_empty_seat(
    can_fill: NDArray[np.bool_], seats: Seats, size: int, newcomer: int, queue: Ticks
) -> tuple[int, int]:
    """Search, breadth first, for an empty seat that the newcomer or a chain of displaced holders can take.

    Returns that seat or NO_SEAT, and the number of seats that were reached, which `queue` lists.
    """
    mover, movers_seat = newcomer, NO_SEAT
    done = reached = 0
    while True:
        for seat in range(size):
            if seats[seat].reached_from == NOT_REACHED and can_fill[seats[seat].node, mover]:
                seats[seat].reached_from = movers_seat
                queue[reached] = seat
                reached += 1
                if seats[seat].usv == NO_USV:
                    return seat, reached
        if done == reached:
            return NO_SEAT, reached
        movers_seat = queue[done]
        mover = seats[movers_seat].usv
        done += 1


@inlined
def share_persons(
    nodes: Nodes, boats: Boats, seats: Seats, size: int, persons: int, can_call: bool, random: RandomState
) -> None:
    """Share a task's persons among its team, beginning at a random seat.

    They first fill the room that the members have on their present trips, and then the room that calls
    would make. At times they count on calls from the start. Any who are left overload the first member.
    """
    first = below(random, size)
    counts_on_calls = can_call and uniform(random) < TEAMS.calls_first_share
    for with_calls in (counts_on_calls, True):
        for turn in range(size):
            seat = seats[(first + turn) % size]
            room = boats[seat.usv].capacity
            if not with_calls:
                node = nodes[seat.before]
                if node.call == NO_CALL:
                    room = nodes[node.next].room
                room -= node.load
            taken = min(persons, max(0, room - seat.boards))
            seat.boards += taken
            persons -= taken
    seats[first].boards += persons
