"""Who is picked up by which USV, when, and where they are landed: a sentence each, to be read aloud."""

from collections.abc import Sequence
from typing import NamedTuple

from mrtas_cli.mission.figures import Figures
from mrtas_cli.mission.scenario import Haven, Scenario
from mrtas_cli.views.captions import persons, task_phrase, usv_label
from mrtas_cli.views.itinerary import Stage, is_over
from mrtas_cli.views.survivors import haven_at
from mrtas_cli.wording.positions import degrees_and_minutes


class _Pickup(NamedTuple):
    """A stop at which persons board, and the one at which they are landed, if they ever are."""

    boarding: Stage
    landing: Stage | None


def pickup_sentences(scenario: Scenario, routes: Sequence[Sequence[Stage]]) -> list[str]:
    """In order of time. One sentence covers a USV's visits to a crowd that are landed at the same place.

    `routes` holds the stages of each USV. Those who were landed before a replan are only counted.
    """
    pickups = [pickup for route in routes for pickup in _pickups_along(route)]
    alike: dict[tuple[str, str, Haven | None, bool, bool], list[_Pickup]] = {}
    already_landed = 0
    for pickup in sorted(pickups, key=lambda pickup: pickup.boarding.stop.end):
        boarding, landing = pickup
        if landing and is_over(scenario, landing):
            already_landed += boarding.boarded
            continue
        haven = haven_at(scenario, landing) if landing else None
        key = boarding.stop.id, boarding.stop.usv, haven, landing is None, is_over(scenario, boarding)
        alike.setdefault(key, []).append(pickup)

    sentences = [f"Landed before the replan: {persons(already_landed)}."] if already_landed else []
    named: set[str] = set()
    for visits in sorted(alike.values(), key=lambda visits: visits[-1].boarding.stop.end):
        task = scenario.task_by_id[visits[0].boarding.stop.id]
        # A task's name is read out once. After that its id will do.
        place = task.id if task.id in named else task_phrase(task)
        named.add(task.id)
        sentences.append(f"{_boarding(scenario, visits, place)}, and {_landing(scenario, visits)}.")
    return sentences


def _pickups_along(route: Sequence[Stage]) -> list[_Pickup]:
    landings = {stage.stop.end: stage for stage in reversed(route) if stage.landed}
    return [
        _Pickup(stage, None if stage.ashore_at is None else landings[stage.ashore_at])
        for stage in route
        if stage.boarded
    ]


def _boarding(scenario: Scenario, visits: Sequence[_Pickup], place: str) -> str:
    when = Figures(scenario).when
    first, last = visits[0].boarding, visits[-1].boarding
    boat, count = usv_label(first.stop.usv), sum(visit.boarding.boarded for visit in visits)
    verb = "picked up" if is_over(scenario, first) else "picks up"
    action = f"By {when(last.stop.end)}, {boat} {verb} {persons(count)} from {place}"
    if len(visits) > 1:
        action += f" in {len(visits):,} visits, the first at {when(first.stop.start)}"
    if first.position and scenario.task_by_id[first.stop.id].drifts:
        action += f", met adrift at {degrees_and_minutes(first.position)}"
    return action


def _landing(scenario: Scenario, visits: Sequence[_Pickup]) -> str:
    landing = visits[-1].landing
    if landing is None:
        return "keeps them on board"
    haven = haven_at(scenario, landing)
    place = (haven.name or haven.id) if haven else "its berth"
    return f"lands them at {place} by {Figures(scenario).when(landing.stop.end)}"
