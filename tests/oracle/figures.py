"""The figures by which a plan is ranked, worked out exactly from its schedule and apart from the planner."""

from fractions import Fraction
from typing import NamedTuple

from mrtas_cli.mission.progress import Progress
from mrtas_cli.mission.units import TICKS_PER_UNIT, UNITS_PER_HOUR, ticks
from mrtas_cli.plans.plan import Plan


class Figures(NamedTuple):
    """Times are in the mission's unit. Those of steps 3 and 4 count from `now`. A mean of nothing is 0."""

    plan: Plan
    # Steps 1 to 3 are about the lifesaving tasks that have not started.
    lives_undone: Fraction
    lives_lateness: Fraction
    ends: dict[str, Fraction]
    mean_end: Fraction
    # By how much a minute's delay to the least urgent of these tasks would raise `mean_end`.
    tie: Fraction
    mean_landing: Fraction
    # Step 5: the urgency of all undone tasks, their number, and the lateness of all tasks.
    rest: tuple[Fraction, int, Fraction]
    wait: Fraction


def exact(value):
    return Fraction(ticks(value), TICKS_PER_UNIT)


def figures_of(scenario, plan):
    past = scenario.progress or Progress()
    started = {slot.task for slot in past.started}
    urgencies = {task.id: exact(task.weight) for task in scenario.tasks}
    lifesaving = [task.id for task in scenario.tasks if task.is_lifesaving and task.id not in started]

    ends = {task: exact(max(slot.end for slot in slots)) for task, slots in plan.by_task.items()}
    overruns = {
        task.id: max(0, ends[task.id] - exact(task.deadline))
        for task in scenario.tasks
        if task.id in ends and task.deadline is not None and plan.lateness is not None
    }
    undone = [task for task in urgencies if task not in ends]
    saved = {task: ends[task] - exact(past.now) for task in lifesaving if task in ends}
    minute = Fraction(UNITS_PER_HOUR[scenario.time_unit], 60)
    tie = Fraction(0)
    if saved:
        tie = minute * min(urgencies[task] for task in lifesaving) / sum(urgencies[task] for task in saved)
    return Figures(
        plan,
        lives_undone=sum(urgencies[task] for task in lifesaving if task in undone),
        lives_lateness=sum(urgencies[task] * overruns.get(task, 0) for task in lifesaving),
        ends=saved,
        mean_end=_mean([(urgencies[task], end) for task, end in saved.items()]),
        tie=tie,
        mean_landing=_mean(list(_landings(scenario, plan, past))),
        rest=(sum(urgencies[task] for task in undone), len(undone), sum(overruns.values())),
        wait=_mean([(urgencies[task], end) for task, end in ends.items()]),
    )


def _landings(scenario, plan, past):
    """The urgency and the time of landing of each party of survivors that is not ashore or lost by `now`."""
    if not scenario.havens and not any(usv.end_position for usv in scenario.usvs):
        return
    started = {slot.task for slot in past.started}
    shares = {(share.task, share.usv): share.persons for share in plan.shares}
    for usv, stops in plan.stops().items():
        for number, stop in enumerate(stops):
            task = scenario.task_by_id[stop.id] if stop.kind == "task" else None
            if usv in past.lost or task is None or not task.is_lifesaving or not task.persons:
                continue
            landing = next((later for later in stops[number:] if later.kind != "task"), None)
            if task.id in started and landing and landing.end <= past.now:
                continue
            persons = task.persons if task.team_size == 1 else shares.get((task.id, usv), 0)
            landed = exact((landing or stops[-1]).end) - exact(past.now)
            yield exact(task.weight) * persons / task.persons, max(0, landed)


def _mean(weighted):
    total = sum(weight for weight, _ in weighted)
    return sum(weight * value for weight, value in weighted) / total if total else Fraction(0)
