"""From validated entries to the model's tasks, USVs, switching times and progress."""

from collections.abc import Container, Mapping
from typing import Any

from mrtas_cli.formats.values import ids_in
from mrtas_cli.model.geo import Position
from mrtas_cli.model.plan import Slot
from mrtas_cli.model.progress import Passage, Progress
from mrtas_cli.model.scenario import Option, Switch, Task, Usv
from mrtas_cli.model.units import ticks, units

Keys = Mapping[str, Any]


def usv_of(entry: Keys) -> Usv:
    """`entry` has been validated as `schema.UsvEntry`."""
    return Usv(**_with_position(entry))


def task_of(entry: Keys, known: Container[str] = ()) -> Task:
    """`entry` has been validated as `schema.TaskEntry`. `known` task ids are never split at a comma."""
    keys = _with_position(entry)
    keys["after"] = predecessors_in(entry.get("after", ()), known)
    keys["options"] = tuple(
        Option(option["usv"], option["duration"], *_total_and_parts(option["resource"]))
        for option in entry.get("options", ())
    )
    if "resource" in entry:
        keys["resource"], keys["parts"] = _total_and_parts(entry["resource"])
    return Task(**keys)


def predecessors_in(typed: list[str], known: Container[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(other for text in typed for other in ids_in(text, known)))


def switch_of(entry: Keys) -> Switch:
    return Switch(entry["from"], entry["to"], entry["time"], entry.get("usv"))


def progress_of(entry: Keys) -> Progress:
    return Progress(
        now=entry.get("now", 0),
        started=tuple(Slot(**slot) for slot in entry.get("started", ())),
        abandoned=tuple(Slot(**slot) for slot in entry.get("abandoned", ())),
        passages=tuple(Passage(**_with_position(passage)) for passage in entry.get("passages", ())),
        lost=entry.get("lost", {}),
    )


def _with_position(entry: Keys) -> dict[str, Any]:
    return {**entry, "position": Position(**entry["position"])} if "position" in entry else dict(entry)


def _total_and_parts(resource: float | dict[str, float]) -> tuple[float, dict[str, float] | None]:
    if isinstance(resource, dict):
        return units(sum(map(ticks, resource.values()))), resource or None
    return resource, None
