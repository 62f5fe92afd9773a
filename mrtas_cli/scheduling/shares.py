"""How the persons of a team's task are split among its members."""

import math
from collections.abc import Iterable, Mapping, Sequence, Set
from itertools import product

from mrtas_cli.mission.scenario import Scenario, Task
from mrtas_cli.mission.stops import Boarding, Share
from mrtas_cli.mission.units import ticks
from mrtas_cli.scheduling.seats import Seats, Trip, Way, seat_by_flow, seat_everyone
from mrtas_cli.scheduling.walk import Visit


def persons_taken(task: Task, share: int = 0) -> int:
    """One USV alone takes all the persons of a task, but in a team or of a crowd it takes its share."""
    return share if task.team_size > 1 or task.is_crowd else task.persons


def unsplit_tasks(scenario: Scenario, known: Iterable[Share | Boarding]) -> set[str]:
    """The tasks with persons and a team of which no share is known."""
    shared = {task.id for task in scenario.tasks if task.persons and task.team_size > 1}
    return shared - {share.task for share in known}


def split_persons(
    scenario: Scenario, routes: Mapping[str, Sequence[Visit]], known: Sequence[Share | Boarding]
) -> list[Share | Boarding]:
    """The known shares and, for the other teams, a split that fits the USVs whenever one does.

    `routes` are by USV, and were walked with the known shares alone. Where lives are at stake, persons go
    with the members that land them soonest. Otherwise they are split evenly. Those with a `land_at` go with
    members whose next landing is there. Only if that does not fit are they carried past another haven.
    """
    by_member = {(share.task, share.usv): share for share in known if isinstance(share, Share)}
    shares: list[Share | Boarding] = list(by_member.values())
    shares += [share for share in known if isinstance(share, Boarding)]
    unsplit = unsplit_tasks(scenario, known)
    if not unsplit:
        return shares

    trips = _Trips(scenario, routes, unsplit)
    tasks = [scenario.task_by_id[task] for task in trips.by_task]
    by_landing = scenario.has_landings and any(task.is_lifesaving for task in tasks)
    if by_landing:
        tasks.sort(key=lambda task: (task.is_lifesaving, task.weight / task.persons), reverse=True)
    counts = [task.persons for task in tasks]
    # The strictest demands are tried first. A direct landing is given up before a `land_by` is.
    for keeps_land_by, is_direct in product((True, False), repeat=2):
        ways = [trips.ways_ashore(task, keeps_land_by, is_direct) for task in tasks]
        if by_landing:
            ways = [sorted(own, key=trips.landing_time) for own in ways]
        seats = Seats(counts, ways, trips.room, evenly=not by_landing)
        if seating := seat_everyone(seats):
            break
    splits = [{way[0]: persons for way, persons in own.items()} for own in seating or seat_by_flow(seats)]
    split_of = {task.id: split for task, split in zip(tasks, splits, strict=True)}
    for name, member_trips in trips.by_task.items():
        task, split = scenario.task_by_id[name], split_of[name]
        # Those for whom there is no room overload one member, where the checker finds them.
        roomiest = max(split, key=lambda trip: trips.room[trip])
        split[roomiest] += task.persons - sum(split.values())
        shares += [Share(task.id, trip.usv, split.get(trip, 0)) for trip in member_trips]
    return shares


class _Trips:
    """The trips of a fleet, as far as the persons of unsplit tasks are concerned."""

    def __init__(self, scenario: Scenario, routes: Mapping[str, Sequence[Visit]], unsplit: Set[str]) -> None:
        self.room: dict[Trip, float] = {}
        self.by_task: dict[str, list[Trip]] = {}
        # The last visit of each trip, which is its landing if it has one.
        self._last: dict[Trip, Visit] = {}
        for usv in scenario.usvs:
            capacity = math.inf if usv.capacity is None else usv.capacity
            trip = Trip(usv.id, 0)
            self.room[trip] = capacity
            for visit in routes.get(usv.id, ()):
                self._last[trip] = visit
                if visit.site.lands:
                    trip = Trip(usv.id, trip.landings_before + 1)
                elif visit.site.id in unsplit:
                    self.by_task.setdefault(visit.site.id, []).append(trip)
                self.room[trip] = capacity - visit.aboard
            if scenario.havens:
                # Where there are havens, nobody may be left on board after the last landing.
                self.room[trip] = 0

    def ways_ashore(self, task: Task, keeps_land_by: bool, is_direct: bool) -> list[Way]:
        """The ways of the task's members that meet its demands. A demand that none meets is passed over."""
        ways = [self._way_ashore(task, trip) for trip in self.by_task[task.id]]
        if task.land_at:
            ways = [way for way in ways if self._lands_at(way[-1], task.land_at)] or ways
        if keeps_land_by and task.land_by is not None:
            ways = [way for way in ways if self.landing_time(way) <= ticks(task.land_by)] or ways
        if is_direct:
            ways = [way for way in ways if len(way) == 1] or ways
        return ways

    def landing_time(self, way: Way) -> int:
        return self._last[way[-1]].end

    def _way_ashore(self, task: Task, trip: Trip) -> Way:
        way = [trip]
        while task.land_at and not self._lands_at(trip, task.land_at):
            trip = Trip(trip.usv, trip.landings_before + 1)
            if trip not in self._last:
                break
            way.append(trip)
        return tuple(way)

    def _lands_at(self, trip: Trip, havens: Sequence[str]) -> bool:
        site = self._last[trip].site
        return site.lands and not site.havens.isdisjoint(havens)
