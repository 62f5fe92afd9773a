"""The constants of annealing by sweeps, the same for every mission. docs/method.md says how they were set.

Weights are per typical duration or per typical step of resource (see `aims.Scales`), in units of the
temperature.
"""

from typing import NamedTuple


class Style(NamedTuple):
    """A kind of anneal. The weights are those of `moves.Energy`; a pair holds the first and the last."""

    resource: tuple[float, float]
    least_overrun: tuple[float, float]
    most_overrun: tuple[float, float]
    # Factors on the first weights, drawn from these ranges for each anneal, evenly on a log scale.
    resource_heat: tuple[float, float]
    overrun_heat: tuple[float, float]
    # As shares of the weight of overruns.
    path: float
    duration: float
    jitter: float
    # How fast the price of a USV's time follows its load.
    repricing: float


# Under a cap. The weight of overruns settles where two in five sweeps meet it.
LESS_RESOURCE = Style(
    (1.0, 25.0), (4.0, 20.0), (160.0, 430.0), (0.8, 10.0), (1.0, 1.0), 0.001, 0.0035, 0.35, 0.0
)
STIFFEN, RELAX = 0.008, 0.012
# An ever lower cap.
LESS_TIME = Style((0.08, 0.8), (1.0, 150.0), (1.0, 150.0), (1.0, 1.0), (2.0, 15.0), 0.017, 0.04, 1.0, 0.04)
# In typical durations. Only paths this close to the longest count as overruns: far above the cap all
# would, and merging two routes into one longer one would look like a gain.
LAG = 0.7
# An overrun of one typical duration weighs 1 + this times as much a tick as a slight one.
CONVEXITY = 3.5
# The share of repricing that pulls a price back to 1.
PRICE_MEMORY = 0.2

# The fewest and the most sweeps in one anneal, and the most that it may take of its worker's whole effort.
LENGTH = (20.0, 160.0, 0.05)
LENGTH_FOR_FASTEST = (500.0, 100_000.0, 0.2)

# What other work counts as, in visits of a sweep to a task.
VISITS_PER_ANNEAL = 100
SPLICED_TASKS_PER_VISIT = 6
