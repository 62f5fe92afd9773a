"""The rules of a scenario's `progress`: the past must be one that could have happened."""

from collections import Counter
from collections.abc import Iterator

from mrtas_cli.formats.validation.rules import BrokenRule, KnownIds
from mrtas_cli.mission.progress import Passage, Progress
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.mission.stops import Boarding, Return
from mrtas_cli.mission.units import spell, ticks

_RESTORE = "Correct it, or use the scenario.yaml that mrtas replan wrote."


def broken_progress_rules(scenario: Scenario, past: Progress) -> Iterator[BrokenRule]:
    tasks, usvs = KnownIds("task", scenario.task_by_id), KnownIds("USV", scenario.usv_by_id)
    for section, slots in (("started", past.started), ("abandoned", past.abandoned)):
        for number, slot in enumerate(slots):
            trail = ("progress", section, number)
            yield from usvs.check(trail, "progress", slot.usv)
            if section == "started":
                yield from tasks.check(trail, "progress", slot.task)
            if (slot.depart is None) != (slot.arrive is None):
                yield BrokenRule(
                    trail, f"progress: task {slot.task} has only one of depart and arrive", _RESTORE
                )
            if not _in_order(slot.depart, slot.arrive, slot.start, slot.end):
                cause = (
                    f"progress: the times of task {slot.task} are not in the order depart, arrive, start, end"
                )
                yield BrokenRule(trail, cause, _RESTORE)
            if not _in_order(slot.start, past.now):
                cause = (
                    f"progress: task {slot.task} starts at {spell(slot.start)}, after now ({spell(past.now)})"
                )
                yield BrokenRule(trail, cause, _RESTORE)
    legs: dict[str, tuple[Passage | Return, ...]] = {"passage": past.passages, "return": past.returns}
    for noun, sailed in legs.items():
        for number, leg in enumerate(sailed):
            trail = ("progress", f"{noun}s", number)
            yield from usvs.check(trail, "progress", leg.usv)
            if not _in_order(leg.depart, leg.arrive, past.now):
                cause = f"progress: a {noun} of USV {leg.usv} is not in the order depart, arrive, now"
                yield BrokenRule(trail, cause, _RESTORE)
    yield from _broken_call_and_share_rules(scenario, past, usvs)
    for usv, time in past.lost.items():
        yield from usvs.check(("progress", "lost", usv), "progress", usv)
        if not _in_order(time, past.now):
            yield BrokenRule(("progress", "lost", usv), f"progress: USV {usv} is lost after now", _RESTORE)
    yield from _broken_crowd_rules(scenario, past)
    yield from _broken_started_rules(scenario, past)


def _broken_call_and_share_rules(scenario: Scenario, past: Progress, usvs: KnownIds) -> Iterator[BrokenRule]:
    havens = KnownIds("haven", scenario.haven_by_id)
    for number, call in enumerate(past.calls):
        trail = ("progress", "calls", number)
        yield from (*usvs.check(trail, "progress", call.usv), *havens.check(trail, "progress", call.haven))
        if not _in_order(call.depart, call.arrive, call.start, min(call.end, past.now)):
            cause = f"progress: a call of USV {call.usv} is not in the order depart, arrive, start, now"
            yield BrokenRule(trail, cause, _RESTORE)
    members = {(slot.task, slot.usv) for slot in past.started}
    for number, share in enumerate(past.shares):
        if (share.task, share.usv) not in members:
            cause = f"progress: USV {share.usv} has a share of task {share.task}, which it has not started"
            yield BrokenRule(("progress", "shares", number), cause, _RESTORE)
    shared: Counter[str] = Counter()
    for share in past.shares:
        shared[share.task] += share.persons
    for task in map(scenario.task_by_id.get, dict.fromkeys(slot.task for slot in past.started)):
        if task and task.team_size > 1 and shared[task.id] != task.persons:
            cause = f"progress: the shares of task {task.id} do not add up to its {task.persons} persons"
            yield BrokenRule(("progress", "shares"), cause, _RESTORE)


def _broken_crowd_rules(scenario: Scenario, past: Progress) -> Iterator[BrokenRule]:
    """Each started visit to a crowd has one share, which names it by its start."""
    crowds = {task.id: task for task in scenario.tasks if task.is_crowd}
    unmatched = Counter((slot.task, slot.usv, ticks(slot.start)) for slot in past.started)
    members = {(slot.task, slot.usv) for slot in past.started}
    for number, share in enumerate(past.shares):
        trail, whose = ("progress", "shares", number), f"progress: the share of USV {share.usv}"
        if (share.task, share.usv) not in members:
            continue
        if not isinstance(share, Boarding):
            if share.task in crowds:
                yield BrokenRule(trail, f"{whose} in task {share.task} has no start", _RESTORE)
        elif share.task not in crowds:
            yield BrokenRule(trail, f"{whose} has a start, but task {share.task} has no boarding", _RESTORE)
        elif not unmatched[visit := (share.task, share.usv, ticks(share.start))]:
            cause = f"{whose} at {spell(share.start)} belongs to no visit to task {share.task}"
            yield BrokenRule(trail, cause, _RESTORE)
        else:
            unmatched[visit] -= 1
            if not share.persons:
                yield BrokenRule(trail, f"{whose} in task {share.task} has no persons", _RESTORE)
    for number, slot in enumerate(past.started):
        if slot.task in crowds and unmatched[slot.task, slot.usv, ticks(slot.start)]:
            cause = f"progress: the visit of USV {slot.usv} to task {slot.task} has no share"
            yield BrokenRule(("progress", "started", number), cause, _RESTORE)
    for crowd in crowds.values():
        if crowd.persons_waiting(past) < 0:
            cause = f"progress: the shares of task {crowd.id} exceed its {crowd.persons} persons"
            yield BrokenRule(("progress", "shares"), cause, _RESTORE)


def _broken_started_rules(scenario: Scenario, past: Progress) -> Iterator[BrokenRule]:
    # The slot that ends last comes last, and so gives its task's end.
    ends = {slot.task: slot.end for slot in sorted(past.started, key=lambda slot: slot.end)}
    # A crowd has not ended while any of its persons wait.
    waiting = {task.id for task in scenario.tasks if task.is_waiting(past)}
    ends = {task: end for task, end in ends.items() if task not in waiting}
    members: dict[str, list[str]] = {}
    free: dict[str, float] = {}
    for number, slot in sorted(enumerate(past.started), key=lambda pair: (pair[1].start, pair[1].end)):
        trail = ("progress", "started", number)
        task, before = scenario.task_by_id.get(slot.task), members.setdefault(slot.task, [])
        is_repeated = slot.usv in before or len(before) >= (task.team_size if task else 1)
        if is_repeated and not (task and task.is_crowd):
            yield BrokenRule(trail, f"progress: task {slot.task} is started twice", _RESTORE)
        elif not _in_order(free.get(slot.usv), slot.start):
            yield BrokenRule(
                trail, f"progress: USV {slot.usv} starts task {slot.task} while it is busy", _RESTORE
            )
        before.append(slot.usv)
        free[slot.usv] = slot.end
        for other in task.after if task else ():
            if other not in ends or not _in_order(ends[other], slot.start):
                cause = f"progress: task {slot.task} starts before its predecessor {other} has ended"
                yield BrokenRule(trail, cause, _RESTORE)


def _in_order(*times: float | None) -> bool:
    given = [ticks(time) for time in times if time is not None]
    return given == sorted(given)
