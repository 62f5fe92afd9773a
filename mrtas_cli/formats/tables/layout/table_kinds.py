"""Tells the kind of a table, such as tasks or havens, from its headings."""

import re
from collections.abc import Collection

from mrtas_cli.formats.keys import TASK, USV
from mrtas_cli.formats.tables.headings.heading import Heading
from mrtas_cli.formats.tables.headings.spellings import MOVEMENT_ROLES, ROLES_OF_FORMAT_3, TableKind
from mrtas_cli.formats.tables.layout.table import EDGE_ROLES, PLACE_ROLES

_TASK_ROLES = {"duration", "predecessors", "successors", "demand", "demands", *TASK.columns, *MOVEMENT_ROLES}
_SAILING_ROLES = {"speed", "transit_resource", "endurance"}
_USV_ROLES = {"side", "lower", "upper", *USV.columns} - {"type", "end"}
_SHARED_ROLES = {"name", "description", "capability", *PLACE_ROLES}


def kind_of(headings: Collection[Heading]) -> TableKind | None:
    """The kind of table that has these headings. Many fit several kinds, so the surest is tried first."""
    tasks, usvs = _roles(headings, "tasks"), _roles(headings, "usvs")
    if {"setting", "value"} <= _roles(headings, "mission"):
        return "mission"
    if _are_of_havens(headings):
        return "havens"
    if usvs & _SAILING_ROLES and usvs & {"usv", "id", "name"} and not _speak_of_work(headings):
        return "usvs"
    if "task" in tasks and tasks & {"usv", *_TASK_ROLES, *_SHARED_ROLES}:
        return "tasks"
    if {"from", "to", "time"} <= _roles(headings, "switching"):
        return "switching"
    is_timed = "duration" in tasks or {"time", "usv", "resource"} <= tasks
    has_ids = tasks & {"id", "outline"} or (tasks & {"name", "description"} and len(tasks) > 2)
    if is_timed and has_ids:
        return "tasks"
    if any(_roles(headings, "edges").issuperset(pair) for pair in EDGE_ROLES):
        return "edges"
    if "id" in tasks and tasks & _TASK_ROLES and "usv" not in usvs:
        return "tasks"
    describes_usvs = "usv" in usvs and usvs & {"type", *_SHARED_ROLES}
    has_keys_of_usvs = usvs & {"usv", "id"} and usvs & _USV_ROLES
    if (describes_usvs or has_keys_of_usvs) and "duration" not in tasks:
        return "usvs"
    return None


def _roles(headings: Collection[Heading], kind: TableKind) -> set[str]:
    """The roles that the headings would have in a table of this kind."""
    meanings = filter(None, (heading.meaning(kind) for heading in headings))
    # A heading such as To or Via stands in many kinds of table, and so shows none to be of tasks.
    return {
        meaning.role
        for meaning in meanings
        if not (kind == "tasks" and meaning.is_loose and meaning.role in ROLES_OF_FORMAT_3)
    }


def _are_of_havens(headings: Collection[Heading]) -> bool:
    havens = _roles(headings, "havens")
    if havens.isdisjoint(("haven", "refuels")):
        return False
    if _roles(headings, "tasks") & {"task", "usv"} or _roles(headings, "usvs") & _USV_ROLES:
        return False
    is_placed = not havens.isdisjoint(("haven", "id", "name")) and not havens.isdisjoint(PLACE_ROLES)
    # A column Fuel may mean that a haven refuels, but does not by itself make a table one of havens.
    says_so = "haven" in havens or any(re.match("refuel|.*加油", heading.words) for heading in headings)
    return is_placed and says_so


def _speak_of_work(headings: Collection[Heading]) -> bool:
    tasks = _roles(headings, "tasks")
    if "duration" in tasks or any(heading.words in ("task", "tasks", "任务") for heading in headings):
        return True
    return not tasks.isdisjoint(("task", "time")) and "speed" not in _roles(headings, "usvs")
