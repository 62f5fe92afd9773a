"""How each USV enters what is left of a mission, in ticks."""

from collections.abc import Iterable
from typing import NamedTuple

from mrtas_cli.mission.geo import Position
from mrtas_cli.mission.progress import Passage, Progress
from mrtas_cli.mission.scenario import Scenario, Usv
from mrtas_cli.mission.stops import Slot, Stop
from mrtas_cli.mission.units import UNLIMITED, ticks


class Origin(NamedTuple):
    """`budget` is what the USV may still spend before it refuels, and `spent` all that it has spent."""

    ready: int
    budget: int
    position: Position | None
    sea_state: int
    last_task: str | None = None
    # Time it has lain idle since that task, which counts toward switching to the next.
    idle: int = 0
    spent: int = 0
    # Once its running work ends. Those on a lost USV are beyond any plan, and do not count.
    on_board: int = 0
    # It must sail to its end even if it gets no more work.
    away: bool = False
    # When its last started stop ends.
    finished: int = 0


def origins_of(scenario: Scenario, past: Progress) -> list[Origin]:
    routes = past.stops()
    return [_origin(scenario, past, usv, routes.get(usv.id, [])) for usv in scenario.usvs]


def _origin(scenario: Scenario, past: Progress, usv: Usv, route: list[Stop]) -> Origin:
    passages = [passage for passage in past.passages if passage.usv == usv.id]
    abandoned = [slot for slot in past.abandoned if slot.usv == usv.id]
    shares = {share.task: share.persons for share in past.shares if share.usv == usv.id}

    position, sea_state, last_task = usv.position, scenario.sea_state, None
    worked_until = finished = refuelled = 0.0
    on_board = drawn = busy = 0
    for stop in route:
        position, sea_state = scenario.position_of(stop), scenario.sea_state
        finished = stop.end
        drawn += _cost([stop])
        if stop.kind == "task":
            task = scenario.task_by_id[stop.id]
            sea_state, last_task, worked_until, busy = scenario.sea_state_at(task), task.id, stop.end, 0
            on_board += shares.get(task.id, task.persons if task.team_size == 1 else 0)
            continue
        on_board = 0
        busy += ticks(stop.end) - ticks(stop.start) + ticks(stop.arrive or 0) - ticks(stop.depart or 0)
        if stop.kind == "call" and scenario.haven_by_id[stop.id].refuels:
            drawn, refuelled = 0, stop.end

    if passages and (latest := passages[-1]).depart >= finished:
        position, sea_state = latest.position, latest.sea_state or scenario.sea_state
    busy += sum(ticks(each.arrive) - ticks(each.depart) for each in passages if each.depart >= worked_until)
    drawn += _cost(slot for slot in abandoned if slot.start >= refuelled)
    drawn += _sailed(passage for passage in passages if passage.depart >= refuelled)
    ready = max(ticks(usv.ready), ticks(past.now), ticks(finished))
    afloat, end = usv.id not in past.lost, usv.end_position
    has_left = bool(route and route[-1].kind != "return") or bool(passages and position != end)
    return Origin(
        ready=ready,
        budget=UNLIMITED if usv.budget is None else ticks(usv.budget) - drawn,
        position=position,
        sea_state=sea_state,
        last_task=last_task,
        idle=max(0, ready - ticks(worked_until) - busy),
        spent=_cost([*route, *abandoned]) + _sailed(passages),
        on_board=on_board if afloat else 0,
        away=afloat and end is not None and has_left,
        finished=ticks(finished),
    )


def _cost(stops: Iterable[Stop | Slot]) -> int:
    return sum(ticks(stop.resource) + ticks(stop.transit_resource) for stop in stops)


def _sailed(passages: Iterable[Passage]) -> int:
    return sum(ticks(passage.resource) for passage in passages)
