"""How long it takes a USV to sail from one location to another, and what that uses."""

import math
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from mrtas_cli.checker.locations import Location
from mrtas_cli.checker.sphere import haversine_miles
from mrtas_cli.mission.scenario import Scenario, Usv
from mrtas_cli.mission.units import TICKS_PER_UNIT, TRANSIT_STEP, UNITS_PER_HOUR, units

if TYPE_CHECKING:
    from mrtas_cli.checker.land import LandCrossingCheck


class RequiredLeg(NamedTuple):
    sailing_time: float
    resource: float
    # Why it cannot be sailed, if land is in the way.
    land_fault: str | None = None
    # A time that falls just on a rounding step may rightly be rounded to either side. This is the longer one.
    rounded_higher: "RequiredLeg | None" = None


NO_LEG = RequiredLeg(sailing_time=0, resource=0)


class LegRules:
    def __init__(self, scenario: Scenario) -> None:
        self._scenario = scenario
        # A sailing time is rounded up to a whole number of steps, such as hundredths of a minute.
        self._ticks_per_step = TRANSIT_STEP[scenario.time_unit]
        self._steps_per_hour = UNITS_PER_HOUR[scenario.time_unit] * TICKS_PER_UNIT / self._ticks_per_step

    def between(self, usv: Usv, start: Location, end: Location) -> RequiredLeg:
        """The leg is free if the mission has no positions, or if the USV starts at its first task."""
        scenario, here, there = self._scenario, start.position, end.position
        if here is None or there is None or not usv.speed or not scenario.has_positions:
            return NO_LEG
        if here == there and not (start.is_worked_out or end.is_worked_out):
            return NO_LEG
        land_fault = None
        if scenario.coast:
            miles, land_fault = self.land_check.leg(here, there)
        else:
            miles = haversine_miles(here, there)
        # The rougher of the two seas sets the speed.
        return self.over(usv, miles, self.knots(usv, max(start.sea_state, end.sea_state)), land_fault)

    def knots(self, usv: Usv, sea_state: int) -> float:
        return (usv.speed or 0) * self._scenario.speed_factors[sea_state - 1]

    def over(self, usv: Usv, miles: float, knots: float, land_fault: str | None = None) -> RequiredLeg:
        """Sailing so many miles at that speed."""
        steps = miles / knots * self._steps_per_hour
        # The planner measures by another formula, whose last digits may differ from ours.
        rounding_error = 1e-6 + 1e-10 * steps
        fewest, most = math.ceil(steps - rounding_error), math.ceil(steps + rounding_error)
        higher = self._leg_lasting(most, usv, land_fault, None) if most > fewest else None
        return self._leg_lasting(fewest, usv, land_fault, higher)

    def _leg_lasting(
        self, steps: int, usv: Usv, land_fault: str | None, rounded_higher: RequiredLeg | None
    ) -> RequiredLeg:
        time_ticks = steps * self._ticks_per_step
        return RequiredLeg(units(time_ticks), resource_under_way(usv, time_ticks), land_fault, rounded_higher)

    @cached_property
    def land_check(self) -> "LandCrossingCheck":
        # Only a mission with a coast pays for loading shapely.
        from mrtas_cli.checker.land import LandCrossingCheck

        return LandCrossingCheck(self._scenario)


def sailing_of(usv: Usv) -> tuple[float | None, float]:
    """All that a leg between two locations depends on, of the USV that sails it."""
    return usv.speed, usv.transit_resource


def resource_under_way(usv: Usv, time_ticks: int) -> float:
    """Half a tick of resource is rounded up."""
    return units(int(time_ticks * usv.transit_resource + 0.5))
