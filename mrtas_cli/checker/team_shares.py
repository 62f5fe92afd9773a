"""How the persons of each team's task are split among its members."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from mrtas_cli.checker.flow import SINK, FlowNetwork
from mrtas_cli.checker.hold import ShareSizes, boarding_at
from mrtas_cli.checker.indexed_plan import IndexedPlan
from mrtas_cli.checker.rules import MissionRules
from mrtas_cli.mission.scenario import Usv
from mrtas_cli.mission.stops import Share, Stop
from mrtas_cli.plans.plan import Plan, Violation
from mrtas_cli.wording.words import counted


@dataclass(eq=False, slots=True)
class _PickupTrip:
    """The tasks that a USV does between two landings. All whom it takes there are on board together."""

    usv: Usv
    already_on_board: int
    stops: list[Stop]
    ends_with_landing: bool = False


def team_shares(rules: MissionRules, indexed: IndexedPlan) -> list[Share]:
    """The plan's own shares, and ours for each team that has none.

    Ours are judged like the plan's own, so a wrong split cannot pass a plan.
    """
    given = [share for share in indexed.plan.shares if isinstance(share, Share)]
    return [*given, *_missing_shares(rules, indexed, given)]


def _trips(rules: MissionRules, usv: Usv, route: list[Stop]) -> Iterator[_PickupTrip]:
    """Every call and every return is taken to land all who are on board."""
    trip = _PickupTrip(usv, sum(rules.starting_states[usv.id].on_board.values()), [])
    for stop in route:
        if stop.kind == "task":
            trip.stops.append(stop)
        else:
            trip.ends_with_landing = True
            yield trip
            trip = _PickupTrip(usv, 0, [])
    yield trip


def sizes_of(shares: list[Share]) -> ShareSizes:
    return {(share.task, share.usv): share.persons for share in shares}


def _must_stay_empty(rules: MissionRules, trip: _PickupTrip) -> bool:
    """In a mission with havens, a trip that ends with no landing may carry nobody, unless the USV is lost."""
    return bool(rules.scenario.havens) and not trip.ends_with_landing and trip.usv.id not in rules.past.lost


def share_violations(rules: MissionRules, plan: Plan, shares: list[Share]) -> Iterator[Violation]:
    """Only a member of a team has a share, it has only one, and a team's shares add up to its persons."""
    members = {(task.id, slot.usv) for task in rules.team_tasks for slot in plan.slots_of(task.id)}
    seen = set()
    totals: Counter[str] = Counter()
    for task_id, usv_id, persons in shares:
        if (task_id, usv_id) not in members:
            message = f"USV {usv_id} has a share in task {task_id}, but is in no such team"
            yield Violation("share", message, task_id, usv_id)
        elif persons < 0 or persons % 1 != 0 or (task_id, usv_id) in seen:
            message = f"USV {usv_id} must have one share in task {task_id}, of 0 or more whole persons"
            yield Violation("share", message, task_id, usv_id)
        else:
            totals[task_id] += persons
        seen.add((task_id, usv_id))
    for task_id, total in totals.items():
        persons = rules.scenario.task_by_id[task_id].persons
        if total != persons:
            message = f"task {task_id} has {counted(persons, 'person')}, and its team takes {total} on board"
            yield Violation("share", message, task_id)


def _missing_shares(rules: MissionRules, indexed: IndexedPlan, given: list[Share]) -> list[Share]:
    """For the teams to which the plan gives no shares, a split of their persons that fits if any does.

    Flow runs from each such task to the trips of its members, and each trip lets through as much as it has
    room for.
    """
    unsplit = {task.id: task.persons for task in rules.team_tasks if task.persons}
    for share in given:
        unsplit.pop(share.task, None)
    if not unsplit:
        return []

    trips = [trip for usv in rules.scenario.usvs for trip in _trips(rules, usv, indexed.open_routes[usv.id])]
    trips_of = _trips_by_task(trips, set(unsplit))
    sizes = sizes_of(given)
    room = {trip: _room(rules, indexed, trip, sizes) for trip in trips}
    everyone = sum(unsplit.values())
    network = FlowNetwork()
    for trip in trips:
        network.add_edge(trip, SINK, math.floor(min(room[trip], everyone)))
    left_over = {}
    for task_id, member_trips in trips_of.items():
        for trip in member_trips:
            network.add_edge(task_id, trip, everyone)
        left_over[task_id] = network.send(task_id, unsplit[task_id])

    shares = []
    for task_id, member_trips in trips_of.items():
        taken = {trip: network.flow(task_id, trip) for trip in member_trips}
        # Those who fit nowhere go to the member with the most room, which is then reported as overloaded.
        taken[max(member_trips, key=room.__getitem__)] += left_over[task_id]
        shares += [Share(task_id, trip.usv.id, persons) for trip, persons in taken.items()]
    return shares


def _trips_by_task(trips: list[_PickupTrip], task_ids: set[str]) -> dict[str, list[_PickupTrip]]:
    trips_of: dict[str, list[_PickupTrip]] = {}
    for trip in trips:
        for stop in trip.stops:
            if stop.id in task_ids:
                trips_of.setdefault(stop.id, []).append(trip)
    return trips_of


def _room(rules: MissionRules, indexed: IndexedPlan, trip: _PickupTrip, sizes: ShareSizes) -> float:
    """How many more persons the trip can take. It is negative if the trip is overloaded already."""
    if _must_stay_empty(rules, trip):
        return 0
    if trip.usv.capacity is None:
        return math.inf
    tasks = rules.scenario.task_by_id
    boarding = sum(boarding_at(tasks[stop.id], stop, sizes, indexed.boarded) for stop in trip.stops)
    return trip.usv.capacity - trip.already_on_board - boarding
