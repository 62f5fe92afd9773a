"""The figures by which the first steps of the ranking judge a plan."""

from collections.abc import Iterator, Sequence

from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.mission.units import TICKS_PER_UNIT, ticks
from mrtas_cli.plans.plan import Plan, last_end
from mrtas_cli.plans.ranking import Lifesaving
from mrtas_cli.scheduling.voyages import Voyage, Voyages
from mrtas_cli.scheduling.walk import Visit


def lifesaving_of(voyages: Voyages, plan: Plan) -> Lifesaving:
    scenario, now = voyages.scenario, ticks(voyages.past.now)
    started = {slot.task for slot in voyages.past.started}
    urgency_undone = lateness = 0
    ends, weighted_ends = {}, []
    for task in scenario.tasks:
        if not task.is_lifesaving or task.id in started:
            continue
        urgency, slots = ticks(task.weight), plan.slots_of(task.id)
        if not slots:
            urgency_undone += urgency
            continue
        end = ticks(last_end(slots))
        ends[task.id] = end - now
        weighted_ends.append((urgency, end - now))
        if task.deadline is not None:
            lateness += urgency * max(0, end - ticks(task.deadline))

    landings = []
    if scenario.has_landings:
        for usv, voyage in voyages.of(plan).items():
            if usv not in voyages.past.lost:
                landings += [(urgency, time - now) for urgency, time in _landings(scenario, voyage)]
    return Lifesaving(
        urgency_undone, round(lateness / TICKS_PER_UNIT), ends, _mean(weighted_ends), _mean(landings)
    )


def urgency_boarded(scenario: Scenario, visit: Visit) -> float:
    """The part of a lifesaving task's urgency, in ticks, that belongs to those who board at this visit."""
    if not visit.boarded:
        return 0
    task = scenario.task_by_id[visit.site.id]
    return ticks(task.weight) * visit.boarded / task.persons if task.is_lifesaving else 0


def _landings(scenario: Scenario, voyage: Voyage) -> Iterator[tuple[float, int]]:
    """The urgency and the time of each landing to come. Those who are never landed count at the last end."""
    aboard = 0.0
    for number, visit in enumerate(voyage.visits):
        aboard += urgency_boarded(scenario, visit)
        if visit.site.lands:
            if number >= voyage.past_count:
                yield aboard, visit.end
            aboard = 0
    yield aboard, voyage.boat.free


def _mean(weighted: Sequence[tuple[float, int]]) -> int:
    """Of times with their weights. It is 0 if nothing has any weight."""
    total = sum(weight for weight, _ in weighted)
    return round(sum(weight * time for weight, time in weighted) / total) if total else 0
