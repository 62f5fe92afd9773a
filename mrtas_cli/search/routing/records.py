"""What the routing kernels read and write. Times and resources are ticks.

A node is a stop on a route: the tasks come first, then each USV's origin, then each USV's end, then the
further members of teams. A call at a haven belongs to the leg after a node.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mrtas_cli.search.kernels.bundles import Indices, Links, RandomState, Ticks

# An array of one of the types below, and one element of it.
Records = NDArray[Any]
Record = Any

NOBODY = NO_CALL = NO_FUEL = -1


def _fields(kind: type, names: str) -> list[tuple[str, type]]:
    return [(name, kind) for name in names.split()]


# `deadline` is hard and `due` soft.
TASK = [
    *_fields(np.int64, "release deadline due least_duration least_resource persons urgency optional members"),
    # What leaving it undone weighs.
    ("worth", np.float64),
]
HAVEN = _fields(np.int64, "place time refuels")

NODE = [
    # `mate` is the team's next member. The leg is the one to `next`.
    *_fields(np.int64, "place mate usv previous next duration resource call leg_time leg_resource"),
    # The earliest end; the longest path from the start on; the latest start that keeps every hard limit.
    *_fields(np.int64, "end late tail latest edited"),
]
RESCUE_NODE = [
    *NODE,
    # Persons who board here, who are on board afterwards, and for whom the rest of the trip leaves room.
    *_fields(np.int64, "boards load room"),
    # Spent since the last refuelling, on the leg up to a refuelling, and from here to the next refuelling.
    *_fields(np.int64, "fuel to_fuel fuel_ahead"),
]
BOAT = [
    # `due` is `until`, or the cap that the user set on MCT. `last_room` is for persons after its last call.
    *_fields(np.int64, "ready until due away budget tank capacity last_room"),
    *_fields(np.int64, "idle busy spent finish overspend overload changed touched"),
    # The price of its time at the cap on MCT, and the finish from which its time begins to cost.
    *_fields(np.float64, "multiplier threshold"),
]

# What one tick, person or unit of urgency adds to a plan's cost.
PRICES = [
    *_fields(np.float64, "resource busy path steepness overdue overspend overload"),
    *_fields(np.float64, "lateness wait undone wait_cap blink team_noise"),
    # `overrun` is paid past `cap`.
    ("cap", np.int64),
]


class Network(NamedTuple):
    """The mission. `near` has each task's nearest tasks, nearest first."""

    tasks: Records
    predecessors: Links
    successors: Links
    option_of: Indices
    usv: Indices
    duration: Ticks
    resource: Ticks
    near: Indices
    # Whether precedence or a team ties one route's times to another's.
    linked: bool
    # Whether it matters when each stop is reached, and not only how long the route is.
    timed: bool
    has_legs: bool
    # Whether a late task counts as ending at its deadline ("time warp"), and so makes no other late.
    warps: bool
    exact_after_ruin: bool
    exact: bool
    mct_floor: int
    rc_spent: int
    max_mct: int
    max_rc: int
    # The tasks with a deadline, an urgency or a choice.
    watched: Indices
    neighbors_tried: int
    ends_tried: float
    longest_string: int
    longest_stretch: int
    same_route: float
    split: float


class Rescue(NamedTuple):
    """`may` says, by node and USV, who can be that member. The three totals are those of the past."""

    havens: Records
    may: NDArray[np.bool_]
    has_waits: bool
    waited: float
    urgency_done: float
    lateness: float


class Routes(NamedTuple):
    """A plan in the making, and what it was when last kept."""

    nodes: Records
    boats: Records
    # Where routes are linked: the tasks in a topological order, and each one's position in it.
    order: Ticks
    rank: Ticks
    # By place: whether its end or its tail must be worked out again.
    stale: NDArray[np.uint8]
    kept_nodes: Records
    kept_boats: Records
    kept_order: Ticks
    # Two lists, each with its length first: the nodes edited since, and the tasks waiting for a place.
    edited: Ticks
    pending: Ticks


class Scratch(NamedTuple):
    """Room for the work of one step; each array has an entry for every node."""

    random: RandomState
    # How many places have been weighed.
    weighed: Ticks
    queue: Ticks
    marks: Ticks
    keys: NDArray[np.float64]
    # By USV and by member, while a team is put together.
    crew: Records
    best_crew: Records


CREW = [
    *_fields(np.int64, "before by_score came_from member holder follows boards call_in call_out hold"),
    *_fields(np.float64, "score noise"),
]
