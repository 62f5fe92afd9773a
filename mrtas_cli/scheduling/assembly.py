"""From the times that a decoder or a solver has chosen to the whole mission's `Plan`.

Under the rescue rules each route is walked, and the plan's slots, calls and returns are projections of the
visits. Along the routes of the paper's chromosome nothing happens but legs and work, and its fronts are
large, so its records are written without a walk, in less than half the time.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain
from operator import attrgetter
from typing import NamedTuple

from mrtas_cli.mission.stops import Boarding, Call, Return, Share, Slot
from mrtas_cli.mission.units import ticks, units
from mrtas_cli.plans.delays import Delays
from mrtas_cli.plans.plan import Plan, last_end
from mrtas_cli.scheduling.problem import Chromosome, Problem
from mrtas_cli.scheduling.shares import split_persons
from mrtas_cli.scheduling.voyages import Voyages
from mrtas_cli.scheduling.walk import Errand, Visit, task_ends, walk
from mrtas_cli.settings.settings import Decoder

# A slot's `depart`, `arrive` and `transit_resource` in a mission without legs.
_NO_LEG = None, None, 0
# As `Slot._make`, in half the time. Every slot of every plan that is written is made here.
_slot = partial(tuple.__new__, Slot)


class TimedStop(NamedTuple):
    """One USV's stop with its times. Places and USVs are numbered as in `Problem`."""

    place: int
    usv: int
    start: int
    end: int
    # At a crowd, the persons that this visit takes on board. At any other stop it is 0.
    persons: int = 0


class _Ahead(NamedTuple):
    """What a plan adds to the mission's past. Times and resource outside the records are ticks."""

    # The chromosome.
    sequence: Sequence[str]
    usvs: Sequence[str]
    slots: Sequence[Slot]
    task_ends: Mapping[str, int]
    last_end: int
    spent: int
    calls: Sequence[Call] = ()
    returns: Sequence[Return] = ()
    # These include the shares of the past.
    shares: tuple[Share | Boarding, ...] = ()


def plan_from_starts(
    problem: Problem,
    chromosome: Chromosome,
    starts: Sequence[int],
    decoder: Decoder,
    allow_late: bool = False,
) -> Plan:
    """The plan of the paper's chromosome, given the start of each open task."""
    scenario = problem.scenario
    if scenario.has_legs or any(usv.end_position for usv in scenario.usvs):
        ahead = _with_legs(problem, chromosome, starts)
    else:
        ahead = _without_legs(problem, chromosome, starts)
    return _plan(problem, ahead, decoder, allow_late)


def assemble(problem: Problem, timed: Sequence[TimedStop], decoder: Decoder, allow_late: bool) -> Plan:
    """`timed` is in the order of the plan's chromosome."""
    plan = _plan(problem, _walked(problem, timed), decoder, allow_late)
    if {"boarding", "land_by"}.isdisjoint(problem.scenario.rescue_keys):
        return plan
    return with_delays(problem.voyages, problem.delays, plan, allow_late)


def with_delays(voyages: Voyages, delays: Delays, plan: Plan, allow_late: bool) -> Plan:
    """The plan with its undone work, its wait and its lateness, as they follow from its records."""
    scenario = voyages.scenario
    ends = {task: ticks(last_end(slots)) for task, slots in plan.by_task.items()}
    counts_landings = allow_late and "land_by" in scenario.rescue_keys
    landings = voyages.last_landings(voyages.of_known(plan)) if counts_landings else {}
    return replace(
        plan,
        undone=tuple(
            task.id for task in scenario.tasks if task.id not in ends or plan.persons_left(task) > 0
        ),
        wait=delays.wait(ends, plan.crowd_visits),
        lateness=delays.lateness(ends, landings) if allow_late else None,
    )


def slot_of(usv: str, visit: Visit, with_leg: bool) -> Slot:
    """In a mission without legs, a slot has no departure and no arrival."""
    work = visit.site.id, usv, units(visit.start), units(visit.end), units(visit.resource)
    return _slot(work + (_leg_of(visit) if with_leg else _NO_LEG))


def call_of(usv: str, visit: Visit) -> Call:
    return Call(visit.site.id, usv, units(visit.start), units(visit.end), *_leg_of(visit))


def return_of(usv: str, visit: Visit) -> Return:
    return Return(usv, *_leg_of(visit))


def _plan(problem: Problem, ahead: _Ahead, decoder: Decoder, allow_late: bool) -> Plan:
    past, ends = problem.past, {**problem.ended, **ahead.task_ends}
    is_all_done = len(ahead.task_ends) == len(problem.tasks)
    begun = [slot for slot in past.started if not problem.scenario.task_by_id[slot.task].is_crowd]
    return Plan(
        mct=units(max(problem.mct_floor, ahead.last_end)),
        rc=units(problem.rc_spent + ahead.spent),
        sequence=(*(slot.task for slot in begun), *ahead.sequence),
        usvs=(*(slot.usv for slot in begun), *ahead.usvs),
        schedule=(*past.started, *ahead.slots),
        decoder=decoder,
        calls=(*past.calls, *ahead.calls),
        returns=(*past.returns, *ahead.returns),
        undone=() if is_all_done else tuple(task.id for task in problem.tasks if task.id not in ends),
        shares=ahead.shares,
        wait=problem.delays.wait(ends),
        lateness=problem.delays.lateness(ends) if allow_late else None,
    )


def _without_legs(problem: Problem, chromosome: Chromosome, starts: Sequence[int]) -> _Ahead:
    """In the paper's own problem nothing happens between two tasks."""
    slots, ends, spent = [], {}, 0
    for task in chromosome.order:
        usv, start, name = chromosome.usv_of[task], starts[task], problem.tasks[task].id
        duration, resource = problem.options[task][usv]
        work = name, problem.scenario.usvs[usv].id, units(start), units(start + duration), units(resource)
        slots.append(_slot(work + _NO_LEG))
        ends[name] = start + duration
        spent += resource
    return _Ahead(list(ends), [slot.usv for slot in slots], slots, ends, max(ends.values(), default=0), spent)


def _with_legs(problem: Problem, chromosome: Chromosome, starts: Sequence[int]) -> _Ahead:
    """Each USV sails to its next task as soon as it is free, and from its last one to its end.

    This repeats what `Boat.step` does on a route that has nothing but legs and work. A mission with any of
    `Scenario.rescue_keys` is walked instead, so a rule that is named there needs no place here.
    """
    scenario, mission_map = problem.scenario, problem.voyages.mission_map
    has_legs, transit = scenario.has_legs, mission_map.transit
    # For each USV, the start, end, gene, number and resource of each of its tasks.
    routes: list[list[tuple[int, int, int, int, int]]] = [[] for _ in scenario.usvs]
    for gene, task in enumerate(chromosome.order):
        number, start = chromosome.usv_of[task], starts[task]
        duration, resource = problem.options[task][number]
        routes[number].append((start, start + duration, gene, task, resource))

    slot_by_task, ends, returns = {}, {}, []
    latest_end = spent = 0
    for boat, origin, route in zip(problem.boats(), problem.origins, routes, strict=True):
        usv, here, free = boat.usv, boat.site, boat.free
        alike, departed = mission_map.sails_like[usv], units(free)
        # A gap that was filled puts a later gene earlier on its route. Tasks at one instant keep their order.
        for start, end, _, task, resource in sorted(route):
            site = problem.sites[task]
            time, transit_resource = transit(alike, here, site, None)
            # Each time is put into units only once, since this runs for every slot that is written.
            began, ended = units(start), units(end)
            arrived = began if free + time == start else units(free + time)
            used, used_in_transit = units(resource), units(transit_resource)
            if has_legs:
                slot = _slot((site.id, usv, began, ended, used, departed, arrived, used_in_transit))
            else:
                slot = Slot(site.id, usv, began, ended, used)
            slot_by_task[task], ends[site.id] = slot, end
            spent += transit_resource + resource
            here, free, departed = site, end, ended
        if route:
            latest_end = max(latest_end, free)
        if scenario.usv_by_id[usv].end_position and (route or origin.away):
            time, transit_resource = transit(usv, here, mission_map.end_of(usv), None)
            returns.append(Return(usv, units(free), units(free + time), units(transit_resource)))
            spent += transit_resource
            latest_end = max(latest_end, free + time)

    slots = [slot_by_task[task] for task in chromosome.order]
    sequence, usvs = [slot.task for slot in slots], [slot.usv for slot in slots]
    return _Ahead(sequence, usvs, slots, ends, latest_end, spent, returns=returns, shares=problem.past.shares)


def _walked(problem: Problem, timed: Sequence[TimedStop]) -> _Ahead:
    routes, visits = _walk_routes(problem, timed)
    usvs, has_legs = [problem.scenario.usvs[stop.usv].id for stop in timed], problem.scenario.has_legs
    genes = stops = list(zip(usvs, visits, strict=True))
    boardings = []
    if "boarding" in problem.scenario.rescue_keys:
        genes = []
        for stop, (usv, visit) in zip(timed, stops, strict=True):
            genes += [(usv, visit)] * max(1, stop.persons)
            if stop.persons:
                boardings.append(Boarding(visit.site.id, usv, units(visit.start), stop.persons))
    return _Ahead(
        sequence=[visit.site.id for _, visit in genes],
        usvs=[usv for usv, _ in genes],
        slots=[slot_of(usv, visit, has_legs) for usv, visit in stops if visit.site.kind == "task"],
        task_ends=task_ends(visits),
        last_end=max((route[-1].end for route in routes.values() if route), default=0),
        spent=sum([visit.sailing.resource + visit.resource for visit in chain(*routes.values())]),
        calls=[call_of(usv, visit) for usv, visit in stops if visit.site.kind == "call"],
        returns=[return_of(usv, route[-1]) for usv, route in routes.items() if _ends_at_home(route)],
        shares=_shares(problem, routes, boardings),
    )


def _walk_routes(problem: Problem, timed: Sequence[TimedStop]) -> tuple[dict[str, list[Visit]], list[Visit]]:
    """The visits of each USV, its way home included; and the same visits by gene."""
    genes_by_usv: list[list[int]] = [[] for _ in problem.origins]
    for gene, stop in enumerate(timed):
        genes_by_usv[stop.usv].append(gene)
    times = list(map(attrgetter("start", "end"), timed))

    routes: dict[str, list[Visit]] = {}
    visit_by_gene: dict[int, Visit] = {}
    for usv, origin, genes in zip(problem.scenario.usvs, problem.origins, genes_by_usv, strict=True):
        # A gap that was filled puts a later gene earlier on its route. Stops at one instant keep their order.
        genes.sort(key=times.__getitem__)
        errands = [problem.errand(*timed[gene]) for gene in genes]
        if usv.end_position and (errands or origin.away):
            errands.append(Errand(problem.voyages.mission_map.end_of(usv.id)))
        routes[usv.id] = walk(problem.voyages.boat(usv.id), errands)
        visit_by_gene.update(zip(genes, routes[usv.id], strict=False))
    return routes, [visit_by_gene[gene] for gene in range(len(timed))]


def _ends_at_home(route: Sequence[Visit]) -> bool:
    return bool(route) and route[-1].site.kind == "return"


def _leg_of(visit: Visit) -> tuple[float, float, float]:
    sailing = visit.sailing
    return units(sailing.depart), units(sailing.arrive), units(sailing.resource)


def _shares(
    problem: Problem, routes: Mapping[str, list[Visit]], boardings: Sequence[Boarding]
) -> tuple[Share | Boarding, ...]:
    known = (*problem.past.shares, *boardings)
    if "team" not in problem.scenario.rescue_keys:
        return known
    whole = {usv: problem.voyages.so_far[usv].visits + route for usv, route in routes.items()}
    return tuple(split_persons(problem.scenario, whole, known))
