"""A copy of a mission with uncertain figures drawn anew."""

import random
from dataclasses import replace

from mrtas_cli.model.scenario import Option, Scenario, Task
from mrtas_cli.model.units import ticks, units

SPREAD = 0.1


def perturbed(scenario: Scenario, seed: int) -> Scenario:
    """Each duration and each resource of each task-USV pair moves by itself, evenly within ±10%."""
    chance = random.Random(seed)

    def moved(value: float) -> float:
        return units(ticks(value * chance.uniform(1 - SPREAD, 1 + SPREAD)))

    def redrawn(task: Task) -> Task:
        options = tuple(Option(o.usv, moved(o.duration), moved(o.resource)) for o in scenario.capable(task))
        return replace(task, options=options, duration=None, resource=None, parts=None)

    return replace(scenario, tasks=tuple(map(redrawn, scenario.tasks)))
