"""What the sweeps aim at, and a mission's typical sizes, so that one set of weights suits all."""

from typing import NamedTuple

import numpy as np

from mrtas_cli.mission.units import UNLIMITED
from mrtas_cli.scheduling.legs import Leg
from mrtas_cli.scheduling.transit import NO_WAY
from mrtas_cli.search.kernels.bundles import Mission
from mrtas_cli.search.space import Space
from mrtas_cli.search.sweeps import parameters
from mrtas_cli.search.sweeps.choosing import Aims
from mrtas_cli.settings.settings import Focus


class TypicalSizes(NamedTuple):
    """All are ticks."""

    # A task's time, with the leg to it.
    time: float
    # A step of resource: what a task's second choice of USV costs more than its first, with the leg to it.
    resource: float
    # No two completion times are closer than this.
    grain: int


def typical_sizes(space: Space) -> TypicalSizes:
    mission = space.mission
    first_options = mission.first_option[:-1].astype(int)
    time = float(np.minimum.reduceat(mission.duration, first_options).mean())
    resource = _mean_step_of_resource(mission)
    if space.sea is not None:
        legs, share = _sampled_legs(space), parameters.SWEEPS.typical_leg_share
        time += float(np.mean([leg.time for leg in legs])) * share
        resource += float(np.mean([leg.resource for leg in legs])) * share
    grain = _time_grain(space)
    return TypicalSizes(max(time, grain), resource or float(mission.resource.mean()) or 1.0, grain)


def aims_of(space: Space, typical: TypicalSizes, focus: Focus, bounds: tuple[int, int]) -> Aims:
    sweeps = parameters.SWEEPS
    ends = {
        "front": sweeps.ends_for_front,
        "fastest": sweeps.ends_for_fastest,
        "leanest": sweeps.ends_for_leanest,
    }[focus]
    least_mct, least_rc = bounds
    return Aims(
        on_fastest=float(ends.fastest),
        on_leanest=float(ends.leanest),
        fastest_only=focus == "fastest",
        leanest_only=focus == "leanest",
        least_mct=least_mct,
        least_rc=least_rc,
        max_mct=space.mission.max_mct,
        has_rc_cap=space.mission.max_rc < UNLIMITED,
        grain=typical.grain,
        fine_grained=typical.grain < typical.time / sweeps.fine_grains_per_duration,
    )


def _mean_step_of_resource(mission: Mission) -> float:
    """From a task's cheapest option to its next dearer one, over the tasks that have one."""
    first_options = mission.first_option[:-1].astype(int)
    cheapest = np.repeat(mission.resource[first_options], np.diff(mission.first_option))
    dearer_by = mission.resource - cheapest
    steps = np.minimum.reduceat(np.where(dearer_by > 0, dearer_by, np.inf), first_options)
    steps = steps[steps < np.inf]
    return float(steps.mean()) if steps.size else 0.0


def _sampled_legs(space: Space) -> list[Leg]:
    """Random legs from a task or an origin to a task, without those that land forbids."""
    limits = space.usvs, space.tasks + space.usvs, space.tasks
    draws = np.random.default_rng(0).integers(limits, size=(parameters.SWEEPS.sampled_legs, 3))
    legs = [space.problem.legs.between(usv, place, task) for usv, place, task in draws.tolist()]
    return [leg for leg in legs if leg.transit < NO_WAY] or [Leg(0, 0, 0)]


def _time_grain(space: Space) -> int:
    """The greatest common divisor of all the times that a schedule is made of."""
    times = [space.mission.duration, space.mission.release, space.mission.ready]
    if space.sea is not None:
        times.append(space.sea.switch_time)
        if space.problem.scenario.has_positions:
            times.append(np.array([space.sea.step]))
    return max(1, int(np.gcd.reduce(np.concatenate(times))))
