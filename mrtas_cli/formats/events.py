"""Reads an events file: the time `now`, and what has happened. Whether it can apply is not judged here."""

import os
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from mrtas_cli.formats.document import Document, Entry, Place
from mrtas_cli.formats.event_keys import FILE, KIND_OF, KINDS
from mrtas_cli.formats.files import bundled_file, is_events_file, label_of, read_bytes
from mrtas_cli.formats.keys import TASK, TRACK_KEYS, USV
from mrtas_cli.formats.limits import MOST_USVS, refuse_above
from mrtas_cli.formats.load import WORKBOOK_MARKS, read_sheets
from mrtas_cli.formats.parsers.yaml_nodes import parse_yaml
from mrtas_cli.formats.text import Note, decode_text, ignore
from mrtas_cli.formats.validation.doubts import (
    NamedPosition,
    named_positions,
    position_doubts,
    positions_off_the_water,
)
from mrtas_cli.formats.validation.entries import EntryReader
from mrtas_cli.formats.validation.movement import movement_doubts
from mrtas_cli.formats.values import ANY_USV, BadValue, Context, key_of, quoted, suggestion
from mrtas_cli.formats.values.crews import Fleet
from mrtas_cli.formats.values.sightings import fault_in_sighting
from mrtas_cli.mission import events as model
from mrtas_cli.mission.geo import Position
from mrtas_cli.mission.scenario import Scenario, Usv
from mrtas_cli.wording.faults import Fault, InputError

_EXAMPLE = "Write `now: 35`, and under `events:` a line for each, such as `- usv_lost: 2`."
# An event's kind, and a document that holds its keys under that name.
_Body = tuple[str, Document]


def load_events(source: str | Path, scenario: Scenario, note: Note = ignore) -> model.Events:
    """From a file, a bundled name or standard input (`-`). Raises `InputError` with every fault."""
    label = label_of(source)
    bundled = bundled_file(str(source))
    if bundled and is_events_file(bundled) and not os.path.isfile(source):  # noqa: PTH113 (pathlib's raises)
        note(f"Using the bundled events {bundled.name}.")
        source = bundled
    return parse_events(read_bytes(source), label, scenario, note)


def parse_events(content: bytes, label: str, scenario: Scenario, note: Note = ignore) -> model.Events:
    """The events in a file's content, in the units, clock, ids and types of `scenario`."""
    document = _read_document(content, label, scenario, note)
    bodies = _bodies(document)
    context = Context.of(scenario)
    context.now = document.read(FILE, (), context)[0].get("now", context.now)
    context.usvs = fleet = _fleet(scenario, bodies)
    new_ids = filter(None, (body.id_at((name, "id")) for name, body in bodies))
    context.ids = {*scenario.task_by_id, *fleet.ids, *new_ids}

    events: list[model.Event] = []
    placed: list[NamedPosition] = []
    for name, body in bodies:
        keys, is_whole = body.read(KINDS[name].record, (name,), context)
        if is_whole and (fault := _fault_in_keys(name, keys)):
            body.fault((name,), *fault)
        elif is_whole and (fault := fault_in_sighting(keys.get("seen", 0), context)):
            body.fault((name, "seen"), f"{name}: seen {fault[0]}", fault[1])
        elif is_whole:
            where = body.where((name,))
            for event in KINDS[name].make(**_with_ids(name, keys, scenario, fleet), where=where):
                if isinstance(event, model.AddTask):
                    event = _completed(event, body, context, fleet)
                events.append(event)
            placed += _positions_in(name, keys, body)
    _check_positions(document, scenario, placed)
    return model.Events(context.now, tuple(events), document.where(("now",)), document.all_warnings())


def _completed(event: model.AddTask, body: Document, context: Context, fleet: Fleet) -> model.AddTask:
    """The event with each type spelt out as its boats, and with the time of any sighting."""
    task = EntryReader(body, context).with_single_ids((event.key,), event.task, fleet)
    for key, text in movement_doubts(task):
        body.doubt((event.key, key), text)
    if task.drift and event.seen is None:
        task = replace(task, seen=context.now)
    return replace(event, task=task)


def _positions_in(name: str, keys: dict[str, Any], body: Document) -> Iterator[NamedPosition]:
    for key, value in keys.items():
        if key == "to" and isinstance(value, Position):
            yield NamedPosition((body.where((name, key)),), f"{name}: the end of its track", value)
        elif isinstance(value, Position):
            yield NamedPosition((body.where((name,)),), f"{name}: the {key}", value)
    for index, point in enumerate(keys.get("via", ())):
        yield NamedPosition((body.where((name, "via", index)),), f"{name}: point {index + 1} of via", point)


def events_as_typed(source: Path) -> tuple[str, list[tuple[str, dict[str, Any]]]]:
    """The `now` of a bundled events file, and each event's kind and keys. The values are still text."""
    document = parse_yaml(source.read_text(encoding="utf-8"), source.name)
    return document.root["now"], [(name, body.root[name]) for name, body in _bodies(document)]


def _read_document(content: bytes, label: str, scenario: Scenario, note: Note) -> Document:
    guesses: list[str] = []
    text = "" if content.startswith(WORKBOOK_MARKS) else decode_text(content, label, guesses.append)
    suffix = Path(label).suffix.lower()
    has_event_column = re.search(r'(?im)(^|[,;\t])"?(event|事件)"?[,;\t]', text)
    is_headed = has_event_column and suffix not in (".yaml", ".yml", ".json")
    if content.startswith(WORKBOOK_MARKS) or suffix in (".csv", ".tsv") or is_headed:
        from mrtas_cli.formats.tables.readers.events import read_event_tables

        document = read_event_tables(read_sheets(content, label, ignore), label, scenario, note)
    else:
        document = parse_yaml(text, label)
    if document.root is None:
        raise InputError(Fault("the file is empty", _EXAMPLE, label))
    if not isinstance(document.root, dict) or document.at(("usvs",)):
        raise InputError(Fault("this is no events file", _EXAMPLE, label))
    document.warnings[:0] = guesses
    return document


def _fleet(scenario: Scenario, bodies: Sequence[_Body]) -> Fleet:
    """The fleet with the USVs that join. Each has its own type, or else that of the USV that it is `like`.

    That USV is called its sister.
    """
    joining = [
        [body.id_at((name, key)) for key in ("id", "type", "like")]
        for name, body in bodies
        if name == "usv_joins"
    ]
    refuse_above(MOST_USVS, len(joining), "USVs", bodies[0][1].source if bodies else "")
    sisters = {usv: like for usv, _, like in joining}
    types = {usv.id: usv.type for usv in scenario.usvs} | {usv: own for usv, own, _ in joining}
    for usv in sisters:
        # A sister may be joining too, anywhere in the file; what is no USV is a type.
        sister = usv
        for _ in sisters:
            sister = sister if types.get(sister) else sisters.get(sister, sister)
        types[usv] = types.get(sister, sister)
    return Fleet(Usv(usv, type=kind) for usv, kind in types.items())


def _with_ids(name: str, keys: dict[str, Any], scenario: Scenario, with_newcomers: Fleet) -> dict[str, Any]:
    """A type stands for its boats that are not lost, and as a sister for the first of all its boats."""
    fleet, lost = Fleet(scenario.usvs), scenario.progress.lost if scenario.progress else {}
    if name == "assign":
        fleet = with_newcomers
        # These words lift an assignment, unless they name a USV or a type.
        if any(word.lower() in ANY_USV and word not in fleet for word in keys["usv"]):
            return keys | {"usv": ()}
    if "usv" in keys:
        boats = [usv for usv in fleet.boats(keys["usv"]) if usv in keys["usv"] or usv not in lost]
        return keys | {"usv": boats or fleet.boats(keys["usv"])}
    return keys | {"like": fleet.boats([like])[0]} if (like := keys.get("like", "")) in fleet else keys


def _check_positions(document: Document, scenario: Scenario, placed: Sequence[NamedPosition]) -> None:
    """Raises every fault of the file. Here the trail of a position holds only its place in the file."""
    if scenario.coast:
        for broken in positions_off_the_water(scenario.coast, placed):
            (where,) = broken.trail
            document.report(Fault(broken.cause, broken.remedy, str(where)))
    document.raise_faults()
    if placed and scenario.has_positions:
        for (where,), text in position_doubts(scenario, placed, named_positions(scenario)):
            document.warn(text, str(where))


def _place_of(container: Any, key: str | int, otherwise: Place) -> Place:
    return (getattr(container, "places", None) or {}).get(key, otherwise)


def _bodies(document: Document) -> list[_Body]:
    return [found for item, place in _items(document) if (found := _event_body(document, item, place))]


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


def _event_body(document: Document, item: Any, line: Place) -> _Body | None:
    """One event's kind and keys. The new document shares its faults and warnings with the whole file's."""
    where = document.locate(line)
    if not isinstance(item, dict) or not item:
        remedy = "Write its kind, a colon and a space, then the rest, such as `- usv_lost: 2`."
        document.report(Fault(f"{quoted(item)} is no event", remedy, where))
        return None
    named, tag = _keys_that_give_the_kind(item)
    head = tag or named or next(iter(item))
    spelling = str(item[tag]) if tag else head
    if (name := KIND_OF.get(key_of(spelling))) is None:
        near = suggestion(key_of(spelling), KINDS, cutoff=0.75) or suggestion(key_of(spelling), KIND_OF, 0.75)
        remedy = near or f"Use one of: {', '.join(KINDS)}."
        document.report(Fault(f"there is no event {quoted(spelling)}", remedy, where))
        return None

    value = None if tag else item[head]
    first = next(iter(KINDS[name].record.keys))
    # A value that is no mapping, as in `usv_lost: 2`, stands for the event's first key.
    if isinstance(value, dict):
        inner = value
    elif value is None:
        inner = {}
    else:
        inner = {first: value}
    given = [(key, inner[key], _place_of(inner, key, line)) for key in inner]
    given += [(key, item[key], _place_of(item, key, line)) for key in item if key != head]
    root = Entry()
    root.put(name, _body(document, name, given), line)
    return name, replace(document, root=root)


def _keys_that_give_the_kind(item: dict[str, Any]) -> tuple[str | None, str | None]:
    """The key that is itself a kind, as in `delay: ...`, and the tag that names one, as in `type: delay`."""
    # Some kinds, such as `deadline`, are also keys of a new task or USV, so the others come first.
    kinds = sorted(
        (key for key in item if key_of(key) in KIND_OF), key=lambda key: key_of(key) in TASK.keys | USV.keys
    )
    named = next(iter(kinds), None)
    if named and KIND_OF[key_of(named)] == "usv_joins":
        # Beside this kind, a type is the boat's.
        return named, None
    tags = [key for key in item if key_of(key) in ("type", "event", "kind")]
    for tag in tags:
        if key_of(str(item[tag])) in KIND_OF:
            return named, tag
    # A tag with an unknown kind is returned only for want of any other, so that the fault can quote it.
    return named, tags[0] if tags and not named else None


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
            # An empty `to` lifts a limit or a drift, whereas any other empty value counts as left out.
            lifts_limit = key == "to" and name in ("deadline", "until", "drift") and value in (None, "", "-")
            body.put(key, "none" if lifts_limit else value, line)
    return body


def _fault_in_keys(name: str, keys: dict[str, Any]) -> tuple[str, str] | None:
    """The cause and remedy, if keys that could each be read do not make an event together."""
    if name == "add_task" and not any(map(keys.get, ("options", *TRACK_KEYS))) and "duration" not in keys:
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
