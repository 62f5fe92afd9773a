"""Precedence that is given apart from the tasks: an edge list, a matrix, or another file."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from mrtas_cli.formats.document import Document, Place
from mrtas_cli.model.faults import Fault
from mrtas_cli.model.scenario import Task

Edge = tuple[str, str]


@dataclass
class Precedence:
    """One source. `edges` gives the place of each (before, after) pair."""

    label: str
    where: str
    edges: dict[Edge, Place] = field(default_factory=dict)


def agreed_source(
    tasks: Sequence[Task], sources: Sequence[Precedence], document: Document
) -> Precedence | None:
    """The source to take, if the tasks name no predecessors themselves. Sources that differ are a fault."""
    own = Precedence("the tasks' own predecessors", document.source)
    own.edges = {(other, task.id): None for task in tasks for other in task.after}
    first, *others = [source for source in (own, *sources) if source.edges] or [own]
    for other in others:
        differences = [
            f"only in {one.label}: {_some(only)}"
            for one, two in ((first, other), (other, first))
            if (only := [edge for edge in one.edges if edge not in two.edges])
        ]
        if differences:
            cause = f"two sources of precedence disagree ({'; '.join(differences)})"
            document.report(Fault(cause, "Make them agree, or remove one.", other.where))
    return None if first is own else first


def with_precedence(tasks: Sequence[Task], source: Precedence) -> list[Task]:
    after: dict[str, list[str]] = {task.id: [] for task in tasks}
    for before, task_id in source.edges:
        after[task_id].append(before)
    return [replace(task, after=tuple(after[task.id])) for task in tasks]


def _some(edges: list[Edge], most: int = 8) -> str:
    shown = ", ".join(f"{before} → {after}" for before, after in edges[:most])
    return shown if len(edges) <= most else f"{shown} and {len(edges) - most:,} more"
