"""Where a USV is at the start and at the end of a stop.

A stop is named as in `Stop.id`: by its task or haven, or by "" if it is the return to the USV's end.
"""

from typing import NamedTuple

from mrtas_cli.mission.geo import Position
from mrtas_cli.mission.scenario import Scenario, Usv


class Location(NamedTuple):
    position: Position | None
    sea_state: int


class Locations:
    def __init__(self, scenario: Scenario) -> None:
        self._sea_state = scenario.sea_state
        self._by_id = {
            task.id: Location(task.position, scenario.sea_state_at(task)) for task in scenario.tasks
        }
        self._by_id |= {haven.id: Location(haven.position, scenario.sea_state) for haven in scenario.havens}

    def at(self, usv: Usv, stop_id: str) -> Location:
        """Where the leg to the stop ends."""
        return self._by_id[stop_id] if stop_id else Location(usv.end_position, self._sea_state)

    def after(self, usv: Usv, stop_id: str) -> Location:
        """Where the next leg begins. Every stop ends where it started."""
        return self.at(usv, stop_id)
