"""How the persons of each team's task are split among its members."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from operator import attrgetter

from mrtas_cli.checker.flow import SINK, FlowNetwork
from mrtas_cli.checker.hold import Hold, ShareSizes, is_landed_at
from mrtas_cli.checker.indexed_plan import IndexedPlan
from mrtas_cli.checker.rules import MissionRules
from mrtas_cli.mission.scenario import Task, Usv
from mrtas_cli.mission.stops import Share, Stop
from mrtas_cli.plans.plan import Plan, Violation
from mrtas_cli.wording.words import counted


@dataclass(eq=False, slots=True)
class _PickupTrip:
    """The tasks that a USV does between two landings. All whom it takes there are on board together."""

    usv: Usv
    stops: list[Stop] = field(default_factory=list)
    # How many more persons it can take. That is negative if it is overloaded already.
    room: float = 0
    # The call or return with which it ends, and the trip after that.
    landing: Stop | None = None
    following: "_PickupTrip | None" = None


def team_shares(rules: MissionRules, indexed: IndexedPlan) -> list[Share]:
    """The plan's own shares, and ours for each team that has none.

    Ours are judged like the plan's own, so a wrong split cannot pass a plan.
    """
    given = [share for share in indexed.plan.shares if isinstance(share, Share)]
    return [*given, *_missing_shares(rules, indexed, given)]


def _trips(rules: MissionRules, indexed: IndexedPlan, usv: Usv, sizes: ShareSizes) -> list[_PickupTrip]:
    capacity = math.inf if usv.capacity is None else usv.capacity
    hold = Hold(rules.scenario)
    hold.persons.update(rules.starting_states[usv.id].on_board)
    trips = [_PickupTrip(usv, room=capacity - hold.persons.total())]
    for stop in indexed.open_routes[usv.id]:
        hold.stop_at(stop, sizes, indexed.boarded)
        if stop.kind == "task":
            trips[-1].stops.append(stop)
        else:
            following = _PickupTrip(usv)
            trips[-1].landing, trips[-1].following = stop, following
            trips.append(following)
        trips[-1].room = capacity - hold.persons.total()
    if rules.scenario.havens and usv.id not in rules.past.lost:
        # In a mission with havens, a trip that ends with no landing may carry nobody.
        trips[-1].room = 0
    return trips


def sizes_of(shares: list[Share]) -> ShareSizes:
    return {(share.task, share.usv): share.persons for share in shares}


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
    room for. Persons who stay on board through a call need room in the next trip too. The flow knows of the
    room there, but not that the persons of another such team may want it.
    """
    unsplit = {task.id: task.persons for task in rules.team_tasks if task.persons}
    for share in given:
        unsplit.pop(share.task, None)
    if not unsplit:
        return []

    sizes = sizes_of(given)
    trips = [trip for usv in rules.scenario.usvs for trip in _trips(rules, indexed, usv, sizes)]
    trips_of = _trips_by_task(trips, set(unsplit))
    everyone = sum(unsplit.values())
    network = FlowNetwork()
    for trip in trips:
        network.add_edge(trip, SINK, math.floor(min(trip.room, everyone)))
    left_over = {}
    for task_id, member_trips in trips_of.items():
        for trip in member_trips:
            seats = _seats(rules, indexed, rules.scenario.task_by_id[task_id], trip)
            network.add_edge(task_id, trip, math.floor(min(seats, everyone)))
        left_over[task_id] = network.send(task_id, unsplit[task_id])
    # Those who cannot be landed as they must be take any room, so that no overload is reported without need.
    for task_id, member_trips in trips_of.items():
        if not left_over[task_id]:
            continue
        for trip in member_trips:
            network.add_edge(task_id, trip, everyone)
        left_over[task_id] = network.send(task_id, left_over[task_id])

    shares = []
    for task_id, member_trips in trips_of.items():
        taken = {trip: network.flow(task_id, trip) for trip in member_trips}
        # Those who fit nowhere go to the member with the most room, which is then reported as overloaded.
        taken[max(member_trips, key=attrgetter("room"))] += left_over[task_id]
        shares += [Share(task_id, trip.usv.id, persons) for trip, persons in taken.items()]
    return shares


def _trips_by_task(trips: list[_PickupTrip], task_ids: set[str]) -> dict[str, list[_PickupTrip]]:
    trips_of: dict[str, list[_PickupTrip]] = {}
    for trip in trips:
        for stop in trip.stops:
            if stop.id in task_ids:
                trips_of.setdefault(stop.id, []).append(trip)
    return trips_of


def _seats(rules: MissionRules, indexed: IndexedPlan, task: Task, trip: _PickupTrip) -> float:
    """How many of the task's persons can board on this trip, and be landed where and when they must be."""
    seats = trip.room
    while trip.landing and trip.following and not is_landed_at(rules.scenario, task, trip.landing):
        trip = trip.following
        seats = min(seats, trip.room)
    landed = (trip.landing or indexed.open_routes[trip.usv.id][-1]).end
    return 0 if landed - indexed.tolerance > rules.land_bys.get(task.id, math.inf) else seats
