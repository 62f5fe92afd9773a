"""Every key of an events file, and the other spellings that are taken for it."""

from typing import Annotated, Any, NamedTuple, Required

from pydantic import PlainValidator
from typing_extensions import TypedDict

from mrtas_cli.formats import fields as kind
from mrtas_cli.formats.fields import IS_SHORT_LIST, keys_of
from mrtas_cli.formats.schema import TaskKeys, UsvKeys, closed
from mrtas_cli.formats.values import NONE_MARKS, as_amount


def _as_deadline(typed: object) -> float | None:
    return None if isinstance(typed, str) and typed.lower() in NONE_MARKS else as_amount(typed)


@closed
class FileKeys(TypedDict, total=False):
    now: Required[kind.Amount]
    events: Any


@closed
class DelayKeys(TypedDict):
    task: kind.Ids
    by: kind.Amount


@closed
class NewTaskKeys(TaskKeys, total=False):
    before: kind.Ids


@closed
class CancelKeys(TypedDict):
    task: kind.Ids


@closed
class DeadlineKeys(TypedDict):
    task: kind.Ids
    to: Annotated[float | None, PlainValidator(_as_deadline)]


@closed
class LostKeys(TypedDict):
    usv: kind.Ids


@closed
class WorkKeys(TypedDict):
    task: kind.Id
    duration: kind.Amount
    resource: kind.Resource


@closed
class NewUsvKeys(UsvKeys, total=False):
    like: kind.Id
    options: Annotated[list[Annotated[WorkKeys, keys_of(WorkKeys)]], IS_SHORT_LIST]


@closed
class SeaStateKeys(TypedDict, total=False):
    state: Required[kind.SeaState]
    task: kind.Ids


class Kind(NamedTuple):
    """A value that is no mapping stands for the key `main`. `synonyms` maps other keys to the schema's."""

    keys: Any
    main: str
    spellings: str
    synonyms: dict[str, str]


_TASK = {"id": "task", "tasks": "task"}
KINDS = {
    "delay": Kind(DelayKeys, "task", "delayed delay_task task_delay task_delayed", {**_TASK, "delay": "by"}),
    "add_task": Kind(NewTaskKeys, "id", "add new_task task_added", {"task": "id"}),
    "cancel": Kind(
        CancelKeys, "task", "cancelled canceled cancel_task task_cancelled task_canceled remove_task", _TASK
    ),
    "abort": Kind(CancelKeys, "task", "aborted abort_task task_aborted", _TASK),
    "deadline": Kind(
        DeadlineKeys,
        "task",
        "move_deadline set_deadline new_deadline",
        {**_TASK, "deadline": "to", "at": "to"},
    ),
    "usv_lost": Kind(LostKeys, "usv", "lost lose_usv lost_usv remove_usv", {"id": "usv", "usvs": "usv"}),
    "usv_joins": Kind(
        NewUsvKeys,
        "id",
        "join joins usv_join usv_joined add_usv new_usv usv_added",
        {"usv": "id", "tasks": "options", "same_as": "like"},
    ),
    "sea_state": Kind(
        SeaStateKeys,
        "state",
        "sea weather set_sea_state sea_state_change sea_state_changes sea_state_changed",
        {"tasks": "task", **dict.fromkeys(("sea_state", "to", "value", "level"), "state")},
    ),
}
KIND_OF = {spelling: name for name, found in KINDS.items() for spelling in (name, *found.spellings.split())}
