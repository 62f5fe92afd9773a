"""Optional work that has begun and misses its deadline or `land_by`.

No plan can mend that, so it is only a warning.
"""

from collections.abc import Iterator

from mrtas_cli.mission.figures import Figures
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.mission.units import ticks, units
from mrtas_cli.scheduling.ashore import least_time_ashore
from mrtas_cli.scheduling.transit import NO_WAY
from mrtas_cli.scheduling.voyages import Voyages
from mrtas_cli.scheduling.walk import Boat, Party

_HAS_BEGUN = "has begun and misses its"


def overrun_warnings(scenario: Scenario) -> Iterator[str]:
    ends: dict[str, float] = {}
    for slot in scenario.progress.started if scenario.progress else ():
        ends[slot.task] = max(slot.end, ends.get(slot.task, 0))
    begun = [scenario.task_by_id[task] for task in ends if task in scenario.may_be_undone]
    landings = _soonest_landings(scenario) if any(task.land_by is not None for task in begun) else {}
    when = Figures(scenario).when
    for task in begun:
        misses = f"the optional task {task.id} {_HAS_BEGUN}"
        if task.deadline is not None and ticks(ends[task.id]) > ticks(task.deadline):
            what = "a visit" if task.is_crowd else "it"
            yield f"{misses} deadline of {when(task.deadline)}: {what} ends at {when(ends[task.id])}."
        if task.land_by is not None and ticks(task.land_by) < landings.get(task.id, 0) < NO_WAY:
            landing = when(units(landings[task.id]))
            yield f"{misses} landing deadline of {when(task.land_by)}: not all are landed before {landing}."


def is_overrun_warning(warning: str) -> bool:
    return _HAS_BEGUN in warning


def _soonest_landings(scenario: Scenario) -> dict[str, int]:
    """By task, when all who have come on board so far can be landed. Those on a lost USV do not count."""
    voyages = Voyages(scenario)

    def time_ashore(boat: Boat, party: Party) -> int:
        return least_time_ashore(boat.mission_map, boat.usv, boat.site, party.site)

    return voyages.last_landings(voyages.so_far, time_ashore)
