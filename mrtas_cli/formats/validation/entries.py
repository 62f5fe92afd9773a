"""The lists of a scenario, read entry by entry, with types and lists of USVs spelt out as single ids."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from mrtas_cli.formats import keys
from mrtas_cli.formats.document import Document
from mrtas_cli.formats.limits import MOST_LISTED_OPTIONS, refuse_above
from mrtas_cli.formats.values import Context, listed_ids
from mrtas_cli.formats.values.containers import Trail
from mrtas_cli.formats.values.crews import Fleet
from mrtas_cli.formats.values.records import Record
from mrtas_cli.model.geo import Position
from mrtas_cli.model.scenario import Haven, Option, Switch, Task, Usv


class EntryReader:
    """A faulty entry gives way to a sketch with its ids, so that cycles and unknown ids are still found."""

    def __init__(self, document: Document, context: Context) -> None:
        self.document, self.context = document, context
        self.sketchy: list[Trail] = []
        # For each list that has grown, the number in the document of each of its items.
        self._origins: dict[Trail, list[int]] = {}
        self._spread_count = 0

    def sections(self) -> dict[str, tuple[Any, ...]]:
        self.context.usvs = fleet = Fleet(map(self._sketch_usv, self.document.items_at(("usvs",))))
        # Tasks come first, so that theirs is the resource's unit where the scenario names none.
        tasks = self._read("tasks", keys.TASK, self._sketch_task)
        havens = self._read(
            "havens", keys.HAVEN, lambda at: Haven(self.document.id_at((*at, "id")), Position(0, 0))
        )
        self.context.havens = {haven.id: haven.position for haven in havens}
        usvs = self._read("usvs", keys.USV, self._sketch_usv)
        switching = self._read("switching", keys.SWITCH, lambda at: Switch("", "", 0))
        pairs = [(switch.source, switch.target) for switch in switching]
        switching = self._spread(("switching",), switching, fleet, pairs)
        return {
            "usvs": usvs,
            "havens": havens,
            "tasks": tuple(self.with_single_ids(("tasks", n), task, fleet) for n, task in enumerate(tasks)),
            "switching": switching,
        }

    def with_single_ids(self, trail: Trail, task: Task, fleet: Fleet) -> Task:
        if not isinstance(task.team, int):
            task = replace(task, team=tuple(map(fleet.boats, task.team)))
        options = self._spread((*trail, "options"), task.options, fleet)
        return task if options is task.options else replace(task, options=options)

    def as_typed(self, trail: Trail) -> Trail:
        """The trail in the document to what has this one in the scenario."""
        for depth, step in enumerate(trail):
            if isinstance(step, int) and (origins := self._origins.get(trail[:depth])):
                return (*trail[:depth], origins[step], *trail[depth + 1 :])
        return trail

    def _spread(
        self, trail: Trail, items: tuple[Any, ...], fleet: Fleet, subjects: Sequence[object] = ()
    ) -> tuple[Any, ...]:
        """An option or switching time for each USV that one names."""
        if all(item.usv in fleet.ids or not item.usv for item in items):
            return items
        for number, item in enumerate(items):
            is_joined = (
                isinstance(item.usv, str) and item.usv not in fleet and re.search(r"&|\sand\s", item.usv)
            )
            if is_joined and not subjects:
                text = f"{item.usv} is read as a choice of one USV. For work that they do together, add team."
                self.document.doubt((*trail, number, "usv"), text)
        spread = fleet.spread([item.usv or "" for item in items], subjects)
        self._spread_count += len(spread)
        refuse_above(MOST_LISTED_OPTIONS, self._spread_count, "options", self.document.source)
        self._origins[trail] = [number for number, _ in spread]
        return tuple(replace(items[number], usv=usv) if usv else items[number] for number, usv in spread)

    def _read(self, section: str, record: Record, sketch: Callable[[Trail], Any]) -> tuple[Any, ...]:
        items = []
        for trail in self.document.items_at((section,)):
            values, is_whole = self.document.read(record, trail, self.context)
            if not is_whole:
                self.sketchy.append(trail)
            items.append(record.make(**values) if is_whole else sketch(trail))
        return tuple(items)

    def _sketch_usv(self, trail: Trail) -> Usv:
        return Usv(self.document.id_at((*trail, "id")), type=self.document.id_at((*trail, "type")))

    def _sketch_task(self, trail: Trail) -> Task:
        id_at, items_at = self.document.id_at, self.document.items_at
        after = map(id_at, items_at((*trail, "after")) or [(*trail, "after")])
        options = tuple(Option(id_at((*item, "usv")), 0, 0) for item in items_at((*trail, "options")))
        return Task(id_at((*trail, "id")), after=listed_ids(after, self.context.ids), options=options)
