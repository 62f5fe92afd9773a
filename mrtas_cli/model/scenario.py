"""A mission as its author wrote it, in the author's ids and units."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from mrtas_cli.model.geo import Position, Waters
from mrtas_cli.model.progress import Progress
from mrtas_cli.model.units import TimeUnit, ticks, units

SPEED_FACTORS = (1.0, 0.8875, 0.775, 0.6625, 0.55)


@dataclass(frozen=True, slots=True)
class Option:
    """One way to do a task. `parts` holds the named shares of `resource`, where they were given."""

    usv: str
    duration: float
    resource: float
    parts: Mapping[str, float] | None = None


@dataclass(frozen=True, slots=True)
class Task:
    """Either `options` lists who can do it, or `duration` is set and `demand` is matched to limits.

    `resource` and its `parts` go with `duration`. `Scenario.options` answers for both forms.
    """

    id: str
    name: str = ""
    after: tuple[str, ...] = ()
    options: tuple[Option, ...] = ()
    demand: Mapping[str, float] = field(default_factory=dict)
    duration: float | None = None
    resource: float | None = None
    parts: Mapping[str, float] | None = None
    position: Position | None = None
    release: float = 0
    deadline: float | None = None
    sea_state: int | None = None


@dataclass(frozen=True, slots=True)
class Usv:
    """A boat. Without a `position` it starts at its first task."""

    id: str
    name: str = ""
    limits: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    position: Position | None = None
    speed: float | None = None
    transit_resource: float = 0
    ready: float = 0
    endurance: float | None = None
    reserve: float = 0.2
    max_sea_state: int | None = None

    @property
    def budget(self) -> float | None:
        """What it may spend on work and transit together."""
        return None if self.endurance is None else units(ticks(self.endurance * (1 - self.reserve)))

    def meets(self, demand: Mapping[str, float]) -> bool:
        """Whether its limits enclose every demand. A capability that it does not list, it does not have."""
        limits = self.limits
        return all(
            limits[name][0] <= need <= limits[name][1] if name in limits else need == 0
            for name, need in demand.items()
        )


@dataclass(frozen=True, slots=True)
class Switch:
    """Time between two tasks in a row on one USV. An entry that names the USV wins over one that does not."""

    source: str
    target: str
    time: float
    usv: str | None = None


@dataclass(frozen=True)
class Scenario:
    """A valid mission. Either every task has a position, and then every USV a speed, or no task has."""

    name: str
    usvs: tuple[Usv, ...]
    tasks: tuple[Task, ...]
    time_unit: TimeUnit = "min"
    solver: Mapping[str, Any] = field(default_factory=dict)
    sea_state: int = 1
    speed_factors: tuple[float, ...] = SPEED_FACTORS
    switching: tuple[Switch, ...] = ()
    progress: Progress | None = None

    @cached_property
    def task_by_id(self) -> Mapping[str, Task]:
        return {task.id: task for task in self.tasks}

    @cached_property
    def usv_by_id(self) -> Mapping[str, Usv]:
        return {usv.id: usv for usv in self.usvs}

    @cached_property
    def has_positions(self) -> bool:
        return any(task.position is not None for task in self.tasks)

    @cached_property
    def waters(self) -> Waters:
        return Waters()

    @property
    def has_legs(self) -> bool:
        """Whether going from one task to the next can take time."""
        return self.has_positions or bool(self.switching)

    def sea_state_at(self, task: Task) -> int:
        return task.sea_state or self.sea_state

    def capable(self, task: Task) -> tuple[Option, ...]:
        """The task's options as listed, or else by capability matching."""
        if task.duration is None:
            return task.options
        resource = task.resource
        if resource is None:
            resource = units(sum(map(ticks, task.demand.values())))
        return tuple(Option(usv.id, task.duration, resource) for usv in self.usvs if usv.meets(task.demand))

    def options(self, task: Task) -> tuple[Option, ...]:
        """The options that a plan may use: capable USVs that are not lost and can stand the task's sea."""
        barred = self._barred[self.sea_state_at(task)]
        capable = self.capable(task)
        return tuple(option for option in capable if option.usv not in barred) if barred else capable

    @cached_property
    def _barred(self) -> dict[int, set[str]]:
        lost = set(self.progress.lost) if self.progress else set()
        return {
            state: lost | {usv.id for usv in self.usvs if (usv.max_sea_state or state) < state}
            for state in range(1, len(SPEED_FACTORS) + 1)
        }
