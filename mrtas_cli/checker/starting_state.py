"""The state in which the past leaves a USV. Without a past, that is its state at the start."""

from collections.abc import Callable, Mapping
from itertools import chain
from operator import attrgetter
from types import MappingProxyType
from typing import NamedTuple

from mrtas_cli.checker.hold import Hold
from mrtas_cli.checker.locations import Location, Locations
from mrtas_cli.checker.precision import rounded
from mrtas_cli.mission.progress import Progress
from mrtas_cli.mission.scenario import Scenario, Usv
from mrtas_cli.mission.stops import Share, Stop, visits_to_crowds
from mrtas_cli.mission.units import ticks, units


class StartingState(NamedTuple):
    """Where, when and how a USV takes up the work that has not started yet."""

    free_at: float
    location: Location
    last_task: str | None = None
    # How long it has lain still since its last task. That time counts towards switching to the next.
    idle_time: float = 0
    spent: float = 0
    spent_since_refuelling: float = 0
    # The persons on board, by their task; and when persons of each task were last landed.
    on_board: Mapping[str, int] = MappingProxyType({})
    landed: Mapping[str, float] = MappingProxyType({})
    # It is out at sea, so it must sail to its end even if it gets no more work.
    is_out: bool = False


def starting_states(scenario: Scenario, past: Progress, locations: Locations) -> dict[str, StartingState]:
    stops = past.stops()
    return {
        usv.id: _UsvHistory(scenario, past, usv, stops.get(usv.id, [])).state(locations)
        for usv in scenario.usvs
    }


class _UsvHistory:
    """One USV's part of the past."""

    def __init__(self, scenario: Scenario, past: Progress, usv: Usv, stops: list[Stop]) -> None:
        self._scenario = scenario
        self._past = past
        self._usv = usv
        self._stops = stops
        # A past that was written by hand may list its passages in any order.
        own_passages = [passage for passage in past.passages if passage.usv == usv.id]
        self._passages = sorted(own_passages, key=attrgetter("depart"))
        self._abandoned = [slot for slot in past.abandoned if slot.usv == usv.id]
        self._busy_until = stops[-1].end if stops else 0

    def state(self, locations: Locations) -> StartingState:
        free_at = rounded(max(self._usv.ready, self._past.now, self._busy_until))
        location = self._location(locations)
        if not (self._stops or self._passages or self._abandoned):
            return StartingState(free_at, location)
        tasks = [stop.id for stop in self._stops if stop.kind == "task"]
        hold = self._hold()
        return StartingState(
            free_at,
            location,
            last_task=tasks[-1] if tasks else None,
            idle_time=self._idle_time(free_at),
            spent=self._spent(self._stops, since=0),
            spent_since_refuelling=self._spent_since_refuelling(),
            on_board=hold.persons,
            landed=hold.landed,
            is_out=self._is_out(location),
        )

    def _location(self, locations: Locations) -> Location:
        """Where its last stop left it, unless it has made a passage since."""
        scenario = self._scenario
        for passage in reversed(self._passages):
            if passage.depart >= self._busy_until:
                return Location(passage.position, passage.sea_state or scenario.sea_state)
        if self._stops:
            return locations.after(self._usv, self._stops[-1])
        return Location(self._usv.position, scenario.sea_state)

    def _idle_time(self, free_at: float) -> float:
        later_stops, work_ended = self._after_last(lambda stop: stop.kind == "task")
        at_stops = sum(stop.end - stop.start for stop in later_stops)
        on_legs = sum((stop.arrive or 0) - (stop.depart or 0) for stop in later_stops)
        on_passages = sum(each.arrive - each.depart for each in self._passages if each.depart >= work_ended)
        return max(0, rounded(free_at - work_ended - at_stops - on_legs - on_passages))

    def _spent(self, stops: list[Stop], since: float) -> float:
        """What these stops cost, together with the passages and the abandoned work from `since` on."""
        costs = [passage.resource for passage in self._passages if passage.depart >= since]
        for stop in stops:
            costs += [stop.resource, stop.transit_resource]
        for slot in self._abandoned:
            if slot.start >= since:
                costs += [slot.resource, slot.transit_resource]
        return units(sum(map(ticks, costs)))

    def _spent_since_refuelling(self) -> float:
        refuelling = {haven.id for haven in self._scenario.havens if haven.refuels}
        later_stops, refuelled = self._after_last(lambda stop: stop.id in refuelling)
        return self._spent(later_stops, since=refuelled)

    def _hold(self) -> Hold:
        past = self._past
        shares = {(share.task, share.usv): share.persons for share in past.shares if isinstance(share, Share)}
        visits = chain(*visits_to_crowds(past.started, past.shares).values())
        boarded = {Stop("task", *slot): persons for slot, persons in visits}
        hold = Hold(self._scenario)
        for stop in self._stops:
            hold.stop_at(stop, shares, boarded)
        return hold

    def _is_out(self, location: Location) -> bool:
        if self._stops and self._stops[-1].kind != "return":
            return True
        return bool(self._passages) and location.position != self._usv.end_position

    def _after_last(self, is_wanted: Callable[[Stop], bool]) -> tuple[list[Stop], float]:
        """The stops after the last wanted one, and when that one ended. With none, all stops and time 0."""
        for number in reversed(range(len(self._stops))):
            if is_wanted(self._stops[number]):
                return self._stops[number + 1 :], self._stops[number].end
        return self._stops, 0
