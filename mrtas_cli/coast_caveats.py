"""What a result must not claim, given what is doubtful about its coast.

Every result passes through here, so this lies outside `land`, which only a mission with a coast imports.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from mrtas_cli.checker import Checker
from mrtas_cli.mission.geo import Position
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.plans.plan import Plan
from mrtas_cli.plans.result import Result, plans_outside_front
from mrtas_cli.scheduling.origins import origins_of
from mrtas_cli.scheduling.voyages import Voyages

_MISREAD = (
    "an earlier release planned this mission with a part of its coast left out. The routes that it gave "
    "may cross land, and their times do not hold. Give the boats the routes of a new solve or replan."
)


def heed_cut_edges(result: Result) -> Result:
    """Warn of routes and work that pass where the coast file was cut, and withdraw proofs that rest on it."""
    scenario = result.scenario
    if scenario.coast is None:
        return result
    warnings = scenario.coast.edge_warnings(_ways_ahead(scenario, _plans(result)))
    if scenario.has_moving_work:
        result = replace(result, warnings=_with_new(result.warnings, _uncharted_work(result)))
    if not warnings:
        return result
    return _without_proof(result, warnings, "a route passes an edge at which the coast seems to be cut")


def heed_misread_coast(stored: Result) -> Result:
    """Warn if a stored run was planned with some of its land missing, and withdraw its proofs.

    Release 0.2.0 lost land from badly drawn polygons, and ignored circles. Its routes may cross them.
    """
    scenario = stored.scenario
    if scenario.coast is None:
        return stored
    stored = replace(stored, warnings=_with_new(stored.warnings, scenario.coast.forgiven_faults(scenario)))
    if not scenario.coast.may_have_been_misread(scenario):
        return stored
    checker = Checker(scenario)
    kinds = {violation.kind for plan in _plans(stored) for violation in checker.check(plan)}
    # A path round the missing land is longer, so a plan that was timed without that land breaks these rules.
    if not kinds & {"land", "leg", "transit"}:
        return stored
    # A replan repeats the scenario's warnings, and its boats may still be on the old routes.
    stored = replace(stored, scenario=replace(scenario, warnings=_with_new(scenario.warnings, [_MISREAD])))
    return _without_proof(stored, [_MISREAD], "it was made with a part of the coast left out")


def _uncharted_work(result: Result) -> list[str]:
    """The warnings, each once, for work that is still to be done beyond the area of the coast."""
    # Only a mission with a coast and work that moves pays for loading this.
    from mrtas_cli.scheduling.uncharted import uncharted_work

    scenario = result.scenario
    now = scenario.progress.now if scenario.progress else 0
    slots = (slot for plan in _plans(result) for slot in plan.schedule if slot.end >= now)
    return list(dict.fromkeys(uncharted_work(scenario, slots)))


def _plans(result: Result) -> list[Plan]:
    """Every plan that the fleet may be told to follow."""
    return [*result.plans, *plans_outside_front(result)]


def _ways_ahead(scenario: Scenario, plans: Sequence[Plan]) -> Iterator[tuple[Position, ...]]:
    """The way of each leg and each track that is still to be sailed, once."""
    voyages = Voyages(scenario)
    origins, begun = origins_of(voyages), voyages.past.stops()
    legs: set[tuple[Position, Position]] = set()
    tracks: set[tuple[Position, ...]] = set()
    for plan in plans:
        routes = plan.stops()
        for usv, origin in zip(scenario.usvs, origins, strict=True):
            route, here = routes.get(usv.id, []), origin.position
            for stop in route[len(begun.get(usv.id, ())) :]:
                if here and (there := scenario.position_of(stop)):
                    legs.add((here, there))
                here = scenario.position_after(stop)
            for stop in route:
                task = scenario.task_by_id.get(stop.id)
                if task and task.has_track and stop.end > voyages.past.now:
                    tracks.add(scenario.tracks.points(task, stop.start, stop.end))
    yield from tracks
    for start, end in legs:
        yield scenario.waters.path(start, end)


def _without_proof(result: Result, warnings: Sequence[str], why: str) -> Result:
    had_proof = result.proven_optimal or any(plan.proven for plan in result.plans)
    return replace(
        result,
        plans=tuple(replace(plan, proven=False) for plan in result.plans),
        soonest=result.soonest and replace(result.soonest, proven=False),
        proven_optimal=False,
        remark=why if had_proof else result.remark,
        warnings=_with_new(result.warnings, warnings),
    )


def _with_new(warnings: Sequence[str], more: Sequence[str]) -> tuple[str, ...]:
    return (*warnings, *(warning for warning in more if warning not in warnings))
