"""The constants of local search, the same for every mission. docs/method.md says how they were set.

Weights are per typical duration or per typical step of resource (see `scales`), in units of the
temperature. Ranges are drawn from anew for each anneal, evenly on a log scale.
"""

from typing import NamedTuple


class Style(NamedTuple):
    """A kind of anneal. The fields are those of `Cooling`; `heat` scales the weights at the start."""

    resource: tuple[float, float]
    least_overrun: tuple[float, float]
    most_overrun: tuple[float, float]
    resource_heat: tuple[float, float]
    overrun_heat: tuple[float, float]
    path: float
    duration: float
    jitter: float
    repricing: float


# Less resource under a cap. The weight of overruns settles where two in five sweeps meet the cap.
LESS_RESOURCE = Style(
    (1, 25), (4, 20), (160, 430), (0.8, 10), (1, 1), 0.001, 0.0035, jitter=0.35, repricing=0
)
STIFFEN, RELAX = 0.008, 0.012
# An ever lower cap.
LESS_TIME = Style((0.08, 0.8), (1, 150), (1, 150), (1, 1), (2, 15), 0.017, 0.04, jitter=1, repricing=0.04)
EJECTS = True
# What a typical step of resource past a budget weighs, as a share of a typical duration past the cap.
OVERSPEND = 1.0

# Sweeps in one anneal, and the most that it may take of its lane's whole run.
SWEEPS, MOST_OF_RUN = (20, 160), 0.05
SWEEPS_FOR_FASTEST, MOST_OF_RUN_FOR_FASTEST = (500, 100_000), 0.2

# The shares of anneals that go to the two ends of the front, and to haste when only that end is wanted.
ON_FASTEST, ON_LEANEST, ON_FASTEST_ALONE = 0.2, 0.08, 0.9

# Splices for each sweep.
SPLICES = 1.5
# What a typical duration is worth in the constructive starts, in typical steps of resource.
START_TIME_WEIGHTS = (1000, 1e-6, 10, 3, 1, 0.3, 0.1, 0.03, 0.01)

# A lane spends up to this share of its run on islands: fresh starts that see no other lane's plans.
ISLAND_SHARE = 0.65
MOST_ISLANDS = 8
# An island needs this many sweeps for each task to be of use.
ISLAND_SWEEPS_PER_TASK = 300
