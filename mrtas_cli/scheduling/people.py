"""Who is on board when."""

import math
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from mrtas_cli.mission.matching import share_out
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.mission.stops import Share, Stop
from mrtas_cli.plans.plan import Plan


class Boarding(NamedTuple):
    """Persons board by the end of a task, and land at a call or a return. `on_board` is after the stop."""

    boarded: int
    landed: int
    on_board: int


def boardings(scenario: Scenario, plan: Plan) -> dict[str, list[Boarding]]:
    """For each stop of `plan.stops()`."""
    routes = plan.stops()
    taken = {(share.task, share.usv): share.persons for share in all_shares(scenario, routes, plan.shares)}
    found: dict[str, list[Boarding]] = {}
    for usv, route in routes.items():
        found[usv], on_board = [], 0
        for stop in route:
            boarded = taken.get((stop.id, usv), _alone(scenario, stop))
            landed = 0 if stop.kind == "task" else on_board
            on_board += boarded - landed
            found[usv].append(Boarding(boarded, landed, on_board))
    return found


def all_shares(
    scenario: Scenario, routes: Mapping[str, list[Stop]], given: Iterable[Share] = ()
) -> list[Share]:
    """The given shares and, for the other teams, a split of their persons that fits whenever one does."""
    shared = {task.id for task in scenario.tasks if task.persons and task.team_size > 1}
    if not shared:
        return []
    past = scenario.progress.shares if scenario.progress else ()
    known = {(share.task, share.usv): share for share in (*past, *given)}
    shared -= {task for task, _ in known}

    # A trip is a USV and the number of its landings so far.
    room: dict[tuple[str, int], float] = {}
    trips: dict[str, list[tuple[str, int]]] = {}
    for usv in scenario.usvs:
        trip, capacity = (usv.id, 0), math.inf if usv.capacity is None else usv.capacity
        room[trip] = capacity
        for stop in routes.get(usv.id, ()):
            if stop.kind != "task":
                trip = usv.id, trip[1] + 1
                room[trip] = capacity
            elif stop.id in shared:
                trips.setdefault(stop.id, []).append(trip)
            else:
                share = known.get((stop.id, usv.id))
                room[trip] -= share.persons if share else _alone(scenario, stop)
        if scenario.havens:
            # Nobody may be left on board.
            room[trip] = 0

    persons = [scenario.task_by_id[task].persons for task in trips]
    shares = list(known.values())
    for task, count, parts in zip(
        trips, persons, share_out(persons, list(trips.values()), room), strict=True
    ):
        # Those for whom there is no room overload one member, where the checker finds them.
        parts[max(parts, key=lambda trip: room[trip])] += count - sum(parts.values())
        shares += [Share(task, usv, part) for (usv, _), part in parts.items()]
    return shares


def _alone(scenario: Scenario, stop: Stop) -> int:
    task = scenario.task_by_id.get(stop.id)
    return task.persons if task and task.team_size == 1 else 0
