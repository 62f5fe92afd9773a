"""The old plan, carried into the changed mission."""

from collections.abc import Sequence
from functools import partial
from itertools import chain
from typing import NamedTuple

from mrtas_cli.mission.matching import assign_roles, each_role
from mrtas_cli.mission.precedence import topological_order
from mrtas_cli.mission.units import ticks
from mrtas_cli.plans.plan import Plan, first_start, last_end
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


class _OldStop(NamedTuple):
    """A task or a call as the old plan had it. These sort by their old times, and then by their genes."""

    start: int
    end: int
    gene: int
    place: int
    # A task that the old plan lacked has none.
    crew: tuple[int, ...]


def carry_over(problem: Problem, old: Plan, allow_late: bool = False) -> Carried:
    timeline = Timeline(problem)
    done: set[int] = set()
    # The tasks that their old crew can no longer do, each with that crew.
    orphans: dict[int, tuple[int, ...]] = {}
    lacks_required_work = False
    for stop in _in_old_order(problem, old):
        if stop.place >= len(problem.tasks):
            timeline.append(stop.place, stop.crew)
            continue
        task = stop.place
        crew: Sequence[int] | None = stop.crew
        if assign_roles(each_role(problem.roles[task], partial(_among, set(stop.crew)))) is None:
            orphans[task] = stop.crew
            crew = _recast(timeline, task, stop.crew)
        if crew and done.issuperset(problem.predecessors[task]):
            timeline.append(task, crew)
            done.add(task)
        elif not problem.optional[task]:
            lacks_required_work = True
    plan = None if lacks_required_work else assemble(problem, timeline.timed, "greedy", allow_late)
    return Carried(plan, _obstacles(problem, orphans))


def _among(crew: set[int], role: tuple[int, ...]) -> list[int]:
    return [usv for usv in role if usv in crew]


def _recast(timeline: Timeline, task: int, crew: tuple[int, ...]) -> list[int] | None:
    """Members stay where they can; a free role goes to the USV that would end the task first."""

    def merit(usv: int) -> tuple[bool, int, int]:
        return usv not in crew, timeline.times(task, [usv])[1], usv

    return assign_roles(each_role(timeline.problem.roles[task], lambda role: sorted(role, key=merit)))


def _in_old_order(problem: Problem, old: Plan) -> list[_OldStop]:
    """By their old times, as far as the precedence of the changed mission allows."""
    genes: dict[tuple[str, str], list[int]] = {}
    for gene, pair in enumerate(zip(old.sequence, old.usvs, strict=True)):
        genes.setdefault(pair, []).append(gene)
    tasks = _old_tasks(problem, old, genes)
    _add_new_tasks(problem, tasks)
    by_time = sorted([*chain(*tasks.values()), *_old_calls(problem, old, genes)])
    indices_of: dict[int, list[int]] = {}
    for index, stop in enumerate(by_time):
        indices_of.setdefault(stop.place, []).append(index)
    predecessors = [
        [index for other in problem.predecessors[stop.place] for index in indices_of[other]]
        if stop.place in tasks
        else []
        for stop in by_time
    ]
    return [by_time[index] for index in topological_order(predecessors)]


def _old_tasks(
    problem: Problem, old: Plan, genes: dict[tuple[str, str], list[int]]
) -> dict[int, list[_OldStop]]:
    """The stops at each open task. A team makes one stop together, and any other slot is one by itself."""
    tasks: dict[int, list[_OldStop]] = {}
    for name, task in problem.task_number.items():
        slots = old.slots_of(name)
        is_team = bool(slots) and problem.tasks[task].team_size > 1
        for together in [slots] if is_team else [(slot,) for slot in slots]:
            start, end = ticks(first_start(together)), ticks(last_end(together))
            first_gene = genes.get((name, together[0].usv), [0])[0]
            crew = tuple(problem.usv_number[slot.usv] for slot in together)
            tasks.setdefault(task, []).append(_OldStop(start, end, first_gene, task, crew))
    return tasks


def _add_new_tasks(problem: Problem, tasks: dict[int, list[_OldStop]]) -> None:
    """Those that are required, or that wanted work follows. Each goes in once it could have started."""
    wanted = {task for task, optional in enumerate(problem.optional) if task in tasks or not optional}
    for task in reversed(problem.order):
        if task in wanted:
            wanted.update(problem.predecessors[task])
    for task in problem.order:
        if task in wanted and task not in tasks:
            earlier_ends = [stop.end for other in problem.predecessors[task] for stop in tasks[other]]
            ready = max([problem.releases[task], *earlier_ends])
            tasks[task] = [_OldStop(start=ready, end=ready, gene=-1, place=task, crew=())]


def _old_calls(problem: Problem, old: Plan, genes: dict[tuple[str, str], list[int]]) -> list[_OldStop]:
    """Those that are still to come. They are matched to genes from the back, since past calls have none."""
    calls, havens = [], list(problem.scenario.haven_by_id)
    for call in reversed(old.calls):
        if call.start >= problem.past.now and call.usv not in problem.past.lost:
            gene, place = genes[call.haven, call.usv].pop(), problem.haven_place(havens.index(call.haven))
            crew = (problem.usv_number[call.usv],)
            calls.append(_OldStop(ticks(call.start), ticks(call.end), gene, place, crew))
    return calls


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
        elif task.assigned and usv.id not in task.assigned:
            why = "it has {work} on USV {usv}, against the assignment"
        elif usv.max_sea_state and usv.max_sea_state < scenario.sea_state_at(task):
            why = "the sea is too rough for USV {usv} at {work}"
        else:
            why = "USV {usv} has no way by water to {work}"
        blamed.setdefault((why, usv.id if usv else ""), []).append(task.id)
    return [why.format(usv=usv, work=listed("task", tasks)) for (why, usv), tasks in blamed.items()]
