"""What can happen to a mission under way.

Messages name an event by its `key`, which is its name in the events file, and by `where` it stands there.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field

from mrtas_cli.mission.geo import Position
from mrtas_cli.mission.movement import Drift
from mrtas_cli.mission.scenario import Option, Task, Usv
from mrtas_cli.mission.urgency import PerPerson


@dataclass(frozen=True)
class Delay:
    """Running work ends later by this time. Waiting work starts at least this much later than planned."""

    task: str
    by: float
    where: str = ""
    key = "delay"


@dataclass(frozen=True)
class AddTask:
    """A task has come up. `before` lists the waiting tasks that must follow the new one.

    A task with `from_usv` may lack its position, persons and urgency, which are then those of that USV.
    It also takes over their `land_at` and `land_by`, unless it has its own or the key is among `lifted`.

    `seen` is that key as the event gave it, or None. A task that drifts has the event's `now` in its place.
    """

    task: Task
    before: tuple[str, ...] = ()
    where: str = ""
    lifted: frozenset[str] = frozenset()
    seen: float | None = None
    key = "add_task"


@dataclass(frozen=True)
class Cancel:
    """A task is no longer needed. Only with `abort` may it be running, and it is then broken off."""

    task: str
    abort: bool = False
    where: str = ""

    @property
    def key(self) -> str:
        return "abort" if self.abort else "cancel"


@dataclass(frozen=True)
class MoveDeadline:
    """A task has a new deadline, or none if `to` is None."""

    task: str
    to: float | None
    where: str = ""
    key = "deadline"


@dataclass(frozen=True)
class UsvLost:
    """A USV is out of the mission from now on."""

    usv: str
    where: str = ""
    key = "usv_lost"


@dataclass(frozen=True)
class UsvJoins:
    """A USV joins the fleet. `options` holds the work that it can do, by task.

    `like` names a USV from which it takes its options and its other fields. The fields in `given` were stated
    in the event, and so are not taken from that USV.
    """

    usv: Usv
    options: Mapping[str, Option] = field(default_factory=dict)
    like: str | None = None
    given: frozenset[str] = frozenset()
    where: str = ""
    key = "usv_joins"


@dataclass(frozen=True)
class SeaState:
    """The sea has changed at `tasks`. With no tasks, the sea state of the mission has changed."""

    state: int
    tasks: tuple[str, ...] = ()
    where: str = ""
    key = "sea_state"


@dataclass(frozen=True)
class Finished:
    """Running work has ended now, sooner than planned, at its full cost."""

    task: str
    where: str = ""
    key = "finished"


@dataclass(frozen=True)
class MoveTask:
    """A task lies at another position than was thought. It was there at the time `seen`, or else now."""

    task: str
    position: Position
    where: str = ""
    seen: float | None = None
    key = "move"


@dataclass(frozen=True)
class SetDrift:
    """A task's target has a new drift, or none if `to` is None."""

    task: str
    to: Drift | None
    where: str = ""
    key = "drift"


@dataclass(frozen=True)
class UsvAt:
    """A USV that is not at work reports its true position, which may differ from the planned one."""

    usv: str
    position: Position
    where: str = ""
    key = "usv_at"


@dataclass(frozen=True)
class SetUrgency:
    """A task has become more or less urgent."""

    task: str
    to: float | PerPerson
    where: str = ""
    key = "urgency"


@dataclass(frozen=True)
class MoveUntil:
    """A USV has a new time by which it must be done, or none if `to` is None."""

    usv: str
    to: float | None
    where: str = ""
    key = "until"


@dataclass(frozen=True)
class SetPersons:
    """Those who are waiting at a task have been counted again."""

    task: str
    to: int
    where: str = ""
    key = "persons"


@dataclass(frozen=True)
class Assign:
    """Only these USVs may do a waiting task. With none, any eligible USV may do it again."""

    task: str
    usvs: tuple[str, ...]
    where: str = ""
    key = "assign"


@dataclass(frozen=True)
class SetReserve:
    """A USV keeps another share of its endurance in reserve."""

    usv: str
    to: float
    where: str = ""
    key = "reserve"


TaskEvent = (
    Delay
    | AddTask
    | Cancel
    | MoveDeadline
    | Finished
    | MoveTask
    | SetUrgency
    | SetPersons
    | Assign
    | SetDrift
)
Event = TaskEvent | UsvLost | UsvJoins | UsvAt | MoveUntil | SetReserve | SeaState


@dataclass(frozen=True)
class Events:
    """Everything that is reported at the time `now`. `where` is the place of that time in the file."""

    now: float
    events: tuple[Event, ...] = ()
    where: str = ""
    warnings: tuple[str, ...] = field(default=(), compare=False)
