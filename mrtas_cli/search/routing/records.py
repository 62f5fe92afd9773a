"""What the routing kernels read and write. Times and resources are ticks.

A node is a stop on a route: the tasks come first, then each USV's origin, then each USV's end, then the
further members of teams. A call at a haven belongs to the leg after a node.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mrtas_cli.search.kernels.bundles import Adjacency, Indices, RandomState, Reals, Ticks

# An array of one of the types below, and one element of it.
Records = NDArray[Any]
Record = Any

NOBODY = NO_CALL = NO_FUEL = -1
# The share of choices that are overlooked, which keeps the same plan from being rebuilt again and again.
BLINK = 0.01


def _fields(kind: type, names: str) -> list[tuple[str, type]]:
    return [(name, kind) for name in names.split()]


TASK = [
    # `deadline` is hard, and `due` soft.
    *_fields(np.int64, "release deadline due least_duration least_resource persons urgency optional members"),
    # What leaving it undone weighs.
    *_fields(np.float64, "worth"),
]
HAVEN = _fields(np.int64, "place time refuels")
NODE = [
    # `mate` is the team's next member. The leg is the one to `next`. An end is its own `next`.
    *_fields(np.int64, "place mate usv previous next duration resource call leg_time leg_resource"),
    # The earliest end; the longest path from the start on; the latest start that keeps every hard limit.
    *_fields(np.int64, "end tail latest edited"),
]
# The shared fields come last, or numba would take this for a subtype of `NODE`, and warn of it.
RESCUE_NODE = [
    # Persons who board here, who are on board afterwards, and for whom the rest of the trip leaves room.
    *_fields(np.int64, "boards load room"),
    # Spent since the last refuelling, on the leg up to a refuelling, and from here to the next refuelling.
    *_fields(np.int64, "fuel to_fuel fuel_ahead"),
    *NODE,
]
BOAT = [
    # `due` is `until`, or the cap that the user set on MCT.
    *_fields(np.int64, "ready until due away budget tank capacity"),
    # It is `changed` until its times are worked out again, and `touched` until the plan is kept.
    *_fields(np.int64, "idle busy spent finish overspend overload changed touched"),
    # The price of its time at the cap on MCT, and the finish from which its time begins to cost.
    *_fields(np.float64, "multiplier threshold"),
]
# While a team is put together. Row u is for USV u in the first group of fields, and for seat u in the second.
CREW = [
    *_fields(np.int64, "before by_score"),
    *_fields(np.float64, "score noise"),
    *_fields(np.int64, "member holder came_from follows boards call_in call_out hold"),
]
PRICES = [
    # What a tick adds to a plan's cost: of resource, of sailing and work, and of the path through a place.
    *_fields(np.float64, "resource busy path"),
    # The same for what is past a hard limit, and for what ranks before the objectives.
    *_fields(np.float64, "overdue overspend overload undone lateness wait"),
    # The wait is free up to `wait_cap`. A route's time past its threshold costs `steepness` times the square.
    *_fields(np.float64, "wait_cap steepness"),
    *_fields(np.int64, "cap"),
]


class Network(NamedTuple):
    """The mission. The fields without a comment are those of `Mission`."""

    tasks: Records
    predecessors: Adjacency
    successors: Adjacency
    option_of: Indices
    usv: Indices
    duration: Ticks
    resource: Ticks
    mct_floor: int
    rc_spent: int
    max_mct: int
    max_rc: int
    # Each task's nearest tasks, nearest first.
    near: Indices
    # The tasks that have a deadline or an urgency, or are optional.
    watched: Indices
    has_positions: bool
    # Whether it matters when each stop is reached, and not only how long the route is.
    timed: bool
    # Whether precedence or teams tie one route's times to another's, and whether most tasks are so tied.
    linked: bool
    dense: bool


class Rescue(NamedTuple):
    """`may` says, by node and USV, who can be that member. The three totals are those of the past."""

    havens: Records
    may: NDArray[np.bool_]
    # Whether any task is urgent or has a soft deadline.
    prices_delays: bool
    waited: float
    urgency_done: float
    lateness: float


class Routes(NamedTuple):
    """A plan in the making, and what it was when last kept."""

    nodes: Records
    boats: Records
    # Where routes are linked: the tasks in a topological order, and each one's position in it.
    order: Ticks
    position: Ticks
    # By place: whether its end or its tail must be worked out again.
    stale: NDArray[np.uint8]
    kept_nodes: Records
    kept_boats: Records
    kept_order: Ticks
    # Two lists, each with its length first: the nodes edited since, and the tasks waiting for a place.
    edited: Ticks
    pending: Ticks


class Scratch(NamedTuple):
    """Room for the work of one step. `marks` is left all 0 after each use."""

    random: RandomState
    # How many places have been weighed.
    weighed: Ticks
    queue: Ticks
    marks: Ticks
    keys: Reals
    crew: Records
    best_crew: Records


class Anneal(NamedTuple):
    """One anneal, from the temperature `hot` to `cold` in so much work."""

    work: float
    hot: float
    cold: float
    # The most tasks that a step removes, and the share of steps that move a stretch of route.
    removals: int
    stretches: float
    # Two rows: the prices now, and the least that each may become.
    prices: Records
    # The price of a limit is multiplied by this while it is broken, and divided while it is kept.
    stiffening: float
    # How many times its least that price may be when the run begins.
    first_rise: float
    # At the run's start and at its end.
    steepness: tuple[float, float]
    # How fast the multipliers follow the routes, and how high they may go.
    learning: float
    most_multiplier: float
    # With more than 0, MCT has this price, and the cap follows the plan in hand.
    mct_price: float
    # Whether it seeks a shorter wait, or only keeps within the slack.
    hurries: bool
