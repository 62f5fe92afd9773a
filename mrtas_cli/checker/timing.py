"""When a task may start and must end, whichever USVs do it."""

from collections.abc import Iterator
from operator import attrgetter

from mrtas_cli.checker.indexed_plan import IndexedPlan
from mrtas_cli.checker.rules import MissionRules
from mrtas_cli.checker.violations import too_early, violation_at
from mrtas_cli.mission.units import spell
from mrtas_cli.plans.plan import Violation


def timing_violations(rules: MissionRules, indexed: IndexedPlan) -> Iterator[Violation]:
    yield from _precedence_violations(rules, indexed)
    yield from _release_violations(rules, indexed)
    # A plan that states its lateness was made with soft deadlines.
    if indexed.plan.lateness is None:
        yield from _deadline_violations(rules, indexed)


def _precedence_violations(rules: MissionRules, indexed: IndexedPlan) -> Iterator[Violation]:
    starting, ending, tolerance = indexed.first_open_slots, indexed.ending_slots, indexed.tolerance
    undone = set(indexed.plan.undone)
    for task_id, predecessors in rules.predecessors.items():
        slot = starting.get(task_id)
        if slot is None:
            continue
        latest_end_allowed = slot.start + tolerance
        for predecessor in predecessors:
            earlier = ending.get(predecessor)
            if earlier and earlier.end > latest_end_allowed:
                moment = f"its predecessor {predecessor} ends at {spell(earlier.end)}"
                yield too_early(slot, "precedence", moment)
            elif predecessor in undone and (not earlier or predecessor in rules.crowds):
                yield violation_at(slot, "precedence", f"is done, and its predecessor {predecessor} is not")


def _release_violations(rules: MissionRules, indexed: IndexedPlan) -> Iterator[Violation]:
    for task_id, release in rules.releases.items():
        slot = indexed.first_open_slots.get(task_id)
        if slot and slot.start + indexed.tolerance < release:
            yield too_early(slot, "release", f"its release at {spell(release)}")


def _deadline_violations(rules: MissionRules, indexed: IndexedPlan) -> Iterator[Violation]:
    for task_id, deadline in rules.deadlines.items():
        slot = indexed.ending_slots.get(task_id)
        if task_id in rules.started and task_id not in rules.required_tasks:
            # Optional work that has begun can neither be given up nor hurried. Its overrun is a warning.
            # Further visits to a crowd can be given up, so those are held to the deadline.
            ahead = [each for each in indexed.plan.slots_of(task_id) if each.start >= rules.past.now]
            slot = max(ahead, key=attrgetter("end"), default=None) if task_id in rules.crowds else None
        if slot and slot.end - indexed.tolerance > deadline:
            late = rules.wording.overrun(slot.end, "deadline", deadline)
            yield violation_at(slot, "deadline", f"ends {late}")
