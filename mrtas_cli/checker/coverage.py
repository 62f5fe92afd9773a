"""Whether a plan names the scenario's tasks, USVs and havens, and each task as often as it should."""

from collections import Counter
from collections.abc import Iterator

from mrtas_cli.checker.indexed_plan import IndexedPlan
from mrtas_cli.checker.precision import rounded_record
from mrtas_cli.checker.rules import MissionRules
from mrtas_cli.checker.violations import violation_at
from mrtas_cli.mission.scenario import Task
from mrtas_cli.mission.stops import Slot, Stop
from mrtas_cli.plans.plan import Violation


def coverage_violations(rules: MissionRules, indexed: IndexedPlan) -> Iterator[Violation]:
    scenario, plan = rules.scenario, indexed.plan
    yield from _task_violations(rules, indexed)
    for usv_id in sorted(indexed.whole_routes.keys() - scenario.usv_by_id.keys()):
        for stop in indexed.whole_routes[usv_id]:
            yield violation_at(stop, "unknown_usv", f"is on USV {usv_id}, which is not in the scenario")
    for call in plan.calls:
        if call.haven not in scenario.haven_by_id:
            message = f"USV {call.usv} calls at {call.haven}, which is not a haven of the scenario"
            yield Violation("unknown_haven", message, usv=call.usv)
    if not _chromosome_matches_schedule(rules, indexed):
        yield Violation("chromosome", "the chromosome and the schedule differ in their tasks or USVs")


def _task_violations(rules: MissionRules, indexed: IndexedPlan) -> Iterator[Violation]:
    tasks, plan, scheduled = rules.scenario.task_by_id, indexed.plan, indexed.starting_slots
    # Most plans schedule each task once, which is quick to see.
    if not plan.undone and len(plan.schedule) == len(tasks) and scheduled.keys() == tasks.keys():
        return
    undone = set(plan.undone)
    for task_id in dict.fromkeys([*scheduled, *plan.undone]):
        if task_id not in tasks:
            yield Violation("unknown_task", f"task {task_id} is not in the scenario", task_id)
        elif task_id in rules.crowds and task_id in scheduled:
            # The module `crowds` checks a crowd's visits.
            continue
        elif task_id in undone and task_id in scheduled:
            yield Violation("undone", f"task {task_id} is both scheduled and listed as undone", task_id)
        elif task_id in undone:
            if reason := _why_it_must_be_done(rules, tasks[task_id]):
                yield Violation("undone", f"task {task_id} is left undone, but {reason}", task_id)
        elif (count := len(plan.slots_of(task_id))) > 1 and not _may_have_several_slots(tasks[task_id]):
            yield Violation("repeated", f"task {task_id} is scheduled {count} times", task_id)
    for task_id in tasks:
        if task_id not in scheduled and task_id not in undone:
            yield Violation("missing", f"task {task_id} is not scheduled", task_id)


def _may_have_several_slots(task: Task) -> bool:
    """A team has a slot for each member, and `teams` counts them. Any other task has one slot."""
    return task.team_size > 1


def _why_it_must_be_done(rules: MissionRules, task: Task) -> str | None:
    if task.id in rules.started:
        return "it has started"
    if not task.optional:
        return "it is not optional"
    if task.id in rules.required_tasks:
        return "required work depends on it"
    return None


def _chromosome_matches_schedule(rules: MissionRules, indexed: IndexedPlan) -> bool:
    """It must list the schedule's rows in their order and, among them, the calls that are not of the past."""
    plan = indexed.plan
    tasks = [slot.task for slot in plan.schedule]
    usvs = [slot.usv for slot in plan.schedule]
    if rules.crowds:
        genes = [
            (slot.task, slot.usv) for slot in plan.schedule for _ in range(_gene_count(rules, indexed, slot))
        ]
        tasks, usvs = [task for task, _ in genes], [usv for _, usv in genes]
    if not plan.calls:
        return list(plan.sequence) == tasks and list(plan.usvs) == usvs
    if len(plan.sequence) != len(plan.usvs):
        return False

    havens = {call.haven for call in plan.calls}
    genes = list(zip(plan.sequence, plan.usvs, strict=True))
    task_genes = [(stop_id, usv) for stop_id, usv in genes if stop_id not in havens]
    call_genes = [(stop_id, usv) for stop_id, usv in genes if stop_id in havens]
    new_calls = Counter((call.haven, call.usv) for call in plan.calls)
    new_calls -= Counter((call.haven, call.usv) for call in rules.past.calls)
    return task_genes == list(zip(tasks, usvs, strict=True)) and Counter(call_genes) == new_calls


def _gene_count(rules: MissionRules, indexed: IndexedPlan, slot: Slot) -> int:
    """A visit to a crowd has a gene for each person, unless it is of the past. Any other slot has one."""
    if slot.task not in rules.crowds:
        return 1
    stop = Stop("task", *slot)
    if rounded_record(stop) in rules.past_visits:
        return 0
    persons = indexed.boarded.get(stop, 1)
    # A share outside this range is for the module `crowds` to report.
    return int(persons) if 1 <= persons <= rules.crowds[slot.task].persons else 1
