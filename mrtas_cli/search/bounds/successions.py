"""An assignment relaxation of the routes: a USV leaves no place more often than it came there.

Each task takes its cheapest USV and place to come from, and each USV its cheapest last task. Those choices
may break the rule, so it is priced instead: a USV pays a toll for leaving a place, and is paid it back on
coming there. A true plan loses nothing by that, so at any tolls the cheapest total is a lower bound.
The tolls are Lagrange multipliers, and each round moves them so as to raise the bound.

An option is a task with a USV that can do it. A way is a place from which that USV may come to the task.
"""

import numpy as np
from numpy.typing import NDArray

from mrtas_cli.mission.units import UNLIMITED
from mrtas_cli.search.bounds.bulk_legs import Numbers, Ticks
from mrtas_cli.search.bounds.least_legs import Mask
from mrtas_cli.search.bounds.parameters import BOUNDS
from mrtas_cli.search.bounds.relaxation import Relaxation

Floats = NDArray[np.float64]

# A choice that is dearer than the cheapest by more than so many spreads counts as this much dearer.
_MOST_SPREADS = 40
# Added to the counts of arrivals and departures, so that their ratio is never 0 or infinite.
_LEAST_TRAFFIC = 1e-3


def rounds_for(relaxation: Relaxation) -> int:
    """The rounds of tolling. It is 0 without legs, or where too few could be afforded to gain anything."""
    if not relaxation.problem.scenario.has_legs or not relaxation.members.task.size:
        return 0
    useful = BOUNDS.base_toll_rounds + BOUNDS.toll_rounds_per_task * len(relaxation.eligible)
    affordable = BOUNDS.most_options_tolled // relaxation.eligible.size
    rounds = min(BOUNDS.most_toll_rounds, useful, affordable)
    return rounds if rounds >= BOUNDS.fewest_toll_rounds else 0


class Successions:
    """The relaxation for one measure, time or resource.

    `legs` is the cost of each of `LeastLegs.approaches`, and `unused` that of each USV if it gets no task.
    The other three tables are by task and USV. `work` is the task's own cost, `before` is all that comes
    before it if it is the USV's first task, and `after` is all that comes after it if it is the last.
    """

    def __init__(
        self, relaxation: Relaxation, legs: Ticks, work: Ticks, before: Ticks, after: Ticks, unused: Ticks
    ) -> None:
        self.shape = task_count, usv_count = relaxation.eligible.shape
        # By task: how many USVs it needs. That is 0 for a task that is not required.
        members = np.bincount(relaxation.members.task, minlength=task_count)
        self.sizes = np.minimum(members, relaxation.eligible.sum(axis=1))
        self.teams = np.flatnonzero(self.sizes > 1)
        is_required = self.sizes > 0
        legs, before = _without_late_ways(relaxation, self.sizes, legs, before)

        # By option of a required task: its task and its USV.
        approaches = relaxation.legs.approaches
        wanted = is_required[approaches.tasks]
        self.tasks, self.usvs = approaches.tasks[wanted], approaches.usvs[wanted]

        # A column for each USV, and a row for each task, for the origin and for anywhere else.
        # Anywhere else, such as a haven or an optional task, never has a toll. Nor has the way from a crowd,
        # which is left once for each visit, though only one visit is paid back.
        self.tolls = np.zeros((task_count + 2, usv_count))
        ways, toll_rows = _ways(
            is_required & ~relaxation.is_crowd,
            approaches.places[wanted],
            legs[wanted],
            before[self.tasks, self.usvs],
        )
        # By way, then option: the cost with the task's work.
        self.costs = ways + work[self.tasks, self.usvs]
        # Indexes into the flattened tolls: the one that a way pays, and the one that an option gets back.
        self.sources = toll_rows * usv_count + self.usvs
        self.targets = self.tasks * usv_count + self.usvs
        # By USV: what it costs to end after each task and, in the last row, to stay unused.
        may_be_last = relaxation.eligible & is_required[:, None]
        self.endings = np.vstack([np.where(may_be_last, after, np.inf), unused])

        # A typical leg sets the scale of the tolls. It is the third cheapest way, or that from the origin.
        typical = np.minimum(ways[:3].max(axis=0), ways[-1])
        self.typical_leg = self._by_task_and_usv(typical + 1, np.inf)[is_required].min(axis=1).mean()

    def step(self, prices: Floats, progress: float) -> tuple[float, Floats]:
        """Do one round, with a price on each USV's measure. `progress` is the share of rounds that are over.

        Returns a lower bound on the priced sum of the USVs' measures, and an estimate of each one's measure.
        """
        task_count, usv_count = self.shape
        tolls = self.tolls.ravel()
        costs = self.costs * prices[self.usvs] + tolls[self.sources] - tolls[self.targets]
        endings = self.endings * prices + self.tolls[:-1]

        by_usv = self._by_task_and_usv(costs.min(axis=0), np.inf)
        cheapest = by_usv.min(axis=1)
        lone_tasks = cheapest[self.sizes == 1]
        # A team of n takes the n cheapest USVs.
        team_members = np.sort(by_usv[self.teams])[np.arange(usv_count) < self.sizes[self.teams, None]]
        # Each USV is at its origin once, and so gets that toll back.
        origin_tolls = self.tolls[task_count]
        terms = np.concatenate([lone_tasks, team_members, endings.min(axis=0), -origin_tolls])
        # The bound is lowered by more than floating point can have added to it.
        bound = terms.sum() - 1e-11 * (np.abs(terms).sum() + task_count * tolls.max())

        spread = self.typical_leg * BOUNDS.first_spread
        spread *= (BOUNDS.last_spread / BOUNDS.first_spread) ** progress
        way_shares, ending_shares = self._shares(costs, cheapest, endings, spread)
        self._move_tolls(way_shares, ending_shares, spread)
        return float(bound), self._measures(way_shares, ending_shares)

    def _shares(
        self, costs: Floats, cheapest: Floats, endings: Floats, spread: float
    ) -> tuple[Floats, Floats]:
        """Share out each task among its ways, and each USV among its endings. The cheaper ones get more."""
        way_shares = np.exp(np.maximum(-_MOST_SPREADS, (cheapest[self.tasks] - costs) / spread))
        totals = np.bincount(self.tasks, way_shares.sum(axis=0), len(self.sizes))
        way_shares *= self.sizes[self.tasks] / totals[self.tasks]
        ending_shares = np.exp(np.maximum(-_MOST_SPREADS, (endings.min(axis=0) - endings) / spread))
        ending_shares /= ending_shares.sum(axis=0)
        return way_shares, ending_shares

    def _move_tolls(self, way_shares: Floats, ending_shares: Floats, spread: float) -> None:
        """Raise the toll of each place that is left more often than it is reached, and lower the others."""
        _, usv_count = self.shape
        arrivals = np.vstack([self._by_task_and_usv(way_shares.sum(axis=0), 0), np.ones(usv_count)])
        onward = np.bincount(self.sources.ravel(), way_shares.ravel(), self.tolls.size)
        departures = onward.reshape(-1, usv_count)[:-1] + ending_shares
        imbalance = np.log((departures + _LEAST_TRAFFIC) / (arrivals + _LEAST_TRAFFIC))
        self.tolls[:-1] = np.maximum(0, self.tolls[:-1] + BOUNDS.toll_step * spread * imbalance)

    def _measures(self, way_shares: Floats, ending_shares: Floats) -> Floats:
        """What each USV's shares come to, without prices and tolls."""
        _, usv_count = self.shape
        by_option = np.sum(way_shares * self.costs, axis=0, where=self.costs < np.inf)
        endings = np.sum(ending_shares * self.endings, axis=0, where=self.endings < np.inf)
        return np.asarray(np.bincount(self.usvs, by_option, usv_count) + endings)

    def _by_task_and_usv(self, by_option: Floats, otherwise: float) -> Floats:
        table = np.full(self.shape, otherwise, float)
        table[self.tasks, self.usvs] = by_option
        return table


def _ways(is_tolled: Mask, places: Numbers, legs: Ticks, from_origin: Ticks) -> tuple[Floats, Numbers]:
    """Two tables by way, then option: what the way costs, and the row of the tolls for the place it leaves.

    The first ways come from near tasks, cheapest first. The last two come from anywhere else and the origin.
    """
    task_count = len(is_tolled)
    origin_row, elsewhere_row = task_count, task_count + 1
    has_toll = (places >= 0) & (places < task_count) & is_tolled[places.clip(0, task_count - 1)]
    nearest = np.where(has_toll, legs, UNLIMITED + 1).argsort(axis=1)[:, : BOUNDS.places_per_option]
    near_rows = np.take_along_axis(np.where(has_toll, places, elsewhere_row), nearest, axis=1)
    near_legs = np.take_along_axis(legs, nearest, axis=1)
    other_legs = legs.copy()
    np.put_along_axis(other_legs, nearest, UNLIMITED, axis=1)

    costs = np.vstack([near_legs.T, other_legs.min(axis=1), from_origin]).astype(float)
    costs[costs >= UNLIMITED] = np.inf
    toll_rows = np.vstack([near_rows.T, np.full(len(legs), elsewhere_row), np.full(len(legs), origin_row)])
    # The layout in memory decides the order in which floats are summed, and so the last bits of a bound.
    return costs, np.ascontiguousarray(toll_rows)


def _without_late_ways(
    relaxation: Relaxation, sizes: Ticks, legs: Ticks, before: Ticks
) -> tuple[Ticks, Ticks]:
    """`legs` and `before`, with UNLIMITED for each way that comes too late for a deadline.

    A task that cannot be in time by any way keeps them all, so that the bound stays finite.
    """
    tasks, usvs, places, cost = relaxation.legs.approaches
    earliest, latest = relaxation.earliest_start, relaxation.latest_start
    is_hopeless = (relaxation.eligible & (earliest <= latest)).sum(axis=1) < sizes
    latest = np.where(is_hopeless[:, None], UNLIMITED, latest)
    from_task = (places >= 0) & (places < len(earliest))
    earliest_end = earliest + relaxation.duration
    departure = np.where(from_task, earliest_end[np.where(from_task, places, 0), usvs[:, None]], 0)
    arrival = np.maximum(departure + cost.time, earliest[tasks, usvs, None])
    is_late = arrival > latest[tasks, usvs, None]
    return np.where(is_late, UNLIMITED, legs), np.where(earliest > latest, UNLIMITED, before)
