"""An assignment relaxation of the routes: a USV leaves no place more often than it came there.

Each task takes its cheapest USV and place to come from, and each USV its cheapest last task. A toll for
leaving a place, paid back on coming there, prices the rule. At any tolls the total is a lower bound.
"""

import numpy as np
from numpy.typing import NDArray

from mrtas_cli.mission.units import UNLIMITED
from mrtas_cli.search.bounds.bulk_legs import Ticks
from mrtas_cli.search.bounds.parameters import BOUNDS
from mrtas_cli.search.bounds.relaxation import Relaxation

Floats = NDArray[np.float64]


def rounds_for(relaxation: Relaxation) -> int:
    """The rounds of tolling. It is 0 without legs, or where too few could be afforded to gain anything."""
    if not relaxation.problem.scenario.has_legs or not relaxation.members.task.size:
        return 0
    useful = 10 + 3 * len(relaxation.eligible)
    affordable = BOUNDS.most_options_tolled // relaxation.eligible.size
    rounds = min(BOUNDS.most_toll_rounds, useful, affordable)
    return rounds if rounds >= BOUNDS.fewest_toll_rounds else 0


class Successions:
    """The relaxation for one measure, time or resource.

    `legs` is the cost of each of `LeastLegs.approaches`, and `unused` that of each USV if it gets no task.
    The others are by task and USV: the task's `work`, all that comes `before` it if it is the USV's first
    task, and all that comes `after` it if it is the last.
    """

    def __init__(
        self, relaxation: Relaxation, legs: Ticks, work: Ticks, before: Ticks, after: Ticks, unused: Ticks
    ) -> None:
        tasks, usvs, places, _ = relaxation.legs.approaches
        count, fleet = relaxation.eligible.shape
        sizes = np.minimum(
            np.bincount(relaxation.members.task, minlength=count), relaxation.eligible.sum(axis=1)
        )
        legs, before = _in_time(relaxation, sizes, legs, before)
        wanted = sizes[tasks] > 0
        tasks, usvs, places, legs = tasks[wanted], usvs[wanted], places[wanted], legs[wanted]
        self.tasks, self.usvs, self.sizes, self.shape = tasks, usvs, sizes, (count, fleet)
        self.teams = np.flatnonzero(sizes > 1)

        # Rows of the tolls: the tasks, the origin, and anywhere else, such as a haven or an optional task.
        origin, elsewhere = count, count + 1
        tolled = (places >= 0) & (places < count) & (sizes[places.clip(0, count - 1)] > 0)
        order = np.where(tolled, legs, UNLIMITED + 1).argsort(axis=1)[:, : BOUNDS.places_per_option]
        kept = np.take_along_axis(np.where(tolled, places, elsewhere), order, 1)
        others = legs.copy()
        np.put_along_axis(others, order, UNLIMITED, 1)
        ways = np.vstack([np.take_along_axis(legs, order, 1).T, others.min(axis=1)]).astype(float)
        ways = np.vstack([ways, before[tasks, usvs]])
        ways[ways >= UNLIMITED] = np.inf
        rows = np.vstack([kept.T, np.full((2, len(tasks)), [[elsewhere], [origin]])])

        # Tables of choices have a row for each way and a column for each option.
        self.costs = ways + work[tasks, usvs]
        self.sources, self.targets = rows * fleet + usvs, tasks * fleet + usvs
        self.endings = np.vstack(
            [np.where(relaxation.eligible & (sizes > 0)[:, None], after, np.inf), unused]
        )
        self.tolls = np.zeros((count + 2, fleet))
        typical = np.minimum(ways[:3].max(axis=0), ways[-1])
        self.typical = self._by_option(typical + 1, np.inf)[sizes > 0].min(axis=1).mean()

    def step(self, prices: Floats, progress: float) -> tuple[float, Floats]:
        """One round. Gives a bound on the priced sum of the USVs' measures, and roughly each one."""
        tolls, (count, fleet) = self.tolls.ravel(), self.shape
        costs = self.costs * prices[self.usvs] + tolls[self.sources] - tolls[self.targets]
        endings = self.endings * prices + self.tolls[:-1]
        by_usv = self._by_option(costs.min(axis=0), np.inf)
        cheapest = by_usv.min(axis=1)
        teams = np.sort(by_usv[self.teams])[np.arange(fleet) < self.sizes[self.teams, None]]
        terms = np.concatenate([cheapest[self.sizes == 1], teams, endings.min(axis=0), -self.tolls[count]])
        # Shaved by more than floating point can have added.
        bound = terms.sum() - 1e-11 * (np.abs(terms).sum() + count * tolls.max())

        return float(bound), self._move_tolls(costs, cheapest, endings, progress)

    def _move_tolls(self, costs: Floats, cheapest: Floats, endings: Floats, progress: float) -> Floats:
        """Raise the toll of a place that is left more often than reached. Gives the rough measures."""
        count, fleet = self.shape
        spread = self.typical * BOUNDS.first_spread * (BOUNDS.last_spread / BOUNDS.first_spread) ** progress
        shares = np.exp(np.maximum(-40, (cheapest[self.tasks] - costs) / spread))
        totals = np.bincount(self.tasks, shares.sum(axis=0), count)
        shares *= self.sizes[self.tasks] / totals[self.tasks]
        last = np.exp(np.maximum(-40, (endings.min(axis=0) - endings) / spread))
        last /= last.sum(axis=0)
        arrivals = np.vstack([self._by_option(shares.sum(axis=0), 0), np.ones(fleet)])
        departures = (
            np.bincount(self.sources.ravel(), shares.ravel(), self.tolls.size).reshape(-1, fleet)[:-1] + last
        )
        self.tolls[:-1] = np.maximum(
            0, self.tolls[:-1] + BOUNDS.toll_step * spread * np.log((departures + 1e-3) / (arrivals + 1e-3))
        )
        measures = np.bincount(
            self.usvs, np.sum(shares * self.costs, axis=0, where=self.costs < np.inf), fleet
        )
        return np.asarray(measures + np.sum(last * self.endings, axis=0, where=self.endings < np.inf))

    def _by_option(self, values: Floats, otherwise: float) -> Floats:
        table = np.full(self.shape, otherwise, float)
        table[self.tasks, self.usvs] = values
        return table


def _in_time(relaxation: Relaxation, sizes: Ticks, legs: Ticks, before: Ticks) -> tuple[Ticks, Ticks]:
    """Without the ways that come too late for a deadline. A task that cannot be in time keeps them all."""
    tasks, usvs, places, cost = relaxation.legs.approaches
    earliest, latest = relaxation.earliest_start, relaxation.latest_start
    hopeless = (relaxation.eligible & (earliest <= latest)).sum(axis=1) < sizes
    latest = np.where(hopeless[:, None], UNLIMITED, latest)
    from_task = (places >= 0) & (places < len(earliest))
    earliest_end = earliest + relaxation.duration
    free = np.where(from_task, earliest_end[np.where(from_task, places, 0), usvs[:, None]], 0)
    arrival = np.maximum(free + cost.time, earliest[tasks, usvs, None])
    late = arrival > latest[tasks, usvs, None]
    return np.where(late, UNLIMITED, legs), np.where(earliest > latest, UNLIMITED, before)
