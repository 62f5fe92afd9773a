"""What the next anneal aims at, how long and hot it is, and the prices that follow from that."""

import math
import random
from typing import Literal, NamedTuple

import numpy as np

from mrtas_cli.mission.units import UNLIMITED
from mrtas_cli.search.kernels.archive import Archive
from mrtas_cli.search.routing import recipe
from mrtas_cli.search.routing.annealing import STEPS_PER_REPRICING
from mrtas_cli.search.routing.pricing import MOST_RISE
from mrtas_cli.search.routing.records import PRICES, Anneal, Records
from mrtas_cli.search.routing.scales import scales_of
from mrtas_cli.search.routing.space import RouteSpace
from mrtas_cli.settings.settings import Focus

# "rank" seeks less excess, undone work or lateness; "rc" less resource under a cap on MCT.
Goal = Literal["rank", "wait", "mct", "rc"]


class Aim(NamedTuple):
    """Start from the front's entry `start`."""

    goal: Goal
    start: int
    cap: int


class Steering:
    def __init__(self, space: RouteSpace, focus: Focus, bounds: tuple[int, int], workers: int) -> None:
        self.focus, self.bounds, self.workers = focus, bounds, workers
        self.tasks, self.usvs, self.scales = max(1, space.tasks), space.usvs, scales_of(space)
        self.has_positions = space.network.has_positions
        self.has_urgency = bool(space.network.tasks["urgency"].any())

    def aim(self, front: Archive, along: float, progress: float, rng: random.Random) -> Aim:
        """`along`, from 0 to 1, picks the part of the front, so that a few long anneals can cover it."""
        last = int(front.size[0]) - 1
        fastest, slowest = int(front.mct[0]), int(front.mct[last])
        on_rank = recipe.ON_RANK_EARLY if progress < recipe.EARLY else recipe.ON_RANK_LATE
        if not front.rank.is_best_possible and rng.random() < (
            on_rank / 2 if front.rank.is_feasible else recipe.ON_FEASIBILITY
        ):
            return Aim("rank", rng.randint(0, last), rng.choice([UNLIMITED, UNLIMITED, slowest]))
        if self.has_urgency and front.wait_factor < math.inf and rng.random() < on_rank:
            return Aim("wait", int(front.wait[front.row[: last + 1]].argmin()), UNLIMITED)

        # Of the nearest misses, the fastest is shown.
        focus = self.focus if front.rank.is_feasible else "fastest"
        on_fastest, on_leanest = recipe.ON_THE_ENDS[focus]
        can_be_leaner = front.rc[last] > self.bounds[1]
        if fastest > self.bounds[0] and (along < on_fastest or not (last or can_be_leaner)):
            return Aim("mct", 0 if focus == "fastest" else min(last, int(rng.expovariate(0.5))), fastest)
        if focus == "fastest" or (along < on_fastest and last):
            return Aim("rc", 0, fastest)
        if can_be_leaner and (along > 1 - on_leanest or not last):
            return Aim(
                "rc", last, rng.choice([UNLIMITED, int(min(slowest * (1 + rng.expovariate(2)), UNLIMITED))])
            )
        if focus == "leanest" or not last:
            return Aim("rc", last, slowest - 1)
        return _between_plans(front, (along - on_fastest) / (1 - on_fastest - on_leanest) % 1, rng)

    def length(self, progress: float, steps_in_all: float) -> float:
        """Long, hot anneals settle the shape of the routes. Later, short ones spread it along the front."""
        per_task, share = recipe.LONGEST, min(recipe.MOST_OF_WORKER, recipe.MOST_OF_SEARCH * self.workers)
        if self.focus != "front":
            per_task, share = recipe.LONGEST_WITH_FOCUS, recipe.MOST_OF_WORKER
        longest = max(1, min(per_task * self.tasks, share * steps_in_all))
        shortest = min(recipe.SHORTEST * self.tasks, longest)
        if progress < recipe.WARM_UP:
            steps = min(shortest / 2, recipe.WARM_UP * steps_in_all / 3)
        else:
            late = min(1, (progress - recipe.WARM_UP) / (recipe.SHORT_FROM - recipe.WARM_UP)) ** 2
            steps = min(longest * (shortest / longest) ** late, 0.9 * (1 - progress) * steps_in_all)
        return float(max(recipe.FEWEST_STEPS, steps))

    def run(self, aim: Aim, steps: float, work: float, rng: random.Random) -> Anneal:
        time, repricings = self.scales.time, steps / STEPS_PER_REPRICING
        hot = float(min(recipe.HOTTEST, _drawn(recipe.HEAT, rng) * math.sqrt(steps / self.tasks)))
        first = recipe.FIRST_STEEPNESS if self.has_positions else recipe.FIRST_STEEPNESS_WITHOUT_POSITIONS
        removals = recipe.REMOVALS if self.has_positions else recipe.REMOVALS_WITHOUT_POSITIONS
        return Anneal(
            work=float(work),
            hot=hot,
            cold=min(hot, _drawn(recipe.COLD, rng)),
            removals=min(self.tasks + 1, removals),
            stretches=float(recipe.STRETCHES),
            prices=self._prices(aim, rng),
            stiffening=1 + max(0.02, min(0.3, recipe.STIFFENING / repricings)),
            first_rise=float(recipe.SOFT_RISE if hot > recipe.SOFT_FROM else MOST_RISE),
            steepness=(first / time**2, _drawn(recipe.LAST_STEEPNESS, rng) / time**2),
            learning=min(1.0, recipe.LEARNING / repricings),
            most_multiplier=recipe.MOST_MULTIPLIER / time,
            mct_price=self.usvs / time if aim.goal == "mct" else 0.0,
            hurries=aim.goal == "wait",
        )

    def first_run(self, rng: random.Random) -> Anneal:
        """For building a plan: firm limits, and a price of time that grows with a route, to balance them."""
        run = self.run(Aim("mct", 0, 0), 1, 1, rng)
        for limit in ("overdue", "overspend", "overload"):
            run.prices[limit][0] = run.prices[limit][1] * MOST_RISE
        steepness = self.usvs / self.tasks / self.scales.time**2
        return run._replace(steepness=(steepness, steepness), learning=0.0, mct_price=0.0)

    def _prices(self, aim: Aim, rng: random.Random) -> Records:
        time, resource, urgency = self.scales
        prices = np.zeros(2, PRICES)
        prices["cap"], prices["resource"] = aim.cap, _drawn(recipe.RESOURCE[aim.goal], rng) / resource
        prices["busy"], prices["path"] = recipe.BUSY / time, 0 if self.has_positions else recipe.PATH / time
        # What an anneal is after does not get cheaper once it is as good as the best known.
        rows = [0, 0] if aim.goal == "rank" else [0, 1]
        limit, prices["undone"] = np.take(recipe.LIMIT, rows), np.take(recipe.UNDONE, rows)
        prices["overdue"] = prices["lateness"] = limit / time
        prices["overspend"], prices["overload"] = limit / resource, limit
        prices["wait"] = np.divide(recipe.WAIT_AS_GOAL if aim.goal == "wait" else recipe.WAIT, time * urgency)
        return prices


def _between_plans(front: Archive, share: float, rng: random.Random) -> Aim:
    """So far along the front. That is measured on log scales, since a percent matters alike everywhere."""
    size = int(front.size[0])
    logs = np.log1p([front.mct[:size], front.rc[:size]]).T
    lengths = (logs - logs[0]) @ (1 / (logs[-1] - logs[0] + [1e-15, -1e-15]))
    # Plans are harder to find toward the fast end.
    slower = max(1, min(size - 1, int(lengths.searchsorted(2 * share**1.2, "right"))))
    return Aim("rc", slower - rng.randrange(2), rng.randrange(front.mct[slower - 1], front.mct[slower]))


def _drawn(ends: tuple[float, float], rng: random.Random) -> float:
    """Evenly on a log scale."""
    return float(ends[0] * (ends[1] / ends[0]) ** rng.random())
