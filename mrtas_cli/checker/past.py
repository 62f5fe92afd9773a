"""Whether a plan keeps what has already happened as it was recorded."""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Sequence

from mrtas_cli.checker.precision import rounded_record
from mrtas_cli.checker.rules import MissionRules
from mrtas_cli.checker.violations import violation_at
from mrtas_cli.mission.stops import Boarding, Call, Return, Slot, visits_to_crowds
from mrtas_cli.mission.units import spell
from mrtas_cli.plans.plan import Plan, Violation


def past_violations(rules: MissionRules, plan: Plan) -> Iterator[Violation]:
    past = rules.past
    yield from _changed_work((slot for slot in past.started if slot.task not in rules.crowds), plan)
    yield from _changed_visits(rules, plan)
    yield from _changed_stops("call", past.calls, plan.calls)
    yield from _changed_stops("return", past.returns, plan.returns)
    for share in plan.shares:
        is_of_a_visit = isinstance(share, Boarding) and share.task in rules.crowds
        if share.task in rules.started and not is_of_a_visit and share not in past.shares:
            message = f"task {share.task} has already started, and its persons must stay shared as recorded"
            yield Violation("past", message, share.task, share.usv)


def _changed_visits(rules: MissionRules, plan: Plan) -> Iterator[Violation]:
    """A crowd may get further visits, but those that have begun stay, with the persons that they took."""
    for task_id, recorded in visits_to_crowds(rules.past.started, rules.past.shares).items():
        as_recorded = _counted_visits(recorded)
        as_planned = _counted_visits(plan.crowd_visits.get(task_id, ()))
        for slot, persons in recorded:
            # A second copy of a visit would take persons on board without any work.
            if as_planned[rounded_record(slot), persons] != as_recorded[rounded_record(slot), persons]:
                visit = f"USV {slot.usv} began to take {persons} on board at {spell(slot.start)}"
                yield violation_at(slot, "past", f"has a visit that must stay as recorded: {visit}")


def _counted_visits(visits: Iterable[tuple[Slot, int]]) -> Counter[Hashable]:
    return Counter((rounded_record(slot), persons) for slot, persons in visits)


def _changed_work(started: Iterable[Slot], plan: Plan) -> Iterator[Violation]:
    recorded_by_task: dict[str, list[Slot]] = {}
    for slot in started:
        recorded_by_task.setdefault(slot.task, []).append(slot)
    for task_id, recorded in recorded_by_task.items():
        # Started work that the plan leaves out is reported by `coverage`.
        planned = list(plan.slots_of(task_id))
        if planned and not _are_same_slots(planned, recorded):
            usvs = " and ".join(slot.usv for slot in recorded)
            record = f"on USV {usvs}, from {spell(recorded[0].start)} to {spell(recorded[0].end)}"
            yield violation_at(
                planned[-1], "past", f"has already started ({record}) and must stay as recorded"
            )


def _are_same_slots(planned: list[Slot], recorded: list[Slot]) -> bool:
    """Their order does not matter, nor do digits finer than a tick."""
    if planned == recorded:
        return True
    return Counter(map(rounded_record, planned)) == Counter(map(rounded_record, recorded))


def _changed_stops(
    noun: str, recorded: Sequence[Call | Return], planned: Sequence[Call | Return]
) -> Iterator[Violation]:
    if not recorded:
        return
    kept = set(map(rounded_record, planned))
    for stop in recorded:
        if rounded_record(stop) not in kept:
            message = f"the {noun} that USV {stop.usv} made at {spell(stop.arrive)} must stay as recorded"
            yield Violation("past", message, usv=stop.usv)
