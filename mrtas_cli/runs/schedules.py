"""Read plans from a schedules.csv or a plans.xlsx, which may have been edited by hand.

Columns that follow from the others are worked out afresh, and a stale cell is only remarked on.
"""

import contextlib
import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

from mrtas_cli.formats.values import NONE_MARKS, BadValue, Context, as_number, numeral
from mrtas_cli.formats.values.quantities import as_time
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.mission.stops import Stop
from mrtas_cli.mission.units import LARGEST_TOTAL, rounded, spell
from mrtas_cli.plans.plan import Plan
from mrtas_cli.runs.sheets import RunTable
from mrtas_cli.scheduling.edited import EditedRow, plan_from_edited_rows
from mrtas_cli.scheduling.voyages import Voyages
from mrtas_cli.wording.faults import Fault, InputError

_DERIVED = "resource", "depart", "arrive", "transit_resource"
_NUMBERS = "plan", "start", "end", "persons", *_DERIVED


class _ScheduleLine(NamedTuple):
    number: int
    row: EditedRow
    figures: dict[str, float]


class EditedPlan(NamedTuple):
    plan: Plan
    # The line of each task, but for a crowd with several visits.
    lines: dict[str, int]
    remarks: list[str]


def read_schedules(content: bytes, where: str, scenario: Scenario) -> list[EditedPlan]:
    sheet = RunTable(content, where, ("task", "usv", "start"), (*_NUMBERS, "kind", "late"), sheet="Schedule")
    place_id = _restorer({*scenario.task_by_id, *scenario.haven_by_id})
    usv_id = _restorer(scenario.usv_by_id)
    numbered = any(cells.get("plan") for _, cells in sheet.rows)
    # In plans.xlsx the title names the plan.
    titled = int(["1", *re.findall(r"\bPlan (\d{1,9})\b", sheet.title)][-1])
    context = Context(scenario.time_unit)
    plans: dict[int, list[_ScheduleLine]] = defaultdict(list)
    for line, cells in sheet.rows:
        _convert_times(cells, context)
        figures = _figures(sheet, line, cells, ("start", "plan") if numbered else ("start",))
        is_return = cells.get("kind", "").lower() == "return" and not cells.get("task")
        for column in ("usv",) if is_return else ("task", "usv"):
            if not cells.get(column):
                sheet.fault(line, f"{column} is empty", "Fill it in, or remove the row.")
        task = scenario.task_by_id.get(place_id(cells.get("task", "")))
        if task and task.is_crowd and cells.get("persons", "").lower() in NONE_MARKS:
            remedy = "In the column persons, give the number that this visit takes on board."
            sheet.fault(line, f"task {task.id} has boarding, and this visit has no persons", remedy)
        if not sheet.faults:
            place = "" if is_return else place_id(cells["task"])
            row = EditedRow(
                "return" if is_return else "call" if place in scenario.haven_by_id else "task",
                place,
                usv_id(cells["usv"]),
                figures["start"],
                figures.get("end"),
                figures.get("depart"),
                figures.get("arrive"),
                int(figures["persons"]) if "persons" in figures else None,
            )
            plans[int(figures.get("plan", titled))].append(_ScheduleLine(line, row, figures))
    sheet.refuse_faults()
    if not plans:
        raise InputError(Fault("there is no plan to check", "Give a row for each task.", where))
    voyages = Voyages(scenario)
    return [_edited(voyages, number, lines, "late" in sheet.columns) for number, lines in plans.items()]


def _convert_times(cells: dict[str, str], context: Context) -> None:
    """A time that is typed or shown with a unit, such as `1.5 h`, becomes a number in the mission's."""
    for column in ("start", "end", "depart", "arrive"):
        text = cells.get(column, "")
        if text[-1:].isalpha() and ":" not in text:
            with contextlib.suppress(BadValue):
                cells[column] = numeral(as_time(text, context))


def _figures(sheet: RunTable, line: int, cells: dict[str, str], needed: Collection[str]) -> dict[str, float]:
    figures = {}
    for column in _NUMBERS:
        # In plans.xlsx a task's resource includes the transit to it.
        if sheet.is_workbook and column == "resource":
            continue
        value = sheet.number(line, cells, column, needed=column in needed)
        if value is not None and abs(value) > LARGEST_TOTAL:
            sheet.fault(line, f"{column} is too large", f"The limit is {LARGEST_TOTAL:,}.")
        elif value is not None:
            figures[column] = rounded(value)
    if figures.get("plan", 1) % 1:
        sheet.fault(line, "plan is not a whole number", "Number the plans 1, 2, 3.")
    if (persons := figures.get("persons", 0)) % 1 or persons < 0:
        sheet.fault(line, f"persons cannot be {spell(persons)}", "Give a whole number, or clear the cell.")
    return figures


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


def _edited(voyages: Voyages, number: int, lines: list[_ScheduleLine], allow_late: bool) -> EditedPlan:
    plan = replace(plan_from_edited_rows(voyages, [line.row for line in lines], allow_late), id=number)
    revisited = {task for task, visits in plan.crowd_visits.items() if len(visits) > 1}
    numbers = {line.row.id: line.number for line in lines if line.row.id and line.row.id not in revisited}
    return EditedPlan(plan, numbers, [*_stale(plan, lines)])


def _stale(plan: Plan, lines: list[_ScheduleLine]) -> Iterator[str]:
    stops: dict[tuple[str, str], list[Stop]] = defaultdict(list)
    for stop in chain(*plan.stops().values()):
        stops[stop.id, stop.usv].append(stop)
    for number, row, figures in lines:
        # Of a USV's calls at one haven, or its returns, the one that is most like the row.
        found = min(
            stops[row.id, row.usv],
            key=lambda stop: (abs(stop.start - row.start), stop.depart != row.depart),
            default=None,
        )
        what = {"task": f"task {row.id} on", "call": f"the call at {row.id} of", "return": "the return of"}
        cells = [
            f"{column} is {spell(true)}, not {spell(figures[column])}"
            for column in _DERIVED
            if (true := getattr(found, column, None)) is not None
            and abs(figures.get(column, true) - true) > 1e-6
        ]
        if cells or not found:
            truth = "; ".join(cells) or "there is no such stop"
            yield f"line {number} is out of date: for {what[row.kind]} USV {row.usv}, {truth}"
