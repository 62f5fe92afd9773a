"""Whether the visits to each crowd take its persons, each of them once."""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from mrtas_cli.checker.indexed_plan import IndexedPlan
from mrtas_cli.checker.rules import MissionRules
from mrtas_cli.checker.violations import violation_at
from mrtas_cli.mission.scenario import Task
from mrtas_cli.mission.stops import Boarding
from mrtas_cli.plans.plan import Plan, Violation
from mrtas_cli.wording.words import counted


def crowd_violations(rules: MissionRules, indexed: IndexedPlan) -> Iterator[Violation]:
    plan = indexed.plan
    boardings = Counter(share.task for share in plan.shares if isinstance(share, Boarding))
    for task_id, count in boardings.items():
        if task_id not in rules.crowds or count > len(plan.crowd_visits.get(task_id, ())):
            yield Violation("share", f"task {task_id} has a share that belongs to no visit of a USV", task_id)
    for crowd in rules.crowds.values():
        if plan.slots_of(crowd.id):
            yield from _count_violations(rules, plan, crowd)
    if rules.crowds:
        yield from _visits_in_a_row(rules, indexed)


def _visits_in_a_row(rules: MissionRules, indexed: IndexedPlan) -> Iterator[Violation]:
    for route in indexed.open_routes.values():
        for stop, following in pairwise(route):
            if stop.id in rules.crowds and following.id == stop.id:
                predicate = f"is visited twice in a row by USV {stop.usv}. Make that one visit"
                yield violation_at(following, "repeated", predicate)


def _count_violations(rules: MissionRules, plan: Plan, crowd: Task) -> Iterator[Violation]:
    visits = plan.crowd_visits.get(crowd.id, [])
    if len(visits) < len(plan.slots_of(crowd.id)) or any(count < 1 or count % 1 for _, count in visits):
        message = f"each visit to task {crowd.id} must have one share, of 1 or more whole persons"
        yield Violation("share", message, crowd.id)
        return
    taken = sum(count for _, count in visits)
    tally = f"task {crowd.id} has {counted(crowd.persons, 'person')}, and its visits take {taken} on board"
    is_undone = crowd.id in plan.undone
    if taken > crowd.persons or (taken < crowd.persons and not is_undone):
        yield Violation("share", tally, crowd.id)
    elif is_undone and taken == crowd.persons:
        yield Violation("undone", f"{tally}, but it is listed as undone", crowd.id)
    elif is_undone and crowd.id in rules.required_tasks:
        yield Violation("undone", f"{tally}, but none of them may be left", crowd.id)
