"""Every key of a scenario, defined once for validation and for the JSON Schema that editors use."""

from dataclasses import fields
from typing import Annotated, Any, Required

from pydantic import BeforeValidator, ConfigDict, TypeAdapter, with_config
from typing_extensions import TypedDict

from mrtas_cli.formats import fields as kind
from mrtas_cli.formats.fields import IS_LIST, IS_NAMED, IS_SHORT_LIST, about, keys_of
from mrtas_cli.formats.positions import split_position
from mrtas_cli.formats.save import FORMAT
from mrtas_cli.model.settings import CHOICES, REAL_RANGES, WHOLE_RANGES, Settings

closed = with_config(ConfigDict(extra="forbid"))


@closed
class PositionKeys(TypedDict):
    lat: Annotated[kind.Latitude, about("Decimal degrees, north positive; or as 54°30.0'N.")]
    lon: Annotated[kind.Longitude, about("Decimal degrees, east positive; or as 10°15.0'W.")]


PositionEntry = Annotated[
    PositionKeys,
    keys_of(PositionKeys),
    BeforeValidator(
        lambda typed: split_position(typed) if isinstance(typed, str) else typed,
        json_schema_input_type=PositionKeys | str,
    ),
]


@closed
class UsvKeys(TypedDict, total=False):
    id: Required[Annotated[kind.Id, about("Text or a number, kept as typed.")]]
    name: kind.Text
    limits: Annotated[dict[str, kind.Range], IS_NAMED, about("[lower, upper] for each capability.")]
    position: Annotated[PositionEntry, about("Where it starts.")]
    speed: Annotated[kind.Positive, about("Knots in calm water.")]
    transit_resource: Annotated[kind.Rate, about("Resource used per time unit under way.")]
    ready: Annotated[kind.Amount, about("When it can first leave.")]
    endurance: Annotated[kind.Amount, about("It may spend endurance × (1 − reserve).")]
    reserve: Annotated[kind.Share, about("The share of its endurance that it keeps; 0.2 by default.")]
    max_sea_state: Annotated[kind.SeaState, about("It takes no task in a rougher sea.")]


@closed
class OptionKeys(TypedDict):
    usv: kind.Id
    duration: kind.Amount
    resource: Annotated[kind.Resource, about("A number, or named parts that are summed.")]


@closed
class TaskKeys(TypedDict, total=False):
    id: Required[Annotated[kind.Id, about("Text or a number, kept as typed.")]]
    name: kind.Text
    after: Annotated[kind.Ids, about("Tasks that must end before this one starts.")]
    options: Annotated[
        list[Annotated[OptionKeys, keys_of(OptionKeys)]],
        IS_SHORT_LIST,
        about("Who can do it, and at what cost."),
    ]
    demand: Annotated[kind.Amounts, about("What it needs of each capability.")]
    duration: Annotated[kind.Amount, about("Without options: its duration on any USV that meets the demand.")]
    resource: Annotated[kind.Resource, about("Without options: its resource use; else the summed demand.")]
    position: Annotated[PositionEntry, about("Where the work is.")]
    release: Annotated[kind.Amount, about("Earliest start.")]
    deadline: Annotated[kind.Amount, about("Latest end.")]
    sea_state: Annotated[kind.SeaState, about("Here, in place of the scenario's.")]


SwitchKeys = TypedDict(
    "SwitchKeys",
    {"from": Required[kind.Id], "to": Required[kind.Id], "time": Required[kind.Amount], "usv": kind.Id},
    total=False,
)
closed(SwitchKeys)


@closed
class SlotKeys(TypedDict, total=False):
    task: Required[kind.Id]
    usv: Required[kind.Id]
    start: Required[kind.Total]
    end: Required[kind.Total]
    resource: Required[kind.Total]
    depart: kind.Total
    arrive: kind.Total
    transit_resource: kind.Total


@closed
class PassageKeys(TypedDict, total=False):
    usv: Required[kind.Id]
    depart: Required[kind.Total]
    arrive: Required[kind.Total]
    position: Required[PositionEntry]
    resource: kind.Total
    sea_state: kind.SeaState


Slots = Annotated[list[Annotated[SlotKeys, keys_of(SlotKeys)]], IS_LIST]


@closed
class ProgressKeys(TypedDict, total=False):
    now: Annotated[kind.Total, about("No other task starts before this.")]
    started: Annotated[Slots, about("Finished and running work.")]
    abandoned: Annotated[Slots, about("Work that was broken off, with what it had cost.")]
    passages: Annotated[
        list[Annotated[PassageKeys, keys_of(PassageKeys)]], IS_LIST, about("Sailing outside started tasks.")
    ]
    lost: Annotated[dict[str, kind.Total], about("When each lost USV was lost, by id.")]


UsvEntry = Annotated[UsvKeys, keys_of(UsvKeys)]
TaskEntry = Annotated[TaskKeys, keys_of(TaskKeys)]
SwitchEntry = Annotated[SwitchKeys, keys_of(SwitchKeys)]
ProgressEntry = Annotated[ProgressKeys, keys_of(ProgressKeys)]
# Each is validated apart, so that a fault in one entry hides none in another.
_SECTIONS = {"usvs": list[UsvEntry], "tasks": list[TaskEntry], "switching": list[SwitchEntry]}
Section = Annotated[list[Any], IS_LIST]


@closed
class ScenarioKeys(TypedDict, total=False):
    name: kind.Text
    usvs: Required[Annotated[Section, about("The fleet.")]]
    tasks: Required[Annotated[Section, about("The work, in any order.")]]
    format: Annotated[Any, about("The version of this format.")]
    time_unit: Annotated[kind.Unit, about("The unit of every time; min by default.")]
    solver: Annotated[dict[str, Any], IS_NAMED, about("Search settings; command-line options win.")]
    sea_state: Annotated[kind.SeaState, about("From 1 (calm, the default) to 5.")]
    speed_factors: Annotated[
        kind.SpeedFactors, about("The share of its speed that a USV makes, by sea state.")
    ]
    switching: Annotated[Section, about("Time between two tasks in a row on one USV.")]
    progress: Annotated[Any, about("What has already happened; written by mrtas replan.")]


ScenarioEntry = Annotated[ScenarioKeys, keys_of(ScenarioKeys)]


def json_schema() -> dict[str, Any]:
    schema = TypeAdapter(ScenarioEntry).json_schema()
    properties, definitions = schema["properties"], {}
    for key, section in {**_SECTIONS, "progress": ProgressEntry}.items():
        part = TypeAdapter(section).json_schema()
        definitions.update(part.pop("$defs"))
        properties[key].update(part)
    properties["format"]["const"] = FORMAT
    properties["solver"].update(properties=_setting_schemas(), additionalProperties=False)
    for mapping in (schema, properties["progress"], *definitions.values()):
        mapping["patternProperties"] = {r"^(x-|\$)": {}}
    dialect = "https://json-schema.org/draft/2020-12/schema"
    return {"$schema": dialect, **schema, "title": "mrtas scenario", "$defs": definitions}


def _setting_schemas() -> dict[str, Any]:
    schemas: dict[str, Any] = {setting.name: {"type": "boolean"} for setting in fields(Settings)}
    schemas.update({name: {"enum": list(choices)} for name, choices in CHOICES.items()})
    for json_type, ranges in (("integer", WHOLE_RANGES), ("number", REAL_RANGES)):
        for name, (least, most) in ranges.items():
            schemas[name] = {"type": json_type, "minimum": least, "maximum": most}
    return schemas
