"""The table of events that `mrtas new` writes: blank, or filled in from an example."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from mrtas_cli.formats.event_keys import KINDS
from mrtas_cli.formats.keys import OPTION, TASK, USV
from mrtas_cli.formats.tables.writers.columns import (
    TASK_COLUMNS,
    Column,
    Content,
    drift_cell,
    id_list,
    movement_cells,
)
from mrtas_cli.formats.tables.writers.notes import note_on
from mrtas_cli.formats.values.kinds import COORDINATES
from mrtas_cli.formats.values.records import Key
from mrtas_cli.mission.scenario import Scenario

EVENTS_GUIDE = (
    "Events has a row for each thing that has happened. Put the present time under Now, in the first row.",
    "Choose an Event, and fill in the columns that it needs. Point at a heading for what it means.",
    "A figure is in the mission's units, unless it carries its own, as in 20 min or 18 L/h.",
    "Replan with mrtas replan RUN FILE --plan N, where N is the plan that the fleet has followed.",
    "A run remembers earlier events, so list only new ones. These are the events:",
    *(f"{name}: {kind.in_table}" for name, kind in KINDS.items()),
)

_FOR_TASKS, _FOR_USVS = "For add_task.", "For usv_joins."
_CHOICES = {"flag": ("yes", "no"), "urgency": ("low", "normal", "high", "critical")}


def events_table(
    now: str | None = None,
    events: Sequence[tuple[str, Mapping[str, Any]]] = (),
    scenario: Scenario | None = None,
) -> list[Column]:
    """`events` holds each kind with its keys as they were typed. `scenario` gives the ids to choose from."""
    columns = _blank_columns(scenario)
    for number, (name, keys) in enumerate(events):
        row = {"now": now if number == 0 else None, "event": name, **_cells(name, keys)}
        if lacking := row.keys() - columns.keys():
            raise ValueError(f"a table of events has no column for {sorted(lacking)}")
        for role, column in columns.items():
            column.cells.append(row.get(role))
    return list(columns.values())


def _blank_columns(scenario: Scenario | None) -> dict[str, Column]:
    """The columns by role. Those that most events need come first."""
    tasks = [task.id for task in scenario.tasks] if scenario else []
    usvs = [usv.id for usv in scenario.usvs] if scenario else []
    havens = [haven.id for haven in scenario.havens] if scenario else []
    types = list(dict.fromkeys(usv.type for usv in scenario.usvs if usv.type)) if scenario else []
    ids = {"after": tasks, "land_at": havens, "to": havens, "type": types, "end": ["start", *havens]}

    def own(heading: str, note: str, choices: Sequence[str] = (), key: Key | None = None) -> Column:
        return Column(heading, [], key, note, choices)

    def of_keys(keys: Iterable[Key], use: str) -> dict[str, Column]:
        return {
            key.name: own(
                key.headings[0],
                f"{use}\n{note_on(key)}",
                ids.get(key.name, _CHOICES.get(key.kind.name, ())),
                key,
            )
            for key in keys
        }

    # With this key, a column is formatted as text.
    as_id = TASK.keys["id"]
    return {
        "now": own(
            "Now",
            "The present time, in the first row: a clock time such as 15:10 if the mission has a start, "
            "or else the time since the start. All events count from it.",
        ),
        "event": own("Event", "What has happened. The sheet Guide says what each event needs.", list(KINDS)),
        "task": own("Task", "The task that it concerns. For add_task, a new id.", tasks, as_id),
        "usv": own(
            "USV",
            "The USV or type that it concerns. For usv_joins, a new id. For add_task, those that can do it.",
            [*usvs, *types],
            as_id,
        ),
        "value": own(
            "Value", "The length of a delay, or the new time, count, urgency, drift, reserve or sea state."
        ),
        **of_keys(COORDINATES.keys.values(), "For move, usv_at, add_task and usv_joins."),
        **of_keys([TASK.keys["name"]], "For add_task and usv_joins."),
        **of_keys([OPTION.keys["duration"], OPTION.keys["resource"], TASK.keys["after"]], _FOR_TASKS),
        "before": own("Before", f"{_FOR_TASKS}\nWaiting tasks that must follow the new one.", tasks, as_id),
        "from_usv": own("From USV", f"{_FOR_TASKS}\n{TASK.keys['from_usv'].help}", usvs, as_id),
        **of_keys(
            (key for role, key in TASK_COLUMNS.items() if role not in ("search_done", "seen")), _FOR_TASKS
        ),
        **of_keys([TASK.keys["seen"]], "For add_task and move. Blank means the time under Now."),
        "like": own(
            "Like",
            f"{_FOR_USVS}\nA USV whose work it can do, and whose figures fill in those that you leave blank.",
            usvs,
            as_id,
        ),
        **of_keys(USV.columns.values(), _FOR_USVS),
    }


def _cells(name: str, keys: Mapping[str, Any]) -> dict[str, Content]:
    """One event's cells, by the role of their column."""
    cells: dict[str, Content] = {}
    for key, value in keys.items():
        if key == "position":
            cells |= value
        elif key == "options":
            cells |= {part: ", ".join(option.get(part, "0") for option in value) for part in OPTION.keys}
        elif key == "id":
            cells["task" if name == "add_task" else "usv"] = value
        elif key == "search":
            cells |= value
        elif name == "add_task" and key in ("to", "via", "drift"):
            cells[key] = movement_cells(keys).get(key, value)
        elif name == "drift" and key == "to":
            cells["value"] = drift_cell(value)
        elif key in ("by", "to", "state"):
            cells["value"] = value
        else:
            cells[key] = id_list(value, ()) if isinstance(value, list) else value
    return cells
