"""In a table of events, as in a scenario's tables, a task or USV may be named in any letter case."""

from collections.abc import Sequence
from typing import Any

from mrtas_cli.formats.document import Entry
from mrtas_cli.formats.tables.grid.sheets import text_of
from mrtas_cli.formats.tables.readers.ids import KnownNames
from mrtas_cli.formats.values import BadValue
from mrtas_cli.mission.scenario import Scenario

_TASK_KEYS = ("task", "before", "after")
_USV_KEYS = ("usv", "like", "from_usv")


def fleet_entries(scenario: Scenario) -> dict[str, Entry]:
    return {usv.id: Entry(name=usv.name, type=usv.type) for usv in scenario.usvs}


def resolve_names(events: Sequence[Entry], scenario: Scenario) -> None:
    """Put ids in place of the other spellings and the names in the events.

    This waits until all rows are read, since one event may name a task or USV that a later one adds.
    """
    names = {task.id: task.name for task in scenario.tasks}
    names |= {task: text_of(keys.get("name")) for task, keys in _added(events, "add_task").items()}
    tasks = KnownNames(names, ((name, task) for task, name in names.items() if name))
    usvs = KnownNames.of_fleet(_added(events, "usv_joins") | fleet_entries(scenario))
    known_for_key = dict.fromkeys(_TASK_KEYS, tasks) | dict.fromkeys(_USV_KEYS, usvs)
    for event in events:
        (keys,) = event.values()
        # An event of an unknown kind has no keys.
        if isinstance(keys, Entry):
            for key in keys.keys() & known_for_key.keys():
                keys[key] = _resolved(keys[key], known_for_key[key])


def _added(events: Sequence[Entry], kind: str) -> dict[str, Entry]:
    """The keys of each new task or USV, by its id."""
    return {text_of(event[kind]["id"]): event[kind] for event in events if "id" in event.get(kind, ())}


def _resolved(value: Any, known: KnownNames) -> Any:
    """What is not known stays as it was typed, for the fault that it will get."""
    if isinstance(value, list):
        # The list is changed in place, since it also knows the cell of each item.
        value[:] = map(known.one, value)
        return value
    if not isinstance(value, str):
        return value
    ids = known.listed(value)
    if isinstance(ids, BadValue) or not ids or not known.ids.issuperset(ids):
        return value
    return ids[0] if len(ids) == 1 else ids
