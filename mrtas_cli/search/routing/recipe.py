"""The constants that steer ruin and recreate. They are the same for every mission; see docs/method.md.

Temperatures and prices are in typical legs (see `scales`). A pair is a range that is drawn from for each
anneal, evenly on a log scale, unless it says otherwise.
"""

# The steps of an anneal for each task. Anneals shorten from the longest, after a warm-up that spreads a
# rough front, until `SHORT_FROM` of the search is over.
SHORTEST, LONGEST, LONGEST_WITH_FOCUS = 3, 300, 3000
WARM_UP, SHORT_FROM = 0.04, 0.9
FEWEST_STEPS = 64
# The most that one anneal takes: of the whole search, and of its worker's share.
MOST_OF_SEARCH, MOST_OF_WORKER = 0.15, 0.4

# An anneal begins at this times the root of its steps for each task: the longer, the more it can rebuild.
HEAT, HOTTEST = (0.45, 0.9), 12
COLD = 0.05, 0.2
# Above this temperature, an anneal begins with soft limits: at most `SOFT_RISE` times their least price.
SOFT_FROM, SOFT_RISE = 3, 3
# The most tasks that a step removes. Without positions, none is near another.
REMOVALS, REMOVALS_WITHOUT_POSITIONS = 16, 9
# The share of steps that move a stretch of route.
STRETCHES = 0.15

# By focus: the shares of anneals that go to the fastest end, and to the leanest.
ON_THE_ENDS = {"front": (0.2, 0.18), "fastest": (0.9, 0.0), "leanest": (0.0, 0.95)}
# The share that goes to each thing that ranks before the objectives: while no plan is feasible, early in
# the search, and later.
ON_FEASIBILITY, ON_RANK_EARLY, ON_RANK_LATE, EARLY = 0.7, 0.6, 0.15, 0.35

# The price of resource, by an anneal's goal.
RESOURCE = {"rc": (1, 1), "mct": (0.1, 1), "rank": (0.2, 0.2), "wait": (0.05, 0.05)}
# Of any time under way or at work, which leaves slack; and, where no distance guides, of a longer path.
BUSY, PATH = 0.02, 0.3
# Of the squared time past the cap: at an anneal's start, and at its end.
FIRST_STEEPNESS, FIRST_STEEPNESS_WITHOUT_POSITIONS, LAST_STEEPNESS = 0.004, 0.05, (0.3, 3)
# How often in an anneal a USV's multiplier, and a limit's price, can cross their range.
LEARNING, STIFFENING = 20, 6
MOST_MULTIPLIER = 10
# At an anneal's start, and at the least.
LIMIT, UNDONE, WAIT = (3, 0.3), (15, 1.5), (0.3, 0.01)
WAIT_AS_GOAL = 1
