"""A mission as its author wrote it, in the author's ids and units."""

import datetime
import math
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

from mrtas_cli.mission.capabilities import Capabilities
from mrtas_cli.mission.coast import Coast
from mrtas_cli.mission.geo import Position, Waters
from mrtas_cli.mission.matching import distinct_roles, each_role
from mrtas_cli.mission.progress import Progress
from mrtas_cli.mission.stops import Stop
from mrtas_cli.mission.units import TimeUnit, ticks, units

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
    `team` is a count of USVs or, for each member, the ids of the USVs that may be it.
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
    persons: int = 0
    urgency: float | None = None
    optional: bool = False
    team: int | tuple[tuple[str, ...], ...] = 1

    @property
    def weight(self) -> float:
        """The urgency that counts."""
        return self.persons if self.urgency is None else self.urgency

    @property
    def team_size(self) -> int:
        return self.team if isinstance(self.team, int) else len(self.team)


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
    type: str = ""
    end: Position | Literal["start"] | None = None
    until: float | None = None
    capacity: int | None = None

    @property
    def end_position(self) -> Position | None:
        return self.position if isinstance(self.end, str) else self.end

    @property
    def budget(self) -> float | None:
        """What it may spend on work and transit together, from one refuelling to the next."""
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


@dataclass(frozen=True, slots=True)
class Haven:
    """A call here takes `time` and lands everyone. Its id is no task's, since chromosomes name both."""

    id: str
    position: Position
    time: float = 0
    refuels: bool = False
    name: str = ""


@dataclass(frozen=True)
class Scenario:
    """A valid mission. Either every task has a position, and then every USV a speed, or no task has.

    All times count from `start`. `clearance` is in metres. `warnings` are the reader's.
    """

    name: str
    usvs: tuple[Usv, ...]
    tasks: tuple[Task, ...]
    time_unit: TimeUnit = "min"
    solver: Mapping[str, Any] = field(default_factory=dict)
    sea_state: int = 1
    speed_factors: tuple[float, ...] = SPEED_FACTORS
    switching: tuple[Switch, ...] = ()
    progress: Progress | None = None
    resource_unit: str = ""
    start: datetime.datetime | datetime.time | None = None
    havens: tuple[Haven, ...] = ()
    coast: Coast | None = None
    clearance: float = 100
    warnings: tuple[str, ...] = field(default=(), compare=False)

    @cached_property
    def task_by_id(self) -> Mapping[str, Task]:
        return {task.id: task for task in self.tasks}

    @cached_property
    def usv_by_id(self) -> Mapping[str, Usv]:
        return {usv.id: usv for usv in self.usvs}

    @cached_property
    def haven_by_id(self) -> Mapping[str, Haven]:
        return {haven.id: haven for haven in self.havens}

    @cached_property
    def rescue_keys(self) -> tuple[str, ...]:
        """The keys in use that the paper's chromosome cannot hold."""
        aboard: Counter[str] = Counter()
        if any(usv.capacity is not None for usv in self.usvs):
            for task in self.tasks:
                aboard.update({option.usv: task.persons for option in self.capable(task)})
        used = {
            "team": any(task.team_size > 1 for task in self.tasks),
            "havens": bool(self.havens),
            "capacity": any(usv.capacity is not None and aboard[usv.id] > usv.capacity for usv in self.usvs),
            "optional": any(task.optional for task in self.tasks),
        }
        return tuple(key for key, in_use in used.items() if in_use)

    @cached_property
    def may_be_undone(self) -> frozenset[str]:
        """The optional tasks on which no required task depends."""
        optional = {task.id for task in self.tasks if task.optional}
        required = [task for task in self.tasks if not task.optional] if optional else []
        while required:
            needed = optional.intersection(required.pop().after)
            optional -= needed
            required += [self.task_by_id[task] for task in needed]
        return frozenset(optional)

    @cached_property
    def has_positions(self) -> bool:
        return any(task.position is not None for task in self.tasks)

    @cached_property
    def waters(self) -> Waters:
        return self.coast.waters(self) if self.coast else Waters()

    @property
    def has_legs(self) -> bool:
        """Whether going from one task to the next can take time."""
        return self.has_positions or bool(self.switching)

    def sea_state_at(self, task: Task) -> int:
        return task.sea_state or self.sea_state

    def usvs_meeting(self, demand: Mapping[str, float]) -> Iterator[Usv]:
        """Those whose limits enclose the demand, in the order of the fleet."""
        return map(self.usvs.__getitem__, self._capabilities.meeting(demand))

    def capable(self, task: Task) -> tuple[Option, ...]:
        """The task's options as listed, or else by capability matching."""
        if task.duration is None:
            return task.options
        resource = _matched_resource(task)
        able = self.usvs_meeting(task.demand) if task.demand else self.usvs
        return tuple([Option(usv.id, task.duration, resource) for usv in able])

    def options(self, task: Task) -> tuple[Option, ...]:
        """Those that a plan may use: the USV is afloat, stands the sea, fits a role and can get there."""
        options = self.capable(task)
        if barred := self._barred[self.sea_state_at(task)]:
            options = tuple(option for option in options if option.usv not in barred)
        if not isinstance(task.team, int):
            wanted = {usv for role in distinct_roles(task.team) for usv in role}
            options = tuple(option for option in options if option.usv in wanted)
        if self.coast and task.position:
            options = tuple(option for option in options if self._can_reach(option.usv, task.position))
        return options

    def roles(self, task: Task) -> list[tuple[str, ...]]:
        """The eligible USVs of each member of the task's team."""
        eligible = tuple(option.usv for option in self.options(task))
        if isinstance(task.team, int):
            return [eligible] * task.team
        return each_role(task.team, lambda role: tuple(filter(set(role).__contains__, eligible)))

    def position_of(self, stop: Stop) -> Position | None:
        if stop.kind == "return":
            return self.usv_by_id[stop.usv].end_position
        return (self.task_by_id[stop.id] if stop.kind == "task" else self.haven_by_id[stop.id]).position

    def named_positions(self) -> list[tuple[Position, str]]:
        """Each position that the author gave, and what messages call it."""
        places = [(task.position, f"task {task.id}") for task in self.tasks]
        places += [(usv.position, f"USV {usv.id}") for usv in self.usvs]
        places += [
            (usv.end, f"the end of USV {usv.id}") for usv in self.usvs if isinstance(usv.end, Position)
        ]
        places += [(haven.position, f"haven {haven.id}") for haven in self.havens]
        return [(position, name) for position, name in places if position]

    def _can_reach(self, usv: str, position: Position) -> bool:
        start = self._last_seen.get(usv)
        return start is None or self.waters.miles(start, position) < math.inf

    @cached_property
    def _capabilities(self) -> Capabilities:
        return Capabilities([usv.limits for usv in self.usvs])

    @cached_property
    def _last_seen(self) -> dict[str, Position | None]:
        passages = self.progress.passages if self.progress else ()
        return {usv.id: usv.position for usv in self.usvs} | {each.usv: each.position for each in passages}

    @cached_property
    def _barred(self) -> dict[int, set[str]]:
        lost = set(self.progress.lost) if self.progress else set()
        return {
            state: lost | {usv.id for usv in self.usvs if (usv.max_sea_state or state) < state}
            for state in range(1, len(SPEED_FACTORS) + 1)
        }


def option_on(task: Task, usv: Usv) -> Option | None:
    """One USV's option, as `Scenario.capable` has it, if the USV also fits a role of the task's team."""
    if not isinstance(task.team, int) and not any(usv.id in role for role in distinct_roles(task.team)):
        return None
    if task.duration is None:
        return next((option for option in task.options if option.usv == usv.id), None)
    return Option(usv.id, task.duration, _matched_resource(task)) if usv.meets(task.demand) else None


def _matched_resource(task: Task) -> float:
    """A task that is matched by its demands, and states no resource, costs the sum of those demands."""
    return units(sum(map(ticks, task.demand.values()))) if task.resource is None else task.resource
