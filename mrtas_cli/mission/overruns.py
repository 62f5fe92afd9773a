"""Optional work that has begun and misses its deadline. No plan can mend that, so it is only a warning."""

from collections.abc import Iterator

from mrtas_cli.mission.figures import Figures
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.mission.units import ticks

_HAS_BEGUN = "has begun and misses its deadline"


def overrun_warnings(scenario: Scenario) -> Iterator[str]:
    ends: dict[str, float] = {}
    for slot in scenario.progress.started if scenario.progress else ():
        ends[slot.task] = max(slot.end, ends.get(slot.task, 0))
    when = Figures(scenario).when
    for task_id, end in ends.items():
        deadline = scenario.task_by_id[task_id].deadline
        if task_id in scenario.may_be_undone and deadline is not None and ticks(end) > ticks(deadline):
            yield f"the optional task {task_id} {_HAS_BEGUN} of {when(deadline)}: it ends at {when(end)}."


def is_overrun_warning(warning: str) -> bool:
    return _HAS_BEGUN in warning
