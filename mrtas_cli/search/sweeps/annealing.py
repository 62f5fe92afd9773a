"""Annealing by sweeps: less resource under a cap on completion time, or an ever lower cap."""

from typing import NamedTuple

from mrtas_cli.jit import inlined, kernel
from mrtas_cli.search.kernels.archive import is_beaten
from mrtas_cli.search.kernels.bundles import Effort, Mission, RandomState, Sea
from mrtas_cli.search.kernels.chance import uniform
from mrtas_cli.search.kernels.decoding import rc_and_excess
from mrtas_cli.search.record_arrays import RecordArray
from mrtas_cli.search.sweeps.choosing import Aims, choose_target
from mrtas_cli.search.sweeps.moves import Energy
from mrtas_cli.search.sweeps.parameters import ANNEALING, AnnealStyle
from mrtas_cli.search.sweeps.schedule import Schedule, begin_sweeps
from mrtas_cli.search.sweeps.scoring import Scorer, copy_in_start_order, score_and_offer, splice
from mrtas_cli.search.sweeps.sweep import sweep


class AnnealState:
    """Where an anneal stands between two calls of the kernel."""

    # How many sweeps it is to have.
    sweeps: int
    # How many it has had. It is over when the two are equal.
    swept: int
    # The MCT that it aims to keep.
    cap: int
    # With more than 0, the cap drops this far below every plan that meets it.
    tighten: int
    # Whether it weighs time above all, or else resource.
    for_speed: bool
    # The longest path through the schedule after the last sweep.
    longest: int
    # The factor on its first weight of resource, drawn from the range in its `AnnealStyle`.
    resource_heat: float
    # The factor on its first weight of overruns, drawn likewise.
    overrun_heat: float
    # The present weight of overruns. An overrun is the time by which a path passes the cap.
    overrun: float


class SweepSetup(NamedTuple):
    """What all anneals of one search share. The last two fields are those of `SweepParameters`."""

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
    state: RecordArray[AnnealState],
    setup: SweepSetup,
    scorer: Scorer,
    effort: Effort,
    visits: int,
) -> int:
    """Go on with the anneal in `state[0]`, then with new ones, for about so many visits. Returns how many.

    A visit is the unit of work: a sweep pays one to each task.
    """
    anneal, tasks, done = state[0], len(mission.release), 0
    while done < visits:
        if anneal.swept == anneal.sweeps:
            _begin(mission, sea, schedule, anneal, setup, scorer, Effort(effort.whole, effort.left - done))
            done += tasks + ANNEALING.visits_per_anneal
        energy = _energy(anneal, setup)
        forward = anneal.swept % 2 == 1
        anneal.longest = sweep(mission, sea, schedule, forward, anneal.cap, energy)
        anneal.swept += 1

        rc, excess = rc_and_excess(mission, schedule.spent, anneal.longest, 0.0)
        splices = int(setup.splices_per_sweep + uniform(schedule.random))
        # Turn 0 offers the swept schedule, and each further turn a spliced child. They share one call of
        # `score_and_offer`, since a second call would compile it a second time.
        first_turn = 1 if is_beaten(scorer.front, anneal.longest, rc, excess) else 0
        for turn in range(first_turn, 1 + splices):
            is_child = turn > 0
            if is_child:
                splice(schedule, anneal.cap, scorer)
            score_and_offer(mission, sea, scorer.child if is_child else schedule.genes, scorer, not is_child)
        _adapt(mission, schedule, anneal)
        done += tasks + splices * tasks // ANNEALING.spliced_tasks_per_visit
    return done


@inlined
def _begin(
    mission: Mission,
    sea: Sea | None,
    schedule: Schedule,
    anneal: AnnealState,
    setup: SweepSetup,
    scorer: Scorer,
    effort: Effort,
) -> None:
    """Start a new anneal: choose its target, load its plan, and draw its length and its heat."""
    random = schedule.random
    target = choose_target(scorer.front, setup.aims, random)
    copy_in_start_order(mission, sea, scorer, target.start, schedule.genes)
    begin_sweeps(mission, sea, schedule)
    anneal.swept, anneal.longest = 0, scorer.front.mct[target.start]
    anneal.cap, anneal.tighten, anneal.for_speed = target.cap, target.tighten, target.for_speed

    is_long = setup.aims.fastest_only and target.for_speed
    length = ANNEALING.long_length if is_long else ANNEALING.length
    affordable = min(effort.left, effort.whole * length.most_share) / len(mission.release)
    most = max(ANNEALING.length.fewest_sweeps, min(length.most_sweeps, affordable))
    fewest = min(length.fewest_sweeps, most / ANNEALING.least_length_ratio)
    anneal.sweeps = int(_drawn(fewest, most, random) + 0.5)
    style = _style(anneal)
    anneal.resource_heat = _drawn(style.resource_heat.low, style.resource_heat.high, random)
    anneal.overrun_heat = _drawn(style.overrun_heat.low, style.overrun_heat.high, random)
    anneal.overrun = anneal.overrun_heat * (style.least_overrun.first * style.most_overrun.first) ** 0.5


@inlined
def _energy(anneal: AnnealState, setup: SweepSetup) -> Energy:
    """The weights of the next sweep. The weight of overruns is first held to its range."""
    style, progress, time = _style(anneal), anneal.swept / anneal.sweeps, setup.typical_time
    least = _between(style.least_overrun.first * anneal.overrun_heat, style.least_overrun.last, progress)
    most = _between(style.most_overrun.first * anneal.overrun_heat, style.most_overrun.last, progress)
    anneal.overrun = min(max(anneal.overrun, least), most)
    overrun = anneal.overrun / time
    resource = _between(style.resource.first * anneal.resource_heat, style.resource.last, progress)
    return Energy(
        resource=resource / setup.typical_resource,
        overrun=overrun,
        threshold=max(anneal.cap, anneal.longest - int(ANNEALING.overrun_window * time)),
        steepness=overrun * ANNEALING.convexity / time,
        path=overrun * style.path,
        duration=overrun * style.duration,
        # A typical step of resource past a budget weighs as much as a typical duration past the cap.
        overspend=anneal.overrun / setup.typical_resource if setup.has_budgets else 0.0,
        jitter=style.jitter,
        ejects=setup.ejects,
    )


@inlined
def _adapt(mission: Mission, schedule: Schedule, anneal: AnnealState) -> None:
    """After a sweep: move the weight of overruns, the cap and the prices."""
    meets_limits = anneal.longest <= anneal.cap
    for usv in range(len(schedule.spent)):
        if schedule.spent[usv] > mission.budget[usv]:
            meets_limits = False
    # A short anneal must find its weight of overruns sooner.
    hurry = max(1.0, ANNEALING.length.fewest_sweeps / ANNEALING.stiffen / anneal.sweeps)
    factor = 1 / (1 + ANNEALING.relax * hurry) if meets_limits else 1 + ANNEALING.stiffen * hurry
    anneal.overrun *= factor
    if meets_limits and anneal.tighten:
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
        schedule.price[usv] += ANNEALING.price_pull * pace * (1 - schedule.price[usv])
        total += schedule.price[usv]
    for usv in range(usvs):
        schedule.price[usv] *= usvs / total


@inlined
def _style(anneal: AnnealState) -> AnnealStyle:
    return ANNEALING.less_time if anneal.for_speed else ANNEALING.less_resource


@inlined
def _between(first: float, last: float, share: float) -> float:
    """The value at this share of the way from `first` to `last`, on a log scale."""
    return float(first * (last / first) ** share)


@inlined
def _drawn(low: float, high: float, random: RandomState) -> float:
    return _between(low, high, uniform(random))
