"""What it takes a USV to get from one task to the next, in ticks."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from mrtas_cli.model.geo import Position
from mrtas_cli.model.scenario import Scenario, Task
from mrtas_cli.model.units import TICKS_PER_UNIT, TRANSIT_STEP, UNITS_PER_HOUR, ticks

ANY_USV = -1


class Origin(NamedTuple):
    """How a USV enters the open part of the mission. Times and resources are ticks."""

    ready: int
    budget: int
    position: Position | None
    sea_state: int
    last_task: str | None = None
    # Time it has lain idle since that task, which counts toward switching to the next.
    idle: int = 0


class Leg(NamedTuple):
    transit: int
    switching: int
    resource: int

    @property
    def time(self) -> int:
        return self.transit + self.switching


class Legs:
    """Legs between places. Places 0 to n - 1 are the open tasks; place n + u is the origin of USV u."""

    def __init__(self, scenario: Scenario, tasks: Sequence[Task], origins: Sequence[Origin]) -> None:
        self.step = TRANSIT_STEP[scenario.time_unit]
        self.speed_factors = scenario.speed_factors
        positions = [task.position for task in tasks] + [origin.position for origin in origins]
        self.positions = [at if scenario.has_positions else None for at in positions]
        self.vectors = [at.vector() if at else None for at in self.positions]
        self.waters = scenario.waters
        self.sea_states = [scenario.sea_state_at(task) for task in tasks] + [o.sea_state for o in origins]
        steps_per_hour = UNITS_PER_HOUR[scenario.time_unit] * TICKS_PER_UNIT / self.step
        # Steps for one nautical mile in calm water.
        self.paces = [steps_per_hour / usv.speed if usv.speed else 0.0 for usv in scenario.usvs]
        self.rates = [float(usv.transit_resource) for usv in scenario.usvs]
        # By (place, task, USV or ANY_USV).
        self.switching = _switching_times(scenario, tasks, origins)

    def between(self, usv: int, place: int, task: int) -> Leg:
        switching = self.switching.get((place, task, usv), self.switching.get((place, task, ANY_USV), 0))
        here, there = self.positions[place], self.positions[task]
        if here is None or there is None:
            return Leg(0, switching, 0)
        factor = self.speed_factors[max(self.sea_states[place], self.sea_states[task]) - 1]
        transit = math.ceil(self.waters.miles(here, there) / factor * self.paces[usv]) * self.step
        return Leg(transit, switching, int(transit * self.rates[usv] + 0.5))


def _switching_times(
    scenario: Scenario, tasks: Sequence[Task], origins: Sequence[Origin]
) -> dict[tuple[int, int, int], int]:
    task_number = {task.id: number for number, task in enumerate(tasks)}
    usv_number = {usv.id: number for number, usv in enumerate(scenario.usvs)}
    last_on = {origin.last_task: usv for usv, origin in enumerate(origins)}
    times = {}
    # Entries that name a USV come last, so that they win.
    for switch in sorted(scenario.switching, key=lambda switch: switch.usv is not None):
        if (target := task_number.get(switch.target)) is None:
            continue
        usv = ANY_USV if switch.usv is None else usv_number[switch.usv]
        if switch.source in task_number:
            times[task_number[switch.source], target, usv] = ticks(switch.time)
        elif (holder := last_on.get(switch.source)) is not None and usv in (ANY_USV, holder):
            times[len(tasks) + holder, target, ANY_USV] = max(0, ticks(switch.time) - origins[holder].idle)
    return times
