"""A scenario as tables in the layout of the paper's Table 6, and those as one CSV file."""

import json
import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from mrtas_cli.formats.abridging import BoatTypes, abridged
from mrtas_cli.formats.cells import LONGEST_CELL, Row, csv_bytes
from mrtas_cli.formats.keys import HAVEN, OPTION, SCENARIO, SWITCH, TASK, USV, format_of
from mrtas_cli.formats.save import scenario_data
from mrtas_cli.formats.tables.headings.heading import heading_of
from mrtas_cli.formats.tables.headings.spellings import MOVEMENT_ROLES
from mrtas_cli.formats.tables.readers.ids import in_natural_order
from mrtas_cli.formats.tables.writers import notes
from mrtas_cli.formats.values import URGENCIES, Context, as_text, numeral, split_list
from mrtas_cli.formats.values.clock import moment_text
from mrtas_cli.formats.values.kinds import COORDINATES, MILES
from mrtas_cli.formats.values.records import Key, Record
from mrtas_cli.formats.values.sightings import sighting_text
from mrtas_cli.formats.values.units import unit_of
from mrtas_cli.mission.scenario import Option, Scenario, Task, Usv
from mrtas_cli.mission.units import UNITS_PER_HOUR
from mrtas_cli.mission.urgency import PerPerson

Content = str | float | None
# By role, the plain columns of a task. Its search takes several, and those that move stand together.
TASK_COLUMNS = {name: key for name, key in TASK.columns.items() if name not in MOVEMENT_ROLES} | {
    role: MOVEMENT_ROLES[role]
    for role in ("to", "via", "search_radius", "search_spacing", "search_done", "work_speed", "drift", "seen")
}


class Column(NamedTuple):
    heading: str
    cells: list[Content]
    # The key that it holds. The column of a capability has none.
    key: Key | None = None
    # What a template says of it, where the key does not say that.
    note: str = ""
    # The entries of its drop-down list.
    choices: Sequence[str] = ()


def scenario_tables(
    scenario: Scenario, coast: str = "", is_template: bool = False
) -> dict[str, list[Column]]:
    """The tables by name. They hold everything but `progress`. A template has the empty columns too."""
    scenario = abridged(scenario)
    maker = _ColumnMaker(scenario, is_template)
    tables = {"Tasks": maker.tasks(), "USVs": maker.usvs()}
    # A list of predecessors that is too long for a cell needs a table with a row for each edge.
    after = next(column for column in tables["Tasks"] if column.key is TASK.keys["after"])
    if any(len(str(cell)) > LONGEST_CELL for cell in after.cells):
        tables["Tasks"].remove(after)
        tables["Precedence"] = [
            Column(
                "Before", [other for task in scenario.tasks for other in task.after], after.key, notes.BEFORE
            ),
            Column("After", [task.id for task in scenario.tasks for _ in task.after], after.key, notes.AFTER),
        ]
    if scenario.havens or is_template:
        tables["Havens"] = maker.id_and_name(HAVEN, scenario.havens) + maker.other_columns(
            HAVEN, scenario.havens
        )
    if scenario.switching:
        tables["Switching"] = maker.other_columns(SWITCH, scenario.switching)
    settings = maker.settings(coast)
    tables["Mission"] = [
        Column("Setting", [*settings], note=notes.SETTING),
        Column("Value", [*settings.values()], note=notes.VALUE),
    ]
    return tables


def scenario_csv(scenario: Scenario, stem: str, delimiter: str = ",", coast: str = "") -> bytes:
    """Tables that only repeat what the tasks and the file's `stem` say are left out."""
    tables = scenario_tables(scenario, coast)
    listed = in_natural_order({option.usv for task in scenario.tasks for option in task.options})
    if scenario.usvs == tuple(Usv(usv) for usv in listed if usv.isdecimal()):
        del tables["USVs"]
    _, setting_values = tables["Mission"]
    if setting_values.cells == [stem]:
        del tables["Mission"]
    return tables_csv(tables.values(), delimiter)


def tables_csv(tables: Iterable[list[Column]], delimiter: str) -> bytes:
    """The tables below one another, with an empty row between them."""
    rows: list[Row] = []
    for columns in tables:
        rows += [[], [column.heading for column in columns]]
        rows += zip(*(column.cells for column in columns), strict=True)
    width = max(map(len, rows))
    return csv_bytes(([*row, *[None] * (width - len(row))] for row in rows[1:]), delimiter)


class _ColumnMaker:
    def __init__(self, scenario: Scenario, is_template: bool) -> None:
        self.scenario, self.is_template = scenario, is_template
        self.context, self.types = Context(scenario.time_unit, start=scenario.start), BoatTypes(scenario)
        # The headings name the resource's unit if we know it. Any other unit goes into the settings.
        known = unit_of(scenario.resource_unit)
        self.resource_unit = known.name if known and known.name == scenario.resource_unit else ""

    def _column(self, key: Key, cells: list[Content]) -> Column:
        time_unit = self.scenario.time_unit
        units = {"time": time_unit, "resource": self.resource_unit, "speed": "kn"}
        if key.kind is MILES:
            units["length"] = "NM"
        if key.kind.name == "rate" and self.resource_unit:
            # Boats are usually rated by the hour, so we write that unless it would lose a digit.
            hourly: list[Content] = [
                cell and round(float(cell) * UNITS_PER_HOUR[time_unit], 6) for cell in cells
            ]
            read_back = [cell and key.kind.read(f"{cell} /h", self.context) for cell in hourly]
            if read_back == cells:
                cells, units["rate"] = hourly, f"{self.resource_unit}/h"
            else:
                units["rate"] = f"{self.resource_unit}/{time_unit}"
        unit = units.get(key.kind.name)
        return Column(f"{key.headings[0]} ({unit})" if unit else key.headings[0], cells, key)

    def id_and_name(self, record: Record, items: Sequence[Any]) -> list[Column]:
        return [
            self._column(record.keys[key], [getattr(item, key) or None for item in items])
            for key in ("id", "name")
        ]

    def tasks(self) -> list[Column]:
        scenario, tasks = self.scenario, self.scenario.tasks
        options = [self.types.options(task.options) for task in tasks]
        # For each task, whatever holds its figures: its options, or else the task itself.
        ways: list[Sequence[Option | Task]] = [
            own or [task] for own, task in zip(options, tasks, strict=True)
        ]
        # A task without options gets a word for any USV. If all those are ids or types, it gets a blank.
        taken = {*scenario.usv_by_id, *(usv.type for usv in scenario.usvs)}
        anyone = next((word for word in ("any", "all", "Any") if word not in taken), None)
        usv_lists: list[Content] = [
            id_list([option.usv for option in own], taken) or anyone for own in options
        ]
        totals = [_number_list([None if way.parts else way.resource for way in row]) for row in ways]
        columns = [
            *self.id_and_name(TASK, tasks),
            self._column(OPTION.keys["usv"], usv_lists),
            self._column(
                OPTION.keys["duration"], [_number_list([way.duration for way in row]) for row in ways]
            ),
            self._column(OPTION.keys["resource"], totals),
        ]
        for name in _names(way.parts or {} for row in ways for way in row):
            parts = [_number_list([(way.parts or {}).get(name) for way in row]) for row in ways]
            columns.append(
                Column(f"Resource: {name}", parts, OPTION.keys["resource"], notes.PART.format(name=name))
            )
        columns.append(
            self._column(TASK.keys["after"], [id_list(task.after, scenario.task_by_id) for task in tasks])
        )
        for name in _names(task.demand for task in tasks):
            demands: list[Content] = [task.demand.get(name) for task in tasks]
            columns.append(Column(f"Demand: {name}", demands, note=notes.DEMAND.format(name=name)))
        columns += self.other_columns(TASK, tasks)
        if self.is_template:
            # A template shows how an urgency is usually typed. Any other table has the weight.
            urgencies = next(column for column in columns if column.key is TASK.keys["urgency"])
            urgencies.cells[:] = map(_urgency_as_typed, tasks)
        return columns

    def usvs(self) -> list[Column]:
        usvs = self.scenario.usvs
        limits = [
            Column(
                f"{word} limit: {name}",
                [usv.limits[name][side] if name in usv.limits else None for usv in usvs],
                note=note.format(name=name),
            )
            for name in _names(usv.limits for usv in usvs)
            for side, (word, note) in enumerate(notes.LIMITS.items())
        ]
        columns = self.id_and_name(USV, usvs) + limits + self.other_columns(USV, usvs)
        if any(map(_could_be_headings, zip(*(column.cells for column in columns), strict=True))):
            # A figure in each row shows it to be data. Every USV has a reserve, so that one is spelt out.
            reserve = self._column(USV.keys["reserve"], [usv.reserve for usv in usvs])
            columns = [*(column for column in columns if column.key is not reserve.key), reserve]
        return columns

    def other_columns(self, record: Record, items: Sequence[Any]) -> list[Column]:
        """The position and the plain columns, but for those in which every item has the default."""
        entries = [record.write(item) for item in items]
        columns = [
            self._column(key, [entry.get("position", {}).get(name) for entry in entries])
            for name, key in COORDINATES.keys.items()
        ]
        if record is TASK:
            entries = [entry | movement_cells(entry) for entry in entries]
        for name, key in (TASK_COLUMNS if record is TASK else record.columns).items():
            cells = [self._content(key, entry.get(name)) for entry in entries]
            # Only a replan fills in the share of a search that is done, so a template does not offer it.
            if name != "search_done" or any(cells):
                columns.append(self._column(key, cells))
        is_wanted = self.is_template and record is not SWITCH
        return [column for column in columns if is_wanted or any(cell is not None for cell in column.cells)]

    def _content(self, key: Key, value: Any) -> Content:
        if value is not None and key.kind.name == "moment":
            return (sighting_text if key.kind.is_past else moment_text)(value, self.context)
        if value and key.name == "land_at":
            return id_list(value, self.scenario.haven_by_id)
        if isinstance(value, list):
            return _team(value) if key.kind.name == "team" else _number_list(value)
        if isinstance(value, dict):
            return _number_list(list(value.values()))
        return ("yes" if value else "no") if isinstance(value, bool) else value

    def settings(self, coast: str) -> dict[Content, Content]:
        data = scenario_data(replace(self.scenario, usvs=(), tasks=(), switching=(), progress=None), coast)
        settings: dict[Content, Content] = {"name": self.scenario.name}
        # The format makes an earlier mrtas refuse the file, rather than pass over its new columns.
        if (version := format_of(self.scenario)) > 1:
            settings["format"] = version
        # The headings give the units.
        in_headings = ("time_unit", "resource_unit" if self.resource_unit else "")
        for name, key in SCENARIO.columns.items():
            if name not in in_headings and (name in data or self.is_template):
                settings[name] = self._content(key, data.get(name))
        for name, value in data.get("solver", {}).items():
            settings[name] = str(value).lower() if isinstance(value, bool) else value
        return settings


def movement_cells(task: Mapping[str, Any]) -> dict[str, Content]:
    """By role, the cells for those keys of a task's track and drift that YAML holds as a list or mapping."""
    cells: dict[str, Content] = {f"search_{part}": value for part, value in task.get("search", {}).items()}
    if "to" in task:
        cells["to"] = _position_text(task["to"])
    if isinstance(via := task.get("via"), list):
        cells["via"] = "; ".join(map(_position_text, via))
    if "drift" in task:
        cells["drift"] = drift_cell(task["drift"])
    return cells


def drift_cell(drift: str | Mapping[str, Any]) -> str:
    if isinstance(drift, str):
        return drift
    speed, toward = as_text(drift["speed"]), as_text(drift["toward"])
    # An example's keys are as they were typed, and may have their units already.
    return f"{speed}{' kn' if speed[-1].isdigit() else ''} {toward}{'°' if toward[-1].isdigit() else ''}"


def _position_text(position: str | Mapping[str, Any]) -> str:
    return (
        position if isinstance(position, str) else f"{as_text(position['lat'])}, {as_text(position['lon'])}"
    )


def _could_be_headings(row: Sequence[Content]) -> bool:
    """Whether a row of words, such as a USV with the id Task and the name Duration, could start a table."""
    words = [cell for cell in row if isinstance(cell, str)]
    has_figure = any(isinstance(cell, int | float) for cell in row)
    return not has_figure and len([word for word in words if heading_of(word)]) > 1


def _urgency_as_typed(task: Task) -> Content:
    words = (word for word, each in URGENCIES.items() if PerPerson(each) == task.urgency_word)
    return next(words, task.urgency)


def _names(mappings: Iterable[Mapping[str, object]]) -> list[str]:
    return list(dict.fromkeys(name for mapping in mappings for name in mapping))


def _number_list(values: Sequence[float | None]) -> Content:
    if all(value is None for value in values):
        return None
    return ", ".join("-" if value is None else numeral(value) for value in values)


def id_list(ids: Sequence[str], known: Collection[str]) -> str | None:
    """The ids as one cell, with each in quotes if the plain list would not read back."""
    plain = ", ".join(ids)
    if len(ids) < 2 or (split_list(plain) == list(ids) and plain not in known):
        return plain or None
    return ", ".join('"' + text.replace('"', '""') + '"' for text in ids)


def _team(members: list[list[str]]) -> str:
    """`a/b + c`, or as JSON where that would not read back."""
    is_plain = len(members) > 1 and all(
        re.fullmatch(r"(?!\d+x)\w[\w.-]*", usv) for role in members for usv in role
    )
    return " + ".join(map("/".join, members)) if is_plain else json.dumps(members, ensure_ascii=False)
