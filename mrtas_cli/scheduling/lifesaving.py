"""The figures by which the first steps of the ranking judge a plan."""

from collections.abc import Mapping, Sequence

from mrtas_cli.mission.scenario import Scenario, Task
from mrtas_cli.mission.units import TICKS_PER_UNIT, ticks
from mrtas_cli.plans.plan import Plan, last_end
from mrtas_cli.plans.ranking import Lifesaving, urgency_undone
from mrtas_cli.scheduling.voyages import Voyage, Voyages, landings_of
from mrtas_cli.scheduling.walk import Party

# Pairs of a weight and a time.
Weighted = Sequence[tuple[float, int]]


def lifesaving_of(voyages: Voyages, plan: Plan) -> Lifesaving:
    scenario, now = voyages.scenario, ticks(voyages.past.now)
    fleet = voyages.of(plan)
    lifesaving = [task for task in scenario.tasks if task.is_lifesaving]
    undone = sum(urgency_undone(task, plan) for task in lifesaving if task.id in plan.undone)

    pickups = _pickups_to_come(scenario, fleet)
    ends = {task: _mean(weighted) - now for task, weighted in pickups.items()}
    every_pickup = [(urgency, end - now) for weighted in pickups.values() for urgency, end in weighted]

    last_landings, lateness = voyages.last_landings(fleet), 0
    for task in lifesaving:
        if task.deadline is not None and task.id in pickups:
            lateness += ticks(task.weight) * max(0, ticks(last_end(plan.slots_of(task.id)) - task.deadline))
        if task.land_by is not None and task.id in last_landings:
            lateness += ticks(task.weight) * max(0, last_landings[task.id] - ticks(task.land_by))

    landings = [
        (urgency_of_party(scenario, landing.party), max(0, landing.time - now))
        for usv, voyage in fleet.items()
        for landing in landings_of(voyage)
        if scenario.has_landings and not landing.is_past and usv not in voyages.past.lost
    ]
    return Lifesaving(undone, round(lateness / TICKS_PER_UNIT), ends, _mean(every_pickup), _mean(landings))


def urgency_of_party(scenario: Scenario, party: Party) -> float:
    """The part of a lifesaving task's urgency, in ticks, that belongs to these persons."""
    task = scenario.task_by_id[party.site.id]
    return _urgency_of_persons(task, party.persons) if task.is_lifesaving else 0


def _urgency_of_persons(task: Task, persons: int) -> float:
    return ticks(task.weight) * persons / task.persons


def _pickups_to_come(scenario: Scenario, fleet: Mapping[str, Voyage]) -> dict[str, list[tuple[float, int]]]:
    """By lifesaving task, its urgency and its end. A crowd has an entry for each visit."""
    pickups: dict[str, list[tuple[float, int]]] = {}
    for voyage in fleet.values():
        for visit in voyage.visits[voyage.past_count :]:
            task = scenario.task_by_id.get(visit.site.id)
            if task is None or not task.is_lifesaving:
                continue
            if task.is_crowd:
                pickups.setdefault(task.id, []).append((_urgency_of_persons(task, visit.boarded), visit.end))
            else:
                pickups[task.id] = [(ticks(task.weight), visit.end)]
    return pickups


def _mean(weighted: Weighted) -> int:
    """It is 0 if nothing has any weight."""
    total = sum(weight for weight, _ in weighted)
    return round(sum(weight * time for weight, time in weighted) / total) if total else 0
