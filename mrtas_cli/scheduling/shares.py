"""How the persons of a team's task are split among its members."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from mrtas_cli.mission.matching import share_out
from mrtas_cli.mission.scenario import Scenario, Task
from mrtas_cli.mission.stops import Share
from mrtas_cli.scheduling.walk import Visit


class _Trip(NamedTuple):
    """The part of a route between two landings. A USV's capacity holds for each trip."""

    usv: str
    landings_before: int


def persons_taken(task: Task, share: int = 0) -> int:
    """One USV alone takes all the persons of a task, and a member of a team takes its share."""
    return task.persons if task.team_size == 1 else share


def unsplit_tasks(scenario: Scenario, known: Iterable[Share]) -> set[str]:
    """The tasks with persons and a team of which no share is known."""
    shared = {task.id for task in scenario.tasks if task.persons and task.team_size > 1}
    return shared - {share.task for share in known}


def split_persons(
    scenario: Scenario, routes: Mapping[str, Sequence[Visit]], known: Sequence[Share]
) -> list[Share]:
    """The known shares and, for the other teams, a split that fits the USVs whenever one does.

    `routes` are by USV, and were walked with the known shares alone. Where lives are at stake, persons go
    with the members that land them soonest. Otherwise they are split evenly.
    """
    shares = list({(share.task, share.usv): share for share in known}.values())
    unsplit = unsplit_tasks(scenario, known)
    if not unsplit:
        return shares

    room: dict[_Trip, float] = {}
    # When each trip lands its persons, or else when it is over.
    over_at: dict[_Trip, int] = {}
    trips_by_task: dict[str, list[_Trip]] = {}
    for usv in scenario.usvs:
        capacity = math.inf if usv.capacity is None else usv.capacity
        trip = _Trip(usv.id, 0)
        room[trip] = capacity
        for visit in routes.get(usv.id, ()):
            over_at[trip] = visit.end
            if visit.site.lands:
                trip = _Trip(usv.id, trip.landings_before + 1)
            elif visit.site.id in unsplit:
                trips_by_task.setdefault(visit.site.id, []).append(trip)
            room[trip] = capacity - visit.aboard
        if scenario.havens:
            # Where there are havens, nobody may be left on board after the last landing.
            room[trip] = 0

    tasks = [scenario.task_by_id[task] for task in trips_by_task]
    by_landing = scenario.has_landings and any(task.is_lifesaving for task in tasks)
    if by_landing:
        tasks.sort(key=lambda task: (task.is_lifesaving, task.weight / task.persons), reverse=True)
        for trips in trips_by_task.values():
            trips.sort(key=over_at.__getitem__)
    choices = [trips_by_task[task.id] for task in tasks]
    splits = share_out([task.persons for task in tasks], choices, room, evenly=not by_landing)
    for task, split in zip(tasks, splits, strict=True):
        # Those for whom there is no room overload one member, where the checker finds them.
        roomiest = max(split, key=lambda trip: room[trip])
        split[roomiest] += task.persons - sum(split.values())
        shares += [Share(task.id, trip.usv, part) for trip, part in split.items()]
    return shares
