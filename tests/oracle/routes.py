"""Every way for one USV to make given visits in a given order, with chains of calls of any length.

A route is dropped only if it breaks a limit whatever the other USVs do, or if another route beats it. A route
beats another if both land each party between the same two visits, and it costs no more and takes no longer,
from any visit to the next and to each party's landing. Put in the other's place, it then carries the same
loads, makes no visit end later, lands nobody later, and breaks no new limit. No step of the ranking prefers a
later time or a higher cost, so no best figure is lost.

That argument fails for two kinds of work that moves. What a drifting task takes and costs depends on when it
is met, and later may be better. What a team's track costs a member depends on the others, so it is not known
here whether a tank lasts. In such missions nothing is dropped, and every chain is tried that calls at no
haven twice. A longer chain, whose only use is to let a target drift nearer, is not tried.
"""

import itertools
from dataclasses import dataclass, replace
from typing import NamedTuple

from mrtas_cli.mission.units import UNLIMITED, ticks
from mrtas_cli.scheduling.walk import Boat, Errand


class Party(NamedTuple):
    """Those who board at one visit. A member of a team may take any part of its task's persons, or none."""

    # The number of the visit. Those who boarded before a replan have numbers below 0.
    number: int
    land_at: tuple[str, ...]
    may_be_empty: bool = False
    # Whether they belong to a team's task and have stayed on board through a call. The decoder's split of
    # a team's persons depends on that, so routes that differ in it are not compared.
    is_carried_on: bool = False


@dataclass(frozen=True)
class Route:
    """The stops so far. Its times leave out all waiting, which depends on the rest of the plan."""

    boat: Boat
    # The havens at which it calls before its first task, and after each task.
    chains: tuple[tuple[int, ...], ...] = ((),)
    # For each chain, the time from setting out on it to the end of the next task, or of the latest stop.
    spans: tuple[int, ...] = (0,)
    on_board: tuple[Party, ...] = ()
    # For each party that is landed: the number of the chain, and the time from setting out on that.
    landings: tuple[tuple[Party, int, int], ...] = ()


def unbeaten_routes(problem, usv, visits):
    """The chains of calls of each route that is worth trying, as in `Route.chains`.

    `visits` has the number of each task, with the persons to take there if it is a crowd.
    """
    boat = problem.boats()[usv]
    if boat.usv in problem.past.lost:
        return [((),)]
    if not _may_prune(problem, usv):
        havens = [problem.haven_place(number) for number in range(len(problem.scenario.havens))]
        chains = [chain for size in range(len(havens) + 1) for chain in itertools.permutations(havens, size)]
        return list(itertools.product(chains, repeat=len(visits) + 1))
    tasks = [problem.scenario.task_by_id[party.site.id] for party in boat.parties]
    routes = [Route(boat, on_board=tuple(Party(-at, task.land_at) for at, task in enumerate(tasks, 1)))]
    for visit in visits:
        routes = _with_every_chain(problem, usv, routes)
        routes = [_after_task(problem, usv, route, *visit) for route in routes]
        routes = _unbeaten(filter(None, routes), _has_tank(problem, usv))
    routes = [_finished(problem, usv, route) for route in _with_every_chain(problem, usv, routes)]
    return [route.chains for route in _unbeaten(filter(None, routes), tank_counts=False)]


def _may_prune(problem, usv):
    has_team_track = any(task.has_track and task.team_size > 1 for task in problem.tasks)
    return not any(task.drifts for task in problem.tasks) and not (has_team_track and _has_tank(problem, usv))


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


def _after_task(problem, usv, route, number, persons):
    task, site = problem.tasks[number], problem.sites[number]
    if route.boat.site.id == site.id and len(route.chains) > 1:
        # Two visits in a row are one visit, which is tried by itself.
        return None
    duration, resource = problem.work(number, usv)
    if task.is_crowd:
        duration += persons * ticks(task.boarding)
    elif task.team_size == 1:
        persons = task.persons
    route = _after(problem, usv, route, Errand(site, duration, resource, persons))
    if route is None or route.boat.aboard > problem.capacities[usv]:
        return None
    if task.persons:
        party = Party(len(route.chains), task.land_at, may_be_empty=task.team_size > 1)
        route = replace(route, on_board=(*route.on_board, party))
    return replace(route, chains=(*route.chains, ()), spans=(*route.spans, 0))


def _finished(problem, usv, route):
    """The route with its way home, if the USV has an end and has left. None if it fails to land somebody."""
    has_left = route.chains != ((),) or problem.origins[usv].away
    if has_left and problem.scenario.usvs[usv].end_position:
        route = _after(problem, usv, route, Errand(problem.sites[problem.end_place(usv)]))
    if route and problem.scenario.havens and not all(party.may_be_empty for party in route.on_board):
        return None
    return route


def _after(problem, usv, route, errand):
    """The route with one more stop, or None if that empties the tank or ends after the USV's `until`."""
    boat = route.boat.copy()
    visit = boat.step(errand)
    if visit.drawn > problem.tanks[usv] or visit.end > problem.untils[usv]:
        return None
    span = route.spans[-1] + boat.free - route.boat.free
    route = replace(route, boat=boat, spans=(*route.spans[:-1], span))
    return _after_landing(route, errand.site.havens) if errand.site.lands else route


def _after_landing(route, havens_here):
    staying = tuple(one for one in route.on_board if one.land_at and havens_here.isdisjoint(one.land_at))
    landed = [(one, len(route.spans), route.spans[-1]) for one in route.on_board if one not in staying]
    staying = tuple(one._replace(is_carried_on=one.may_be_empty) for one in staying)
    return replace(route, on_board=staying, landings=tuple(sorted([*route.landings, *landed])))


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
    if route.on_board != other.on_board:
        return False
    if [landing[:2] for landing in route.landings] != [landing[:2] for landing in other.landings]:
        return False
    times = zip((*route.spans, *route.landings), (*other.spans, *other.landings), strict=True)
    return all(own <= theirs for own, theirs in times)
