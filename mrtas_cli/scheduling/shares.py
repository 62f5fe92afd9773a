"""How the persons of a team's task are split among its members."""

import math
from collections.abc import Iterable, Mapping, Sequence, Set
from typing import NamedTuple

from mrtas_cli.mission.matching import share_out
from mrtas_cli.mission.scenario import Scenario, Task
from mrtas_cli.mission.stops import Boarding, Share
from mrtas_cli.mission.units import ticks
from mrtas_cli.scheduling.walk import Visit


class _Trip(NamedTuple):
    """The part of a route between two landings. A USV's capacity holds for each trip."""

    usv: str
    landings_before: int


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
    with the members that land them soonest. Otherwise they are split evenly. Those with a `land_at` go only
    with members whose next landing is there.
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
    for keeps_land_by in (True, False):
        choices = [trips.choices(task, keeps_land_by, soonest_first=by_landing) for task in tasks]
        splits = share_out(counts, choices, trips.room, evenly=not by_landing)
        if [sum(split.values()) for split in splits] == counts:
            break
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
        self.room: dict[_Trip, float] = {}
        self.by_task: dict[str, list[_Trip]] = {}
        # The last visit of each trip, which is its landing if it has one.
        self._last: dict[_Trip, Visit] = {}
        for usv in scenario.usvs:
            capacity = math.inf if usv.capacity is None else usv.capacity
            trip = _Trip(usv.id, 0)
            self.room[trip] = capacity
            for visit in routes.get(usv.id, ()):
                self._last[trip] = visit
                if visit.site.lands:
                    trip = _Trip(usv.id, trip.landings_before + 1)
                elif visit.site.id in unsplit:
                    self.by_task.setdefault(visit.site.id, []).append(trip)
                self.room[trip] = capacity - visit.aboard
            if scenario.havens:
                # Where there are havens, nobody may be left on board after the last landing.
                self.room[trip] = 0

    def choices(self, task: Task, keeps_land_by: bool, soonest_first: bool) -> list[_Trip]:
        """The trips of the task's members that land its persons as it asks, or all if none does."""
        trips = self.by_task[task.id]
        if task.land_at:
            trips = [trip for trip in trips if self._lands_at(trip, task.land_at)] or trips
        if keeps_land_by and task.land_by is not None:
            trips = [trip for trip in trips if self._last[trip].end <= ticks(task.land_by)] or trips
        return sorted(trips, key=lambda trip: self._last[trip].end) if soonest_first else trips

    def _lands_at(self, trip: _Trip, havens: Sequence[str]) -> bool:
        site = self._last[trip].site
        return site.lands and not site.havens.isdisjoint(havens)
