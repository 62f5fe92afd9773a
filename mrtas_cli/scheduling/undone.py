"""Why a plan leaves an optional task undone."""

from mrtas_cli.mission.figures import Figures
from mrtas_cli.mission.matching import assign_roles, distinct_roles
from mrtas_cli.mission.scenario import Scenario, Task, Usv
from mrtas_cli.mission.units import ticks, units
from mrtas_cli.plans.plan import Plan, last_end
from mrtas_cli.scheduling.voyages import Voyages
from mrtas_cli.wording.words import counted, listed

Roles = list[tuple[str, ...]]


def why_undone(voyages: Voyages, plan: Plan, task_id: str) -> str:
    """A clause, with the first of these reasons that holds."""
    scenario = voyages.scenario
    task = scenario.task_by_id[task_id]
    if missing := [other for other in task.after if other not in plan.by_task]:
        return f"it must follow {listed('task', missing)}, also undone"

    roles = scenario.roles(task)
    if not assign_roles(roles):
        return f"no team of {len(roles)} can be formed for it" if len(roles) > 1 else "no USV can do it"

    eligible = [scenario.usv_by_id[usv] for usv in set().union(*distinct_roles(roles))]
    room = _most_room(eligible, len(roles))
    if room is not None and room < task.persons:
        return f"it has {counted(task.persons, 'person')}, and its USVs hold {room} at most"

    has_hard_deadlines = plan.lateness is None
    if has_hard_deadlines and task.deadline is not None:
        end, when = _soonest_end(voyages, plan, task, roles), Figures(scenario).when
        if end > task.deadline:
            deadline = when(task.deadline)
            return f"even if it came first it would end at {when(end)}, after its deadline of {deadline}"
    return f"no room was found for it within {_limits(scenario, task, eligible, has_hard_deadlines)}"


def _most_room(eligible: list[Usv], members: int) -> int | None:
    """The persons that a team of the largest USVs holds. None if one of them has no limit."""
    capacities = sorted(usv.capacity for usv in eligible if usv.capacity is not None)
    return sum(capacities[-members:]) if len(capacities) == len(eligible) else None


def _soonest_end(voyages: Voyages, plan: Plan, task: Task, roles: Roles) -> float:
    """With the quickest USV for each role sent straight there, and the predecessors as planned."""
    ready = ticks(max([task.release, *(last_end(plan.slots_of(other)) for other in task.after)]))
    site = voyages.mission_map.sites[task.id]
    end_on = {
        option.usv: max(ready, voyages.boat(option.usv).earliest_start(site)) + ticks(option.duration)
        for option in voyages.scenario.options(task)
    }
    return units(max(min(end_on[usv] for usv in role) for role in distinct_roles(roles)))


def _limits(scenario: Scenario, task: Task, eligible: list[Usv], has_hard_deadlines: bool) -> str:
    """Those that could stand in the task's way."""
    applies = {
        "the deadlines": has_hard_deadlines and any(each.deadline is not None for each in scenario.tasks),
        "capacity": task.persons > 0 and any(usv.capacity is not None for usv in eligible),
        "endurance": any(usv.endurance is not None for usv in eligible),
        "the time that the USVs have": any(usv.until is not None for usv in eligible),
    }
    *first, last = [limit for limit in applies if applies[limit]] or ["the limits"]
    return f"{', '.join(first)} and {last}" if first else last
