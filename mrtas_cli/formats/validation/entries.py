"""The lists of a scenario, read entry by entry, with types and lists of USVs spelt out as single ids."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from mrtas_cli.formats import keys
from mrtas_cli.formats.document import Document
from mrtas_cli.formats.limits import MOST_CANDIDATES, MOST_LISTED_OPTIONS, MOST_SWITCHING_TIMES, refuse_above
from mrtas_cli.formats.values import Context, listed_ids
from mrtas_cli.formats.values.containers import Trail
from mrtas_cli.formats.values.crews import Fleet
from mrtas_cli.formats.values.records import Record
from mrtas_cli.mission.geo import Position
from mrtas_cli.mission.scenario import Haven, Option, Switch, Task, Usv

_OPTIONS, _SWITCHING_TIMES, _CANDIDATES = "options", "switching times", "USVs in the roles of teams"
_LIMITS = {
    _OPTIONS: MOST_LISTED_OPTIONS,
    _SWITCHING_TIMES: MOST_SWITCHING_TIMES,
    _CANDIDATES: MOST_CANDIDATES,
}

# The number of each entry of a list, with the USVs that it stands for. None if all have single ids.
_Spread = list[tuple[int, Sequence[str]]] | None


class EntryReader:
    """Puts a placeholder with the same ids for a faulty entry, so that cycles and unknown ids are found."""

    def __init__(self, document: Document, context: Context) -> None:
        self.document, self.context = document, context
        self.unreadable: list[Trail] = []
        # For each list that has grown, the number in the document of each of its items.
        self._origins: dict[Trail, list[int]] = {}
        self._counts: Counter[str] = Counter()
        # The USVs of each role as it was typed, so that equal roles are one object.
        self._roles: dict[tuple[str, ...], tuple[str, ...]] = {}

    def sections(self) -> dict[str, tuple[Any, ...]]:
        self.context.usvs = fleet = Fleet(map(self._placeholder_usv, self.document.items_at(("usvs",))))
        havens = self._read(
            "havens", keys.HAVEN, lambda at: Haven(self.document.id_at((*at, "id")), Position(0, 0))
        )
        self.context.havens = {haven.id: haven.position for haven in havens}
        # Tasks come before USVs, so that theirs is the resource's unit where the scenario names none.
        tasks = self._read("tasks", keys.TASK, self._placeholder_task)
        usvs = self._read("usvs", keys.USV, self._placeholder_usv)
        switching = self._read("switching", keys.SWITCH, lambda at: Switch("", "", 0))
        # All is counted before any of it is spelt out, so a file that is past a limit costs little.
        pairs = [(switch.source, switch.target) for switch in switching]
        switching_spread = self._spread(("switching",), switching, fleet, pairs)
        spreads = [self._spread(("tasks", n, "options"), task.options, fleet) for n, task in enumerate(tasks)]
        tasks = tuple(self._with_roles(task, fleet) for task in tasks)
        return {
            "usvs": usvs,
            "havens": havens,
            "tasks": tuple(map(_with_options, tasks, spreads)),
            "switching": _switching_times(switching, switching_spread),
        }

    def with_single_ids(self, trail: Trail, task: Task, fleet: Fleet) -> Task:
        spread = self._spread((*trail, "options"), task.options, fleet)
        return _with_options(self._with_roles(task, fleet), spread)

    def as_typed(self, trail: Trail) -> Trail:
        """The trail in the document to what has this one in the scenario."""
        for depth, step in enumerate(trail):
            if isinstance(step, int) and (origins := self._origins.get(trail[:depth])):
                return (*trail[:depth], origins[step], *trail[depth + 1 :])
        return trail

    def _with_roles(self, task: Task, fleet: Fleet) -> Task:
        if isinstance(task.team, int):
            return task
        for words in set(task.team):
            if words not in self._roles:
                self._roles[words] = fleet.boats(words)
            self._count(_CANDIDATES, len(self._roles[words]))
        return replace(task, team=tuple(self._roles[words] for words in task.team))

    def _count(self, what: str, more: int) -> None:
        self._counts[what] += more
        remedy = "A type counts once for each of its boats. Split the mission."
        if what == _SWITCHING_TIMES:
            remedy = (
                "A type counts once for each of its boats. Leave out usv where a time holds for most USVs."
            )
        refuse_above(_LIMITS[what], self._counts[what], what, self.document.source, remedy)

    def _spread(
        self, trail: Trail, items: tuple[Any, ...], fleet: Fleet, subjects: Sequence[object] = ()
    ) -> _Spread:
        """The USVs of each option or, with their pairs of tasks as `subjects`, of each switching time."""
        if all(item.usv in fleet.ids or not item.usv for item in items):
            if subjects:
                self._count(_SWITCHING_TIMES, len(items))
            return None
        for number, item in enumerate(items):
            is_joined = (
                isinstance(item.usv, str) and item.usv not in fleet and re.search(r"&|\sand\s", item.usv)
            )
            if is_joined and not subjects:
                text = f"{item.usv} is read as a choice of one USV. For work that they do together, add team."
                self.document.doubt((*trail, number, "usv"), text)
        spread = []
        for number, boats in fleet.spread([item.usv or "" for item in items], subjects):
            self._count(_SWITCHING_TIMES if subjects else _OPTIONS, len(boats))
            spread.append((number, boats))
        self._origins[trail] = [number for number, boats in spread for _ in boats]
        return spread

    def _read(self, section: str, record: Record, placeholder: Callable[[Trail], Any]) -> tuple[Any, ...]:
        items = []
        for trail in self.document.items_at((section,)):
            values, is_whole = self.document.read(record, trail, self.context)
            if not is_whole:
                self.unreadable.append(trail)
            items.append(record.make(**values) if is_whole else placeholder(trail))
        return tuple(items)

    def _placeholder_usv(self, trail: Trail) -> Usv:
        return Usv(self.document.id_at((*trail, "id")), type=self.document.id_at((*trail, "type")))

    def _placeholder_task(self, trail: Trail) -> Task:
        id_at, items_at = self.document.id_at, self.document.items_at
        after = map(id_at, items_at((*trail, "after")) or [(*trail, "after")])
        options = tuple(Option(id_at((*item, "usv")), 0, 0) for item in items_at((*trail, "options")))
        return Task(id_at((*trail, "id")), after=listed_ids(after, self.context.ids), options=options)


def _with_options(task: Task, spread: _Spread) -> Task:
    if spread is None:
        return task
    options: list[Option] = []
    for number, boats in spread:
        typed = task.options[number]
        options += [Option(usv, typed.duration, typed.resource, typed.parts) for usv in boats]
    return replace(task, options=tuple(options))


def _switching_times(switching: tuple[Switch, ...], spread: _Spread) -> tuple[Switch, ...]:
    if spread is None:
        return switching
    single: list[Switch] = []
    for number, boats in spread:
        typed = switching[number]
        single += [Switch(typed.source, typed.target, typed.time, usv or None) for usv in boats]
    return tuple(single)
