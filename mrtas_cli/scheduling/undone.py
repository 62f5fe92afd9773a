"""Why a plan leaves an optional task undone."""

from mrtas_cli.checker.rules import Rules
from mrtas_cli.mission.figures import Figures
from mrtas_cli.mission.matching import assign_roles, distinct_roles
from mrtas_cli.mission.scenario import Scenario, Task
from mrtas_cli.plans.plan import Plan
from mrtas_cli.wording.words import counted, listed


def why_undone(scenario: Scenario, plan: Plan, task_id: str, rules: Rules | None = None) -> str:
    """A clause. To explain many plans of one scenario, pass the same `Rules(scenario)` each time."""
    task = scenario.task_by_id[task_id]
    if missing := [other for other in task.after if other not in plan.by_task]:
        return f"it must follow {listed('task', missing)}, also undone"
    roles = scenario.roles(task)
    if not assign_roles(roles):
        return f"no team of {len(roles)} can be formed for it" if roles[1:] else "no USV can do it"
    eligible = list(dict.fromkeys(usv for role in distinct_roles(roles) for usv in role))
    holds = [scenario.usv_by_id[usv].capacity for usv in eligible]
    known = sorted(capacity for capacity in holds if capacity is not None)
    if len(known) == len(holds) and (most := sum(known[-len(roles) :])) < task.persons:
        return f"it has {counted(task.persons, 'person')}, and its USVs hold {most} at most"
    deadline = task.deadline if plan.lateness is None else None
    if deadline is not None and (end := _soonest_end(rules or Rules(scenario), plan, task, roles)) > deadline:
        when = Figures(scenario).when
        return f"even if it came first it would end at {when(end)}, after its deadline of {when(deadline)}"
    return f"no room was found for it within {_limits(scenario, plan, task, eligible)}"


def _soonest_end(rules: Rules, plan: Plan, task: Task, roles: list[tuple[str, ...]]) -> float:
    """With the quickest USV for each role sent straight there, and the predecessors as planned."""
    ready = max([task.release, *(plan.by_task[other][0].end for other in task.after)])

    def end_on(usv: str) -> float:
        leg, (duration, _) = rules.leg(usv, None, task.id), rules.work(task.id, usv) or (0, 0)
        return round(max(ready, rules.origins[usv].free + leg.transit + leg.switching) + duration, 6)

    return max(min(map(end_on, role)) for role in distinct_roles(roles))


def _limits(scenario: Scenario, plan: Plan, task: Task, eligible: list[str]) -> str:
    usvs = [scenario.usv_by_id[usv] for usv in eligible]
    binding = {
        "the deadlines": plan.lateness is None and any(each.deadline is not None for each in scenario.tasks),
        "capacity": task.persons and any(usv.capacity is not None for usv in usvs),
        "endurance": any(usv.endurance is not None for usv in usvs),
        "the time that the USVs have": any(usv.until is not None for usv in usvs),
    }
    *first, last = [limit for limit, binds in binding.items() if binds] or ["the limits"]
    return f"{', '.join(first)} and {last}" if first else last
