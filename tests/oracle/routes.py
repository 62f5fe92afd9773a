"""Every way for one USV to do given tasks in a given order, with chains of calls of any length.

A route is dropped only if it breaks a limit whatever the other USVs do, or if another route beats it. A route
beats another if both part the persons into the same loads, and it costs no more and takes no longer, from any
task to the next and to each landing. Put in the other's place, it then makes no task end later, lands nobody
later, and breaks no new limit. No step of the ranking prefers a later time or a higher cost, so no best
figure is lost.
"""

from dataclasses import dataclass, replace

from mrtas_cli.mission.units import UNLIMITED
from mrtas_cli.scheduling.walk import Boat, Errand


@dataclass(frozen=True)
class Route:
    """The stops so far. Its times leave out all waiting, which depends on the rest of the plan."""

    boat: Boat
    # The havens at which it calls before its first task, and after each task.
    chains: tuple[tuple[int, ...], ...] = ((),)
    # For each chain, the time from setting out on it to the end of the next task, or of the latest stop.
    spans: tuple[int, ...] = (0,)
    # By the number of each chain that lands persons, the time from setting out on it to that landing.
    landings: tuple[tuple[int, int], ...] = ()
    # Whether anybody may be on board. A member of a team may take any part of its task's persons.
    is_laden: bool = False


def unbeaten_routes(problem, usv, tasks):
    """The chains of calls of each route that is worth trying, as in `Route.chains`."""
    boat = problem.boats()[usv]
    if boat.usv in problem.past.lost:
        return [((),)]
    routes = [Route(boat, is_laden=boat.aboard > 0)]
    for task in tasks:
        routes = [_after_task(problem, usv, route, task) for route in _with_every_chain(problem, usv, routes)]
        routes = _unbeaten(filter(None, routes), _has_tank(problem, usv))
    routes = [_finished(problem, usv, route) for route in _with_every_chain(problem, usv, routes)]
    return [route.chains for route in _unbeaten(filter(None, routes), tank_counts=False)]


def _with_every_chain(problem, usv, routes):
    """These routes, and each with calls added for as long as that gives a route that is not beaten."""
    tank_counts = _has_tank(problem, usv)
    ending_at = {problem.haven_place(number): [] for number in range(len(problem.scenario.havens))}
    to_extend = list(routes)
    while to_extend:
        route = to_extend.pop(0)
        for haven, known in ending_at.items():
            longer = _after_call(problem, usv, route, haven)
            if longer and not any(_beats(other, longer, tank_counts) for other in known):
                known.append(longer)
                to_extend.append(longer)
    return [*routes, *(route for known in ending_at.values() for route in known)]


def _after_call(problem, usv, route, haven):
    route = _after(problem, usv, route, Errand(problem.sites[haven], *problem.work(haven, usv)))
    return route and replace(route, chains=(*route.chains[:-1], (*route.chains[-1], haven)))


def _after_task(problem, usv, route, number):
    task, (duration, resource) = problem.tasks[number], problem.work(number, usv)
    boards = task.persons if task.team_size == 1 else 0
    route = _after(problem, usv, route, Errand(problem.sites[number], duration, resource, boards))
    if route is None or route.boat.aboard > problem.capacities[usv]:
        return None
    is_laden = route.is_laden or task.persons > 0
    return replace(route, chains=(*route.chains, ()), spans=(*route.spans, 0), is_laden=is_laden)


def _finished(problem, usv, route):
    """The route with its way home, if the USV has an end and has left."""
    has_left = route.chains != ((),) or problem.origins[usv].away
    if has_left and problem.scenario.usvs[usv].end_position:
        return _after(problem, usv, route, Errand(problem.sites[problem.end_place(usv)]))
    return route


def _after(problem, usv, route, errand):
    """The route with one more stop, or None if that empties the tank or ends after the USV's `until`."""
    boat = route.boat.copy()
    visit = boat.step(errand)
    if visit.drawn > problem.tanks[usv] or visit.end > problem.untils[usv]:
        return None
    span = route.spans[-1] + boat.free - route.boat.free
    route = replace(route, boat=boat, spans=(*route.spans[:-1], span))
    if errand.site.lands and route.is_laden:
        return replace(route, landings=(*route.landings, (len(route.spans), span)), is_laden=False)
    return route


def _has_tank(problem, usv):
    return problem.tanks[usv] < UNLIMITED


def _unbeaten(routes, tank_counts):
    """Of routes that are equal in every respect, the first is kept."""
    kept = []
    for route in routes:
        if not any(_beats(other, route, tank_counts) for other in kept):
            kept = [other for other in kept if not _beats(route, other, tank_counts)]
            kept.append(route)
    return kept


def _beats(route, other, tank_counts):
    """Both have done the same tasks, and lie at the same place or have finished."""
    if route.boat.spent > other.boat.spent or (tank_counts and route.boat.drawn > other.boat.drawn):
        return False
    if [chain for chain, _ in route.landings] != [chain for chain, _ in other.landings]:
        return False
    times = zip((*route.spans, *route.landings), (*other.spans, *other.landings), strict=True)
    return all(own <= theirs for own, theirs in times)
