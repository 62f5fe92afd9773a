"""How long and how hot the next anneal is, and the prices that follow from its aim."""

import math
import random

import numpy as np

from mrtas_cli.search.record_arrays import RecordArray, blank_records, columns, with_attributes
from mrtas_cli.search.routing.aims import Goal, RouteAim
from mrtas_cli.search.routing.bundles import CURRENT, FLOOR, QUICKEST, SOONEST, AnnealSettings
from mrtas_cli.search.routing.parameters import (
    ANNEALING,
    CAP,
    LENGTHS,
    LIMITS,
    PRICES,
    STEP_SIZES,
    TEMPERATURES,
    LogRange,
)
from mrtas_cli.search.routing.phases import Phase
from mrtas_cli.search.routing.records import Prices
from mrtas_cli.search.routing.scales import scales_of
from mrtas_cli.search.routing.space import RouteSpace
from mrtas_cli.settings.settings import Focus

RESOURCE_PRICES: dict[Goal, LogRange] = {
    "rc": PRICES.resource_for_rc,
    "mct": PRICES.resource_for_mct,
    "rank": PRICES.resource_for_rank,
    "undone": PRICES.resource_for_undone,
    "wait": PRICES.resource_for_wait,
    "rescue": PRICES.resource_for_wait,
    "landing": PRICES.resource_for_wait,
}


class Steering:
    """It turns the parameters, which are in typical legs, into the settings of one mission's anneals."""

    def __init__(self, space: RouteSpace, focus: Focus, worker_count: int) -> None:
        self.focus = focus
        self.worker_count = worker_count
        self.task_count = max(1, space.tasks)
        self.usv_count = space.usvs
        self.has_positions = space.network.has_positions
        self.saves_lives = bool(space.rescue and space.rescue.saves_lives)
        self.mean_undone_weight = float(
            columns(space.network.tasks)["undone_weight"].mean() if space.tasks else 1
        )
        self.scales = scales_of(space)
        self.ranks_landings = bool(space.rescue and space.rescue.ranks_landings)
        self.prices_by_goal = {goal: self._prices_for_goal(goal) for goal in RESOURCE_PRICES}

    def step_count(self, aim: RouteAim, phase: Phase, steps_in_search: float) -> float:
        """The length of a worker's next anneal, given the steps that it takes in the whole search.

        Long, hot anneals settle the shape of the routes. Later, short ones spread that along the front.
        """
        progress, steps_in_all = phase.progress, phase.share * steps_in_search
        if self.focus == "front":
            steps_per_task = LENGTHS.longest
            most_share = min(LENGTHS.most_of_worker, LENGTHS.most_of_search * self.worker_count)
        else:
            steps_per_task, most_share = LENGTHS.longest_with_focus, LENGTHS.most_of_worker
        longest = max(1, min(steps_per_task * self.task_count, most_share * steps_in_all))
        shortest = min(LENGTHS.shortest * self.task_count, longest)
        if progress < LENGTHS.warm_up:
            steps = shortest * LENGTHS.warm_up_length
            room = LENGTHS.warm_up * steps_in_all / LENGTHS.warm_up_anneals
        else:
            since_warm_up = (progress - LENGTHS.warm_up) / (LENGTHS.short_from - LENGTHS.warm_up)
            shortening = min(1, since_warm_up) ** LENGTHS.shortening_power
            steps = longest * (shortest / longest) ** shortening
            room = LENGTHS.most_of_rest * (1 - progress) * steps_in_all
        if aim.mends:
            room = min(room, LENGTHS.mending * self.task_count)
        return float(max(LENGTHS.fewest_steps, min(steps, room)))

    def settings(self, aim: RouteAim, steps: float, work: float, rng: random.Random) -> AnnealSettings:
        """For an anneal of about so many steps, which ends after so much work."""
        typical_time, repricings = self.scales.time, steps / ANNEALING.steps_per_repricing
        heat = _draw(TEMPERATURES.heat, rng) * math.sqrt(steps / self.task_count)
        first_temperature = float(min(TEMPERATURES.hottest, heat))
        if self.has_positions:
            first_steepness, most_removals = CAP.first_steepness, STEP_SIZES.most_removals
        else:
            first_steepness = CAP.first_steepness_without_positions
            most_removals = STEP_SIZES.most_removals_without_positions
        if self.saves_lives and self.has_positions:
            when_short = STEP_SIZES.removals_when_short + int(math.sqrt(steps / self.task_count))
            most_removals = min(most_removals, when_short)
        return AnnealSettings(
            work=float(work),
            first_temperature=first_temperature,
            last_temperature=min(first_temperature, _draw(TEMPERATURES.last, rng)),
            most_removals=min(self.task_count + 1, most_removals),
            stretch_share=float(STEP_SIZES.stretch_share),
            prices=self._prices(aim, rng),
            price_growth=1 + max(LIMITS.least_growth, min(LIMITS.most_growth, LIMITS.growth / repricings)),
            first_rise=float(LIMITS.soft_rise if first_temperature > LIMITS.soft_above else LIMITS.most_rise),
            first_steepness=first_steepness / typical_time**2,
            last_steepness=_draw(CAP.last_steepness, rng) / typical_time**2,
            learning_rate=min(1.0, CAP.learning / repricings),
            most_multiplier=CAP.most_multiplier / typical_time,
            mct_price=self.usv_count / typical_time if aim.goal == "mct" else 0.0,
            shortens_wait=aim.goal == "wait",
            shortens_landing=aim.goal == "landing",
            lessens_undone=aim.goal == "undone",
            mends=aim.mends,
            stage=aim.stage,
        )

    def settings_for_first_plan(self, aim: RouteAim, rng: random.Random) -> AnnealSettings:
        """Limits are firm. Past the aim's cap, a USV's time grows dearer as its route grows, for balance."""
        settings = self.settings(aim, steps=1, work=1, rng=rng)
        rows = with_attributes(settings.prices)
        prices, floor = rows[CURRENT], rows[FLOOR]
        prices.overdue = floor.overdue * LIMITS.most_rise
        prices.overspend = floor.overspend * LIMITS.most_rise
        prices.overload = floor.overload * LIMITS.most_rise
        steepness = self.usv_count / self.task_count / self.scales.time**2
        return settings._replace(
            first_steepness=steepness, last_steepness=steepness, learning_rate=0.0, mct_price=0.0
        )

    def _prices(self, aim: RouteAim, rng: random.Random) -> RecordArray[Prices]:
        """The prices with which an anneal begins, and their floors."""
        rows = self.prices_by_goal[aim.goal].copy()
        columns(rows)["mct_cap"] = aim.mct_cap
        columns(rows)["resource"] = _draw(RESOURCE_PRICES[aim.goal], rng) / self.scales.resource
        # The end of a lifesaving task counts either toward the mean, or against its protected end.
        if aim.stage in (QUICKEST, SOONEST):
            columns(rows)["behind"] = 0
        else:
            columns(rows)["rescue"] = 0
        if aim.mends:
            for limit in ("overdue", "overspend", "overload"):
                columns(rows)[limit] *= PRICES.mending_factor
            columns(rows)["lives_undone"] = PRICES.lives_undone_in_mending / self.scales.life_urgency
        return rows

    def _prices_for_goal(self, goal: Goal) -> RecordArray[Prices]:
        """Those prices, and their floors, that are the same in every anneal with this goal."""
        scales = self.scales
        limit, undone = PRICES.limit, PRICES.undone
        if goal == "rank":
            # What an anneal is after must not get cheaper once the plan is as good as the best known.
            limit, undone = limit._replace(floor=limit.first), undone._replace(floor=undone.first)
        wait = PRICES.goal if goal == "wait" else PRICES.wait

        rows = self._prices_for_lives(goal)
        for row, limit_price, undone_price, wait_price in (
            (CURRENT, limit.first, undone.first, wait.first),
            (FLOOR, limit.floor, undone.floor, wait.floor),
        ):
            prices = with_attributes(rows)[row]
            prices.busy = PRICES.busy / scales.time
            prices.path = 0 if self.has_positions else PRICES.path / scales.time
            prices.overdue = prices.lateness = limit_price / scales.time
            prices.overspend = limit_price / scales.resource
            prices.overload = limit_price
            prices.undone = undone_price
            prices.wait = wait_price / (scales.time * scales.urgency)
            if goal == "undone":
                prices.undone, prices.wait = PRICES.undone_as_goal / self.mean_undone_weight, 0
            if goal in ("rescue", "landing"):
                # What ranks below the goal must not stand in its way.
                prices.undone = prices.lateness = prices.wait = 0
        return rows

    def _prices_for_lives(self, goal: Goal) -> RecordArray[Prices]:
        """The prices for the first four steps of the ranking. All other prices are 0."""
        time, urgency = self.scales.time, self.scales.life_urgency
        rows = blank_records(Prices, 2)
        # The first price goes into the row CURRENT, and the floor into the row FLOOR.
        prices = columns(rows)
        prices["lives_undone"] = np.divide(PRICES.lives_undone, urgency)
        prices["lives_late"] = np.divide(PRICES.lives_late, time * urgency)
        prices["rescue"] = np.divide(PRICES.goal if goal == "rescue" else PRICES.rescue, time * urgency)
        prices["behind"] = np.divide(PRICES.behind, time)
        if self.ranks_landings and goal != "rescue":
            prices["landing"] = np.divide(
                PRICES.goal if goal == "landing" else PRICES.landing, time * urgency
            )
        return rows


def _draw(span: LogRange, rng: random.Random) -> float:
    return float(span.low * (span.high / span.low) ** rng.random())
