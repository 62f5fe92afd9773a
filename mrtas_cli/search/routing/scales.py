"""The sizes that are typical of a mission's routes, so that one recipe suits all units and all missions."""

from typing import NamedTuple

import numpy as np

from mrtas_cli.mission.units import TICKS_PER_UNIT
from mrtas_cli.scheduling.legs import Leg
from mrtas_cli.scheduling.transit import NO_WAY
from mrtas_cli.search.routing.space import RouteSpace

SAMPLE = 300
# Where legs are short, this share of a task's duration is the typical time.
OF_A_DURATION = 0.3


class Scales(NamedTuple):
    """In ticks: a leg to a near task, with what a second choice of USV costs more; and an urgency."""

    time: float
    resource: float
    urgency: float


def scales_of(space: RouteSpace) -> Scales:
    tasks, legs = space.network.tasks, _short_legs(space)
    duration = tasks["least_duration"].sum(dtype=float) / max(1, len(tasks))
    time = max(np.mean([leg.time for leg in legs]), OF_A_DURATION * duration)
    resource = np.mean([leg.resource for leg in legs]) + _second_choice(space)
    urgent = tasks["urgency"][tasks["urgency"] > 0]
    urgency = urgent.mean() if len(urgent) else 0
    return Scales(*(float(size or TICKS_PER_UNIT) for size in (time, resource, urgency)))


def _short_legs(space: RouteSpace) -> list[Leg]:
    """From tasks to their nearest few; where those lie together, from any place to any other."""
    random, legs, near = np.random.default_rng(0), space.problem.legs, space.network.near
    usvs = random.integers(space.usvs, size=SAMPLE)
    samples = [random.integers(len(legs.positions), size=(2, SAMPLE))]
    if space.tasks > 3:
        tasks = random.integers(space.tasks, size=SAMPLE)
        samples.insert(0, np.array([tasks, near[tasks, random.integers(1, 4, SAMPLE)]]))
    for sample in samples:
        found = [legs.between(*draw) for draw in zip(usvs.tolist(), *sample.tolist(), strict=True)]
        found = [leg for leg in found if leg.transit < NO_WAY]
        if any(leg.time for leg in found):
            return found
    return [Leg(0, 0, 0)]


def _second_choice(space: RouteSpace) -> float:
    """What the next dearer USV spends more on a task than the cheapest, on average."""
    mission = space.mission
    counts = np.diff(mission.first_option)
    dearer = mission.resource - np.repeat(space.network.tasks["least_resource"], counts)
    if not dearer.any():
        return 0
    first = mission.first_option[:-1][counts > 0].astype(int)
    steps = np.minimum.reduceat(np.where(dearer > 0, dearer, np.inf), first)
    return float(steps[steps < np.inf].sum() / space.tasks)
