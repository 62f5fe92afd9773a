"""Prices follow the plan in hand, so that the search may break a limit for a while, but comes back."""

from mrtas_cli.jit import inlined
from mrtas_cli.search.kernels.archive import Archive, longest_wait, rank_of
from mrtas_cli.search.routing.measures import Measures
from mrtas_cli.search.routing.records import Anneal, Routes

# A limit's price rises to at most this many times its least, from this share of a run on.
MOST_RISE, HARD_FROM = 3e4, 0.9


@inlined
def reprice_limits(run: Anneal, plan: Measures, archive: Archive, progress: float) -> None:
    """A limit grows dearer while the plan is worse at it than the best plans known, and else cheaper."""
    now, least = run.prices[0], run.prices[1]
    # While a run is hot, limits stay soft, or they would freeze the routes long before it cools.
    rise = run.first_rise * (MOST_RISE / run.first_rise) ** min(1.0, progress / HARD_FROM) ** 3
    excess, undone_urgency, undone, lateness = rank_of(archive)
    misses, undoes = plan.excess > excess, (plan.undone_urgency, plan.undone) > (undone_urgency, undone)
    now.overdue = _adapted(run, now.overdue, least.overdue, rise, misses and plan.overdue > 0)
    now.overspend = _adapted(run, now.overspend, least.overspend, rise, misses and plan.overspend > 0)
    now.overload = _adapted(run, now.overload, least.overload, rise, misses and plan.overload > 0)
    # Work is left undone only for a hard limit, so those must be able to outbid it.
    now.undone = _adapted(run, now.undone, least.undone, min(rise, MOST_RISE / 100), undoes)
    now.lateness = _adapted(run, now.lateness, least.lateness, rise, plan.lateness > lateness)
    if not run.hurries:
        # Finite, so that times no urgency it is 0.
        now.wait_cap = min(longest_wait(archive), 1e19)
        now.wait = _adapted(run, now.wait, least.wait, rise, plan.wait > now.wait_cap)


@inlined
def reprice_time(run: Anneal, routes: Routes, progress: float) -> None:
    """An augmented Lagrangian: each USV's time gets the price at which its route ends at the cap.

    A hard cap would block nearly every move once all routes are full. This one stiffens as the run cools.
    """
    now, (first, last) = run.prices[0], run.steepness
    now.steepness = first * (last / first) ** progress
    total, paying = 0.0, 0
    for boat in routes.boats:
        multiplier = boat.multiplier + run.learning * now.steepness * (boat.finish - now.cap)
        boat.multiplier = min(max(multiplier, 0.0), run.most_multiplier)
        total, paying = total + boat.multiplier, paying + (boat.multiplier > 0)
    if run.mct_price:
        # The multipliers add up to the price of MCT, and what they would pay beyond it moves the cap.
        now.cap += int((total - run.mct_price) / max(1, paying) / now.steepness)
    for usv in range(len(routes.boats)):
        boat = routes.boats[usv]
        if run.mct_price and total:
            boat.multiplier *= run.mct_price / total
        boat.threshold = now.cap - boat.multiplier / now.steepness
        routes.kept_boats[usv] = boat


@inlined
def _adapted(run: Anneal, price: float, least: float, rise: float, is_broken: bool) -> float:
    return min(max(price * run.stiffening if is_broken else price / run.stiffening, least), least * rise)
