"""Annealing by sweeps: less resource under a cap on completion time, or an ever lower cap."""

from typing import NamedTuple

from mrtas_cli.jit import inlined, kernel
from mrtas_cli.search.kernels.archive import is_beaten
from mrtas_cli.search.kernels.bundles import Mission, Sea
from mrtas_cli.search.kernels.decoding import settle
from mrtas_cli.search.kernels.harvest import Harvest, reap
from mrtas_cli.search.kernels.moves import Energy
from mrtas_cli.search.kernels.sweep import sweep
from mrtas_cli.search.kernels.walk import Walk

# In typical durations. Only paths this close to the longest count as overruns: far above the cap all
# would, and merging two routes into one longer one would look like a gain.
LAG = 0.7
# An overrun of one typical duration weighs 1 + this times as much a tick as a slight one.
CONVEXITY = 3.5
# The share of repricing that pulls a price back to 1.
PRICE_MEMORY = 0.2


class Course(NamedTuple):
    """One anneal. Pairs are weights as in `Energy`, at its start and at its end."""

    sweeps: int
    typical_duration: float
    # With more than 0, the cap drops this far below every schedule that meets it.
    tighten: int
    resource: tuple[float, float]
    least_overrun: tuple[float, float]
    most_overrun: tuple[float, float]
    # Factors on the weight of overruns, after a sweep that misses the cap and after one that meets it.
    stiffen: float
    relax: float
    # As shares of the weight of overruns.
    path: float
    duration: float
    overspend: float
    jitter: float
    # How fast the price of a USV's time follows its load.
    repricing: float
    ejects: bool


class State(NamedTuple):
    """Where an anneal stands."""

    swept: int
    cap: int
    longest: int
    overrun: float


@kernel
def anneal(
    mission: Mission, sea: Sea | None, walk: Walk, course: Course, state: State, sweeps: int, harvest: Harvest
) -> tuple[int, int, int, float]:
    """Go on for up to `sweeps` sweeps. Returns the fields of the new state."""
    swept, cap, longest, overrun = state
    for _ in range(min(sweeps, course.sweeps - swept)):
        done = swept / course.sweeps
        overrun = min(max(overrun, _between(course.least_overrun, done)), _between(course.most_overrun, done))
        energy = Energy(
            resource=_between(course.resource, done),
            overrun=overrun,
            threshold=max(cap, longest - int(LAG * course.typical_duration)),
            steepness=overrun * CONVEXITY / course.typical_duration,
            path=overrun * course.path,
            duration=overrun * course.duration,
            overspend=overrun * course.overspend,
            jitter=course.jitter,
            ejects=course.ejects,
        )
        longest = sweep(mission, sea, walk, swept & 1 == 1, cap, energy)
        swept += 1

        rc, excess = settle(mission, walk.spent, longest, 0.0)
        if not is_beaten(harvest.front, longest, rc, excess):
            reap(mission, sea, walk.genes, harvest, True)
        met = longest <= cap and _within_budgets(mission, walk)
        overrun *= course.relax if met else course.stiffen
        if met and course.tighten:
            cap = longest - course.tighten
        if course.repricing:
            _reprice(mission, walk, course.repricing)
    return swept, cap, longest, overrun


@inlined
def _between(ends: tuple[float, float], done: float) -> float:
    return float(ends[0] * (ends[1] / ends[0]) ** done)


@inlined
def _within_budgets(mission: Mission, walk: Walk) -> bool:
    over = 0
    for usv in range(len(walk.spent)):
        over += walk.spent[usv] > mission.budget[usv]
    return not over


@inlined
def _reprice(mission: Mission, walk: Walk, pace: float) -> None:
    """Time on a busy USV grows dearer, so that work drifts to the others. The mean price stays 1."""
    usvs, busiest, total = len(walk.price), 1.0, 0.0
    for usv in range(usvs):
        walk.load[usv] = 0
    for task in range(len(walk.duration)):
        usv = mission.usv[walk.genes.option[0, task]]
        walk.load[usv] += walk.duration[task]
        busiest = max(busiest, walk.load[usv])
    for usv in range(usvs):
        walk.price[usv] *= 1 + pace * (walk.load[usv] / busiest - 1)
        walk.price[usv] += PRICE_MEMORY * pace * (1 - walk.price[usv])
        total += walk.price[usv]
    for usv in range(usvs):
        walk.price[usv] *= usvs / total
