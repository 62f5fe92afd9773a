"""The old plan, carried into the changed mission."""

from typing import NamedTuple

from mrtas_cli.model.decoders import decode
from mrtas_cli.model.graph import topological_order
from mrtas_cli.model.plan import Plan
from mrtas_cli.model.problem import Chromosome, Problem
from mrtas_cli.model.units import ticks
from mrtas_cli.model.words import listed


class Carried(NamedTuple):
    """`plan` keeps every assignment, and the order on each USV, that can be kept. It may break a limit.

    With no `obstacles` it is the old plan, only shifted in time. It is None if some task has no USV left.
    """

    plan: Plan | None
    obstacles: list[str]


def carry_over(problem: Problem, old: Plan) -> Carried:
    planned = {slot.task: problem.usv_number[slot.usv] for slot in old.schedule}
    kept = {
        number: usv
        for number, task in enumerate(problem.tasks)
        if (usv := planned.get(task.id)) is not None and usv in problem.options[number]
    }
    orphans = [task.id for number, task in enumerate(problem.tasks) if number not in kept]
    obstacles = _obstacles(problem, old, orphans)
    if not all(problem.options):
        return Carried(None, obstacles)
    order = _old_order(problem, old)
    chromosome = Chromosome(order, _assign(problem, order, kept))
    return Carried(decode(problem, chromosome, "greedy").plan, obstacles)


def _old_order(problem: Problem, old: Plan) -> list[int]:
    """By old times. A new task goes in when it is released and its predecessors were to end."""
    times = {slot.task: (ticks(slot.start), ticks(slot.end), at) for at, slot in enumerate(old.schedule)}
    for number in problem.order:
        if (task := problem.tasks[number]).id not in times:
            ready = max([problem.releases[number], *(times[other][1] for other in task.after)])
            times[task.id] = ready, ready, -1
    ranked = sorted(range(len(problem.tasks)), key=lambda number: times[problem.tasks[number].id])
    rank_of = {number: rank for rank, number in enumerate(ranked)}
    order = topological_order([[rank_of[other] for other in problem.predecessors[n]] for n in ranked])
    return [ranked[rank] for rank in order]


def _assign(problem: Problem, order: list[int], kept: dict[int, int]) -> list[int]:
    """A task that has lost its USV, or never had one, goes to the one that would end it first."""
    last = [(problem.origin_place(usv), origin.ready) for usv, origin in enumerate(problem.origins)]
    ends, usv_of = [0] * len(order), [0] * len(order)
    for task in order:
        ready = max([problem.releases[task], *(ends[other] for other in problem.predecessors[task])])
        offers = []
        for usv in [kept[task]] if task in kept else problem.options[task]:
            place, free = last[usv]
            start = max(ready, free + problem.legs.between(usv, place, task).time)
            offers.append((start + problem.options[task][usv].duration, usv))
        ends[task], usv_of[task] = min(offers)
        last[usv_of[task]] = task, ends[task]
    return usv_of


def _obstacles(problem: Problem, old: Plan, orphans: list[str]) -> list[str]:
    planned = {slot.task: slot.usv for slot in old.schedule}
    by_usv: dict[str | None, list[str]] = {}
    for task in orphans:
        by_usv.setdefault(planned.get(task), []).append(task)
    obstacles = []
    for usv, tasks in by_usv.items():
        work = listed("task", tasks)
        if usv is None:
            obstacles.append(f"it has no USV for the new {work}")
        elif usv in problem.past.lost:
            obstacles.append(f"it has {work} on the lost USV {usv}")
        else:
            obstacles.append(f"the sea is too rough for USV {usv} at {work}")
    return obstacles
