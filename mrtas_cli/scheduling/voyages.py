"""The walk along what is on record: the past of a replan, and any finished plan."""

from collections import Counter, deque
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from operator import attrgetter
from typing import NamedTuple

from mrtas_cli.mission.progress import Passage, Progress
from mrtas_cli.mission.scenario import Scenario, Usv
from mrtas_cli.mission.stops import Boarding, Share, Slot, Stop
from mrtas_cli.mission.units import ticks
from mrtas_cli.plans.plan import Plan
from mrtas_cli.scheduling.shares import persons_taken, split_persons, unsplit_tasks
from mrtas_cli.scheduling.sites import MissionMap, Site
from mrtas_cli.scheduling.walk import Boat, Errand, Party, Sailing, Visit, last_stop_end

# A `Passage` is sailing that led to no stop, and a `Slot` here is work that was abandoned.
Record = Stop | Passage | Slot
# By task and USV: the persons that a member of a team takes, or those of each visit to a crowd in turn.
Shares = Mapping[tuple[str, str], deque[int]]


class Voyage(NamedTuple):
    """All that one USV does in a mission. Each of the `records` has the visit at the same index."""

    records: list[Record]
    visits: list[Visit]
    # How many of them, from the first, lie before the replan.
    past_count: int
    # The USV after the last of them.
    boat: Boat

    def stops(self) -> Iterator[tuple[Stop, Visit]]:
        """Its tasks, calls and returns."""
        for record, visit in zip(self.records, self.visits, strict=True):
            if isinstance(record, Stop):
                yield record, visit


class Landing(NamedTuple):
    """Persons who leave a USV. Those who never do have no `visit`.

    They count at the end of the USV's last stop, even if that lies before the replan.
    """

    party: Party
    time: int
    visit: Visit | None
    # Whether the call or the return began before the replan.
    is_past: bool


def landings_of(voyage: Voyage) -> Iterator[Landing]:
    for number, visit in enumerate(voyage.visits):
        for party in visit.ashore:
            yield Landing(party, visit.end, visit, number < voyage.past_count)
    for party in voyage.boat.parties:
        yield Landing(party, last_stop_end(voyage.visits), None, False)


class Voyages:
    """Walks the records of one scenario. `past` stands in for the scenario's own progress."""

    def __init__(self, scenario: Scenario, past: Progress | None = None) -> None:
        self.scenario, self.mission_map = scenario, MissionMap(scenario)
        self.past = past or scenario.progress or Progress()
        # By USV, the stops that it began before the replan.
        self._begun = self.past.stops()

    @cached_property
    def so_far(self) -> Mapping[str, Voyage]:
        """Each USV's voyage up to the replan. In a mission without a replan, none has any visit."""
        return self._walk_all(self._begun, self.past.shares)

    def boat(self, usv: str) -> Boat:
        """A new state of the USV, where and when it takes up work that has not started."""
        return self.so_far[usv].boat.copy()

    def is_away(self, usv: str) -> bool:
        """Whether the USV must sail to its end even if it gets no more work."""
        end, voyage = self.scenario.usv_by_id[usv].end_position, self.so_far[usv]
        if end is None or usv in self.past.lost:
            return False
        stops = self._begun.get(usv)
        if stops and stops[-1].kind != "return":
            return True
        has_sailed = any(isinstance(record, Passage) for record in voyage.records)
        return has_sailed and voyage.boat.site.position != end

    def of(self, plan: Plan) -> dict[str, Voyage]:
        """Each USV's voyage, its past included. The plan's tasks, havens and USVs must be the scenario's."""
        routes = plan.stops()
        return self._walk_all(routes, self.all_shares(routes, plan.shares))

    def of_known(self, plan: Plan) -> dict[str, Voyage]:
        """As `of`, for a plan that was edited: stops that the scenario does not have are passed over."""
        routes = self.known_routes(plan)
        return self._walk_all(routes, self.all_shares(routes, plan.shares))

    def known_routes(self, plan: Plan) -> dict[str, list[Stop]]:
        """Each USV's route without the stops that the scenario does not have, which cannot be walked."""
        routes, sites = plan.stops(), self.mission_map.sites

        def is_known(stop: Stop, usv: Usv) -> bool:
            return usv.end_position is not None if stop.kind == "return" else stop.id in sites

        return {
            usv.id: [stop for stop in routes.get(usv.id, ()) if is_known(stop, usv)]
            for usv in self.scenario.usvs
        }

    def last_landings(
        self, fleet: Mapping[str, Voyage], time_ashore: Callable[[Boat, Party], int] | None = None
    ) -> dict[str, int]:
        """By task, when the last of its persons is landed. Those who are still on a lost USV do not count.

        For voyages that are still to go on, `time_ashore` says how long a boat needs to land a party that
        it has on board.
        """
        times: dict[str, int] = {}
        for usv, voyage in fleet.items():
            for party, time, visit, _ in landings_of(voyage):
                if not visit and usv in self.past.lost:
                    continue
                if not visit and time_ashore and (way := time_ashore(voyage.boat, party)):
                    time = voyage.boat.free + way
                times[party.site.id] = max(time, times.get(party.site.id, 0))
        return times

    def all_shares(
        self, routes: Mapping[str, Sequence[Stop]], given: Sequence[Share | Boarding]
    ) -> list[Share | Boarding]:
        """The shares of the past, the given ones, and a split for each team on these routes that has none."""
        known = [*self.past.shares, *(Counter(given) - Counter(self.past.shares)).elements()]
        visits: Mapping[str, list[Visit]] = {}
        if unsplit_tasks(self.scenario, known):
            visits = {usv: voyage.visits for usv, voyage in self._walk_all(routes, known).items()}
        return split_persons(self.scenario, visits, known)

    def _walk_all(
        self, routes: Mapping[str, Sequence[Stop]], shares: Sequence[Share | Boarding]
    ) -> dict[str, Voyage]:
        by_member = {
            (share.task, share.usv): deque([share.persons]) for share in shares if isinstance(share, Share)
        }
        for boarding in sorted(
            (each for each in shares if isinstance(each, Boarding)), key=attrgetter("start")
        ):
            by_member.setdefault((boarding.task, boarding.usv), deque()).append(boarding.persons)
        fleet = self.scenario.usv_by_id
        # In the order of the routes, which is that of their first stops; then the USVs without one.
        return {usv: self._walk(fleet[usv], routes.get(usv, ()), by_member) for usv in {**routes, **fleet}}

    def _walk(self, usv: Usv, stops: Sequence[Stop], shares: Shares) -> Voyage:
        """`stops` are those of the whole mission, so they begin with the USV's stops of the past."""
        begun = len(self._begun.get(usv.id, ()))
        earlier, later = list(self._with_detours(usv.id, stops[:begun])), stops[begun:]
        boat = Boat(self.mission_map, usv.id, self.mission_map.start_of(usv.id), ticks(usv.ready))
        visits = [boat.step(self._errand(boat, record, shares)) for record in earlier]
        _wait_for_replan(boat, visits, ticks(max(usv.ready, self.past.now)))
        visits += [boat.step(self._errand(boat, stop, shares)) for stop in later]
        return Voyage([*earlier, *later], visits, len(earlier), boat)

    def _with_detours(self, usv: str, stops: Sequence[Stop]) -> Iterator[Record]:
        """The stops of the past, each after the passages and the abandoned work that began before its end."""
        detours = deque(self._detours.get(usv, ()))
        for stop in stops:
            while detours and _beginning(detours[0]) < stop.end:
                yield detours.popleft()
            yield stop
        yield from detours

    @cached_property
    def _detours(self) -> dict[str, list[Passage | Slot]]:
        """By USV and in order of time, what came to nothing: its passages and its abandoned work."""
        detours: list[Passage | Slot] = [*self.past.passages, *self.past.abandoned]
        by_usv: dict[str, list[Passage | Slot]] = {}
        for detour in sorted(detours, key=_beginning):
            by_usv.setdefault(detour.usv, []).append(detour)
        return by_usv

    def _errand(self, boat: Boat, record: Record, shares: Shares) -> Errand:
        """The errand that makes the walk repeat a record, whether or not it keeps the rules."""
        if isinstance(record, Passage):
            site = Site("passage", "", record.position, record.sea_state or self.scenario.sea_state)
            sailing = Sailing(ticks(record.depart), ticks(record.arrive), ticks(record.resource))
            return Errand(site, start=sailing.arrive, sailing=sailing)

        boards = 0
        if isinstance(record, Slot):
            # Its task may be gone from the scenario. A passage has brought the USV there.
            site = replace(boat.site, kind="abandoned", id="", lands=False, refuels=False)
        elif record.kind == "return":
            site = self.mission_map.end_of(boat.usv)
        else:
            site = self.mission_map.sites[record.id]
            task = self.scenario.task_by_id.get(record.id)
            if task and task.persons:
                in_turn = shares.get((task.id, boat.usv))
                boards = persons_taken(task, in_turn.popleft() if in_turn else 0)
        start = ticks(record.start)
        if record.depart is None or record.arrive is None:
            # The mission has no legs, or a stored plan has lost a time. No time under way is known.
            depart = arrive = ticks(record.arrive or 0)
        else:
            depart, arrive = ticks(record.depart), ticks(record.arrive)
        sailing = Sailing(depart, arrive, ticks(record.transit_resource))
        return Errand(site, ticks(record.end) - start, ticks(record.resource), boards, start, sailing)


def _wait_for_replan(boat: Boat, visits: Sequence[Visit], now: int) -> None:
    """Nothing new begins before `now`. The time lain idle since the last task counts toward switching."""
    boat.free = max(now, last_stop_end(visits))
    busy, worked_until = 0, 0
    for visit in visits:
        if visit.site.kind == "task":
            busy, worked_until = 0, visit.end
        elif visit.site.kind != "abandoned":
            busy += visit.sailing.arrive - visit.sailing.depart + visit.end - visit.start
    boat.idle = max(0, boat.free - worked_until - busy)


def _beginning(detour: Passage | Slot) -> float:
    return detour.depart if isinstance(detour, Passage) else detour.start
