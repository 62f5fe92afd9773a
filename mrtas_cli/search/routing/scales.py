"""The sizes that are typical of a mission's routes, so that the parameters suit all units and missions."""

from typing import NamedTuple

import numpy as np

from mrtas_cli.mission.units import TICKS_PER_UNIT
from mrtas_cli.scheduling.legs import Leg
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.scheduling.transit import NO_WAY
from mrtas_cli.search.density import link_count
from mrtas_cli.search.kernels.bundles import Reals, Ticks
from mrtas_cli.search.record_arrays import columns
from mrtas_cli.search.routing.parameters import SCALES
from mrtas_cli.search.routing.space import RouteSpace
from mrtas_cli.search.routing.visit_pools import fewest_visits


class RouteScales(NamedTuple):
    """None of these is 0, so each may divide. Times, resources and urgencies are ticks."""

    # The time of a leg to a near task.
    time: float
    # That time, lengthened by how far a delay spreads over precedence and teams.
    delay: float
    # The resource of that leg, plus what it costs to give a task to its second cheapest USV.
    resource: float
    # The mean urgency of the tasks that have one.
    urgency: float
    # The same of the lifesaving tasks.
    life_urgency: float
    undone_weight: float
    # The stops that a plan needs: one for each task, and for a crowd one for each load of its largest USV.
    stops: int
    # The mean number of persons who board at such a stop, where any do.
    persons: float


def scales_of(space: RouteSpace) -> RouteScales:
    tasks, legs = columns(space.network.tasks), _short_legs(space)
    mean_duration = tasks["least_duration"].sum(dtype=float) / max(1, len(tasks))
    leg_time = float(np.mean([leg.time for leg in legs]))
    time = max(leg_time, SCALES.duration_share * mean_duration) or TICKS_PER_UNIT
    spread = min(SCALES.most_spread, 1 + SCALES.spread_per_link * link_count(space.problem) / space.usvs)
    resource = float(np.mean([leg.resource for leg in legs])) + _cost_of_second_choice(space)
    boardings = _boardings(space.problem)
    return RouteScales(
        time=float(time),
        delay=float(time * spread),
        resource=resource or TICKS_PER_UNIT,
        urgency=_mean_above_zero(tasks["urgency"]) or TICKS_PER_UNIT,
        life_urgency=_mean_above_zero(tasks["life_urgency"]) or TICKS_PER_UNIT,
        undone_weight=_mean_above_zero(tasks["undone_weight"]) or 1,
        stops=max(1, len(boardings)),
        persons=_mean_above_zero(boardings) or 1.0,
    )


def _mean_above_zero(values: Ticks | Reals) -> float:
    return float(values[values > 0].mean()) if values.any() else 0


def _boardings(problem: Problem) -> Reals:
    """How many persons board at each stop, if every crowd gets the fewest visits that it can."""
    boardings: list[float] = []
    for number in problem.task_number.values():
        visits = fewest_visits(problem, number) if problem.tasks[number].is_crowd else 1
        boardings += [problem.persons[number] / visits] * visits
    return np.array(boardings)


def _short_legs(space: RouteSpace) -> list[Leg]:
    """A sample of legs from tasks to their nearest few. If those take no time, one between any places."""
    random, legs, size = np.random.default_rng(0), space.problem.legs, SCALES.sample_size
    usvs = random.integers(space.usvs, size=size)
    # A sample is a row of sources and a row of targets.
    samples = [random.integers(len(legs.positions), size=(2, size))]
    if space.network.nearest.shape[1] > SCALES.nearest:
        tasks = random.integers(space.tasks, size=size)
        neighbors = space.network.nearest[tasks, random.integers(1, SCALES.nearest + 1, size)]
        samples.insert(0, np.array([tasks, neighbors]))
    for sources, targets in samples:
        draws = zip(usvs.tolist(), sources.tolist(), targets.tolist(), strict=True)
        sampled = [legs.between(usv, source, target) for usv, source, target in draws]
        navigable = [leg for leg in sampled if leg.transit < NO_WAY]
        if any(leg.time for leg in navigable):
            return navigable
    return [Leg(0, 0, 0)]


def _cost_of_second_choice(space: RouteSpace) -> float:
    """How much more the next dearer USV spends on a task than the cheapest does, on average."""
    mission = space.mission
    option_counts = np.diff(mission.first_option)
    extra = mission.resource - np.repeat(columns(space.network.tasks)["least_resource"], option_counts)
    if not extra.any():
        return 0
    first_options = mission.first_option[:-1][option_counts > 0].astype(int)
    least_extra = np.minimum.reduceat(np.where(extra > 0, extra, np.inf), first_options)
    return float(least_extra[least_extra < np.inf].sum() / space.tasks)
