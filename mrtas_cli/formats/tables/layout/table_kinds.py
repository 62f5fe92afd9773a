"""Tells the kind of a table, such as tasks or havens, from its headings."""

from collections.abc import Collection

from mrtas_cli.formats.keys import TASK, USV
from mrtas_cli.formats.tables.headings.heading import Heading
from mrtas_cli.formats.tables.headings.spellings import TableKind
from mrtas_cli.formats.tables.layout.table import EDGE_ROLES, PLACE_ROLES

_TASK_ROLES = {"duration", "predecessors", "successors", "demand", "demands", *TASK.columns}
_SAILING_ROLES = {"speed", "transit_resource", "endurance"}
_USV_ROLES = {"side", "lower", "upper", *USV.columns} - {"type", "end"}
_SHARED_ROLES = {"name", "description", "capability", *PLACE_ROLES}


def kind_of(headings: Collection[Heading]) -> TableKind | None:
    """The kind of table of a scenario that has these headings."""

    def roles(kind: TableKind) -> set[str]:
        return {meaning.role for heading in headings if (meaning := heading.meaning(kind))}

    tasks, usvs, havens = roles("tasks"), roles("usvs"), roles("havens")
    if {"setting", "value"} <= roles("mission"):
        return "mission"
    if "haven" in havens or "refuels" in havens:
        is_placed = havens & {"haven", "id", "name"} and havens.intersection(PLACE_ROLES)
        is_named = "haven" in havens or any(heading.words.startswith("refuel") for heading in headings)
        if is_placed and is_named and not tasks & {"task", "usv"} and not usvs & _USV_ROLES:
            return "havens"
    is_work = "duration" in tasks or any(heading.words in ("task", "tasks") for heading in headings)
    is_work = is_work or (bool(tasks & {"task", "time"}) and "speed" not in usvs)
    if usvs & _SAILING_ROLES and usvs & {"usv", "id", "name"} and not is_work:
        return "usvs"
    if "task" in tasks and tasks & {"usv", *_TASK_ROLES, *_SHARED_ROLES}:
        return "tasks"
    is_timed = "duration" in tasks or {"time", "usv", "resource"} <= tasks
    has_ids = tasks & {"id", "outline"} or (tasks & {"name", "description"} and len(tasks) > 2)
    if {"from", "to", "time"} <= roles("switching"):
        return "switching"
    if is_timed and has_ids:
        return "tasks"
    if any(roles("edges").issuperset(pair) for pair in EDGE_ROLES):
        return "edges"
    if "id" in tasks and tasks & _TASK_ROLES and "usv" not in usvs:
        return "tasks"
    if ("usv" in usvs and usvs & {"type", *_SHARED_ROLES}) or (usvs & {"usv", "id"} and usvs & _USV_ROLES):
        return None if "duration" in tasks else "usvs"
    return None
