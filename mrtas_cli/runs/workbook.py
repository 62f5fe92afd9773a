"""plans.xlsx: the front, its chromosomes, and one plan's schedule and orders."""

import io
import re
from collections.abc import Iterator, Sequence
from typing import Any

from openpyxl import Workbook
from openpyxl.styles import Font, PatternFill
from openpyxl.utils import get_column_letter

from mrtas_cli.formats.cells import LONGEST_CELL, Row, workbook_cell
from mrtas_cli.model.explain import Explanation, explain
from mrtas_cli.model.plan import Plan, Slot
from mrtas_cli.model.progress import Progress
from mrtas_cli.model.result import Result
from mrtas_cli.model.rules import rounded
from mrtas_cli.model.scenario import Scenario
from mrtas_cli.views.captions import degrees_and_minutes, plan_title, roles, steps, usv_title
from mrtas_cli.views.plan import objectives
from mrtas_cli.views.text import columns

LONGEST_SHEET_NAME = 31
WIDEST_COLUMN = 60


def workbook(result: Result, plan: Plan) -> bytes:
    scenario = result.scenario
    book = Workbook(write_only=True)
    about = f"{plan_title(result.picks, plan)}: {objectives(scenario, plan)}"
    if result.plans:
        _add_sheet(book, "Front", f"{scenario.name}: the front", *_front(result))
        header = "Plan", "Decoder", "Sequence", "USVs"
        _add_sheet(book, "Chromosomes", f"{scenario.name}: chromosomes", header, list(_chromosomes(result)))
    if plan.violations:
        _add_sheet(book, "Violations", about, ["Violation"], [[str(broken)] for broken in plan.violations])

    why = explain(scenario, plan)
    by_start = sorted(plan.schedule, key=lambda slot: (slot.start, slot.end))
    _add_sheet(book, "Schedule", f"{scenario.name}. {about}", *_schedule(scenario, by_start, why))
    routes = plan.routes()
    for usv in scenario.usvs:
        orders = _schedule(scenario, routes.get(usv.id, []), why)
        _add_sheet(book, _sheet_name(f"USV {usv.id}", book.sheetnames), f"{usv_title(usv)}. {about}", *orders)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def _front(result: Result) -> tuple[list[str], list[Row]]:
    picks, bought = result.picks, steps(result.plans, result.scenario.time_unit)
    header = ["Plan", f"MCT ({result.scenario.time_unit})", "RC", "Pick", "Proven", "Against the next plan"]
    return header, [
        [p.id, p.mct, p.rc, ", ".join(roles(picks, p)), _yes(p.proven), bought.get(p.id)]
        for p in result.plans
    ]


def _chromosomes(result: Result) -> Iterator[Row]:
    """One too long for a cell goes on in further rows."""
    scenario = result.scenario
    longest = max(len(id_) for id_ in (*scenario.task_by_id, *scenario.usv_by_id))
    genes = LONGEST_CELL // (longest + 1) or 1
    for plan in result.plans:
        for at in range(0, len(plan.sequence), genes):
            yield (
                plan.id,
                plan.decoder,
                *(",".join(ids[at : at + genes]) for ids in (plan.sequence, plan.usvs)),
            )


def _schedule(scenario: Scenario, slots: Sequence[Slot], why: Explanation) -> tuple[list[str], list[Row]]:
    unit, tasks, chain = scenario.time_unit, scenario.task_by_id, set(why.critical_chain)
    past = scenario.progress or Progress()
    begun = {slot.task: "done" if slot.end <= past.now else "running" for slot in past.started}
    wanted = {
        "Position": scenario.has_positions,
        f"Depart ({unit})": scenario.has_legs,
        f"Arrive ({unit})": scenario.has_legs,
        f"Deadline ({unit})": any(task.deadline is not None for task in scenario.tasks),
        "State": scenario.progress is not None,
    }
    header = ["Task", "Name", "USV", "Position"]
    header += [f"{moment} ({unit})" for moment in ("Depart", "Arrive", "Start", "End", "Deadline")]
    header += ["Resource", "Waits for", "Critical", "State"]

    def row(slot: Slot) -> Row:
        task = tasks[slot.task]
        position = degrees_and_minutes(task.position) if task.position else None
        times = slot.depart, slot.arrive, slot.start, slot.end, task.deadline
        remarks = str(why.waits[task.id]), _yes(task.id in chain), begun.get(task.id)
        return (
            task.id,
            task.name,
            slot.usv,
            position,
            *times,
            rounded(slot.resource + slot.transit_resource),
            *remarks,
        )

    kept = [index for index, heading in enumerate(header) if wanted.get(heading, True)]
    return [header[index] for index in kept], [[cells[index] for index in kept] for cells in map(row, slots)]


def _yes(fact: bool) -> str | None:
    return "yes" if fact else None


def _sheet_name(wish: str, taken: Sequence[str]) -> str:
    """The nearest that Excel allows. The sheet's title row has the name as typed."""
    base = re.sub(r"[\\/*?:\[\]'\x00-\x1f\ufffe\uffff]", "_", wish)
    used = {name.lower() for name in taken}
    endings = ("", *(f" ({number})" for number in range(2, len(taken) + 2)))
    # Excel counts UTF-16 units. Half of a pair is dropped.
    units = base.encode("utf-16-le", "replace")
    names = (
        units[: 2 * (LONGEST_SHEET_NAME - len(end))].decode("utf-16-le", "ignore") + end for end in endings
    )
    return next(name for name in names if name.lower() not in used)


def _add_sheet(book: Workbook, name: str, title: str, header: Sequence[str], rows: Sequence[Row]) -> None:
    """A title row, a header row that filters and stays in view, and the rows; one page wide in print."""
    sheet = book.create_sheet(name)
    for number, cells in enumerate(zip(header, *rows, strict=True), 1):
        widest = max(columns(str(cell)) for cell in cells if cell is not None)
        sheet.column_dimensions[get_column_letter(number)].width = min(WIDEST_COLUMN, widest + 4)
    sheet.freeze_panes = "A3"
    sheet.print_title_rows = "1:2"
    sheet.auto_filter.ref = f"A2:{get_column_letter(len(header))}{len(rows) + 2}"
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0

    def styled(text: str, **styles: object) -> Any:
        cell = workbook_cell(sheet, text)
        for style, value in styles.items():
            setattr(cell, style, value)
        return cell

    sheet.append([styled(title, font=Font(name="Calibri", bold=True, size=13))])
    white, navy = Font(name="Calibri", bold=True, size=11, color="FFFFFF"), PatternFill("solid", "12406B")
    sheet.append([styled(heading, font=white, fill=navy) for heading in header])
    for row in rows:
        sheet.append([workbook_cell(sheet, None if value == "" else value) for value in row])
    # Until then, each sheet holds a file open.
    sheet.close()
