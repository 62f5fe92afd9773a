"""What it takes a USV to get from one place to the next, in ticks."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from mrtas_cli.mission.scenario import Scenario, Task
from mrtas_cli.mission.units import LARGEST_VALUE, TICKS_PER_UNIT, TRANSIT_STEP, UNITS_PER_HOUR, ticks
from mrtas_cli.scheduling.origins import Origin

ANY_USV = -1
# The transit time and the resource of a leg between waters that land keeps apart.
NO_WAY = ticks(LARGEST_VALUE)


class Leg(NamedTuple):
    transit: int
    switching: int
    resource: int

    @property
    def time(self) -> int:
        return self.transit + self.switching


class Legs:
    """Legs between places: the open tasks from 0, then each USV's origin, each USV's end, and the havens."""

    def __init__(self, scenario: Scenario, tasks: Sequence[Task], origins: Sequence[Origin]) -> None:
        self.step = TRANSIT_STEP[scenario.time_unit]
        self.speed_factors = scenario.speed_factors
        self.waters = scenario.waters
        harbours = [usv.end_position for usv in scenario.usvs] + [haven.position for haven in scenario.havens]
        positions = [task.position for task in tasks] + [origin.position for origin in origins] + harbours
        self.positions = [at if scenario.has_positions else None for at in positions]
        self.vectors = [at.vector() if at else None for at in self.positions]
        self.sea_states = [scenario.sea_state_at(task) for task in tasks] + [o.sea_state for o in origins]
        self.sea_states += [scenario.sea_state] * len(harbours)
        steps_per_hour = UNITS_PER_HOUR[scenario.time_unit] * TICKS_PER_UNIT / self.step
        # Steps for one nautical mile in calm water.
        self.paces = [steps_per_hour / usv.speed if usv.speed else 0.0 for usv in scenario.usvs]
        self.rates = [float(usv.transit_resource) for usv in scenario.usvs]
        # By (place, task, USV or ANY_USV).
        self.switching = _switching_times(scenario, tasks, origins)

    def between(self, usv: int, place: int, target: int) -> Leg:
        switching = self.switch(usv, place, target) if self.switching else 0
        here, there = self.positions[place], self.positions[target]
        if here is None or there is None:
            return Leg(0, switching, 0)
        if (miles := self.waters.miles(here, there)) == math.inf:
            return Leg(NO_WAY, switching, NO_WAY)
        factor = self.speed_factors[max(self.sea_states[place], self.sea_states[target]) - 1]
        transit = math.ceil(miles / factor * self.paces[usv]) * self.step
        return Leg(transit, switching, int(transit * self.rates[usv] + 0.5))

    def switch(self, usv: int, place: int, task: int) -> int:
        """From a task or an origin. It holds across any calls between the two."""
        return self.switching.get((place, task, usv), self.switching.get((place, task, ANY_USV), 0))


def _switching_times(
    scenario: Scenario, tasks: Sequence[Task], origins: Sequence[Origin]
) -> dict[tuple[int, int, int], int]:
    task_number = {task.id: number for number, task in enumerate(tasks)}
    usv_number = {usv.id: number for number, usv in enumerate(scenario.usvs)}
    last_on: dict[str | None, list[int]] = {}
    for number, origin in enumerate(origins):
        last_on.setdefault(origin.last_task, []).append(number)
    by_pair: dict[tuple[str, str], dict[int, float]] = defaultdict(dict)
    for switch in scenario.switching:
        usv = ANY_USV if switch.usv is None else usv_number[switch.usv]
        by_pair[switch.source, switch.target][usv] = switch.time
    times = {}
    for (source, target), by_usv in by_pair.items():
        if (task := task_number.get(target)) is None:
            continue
        if source in task_number:
            for usv, time in _rule_and_exceptions(by_usv, len(origins)).items():
                times[task_number[source], task, usv] = ticks(time)
        for holder in last_on.get(source, ()):
            if (whole := by_usv.get(holder, by_usv.get(ANY_USV))) is not None:
                times[len(tasks) + holder, task, ANY_USV] = max(0, ticks(whole) - origins[holder].idle)
    return times


def _rule_and_exceptions(by_usv: dict[int, float], usvs: int) -> dict[int, float]:
    """The same times in fewer entries: where most USVs have their own, the commonest goes to ANY_USV."""
    if 2 * len(by_usv) <= usvs:
        return by_usv
    otherwise = by_usv.get(ANY_USV, 0)
    times = [by_usv.get(usv, otherwise) for usv in range(usvs)]
    rule = Counter(times).most_common(1)[0][0]
    return {ANY_USV: rule} | {usv: time for usv, time in enumerate(times) if time != rule}
