"""A mission as its author wrote it, in the author's ids and units."""

import datetime
import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from itertools import pairwise
from typing import TYPE_CHECKING, Any, Literal

from mrtas_cli.mission.capabilities import Capabilities
from mrtas_cli.mission.coast import Coast
from mrtas_cli.mission.geo import Position, Waters, nautical_miles
from mrtas_cli.mission.matching import distinct_roles, each_role
from mrtas_cli.mission.movement import Drift, SearchArea
from mrtas_cli.mission.progress import Progress
from mrtas_cli.mission.stops import Stop
from mrtas_cli.mission.units import UNITS_PER_HOUR, TimeUnit, ticks, units
from mrtas_cli.mission.urgency import PerPerson, weight_of

if TYPE_CHECKING:
    from mrtas_cli.mission.tracks import Tracks

# The share of its speed that a USV makes in each sea state, from 1 up.
SPEED_FACTORS = (1.0, 0.8875, 0.775, 0.6625, 0.55)
# A USV's end lies at a haven if it is no more than this many miles from it.
AT_HAVEN_MILES = 0.1


@dataclass(frozen=True, slots=True)
class Option:
    """One way to do a task. `parts` holds the named shares of `resource`, where they were given."""

    usv: str
    duration: float
    resource: float
    parts: Mapping[str, float] | None = None


@dataclass(frozen=True, slots=True)
class Task:
    """A piece of work. It says in one of two ways who can do it, and `Scenario.options` answers for both.

    Either `options` lists the USVs, each with its own duration and resource. Or the task has one `duration`
    and `resource` for all, and any USV whose limits enclose its `demand` can do it.
    """

    id: str
    name: str = ""
    # The tasks that must end before this one starts.
    after: tuple[str, ...] = ()
    options: tuple[Option, ...] = ()
    demand: Mapping[str, float] = field(default_factory=dict)
    duration: float | None = None
    resource: float | None = None
    # The named shares of `resource`, where they were given.
    parts: Mapping[str, float] | None = None
    position: Position | None = None
    # The work starts no earlier than `release`, and ends no later than `deadline`.
    release: float = 0
    deadline: float | None = None
    # With None, the sea state of the scenario holds here.
    sea_state: int | None = None
    # The persons who are taken on board here.
    persons: int = 0
    # How much the end of this task counts in a plan's wait, which is a weighted mean of the tasks' ends.
    urgency: float | None = None
    optional: bool = False
    # A count of USVs or, for each role in the team, the ids of the USVs that may take it.
    team: int | tuple[tuple[str, ...], ...] = 1
    # The key as it was given, or None. `is_lifesaving` applies the default.
    lifesaving: bool | None = None
    # The time to take one person on board. With it the task is a crowd, and each visit lasts an option's
    # duration and this time for each person that it takes.
    boarding: float | None = None
    # The only havens at which its persons leave a USV, if any are listed; and the time by which they must.
    land_at: tuple[str, ...] = ()
    land_by: float | None = None
    # The lost USV from which its persons are taken off. An earlier task has counted them already.
    from_usv: str | None = None
    # If any are listed, only these USVs may do it. The others keep their options, in case that is lifted.
    assigned: tuple[str, ...] = ()
    # The word from which `urgency` was worked out, if one was given. It is not saved.
    urgency_word: PerPerson | None = field(default=None, compare=False, repr=False)
    # Where the work ends, as a position or a haven's id, and the positions that it passes on the way.
    to: Position | str | None = None
    via: tuple[Position, ...] = ()
    # The work is to search this area about `position`. It excludes `to` and `via`.
    search: SearchArea | None = None
    # The most knots that a USV makes along the task's track.
    work_speed: float | None = None
    # The target was at `position` at the time `seen`, which may lie before the start, and drifts from there.
    drift: Drift | None = None
    seen: float = 0
    # In replays, the standard deviation of its duration as a share of the mean. No plan depends on it.
    spread: float | None = None

    def with_urgency(self, urgency: float | PerPerson) -> "Task":
        """The task with this urgency. A word counts for each of its persons."""
        word = urgency if isinstance(urgency, PerPerson) else None
        return replace(self, urgency=weight_of(urgency, self.persons), urgency_word=word)

    @property
    def weight(self) -> float:
        """Its urgency or else the number of its persons. A lifesaving task never weighs nothing."""
        weight = self.persons if self.urgency is None else self.urgency
        return max(1, self.persons) if not weight and self._is_declared_lifesaving else weight

    @property
    def is_crowd(self) -> bool:
        return self.boarding is not None

    @property
    def is_lifesaving(self) -> bool:
        """Whether it comes before all other work, as a search does, or persons with an urgency above 0."""
        if self.lifesaving is None and self.search is None:
            return bool(self.persons and self.weight)
        return self._is_declared_lifesaving

    @property
    def _is_declared_lifesaving(self) -> bool:
        """Whether it is lifesaving whatever its persons and its urgency."""
        return self.search is not None if self.lifesaving is None else self.lifesaving

    @property
    def has_track(self) -> bool:
        """Whether the USV is under way while it works."""
        return self.to is not None or bool(self.via) or self.search is not None

    @property
    def drifts(self) -> bool:
        return self.drift is not None and self.drift.speed > 0

    @property
    def moves(self) -> bool:
        """Whether its work may begin or end elsewhere than at its `position`."""
        return self.has_track or self.drifts

    @property
    def team_size(self) -> int:
        return self.team if isinstance(self.team, int) else len(self.team)

    def persons_waiting(self, past: Progress | None) -> int:
        """Those whom no work that has begun takes on board."""
        if past is None or self.id not in past.started_tasks:
            return self.persons
        return self.persons - past.persons_taken[self.id] if self.is_crowd else 0

    def is_waiting(self, past: Progress | None) -> bool:
        """Whether it has not started, or is a crowd of which some persons still wait."""
        return past is None or self.id not in past.started_tasks or self.persons_waiting(past) > 0


@dataclass(frozen=True, slots=True)
class Usv:
    """A boat. Without a `position` it starts at its first task."""

    id: str
    name: str = ""
    # The lower and the upper limit of each capability.
    limits: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    position: Position | None = None
    # In knots.
    speed: float | None = None
    # The resource that it spends in each unit of time under way.
    transit_resource: float = 0
    # The time from which it can leave or work.
    ready: float = 0
    # The resource that it carries, and the share of that which no plan may spend.
    endurance: float | None = None
    reserve: float = 0.2
    max_sea_state: int | None = None
    type: str = ""
    # Where it goes after its last stop, and the time by which it must be done.
    end: Position | Literal["start"] | None = None
    until: float | None = None
    # The most persons that it may have on board.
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
    """A call here takes `time`, and lands everyone but those whose `land_at` names only other havens.

    Its id is no task's, since chromosomes name both.
    """

    id: str
    position: Position
    time: float = 0
    refuels: bool = False
    name: str = ""


@dataclass(frozen=True)
class Scenario:
    """A valid mission. Either every task has a position, and then every USV a speed, or no task has.

    All times count from `start`. `clearance` is in metres. `warnings` tell what the reader of its file passed
    over or doubted. `solver` holds the settings that the file gives for the search.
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
        """The keys of the scenario file that this mission uses and that preset paper cannot plan for.

        The chromosome of the published method has each task once, on one USV, and no calls at havens.
        """
        used = {
            "team": any(task.team_size > 1 for task in self.tasks),
            "havens": bool(self.havens),
            "capacity": self._can_exceed_a_capacity(),
            "optional": any(task.optional for task in self.tasks),
            "boarding": any(task.is_crowd for task in self.tasks),
            "land_at": any(task.land_at for task in self.tasks),
            "land_by": any(task.land_by is not None for task in self.tasks),
            "to": any(task.to is not None for task in self.tasks),
            "via": any(task.via for task in self.tasks),
            "search": any(task.search for task in self.tasks),
            "drift": any(task.drifts for task in self.tasks),
        }
        return tuple(key for key, in_use in used.items() if in_use)

    @cached_property
    def has_landings(self) -> bool:
        """Whether there is any place at which persons can be landed."""
        return bool(self.havens) or any(usv.end_position for usv in self.usvs)

    @cached_property
    def has_limits_at_risk(self) -> bool:
        """Whether it has any limit that slower work or sailing could break."""
        return any(task.deadline is not None or task.land_by is not None for task in self.tasks) or any(
            usv.until is not None or usv.endurance is not None for usv in self.usvs
        )

    @cached_property
    def waiting_tasks(self) -> tuple[Task, ...]:
        return tuple(task for task in self.tasks if task.is_waiting(self.progress))

    @cached_property
    def may_be_undone(self) -> frozenset[str]:
        """The optional tasks on which no required task depends."""
        return self.not_needed(task.id for task in self.tasks if task.optional)

    def not_needed(self, task_ids: Iterable[str]) -> frozenset[str]:
        """Those of these tasks on which none of the other tasks depends."""
        optional = set(task_ids)
        required = [task for task in self.tasks if task.id not in optional] if optional else []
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

    @cached_property
    def has_moving_work(self) -> bool:
        return any(task.moves for task in self.tasks)

    @cached_property
    def tracks(self) -> "Tracks":
        """Where each task is met, the track that is sailed there, and where its work ends."""
        # Only a mission whose work moves pays for loading the geometry.
        from mrtas_cli.mission.tracks import Tracks

        havens = {haven.id: haven.position for haven in self.havens}
        return Tracks(self.waters, havens, UNITS_PER_HOUR[self.time_unit])

    @property
    def has_legs(self) -> bool:
        """Whether going from one task to the next can take time."""
        return self.has_positions or bool(self.switching)

    def havens_at_end(self, usv: Usv) -> frozenset[str]:
        """The havens at which the USV's end lies."""
        if (end := usv.end_position) is None:
            return frozenset()
        miles_to = partial(nautical_miles, end.vector())
        return frozenset(
            haven.id for haven in self.havens if miles_to(haven.position.vector()) <= AT_HAVEN_MILES
        )

    def sea_state_at(self, task: Task) -> int:
        return task.sea_state or self.sea_state

    def usvs_meeting(self, demand: Mapping[str, float]) -> Iterator[Usv]:
        """The USVs whose limits enclose the demand, in the order of the fleet."""
        return map(self.usvs.__getitem__, self._capabilities.meeting(demand))

    def capable_usvs(self, task: Task) -> list[str]:
        """The USVs of the options that the task lists, or else those that meet its demand."""
        if task.duration is None:
            return [option.usv for option in task.options]
        return [usv.id for usv in (self.usvs_meeting(task.demand) if task.demand else self.usvs)]

    def capable(self, task: Task) -> tuple[Option, ...]:
        """The options that the task lists, or else one for each USV that meets its demand."""
        if task.duration is None:
            return task.options
        resource = matched_resource(task)
        return tuple([Option(usv, task.duration, resource) for usv in self.capable_usvs(task)])

    def eligible_usvs(self, task: Task) -> list[str]:
        """The capable USVs to which a plan may give the task.

        They are not lost, can work in the sea at the task, fit a role of its team, and can get there.
        If the task is assigned, they are among its USVs. There are none if land bars the task's track.
        """
        usvs = self.capable_usvs(task)
        if task.assigned:
            usvs = [usv for usv in usvs if usv in task.assigned]
        if barred := self._barred_by_sea_state[self.sea_state_at(task)]:
            usvs = [usv for usv in usvs if usv not in barred]
        if not isinstance(task.team, int):
            wanted = {usv for role in distinct_roles(task.team) for usv in role}
            usvs = [usv for usv in usvs if usv in wanted]
        if self.coast and task.position:
            usvs = [usv for usv in usvs if self._can_reach(usv, task.position)]
            if usvs and self.barred_stretch(task):
                return []
        return usvs

    def barred_stretch(self, task: Task) -> tuple[Position, Position] | None:
        """The first two points of a tow or a survey that no way by water joins."""
        if not (self.coast and task.position and (task.to or task.via)):
            return None
        stretches = pairwise(self.tracks.waypoints(task, task.seen))
        return next((ends for ends in stretches if self.waters.miles(*ends) == math.inf), None)

    def options(self, task: Task) -> tuple[Option, ...]:
        """The options that a plan may use, which are those of the eligible USVs."""
        eligible = set(self.eligible_usvs(task))
        return tuple([option for option in self.capable(task) if option.usv in eligible])

    def roles(self, task: Task) -> list[tuple[str, ...]]:
        """For each role in the task's team, the USVs that may take it."""
        eligible = tuple(self.eligible_usvs(task))
        if isinstance(task.team, int):
            return [eligible] * task.team

        def eligible_among(role: tuple[str, ...]) -> tuple[str, ...]:
            named = set(role)
            return tuple([usv for usv in eligible if usv in named])

        return each_role(task.team, eligible_among)

    def position_of(self, stop: Stop) -> Position | None:
        """Where the leg to the stop ends."""
        if stop.kind == "return":
            return self.usv_by_id[stop.usv].end_position
        if stop.kind == "call":
            return self.haven_by_id[stop.id].position
        task = self.task_by_id[stop.id]
        return self.tracks.way_in(task, stop.start) if task.moves else task.position

    def position_after(self, stop: Stop) -> Position | None:
        """Where the next leg begins."""
        if stop.kind == "task" and (task := self.task_by_id[stop.id]).moves:
            return self.tracks.way_out(task, stop.start, stop.end)
        return self.position_of(stop)

    def fixed_places(self) -> frozenset[Position]:
        """The positions that the author gave at which a leg may begin or end."""
        ends = [task.to or task.via[-1] for task in self.tasks if task.to or task.via]
        places = [
            *(task.position for task in self.tasks),
            *ends,
            *(place for usv in self.usvs for place in (usv.position, usv.end)),
            *(haven.position for haven in self.havens),
            *self._last_known_positions.values(),
        ]
        return frozenset(place for place in places if isinstance(place, Position))

    def named_positions(self) -> list[tuple[Position, str]]:
        """Each position that the author gave, and what messages call it."""
        places = [(task.position, f"task {task.id}") for task in self.tasks]
        for task in self.tasks:
            places += [
                (point, f"point {n} on the way of task {task.id}") for n, point in enumerate(task.via, 1)
            ]
            if isinstance(task.to, Position):
                places.append((task.to, f"the end of task {task.id}"))
        places += [(usv.position, f"USV {usv.id}") for usv in self.usvs]
        places += [
            (usv.end, f"the end of USV {usv.id}") for usv in self.usvs if isinstance(usv.end, Position)
        ]
        places += [(haven.position, f"haven {haven.id}") for haven in self.havens]
        return [(position, name) for position, name in places if position]

    def _can_exceed_a_capacity(self) -> bool:
        """Whether some USV would be overloaded if it did every task that it is capable of."""
        if all(usv.capacity is None for usv in self.usvs):
            return False
        persons: Counter[str] = Counter()
        for task in self.tasks:
            if task.persons:
                persons.update(dict.fromkeys(self.capable_usvs(task), task.persons))
        return any(usv.capacity is not None and persons[usv.id] > usv.capacity for usv in self.usvs)

    def _can_reach(self, usv: str, position: Position) -> bool:
        start = self._last_known_positions.get(usv)
        return start is None or self.waters.miles(start, position) < math.inf

    @cached_property
    def _capabilities(self) -> Capabilities:
        return Capabilities([usv.limits for usv in self.usvs])

    @cached_property
    def _last_known_positions(self) -> dict[str, Position | None]:
        """For each USV, where its latest passage ended, or else where it started."""
        positions = {usv.id: usv.position for usv in self.usvs}
        if self.progress:
            in_time_order = sorted(self.progress.passages, key=lambda passage: passage.depart)
            positions |= {passage.usv: passage.position for passage in in_time_order}
        return positions

    @cached_property
    def _barred_by_sea_state(self) -> dict[int, set[str]]:
        """For each sea state, the USVs that cannot work in it. A lost USV can work in none."""
        lost = set(self.progress.lost) if self.progress else set()
        return {
            state: lost | {usv.id for usv in self.usvs if usv.max_sea_state and usv.max_sea_state < state}
            for state in range(1, len(SPEED_FACTORS) + 1)
        }


def option_on(task: Task, usv: Usv) -> Option | None:
    """How this USV would do the task. None if it is not capable of it, or fits no role of its team."""
    if not isinstance(task.team, int) and not any(usv.id in role for role in distinct_roles(task.team)):
        return None
    if task.duration is None:
        return next((option for option in task.options if option.usv == usv.id), None)
    return Option(usv.id, task.duration, matched_resource(task)) if usv.meets(task.demand) else None


def matched_resource(task: Task) -> float:
    """A task that is matched by its demands, and states no resource, costs the sum of those demands."""
    return units(sum(map(ticks, task.demand.values()))) if task.resource is None else task.resource
