"""Every key of a scenario, declared once. Reading, saving, tables, events and the JSON Schema follow."""

import json
from dataclasses import fields
from typing import Any

from mrtas_cli.formats.values import kinds
from mrtas_cli.formats.values.records import Key, Record, as_short_list, by_name, list_of
from mrtas_cli.model.plan import Slot
from mrtas_cli.model.progress import Passage, Progress
from mrtas_cli.model.scenario import Option, Scenario, Switch, Task, Usv
from mrtas_cli.model.settings import CHOICES, REAL_RANGES, WHOLE_RANGES, Settings
from mrtas_cli.model.units import ticks, units

FORMAT = 1


def _total_and_parts(resource: Any) -> tuple[Any, dict[str, float] | None]:
    if isinstance(resource, dict):
        return units(sum(map(ticks, resource.values()))), resource or None
    return resource, None


def option_of(usv: str, duration: float, resource: Any) -> Option:
    return Option(usv, duration, *_total_and_parts(resource))


def task_of(resource: Any = None, **others: Any) -> Task:
    total, parts = _total_and_parts(resource)
    return Task(resource=total, parts=parts, **others)


def _setting_schemas() -> dict[str, Any]:
    schemas: dict[str, Any] = {setting.name: {"type": "boolean"} for setting in fields(Settings)}
    schemas.update({name: {"enum": list(choices)} for name, choices in CHOICES.items()})
    for json_type, ranges in (("integer", WHOLE_RANGES), ("number", REAL_RANGES)):
        for name, (least, most) in ranges.items():
            schemas[name] = {"type": json_type, "minimum": least, "maximum": most}
    schemas["wait_slack"] = {"type": ["string", "number"]}
    return {"type": "object", "properties": schemas, "additionalProperties": False}


_ID = "Text or a number, kept as typed."
_DURATION = "Duration, Durations, Execution duration, Execution time, Processing time"
_RESOURCE = "Resource, Resources, Resource consumption, Total resource consumption, Resource use, RC"

USV = Record(
    Usv,
    Key("id", kinds.ID, _ID, "USV, USV id, USV no, Boat, Vessel", required=True),
    Key("name", kinds.TEXT, "Shown beside its id.", "Name, USV name"),
    Key("limits", by_name(kinds.RANGE), "[lower, upper] for each capability."),
    Key("position", kinds.POSITION, "Where it starts.", "Position"),
    Key("speed", kinds.SPEED, "Knots in calm water.", "Speed"),
    Key("transit_resource", kinds.RATE, "Resource used per time unit under way.", "Transit resource"),
    Key("ready", kinds.MOMENT, "When it can first leave.", "Ready, Ready time"),
    Key("endurance", kinds.RESOURCE, "It may spend endurance × (1 − reserve).", "Endurance"),
    Key("reserve", kinds.SHARE, "The share of its endurance that it keeps; 0.2 by default.", "Reserve"),
    Key(
        "max_sea_state",
        kinds.SEA_STATE,
        "It takes no task in a rougher sea.",
        "Max sea state, Maximum sea state",
    ),
)
OPTION = Record(
    Option,
    Key("usv", kinds.ID, "Who can do the task.", "Available USVs, Eligible USVs", required=True),
    Key("duration", kinds.TIME, "How long it takes that USV.", _DURATION, required=True),
    Key("resource", kinds.RESOURCE_OR_PARTS, "A number, or named parts to sum.", _RESOURCE, required=True),
    make=option_of,
)
TASK = Record(
    Task,
    Key("id", kinds.ID, _ID, "Task, Task id, Task no, Task number", required=True),
    Key("name", kinds.TEXT, "Shown beside its id.", "Name, Task name, Task content"),
    Key("after", kinds.IDS, "Tasks that must end before this one starts.", "Predecessors, Depends on"),
    Key("options", list_of(OPTION.kind, as_short_list), "Who can do it, and at what cost."),
    Key("demand", by_name(kinds.AMOUNT), "What it needs of each capability."),
    Key("duration", kinds.TIME, "Without options: its duration on any USV that meets the demand.", _DURATION),
    Key("resource", kinds.RESOURCE_OR_PARTS, "Without options: its use; else the summed demand.", _RESOURCE),
    Key("position", kinds.POSITION, "Where the work is.", "Position"),
    Key("release", kinds.MOMENT, "Earliest start.", "Release, Release time, Earliest start"),
    Key("deadline", kinds.MOMENT, "Latest end.", "Deadline, Latest end, Due"),
    Key("sea_state", kinds.SEA_STATE, "Here, in place of the scenario's.", "Sea state"),
    make=task_of,
)
SWITCH = Record(
    Switch,
    Key("from", kinds.ID, "The task before.", "From, From task, Source", required=True, field="source"),
    Key("to", kinds.ID, "The task after.", "To, To task, Target", required=True, field="target"),
    Key("time", kinds.TIME, "The time between them.", "Time, Switching time, Switch time", required=True),
    Key("usv", kinds.ID, "For this USV alone.", "USV"),
)

_USV = Key("usv", kinds.ID, required=True)
_SLOT = Record(
    Slot,
    Key("task", kinds.ID, required=True),
    _USV,
    *(Key(name, kinds.TOTAL, required=True) for name in ("start", "end", "resource")),
    *(Key(name, kinds.TOTAL) for name in ("depart", "arrive", "transit_resource")),
)
_PASSAGE = Record(
    Passage,
    _USV,
    *(Key(name, kinds.TOTAL, required=True) for name in ("depart", "arrive")),
    Key("position", kinds.POSITION, required=True),
    Key("resource", kinds.TOTAL),
    Key("sea_state", kinds.SEA_STATE),
)
PROGRESS = Record(
    Progress,
    Key("now", kinds.TOTAL, "No other task starts before this."),
    Key("started", list_of(_SLOT.kind), "Finished and running work."),
    Key("abandoned", list_of(_SLOT.kind), "Work that was broken off, with what it had cost."),
    Key("passages", list_of(_PASSAGE.kind), "Sailing outside started tasks."),
    Key("lost", by_name(kinds.TOTAL, str), "When each lost USV was lost, by id."),
)

SCENARIO = Record(
    Scenario,
    Key("name", kinds.TEXT, "The file's name by default.", "Name"),
    Key("time_unit", kinds.TIME_UNIT, "The unit of every time; min by default.", "Time unit"),
    Key(
        "solver",
        by_name(kinds.ANYTHING)._replace(schema=_setting_schemas()),
        "Search settings; command-line options win.",
    ),
    Key("sea_state", kinds.SEA_STATE, "From 1 (calm, the default) to 5.", "Sea state"),
    Key(
        "speed_factors",
        kinds.FACTORS,
        "The share of its speed that a USV makes, by sea state.",
        "Speed factors",
    ),
    Key("usvs", list_of(USV.kind), "The fleet.", required=True),
    Key("tasks", list_of(TASK.kind), "The work, in any order.", required=True),
    Key("switching", list_of(SWITCH.kind), "Time between two tasks in a row on one USV."),
    Key("progress", PROGRESS.kind, "What has already happened; written by mrtas replan."),
)


def json_schema() -> dict[str, Any]:
    schema = SCENARIO.kind.schema
    schema["properties"]["format"] = {"const": FORMAT, "description": "The version of this format."}
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", "title": "mrtas scenario", **schema}


def schema_text() -> str:
    return json.dumps(json_schema(), indent=2, ensure_ascii=False) + "\n"
