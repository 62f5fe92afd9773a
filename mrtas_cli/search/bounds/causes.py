"""Proofs that a mission has no feasible plan, in the planner's words. Finding none proves nothing."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from mrtas_cli.mission.matching import assign_roles
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.mission.units import UNLIMITED, ticks
from mrtas_cli.scheduling.eligibility import exclusions
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.scheduling.spare_work import (
    how_to_give_up_work,
    required_waiting_tasks,
    with_spare_work_optional,
)
from mrtas_cli.search.bounds.deadlines import crowded_deadlines, crowded_untils, late_tasks
from mrtas_cli.search.bounds.landings import late_landings, late_landings_of_the_past
from mrtas_cli.search.bounds.limits import (
    exhausted_groups,
    overloaded_groups,
    oversized_tasks,
    stranded_usvs,
    tasks_beyond_limits,
)
from mrtas_cli.search.bounds.objectives import mct_bound, rc_bound
from mrtas_cli.search.bounds.parameters import CAUSES
from mrtas_cli.search.bounds.relaxation import Relaxation
from mrtas_cli.search.bounds.wording import Wording
from mrtas_cli.settings.settings import Settings
from mrtas_cli.wording.words import listed

ALLOW_LATE = "let tasks end late with --allow-late"


class _Causes(NamedTuple):
    """The proofs that there is no plan, sorted by the remedy that would lift them."""

    # Nothing but a change to the limit that is named.
    fixed: list[str]
    # Giving up the work, or more USVs.
    undoable: list[str]
    # `--allow-late`.
    overdue: list[str]
    # Giving up the work, or `--allow-late`.
    late: list[str]


def provable_causes(problem: Problem, settings: Settings, relaxation: Relaxation | None = None) -> list[str]:
    """Each is by itself a proof that no plan keeps the hard limits and the caps in `settings`.

    Where there is a remedy for some of them, the last of those ends with the advice that lifts them all.
    A caller that has the `relaxation` of this problem and these settings spares working it out again.
    """
    causes = _sorted_causes(problem, settings, relaxation)
    curable = causes.undoable + causes.overdue + causes.late
    if curable:
        curable[-1] += f". To get a plan, {_advice(problem, settings, causes)}"
    return causes.fixed + curable


def _sorted_causes(problem: Problem, settings: Settings, relaxation: Relaxation | None = None) -> _Causes:
    fixed = _first(broken_past(problem))
    undoable = _first(_undoable_work(problem))
    overdue = [] if settings.allow_late else _first(late_past(problem))
    late: list[str] = []
    if escapes := _escapes(problem):
        # The bounds on such a task lie so far ahead that it would seem to break every other limit too.
        return _Causes(fixed, undoable + escapes, overdue, late)

    has_deadlines = not settings.allow_late and min(problem.deadlines, default=UNLIMITED) < UNLIMITED
    has_limits = (
        problem.scenario.coast or min(*problem.tanks, *problem.untils, *problem.capacities) < UNLIMITED
    )
    has_caps = settings.max_mct is not None or settings.max_rc is not None
    has_land_bys = not settings.allow_late and "land_by" in problem.scenario.rescue_keys
    if has_deadlines or has_land_bys or has_limits or has_caps:
        relaxation = relaxation or Relaxation(problem, settings.allow_late)
        # Groups are looked at only if no single task is at fault, since each group with it would repeat that.
        if has_deadlines:
            late = _first(late_tasks(relaxation)) or _first(crowded_deadlines(relaxation))
        if has_land_bys:
            overdue += _first(late_landings_of_the_past(relaxation)) + _first(late_landings(relaxation))
        if has_limits:
            fixed += _first(stranded_usvs(relaxation))
            undoable += _first(tasks_beyond_limits(relaxation)) or _groups_beyond_limits(relaxation)
        fixed += _caps_below_bounds(relaxation, settings)
    return _Causes(fixed, undoable, overdue, late)


def _escapes(problem: Problem) -> list[str]:
    if "drift" not in problem.scenario.rescue_keys:
        return []
    # Only a mission with a drift pays for loading this.
    from mrtas_cli.search.bounds.meetings import Meetings

    return _first(Meetings(problem).escapes())


def _groups_beyond_limits(relaxation: Relaxation) -> list[str]:
    return [
        *_first(exhausted_groups(relaxation)),
        *_first(overloaded_groups(relaxation)),
        *_first(crowded_untils(relaxation)),
    ]


def _caps_below_bounds(relaxation: Relaxation, settings: Settings) -> Iterator[str]:
    say = Wording(relaxation.problem)
    if settings.max_mct is not None:
        least, cap = mct_bound(relaxation), ticks(settings.max_mct)
        if least > cap:
            yield f"no plan can end before {say.moment(least)}, but max_mct is {say.moment(cap)}"
    if settings.max_rc is not None:
        least, cap = rc_bound(relaxation), ticks(settings.max_rc)
        if least > cap:
            yield f"no plan can use less than {say.resource(least)}, but max_rc is {say.resource(cap)}"


def _advice(problem: Problem, settings: Settings, causes: _Causes) -> str:
    if causes.undoable and (oversized := oversized_tasks(problem)):
        return _sharing_advice(problem.scenario, settings, oversized)
    return _general_advice(problem.scenario, settings, causes)


def _sharing_advice(scenario: Scenario, settings: Settings, oversized: list[str]) -> str:
    """To give these tasks `boarding`, and what else is needed once they have it."""
    advice = f"give {listed('task', oversized)} a `boarding` time"
    if any(scenario.task_by_id[task].team != 1 for task in oversized):
        advice += " and no `team`"
    advice += ", so that the persons can be taken in several visits"
    if scenario.progress:
        advice += " (if the run has such a task already, `cancel` it and use `add_task` with a new id)"

    tasks = (replace(task, boarding=0, team=1) if task.id in oversized else task for task in scenario.tasks)
    shared = Problem(replace(scenario, tasks=tuple(tasks)))
    remaining = _sorted_causes(shared, settings)
    if not scenario.progress and any(overloaded_groups(Relaxation(shared))):
        advice += ", and add `havens` to land them at"
        remaining = remaining._replace(undoable=[])
    if remaining.undoable or remaining.overdue or remaining.late:
        advice += f", and {_general_advice(shared.scenario, settings, remaining)}"
    return advice


def _general_advice(scenario: Scenario, settings: Settings, causes: _Causes) -> str:
    """Giving up work is proposed only for causes that it lifts while everyone is still saved."""
    giving_up, remaining = how_to_give_up_work(scenario), causes
    if giving_up:
        remaining = _sorted_causes(Problem(with_spare_work_optional(scenario)), settings)
    if causes.undoable:
        advice = _more_usvs(scenario) if remaining.undoable else giving_up
        return f"{advice}, and {ALLOW_LATE}" if causes.overdue or causes.late else advice
    return ALLOW_LATE if causes.overdue or remaining.late else f"{giving_up}, or {ALLOW_LATE}"


def _more_usvs(scenario: Scenario) -> str:
    if scenario.progress is None:
        return "add a USV that can do the work, or ease the limit that is named"
    if any(task.assigned for task in required_waiting_tasks(scenario)):
        return "`assign` the work to a USV that can do it, after a `usv_joins` event if there is none"
    return "bring in a USV that can do the work with a `usv_joins` event"


def broken_past(problem: Problem) -> Iterator[str]:
    """The limits of USVs that are broken already, whatever is planned."""
    say = Wording(problem)
    for usv, origin, tank, until in zip(
        problem.scenario.usvs, problem.origins, problem.tanks, problem.untils, strict=True
    ):
        if origin.budget < 0:
            spent = say.resource(tank - origin.budget)
            yield f"USV {usv.id} has already spent {spent}, but its endurance allows {say.resource(tank)}"
        if origin.finished > until and usv.id not in problem.past.lost:
            finished = say.moment(origin.finished)
            yield f"USV {usv.id} is at work until {finished}, but its `until` is {say.moment(until)}"


def late_past(problem: Problem) -> Iterator[str]:
    """The deadlines that started work misses, whatever is planned. For optional work that is a warning."""
    say = Wording(problem)
    for task, end in problem.ended.items():
        deadline = problem.scenario.task_by_id[task].deadline
        if deadline is not None and end > ticks(deadline) and task not in problem.scenario.may_be_undone:
            ends = f"ends at {say.moment(end)}, but its deadline is {say.moment(ticks(deadline))}"
            state = "has a visit that" if task in problem.task_number else "has started and"
            yield f"task {task} {state} {ends}"


def _undoable_work(problem: Problem) -> Iterator[str]:
    """Required tasks with no eligible USV, or with too few for their team."""
    scenario, tasks_by_reason = problem.scenario, defaultdict(list)
    for number, (task, options) in enumerate(zip(problem.tasks, problem.options, strict=True)):
        if problem.optional[number]:
            continue
        if not options:
            tasks_by_reason["; ".join(exclusions(scenario, task)) or "none is capable of it"].append(task.id)
        elif task.team != 1 and assign_roles(problem.roles[number]) is None:
            eligible = listed("USV", [scenario.usvs[usv].id for usv in options])
            lack = f"only {eligible} can do it"
            if len(options) >= task.team_size:
                lack = f"{eligible} cannot fill all its roles at once"
            yield "; ".join(
                [f"task {task.id} needs a team of {task.team_size}, but {lack}", *exclusions(scenario, task)]
            )
    for reason, tasks in tasks_by_reason.items():
        yield f"no remaining USV can do {listed('task', tasks)}: {reason}"


def _first(causes: Iterator[str]) -> list[str]:
    return list(islice(causes, CAUSES.most_of_a_kind))
