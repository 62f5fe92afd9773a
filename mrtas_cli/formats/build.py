"""The one way from a document to a valid scenario, whatever format the document came from."""

import contextlib
from collections.abc import Callable, Collection, Iterator, Sequence
from pathlib import Path
from typing import Any, TypeVar

from mrtas_cli.formats import entries, schema
from mrtas_cli.formats.document import Document, Trail
from mrtas_cli.formats.limits import MOST_TASKS, MOST_USVS, refuse_above
from mrtas_cli.formats.precedence import Precedence, agreed_source, with_precedence
from mrtas_cli.formats.progress_rules import progress_breaches
from mrtas_cli.formats.rules import Breach, scenario_breaches
from mrtas_cli.formats.save import FORMAT
from mrtas_cli.formats.text import Note, ignore
from mrtas_cli.formats.totals import size_breaches, total_breaches
from mrtas_cli.formats.validation import Validator, typed_id
from mrtas_cli.formats.values import BadValue, as_number, as_text, key_of, quoted
from mrtas_cli.model.faults import Fault, InputError
from mrtas_cli.model.scenario import Option, Scenario, Switch, Task, Usv
from mrtas_cli.model.settings import CHOICES, setting_fault

Item = TypeVar("Item")

_TRUTH = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}


def build_scenario(document: Document, sources: Sequence[Precedence] = (), note: Note = ignore) -> Scenario:
    """Raises `InputError` with every fault. `sources` hold precedence that was given apart from the tasks."""
    _refuse_other_content(document)
    outline = Validator(document, schema.ScenarioEntry)(()) or {}
    reader = _EntryReader(document)
    usvs = reader.read("usvs", schema.UsvEntry, entries.usv_of, reader.sketch_usv)
    known = task_ids(document)
    tasks = reader.read(
        "tasks", schema.TaskEntry, lambda keys: entries.task_of(keys, known), reader.sketch_task
    )
    switching = reader.read("switching", schema.SwitchEntry, entries.switch_of, lambda _: Switch("", "", 0))
    is_replanned = document.at(("progress",)) is not None
    past = Validator(document, schema.ProgressEntry)(("progress",)) if is_replanned else None
    if source := agreed_source(tasks, sources, document) if sources else None:
        tasks = with_precedence(tasks, source)

    scenario = Scenario(
        name=outline.get("name", Path(document.source).stem),
        usvs=tuple(usvs),
        tasks=tuple(tasks),
        solver=_solver(document),
        switching=tuple(switching),
        progress=entries.progress_of(past or {}) if is_replanned else None,
        **{key: outline[key] for key in ("time_unit", "sea_state", "speed_factors") if key in outline},
    )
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


def breaches(scenario: Scenario, sketchy: Sequence[Trail] = ()) -> Iterator[Breach]:
    """Every rule of a whole scenario that this one breaks."""
    # Matching too many tasks would itself take too long.
    too_many = list(size_breaches(scenario))
    yield from too_many or scenario_breaches(scenario, set(sketchy))
    yield from total_breaches(scenario)
    if scenario.progress:
        yield from progress_breaches(scenario, scenario.progress)


def task_ids(document: Document) -> Collection[str]:
    """The valid ids, in the order of the file."""
    ids = (typed_id(document, (*trail, "id")) for trail in _trails(document, ("tasks",)))
    return dict.fromkeys(filter(None, ids))


def _trails(document: Document, trail: Trail) -> list[Trail]:
    items = document.at(trail)
    return [(*trail, index) for index in range(len(items) if isinstance(items, list) else 0)]


def _refuse_other_content(document: Document) -> None:
    """Refuse at once what is no scenario that we can read, rather than list faults that follow from that."""
    start = "Start from the file that `mrtas new mission.yaml` writes."
    if document.root is None:
        raise InputError(Fault("the file is empty", start, document.source))
    version = document.at(("format",))
    with contextlib.suppress(BadValue):
        version = as_number(version)
    if version not in (None, FORMAT):
        cause = f"format {quoted(version)} is not known; this mrtas reads format {FORMAT}"
        raise InputError(Fault(cause, "Upgrade mrtas, or correct the number.", document.where(("format",))))
    if document.at(("tasks",)) is None and document.at(("usvs",)) is None:
        raise InputError(Fault("this is no scenario: it has neither usvs nor tasks", start, document.source))
    for section, noun, limit in (("tasks", "tasks", MOST_TASKS), ("usvs", "USVs", MOST_USVS)):
        if isinstance(items := document.at((section,)), list):
            refuse_above(limit, len(items), noun, document.source)


class _EntryReader:
    """A faulty entry gives way to a sketch with its ids, so that cycles and unknown ids are still found."""

    def __init__(self, document: Document) -> None:
        self.document = document
        self.sketchy: list[Trail] = []
        self._known: Collection[str] | None = None

    def read(
        self, section: str, kind: Any, make: Callable[[Any], Item], sketch: Callable[[Trail], Item]
    ) -> list[Item]:
        if not (trails := _trails(self.document, (section,))):
            return []
        validate = Validator(self.document, kind)
        items = []
        for trail in trails:
            if (keys := validate(trail)) is None:
                self.sketchy.append(trail)
            items.append(sketch(trail) if keys is None else make(keys))
        return items

    def sketch_usv(self, trail: Trail) -> Usv:
        return Usv(self._id((*trail, "id")))

    def sketch_task(self, trail: Trail) -> Task:
        if self._known is None:
            self._known = task_ids(self.document)
        after = [self._id(item) for item in _trails(self.document, (*trail, "after")) or [(*trail, "after")]]
        options = [
            Option(self._id((*item, "usv")), 0, 0) for item in _trails(self.document, (*trail, "options"))
        ]
        predecessors = entries.predecessors_in(after, self._known)
        return Task(self._id((*trail, "id")), after=predecessors, options=tuple(options))

    def _id(self, trail: Trail) -> str:
        return typed_id(self.document, trail) or ""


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
