"""From the rows of a schedule that was edited by hand to a whole plan, for the checker to judge.

Who does what, and when it starts, decide. A given end is a promise. All else follows from these.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, Literal, NamedTuple

from mrtas_cli.checker.coverage import open_routes
from mrtas_cli.checker.rescue import measures
from mrtas_cli.checker.rules import Rules, rounded
from mrtas_cli.mission.stops import Call, Return, Share, Slot, Stop
from mrtas_cli.plans.plan import Plan
from mrtas_cli.scheduling.people import all_shares


class Row(NamedTuple):
    """A return needs no row; one that is there may delay the departure. `persons` is a member's share."""

    kind: Literal["task", "call", "return"]
    id: str
    usv: str
    start: float
    end: float | None = None
    depart: float | None = None
    arrive: float | None = None
    persons: int | None = None


def completed(rules: Rules, rows: Sequence[Row], allow_late: bool = False) -> Plan:
    """`schedule` has a slot for each row of a task, in the order of the rows."""
    scenario, past = rules.scenario, rules.past
    made = {(call.haven, call.usv, call.start) for call in past.calls}
    genes = [row for row in rows if row.kind != "return" and (row.id, row.usv, row.start) not in made]
    draft = _draft(rules, genes)

    given = {(row.id if row.kind != "return" else "", row.usv): row for row in rows}
    given_at = {(row.id, row.usv, row.start): row for row in genes}
    legs: dict[tuple[str, str, float], list[Stop]] = {}
    returns = []
    for usv, route in open_routes(rules, draft.stops()).items():
        hints = [given_at[stop.id, usv, stop.start] for stop in route]
        for stop in _with_legs(rules, usv, route, [*hints, given.get(("", usv))]):
            if stop.kind == "return":
                returns.append(Return(usv, stop.depart or 0, stop.end, stop.transit_resource))
            else:
                legs.setdefault((stop.id, usv, stop.start), []).append(stop)

    def leg_of(place: str, usv: str, start: float) -> dict[str, Any]:
        stop = found.pop(0) if (found := legs.get((place, usv, start))) else None
        return (
            {name: getattr(stop, name) for name in ("depart", "arrive", "transit_resource")} if stop else {}
        )

    costs = [origin.spent for origin in rules.origins.values()] + [each.transit_resource for each in returns]
    costs += [stop.resource + stop.transit_resource for stops in legs.values() for stop in stops]
    plan = replace(
        draft,
        rc=rounded(math.fsum(costs)),
        schedule=tuple(slot._replace(**leg_of(slot.task, slot.usv, slot.start)) for slot in draft.schedule),
        calls=tuple(call._replace(**leg_of(call.haven, call.usv, call.start)) for call in draft.calls),
        returns=(*past.returns, *returns),
    )
    stops = plan.stops()
    wait, lateness = measures(scenario, {slot.task: slot for slot in plan.schedule})
    return replace(
        plan,
        mct=max((stop.end for route in stops.values() for stop in route), default=0),
        undone=tuple(
            t.id for t in scenario.tasks if t.id in scenario.may_be_undone and t.id not in plan.by_task
        ),
        shares=tuple(all_shares(scenario, stops, _shares(rules, genes))),
        wait=None if wait is None else rounded(wait),
        lateness=rounded(lateness) if allow_late else None,
    )


def _draft(rules: Rules, genes: Sequence[Row]) -> Plan:
    """The stops, as yet without their legs."""
    records = {(slot.task, slot.usv): slot for slot in rules.past.started}
    works = {row: rules.work(row.id, row.usv) or (0, 0) for row in genes}
    durations = {haven.id: haven.time for haven in rules.scenario.havens}
    for row, (duration, _) in works.items():
        durations[row.id] = max(duration, durations.get(row.id, 0))

    schedule, calls = [], list(rules.past.calls)
    for row in genes:
        record = records.get((row.id, row.usv)) or rules.started.get(row.id)
        end = (
            row.end
            if row.end is not None
            else record.end
            if record
            else rounded(row.start + durations[row.id])
        )
        if row.kind == "call":
            calls.append(Call(row.id, row.usv, row.start, end, row.start, row.start))
        elif record:
            schedule.append(record._replace(usv=row.usv, start=row.start, end=end))
        else:
            schedule.append(Slot(row.id, row.usv, row.start, end, works[row][1]))
    sequence, usvs = tuple(row.id for row in genes), tuple(row.usv for row in genes)
    return Plan(0, 0, sequence, usvs, tuple(schedule), "greedy", calls=tuple(calls))


def _with_legs(rules: Rules, usv: str, route: list[Stop], hints: list[Row | None]) -> Iterator[Stop]:
    """The route, and the way home if that is due. A row's departure stands where it can."""
    origin = rules.origins[usv]
    if rules.scenario.usv_by_id[usv].end_position and (route or origin.away) and usv not in rules.past.lost:
        route = [*route, Stop("return", "", usv, math.inf, math.inf, 0, None, None, 0)]
    place, last_task, free = None, None, origin.free
    for stop, hint in zip(route, hints if len(hints) == len(route) else hints[:-1], strict=True):
        if rules.scenario.has_legs or stop.kind != "task":
            depart = free if hint is None or hint.depart is None else hint.depart
            leg = rules.leg(usv, place, stop.id)
            if (
                leg.rounded_higher
                and hint
                and rounded((hint.arrive or 0) - depart) == leg.rounded_higher.transit
            ):
                leg = leg.rounded_higher
            latest = stop.start - rules.switching(usv, last_task, stop.id) - leg.transit
            if not free <= depart <= round(latest, 6):
                depart = free
            arrive = rounded(depart + leg.transit)
            stop = stop._replace(depart=depart, arrive=arrive, transit_resource=leg.resource)
            if stop.kind == "return":
                stop = stop._replace(start=arrive, end=arrive)
        yield stop
        if stop.end >= free:
            place, free = stop.id, stop.end
            last_task = stop.id if stop.kind == "task" else last_task


def _shares(rules: Rules, genes: Sequence[Row]) -> list[Share]:
    """Those of each team that has a figure in every row; the others are worked out."""
    teams = {task.id for task in rules.scenario.tasks if task.team_size > 1 and task.persons}
    teams -= {row.id for row in genes if row.persons is None}
    return [Share(row.id, row.usv, row.persons or 0) for row in genes if row.id in teams]
