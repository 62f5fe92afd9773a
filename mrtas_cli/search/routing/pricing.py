"""Prices follow the plan in hand, so that the search may break a limit for a while, but comes back."""

from mrtas_cli.jit import inlined
from mrtas_cli.search.kernels.archive import Archive, longest_wait, rank_of
from mrtas_cli.search.routing.measures import Measures
from mrtas_cli.search.routing.records import Routes, Run


@inlined
def reprice_limits(run: Run, plan: Measures, archive: Archive) -> None:
    """A limit grows dearer while the plan is worse at it than the best plans known, and else cheaper."""
    now, least, most = run.prices[0], run.prices[1], run.prices[2]
    excess, undone_urgency, undone, lateness = rank_of(archive)
    misses, undoes = plan.excess > excess, (plan.undone_urgency, plan.undone) > (undone_urgency, undone)
    now.overdue = _adapted(run, now.overdue, least.overdue, most.overdue, misses and plan.overdue > 0)
    now.overspend = _adapted(
        run, now.overspend, least.overspend, most.overspend, misses and plan.overspend > 0
    )
    now.overload = _adapted(run, now.overload, least.overload, most.overload, misses and plan.overload > 0)
    now.undone = _adapted(run, now.undone, least.undone, most.undone, undoes)
    now.lateness = _adapted(run, now.lateness, least.lateness, most.lateness, plan.lateness > lateness)
    # Finite, so that times no urgency it is 0.
    now.wait_cap = 0.0 if run.hurries else min(longest_wait(archive), 1e19)
    now.wait = _adapted(run, now.wait, least.wait, most.wait, plan.wait > now.wait_cap)


@inlined
def reprice_time(run: Run, routes: Routes, progress: float) -> None:
    """An augmented Lagrangian: each USV's time gets the price at which its route ends at the cap.

    A hard cap would block nearly every move once all routes are full. This one stiffens as the run cools.
    """
    now, least, most = run.prices[0], run.prices[1], run.prices[2]
    now.steepness = least.steepness * (most.steepness / least.steepness) ** progress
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
def _adapted(run: Run, price: float, least: float, most: float, is_broken: bool) -> float:
    return min(max(price * run.stiffening if is_broken else price / run.stiffening, least), most)
