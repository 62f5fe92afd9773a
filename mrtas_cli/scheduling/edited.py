"""From the rows of a schedule that was edited by hand to a whole plan, for the checker to judge.

The rows say who does what, and when it starts. An end that is given is a promise. All else follows from the
walk. The rows may break any rule, and may even name tasks or USVs that do not exist.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

from mrtas_cli.mission.scenario import Scenario, Task, option_on
from mrtas_cli.mission.stops import Boarding, Call, Return, Share, Slot
from mrtas_cli.mission.units import ticks, units
from mrtas_cli.plans.delays import Delays
from mrtas_cli.plans.plan import Plan
from mrtas_cli.scheduling.assembly import call_of, return_of, slot_of, with_delays
from mrtas_cli.scheduling.sites import MissionMap, Site, Work
from mrtas_cli.scheduling.transit import NO_WAY
from mrtas_cli.scheduling.voyages import Voyages
from mrtas_cli.scheduling.walk import Boat, Errand, Sailing, Visit

# A distance that falls on a step of the transit time, to within this share of a step, may honestly be
# rounded to either side. The checker allows twice as much.
_DOUBT = 5e-7


class EditedRow(NamedTuple):
    """A return needs no row; one that is there may delay the departure.

    `persons` is the share of a team's member, or those whom a visit to a crowd takes.
    """

    kind: Literal["task", "call", "return"]
    id: str
    usv: str
    start: float
    end: float | None = None
    depart: float | None = None
    arrive: float | None = None
    persons: int | None = None


def plan_from_edited_rows(voyages: Voyages, rows: Sequence[EditedRow], allow_late: bool = False) -> Plan:
    """The plan's `schedule` has a slot for each row of a task, in the order of the rows."""
    scenario, past = voyages.scenario, voyages.past
    calls_made = {(call.haven, call.usv, call.start) for call in past.calls}
    # The rows of tasks, and of the calls that are still to come.
    stops = [row for row in rows if row.kind != "return" and (row.id, row.usv, row.start) not in calls_made]
    return_rows = {row.usv: row for row in rows if row.kind == "return"}
    begun = _begun_slots(voyages, stops)

    # Each row's record is first drafted without its leg. Those that lie ahead of a USV are then walked.
    records = _drafts(voyages.mission_map, stops, begun)
    returns: list[Return] = []
    spent = sum(voyage.boat.spent for voyage in voyages.so_far.values())
    for usv, route in _routes_ahead(voyages, stops, records, begun).items():
        boat = voyages.boat(usv)
        for number in route:
            visit = _step(boat, records[number], stops[number])
            is_task = stops[number].kind == "task"
            records[number] = slot_of(usv, visit, scenario.has_legs) if is_task else call_of(usv, visit)
            spent += visit.sailing.resource + visit.resource
        if scenario.usv_by_id[usv].end_position and usv not in past.lost and (route or voyages.is_away(usv)):
            home = voyages.mission_map.end_of(usv)
            visit = boat.step(Errand(home, sailing=_sailing(boat, home, return_rows.get(usv), None)))
            returns.append(return_of(usv, visit))
            spent += visit.sailing.resource

    genes = [
        row for row, slot in zip(stops, begun, strict=True) for _ in range(_gene_count(scenario, row, slot))
    ]
    plan = Plan(
        mct=0,
        rc=units(spent),
        sequence=tuple(row.id for row in genes),
        usvs=tuple(row.usv for row in genes),
        schedule=tuple(record for record in records if isinstance(record, Slot)),
        decoder="greedy",
        calls=(*past.calls, *(record for record in records if isinstance(record, Call))),
        returns=(*past.returns, *returns),
    )
    return _with_measures(voyages, plan, _given_shares(scenario, stops), allow_late)


def _is_crowd(scenario: Scenario, row: EditedRow) -> bool:
    return row.id in scenario.task_by_id and scenario.task_by_id[row.id].is_crowd


def _begun_slots(voyages: Voyages, rows: Sequence[EditedRow]) -> list[Slot | None]:
    """For each row, the started work that it stands for. A visit to a crowd is known by its USV and start."""
    started = voyages.past.started
    by_visit = {(slot.task, slot.usv, slot.start): slot for slot in started}
    by_member = {(slot.task, slot.usv): slot for slot in started}
    by_task = {slot.task: slot for slot in started}

    def begun(row: EditedRow) -> Slot | None:
        if _is_crowd(voyages.scenario, row):
            return by_visit.get((row.id, row.usv, row.start))
        return by_member.get((row.id, row.usv)) or by_task.get(row.id)

    return list(map(begun, rows))


def _gene_count(scenario: Scenario, row: EditedRow, begun: Slot | None) -> int:
    """A visit to a crowd has a gene for each person, unless it is of the past."""
    if not _is_crowd(scenario, row):
        return 1
    if begun:
        return 0
    # Any other count is for the checker to name.
    return row.persons if row.persons and row.persons <= scenario.task_by_id[row.id].persons else 1


def _drafts(
    mission_map: MissionMap, rows: Sequence[EditedRow], begun: Sequence[Slot | None]
) -> list[Slot | Call]:
    """A record for each row, with its end and its resource. Started work keeps those of the past."""
    scenario = mission_map.scenario
    works = [_work(scenario, row) for row in rows]
    times = [_time(mission_map, row, work) for row, work in zip(rows, works, strict=True)]
    # A team works for as long as its slowest member.
    slowest: dict[str, int] = {}
    for row, time in zip(rows, times, strict=True):
        slowest[row.id] = max(time, slowest.get(row.id, 0))

    drafts: list[Slot | Call] = []
    for row, work, time, record in zip(rows, works, times, begun, strict=True):
        duration = time if _is_crowd(scenario, row) else slowest[row.id]
        end = record.end if record else units(ticks(row.start) + duration)
        if row.end is not None:
            end = row.end
        if row.kind == "call":
            drafts.append(Call(row.id, row.usv, row.start, end, row.start, row.start))
        elif record:
            drafts.append(record._replace(usv=row.usv, start=row.start, end=end))
        else:
            resource = _resource(mission_map, row, work, duration)
            drafts.append(Slot(row.id, row.usv, row.start, end, units(resource)))
    return drafts


def _tracked_task(scenario: Scenario, row: EditedRow) -> Task | None:
    """The row's task, if it has a track and the row's USV can do it."""
    task, usv = scenario.task_by_id.get(row.id), scenario.usv_by_id.get(row.usv)
    return task if task and task.has_track and usv and option_on(task, usv) else None


def _time(mission_map: MissionMap, row: EditedRow, work: Work) -> int:
    task = _tracked_task(mission_map.scenario, row)
    return mission_map.work_time(row.usv, task, work.duration, ticks(row.start)) if task else work.duration


def _resource(mission_map: MissionMap, row: EditedRow, work: Work, duration: int) -> int:
    if (task := _tracked_task(mission_map.scenario, row)) is None:
        return work.resource
    # The time on a track may have been rounded to the other side. The checker judges whether it may be.
    if row.end is not None and abs(ticks(row.end) - ticks(row.start) - duration) <= mission_map.step:
        duration = ticks(row.end) - ticks(row.start)
    return mission_map.work_resource(row.usv, task, work, duration)


def _work(scenario: Scenario, row: EditedRow) -> Work:
    """Work that the row's USV cannot do takes no time, and is for the checker to name."""
    if row.kind == "call":
        return Work(ticks(scenario.haven_by_id[row.id].time), 0)
    task, usv = scenario.task_by_id.get(row.id), scenario.usv_by_id.get(row.usv)
    if not task or not usv or not (option := option_on(task, usv)):
        return Work(0, 0)
    boarding = ticks(task.boarding or 0) * (row.persons or 0)
    return Work(ticks(option.duration) + boarding, ticks(option.resource))


def _routes_ahead(
    voyages: Voyages, rows: Sequence[EditedRow], drafts: Sequence[Slot | Call], begun: Sequence[Slot | None]
) -> dict[str, list[int]]:
    """For each USV of the fleet, in order of time, the numbers of its rows that are known and not begun."""
    routes: dict[str, list[int]] = {usv.id: [] for usv in voyages.scenario.usvs}
    for number in sorted(range(len(rows)), key=lambda number: (drafts[number].start, drafts[number].end)):
        row = rows[number]
        if row.usv in routes and row.id in voyages.mission_map.sites and not begun[number]:
            routes[row.usv].append(number)
    return routes


def _step(boat: Boat, draft: Slot | Call, row: EditedRow) -> Visit:
    """Take the boat through one row, at the times of its draft."""
    site, start, end = boat.mission_map.sites[row.id], ticks(draft.start), ticks(draft.end)
    resource = ticks(draft.resource) if isinstance(draft, Slot) else 0
    sailing = _sailing(boat, boat.mission_map.site_at(site, start, end), row, start)
    errand = Errand(site, end - start, resource, start=start, sailing=sailing)
    # A stop that lies within the one before breaks a rule. The USV goes on from the one that ends later.
    if end < boat.free:
        return boat.copy().step(errand)
    return boat.step(errand)


def _sailing(boat: Boat, site: Site, row: EditedRow | None, start: int | None) -> Sailing:
    """The leg to a stop. A row's later departure stands, if the USV is still there in time for `start`."""
    depart = boat.free if row is None or row.depart is None else ticks(row.depart)
    sailing = boat.sailing_to(site, lambda steps: math.ceil(steps - _DOUBT))
    if sailing.time == NO_WAY:
        # The checker names the leg that land forbids, and needs no absurd time on top of that.
        sailing = Sailing(boat.free, boat.free, 0)
    elif sailing.time and row and row.arrive is not None and ticks(row.arrive) - depart > sailing.time:
        longer = boat.sailing_to(site, lambda steps: math.ceil(steps + _DOUBT))
        if longer.time == ticks(row.arrive) - depart:
            sailing = longer
    later = sailing.leaving_at(depart)
    is_in_time = start is None or later.arrive + boat.switching_to(site) <= start
    return later if depart >= boat.free and is_in_time else sailing


def _given_shares(scenario: Scenario, rows: Sequence[EditedRow]) -> list[Share | Boarding]:
    """Those of the visits to crowds, and of each team with a figure in every row. The rest are worked out."""
    teams = {task.id for task in scenario.tasks if task.team_size > 1 and task.persons}
    teams -= {row.id for row in rows if row.persons is None}
    return [
        *(Share(row.id, row.usv, row.persons or 0) for row in rows if row.id in teams),
        *(Boarding(row.id, row.usv, row.start, row.persons or 0) for row in rows if _is_crowd(scenario, row)),
    ]


def _with_measures(
    voyages: Voyages, plan: Plan, given_shares: Sequence[Share | Boarding], allow_late: bool
) -> Plan:
    scenario = voyages.scenario
    plan = replace(
        plan,
        mct=max((stop.end for route in plan.stops().values() for stop in route), default=0),
        shares=tuple(voyages.all_shares(voyages.known_routes(plan), given_shares)),
    )
    plan = with_delays(voyages, Delays(scenario), plan, allow_late)
    # Required work that has no row is missing, which is for the checker to say.
    return replace(plan, undone=tuple(task for task in plan.undone if task in scenario.may_be_undone))
