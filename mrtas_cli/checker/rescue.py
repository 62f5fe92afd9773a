"""Teams, the persons on board, and how long they wait."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from mrtas_cli.checker.rules import Rules, rounded
from mrtas_cli.checker.violations import broken
from mrtas_cli.mission.matching import assign_roles, each_role
from mrtas_cli.mission.scenario import Scenario, Task
from mrtas_cli.mission.stops import Share, Slot, Stop
from mrtas_cli.mission.units import spell
from mrtas_cli.plans.plan import Plan, Violation
from mrtas_cli.scheduling.voyages import Voyages
from mrtas_cli.wording.words import counted, listed


def team_faults(teams: Sequence[Task], plan: Plan, slack: float) -> Iterator[Violation]:
    for task in teams:
        if not (slots := plan.slots_of(task.id)):
            continue
        first, crew = slots[0], [slot.usv for slot in slots]
        has = f"has {listed('USV', crew)}"
        if not len(crew) == len(set(crew)) == task.team_size:
            yield broken("team", first, f"needs {task.team_size} different USVs, and {has}")
        elif not isinstance(task.team, int) and not assign_roles(
            each_role(task.team, set(crew).intersection)
        ):
            roles = "; ".join(" or ".join(role) for role in task.team)
            yield broken("team", first, f"needs one USV for each of: {roles}. It {has}")
        for slot in slots[1:]:
            if abs(slot.start - first.start) > slack:
                starts = (
                    f"at {spell(first.start)} on USV {first.usv} and at {spell(slot.start)} on USV {slot.usv}"
                )
                yield broken("team", slot, f"starts {starts}, but a team starts together")


def longest_work(rules: Rules, teams: Sequence[Task], plan: Plan) -> dict[str, float]:
    """How long each team's task takes with the members that the plan gives it."""
    works = {task.id: [rules.work(task.id, slot.usv) for slot in plan.slots_of(task.id)] for task in teams}
    return {task: max((work[0] for work in found if work), default=0) for task, found in works.items()}


def people_faults(rules: Rules, plan: Plan, routes: dict[str, list[Stop]]) -> Iterator[Violation]:
    scenario = rules.scenario
    # The split of a team without shares is only proposed by `all_shares`; it is judged like a given one.
    shares = [*plan.shares]
    given = {share.task for share in shares}
    known = {
        usv: [s for s in route if s.id in rules.open_places or s.id in rules.started]
        for usv, route in plan.stops().items()
        if usv in scenario.usv_by_id
    }
    shares += [share for share in Voyages(scenario).all_shares(known, shares) if share.task not in given]
    yield from _share_faults(rules, plan, [share for share in shares if share.task not in rules.started])

    taken = {(share.task, share.usv): share.persons for share in shares}
    for usv in scenario.usvs:
        on_board, over = rules.origins[usv.id].on_board, False
        for stop in routes[usv.id]:
            if stop.kind != "task":
                on_board, over = 0, False
                continue
            task = scenario.task_by_id[stop.id]
            on_board += task.persons if task.team_size == 1 else taken.get((task.id, usv.id), 0)
            if usv.capacity is not None and on_board > usv.capacity and not over:
                over, load = True, f"{counted(on_board, 'person')} on USV {usv.id}"
                yield broken("capacity", stop, f"leaves {load}, which holds {usv.capacity}")
        if on_board and scenario.havens and usv.id not in rules.past.lost:
            left = f"ends with {counted(on_board, 'person')} on board, and calls at no haven to land them"
            yield Violation("on_board", f"USV {usv.id} {left}", usv=usv.id)


def _share_faults(rules: Rules, plan: Plan, shares: list[Share]) -> Iterator[Violation]:
    totals: Counter[str] = Counter()
    seen = set()
    for name, usv, persons in shares:
        task = rules.scenario.task_by_id.get(name)
        is_member = task and task.team_size > 1 and any(slot.usv == usv for slot in plan.slots_of(name))
        if not is_member:
            yield Violation(
                "share", f"USV {usv} has a share in task {name}, but is in no such team", name, usv
            )
        elif persons < 0 or persons % 1 or (name, usv) in seen:
            message = f"USV {usv} must have one share in task {name}, of 0 or more whole persons"
            yield Violation("share", message, name, usv)
        else:
            totals[name] += persons
        seen.add((name, usv))
    for name, total in totals.items():
        if total != (persons := rules.scenario.task_by_id[name].persons):
            message = f"task {name} has {counted(persons, 'person')}, and its team takes {total} on board"
            yield Violation("share", message, name)


def measures(scenario: Scenario, slots: Mapping[str, Slot]) -> tuple[float | None, float]:
    """The wait, if an urgent task is done, and the lateness."""
    done = [(task, slots[task.id].end) for task in scenario.tasks if task.id in slots]
    urgent = [(rounded(task.weight), end) for task, end in done if task.weight]
    urgency = math.fsum(weight for weight, _ in urgent)
    wait = math.fsum(weight * end for weight, end in urgent) / urgency if urgency else None
    return wait, math.fsum(max(0, end - rounded(t.deadline)) for t, end in done if t.deadline is not None)
