"""Annealing by sweeps: less resource under a cap on completion time, or an ever lower cap."""

from typing import NamedTuple

from mrtas_cli.jit import inlined, kernel
from mrtas_cli.search.kernels.archive import is_beaten
from mrtas_cli.search.kernels.bundles import Mission, Sea
from mrtas_cli.search.kernels.decoding import rc_and_excess
from mrtas_cli.search.sweeps.moves import Energy
from mrtas_cli.search.sweeps.schedule import Schedule
from mrtas_cli.search.sweeps.scoring import Scorer, score_and_offer
from mrtas_cli.search.sweeps.sweep import sweep

# In typical durations. Only paths this close to the longest count as overruns: far above the cap all
# would, and merging two routes into one longer one would look like a gain.
LAG = 0.7
# An overrun of one typical duration weighs 1 + this times as much a tick as a slight one.
CONVEXITY = 3.5
# The share of repricing that pulls a price back to 1.
PRICE_MEMORY = 0.2


class Cooling(NamedTuple):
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
    mission: Mission,
    sea: Sea | None,
    schedule: Schedule,
    cooling: Cooling,
    state: State,
    sweeps: int,
    scorer: Scorer,
) -> tuple[int, int, int, float]:
    """Go on for up to `sweeps` sweeps. Returns the fields of the new state."""
    swept, cap, longest, overrun = state
    for _ in range(min(sweeps, cooling.sweeps - swept)):
        done = swept / cooling.sweeps
        overrun = min(
            max(overrun, _between(cooling.least_overrun, done)), _between(cooling.most_overrun, done)
        )
        energy = Energy(
            resource=_between(cooling.resource, done),
            overrun=overrun,
            threshold=max(cap, longest - int(LAG * cooling.typical_duration)),
            steepness=overrun * CONVEXITY / cooling.typical_duration,
            path=overrun * cooling.path,
            duration=overrun * cooling.duration,
            overspend=overrun * cooling.overspend,
            jitter=cooling.jitter,
            ejects=cooling.ejects,
        )
        longest = sweep(mission, sea, schedule, swept & 1 == 1, cap, energy)
        swept += 1

        rc, excess = rc_and_excess(mission, schedule.spent, longest, 0.0)
        if not is_beaten(scorer.front, longest, rc, excess):
            score_and_offer(mission, sea, schedule.genes, scorer, True)
        met = longest <= cap and _within_budgets(mission, schedule)
        overrun *= cooling.relax if met else cooling.stiffen
        if met and cooling.tighten:
            cap = longest - cooling.tighten
        if cooling.repricing:
            _reprice(mission, schedule, cooling.repricing)
    return swept, cap, longest, overrun


@inlined
def _between(ends: tuple[float, float], done: float) -> float:
    return float(ends[0] * (ends[1] / ends[0]) ** done)


@inlined
def _within_budgets(mission: Mission, schedule: Schedule) -> bool:
    over = 0
    for usv in range(len(schedule.spent)):
        over += schedule.spent[usv] > mission.budget[usv]
    return not over


@inlined
def _reprice(mission: Mission, schedule: Schedule, pace: float) -> None:
    """Time on a busy USV grows dearer, so that work drifts to the others. The mean price stays 1."""
    usvs, busiest, total = len(schedule.price), 1.0, 0.0
    for usv in range(usvs):
        schedule.load[usv] = 0
    for task in range(len(schedule.duration)):
        usv = mission.usv[schedule.genes.option[0, task]]
        schedule.load[usv] += schedule.duration[task]
        busiest = max(busiest, schedule.load[usv])
    for usv in range(usvs):
        schedule.price[usv] *= 1 + pace * (schedule.load[usv] / busiest - 1)
        schedule.price[usv] += PRICE_MEMORY * pace * (1 - schedule.price[usv])
        total += schedule.price[usv]
    for usv in range(usvs):
        schedule.price[usv] *= usvs / total
