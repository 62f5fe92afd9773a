"""The constants that steer ruin and recreate. They are the same for every mission; see docs/method.md.

Temperatures and prices are in typical legs (see `scales`).

The classes are named tuples, because numba compiles such a constant into a kernel. A kernel's module
imports the constant by its name, which lets the cache of compiled kernels notice a changed value.
"""

import math
import random
from typing import NamedTuple


class LogRange(NamedTuple):
    """A value is drawn from this range for each anneal, evenly on a log scale."""

    low: float
    high: float

    def draw(self, rng: random.Random) -> float:
        return float(self.low * (self.high / self.low) ** rng.random())


class RootGrowth(NamedTuple):
    """A count that grows with the square root of some size."""

    least: float
    factor: float

    def at(self, size: float) -> int:
        return round(self.least + self.factor * math.sqrt(size))


class StepShares(NamedTuple):
    """The share of steps that move a stretch of route, and the share that remove a period's tasks."""

    stretch: float
    # Only where routes are linked. The other steps remove strings of stops.
    period: float


class AdaptivePrice(NamedTuple):
    """A price when an anneal begins, and the least that it may become."""

    first: float
    floor: float


class EndShares(NamedTuple):
    """The shares of anneals that go to the fastest end of the front, and to the leanest."""

    fastest: float
    leanest: float


class AimParameters(NamedTuple):
    """What anneals aim at."""

    # While no plan is feasible, this share of anneals seeks one.
    feasibility_share: float = 0.7
    # This share seeks a shorter wait: in the early part of a phase, and later.
    early_wait_share: float = 0.6
    late_wait_share: float = 0.15
    # The early part is this share of the phase.
    early_part: float = 0.35
    # For each anneal that seeks a shorter wait, so many seek less undone work or lateness.
    rank_per_wait: float = 0.5
    # The shares at the ends of the front, for each focus.
    ends_for_front: EndShares = EndShares(0.2, 0.18)
    ends_for_fastest: EndShares = EndShares(0.9, 0.0)
    ends_for_leanest: EndShares = EndShares(0.0, 0.95)
    # This replaces `ends_for_front` in a mission that is ranked by lives. Its front is short, and begins anew
    # with a slow plan whenever an earlier step of the ranking improves.
    ends_for_lives: EndShares = EndShares(0.45, 0.15)
    # An anneal for the fastest end starts from an entry whose index is exponential, with this rate.
    start_rate: float = 0.5
    # One for the leanest end may pass the slowest MCT by a share that is exponential, with this rate.
    overshoot_rate: float = 2
    # A power above 1 sends more anneals toward the fast end, where plans are harder to find.
    fast_bias: float = 1.2
    # They are harder still where routes are linked, since a tight plan has no time to wait for another route.
    fast_bias_with_links: float = 3
    # The workers' first long anneals aim evenly between these two parts of the front. The fastest end is 0.
    first_along_from: float = 0.01
    first_along_to: float = 0.99


class PhaseParameters(NamedTuple):
    """How the search is divided among the steps of the ranking that come before the front."""

    # The quickest rescue is sought in this share of the search, times the root of the share of tasks that
    # are lifesaving.
    rescue: float = 0.7
    # The earliest landing among the plans that are tied with that rescue is sought in this share.
    tied_landing: float = 0.035
    # The later steps of the ranking are served in this share for the plan `soonest`.
    soonest: float = 0.06
    # The earliest landing within the slack of that plan is sought in this share.
    landing: float = 0.06
    # Less undone work is sought in this share of the rest, times the square of the share of optional tasks.
    undone: float = 0.85
    # While no plan is feasible, this share of anneals mends the nearest miss.
    mending_share: float = 0.7
    # In this part of the rescue phase, every anneal keeps the rescue as its goal, even if it has to mend.
    patient_part: float = 0.7


class LengthParameters(NamedTuple):
    """How many steps an anneal takes. After a warm-up, anneals shorten from the longest to the shortest."""

    # Steps for each task. Fewer and longer anneals do better where one plan is sought: with a focus on one
    # end of the front, and in the phases for the rescue and the landing. Beyond that length, though, one more
    # anneal gains more than a longer one.
    shortest: int = 3
    longest: int = 300
    longest_for_one_plan: int = 700
    # Once the rescue is settled, a long and hot anneal seldom finds its way back within the slack.
    longest_after_rescue: int = 15
    # An anneal that mends has at most so many steps for each task, so that the search soon goes on from a
    # feasible plan.
    mending: float = 0.5
    # No anneal has fewer steps in all.
    fewest_steps: int = 64
    # In this share of a phase, very short anneals spread a rough front.
    warm_up: float = 0.04
    # Those have this share of the shortest length, and are short enough for so many to fit.
    warm_up_length: float = 0.5
    warm_up_anneals: int = 3
    # From this share of a phase on, anneals have the shortest length.
    short_from: float = 0.9
    # Until then they shorten with this power of the progress, so that they stay long for a while.
    shortening_power: int = 2
    # The most that one anneal takes of a phase, of its worker's work in that, and of what is left of it.
    most_of_phase: float = 0.15
    most_of_worker: float = 0.4
    most_of_rest: float = 0.9
    # Where one plan is sought, this share of the phase replaces `most_of_phase` and `most_of_worker`.
    most_for_one_plan: float = 0.85
    # The work of a step is taken to be this until it has been measured.
    first_work_per_step: float = 100


class TemperatureParameters(NamedTuple):
    """How hot an anneal is."""

    # It begins at this times the root of its steps for each task, since a longer one can rebuild more.
    heat: LogRange = LogRange(0.45, 0.9)
    hottest: float = 30
    # It ends at this temperature, or at a higher one where routes are linked.
    last: LogRange = LogRange(0.05, 0.2)


class StepSizeParameters(NamedTuple):
    """How much one step of an anneal changes."""

    # The most tasks that it sets out to remove. Without positions no task is near another, so fewer pay.
    most_removals: int = 30
    most_removals_without_positions: int = 9
    # A second limit grows with the number of stops for each USV, since short routes are soon ruined whole.
    removals_by_route: RootGrowth = RootGrowth(2, 3)
    # Where one change holds up many tasks, a large step seldom succeeds, and a short anneal cannot afford it.
    # So with linked routes, or a goal that is a mean of times, a third limit applies. It grows with the
    # anneal's number of steps for each task.
    removals_by_length: RootGrowth = RootGrowth(4, 1)
    # The shares of the kinds of step, for most goals. Those depend on where tasks lie, so no step removes a
    # period.
    shares: StepShares = StepShares(0.3, 0)
    # For a goal that is a mean of times, fewer steps move a stretch, since `stretch_cost` ignores such means.
    shares_for_time: StepShares = StepShares(0.1, 0.4)
    period_share_without_positions: float = 0.8
    # Once the rescue is settled, few steps at a lifesaving task succeed. Such a seed is drawn again, up to
    # this many times.
    seed_redraws: int = 3


class PriceParameters(NamedTuple):
    """The prices with which an anneal begins."""

    # Of resource, for each goal that an anneal can have.
    resource_for_rc: LogRange = LogRange(1, 1)
    resource_for_mct: LogRange = LogRange(0.1, 1)
    resource_for_rank: LogRange = LogRange(0.2, 0.2)
    resource_for_undone: LogRange = LogRange(0.5, 0.5)
    resource_for_wait: LogRange = LogRange(0.05, 0.05)
    # Of any time under way or at work, so that routes keep some slack.
    busy: float = 0.02
    # Of the longest path through an inserted task, in a mission without positions.
    path: float = 0.3
    # Of being past a hard limit, or past a soft deadline.
    limit: AdaptivePrice = AdaptivePrice(3, 0.3)
    undone: AdaptivePrice = AdaptivePrice(15, 1.5)
    wait: AdaptivePrice = AdaptivePrice(0.3, 0.01)
    # Of the wait, the rescue or the landing, in an anneal that is to shorten it.
    goal: float = 1
    # Of a task of mean weight that is left undone, in an anneal that is to lessen such work.
    undone_as_goal: float = 2
    # Hard limits cost so many times as much in an anneal that mends, and in a mission that is ranked by
    # lives. There the prices for lives would outbid them, and most anneals would end with a limit broken.
    firm_factor: float = 30
    # The mean end and the mean landing cost so many times as much where `soonest` is served by another goal.
    firm_factor_for_soonest: float = 1000
    # An undone task weighs its urgency over the least urgency, plus this, so that their number breaks ties.
    undone_task_weight: float = 0.3
    # Of a lifesaving task of mean urgency that is left undone, and of its lateness.
    lives_undone: AdaptivePrice = AdaptivePrice(1000, 1000)
    lives_late: AdaptivePrice = AdaptivePrice(10, 3)
    # In an anneal that mends, this replaces `lives_undone`, so that optional rescues give way to hard limits.
    lives_undone_in_mending: float = 30
    # In the order of the first plan, the predecessors of a task share this much of the urgency it serves.
    inherited_urgency: float = 0.7
    # This share of a delay counts if it reaches a task that has yet to get a route.
    unplaced_delay_share: float = 0.7
    # Of the end of a lifesaving task, of the time past its protected end, and of the landing of its persons.
    rescue: AdaptivePrice = AdaptivePrice(3, 0.3)
    behind: AdaptivePrice = AdaptivePrice(40, 4)
    landing: AdaptivePrice = AdaptivePrice(1, 0.03)


class LimitParameters(NamedTuple):
    """How the price of a limit adapts during an anneal."""

    # At each repricing it grows or shrinks by a share: this number divided by the anneal's number of
    # repricings, but within the two bounds below. A price that swings shakes the plan as heat does, and
    # would keep a long anneal from settling.
    growth: float = 6
    least_growth: float = 0.002
    most_growth: float = 0.3
    # It shrinks more slowly than it grows: by the factor of growth, raised to this power. Otherwise a plan
    # would seldom keep all limits at once.
    easing: float = 0.4
    # An anneal that is hotter than `soft_above` begins with a price of at most `soft_rise` times its floor.
    soft_above: float = 3
    soft_rise: float = 3
    # From the share `hard_from` of an anneal on, the price may be `most_rise` times its floor.
    most_rise: float = 3e4
    hard_from: float = 0.9
    # The price of undone work rises less, so that a hard limit can always outbid it.
    most_rise_of_undone: float = 300.0
    most_rise_of_lives_undone: float = 3.0
    # The other prices for lives may rise so much at any time.
    most_rise_for_lives: float = 3e3


class CapParameters(NamedTuple):
    """The augmented Lagrangian that holds routes to the cap on MCT."""

    # The price of the squared time past the cap, at an anneal's start and at its end.
    first_steepness: float = 0.004
    first_steepness_without_positions: float = 0.05
    last_steepness: LogRange = LogRange(0.3, 3)
    # How often in an anneal a USV's multiplier can cross its range, and the top of that range.
    learning: float = 20
    most_multiplier: float = 10


class AnnealingParameters(NamedTuple):
    """The loop of steps."""

    steps_per_repricing: int = 16
    # The share of accepted plans whose order is sorted anew. A task can move only where that order lets it.
    sort_share: float = 0.25
    # Work is counted in visits of a sweep to a task. A step, the bound of an insertion and an edited node
    # take about as long as so many of those.
    work_per_step: int = 10
    work_per_bound: float = 0.2
    work_per_edit: float = 0.5
    # Pricing an insertion in full takes as long as so many bounds.
    bounds_per_full_price: int = 3


class RuinParameters(NamedTuple):
    """Which tasks a step removes."""

    # The share of steps that drop a call.
    drop_call_share: float = 0.125
    # A string is a run of stops on one route. It has at most this share of the most that a step removes.
    longest_string_share: float = 0.6
    # The chance that some stops in the middle of a string stay, and the most that do.
    split_chance: float = 0.5
    most_spared: int = 4
    # The chance that the next string may come from the same route.
    same_route_chance: float = 0.3


class TargetParameters(NamedTuple):
    """The steps that aim at a broken limit, or at undone work."""

    # In an anneal that mends, this share of steps aims at a broken limit.
    broken_limit_share: float = 0.5
    # The most tasks that are removed around a broken limit, or to make room for an undone task.
    most_removals: int = 16
    # This share of such steps instead ejects stops from a USV that could do the task.
    ejection_share: float = 0.5
    # The most stops that one USV loses in that way.
    most_ejected: int = 5
    # The most undone tasks that get another chance in one step.
    most_retried: int = 4


class ReinsertionParameters(NamedTuple):
    """The order in which removed tasks go back.

    Each step draws one of `lots`, and takes the first order below that suits the mission and whose bound is
    above the lot. If there is none, the order is random.
    """

    lots: int = 10
    nearest_first_below: int = 1
    farthest_first_below: int = 3
    most_pressing_first_below: int = 5
    largest_first_below: int = 7
    # Where the length of a task's tail says how pressing it is, up to this share is added at random.
    tail_noise: float = 0.3


class StretchParameters(NamedTuple):
    """How stretches of route are moved."""

    # The share of moves that trade the whole routes of two USVs.
    trading_share: float = 0.35
    # Of the others, the shares in which a stretch goes to the start of a route, and to its end.
    opening_share: float = 0.15
    closing_share: float = 0.15
    # Half of the moves take all that there is of a route. The others take at most this many stops.
    longest: int = 20
    # A step draws at most so many moves.
    most_draws: int = 6
    # Estimating a move takes as long as so many bounds of an insertion, and one more for each stop it moves.
    bounds_per_draw: int = 4
    # A move may seem this much too dear, since the rest of the step may make up for it.
    hoped_gain: float = 5
    # This share of moves may overload a route, which then sheds stops.
    shedding_share: float = 0.5
    # What it is taken to cost to put one of those stops on another route.
    shedding_cost: float = 1


class InsertionParameters(NamedTuple):
    """Where a task is tried."""

    # The share of better choices that are overlooked, so that the same plan is not rebuilt again and again.
    blink_chance: float = 0.01
    # A task is tried on either side of so many of its nearest tasks.
    neighbors_tried: int = 10
    # Now and then it is also tried at both ends of every route. That comes to so many routes for each
    # insertion on average, but happens in no more than `most_ends_chance` of insertions.
    route_ends_tried: int = 2
    most_ends_chance: float = 0.25
    # With more tasks than this pending, a first plan is being built, and the ends are always tried.
    most_pending_in_a_step: int = 30
    # Where a task is to be tried everywhere, a mission with more tasks than this does so only now and then.
    most_tasks_to_try_everywhere: int = 100
    # With more tasks than this and sparse links, an insertion retimes only its own route, which is quicker.
    most_tasks_to_retime_all: int = 150
    # In this share of steps, the first task goes to an idle USV, whatever that costs.
    launch_share: float = 0.15
    # Under a cap on RC, or if it only leads to a rescue, an optional task is skipped with this chance.
    skip_chance: float = 0.15
    # The chance that optional work goes in although it costs more than leaving it undone.
    any_cost_chance: float = 0.03
    # Otherwise it may cost up to this share more, and mostly much less. A first task opens the way to others.
    worth_noise: float = 1


class CrowdParameters(NamedTuple):
    """How a crowd is shared among visits."""

    # A crowd may get the visits that full loads need, and one extra visit for each of its USVs. All crowds
    # together get at most this many extra visits.
    extra_visits_in_all: int = 200
    # Each crowd gets at least this many extra visits, even if that exceeds the total above.
    fewest_extra_visits: int = 3
    # Full loads are counted for the crowd's smallest USV. The count is capped at this, or at twice the loads
    # of its largest USV if that is more.
    most_small_loads: int = 100
    # The share of insertions that seek a place for only a part of those who wait.
    part_share: float = 0.4
    # Of the steps whose seed is a visit, this share takes some persons from it in place of removing tasks.
    shrink_share: float = 0.3


class CallParameters(NamedTuple):
    """How the calls of a route are improved."""

    # The most changes to the calls of one route in one go.
    most_changes: int = 50
    # The share of steps that end with a call at random, since the gain of a call is only estimated.
    random_share: float = 0.02
    # This, over the number of tasks, is the share of insertions that come by a chain drawn at random.
    drawn_share: float = 0.5
    # The share of edited routes on which new calls are tried, to land survivors sooner.
    landing_share: float = 0.15
    # The share of tries that include chains of several havens.
    chain_share: float = 0.03
    # That share on a route that runs dry, or is overloaded under landing rules. Only a chain may mend it.
    chain_share_when_stuck: float = 0.3
    # With more tasks than this, both shares shrink in proportion, since a try goes over every leg.
    tasks_for_full_chain_share: int = 10


class ChainParameters(NamedTuple):
    """Which chains of havens a leg may pass."""

    # With up to this many havens, it may pass any of them in any order.
    most_havens_in_any_order: int = 3
    # The most chains of several havens.
    most: int = 2_500


class TeamParameters(NamedTuple):
    """Where a team is tried, and who is in it."""

    # The most that is added at random to each USV's score.
    noise: float = 0.3
    # A team is tried beside so many of its task's nearest tasks, and at about so many cuts at random.
    neighbors_tried: int = 4
    random_cuts: int = 20
    # The share of teams whose persons are split as if every member were to call at a haven first.
    calls_first_share: float = 0.25
    # This is added to the score of a USV that has a call at the cut, or would need one.
    call_handicap: float = 0.3
    # Trying one cut takes as long as so many bounds of an insertion for each eligible USV, and for each seat.
    bounds_per_usv: int = 1
    bounds_per_seat: int = 6


class DriftParameters(NamedTuple):
    """How the search follows drifting tasks."""

    # Each task gets its share of `stations_in_all`, within these two limits.
    fewest_stations: int = 4
    most_stations: int = 24
    stations_in_all: int = 240
    # The tasks are placed anew after at most this much work for each task of the mission.
    work_per_task: int = 400
    # Each time, about so many are held for a start drawn at random, but each with at most this chance.
    guesses: float = 0.5
    most_guess_chance: float = 0.3
    # All legs of a task are tabled anew once it has been moved by more than this many miles.
    stale_miles: float = 0.02
    # A target that is not met within so many strides, or turns of each member of a team, counts as missed.
    most_strides: int = 300


class NeighborParameters(NamedTuple):
    """How each task's nearest tasks are found."""

    per_task: int = 48
    # Without a table of distances, tasks are split into tiles of at most `tile_size`. Each tile looks for
    # neighbours only among the `surroundings` tasks that are nearest to its centre.
    tile_size: int = 200
    surroundings: int = 1500


class RouteScaleParameters(NamedTuple):
    """How a mission's typical leg is measured."""

    sample_size: int = 300
    # A sampled leg goes from a task to one of so many nearest tasks.
    nearest: int = 3
    # Where legs are short, the typical time is this share of a task's duration.
    duration_share: float = 0.3
    # Each link on a USV's route spreads a delay by this share, up to so many times the delay itself.
    spread_per_link: float = 0.6
    most_spread: float = 10


AIMS = AimParameters()
PHASES = PhaseParameters()
LENGTHS = LengthParameters()
TEMPERATURES = TemperatureParameters()
STEP_SIZES = StepSizeParameters()
PRICES = PriceParameters()
LIMITS = LimitParameters()
CAP = CapParameters()
ANNEALING = AnnealingParameters()
RUIN = RuinParameters()
TARGETS = TargetParameters()
REINSERTION = ReinsertionParameters()
STRETCHES = StretchParameters()
INSERTION = InsertionParameters()
CROWDS = CrowdParameters()
CALLS = CallParameters()
CHAINS = ChainParameters()
TEAMS = TeamParameters()
DRIFT = DriftParameters()
NEIGHBORS = NeighborParameters()
SCALES = RouteScaleParameters()
