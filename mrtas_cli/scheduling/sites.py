"""The places of a mission, and what it takes a USV to get from one to the next. All amounts are ticks."""

import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Literal, NamedTuple

from mrtas_cli.mission.geo import Position
from mrtas_cli.mission.scenario import Scenario, Task
from mrtas_cli.mission.units import TICKS_PER_UNIT, TRANSIT_STEP, UNITS_PER_HOUR, ticks, units
from mrtas_cli.scheduling.transit import NO_WAY, Rounding, transit_resource, transit_time

_LEGS_REMEMBERED = 2**15

# Plans stop for a task, for a call at a haven, and on their return. A USV begins at its "start". Before a
# replan it may also have made a "passage" that led to no stop, or have "abandoned" work that it had begun.
SiteKind = Literal["task", "call", "return", "start", "passage", "abandoned"]


class Work(NamedTuple):
    duration: int
    resource: int


@dataclass(slots=True, eq=False)
class Site:
    """Where a USV goes, and what holds there for any USV."""

    kind: SiteKind
    # That of the task or haven. Other sites have none.
    id: str
    # Where the leg to it ends.
    position: Position | None
    sea_state: int
    # Whether persons leave the USV here. Those of a task with `land_at` do so only at one of its havens.
    lands: bool = False
    refuels: bool = False
    # For a task, its `land_at`. For a landing place, the havens that it lies at.
    havens: frozenset[str] = frozenset()
    # For work that moves, the site at which it leaves the USV.
    way_out: "Site | None" = None
    # The task, if it drifts. The two positions then hold only for one time: see `MissionMap.site_at`.
    drifting: Task | None = None

    def lands_persons_of(self, task: "Site") -> bool:
        """Whether the persons of that task leave the USV here."""
        return self.lands and not (task.havens and task.havens.isdisjoint(self.havens))


class MissionMap:
    """A scenario's sites, with the sailing and the switching between them."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        # Transit times are rounded up to a whole number of steps.
        self.step = TRANSIT_STEP[scenario.time_unit]
        self._steps_per_hour = UNITS_PER_HOUR[scenario.time_unit] * TICKS_PER_UNIT / self.step
        # By USV: the steps for one nautical mile in calm water, and the resource for a tick under way.
        self.paces = {usv.id: self._steps_per_hour / usv.speed if usv.speed else 0.0 for usv in scenario.usvs}
        self.rates = {usv.id: float(usv.transit_resource) for usv in scenario.usvs}
        # By USV, one that stands for all whose legs take the same time and resource. Asking `transit` for
        # that one lets them share what it remembers.
        by_sailing = {(self.paces[usv], self.rates[usv]): usv for usv in self.paces}
        self.sails_like = {usv: by_sailing[self.paces[usv], self.rates[usv]] for usv in self.paces}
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
        """Those of the tasks and the havens, by id. A drifting task stands as at its `first_chance`."""
        scenario = self.scenario
        sites = {
            task.id: Site(
                "task", task.id, task.position, scenario.sea_state_at(task), havens=frozenset(task.land_at)
            )
            for task in scenario.tasks
        }
        for task in scenario.tasks:
            if task.moves:
                start = self.first_chance(task)
                end = start + self._shortest_work(task, start)
                sites[task.id] = self._placed(sites[task.id], task, start, end)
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

    def first_chance(self, task: Task) -> int:
        """The time of the replan, or the task's release if that is later."""
        past = self.scenario.progress
        return ticks(max(task.release, past.now if past else 0))

    def site_at(self, site: Site, start: int, end: int) -> Site:
        """The site with the way in and the way out that it has for work at these times."""
        return self._placed(site, site.drifting, start, end) if site.drifting else site

    def work_time(self, usv: str, task: Task, duration: int, start: int) -> int:
        """The task's `duration` on this USV or, if that is longer, the time to sail its track."""
        if not task.has_track:
            return duration
        miles = self.scenario.tracks.track(task, units(start)).miles
        if miles == math.inf:
            # No USV is eligible, and the checker names the track that land forbids.
            return duration
        return max(duration, transit_time(miles, self.track_pace(usv, task), self.step))

    def track_pace(self, usv: str, task: Task) -> float:
        """The steps that the USV needs for a mile of the task's track."""
        return self._steps_per_hour / self.working_knots(usv, task)

    def working_knots(self, usv: str, task: Task) -> float:
        """The most that the USV makes along the task's track."""
        knots = self._knots(usv, self.scenario.sea_state_at(task))
        return min(knots, task.work_speed or knots)

    def work_resource(self, usv: str, task: Task, listed: Work, time: int) -> int:
        """On a track the USV is under way throughout, and pays for that beyond the `listed` duration."""
        if not task.has_track:
            return listed.resource
        under_way: int = transit_resource(max(0, time - listed.duration), self.rates[usv])
        return listed.resource + under_way

    def meeting(self, usv: str, here: Site, there: Site, leaves: int, not_before: int) -> int | None:
        """The first time at which the USV can be where a drifting task then is, or None if it never can."""
        # Only a mission with a drift pays for loading this.
        from mrtas_cli.scheduling.meeting import first_meeting

        task, tracks = there.drifting, self.scenario.tracks
        assert task is not None
        assert task.drift is not None
        origin = (here.way_out or here).position
        sea_state = max(here.sea_state, there.sea_state)

        def sailing_time(time: int) -> int:
            if origin is None:
                return 0
            return self._sailing(usv, origin, tracks.way_in(task, units(time)), sea_state, None)[0]

        lost_at = tracks.lost_at(task)
        # A leg that land forbids takes `NO_WAY`, and so ends too late even for a target that strands.
        last = math.floor(min(NO_WAY - 1, math.inf if lost_at is None else lost_at * TICKS_PER_UNIT))
        ratio = task.drift.speed / self._knots(usv, sea_state)
        return first_meeting(sailing_time, leaves, not_before, last, self.step, ratio)

    def _knots(self, usv: str, sea_state: int) -> float:
        return (self.scenario.usv_by_id[usv].speed or 0) * self.scenario.speed_factors[sea_state - 1]

    def _shortest_work(self, task: Task, start: int) -> int:
        """Among the capable USVs. Only the way out of a drifting search depends on it."""
        options = self.scenario.capable(task) if task.search and task.drifts else ()
        return min((self.work_time(way.usv, task, ticks(way.duration), start) for way in options), default=0)

    def _placed(self, site: Site, task: Task, start: int, end: int) -> Site:
        tracks, kind, sea_state = self.scenario.tracks, site.kind, site.sea_state
        way_out = Site(kind, site.id, tracks.way_out(task, units(start), units(end)), sea_state)
        way_in = tracks.way_in(task, units(start))
        return replace(site, position=way_in, way_out=way_out, drifting=task if task.drifts else None)

    def _transit(self, usv: str, here: Site, there: Site, round_up: Rounding | None) -> tuple[int, int]:
        """The time and the resource of sailing, at the speed that the rougher of the two sites allows.

        It begins at the way out of `here`. A `round_up` of None rounds the time up to the next step.
        """
        start = (here.way_out or here).position
        if start is None or there.position is None or not self.scenario.has_positions:
            return 0, 0
        return self._sailing(usv, start, there.position, max(here.sea_state, there.sea_state), round_up)

    def _sailing(
        self, usv: str, start: Position, end: Position, sea_state: int, round_up: Rounding | None
    ) -> tuple[int, int]:
        scenario = self.scenario
        miles = scenario.waters.miles(start, end)
        if miles == math.inf:
            return NO_WAY, NO_WAY
        calm_miles = miles / scenario.speed_factors[sea_state - 1]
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
