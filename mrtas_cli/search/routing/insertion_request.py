"""What an insertion is asked to do, and what it answers."""

from typing import NamedTuple

from mrtas_cli.jit import inlined
from mrtas_cli.search.routing.records import (
    NO_CALL,
    NO_NODE,
    BoatRecord,
    Node,
    RescueNode,
    TaskRecord,
)
from mrtas_cli.search.routing.route_legs import RouteLeg


class InsertionRequest(NamedTuple):
    """A task that is to be inserted, with what its window, precedence and its team demand."""

    task: int
    # The persons whom this USV takes on board.
    boards: int
    earliest_start: int
    # An end after this breaks a hard limit: the task's own, or that of a successor.
    latest_end: int
    # The longest chain of work and legs that follows it through its successors.
    tail_after: int
    # It lasts at least this long. That is 0 for a task that one USV does alone.
    team_duration: int
    # Whether an insertion that breaks a hard limit is ruled out, rather than priced.
    must_keep_limits: bool
    # Whether a visit to a crowd may take fewer persons than `boards`.
    may_take_fewer: bool
    # The chain of calls by which the USV must come, or NO_CALL to leave that open.
    call_before: int


class Insertion(NamedTuple):
    """One way to insert a task, and its cost."""

    cost: float
    # The part of that cost that is for holding up later stops.
    holdup_cost: float
    # The part for MCT, for overdue time and for the task's own end. A team pays it only once.
    time_cost: float
    # The node after which the task goes, or NO_NODE if there is no such insertion.
    before: int
    # The chains of havens that are called at just before the task and just after it, or NO_CALL.
    call_before: int
    call_after: int
    start: int
    end: int
    # When the USV reaches its next stop.
    arrival: int
    boards: int
    # How much it adds to the USV's overload and overspend. A call can make these negative.
    overload: int
    overspend: int
    breaks_limit: bool


@inlined
def no_insertion(cutoff: float) -> Insertion:
    """Any insertion that costs less than `cutoff` beats this. It counts as breaking a limit."""
    return Insertion(cutoff, 0.0, 0.0, NO_NODE, NO_CALL, NO_CALL, 0, 0, 0, 0, 0, 0, True)


@inlined
def request_for(
    task: int,
    rules: TaskRecord,
    node: Node,
    is_linked: bool,
    boards: int,
    must_keep_limits: bool,
    may_take_fewer: bool,
    call_before: int,
) -> InsertionRequest:
    """The request of a task that has no route."""
    earliest_start, latest_end, tail_after = rules.release, rules.hard_deadline, 0
    if is_linked:
        # While a task has no route, the times of its node are those that precedence alone gives it.
        earliest_start = max(earliest_start, node.end - node.duration)
        latest_end = min(latest_end, node.latest_start + node.duration)
        tail_after = node.tail - node.duration
    return InsertionRequest(
        task, boards, earliest_start, latest_end, tail_after, 0, must_keep_limits, may_take_fewer, call_before
    )


@inlined
def boards_that_fit(
    boat: BoatRecord,
    rules: TaskRecord,
    request: InsertionRequest,
    node: RescueNode,
    following: RescueNode,
    leg_in: RouteLeg,
    leg_out: RouteLeg,
    boarding_begins: int,
) -> int:
    """How many of a crowd a visit takes: as many as it has room and time for, if that is any."""
    room = following.room if leg_out.call == NO_CALL else boat.capacity
    if leg_in.call == NO_CALL:
        room -= node.load
    boards = min(request.boards, room if room > 0 else max(1, boat.capacity))
    if rules.boarding:
        latest_end = min(request.latest_end, following.latest_start - leg_out.time)
        in_time = (latest_end - boarding_begins) // rules.boarding
        if in_time > 0:
            boards = min(boards, in_time)
    return boards
