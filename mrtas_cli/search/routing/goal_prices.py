"""The prices with which an anneal begins, and their floors. They follow from its aim."""

import random

import numpy as np

from mrtas_cli.search.record_arrays import RecordArray, blank_records, columns
from mrtas_cli.search.routing.aims import GOALS_OF_LIVES, GOALS_OF_TIME, Goal, RouteAim
from mrtas_cli.search.routing.bundles import QUICKEST, SOONEST
from mrtas_cli.search.routing.parameters import PRICES, LogRange
from mrtas_cli.search.routing.records import Prices
from mrtas_cli.search.routing.scales import RouteScales
from mrtas_cli.search.routing.space import RescueSpace, RouteSpace

RESOURCE_PRICES: dict[Goal, LogRange] = {
    "rc": PRICES.resource_for_rc,
    "mct": PRICES.resource_for_mct,
    "rank": PRICES.resource_for_rank,
    "undone": PRICES.resource_for_undone,
    "wait": PRICES.resource_for_wait,
    "rescue": PRICES.resource_for_wait,
    "landing": PRICES.resource_for_wait,
}


class GoalPrices:
    """It turns the parameters, which are in typical legs, into the prices of one mission.

    An array of prices has two rows, `CURRENT` and `FLOOR`. An `AdaptivePrice` fills one column of both.
    """

    def __init__(self, space: RouteSpace, scales: RouteScales) -> None:
        self._scales = scales
        self._has_positions = space.network.has_positions
        self._is_staged = space.is_staged
        self._has_havens = bool(space.problem.scenario.havens)
        self._ranks_waits = isinstance(space, RescueSpace) and space.settings.wait_slack != "off"
        self._ranks_landings = bool(space.rescue and space.rescue.ranks_landings)
        self._by_goal = {goal: self._for_goal(goal) for goal in RESOURCE_PRICES}

    def for_aim(self, aim: RouteAim, rng: random.Random) -> RecordArray[Prices]:
        """The prices of one anneal, which is free to change them."""
        rows = self._by_goal[aim.goal].copy()
        prices = columns(rows)
        prices["mct_cap"] = aim.mct_cap
        prices["resource"] *= RESOURCE_PRICES[aim.goal].draw(rng)
        # The end of a lifesaving task counts either toward the mean, or against its protected end.
        prices["behind" if aim.stage in (QUICKEST, SOONEST) else "rescue"] = 0
        # Without havens, full USVs can trade persons only by way of an overload, and the rescue needs that.
        needs_overload = aim.goal == "rescue" and not self._has_havens
        if aim.mends or (self._is_staged and not needs_overload):
            for limit in ("overdue", "overspend", "overload"):
                prices[limit] *= PRICES.firm_factor
        if aim.stage == SOONEST and aim.goal not in GOALS_OF_LIVES:
            # This plan has no slack at all, so an anneal that let either mean slip would seldom get it back.
            prices["rescue"] *= PRICES.firm_factor_for_soonest
            prices["landing"] *= PRICES.firm_factor_for_soonest
        if aim.mends:
            prices["lives_undone"] = PRICES.lives_undone_in_mending / self._scales.life_urgency
        return rows

    def _for_goal(self, goal: Goal) -> RecordArray[Prices]:
        """What is the same in every anneal with this goal."""
        rows = self._for_any_goal()
        prices, scales = columns(rows), self._scales
        if goal == "rank":
            # What an anneal is after must not get cheaper once the plan is as good as the best known.
            for name in ("overdue", "lateness", "overspend", "overload", "undone"):
                prices[name] = prices[name].max()
        if goal == "undone":
            prices["undone"], prices["wait"] = PRICES.undone_as_goal / scales.undone_weight, 0
        if goal in GOALS_OF_LIVES:
            # What ranks below the goal must not stand in its way.
            prices["undone"] = prices["lateness"] = prices["wait"] = 0
        if goal == "rescue":
            prices["landing"] = 0
        if goal in GOALS_OF_TIME:
            # Each of these goals has a price of its own name.
            urgency = scales.urgency if goal == "wait" else scales.life_urgency
            prices[goal] = PRICES.goal / (scales.delay * urgency)
            # Resource and busy time only break ties here, so they shrink as that price does.
            prices["resource"] *= scales.time / scales.delay
            prices["busy"] *= scales.time / scales.delay
        return rows

    def _for_any_goal(self) -> RecordArray[Prices]:
        rows = blank_records(Prices, 2)
        prices, scales = columns(rows), self._scales
        prices["resource"] = 1 / scales.resource
        prices["busy"] = PRICES.busy / scales.time
        if not self._has_positions:
            prices["path"] = PRICES.path / scales.time
        prices["overdue"] = prices["lateness"] = np.divide(PRICES.limit, scales.time)
        prices["overspend"] = np.divide(PRICES.limit, scales.resource)
        prices["overload"] = np.divide(PRICES.limit, scales.persons)
        prices["undone"] = PRICES.undone
        prices["lives_undone"] = np.divide(PRICES.lives_undone, scales.life_urgency)
        prices["lives_late"] = np.divide(PRICES.lives_late, scales.time * scales.life_urgency)
        prices["rescue"] = np.divide(PRICES.rescue, scales.delay * scales.life_urgency)
        prices["behind"] = np.divide(PRICES.behind, scales.time)
        if self._ranks_waits:
            prices["wait"] = np.divide(PRICES.wait, scales.delay * scales.urgency)
        if self._ranks_landings:
            prices["landing"] = np.divide(PRICES.landing, scales.delay * scales.life_urgency)
        return rows
