"""How long and how hot the next anneal is, and how much each of its steps changes."""

import math
import random

from mrtas_cli.search.record_arrays import with_attributes
from mrtas_cli.search.routing.aims import GOALS_OF_LIVES, GOALS_OF_TIME, RouteAim
from mrtas_cli.search.routing.bundles import CURRENT, FLOOR, AnnealSettings
from mrtas_cli.search.routing.goal_prices import GoalPrices
from mrtas_cli.search.routing.parameters import (
    ANNEALING,
    CAP,
    LENGTHS,
    LIMITS,
    STEP_SIZES,
    TEMPERATURES,
)
from mrtas_cli.search.routing.phases import Phase
from mrtas_cli.search.routing.scales import scales_of
from mrtas_cli.search.routing.space import RouteSpace
from mrtas_cli.settings.settings import Focus


class Steering:
    """It turns the parameters, which are in typical legs, into the settings of one mission's anneals."""

    def __init__(self, space: RouteSpace, focus: Focus, worker_count: int) -> None:
        self.focus = focus
        self.worker_count = worker_count
        self.usv_count = space.usvs
        self.has_positions = space.network.has_positions
        self.is_linked = space.network.is_linked
        self.is_staged = space.is_staged
        self.scales = scales_of(space)
        # Parameters that are given for each task count a crowd once for each visit that it needs.
        self.stop_count = self.scales.stops
        self.prices = GoalPrices(space, self.scales)

    def step_count(self, aim: RouteAim, phase: Phase, steps_in_search: float) -> float:
        """The length of a worker's next anneal, given the steps that it takes in the whole search.

        Long, hot anneals settle the shape of the routes. Later, short ones spread that along the front.
        """
        progress, steps_in_all = phase.progress, phase.share * steps_in_search
        if self.focus == "front" and aim.goal not in GOALS_OF_LIVES:
            steps_per_task = LENGTHS.longest_after_rescue if self.is_staged else LENGTHS.longest
            most_share = min(LENGTHS.most_of_worker, LENGTHS.most_of_phase * self.worker_count)
        else:
            steps_per_task, most_share = LENGTHS.longest_for_one_plan, LENGTHS.most_for_one_plan
        longest = max(1, min(steps_per_task * self.stop_count, most_share * steps_in_all))
        shortest = min(LENGTHS.shortest * self.stop_count, longest)
        if progress < LENGTHS.warm_up:
            steps = shortest * LENGTHS.warm_up_length
            room = LENGTHS.warm_up * steps_in_all / LENGTHS.warm_up_anneals
        else:
            since_warm_up = (progress - LENGTHS.warm_up) / (LENGTHS.short_from - LENGTHS.warm_up)
            shortening = min(1, since_warm_up) ** LENGTHS.shortening_power
            steps = longest * (shortest / longest) ** shortening
            room = LENGTHS.most_of_rest * (1 - progress) * steps_in_all
        if aim.mends:
            room = min(room, LENGTHS.mending * self.stop_count)
        return float(max(LENGTHS.fewest_steps, min(steps, room)))

    def settings(
        self, aim: RouteAim, steps: float, work: float, usvs_in_use: int, rng: random.Random
    ) -> AnnealSettings:
        """For an anneal of about so many steps, which ends after so much work.

        `usvs_in_use` is that of the plan from which it starts.
        """
        typical_time, repricings = self.scales.time, steps / ANNEALING.steps_per_repricing
        heat = TEMPERATURES.heat.draw(rng) * math.sqrt(steps / self.stop_count)
        first_temperature = float(min(TEMPERATURES.hottest, heat))
        first_steepness = CAP.first_steepness if self.has_positions else CAP.first_steepness_without_positions
        shares = STEP_SIZES.shares_for_time if aim.goal in GOALS_OF_TIME else STEP_SIZES.shares
        return AnnealSettings(
            work=float(work),
            first_temperature=first_temperature,
            last_temperature=min(first_temperature, self._last_temperature(aim, rng)),
            most_removals=self._most_removals(aim, steps, usvs_in_use),
            stretch_share=float(shares.stretch),
            period_share=float(
                shares.period if self.has_positions else STEP_SIZES.period_share_without_positions
            ),
            seed_redraws=STEP_SIZES.seed_redraws if self._holds_lives(aim) else 0,
            persons_per_stop=self.scales.persons,
            prices=self.prices.for_aim(aim, rng),
            price_growth=1 + max(LIMITS.least_growth, min(LIMITS.most_growth, LIMITS.growth / repricings)),
            first_rise=float(LIMITS.soft_rise if first_temperature > LIMITS.soft_above else LIMITS.most_rise),
            first_steepness=first_steepness / typical_time**2,
            last_steepness=CAP.last_steepness.draw(rng) / typical_time**2,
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
        settings = self.settings(aim, steps=1, work=1, usvs_in_use=self.usv_count, rng=rng)
        rows = with_attributes(settings.prices)
        prices, floor = rows[CURRENT], rows[FLOOR]
        prices.overdue = floor.overdue * LIMITS.most_rise
        prices.overspend = floor.overspend * LIMITS.most_rise
        prices.overload = floor.overload * LIMITS.most_rise
        steepness = self.usv_count / self.stop_count / self.scales.time**2
        return settings._replace(
            first_steepness=steepness, last_steepness=steepness, learning_rate=0.0, mct_price=0.0
        )

    def _last_temperature(self, aim: RouteAim, rng: random.Random) -> float:
        """Linked routes freeze sooner, by as much as a delay spreads. Further cooling would be wasted.

        The prices of a goal that is a mean of times allow for that spread already. An anneal that mends is
        so short and cool that it would not cool at all.
        """
        temperature = TEMPERATURES.last.draw(rng)
        if self.has_positions and aim.goal not in GOALS_OF_TIME and not aim.mends:
            temperature *= self.scales.delay / self.scales.time
        return temperature

    def _holds_lives(self, aim: RouteAim) -> bool:
        """Whether the anneal must keep lifesaving tasks about where they are."""
        return self.is_staged and aim.goal not in GOALS_OF_LIVES and not aim.mends

    def _most_removals(self, aim: RouteAim, steps: float, usvs_in_use: int) -> int:
        if not self.has_positions:
            return min(self.stop_count + 1, STEP_SIZES.most_removals_without_positions)
        # Along a front, the plan from which an anneal starts says little of how many USVs it will end with.
        route_count = self.usv_count if self.focus == "front" else max(1, usvs_in_use)
        most = min(STEP_SIZES.most_removals, STEP_SIZES.removals_by_route.at(self.stop_count / route_count))
        if self.is_linked or aim.goal in GOALS_OF_TIME:
            most = min(most, STEP_SIZES.removals_by_length.at(steps / self.stop_count))
        return min(self.stop_count + 1, most)
