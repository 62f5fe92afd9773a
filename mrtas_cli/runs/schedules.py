"""Read plans from a schedules.csv or a plans.xlsx, which may have been edited by hand.

The task, the USV and the start decide. A given end is a promise, for the checker to judge. The other
columns follow from these, so they are worked out afresh, and a stale cell is only remarked on.
"""

import contextlib
import math
import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from typing import NamedTuple

from mrtas_cli.formats.values import BadValue, as_number
from mrtas_cli.model.faults import Fault, InputError
from mrtas_cli.model.plan import Plan, Slot
from mrtas_cli.model.rules import Rules, rounded
from mrtas_cli.model.units import LARGEST_TOTAL, spell
from mrtas_cli.runs.sheets import Sheet

_DERIVED = "resource", "depart", "arrive", "transit_resource"
_NUMBERS = "plan", "start", "end", *_DERIVED


class _Row(NamedTuple):
    line: int
    slot: Slot
    given: dict[str, float]


class EditedPlan(NamedTuple):
    plan: Plan
    # The line of each task.
    lines: dict[str, int]
    remarks: list[str]


def read_schedules(content: bytes, where: str, rules: Rules) -> list[EditedPlan]:
    sheet = Sheet(content, where, ("task", "usv", "start"), _NUMBERS, sheet="Schedule")
    # In plans.xlsx the title names the plan, and a task's resource includes the transit to it.
    titled = re.findall(r"\bPlan (\d{1,9})\b", sheet.title)
    number = int(titled[-1]) if titled else 1
    columns = [name for name in _NUMBERS if not (sheet.is_workbook and name == "resource")]
    task_id, usv_id = _restorer(rules.scenario.task_by_id), _restorer(rules.scenario.usv_by_id)
    numbered = any(row.get("plan") for _, row in sheet.rows)
    plans: dict[int, list[_Row]] = defaultdict(list)
    for line, row in sheet.rows:
        given = {}
        for column in columns:
            value = sheet.number(
                line, row, column, needed=column == "start" or (column == "plan" and numbered)
            )
            if value is not None and abs(value) > LARGEST_TOTAL:
                sheet.fault(line, f"{column} is too large", f"The limit is {LARGEST_TOTAL:,}.")
            elif value is not None:
                given[column] = rounded(value)
        for column in ("task", "usv"):
            if not row.get(column):
                sheet.fault(line, f"{column} is empty", "Fill it in, or remove the row.")
        if given.get("plan", 1) % 1:
            sheet.fault(line, "plan is not a whole number", "Number the plans 1, 2, 3.")
        if not sheet.faults:
            slot = _work(rules, task_id(row["task"]), usv_id(row["usv"]), given)
            plans[int(given.get("plan", number))].append(_Row(line, slot, given))
    sheet.refuse_faults()
    if not plans:
        raise InputError(Fault("there is no plan to check", "Give a row for each task.", where))
    return [_plan(rules, number, rows) for number, rows in plans.items()]


def _restorer(known: Collection[str]) -> Callable[[str], str]:
    """Undoes what a spreadsheet does to ids (007 to 7, 1.10 to 1.1, true to TRUE) if one id fits."""

    def essence(text: str) -> float | str:
        with contextlib.suppress(BadValue):
            return as_number(text)
        return text.casefold()

    alike = defaultdict(list)
    for name in known:
        alike[essence(name)].append(name)
    return lambda text: text if text in known or len(found := alike[essence(text)]) != 1 else found[0]


def _work(rules: Rules, task: str, usv: str, given: dict[str, float]) -> Slot:
    start = given["start"]
    if record := rules.started.get(task):
        return record._replace(usv=usv, start=start, end=given.get("end", record.end))
    duration, resource = rules.work(task, usv) or (0, given.get("resource", 0))
    return Slot(task, usv, start, given.get("end", rounded(start + duration)), resource)


def _plan(rules: Rules, number: int, rows: list[_Row]) -> EditedPlan:
    given = {row.slot.task: row.given for row in rows}
    sailed: dict[Slot, Slot] = {}
    costs = [origin.spent for origin in rules.origins.values()]
    for usv, route in rules.open_routes(row.slot for row in rows).items():
        costs += [slot.resource for slot in route]
        if rules.scenario.has_legs:
            with_legs = list(_with_legs(rules, usv, route, given))
            sailed |= zip(route, with_legs, strict=True)
            costs += [slot.transit_resource for slot in with_legs]
    schedule = tuple(sailed.get(row.slot, row.slot) for row in rows)
    sequence, usvs = tuple(slot.task for slot in schedule), tuple(slot.usv for slot in schedule)
    mct = max(slot.end for slot in schedule)
    plan = Plan(mct, rounded(math.fsum(costs)), sequence, usvs, schedule, "greedy", number)
    remarks = [remark for row, slot in zip(rows, schedule, strict=True) if (remark := _stale(row, slot))]
    return EditedPlan(plan, {row.slot.task: row.line for row in rows}, remarks)


def _with_legs(
    rules: Rules, usv: str, route: list[Slot], given: dict[str, dict[str, float]]
) -> Iterator[Slot]:
    previous, free = None, rules.origins[usv].free
    for slot in route:
        cells = given[slot.task]
        depart = cells.get("depart", free)
        way = rules.leg(usv, previous, slot.task)
        if way.rounded_higher and rounded(cells.get("arrive", 0) - depart) == way.rounded_higher.transit:
            way = way.rounded_higher
        if not free <= depart <= rounded(slot.start - way.switching - way.transit):
            depart = free
        yield slot._replace(
            depart=depart, arrive=rounded(depart + way.transit), transit_resource=way.resource
        )
        if slot.end >= free:
            previous, free = slot.task, slot.end


def _stale(row: _Row, slot: Slot) -> str:
    cells = [
        f"{column} is {spell(true)}, not {spell(row.given[column])}"
        for column in _DERIVED
        if (true := getattr(slot, column)) is not None and abs(row.given.get(column, true) - true) > 1e-6
    ]
    if not cells:
        return ""
    return f"line {row.line} is out of date: for task {slot.task} on USV {slot.usv}, {'; '.join(cells)}"
