"""The one way from a document to a valid scenario, whatever format the document came from."""

import contextlib
from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from mrtas_cli.formats import keys
from mrtas_cli.formats.document import Document, Precedence
from mrtas_cli.formats.limits import MOST_TASKS, MOST_USVS, refuse_above
from mrtas_cli.formats.text import Note, ignore
from mrtas_cli.formats.validation import breaches
from mrtas_cli.formats.values import BadValue, Context, as_number, as_text, key_of, kinds, listed_ids, quoted
from mrtas_cli.formats.values.records import Key, Kind, Record, Trail, as_list
from mrtas_cli.model.faults import Fault, InputError
from mrtas_cli.model.scenario import Option, Scenario, Switch, Task, Usv
from mrtas_cli.model.settings import CHOICES, setting_fault
from mrtas_cli.model.words import first_few

# These are read after the rest, entry by entry, so that a fault in one hides none in another.
_APART = dict.fromkeys(("usvs", "tasks", "switching"), Kind("", as_list, {})) | {"progress": kinds.ANYTHING}
_OUTLINE = Record(
    dict,
    *(replace(key, kind=_APART.get(name, key.kind)) for name, key in keys.SCENARIO.keys.items()),
    Key("format", kinds.ANYTHING),
)
_TRUTH = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}


def build_scenario(document: Document, sources: Sequence[Precedence] = (), note: Note = ignore) -> Scenario:
    """Raises `InputError` with every fault. `sources` hold precedence that was given apart from the tasks."""
    _refuse_other_content(document)
    reader = _EntryReader(document, Context(task_ids(document)))
    outline, _ = document.read(_OUTLINE, (), reader.context)
    outline.pop("format", None)
    usvs = reader.read("usvs", keys.USV, lambda trail: Usv(document.id_at((*trail, "id"))))
    tasks = reader.read("tasks", keys.TASK, reader.sketch_task)
    outline["switching"] = reader.read("switching", keys.SWITCH, lambda trail: Switch("", "", 0))
    if is_replanned := "progress" in outline:
        past, is_whole = document.read(keys.PROGRESS, ("progress",), reader.context)
        outline["progress"] = keys.PROGRESS.make(**past if is_whole else {})
    if source := _agreed_source(tasks, sources, document) if sources else None:
        tasks = _with_precedence(tasks, source)
    outline.update(usvs=usvs, tasks=tasks, solver=_solver(document))
    outline.setdefault("name", Path(document.source).stem)
    scenario = Scenario(**outline)
    # A replan may have cancelled every task.
    for section in ("usvs",) if is_replanned else ("usvs", "tasks"):
        if document.at((section,)) == []:
            document.fault((section,), f"{section} is empty", "List at least one.")
    for trail, cause, remedy in breaches(scenario, reader.sketchy):
        where = document.where(trail)
        if source and trail[2:3] == ("after",):
            task = tasks[int(trail[1])]
            where = document.locate(source.edges[task.after[int(trail[3])], task.id])
        document.report(Fault(cause, remedy, where))
    document.raise_faults()
    _note_positions(scenario, note)
    return scenario


def task_ids(document: Document) -> Collection[str]:
    """The valid ids, in the order of the file."""
    ids = (document.id_at((*trail, "id")) for trail in document.items_at(("tasks",)))
    return dict.fromkeys(filter(None, ids))


def _refuse_other_content(document: Document) -> None:
    """Refuse at once what is no scenario that we can read, rather than list faults that follow from that."""
    start = "Start from the file that `mrtas new mission.yaml` writes."
    if document.root is None:
        raise InputError(Fault("the file is empty", start, document.source))
    version = document.at(("format",))
    with contextlib.suppress(BadValue):
        version = as_number(version)
    if version not in (None, keys.FORMAT):
        cause = f"format {quoted(version)} is not known; this mrtas reads format {keys.FORMAT}"
        raise InputError(Fault(cause, "Upgrade mrtas, or correct the number.", document.where(("format",))))
    if document.at(("tasks",)) is None and document.at(("usvs",)) is None:
        raise InputError(Fault("this is no scenario: it has neither usvs nor tasks", start, document.source))
    for section, noun, limit in (("tasks", "tasks", MOST_TASKS), ("usvs", "USVs", MOST_USVS)):
        if isinstance(items := document.at((section,)), list):
            refuse_above(limit, len(items), noun, document.source)


class _EntryReader:
    """A faulty entry gives way to a sketch with its ids, so that cycles and unknown ids are still found."""

    def __init__(self, document: Document, context: Context) -> None:
        self.document, self.context = document, context
        self.sketchy: list[Trail] = []

    def read(self, section: str, record: Record, sketch: Callable[[Trail], Any]) -> tuple[Any, ...]:
        items = []
        for trail in self.document.items_at((section,)):
            values, is_whole = self.document.read(record, trail, self.context)
            if not is_whole:
                self.sketchy.append(trail)
            items.append(record.make(**values) if is_whole else sketch(trail))
        return tuple(items)

    def sketch_task(self, trail: Trail) -> Task:
        id_at, items_at = self.document.id_at, self.document.items_at
        after = map(id_at, items_at((*trail, "after")) or [(*trail, "after")])
        options = tuple(Option(id_at((*item, "usv")), 0, 0) for item in items_at((*trail, "options")))
        return Task(id_at((*trail, "id")), after=listed_ids(after, self.context.ids), options=options)


def _agreed_source(
    tasks: Sequence[Task], sources: Sequence[Precedence], document: Document
) -> Precedence | None:
    """The source to take, if the tasks name no predecessors themselves. Sources that differ are a fault."""
    own = Precedence("the tasks' own predecessors", document.source)
    own.edges = {(other, task.id): None for task in tasks for other in task.after}
    first, *others = [source for source in (own, *sources) if source.edges] or [own]
    for other in others:
        differences = [
            f"only in {one.label}: {first_few(only, 8)}"
            for one, two in ((first, other), (other, first))
            if (only := [" → ".join(edge) for edge in one.edges if edge not in two.edges])
        ]
        if differences:
            cause = f"two sources of precedence disagree ({'; '.join(differences)})"
            document.report(Fault(cause, "Make them agree, or remove one.", other.where))
    return None if first is own else first


def _with_precedence(tasks: Sequence[Task], source: Precedence) -> tuple[Task, ...]:
    after: dict[str, list[str]] = {task.id: [] for task in tasks}
    for before, task_id in source.edges:
        after[task_id].append(before)
    return tuple(replace(task, after=tuple(after[task.id])) for task in tasks)


def _solver(document: Document) -> dict[str, Any]:
    typed = document.at(("solver",))
    settings = {}
    for spelling, value in typed.items() if isinstance(typed, dict) else ():
        name = key_of(spelling)
        if value is not None:
            settings[name] = _setting_value(name, value)
            if fault := setting_fault(name, settings[name]):
                document.fault(("solver", spelling), f"solver: {fault.cause}", fault.remedy)
    return settings


def _setting_value(name: str, typed: object) -> object:
    try:
        text = as_text(typed)
    except BadValue as error:
        return error.cause if isinstance(typed, BadValue) else "a list or mapping"
    if name in CHOICES:
        return key_of(text).replace("_", "-")
    if name == "wait_slack":
        return text
    # Seeds have more digits than a float keeps.
    if text.isdecimal() and len(text) < 30:
        return int(text)
    with contextlib.suppress(BadValue):
        return as_number(text)
    return _TRUTH.get(text.lower(), text)


def _note_positions(scenario: Scenario, note: Note) -> None:
    adrift = [usv.id for usv in scenario.usvs if usv.position is None]
    if scenario.has_positions and adrift:
        note(f"A USV without a position starts at its first task, with no transit: {', '.join(adrift)}.")
    elif not scenario.has_positions and len(adrift) < len(scenario.usvs):
        note("No task has a position, so the positions of the USVs have no effect.")
