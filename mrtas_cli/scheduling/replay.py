"""A plan timed afresh, for many guesses at once of how long its work and its sailing take.

The walk says what happens along each route, and a replay only moves the times. Each USV keeps its order of
stops, and each stop starts as soon as it can. There are two exceptions, which never start before their
planned time. One is work on a drifting target, which is not at the meeting point any sooner. The other is a
stop that the plan itself puts off for longer than it must.

All amounts are ticks, as floats. This module loads numpy, so import it only where it is used.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import reduce
from graphlib import CycleError, TopologicalSorter
from operator import attrgetter
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mrtas_cli.mission.scenario import Task, option_on
from mrtas_cli.mission.units import ticks, units
from mrtas_cli.plans.plan import Plan
from mrtas_cli.plans.risk import LimitKind
from mrtas_cli.scheduling.voyages import Voyage, Voyages
from mrtas_cli.scheduling.walk import Visit

# A value for each replay, or one that holds for all of them.
Values = NDArray[np.float64] | float


class Factors(NamedTuple):
    """How many times as long as planned things take after `now`."""

    # By the task's id. All visits to a crowd, and all members of a team, share their task's factor.
    work: Mapping[str, Values]
    # For legs and tracks, and for the resource that they cost.
    sailing: Values = 1.0
    calls_and_switching: Values = 1.0


class LimitValues(NamedTuple):
    """A limit of a task or a USV, and the time or the resource that the replays reach there."""

    kind: LimitKind
    # The id of the task or the USV.
    owner: str
    # For an endurance this is the budget, which leaves out the reserve.
    allowed: int
    reached: Values

    @property
    def is_kept(self) -> NDArray[np.bool_]:
        return np.asarray(np.rint(self.reached) <= self.allowed)


class Outcome(NamedTuple):
    mct: Values
    # None unless an urgent task is done.
    wait: Values | None
    # The end of each task that is done.
    ends: Mapping[str, Values]
    limits: list[LimitValues]


class BrokenLimit(NamedTuple):
    """Its figures are in the mission's units. For an endurance they leave out the reserve."""

    kind: LimitKind
    owner: str
    allowed: float
    # What the plan reaches at its own times, and what the limit would have to be for the slower plan.
    planned: float
    needed: float


@dataclass(slots=True, eq=False)
class _Member:
    """One USV's part in a stop."""

    usv: str
    visit: Visit
    # Its stop before this one. Without one that can still end later, the USV leaves at `free`.
    previous: "_Stop | None"
    free: int
    # Of the time after `now`, what it needs for the work itself, and for sailing the task's track.
    duration: int
    track: int


@dataclass(slots=True, eq=False)
class _Stop:
    """A task, a visit to a crowd, a call or a return. A team makes one stop, which it starts together."""

    task: Task | None
    # For a stop that is running at a replan, this is `now`.
    start: int
    end: int
    has_begun: bool
    members: list[_Member] = field(default_factory=list)
    predecessors: "list[_Stop]" = field(default_factory=list)
    not_before: int = 0


_Ends = dict[_Stop, Values]


class Replay:
    """One plan, ready to be timed for any factors. With factors of 1 the outcome is the plan's own."""

    def __init__(self, voyages: Voyages, plan: Plan, walked: Mapping[str, Voyage] | None = None) -> None:
        self._scenario, self._mission_map = voyages.scenario, voyages.mission_map
        self._now, self._lost = ticks(voyages.past.now), voyages.past.lost
        self._fleet = walked or voyages.of_known(plan)
        self._stops_of_task: dict[str, list[_Stop]] = {}
        # By USV, each of its visits that is a stop, with that stop.
        self._routes = {usv: list(self._route(usv, voyage)) for usv, voyage in self._fleet.items()}
        stops = list(dict.fromkeys(stop for route in self._routes.values() for stop, _ in route))
        self._planned_ends: _Ends = {stop: float(stop.end) for stop in stops}
        open_stops = [stop for stop in stops if not self._is_over(stop)]
        for stop in open_stops:
            self._find_what_holds_up(stop)
        self._open_stops = _in_working_order(open_stops)

    def run(self, factors: Factors) -> Outcome:
        ends = dict(self._planned_ends)
        lengths: _Ends = {}
        for stop in self._open_stops:
            lengths[stop] = _length(stop, factors)
            ends[stop] = _start(stop, ends, factors) + lengths[stop]
        task_ends = {
            task: _latest([ends[stop] for stop in stops]) for task, stops in self._stops_of_task.items()
        }
        finishes = {usv: ends[route[-1][0]] if route else 0.0 for usv, route in self._routes.items()}
        limits = [
            *self._task_limits(task_ends, self._landings(ends, finishes)),
            *self._usv_limits(finishes, lengths, factors),
        ]
        return Outcome(_latest(list(finishes.values())), self._wait(ends), task_ends, limits)

    def slowed(self, margin: Values) -> Outcome:
        """With all work, sailing, calls and switching after `now` longer by this share."""
        factor = 1.0 + margin
        return self.run(Factors(dict.fromkeys(self._stops_of_task, factor), factor, factor))

    def broken_limits(self, margin: float) -> list[BrokenLimit]:
        """Those that the plan breaks when `slowed`, including any that it breaks at its own times."""
        return [
            BrokenLimit(limit.kind, limit.owner, units(limit.allowed), _amount(planned), _amount(limit))
            for planned, limit in zip(self.slowed(0).limits, self.slowed(margin).limits, strict=True)
            if not limit.is_kept
        ]

    def _is_over(self, stop: _Stop) -> bool:
        return stop.has_begun and stop.end <= self._now

    def _route(self, usv: str, voyage: Voyage) -> Iterator[tuple[_Stop, _Member]]:
        previous = None
        free = max(self._now, ticks(self._scenario.usv_by_id[usv].ready))
        for number, visit in enumerate(voyage.visits):
            if visit.site.kind not in ("task", "call", "return"):
                continue
            stop = self._stop_for(visit, has_begun=number < voyage.past_count)
            member = _Member(usv, visit, previous, free, *self._work_and_track(usv, visit, stop))
            stop.members.append(member)
            yield stop, member
            previous = None if self._is_over(stop) else stop

    def _stop_for(self, visit: Visit, has_begun: bool) -> _Stop:
        task = self._scenario.task_by_id[visit.site.id] if visit.site.kind == "task" else None
        start = min(max(visit.start, self._now), visit.end) if has_begun else visit.start
        stop = _Stop(task, start, visit.end, has_begun)
        if task is None:
            return stop
        stops = self._stops_of_task.setdefault(task.id, [])
        # A member that was lost has left its team's work before the others.
        if task.is_crowd or not stops or stops[-1].end != visit.end:
            stops.append(stop)
        return stops[-1]

    def _work_and_track(self, usv: str, visit: Visit, stop: _Stop) -> tuple[int, int]:
        left, task = stop.end - stop.start, stop.task
        if task is None or not task.has_track:
            return left, 0
        option = option_on(task, self._scenario.usv_by_id[usv])
        duration = ticks(option.duration) if option else 0
        track = self._mission_map.work_time(usv, task, 0, visit.start)
        done = stop.start - visit.start
        return min(left, max(0, duration - done)), min(left, max(0, track - done))

    def _find_what_holds_up(self, stop: _Stop) -> None:
        task = stop.task
        if stop.end - stop.start > max(max(member.duration, member.track) for member in stop.members):
            # An event has made work on a track last longer than both its duration and its track.
            for member in stop.members:
                member.duration = stop.end - stop.start
        if stop.has_begun:
            return
        if task:
            stop.not_before = ticks(task.release)
            stop.predecessors = [each for other in task.after for each in self._stops_of_task.get(other, ())]
        if (task and task.drifts) or _start(stop, self._planned_ends, Factors({})) < stop.start:
            stop.not_before = stop.start

    def _wait(self, ends: _Ends) -> Values | None:
        waited: Values = 0.0
        total_urgency = 0.0
        for task_id, stops in self._stops_of_task.items():
            task = self._scenario.task_by_id[task_id]
            if not (urgency := ticks(task.weight)):
                continue
            if task.is_crowd:
                parts = [(stop.members[0].visit.boarded / task.persons, ends[stop]) for stop in stops]
            else:
                parts = [(1, _latest([ends[stop] for stop in stops]))]
            for share, end in parts:
                waited = waited + urgency * share * end
                total_urgency += urgency * share
        return waited / total_urgency if total_urgency else None

    def _landings(self, ends: _Ends, finishes: Mapping[str, Values]) -> dict[str, list[Values]]:
        """By task, when each party is landed. Those who stay on board count at the end of the last stop."""
        landings: dict[str, list[Values]] = {}
        for usv, route in self._routes.items():
            for stop, member in route:
                for party in member.visit.ashore:
                    landings.setdefault(party.site.id, []).append(ends[stop])
            for party in () if usv in self._lost else self._fleet[usv].boat.parties:
                landings.setdefault(party.site.id, []).append(finishes[usv])
        return landings

    def _task_limits(
        self, ends: Mapping[str, Values], landings: Mapping[str, list[Values]]
    ) -> Iterator[LimitValues]:
        for task in self._scenario.tasks:
            if task.deadline is not None and task.id in ends:
                yield LimitValues("deadline", task.id, ticks(task.deadline), ends[task.id])
            if task.land_by is not None and task.id in landings:
                yield LimitValues("land_by", task.id, ticks(task.land_by), _latest(landings[task.id]))

    def _usv_limits(
        self, finishes: Mapping[str, Values], lengths: _Ends, factors: Factors
    ) -> Iterator[LimitValues]:
        for usv in self._scenario.usvs:
            if usv.id in self._lost:
                continue
            if usv.until is not None:
                yield LimitValues("until", usv.id, ticks(usv.until), finishes[usv.id])
            if usv.budget is not None:
                drawn = self._most_drawn(usv.id, lengths, factors)
                yield LimitValues("endurance", usv.id, ticks(usv.budget), drawn)

    def _most_drawn(self, usv: str, lengths: _Ends, factors: Factors) -> Values:
        """The most that the USV spends from one refuelling to the next. Tanks of the past do not count."""
        tanks: list[Values] = []
        beyond_plan: Values = 0.0
        for stop, member in self._routes[usv]:
            if self._is_over(stop):
                continue
            visit = member.visit
            if not stop.has_begun:
                beyond_plan = beyond_plan + visit.sailing.resource * (factors.sailing - 1)
            if stop.task and stop.task.has_track:
                planned = stop.end - stop.start - member.duration
                under_way = lengths[stop] - member.duration * factors.work[stop.task.id]
                beyond_plan = beyond_plan + (under_way - planned) * self._mission_map.rates[member.usv]
            if visit.site.refuels and not stop.has_begun:
                tanks.append(visit.drawn + beyond_plan)
                beyond_plan = 0.0
        return _latest([*tanks, self._fleet[usv].boat.drawn + beyond_plan])


def _start(stop: _Stop, ends: _Ends, factors: Factors) -> Values:
    if stop.has_begun:
        return float(stop.start)
    times: list[Values] = [ends[predecessor] for predecessor in stop.predecessors]
    if stop.not_before:
        times.append(float(stop.not_before))
    for member in stop.members:
        time = _latest([ends[member.previous], member.free]) if member.previous else float(member.free)
        if sailing := member.visit.sailing.time:
            time = time + sailing * factors.sailing
        if switching := member.visit.switching:
            time = time + switching * factors.calls_and_switching
        times.append(time)
    return _latest(times)


def _length(stop: _Stop, factors: Factors) -> Values:
    """A team ends with its slowest member, and work on a track once both the work and the track are done."""
    factor = factors.work[stop.task.id] if stop.task else factors.calls_and_switching
    length = max(member.duration for member in stop.members) * factor
    track = max(member.track for member in stop.members)
    return _latest([length, track * factors.sailing]) if track else length


def _in_working_order(stops: Sequence[_Stop]) -> list[_Stop]:
    """Each stop comes after all those that it waits for."""
    in_time_order = sorted(stops, key=attrgetter("start", "end"))
    # Only a stop that takes no time can start together with one that waits for it. None waits for a return.
    if all(stop.end > stop.start or stop.members[0].visit.site.kind == "return" for stop in stops):
        return in_time_order
    waits_for = {
        stop: [*stop.predecessors, *(member.previous for member in stop.members if member.previous)]
        for stop in stops
    }
    try:
        return [stop for stop in TopologicalSorter(waits_for).static_order() if stop in waits_for]
    except CycleError:
        # In an edited plan, stops that take no time may wait for each other at one instant.
        return in_time_order


def _latest(times: Sequence[Values]) -> Values:
    return reduce(np.maximum, times) if times else 0.0


def _amount(limit: LimitValues) -> float:
    return units(round(float(limit.reached)))


def limits_broken_when_slower(voyages: Voyages, plan: Plan, margin: float) -> list[BrokenLimit]:
    """The limits that the plan breaks if all after `now` takes `1 + margin` times as long.

    Sailing then costs that much more too.
    """
    return Replay(voyages, plan).broken_limits(margin)
