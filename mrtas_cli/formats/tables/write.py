"""Writes a scenario as tables in the layout of the paper's Table 6: a workbook, or one CSV file."""

import io
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from mrtas_cli.formats.cells import LONGEST_CELL, Row, csv_bytes, workbook_cell
from mrtas_cli.formats.keys import SCENARIO, SWITCH, TASK, USV
from mrtas_cli.formats.tables.fleet import in_natural_order
from mrtas_cli.formats.values import numeral, split_list
from mrtas_cli.formats.values.records import Record
from mrtas_cli.model.scenario import Option, Scenario, Task, Usv

Content = str | float | None
# By heading, from left to right.
Columns = dict[str, list[Content]]

# Columns of ids and lists, which a workbook formats as text.
TEXT_HEADINGS = ("Task", "USV", "Name", "Available USVs", "Predecessors", "Before", "After", "From", "To")
LIST_HEADINGS = ("Duration", "Resource")


def _scenario_tables(scenario: Scenario) -> dict[str, Columns]:
    """The tables by name. They hold everything but `progress`."""
    tables = {"Tasks": _tasks(scenario), "USVs": _usvs(scenario.usvs)}
    if any(len(str(cell)) > LONGEST_CELL for cell in tables["Tasks"]["Predecessors"]):
        del tables["Tasks"]["Predecessors"]
        edges = [(other, task.id) for task in scenario.tasks for other in task.after]
        tables["Precedence"] = _columns(("Before", "After"), edges)
    if scenario.switching:
        tables["Switching"] = _declared(SWITCH, scenario.switching)
    given = SCENARIO.write(replace(scenario, usvs=(), tasks=(), switching=(), progress=None, time_unit="min"))
    settings = {"name": scenario.name} | {
        key: _content(given[key]) for key in SCENARIO.columns if key in given
    }
    for name, value in scenario.solver.items():
        settings[name] = str(value).lower() if isinstance(value, bool) else value
    return tables | {"Mission": _columns(("Setting", "Value"), settings.items())}


def _columns(headings: Sequence[str], rows: Iterable[Sequence[Content]]) -> Columns:
    return {heading: list(cells) for heading, cells in zip(headings, zip(*rows, strict=True), strict=True)}


def _tasks(scenario: Scenario) -> Columns:
    tasks = scenario.tasks
    ways: list[Sequence[Option | Task]] = [task.options or [task] for task in tasks]
    # A blank serves as well where the task has a demand.
    anyone = next((word for word in ("any", "all", "Any") if word not in scenario.usv_by_id), None)
    columns: Columns = {
        "Task": [task.id for task in tasks],
        "Name": [task.name or None for task in tasks],
        "Available USVs": [_ids([o.usv for o in t.options], scenario.usv_by_id) or anyone for t in tasks],
        f"Duration ({scenario.time_unit})": [_numbers([way.duration for way in row]) for row in ways],
        "Resource": [_numbers([None if way.parts else way.resource for way in row]) for row in ways],
    }
    for name in _names(way.parts or {} for row in ways for way in row):
        columns[f"Resource: {name}"] = [
            _numbers([(way.parts or {}).get(name) for way in row]) for row in ways
        ]
    columns["Predecessors"] = [_ids(task.after, scenario.task_by_id) for task in tasks]
    for name in _names(task.demand for task in tasks):
        columns[f"Demand: {name}"] = [task.demand.get(name) for task in tasks]
    return columns | _declared(TASK, tasks)


def _usvs(usvs: Sequence[Usv]) -> Columns:
    columns: Columns = {"USV": [usv.id for usv in usvs], "Name": [usv.name or None for usv in usvs]}
    for name in _names(usv.limits for usv in usvs):
        for side, word in enumerate(("Lower", "Upper")):
            columns[f"{word} limit: {name}"] = [
                u.limits[name][side] if name in u.limits else None for u in usvs
            ]
    return columns | _declared(USV, usvs)


def _declared(record: Record, items: Sequence[Any]) -> Columns:
    """The position and the plain columns in which some item differs from the default."""
    entries = [record.write(item) for item in items]
    columns = {
        heading: [entry.get("position", {}).get(name) for entry in entries]
        for heading, name in (("Latitude", "lat"), ("Longitude", "lon"))
    }
    for name, key in record.columns.items():
        columns[key.headings[0]] = [_content(entry.get(name)) for entry in entries]
    return {heading: cells for heading, cells in columns.items() if any(cell is not None for cell in cells)}


def _content(value: Any) -> Content:
    return _numbers(value) if isinstance(value, list) else value


def _names(mappings: Iterable[Mapping[str, object]]) -> list[str]:
    return list(dict.fromkeys(name for mapping in mappings for name in mapping))


def _numbers(values: Sequence[float | None]) -> str | None:
    if all(value is None for value in values):
        return None
    return ", ".join("-" if value is None else numeral(value) for value in values)


def _ids(ids: Sequence[str], known: Collection[str]) -> str | None:
    plain = ", ".join(ids)
    if len(ids) < 2 or (split_list(plain) == list(ids) and plain not in known):
        return plain or None
    return ", ".join('"' + text.replace('"', '""') + '"' for text in ids)


def scenario_csv(scenario: Scenario, stem: str, delimiter: str = ",") -> bytes:
    """Tables that only repeat what the tasks and the file's `stem` say are left out."""
    tables = _scenario_tables(scenario)
    named = in_natural_order({option.usv for task in scenario.tasks for option in task.options})
    if scenario.usvs == tuple(Usv(usv) for usv in named if usv.isdecimal()):
        del tables["USVs"]
    if tables["Mission"]["Value"] == [stem]:
        del tables["Mission"]
    rows: list[Row] = []
    for columns in tables.values():
        rows += [[], list(columns), *zip(*columns.values(), strict=True)]
    width = max(map(len, rows))
    return csv_bytes(([*row, *[None] * (width - len(row))] for row in rows[1:]), delimiter)


def scenario_workbook(scenario: Scenario, guide: Sequence[str] = ()) -> bytes:
    """A sheet for each table, and one for the lines of `guide`."""
    from openpyxl import Workbook
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    workbook = Workbook(write_only=True)
    tables = _scenario_tables(scenario)
    if guide:
        tables["Guide"] = {guide[0]: list(guide[1:])}
    for name, columns in tables.items():
        sheet = workbook.create_sheet(name)
        sheet.freeze_panes = "B2" if name in ("Tasks", "USVs") else "A2"
        for number, heading in enumerate(columns, 1):
            layout = sheet.column_dimensions[get_column_letter(number)]
            layout.width = _width(heading, columns)
            # So that Excel leaves 007 and 1,2 alone in the rows that people add.
            if heading in TEXT_HEADINGS or heading.startswith(LIST_HEADINGS):
                layout.number_format = "@"
        headings = [workbook_cell(sheet, heading) for heading in columns]
        for cell in headings:
            cell.font = Font(bold=True)
        sheet.append(headings)
        for row in zip(*columns.values(), strict=True):
            sheet.append([None if value is None else workbook_cell(sheet, _exact(value)) for value in row])
    content = io.BytesIO()
    workbook.save(content)
    return content.getvalue()


def _exact(value: Content) -> Content:
    """A spreadsheet keeps 15 digits, so a number with more goes in as text."""
    return numeral(value) if isinstance(value, int | float) and float(f"{value:.15g}") != value else value


def _width(heading: str, columns: Columns) -> int:
    widest = max((len(str(cell)) for cell in columns[heading][:200] if cell is not None), default=0)
    return max(len(heading), min(widest, 50 if len(columns) > 1 else 130), 6) + 3
