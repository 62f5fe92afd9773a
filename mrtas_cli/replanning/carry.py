"""The old plan, carried into the changed mission."""

from collections.abc import Sequence
from functools import partial
from itertools import chain
from typing import NamedTuple

from mrtas_cli.mission.matching import assign_roles, each_role
from mrtas_cli.mission.precedence import topological_order
from mrtas_cli.mission.stops import in_time_order
from mrtas_cli.mission.units import ticks
from mrtas_cli.plans.plan import Plan, first_start, last_end
from mrtas_cli.replanning.loads import take_everyone, without_excess
from mrtas_cli.scheduling.decoders import JointStop, Timeline, decode_stops
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.wording.words import listed


class Carried(NamedTuple):
    """`plan` keeps every assignment, and the order on each USV, that can be kept. It may break a limit.

    With no `obstacles` it is the old plan, shifted in time. Only the loads of its visits to a crowd may
    differ, to match the persons who now wait there. It is None if required work has no USV left.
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
    # At a crowd, the persons that this visit takes on board. At any other stop it is 0.
    persons: int = 0


def carry_over(problem: Problem, old: Plan, allow_late: bool = False) -> Carried:
    timeline, stops = Timeline(problem), list[JointStop]()
    old_stops = _in_old_order(problem, old)
    partly_taken = _partly_taken(problem, old, old_stops)
    done: set[int] = set()
    # The tasks that their old crew can no longer do, each with that crew.
    orphans: dict[int, tuple[int, ...]] = {}
    # Those of them whose crew is still eligible, but can no longer meet them.
    missed: set[int] = set()
    lacks_required_work = False
    for stop in old_stops:
        crew = list(stop.crew)
        if (task := stop.place) < len(problem.tasks):
            is_eligible = (
                assign_roles(each_role(problem.roles[task], partial(_among, set(stop.crew)))) is not None
            )
            if not (is_eligible and _can_meet(timeline, task, crew)):
                if is_eligible:
                    missed.add(task)
                orphans[task] = (*orphans.get(task, ()), *stop.crew)
                crew = _recast(timeline, task, stop.crew) or []
            if not crew or not done.issuperset(problem.predecessors[task]):
                lacks_required_work |= not problem.optional[task]
                continue
            if task not in partly_taken:
                done.add(task)
        timeline.append(stop.place, crew, stop.persons)
        stops.append(JointStop(stop.place, crew, stop.persons))
    if lacks_required_work:
        return Carried(None, _obstacles(problem, orphans, missed))

    for task in sorted(done):
        if problem.tasks[task].is_crowd:
            take_everyone(problem, stops, task)
    # The decoder joins the visits to a crowd that a USV now makes in a row.
    genes = [(stop.place, usv) for stop in stops for usv in stop.crew * max(1, stop.persons)]
    return Carried(decode_stops(problem, genes, allow_late), _obstacles(problem, orphans, missed))


def _partly_taken(problem: Problem, old: Plan, stops: Sequence[_OldStop]) -> set[int]:
    """The optional crowds that the old plan took only in part, and whose old visits still leave persons."""
    return {
        crowd
        for name, crowd in problem.task_number.items()
        if problem.tasks[crowd].is_crowd and problem.optional[crowd] and name in old.undone
        if sum(stop.persons for stop in stops if stop.place == crowd) < problem.persons[crowd]
    }


def _among(crew: set[int], role: tuple[int, ...]) -> list[int]:
    return [usv for usv in role if usv in crew]


def _recast(timeline: Timeline, task: int, crew: tuple[int, ...]) -> list[int] | None:
    """Members stay where they can; a free role goes to the USV that would end the task first."""

    def merit(usv: int) -> tuple[bool, int, int]:
        return usv not in crew, timeline.times(task, [usv])[1], usv

    def candidates(role: tuple[int, ...]) -> list[int]:
        return sorted((usv for usv in role if _can_meet(timeline, task, [usv])), key=merit)

    team = assign_roles(each_role(timeline.problem.roles[task], candidates))
    # Each member may be able to meet a fast target, and yet not at the same time as the others.
    return team if team and _can_meet(timeline, task, team) else None


def _can_meet(timeline: Timeline, task: int, crew: Sequence[int]) -> bool:
    return not timeline.problem.tasks[task].drifts or timeline.can_meet(task, crew)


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
    """The stops at each open task. A team makes one stop together, and a crowd has one for each visit."""
    tasks: dict[int, list[_OldStop]] = {}
    for name, task in problem.task_number.items():
        if problem.tasks[task].is_crowd:
            if visits := _old_visits(problem, old, task, genes):
                tasks[task] = visits
        # A crowd at which nobody is left has become a lone task, and keeps its first visit.
        elif slots := in_time_order(old.slots_of(name))[: problem.tasks[task].team_size]:
            start, end = ticks(first_start(slots)), ticks(last_end(slots))
            first_gene = genes.get((name, slots[0].usv), [0])[0]
            crew = tuple(problem.usv_number[slot.usv] for slot in slots)
            tasks[task] = [_OldStop(start, end, first_gene, task, crew)]
    return tasks


def _old_visits(
    problem: Problem, old: Plan, crowd: int, genes: dict[tuple[str, str], list[int]]
) -> list[_OldStop]:
    """Those that are still to come or were broken off, for no more persons than now wait."""
    name, visits = problem.tasks[crowd].id, []
    begun = {(slot.usv, slot.start) for slot in problem.started if slot.task == name}
    # They are matched to genes from the back, since the visits before an earlier replan have none.
    for slot, persons in reversed(old.crowd_visits.get(name, [])):
        if (slot.usv, slot.start) not in begun:
            unmatched = genes.get((name, slot.usv), [])
            gene = min(unmatched[-persons:], default=-1)
            del unmatched[-persons:]
            crew = (problem.usv_number[slot.usv],)
            visits.append(_OldStop(ticks(slot.start), ticks(slot.end), gene, crowd, crew, persons))
    # Visits that their USV can no longer make are the first to be dropped.
    visits.sort(key=lambda visit: (visit.crew[0] not in problem.options[crowd], visit))
    loads = without_excess([visit.persons for visit in visits], problem.persons[crowd])
    return [visit._replace(persons=load) for visit, load in zip(visits, loads, strict=True) if load]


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
            persons = problem.persons[task] if problem.tasks[task].is_crowd else 0
            tasks[task] = [_OldStop(start=ready, end=ready, gene=-1, place=task, crew=(), persons=persons)]


def _old_calls(problem: Problem, old: Plan, genes: dict[tuple[str, str], list[int]]) -> list[_OldStop]:
    """Those that are still to come. They are matched to genes from the back, since past calls have none."""
    calls, havens = [], list(problem.scenario.haven_by_id)
    for call in reversed(old.calls):
        if call.start >= problem.past.now and call.usv not in problem.past.lost:
            gene, place = genes[call.haven, call.usv].pop(), problem.haven_place(havens.index(call.haven))
            crew = (problem.usv_number[call.usv],)
            calls.append(_OldStop(ticks(call.start), ticks(call.end), gene, place, crew))
    return calls


def _obstacles(problem: Problem, orphans: dict[int, tuple[int, ...]], missed: set[int]) -> list[str]:
    scenario, blamed = problem.scenario, dict[tuple[str, str], list[str]]()
    for number, crew in sorted(orphans.items()):
        task = problem.tasks[number]
        unfit = [scenario.usvs[usv] for usv in crew if usv not in problem.options[number]]
        usv = next((usv for usv in unfit if usv.id in problem.past.lost), unfit[0] if unfit else None)
        if usv is None and number in missed:
            why = "{work} would drift out of the reach of " + (
                "its team" if task.team_size > 1 else "its USV"
            )
        elif usv is None:
            why = "it has no USV for the new {work}"
        elif usv.id in problem.past.lost:
            why = "it has {work} on the lost USV {usv}"
        elif task.assigned and usv.id not in task.assigned:
            why = "it has {work} on USV {usv}, against the assignment"
        elif usv.max_sea_state and usv.max_sea_state < scenario.sea_state_at(task):
            why = "the sea is too rough for USV {usv} at {work}"
        elif scenario.barred_stretch(task):
            why, usv = "land bars the track of {work}", None
        else:
            why = "USV {usv} has no way by water to {work}"
        blamed.setdefault((why, usv.id if usv else ""), []).append(task.id)
    return [why.format(usv=usv, work=listed("task", tasks)) for (why, usv), tasks in blamed.items()]
