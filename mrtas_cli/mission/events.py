"""What can happen to a mission under way.

`key` is an event's name in the events file and `where` its place there; both serve messages.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field

from mrtas_cli.mission.geo import Position
from mrtas_cli.mission.scenario import Option, Task, Usv


@dataclass(frozen=True)
class Delay:
    """Running work ends `by` later; waiting work starts at least `by` later than planned."""

    task: str
    by: float
    where: str = ""
    key = "delay"


@dataclass(frozen=True)
class AddTask:
    """`before` lists waiting tasks that must follow the new one."""

    task: Task
    before: tuple[str, ...] = ()
    where: str = ""
    key = "add_task"


@dataclass(frozen=True)
class Cancel:
    """Only with `abort` may the task be running; it is then broken off."""

    task: str
    abort: bool = False
    where: str = ""

    @property
    def key(self) -> str:
        return "abort" if self.abort else "cancel"


@dataclass(frozen=True)
class MoveDeadline:
    """None lifts the deadline."""

    task: str
    to: float | None
    where: str = ""
    key = "deadline"


@dataclass(frozen=True)
class UsvLost:
    usv: str
    where: str = ""
    key = "usv_lost"


@dataclass(frozen=True)
class UsvJoins:
    """`options` holds its work by task. `like` names a USV whose work and build it shares.

    `given` lists the fields of `usv` that were stated, and so are not taken from that sister.
    """

    usv: Usv
    options: Mapping[str, Option] = field(default_factory=dict)
    like: str | None = None
    given: frozenset[str] = frozenset()
    where: str = ""
    key = "usv_joins"


@dataclass(frozen=True)
class SeaState:
    """The new state at `tasks` or, with none, that of the mission."""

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
    task: str
    position: Position
    where: str = ""
    key = "move"


@dataclass(frozen=True)
class UsvAt:
    """A USV that is not at work is really there."""

    usv: str
    position: Position
    where: str = ""
    key = "usv_at"


@dataclass(frozen=True)
class SetUrgency:
    task: str
    to: float
    where: str = ""
    key = "urgency"


@dataclass(frozen=True)
class MoveUntil:
    """None lifts the limit."""

    usv: str
    to: float | None
    where: str = ""
    key = "until"


TaskEvent = Delay | AddTask | Cancel | MoveDeadline | Finished | MoveTask | SetUrgency
Event = TaskEvent | UsvLost | UsvJoins | UsvAt | MoveUntil | SeaState


@dataclass(frozen=True)
class Events:
    """Everything that is reported at the time `now`, which stands at `where`."""

    now: float
    events: tuple[Event, ...] = ()
    where: str = ""
    warnings: tuple[str, ...] = field(default=(), compare=False)
