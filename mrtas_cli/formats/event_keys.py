"""Every event, declared once: its keys, the other spellings that are taken for it, and what it makes."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any, NamedTuple

from mrtas_cli.formats import keys
from mrtas_cli.formats.values import NONE_MARKS, Context, kinds
from mrtas_cli.formats.values.containers import as_short_list, list_of
from mrtas_cli.formats.values.records import Key, Record
from mrtas_cli.mission import events as model


class EventKind(NamedTuple):
    """A value that is no mapping stands for the first key. `synonyms` maps other keys to the record's.

    `make` takes the keys that were read, and `where`. `in_table` tells a planner how to fill in its row.
    """

    record: Record
    make: Callable[..., Iterable[model.Event]]
    spellings: str
    synonyms: dict[str, str]
    in_table: str


def _event_kind(
    in_table: str, make: Callable[..., Iterable[model.Event]], spellings: str, *own: Key, **synonyms: str
) -> EventKind:
    first = own[0].name
    is_task = keys.TASK.keys["options"] in own
    return EventKind(
        (keys.TaskRecord if is_task else Record)(dict, *own),
        make,
        spellings,
        {"id": first, f"{first}s": first, **synonyms},
        in_table,
    )


def _each(
    event: Callable[..., model.Event], key: str = "task", **fixed: Any
) -> Callable[..., list[model.Event]]:
    """One event for each task or USV that is named."""
    return lambda **given: [event(**given | fixed | {key: one}) for one in given[key]]


def _add_task(where: str, before: tuple[str, ...] = (), **task: Any) -> list[model.Event]:
    lifted = frozenset(key for key in ("land_at", "land_by") if key in task and task[key] in (None, ()))
    return [model.AddTask(keys.TASK.make(**task), before, where, lifted, task.get("seen"))]


def _usv_joins(where: str, like: str | None = None, options: Any = (), **usv: Any) -> list[model.Event]:
    work = {one["task"]: keys.OPTION.make(usv["id"], one["duration"], one["resource"]) for one in options}
    return [model.UsvJoins(keys.USV.make(**usv), work, like, frozenset(usv), where)]


def _assign(task: Iterable[str], usv: Iterable[str], where: str) -> list[model.Event]:
    return [model.Assign(one, tuple(usv), where) for one in task]


def _as_limit(typed: object, context: Context) -> Any:
    is_lifted = isinstance(typed, str) and typed.lower() in NONE_MARKS
    return None if is_lifted else kinds.MOMENT.read(typed, context)


_TASKS, _USVS = Key("task", kinds.IDS, required=True), Key("usv", kinds.IDS, required=True)
_POSITION = Key("position", kinds.POSITION, required=True)
_LIMIT = Key("to", kinds.MOMENT._replace(read=_as_limit), required=True)
_NEW_TASK = keys.TASK.keys | {"land_by": replace(keys.TASK.keys["land_by"], kind=_LIMIT.kind)}
_WORK = Record(
    dict, replace(_TASKS, kind=kinds.ID), keys.OPTION.keys["duration"], keys.OPTION.keys["resource"]
)

FILE = Record(dict, Key("now", kinds.MOMENT, required=True), Key("events", kinds.ANYTHING))
KINDS = {
    "delay": _event_kind(
        "Task ends or starts later, by the time under Value.",
        _each(model.Delay),
        "delayed delay_task task_delay task_delayed 延误 延迟 推迟",
        _TASKS,
        Key("by", kinds.TIME, required=True),
        delay="by",
    ),
    "add_task": _event_kind(
        "Task is a new id. Fill in USV, Duration and Resource, and at sea its position.",
        _add_task,
        "add new_task task_added 新增任务",
        *_NEW_TASK.values(),
        Key("before", kinds.IDS),
        task="id",
    ),
    "cancel": _event_kind(
        "Task is dropped, if it has not begun.",
        _each(model.Cancel),
        "cancelled canceled cancel_task task_cancelled task_canceled remove_task 取消",
        _TASKS,
    ),
    "abort": _event_kind(
        "Task is dropped, even if it is running.",
        _each(model.Cancel, abort=True),
        "aborted abort_task task_aborted 中止",
        _TASKS,
    ),
    "finished": _event_kind(
        "Task, which was running, has ended now.",
        _each(model.Finished),
        "finish done completed task_finished task_done 完成",
        _TASKS,
    ),
    "move": _event_kind(
        "Task is now at Latitude and Longitude, or was there at the time under Seen.",
        _each(model.MoveTask),
        "moved move_task task_moved task_at drifted 任务位置",
        _TASKS,
        _POSITION,
        keys.TASK.keys["seen"],
        to="position",
        at="position",
    ),
    "drift": _event_kind(
        "Task drifts as Value says, such as 1.2 kn 170°. The word none stops its drift.",
        _each(model.SetDrift),
        "set_drift new_drift 漂移",
        _TASKS,
        Key("to", kinds.DRIFT, required=True),
        drift="to",
        value="to",
    ),
    "deadline": _event_kind(
        "Task must end by the time under Value. The word none lifts its deadline.",
        _each(model.MoveDeadline),
        "move_deadline set_deadline new_deadline 最晚完成",
        _TASKS,
        _LIMIT,
        deadline="to",
        at="to",
    ),
    "urgency": _event_kind(
        "Task has the urgency under Value: low, normal, high, critical or a weight.",
        _each(model.SetUrgency),
        "set_urgency new_urgency 紧急程度 优先级",
        _TASKS,
        Key("to", kinds.URGENCY, required=True),
        urgency="to",
        value="to",
    ),
    "persons": _event_kind(
        "Value is the count of those who still wait at Task.",
        _each(model.SetPersons),
        "set_persons new_persons recount 人数",
        _TASKS,
        Key("to", kinds.COUNT, required=True),
        **dict.fromkeys(("persons", "people", "count", "value"), "to"),
    ),
    "assign": _event_kind(
        "Only the boats under USV may do Task. The word any lifts that.",
        _assign,
        "assign_task reassign 指派",
        _TASKS,
        _USVS,
        usvs="usv",
        to="usv",
        value="usv",
    ),
    "usv_lost": _event_kind(
        "USV gets no more work.", _each(model.UsvLost, "usv"), "lost lose_usv lost_usv remove_usv 失联", _USVS
    ),
    "usv_at": _event_kind(
        "USV is really at Latitude and Longitude.",
        _each(model.UsvAt, "usv"),
        "usv_position usv_moved move_usv 船位",
        _USVS,
        _POSITION,
        to="position",
        at="position",
    ),
    "until": _event_kind(
        "USV must have finished by the time under Value. The word none lifts that limit.",
        _each(model.MoveUntil, "usv"),
        "move_until set_until new_until 最晚返港",
        _USVS,
        _LIMIT,
        until="to",
        at="to",
    ),
    "reserve": _event_kind(
        "USV keeps only the share of its endurance under Value, such as 5%.",
        _each(model.SetReserve, "usv"),
        "set_reserve new_reserve 储备比例",
        _USVS,
        Key("to", kinds.SHARE, required=True),
        reserve="to",
        value="to",
    ),
    "usv_joins": _event_kind(
        "USV is a new id. Fill in Like or Type, and at sea its position.",
        _usv_joins,
        "join joins usv_join usv_joined add_usv new_usv usv_added 增援",
        *keys.USV.keys.values(),
        Key("like", kinds.ID),
        Key("options", list_of(_WORK.kind, as_short_list)),
        usv="id",
        tasks="options",
        same_as="like",
    ),
    "sea_state": _event_kind(
        "The sea state is now Value, from 1 to 5. With a Task, that holds only there.",
        lambda state, where, task=(): [model.SeaState(state, task, where)],
        "sea weather set_sea_state sea_state_change sea_state_changes sea_state_changed 海况",
        Key("state", kinds.SEA_STATE, required=True),
        Key("task", kinds.IDS),
        **dict.fromkeys(("sea_state", "to", "value", "level"), "state"),
        **dict.fromkeys(("tasks", "id"), "task"),
    ),
}
KIND_OF = {spelling: name for name, found in KINDS.items() for spelling in (name, *found.spellings.split())}
