"""Where a USV is at the start and at the end of a stop.

A stop is named as in `Stop.id`: by its task or haven, or by "" if it is the return to the USV's end.
"""

from typing import NamedTuple

from mrtas_cli.mission.geo import Position
from mrtas_cli.mission.scenario import Scenario, Usv


class Location(NamedTuple):
    position: Position | None
    sea_state: int


def location_of(scenario: Scenario, usv: Usv, stop_id: str) -> Location:
    """Where the leg to the stop ends."""
    if task := scenario.task_by_id.get(stop_id):
        return Location(task.position, scenario.sea_state_at(task))
    if stop_id:
        return Location(scenario.haven_by_id[stop_id].position, scenario.sea_state)
    return Location(usv.end_position, scenario.sea_state)


def location_after(scenario: Scenario, usv: Usv, stop_id: str) -> Location:
    """Where the next leg begins. Every stop ends where it started."""
    return location_of(scenario, usv, stop_id)
