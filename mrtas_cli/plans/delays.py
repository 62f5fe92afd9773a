"""The wait and the lateness of a plan, from the times at which its tasks end and its persons are landed."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.mission.stops import Slot
from mrtas_cli.mission.units import ticks, units

# By crowd, its slots with the persons that each takes.
CrowdVisits = Mapping[str, Sequence[tuple[Slot, int]]]


class Delays:
    """Its methods take the end of each task that is done, in ticks by id, and answer in the user's unit."""

    def __init__(self, scenario: Scenario) -> None:
        tasks = scenario.tasks
        self._tasks = scenario.task_by_id
        self._urgencies = {task.id: ticks(task.weight) for task in tasks if task.weight}
        self._deadlines = {task.id: ticks(task.deadline) for task in tasks if task.deadline is not None}
        self._land_bys = {task.id: ticks(task.land_by) for task in tasks if task.land_by is not None}

    def wait(self, ends: Mapping[str, int], crowd_visits: CrowdVisits | None = None) -> float | None:
        """The mean end of the urgent tasks, weighted by urgency. None if no urgent task is done.

        Each person of a crowd counts at the end of the visit that takes them on board.
        """
        done: list[tuple[int | Fraction, int]] = []
        for task, urgency in self._urgencies.items():
            if crowd_visits and task in crowd_visits:
                everyone = self._tasks[task].persons
                done += [
                    (Fraction(urgency * persons, everyone), ticks(slot.end))
                    for slot, persons in crowd_visits[task]
                ]
            elif task in ends:
                done.append((urgency, ends[task]))
        total_urgency = sum(urgency for urgency, _ in done)
        if not total_urgency:
            return None
        waited = sum(urgency * end for urgency, end in done)
        # To the nearest tick, in whole numbers, since these products outgrow a float's digits.
        return units((2 * waited + total_urgency) // (2 * total_urgency))

    def lateness(self, ends: Mapping[str, int], landings: Mapping[str, int] | None = None) -> float:
        """The time by which tasks end after their deadlines, and are landed after their `land_by`, in all."""
        return units(_overrun(ends, self._deadlines) + _overrun(landings or {}, self._land_bys))


def _overrun(times: Mapping[str, int], limits: Mapping[str, int]) -> int:
    return sum(max(0, times[task] - limit) for task, limit in limits.items() if task in times)
