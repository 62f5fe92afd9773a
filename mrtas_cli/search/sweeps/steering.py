"""Which part of the front the next anneal works on, and how."""

import math
import random
from typing import NamedTuple

from mrtas_cli.model.settings import Focus
from mrtas_cli.model.units import UNLIMITED
from mrtas_cli.search.kernels.archive import Archive, points
from mrtas_cli.search.kernels.bundles import Ticks
from mrtas_cli.search.space import Space
from mrtas_cli.search.sweeps import recipe
from mrtas_cli.search.sweeps.annealing import Cooling
from mrtas_cli.search.sweeps.scales import scales_of

FEWEST_SWEEPS = 20


class Effort(NamedTuple):
    """A lane's work in the whole run, and what is left of it, in visits of a sweep to a task."""

    whole: float
    left: float


class Job(NamedTuple):
    """Anneal the front's entry `start` under the cap."""

    start: int
    cap: int
    cooling: Cooling


class Steering:
    def __init__(self, space: Space, focus: Focus, bounds: tuple[int, int]) -> None:
        self.tasks, self.max_mct = space.tasks, space.mission.max_mct
        self.scales = scales_of(space)
        self.fastest_only = focus == "fastest"
        self.bounds = bounds
        self.has_rc_cap = space.mission.max_rc < UNLIMITED
        self.has_budgets = bool((space.mission.budget < UNLIMITED).any())

    def job(self, archive: Archive, budget: Effort, rng: random.Random) -> Job:
        front, grain = points(archive), self.scales.grain
        if not len(front):
            # Deadlines call for haste and budgets for thrift; either may need room that the miss lacks.
            cap = min(self.max_mct, int(archive.mct[0] * rng.choice([1, 1.1, 1.5, 3])))
            return Job(
                0, cap, self._course(rng.choice([recipe.LESS_TIME, recipe.LESS_RESOURCE]), 0, budget, rng)
            )
        (fastest, _), (slowest, leanest) = front[0].tolist(), front[-1].tolist()
        on_fastest = recipe.ON_FASTEST_ALONE if self.fastest_only else recipe.ON_FASTEST
        if fastest > self.bounds[0] and rng.random() < on_fastest:
            start = 0 if self.fastest_only else min(len(front) - 1, int(rng.expovariate(0.5)))
            # Haste is blind to a cap on RC, which thrift works toward.
            style = recipe.LESS_RESOURCE if self.has_rc_cap and rng.random() < 0.5 else recipe.LESS_TIME
            return Job(start, fastest - grain, self._course(style, grain, budget, rng))
        if self.fastest_only:
            start, cap = 0, fastest
        elif leanest > self.bounds[1] and (len(front) == 1 or rng.random() < recipe.ON_LEANEST):
            start, cap = len(front) - 1, min(self.max_mct, int(slowest * (1 + rng.expovariate(10))))
        elif len(front) == 1:
            start, cap = 0, fastest - grain
        else:
            start, cap = self._hole(front, rng)
        return Job(start, cap, self._course(recipe.LESS_RESOURCE, 0, budget, rng))

    def _hole(self, front: Ticks, rng: random.Random) -> tuple[int, int]:
        """A start and a cap for a hole between two plans, drawn by its size."""
        lengths = (front - front[0]) @ (1 / (front[-1] - front[0]))
        slower = min(len(front) - 1, int(lengths.searchsorted(2 * rng.random(), "right")))
        start = slower - rng.randrange(2)
        # The hole's far corner admits every plan that would fill it; where time is fine, so many do
        # that a nearer cap spreads them better.
        cap = int(front[slower, 0]) - self.scales.grain
        if self.scales.grain < self.scales.time / 200:
            cap = rng.randint(min(cap, int(front[slower - 1, 0])), cap)
        return start, cap

    def _course(self, style: recipe.Style, tighten: int, budget: Effort, rng: random.Random) -> Cooling:
        time, resource = self.scales.time, self.scales.resource
        long = self.fastest_only and style is recipe.LESS_TIME
        fewest, most = recipe.SWEEPS_FOR_FASTEST if long else recipe.SWEEPS
        visits = min(
            budget.left, budget.whole * (recipe.MOST_OF_RUN_FOR_FASTEST if long else recipe.MOST_OF_RUN)
        )
        most = max(FEWEST_SWEEPS, min(most, int(visits / self.tasks)))
        sweeps = round(_draw((min(fewest, most / 3), most), rng))
        on_resource, on_overrun = _draw(style.resource_heat, rng), _draw(style.overrun_heat, rng)
        # A short anneal must find its weight of overruns sooner.
        hurry = max(1, FEWEST_SWEEPS / recipe.STIFFEN / sweeps)
        return Cooling(
            sweeps=sweeps,
            typical_duration=float(time),
            tighten=tighten,
            resource=(style.resource[0] * on_resource / resource, style.resource[1] / resource),
            least_overrun=(style.least_overrun[0] * on_overrun / time, style.least_overrun[1] / time),
            most_overrun=(style.most_overrun[0] * on_overrun / time, style.most_overrun[1] / time),
            stiffen=1 + recipe.STIFFEN * hurry,
            relax=1 / (1 + recipe.RELAX * hurry),
            path=float(style.path),
            duration=float(style.duration),
            overspend=recipe.OVERSPEND * time / resource if self.has_budgets else 0.0,
            jitter=float(style.jitter),
            repricing=float(style.repricing),
            ejects=recipe.EJECTS,
        )


def _draw(ends: tuple[float, float], rng: random.Random) -> float:
    return math.exp(rng.uniform(math.log(ends[0]), math.log(ends[1])))
