"""What the next anneal aims at, how long and hot it is, and the prices that follow from that."""

import math
import random
from typing import Literal, NamedTuple

import numpy as np

from mrtas_cli.model.settings import Focus
from mrtas_cli.model.units import UNLIMITED
from mrtas_cli.search.kernels.archive import Archive
from mrtas_cli.search.kernels.bundles import Mission, Sea
from mrtas_cli.search.routing import recipe
from mrtas_cli.search.routing.annealing import STEPS_PER_REPRICING
from mrtas_cli.search.routing.records import PRICES, Network, Run

# "rank" seeks less excess, undone work or lateness; "rc" less resource under a cap on MCT.
Goal = Literal["rank", "wait", "mct", "rc"]


class Aim(NamedTuple):
    """Start from the front's entry `start`."""

    goal: Goal
    start: int
    cap: int


class Scales(NamedTuple):
    """In ticks: what a leg to a near task takes, or else a choice between two USVs; and a task's urgency."""

    time: float
    resource: float
    urgency: float


def scales_of(network: Network, mission: Mission, sea: Sea) -> Scales:
    tasks, time, resource = network.tasks, 0.0, 0.0
    if network.has_positions and len(tasks):
        sample = np.arange(0, len(tasks), 1 + len(tasks) // 200)
        others = [*network.near[sample, 1:4].T, *([len(tasks) + 0 * sample] if len(tasks) < 4 else [])]
        miles = (
            np.nan_to_num(
                [np.linalg.norm(sea.vectors[sample] - sea.vectors[other], axis=1) for other in others]
            ).mean()
            * 3440
        )
        time, resource = miles * sea.step * sea.pace.mean(), miles * sea.step * (sea.pace * sea.rate).mean()
    counts = np.diff(mission.first_option)
    dearer = mission.resource - np.repeat(tasks["least_resource"], counts)
    if dearer.any():
        steps = np.minimum.reduceat(
            np.where(dearer > 0, dearer, np.inf), mission.first_option[:-1][counts > 0].astype(int)
        )
        resource += steps[steps < np.inf].sum() / len(tasks)
    time = max(time, 0.3 * tasks["least_duration"].sum() / max(1, len(tasks)))
    urgent = tasks["urgency"][tasks["urgency"] > 0]
    return Scales(float(time or 1e6), float(resource or 1e6), float(urgent.mean()) if len(urgent) else 1.0)


class Steering:
    def __init__(self, network: Network, scales: Scales, focus: Focus, bounds: tuple[int, int]) -> None:
        self.network, self.scales, self.focus, self.bounds = network, scales, focus, bounds
        self.usvs = network.option_of.shape[1]
        self.has_urgency = bool(network.tasks["urgency"].any())

    def aim(self, front: Archive, along: float, progress: float, rng: random.Random) -> Aim:
        """`along`, from 0 to 1, picks the part of the front, so that a few long anneals can cover it."""
        last = int(front.size[0]) - 1
        fastest, slowest = int(front.mct[0]), int(front.mct[last])
        on_rank = recipe.ON_RANK[progress > 0.35]
        if front.rank.any() and rng.random() < (0.7 if front.rank[0] else on_rank):
            return Aim("rank", rng.randint(0, last), rng.choice([UNLIMITED, UNLIMITED, slowest]))
        if self.has_urgency and front.wait_factor < math.inf and rng.random() < on_rank:
            return Aim("wait", int(front.wait[front.row[: last + 1]].argmin()), UNLIMITED)
        on_fastest = {"front": recipe.ON_FASTEST, "fastest": 0.9, "leanest": 0}[self.focus]
        on_leanest = {"front": recipe.ON_LEANEST, "fastest": 0, "leanest": 0.95}[self.focus]
        can_be_leaner = front.rc[last] > self.bounds[1]
        if fastest > self.bounds[0] and (along < on_fastest or not (last or can_be_leaner)):
            return Aim("mct", 0 if self.focus == "fastest" else min(last, int(rng.expovariate(0.5))), fastest)
        if self.focus == "fastest":
            return Aim("rc", 0, fastest)
        if can_be_leaner and (along > 1 - on_leanest or not last):
            return Aim("rc", last, rng.choice([UNLIMITED, int(slowest * (1 + rng.expovariate(2)))]))
        if self.focus == "leanest" or not last:
            return Aim("rc", last, slowest - 1)
        # Between two plans. On log scales, since a percent matters alike everywhere.
        logs = np.log1p([front.mct[: last + 1], front.rc[: last + 1]]).T
        lengths = (logs - logs[0]) @ (1 / (logs[-1] - logs[0] + [1e-15, -1e-15]))
        share = (along - on_fastest) / (1 - on_fastest - on_leanest) % 1
        slower = max(1, min(last, int(lengths.searchsorted(2 * share**1.2, "right"))))
        return Aim("rc", slower - rng.randrange(2), rng.randrange(front.mct[slower - 1], front.mct[slower]))

    def run(self, aim: Aim, steps: float, work: float, rng: random.Random) -> Run:
        time, resource, urgency = self.scales
        tasks = max(1, len(self.network.tasks))
        prices = np.zeros(3, PRICES)
        on_rc = {"rank": 0.2, "wait": 0.05, "mct": _drawn(recipe.RC_FOR_FASTEST, rng), "rc": 1}[aim.goal]
        prices["resource"], prices["busy"], prices["path"] = (
            on_rc / resource,
            recipe.BUSY / time,
            recipe.PATH / time,
        )
        prices["cap"] = aim.cap
        prices["steepness"] = np.array(recipe.STEEPNESS)[[0, 0, 1]] / time**2
        limit = np.array(recipe.LIMIT, float)
        if aim.goal == "rank":
            limit[1] = limit[0]
        prices["overdue"], prices["overspend"], prices["lateness"] = (
            limit / time,
            limit / resource,
            limit / time,
        )
        prices["overload"], prices["undone"] = limit, limit * [5, 5, 0.1]
        prices["wait"] = (1.0 if aim.goal == "wait" else np.array(recipe.WAIT)) / time / urgency
        hot = min(recipe.HOTTEST, recipe.HOT * math.sqrt(steps / tasks)) * _drawn((0.7, 1.4), rng)
        return Run(
            work=float(work),
            hot=hot,
            cold=float(min(hot, _drawn(recipe.COLD, rng))),
            prices=prices,
            mct_price=recipe.MCT_PRICE * self.usvs / time if aim.goal == "mct" else 0.0,
            learning=float(min(1, recipe.LEARNING / steps)),
            most_multiplier=10 / time,
            hurries=aim.goal == "wait",
            stiffening=1 + max(0.02, min(0.3, 6 * STEPS_PER_REPRICING / steps)),
            removals=min(tasks + 1, recipe.REMOVED),
        )


def _drawn(ends: tuple[float, float], rng: random.Random) -> float:
    """Evenly on a log scale."""
    return float(ends[0] * (ends[1] / ends[0]) ** rng.random())
