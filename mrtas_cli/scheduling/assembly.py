"""From the times that a decoder or a solver has chosen to the whole mission's `Plan`."""

from collections.abc import Sequence
from dataclasses import replace
from operator import itemgetter
from typing import TYPE_CHECKING

from mrtas_cli.mission.stops import Call, Return, Slot
from mrtas_cli.mission.units import ticks, units
from mrtas_cli.plans.plan import Plan
from mrtas_cli.scheduling.people import all_shares
from mrtas_cli.settings.settings import Decoder

if TYPE_CHECKING:
    from mrtas_cli.scheduling.problem import Problem

# A place, a USV, a start and an end: one for each gene of a chromosome, in its order.
Timed = tuple[int, int, int, int]


def assemble(problem: "Problem", timed: Sequence[Timed], decoder: Decoder, allow_late: bool) -> Plan:
    scenario, past, tasks, options = problem.scenario, problem.past, problem.tasks, problem.options
    usv_ids, first_haven = list(problem.usv_number), problem.haven_place(0)
    has_legs, has_ends = scenario.has_legs, any(usv.end_position for usv in scenario.usvs)
    legs, returns, rc = _sail(problem, timed) if has_legs or has_ends or scenario.havens else ([], [], 0)

    schedule, calls = list(past.started), list(past.calls)
    sequence, usvs = [slot.task for slot in schedule], [slot.usv for slot in schedule]
    for gene, (place, usv, start, end) in enumerate(timed):
        if place < first_haven:
            name, resource = tasks[place].id, options[place][usv].resource
            work = name, usv_ids[usv], units(start), units(end), units(resource)
            schedule.append(tuple.__new__(Slot, work + (legs[gene] if has_legs else (None, None, 0))))
            rc += resource
        else:
            name = scenario.havens[place - first_haven].id
            calls.append(Call(name, usv_ids[usv], units(start), units(end), *legs[gene]))
        sequence.append(name)
        usvs.append(usv_ids[usv])

    ends = {place: end for place, _, _, end in timed if place < first_haven}
    landings = [ticks(each.end) for each in calls] + [ticks(each.arrive) for each in returns]
    last = max(problem.mct_floor, max(ends.values(), default=0), *landings)
    plan = Plan(
        mct=units(last),
        rc=units(problem.rc_spent + rc),
        sequence=tuple(sequence),
        usvs=tuple(usvs),
        schedule=tuple(schedule),
        decoder=decoder,
        calls=tuple(calls),
        returns=(*past.returns, *returns),
        wait=_wait(problem, ends),
        lateness=units(_lateness(problem, ends)) if allow_late else None,
    )
    if not scenario.rescue_keys:
        return plan
    undone = tuple(task.id for number, task in enumerate(tasks) if number not in ends)
    return replace(plan, undone=undone, shares=tuple(all_shares(scenario, plan.stops())))


def _sail(
    problem: "Problem", timed: Sequence[Timed]
) -> tuple[list[tuple[float, float, float]], list[Return], int]:
    """Each gene's departure, arrival and transit resource; the returns; and what all legs cost."""
    between, fleet = problem.legs.between, problem.scenario.usvs
    last = [(problem.origin_place(usv), origin.ready) for usv, origin in enumerate(problem.origins)]
    legs: list[tuple[float, float, float]] = [(0, 0, 0)] * len(timed)
    times = list(map(itemgetter(2, 3), timed))
    cost = 0
    for gene in sorted(range(len(timed)), key=times.__getitem__):
        place, usv, _, end = timed[gene]
        previous, depart = last[usv]
        transit, _, resource = between(usv, previous, place)
        legs[gene] = units(depart), units(depart + transit), units(resource)
        cost += resource
        last[usv] = place, end
    returns = []
    for usv, (place, depart) in enumerate(last):
        if fleet[usv].end_position and (place != problem.origin_place(usv) or problem.origins[usv].away):
            transit, _, resource = between(usv, place, problem.end_place(usv))
            returns.append(Return(fleet[usv].id, units(depart), units(depart + transit), units(resource)))
            cost += resource
    return legs, returns, cost


def _wait(problem: "Problem", ends: dict[int, int]) -> float | None:
    done = [(problem.urgencies[task], ends[task]) for task in problem.urgent if task in ends]
    if not (urgency := problem.urgency_done + sum(weight for weight, _ in done)):
        return None
    waited = problem.waited + sum(weight * end for weight, end in done)
    return units((2 * waited + urgency) // (2 * urgency))


def _lateness(problem: "Problem", ends: dict[int, int]) -> int:
    late = (ends.get(task, 0) - deadline for task, deadline in enumerate(problem.deadlines))
    return problem.lateness + sum(max(0, by) for by in late)
