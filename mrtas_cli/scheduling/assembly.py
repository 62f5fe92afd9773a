"""From the times that a decoder or a solver has chosen to the whole mission's `Plan`.

Each route is walked, and the plan's slots, calls and returns are projections of the visits.
"""

from collections.abc import Mapping, Sequence
from functools import partial
from itertools import chain
from operator import attrgetter
from typing import NamedTuple

from mrtas_cli.mission.stops import Call, Return, Share, Slot
from mrtas_cli.mission.units import units
from mrtas_cli.plans.plan import Plan
from mrtas_cli.scheduling.problem import Chromosome, Problem
from mrtas_cli.scheduling.shares import split_persons
from mrtas_cli.scheduling.walk import Errand, Visit, task_ends, walk
from mrtas_cli.settings.settings import Decoder

# A slot's `depart`, `arrive` and `transit_resource` in a mission without legs.
_NO_LEG = None, None, 0
# As `Slot._make`, in half the time. Every slot of every plan that is written is made here.
_slot = partial(tuple.__new__, Slot)


class TimedStop(NamedTuple):
    """One gene of a chromosome with its times. Places and USVs are numbered as in `Problem`."""

    place: int
    usv: int
    start: int
    end: int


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
    shares: tuple[Share, ...] = ()


def plan_from_starts(
    problem: Problem,
    chromosome: Chromosome,
    starts: Sequence[int],
    decoder: Decoder,
    allow_late: bool = False,
) -> Plan:
    """The plan of the paper's chromosome, given the start of each open task."""
    scenario = problem.scenario
    if not scenario.has_legs and not any(usv.end_position for usv in scenario.usvs):
        return _plan(problem, _without_legs(problem, chromosome, starts), decoder, allow_late)
    timed = []
    for task in chromosome.order:
        usv, start = chromosome.usv_of[task], starts[task]
        timed.append(TimedStop(task, usv, start, start + problem.options[task][usv].duration))
    return assemble(problem, timed, decoder, allow_late)


def assemble(problem: Problem, timed: Sequence[TimedStop], decoder: Decoder, allow_late: bool) -> Plan:
    """`timed` is in the order of the plan's chromosome."""
    return _plan(problem, _walked(problem, timed), decoder, allow_late)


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
    return Plan(
        mct=units(max(problem.mct_floor, ahead.last_end)),
        rc=units(problem.rc_spent + ahead.spent),
        sequence=(*(slot.task for slot in past.started), *ahead.sequence),
        usvs=(*(slot.usv for slot in past.started), *ahead.usvs),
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
    """In the paper's own problem nothing happens between two tasks, so it does not pay for a walk."""
    slots, ends, spent = [], {}, 0
    for task in chromosome.order:
        usv, start, name = chromosome.usv_of[task], starts[task], problem.tasks[task].id
        duration, resource = problem.options[task][usv]
        work = name, problem.scenario.usvs[usv].id, units(start), units(start + duration), units(resource)
        slots.append(_slot(work + _NO_LEG))
        ends[name] = start + duration
        spent += resource
    return _Ahead(list(ends), [slot.usv for slot in slots], slots, ends, max(ends.values(), default=0), spent)


def _walked(problem: Problem, timed: Sequence[TimedStop]) -> _Ahead:
    routes, visits = _walk_routes(problem, timed)
    usvs, has_legs = [problem.scenario.usvs[stop.usv].id for stop in timed], problem.scenario.has_legs
    genes = list(zip(usvs, visits, strict=True))
    return _Ahead(
        sequence=[visit.site.id for visit in visits],
        usvs=usvs,
        slots=[slot_of(usv, visit, has_legs) for usv, visit in genes if visit.site.kind == "task"],
        task_ends=task_ends(visits),
        last_end=max((route[-1].end for route in routes.values() if route), default=0),
        spent=sum([visit.sailing.resource + visit.resource for visit in chain(*routes.values())]),
        calls=[call_of(usv, visit) for usv, visit in genes if visit.site.kind == "call"],
        returns=[return_of(usv, route[-1]) for usv, route in routes.items() if _ends_at_home(route)],
        shares=_shares(problem, routes),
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


def _shares(problem: Problem, routes: Mapping[str, list[Visit]]) -> tuple[Share, ...]:
    if "team" not in problem.scenario.rescue_keys:
        return ()
    whole = {usv: problem.voyages.so_far[usv].visits + route for usv, route in routes.items()}
    return tuple(split_persons(problem.scenario, whole, problem.past.shares))
