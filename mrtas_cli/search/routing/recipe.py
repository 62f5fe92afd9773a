"""The constants of ruin and recreate, the same for every mission. docs/method.md says how they were set.

Temperatures and prices are per typical leg (see `steering.Scales`). Pairs are ranges.
"""

SHORTEST, LONGEST = 3, 300
MOST_OF_SEARCH, MOST_OF_WORKER = 0.1, 0.5
WARM_UP, SHORT_FROM = 0.04, 0.9
HOT, HOTTEST, COLD = 0.63, 12, (0.1, 0.1)
REMOVED = 16
STRETCHES, PERIODS, STRETCH_RUIN = 0.15, 0.1, 0.5
ON_FASTEST, ON_LEANEST = 0.2, 0.12
RC_FOR_FASTEST = (0.1, 1)
STEEPNESS = (0.006, 0.5)
LEARNING = 320
BUSY, PATH = 0.02, 0.0
LIMIT = (3, 0.3, 1e4)
BLINK = 0.01
TEAM_NOISE = 0.3
MCT_PRICE = 1
ON_RANK = (0.6, 0.15)
WAIT = (0.3, 0.003, 100)
FOCUS_LONGEST = 3000
FOCUS_SHARE = 0.4
NETWORK = {}
