"""Every key of a scenario, declared once. Reading, saving, tables, events and the JSON Schema follow."""

import json
from collections.abc import Callable, Mapping
from dataclasses import fields, replace
from typing import Any

from mrtas_cli.formats.values import Context, kinds
from mrtas_cli.formats.values.containers import Kind, ValueErrors, as_short_list, by_name, list_of
from mrtas_cli.formats.values.records import Key, Record
from mrtas_cli.mission.progress import Passage, Progress
from mrtas_cli.mission.scenario import Haven, Option, Scenario, Switch, Task, Usv
from mrtas_cli.mission.stops import Boarding, Call, Return, Share, Slot
from mrtas_cli.mission.units import ticks, units
from mrtas_cli.mission.urgency import PerPerson
from mrtas_cli.settings.settings import CHOICES, REAL_RANGES, SHARES, WHOLE_RANGES, Settings

NEWEST_FORMAT = 3


def _total_and_parts(resource: Any) -> tuple[Any, dict[str, float] | None]:
    if isinstance(resource, dict):
        return units(sum(map(ticks, resource.values()))), resource or None
    return resource, None


def option_of(usv: str, duration: float = 0, resource: Any = 0) -> Option:
    return Option(usv, duration, *_total_and_parts(resource))


def task_of(resource: Any = None, urgency: float | PerPerson | None = None, **others: Any) -> Task:
    total, parts = _total_and_parts(resource)
    task = Task(resource=total, parts=parts, **others)
    if task.duration is None and not task.options and task.has_track:
        task = replace(task, duration=0)
    return task if urgency is None else task.with_urgency(urgency)


def _share_of(task: str, usv: str, persons: int, start: float | None = None) -> Share | Boarding:
    return Share(task, usv, persons) if start is None else Boarding(task, usv, start, persons)


def _setting_schemas() -> dict[str, Any]:
    schemas: dict[str, Any] = {setting.name: {"type": "boolean"} for setting in fields(Settings)}
    schemas.update({name: {"enum": list(choices)} for name, choices in CHOICES.items()})
    for json_type, ranges in (("integer", WHOLE_RANGES), ("number", REAL_RANGES)):
        for name, (least, most) in ranges.items():
            schemas[name] = {"type": json_type, "minimum": least, "maximum": most}
    for name in (*SHARES, "time_limit", "max_mct", "max_rc"):
        schemas[name]["type"] = ["number", "string"]
    return {"type": "object", "properties": schemas, "additionalProperties": False}


_ID = "A short name or a number of its own, by which others refer to it."
_NAME = "A longer name, which is shown beside its id."
_DURATION = "Duration, Durations, Execution duration, Execution time, Processing time, 作业时间, 执行时间"
_RESOURCE = (
    "Resource, Resources, Resource consumption, Total resource consumption, Resource use, RC, 资源消耗"
)

USV = Record(
    Usv,
    Key("id", kinds.ID, _ID, "USV, USV id, USV no, Boat, Vessel, 无人艇, 无人船", required=True),
    Key("name", kinds.TEXT, _NAME, "Name, USV name, 名称"),
    Key("limits", by_name(kinds.RANGE), "[lower, upper] for each capability."),
    Key("position", kinds.POSITION, "Where it starts.", "Position, 位置"),
    Key("speed", kinds.SPEED, "Its speed in calm water, in knots unless a unit is given.", "Speed, 航速"),
    Key(
        "transit_resource",
        kinds.RATE,
        "What it uses under way, such as 18 L/h. A figure with no unit is for each time unit.",
        "Transit resource, 航行消耗",
    ),
    Key("ready", kinds.EARLIEST, "When it can first leave.", "Ready, Ready time, 就绪时间"),
    Key(
        "endurance",
        kinds.RESOURCE,
        "The fuel or energy that it holds. It may spend all but its reserve.",
        "Endurance, 续航",
    ),
    Key(
        "reserve",
        kinds.SHARE,
        "The share of its endurance that it keeps; 0.2 by default.",
        "Reserve, 储备比例",
    ),
    Key(
        "max_sea_state",
        kinds.SEA_STATE,
        "The roughest sea in which it takes a task, from 1 (calm) to 5.",
        "Max sea state, Maximum sea state, 最大海况",
    ),
    Key(
        "type",
        kinds.WORD,
        "A word such as tug. Wherever USVs are listed, a type stands for all its boats.",
        "Type, Boat type, USV type, Vessel type, Class, 船型",
        since=2,
    ),
    Key(
        "end",
        kinds.END,
        "Where it must finish: a position, a haven, or start.",
        "End, End position, Return to, Returns to, End at, 返回",
        since=2,
    ),
    Key(
        "until",
        kinds.MOMENT,
        "It has finished, and reached its end, by this time.",
        "Until, Available until, Back by, Return by, 最晚返港",
        since=2,
    ),
    Key(
        "capacity",
        kinds.COUNT,
        "The persons that it holds; no limit by default.",
        "Capacity, Seats, Max persons, Max people, Survivor capacity, 载客",
        since=2,
    ),
)
OPTION = Record(
    Option,
    Key(
        "usv",
        kinds.USVS,
        "Who can do it: a USV, a type, or several.",
        "Available USVs, Eligible USVs, 可用无人艇",
        required=True,
    ),
    Key("duration", kinds.TIME, "How long it takes that USV.", _DURATION, required=True),
    Key(
        "resource",
        kinds.RESOURCE_OR_PARTS,
        "The fuel, energy or cost of the work itself. It may be given in named parts, which are summed.",
        _RESOURCE,
        required=True,
        if_missing="Add it. Give 0 if the work costs nothing.",
    ),
    make=option_of,
)
_OPTION_ON_TRACK = Record(
    Option, *(replace(key, required=name == "usv") for name, key in OPTION.keys.items()), make=option_of
)
TRACK_KEYS = ("to", "via", "search")


class TaskRecord(Record):
    """The options of a task with a track may leave out their figures, since the track has its own."""

    def __init__(self, model: Any, *keys: Key, make: Callable[..., Any] | None = None) -> None:
        super().__init__(model, *keys, make=make)
        options = replace(self.keys["options"], kind=list_of(_OPTION_ON_TRACK.kind, as_short_list))
        self._with_track = Record(model, *(self.keys | {"options": options}).values())

    @property
    def kind(self) -> Kind:
        figures = {"items": {"required": OPTION.kind.schema["required"]}}
        unless_on_track = {
            "if": {"anyOf": [{"required": [key]} for key in TRACK_KEYS]},
            "else": {"properties": {"options": figures}},
        }
        return super().kind._replace(schema=self._with_track.kind.schema | unless_on_track)

    def gather(self, typed: Any, context: Context) -> tuple[dict[str, Any], ValueErrors]:
        values, errors = super().gather(typed, context)
        if errors and any(values.get(key) or _is_faulty(key, errors) for key in TRACK_KEYS):
            return self._with_track.gather(typed, context)
        return values, errors


def _is_faulty(key: str, errors: ValueErrors) -> bool:
    return any(trail[:1] == (key,) for trail, _ in errors)


TASK = TaskRecord(
    Task,
    Key("id", kinds.ID, _ID, "Task, Task id, Task no, Task number, 任务", required=True),
    Key("name", kinds.TEXT, _NAME, "Name, Task name, Task content, 名称, 任务名称"),
    Key(
        "after",
        kinds.IDS,
        "Tasks that must end before this one starts.",
        "Predecessors, Depends on, 前置任务",
    ),
    Key("options", list_of(OPTION.kind, as_short_list), "Who can do it, and at what cost."),
    Key("demand", by_name(kinds.AMOUNT), "What it needs of each capability."),
    Key("duration", kinds.TIME, "Without options: its duration on any USV that meets the demand.", _DURATION),
    Key("resource", kinds.RESOURCE_OR_PARTS, "Without options: its use; else the summed demand.", _RESOURCE),
    Key("position", kinds.POSITION, "Where the work is.", "Position, 位置"),
    Key(
        "release",
        kinds.EARLIEST,
        "The task starts no earlier than this.",
        "Release, Release time, Earliest start, 最早开始",
    ),
    Key(
        "deadline",
        kinds.MOMENT,
        "The task must have ended by this time.",
        "Deadline, Latest end, Due, 最晚完成",
    ),
    Key(
        "sea_state",
        kinds.SEA_STATE,
        "The sea state here, from 1 (calm) to 5, if it differs from the mission's.",
        "Sea state, 海况",
    ),
    Key(
        "persons",
        kinds.COUNT,
        "How many persons are taken on board by the end of the task.",
        "People, Persons, Survivors, Casualties, Pax, 人数",
        since=2,
    ),
    Key(
        "boarding",
        kinds.BOARDING,
        "The time to take one person on board. With it, USVs share the persons in any number of visits.",
        "Boarding, Boarding time, Time per person, 每人登船时间",
        since=3,
    ),
    Key(
        "land_at",
        kinds.HAVENS,
        "The only havens at which its persons may be landed.",
        "Land at, 上岸地点",
        since=3,
    ),
    Key("land_by", kinds.MOMENT, "Its persons are landed by this time.", "Land by, 最晚上岸", since=3),
    Key(
        "urgency",
        kinds.URGENCY,
        "Low, normal, high or critical, for each person. Or the whole task's weight; by default its persons.",
        "Urgency, 紧急程度",
        since=2,
    ),
    Key(
        "lifesaving",
        kinds.FLAG,
        "Whether it comes before all other work. By default, a task with persons and an urgency does.",
        "Lifesaving, Life saving, 人命救助",
        since=3,
    ),
    Key(
        "optional",
        kinds.FLAG,
        "Whether it may be left undone to keep a hard limit.",
        "Optional, 可选",
        since=2,
    ),
    Key(
        "team",
        kinds.TEAM,
        "How many USVs do it together, or an id or type for each member.",
        "Boats needed, Team, Team size, USVs needed, Boats required, 所需船数",
        since=2,
    ),
    Key(
        "spread",
        kinds.SPREAD,
        "For mrtas risk, the standard deviation of its duration as a share of the mean, such as 30%.",
        "Spread, Duration spread, 时长波动",
        since=3,
    ),
    Key(
        "to",
        kinds.TRACK_END,
        "Where the work ends, as a tow does: a position or a haven.",
        "Tow to, 拖至",
        since=3,
    ),
    Key(
        "via",
        kinds.POINTS,
        "Positions that the work passes, in order. In text, put semicolons between them.",
        "Via, 途经点",
        since=3,
    ),
    Key("search", kinds.SEARCH.kind, "An expanding square about its position.", since=3),
    Key(
        "work_speed",
        kinds.SPEED,
        "The most knots that a USV makes along the tow, survey or search.",
        "Work speed, 作业航速",
        since=3,
    ),
    Key(
        "drift",
        kinds.DRIFT,
        "The target's speed and the direction toward which it goes, such as 1.2 kn 170°.",
        "Drift, 漂移",
        since=3,
    ),
    Key(
        "seen",
        kinds.SIGHTING,
        "When a drifting target was at its position. It may lie before the start.",
        "Seen, 发现时间",
        since=3,
    ),
    Key("from_usv", kinds.ID, "The lost USV from which its persons are taken off.", since=3),
    Key("assigned", kinds.IDS, "The only USVs that may do it; set by the event assign.", since=3),
    make=task_of,
)
SWITCH = Record(
    Switch,
    Key("from", kinds.ID, "The task before.", "From, From task, Source, 从", required=True, field="source"),
    Key("to", kinds.ID, "The task after.", "To, To task, Target, 到", required=True, field="target"),
    Key(
        "time",
        kinds.TIME,
        "The time between them.",
        "Time, Switching time, Switch time, 切换时间",
        required=True,
    ),
    Key("usv", kinds.USVS, "For this USV or type alone.", "USV, 无人艇"),
)
HAVEN = Record(
    Haven,
    Key(
        "id",
        kinds.ID,
        "A short name for a place where persons are landed. No task may have the same.",
        "Haven, Haven id, 停靠点",
        required=True,
    ),
    Key("name", kinds.TEXT, _NAME, "Name, Haven name, 名称"),
    Key("position", kinds.POSITION, "Where persons are landed.", "Position, 位置", required=True),
    Key("time", kinds.TIME, "How long a call takes.", "Time, Call time, Landing time, Turnaround, 靠泊时间"),
    Key(
        "refuels",
        kinds.FLAG,
        "Whether a call restores a USV's endurance.",
        "Refuels, Refuel, Recharges, 可加油",
    ),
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
_LEG = (
    *(Key(name, kinds.TOTAL, required=True) for name in ("depart", "arrive")),
    Key("transit_resource", kinds.TOTAL),
)
_CALL = Record(
    Call, Key("haven", kinds.ID, required=True), _USV, _SLOT.keys["start"], _SLOT.keys["end"], *_LEG
)
_RETURN = Record(Return, _USV, *_LEG)
_SHARE = Record(
    Share,
    _SLOT.keys["task"],
    _USV,
    Key("start", kinds.TOTAL, "For a task with boarding, the start of the visit."),
    Key("persons", kinds.COUNT, required=True),
    make=_share_of,
)
PROGRESS = Record(
    Progress,
    Key("now", kinds.TOTAL, "No other task starts before this."),
    Key("started", list_of(_SLOT.kind), "Finished and running work."),
    Key("abandoned", list_of(_SLOT.kind), "Work that was broken off, with what it had cost."),
    Key("passages", list_of(_PASSAGE.kind), "Sailing outside started tasks."),
    Key("lost", by_name(kinds.TOTAL, str), "When each lost USV was lost, by id."),
    Key("calls", list_of(_CALL.kind), "Calls at havens that have begun.", since=2),
    Key("returns", list_of(_RETURN.kind), "Finished legs to a USV's end.", since=2),
    Key(
        "shares",
        list_of(_SHARE.kind._replace(write=lambda share: share._asdict())),
        "The persons that each member of a started team takes, and each started visit to a crowd.",
        since=2,
    ),
)

SCENARIO = Record(
    Scenario,
    Key("name", kinds.TEXT, "The mission's name; the file's name by default.", "Name, 名称"),
    Key("time_unit", kinds.TIME_UNIT, "The unit of every time; min by default.", "Time unit, 时间单位"),
    Key(
        "resource_unit",
        kinds.WORD,
        "The unit of every resource, such as L or kWh.",
        "Resource unit, 资源单位",
        since=2,
    ),
    Key(
        "start",
        kinds.START,
        "Sets the clock: 14:30, or 2026-03-02 14:30+01:00.",
        "Start, Start time, Mission start, 开始时间",
        since=2,
    ),
    Key(
        "coast",
        kinds.WORD._replace(write=lambda coast: str(coast.path.absolute())),
        "A GeoJSON file of land and waters to keep out of, relative to the scenario.",
        "Coast, Coastline, 海岸线",
        since=2,
    ),
    Key(
        "clearance",
        kinds.LENGTH,
        "Metres to keep from the coast; 100 by default.",
        "Clearance, 离岸距离",
        since=2,
    ),
    Key(
        "solver",
        by_name(kinds.ANYTHING)._replace(schema=_setting_schemas()),
        "Search settings; command-line options win.",
    ),
    Key("sea_state", kinds.SEA_STATE, "The sea state, from 1 (calm, the default) to 5.", "Sea state, 海况"),
    Key(
        "speed_factors",
        kinds.FACTORS,
        "The share of its speed that a USV makes: five figures, one for each sea state.",
        "Speed factors, 航速系数",
    ),
    Key("usvs", list_of(USV.kind), "The fleet.", required=True),
    Key("havens", list_of(HAVEN.kind), "Where persons are landed, and USVs may refuel.", since=2),
    Key("tasks", list_of(TASK.kind), "The work, in any order.", required=True),
    Key("switching", list_of(SWITCH.kind), "Time between two tasks in a row on one USV."),
    Key("progress", PROGRESS.kind, "What has already happened; written by mrtas replan."),
)


def format_of(scenario: Scenario) -> int:
    """The first format that holds this scenario, so that the oldest mrtas that can read it will."""
    return max(
        _format_of_solver(scenario.solver),
        SCENARIO.format_of([scenario]),
        USV.format_of(scenario.usvs),
        TASK.format_of(scenario.tasks),
        HAVEN.format_of(scenario.havens),
        SWITCH.format_of(scenario.switching),
        PROGRESS.format_of([scenario.progress] if scenario.progress else []),
    )


def _format_of_solver(solver: Mapping[str, Any]) -> int:
    if "mutation" in solver or "margin" in solver:
        return 3
    if "allow_late" in solver or "wait_slack" in solver or solver.get("focus") == "leanest":
        return 2
    return 1


def json_schema() -> dict[str, Any]:
    schema = SCENARIO.kind.schema
    schema["properties"]["format"] = {
        "enum": [*range(1, NEWEST_FORMAT + 1)],
        "description": "The version of this format.",
    }
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", "title": "mrtas scenario", **schema}


def schema_text() -> str:
    return json.dumps(json_schema(), indent=2, ensure_ascii=False) + "\n"
