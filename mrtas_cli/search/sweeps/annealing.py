"""Annealing by sweeps: less resource under a cap on completion time, or an ever lower cap."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mrtas_cli.jit import inlined, kernel
from mrtas_cli.search.kernels.archive import is_beaten
from mrtas_cli.search.kernels.bundles import Effort, Mission, RandomState, Sea
from mrtas_cli.search.kernels.chance import uniform
from mrtas_cli.search.kernels.decoding import rc_and_excess
from mrtas_cli.search.sweeps import recipe
from mrtas_cli.search.sweeps.choosing import Aims, choose_run
from mrtas_cli.search.sweeps.moves import Energy
from mrtas_cli.search.sweeps.schedule import Schedule, begin_sweeps
from mrtas_cli.search.sweeps.scoring import Scorer, copy_in_start_order, score_and_offer, splice
from mrtas_cli.search.sweeps.sweep import sweep

# Where an anneal stands. It is over when `swept` reaches `sweeps`; `overrun` is the weight of overruns.
ANNEAL = np.dtype(
    [(name, np.int64) for name in ("sweeps", "swept", "cap", "tighten", "for_speed", "longest")]
    + [(name, np.float64) for name in ("resource_heat", "overrun_heat", "overrun")]
)
Anneal = Any


class Tuning(NamedTuple):
    """What suits the recipe to one mission."""

    aims: Aims
    typical_time: float
    typical_resource: float
    has_budgets: bool
    ejects: bool
    splices_per_sweep: float


@kernel
def anneal_for(
    mission: Mission,
    sea: Sea | None,
    schedule: Schedule,
    state: NDArray[Any],
    tuning: Tuning,
    scorer: Scorer,
    effort: Effort,
    visits: int,
) -> int:
    """Go on with the anneal in `state[0]`, then with new ones, for about so many visits. Returns how many."""
    anneal, tasks, done = state[0], len(mission.release), 0
    while done < visits:
        if anneal.swept == anneal.sweeps:
            _begin(mission, sea, schedule, anneal, tuning, scorer, Effort(effort.whole, effort.left - done))
            done += tasks + recipe.VISITS_PER_ANNEAL
        energy = _energy(anneal, tuning)
        anneal.longest = sweep(mission, sea, schedule, anneal.swept & 1 == 1, anneal.cap, energy)
        anneal.swept += 1

        rc, excess = rc_and_excess(mission, schedule.spent, anneal.longest, 0.0)
        splices = int(tuning.splices_per_sweep + uniform(schedule.random))
        # One call for both, since each call costs compile time.
        for turn in range(int(is_beaten(scorer.front, anneal.longest, rc, excess)), 1 + splices):
            if turn:
                splice(schedule, anneal.cap, scorer)
            score_and_offer(mission, sea, scorer.child if turn else schedule.genes, scorer, turn == 0)
        _adapt(mission, schedule, anneal)
        done += tasks + splices * tasks // recipe.SPLICED_TASKS_PER_VISIT
    return done


@inlined
def _begin(
    mission: Mission,
    sea: Sea | None,
    schedule: Schedule,
    anneal: Anneal,
    tuning: Tuning,
    scorer: Scorer,
    effort: Effort,
) -> None:
    random = schedule.random
    run = choose_run(scorer.front, tuning.aims, random)
    copy_in_start_order(mission, sea, scorer, run.start, schedule.genes)
    begin_sweeps(mission, sea, schedule)
    anneal.swept, anneal.longest = 0, scorer.front.mct[run.start]
    anneal.cap, anneal.tighten, anneal.for_speed = run.cap, run.tighten, run.for_speed

    long = tuning.aims.fastest_only and run.for_speed
    fewest, most, share = recipe.LENGTH_FOR_FASTEST if long else recipe.LENGTH
    most = max(recipe.LENGTH[0], min(most, min(effort.left, effort.whole * share) / len(mission.release)))
    anneal.sweeps = int(_drawn((min(fewest, most / 3), most), random) + 0.5)
    style = _style(anneal)
    anneal.resource_heat = _drawn(style.resource_heat, random)
    anneal.overrun_heat = _drawn(style.overrun_heat, random)
    anneal.overrun = anneal.overrun_heat * (style.least_overrun[0] * style.most_overrun[0]) ** 0.5


@inlined
def _energy(anneal: Anneal, tuning: Tuning) -> Energy:
    """The weights of the next sweep. That of overruns is first held to its range."""
    style, done, time = _style(anneal), anneal.swept / anneal.sweeps, tuning.typical_time
    least = _between(style.least_overrun[0] * anneal.overrun_heat, style.least_overrun[1], done)
    most = _between(style.most_overrun[0] * anneal.overrun_heat, style.most_overrun[1], done)
    anneal.overrun = min(max(anneal.overrun, least), most)
    overrun = anneal.overrun / time
    resource = _between(style.resource[0] * anneal.resource_heat, style.resource[1], done)
    return Energy(
        resource=resource / tuning.typical_resource,
        overrun=overrun,
        threshold=max(anneal.cap, anneal.longest - int(recipe.LAG * time)),
        steepness=overrun * recipe.CONVEXITY / time,
        path=overrun * style.path,
        duration=overrun * style.duration,
        # A typical step of resource past a budget weighs as much as a typical duration past the cap.
        overspend=anneal.overrun / tuning.typical_resource if tuning.has_budgets else 0.0,
        jitter=style.jitter,
        ejects=tuning.ejects,
    )


@inlined
def _adapt(mission: Mission, schedule: Schedule, anneal: Anneal) -> None:
    """After a sweep: move the weight of overruns, the cap and the prices."""
    met = anneal.longest <= anneal.cap
    for usv in range(len(schedule.spent)):
        met &= schedule.spent[usv] <= mission.budget[usv]
    # A short anneal must find its weight of overruns sooner.
    hurry = max(1.0, recipe.LENGTH[0] / recipe.STIFFEN / anneal.sweeps)
    factor = 1 / (1 + recipe.RELAX * hurry) if met else 1 + recipe.STIFFEN * hurry
    anneal.overrun *= factor
    if met and anneal.tighten:
        anneal.cap = anneal.longest - anneal.tighten
    if _style(anneal).repricing:
        _reprice(mission, schedule, _style(anneal).repricing)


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
        schedule.price[usv] += recipe.PRICE_MEMORY * pace * (1 - schedule.price[usv])
        total += schedule.price[usv]
    for usv in range(usvs):
        schedule.price[usv] *= usvs / total


@inlined
def _style(anneal: Anneal) -> recipe.Style:
    return recipe.LESS_TIME if anneal.for_speed else recipe.LESS_RESOURCE


@inlined
def _between(first: float, last: float, share: float) -> float:
    """On a log scale."""
    return float(first * (last / first) ** share)


@inlined
def _drawn(ends: tuple[float, float], random: RandomState) -> float:
    return _between(ends[0], ends[1], uniform(random))
