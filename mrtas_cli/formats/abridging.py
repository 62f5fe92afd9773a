"""Put types back in the place of their boats, so that a large scenario stays within the reader's limits.

The result is only for writing: it names types where the model wants ids, and reads back as the original.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from itertools import groupby
from typing import TypeVar

from mrtas_cli.formats.values.crews import Fleet
from mrtas_cli.mission.matching import each_role
from mrtas_cli.mission.scenario import Option, Scenario, Switch, Task

# Up to this many, each USV is spelt out, which is easier for a script to read.
MOST_SPELT_OUT = 100_000

PerUsv = TypeVar("PerUsv", Option, Switch)


def abridged(scenario: Scenario) -> Scenario:
    """The scenario itself, unless it is large and has types."""
    if not any(usv.type for usv in scenario.usvs) or _mentions(scenario) <= MOST_SPELT_OUT:
        return scenario
    types = BoatTypes(scenario)
    tasks = tuple(map(types.task, scenario.tasks))
    return replace(scenario, tasks=tasks, switching=types.switching(scenario.switching))


def _mentions(scenario: Scenario) -> int:
    """How often its options, roles and switching times name a USV."""
    roles = (role for task in scenario.tasks if not isinstance(task.team, int) for role in task.team)
    return sum(len(task.options) for task in scenario.tasks) + sum(map(len, roles)) + len(scenario.switching)


class BoatTypes:
    """Shortens the parts of a scenario, by naming a type where they list its boats one after another."""

    def __init__(self, scenario: Scenario) -> None:
        fleet = Fleet(scenario.usvs)
        # The ids of each type's boats, and the type of each id.
        self._boats: dict[str, list[str]] = {}
        self._type_of: dict[str | None, str] = {}
        for boats in fleet.types.values():
            word = scenario.usv_by_id[boats[0]].type
            # An id wins over a type of the same name.
            if len(boats) > 1 and word not in fleet.ids:
                self._boats[word] = boats
                self._type_of |= dict.fromkeys(boats, word)

    def task(self, task: Task) -> Task:
        team = task.team if isinstance(task.team, int) else tuple(each_role(task.team, self._role))
        return replace(task, options=self.options(task.options), team=team)

    def options(self, options: Sequence[Option]) -> tuple[Option, ...]:
        return self._entries(options, lambda _: None, lambda one: (one.duration, one.resource, one.parts))

    def switching(self, switches: Sequence[Switch]) -> tuple[Switch, ...]:
        return self._entries(switches, lambda one: (one.source, one.target), lambda one: one.time)

    def _role(self, role: Sequence[str]) -> tuple[str, ...]:
        words = []
        for word, run in groupby(role, self._type_of.get):
            usvs = list(run)
            words += [word] if word and usvs == self._boats[word] else usvs
        return tuple(words)

    def _entries(
        self,
        entries: Sequence[PerUsv],
        subject_of: Callable[[PerUsv], Hashable],
        figures_of: Callable[[PerUsv], object],
    ) -> tuple[PerUsv, ...]:
        """A type stands for those of its boats that have no entry of their own on the same subject."""
        if not self._boats:
            return tuple(entries)
        named = defaultdict(list)
        for entry in entries:
            named[subject_of(entry)].append(entry.usv)

        def likeness(entry: PerUsv) -> tuple[str | None, Hashable, object]:
            return self._type_of.get(entry.usv), subject_of(entry), figures_of(entry)

        short: list[PerUsv] = []
        for (word, subject, _), alike in groupby(entries, likeness):
            run = list(alike)
            if word and _stands_for(self._boats[word], [entry.usv for entry in run], named[subject]):
                run = [replace(run[0], usv=word)]
            short += run
        return tuple(short)


def _stands_for(boats: list[str], usvs: Sequence[str | None], named: Sequence[str | None]) -> bool:
    """Whether a type's name would be read back as exactly `usvs`, which are a run of entries that are alike.

    `boats` are all the boats of the type, and `named` all USVs that have an entry on the same subject.
    """
    # Only one run on a subject can hold most of the boats, so the others stay as entries of their own.
    if 2 * len(usvs) <= len(boats):
        return False
    others = set(named).difference(usvs)
    return usvs == [boat for boat in boats if boat not in others]
