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

    `routes` are by USV, and were walked with the known shares alone.
    """
    shares = list({(share.task, share.usv): share for share in known}.values())
    unsplit = unsplit_tasks(scenario, known)
    if not unsplit:
        return shares

    room: dict[_Trip, float] = {}
    trips_by_task: dict[str, list[_Trip]] = {}
    for usv in scenario.usvs:
        capacity = math.inf if usv.capacity is None else usv.capacity
        trip = _Trip(usv.id, 0)
        room[trip] = capacity
        for visit in routes.get(usv.id, ()):
            if visit.site.lands:
                trip = _Trip(usv.id, trip.landings_before + 1)
            elif visit.site.id in unsplit:
                trips_by_task.setdefault(visit.site.id, []).append(trip)
            room[trip] = capacity - visit.aboard
        if scenario.havens:
            # Where there are havens, nobody may be left on board after the last landing.
            room[trip] = 0

    persons = [scenario.task_by_id[task].persons for task in trips_by_task]
    splits = share_out(persons, list(trips_by_task.values()), room)
    for task, count, split in zip(trips_by_task, persons, splits, strict=True):
        # Those for whom there is no room overload one member, where the checker finds them.
        roomiest = max(split, key=lambda trip: room[trip])
        split[roomiest] += count - sum(split.values())
        shares += [Share(task, trip.usv, part) for trip, part in split.items()]
    return shares
