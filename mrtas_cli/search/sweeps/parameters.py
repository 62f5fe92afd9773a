"""The parameters of annealing by sweeps, the same for every mission. docs/method.md says how they were set.

Weights are in units of the temperature, for each typical duration or typical step of resource (see
`aims.TypicalSizes`). An overrun is the time by which a path through the schedule passes the cap on MCT.

Python reads `SWEEPS` for each search. The kernels compile the other three in, so those are named
tuples, which numba can read and the cache of kernels takes into its key.
"""

from dataclasses import dataclass
from typing import NamedTuple


@dataclass(frozen=True)
class SweepEndShares:
    """The share of anneals that go to the front's fastest end, and the share of the rest for the leanest."""

    fastest: float
    leanest: float


@dataclass(frozen=True)
class SweepParameters:
    """Which parts of the search run, and how much of its effort each gets."""

    # There is a constructive start for each of these: what a typical duration is worth in typical steps of
    # resource. The first two are the fastest and the cheapest start.
    time_weights: tuple[float, ...] = (1000, 1e-6, 10, 3, 1, 0.3, 0.1, 0.03, 0.01)
    # Whether a task may take another's place, and so eject that one to another USV.
    ejects: bool = True
    # How many children are spliced from two plans after each sweep, on average.
    splices_per_sweep: float = 1.5

    # One for each value of `--focus`.
    ends_for_front: SweepEndShares = SweepEndShares(fastest=0.2, leanest=0.08)
    ends_for_fastest: SweepEndShares = SweepEndShares(fastest=0.9, leanest=0.0)
    ends_for_leanest: SweepEndShares = SweepEndShares(fastest=0.0, leanest=0.9)

    # Up to this share of a worker's effort goes to islands: fresh starts that see no other worker's plans.
    island_share: float = 0.65
    most_islands: int = 8
    # An island needs this many sweeps for each task to be of use.
    island_sweeps_per_task: int = 300

    # So many legs are drawn at random to learn a mission's typical leg.
    sampled_legs: int = 200
    # Good routes take short legs, so the typical leg is only this share of their mean.
    typical_leg_share: float = 0.5
    # Time is fine-grained where a typical duration has more than this many grains.
    fine_grains_per_duration: int = 200


class Ramp(NamedTuple):
    """A weight that moves from `first` to `last` during an anneal, evenly on a log scale."""

    first: float
    last: float


class HeatRange(NamedTuple):
    """A range from which each anneal draws a factor on its first weights, evenly on a log scale."""

    low: float
    high: float


class AnnealStyle(NamedTuple):
    """A kind of anneal. It sets the weights of `moves.Energy`."""

    resource: Ramp
    # The weight of overruns adapts from sweep to sweep, between these two.
    least_overrun: Ramp
    most_overrun: Ramp
    # Factors on the first weights of those ramps, so that anneals begin at different temperatures.
    resource_heat: HeatRange
    overrun_heat: HeatRange
    # The weights of the longest path through a task and of its duration, as shares of that of overruns.
    path: float
    duration: float
    # The temperature among the places on one USV.
    jitter: float
    # How fast the price of a USV's time follows its load. With 0, all prices stay 1.
    repricing: float


class AnnealLength(NamedTuple):
    fewest_sweeps: float
    most_sweeps: float
    # The most that one anneal may take of its worker's whole effort.
    most_share: float


class SweepAnnealParameters(NamedTuple):
    """How one anneal runs."""

    # For less resource, under a fixed cap on MCT.
    less_resource: AnnealStyle = AnnealStyle(
        resource=Ramp(1.0, 25.0),
        least_overrun=Ramp(4.0, 20.0),
        most_overrun=Ramp(160.0, 430.0),
        resource_heat=HeatRange(0.8, 10.0),
        overrun_heat=HeatRange(1.0, 1.0),
        path=0.001,
        duration=0.0035,
        jitter=0.35,
        repricing=0.0,
    )
    # For less time, under an ever lower cap.
    less_time: AnnealStyle = AnnealStyle(
        resource=Ramp(0.08, 0.8),
        least_overrun=Ramp(1.0, 150.0),
        most_overrun=Ramp(1.0, 150.0),
        resource_heat=HeatRange(1.0, 1.0),
        overrun_heat=HeatRange(2.0, 15.0),
        path=0.017,
        duration=0.04,
        jitter=1.0,
        repricing=0.04,
    )
    length: AnnealLength = AnnealLength(fewest_sweeps=20.0, most_sweeps=160.0, most_share=0.05)
    # For an anneal for less time under `--focus fastest`.
    long_length: AnnealLength = AnnealLength(fewest_sweeps=500.0, most_sweeps=100_000.0, most_share=0.2)
    # However few sweeps it can afford, an anneal's length is drawn from a range of at least this ratio.
    least_length_ratio: float = 3.0

    # The weight of overruns rises by `stiffen` after a sweep that misses the cap, and falls by `relax` after
    # one that meets it. So it settles where two in five sweeps meet the cap.
    stiffen: float = 0.008
    relax: float = 0.012
    # Only paths within this many typical durations of the longest count as overruns. Far above the cap all
    # paths would count, and merging two routes into one longer route would look like a gain.
    overrun_window: float = 0.7
    # Each tick of an overrun of one typical duration weighs 1 + this times as much as a slight overrun's.
    convexity: float = 3.5
    # The share of repricing that pulls a USV's price back to 1.
    price_pull: float = 0.2

    # Work is counted in visits of a sweep to a task. These convert starting an anneal, and splicing.
    visits_per_anneal: int = 100
    spliced_tasks_per_visit: int = 6


class MoveParameters(NamedTuple):
    """Which places a task is tried at, and the noise that chooses among them."""

    # A task may be put before at most so many of the tasks that are already placed on a USV.
    most_passed: int = 3
    # The size of the table of noise. It must be a power of two, so that a mask can pick a value.
    noise_values: int = 4096
    # Adding this makes nearly all noise positive, so that an option can be given up before its places are
    # looked at.
    noise_floor: int = 4


class TargetingParameters(NamedTuple):
    """Where on the front an anneal starts, and under which cap."""

    # While no plan is feasible, the cap is one of these multiples of the nearest miss's MCT, since a
    # feasible plan may need more time.
    room_for_a_miss: tuple[float, ...] = (1.0, 1.1, 1.5, 3.0)
    # An anneal for the fastest end starts about this many plans away from it.
    plans_from_fastest: float = 2.0
    # An anneal for the leanest end may take longer than that plan, by this share on average.
    room_for_leanest: float = 0.1
    room_for_leanest_in_focus: float = 1.0


SWEEPS = SweepParameters()
ANNEALING = SweepAnnealParameters()
MOVES = MoveParameters()
TARGETING = TargetingParameters()
