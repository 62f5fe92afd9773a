"""The bundles of arrays and records that the routing kernels pass to one another."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mrtas_cli.search.kernels.bundles import Adjacency, Indices, RandomState, Reals, Ticks
from mrtas_cli.search.record_arrays import RecordArray
from mrtas_cli.search.routing.records import (
    BoatRecord,
    Candidate,
    HavenRecord,
    LandingRule,
    Pickup,
    Prices,
    RescueNode,
    Seat,
    Stage,
    TaskRecord,
)

Tasks = RecordArray[TaskRecord]
# Without the rescue rules, the records have only the fields of `Node`.
Nodes = RecordArray[RescueNode]
Boats = RecordArray[BoatRecord]
Seats = RecordArray[Seat]

# A list of changing length in a fixed array: its length at `LENGTH`, and its items from index 1 on.
CountedList = Ticks
LENGTH = 0

# The flags of `Routes.stale`.
STALE_END, STALE_TAIL = 1, 2
# The rows of `AnnealSettings.prices`.
CURRENT, FLOOR = 0, 1
# The stages of the ranking (see `stages`). A mission that is not ranked by lives has only the front.
FRONT, QUICKEST, SOONEST, FIRST_LANDED = range(4)


class Network(NamedTuple):
    """The mission, as the routing kernels read it."""

    tasks: Tasks
    # From here to `max_rc`, the fields are those of `Mission`.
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
    # A row for each task: its nearest tasks, nearest first. A crowd is listed once, by its first visit.
    nearest: Indices
    # The tasks that bear on a plan's rank or wait: those with a deadline or an urgency, and optional ones.
    ranked_tasks: Indices
    has_positions: bool
    # Whether it matters when each stop is reached, and not only how long each route is.
    is_timed: bool
    # Whether precedence or teams tie the times of one route to those of another.
    is_linked: bool
    # Whether each insertion is followed to the other routes at once, and not only at the end of the step.
    retimes_all_routes: bool


class Landings(NamedTuple):
    """Where and by when persons must be landed. A mission without such rules has only rule 0."""

    rules: RecordArray[LandingRule]
    # By rule, and then by haven or, after the havens, by USV: whether its persons may leave at that haven, or
    # be on board at the end of that USV's route.
    allows: NDArray[np.bool_]
    # By USV and two havens: the time from leaving the one to the end of a call at the other.
    hops: Ticks
    # Those on board of USV u at a replan are `aboard[first_aboard[u]:first_aboard[u + 1]]`.
    first_aboard: Ticks
    aboard: RecordArray[Pickup]


class Rescue(NamedTuple):
    """What the rescue rules add to the mission."""

    havens: RecordArray[HavenRecord]
    # The havens of chain c are `chain_havens[chain_first[c]:chain_first[c + 1]]`.
    chain_first: Ticks
    chain_havens: Ticks
    # By USV: what it may spend after each refuelling.
    tanks: Ticks
    stages: RecordArray[Stage]
    landings: Landings
    # Whether any open task is lifesaving, and whether the time at which persons are landed counts.
    saves_lives: bool
    ranks_landings: bool
    has_crowds: bool
    has_landing_rules: bool
    # By node and USV: whether that USV can be that member of its team.
    can_fill: NDArray[np.bool_]
    # Whether a later end costs something: by a soft deadline, or by an urgency where the wait counts.
    delays_cost: bool
    # Over the tasks that were done before a replan: the sums of urgency × end, of urgency, and of lateness.
    past_weighted_ends: float
    past_urgency: float
    past_lateness: float


class Routes(NamedTuple):
    """The plan in hand, and what is needed to roll it back to the last commit."""

    nodes: Nodes
    boats: Boats
    # The tasks in a topological order, and each task's position in it. Only linked routes keep them true.
    order: Ticks
    position: Ticks
    # By place: whether its end, or its tail and its latest start, must be worked out again.
    stale: NDArray[np.uint8]
    # A node is saved here when it is first edited. The boats and the order are saved at each commit.
    saved_nodes: Nodes
    saved_boats: Boats
    saved_order: Ticks
    # The nodes and the USVs that have been edited since the last commit.
    edited: CountedList
    edited_boats: CountedList
    # The tasks that wait to be inserted.
    pending: CountedList
    # Room for the landing rules: the stops of one route, and by rule the last landing.
    pickups: RecordArray[Pickup]
    last_landings: Ticks


class TeamScratch(NamedTuple):
    """Room for putting one team together."""

    # A record for each USV.
    candidates: RecordArray[Candidate]
    # The USVs, with the lowest score first.
    by_score: Ticks
    # The team at the cut in hand, and the cheapest team so far.
    seats: Seats
    best_seats: Seats


class Delays(NamedTuple):
    """Room for following a delay through the plan (see `knock_on`)."""

    # By position in the order: the time to which that task's start is put off, or 0.
    starts: Ticks
    # The first and the last position that has such a time.
    span: Ticks


class Scratch(NamedTuple):
    """Room for the work of one step. `queue`, `bounds`, `marks` and `keys` have room for every node."""

    random: RandomState
    # Its first element is the step's work in pricing. The unit is the work of one `insertion_bound`.
    priced: Ticks
    # A list of nodes or seats. It is overwritten by each function that needs one.
    queue: Ticks
    # For each node in the queue: the least that an insertion after it can cost.
    bounds: Reals
    # Whoever uses this leaves it all 0.
    marks: Ticks
    # By task: the key by which it is being sorted.
    keys: Reals
    team: TeamScratch
    delays: Delays


class AnnealSettings(NamedTuple):
    """How one anneal goes."""

    # It cools from the first temperature to the last in this much work.
    work: float
    first_temperature: float
    last_temperature: float
    # The most tasks that a step sets out to remove.
    most_removals: int
    # The share of steps that move a stretch of route, and the share that remove the tasks of a period.
    stretch_share: float
    period_share: float
    # A step's seed is drawn again, up to this many times, as long as it is a lifesaving task.
    seed_redraws: int
    # The mean number of persons who board at a stop where any do.
    persons_per_stop: float
    # The prices at present in the row `CURRENT`, and the least that each may become in the row `FLOOR`.
    prices: RecordArray[Prices]
    # The price of a limit is multiplied by this while the limit is broken. While it is kept, the price
    # falls more slowly (see `LIMITS.easing`).
    price_growth: float
    # How many times its floor that price may be when the anneal begins.
    first_rise: float
    # `Prices.steepness` at the anneal's start, and at its end.
    first_steepness: float
    last_steepness: float
    # How fast the USVs' multipliers follow their routes, and how high they may go.
    learning_rate: float
    most_multiplier: float
    # If this is above 0, MCT has this price, and the cap on it follows the plan in hand.
    mct_price: float
    # Whether it seeks a shorter wait, rather than only keeping within the slack.
    shortens_wait: bool
    # The same of the time until persons are landed.
    shortens_landing: bool
    # Whether it seeks to leave less work undone. That then has a fixed price, and optional tasks may break
    # limits as others do, so that one can be traded for another.
    lessens_undone: bool
    # Whether some of its steps aim at the limits that the plan breaks.
    mends: bool
    # The stage whose best plans it sets out to improve.
    stage: int
