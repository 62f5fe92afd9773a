"""Reads an events file: the time `now`, and what has happened. Whether it can apply is not judged here."""

import os
from collections.abc import Container, Iterator
from functools import cache
from pathlib import Path
from typing import Annotated, Any

from mrtas_cli.formats import entries
from mrtas_cli.formats.bundled import bundled_file, is_events_file
from mrtas_cli.formats.document import Document, Entry, Place
from mrtas_cli.formats.event_keys import KIND_OF, KINDS, FileKeys
from mrtas_cli.formats.fields import keys_of
from mrtas_cli.formats.files import label_of, read_bytes
from mrtas_cli.formats.text import Note, decode_text, ignore
from mrtas_cli.formats.validation import Validator
from mrtas_cli.formats.values import BadValue, key_of, quoted, suggestion
from mrtas_cli.formats.yaml_nodes import parse_yaml
from mrtas_cli.model import events as model
from mrtas_cli.model.faults import Fault, InputError
from mrtas_cli.model.scenario import Scenario

_EXAMPLE = "Write `now: 35`, and under `events:` a line for each, such as `- usv_lost: 2`."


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

    outline = Validator(document, _schema(FileKeys))(())
    read = [found for item, place in _items(document) if (found := _read(document, item, place))]
    known = {*scenario.task_by_id, *scenario.usv_by_id, *(keys["id"] for _, keys, _ in read if "id" in keys)}
    for name, keys, where in read:
        if fault := _omission(name, keys, known):
            document.report(Fault(*fault, where))
    document.raise_faults()
    events = tuple(event for name, keys, where in read for event in _events(name, keys, where, known))
    return model.Events(outline["now"], events, document.where(("now",)))


@cache
def _schema(keys: Any) -> Any:
    return Annotated[keys, keys_of(keys)]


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


def _read(document: Document, item: Any, line: Place) -> tuple[str, dict[str, Any], str] | None:
    """An event's kind, its validated keys and its location; None if it has faults."""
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
    inner = value if isinstance(value, dict) else {} if value is None else {KINDS[name].main: value}
    given = [(key, inner[key], _place_of(inner, key, line)) for key in inner]
    given += [(key, item[key], _place_of(item, key, line)) for key in item if key != head]
    root = Entry()
    root.put(name, _body(document, name, given), line)
    keys = Validator(Document(document.source, root, document.faults), _schema(KINDS[name].keys))((name,))
    return None if keys is None else (name, keys, where)


def _body(document: Document, name: str, given: list[tuple[str, Any, Place]]) -> Entry:
    """An event's keys under the schema's names, whether they were typed inside it or beside it."""
    kind, body = KINDS[name], Entry()
    for spelling, value, line in given:
        key = kind.synonyms.get(key_of(spelling), key_of(spelling))
        if key in KIND_OF and key not in kind.keys.__annotations__:
            cause = f"{name} and {spelling} stand in one event"
            document.report(Fault(cause, "Start each event with a dash of its own.", document.locate(line)))
        elif key in body:
            body.put(key, BadValue("is given twice", "Keep one of them."), line)
        else:
            # Elsewhere an empty value counts as left out.
            body.put(key, "none" if key == "to" and value in (None, "", "-") else value, line)
    return body


def _omission(name: str, keys: dict[str, Any], known: Container[str]) -> tuple[str, str] | None:
    if name == "add_task" and not keys.get("options") and "duration" not in keys:
        cause = f"add_task: task {keys['id']} has no options and no duration"
        return cause, "List the USVs that can do it, or give a duration to match it by demand."
    if name == "usv_joins":
        tasks = [work["task"] for work in keys.get("options", ())]
        if twice := next((task for task in tasks if tasks.count(task) > 1), None):
            return f"usv_joins: task {twice} is listed twice", "Keep one option for each task."
    for key, noun in (("task", "task"), ("usv", "USV")):
        if key in keys and not entries.predecessors_in(keys[key], known):
            return f"{name} names no {noun}", "Give an id."
    return None


def _events(name: str, keys: dict[str, Any], where: str, known: Container[str]) -> list[model.Event]:
    """One event for each task or USV that is named."""
    tasks = entries.predecessors_in(keys.get("task", []), known)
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
            return [model.UsvLost(usv, where) for usv in entries.predecessors_in(keys["usv"], known)]
        case "add_task":
            before = entries.predecessors_in(keys.pop("before", []), known)
            return [model.AddTask(entries.task_of(keys, known), before, where)]
        case _:
            like, work = keys.pop("like", None), keys.pop("options", ())
            listed = entries.task_of({"id": "", "options": [{**one, "usv": keys["id"]} for one in work]})
            options = {one["task"]: option for one, option in zip(work, listed.options, strict=True)}
            return [model.UsvJoins(entries.usv_of(keys), options, like, frozenset(keys), where)]
