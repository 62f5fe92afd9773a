"""From the times that a decoder or a solver has chosen to the whole mission's `Plan`.

Each route is walked, and the plan's slots, calls and returns are projections of the visits.
"""

from collections.abc import Mapping, Sequence
from itertools import chain
from typing import NamedTuple

from mrtas_cli.mission.stops import Call, Return, Share, Slot
from mrtas_cli.mission.units import units
from mrtas_cli.plans.plan import Plan
from mrtas_cli.scheduling.problem import Chromosome, Problem
from mrtas_cli.scheduling.shares import split_persons
from mrtas_cli.scheduling.walk import Errand, Visit, task_ends, walk
from mrtas_cli.settings.settings import Decoder


class TimedStop(NamedTuple):
    """One gene of a chromosome with its times. Places and USVs are numbered as in `Problem`."""

    place: int
    usv: int
    start: int
    end: int


def plan_from_starts(
    problem: Problem,
    chromosome: Chromosome,
    starts: Sequence[int],
    decoder: Decoder,
    allow_late: bool = False,
) -> Plan:
    """The plan of the paper's chromosome, given the start of each open task."""
    timed = []
    for task in chromosome.order:
        usv, start = chromosome.usv_of[task], starts[task]
        timed.append(TimedStop(task, usv, start, start + problem.options[task][usv].duration))
    return assemble(problem, timed, decoder, allow_late)


def assemble(problem: Problem, timed: Sequence[TimedStop], decoder: Decoder, allow_late: bool) -> Plan:
    """`timed` is in the order of the plan's chromosome."""
    scenario, past = problem.scenario, problem.past
    routes, visit_by_gene = _walk_routes(problem, timed)
    usvs = [scenario.usvs[stop.usv].id for stop in timed]
    genes = list(zip(usvs, visit_by_gene, strict=True))

    slots = [slot_of(usv, visit, scenario.has_legs) for usv, visit in genes if visit.site.kind == "task"]
    calls = [call_of(usv, visit) for usv, visit in genes if visit.site.kind == "call"]
    returns = [return_of(usv, route[-1]) for usv, route in routes.items() if _ends_at_home(route)]
    visits = list(chain.from_iterable(routes.values()))
    ends = problem.ended | task_ends(visits)
    return Plan(
        mct=units(max([problem.mct_floor, *(route[-1].end for route in routes.values() if route)])),
        rc=units(problem.rc_spent + sum(visit.sailing.resource + visit.resource for visit in visits)),
        sequence=(*(slot.task for slot in past.started), *(visit.site.id for visit in visit_by_gene)),
        usvs=(*(slot.usv for slot in past.started), *usvs),
        schedule=(*past.started, *slots),
        decoder=decoder,
        calls=(*past.calls, *calls),
        returns=(*past.returns, *returns),
        undone=tuple(task.id for task in problem.tasks if task.id not in ends),
        shares=_shares(problem, routes),
        wait=problem.measures.wait(ends),
        lateness=problem.measures.lateness(ends) if allow_late else None,
    )


def slot_of(usv: str, visit: Visit, with_leg: bool) -> Slot:
    """In a mission without legs, a slot has no departure and no arrival."""
    start, end, resource = units(visit.start), units(visit.end), units(visit.resource)
    if with_leg:
        return Slot(visit.site.id, usv, start, end, resource, *_leg_of(visit))
    return Slot(visit.site.id, usv, start, end, resource)


def call_of(usv: str, visit: Visit) -> Call:
    return Call(visit.site.id, usv, units(visit.start), units(visit.end), *_leg_of(visit))


def return_of(usv: str, visit: Visit) -> Return:
    return Return(usv, *_leg_of(visit))


def _walk_routes(problem: Problem, timed: Sequence[TimedStop]) -> tuple[dict[str, list[Visit]], list[Visit]]:
    """The visits of each USV, its way home included; and the same visits by gene."""
    genes_by_usv: list[list[int]] = [[] for _ in problem.origins]
    # A gap that was filled puts a later gene earlier on its route. Stops at one instant keep their order.
    for gene in sorted(range(len(timed)), key=lambda gene: (timed[gene].start, timed[gene].end)):
        genes_by_usv[timed[gene].usv].append(gene)

    routes: dict[str, list[Visit]] = {}
    visit_by_gene: dict[int, Visit] = {}
    for usv, origin, genes in zip(problem.scenario.usvs, problem.origins, genes_by_usv, strict=True):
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
