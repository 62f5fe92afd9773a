"""How long work with a track lasts, and what it uses."""

from collections.abc import Sequence

from mrtas_cli.checker.indexed_plan import IndexedPlan
from mrtas_cli.checker.legs import resource_under_way
from mrtas_cli.checker.precision import rounded
from mrtas_cli.checker.rules import MissionRules
from mrtas_cli.checker.work import RequiredWork
from mrtas_cli.mission.scenario import Task
from mrtas_cli.mission.stops import Slot, Stop
from mrtas_cli.mission.units import ticks


def tracked_work(rules: MissionRules, indexed: IndexedPlan, stop: Stop, own: RequiredWork) -> RequiredWork:
    """`own` is what the scenario lists for the stop's USV.

    The USV is under way throughout, and pays for that during the time beyond its own duration.
    """
    task = rules.scenario.task_by_id[stop.id]
    crew: Sequence[Slot | Stop] = indexed.plan.slots_of(task.id) if task.team_size > 1 else [stop]
    shortest, longest = _durations(rules, task, stop, crew)
    # Where the time may be rounded to either side, the first member's choice holds for the whole team.
    is_rounded_higher = crew[0].end - crew[0].start > shortest + indexed.tolerance
    duration = longest if is_rounded_higher else shortest
    extra = resource_under_way(rules.scenario.usv_by_id[stop.usv], ticks(duration) - ticks(own.duration))
    return RequiredWork(duration, rounded(own.resource + extra))


def _durations(
    rules: MissionRules, task: Task, stop: Stop, crew: Sequence[Slot | Stop]
) -> tuple[float, float]:
    """Those of the slowest member, with the time to sail the track rounded to the one side and the other."""
    scenario = rules.scenario
    miles = rules.movement.course(task, stop.start, stop.end).miles
    shortest = longest = 0.0
    for member in crew:
        if member.usv in rules.work_of and (work := rules.work_of[member.usv](task.id)):
            usv = scenario.usv_by_id[member.usv]
            knots = rules.legs.knots(usv, scenario.sea_state_at(task))
            sailing = rules.legs.over(usv, miles, min(knots, task.work_speed or knots))
            shortest = max(shortest, work.duration, sailing.sailing_time)
            longest = max(longest, work.duration, (sailing.rounded_higher or sailing).sailing_time)
    return shortest, longest
