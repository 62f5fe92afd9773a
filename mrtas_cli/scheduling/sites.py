"""The places of a mission, and what it takes a USV to get from one to the next. All amounts are ticks."""

import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Literal

from mrtas_cli.mission.geo import Position
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.mission.units import TICKS_PER_UNIT, TRANSIT_STEP, UNITS_PER_HOUR, ticks
from mrtas_cli.scheduling.transit import NO_WAY, Rounding, transit_resource, transit_time

_LEGS_REMEMBERED = 2**15

# Plans stop for a task, for a call at a haven, and on their return. A USV begins at its "start". Before a
# replan it may also have made a "passage" that led to no stop, or have "abandoned" work that it had begun.
SiteKind = Literal["task", "call", "return", "start", "passage", "abandoned"]


@dataclass(slots=True, eq=False)
class Site:
    """Where a USV goes, and what holds there for any USV."""

    kind: SiteKind
    # That of the task or haven. Other sites have none.
    id: str
    position: Position | None
    sea_state: int
    # Whether persons leave the USV here. Those of a task with `land_at` do so only at one of its havens.
    lands: bool = False
    refuels: bool = False
    # For a task, its `land_at`. For a landing place, the havens that it lies at.
    havens: frozenset[str] = frozenset()

    def lands_persons_of(self, task: "Site") -> bool:
        """Whether the persons of that task leave the USV here."""
        return self.lands and not (task.havens and task.havens.isdisjoint(self.havens))


class MissionMap:
    """A scenario's sites, with the sailing and the switching between them."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        # Transit times are rounded up to a whole number of steps.
        self.step = TRANSIT_STEP[scenario.time_unit]
        steps_per_hour = UNITS_PER_HOUR[scenario.time_unit] * TICKS_PER_UNIT / self.step
        # By USV: the steps for one nautical mile in calm water, and the resource for a tick under way.
        self.paces = {usv.id: steps_per_hour / usv.speed if usv.speed else 0.0 for usv in scenario.usvs}
        self.rates = {usv.id: float(usv.transit_resource) for usv in scenario.usvs}
        self._ends = {
            usv.id: Site(
                "return",
                "",
                usv.end_position,
                scenario.sea_state,
                lands=True,
                havens=scenario.havens_at_end(usv),
            )
            for usv in scenario.usvs
        }
        # The plans of a front share most of their legs. `round_up` has no default, since the cache would
        # keep one entry for a call that omits it and another for a call that passes None.
        self.transit = lru_cache(maxsize=_LEGS_REMEMBERED)(self._transit)

    @cached_property
    def sites(self) -> Mapping[str, Site]:
        """Those of the tasks and the havens, by id."""
        scenario = self.scenario
        sites = {
            task.id: Site(
                "task", task.id, task.position, scenario.sea_state_at(task), havens=frozenset(task.land_at)
            )
            for task in scenario.tasks
        }
        for haven in scenario.havens:
            sites[haven.id] = Site(
                "call",
                haven.id,
                haven.position,
                scenario.sea_state,
                lands=True,
                refuels=haven.refuels,
                havens=frozenset([haven.id]),
            )
        return sites

    def start_of(self, usv: str) -> Site:
        return Site("start", "", self.scenario.usv_by_id[usv].position, self.scenario.sea_state)

    def end_of(self, usv: str) -> Site:
        return self._ends[usv]

    def _transit(self, usv: str, here: Site, there: Site, round_up: Rounding | None) -> tuple[int, int]:
        """The time and the resource of sailing, at the speed that the rougher of the two sites allows.

        A `round_up` of None rounds the time up to the next step.
        """
        scenario = self.scenario
        if here.position is None or there.position is None or not scenario.has_positions:
            return 0, 0
        miles = scenario.waters.miles(here.position, there.position)
        if miles == math.inf:
            return NO_WAY, NO_WAY
        calm_miles = miles / scenario.speed_factors[max(here.sea_state, there.sea_state) - 1]
        time = transit_time(calm_miles, self.paces[usv], self.step, round_up or math.ceil)
        return time, transit_resource(time, self.rates[usv])

    def switching(self, usv: str, last_task: str, task: str) -> int:
        """A time that names the USV wins over one for any USV."""
        times = self.switching_times.get((last_task, task))
        return ticks(times.get(usv, times.get(None, 0))) if times else 0

    @cached_property
    def switching_times(self) -> Mapping[tuple[str, str], Mapping[str | None, float]]:
        """By the two tasks, and then by USV, where None stands for any. These are in the mission's unit."""
        times: dict[tuple[str, str], dict[str | None, float]] = defaultdict(dict)
        for switch in self.scenario.switching:
            times[switch.source, switch.target][switch.usv] = switch.time
        return dict(times)
