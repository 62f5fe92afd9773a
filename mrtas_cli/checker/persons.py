"""The persons on board: each is taken by some USV, none exceeds its capacity, and all are landed."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from mrtas_cli.checker.flow import SINK, FlowNetwork
from mrtas_cli.checker.indexed_plan import IndexedPlan
from mrtas_cli.checker.rules import MissionRules
from mrtas_cli.checker.violations import violation_at
from mrtas_cli.mission.scenario import Usv
from mrtas_cli.mission.stops import Share, Stop
from mrtas_cli.plans.plan import Plan, Violation
from mrtas_cli.wording.words import counted

# The persons that each member of a team takes on board, by task and USV.
ShareSizes = Mapping[tuple[str, str], int]


@dataclass(eq=False, slots=True)
class _PickupTrip:
    """The tasks that a USV does between two landings. All whom it takes there are on board together."""

    usv: Usv
    already_on_board: int
    stops: list[Stop]
    ends_with_landing: bool = False


def person_violations(rules: MissionRules, indexed: IndexedPlan) -> Iterator[Violation]:
    plan = indexed.plan
    if not rules.has_persons and not plan.shares:
        return
    trips = [trip for usv in rules.scenario.usvs for trip in _trips(rules, usv, indexed.open_routes[usv.id])]
    # Shares that we find ourselves are judged like the plan's own, so a wrong split cannot pass a plan.
    shares = [*plan.shares, *_missing_shares(rules, plan, trips)]
    yield from _share_violations(rules, plan, [share for share in shares if share.task not in rules.started])
    sizes = _sizes(shares)
    for trip in trips:
        yield from _trip_violations(rules, trip, sizes)


def _trips(rules: MissionRules, usv: Usv, route: list[Stop]) -> Iterator[_PickupTrip]:
    """Every call and every return lands all who are on board."""
    trip = _PickupTrip(usv, rules.starting_states[usv.id].on_board, [])
    for stop in route:
        if stop.kind == "task":
            trip.stops.append(stop)
        else:
            trip.ends_with_landing = True
            yield trip
            trip = _PickupTrip(usv, 0, [])
    yield trip


def _sizes(shares: list[Share]) -> ShareSizes:
    return {(share.task, share.usv): share.persons for share in shares}


def _boarding_at(rules: MissionRules, stop: Stop, sizes: ShareSizes) -> int:
    """A USV that works alone takes all the task's persons, and a member of a team takes its share."""
    task = rules.scenario.task_by_id[stop.id]
    return task.persons if task.team_size == 1 else sizes.get((stop.id, stop.usv), 0)


def _must_stay_empty(rules: MissionRules, trip: _PickupTrip) -> bool:
    """In a mission with havens, a trip that ends with no landing may carry nobody, unless the USV is lost."""
    return bool(rules.scenario.havens) and not trip.ends_with_landing and trip.usv.id not in rules.past.lost


def _trip_violations(rules: MissionRules, trip: _PickupTrip, sizes: ShareSizes) -> Iterator[Violation]:
    usv, on_board = trip.usv, trip.already_on_board
    is_reported = False
    for stop in trip.stops:
        on_board += _boarding_at(rules, stop, sizes)
        if usv.capacity is not None and on_board > usv.capacity and not is_reported:
            is_reported = True
            load = f"{counted(on_board, 'person')} on USV {usv.id}"
            yield violation_at(stop, "capacity", f"leaves {load}, which holds {usv.capacity}")
    if on_board and _must_stay_empty(rules, trip):
        left = f"ends with {counted(on_board, 'person')} on board, and calls at no haven to land them"
        yield Violation("on_board", f"USV {usv.id} {left}", usv=usv.id)


def _share_violations(rules: MissionRules, plan: Plan, shares: list[Share]) -> Iterator[Violation]:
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


def _missing_shares(rules: MissionRules, plan: Plan, trips: list[_PickupTrip]) -> list[Share]:
    """For the teams to which the plan gives no shares, a split of their persons that fits if any does.

    Flow runs from each such task to the trips of its members, and each trip lets through as much as it has
    room for.
    """
    unsplit = {task.id: task.persons for task in rules.team_tasks if task.persons}
    for share in plan.shares:
        unsplit.pop(share.task, None)
    if not unsplit:
        return []

    trips_of = _trips_by_task(trips, set(unsplit))
    sizes = _sizes(list(plan.shares))
    room = {trip: _room(rules, trip, sizes) for trip in trips}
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


def _room(rules: MissionRules, trip: _PickupTrip, sizes: ShareSizes) -> float:
    """How many more persons the trip can take. It is negative if the trip is overloaded already."""
    if _must_stay_empty(rules, trip):
        return 0
    if trip.usv.capacity is None:
        return math.inf
    boarding = sum(_boarding_at(rules, stop, sizes) for stop in trip.stops)
    return trip.usv.capacity - trip.already_on_board - boarding
