"""Proofs that a mission has no feasible plan, in the planner's words. Finding none proves nothing."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import islice

import numpy as np

from mrtas_cli.model.problem import Problem
from mrtas_cli.model.scenario import Scenario, Task
from mrtas_cli.model.settings import Settings
from mrtas_cli.model.units import UNLIMITED, spell, ticks, units
from mrtas_cli.model.words import first_few, listed
from mrtas_cli.search.bounds.crews import crews, crowds
from mrtas_cli.search.bounds.objectives import mct_bound, rc_bound
from mrtas_cli.search.bounds.relaxation import Relaxation

MOST_OF_A_KIND = 10
MOST_IDS = 12


def provable_causes(problem: Problem, settings: Settings) -> list[str]:
    """Each sentence is by itself a proof that no plan keeps the hard limits and the caps in `settings`."""
    causes = _first(_undoable_work(problem)) + _first(broken_past(problem))
    has_deadlines = any(deadline < UNLIMITED for deadline in problem.deadlines)
    has_budgets = any(origin.budget < UNLIMITED for origin in problem.origins)
    if not (has_deadlines or has_budgets or settings.max_mct is not None or settings.max_rc is not None):
        return causes
    relaxation = Relaxation(problem)
    # A fault of one task would only be repeated by every group that the task is in.
    if has_deadlines:
        causes += _first(_late_tasks(relaxation)) or _first(_crowded_deadlines(relaxation))
    if has_budgets:
        causes += _first(_unaffordable_tasks(relaxation)) or _first(_exhausted_crews(relaxation))
    if settings.max_mct is not None and (least := mct_bound(relaxation)) > ticks(settings.max_mct):
        causes.append(f"no plan can end before {_amount(least)}, max_mct is {spell(settings.max_mct)}")
    if settings.max_rc is not None and (least := rc_bound(relaxation)) > ticks(settings.max_rc):
        causes.append(f"no plan can use less than {_amount(least)}, max_rc is {spell(settings.max_rc)}")
    return causes


def _undoable_work(problem: Problem) -> Iterator[str]:
    tasks_by_reason = defaultdict(list)
    for task, options in zip(problem.tasks, problem.options, strict=True):
        if not options:
            tasks_by_reason[_why_no_usv(problem.scenario, task)].append(task.id)
    for reason, tasks in tasks_by_reason.items():
        yield f"no remaining USV can do {listed('task', tasks)}: {reason}"


def _why_no_usv(scenario: Scenario, task: Task) -> str:
    capable = [option.usv for option in scenario.capable(task)]
    gone = scenario.progress.lost if scenario.progress else {}
    reasons = []
    if lost := [usv for usv in capable if usv in gone]:
        reasons.append(f"{listed('USV', lost)} {'is' if len(lost) == 1 else 'are'} lost")
    if afloat := [usv for usv in capable if usv not in gone]:
        reasons.append(f"sea state {scenario.sea_state_at(task)} is too rough for {listed('USV', afloat)}")
    return "; ".join(reasons) or "none is capable of it"


def broken_past(problem: Problem) -> Iterator[str]:
    """The hard limits that are broken already, whatever is planned."""
    for slot in problem.started:
        deadline = problem.scenario.task_by_id[slot.task].deadline
        if deadline is not None and ticks(slot.end) > ticks(deadline):
            ends = f"ends at {spell(slot.end)}, its deadline is {spell(deadline)}"
            yield f"task {slot.task} has started and {ends}"
    for usv, origin in zip(problem.scenario.usvs, problem.origins, strict=True):
        if usv.budget is not None and origin.budget < 0:
            spent = _amount(ticks(usv.budget) - origin.budget)
            yield f"USV {usv.id} has already spent {spent}, its endurance allows {spell(usv.budget)}"


def _late_tasks(relaxation: Relaxation) -> Iterator[str]:
    problem, ends = relaxation.problem, relaxation.earliest_ends
    for task in problem.order:
        if ends[task] > problem.deadlines[task] and problem.options[task]:
            yield (
                f"task {problem.tasks[task].id} cannot end before {_amount(ends[task])}, "
                f"its deadline is {_amount(problem.deadlines[task])}: {_chain_to(relaxation, task)}"
            )


def _chain_to(relaxation: Relaxation, task: int) -> str:
    """The tasks that hold this one back, and what holds back the first of them."""
    problem, ends = relaxation.problem, relaxation.earliest_ends
    chain, outset = [], ""
    while True:
        name = problem.tasks[task].id
        chain.append(name)
        starts = {usv: int(relaxation.earliest_start[task, usv]) for usv in problem.options[task]}
        usv = min(starts, key=lambda usv: starts[usv] + problem.options[task][usv].duration, default=None)
        start = ends[task] if usv is None else starts[usv]
        holder = next((other for other in problem.predecessors[task] if ends[other] == start), None)
        if holder is None:
            break
        task = holder

    running = [
        s.task for s in problem.started if s.task in problem.tasks[task].after and ticks(s.end) == start
    ]
    if running:
        chain.append(running[0])
    elif usv is not None and start > problem.releases[task]:
        outset = f"USV {problem.scenario.usvs[usv].id} cannot begin {name} before {_amount(start)}"
    elif start:
        released = start == ticks(problem.tasks[task].release)
        outset = f"{name} is released at {_amount(start)}" if released else f"it is now {_amount(start)}"
    if len(chain) == 1:
        takes = f"it takes {_amount(ends[task] - start)}"
        return f"{outset}, and {takes}" if outset else takes
    if len(chain) > MOST_IDS:
        chain[MOST_IDS // 2 : -MOST_IDS // 2] = ["…"]
    return " → ".join(reversed(chain)) + (f" ({outset})" if outset else "")


def _crowded_deadlines(relaxation: Relaxation) -> Iterator[str]:
    problem = relaxation.problem
    for crowd in crowds(relaxation, [-end for end in relaxation.latest_ends(problem.deadlines)]):
        if crowd.end > 0:
            yield (
                f"{_tasks(problem, crowd.tasks)} must end by {_amount(-crowd.tail)} for deadlines to hold, "
                f"but {_usvs(problem, crowd.usvs)} cannot finish them before "
                f"{_amount(relaxation.rounded_up(crowd.end - crowd.tail))}, and no other USV can help"
            )


def _unaffordable_tasks(relaxation: Relaxation) -> Iterator[str]:
    problem = relaxation.problem
    budgets = np.array([max(0, origin.budget) for origin in problem.origins])
    for task in np.flatnonzero(relaxation.least_by_task(relaxation.outlay - budgets) > 0).tolist():
        needs = [
            f"{_usvs(problem, [usv])} needs at least {_amount(relaxation.outlay[task, usv])} "
            f"and may spend {_amount(budgets[usv])}"
            for usv in problem.options[task]
        ]
        yield f"no USV has the endurance for {_tasks(problem, [task])}: {first_few(needs, 3, '; ')}"


def _exhausted_crews(relaxation: Relaxation) -> Iterator[str]:
    problem, legs = relaxation.problem, relaxation.legs
    cheapest = relaxation.least_by_task(
        relaxation.resource + np.minimum(legs.first.resource, legs.onward.resource)
    )
    for usvs, tasks in crews(relaxation):
        need, budget = int(cheapest[tasks].sum()), sum(max(0, problem.origins[usv].budget) for usv in usvs)
        if need > budget:
            yield (
                f"only {_usvs(problem, usvs)} can do {_tasks(problem, sorted(tasks))}: "
                f"that needs at least {_amount(need)}, and endurance allows {_amount(budget)}"
            )


def _first(causes: Iterator[str]) -> list[str]:
    return list(islice(causes, MOST_OF_A_KIND))


def _amount(count: int) -> str:
    return spell(units(int(count)))


def _tasks(problem: Problem, tasks: Iterable[int]) -> str:
    return listed("task", [problem.tasks[task].id for task in tasks])


def _usvs(problem: Problem, usvs: Iterable[int]) -> str:
    return listed("USV", [problem.scenario.usvs[usv].id for usv in usvs])
