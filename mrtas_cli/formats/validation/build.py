"""The one way from a document to a valid scenario, whatever format the document came from."""

import contextlib
from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from pathlib import Path

from mrtas_cli.formats import keys
from mrtas_cli.formats.document import Document, Precedence
from mrtas_cli.formats.limits import MOST_HAVENS, MOST_TASKS, MOST_USVS, refuse_above
from mrtas_cli.formats.validation.all_rules import broken_rules
from mrtas_cli.formats.validation.doubts import doubts
from mrtas_cli.formats.validation.entries import EntryReader
from mrtas_cli.formats.validation.settings import read_solver
from mrtas_cli.formats.values import BadValue, Context, as_number, kinds, quoted
from mrtas_cli.formats.values.containers import Kind, as_list
from mrtas_cli.formats.values.records import Key, Record
from mrtas_cli.mission.coast import Coast
from mrtas_cli.mission.scenario import Scenario, Task
from mrtas_cli.wording.faults import Fault, InputError
from mrtas_cli.wording.words import first_few

# These are read after the rest, entry by entry, so that a fault in one hides none in another.
_APART = dict.fromkeys(("usvs", "havens", "tasks", "switching"), Kind("", as_list, {})) | {
    "progress": kinds.ANYTHING
}
# The outline of a scenario is its top level, without the content of those sections.
_OUTLINE = Record(
    dict,
    *(replace(key, kind=_APART.get(name, key.kind)) for name, key in keys.SCENARIO.keys.items()),
    Key("format", kinds.ANYTHING),
)


def build_scenario(
    document: Document,
    sources: Sequence[Precedence],
    coast_of: Callable[[str], Coast | None],
    coast: Coast | None = None,
) -> Scenario:
    """Raises `InputError` with every fault.

    `sources` hold precedence that was given apart from the tasks. `coast_of` reads the coast that the
    document names, unless a `coast` is given to take its place.
    """
    _refuse_other_content(document)
    outline, _ = document.read(_OUTLINE, (), Context())
    outline.pop("format", None)
    outline.setdefault("name", Path(document.source).stem)
    if document.at(("start",)) not in (None, "", "-") and "start" not in outline:
        # Every clock time would be a fault that follows from this one.
        document.raise_faults()
    units = {key: outline[key] for key in ("time_unit", "resource_unit", "start") if key in outline}
    context = Context(**units, ids=task_ids(document), adopts_unit=True)
    with contextlib.suppress(BadValue):
        context.replanned_at = as_number(document.at(("progress", "now")))
    reader = EntryReader(document, context)
    outline |= reader.sections()
    is_replanned = "progress" in outline
    if is_replanned:
        past, is_whole = document.read(keys.PROGRESS, ("progress",), context)
        outline["progress"] = keys.PROGRESS.make(**past if is_whole else {})
    source = _agreed_source(outline["tasks"], sources, document) if sources else None
    if source:
        outline["tasks"] = _with_precedence(outline["tasks"], source)
    if coast:
        outline["coast"] = coast
    elif "coast" in outline:
        outline["coast"] = _coast(document, outline["coast"], coast_of)
    if outline.get("coast"):
        document.warnings += outline["coast"].warnings
    outline.update(solver=read_solver(document, context), resource_unit=context.resource_unit)
    scenario = Scenario(**outline)

    # A replan may have cancelled every task.
    for section in ("usvs",) if is_replanned else ("usvs", "tasks"):
        if document.at((section,)) == []:
            document.fault((section,), f"{section} is empty", "List at least one.")
    _report_broken_rules(scenario, reader, source)
    document.raise_faults()

    if "resource_unit" not in units:
        _doubt_mixed_units(document, context)
    if scenario.clearance != Scenario.clearance and "coast" not in outline:
        document.doubt(("clearance",), "clearance has no effect without coast.")
    for trail, text in doubts(scenario):
        document.doubt(trail, text)
    return replace(scenario, warnings=document.all_warnings())


def _report_broken_rules(scenario: Scenario, reader: EntryReader, source: Precedence | None) -> None:
    """Report each at its place in the document, or in `source` if it concerns an edge from there."""
    document = reader.document
    for trail, cause, remedy in broken_rules(scenario, reader.unreadable):
        match trail:
            case (_, int(number), "after", int(index)) if source:
                task = scenario.tasks[number]
                where = document.locate(source.edges[task.after[index], task.id])
            case _:
                where = document.where(reader.as_typed(trail))
        document.report(Fault(cause, remedy, where))


def _doubt_mixed_units(document: Document, context: Context) -> None:
    """Warn of resources without a unit among those in several units, since any of these may be meant."""
    named = context.resource_units - {""}
    if "" in context.resource_units and len(named) > 1:
        met = " and ".join(sorted(named))
        cause = f"resources are in {met}, and those without a unit are read as {context.resource_unit}"
        document.doubt((), f"{cause}. Set resource_unit.")


def _coast(document: Document, name: str, coast_of: Callable[[str], Coast | None]) -> Coast | None:
    try:
        return coast_of(name)
    except InputError as error:
        for fault in error.faults:
            document.fault(("coast",), f"coast: {replace(fault, remedy='')}", fault.remedy)
        return None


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
    if version not in (None, *range(1, keys.NEWEST_FORMAT + 1)):
        cause = f"format {quoted(version)} is not known; this mrtas reads up to format {keys.NEWEST_FORMAT}"
        raise InputError(Fault(cause, "Upgrade mrtas, or correct the number.", document.where(("format",))))
    if document.at(("tasks",)) is None and document.at(("usvs",)) is None:
        raise InputError(Fault("this is no scenario: it has neither usvs nor tasks", start, document.source))
    for section, noun, limit in (
        ("tasks", "tasks", MOST_TASKS),
        ("usvs", "USVs", MOST_USVS),
        ("havens", "havens", MOST_HAVENS),
    ):
        if isinstance(items := document.at((section,)), list):
            refuse_above(limit, len(items), noun, document.source)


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
