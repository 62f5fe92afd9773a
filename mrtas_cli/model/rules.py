"""What a scenario demands of any schedule, worked out from the scenario alone.

The checker rests on this, so it takes nothing from the decoders: distances here are haversines.
"""

import math
from collections.abc import Iterable
from typing import NamedTuple

from mrtas_cli.model.geo import EARTH_RADIUS_NM, Position
from mrtas_cli.model.plan import Slot, in_time_order
from mrtas_cli.model.progress import Progress
from mrtas_cli.model.scenario import Scenario, Usv
from mrtas_cli.model.units import TICKS_PER_UNIT, TRANSIT_STEP, UNITS_PER_HOUR, ticks, units


def rounded(value: float) -> float:
    """The value at the resolution of the model."""
    return value if type(value) is int else units(ticks(value))


class Origin(NamedTuple):
    """Where and when a USV takes up work that has not started yet."""

    free: float
    position: Position | None
    sea_state: int
    last_task: str | None
    idle: float
    spent: float


class Leg(NamedTuple):
    """From one task to the next: the USV sails, then switches over."""

    transit: float
    switching: float
    resource: float
    # A distance that falls on a rounding step may honestly be rounded to either side.
    rounded_higher: "Leg | None" = None


class Rules:
    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self.past = scenario.progress or Progress()
        self.started = {slot.task: slot for slot in self.past.started}
        self.origins = {usv.id: self._origin(usv) for usv in scenario.usvs}
        self.entries, self.crossing = self.origins, self.leg  # Old names, until runs/ has switched.
        self._switching = {(s.source, s.target, s.usv): s.time for s in scenario.switching}
        # Filled on demand: all pairs and legs of a large mission would not fit in memory.
        self._work: dict[tuple[str, str], tuple[float, float] | None] = {}
        self._legs: dict[tuple[str, str | None, str], Leg] = {}

    def work(self, task: str, usv: str) -> tuple[float, float] | None:
        """The duration and resource of a task on a USV, or None if the USV is not capable of it."""
        try:
            return self._work[task, usv]
        except KeyError:
            found = self._work[task, usv] = self._find_work(task, usv)
            return found

    def leg(self, usv: str, previous: str | None, task: str) -> Leg:
        """The way to `task` from the task `previous`, or from the USV's origin."""
        key = usv, previous, task
        if (found := self._legs.get(key)) is None:
            found = self._legs[key] = self._find_leg(usv, previous, task)
        return found

    def switching_before(self, slot: Slot, previous: Slot | None) -> float:
        """How long the USV switches over for `slot`, which follows `previous` in its route."""
        if previous is None:
            return 0
        time = self._switch(previous.task, slot.task, slot.usv)
        if previous.task in self.started and slot.task not in self.started:
            return max(0, rounded(time - self.origins[slot.usv].idle))
        return time

    def open_routes(self, schedule: Iterable[Slot]) -> dict[str, list[Slot]]:
        """Each USV's work in the order in which it is done, without started or unknown tasks."""
        tasks, started = self.scenario.task_by_id, self.started
        routes: dict[str, list[Slot]] = {usv: [] for usv in self.origins}
        for slot in in_time_order(schedule):
            if slot.task in tasks and slot.task not in started and slot.usv in routes:
                routes[slot.usv].append(slot)
        return routes

    def _find_work(self, task_id: str, usv_id: str) -> tuple[float, float] | None:
        task, usv = self.scenario.task_by_id.get(task_id), self.scenario.usv_by_id.get(usv_id)
        if task is None or usv is None:
            return None
        if task.duration is None:
            option = next((option for option in task.options if option.usv == usv_id), None)
            return (rounded(option.duration), rounded(option.resource)) if option else None
        if not usv.meets(task.demand):
            return None
        resource = sum(map(rounded, task.demand.values())) if task.resource is None else task.resource
        return rounded(task.duration), rounded(resource)

    def _find_leg(self, usv_id: str, previous: str | None, task_id: str) -> Leg:
        scenario = self.scenario
        usv, task, origin = scenario.usv_by_id[usv_id], scenario.task_by_id[task_id], self.origins[usv_id]
        if previous is None:
            here, sea_state = origin.position, origin.sea_state
            switching = max(0, rounded(self._switch(origin.last_task, task_id, usv_id) - origin.idle))
        else:
            before = scenario.task_by_id[previous]
            here, sea_state = before.position, scenario.sea_state_at(before)
            switching = self._switch(previous, task_id, usv_id)
        if here is None or task.position is None or not usv.speed:
            return Leg(0, switching, 0)

        knots = usv.speed * scenario.speed_factors[max(sea_state, scenario.sea_state_at(task)) - 1]
        step = TRANSIT_STEP[scenario.time_unit]
        hours = _haversine(here, task.position) / knots
        steps = hours * UNITS_PER_HOUR[scenario.time_unit] * TICKS_PER_UNIT / step
        doubt = 0 if here == task.position else 1e-6 + 1e-10 * steps
        low, high = math.ceil(steps - doubt) * step, math.ceil(steps + doubt) * step
        rate = usv.transit_resource
        higher = Leg(units(high), switching, units(int(high * rate + 0.5))) if high > low else None
        return Leg(units(low), switching, units(int(low * rate + 0.5)), higher)

    def _switch(self, source: str | None, target: str, usv: str) -> float:
        times = self._switching
        if source is None or not times:
            return 0
        return rounded(times.get((source, target, usv), times.get((source, target, None), 0)))

    def _origin(self, usv: Usv) -> Origin:
        scenario, past = self.scenario, self.past
        done = in_time_order(slot for slot in past.started if slot.usv == usv.id)
        sailed = [passage for passage in past.passages if passage.usv == usv.id]
        broken_off = [slot for slot in past.abandoned if slot.usv == usv.id]
        costs = [cost for slot in (*done, *broken_off) for cost in (slot.resource, slot.transit_resource)]
        spent = units(sum(map(ticks, [*costs, *(passage.resource for passage in sailed)])))

        position, sea_state, last_task, since = usv.position, scenario.sea_state, None, 0.0
        if done:
            task = scenario.task_by_id[done[-1].task]
            position, sea_state = task.position, scenario.sea_state_at(task)
            last_task, since = task.id, done[-1].end
        sailed = [passage for passage in sailed if passage.depart >= since]
        if sailed:
            position, sea_state = sailed[-1].position, sailed[-1].sea_state or scenario.sea_state
        free = rounded(max(usv.ready, past.now, since))
        idle = free - since - sum(passage.arrive - passage.depart for passage in sailed)
        return Origin(free, position, sea_state, last_task, max(0, rounded(idle)), spent)


def _haversine(a: Position, b: Position) -> float:
    lat_a, lat_b = math.radians(a.lat), math.radians(b.lat)
    across = math.cos(lat_a) * math.cos(lat_b) * math.sin(math.radians(b.lon - a.lon) / 2) ** 2
    return 2 * EARTH_RADIUS_NM * math.asin(min(1.0, math.sqrt(math.sin((lat_b - lat_a) / 2) ** 2 + across)))
