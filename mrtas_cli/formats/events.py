"""Reads an events file: the time `now`, and what has happened. Whether it can apply is not judged here."""

import os
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from mrtas_cli.formats import keys as scenario_keys
from mrtas_cli.formats.document import Document, Entry, Place
from mrtas_cli.formats.files import bundled_file, is_events_file, label_of, read_bytes
from mrtas_cli.formats.parsers.yaml_nodes import parse_yaml
from mrtas_cli.formats.text import Note, decode_text, ignore
from mrtas_cli.formats.values import NONE_MARKS, BadValue, Context, key_of, kinds, quoted, suggestion
from mrtas_cli.formats.values.records import Key, Record, as_short_list, list_of
from mrtas_cli.model import events as model
from mrtas_cli.model.faults import Fault, InputError
from mrtas_cli.model.scenario import Scenario

_EXAMPLE = "Write `now: 35`, and under `events:` a line for each, such as `- usv_lost: 2`."


class _Shape(NamedTuple):
    """A value that is no mapping stands for the first key. `synonyms` maps other keys to the record's."""

    record: Record
    spellings: str
    synonyms: dict[str, str]


def _shape(spellings: str, *keys: Key, **synonyms: str) -> _Shape:
    first = keys[0].name
    return _Shape(Record(dict, *keys), spellings, {"id": first, f"{first}s": first, **synonyms})


def _as_deadline(typed: object, context: Context) -> Any:
    is_lifted = isinstance(typed, str) and typed.lower() in NONE_MARKS
    return None if is_lifted else kinds.MOMENT.read(typed, context)


_TASKS, _USVS = Key("task", kinds.IDS, required=True), Key("usv", kinds.IDS, required=True)
_WORK = Record(dict, replace(_TASKS, kind=kinds.ID), *[*scenario_keys.OPTION.keys.values()][1:])
_FILE = Record(dict, Key("now", kinds.MOMENT, required=True), Key("events", kinds.ANYTHING))
KINDS = {
    "delay": _shape(
        "delayed delay_task task_delay task_delayed", _TASKS, Key("by", kinds.TIME, required=True), delay="by"
    ),
    "add_task": _shape(
        "add new_task task_added", *scenario_keys.TASK.keys.values(), Key("before", kinds.IDS), task="id"
    ),
    "cancel": _shape("cancelled canceled cancel_task task_cancelled task_canceled remove_task", _TASKS),
    "abort": _shape("aborted abort_task task_aborted", _TASKS),
    "deadline": _shape(
        "move_deadline set_deadline new_deadline",
        _TASKS,
        Key("to", kinds.MOMENT._replace(read=_as_deadline), required=True),
        deadline="to",
        at="to",
    ),
    "usv_lost": _shape("lost lose_usv lost_usv remove_usv", _USVS),
    "usv_joins": _shape(
        "join joins usv_join usv_joined add_usv new_usv usv_added",
        *scenario_keys.USV.keys.values(),
        Key("like", kinds.ID),
        Key("options", list_of(_WORK.kind, as_short_list)),
        usv="id",
        tasks="options",
        same_as="like",
    ),
    "sea_state": _shape(
        "sea weather set_sea_state sea_state_change sea_state_changes sea_state_changed",
        Key("state", kinds.SEA_STATE, required=True),
        Key("task", kinds.IDS),
        **dict.fromkeys(("sea_state", "to", "value", "level"), "state"),
        **dict.fromkeys(("tasks", "id"), "task"),
    ),
}
KIND_OF = {spelling: name for name, found in KINDS.items() for spelling in (name, *found.spellings.split())}


def load_events(source: str | Path, scenario: Scenario, note: Note = ignore) -> model.Events:
    """From a file, a bundled name or standard input (`-`). Raises `InputError` with every fault.

    `scenario` serves to tell an id with a comma or a space in it from a list.
    """
    label = label_of(source)
    bundled = bundled_file(str(source))
    if bundled and is_events_file(bundled) and not os.path.isfile(source):  # noqa: PTH113 (pathlib's raises)
        note(f"Using the bundled events {bundled.name}.")
        source = bundled
    document = parse_yaml(decode_text(read_bytes(source), label, note), label)
    if document.root is None:
        raise InputError(Fault("the file is empty", _EXAMPLE, label))
    if not isinstance(document.root, dict) or document.at(("usvs",)):
        raise InputError(Fault("this is no events file", _EXAMPLE, label))

    bodies = [found for item, place in _items(document) if (found := _event_body(document, item, place))]
    new_ids = (body.id_at((name, "id")) for name, body in bodies)
    context = Context({*scenario.task_by_id, *scenario.usv_by_id, *filter(None, new_ids)})
    outline, _ = document.read(_FILE, (), context)
    events: list[model.Event] = []
    for name, body in bodies:
        keys, is_whole = body.read(KINDS[name].record, (name,), context)
        if is_whole and (fault := _omission(name, keys)):
            body.fault((name,), *fault)
        elif is_whole:
            events += _events(name, keys, body.where((name,)))
    document.raise_faults()
    return model.Events(outline["now"], tuple(events), document.where(("now",)))


def _place_of(container: Any, key: str | int, otherwise: Place) -> Place:
    return (getattr(container, "places", None) or {}).get(key, otherwise)


def _items(document: Document) -> Iterator[tuple[Any, Place]]:
    """Each event as typed, and its line. Without dashes, each key of `events` is one."""
    typed = document.at(("events",))
    line = next(
        (_place_of(document.root, key, None) for key in document.root if key_of(key) == "events"), None
    )
    if isinstance(typed, list):
        yield from ((item, _place_of(typed, at, line)) for at, item in enumerate(typed) if item is not None)
    elif isinstance(typed, dict):
        yield from (({key: value}, _place_of(typed, key, line)) for key, value in typed.items())
    elif typed is not None:
        yield typed, line


def _event_body(document: Document, item: Any, line: Place) -> tuple[str, Document] | None:
    """An event's kind, and a document that holds its keys under that name. Both share their faults."""
    where = document.locate(line)
    if not isinstance(item, dict) or not item:
        remedy = "Write its kind, a colon and a space, then the rest, such as `- usv_lost: 2`."
        document.report(Fault(f"{quoted(item)} is no event", remedy, where))
        return None
    # Either `delay: ...` or `type: delay` gives the kind.
    tag = next((key for key in item if key_of(key) in ("type", "event", "kind")), None)
    head = tag or next((key for key in item if key_of(key) in KIND_OF), next(iter(item)))
    spelling = str(item[tag]) if tag else head
    if (name := KIND_OF.get(key_of(spelling))) is None:
        near = suggestion(key_of(spelling), KINDS, cutoff=0.75) or suggestion(key_of(spelling), KIND_OF, 0.75)
        remedy = near or f"Use one of: {', '.join(KINDS)}."
        document.report(Fault(f"there is no event {quoted(spelling)}", remedy, where))
        return None

    value = None if tag else item[head]
    first = next(iter(KINDS[name].record.keys))
    inner = value if isinstance(value, dict) else {} if value is None else {first: value}
    given = [(key, inner[key], _place_of(inner, key, line)) for key in inner]
    given += [(key, item[key], _place_of(item, key, line)) for key in item if key != head]
    root = Entry()
    root.put(name, _body(document, name, given), line)
    return name, replace(document, root=root)


def _body(document: Document, name: str, given: list[tuple[str, Any, Place]]) -> Entry:
    """An event's keys under the schema's names, whether they were typed inside it or beside it."""
    kind, body = KINDS[name], Entry()
    for spelling, value, line in given:
        key = kind.synonyms.get(key_of(spelling), key_of(spelling))
        if key in KIND_OF and key not in kind.record.keys:
            cause = f"{name} and {spelling} stand in one event"
            document.report(Fault(cause, "Start each event with a dash of its own.", document.locate(line)))
        elif key in body:
            body.put(key, BadValue("is given twice", "Keep one of them."), line)
        else:
            # Elsewhere an empty value counts as left out.
            body.put(key, "none" if key == "to" and value in (None, "", "-") else value, line)
    return body


def _omission(name: str, keys: dict[str, Any]) -> tuple[str, str] | None:
    if name == "add_task" and not keys.get("options") and "duration" not in keys:
        cause = f"add_task: task {keys['id']} has no options and no duration"
        return cause, "List the USVs that can do it, or give a duration to match it by demand."
    if name == "usv_joins":
        tasks = [work["task"] for work in keys.get("options", ())]
        if twice := next((task for task in tasks if tasks.count(task) > 1), None):
            return f"usv_joins: task {twice} is listed twice", "Keep one option for each task."
    for key, noun in (("task", "task"), ("usv", "USV")):
        if key in keys and not keys[key]:
            return f"{name} names no {noun}", "Give an id."
    return None


def _events(name: str, keys: dict[str, Any], where: str) -> list[model.Event]:
    """One event for each task or USV that is named."""
    tasks = keys.get("task", ())
    match name:
        case "delay":
            return [model.Delay(task, keys["by"], where) for task in tasks]
        case "cancel" | "abort":
            return [model.Cancel(task, name == "abort", where) for task in tasks]
        case "deadline":
            return [model.MoveDeadline(task, keys["to"], where) for task in tasks]
        case "sea_state":
            return [model.SeaState(keys["state"], tasks, where)]
        case "usv_lost":
            return [model.UsvLost(usv, where) for usv in keys["usv"]]
        case "add_task":
            before = keys.pop("before", ())
            return [model.AddTask(scenario_keys.TASK.make(**keys), before, where)]
        case _:
            like, work = keys.pop("like", None), keys.pop("options", ())
            options = {one.pop("task"): scenario_keys.OPTION.make(keys["id"], **one) for one in work}
            return [model.UsvJoins(scenario_keys.USV.make(**keys), options, like, frozenset(keys), where)]
