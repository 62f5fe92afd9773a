"""The sizes that are typical of a mission, so that one recipe suits all units and all instances."""

from typing import NamedTuple

import numpy as np

from mrtas_cli.search.space import Space


class Scales(NamedTuple):
    """In ticks: a task's time, and what its second choice of USV costs more than its first."""

    time: float
    resource: float
    # No two completion times are closer than this.
    grain: int


def scales_of(space: Space) -> Scales:
    mission, problem = space.mission, space.problem
    first = mission.first_option[:-1].astype(int)
    time = float(np.minimum.reduceat(mission.duration, first).mean())
    dearer = mission.resource - np.repeat(mission.resource[first], np.diff(mission.first_option))
    steps = np.minimum.reduceat(np.where(dearer > 0, dearer, np.inf), first)
    resource = float(steps[steps < np.inf].mean()) if (steps < np.inf).any() else 0.0
    times = [mission.duration, mission.release, mission.ready]
    if space.sea is not None:
        random = np.random.default_rng(0)
        draws = random.integers([space.usvs, space.tasks + space.usvs, space.tasks], size=(200, 3))
        legs = [problem.legs.between(*draw) for draw in draws.tolist()]
        # Good routes take legs well under the mean.
        time += float(np.mean([leg.time for leg in legs])) / 2
        resource += float(np.mean([leg.resource for leg in legs])) / 2
        times += [space.sea.switch_time, np.array([space.sea.step * problem.scenario.has_positions])]
    grain = max(1, int(np.gcd.reduce(np.concatenate(times))))
    return Scales(max(time, grain), resource or float(mission.resource.mean()) or 1.0, grain)
