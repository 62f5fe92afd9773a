"""The wait and the lateness of a plan, from the times at which its tasks end."""

from collections.abc import Mapping

from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.mission.units import ticks, units


class Delays:
    """Its methods take the end of each task that is done, in ticks by id, and answer in the user's unit."""

    def __init__(self, scenario: Scenario) -> None:
        tasks = scenario.tasks
        self._urgencies = {task.id: ticks(task.weight) for task in tasks if task.weight}
        self._deadlines = {task.id: ticks(task.deadline) for task in tasks if task.deadline is not None}

    def wait(self, ends: Mapping[str, int]) -> float | None:
        """The mean end of the urgent tasks, weighted by urgency. None if no urgent task is done."""
        done = [(urgency, ends[task]) for task, urgency in self._urgencies.items() if task in ends]
        total_urgency = sum(urgency for urgency, _ in done)
        if not total_urgency:
            return None
        waited = sum(urgency * end for urgency, end in done)
        # To the nearest tick, in whole numbers, since these products outgrow a float's digits.
        return units((2 * waited + total_urgency) // (2 * total_urgency))

    def lateness(self, ends: Mapping[str, int]) -> float:
        """The time by which tasks end after their deadlines, in all."""
        overruns = (ends[task] - deadline for task, deadline in self._deadlines.items() if task in ends)
        return units(sum(max(0, overrun) for overrun in overruns))
