"""What the sweeps aim at, and the sizes that are typical of a mission, so that one recipe suits all."""

from typing import NamedTuple

import numpy as np

from mrtas_cli.mission.units import UNLIMITED
from mrtas_cli.scheduling.legs import Leg
from mrtas_cli.scheduling.transit import NO_WAY
from mrtas_cli.search.space import Space
from mrtas_cli.search.sweeps.choosing import Aims
from mrtas_cli.settings.settings import Focus

# The shares of short runs that go to the fastest end, and of the others to the leanest, by focus.
ON_THE_ENDS = {"front": (0.2, 0.08), "fastest": (0.9, 0.0), "leanest": (0.0, 0.9)}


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
        legs = [leg for leg in legs if leg.transit < NO_WAY] or [Leg(0, 0, 0)]
        # Good routes take legs well under the mean.
        time += float(np.mean([leg.time for leg in legs])) / 2
        resource += float(np.mean([leg.resource for leg in legs])) / 2
        times += [space.sea.switch_time, np.array([space.sea.step * problem.scenario.has_positions])]
    grain = max(1, int(np.gcd.reduce(np.concatenate(times))))
    return Scales(max(time, grain), resource or float(mission.resource.mean()) or 1.0, grain)


def aims_of(space: Space, scales: Scales, focus: Focus, bounds: tuple[int, int]) -> Aims:
    return Aims(
        on_fastest=float(ON_THE_ENDS[focus][0]),
        on_leanest=float(ON_THE_ENDS[focus][1]),
        fastest_only=focus == "fastest",
        leanest_only=focus == "leanest",
        least_mct=bounds[0],
        least_rc=bounds[1],
        max_mct=space.mission.max_mct,
        has_rc_cap=space.mission.max_rc < UNLIMITED,
        grain=scales.grain,
        fine_grained=scales.grain < scales.time / 200,
    )
