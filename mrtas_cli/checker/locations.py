"""Where a USV is at the start and at the end of a stop."""

from typing import TYPE_CHECKING, NamedTuple

from mrtas_cli.mission.geo import Position
from mrtas_cli.mission.scenario import Scenario, Usv
from mrtas_cli.mission.stops import Stop

if TYPE_CHECKING:
    from mrtas_cli.checker.movement import MovementRules


class Location(NamedTuple):
    position: Position | None
    sea_state: int
    # The position is not one that the scenario gives, so the planner's may differ in its last digits.
    is_worked_out: bool = False


class Locations:
    def __init__(self, scenario: Scenario, movement: "MovementRules | None" = None) -> None:
        """`movement` is None unless some work moves."""
        self._sea_state = scenario.sea_state
        self._movement = movement
        self.moving_tasks = {task.id: task for task in scenario.tasks if task.moves}
        self._by_id = {
            task.id: Location(task.position, scenario.sea_state_at(task)) for task in scenario.tasks
        }
        self._by_id |= {haven.id: Location(haven.position, scenario.sea_state) for haven in scenario.havens}

    def fixed(self, usv: Usv, stop_id: str) -> Location:
        """That of a stop that does not move. It is named as in `Stop.id`, where "" is the USV's end."""
        return self._by_id[stop_id] if stop_id else Location(usv.end_position, self._sea_state)

    def at(self, usv: Usv, stop: Stop) -> Location:
        """Where the leg to the stop ends."""
        location = self.fixed(usv, stop.id)
        if self._movement and (task := self.moving_tasks.get(stop.id)):
            way_in = self._movement.course(task, stop.start, stop.end).way_in
            return Location(way_in, location.sea_state, is_worked_out=True)
        return location

    def after(self, usv: Usv, stop: Stop) -> Location:
        """Where the next leg begins."""
        location = self.fixed(usv, stop.id)
        if self._movement and (task := self.moving_tasks.get(stop.id)):
            way_out = self._movement.course(task, stop.start, stop.end).way_out
            return Location(way_out, location.sea_state, is_worked_out=True)
        return location
