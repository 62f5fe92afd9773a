"""One plan in text: its chart, its schedule, each USV's load, the critical chain, and a replan's advice."""

from collections import Counter
from collections.abc import Sequence

from mrtas_cli.model.explain import Load, Wait, explain
from mrtas_cli.model.picking import plan_name
from mrtas_cli.model.plan import Plan, Slot, Violation
from mrtas_cli.model.result import Advice, Change, Result
from mrtas_cli.model.scenario import Scenario
from mrtas_cli.model.units import spell
from mrtas_cli.views.gantt import Gantt
from mrtas_cli.views.text import counted, paragraphs, table, wrap

VERDICTS = {"keep": "keep the current plan", "switch": "switch to a new plan", "none": "no plan to follow"}


def objectives(scenario: Scenario, plan: Plan) -> str:
    return f"MCT {spell(plan.mct)} {scenario.time_unit}, RC {spell(plan.rc)}"


def plan_heading(result: Result, plan: Plan, width: int) -> list[str]:
    marks = [word for word, number in result.picks.items() if number == plan.id]
    marks += ["proven optimal"] * plan.proven
    remark = f" ({', '.join(marks)})" if marks else ""
    heading = f"{plan_name(plan).capitalize()}{remark}: {objectives(result.scenario, plan)}"
    return wrap(heading, width) + violations_text(plan.violations, width)


def violations_text(violations: Sequence[Violation], width: int) -> list[str]:
    if not violations:
        return []
    listed = [line for violation in violations for line in wrap(str(violation), width, "  - ", "    ")]
    return [f"INFEASIBLE: {counted(len(violations), 'violation')}", *listed]


def plan_text(result: Result, plan: Plan, width: int) -> list[str]:
    scenario, advice = result.scenario, result.advice
    gantt = Gantt(scenario, width)
    why = explain(scenario, plan, gantt.rules)
    changes = advice.changes.get(plan.id) if advice and (plan.id or not plan.violations) else None
    return paragraphs(
        wrap(scenario.name, width) + plan_heading(result, plan, width),
        advice_text(advice, width) if advice else [],
        gantt.draw(plan),
        _schedule(scenario, plan, why.waits, width),
        _loads(scenario, plan, why.loads, width),
        wrap(f"Critical chain: {' -> '.join(why.critical_chain) or 'none'}", width, hanging="  "),
        changes_text(changes, width) if changes is not None else [],
    )


def _schedule(scenario: Scenario, plan: Plan, waits: dict[str, Wait], width: int) -> list[str]:
    def row(slot: Slot) -> list[str]:
        name = scenario.task_by_id[slot.task].name
        times = [_number(time) for time in (slot.depart, slot.arrive, slot.start, slot.end)]
        resource = spell(slot.resource + slot.transit_resource)
        return [slot.task, name, slot.usv, *times, resource, str(waits[slot.task])]

    headers = "Task", "Name", "USV", "Depart", "Arrive", "Start", "End", "RC", "Waited for"
    slots = sorted(plan.schedule, key=lambda slot: (slot.start, slot.end))
    return table(headers, map(row, slots), "lllrrrrrl", width, spare="Name")


def _loads(scenario: Scenario, plan: Plan, loads: Sequence[Load], width: int) -> list[str]:
    lost = scenario.progress.lost if scenario.progress else {}

    def row(load: Load) -> list[str]:
        transit = spell(load.transit) if scenario.has_positions else ""
        busy = f"{(load.work + load.transit) / (plan.mct or 1):.0%}"
        figures = [
            str(load.tasks),
            spell(load.work),
            transit,
            busy,
            spell(load.resource),
            _number(load.budget),
        ]
        return [load.usv, scenario.usv_by_id[load.usv].name, *figures, _number(lost.get(load.usv))]

    headers = "USV", "Name", "Tasks", "Work", "Transit", "Load", "RC", "RC limit", "Lost at"
    return table(headers, map(row, loads), "llrrrrrrr", width, spare="Name")


def _number(value: float | None) -> str:
    return "" if value is None else spell(value)


def advice_text(advice: Advice, width: int) -> list[str]:
    lines = wrap(f"Replanned at {spell(advice.now)}{':' if advice.events else ', with no events.'}", width)
    for event in advice.events:
        lines += wrap(event, width, "  - ", "    ")
    return lines + wrap(f"Advice: {VERDICTS[advice.action]}. {advice.reason}", width)


def changes_text(changes: Sequence[Change], width: int) -> list[str]:
    def place(usv: str | None, start: float | None) -> str:
        return "-" if usv is None or start is None else f"USV {usv} at {spell(start)}"

    counts = Counter(change.kind for change in changes)
    summary = ", ".join(f"{count} {kind}" for kind, count in sorted(counts.items())) or "none"
    rows = [(c.task, c.kind, place(c.old_usv, c.old_start), place(c.new_usv, c.new_start)) for c in changes]
    heading = wrap(f"Changes from the old plan: {summary}", width)
    return heading + table(("Task", "Change", "Was", "Is"), rows, "llll", width)
