"""Whether a plan names the right things, each as often as it should, and keeps the past."""

from collections import Counter
from collections.abc import Iterable, Iterator

from mrtas_cli.checker.rules import Rules
from mrtas_cli.checker.violations import broken
from mrtas_cli.mission.stops import Slot, Stop
from mrtas_cli.mission.units import spell
from mrtas_cli.plans.plan import Plan, Violation


def coverage_faults(rules: Rules, plan: Plan, slots: dict[str, Slot]) -> Iterator[Violation]:
    scenario = rules.scenario
    if slots.keys() != scenario.task_by_id.keys() or len(plan.schedule) != len(slots) or plan.undone:
        yield from _task_faults(rules, plan)
    fleet, havens = scenario.usv_by_id, scenario.haven_by_id
    sequence = tuple([slot.task for slot in plan.schedule])
    usvs = tuple([slot.usv for slot in plan.schedule])
    for usv in sorted({*usvs, *(c.usv for c in plan.calls), *(r.usv for r in plan.returns)} - fleet.keys()):
        for stop in plan.stops()[usv]:
            yield broken("unknown_usv", stop, f"is on USV {usv}, which is not in the scenario")
    for call in plan.calls:
        if call.haven not in havens:
            message = f"USV {call.usv} calls at {call.haven}, which is not a haven of the scenario"
            yield Violation("unknown_haven", message, usv=call.usv)
    if not _chromosome_fits(rules, plan, sequence, usvs):
        yield Violation("chromosome", "the chromosome and the schedule differ in their tasks or USVs")


def _task_faults(rules: Rules, plan: Plan) -> Iterator[Violation]:
    tasks, done, undone = rules.scenario.task_by_id, plan.by_task, dict.fromkeys(plan.undone)
    for task in {**done, **undone}:
        if task not in tasks:
            yield Violation("unknown_task", f"task {task} is not in the scenario", task)
        elif task in done and task in undone:
            yield Violation("undone", f"task {task} is both scheduled and listed as undone", task)
        elif task in undone and (task not in rules.scenario.may_be_undone or task in rules.started):
            why = "required work depends on it" if tasks[task].optional else "it is not optional"
            why = "it has started" if task in rules.started else why
            yield Violation("undone", f"task {task} is left undone, but {why}", task)
        elif (count := len(done.get(task, ()))) > 1 and tasks[task].team_size == 1:
            yield Violation("repeated", f"task {task} is scheduled {count} times", task)
    for task in tasks:
        if task not in done and task not in undone:
            yield Violation("missing", f"task {task} is not scheduled", task)


def _chromosome_fits(rules: Rules, plan: Plan, sequence: tuple[str, ...], usvs: tuple[str, ...]) -> bool:
    if not plan.calls:
        return (sequence, usvs) == (tuple(plan.sequence), tuple(plan.usvs))
    if len(plan.sequence) != len(plan.usvs):
        return False
    havens = {call.haven for call in plan.calls}
    genes = list(zip(plan.sequence, plan.usvs, strict=True))
    calls = Counter((call.haven, call.usv) for call in plan.calls)
    calls -= Counter((call.haven, call.usv) for call in rules.past.calls)
    work = [gene for gene in genes if gene[0] not in havens]
    return work == list(zip(sequence, usvs, strict=True)) and calls == Counter(
        g for g in genes if g[0] in havens
    )


def past_faults(rules: Rules, plan: Plan) -> Iterator[Violation]:
    past = rules.past
    records: dict[str, list[Slot]] = {}
    for record in past.started:
        records.setdefault(record.task, []).append(record)
    for task, members in records.items():
        slots = plan.slots_of(task)
        if slots and list(slots) != members and _facts(slots) != _facts(members):
            crew, record = " and ".join(member.usv for member in members), members[0]
            fact = f"on USV {crew}, from {spell(record.start)} to {spell(record.end)}"
            yield broken("past", slots[-1], f"has already started ({fact}) and must stay as recorded")
    for what, recorded, given in (("call", past.calls, plan.calls), ("return", past.returns, plan.returns)):
        kept = _facts(given) if recorded else Counter()
        for each in recorded:
            if _fact(each) not in kept:
                message = f"the {what} that USV {each.usv} made at {spell(each.arrive)} must stay as recorded"
                yield Violation("past", message, usv=each.usv)
    for share in plan.shares:
        if share.task in records and share not in past.shares:
            message = f"task {share.task} has already started, and its persons must stay shared as recorded"
            yield Violation("past", message, share.task, share.usv)


def open_routes(rules: Rules, stops: dict[str, list[Stop]]) -> dict[str, list[Stop]]:
    """Each USV's stops, without those of the past and those at unknown places."""
    scenario, past, places = rules.scenario, rules.past, rules.open_places
    routes = {usv: [stop for stop in stops.get(usv, ()) if stop.id in places] for usv in scenario.usv_by_id}
    if past.calls or past.returns:
        made = _facts(stop for route in past.stops().values() for stop in route)
        for usv, route in routes.items():
            routes[usv] = [stop for stop in route if stop.kind == "task" or _fact(stop) not in made]
    return routes


def _fact(record: Iterable[object]) -> tuple[object, ...]:
    return tuple(round(value, 6) if isinstance(value, float) else value for value in record)


def _facts(records: Iterable[Iterable[object]]) -> Counter[tuple[object, ...]]:
    return Counter(map(_fact, records))
