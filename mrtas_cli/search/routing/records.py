"""The records that the routing kernels read and write. Times and resources are ticks.

A route is a doubly linked list of nodes, from a USV's origin to its end. Nodes are numbered in this order:
the tasks, each USV's origin, each USV's end, and the further members of teams. A task's own node stands
for the first member of its team. A call at a haven is not a node: it is part of the leg after one. Such a leg
may pass a chain of havens, and a `call` is the number of its chain (see `chains`).

A crowd stands among the tasks several times, once for each visit that it may get (see `crowds`).

A trip is the part of a route between two calls.
"""

# In place of a USV, a node or a task, a chain of calls, and an amount of resource.
NO_USV = NO_NODE = NO_CALL = NO_REFUEL = -1
# The landing rule of a task that has neither `land_at` nor `land_by`.
NO_LANDING_RULE = 0


class TaskRecord:
    """What the mission says of a task. The kernels call this record the task's `rules`."""

    # Its earliest start.
    release: int
    # An end after this makes the plan infeasible.
    hard_deadline: int
    # An end after this counts as lateness. At least one of the two deadlines is UNLIMITED.
    soft_deadline: int
    # The shortest duration among its options.
    least_duration: int
    # The least resource among its options.
    least_resource: int
    # The least time and resource that it adds to a route. A track may spare the USV a part of its way.
    least_added_time: int
    least_added_resource: int
    # How many persons are taken on board. Each visit to a crowd has the whole crowd's persons and urgency.
    persons: int
    # A crowd's visits are the `visit_count` tasks from `first_visit` on. Any other task has itself, and 0.
    first_visit: int
    visit_count: int
    # The time to take one person of a crowd on board.
    boarding: int
    # The number of its `LandingRule`.
    landing_rule: int
    # The weight of its end in the wait.
    urgency: int
    # The same for a lifesaving task, and 0 for any other.
    life_urgency: int
    # `life_urgency`, plus a share of each successor's `urgency_served`. It orders a rescue's first plan.
    urgency_served: float
    # The part of `life_urgency` that each of its persons takes on board.
    urgency_per_person: float
    # A lifesaving task that ends after this is further behind the plan `soonest` than the slack allows.
    protected_end: int
    # How many USVs do it together.
    team_size: int
    # What leaving it undone adds to a plan's cost, in multiples of `Prices.undone`.
    undone_weight: float
    # Whether it may be left undone.
    is_optional: bool
    # Whether it is lifesaving, or a lifesaving task must follow it.
    serves_lives: bool
    # Whether its USVs are under way while they work.
    has_track: bool


class HavenRecord:
    """What the mission says of a haven. A call there lands all on board whose `land_at` allows it."""

    # Its number among the places of `Sea`.
    place: int
    # How long a call takes.
    call_time: int
    # Whether a call restores a USV's endurance.
    refuels: bool


class LandingRule:
    """By when the persons of one task must be landed."""

    # As the two deadlines of a task.
    hard_land_by: int
    soft_land_by: int
    # The task's urgency if it is lifesaving, and else 0.
    life_urgency: int
    # When some of its persons were last landed before a replan, or 0.
    past_landing: int
    # Whether it has a `land_at`.
    has_land_at: bool


class Pickup:
    """A stop of one route, as far as the landing rules care. Those on board at a replan make one too."""

    rule: int
    boards: int
    # Their urgency, if they come from a lifesaving task.
    urgency: float
    # When the USV leaves, the chain at which it then calls, and how soon its first call is over.
    end: int
    call: int
    landed_after: int
    # When these persons are landed, and how many persons leave at the calls after this stop.
    landed: int
    unloads: int


class Stage:
    """What a plan is allowed in one stage of the ranking, before that counts against it (see `stages`)."""

    # The mean end of lifesaving tasks, and the mean time of landing. Either may be infinite.
    mean_end: float
    mean_landing: float
    # Whether each lifesaving task is held to its `protected_end`.
    protects_ends: bool


class Node:
    """A stop on a route, with the leg that leaves it."""

    # Its number among the places of `Sea`. For every member of a team, that is the task's number.
    place: int
    # The node of the team's next member, or NO_NODE.
    next_member: int
    # For a team this is `next_member`. For a crowd it is the node of the next visit, or NO_NODE.
    next_on_site: int
    # The USV on whose route it lies, or NO_USV.
    usv: int
    # The node before it on the route.
    previous: int
    # The node after it. The end of a route is its own `next`.
    next: int
    # How long the work here takes. All members of a team stay as long as the slowest.
    duration: int
    # What the work here spends.
    resource: int
    # The chain of havens that is called at on the leg to `next`, or NO_CALL.
    call: int
    # The time of that leg, with its call and its switching time.
    leg_time: int
    # What that leg spends.
    leg_resource: int
    # The earliest time at which the work here can end.
    end: int
    # The longest chain of work and legs from its start onward, along routes and precedence.
    tail: int
    # The latest start with which it, and all that follows it, keeps every hard limit on time.
    latest_start: int
    # Whether it has changed since the last commit.
    is_edited: bool
    # Whether it is a visit to a crowd that is not in use: it has no route and no persons.
    is_spare: bool


class RescueNode(Node):
    """A node under the rescue rules. Kernels may touch these fields only where `rescue` is not None."""

    # The persons who board here. A visit to a crowd keeps them while it has no route.
    boards: int
    # The persons on board when the USV leaves.
    load: int
    # Their urgency, as far as they come from lifesaving tasks.
    urgency_aboard: float
    # The urgency of all such persons who board here or later on the route.
    urgency_ahead: float
    # The urgency of this stop, and of the later ones on its route that follow without any waiting. These are
    # held up by any delay here. The second counts only lifesaving tasks.
    urgency_held: float
    life_urgency_held: float
    # The time from the start here until those on board are landed, without any waiting.
    time_to_landing: int
    # The most persons that may be on board on arrival, so that the rest of the trip is not overloaded.
    room: int
    # The resource spent since the last refuelling, when the USV leaves.
    fuel_used: int
    # These four are of the leg to `next`, as in `RouteLeg`.
    landed_after: int
    spent_to_refuel: int
    spent_since_refuel: int
    overspend_between: int
    # The resource needed from the arrival here until the next refuelling, or the end of the route.
    fuel_ahead: int


class BoatRecord:
    """A USV's limits, the totals of its route, and the price of its time."""

    # When it can leave its origin.
    ready: int
    # When it must have finished.
    until: int
    # The earlier of `until` and the cap that the user has set on MCT.
    latest_finish: int
    # What it may spend before it first refuels.
    budget: int
    # What it may spend after each refuelling.
    tank: int
    # How many persons it can carry.
    capacity: int
    # The time that it spends under way and at work, without any waiting.
    busy: int
    # The resource that its route spends.
    spent: int
    # When its route is over, or 0 if it is idle.
    finish: int
    # The resource that it spends beyond its endurance, summed over the spans between refuellings.
    overspend: int
    # The persons beyond its capacity, summed over its trips, and those whom it never lands.
    overload: int
    # What a tick of its time costs at the cap on MCT: its Lagrange multiplier.
    multiplier: float
    # The finish from which its time begins to cost.
    threshold: float
    # Whether it must sail to its end even without a task.
    is_away: bool
    # Whether it stays at its origin.
    is_idle: bool
    # Whether its route has changed since its times and loads were worked out.
    is_stale: bool
    # Whether it has changed since the last commit.
    is_edited: bool


class Candidate:
    """A USV, while a team is put together at one cut through the order of tasks."""

    # The last node of its route before the cut, after which it would do the task.
    before: int
    # What it would cost as a member, with `noise`. It is infinite if the USV cannot do the task.
    score: float
    # A random amount, so that other teams than the cheapest get their turn.
    noise: float


class Seat:
    """One role in the team that is being put together."""

    # The node that stands for this member.
    node: int
    # The USV that holds the seat, or NO_USV.
    usv: int
    # In the search for an augmenting path: the seat whose holder would move to this one.
    reached_from: int
    # The node after which the holder does the task.
    before: int
    # The persons whom the holder takes on board.
    boards: int
    # The chain of havens that the holder calls at on its way to the task, or NO_CALL.
    call_before: int
    # The chain that it calls at afterwards, or NO_CALL.
    call_after: int
    # How long the team's slowest member takes.
    team_duration: int
    # When the holder reaches its next stop.
    arrival: int


class Prices:
    """What each thing adds to a plan's cost."""

    # For a tick of resource.
    resource: float
    # For a tick under way or at work.
    busy: float
    # For a tick of the longest path through an inserted task. It guides insertions where no distance does.
    path: float
    # For a tick past a hard limit on time.
    overdue: float
    # For a tick of resource past an endurance, or past the user's cap on RC.
    overspend: float
    # For a person too many.
    overload: float
    # For a unit of `TaskRecord.undone_weight`.
    undone: float
    # For a tick of urgency of a lifesaving task that is left undone, on top of that.
    lives_undone: float
    # For a tick by which a lifesaving task is late, times its urgency.
    lives_late: float
    # For a tick until a lifesaving task ends, times its urgency; and the mean end up to which that is free.
    rescue: float
    free_rescue: float
    # For a tick past a task's `protected_end`.
    behind: float
    # For a tick until persons are landed, times their urgency; and the mean up to which that is free.
    landing: float
    free_landing: float
    # For a tick past a soft deadline.
    lateness: float
    # For a tick until a task ends, times its urgency.
    wait: float
    # The mean wait up to which a whole plan pays nothing for it.
    free_wait: float
    # A route that finishes t ticks past its USV's threshold costs steepness × t² / 2.
    steepness: float
    # The MCT that the anneal aims to keep.
    mct_cap: int
