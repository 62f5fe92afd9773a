"""What a scenario demands of any schedule, worked out from the scenario alone.

The checker rests on this, so it takes nothing from the decoders: distances here are haversines.
"""

import math
from collections.abc import Callable
from functools import cache, cached_property, partial
from typing import TYPE_CHECKING, NamedTuple

from mrtas_cli.mission.geo import EARTH_RADIUS_NM, Position
from mrtas_cli.mission.matching import distinct_roles
from mrtas_cli.mission.progress import Progress
from mrtas_cli.mission.scenario import Scenario, Usv
from mrtas_cli.mission.stops import Slot, Stop
from mrtas_cli.mission.units import TICKS_PER_UNIT, TRANSIT_STEP, UNITS_PER_HOUR, ticks, units

if TYPE_CHECKING:
    from mrtas_cli.checker.land import Soundings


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
    # Of that, since it last refuelled.
    drawn: float
    on_board: int
    # It is out, and has an end to sail to.
    away: bool


class Leg(NamedTuple):
    """From one stop to the next: the USV sails, then switches over."""

    transit: float
    switching: float
    resource: float
    # A distance that falls on a rounding step may honestly be rounded to either side.
    rounded_higher: "Leg | None" = None
    # Why it cannot be sailed.
    aground: str | None = None


class Rules:
    """A place is named as in `Stop.id`: by its task or haven, and a USV's end by "". None is its origin."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self.past = scenario.progress or Progress()
        self.started = {slot.task: slot for slot in self.past.started}
        self.open_places = {*(scenario.task_by_id.keys() - self.started.keys()), *scenario.haven_by_id, ""}
        done = self.past.stops()
        self.origins = {usv.id: self._origin(usv, done.get(usv.id, [])) for usv in scenario.usvs}
        self._switching: dict[tuple[str, str], dict[str | None, float]] = {}
        for switch in scenario.switching:
            self._switching.setdefault((switch.source, switch.target), {})[switch.usv] = switch.time
        # Filled on demand: all pairs and legs of a large mission would not fit in memory.
        self.work_on = {usv: cache(partial(self._find_work, usv)) for usv in self.origins}
        self.leg_of = {usv: cache(partial(self._find_leg, usv)) for usv in self.origins}

    def work(self, task: str, usv: str) -> tuple[float, float] | None:
        """The duration and resource of a task on a USV, or None if the USV is not capable of it."""
        return self.work_on[usv](task) if usv in self.work_on else None

    def leg(self, usv: str, place: str | None, target: str) -> Leg:
        """From a haven it has no switching time; that of the task before the call holds."""
        return self.leg_of[usv](place, target)

    def switching(self, usv: str, last_task: str | None, task: str) -> float:
        if last_task is not None:
            return self._switch(last_task, task, usv)
        origin = self.origins[usv]
        return max(0, rounded(self._switch(origin.last_task, task, usv) - origin.idle))

    def switching_after(self, usv: str, last_task: str | None, task: str) -> float:
        """As `switching`, anywhere in the whole mission's route, its past included."""
        if last_task is None or not self._switching:
            return 0
        at_origin = last_task in self.started and task not in self.started
        return self.switching(usv, None if at_origin else last_task, task)

    def _find_work(self, usv_id: str, task_id: str) -> tuple[float, float] | None:
        task, usv = self.scenario.task_by_id.get(task_id), self.scenario.usv_by_id[usv_id]
        if task is None:
            return None
        if not isinstance(task.team, int) and usv_id not in self._named_in_roles[task_id]:
            return None
        if task.duration is None:
            option = next((option for option in task.options if option.usv == usv_id), None)
            return (rounded(option.duration), rounded(option.resource)) if option else None
        if not usv.meets(task.demand):
            return None
        resource = sum(map(rounded, task.demand.values())) if task.resource is None else task.resource
        return rounded(task.duration), rounded(resource)

    def _find_leg(self, usv_id: str, place: str | None, target: str) -> Leg:
        scenario, usv = self.scenario, self.scenario.usv_by_id[usv_id]
        (here, sea_here), (there, sea_there) = self._place(usv, place), self._place(usv, target)
        switching = self.switching(usv_id, place, target) if self._switching else 0
        if here is None or there is None or not usv.speed or not scenario.has_positions:
            return Leg(0, switching, 0)
        miles, aground = (
            self._soundings.leg(here, there) if scenario.coast else (_haversine(here, there), None)
        )
        if miles == math.inf:
            return Leg(0, switching, 0, None, aground or "has no way by water")

        step = TRANSIT_STEP[scenario.time_unit]
        hours = miles / (usv.speed * scenario.speed_factors[max(sea_here, sea_there) - 1])
        steps = hours * UNITS_PER_HOUR[scenario.time_unit] * TICKS_PER_UNIT / step
        doubt = 0 if here == there else 1e-6 + 1e-10 * steps
        low, high = math.ceil(steps - doubt) * step, math.ceil(steps + doubt) * step
        rate = usv.transit_resource
        higher = (
            Leg(units(high), switching, units(int(high * rate + 0.5)), None, aground) if high > low else None
        )
        return Leg(units(low), switching, units(int(low * rate + 0.5)), higher, aground)

    @cached_property
    def _named_in_roles(self) -> dict[str, set[str]]:
        teams = {task.id: task.team for task in self.scenario.tasks if not isinstance(task.team, int)}
        return {task: set().union(*distinct_roles(roles)) for task, roles in teams.items()}

    @cached_property
    def _soundings(self) -> "Soundings":
        from mrtas_cli.checker.land import Soundings

        return Soundings(self.scenario)

    def _place(self, usv: Usv, place: str | None) -> tuple[Position | None, int]:
        """Its position and its sea state."""
        scenario = self.scenario
        if place is None:
            return self.origins[usv.id].position, self.origins[usv.id].sea_state
        if task := scenario.task_by_id.get(place):
            return task.position, task.sea_state or scenario.sea_state
        return scenario.haven_by_id[place].position if place else usv.end_position, scenario.sea_state

    def _switch(self, source: str | None, target: str, usv: str) -> float:
        if source is None or not (times := self._switching.get((source, target))):
            return 0
        return rounded(times.get(usv, times.get(None, 0)))

    def _origin(self, usv: Usv, done: list[Stop]) -> Origin:
        scenario, past = self.scenario, self.past
        sailed = [passage for passage in past.passages if passage.usv == usv.id]
        broken_off = [slot for slot in past.abandoned if slot.usv == usv.id]

        def since_last(wanted: Callable[[Stop], bool]) -> tuple[list[Stop], float]:
            """The stops after the last such one, and when it ended."""
            cut = max((number + 1 for number, stop in enumerate(done) if wanted(stop)), default=0)
            return done[cut:], done[cut - 1].end if cut else 0

        def cost(stops: list[Stop], since: float) -> float:
            work: list[Stop | Slot] = [*stops, *(slot for slot in broken_off if slot.start >= since)]
            costs = [passage.resource for passage in sailed if passage.depart >= since]
            return units(sum(map(ticks, costs + [c for w in work for c in (w.resource, w.transit_resource)])))

        finished = done[-1].end if done else 0
        position, sea_state = self._place(usv, done[-1].id) if done else (usv.position, scenario.sea_state)
        for passage in sailed:
            if passage.depart >= finished:
                position, sea_state = passage.position, passage.sea_state or scenario.sea_state
        free = rounded(max(usv.ready, past.now, finished))

        landings, worked_until = since_last(lambda stop: stop.kind == "task")
        busy = sum(stop.end - stop.start + (stop.arrive or 0) - (stop.depart or 0) for stop in landings)
        busy += sum(passage.arrive - passage.depart for passage in sailed if passage.depart >= worked_until)
        last_task = next((stop.id for stop in reversed(done) if stop.kind == "task"), None)

        trip = [scenario.task_by_id[stop.id] for stop in since_last(lambda stop: stop.kind != "task")[0]]
        shares = {share.task: share.persons for share in past.shares if share.usv == usv.id}
        on_board = sum(task.persons if task.team_size == 1 else shares.get(task.id, 0) for task in trip)

        pumps = {haven.id for haven in scenario.havens if haven.refuels}
        is_out = (bool(done) and done[-1].kind != "return") or (bool(sailed) and position != usv.end_position)
        return Origin(
            free,
            position,
            sea_state,
            last_task,
            idle=max(0, rounded(free - worked_until - busy)),
            spent=cost(done, 0),
            drawn=cost(*since_last(lambda stop: stop.id in pumps)),
            on_board=on_board,
            away=is_out and usv.end_position is not None and usv.id not in past.lost,
        )


def _haversine(a: Position, b: Position) -> float:
    lat_a, lat_b = math.radians(a.lat), math.radians(b.lat)
    across = math.cos(lat_a) * math.cos(lat_b) * math.sin(math.radians(b.lon - a.lon) / 2) ** 2
    return 2 * EARTH_RADIUS_NM * math.asin(min(1.0, math.sqrt(math.sin((lat_b - lat_a) / 2) ** 2 + across)))
