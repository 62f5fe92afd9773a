"""Prices follow the plan in hand, so that the search may break a limit for a while, but comes back."""

from mrtas_cli.jit import inlined
from mrtas_cli.search.kernels.ranking import SearchRank, leaves_more_undone
from mrtas_cli.search.routing.bundles import CURRENT, FLOOR, QUICKEST, AnnealSettings, Boats
from mrtas_cli.search.routing.measures import Measures
from mrtas_cli.search.routing.parameters import LIMITS
from mrtas_cli.search.routing.records import Stage

# Stands for no limit on the wait. It is kept finite, because inf × 0 is NaN.
ENDLESS_WAIT = 1e19


@inlined
def reprice_limits(
    settings: AnnealSettings, plan: Measures, best: SearchRank, longest_wait: float, progress: float
) -> None:
    """Raise the price of each thing in which the plan is worse than the best known, and lower the others.

    `best` and `longest_wait` are those of the archive. `progress` is the share of the anneal that is over.
    """
    prices, floor, growth = settings.prices[CURRENT], settings.prices[FLOOR], settings.price_growth
    # While an anneal is hot, limits stay soft. Otherwise they would freeze the routes long before it cools.
    hardness = min(1.0, progress / LIMITS.hard_from) ** 3
    rise = settings.first_rise * (LIMITS.most_rise / settings.first_rise) ** hardness

    has_more_excess = plan.rank.excess > best.excess
    is_overdue = has_more_excess and plan.overdue > 0
    is_overspent = has_more_excess and plan.overspend > 0
    is_overloaded = has_more_excess and plan.overload > 0
    prices.overdue = _adapted(prices.overdue, floor.overdue, rise, growth, is_overdue)
    prices.overspend = _adapted(prices.overspend, floor.overspend, rise, growth, is_overspent)
    # Capacity is never soft. Overloaded routes can be so much cheaper that the search would not come back.
    prices.overload = _adapted(prices.overload, floor.overload, LIMITS.most_rise, growth, is_overloaded)

    if not settings.lessens_undone:
        undone_rise = min(rise, LIMITS.most_rise_of_undone)
        does_less = leaves_more_undone(plan.rank, best)
        prices.undone = _adapted(prices.undone, floor.undone, undone_rise, growth, does_less)
    is_later = plan.rank.lateness > best.lateness
    prices.lateness = _adapted(prices.lateness, floor.lateness, rise, growth, is_later)
    if not settings.shortens_wait:
        prices.free_wait = min(longest_wait, ENDLESS_WAIT)
        prices.wait = _adapted(prices.wait, floor.wait, rise, growth, plan.wait > prices.free_wait)


@inlined
def reprice_lives(settings: AnnealSettings, allowed: Stage, plan: SearchRank, best: SearchRank) -> None:
    """As `reprice_limits`, for the steps of the ranking that lifesaving tasks have to themselves.

    These prices are never soft. The plans that keep every task within its slack are so few that a hot anneal
    would not find its way back to them.
    """
    prices, floor, growth = settings.prices[CURRENT], settings.prices[FLOOR], settings.price_growth
    rise = LIMITS.most_rise_for_lives
    saves_fewer, is_later = plan.lives_undone > best.lives_undone, plan.lives_late > best.lives_late
    prices.lives_undone = _adapted(
        prices.lives_undone, floor.lives_undone, LIMITS.most_rise_of_lives_undone, growth, saves_fewer
    )
    prices.lives_late = _adapted(prices.lives_late, floor.lives_late, rise, growth, is_later)
    if settings.stage == QUICKEST:
        return

    is_slower = plan.rescue_delay > best.rescue_delay
    prices.free_rescue = min(allowed.mean_end, ENDLESS_WAIT)
    prices.rescue = _adapted(prices.rescue, floor.rescue, rise, growth, is_slower)
    prices.behind = _adapted(prices.behind, floor.behind, rise, growth, is_slower)
    if not settings.shortens_landing:
        lands_later = plan.landing_delay > best.landing_delay
        prices.free_landing = min(allowed.mean_landing + best.landing_delay, ENDLESS_WAIT)
        prices.landing = _adapted(prices.landing, floor.landing, rise, growth, lands_later)


@inlined
def _adapted(price: float, floor: float, rise: float, growth: float, goes_up: bool) -> float:
    """The price after one step up or down. It stays between its floor and `rise` times that."""
    stepped = price * growth if goes_up else price / growth**LIMITS.easing
    return min(max(stepped, floor), floor * rise)


@inlined
def reprice_time(settings: AnnealSettings, boats: Boats, saved_boats: Boats, progress: float) -> None:
    """Move the price of each USV's time toward that at which its route ends at the cap on MCT.

    This is an augmented Lagrangian. A hard cap would block nearly every move once all routes are full, so
    this one begins soft, and stiffens as the anneal cools.
    """
    prices = settings.prices[CURRENT]
    stiffening = settings.last_steepness / settings.first_steepness
    prices.steepness = settings.first_steepness * stiffening**progress

    total, paying_usvs = 0.0, 0
    for boat in boats:
        change = settings.learning_rate * prices.steepness * (boat.finish - prices.mct_cap)
        boat.multiplier = min(max(boat.multiplier + change, 0.0), settings.most_multiplier)
        total += boat.multiplier
        if boat.multiplier > 0:
            paying_usvs += 1

    # Where MCT has a price, the multipliers must add up to it. What they would pay beyond it moves the cap.
    if settings.mct_price:
        prices.mct_cap += int((total - settings.mct_price) / max(1, paying_usvs) / prices.steepness)
    for usv in range(len(boats)):
        boat = boats[usv]
        if settings.mct_price and total:
            boat.multiplier *= settings.mct_price / total
        boat.threshold = prices.mct_cap - boat.multiplier / prices.steepness
        # A rollback must not bring the old price back.
        saved_boats[usv] = boat
