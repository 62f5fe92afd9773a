"""From the rows of a schedule that was edited by hand to a whole plan, for the checker to judge.

The rows say who does what, and when it starts. An end that is given is a promise. All else follows from the
walk. The rows may break any rule, and may even name tasks or USVs that do not exist.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

from mrtas_cli.mission.scenario import Scenario, option_on
from mrtas_cli.mission.stops import Call, Return, Share, Slot, Stop
from mrtas_cli.mission.units import ticks, units
from mrtas_cli.plans.delays import Delays
from mrtas_cli.plans.plan import Plan, last_end
from mrtas_cli.scheduling.assembly import call_of, return_of, slot_of
from mrtas_cli.scheduling.problem import Work
from mrtas_cli.scheduling.sites import Site
from mrtas_cli.scheduling.transit import NO_WAY
from mrtas_cli.scheduling.voyages import Voyages
from mrtas_cli.scheduling.walk import Boat, Errand, Sailing, Visit

# A distance that falls on a step of the transit time, to within this share of a step, may honestly be
# rounded to either side. The checker allows twice as much.
_DOUBT = 5e-7


class EditedRow(NamedTuple):
    """A return needs no row; one that is there may delay the departure. `persons` is a member's share."""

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
    # The genes of the plan's chromosome: each task, and each call that is still to come.
    genes = [row for row in rows if row.kind != "return" and (row.id, row.usv, row.start) not in calls_made]
    return_rows = {row.usv: row for row in rows if row.kind == "return"}

    # Each gene's record is first drafted without its leg. Those that lie ahead of a USV are then walked.
    records = _drafts(voyages, genes)
    returns: list[Return] = []
    spent = sum(voyage.boat.spent for voyage in voyages.so_far.values())
    for usv, route in _routes_ahead(voyages, genes, records).items():
        boat = voyages.boat(usv)
        for gene in route:
            visit = _step(boat, records[gene], genes[gene])
            is_task = genes[gene].kind == "task"
            records[gene] = slot_of(usv, visit, scenario.has_legs) if is_task else call_of(usv, visit)
            spent += visit.sailing.resource + visit.resource
        if scenario.usv_by_id[usv].end_position and usv not in past.lost and (route or voyages.is_away(usv)):
            home = voyages.mission_map.end_of(usv)
            visit = boat.step(Errand(home, sailing=_sailing(boat, home, return_rows.get(usv), None)))
            returns.append(return_of(usv, visit))
            spent += visit.sailing.resource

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
    return _with_measures(voyages, plan, _given_shares(scenario, genes), allow_late)


def _drafts(voyages: Voyages, genes: Sequence[EditedRow]) -> list[Slot | Call]:
    """A record for each row, with its end and its resource. Started work keeps those of the past."""
    scenario, started = voyages.scenario, voyages.past.started
    started_by_member = {(slot.task, slot.usv): slot for slot in started}
    started_by_task = {slot.task: slot for slot in started}
    works = [_work(scenario, row) for row in genes]
    # A team works for as long as its slowest member.
    durations: dict[str, int] = {}
    for row, work in zip(genes, works, strict=True):
        durations[row.id] = max(work.duration, durations.get(row.id, 0))

    drafts: list[Slot | Call] = []
    for row, work in zip(genes, works, strict=True):
        record = started_by_member.get((row.id, row.usv)) or started_by_task.get(row.id)
        end = record.end if record else units(ticks(row.start) + durations[row.id])
        if row.end is not None:
            end = row.end
        if row.kind == "call":
            drafts.append(Call(row.id, row.usv, row.start, end, row.start, row.start))
        elif record:
            drafts.append(record._replace(usv=row.usv, start=row.start, end=end))
        else:
            drafts.append(Slot(row.id, row.usv, row.start, end, units(work.resource)))
    return drafts


def _work(scenario: Scenario, row: EditedRow) -> Work:
    """Work that the row's USV cannot do takes no time, and is for the checker to name."""
    if row.kind == "call":
        return Work(ticks(scenario.haven_by_id[row.id].time), 0)
    task, usv = scenario.task_by_id.get(row.id), scenario.usv_by_id.get(row.usv)
    option = option_on(task, usv) if task and usv else None
    return Work(ticks(option.duration), ticks(option.resource)) if option else Work(0, 0)


def _routes_ahead(
    voyages: Voyages, genes: Sequence[EditedRow], drafts: Sequence[Slot | Call]
) -> dict[str, list[int]]:
    """For each USV of the fleet, in order of time, its genes that are known and have not started."""
    open_sites = voyages.mission_map.sites.keys() - {slot.task for slot in voyages.past.started}
    routes: dict[str, list[int]] = {usv.id: [] for usv in voyages.scenario.usvs}
    for gene in sorted(range(len(genes)), key=lambda gene: (drafts[gene].start, drafts[gene].end)):
        if genes[gene].usv in routes and genes[gene].id in open_sites:
            routes[genes[gene].usv].append(gene)
    return routes


def _step(boat: Boat, draft: Slot | Call, row: EditedRow) -> Visit:
    """Take the boat through one row, at the times of its draft."""
    site, start, end = boat.mission_map.sites[row.id], ticks(draft.start), ticks(draft.end)
    resource = ticks(draft.resource) if isinstance(draft, Slot) else 0
    errand = Errand(site, end - start, resource, start=start, sailing=_sailing(boat, site, row, start))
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


def _given_shares(scenario: Scenario, genes: Sequence[EditedRow]) -> list[Share]:
    """Those of each team that has a figure in every row; the others are worked out."""
    teams = {task.id for task in scenario.tasks if task.team_size > 1 and task.persons}
    teams -= {row.id for row in genes if row.persons is None}
    return [Share(row.id, row.usv, row.persons or 0) for row in genes if row.id in teams]


def _with_measures(voyages: Voyages, plan: Plan, given_shares: Sequence[Share], allow_late: bool) -> Plan:
    scenario, routes = voyages.scenario, plan.stops()
    ends = {task: ticks(last_end(slots)) for task, slots in plan.by_task.items()}
    delays = Delays(scenario)
    return replace(
        plan,
        mct=max((stop.end for route in routes.values() for stop in route), default=0),
        undone=tuple(t.id for t in scenario.tasks if t.id in scenario.may_be_undone and t.id not in ends),
        shares=tuple(voyages.all_shares(dict(_known_stops(voyages, routes)), given_shares)),
        wait=delays.wait(ends),
        lateness=delays.lateness(ends) if allow_late else None,
    )


def _known_stops(voyages: Voyages, routes: dict[str, list[Stop]]) -> Iterator[tuple[str, list[Stop]]]:
    """Each route without the stops that the scenario does not have, since those cannot be walked."""
    sites = voyages.mission_map.sites
    for usv in voyages.scenario.usv_by_id:
        yield usv, [stop for stop in routes.get(usv, ()) if stop.kind == "return" or stop.id in sites]
