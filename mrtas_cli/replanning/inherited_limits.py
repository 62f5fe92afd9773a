"""The `land_by` and `land_at` that persons bring along when they are taken off a lost USV.

These were set for a voyage that has failed, and nobody has asked for them again. So they are kept where a
plan can keep them, but are never the reason why the persons are left where they are.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from mrtas_cli.mission.events import AddTask, Events
from mrtas_cli.mission.figures import Figures
from mrtas_cli.mission.scenario import Scenario


class InheritedLimit(NamedTuple):
    task: str
    key: str


def inherited_limits(scenario: Scenario, events: Events) -> tuple[InheritedLimit, ...]:
    """Those that a new task has in `scenario`, although its event does not give them."""
    added = [event.task for event in events.events if isinstance(event, AddTask)]
    return tuple(
        InheritedLimit(given.id, key)
        for key in ("land_by", "land_at")
        for given in added
        if getattr(given, key) != getattr(scenario.task_by_id.get(given.id, given), key)
    )


def eased_missions(scenario: Scenario, limits: Sequence[InheritedLimit]) -> Iterator[Scenario]:
    """The mission without some of these limits, the mildest change first: a time gives way before a place."""
    times = tuple(limit for limit in limits if limit.key == "land_by")
    places = [(limit,) for limit in limits if limit.key == "land_at"]
    for lifted in dict.fromkeys([*((limit,) for limit in times), times, *places, tuple(limits)]):
        if lifted:
            yield _without(scenario, lifted)


def _without(scenario: Scenario, lifted: Sequence[InheritedLimit]) -> Scenario:
    tasks, warnings = dict(scenario.task_by_id), []
    for name, key in lifted:
        task = tasks[name]
        if key == "land_by":
            limit = f"landing deadline of {Figures(scenario).when(task.land_by or 0)}"
            tasks[name] = replace(task, land_by=None)
        else:
            limit = f"landing place {' or '.join(task.land_at)}"
            tasks[name] = replace(task, land_at=())
        warnings.append(
            f"task {name} does not keep the {limit} that persons on the lost USV {task.from_usv} "
            f"had, since no plan was found that rescues them with it. Its add_task may give another {key}."
        )
    return replace(scenario, tasks=tuple(tasks.values()), warnings=(*warnings, *scenario.warnings))
