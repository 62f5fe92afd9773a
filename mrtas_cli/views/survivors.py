"""Sentences on what becomes of the persons in a plan: who is last, where they land, and what delays them."""

from collections.abc import Iterator, Sequence

from mrtas_cli.mission.figures import Figures
from mrtas_cli.mission.scenario import Haven, Scenario
from mrtas_cli.views.captions import persons, task_phrase, usv_label, usv_title
from mrtas_cli.views.itinerary import Stage, is_over
from mrtas_cli.wording.positions import degrees_and_minutes
from mrtas_cli.wording.words import counted, listed

# A sentence names so many places, tasks or USVs, and counts the rest.
_MOST_NAMED = 4


def persons_in(scenario: Scenario) -> int:
    """All who are to be picked up. Those who are taken off a lost USV were counted at their first task."""
    return sum(task.persons for task in scenario.tasks if task.from_usv is None)


def survivor_notes(scenario: Scenario, routes: Sequence[Sequence[Stage]]) -> list[str]:
    """`routes` holds the stages of each USV."""
    stages = [stage for route in routes for stage in route]
    return [
        *_last_picked_up(scenario, stages),
        *_shared_crowds(scenario, stages),
        *_landings(scenario, stages),
        *_kept_on_board(scenario, stages),
        *_carried_through_other_work(scenario, routes),
    ]


def _last_picked_up(scenario: Scenario, stages: Sequence[Stage]) -> Iterator[str]:
    pickups = [stage for stage in stages if stage.boarded]
    if not pickups:
        return
    last = max(pickups, key=lambda stage: stage.stop.end).stop
    together = [stage for stage in pickups if (stage.stop.id, stage.stop.end) == (last.id, last.end)]
    task, count = scenario.task_by_id[last.id], sum(stage.boarded for stage in together)
    boats = listed("USV", [stage.stop.usv for stage in together], _MOST_NAMED)
    when = Figures(scenario).when(last.end)
    yield f"Last picked up: {persons(count)} of task {task_phrase(task)}, by {boats} at {when}."


def _shared_crowds(scenario: Scenario, stages: Sequence[Stage]) -> Iterator[str]:
    visits: dict[str, list[Stage]] = {}
    for stage in stages:
        if stage.boarded and scenario.task_by_id[stage.stop.id].is_crowd:
            visits.setdefault(stage.stop.id, []).append(stage)
    crowds = []
    for crowd, own in visits.items():
        if len(own) > 1:
            boats = listed("USV", list(dict.fromkeys(stage.stop.usv for stage in own)), _MOST_NAMED)
            taken = persons(sum(stage.boarded for stage in own))
            crowds.append(f"{taken} of task {crowd} in {len(own):,} visits by {boats}")
    if crowds:
        yield f"Taken off in parts: {_joined(crowds, 'task')}."


def _kept_on_board(scenario: Scenario, stages: Sequence[Stage]) -> Iterator[str]:
    """Only a `land_at` keeps persons on board through a call. What is over by now is left out."""
    calls = []
    for stage in stages:
        if stage.stop.kind == "call" and stage.on_board and not is_over(scenario, stage):
            usv, haven = scenario.usv_by_id[stage.stop.usv], scenario.haven_by_id[stage.stop.id]
            calls.append(f"{stage.on_board:,} on {usv_title(usv)} at {haven.name or haven.id}")
    if calls:
        yield f"Persons stay on board through a call, to be landed elsewhere: {_joined(calls, 'call')}."


def _landings(scenario: Scenario, stages: Sequence[Stage]) -> Iterator[str]:
    """How many are landed at each place, and by when. A berth that is no haven gets a sentence apart."""
    at_havens: dict[Haven, list[Stage]] = {}
    at_berths: dict[str, list[Stage]] = {}
    for stage in sorted((stage for stage in stages if stage.landed), key=lambda stage: stage.stop.end):
        if haven := haven_at(scenario, stage):
            at_havens.setdefault(haven, []).append(stage)
        else:
            at_berths.setdefault(stage.stop.usv, []).append(stage)

    def at(place: str, landings: Sequence[Stage]) -> str:
        count, by = sum(stage.landed for stage in landings), landings[-1].stop.end
        return f"{count:,} at {place} by {Figures(scenario).when(by)}"

    if at_havens:
        places = [at(haven.name or haven.id, landings) for haven, landings in at_havens.items()]
        yield f"Landed: {_joined(places, 'haven')}."
    if at_berths:
        places = [at(_berth(scenario, landings[-1]), landings) for landings in at_berths.values()]
        yield f"Landed at a berth that is no haven: {_joined(places, 'berth')}."


def _berth(scenario: Scenario, stage: Stage) -> str:
    """A berth has no name, so those who are to meet the survivors need its position."""
    boat = usv_label(stage.stop.usv)
    return f"the berth of {boat}" + (f" ({degrees_and_minutes(stage.position)})" if stage.position else "")


def haven_at(scenario: Scenario, stage: Stage) -> Haven | None:
    """The haven of a call, or the first of those at which the USV's end lies."""
    if stage.stop.kind == "call":
        return scenario.haven_by_id[stage.stop.id]
    at_end = scenario.havens_at_end(scenario.usv_by_id[stage.stop.usv])
    return next((haven for haven in scenario.havens if haven.id in at_end), None)


def _carried_through_other_work(scenario: Scenario, routes: Sequence[Sequence[Stage]]) -> Iterator[str]:
    """Other work is any task but a plain pickup, even if it saves lives. What is over by now is left out."""

    def carried(stage: Stage) -> int:
        if stage.stop.kind != "task" or is_over(scenario, stage):
            return 0
        if stage.boarded and not scenario.task_by_id[stage.stop.id].has_track:
            return 0
        # A task's own persons are on board only when it ends.
        return stage.on_board - stage.boarded

    boats = []
    for route in routes:
        if work := list(filter(carried, route)):
            counts = set(map(carried, work))
            count = f"up to {max(counts):,}" if len(counts) > 1 else f"{max(counts):,}"
            tasks = listed("task", [stage.stop.id for stage in work], _MOST_NAMED)
            boats.append(f"{count} on {usv_title(scenario.usv_by_id[work[0].stop.usv])} during {tasks}")
    if boats:
        yield f"Persons stay on board through other work: {_joined(boats, 'USV')}."


def _joined(clauses: Sequence[str], noun: str) -> str:
    """Each clause is about one such noun."""
    more = len(clauses) - _MOST_NAMED
    rest = [f"and {counted(more, f'more {noun}')}"] if more > 0 else []
    return "; ".join([*clauses[:_MOST_NAMED], *rest])
