"""The old plan, carried into the changed mission."""

from functools import partial
from typing import NamedTuple

from mrtas_cli.mission.matching import assign_roles, each_role
from mrtas_cli.mission.precedence import topological_order
from mrtas_cli.mission.units import ticks
from mrtas_cli.plans.plan import Plan
from mrtas_cli.scheduling.assembly import assemble
from mrtas_cli.scheduling.decoders import Timeline
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.wording.words import listed


class Carried(NamedTuple):
    """`plan` keeps every assignment, and the order on each USV, that can be kept. It may break a limit.

    With no `obstacles` it is the old plan, only shifted in time. It is None if required work has no USV left.
    """

    plan: Plan | None
    obstacles: list[str]


class _Visit(NamedTuple):
    """A task or a call as the old plan had it. A task that it lacked has no crew."""

    start: int
    end: int
    gene: int
    place: int
    crew: tuple[int, ...]


def carry_over(problem: Problem, old: Plan, allow_late: bool = False) -> Carried:
    timeline, done, orphans, stranded = Timeline(problem), set[int](), {}, False
    for _, _, _, place, crew in _in_old_order(problem, old):
        if place >= len(problem.tasks):
            timeline.append(place, crew)
            continue
        roles = problem.roles[place]
        cast = assign_roles(each_role(roles, partial(_among, set(crew))))
        if cast is None:
            orphans[place] = crew
        if done.issuperset(problem.predecessors[place]) and (
            cast or (cast := _recast(timeline, place, crew))
        ):
            timeline.append(place, crew if place not in orphans else cast)
            done.add(place)
        else:
            stranded |= not problem.optional[place]
    plan = None if stranded else assemble(problem, timeline.timed, "greedy", allow_late)
    return Carried(plan, _obstacles(problem, orphans))


def _among(crew: set[int], role: tuple[int, ...]) -> list[int]:
    return [usv for usv in role if usv in crew]


def _recast(timeline: Timeline, task: int, crew: tuple[int, ...]) -> list[int] | None:
    """Members stay where they can; a free role goes to the USV that would end the task first."""

    def merit(usv: int) -> tuple[bool, int, int]:
        return usv not in crew, timeline.times(task, [usv])[1], usv

    return assign_roles(each_role(timeline.problem.roles[task], lambda role: sorted(role, key=merit)))


def _in_old_order(problem: Problem, old: Plan) -> list[_Visit]:
    """By old times. A new task goes in when it is released and its predecessors were to end."""
    genes: dict[tuple[str, str], list[int]] = {}
    for gene, pair in enumerate(zip(old.sequence, old.usvs, strict=True)):
        genes.setdefault(pair, []).append(gene)
    number_of, tasks = problem.usv_number, {}
    for name, task in problem.task_number.items():
        if slots := old.slots_of(name):
            gene, crew = genes.get((name, slots[0].usv), [0])[0], tuple(number_of[slot.usv] for slot in slots)
            tasks[task] = _Visit(ticks(slots[0].start), ticks(slots[0].end), gene, task, crew)

    wanted = {task for task, optional in enumerate(problem.optional) if task in tasks or not optional}
    for task in reversed(problem.order):
        wanted.update(problem.predecessors[task] if task in wanted else ())
    for task in problem.order:
        if task in wanted and task not in tasks:
            ready = max([problem.releases[task], *(tasks[other].end for other in problem.predecessors[task])])
            tasks[task] = _Visit(ready, ready, -1, task, ())

    calls, havens = [], list(problem.scenario.haven_by_id)
    for call in reversed(old.calls):
        if call.start >= problem.past.now and call.usv not in problem.past.lost:
            gene, place = genes[call.haven, call.usv].pop(), problem.haven_place(havens.index(call.haven))
            calls.append(_Visit(ticks(call.start), ticks(call.end), gene, place, (number_of[call.usv],)))

    ranked = sorted([*tasks.values(), *calls])
    rank_of = {visit.place: rank for rank, visit in enumerate(ranked)}
    before = [problem.predecessors[visit.place] if visit.place in tasks else [] for visit in ranked]
    return [ranked[rank] for rank in topological_order([[rank_of[p] for p in each] for each in before])]


def _obstacles(problem: Problem, orphans: dict[int, tuple[int, ...]]) -> list[str]:
    scenario, blamed = problem.scenario, dict[tuple[str, str], list[str]]()
    for number, crew in sorted(orphans.items()):
        task = problem.tasks[number]
        unfit = [scenario.usvs[usv] for usv in crew if usv not in problem.options[number]]
        usv = next((usv for usv in unfit if usv.id in problem.past.lost), unfit[0] if unfit else None)
        if usv is None:
            why = "it has no USV for the new {work}"
        elif usv.id in problem.past.lost:
            why = "it has {work} on the lost USV {usv}"
        elif usv.max_sea_state and usv.max_sea_state < scenario.sea_state_at(task):
            why = "the sea is too rough for USV {usv} at {work}"
        else:
            why = "USV {usv} has no way by water to {work}"
        blamed.setdefault((why, usv.id if usv else ""), []).append(task.id)
    return [why.format(usv=usv, work=listed("task", tasks)) for (why, usv), tasks in blamed.items()]
